"""A plan as the engine's floor, and the engine's ratios by kind."""

import math

import shapely

from slabengine import model
from slabengine.model.bars import GivenBars, StatedMat
from slabengine.pipeline import check_floor
from tests.referee import plans, tendons

CONCRETE = model.Concrete(plans.FC, plans.UNIT_WEIGHT)
KINDS = (
    "one_way_shear",
    "punching",
    "flexure",
    "beam_shear",
    "beam_flexure",
    "uplift",
    "deflection",
)


def checked(plan, code):
    return check_floor(floor_of(plan), code, "fem")


def kind_of(check):
    return "punching" if check.kind == "punching_wall" else check.kind


def governing(checks):
    """The check with the largest ratio, of each kind."""
    rated = sorted((each for each in checks if each.ratio is not None), key=lambda c: c.ratio)
    return {kind_of(check): check for check in rated if kind_of(check) in KINDS}


def floor_of(plan):
    holes = shapely.union_all([shapely.Polygon(), *plan.holes])
    regions = [
        model.SlabRegion(f"S{i}", part, slab.thickness, CONCRETE, top=slab.top)
        for i, slab in enumerate(plan.slabs)
        for part in shapely.get_parts(slab.outline - holes)
    ]
    columns = [_column(f"C{i}", each) for i, each in enumerate(plan.columns)]
    walls = [_wall(f"W{i}", each) for i, each in enumerate(plan.walls)]
    beams = [
        model.Beam(f"B{i}", *each.axis.coords, each.width, each.depth, concrete=CONCRETE)
        for i, each in enumerate(plan.beams)
    ]
    mats = [StatedMat(f, d, plans.BAR, plan.spacing) for f in ("top", "bottom") for d in "xy"]
    return model.Floor(
        plan.family,
        tuple(regions),
        tuple(each for each in columns if isinstance(each, model.Column)),
        (*walls, *(each for each in columns if isinstance(each, model.Wall))),
        tuple(beams),
        tuple(model.Opening(f"H{i}", hole) for i, hole in enumerate(plan.holes)),
        (model.AreaLoad(plan.dead, plan.live), *map(_load, plan.loads)),
        cover=plans.COVER,
        bar=plans.BAR,
        given_bars=GivenBars(tuple(mats), outer="x"),
        tendons=tuple(_tendon(f"T{i}", each) for i, each in enumerate(plan.tendons)),
    )


def _tendon(name, tendon):
    first, last = tendon.points[0][0], tendon.points[-1][0]
    start, end = ((at, tendon.offset)[:: -1 if tendon.axis else 1] for at in (first, last))
    heights = tuple((at - first, height) for at, height in tendon.points)
    system = model.Stressing(long_term_loss=tendons.LONG_TERM, fci=tendons.FCI)
    group = tendon.strands, heights, tendon.width, tendon.force, tendons.INFLECTION
    return model.Tendon(name, start, end, *group, system)


def _column(name, column):
    if column.drawn_as_wall:
        (a, b), x, y = column.sides, column.x, column.y
        ends = [(x - a / 2, y), (x + a / 2, y)] if a > b else [(x, y - b / 2), (x, y + b / 2)]
        return _wall(name, plans.Wall(shapely.LineString(ends), min(a, b)))
    storey = model.ColumnStorey(plans.STOREY, column.outline, CONCRETE)
    material = model.Material.STEEL if column.steel else model.Material.CONCRETE
    return model.Column(name, storey, storey, material=material)


def _wall(name, wall):
    material = model.Material.MASONRY if wall.masonry else model.Material.CONCRETE
    heights = plans.STOREY, plans.STOREY
    return model.Wall(name, *wall.axis.coords, wall.width, *heights, material, CONCRETE)


def _load(load):
    if load.shape.area:
        return model.PointLoad(load.shape.centroid.coords[0], load.dead, load.live, load.shape, "P")
    length = math.dist(*load.shape.coords)
    return model.LineLoad(*load.shape.coords, load.dead / length, load.live / length, "L")
