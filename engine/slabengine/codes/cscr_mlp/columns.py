"""CSCR: its amendment on flat slabs has no rules for columns."""

from slabengine.codes.aci318_11.columns import Aci11Columns
from slabengine.codes.aci318_19.columns import borrowed, recalled


class CscrColumns(Aci11Columns):
    """All borrowed."""

    assumptions = (borrowed("ACI 318-11"), recalled("ACI 318-11"))
