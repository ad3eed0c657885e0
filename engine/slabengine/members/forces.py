"""The factored forces in one storey of a column or wall."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.members.corbels import CorbelBending, LoadedCorbel, corbel_bending
from slabengine.members.earthquake import SwayForces
from slabengine.members.moments import EndMoments
from slabengine.model import DEAD
from slabengine.takedown import AxialLoad

CARRY_OVER = -0.5  # to a fixed foot, of the moment at the head


@dataclass(frozen=True, eq=False)
class ForceSets:
    """Forces that act together, one row for each combination, pattern and earthquake case.

    With corbels, a row's head may be a section over or under one, and its shear is that section's.

    Pairs are (x, y) in the member's axes. A positive x moment compresses the +x face, as a load
    at +x would: it is P·ex. Equal signs at head and foot are single curvature. A shear is what the
    part above puts on the part below.
    """

    names: tuple[str, ...]
    axial: Floats  # at the foot, compression positive
    weight: Floats  # its own, which the head does not carry
    sustained: Floats  # the part of the axial force from permanent loads
    head: Floats  # (set, 2)
    foot: Floats
    shear: Floats
    sway_head: Floats  # the earthquake's part of the moments
    sway_foot: Floats
    sway_shear: Floats
    seismic: NDArray[np.bool_]
    sway_axial: Floats

    def __len__(self) -> int:
        return len(self.names)

    def at_section(self, bending: CorbelBending) -> "ForceSets":
        """With the moments of corbels added, and the head moved to their section."""
        level = bending.level
        return replace(
            self,
            head=self.foot + level * (self.head - self.foot) + bending.moment,
            foot=self.foot + bending.foot,
            shear=self.shear + bending.shear,
            sway_head=self.sway_foot + level * (self.sway_head - self.sway_foot),
        )


def joined(parts: Sequence[ForceSets]) -> ForceSets:
    arrays = (
        np.concatenate([getattr(part, each.name) for part in parts])
        for each in fields(ForceSets)[1:]
    )
    return ForceSets(tuple(name for part in parts for name in part.names), *arrays)


@dataclass(frozen=True, eq=False)
class GravityForces:
    """Unfactored, by load case."""

    axial: AxialLoad
    weight: float
    height: float
    head: EndMoments
    foot: EndMoments | None  # None: fixed, so half the head's moment is carried over
    corbels: tuple[LoadedCorbel, ...] = ()
    held: bool = True  # by a floor, at its head

    def combined(self, combinations: Sequence[Combination], sway: SwayForces | None) -> ForceSets:
        """Those with an earthquake count only if there is one."""
        return joined(
            [self._of(each, sway) for each in combinations if sway or not each.earthquake]
        )

    def _of(self, each: Combination, sway: SwayForces | None) -> ForceSets:
        sets = self._with_sway(each, sway) if each.earthquake and sway else self._patterned(each)
        if not self.corbels:
            return sets
        sections = corbel_bending(self.corbels, each, self.height, self.held)
        return joined([sets.at_section(section) for section in sections])

    def _patterned(self, combination: Combination) -> ForceSets:
        heads = self.head.factored(combination)
        if self.foot is None:
            feet, pairs = CARRY_OVER * heads, [(row, row) for row in range(len(heads))]
        else:
            feet = self.foot.factored(combination)
            pairs = list(dict.fromkeys(_pairs(heads[:, 1:], feet[:, 1:])))
        patterned = f"{combination.name} (pattern)"
        names = tuple(patterned if any(pair) else combination.name for pair in pairs)
        at_head, at_foot = np.array(pairs).T
        head, foot = heads[at_head], feet[at_foot]
        return self._sets(combination, names, head[:, 0], head[:, 1:], foot[:, 1:])

    def _with_sway(self, combination: Combination, sway: SwayForces) -> ForceSets:
        head = self.head.factored(combination, patterned=False)[:, 1:]
        foot = self.foot.factored(combination, False)[:, 1:] if self.foot else CARRY_OVER * head
        names = tuple(f"{combination.name} ({name})" for name in sway.names)
        factor = combination.earthquake
        moments = factor * np.array([sway.head, sway.foot, sway.shear])
        return self._sets(combination, names, factor * sway.axial, head, foot, moments)

    def _sets(
        self,
        combination: Combination,
        names: tuple[str, ...],
        more_axial: Floats,
        head: Floats,
        foot: Floats,
        sway: Floats | None = None,
    ) -> ForceSets:
        count = len(names)
        factored = {case: combination.factor(case) * p for case, p in self.axial.cases.items()}
        sway_head, sway_foot, sway_shear = np.zeros((3, count, 2)) if sway is None else sway
        return ForceSets(
            names,
            sum(factored.values()) + more_axial,
            np.full(count, combination.factor(DEAD) * self.weight),
            np.full(count, sum(force for case, force in factored.items() if case.permanent)),
            head + sway_head,
            foot + sway_foot,
            (foot - head) / self.height + sway_shear,
            sway_head,
            sway_foot,
            sway_shear,
            np.full(count, sway is not None),
            more_axial * (sway is not None),
        )


def _pairs(heads: Floats, feet: Floats) -> Iterator[tuple[int, int]]:
    """Patterns of the two floors that act together: the full load on both, then each pattern with
    those of the other floor that come nearest to single and to double curvature."""
    yield 0, 0
    alike = heads @ feet.T
    for choose in (np.argmax, np.argmin):
        yield from enumerate(choose(alike, axis=1).tolist())
        yield from ((head, foot) for foot, head in enumerate(choose(alike, axis=0).tolist()))
