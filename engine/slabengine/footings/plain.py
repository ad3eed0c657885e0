"""Checks of a footing that has no bars."""

from collections.abc import Iterator

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size
from slabengine.footings.balance import FootingRestraint
from slabengine.footings.cells import sides_of
from slabengine.footings.contact import BedContact
from slabengine.footings.cuts import FootingCuts, bending_cuts, shear_cuts
from slabengine.footings.ground import with_remedy
from slabengine.footings.punching import perimeters
from slabengine.footings.sections import cut_fields
from slabengine.model import DIRECTIONS
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

REMEDY = Text("Make the footing thicker, or reinforce it.")
FREE_HEAD = 2.0  # the effective length of a pedestal, over its height


def plain_checks(contact: BedContact, restraint: FootingRestraint) -> Iterator[Check]:
    body, rules = contact.body, contact.body.code.footings
    if body.footing.piles:
        yield Check(
            kind="detailing",
            key="plain",
            title=Text("Plain concrete"),
            status=Status.FAIL,
            elements=(body.footing.id,),
            clause=rules.cite("plain_on_piles"),
            remedy=Text("A pile cap must be reinforced."),
        )
        return
    for axis in range(2):
        faces = [cuts for cuts in bending_cuts(contact, axis).values() if len(cuts.at)]
        bending = (_stress(contact, cuts, axis, "flexure") for cuts in faces)
        yield from sorted(bending, key=lambda check: check.ratio or 0.0)[-1:]
        if len((cuts := shear_cuts(contact, axis, rules.plain_allowance)).at):
            yield _stress(contact, cuts, axis, "one_way_shear")
    for each in perimeters(contact, restraint, rules.plain_allowance, plain=True):
        limit = rules.plain_stresses(body.footing.concrete, each.section.beta, 0.0).two_way
        row = int(each.stresses[0].argmax())
        yield each.compared(
            row, limit.value, limit.clause, f"vR = {limit.formula}", {**limit.values}
        )
    yield from _pedestals(contact)


def _stress(contact: BedContact, cuts: FootingCuts, axis: int, kind: str) -> Check:
    rules, direction = contact.body.code.footings, DIRECTIONS[axis]
    limits = rules.plain_stresses(contact.body.footing.concrete, 1.0, 0.0)
    heights = np.maximum(cuts.height - rules.plain_allowance, MM)
    if kind == "flexure":
        limit, formula = limits.bending, "f = 6·Mu/(b·h^2)"
        stresses = 6 * np.abs(cuts.moment) / (cuts.width * heights**2)
        title = Text("Bending of plain concrete along {direction}", direction=direction)
    else:
        limit, formula = limits.one_way, "f = Vu/(b·h)"
        stresses = cuts.shear / (cuts.width * heights)
        title = Text("One-way shear along {direction}", direction=direction)
    index = int(stresses.argmax())
    cut = cuts.only(index)
    forces = {"Mu": Quantity(abs(cut.moment), Dim.MOMENT), "Vu": Quantity(cut.shear, Dim.FORCE)}
    check = Check.compare(
        demand=stresses[index],
        capacity=limit.value,
        title=title,
        clause=limit.clause,
        dim=Dim.STRESS,
        formula=f"{formula}; fR = {limit.formula}",
        values=forces | {"b": size(cut.width), "h": size(heights[index]), **limit.values},
        **cut_fields(contact, cut, kind, axis),
    )
    return with_remedy(check, REMEDY)


def _pedestals(contact: BedContact) -> Iterator[Check]:
    footing, loads = contact.body.footing, contact.loads
    for load, forces in zip(footing.loads, loads.by_load.T, strict=True):
        if not load.pedestal:
            continue
        slenderness = FREE_HEAD * load.pedestal / float(sides_of(load.footprint)[1][1])
        limit = contact.body.code.footings.plain_stresses(footing.concrete, 1.0, slenderness).axial
        force, area = Quantity(forces.max(), Dim.FORCE), Quantity(load.footprint.area, Dim.AREA)
        check = Check.compare(
            demand=force.value / area.value,
            capacity=limit.value,
            kind="bearing",
            key="pedestal",
            title=Text("Plain pedestal"),
            elements=(footing.id, load.id),
            clause=limit.clause,
            dim=Dim.STRESS,
            formula=f"f = Pu/A1; fR = {limit.formula}",
            values={"Pu": force, "A1": area, **limit.values},
            combination=loads.names[int(forces.argmax())],
        )
        yield with_remedy(check, Text("Make the pedestal wider, or reinforce it."))
