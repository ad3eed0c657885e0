"""Stairs and pitched roofs, as slabs that slope."""
