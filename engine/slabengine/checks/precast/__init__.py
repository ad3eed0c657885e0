"""Checks of a precast floor: its units, their bearings and topping, and the beams under them."""
