"""The mats of a footing, and the starters of what stands on it, as groups of bars in space."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ifcslab.writing.members.rows import in_rows
from ifcslab.writing.members.wall_bars import UPRIGHT, inward
from slabengine.bars.groups import BarGroup
from slabengine.codes.rules.bars import MM_SIZES, US_SIZES
from slabengine.model import XY
from slabengine.model.bars import INCH_SIZES, XYZ, BarSize
from slabengine.model.footings import Footing
from slabengine.model.member_design import MemberBars, MemberDesign
from slabengine.results import MemberResult

HOOK = 15  # diameters, along the axis: the bend, and a tail of twelve
STANDS = 3.0  # a column or wall that starts no higher over a footing stands on it


def footing_groups(
    footing: Footing, design: MemberDesign, near: Sequence[MemberResult]
) -> Iterator[BarGroup]:
    """In the footing's axes, with z above its top. None, if a mat does not lie level."""
    mats = [bars for bars in design.bars if bars.paths]
    if not mats or any(bars.level is None for bars in mats):
        return
    for bars in mats:
        paths = [_in_mat(bars, path) for path in bars.paths]
        yield from in_rows("footing", bars.size, paths, footing.id)
    on_mat = _top_of_bottom_mat(mats)
    for standing in _standing(footing, near):
        needed = sum(area for name, area in design.dowel_areas if name == standing.member.id)
        yield from _starters(footing, standing, on_mat, needed)


def _top_of_bottom_mat(mats: Sequence[MemberBars]) -> float:
    bottom = (bars for bars in mats if bars.role == "bottom")
    return max((bars.level or 0.0) + bars.size.diameter / 2 for bars in bottom)


def _in_mat(bars: MemberBars, path: Sequence[XY]) -> list[XYZ]:
    """A hook turns up; where the footing is too thin for that, it turns back over the bar."""
    assert bars.level is not None
    z, size = bars.level, bars.size.diameter
    if not bars.hook_room:
        return [(x, y, z) for x, y in path]
    ends = np.array([path[0], path[-1]])
    along = np.diff(ends, axis=0)[0] / np.linalg.norm(np.diff(ends, axis=0))
    rise, hooks = min(HOOK * size, bars.hook_room), []
    for end, way in zip(ends, (along, -along), strict=True):
        x, y = (end + way * size / 2).round(4).tolist()
        hooks.append([(x, y, z), (x, y, z + rise)])
        if (left := HOOK * size - rise) > size:
            back_x, back_y = ((x, y) + way * left).round(4).tolist()
            hooks[-1].append((back_x, back_y, z + rise))
    return [*hooks[0][::-1], *hooks[1]]


def _standing(footing: Footing, near: Sequence[MemberResult]) -> Iterator[MemberResult]:
    """The lowest storey of each column and wall that bears on it, unless its bars are modelled."""
    for name in dict.fromkeys(load.id for load in footing.loads):
        storeys = (each for each in near if each.member.id == name)
        lowest = min(storeys, key=lambda each: each.member.bottom, default=None)
        stands = lowest and lowest.member.bottom < footing.top + STANDS
        if lowest and stands and lowest.design and lowest.design.source != "modelled":
            yield lowest


def _thinnest_starter(upright: Sequence[MemberBars], needed: float) -> BarSize:
    """With which these bars have starters of that area. None is thinner than its own bar."""
    own = min(bars.size for bars in upright)
    series = US_SIZES if own.name in INCH_SIZES else MM_SIZES
    for size in (own, *(each for each in series if each > own)):
        if sum(len(bars.points) * max(bars.size, size).area for bars in upright) >= needed - 1e-9:
            break
    return size


def _starters(
    footing: Footing, standing: MemberResult, on_mat: float, needed: float
) -> Iterator[BarGroup]:
    """One beside each vertical bar, with a foot on the bottom mat that points inwards."""
    member, design = standing.member, standing.design
    assert design

    def moved(points: np.ndarray) -> np.ndarray:
        world = member.placement.to_world(*points.T)
        return np.column_stack(footing.placement.to_local(*world)).round(4)

    upright = [each for each in design.bars if each.role in UPRIGHT and each.points]
    for bars in upright:
        starter = max(bars.size, _thinnest_starter(upright, needed))
        size, ways = starter.diameter, inward(design.outline, bars.points)
        lap = (bars.lap or 0.0) * (size / bars.size.diameter)
        places, toes = (moved(bars.points + ways * size * each) for each in (1, 1 + HOOK))
        low, high = on_mat + size / 2, max(member.bottom - footing.top, 0.0) + lap
        within = footing.plan.buffer(-2 * size)
        away = ~shapely.contains_xy(within, *toes.T)
        toes[away] = 2 * places[away] - toes[away]
        rows = np.hstack([toes, places])[shapely.contains_xy(within, *places.T)].tolist()
        paths = [[(a, b, low), (x, y, low), (x, y, high)] for a, b, x, y in rows]
        yield from in_rows("dowel", starter, paths, footing.id)
