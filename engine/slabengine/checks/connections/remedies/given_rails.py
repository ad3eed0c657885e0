"""The studs or stirrups that are stated or modelled around a support, and what they carry."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import Floats
from slabengine.bars.placing.modelled import axes_of, crossings_of
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.locations.stress import SectionStress
from slabengine.checks.connections.remedies import rails as designing
from slabengine.checks.connections.remedies.arms import SIDE_COVER, Arm, arms_of, rail_points
from slabengine.checks.connections.steel import PunchingReinforcement, Rail
from slabengine.codes.rules.connections.terms import ShearSteelRule
from slabengine.model import Floor
from slabengine.model.bars import BarSize, StatedRails, bar_size
from slabengine.text import Text
from slabengine.units import MM, Dim

FURTHEST_FIRST = 0.5  # in d from the face
NEAR = 1.0  # in d: a rail begins this near its support, and its second leg this near its first
OUTWARD = 0.6  # of the step from one leg of a rail to the next, that leads away from the support
UNEVEN = 1.25  # a longer step than this many of its first one ends a rail
TALL = 0.9  # of the depth between the covers, that a leg must reach through
TOLERANCE = 1.5 * MM


class RailLimit(NamedTuple):
    """A rule on shear reinforcement, as a demand that may not exceed a capacity."""

    name: str
    title: Text
    formula: str
    demand: float
    capacity: float
    dim: Dim = Dim.SIZE

    @property
    def met(self) -> bool:
        return self.demand <= self.capacity + (TOLERANCE if self.dim == Dim.SIZE else 0.0)


@dataclass(frozen=True)
class GivenRails:
    """The rails that cross a support's effective perimeter."""

    source: Literal["stated", "modelled"]
    kind: Literal["studs", "stirrups"]
    diameter: float  # the smallest
    rails: tuple[Floats, ...]  # the points of each, innermost first


class RatedRails(NamedTuple):
    """Given rails and the rules that they break. Where the code allows none, no ``design``."""

    design: designing.ShearSteelDesign | None
    broken: tuple[RailLimit, ...]

    @property
    def works(self) -> bool:
        if self.design is None or self.broken:
            return False
        return self.design.outer is None or self.design.outer.ratio <= 1


def given_rails(floor: Floor, own: SectionStress) -> GivenRails | None:
    """None where the support has none."""
    location = own.location
    stated = [each for each in floor.given_steel.rails if location.id in each.columns]
    found = _stated(own, stated[-1]) if stated else _modelled(floor, location, own.perimeter.d)
    if found is None:
        return None
    rails = tuple(rail for rail in found.rails if _crosses(own, rail[0], _way(location, rail)))
    return GivenRails(found.source, found.kind, found.diameter, rails) if rails else None


def _stated(own: SectionStress, stated: StatedRails) -> GivenRails:
    first = stated.first or designing.STEP * math.floor(
        designing.FIRST_LINE * own.perimeter.d / designing.STEP
    )
    distances = first + stated.spacing * np.arange(stated.lines, dtype=np.float64)
    arms = arms_of(own, (stated.rails, stated.rails))
    rails = rail_points(own.location, arms, distances, paired=False)
    return GivenRails("stated", stated.kind, stated.diameter, tuple(rails))


def _modelled(floor: Floor, location: PunchingLocation, d: float) -> GivenRails | None:
    """The legs that pass the slab's mid-depth, linked into rails from the support outwards."""
    legs = []
    for bars in floor.given_steel.punching:
        if math.dist(bars.path[0][:2], location.at) > max(location.spans):
            continue
        axes, at = axes_of(bars), bars.path[0][:2]
        region, height = floor.region_at(at), np.ptp(axes[0, :, 2]) + bars.diameter
        if height >= TALL * (min(region.thickness, location.thickness) - 2 * floor.cover):
            points = _outermost(axes, float(axes[0, :, 2].min() + axes[0, :, 2].max()) / 2)
            legs += [(*point, bars.diameter, len(bars.path) > 2) for point in points]
    table = np.array(legs).reshape(-1, 4)
    rails = _linked(table[:, :2], location.shape.outline, d)
    if not rails:
        return None
    used = table[np.concatenate(rails)]
    kind: Literal["studs", "stirrups"] = "stirrups" if used[:, 3].any() else "studs"
    return GivenRails("modelled", kind, float(used[:, 2].min()), tuple(table[r, :2] for r in rails))


def _outermost(axes: Floats, level: float) -> Iterator[Floats]:
    """Where each bar passes a level. A hook that reaches it between two legs is no leg."""
    bar, points = crossings_of(axes, level)
    for index in np.unique(bar):
        own = points[bar == index, :2]
        apart = np.linalg.norm(own - own[:, None], axis=2)
        yield from own[list(set(divmod(int(apart.argmax()), len(own))))]


def _linked(points: Floats, support: shapely.Geometry, d: float) -> list[list[int]]:
    """Each leg continues the rail whose last leg is nearest, or else begins one."""
    away, rails = np.asarray(shapely.distance(support, shapely.points(points))), list[list[int]]()
    for leg in np.argsort(away).tolist():
        options = []
        for rail in rails:
            step = math.dist(points[leg], points[rail[-1]])
            widest = UNEVEN * math.dist(*points[rail[:2]]) if len(rail) > 1 else NEAR * d
            if MM < step <= widest and away[leg] - away[rail[-1]] >= OUTWARD * step:
                options.append((step, rail))
        if options:
            min(options)[1].append(leg)
        elif away[leg] <= NEAR * d and all(
            math.dist(points[leg], points[r[-1]]) > MM for r in rails
        ):
            rails.append([leg])
    return rails


def _way(location: PunchingLocation, rail: Floats) -> Floats:
    """The unit vector along a rail."""
    line = shapely.shortest_line(location.shape.outline, shapely.Point(rail[0]))
    way = rail[-1] - (rail[0] if len(rail) > 1 else shapely.get_coordinates(line)[0])
    return np.asarray(way / max(np.linalg.norm(way), 1e-9))


def _crosses(own: SectionStress, start: Floats, way: Floats) -> bool:
    """Whether the line of a rail passes through the effective perimeter."""
    back = own.location.shape.outline.distance(shapely.Point(start))
    ray = shapely.LineString(
        [start - back * way, start + 3 * own.location.perimeter_distance * way]
    )
    return bool(ray.intersects(own.perimeter.line))


def _from_face(location: PunchingLocation, rail: Floats) -> float:
    """To a rail's first leg, along the rail."""
    outline, first = location.shape.outline, shapely.Point(rail[0])
    nearest = outline.distance(first)
    met = outline & shapely.LineString([rail[0], rail[0] - 2 * nearest * _way(location, rail)])
    return float(nearest if met.is_empty else met.distance(first))


def rate_rails(
    subject: AnalysedFloor,
    own: SectionStress,
    given: GivenRails,
    least_stress: float,
    least_reach: float,
) -> RatedRails:
    """By the rules of `design_rails`. The widest spacing and the smallest bar stand for all."""
    location, floor = own.location, subject.floor
    rule = subject.code.connections.steel_rule(given.kind, own.critical, own.demand / own.phi)
    if (
        rule is None
        or own.perimeter.ribbed
        or given.kind not in subject.code.connections.shear_steel
    ):
        return RatedRails(None, ())
    steps = np.concatenate([np.linalg.norm(np.diff(rail, axis=0), axis=1) for rail in given.rails])
    outer = designing.outer_section(
        subject, location, np.array([r[-1] for r in given.rails]), rule.outer_gap
    )
    steel = PunchingReinforcement(
        support=location.id,
        kind=given.kind,
        diameter=given.diameter,
        fy=designing.design_yield(floor, given.kind, rule),
        height=location.thickness - 2 * floor.cover,
        first=max(_from_face(location, rail) for rail in given.rails),
        spacing=round(float(steps.max()), 4) if len(steps) else own.perimeter.d,
        lines=max(map(len, given.rails)),
        rails=tuple(Rail(tuple(map(tuple, rail.tolist()))) for rail in given.rails),
        outer_perimeter=outer.perimeter.line if outer else shapely.MultiLineString(),
        source=given.source,
    )
    size, width = (
        _size(given),
        designing.width_per_rail(subject, own, _arms(location, given.rails)),
    )
    rated = designing.with_strength(own, steel, rule, size, width, outer)
    least = max(least_stress, rule.least_stress)
    limits = [
        RailLimit(
            "strength",
            Text("Strength with the shear reinforcement"),
            "vu ≤ φvn",
            own.demand,
            rated.capacity,
            Dim.STRESS,
        ),
        RailLimit(
            "least",
            Text("Least shear reinforcement"),
            "vs,min ≤ vs",
            least,
            rated.values["vs"].value,
            Dim.STRESS,
        ),
        *_placing(own, steel, rule, given.rails),
        *_reach(subject, location, steel, given.rails, least_reach),
    ]
    return RatedRails(rated, tuple(limit for limit in limits if not limit.met))


def _size(given: GivenRails) -> BarSize:
    """A stud's shank is plain and round."""
    size = bar_size(given.diameter)
    shank = BarSize(given.diameter, math.pi * given.diameter**2 / 4, size.name)
    return shank if given.kind == "studs" else size


def _arms(location: PunchingLocation, rails: Sequence[Floats]) -> list[Arm]:
    """Rails that run the same way."""
    parallel = defaultdict(list)
    for rail in rails:
        parallel[tuple(_way(location, rail).round(1) + 0.0)].append(rail)
    corners, arms = shapely.get_coordinates(location.shape.outline), []
    for own in parallel.values():
        way = _way(location, own[0])
        side = float(np.ptp(corners @ (-way[1], way[0])))
        arms.append(Arm(np.array([rail[0] for rail in own]), way, side))
    return arms


def _placing(
    own: SectionStress, steel: PunchingReinforcement, rule: ShearSteelRule, rails: Sequence[Floats]
) -> Iterator[RailLimit]:
    first = FURTHEST_FIRST * own.perimeter.d
    yield RailLimit("first", Text("Distance to the first line"), "s0 ≤ d/2", steel.first, first)
    yield RailLimit(
        "spacing", Text("Spacing of the lines"), "s ≤ s,max", steel.spacing, rule.spacing
    )
    yield RailLimit(
        "gap", Text("Gap between rails"), "g ≤ g,max", _widest_gap(own, rails), rule.gap
    )
    title = Text("Size of the shear reinforcement")
    yield RailLimit("thick", title, "db ≤ db,max", steel.diameter, rule.thickest)
    yield RailLimit("thin", title, "db,min ≤ db", rule.thinnest, steel.diameter)


def _widest_gap(own: SectionStress, rails: Sequence[Floats]) -> float:
    """Between neighbours on the first line, where the perimeter between them is effective."""
    centre = np.asarray(own.location.shape.centre)
    around = sorted(((math.atan2(*(r[0] - centre)[::-1]), i) for i, r in enumerate(rails)))
    far = own.location.shape.outline.length + 3 * own.location.perimeter_distance
    gaps = [0.0]
    for (angle, one), (following, other) in zip(around, [*around[1:], around[0]], strict=True):
        turn = (following - angle) % math.tau or math.tau * (len(rails) == 1)
        between = angle + turn * np.linspace(0.1, 0.9, 9)
        rays = [[centre, centre + far * np.array([math.cos(a), math.sin(a)])] for a in between]
        if shapely.intersects(shapely.linestrings(rays), own.perimeter.line).all():
            step, way = rails[other][0] - rails[one][0], _way(own.location, rails[one])
            parallel = way @ _way(own.location, rails[other]) > 0.99
            gap = abs(step @ (-way[1], way[0])) if parallel else np.linalg.norm(step)
            gaps.append(float(gap) if turn < math.pi else own.perimeter.b0 * turn / math.tau)
    return max(gaps)


def _reach(
    subject: AnalysedFloor,
    location: PunchingLocation,
    steel: PunchingReinforcement,
    rails: Sequence[Floats],
    least: float,
) -> Iterator[RailLimit]:
    """Of the shortest rail that the slab's edge does not cut short. It has at least two legs."""
    share, found = subject.code.connections.reinforced_span_share, []
    for rail in rails:
        way, first = _way(location, rail), _from_face(location, rail)
        ahead = rail[-1] + np.outer([steel.spacing, steel.spacing + SIDE_COVER], way)
        if shapely.intersects_xy(subject.floor.outline, *ahead.T).all():
            needed = max(least, share * float(np.abs(way) @ location.spans))
            found.append(
                (
                    max(needed, first + steel.spacing * (len(rail) < 2)),
                    first + math.dist(rail[0], rail[-1]),
                )
            )
    if found:
        needed, reach = max(found, key=lambda pair: pair[0] - pair[1])
        yield RailLimit(
            "reach", Text("Reach of the shear reinforcement"), "l,min ≤ l", needed, reach
        )
