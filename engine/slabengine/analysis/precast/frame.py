"""The beams, walls and columns under precast units, solved without any help from the units."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from slabengine.analysis.actions import Actions
from slabengine.analysis.plate.analysis import MAX_SIZE, analyse
from slabengine.analysis.precast.carriers import LEVEL, REACH, Bearers
from slabengine.analysis.precast.hinges import with_simple_spans
from slabengine.codes.code import Code
from slabengine.errors import CannotAnalyse
from slabengine.layout.parts import Layout, Panel, PanelEdge
from slabengine.model import AreaLoad, Direction, Floor, LineLoad, PointLoad, SlabRegion, Wall
from slabengine.model.geometry import XY
from slabengine.text import Text
from slabengine.units import Dim, Quantity

METHOD = "one_way"
BALANCE = 1e-3
TOKEN = 1e-3  # of a solid slab's stiffness: it keeps beams from rolling over, and carries nothing
_EDGE = PanelEdge("free", None, False)


def one_way_panel(
    name: str, outline: shapely.Polygon, region: SlabRegion, direction: Direction = "x"
) -> Panel:
    left, bottom, right, top = outline.bounds
    size: XY = right - left, top - bottom
    return Panel(name, outline, region, size, size, (_EDGE,) * 4, (), False, "one_way", direction)


def analyse_frame(
    floor: Floor, bearers: Bearers, loads: tuple[LineLoad, ...], code: Code, mesh_size: float | None
) -> Actions:
    """By the plate model, in which precast regions weigh nothing and have a token stiffness.

    Live load is put in patterns by the spans of the beams.
    """
    _require_balance(floor, loads, bearers)
    regions = tuple(_without_stiffness(region, code) for region in floor.regions)
    walls = tuple(_reaching(wall, floor) for wall in floor.walls)
    frame = replace(floor, regions=regions, walls=walls, beams=bearers.beams, loads=loads)
    layout = Layout((), (), tuple(_beam_spans(frame)))
    actions = with_simple_spans(analyse(frame, layout, code, mesh_size or MAX_SIZE))
    beams = shapely.union_all([beam.outline for beam in frame.beams])
    under_beams = [
        load
        for load in actions.support_loads
        if any(beams.dwithin(member.outline, LEVEL) for member in load.members)
    ]
    return replace(
        actions,
        method=METHOD,
        assumptions=(),
        support_loads=tuple(under_beams),
        overturning=actions.overturning if frame.beams else (),
    )


def _without_stiffness(region: SlabRegion, code: Code) -> SlabRegion:
    modulus = TOKEN * code.loading.modulus(region.concrete)
    return replace(region, concrete=replace(region.concrete, modulus=modulus))


def _reaching(wall: Wall, floor: Floor) -> Wall:
    """A wall that the units stop short of is widened to meet them, so that the mesh takes it in."""

    def beside(gap: float) -> float:
        return (wall.axis & floor.outline.buffer(wall.width / 2 + gap, join_style="mitre")).length

    if floor.outline.covers(wall.axis) or beside(REACH) - beside(2 * LEVEL) < 4 * REACH:
        return wall
    return replace(wall, width=wall.width + 2 * REACH)


def _beam_spans(floor: Floor) -> Iterator[Panel]:
    shapes = [each.outline for each in (*floor.beams, *floor.supports)]
    tree = shapely.STRtree(shapes)
    for number, beam in enumerate(floor.beams):
        met = [shapes[other] for other in tree.query(beam.outline) if other != number]
        for part in shapely.get_parts(
            beam.outline - shapely.union_all(met) if met else beam.outline
        ):
            if part.area > beam.width**2:
                yield one_way_panel(beam.id, part, floor.regions[0])


def _require_balance(floor: Floor, carried: Sequence[LineLoad], bearers: Bearers) -> None:
    """What reaches the members must be all that is on the floor. Loose beams add to it."""
    applied = [region.self_weight * region.outline.area for region in floor.regions]
    applied += [(load.dead + load.live) * _extent(load, floor) for load in floor.loads]
    reached = sum((load.dead + load.live) * _extent(load, floor) for load in carried)
    miss = sum(applied) - reached
    if (miss if bearers.loose else abs(miss)) > BALANCE * sum(map(abs, applied)):
        raise CannotAnalyse(
            Text(
                "The reactions of the precast units miss the load by {force}, which is over 0.1 %.",
                force=Quantity(abs(miss), Dim.FORCE),
            )
        )


def _extent(load: AreaLoad | LineLoad | PointLoad, floor: Floor) -> float:
    if isinstance(load, AreaLoad):
        return (floor.outline if load.outline is None else load.outline & floor.outline).area
    return shapely.LineString([load.start, load.end]).length if isinstance(load, LineLoad) else 1.0
