"""The ends of a beam's bars under ACI 318-19."""

from slabengine.codes.nsr98.beams import BorrowedBeams


class Aci19Beams(BorrowedBeams):
    """Its own clauses are not implemented, so NSR-98's are cited."""
