"""What the detailing checks share."""

from dataclasses import replace
from typing import Any

from slabengine.bars.reinforcement import Provided, Reinforcement
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.detailing.required.strips import strip_parts
from slabengine.layout.parts import DesignSection
from slabengine.model import FACES, Face
from slabengine.text import Text

TINY = 1e-12  # stands for no steel, in a ratio


class _Rows:
    """The steel on one face of each of the strips' cuts, as it is asked for."""

    def __init__(self, bars: Reinforcement, face: Face) -> None:
        self._bars, self._face = bars, face

    def __getitem__(self, row: int) -> Provided:
        return self._bars.across(self._bars.cuts[row], self._face)


class BarsAtSections:
    """A floor's bars at the cuts of its strips."""

    def __init__(self, subject: AnalysedFloor, bars: Reinforcement) -> None:
        self.subject, self.bars, self.rules = subject, bars, subject.code.bars
        self.cuts, self.columns = bars.cuts, bars.provided
        self.sections = strip_parts(subject)
        self.rows = {face: _Rows(bars, face) for face in FACES}

    def compare(
        self, cut: DesignSection, remedy: Text, *others: str, mendable: bool = False, **fields: Any
    ) -> Check:
        """A check at a section. A shortfall in designed bars is `conditional`: more can be
        added."""
        slabs = dict.fromkeys(part.region.id for part in cut.parts)
        check = Check.compare(elements=(*slabs, *others), at=cut.centre, shape=cut.line, **fields)
        if check.status != Status.FAIL:
            return check
        status = Status.CONDITIONAL if self.bars.designed or mendable else Status.FAIL
        return replace(check, status=status, remedy=remedy)
