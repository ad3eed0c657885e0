"""The storey under each diaphragm: what bears on it, and the weight that leans on its members."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from slabengine.analysis.arrays import Floats
from slabengine.lateral.levels import SAME_LEVEL
from slabengine.lateral.options import GRAVITY
from slabengine.lateral.response import DriftLine, LateralStorey
from slabengine.lateral.skeleton import Diaphragm, Skeleton

JUST_UNDER = 0.01
SAMPLES = 40  # along each side of a floor, to share its weight among its supports


def parts_above(skeleton: Skeleton) -> Iterator[tuple[float, np.ndarray, tuple[int, ...]]]:
    """For each diaphragm, a level just under it, and the nodes and diaphragms over that level
    that are joined to it."""
    count, heights = len(skeleton.nodes), skeleton.nodes[:, 2]
    nodes, owners = np.array(list(skeleton.on_diaphragm.items())).T
    links = [bar.nodes for bar in skeleton.bars] + list(skeleton.leaders.items())
    links += [
        pair for shell in skeleton.shells for pair in pairwise((*shell.nodes, shell.nodes[0]))
    ]
    pairs = np.concatenate([np.reshape(links, (-1, 2)), np.column_stack([nodes, count + owners])])
    lowest = np.append(heights, np.full(len(skeleton.diaphragms), np.inf))[pairs].min(axis=1)
    size = count + len(skeleton.diaphragms)
    for index in range(len(skeleton.diaphragms)):
        level = heights[nodes[owners == index]].min() - JUST_UNDER
        first, second = pairs[lowest > level].T
        graph = sparse.coo_array((np.ones(len(first)), (first, second)), shape=(size, size))
        part = connected_components(graph, directed=False)[1]
        joined = part == part[count + index]
        yield float(level), joined[:count], tuple(np.flatnonzero(joined[count:]).tolist())


def storey_under(
    skeleton: Skeleton, index: int, carries: tuple[int, ...], lines: Sequence[DriftLine]
) -> LateralStorey:
    own = Counter((round(x.height, 3), x.under) for x in lines if x.diaphragm == index)
    height, under = own.most_common(1)[0][0] if own else (0.0, None)
    weight = GRAVITY * sum(skeleton.diaphragms[each].mass for each in carries)
    return LateralStorey(height, carries, weight, under)


def line_loads(diaphragms: Sequence[Diaphragm], lines: Sequence[DriftLine]) -> Floats:
    """Each part of a floor leans on the nearest line, and each line on the nearest under it."""
    loads = np.zeros(len(lines))
    heads = np.reshape([(*line.at, line.top) for line in lines], (-1, 3))
    owners = np.array([-1 if line.diaphragm is None else line.diaphragm for line in lines])
    for index, diaphragm in enumerate(diaphragms):
        if len(own := np.flatnonzero(owners == index)):
            points = _samples(diaphragm)
            nearest = own[KDTree(heads[own, :2]).query(points)[1]]
            np.add.at(loads, nearest, GRAVITY * diaphragm.mass / len(points))
    for index in np.argsort(-heads[:, 2], kind="stable"):
        line = lines[index]
        lower = (heads[:, 2] < line.bottom + SAME_LEVEL) & (heads[:, 2] < line.top)
        if line.under is not None:
            lower &= owners == line.under
        if not line.on_ground and len(under := np.flatnonzero(lower)):
            gaps = ((heads[under] - (*line.at, line.bottom)) ** 2).sum(axis=1)
            loads[under[gaps.argmin()]] += loads[index]
    return loads


def _samples(diaphragm: Diaphragm) -> Floats:
    if diaphragm.outline.is_empty:
        return np.array([diaphragm.centre])
    corner, a, _, b = shapely.get_coordinates(shapely.oriented_envelope(diaphragm.outline))[:4]
    shares = (np.indices((SAMPLES, SAMPLES)).reshape(2, -1).T + 0.5) / SAMPLES
    points = corner + shares @ [a - corner, b - corner]
    inside = shapely.intersects_xy(diaphragm.outline, *points.T)
    return np.asarray(points[inside] if inside.any() else points)
