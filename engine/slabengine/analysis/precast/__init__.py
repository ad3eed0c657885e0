"""Precast floors: each strip of units carries its load one way, to beams and walls."""
