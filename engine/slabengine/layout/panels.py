"""Panels: the cells of the slab, with their edges, columns and sections."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from statistics import median

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.layout.cells import MIN_WIDTH, TOUCH, Action, CellSide, PanelCell, find_cells
from slabengine.layout.parts import Frame, Panel, PanelEdge
from slabengine.layout.plan import polygons
from slabengine.model import DIRECTIONS, Floor, SlabRegion

LONGEST_OVERHANG = 10.0


def build_panels(floor: Floor, frames: Sequence[Frame], unbroken: BaseGeometry) -> list[Panel]:
    """The panels of a floor, from its lower left."""
    cells = sorted(find_cells(floor, frames, unbroken), key=_from_lower_left)
    edges = _edges(cells, floor)
    column_index = shapely.STRtree([column.bearing for column in floor.columns])
    panels = []
    for number, cell in enumerate(cells, start=1):
        widths = [side.width / 2 for side in cell.sides]
        outline = _to_centre_lines(cell, widths)
        a, b, c, d = islice(edges, 4)
        near = sorted(column_index.query(outline, "dwithin", 0.2))
        region = _region(floor, cell.shape)
        action, axis = _along_joists(cell, region) or (cell.action, cell.axis)
        panels.append(
            Panel(
                id=f"P{number}",
                outline=outline,
                region=region,
                spans=(cell.clear[0] + sum(widths[:2]), cell.clear[1] + sum(widths[2:])),
                clear=cell.clear,
                edges=(a, b, c, d),
                columns=tuple(floor.columns[i] for i in near),
                rectangular=cell.rectangular,
                action=action,
                direction=DIRECTIONS[axis],
                winding=cell.winding,
            )
        )
    return panels


def _from_lower_left(cell: PanelCell) -> tuple[float, float]:
    x, y = shapely.get_coordinates(cell.shape.centroid)[0].tolist()
    return round(y, 1), x


def _along_joists(cell: PanelCell, region: SlabRegion) -> tuple[Action, int] | None:
    """One-way ribs that have a beam or wall at both ends span that way, in a cell of any shape."""
    if region.ribs is None or len(region.ribs.directions) > 1 or cell.winding:
        return None
    axis = DIRECTIONS.index(region.ribs.directions[0])
    ends = cell.sides[2 * axis : 2 * axis + 2]
    return ("one_way", axis) if all(side.held and side.on_line for side in ends) else None


def _to_centre_lines(cell: PanelCell, widths: list[float]) -> Polygon:
    if cell.rectangular:
        low_x, high_x, low_y, high_y = (
            side.point + side.outward * width
            for side, width in zip(cell.sides, widths, strict=True)
        )
        return shapely.box(low_x[0], low_y[1], high_x[0], high_y[1])
    grown = cell.shape.buffer(median(widths), join_style="mitre", mitre_limit=2.0)
    return max(polygons(grown), key=lambda part: part.area)


def _edges(cells: list[PanelCell], floor: Floor) -> Iterator[PanelEdge]:
    """The four of each cell, in turn."""
    sides = [side for cell in cells for side in cell.sides]
    beyond = np.reshape([side.outward_line(side.width + MIN_WIDTH) for side in sides], (-1, 2, 2))
    index = shapely.STRtree([cell.shape for cell in cells])
    pairs = index.query(shapely.linestrings(beyond), "intersects").T.tolist()
    continuous = {i for i, j in pairs if cells[j].action != "cantilever" or not sides[i].held}
    for i, side in enumerate(sides):
        if side.barrier is None:
            yield PanelEdge("free", None, continuous=False)
        else:
            overhang = 0.0 if i in continuous else _overhang(side, floor)
            yield PanelEdge(side.barrier.support, side.barrier.member, i in continuous, overhang)


def _overhang(side: CellSide, floor: Floor) -> float:
    ray = side.outward_line(LONGEST_OVERHANG)
    pieces = shapely.get_parts(LineString(ray) & floor.outline)
    return sum(piece.length for piece in pieces if piece.distance(Point(ray[0])) < TOUCH)


def _region(floor: Floor, shape: Polygon) -> SlabRegion:
    """The slab that stands for a panel: the thinnest that covers a tenth of it. Not a drop."""
    if len(floor.regions) == 1:
        return floor.regions[0]
    slabs = _areas_of_slab(floor, shape)
    of_thickness: dict[float, float] = defaultdict(float)
    for region, area in slabs:
        of_thickness[region.thickness] += area
    fair = min(0.1 * shape.area, max(of_thickness.values()))
    thinnest = min(thickness for thickness, area in of_thickness.items() if area >= fair)
    return max((p for p in slabs if p[0].thickness == thinnest), key=lambda pair: pair[1])[0]


def _areas_of_slab(floor: Floor, shape: Polygon) -> list[tuple[SlabRegion, float]]:
    """The regions under a shape, with their areas there. Drops count only if there is no other."""
    near = [floor.regions[i] for i in sorted(floor.region_index.query(shape))]
    areas = [(region, (region.outline & shape).area) for region in near]
    return [(region, area) for region, area in areas if region.kind == "slab" and area > 0] or areas
