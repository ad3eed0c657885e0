"""Single bars, gathered into evenly spaced rows."""

from collections.abc import Iterator, Sequence
from itertools import chain, cycle
from operator import sub

from slabengine.bars.groups import BarGroup, Role
from slabengine.model.bars import XYZ, BarSize
from slabengine.units import MM

SAME = 0.4 * MM
NEIGHBOURS = 2  # the next bar of a row is one of so many: the two curtains of a wall alternate


def in_rows(
    role: Role, size: BarSize, paths: Sequence[Sequence[XYZ]], element: str
) -> Iterator[BarGroup]:
    """Bars of one shape that follow each other at an even step are one group."""
    left = list(paths)
    while left:
        row = max((_row(left, stride) for stride in range(1, NEIGHBOURS + 1)), key=len)
        path, last = tuple((float(x), float(y), float(z)) for x, y, z in left[0]), left[row[-1]]
        x, y, z = (float(way) / max(len(row) - 1, 1) for way in map(sub, last[0], path[0]))
        yield BarGroup(role, size, path, (x, y, z), len(row), element=element)
        for index in reversed(row):
            del left[index]


def _row(paths: Sequence[Sequence[XYZ]], stride: int) -> list[int]:
    row, step = [0], list[float]()
    for index in range(stride, len(paths), stride):
        if len(paths[index]) != len(paths[0]):
            break
        shifts = list(map(sub, chain(*paths[index]), chain(*paths[row[-1]])))
        step = step or shifts[:3]
        if max(map(abs, map(sub, shifts, cycle(step)))) > SAME:
            break
        row.append(index)
    return row
