"""The round numbers in which bars are spaced and cut: in millimetres, or in inches."""

import math
from typing import NamedTuple

from slabengine.codes.rules.bars import MM_SIZES, US_SIZES, BarProvisions
from slabengine.units import INCH, MM

SAME = 0.3 * MM


class Rounding(NamedTuple):
    """Each dimension of a design is a multiple of its step."""

    inches: bool
    spacing: float  # of a slab's bars
    stirrups: float  # their spacing
    cut: float  # the length of any bar, and a lap
    band: float  # the straight length of the bars of a band
    laps: float  # between the lines on which a mat is lapped


METRIC = Rounding(False, 25 * MM, 10 * MM, 50 * MM, 250 * MM, 250 * MM)
IMPERIAL = Rounding(True, INCH, INCH / 2, INCH, 12 * INCH, 12 * INCH)


def rounding_for(rules: BarProvisions, bar: float) -> Rounding:
    """Inches where the US sizes are chosen over metric ones. A country that sells only numbered
    bars sets them out in centimetres."""
    return IMPERIAL if rules.sizes(bar) == US_SIZES and MM_SIZES in rules.series else METRIC


def up(length: float, step: float) -> float:
    return math.ceil((length - SAME) / step) * step


def down(length: float, step: float) -> float:
    return math.floor((length + SAME) / step) * step


def is_multiple(length: float, step: float) -> bool:
    return abs(length - round(length / step) * step) < SAME


def spacing_label(spacing: float, inches: bool) -> str:
    return f"{round(spacing / INCH, 2):g} in" if inches else f"{spacing / MM:.0f} mm"


def length_label(length: float, inches: bool) -> str:
    """Such as ``3.25 m`` or ``10'-8"``."""
    if not inches:
        return f"{length:.2f} m"
    feet, rest = divmod(round(length / INCH), 12)
    return f"{feet}'-{rest}\""
