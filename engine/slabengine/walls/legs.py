"""The straight legs of a wall as they are drawn, each with its share of the gravity forces."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.members import LoadedMember
from slabengine.members.forces import CARRY_OVER
from slabengine.members.moments import turned
from slabengine.model import Wall, WallPanel
from slabengine.model.loads import LoadCase

PARALLEL = math.cos(math.radians(3))
SLOT = 0.35  # a lower opening is where a slab is cast in
POCKET = 1.2  # a notch in a wall's top that is less deep holds a beam
NEAR = 0.05
ALIKE = 0.7  # the ratio of areas within which the storey above is the same wall
SHEAR_FLEXIBILITY = 2.88  # Φ = 12·E·I/(G·As·h²) of a rectangle, over (lw/h)²
# The places in a leg's forces. Moments are pairs along the world's axes, signed as P·e.
AXIAL, REACTION, CARRIED, HEAD, FOOT = 0, 1, slice(2, 4), slice(4, 6), slice(6, 8)
FORCES = 8

Opening = tuple[float, float, float, float]  # from and to along a wall; its sill and its head


@dataclass(frozen=True, eq=False)
class WallLeg:
    """In world coordinates. `forces` are unfactored, by load case."""

    loaded: LoadedMember
    start: Floats
    end: Floats
    thickness: float
    openings: tuple[Opening, ...] = ()
    forces: dict[LoadCase, Floats] = field(default_factory=dict)

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def along(self) -> Floats:
        return (self.end - self.start) / self.length

    @cached_property
    def centre(self) -> Floats:
        return (self.start + self.end) / 2

    @cached_property
    def axis(self) -> shapely.LineString:
        return shapely.LineString([self.start, self.end])

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def inertia(self) -> Floats:
        """The integrals of x², xy and y² about its centre."""
        lengthwise = np.outer(self.along, self.along)
        squares = self.length**2 * lengthwise + self.thickness**2 * (np.eye(2) - lengthwise)
        return np.asarray(self.area * squares / 12)


def held_axes(loaded: LoadedMember) -> list[tuple[Floats, Floats, float]]:
    """The ends and the thickness of each stretch that holds the floor."""
    to_world = loaded.member.placement.to_world
    return [
        (np.array(to_world(*piece.start)), np.array(to_world(*piece.end)), piece.width)
        for piece in loaded.member.pieces
        if isinstance(piece, Wall) and piece.length > 0
    ]


def legs_of(loaded: LoadedMember, panels: Sequence[WallPanel]) -> list[WallLeg]:
    """A stretch that holds the floor stands for the whole panel that it is a part of."""
    member, legs = loaded.member, {}
    middle = (member.top + member.bottom) / 2
    for start, end, thickness in held_axes(loaded):
        leg = WallLeg(loaded, start, end, thickness)
        drawn = next((p for p in panels if p.bottom < middle < p.top and _holds(p, leg)), None)
        if drawn:
            ends = np.array(drawn.start), np.array(drawn.end)
            leg = WallLeg(loaded, *ends, thickness, _openings(drawn, member.bottom, member.top))
        legs[id(drawn or leg)] = leg
    return list(legs.values())


def _holds(panel: WallPanel, leg: WallLeg) -> bool:
    step = np.subtract(panel.end, panel.start)
    parallel = abs(step @ leg.along) > PARALLEL * math.hypot(*step)
    return bool(parallel and panel.outline.buffer(leg.thickness / 2).covers(leg.axis))


def _openings(panel: WallPanel, bottom: float, top: float) -> tuple[Opening, ...]:
    """Those of one storey, without the pockets of slabs and beams, and the mitres at its ends."""
    length, found = math.dist(panel.start, panel.end), []
    for first, last, low, high in panel.openings:
        at_end = last < panel.width + NEAR or first > length - panel.width - NEAR
        pocket = high > min(panel.top, top) - NEAR and low > top - POCKET
        low, high = max(low, bottom), min(high, top)
        if high - low > SLOT and not at_end and not pocket:
            found.append((first, last, low, high))
    return tuple(found)


def passed_down(length: float, height: float) -> float:
    """The share of a moment in a wall's plane that goes straight down. The floors take the rest
    as a couple, as they take all of a column's: Φ/(4 + Φ) of a propped cantilever."""
    phi = SHEAR_FLEXIBILITY * (length / height) ** 2
    return phi / (4 + phi)


def is_same_wall(upper: LoadedMember | None, lower: LoadedMember) -> bool:
    if upper is None or upper.member.kind != "wall":
        return False
    small, large = sorted(each.member.section.area for each in (upper, lower))
    return bool(small > ALIKE * large)


def load_legs(legs: Sequence[WallLeg], above: Sequence[WallLeg]) -> None:
    """Share a member's forces among its legs by the stresses of a plane section."""
    loaded = legs[0].loaded
    areas = np.array([leg.area for leg in legs])
    centres = np.array([leg.centre for leg in legs])
    arms = centres - areas @ centres / areas.sum()
    inertias = np.array([leg.inertia for leg in legs])
    flexibility = np.linalg.inv(inertias.sum(axis=0) + (areas * arms.T) @ arms)
    offset = np.array(loaded.member.outline.centroid.coords[0]) - areas @ centres / areas.sum()
    kept = passed_down(max(leg.length for leg in legs), loaded.member.height)
    for case, whole in _whole_forces(loaded, offset, kept, _moments_of(above)).items():
        slopes = whole[2:].reshape(3, 2) @ flexibility
        for leg, arm, inertia in zip(legs, arms, inertias, strict=True):
            axial, reaction = whole[:2] * leg.area / areas.sum()
            axial += leg.area * slopes[0] @ arm
            leg.forces[case] = np.concatenate([[axial, reaction], (slopes @ inertia).ravel()])


def _moments_of(legs: Sequence[WallLeg]) -> dict[LoadCase, Floats]:
    """What the legs of one member carry down, about their centroid."""
    if not legs:
        return {}
    centre = np.average([leg.centre for leg in legs], axis=0, weights=[leg.area for leg in legs])
    return {
        case: np.sum([_about(leg, case, centre) for leg in legs], axis=0) for case in legs[0].forces
    }


def _about(leg: WallLeg, case: LoadCase, point: Floats) -> Floats:
    """Its moment about a point, without its own bending out of plane."""
    forces = leg.forces[case]
    return np.asarray(
        forces[CARRIED] @ leg.along * leg.along + forces[AXIAL] * (leg.centre - point)
    )


def _whole_forces(
    loaded: LoadedMember, offset: Floats, kept: float, above: dict[LoadCase, Floats]
) -> dict[LoadCase, Floats]:
    """The floor's load acts `offset` from the centroid of the wall as it is drawn."""
    gravity, turn, none = loaded.gravity, turned(loaded.member.placement.angle), np.zeros(2)
    plate = loaded.floor.plate if loaded.floor else None
    reactions = (each for each in (plate.reactions if plate else ()) if each.id == loaded.member.id)
    from_floor, moments, found = next((each.cases for each in reactions), {}), loaded.moments, {}
    for case, axial in loaded.axial.cases.items():
        head, reaction = turn @ gravity.head.cases.get(case, none), from_floor.get(case, 0.0)
        foot = turn @ gravity.foot.cases.get(case, none) if gravity.foot else CARRY_OVER * head
        rest = turn @ moments[case] - head if case in moments else none
        carried = head + reaction * offset + kept * (rest + above.get(case, none))
        found[case] = np.concatenate([[axial, reaction], carried, head, foot])
    return found
