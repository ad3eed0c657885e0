"""Embedded pipes and tests of concrete under ACI 318-11."""

from slabengine.codes.nsr10.construction import BorrowedConstruction


class Aci11Construction(BorrowedConstruction):
    """Its own clauses are not implemented, so NSR-10's are cited."""
