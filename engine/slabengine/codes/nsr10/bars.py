"""NSR-10: bars."""

import numpy as np

from slabengine.codes.aci318_11.bars import Aci11BarExtensions, Aci11Development, Aci11Hooks
from slabengine.codes.rules.bars import US_SIZES, Bond, Extension, IntoSupport, Values, sizes
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import MM

EIGHTHS = sizes("#2") + US_SIZES  # Table C.3.5.3-2
MILLIMETRES = sizes(*(f"Ø{mm}" for mm in (6, 8, 10, 12, 16, 18, 20, 22, 25, 32)))  # Table C.3.5.3-1


class Nsr10Development(Aci11Development):
    """NSR-10 C.12.2 to C.12.4, C.12.7, C.12.8, C.12.15, C.12.16, C.12.18 and C.12.19: lengths."""


class Nsr10Hooks(Aci11Hooks):
    """NSR-10 C.12.5: standard hooks."""

    largest_covered_hook = 35.9 * MM  # C.12.5.3(a), as amended: No. 11 or 32M, and not 36M

    def bend_radius(self, bond: Bond) -> Values:
        """NSR-10 Table C.7.2: half of 6·db up to No. 8, of 8·db up to No. 11, and of 10·db."""
        db = bond.diameter
        return np.where(db > 37 * MM, 5.0, np.where(db > 26 * MM, 4.0, 3.0)) * db


class Nsr10BarExtensions(Aci11BarExtensions):
    """NSR-10 C.12.10.3, C.12.12.3, C.13.3.3, C.13.3.6 and C.13.3.8: how far a slab's bars run."""

    past_inflection_share = 1 / 3  # C.12.12.3
    continuous_top_share = 1 / 6  # C.7.13.2.2
    seismic_extensions = (  # C.21.2.4.4, C.21.2.4.5
        Extension("column", "top", "top", 1 / 4, 0.5, "seismic_top"),
        Extension("column", "bottom", "top", 1 / 3, 0.5, "seismic_bottom"),
    )

    def into_support(self, one_way: bool, continuous: bool, lateral: bool) -> IntoSupport | None:
        """NSR-10 C.12.11.1, C.12.11.2, C.21.2.4.6 and C.21.2.4.7."""
        if lateral and not continuous:
            return IntoSupport(1.0, anchored=True, topic="seismic_edge")
        if lateral:
            return IntoSupport(1 / 2, anchored=True, topic="seismic_support")
        return IntoSupport(1 / 4 if continuous else 1 / 3, anchored=False)

    def anchors_beam_bottom(self, bond: Bond) -> bool:
        """NSR-10 C.7.13.2.2, taken for inner beams too."""
        return True


class Nsr10Bars(Nsr10Development, Nsr10Hooks, Nsr10BarExtensions):
    """C.12, C.13.3 and C.21.2.4."""

    clauses = numbered(
        "NSR-10",
        development="C.12.2.3",
        cut_off="C.12.10.3",
        hook="C.12.5",
        lap="C.12.15",
        top_anchorage="C.13.3.4",
        bottom_anchorage="C.13.3.3",
        corner="C.13.3.6",
        extension="C.13.3.8.1",
        continuity="C.13.3.8.5",
        clear_spacing="C.7.6.1",
        shrinkage="C.7.12.2",
        cover="C.7.7.1",
        into_support="C.12.11.1",
        inflection="C.12.12.3",
        seismic_top="C.21.2.4.4",
        seismic_bottom="C.21.2.4.5",
        seismic_support="C.12.11.2, C.21.2.4.6",
        seismic_edge="C.21.2.4.7",
    )
    series = (EIGHTHS, MILLIMETRES)
    bars_by_joist = True  # C.8.13.6.1: the topping needs steel only across them
    assumptions = (
        Text("The bar extensions of NSR-10 figure C.13.3.8 are taken to be those of ACI 318-11."),
        Text(
            "The integrity bars of {clause} are laid in designed beams. They are not checked in "
            "joists, or in beams whose bars are stated or modelled.",
            clause="NSR-10 C.7.13.2",
        ),
    )
