"""What the member rules are given, and what they give back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from slabengine.model import Concrete, Face, Steel
from slabengine.text import Text
from slabengine.units import MPA, Dim, Quantity

Reals = Any  # a float, or an array of them: the rules work on many sections at once
# A two-way slab is "flat" on columns, and "supported" on beams or walls all round.
SectionKind = Literal["flat", "supported", "one_way", "joist", "beam"]


@dataclass(frozen=True, slots=True)
class Section:
    """A rectangle or T that is bent one way, at its real size."""

    width: Reals  # of the web; the sum of the webs where there are ribs
    depth: Reals  # effective
    height: Reals
    concrete: Concrete
    steel: Steel
    face: Face = "bottom"  # the face in tension
    kind: SectionKind = "flat"
    overhangs: Reals = 0.0  # the width of a flange in compression, less the web's
    flange_depth: Reals = 0.0
    area: Reals = 0.0  # gross, where that is not width times height
    ribs: Reals = 0.0  # how many there are in the width
    rib_width: Reals = 0.0
    tension_overhangs: Reals = 0.0  # the width of a flange in tension, less the web's
    tension_flange: Reals = 0.0  # its depth
    determinate: bool = False  # of a beam that is a cantilever, or a simple span

    @property
    def gross_area(self) -> Reals:
        return where(self.area > 0, self.area, self.width * self.height)


class Worked(NamedTuple):
    """A value, with how it was worked out."""

    value: float
    clause: str
    formula: str
    values: Mapping[str, Quantity]


class MemberLimit(NamedTuple):
    """A rule of the form ``demand <= capacity``, where one side is what the floor has."""

    name: str
    title: Text
    clause: str
    formula: str
    demand: float
    capacity: float
    dim: Dim = Dim.SIZE
    at_least: bool = True  # the demand is a minimum; else the capacity is a maximum
    otherwise: Literal["fail", "conditional", "not_checked"] = "fail"
    remedy: Text | None = None  # where changing the size is not the only way

    @property
    def met(self) -> bool:
        return self.demand <= self.capacity * (1 + 1e-9)


def root(stress: float, unit: float = MPA) -> float:
    """The square root of a stress taken in ``unit``, read as a stress in that unit."""
    return math.sqrt(stress * unit)


def where(condition: Reals, yes: Reals, no: Reals) -> Reals:
    """`numpy.where` that leaves a number a number."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def size(value: float) -> Quantity:
    return Quantity(float(value), Dim.SIZE)


def stress(value: float) -> Quantity:
    return Quantity(float(value), Dim.STRESS)


def steel_area(value: float) -> Quantity:
    return Quantity(float(value), Dim.STEEL_AREA)
