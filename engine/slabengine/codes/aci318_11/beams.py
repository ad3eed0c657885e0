"""The ends of a beam's bars under ACI 318-11."""

from slabengine.codes.nsr98.beams import BorrowedBeams


class Aci11Beams(BorrowedBeams):
    """Its own clauses are not implemented, so NSR-98's are cited."""
