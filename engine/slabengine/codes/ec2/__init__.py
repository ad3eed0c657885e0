"""Eurocode 2: EN 1992-1-1:2004 with A1:2014, and what it needs of EN 1990, 1991 and 1992-1-2."""
