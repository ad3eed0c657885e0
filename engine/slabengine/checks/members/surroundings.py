"""What lies around a cut: a free edge, a line load, or more slab to share its load."""

from bisect import bisect
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from slabengine.analysis.actions import Floats
from slabengine.layout.parts import DesignSection
from slabengine.model import DIRECTIONS, Floor, LineLoad, Material
from slabengine.model.geometry import to_plan

NARROW = 8  # thicknesses: a narrower section works with enough slab beside it to be this wide
LEVEL = 1.5  # thicknesses: cuts this near along the span are side by side
GAP = 0.03
SAMPLES = (0.1, 0.5, 0.9)
MARGIN = 0.02  # keeps a support that only touches a cut out of the zone beyond it


def along_free_edges(
    floor: Floor, cuts: Sequence[DesignSection], reach: Floats
) -> NDArray[np.bool_]:
    """Whether the slab ends within ``reach`` of each cut, with no support on the way."""
    ends = [(cut.station, cut.parts[0].low, cut.parts[-1].high) for cut in cuts]
    station, low, high = np.array(ends).reshape(-1, 3).T
    in_y = np.array([cut.direction == "y" for cut in cuts], bool)

    def plan(station: Floats, offset: Floats) -> tuple[Floats, Floats]:
        return np.where(in_y, offset, station), np.where(in_y, station, offset)

    outlines = [column.bearing for column in floor.columns]
    outlines += [wall.outline for wall in floor.walls] + [beam.outline for beam in floor.beams]
    supports = shapely.STRtree(outlines)
    shapely.prepare(floor.outline)
    free = np.zeros(len(cuts), bool)
    for sense in (-1, 1):
        beyond = station + sense * reach
        points = (plan(beyond, low + share * (high - low)) for share in SAMPLES)
        rows = np.flatnonzero(
            ~np.any([shapely.intersects_xy(floor.outline, *p) for p in points], 0)
        )
        corners = (*plan(station + sense * MARGIN, low + MARGIN), *plan(beyond, high - MARGIN))
        x0, y0, x1, y1 = (corner[rows] for corner in corners)
        zones = shapely.box(x0, y0, x1, y1)
        free[np.delete(rows, supports.query(zones, "intersects")[0])] = True
    return free


def over_beams(floor: Floor, cuts: Sequence[DesignSection]) -> Floats:
    """How much of each cut lies over concrete beams."""
    beams = [beam.outline for beam in floor.beams if beam.material == Material.CONCRETE]
    parts = [
        (row, cut.direction == "y", cut.station, part.low, cut.station, part.high)
        for row, cut in enumerate(cuts if beams else ())
        for part in cut.parts
    ]
    if not parts:
        return np.zeros(len(cuts))
    table = np.array(parts)
    in_y, ends = table[:, 1] > 0, table[:, 2:].reshape(-1, 2, 2)
    lines = np.asarray(shapely.linestrings(np.where(in_y[:, None, None], ends[..., ::-1], ends)))
    outlines = np.array(beams)
    line, beam = shapely.STRtree(outlines).query(lines)
    # Across a beam that follows the axes, its bounds give the length.
    bounds = shapely.bounds(outlines)
    square = shapely.area(outlines) > (1 - 1e-9) * (bounds[:, 2:] - bounds[:, :2]).prod(axis=1)
    x0, y0, x1, y1 = bounds[beam].T
    start, low, end, high = np.where(in_y[line], (y0, x0, y1, x1), (x0, y0, x1, y1))
    station, first, _, last = table[line, 2:].T
    lengths = np.minimum(high, last) - np.maximum(low, first)
    rest = ~square[beam] | (np.minimum(station - start, end - station) < 1e-6)
    lengths[rest] = shapely.length(shapely.intersection(lines[line[rest]], outlines[beam[rest]]))
    return np.bincount(table[line, 0].astype(int), lengths, len(cuts)).astype(float)


def near_line_loads(
    floor: Floor, cuts: Sequence[DesignSection], loads: Sequence[LineLoad]
) -> list[int]:
    """The cuts within d of one of these loads that runs beside them, clear of the supports."""
    if not loads:
        return []
    supports = [each.outline for each in (*floor.walls, *floor.beams)]
    supports += [column.bearing for column in floor.columns]
    lines = shapely.linestrings([(load.start, load.end) for load in loads])
    on_slab = shapely.union_all(lines) - shapely.union_all(supports).buffer(MARGIN)
    shapely.prepare(on_slab)
    rows = []
    for row, cut in enumerate(cuts):
        depth = floor.mean_depth(cut.parts[0].region.thickness)
        low = to_plan(cut.direction, cut.station - depth, cut.parts[0].low)
        zone = shapely.box(*low, *to_plan(cut.direction, cut.station + depth, cut.parts[-1].high))
        if on_slab.intersects(zone) and (on_slab & zone).length > max(cut.width / 2, 3 * depth):
            rows.append(row)
    return rows


class Neighbours:
    """Some rows of a list of cuts, by direction and station."""

    def __init__(self, cuts: Sequence[DesignSection], rows: Sequence[int]) -> None:
        self.lines = {
            direction: sorted(
                (cuts[row].station, cuts[row].parts[0].low, cuts[row].parts[-1].high, row)
                for row in rows
                if cuts[row].direction == direction
            )
            for direction in DIRECTIONS
        }

    def helping(self, own: Sequence[DesignSection]) -> list[int]:
        """For a narrow section, the nearest section beside each of its ends, which can share its
        moment."""
        if sum(cut.width for cut in own) >= NARROW * own[0].parts[0].region.thickness:
            return []
        station, lines = own[0].station, self.lines[own[0].direction]
        reach = LEVEL * own[0].parts[0].region.thickness
        near = lines[bisect(lines, (station - reach,)) : bisect(lines, (station + reach,))]
        low, high = min(cut.parts[0].low for cut in own), max(cut.parts[-1].high for cut in own)
        found = []
        for end in (low - GAP, high + GAP):
            across = [(abs(at - station), row) for at, a, b, row in near if a <= end <= b]
            found += [min(across)[1]] if across else []
        return list(dict.fromkeys(found))
