"""CSCR-2010 MLP: footings, which are borrowed."""

from slabengine.codes.aci318_11.footings import BorrowedFootings


class CscrFootings(BorrowedFootings):
    """Not checked against CSCR-2010's own rules for footings."""
