"""A referee for the engine: awkward floors, an independent solver, and laws that must hold.

`plans`, `generator`, `mindlin`, `ratios` and `tendons` import nothing of the engine.
"""
