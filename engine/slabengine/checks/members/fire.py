"""Fire resistance by a code's tables of least sizes."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.torsion import cover_of
from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.members.limits import limit_check, worst_limits
from slabengine.checks.members.sections import panel_kind
from slabengine.checks.members.table import cut_table
from slabengine.codes.rules.members import MemberLimit
from slabengine.codes.rules.members.sizes import HeatedMember
from slabengine.model import Material
from slabengine.text import Text
from slabengine.units import MM

BEAM_BAR = 12 * MM  # the thinnest that a beam is given, which lies nearest to the fire
FLUSH = 0.02  # a beam that stands out under its slab by no more is heated as the slab is
Heated = tuple[str, BaseGeometry, HeatedMember]


def check_fire(subject: AnalysedFloor) -> Findings:
    """For each slab and beam, every limit where it is nearest to being broken."""
    rules = subject.code.members
    if rules.fire_period is None:
        return Findings()
    limits: dict[str, dict[MemberLimit, BaseGeometry]] = defaultdict(dict)
    for name, shape, member in (*_panels(subject), *_beams(subject)):
        for limit in rules.fire_limits(member):
            limits[name].setdefault(limit, shape)
    checks = []
    for name, shapes in limits.items():
        for limit in worst_limits(list(shapes)):
            shape, inside = shapes[limit], shapes[limit].representative_point()
            at = inside.x, inside.y
            checks.append(limit_check(limit, "fire", name, elements=(name,), at=at, shape=shape))
    note = Text(
        "Fire resistance of {minutes} minutes is checked by tables, for a fire under the floor. "
        "Finishes are not counted. Spalling, the side cover of corner bars, columns and walls "
        "are not checked.",
        minutes=rules.fire_period,
    )
    return Findings(tuple(checks), (note,))


def _axis_distance(subject: AnalysedFloor) -> float:
    """Of the lower layer: the floor's own bar, or the least of those that are given."""
    floor, bars = subject.floor, subject.bars
    if bars is not None and not bars.designed:
        steel = bars.provided["bottom"]
        if (steel.placed > 0).any():
            return float(np.min(steel.inset[steel.placed > 0]))
    return floor.cover + floor.bar / 2


def _panels(subject: AnalysedFloor) -> Iterator[Heated]:
    axis, flexible = _axis_distance(subject), cut_table(subject).slab.on_flexible_beams
    for panel in subject.layout.panels:
        region, ribs = panel.region, panel.region.ribs
        member = HeatedMember(
            "flat" if panel in flexible else panel_kind(panel),
            ribs.topping if ribs else region.thickness,
            axis,
            web=ribs.width if ribs else 0.0,
            aspect=max(panel.spans) / max(min(panel.spans), MM),
        )
        yield region.id, panel.outline, member


def _beams(subject: AnalysedFloor) -> Iterator[Heated]:
    floor = subject.floor
    for span in subject.plate.beams:
        beam = span.beam
        below = beam.depth - beam.top - floor.region_at(span.start).thickness
        if beam.material == Material.CONCRETE and not beam.is_wall and below > FLUSH:
            axis = cover_of(floor, beam) + subject.code.members.least_stirrup + BEAM_BAR / 2
            member = HeatedMember("beam", beam.depth, axis, beam.width, 1.0, all(span.continuous))
            yield beam.id, beam.outline, member
