"""CSCR: precast floors."""

from slabengine.codes.aci318_11.precast import BorrowedUnits


class CscrPrecast(BorrowedUnits):
    """Borrowed from ACI 318-11, as the results say."""
