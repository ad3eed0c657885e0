"""CSCR-2010 MLP: footings, which are borrowed."""

from slabengine.codes.aci318_11.footings import BorrowedFootings


class CscrFootings(BorrowedFootings):
    """The text that is at hand has no rules for footings."""
