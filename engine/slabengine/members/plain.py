"""The stresses in a rectangle of concrete that has no bars, by a straight line."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.codes.code import Code
from slabengine.codes.rules.members import Worked
from slabengine.codes.rules.members.base import stress
from slabengine.members.sizing import judged
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import Dim

REINFORCE = Text("Make it thicker, or reinforce it.")
JOINTS = Text(
    "Divide plain concrete by contraction or isolation joints, close enough to keep shrinkage, "
    "creep and temperature from cracking it."
)


class PlainDemand(NamedTuple):
    """Factored stresses, by set of loads. Compression is positive."""

    names: tuple[str, ...]
    axial: Floats  # where it is most
    bending: Floats
    tension: Floats  # at the worst face
    area: float


def compression_checks(
    code: Code, concrete: Concrete, slenderness: float, demand: PlainDemand
) -> Iterator[Check]:
    """The axial stress and that at the face: apart, or as one sum, as the code has it."""
    rule = code.walls.plain_rule(concrete)
    axial, face = code.footings.plain_stresses(concrete, 1.0, slenderness).axial, rule.compression
    axial = axial._replace(value=max(axial.value, 0.0))
    details = {"max_axial_kN": axial.value * demand.area}
    title = Text("Axial stress in plain concrete")
    yield _worst("axial_flexure", title, demand, demand.axial, axial, "fa", details=details)
    title, weight = Text("Compression at the face of plain concrete"), 1.0
    formula = "fa + fb"
    if rule.summed:
        weight, formula = face.value / max(axial.value, 1e-9), "fa·fR/faR + fb"
        face = face._replace(values={**face.values, "faR": stress(axial.value)})
    stresses = weight * demand.axial + demand.bending
    yield _worst("axial_flexure:face", title, demand, stresses, face, formula, details=details)


def tension_check(code: Code, concrete: Concrete, demand: PlainDemand, key: str) -> Check:
    limit = code.footings.plain_stresses(concrete, 1.0, 0.0).bending
    title = Text("Tension in plain concrete")
    return _worst(key, title, demand, np.maximum(demand.tension, 0.0), limit, "ft")


def shear_check(
    code: Code, concrete: Concrete, demand: PlainDemand, stresses: Floats, key: str
) -> Check:
    limit = code.footings.plain_stresses(concrete, 1.0, 0.0).one_way
    return _worst(key, Text("Shear in plain concrete"), demand, stresses, limit, "vu")


def misuse(key: str, status: Status, clause: str, remedy: Text) -> Check:
    """Where the code does not allow plain concrete, or only on a condition."""
    kind, title = key.partition(":")[0], Text("Plain concrete")
    return Check(
        kind=kind, key=key, title=title, status=status, elements=(), clause=clause, remedy=remedy
    )


def _worst(
    key: str,
    title: Text,
    demand: PlainDemand,
    stresses: Floats,
    limit: Worked,
    formula: str,
    details: dict[str, float] | None = None,
) -> Check:
    row = int(stresses.round(6).argmax())
    values = {"fa": stress(demand.axial[row]), "fb": stress(demand.bending[row])}
    if not formula.startswith("fa"):
        values = {formula: stress(stresses[row])}
    return judged(
        key,
        title,
        float(stresses[row]),
        limit.value,
        Dim.STRESS,
        REINFORCE,
        clause=limit.clause,
        formula=f"{formula} ≤ fR; fR = {limit.formula}",
        values=values | dict(limit.values),
        combination=demand.names[row],
        details=details or {},
    )
