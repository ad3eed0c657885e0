"""Strength classes of concrete, such as C30/37, as EN 206 names them."""

import re

from slabengine.text import Text
from slabengine.units import MPA

# Cylinder and cube strengths in MPa. C28/35 and C32/40 are national additions.
CUBES = {
    12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60,
    55: 67, 60: 75, 70: 85, 80: 95, 90: 105, 100: 115,
}  # fmt: skip
_CLASS = re.compile(r"(l?)c ?-? ?(\d{1,3})(?: ?[/-] ?(\d{1,3}))?", re.I)


def class_strength(given: object) -> float | None:
    """The cylinder strength of a class. ``None`` for what does not look like one."""
    found = _CLASS.fullmatch(given.strip()) if isinstance(given, str) else None
    if found is None:
        return None
    cylinder, cube = int(found[2]), int(found[3] or 0)
    if found[1]:
        raise ValueError(
            Text(
                'for lightweight concrete write "{strength} MPa", and state its unit_weight',
                strength=cylinder,
            )
        )
    if CUBES.get(cylinder) == cube:
        return cylinder * MPA
    close = min(CUBES, key=lambda each: (abs(each - cylinder), abs(CUBES[each] - cube)))
    raise ValueError(
        Text(
            'there is no such class; did you mean "{close}"? Or give the cylinder strength, '
            'such as "30 MPa"',
            close=f"C{close}/{CUBES[close]}",
        )
    )
