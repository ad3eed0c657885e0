"""Pads, strips, combined footings, rafts and pile caps."""

from slabengine.footings.checking import check_footings

__all__ = ["check_footings"]
