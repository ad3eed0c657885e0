"""CSCR: its amendment on flat slabs has no rules for columns."""

from slabengine.codes.aci318_11.columns import Aci11ColumnRules
from slabengine.codes.aci318_19.columns import borrowed, recalled


class CscrColumns(Aci11ColumnRules):
    """All borrowed."""

    assumptions = (borrowed("ACI 318-11"), recalled("ACI 318-11"))
