"""Tendons, from world coordinates onto the floors that they lie in."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from shapely import LineString, Point

from ifcslab.applying.scope import Scope
from ifcslab.errors import InputError
from ifcslab.settings.schema.tendons import TendonSettings
from slabengine.analysis.tendons.faults import tendon_fault
from slabengine.codes.code import Code
from slabengine.model import Floor
from slabengine.model.tendons import Strand, Stressing, Tendon, TendonDesign
from slabengine.text import Text

LOW_RELAXATION = 0.9  # fpy over fpu
_STRAND_KEYS = {
    "strand_area": "area", "strand_diameter": "diameter", "strand_modulus": "modulus",
    "fpu": "fpu", "fpy": "fpy",
}  # fmt: skip
_SYSTEM_KEYS = (
    "bonded", "jacking", "friction", "wobble", "seating", "long_term_loss", "fci", "duct",
)  # fmt: skip


def with_tendons(floors: list[Floor], scope: Scope, code: Code) -> list[Floor]:
    """The floors with their stated tendons. Raises ``InputError`` for one that cannot be built."""
    scope.each(scope.settings.post_tensioning, "post_tensioning")
    by_name = {floor.name: _with_design(floor, scope) for floor in floors}
    for entry, label, selected in scope.each(scope.settings.tendons, "tendons"):
        under = [floor for floor in selected if _lies_over(entry, floor)]
        for name in (floor.name for floor in under or selected[:1]):
            floor = by_name[name]
            tendon = _tendon(entry, label, floor, stated_system(floor, scope))
            require_buildable(floor, tendon, code, label)
            by_name[name] = replace(floor, tendons=(*floor.tendons, tendon))
    return list(by_name.values())


def require_buildable(floor: Floor, tendon: Tendon, code: Code, label: str) -> None:
    """Raises ``InputError``, which calls the tendon by ``label``."""
    if fault := tendon_fault(floor, tendon, code):
        raise InputError(
            Text(
                'Settings: {entry} cannot be built in "{floor}": {fault}.',
                entry=label,
                floor=floor.name,
                fault=fault,
            )
        )


def stated_system(floor: Floor, scope: Scope) -> dict[str, Any]:
    """The entries of ``[[post_tensioning]]`` that select a floor, merged; a later one wins."""
    entries = (each for each in scope.settings.post_tensioning if scope.selects(each, floor))
    return {key: value for entry in entries for key, value in entry.values().items()}


def stressing_of(stated: Mapping[str, Any]) -> Stressing:
    """The system that these keys describe."""
    sizes = {name: stated[key] for key, name in _STRAND_KEYS.items() if key in stated}
    if "fpu" in sizes:
        sizes.setdefault("fpy", LOW_RELAXATION * sizes["fpu"])
    strand = Strand(**sizes)
    if strand.fpy >= strand.fpu:
        raise InputError(Text("Settings: the tendons' fpy must be less than their fpu."))
    system = {key: stated[key] for key in _SYSTEM_KEYS if key in stated}
    return Stressing(strand=strand, ends=stated.get("stressed_from"), **system)


def _with_design(floor: Floor, scope: Scope) -> Floor:
    stated = stated_system(floor, scope)
    if not stated.get("design"):
        return floor
    options = {key: stated[key] for key in ("banded", "balance", "beams") if key in stated}
    return replace(floor, tendon_design=TendonDesign(stressing_of(stated), **options))


def _lies_over(entry: TendonSettings, floor: Floor) -> bool:
    start, end = (floor.placement.to_local(*point) for point in (entry.start, entry.end))
    return floor.outline.intersects(LineString([start, end]) if start != end else Point(start))


def _tendon(entry: TendonSettings, label: str, floor: Floor, system: Mapping[str, Any]) -> Tendon:
    return Tendon(
        entry.name or label,
        floor.placement.to_local(*entry.start),
        floor.placement.to_local(*entry.end),
        entry.strands,
        entry.heights,
        stressing=stressing_of({**system, **entry.values()}),
        **entry.given("width", "force", "inflection"),
    )
