"""The lateral analysis as rows of CSV, and as properties of elements."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from ifcslab.results import CheckRecord, Results
from ifcslab.results.build import max_ratio
from ifcslab.results.schema.lateral import LateralRecord, ModeRecord, StoreyRecord
from slabengine.checks.check import Status

Rows = Iterator[Sequence[object]]
Values = dict[str, tuple[str, str | float | None]]  # with their IFC measure types
NEWTONS = 1e3


def _modes(lateral: LateralRecord) -> Rows:
    yield "mode", *ModeRecord.model_fields
    for number, mode in enumerate(lateral.modes, 1):
        yield number, *mode.model_dump().values()


def _storeys(lateral: LateralRecord) -> Rows:
    keys = [key for key in StoreyRecord.model_fields if key not in ("floors", "centre_of_mass_m")]
    yield *keys, "x_m", "y_m"
    for storey in lateral.storeys:
        yield *(getattr(storey, key) for key in keys), *storey.centre_of_mass_m


def _checks(lateral: LateralRecord) -> Rows:
    keys = (
        "kind", "title", "status", "ratio", "demand", "capacity", "unit", "clause", "combination",
        "note", "remedy", "key",
    )  # fmt: skip
    yield "floor", "global_id", *keys
    for check in lateral.checks:
        element = next(iter(check.elements), "")
        yield check.details.get("floor"), element, *(getattr(check, key) for key in keys)


LATERAL_TABLES: dict[str, Callable[[LateralRecord], Rows]] = {
    "lateral_modes": _modes,
    "lateral_storeys": _storeys,
    "lateral_checks": _checks,
}


def lateral_properties(results: Results) -> Iterator[tuple[str, Values]]:
    """For each element that a check names. A slab takes all those of the storey under it."""
    if (lateral := results.lateral) is None:
        return
    slabs = {floor.name: floor.slabs for floor in results.floors}
    storeys = {s: x for x in lateral.storeys for name in x.floors for s in slabs.get(name, ())}
    for element, own in _checks_by_element(lateral, slabs).items():
        yield element, _summary(lateral, own) | _figures(storeys.get(element))


def _checks_by_element(
    lateral: LateralRecord, slabs: dict[str, list[str]]
) -> dict[str, list[CheckRecord]]:
    """``slabs`` are by floor."""
    level = {name: storey.floors for storey in lateral.storeys for name in storey.floors}
    checks: dict[str, list[CheckRecord]] = defaultdict(list)
    for check in lateral.checks:
        floors = level.get(check.details.get("floor", ""), ())
        for element in {*check.elements, *(slab for name in floors for slab in slabs[name])}:
            checks[element].append(check)
    return checks


def _summary(lateral: LateralRecord, checks: Sequence[CheckRecord]) -> Values:
    worst = max(checks, key=lambda check: check.urgency)
    unmet = worst.status != Status.PASS
    return {
        "Status": ("IfcLabel", worst.status.value),
        "BuildingStatus": ("IfcLabel", lateral.status.value),
        "Code": ("IfcLabel", lateral.code),
        "Method": ("IfcLabel", lateral.method),
        "MaxRatio": ("IfcRatioMeasure", max_ratio(checks) or 0.0),
        "GoverningCheck": ("IfcLabel", worst.kind),
        "Clause": ("IfcText", worst.clause),
        "Reason": ("IfcText", worst.note if unmet else None),
        "Remedy": ("IfcText", worst.remedy if unmet else None),
    }


def _figures(storey: StoreyRecord | None) -> Values:
    if storey is None:
        return {}
    return {
        "DriftX": ("IfcRatioMeasure", storey.drift_x),
        "DriftY": ("IfcRatioMeasure", storey.drift_y),
        "StoreyShearX": ("IfcForceMeasure", NEWTONS * storey.shear_x_kN),
        "StoreyShearY": ("IfcForceMeasure", NEWTONS * storey.shear_y_kN),
    }
