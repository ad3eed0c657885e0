"""The concrete and the steel that a ductile frame may be made of."""

import math
from collections.abc import Iterator

from slabengine.codes.rules.columns import ColumnProvisions
from slabengine.codes.rules.frames import DuctileFrame
from slabengine.codes.rules.members.base import MemberLimit
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import MPA, Dim

ROUNDING = 0.1 * MPA  # of a strength that is stated in other units


def material_limits(
    rules: ColumnProvisions, frame: DuctileFrame, concrete: Concrete, steel: Steel
) -> Iterator[MemberLimit]:
    """Those that are not met, and the least strength of concrete."""
    limits, fc = frame.materials, concrete.fc
    light = limits.most_lightweight_fc if concrete.lightweight_factor < 1 else math.inf
    if limits.least_fc:
        stronger = Text("Use stronger concrete.")
        yield _limit(frame, "least_fc", "fmin ≤ f'c", limits.least_fc, fc, stronger)
    if fc > limits.most_fc + ROUNDING:
        weaker = Text("Use weaker concrete in the members that resist the earthquake.")
        yield _limit(frame, "most_fc", "f'c ≤ fmax", fc, limits.most_fc, weaker)
    if fc > light + ROUNDING:
        tests = Text("Show by tests that this lightweight concrete is as tough as normal concrete.")
        limit = _limit(frame, "light_fc", "f'c ≤ fmax", fc, light, tests)
        yield limit._replace(otherwise="conditional")
    grade = Text("Use bars of a grade that the code permits in a ductile frame.")
    if steel.fy < limits.least_fy - ROUNDING:
        yield _limit(frame, "least_fy", "fmin ≤ fy", limits.least_fy, steel.fy, grade)
    if steel.fy > limits.most_fy + ROUNDING:
        yield _limit(frame, "most_fy", "fy ≤ fmax", steel.fy, limits.most_fy, grade)
    yield from rules.ductile_concrete(concrete)


def _limit(
    frame: DuctileFrame, name: str, formula: str, demand: float, capacity: float, remedy: Text
) -> MemberLimit:
    bars = name.endswith("fy")
    title = Text("Bars of a ductile frame") if bars else Text("Concrete of a ductile frame")
    clause = frame.clauses["bars" if bars else "concrete"]
    return MemberLimit(name, title, clause, formula, demand, capacity, Dim.STRESS, remedy=remedy)
