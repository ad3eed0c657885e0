"""What is in a hole's way whatever the forces: members, ribs, standing loads and edges."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.tendons.path import strand_lines
from slabengine.cutting.holes import SPECK, Hole
from slabengine.cutting.verdicts import REASONS
from slabengine.detailing.required.local import TRIM_BAND
from slabengine.model import DIRECTIONS, Floor, LineLoad, PointLoad, SlabRegion
from slabengine.model.geometry import to_plan
from slabengine.text import Text
from slabengine.units import MM

Area = tuple[str, BaseGeometry]  # a key of REASONS, and slab that a hole must not touch
STANDING = 50 * MM  # half the width of a load that has no outline
BESIDE_COLUMN = 2.0  # slab thicknesses
LARGEST_FREE = 0.6  # across which bars can still be moved aside
STEP = 10 * MM
BESIDE_STRAND = 150 * MM  # for its cover, its placing, and a sweep in plan
AT_ANCHOR = 3.0  # slab thicknesses, in which an anchor's force spreads


def obstacle_areas(floor: Floor, hole: Hole) -> Iterator[Area]:
    """The areas of the obstacles, each with the clearance that the map keeps around it."""
    thickness = _usual_thickness(floor)
    for column in floor.columns:
        yield "support", grown(column.bearing, BESIDE_COLUMN * thickness)
    yield from (("support", grown(wall.outline, thickness)) for wall in floor.walls)
    yield from (("beam", grown(beam.outline, thickness)) for beam in floor.beams)
    yield from (("load", grown(outline, thickness)) for outline in _standing(floor))
    yield from (("tendon", zone) for _, zone in _tendon_zones(floor))
    for region in floor.regions:
        if region.kind == "drop":
            yield "support", grown(region.outline, thickness)
        elif region.ribs:
            yield from _rib_areas(region, hole)
    if hole.longest > LARGEST_FREE + MM:
        yield "large", floor.outline
    yield from _beside_edges(floor, hole, thickness)


def _beside_edges(floor: Floor, hole: Hole, thickness: float) -> Iterator[Area]:
    """A hole must leave room for trim bars between itself and a free edge or a step."""
    ligament = max(TRIM_BAND, hole.longest / 2)
    held = shapely.union_all([grown(m.outline, thickness) for m in (*floor.walls, *floor.beams)])
    yield "edge", grown(floor.outline.boundary, STEP)
    for line in (floor.outline.boundary, *_steps(floor)):
        yield "edge", grown(line.difference(held), ligament)


def obstruction(floor: Floor, outline: Polygon) -> tuple[Text, tuple[str, ...]] | None:
    """Why a hole is refused without a recheck, and the members that it cuts. The analysis would
    take those members to be whole."""
    regions = [region for region in floor.regions if region.outline.intersects(outline)]
    for reason, shapes in _members(floor, regions):
        if cut := [name for name, shape in shapes if (shape & outline).area > SPECK]:
            return reason, tuple(filter(None, dict.fromkeys(cut)))
    for region in regions:
        if region.ribs and region.ribs.origin is None and not _fits(region, Hole.around(outline)):
            return Text("It cuts a rib."), (region.id,)
    return None


def _members(
    floor: Floor, regions: list[SlabRegion]
) -> list[tuple[Text, Sequence[tuple[str, BaseGeometry]]]]:
    """Each kind of member that a hole must not cut: the reason, and their ids and outlines."""
    supports = [(c.id, c.capital.outline if c.capital else c.outline) for c in floor.columns]
    supports += [(wall.id, wall.outline) for wall in floor.walls]
    beams = [(beam.id, beam.outline) for beam in floor.beams]
    ribs = [(region.id, rib) for region in regions for rib in _ribs(region)]
    loads = [("", shape) for shape in _standing(floor)]
    return [
        (Text("It cuts into a column or wall that holds the floor up."), supports),
        (Text("It cuts a beam."), beams),
        (REASONS["tendon"][1], list(_tendon_zones(floor))),
        (Text("It cuts a rib."), ribs),
        (Text("It takes away the slab under a column or wall that stands on it."), loads),
    ]


def _tendon_zones(floor: Floor) -> Iterator[tuple[str, BaseGeometry]]:
    """The slab that each group's strands and anchors need, with its element if it has just one."""
    for tendon in floor.tendons:
        strands = shapely.MultiLineString(list(strand_lines(tendon)))
        anchors = grown(strands.boundary, AT_ANCHOR * _usual_thickness(floor))
        name = tendon.elements[0] if len(tendon.elements) == 1 else ""
        yield name, grown(strands, BESIDE_STRAND) | anchors


def _usual_thickness(floor: Floor) -> float:
    return float(np.median([r.thickness for r in floor.regions if r.kind == "slab"] or [0.2]))


def grown(shape: BaseGeometry, distance: float) -> BaseGeometry:
    """A buffer with few vertices."""
    return shape.buffer(distance, quad_segs=3).simplify(STEP / 2)


def _standing(floor: Floor) -> Iterator[BaseGeometry]:
    for load in floor.loads:
        if isinstance(load, LineLoad):
            yield shapely.LineString([load.start, load.end]).buffer(STANDING, cap_style="flat")
        elif isinstance(load, PointLoad):
            yield load.footprint or shapely.Point(load.at).buffer(STANDING)


def _steps(floor: Floor) -> Iterator[BaseGeometry]:
    """Where the thickness or the level of the slab changes."""
    slabs = [region for region in floor.regions if region.kind == "slab"]
    for one, other in combinations(slabs, 2):
        if max(abs(one.thickness - other.thickness), abs(one.top - other.top)) > STEP:
            yield one.outline.boundary & other.outline.buffer(STEP)


def _fits(region: SlabRegion, hole: Hole) -> bool:
    assert region.ribs
    return all(
        hole.across(d) <= region.ribs.spacing - region.ribs.width for d in region.ribs.directions
    )


def _rib_areas(region: SlabRegion, hole: Hole) -> Iterator[Area]:
    assert region.ribs
    if not _fits(region, hole):
        yield "rib", region.outline
    elif region.ribs.origin is None:
        yield "between_ribs", region.outline
    else:
        yield from (("rib", rib) for rib in _ribs(region))


def _ribs(region: SlabRegion) -> Iterator[BaseGeometry]:
    """The ribs of a region in plan, where their position is known."""
    ribs = region.ribs
    if ribs is None or ribs.origin is None:
        return
    x0, y0, x1, y1 = region.outline.bounds
    for direction in (d for d in DIRECTIONS if d in ribs.directions):
        (start, low), (end, high) = to_plan(direction, x0, y0), to_plan(direction, x1, y1)
        first = low - (low - to_plan(direction, *ribs.origin)[1]) % ribs.spacing
        for offset in np.arange(first, high + ribs.spacing, ribs.spacing).tolist():
            one, other = offset - ribs.width / 2, offset + ribs.width / 2
            band = shapely.box(*to_plan(direction, start, one), *to_plan(direction, end, other))
            yield band & region.outline
