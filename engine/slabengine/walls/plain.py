"""A pier of plain concrete. No tension crosses the joints at its head and foot."""

from collections.abc import Iterator

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size
from slabengine.members import plain
from slabengine.members.sizing import judged
from slabengine.text import Text
from slabengine.units import Dim, Quantity
from slabengine.walls.piers import LoadedPier
from slabengine.walls.strip import CORBEL_SHEAR

SLIVER = 1e-3  # of a pier's length, that is left in contact when it overturns


def plain_checks(pier: LoadedPier) -> Iterator[Check]:
    code, concrete, forces, thickness = pier.code, pier.concrete, pier.forces, pier.plane.thickness
    rule = code.walls.plain_rule(concrete)
    contact, peak = _contact(pier)
    least = np.maximum(forces.axial / pier.length - forces.weight, 0.0)  # at its head
    ends = np.maximum(np.abs(forces.head), np.abs(forces.foot))
    eccentricity = max(rule.eccentricity * thickness, rule.least_eccentricity)
    bending = ends + forces.corbel + pier.span_moment
    moment, modulus = np.maximum(bending, eccentricity * peak), thickness**2 / 6
    tension = np.maximum(
        bending / modulus - least / thickness,
        peak * (eccentricity / modulus - 1 / thickness),
    )
    area = pier.length * thickness
    demand = plain.PlainDemand(forces.names, peak / thickness, moment / modulus, tension, area)
    across = np.abs(forces.head - forces.foot) + CORBEL_SHEAR * forces.corbel
    across = across / pier.plane.height + forces.inertia * pier.clear / 2
    shear = np.hypot(forces.shear / contact, across) / thickness
    yield from plain.compression_checks(code, concrete, pier.clear / thickness, demand)
    yield plain.tension_check(code, concrete, demand, "out_of_plane")
    yield plain.shear_check(code, concrete, demand, shear, "wall_shear")
    yield from _joints(pier, ends, least)
    yield from _limits(pier)


def _contact(pier: LoadedPier) -> tuple[Floats, Floats]:
    """By set: the length of its foot that is compressed, and the largest load per length."""
    forces, length = pier.forces, pier.length
    axial = np.maximum(forces.axial, 1e-9)
    arm = forces.moment / axial
    contact = np.clip(3 * (length / 2 - arm), SLIVER * length, length)
    edge = np.where(contact < length, 2 * axial / contact, axial * (1 + 6 * arm / length) / length)
    return contact, np.maximum(edge, forces.peak)


def _joints(pier: LoadedPier, ends: Floats, least: Floats) -> Iterator[Check]:
    """Along it, the load must lie within the pier; across it, within the middle third."""
    forces, thickness = pier.forces, pier.plane.thickness
    along = forces.moment + np.maximum(-forces.axial, 0.0) * pier.length / 2
    ways = (
        ("overturning", along, forces.axial * pier.length / 2, Dim.MOMENT, "Mu ≤ Pu·lw/2"),
        ("out_of_plane:joint", ends, least * thickness / 6, Dim.MOMENT_PER_WIDTH, "mu ≤ pu·h/6"),
    )
    for key, moments, held, dim, formula in ways:
        row = int((moments / np.maximum(held, 1e-9)).round(6).argmax())
        if moments[row] > 1e-6:
            yield judged(
                key,
                Text("No tension across the joints of plain concrete"),
                float(moments[row]),
                max(float(held[row]), 0.0),
                dim,
                plain.REINFORCE,
                clause=pier.code.walls.cite("plain"),
                formula=formula,
                values={
                    "Pu": Quantity(float(forces.axial[row]), Dim.FORCE),
                    "pu": Quantity(float(least[row]), Dim.LINE_LOAD),
                    "lw": Quantity(pier.length, Dim.LENGTH),
                    "h": size(thickness),
                },
                combination=forces.names[row],
            )


def _limits(pier: LoadedPier) -> Iterator[Check]:
    loaded, thickness, clause = (
        pier.plane.loaded,
        pier.plane.thickness,
        pier.code.walls.cite("plain"),
    )
    rule = pier.code.walls.plain_rule(pier.concrete)
    if least := max(rule.least_thickness, min(pier.clear, pier.plane.length) / rule.most_span):
        yield judged(
            "wall_thickness:plain",
            Text("Least thickness of the wall"),
            least,
            thickness,
            Dim.SIZE,
            plain.REINFORCE,
            clause=clause,
            formula="hmin ≤ h",
            values={"hmin": size(least), "h": size(thickness)},
        )
    uprights = (x for x in loaded.structure.building.uprights if x.id == loaded.member.id)
    if any(seat.floor for each in uprights for seat in each.seats):
        remedy = Text("It stands on a floor. Show that this bears it all along, or reinforce it.")
        yield plain.misuse("wall_steel:support", Status.CONDITIONAL, clause, remedy)
    if pier.ductility:
        remedy = Text(
            "It takes a share of the earthquake, whose forces are reduced for reinforced walls. "
            "Reinforce it, or separate it from the floors' sway."
        )
        status = Status.CONDITIONAL if pier.ductility == "ordinary" else Status.FAIL
        yield plain.misuse("wall_steel:earthquake", status, clause, remedy)
