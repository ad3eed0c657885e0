"""Which property sets go on which element, as plain data."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from ifcslab.guesses import guessed, provisional
from ifcslab.results import CheckRecord, FloorRecord, Results, checks_by_element
from ifcslab.results.build import max_ratio
from ifcslab.results.wording import SLAB_AROUND
from ifcslab.writing.lateral.exports import lateral_properties
from ifcslab.writing.members.exports import member_properties
from ifcslab.writing.psets.tendons import tendon_sets
from ifcslab.writing.schedule import reinforcement_properties
from slabengine.checks.check import Status, worst

if TYPE_CHECKING:
    from ifcslab.run import Run

Value = tuple[str, str | float | bool]  # an IFC measure type, and a value in m, N, Pa or kg
Properties = dict[str, Value]
PropertySets = dict[str, dict[str, Properties]]  # GlobalId -> name of the set -> properties
Checks = list[tuple[FloorRecord, CheckRecord]]
OF_THE_WORST = ("Status", "GoverningCheck", "Clause", "Reason", "Remedy", "Scope")


def property_sets(run: Run) -> PropertySets:
    """The sets of every element that has any. They can be written as JSON."""
    results = run.results
    sets = _floor_sets(results, list(run.reading.assumptions))
    _add_members(sets, results)
    for element, figures in lateral_properties(results):
        sets.setdefault(element, {})["IfcSlab_Lateral"] = _known(figures)
    _add_roles_and_reviews(sets, results)
    for slab_id, properties in _reinforcement(run):
        sets[slab_id].setdefault("IfcSlab_Reinforcement", properties)
    for element, name, properties in tendon_sets(results):
        sets.setdefault(element, {})[name] = properties
    return dict(sorted(sets.items()))


def _floor_sets(results: Results, general: list[str]) -> PropertySets:
    """Of the elements that the floors' checks name, and of the slabs in no floor. ``general`` are
    the assumptions of the whole model."""
    sets: PropertySets = {}
    assumed = {f.name: " ".join(dict.fromkeys(general + f.assumptions)) for f in results.floors}
    warnings = {floor.name: provisional(guessed(floor.assumptions)) for floor in results.floors}
    for element, checks in checks_by_element(results.floors).items():
        sets[element] = {"IfcSlab_Check": _summary(results, checks, assumed, warnings)}
        if punching := _own_punching(element, checks):
            sets[element]["IfcSlab_Punching"] = _punching(*_governing(punching))
    for slab in results.skipped:
        sets[slab.global_id] = {"IfcSlab_Check": _skipped(results, slab.reason, " ".join(general))}
    return sets


def _add_members(sets: PropertySets, results: Results) -> None:
    for member, values in member_properties(results):
        own = sets.setdefault(member.global_id, {})
        own["IfcSlab_Member"] = _known(values)
        if not member.listed_only:
            own["IfcSlab_Check"] = _with_member(results, own)


def _add_roles_and_reviews(sets: PropertySets, results: Results) -> None:
    reviews = _reviews(results)
    for element, own in sets.items():
        if "IfcSlab_Check" in own:
            own["IfcSlab_Check"] |= _role(results, element) | reviews.get(element, {})


def _with_member(results: Results, own: dict[str, Properties]) -> Properties:
    """The summary of an element that is a member: the worse of its own and its floors' checks."""
    member, summary = own["IfcSlab_Member"], own.get("IfcSlab_Check", {})
    if "Floor" not in summary:
        start = _skipped(results, "", str(member["Assumptions"][1]))
        summary = start | _known({"Provisional": ("IfcText", results.provisional)})
    elif _badness(summary) >= _badness(member):
        member = {name: member[name] for name in ("Scope",) if name in member}
        return summary | (member if summary["Status"][1] == Status.PASS else {})
    kept = {name: value for name, value in summary.items() if name not in OF_THE_WORST}
    ratio = max(float(each["MaxRatio"][1]) for each in (summary, member))
    taken = {name: member[name] for name in OF_THE_WORST if name in member}
    return kept | taken | {"MaxRatio": ("IfcRatioMeasure", ratio)}


def _badness(properties: Properties) -> tuple[int, float]:
    return Status(str(properties["Status"][1])).severity, float(properties["MaxRatio"][1])


def _own_punching(element: str, checks: Checks) -> Checks:
    """The punching checks around a column or wall. A slab has none of its own."""
    own = [(f, c) for f, c in checks if c.kind == "punching" and c.elements[0] == element]
    return own if own and element not in own[0][0].slabs else []


def _reinforcement(run: Run) -> Iterator[tuple[str, Properties]]:
    for result in run.outcome.floors:
        if result.slab_bars is not None:
            for slab_id in result.floor.slab_ids:
                yield slab_id, dict(reinforcement_properties(result, slab_id))


def _role(results: Results, global_id: str) -> Properties:
    if not (element := results.elements.get(global_id)):
        return {}
    return _known(
        {
            "Role": ("IfcLabel", element.role),
            "RoleRule": ("IfcLabel", element.rule),
            "Scope": ("IfcText", SLAB_AROUND if element.slab_around else None),
        }
    )


def _reviews(results: Results) -> dict[str, Properties]:
    """The findings, acceptances and questions of each element. A slab takes its floor's."""
    slabs = {floor.name: floor.slabs for floor in results.floors}
    lines: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))

    def add(name: str, line: str, elements: list[str], floors: list[str]) -> None:
        for element in {*elements, *(slab for floor in floors for slab in slabs.get(floor, ()))}:
            lines[element][name].append(line)

    for finding in results.grouped_findings:
        where = finding.elements, finding.floors if finding.subject == "floor" else []
        if entry := finding.accepted:
            add("Accepted", f"{finding.id}, by {entry.by}: {entry.reason}", *where)
        else:
            add("OpenFindings", finding.id, *where)
    for question in results.questions:
        add("Questions", question.text, question.elements, question.floors)
    return {
        element: {name: ("IfcText", "; ".join(texts)) for name, texts in named.items()}
        for element, named in lines.items()
    }


def _governing(checks: Checks) -> tuple[FloorRecord, CheckRecord]:
    unmet = [pair for pair in checks if pair[1].status != Status.PASS]
    return max(unmet or checks, key=lambda pair: pair[1].urgency)


def _known(values: dict[str, tuple[str, str | float | None]]) -> Properties:
    return {name: (kind, value) for name, (kind, value) in values.items() if value is not None}


def _summary(
    results: Results, checks: Checks, assumed: dict[str, str], warnings: Mapping[str, str | None]
) -> Properties:
    floor, check = _governing(checks)
    floors = {f.name: f for f, _ in checks}.values()
    return _known(
        {
            "Provisional": ("IfcText", warnings[floor.name]),
            "Status": ("IfcLabel", check.status.value),
            "Code": ("IfcLabel", results.code),
            "Method": ("IfcLabel", floor.method or "none"),
            "MaxRatio": ("IfcRatioMeasure", max_ratio(c for _, c in checks) or 0.0),
            "GoverningCheck": ("IfcLabel", check.kind),
            "Clause": ("IfcText", check.clause),
            "Assumptions": ("IfcText", assumed[floor.name]),
            "Reason": ("IfcText", check.note if check.status != Status.PASS else None),
            "Remedy": ("IfcText", check.remedy if check.status != Status.PASS else None),
            "Floor": ("IfcText", floor.name),
            "FloorStatus": ("IfcLabel", worst(f.status for f in floors).value),
            "Reinforcement": (
                "IfcLabel",
                floor.reinforcement.mode if floor.reinforcement else None,
            ),
        }
    )


def _skipped(results: Results, reason: str, assumptions: str) -> Properties:
    return {
        "Status": ("IfcLabel", Status.NOT_CHECKED.value),
        "Code": ("IfcLabel", results.code),
        "Method": ("IfcLabel", "none"),
        "MaxRatio": ("IfcRatioMeasure", 0.0),
        "GoverningCheck": ("IfcLabel", "none"),
        "Clause": ("IfcText", ""),
        "Assumptions": ("IfcText", assumptions),
        "Reason": ("IfcText", reason),
    }


def _punching(floor: FloorRecord, check: CheckRecord) -> Properties:
    def times(value: float | None, factor: float) -> float | None:
        return None if value is None else value * factor

    return _known(
        {
            "Status": ("IfcLabel", check.status.value),
            "Floor": ("IfcText", floor.name),
            "Position": ("IfcLabel", check.details.get("position")),
            "Ratio": ("IfcRatioMeasure", check.ratio),
            "ShearStress": ("IfcPressureMeasure", times(check.demand, 1e6)),
            "DesignStress": ("IfcPressureMeasure", times(check.capacity, 1e6)),
            "ShearForce": ("IfcForceMeasure", times(check.details.get("Vu_kN"), 1e3)),
            "Perimeter": ("IfcLengthMeasure", check.details.get("b0_m")),
            "EffectiveDepth": ("IfcLengthMeasure", check.details.get("d_m")),
            "Combination": ("IfcText", check.combination or None),
            "Remedy": ("IfcText", check.remedy if check.status != Status.PASS else None),
        }
    )
