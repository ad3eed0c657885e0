"""Limits on concrete, steel and cover. One that is met is stated, and makes no check."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status
from slabengine.checks.members.exposure import exposure_note, strength_limits, without_rules
from slabengine.checks.members.limits import limit_check
from slabengine.codes.rules.members import MemberLimit
from slabengine.model import Concrete, Floor, Material
from slabengine.text import Text
from slabengine.units import Dim, Quantity

COVER = {False: Text("Cover of the slab's bars"), True: Text("Cover of the beams' bars")}


def check_materials(subject: AnalysedFloor) -> Findings:
    floor, rules = subject.floor, subject.code.members
    checks = tuple(_broken(subject))
    notes = list(_scope_notes(subject, met=not checks))
    if floor.steel.fy > rules.highest_fy:
        assumed = Text("assumed: the code sets no limit")
        notes.append(
            Text(
                "Flexure counts no more of the steel's strength than {fy} ({clause}).",
                fy=Quantity(rules.highest_fy, Dim.STRESS),
                clause=rules.clauses.get("steel", assumed),
            )
        )
    return Findings(checks, tuple(notes))


def _scope_notes(subject: AnalysedFloor, met: bool) -> Iterator[Text]:
    """Which exposure the checks were made for, and what they leave out."""
    code, concretes = subject.code, [concrete for concrete, _ in _made_of(subject.floor)]
    if classes := dict.fromkeys(name for each in concretes for name in each.exposure):
        yield exposure_note(classes, code.practice)
    if met and not all(each.exposure for each in concretes):
        yield Text(
            "Where no exposure is stated, the concrete's strength and the cover meet {clauses} "
            "for a floor away from weather and ground. State exposure under [materials].",
            clauses=code.members.cite("concrete", "cover"),
        )
    if getattr(code.members, "fire_period", None) is None:
        yield Text("Fire resistance is not checked.")


def _slab_covers(subject: AnalysedFloor) -> list[tuple[float, float]]:
    """Pairs of a diameter and a cover to check. For given bars: at each face, those that are
    thickest for their cover. For a design: the floor's own bar.

    Modelled bars with less than the floor's cover are reported by the detailing checks.
    """
    floor, bars = subject.floor, subject.bars
    if bars is None or bars.designed:
        return [(floor.bar, floor.cover)]
    found = [(0.0, floor.cover)]
    for steel in bars.provided.values():
        if len(rows := np.flatnonzero(steel.placed > 0)):
            covers = np.maximum(steel.cover[rows], floor.cover)
            worst = np.argmax(steel.diameter[rows] - covers)
            found.append((float(steel.diameter[rows][worst]), round(float(covers[worst]), 6)))
    return found


def _made_of(floor: Floor) -> dict[tuple[Concrete, bool], dict[str, None]]:
    """The elements of each concrete: the slabs, and apart from them the beams."""
    made_of: dict[tuple[Concrete, bool], dict[str, None]] = defaultdict(dict)
    for region in floor.regions:
        made_of[region.concrete, False][region.id] = None
    for member in floor.beams:
        if member.material == Material.CONCRETE:
            made_of[member.concrete, True][member.id] = None
    return made_of


def _cover_limit(subject: AnalysedFloor, concrete: Concrete, beam: bool) -> MemberLimit:
    floor, code = subject.floor, subject.code
    covers = [(floor.bar, floor.beam_cover)] if beam else _slab_covers(subject)
    bar, given = max(covers, key=lambda pair: code.least_cover(concrete, pair[0], beam) - pair[1])
    least = code.least_cover(concrete, bar, beam)
    exposed = least > code.members.least_cover(concrete, bar, beam)
    clause = code.practice.cite("exposure_cover") if exposed else code.members.cite("cover")
    return MemberLimit("cover", COVER[beam], clause, "cc ≥ cc,min", least, given)


def _concrete_limits(subject: AnalysedFloor, concrete: Concrete) -> Iterator[MemberLimit]:
    code = subject.code
    yield from code.members.concrete_limits(concrete)
    yield from strength_limits(concrete, code.practice)
    if (subject.floor.seismic.behaviour_factor or 0.0) >= code.construction.ductile_factor:
        yield code.construction.ductile_limit(concrete)


def _broken(subject: AnalysedFloor) -> Iterator[Check]:
    floor, code = subject.floor, subject.code
    inside = floor.outline.representative_point()
    for number, ((concrete, beam), ids) in enumerate(_made_of(floor).items(), start=1):
        place: dict[str, Any] = {
            "elements": tuple(ids), "at": (inside.x, inside.y), "shape": floor.outline,
        }  # fmt: skip
        limits = [("material", limit) for limit in _concrete_limits(subject, concrete)]
        for kind, limit in (*limits, ("cover", _cover_limit(subject, concrete, beam))):
            if not limit.met:
                yield limit_check(limit, kind, str(number), **place)
        if classes := without_rules(concrete, code.practice):
            yield Check(
                kind="material",
                key=f"material:{number}:study",
                title=Text("Durability"),
                status=Status.NOT_CHECKED,
                note=Text(
                    "The code does not settle the concrete and cover for exposure {exposure}: "
                    "they need a study of their own.",
                    exposure=tuple(classes),
                ),
                **place,
            )
