"""NSR-98: footings, which are borrowed."""

from slabengine.codes.aci318_11.footings import BorrowedFootings


class Nsr98Footings(BorrowedFootings):
    """The text that is at hand has no rules for footings."""
