"""Columns, and the joints and beams of the frames that they are in."""
