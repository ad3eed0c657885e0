"""The ends of a beam's bars under CSCR-2010."""

from slabengine.codes.nsr98.beams import BorrowedBeams


class CscrBeams(BorrowedBeams):
    """Its own clauses are not implemented, so NSR-98's are cited."""
