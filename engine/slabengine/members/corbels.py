"""The moments that loads on corbels cause along one storey of a column or wall."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.model import DEAD, LIVE, BuildingMember
from slabengine.model.corbels import Corbel
from slabengine.model.loads import LoadCase

HeadFixity = Literal["free", "pinned", "fixed"]


class LoadedCorbel(NamedTuple):
    """Unfactored. Pairs are in the axes of its member, and signed as in ``ForceSets``."""

    corbel: Corbel
    level: float  # as a share of the storey's height
    forces: dict[LoadCase, float]
    arm: Floats  # from the member's centroid to the load
    outward: Floats  # a unit vector

    def factored(self, combination: Combination, live: bool = True) -> tuple[float, float]:
        """The downward force, and the outward one."""
        cases = (case for case in self.forces if live or case.permanent)
        down = sum(combination.factor(case) * self.forces[case] for case in cases)
        return down, live * combination.factor(LIVE) * self.corbel.tension


class CorbelBending(NamedTuple):
    """At one section, with the moment at the foot that goes with it."""

    level: float
    moment: Floats
    shear: Floats
    foot: Floats


def loaded_corbel(
    corbel: Corbel, member: BuildingMember, standing: Mapping[LoadCase, float]
) -> LoadedCorbel:
    """``standing`` is the load of a column that stands on it."""
    forces = {DEAD: corbel.dead, LIVE: corbel.live}
    for case, force in standing.items():
        forces[case] = forces.get(case, 0.0) + force
    at = member.placement.to_local(*corbel.placement.to_world(corbel.load_at, 0.0))
    angle = corbel.placement.angle - member.placement.angle
    return LoadedCorbel(
        corbel,
        float(np.clip((corbel.top - member.bottom) / member.height, 0.0, 1.0)),
        forces,
        np.subtract(at, member.section.centroid.coords[0]),
        np.array([np.cos(angle), np.sin(angle)]),
    )


def corbel_bending(
    corbels: Sequence[LoadedCorbel], combination: Combination, height: float, held: bool
) -> Iterator[CorbelBending]:
    """At the head, and over and under each corbel, of a storey whose foot is fixed.

    A head that a floor has ``held`` is tried as pinned and as fixed; any other as free and as
    pinned. Live load lies on all the corbels, on none, and on each alone. The first is the head's,
    under the full load.
    """
    fixities: tuple[HeadFixity, ...] = ("pinned", "fixed") if held else ("free", "pinned")
    count, levels = len(corbels), np.array([each.level for each in corbels])
    patterns = [(True,) * count, (False,) * count, *map(tuple, np.eye(count, dtype=bool).tolist())]
    sections = [(1.0, False), *product(levels.tolist(), (False, True))]
    for fixity, pattern in product(fixities, dict.fromkeys(patterns)):
        loads = zip(corbels, pattern, strict=True)
        down, out = np.array([each.factored(combination, live) for each, live in loads]).T
        couples = down[:, None] * [each.arm for each in corbels]
        pulls = out[:, None] * [each.outward for each in corbels]
        start, slope = _restraint(levels, couples, pulls * height, fixity)
        foot = start + couples.sum(axis=0) + height * levels @ pulls
        for level, under in dict.fromkeys(sections):
            over = levels >= level if under else levels > level
            free = over @ (couples + height * (levels - level)[:, None] * pulls)
            shear = over @ pulls - slope / height
            yield CorbelBending(level, free + start + slope * level, shear, foot)


def _restraint(
    levels: Floats, couples: Floats, pulls: Floats, fixity: HeadFixity
) -> tuple[Floats, Floats]:
    """What holding its head adds to a cantilever's moments: at the foot, and more at the head.

    By the area of the cantilever's diagram and that area's moment, on a height of one.
    """
    area = levels @ couples + levels**2 / 2 @ pulls
    first_moment = levels**2 / 2 @ couples + levels**3 / 6 @ pulls
    if fixity == "fixed":
        slope = 6 * area - 12 * first_moment
        return -area - slope / 2, slope
    slope = 3 * (area - first_moment) * (fixity == "pinned")
    return -slope, slope
