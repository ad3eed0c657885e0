"""What a beam is to torsion: its tube, and whether the floor stands without its torque."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import Floats
from slabengine.analysis.sections import BeamSection
from slabengine.codes.code import Code
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.shear import Tube
from slabengine.model import XY, Beam, Floor
from slabengine.model.bars import BarSize
from slabengine.units import MM

BEAM_BAR = 20 * MM  # the bar that a beam's effective depth is worked out with
LARGEST_STIRRUP = 13 * MM
TIGHTEST_BEND = 4  # diameters between the legs of a closed stirrup (ACI 318-19 Table 25.3.2)
RESERVE = 0.85  # the share of a section's limit that a redistributed torque may fill
# However soft, a web in a slab shows some torque: the slab's twisting moments beside it, and the
# bending of its two sides next to a joint. Up to this share of the cracking torque is put down
# to that, since it is no torsion for closed stirrups.
REMNANT = 0.75
CLEAR = 30 * MM  # a hinge is this much wider than the web, on each side
ON_LINE = 0.6  # a support that reaches no farther from a web's side gives no lever arm
NARROW = 0.6  # a narrower strip of slab cannot take over a web's torque


def stirrup_sizes(floor: Floor, code: Code) -> list[BarSize]:
    least = code.members.least_stirrup - 0.1 * MM
    return [size for size in code.bars.sizes(floor.bar) if least <= size.diameter < LARGEST_STIRRUP]


def cover_of(floor: Floor, beam: Beam) -> float:
    """A wall has a slab's cover."""
    return floor.cover if beam.is_wall else floor.beam_cover


def closed_width(cover: float, stirrup: float) -> float:
    """The thinnest web that holds a closed stirrup."""
    return 2 * (cover + stirrup) + TIGHTEST_BEND * stirrup


def tube_of(shape: BeamSection, cover: float, stirrup: float) -> Tube:
    """The flanges count only where they help (ACI 318-19 9.2.4.4)."""
    width, depth, wings = shape.width, shape.depth, sum(shape.overhangs)
    plain = (width * depth, 2 * (width + depth))
    flanged = (plain[0] + wings * shape.slab, plain[1] + 2 * wings)
    area, perimeter = max(plain, flanged, key=lambda each: each[0] ** 2 / each[1])
    across, down = (max(side - 2 * cover - stirrup, MM) for side in (width, depth))
    return Tube(area, perimeter, across * down, 2 * (across + down), width, depth)


def holds_closed_stirrups(shape: BeamSection, cover: float, stirrup: float) -> bool:
    return min(shape.width, shape.depth) >= closed_width(cover, stirrup) - 0.1 * MM


class TorqueLimit(NamedTuple):
    """The torque that a web keeps where equilibrium does not need it."""

    cracking: float
    threshold: float
    shear: float  # the largest shear with no torque, and the largest torque with no shear
    torque: float
    remnant: float

    def at(self, shear: Floats) -> Floats:
        spare = np.sqrt(np.clip(RESERVE**2 - (shear / self.shear) ** 2, 0.0, None))
        return np.clip(spare * self.torque, RESERVE * self.threshold, self.cracking)

    def without_remnant(self, shear: Floats, torque: Floats) -> Floats:
        return np.minimum(torque, np.maximum(self.at(shear), torque - self.remnant))


def torque_limit(floor: Floor, code: Code, beam: Beam, shape: BeamSection) -> TorqueLimit:
    rules, cover = code.members, cover_of(floor, beam)
    stirrup = stirrup_sizes(floor, code)[0].diameter
    depth = max(shape.depth - cover - stirrup - BEAM_BAR / 2, shape.depth / 4)
    section = Section(shape.width, depth, shape.depth, beam.concrete, floor.steel, "top", "beam")
    tube = tube_of(shape, cover, stirrup)
    concrete = rules.concrete_shear(section, ShearState(0.0, stirrups=True))
    stress = rules.torsion_stress_limit(section, concrete)
    closed = holds_closed_stirrups(shape, cover, stirrup)
    cracking = rules.cracking_torque(beam.concrete, tube)
    return TorqueLimit(
        cracking,
        rules.threshold_torque(beam.concrete, tube),
        stress / rules.torsion_stress(section, tube, 1.0, 0.0),
        closed * stress / rules.torsion_stress(section, tube, 0.0, 1.0),
        REMNANT * cracking * any(shape.overhangs),
    )


class Hinges:
    """Tries a floor with a hinge along the line of a beam."""

    def __init__(self, floor: Floor) -> None:
        self._floor = floor

    @cached_property
    def _plan(self) -> BaseGeometry:
        webs = [beam.outline.buffer(CLEAR, join_style="mitre") for beam in self._floor.beams]
        bays = self._floor.outline - shapely.union_all([b.outline for b in self._floor.beams])
        wide = bays.buffer(-NARROW / 2, join_style="mitre").buffer(NARROW / 2, join_style="mitre")
        return shapely.union_all([wide & bays, *webs], grid_size=1e-4)

    @cached_property
    def _supports(self) -> shapely.STRtree:
        columns, walls = self._floor.columns, self._floor.walls
        return shapely.STRtree([each.bearing for each in columns] + [w.outline for w in walls])

    def needs_torque(self, start: XY, end: XY, width: float) -> bool:
        """Whether all that hangs from a span would fall, with no support away from its line."""
        along = np.subtract(end, start) / math.dist(start, end)
        far = along * self._plan.envelope.length
        line = shapely.LineString([start - far, end + far])
        parts = shapely.get_parts(self._plan - line.buffer(width / 2 + 2 * CLEAR))
        inset = along * min(3 * CLEAR, math.dist(start, end) / 4)
        span = shapely.LineString([start + inset, end - inset])
        beside = parts[
            shapely.intersects(parts, span.buffer(width / 2 + 3 * CLEAR, cap_style="flat"))
        ]
        met = self._supports.geometries[self._supports.query(beside, "dwithin", CLEAR)[1]]
        offsets = (shapely.get_coordinates(met) - start) @ [-along[1], along[0]]
        return len(beside) > 0 and not (np.abs(offsets) > width / 2 + ON_LINE).any()
