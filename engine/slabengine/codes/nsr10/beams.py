"""The ends of a beam's bars under NSR-10."""

from slabengine.codes.nsr98.beams import BorrowedBeams


class Nsr10Beams(BorrowedBeams):
    """Its own clauses are not implemented, so NSR-98's are cited."""
