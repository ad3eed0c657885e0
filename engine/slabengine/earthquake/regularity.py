"""Stability and irregularity, measured under the equivalent forces."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.earthquake.blocks import AXES, SwayBlock
from slabengine.earthquake.rules import (
    EXTREME,
    IRREGULAR,
    REGULAR,
    IrregularityKind,
    SeismicCode,
    torsion_amplifier,
)
from slabengine.lateral import GRAVITY, Response
from slabengine.units import Dim

# A storey's least stiffness, and an extremely soft one's: over the next, and the mean of three.
SOFT_BY_NEXT, SOFT_BY_THREE = (0.7, 0.6), (0.8, 0.7)
MASS_RATIO = 1.5
EVEN_DRIFTS = 1.3  # a storey's drift over that of the next
STILL = 0.1  # a storey with under this share of the largest drift is too still to call twisted
TINY = 1e-12


class Irregularity(NamedTuple):
    """One storey's measure. It is irregular where ``value`` is over ``limit``."""

    kind: IrregularityKind
    storey: int
    axis: int | None
    value: float
    limit: float
    grade: int
    formula: str
    values: dict[str, tuple[float, Dim]]


def _grade(value: float, limits: Sequence[float]) -> int:
    return EXTREME if value > limits[1] else IRREGULAR if value > limits[0] else REGULAR


@dataclass(frozen=True, eq=False)
class StaticPush:
    """A block under equivalent forces along each axis, for a base shear of one."""

    block: SwayBlock
    forces: Floats  # (axis, diaphragm, 3)
    eccentricity: float

    @cached_property
    def torques(self) -> Floats:
        """The accidental ones, as (axis, diaphragm, 3)."""
        moments = self.eccentricity * self.block.widths.T * self.forces.sum(axis=2)
        return np.asarray(moments[:, :, None] * np.eye(3)[2])

    @cached_property
    def pushed(self) -> Response:
        return self.block.respond(self.forces)

    @cached_property
    def twisted(self) -> Response:
        return self.block.respond(self.torques)

    def shear(self, index: int, axis: int) -> float:
        return float(self.forces[axis, self.block.carried(index), axis].sum())

    def drift(self, index: int, axis: int) -> float:
        """The ratio, at the centre of mass."""
        return max(abs(float(self.pushed.drifts[axis, self.block.centre(index), axis])), TINY)

    def stiffness(self, index: int, axis: int) -> float:
        sway = self.drift(index, axis) * self.block.model.storeys[index].height
        return self.shear(index, axis) / sway

    def stability(self, index: int, axis: int) -> float:
        """Q = P·Δ/(V·h)."""
        shear = max(self.shear(index, axis), TINY)
        return self.block.gravity(index) * self.drift(index, axis) / shear

    def imbalance(self) -> float:
        """The most by which the members' shears miss the forces over them."""
        return max(
            abs(self.pushed.storey_shears[axis, index, axis] - self.shear(index, axis))
            for index in self.block.lines
            for axis in AXES
        )

    def torsion_ratio(self, index: int, axis: int) -> float:
        """The larger drift of a storey's two ends over their mean, with the accidental torque."""
        ends = self.block.ends(index, axis)
        both = (each.drifts[axis, ends, axis] for each in (self.pushed, self.twisted))
        largest, mean = _worst_way(*both)
        return largest / mean

    def amplifiers(self, axis: int) -> Floats:
        """Ax of each diaphragm, from the displacements of its two ends."""
        block = self.block
        found = np.ones(len(block.masses))
        for index in block.lines:
            diaphragm, ends = block.model.diaphragms[index], block.ends(index, axis)
            moves = np.array([diaphragm.movement_at(block.model.lines[each].at) for each in ends])
            along = block.turn[axis, :2] @ moves @ block.turn.T
            both = (along @ each.displacements[axis, index] for each in (self.pushed, self.twisted))
            found[index] = torsion_amplifier(*_worst_way(*both))
        return found

    def has_even_drifts(self) -> bool:
        """NSR-10 A.3.3.5.1. The top two storeys are not compared, so a low block has none."""
        block = self.block
        ratios = [
            self.drift(index, axis) / self.drift(stack[0], axis)
            for index in block.lines
            if len(stack := _stack(block, index)) >= 2
            for axis in AXES
        ]
        return bool(ratios) and max(ratios) < EVEN_DRIFTS


def _worst_way(pushed: Floats, twisted: Floats) -> tuple[float, float]:
    """The larger of two ends and their mean, with the torque acting the worse way."""
    pairs = [
        (float(np.abs(ends).max()), max(abs(float(ends.mean())), TINY))
        for ends in (pushed + twisted, pushed - twisted)
    ]
    return max(pairs, key=lambda pair: pair[0] / pair[1])


def _stack(block: SwayBlock, index: int) -> list[int]:
    """The three storeys over one, or as many as there are."""
    found: list[int] = []
    while len(found) < 3 and (higher := block.above(index)) is not None:
        found.append(higher)
        index = higher
    return found


def in_height(push: StaticPush, code: SeismicCode) -> list[Irregularity]:
    """Of stiffness and of mass, for each storey that has another over it."""
    found = [*_soft_storeys(push), *_masses(push.block, code)]
    if code.excuses_even_drifts and push.has_even_drifts():
        return [each._replace(grade=REGULAR) for each in found]
    return found


def _soft_storeys(push: StaticPush) -> Iterator[Irregularity]:
    for index in push.block.lines:
        for axis in AXES:
            over = [push.stiffness(each, axis) for each in _stack(push.block, index)]
            rules = [(over[0], SOFT_BY_NEXT, "Kj")] if over else []
            if len(over) == 3:
                rules.append((sum(over) / 3, SOFT_BY_THREE, "Km"))
            own = max(push.stiffness(index, axis), TINY)
            for other, (soft, softer), symbol in rules:
                value, formula = soft * other / own, f"{soft:g}·{symbol}/Ki ≤ 1"
                values = {symbol: (other, Dim.LINE_LOAD), "Ki": (own, Dim.LINE_LOAD)}
                grade = _grade(value, (1.0, soft / softer))
                yield Irregularity("soft_storey", index, axis, value, 1.0, grade, formula, values)


def _masses(block: SwayBlock, code: SeismicCode) -> Iterator[Irregularity]:
    for index in block.lines:
        if (higher := block.above(index)) is None:
            continue
        is_roof = block.above(higher) is None
        pairs = [(higher, index)] * (not (is_roof and code.exempts_heavy_roofs))
        pairs += [(index, higher)] * (not is_roof)
        for heavy, light in pairs:
            own, other = (GRAVITY * block.masses[[heavy, light], 0]).tolist()
            grade = _grade(own / other, (MASS_RATIO, np.inf))
            working = "Wi/Wj ≤ 1.5", {"Wi": (own, Dim.FORCE), "Wj": (other, Dim.FORCE)}
            yield Irregularity(
                "mass_irregularity", heavy, None, own / other, MASS_RATIO, grade, *working
            )


def in_torsion(
    push: StaticPush, code: SeismicCode, counts: Callable[[int, int], bool]
) -> Iterator[Irregularity]:
    """``counts`` says whether a storey drifts enough along an axis for the code to ask."""
    limits = code.torsion_limits
    storeys = [index for index in push.block.lines if not push.block.is_penthouse(index)]
    for axis in AXES:
        largest = max(push.drift(index, axis) for index in storeys)
        for index in storeys:
            if push.drift(index, axis) >= STILL * largest:
                value = push.torsion_ratio(index, axis)
                grade = _grade(value, limits) if counts(index, axis) else REGULAR
                working = f"Δmax/Δm ≤ {limits[0]:g}", {"Δmax/Δm": (value, Dim.NONE)}
                yield Irregularity(
                    "torsional_irregularity", index, axis, value, limits[0], grade, *working
                )
