"""CSCR-2010 MLP: bars."""

from collections.abc import Mapping

from slabengine.codes.aci318_11.bars import (
    Aci11BarExtensions,
    Aci11Bars,
    Aci11Development,
    Aci11Hooks,
)
from slabengine.codes.rules.bars import US_SIZES
from slabengine.text import Text


class CscrBars(Aci11Development, Aci11Hooks, Aci11BarExtensions):
    """The numbered sizes sold in Costa Rica, with the lengths of ACI 318-11."""

    clauses: Mapping[str, str] = {**Aci11Bars.clauses, "wall_anchorage": "CSCR-2010 8.11.8.2"}
    anchored_in_walls = True  # 8.11.8.2
    series = (US_SIZES,)
    assumptions = (
        Text(
            "CSCR-2010 leaves development lengths, laps and bar extensions to ACI 318; those of "
            "ACI 318-11 are used."
        ),
    )
