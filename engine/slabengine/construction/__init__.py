"""Embedded pipes, hangers, stated sections and tested concrete, reported among the members."""
