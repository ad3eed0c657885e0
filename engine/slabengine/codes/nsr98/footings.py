"""NSR-98: footings, which are borrowed."""

from slabengine.codes.aci318_11.footings import BorrowedFootings


class Nsr98Footings(BorrowedFootings):
    """Not checked against NSR-98's own rules for footings."""
