"""Footings, rafts and pile caps, with what stands on them."""

from ifcslab.reading.footings.drafting import footings_of

__all__ = ["footings_of"]
