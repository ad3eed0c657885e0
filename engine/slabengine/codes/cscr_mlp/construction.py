"""The CSCR's rule for the materials of tendons. Pipes and tests are borrowed from NSR-10."""

from collections.abc import Iterator

from slabengine.codes.nsr10.construction import BorrowedConstruction
from slabengine.codes.rules.construction import has_strands, noted
from slabengine.model import Floor
from slabengine.text import Text


class CscrConstruction(BorrowedConstruction):
    def site_notes(self, floor: Floor) -> Iterator[Text]:
        """CSCR 8.11.1(c)."""
        if has_strands(floor):
            rule = Text("The materials of unbonded tendons must meet ACI 423.7.")
            yield noted("CSCR 8.11.1(c)", rule)
