"""The steel that a subject's bars bring to each of its cuts."""

import numpy as np

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.needs import required_for_flexure, required_steel
from slabengine.checks.members.table import cut_table
from slabengine.model import FACES


class SlabSteel:
    """Arrays over the cuts, by face. Without bars, the steel is what a design would need."""

    def __init__(self, subject: AnalysedFloor) -> None:
        self.table = table = cut_table(subject)
        self.bars = bars = subject.bars
        self.verified = bars is not None and not bars.designed
        if bars:
            provided = {face: bars.columns_across(table.cuts, face) for face in FACES}
            self.area, self.placed, self.spacing, insets = (
                {face: getattr(steel, name) for face, steel in provided.items()}
                for name in ("area", "placed", "spacing", "inset")
            )
            self.shifts = table.shifts(insets)
        else:
            needs = required_steel(subject)
            self.shifts = table.shifts(None)
            self.area = {f: np.maximum(needs[f].required, needs[f].minimum) for f in FACES}
            self.area["bottom"] = np.maximum(self.area["bottom"], self._mat())
            self.placed, self.spacing = self.area, {f: np.zeros(len(table.rows)) for f in FACES}
        self.needs = {
            face: required_for_flexure(table, face, self.shifts[face], self.placed[other])
            for face, other in zip(FACES, reversed(FACES), strict=True)
        }

    def _mat(self) -> np.ndarray:
        """Shrinkage steel, which a design lays throughout."""
        sizes = self.table.sections["bottom"].sizes
        ratio = self.table.code.members.shrinkage_ratio(self.table.floor.steel, sizes["height"])
        return np.asarray(ratio * sizes["width"] * sizes["height"])
