"""Many sections at once: the rules take a section whose sizes are arrays."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

import numpy as np

from slabengine.analysis.actions import Floats
from slabengine.bars.arrays import Array
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import Reals
from slabengine.units import MM

_SIZES = (
    "width", "depth", "height", "overhangs", "flange_depth", "area", "ribs", "rib_width",
    "tension_overhangs", "tension_flange",
)  # fmt: skip


class SectionTable:
    """Sections, in batches of one concrete, kind and face whose sizes are arrays."""

    def __init__(self, sections: Sequence[Section], which: Array | None = None) -> None:
        """``which`` gives the index of each row's section, where rows share them."""
        which = np.arange(len(sections)) if which is None else which
        self.rows = [sections[index] for index in which.tolist()]
        sizes = np.array(list(map(attrgetter(*_SIZES), sections)), float).reshape(-1, len(_SIZES))
        self.sizes: dict[str, Floats] = dict(zip(_SIZES, sizes[which].T.copy(), strict=True))
        kinds: dict[tuple[object, ...], int] = {}
        keys = ((each.concrete, each.kind, each.face, each.determinate) for each in sections)
        batch = np.array([kinds.setdefault(key, len(kinds)) for key in keys])[which]
        self._batches = []
        for rows in (np.flatnonzero(batch == index) for index in range(len(kinds))):
            own: dict[str, Any] = {name: values[rows] for name, values in self.sizes.items()}
            self._batches.append((rows, replace(self.rows[rows[0]], **own)))

    def depths(self, shift: Floats) -> Floats:
        """Effective depths with the bars this much deeper. A mesh in a topping stays put."""
        depth = self.sizes["depth"]
        central = depth == self.sizes["height"] / 2
        return np.where(central, depth, np.maximum(depth + shift, MM))

    def map(self, rule: Callable[..., Reals], depth: Floats, *columns: Floats) -> Floats:
        """``rule(section, *values)`` for every row, at these effective depths."""
        result = np.zeros(len(depth))
        for rows, section in self._batches:
            at_depth = replace(section, depth=depth[rows])
            result[rows] = rule(at_depth, *(column[rows] for column in columns))
        return result

    def one(self, row: int, depth: Floats) -> Section:
        section, own = self.rows[row], float(depth[row])
        return section if own == section.depth else replace(section, depth=own)
