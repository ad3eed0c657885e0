"""Which planes of a roof lean on each other, and so may be continuous over their folds."""

import math
from collections.abc import Sequence

from slabengine.model.sloping import SlopingSlab

TOUCHING = 0.1
SKEW = 0.1  # the sine of the angle by which a slope may stray from an axis
Assembly = Sequence[SlopingSlab]


def leaning_together(assemblies: Sequence[Assembly]) -> list[list[Assembly]]:
    """In groups. One that leans on none is a group by itself."""
    groups: list[list[Assembly]] = []
    for each in assemblies:
        joined = [x for x in groups if any(_leans(each, y) and _leans(y, each) for y in x)]
        groups = [group for group in groups if all(group is not other for other in joined)]
        groups.append([*(other for group in joined for other in group), each])
    return groups


def share_axes(slabs: Assembly) -> bool:
    """Whether all slope along the axes of the first, so that one grid suits them."""
    angles = (math.atan2(*slab.slope[::-1]) - slabs[0].placement.angle for slab in slabs)
    return all(abs(math.sin(2 * angle)) < 2 * SKEW for angle in angles)


def _leans(own: Assembly, other: Assembly) -> bool:
    return any(
        (seat.kind, seat.id) == ("fold", beside.id)
        and slab.outline.dwithin(beside.outline, TOUCHING)
        for slab in own
        for seat in slab.seats
        for beside in other
    )
