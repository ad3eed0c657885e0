"""The steel that is found on one face of a section."""

from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.rounding import is_multiple, spacing_label
from slabengine.codes.rules.bars import Values
from slabengine.model.bars import BarSize, bar_size
from slabengine.units import INCH, MM


class SteelAmounts(NamedTuple):
    """The first fields of `Provided`, which take far less time to find than all of them."""

    area: Array
    placed: Array
    depth: Array
    inset: Array


class Provided(NamedTuple):
    """The steel on one face of a section; or of many, when each field is an array."""

    area: Values  # developed: each bar counts by the share of its development length that it has
    placed: Values  # all that crosses, developed or not
    depth: Values  # from the compression face to the centroid of the developed steel; 0 with none
    inset: Values  # from the face in tension to that centroid; a drop is not counted at the bottom
    spacing: Values  # the widest gap between bars
    diameter: Values  # the largest
    count: Values  # of the bars whose centres are in the section
    width: Values
    smaller: Values = 0.0  # the smallest diameter
    smaller_placed: Values = 0.0  # the area of all but the largest size
    clear: Values = np.inf  # between bars, where they are most crowded; two that touch count as one
    cover: Values = 0.0  # mean, clear of the nearer face
    embedment: Values = 0.0  # mean length of bar beyond the section, on the shorter side
    needed: Values = 0.0  # mean length that develops the bars on that side
    shortest: Values = 0.0  # the least to which excess steel may reduce `needed`
    with_hook: Values = 0.0  # the embedment, and the length of a hook if there is one
    straight: Values = 0.0  # the embedment without the leg of a bar that turns down or back
    anchored: Values = 0.0  # the developed area of the bars that have at least the shortest length

    @property
    def label(self) -> str:
        """Such as ``#4 @ 200 mm + 5 #5``: each size at its spacing, or by the number of its bars
        where they have no one round spacing."""
        shares = (
            (self.smaller, self.smaller_placed),
            (self.diameter, self.placed - self.smaller_placed),
        )
        sets = [(bar_size(diameter), area) for diameter, area in shares if area > MM**2]
        return " + ".join(_set_label(size, area, self.width) for size, area in sets) or "–"


def _set_label(size: BarSize, area: float, width: float) -> str:
    spacing = size.area * width / area
    for step, inches in ((5 * MM, False), (INCH, True)):
        if is_multiple(spacing, step) and not (inches and size.name.startswith("Ø")):
            return f"{size.name} @ {spacing_label(spacing, inches)}"
    return f"{round(area / size.area, 1):g} {size.name}"
