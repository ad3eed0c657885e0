"""Where a floor lacks beams that are deeper than its slab."""

import shapely

from slabengine.model import Beam, Column, Floor

FLUSH = 0.02  # a beam that is this little deeper than its slab is flush with it
JOINS = 0.1  # a beam or wall this near to a column joins it


def _is_flush(floor: Floor, beam: Beam) -> bool:
    middle = beam.axis.centroid
    return beam.depth <= floor.region_at((middle.x, middle.y)).thickness + FLUSH


def on_flush_beams(floor: Floor) -> bool:
    """Whether most of the length of the beams between columns is flush, in both directions."""
    columns = shapely.union_all([column.outline for column in floor.columns])
    flush, whole = [0.0, 0.0], [0.0, 0.0]
    for beam in floor.beams:
        if beam.outline.dwithin(columns, JOINS):
            x0, y0, x1, y1 = beam.axis.bounds
            axis = int(y1 - y0 > x1 - x0)
            whole[axis] += beam.axis.length
            flush[axis] += beam.axis.length * _is_flush(floor, beam)
    return any(whole) and all(2 * part >= all_ for part, all_ in zip(flush, whole, strict=True))


def bare_edge_columns(floor: Floor) -> tuple[str, ...]:
    """The outermost columns from which deeper beams, or walls, do not leave on two sides."""
    walls = [wall.outline for wall in floor.walls]
    hull = shapely.GeometryCollection([*(c.outline for c in floor.columns), *walls]).convex_hull
    rims = [hull.boundary, *shapely.get_exterior_ring(shapely.get_parts(floor.outline))]
    deep = [beam.outline for beam in floor.beams if not _is_flush(floor, beam)]
    members = shapely.union_all([*deep, *walls])

    def is_bare(column: Column) -> bool:
        ring = column.outline.buffer(3 * JOINS) - column.outline.buffer(2 * JOINS)
        arms = shapely.get_parts(ring & members)
        return sum(not arm.is_empty for arm in arms) < 2

    outermost = (c for c in floor.columns if any(c.outline.dwithin(rim, JOINS) for rim in rims))
    return tuple(column.id for column in outermost if is_bare(column))
