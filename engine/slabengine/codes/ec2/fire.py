"""EN 1992-1-2 5.6 and 5.7: the tables of least sizes and axis distances, in mm."""

from collections.abc import Iterator

import numpy as np

from slabengine.codes.ec2.parameters import WithParameters
from slabengine.codes.rules.members import MemberLimit, MemberProvisions
from slabengine.codes.rules.members.sizes import HeatedMember
from slabengine.text import Text
from slabengine.units import MM

# Table 5.8: hs, then a for one way, for ly/lx up to 1.5, and for ly/lx up to 2.
SLABS = {
    30: (60, 10, 10, 10),
    60: (80, 20, 10, 15),
    90: (100, 30, 15, 20),
    120: (120, 40, 20, 25),
    180: (150, 55, 30, 40),
    240: (175, 65, 40, 50),
}
# Table 5.9: hs and a.
FLAT_SLABS = {
    30: (150, 10), 60: (180, 15), 90: (200, 25), 120: (200, 35), 180: (200, 45), 240: (200, 50),
}  # fmt: skip
# Table 5.5, and Table 5.6 as far as it is used: a by bmin.
SIMPLE_BEAMS = {
    30: {80: 25, 120: 20, 160: 15, 200: 15},
    60: {120: 40, 160: 35, 200: 30, 300: 25},
    90: {150: 55, 200: 45, 300: 40, 400: 35},
    120: {200: 65, 240: 60, 300: 55, 500: 50},
    180: {240: 80, 300: 70, 400: 65, 600: 60},
    240: {280: 90, 350: 80, 500: 75, 700: 70},
}
CONTINUOUS_BEAMS = {
    30: {80: 15, 160: 12},
    60: {120: 25, 200: 12},
}
LONG_FIRE = 90  # 5.6.3(3) and 5.7.4(2): from this period, top bars must run farther
THICKNESS = Text("Thickness against fire")
WIDTH = Text("Width against fire")
AXIS = Text("Axis distance of the bars against fire")


def slab_sizes(period: int, member: HeatedMember) -> tuple[str, float, float]:
    """EN 1992-1-2 Tables 5.8 and 5.9: the table, the least thickness and the axis distance."""
    if member.kind == "flat":
        return "5.9", *FLAT_SLABS[period]
    thickness, one_way, square, oblong = SLABS[period]
    two_way = member.kind == "supported" and member.aspect <= 2
    return "5.8", thickness, (square if member.aspect <= 1.5 else oblong) if two_way else one_way


def web_sizes(period: int, member: HeatedMember) -> tuple[str, float, float]:
    """EN 1992-1-2 Tables 5.5 and 5.6: the table, the least width and the axis distance.

    Table 5.6 serves only below the period from which it sets the length of the top bars.
    """
    continuous = member.continuous and period < LONG_FIRE
    row = (CONTINUOUS_BEAMS if continuous else SIMPLE_BEAMS)[period]
    axis = float(np.interp(member.web / MM, list(row), list(row.values())))
    return "5.6" if continuous else "5.5", min(row), axis


class Ec2Fire(WithParameters, MemberProvisions):
    """EN 1992-1-2 5.6 and 5.7. Ribs count as beams, and their topping as a slab."""

    def fire_limits(self, member: HeatedMember) -> Iterator[MemberLimit]:
        period = self.fire_period
        assert period is not None

        def limit(name: str, title: Text, table: str, least: float, has: float) -> MemberLimit:
            clause = f"EN 1992-1-2 Table {table}"
            formula = f"{name} ≥ {name}min (REI {period})"
            return MemberLimit(name, title, clause, formula, least * MM, has)

        if member.web:
            table, width, axis = web_sizes(period, member)
            yield limit("b", WIDTH, table, width, member.web)
            yield limit("a", AXIS, table, axis, member.axis_distance)
            if member.kind != "beam":
                yield limit("h", THICKNESS, "5.8", SLABS[period][0], member.thickness)
        else:
            table, thickness, axis = slab_sizes(period, member)
            yield limit("h", THICKNESS, table, thickness, member.thickness)
            yield limit("a", AXIS, table, axis, member.axis_distance)
