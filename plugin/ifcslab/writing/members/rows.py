"""Single bars, gathered into evenly spaced rows."""

from collections.abc import Iterator, Sequence

import numpy as np

from slabengine.bars.groups import BarGroup, Role
from slabengine.model.bars import XYZ, BarSize
from slabengine.units import MM

SAME = 0.4 * MM
NEIGHBOURS = 2  # the next bar of a row is one of so many: the two curtains of a wall alternate


def in_rows(
    role: Role, size: BarSize, paths: Sequence[Sequence[XYZ]], element: str
) -> Iterator[BarGroup]:
    """Bars of one shape that follow each other at an even step are one group."""
    left = [np.array(path) for path in paths]
    while left:
        row = max((_row(left, stride) for stride in range(1, NEIGHBOURS + 1)), key=len)
        first, last = left[0], left[row[-1]]
        x, y, z = ((last[0] - first[0]) / max(len(row) - 1, 1)).tolist()
        path = tuple((x, y, z) for x, y, z in first.tolist())
        yield BarGroup(role, size, path, (x, y, z), len(row), element=element)
        for index in reversed(row):
            del left[index]


def _row(paths: Sequence[np.ndarray], stride: int) -> list[int]:
    row, step = [0], None
    for index in range(stride, len(paths), stride):
        if paths[index].shape != paths[0].shape:
            break
        shift = paths[index] - paths[row[-1]]
        step = shift[0] if step is None else step
        if np.abs(shift - step).max() > SAME:
            break
        row.append(index)
    return row
