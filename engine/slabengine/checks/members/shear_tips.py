"""Punching round the tip of a wall that spans as a beam, or that a beam frames into.

The stress is the plate's own shear on the critical perimeter, so it holds the effect of moments.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.shear_plan import ShearPlan
from slabengine.checks.members.shear_sections import tip_sections
from slabengine.checks.members.shear_steel import Rating, rating
from slabengine.checks.members.table import cut_table
from slabengine.codes.rules.connections.terms import CriticalSection
from slabengine.text import Text
from slabengine.units import Dim, Quantity


def check_tips(subject: AnalysedFloor) -> Iterator[Check]:
    """The most stressed stretch of the perimeter round each tip."""
    found = tip_sections(subject.actions, subject.code) if subject.actions.model else None
    if found is None:
        return
    plan = ShearPlan(cut_table(subject).slab, found)
    rated = rating(subject, plan)
    stress = plan.demand / (plan.width * rated.depth)
    worst = {plan.names[index]: index for index in stress.argsort(kind="stable").tolist()}
    for name in sorted(worst):
        yield _check(subject, plan, rated, worst[name])


def _check(subject: AnalysedFloor, plan: ShearPlan, rated: Rating, index: int) -> Check:
    rules, row = subject.code.connections, plan.rows[index]
    section, state = plan.one(index, rated.depth, rated.steel)
    shear, width, depth = (
        float(plan.demand[index]),
        section.width,
        rules.design_depth(section.depth),
    )
    perimeter, steel = float(plan.breadth[index]), float(state.steel) / width
    # The shear is read at d/2. It spreads over a perimeter that the code puts farther out.
    spread = 1 + math.pi * (rules.perimeter_distance(depth) - depth / 2) / perimeter
    width, perimeter = spread * width, spread * perimeter
    critical = CriticalSection(
        perimeter, depth, section.concrete, position="edge", wall_end=True,
        tension_steel=(steel, steel),
    )  # fmt: skip
    strength, (x, y) = rules.unreinforced_strength(critical), plan.found.middles[row].tolist()
    wall = plan.names[index].rsplit(":", 1)[0]
    check = Check.compare(
        kind="punching_wall",
        key=f"punching_wall:{plan.names[index]}",
        title=Text("Punching at the end of a wall"),
        elements=tuple(dict.fromkeys((wall, *(region.id for region in plan.regions(index))))),
        clause=strength.clause,
        demand=shear / (width * depth),
        capacity=rules.phi() * strength.stress,
        dim=Dim.STRESS,
        formula=f"vu = Vu/(b·d) ≤ φ·vn; {strength.formula}",
        values={
            "Vu": Quantity(shear, Dim.FORCE),
            "b": Quantity(width, Dim.SIZE),
            "b0": Quantity(perimeter, Dim.SIZE),
            "d": Quantity(depth, Dim.SIZE),
            "φ": Quantity(rules.phi()),
            **strength.values,
        },
        combination=plan.found.forces.combination[row],
        at=(x, y),
        shape=plan.found.place(row).shape,
        details={"b0_m": perimeter, "d_m": depth, "Vu_kN": shear, "support": "wall_end"},
        note=Text("Vu is the slab's shear across b, the most stressed stretch of the perimeter."),
    )
    if check.status != Status.FAIL:
        return check
    remedy = Text("Thicken the slab here, or carry it on a beam that runs on from the wall.")
    return replace(check, remedy=remedy)
