"""The steel at a design's sections, from round to round."""

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.concrete.host import HostFloor
from slabengine.bars.concrete.sections import SectionParts
from slabengine.bars.provided.at_sections import BarIndex
from slabengine.bars.provided.runs import BarRuns, RunIndex
from slabengine.bars.provided.steel import Provided
from slabengine.model import FACES, Face


class Recount:
    """Counts again only at the sections in or beside which a bar has come or gone."""

    def __init__(self, sections: SectionParts, host: HostFloor, runs: BarRuns) -> None:
        self._sections, self._host = sections, host
        self._runs, self._keys = runs, runs.row_keys()
        self.index = BarIndex(runs, host)
        self.provided = self.index.provided(sections)

    def update(self, runs: BarRuns) -> None:
        """`index` and `provided` become new objects, unless the runs are the same."""
        keys = runs.row_keys()
        if keys == self._keys:
            return
        gone, come = self._runs[_not_in(self._keys, keys)], runs[_not_in(keys, self._keys)]
        changes = RunIndex(BarRuns.joined([gone, come]), self._host)
        self._runs, self._keys, self.index = runs, keys, BarIndex(runs, self._host)
        self.provided = {face: self._after(changes, face) for face in FACES}

    def _after(self, changes: RunIndex, face: Face) -> Provided:
        sections, touched = self._sections, np.zeros(len(self._sections), dtype=bool)
        touched[sections.cut[changes.at_face(sections, face).part]] = True
        if not touched.any():
            return self.provided[face]
        counted = self.index.provided(sections.only(touched), (face,))[face]
        steel = Provided._make(column.copy() for column in self.provided[face])
        for column, values in zip(steel, counted, strict=True):
            column[touched] = values
        return steel


def _not_in(keys: list[bytes], others: list[bytes]) -> Array:
    known = set(others)
    return np.array([key not in known for key in keys], dtype=bool)
