"""Stirrups that are not of one closed piece: the lap of two Us, and their torque."""

import math
from collections.abc import Iterator

from slabengine.codes.code import Code
from slabengine.codes.rules.members import MemberLimit, Section
from slabengine.members.sizing import bond_of
from slabengine.model.bars import bar_size
from slabengine.text import Text
from slabengine.units import MM, Dim


def lap_limits(
    code: Code, section: Section, cover: float, diameter: float, lap: float
) -> Iterator[MemberLimit]:
    """A code with no rule for it has the lap of any bar in tension."""
    size = bar_size(diameter)
    bond = bond_of(size, section.concrete, section.steel, cover, math.inf)
    ld, force = float(code.bars.tension_length(bond)), size.area * section.steel.fy
    own = code.beams.stirrup_lap(section, cover, force, ld)
    yield MemberLimit(
        "stirrup_lap", Text("Lap of the stirrups' two halves"),
        code.beams.cite("stirrups") if own else code.bars.cite("lap"), "lst ≤ l",
        own or float(code.bars.lap_length(bond)), lap + MM,
        otherwise=code.beams.otherwise if own else "fail",
    )  # fmt: skip


def open_under_torsion(code: Code, torque: float, threshold: float) -> MemberLimit:
    return MemberLimit(
        "closed", Text("Beam torsion"), code.members.cite("torsion"), "Tu < φTth", torque,
        threshold, Dim.MOMENT,
        remedy=Text("Its torque needs closed stirrups of one piece, with 135° hooks."),
    )  # fmt: skip
