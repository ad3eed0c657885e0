"""Shear steel round the tip of a wall beam or a pier, designed as at the end of a wall."""

from collections.abc import Iterator
from dataclasses import replace

from slabengine.analysis.actions import Connection, ConnectionForces
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.connections.locations.finding import end_location
from slabengine.checks.connections.locations.stress import SectionStress, section_stress
from slabengine.checks.connections.punching import with_rails
from slabengine.checks.members.shear_sections import named_tips
from slabengine.checks.members.shear_tips import check_tips


def check_reinforced_tips(subject: AnalysedFloor) -> Iterator[Check]:
    """Punching round each tip, with the shear steel that it needs."""
    for check in check_tips(subject):
        own = _as_wall_end(subject, check) if check.status == Status.FAIL else None
        if own is None or check.shape is None:
            yield check
        else:
            yield from with_rails(subject, own, check, check.shape)


def _as_wall_end(subject: AnalysedFloor, check: Check) -> SectionStress | None:
    """The section round the tip's stretch of wall, with the worst stress along all its length."""
    assert check.at is not None and check.demand is not None
    name = check.key.removeprefix("punching_wall:")
    tip = named_tips(subject.actions, subject.code)[name]
    unit = ConnectionForces(check.combination or "", 1.0, 0.0, 0.0, about_perimeter=True)
    inset = subject.floor.region_at(check.at).thickness - check.values["d"].value
    location = end_location(subject, Connection(tip.id, "wall_end", tip.footprint, (unit,)), inset)
    if location.perimeter is None:
        return None
    perimeter = replace(location.perimeter, longer_sections=())
    loads = location.loads.scaled(check.demand * perimeter.area)
    location = replace(location, key=name, loads=loads, elements=check.elements)
    own = section_stress(subject, location, perimeter)
    return own if own.ratio > 1 else None
