"""Corbels: short brackets of a column or wall, designed by shear friction."""

from slabengine.corbels.checks import check_corbels

__all__ = ["check_corbels"]
