"""Many sections at once: the rules take a section whose sizes are arrays."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from slabengine.analysis.actions import Floats
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import Reals
from slabengine.units import MM

_SIZES = (
    "width", "depth", "height", "overhangs", "flange_depth", "area", "ribs", "rib_width",
    "tension_overhangs", "tension_flange",
)  # fmt: skip


class SectionTable:
    """Sections, in batches of one concrete, kind and face whose sizes are arrays."""

    def __init__(self, sections: Sequence[Section]) -> None:
        self.rows = sections
        distinct = {id(section): section for section in sections}
        number = {key: index for index, key in enumerate(distinct)}
        which = np.array([number[id(section)] for section in sections], dtype=np.intp)
        self.sizes = {
            name: np.array([getattr(section, name) for section in distinct.values()])[which]
            for name in _SIZES
        }
        alike = defaultdict(list)
        for index, section in enumerate(distinct.values()):
            alike[section.concrete, section.kind, section.face, section.determinate].append(index)
        self._batches = [np.flatnonzero(np.isin(which, each)) for each in alike.values()]

    def depths(self, shift: Floats) -> Floats:
        """Effective depths with the bars this much deeper. A mesh in a topping stays put."""
        depth = self.sizes["depth"]
        central = depth == self.sizes["height"] / 2
        return np.where(central, depth, np.maximum(depth + shift, MM))

    def map(self, rule: Callable[..., Reals], depth: Floats, *columns: Floats) -> Floats:
        """``rule(section, *values)`` for every row, at these effective depths."""
        result = np.zeros(len(depth))
        for rows in self._batches:
            sizes = {name: values[rows] for name, values in self.sizes.items()}
            section = replace(self.rows[rows[0]], **sizes | {"depth": depth[rows]})
            result[rows] = rule(section, *(column[rows] for column in columns))
        return result

    def one(self, row: int, depth: Floats) -> Section:
        return replace(self.rows[row], depth=float(depth[row]))
