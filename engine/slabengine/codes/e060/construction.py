"""Embedded pipes and tests of concrete under E.060."""

from slabengine.codes.nsr10.construction import BorrowedConstruction


class E060Construction(BorrowedConstruction):
    """Its own clauses are not implemented, so NSR-10's are cited."""
