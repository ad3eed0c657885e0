"""The bars that are modelled in each storey of a column, found by geometry alone."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np
import shapely

from ifcslab.reading.bars.finding import Bar, FoundBars
from ifcslab.reading.geometry.prisms import Points
from slabengine.idealise import idealise
from slabengine.model import XY, Building, BuildingMember, Floor, Material
from slabengine.model.building import members_under
from slabengine.model.member_design import GivenCage, GivenSet
from slabengine.units import MM

CUTS = (0.5, 0.35, 0.65, 0.8)  # of its height; the least steel counts, so that laps do not
FEWEST_BARS = 3
LEAN = 0.25  # the most that a longitudinal bar runs sideways, over its rise
PITCH = 0.3  # the most that a tie or spiral rises, over its run
ONE_SET = 30 * MM  # ties this near in level are one set
ALIKE = 2 * MM
OUTSIDE = 20 * MM  # by which a tie may stick out of the concrete
ACROSS = (0.37, 0.47, 0.63)  # of its width, where the legs of ties are counted
TOP_BARS = 50 * MM  # under the top of a floor, where the hoops of a joint may stop
RUNS_ON = 0.3  # over a floor, from which a bar passes through it
DIGITS = 4


def column_cages(
    found: FoundBars, columns: Sequence[tuple[BuildingMember, float]]
) -> Iterator[GivenCage]:
    """Of these storeys of columns, each with the depth of the floor at its head."""
    bars = [bar for bar in found.may_be_in("COLUMN") if not bar.mesh]
    if not bars:
        return
    boxes = np.array([(*bar.points.min(axis=0), *bar.points.max(axis=0)) for bar in bars])
    middles = shapely.STRtree(shapely.points((boxes[:, :2] + boxes[:, 3:5]) / 2))
    for member, depth in columns:
        near = np.sort(middles.query(member.outline, "contains"))
        near = near[(boxes[near, 2] < member.top) & (boxes[near, 5] > member.bottom)]
        if cage := _cage(member, [_in_axes(bars[row], member) for row in near], depth):
            yield cage


def concrete_uprights(
    building: Building, floors: Sequence[Floor]
) -> list[tuple[BuildingMember, float]]:
    """Those under these floors or under none, as analysed, each with the depth at its head."""
    found = [(member, 0.0) for member in building.under_no_floor]
    for floor in floors:
        members = members_under(floor if floor.refusal else idealise(floor))
        found += [(member, depth_at(floor, member)) for member in members]
    return [each for each in found if each[0].material == Material.CONCRETE]


def depth_at(floor: Floor, member: BuildingMember) -> float:
    """From the top of a floor to the lowest soffit that meets a column or wall."""
    centre = member.section.centroid
    beams = (b.depth - b.top for b in floor.beams if b.outline.intersects(member.section))
    return max((floor.region_at((centre.x, centre.y)).thickness, *beams))


def _in_axes(bar: Bar, member: BuildingMember) -> Bar:
    x, y, z = bar.points.T
    return bar._replace(points=np.column_stack([*member.placement.to_local(x, y), z]))


def _cage(member: BuildingMember, bars: list[Bar], depth: float) -> GivenCage | None:
    """Bars that are too few, or stop short, give an empty and designed one. Starters give none."""
    soffit, within = member.top - depth, member.section.buffer(OUTSIDE)
    levels = [member.bottom + share * member.height for share in CUTS]
    cuts, ties = [_cut(bars, level) for level in levels], [b for b in bars if _is_tie(b, within)]
    clear = [cut for cut, level in zip(cuts, levels, strict=True) if level < soffit - TOP_BARS]
    if min(map(len, (cuts[0], *clear))) < FEWEST_BARS:
        tied = any(levels[0] < tie.points[:, 2].max() < soffit for tie in ties)
        found = cuts[0] or cuts[2] or tied
        return GivenCage(member.id, source="designed", top=member.top) if found else None
    full = (cut for cut in cuts if len(cut) >= FEWEST_BARS)
    positions = min(full, key=lambda cut: round(sum(d**2 for _, _, d in cut), 8))
    sizes, counts = np.unique([diameter for _, _, diameter in positions], return_counts=True)
    main = tuple(map(GivenSet, sizes[::-1].tolist(), counts[::-1].tolist()))
    cage = GivenCage(
        member.id,
        main,
        positions=tuple(sorted(positions)),
        source="modelled",
        top=member.top,
        elements=tuple(dict.fromkeys(bar.id for bar in bars)),
        crank=_crank(bars, soffit, member.top),
    )
    return _with_ties(cage, member, ties, soffit)


def _cut(bars: Sequence[Bar], level: float) -> list[tuple[float, float, float]]:
    """Where the longitudinal bars pass a level, and their diameters. A repeat counts once."""
    found: list[tuple[float, float, float]] = []
    for bar in bars:
        starts, steps = bar.points[:-1], np.diff(bar.points, axis=0)
        passes = (starts[:, 2] < level) != (bar.points[1:, 2] < level)
        passes &= np.hypot(*steps[:, :2].T) < LEAN * np.abs(steps[:, 2])
        for start, step in zip(starts[passes], steps[passes], strict=True):
            x, y, _ = (start + step * (level - start[2]) / step[2]).round(DIGITS).tolist()
            if all(math.dist((x, y), other[:2]) > bar.diameter / 2 for other in found):
                found.append((x, y, bar.diameter))
    return found


def _crank(bars: Sequence[Bar], soffit: float, top: float) -> float:
    """The steepest slope, in or near a floor, of the bars that pass through it."""
    slopes = [0.0]
    for bar in bars:
        levels, steps = bar.points[:, 2], np.abs(np.diff(bar.points, axis=0))
        if levels.min() < soffit - RUNS_ON and levels.max() > top + RUNS_ON:
            middles = (levels[:-1] + levels[1:]) / 2
            near = (middles > soffit - RUNS_ON) & (middles < top + RUNS_ON) & (steps[:, 2] > ALIKE)
            slopes += (np.hypot(*steps[near, :2].T) / steps[near, 2]).tolist()
    return round(max(slopes), 3)


def _is_tie(bar: Bar, section: shapely.Geometry) -> bool:
    steps = np.diff(bar.points, axis=0)
    flat = np.abs(steps[:, 2]).sum() < PITCH * np.hypot(*steps[:, :2].T).sum()
    return bool(flat and shapely.contains_xy(section, *bar.points[:, :2].T).all())


def _with_ties(
    cage: GivenCage, member: BuildingMember, ties: list[Bar], soffit: float
) -> GivenCage:
    """Their widest spacing, and the closer one that both ends have."""
    levels = _levels(member, ties)
    in_joint = levels[(levels >= soffit) & (levels < member.top)]
    levels = levels[(levels > member.bottom) & (levels < soffit)]
    if len(levels) < 2:
        return cage
    gaps, ends = np.diff(levels), (levels[0] - member.bottom, soffit - levels[-1])
    spacing = round(float(max(*gaps, *ends)), 3)
    one_set = _set_at(ties, levels[len(levels) // 2])
    runs = [_close_run(gaps), _close_run(gaps[::-1])]
    close = round(max(max(run) for run in runs), 3)
    zoned = max(close, *ends) < spacing - ALIKE
    hoops = [_set_at(ties, level) for level in in_joint]
    lightest = min(hoops, key=_length, default=[])
    in_hoops = _thinnest(ties, soffit, member.top), len(hoops)
    return replace(
        cage,
        joint_ties=GivenSet(*in_hoops, _widest_gap(in_joint, soffit, member.top)),
        joint_paths=_paths(lightest),
        ties=GivenSet(
            _thinnest(ties, member.bottom, soffit), None, spacing, _legs(member, one_set)
        ),
        end_spacing=round(float(max(close, *ends)), 3) if zoned else None,
        end_zone=round(float(min(map(np.add, map(sum, runs), ends))), 3) if zoned else None,
        tie_paths=_paths(one_set),
    )


def _set_at(ties: list[Bar], level: float) -> list[Bar]:
    return _distinct(tie for tie in ties if np.abs(tie.points[:, 2] - level).max() <= ONE_SET)


def _length(ties: list[Bar]) -> float:
    return sum(float(np.hypot(*np.diff(tie.points[:, :2], axis=0).T).sum()) for tie in ties)


def _paths(ties: list[Bar]) -> tuple[tuple[XY, ...], ...]:
    return tuple(tuple(map(tuple, tie.points[:, :2].round(DIGITS).tolist())) for tie in ties)


def _thinnest(ties: list[Bar], low: float, high: float) -> float:
    """Of those between two levels; of all, if none is there."""
    there = [t for t in ties if t.points[:, 2].max() >= low and t.points[:, 2].min() < high]
    return min(tie.diameter for tie in there or ties)


def _levels(member: BuildingMember, ties: list[Bar]) -> Points:
    """Of each set of ties, or turn of a spiral."""
    left, _, right, _ = member.section.bounds
    passes = [_passes(tie, 0, left + ACROSS[1] * (right - left)) for tie in ties]
    side = member.section.centroid.y
    levels = np.sort([z for each in passes for _, y, z in each if y > side])
    return np.asarray(levels[np.diff(levels, prepend=-np.inf) > ONE_SET])


def _widest_gap(levels: Points, soffit: float, top: float) -> float:
    """Between the hoops of a joint, or from one to the soffit or the top bars."""
    return round(float(np.abs(np.diff([soffit, *levels, top - TOP_BARS])).max()), 3)


def _distinct(ties: Iterable[Bar]) -> list[Bar]:
    """Without those that repeat another's place."""
    kept: list[Bar] = []
    for tie in ties:
        line = shapely.LineString(tie.points[:, :2])
        gaps = (line.hausdorff_distance(shapely.LineString(k.points[:, :2])) for k in kept)
        if all(gap > tie.diameter / 2 for gap in gaps):
            kept.append(tie)
    return kept


def _close_run(gaps: Points) -> list[float]:
    """The gaps from one end that are no wider than the first."""
    return list(takewhile(lambda gap: gap <= gaps[0] + ALIKE, gaps.tolist()))


def _passes(bar: Bar, axis: int, station: float) -> Points:
    """The points at which a bar passes a station along an axis."""
    starts, ends = bar.points[:-1], bar.points[1:]
    passing = (starts[:, axis] < station) != (ends[:, axis] < station)
    starts, steps = starts[passing], (ends - starts)[passing]
    return np.asarray(starts + steps * ((station - starts[:, axis]) / steps[:, axis])[:, None])


def _legs(member: BuildingMember, ties: Sequence[Bar]) -> int:
    """The fewest that a cut across the section meets. A spiral has two."""
    low, high = np.reshape(member.section.bounds, (2, 2))
    counts = (
        sum(len(_passes(tie, axis, low[axis] + share * (high - low)[axis])) for tie in ties)
        for axis in (0, 1)
        for share in ACROSS
    )
    return max(2, min(counts))
