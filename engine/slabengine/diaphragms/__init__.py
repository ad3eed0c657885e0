"""Floors as diaphragms: their shear, chords and collectors, and the transfer to walls."""

from slabengine.diaphragms.checks import check_diaphragms

__all__ = ["check_diaphragms"]
