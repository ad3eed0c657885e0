"""Checks of slabs, ribs and beams, apart from connections, deflection and anchorage."""

from collections.abc import Iterator
from dataclasses import replace

from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.members.beams import check_beams
from slabengine.checks.members.fire import check_fire
from slabengine.checks.members.flexure import check_flexure
from slabengine.checks.members.materials import check_materials
from slabengine.checks.members.openings import check_openings
from slabengine.checks.members.ribs import check_ribs
from slabengine.checks.members.shear import check_shear
from slabengine.checks.members.shear_tips import check_tips
from slabengine.checks.members.steel import SlabSteel
from slabengine.checks.members.table import cut_table
from slabengine.checks.members.thickness import (
    WAIVABLE,
    head_checks,
    panel_thickness_checks,
    settle_thickness,
)
from slabengine.model import Floor, Material
from slabengine.text import Text

__all__ = ["WAIVABLE", "check_members", "settle_thickness"]

TITLES = {
    "thickness": Text("Minimum thickness of the slab"),
    "flexure": Text("Slab flexure"),
    "one_way_shear": Text("One-way shear"),
    "drop_panel": Text("Drop panels and shear caps"),
    "ribs": Text("Ribs and topping"),
    "opening": Text("Openings"),
    "beam_flexure": Text("Beams"),
    "material": Text("Materials and cover"),
    "fire": Text("Fire resistance"),
}


def check_members(subject: AnalysedFloor) -> Findings:
    """Thickness, flexure, one-way shear, openings, ribs, beams, materials and cover."""
    checks, notes = _slab_checks(subject), list(_assumptions(subject))
    strength = [check for check in checks if check.kind != "thickness" and check.details]

    def by_plate() -> list[Check]:
        if subject.actions is subject.plate or subject.floor.prestress:
            return strength
        return _strength(replace(subject, actions=subject.plate))

    with checks.attempt(_topic(subject, "drop_panel")):
        checks += head_checks(subject, cut_table(subject).slab.heads)
    with checks.attempt(_topic(subject, "ribs")):
        checks += check_ribs(subject)
    with checks.attempt(_topic(subject, "opening")):
        checks += check_openings(subject, by_plate)
    families = {"beam_flexure": check_beams, "material": check_materials, "fire": check_fire}
    for kind, check in families.items():
        with checks.attempt(_topic(subject, kind)):
            findings = check(subject)
            checks += findings.checks
            notes += findings.assumptions
    return Findings(tuple(checks), tuple(notes))


def _topic(subject: AnalysedFloor, kind: str) -> CheckTopic:
    return CheckTopic(kind, TITLES[kind], subject.floor.slab_ids)


def _slab_checks(subject: AnalysedFloor) -> Checklist:
    checks = Checklist()
    with checks.attempt(_topic(subject, "thickness")):
        if subject.floor.prestress:
            checks += _prestressed(subject)
        else:
            checks += panel_thickness_checks(subject)
    if not subject.floor.prestress:
        checks += _strength(subject)
    return checks


def _strength(subject: AnalysedFloor) -> list[Check]:
    checks = Checklist()
    with checks.attempt(_topic(subject, "flexure")):
        checks += check_flexure(subject, SlabSteel(subject))
    with checks.attempt(_topic(subject, "one_way_shear")):
        checks += check_shear(subject)
    return checks


def _prestressed(subject: AnalysedFloor) -> list[Check]:
    """One-way shear passes where it would without prestress; the rest needs the tendons."""
    note = Text(
        "In a post-tensioned slab this depends on the tendons' layout, which is not known. "
        "Check it in the post-tensioning design."
    )
    inside = subject.floor.outline.representative_point()
    checks = [
        Check(
            kind=kind,
            key=f"{kind}:post-tensioned",
            title=TITLES[kind],
            status=Status.NOT_CHECKED,
            elements=subject.floor.slab_ids,
            clause=subject.code.members.cite("prestress"),
            at=(inside.x, inside.y),
            shape=subject.floor.outline,
            note=note,
        )
        for kind in ("thickness", "flexure")
    ]
    for check in (*check_shear(subject), *check_tips(subject)):
        undecided = replace(check, status=Status.NOT_CHECKED, note=note, remedy=None)
        checks.append(check if check.status == Status.PASS else undecided)
    return checks


def _assumptions(subject: AnalysedFloor) -> Iterator[Text]:
    floor = subject.floor
    yield from subject.code.members.assumptions
    if not subject.floor.prestress and (subject.bars is None or subject.bars.designed):
        yield Text(
            "The slab's bars are designed: a flexure ratio is the moment over the most that the "
            "section can carry with compliant steel."
        )
    if subject.bars and subject.bars.verified and cut_table(subject).may_crack.any():
        yield Text(
            "One-way ribs carry their panel alone. The topping may crack over the beams and walls "
            "that run beside them."
        )
    yield from _support_assumptions(floor)
    if floor.service.fragile_partitions and not floor.prestress:
        yield Text(
            "A minimum thickness does not by itself protect fragile partitions: see the "
            "deflection checks."
        )


def _support_assumptions(floor: Floor) -> Iterator[Text]:
    materials = {beam.material for beam in floor.beams} | {c.material for c in floor.columns}
    if materials - {Material.CONCRETE}:
        yield Text(
            "Beams and columns of steel or other materials hold the slab up, and are not checked."
        )
    if any(
        column.capital and column.bearing.area < 0.99 * column.capital.outline.area
        for column in floor.columns
    ):
        yield Text("The part of a capital that lies outside a 45° cone is not counted.")
