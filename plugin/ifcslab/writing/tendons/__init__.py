"""Tendons in the outputs: as elements of the checked model, and as a chapter of the reports."""
