"""Limits on concrete, steel and cover. One that is met is stated, and makes no check."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from slabengine.bars.reinforcement import Reinforcement
from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status
from slabengine.checks.members.exposure import exposure_note, strength_limits, without_rules
from slabengine.checks.members.limits import limit_check
from slabengine.codes.code import Code
from slabengine.codes.rules.members import MemberLimit
from slabengine.layout.parts import DesignSection
from slabengine.model import Concrete, Face, Floor, Material
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

COVER = {False: Text("Cover of the slab's bars"), True: Text("Cover of the beams' bars")}
COVER_TOLERANCE = 2 * MM  # of bars as they are drawn


class ModelledCover(NamedTuple):
    """The mean cover of the bars at one face of a section, and the least that the code allows."""

    cut: DesignSection
    face: Face
    cover: float
    least: float
    clause: str


def check_materials(subject: AnalysedFloor) -> Findings:
    floor, rules = subject.floor, subject.code.members
    checks = tuple(_broken(subject))
    notes = list(_scope_notes(subject, met=not checks and _modelled_cover_is_met(subject)))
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


def modelled_cover(code: Code, bars: Reinforcement) -> ModelledCover | None:
    """Where the bars of the strips have the least cover to spare. None if no bar crosses any."""
    limit_for = cache(lambda concrete, bar: _cover_limit(code, concrete, bar, 0.0, beam=False))
    found = [
        (limit_for(part.region.concrete, float(steel.diameter[row])), steel.cover[row], row, face)
        for face, steel in bars.provided.items()
        for row in np.flatnonzero(steel.placed > 0).tolist()
        for part in bars.cuts[row].parts
    ]
    if not found:
        return None
    limit, cover, row, face = max(found, key=lambda each: each[0].demand - each[1])
    return ModelledCover(bars.cuts[row], face, max(float(cover), 0.0), limit.demand, limit.clause)


def _is_modelled(subject: AnalysedFloor) -> bool:
    return subject.bars is not None and subject.bars.source == "modelled"


def _modelled_cover_is_met(subject: AnalysedFloor) -> bool:
    """The detailing checks report it."""
    if subject.bars is None or not _is_modelled(subject):
        return True
    grids = (subject.bars, *(bars for _, bars in subject.bars.wings))
    worst = filter(None, (modelled_cover(subject.code, bars) for bars in grids))
    return all(each.cover >= each.least - COVER_TOLERANCE for each in worst)


def _slab_covers(subject: AnalysedFloor) -> list[tuple[float, float]]:
    """Pairs of a diameter and a cover to check. For stated bars: at each face, those that are
    thickest for their cover. For a design: the floor's own bar."""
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


def _cover_limits(subject: AnalysedFloor, concrete: Concrete, beam: bool) -> list[MemberLimit]:
    """That on the floor's cover, unless the slab's bars are modelled and so have their own."""
    floor, code = subject.floor, subject.code
    if _is_modelled(subject) and not beam:
        return []
    covers = [(floor.bar, floor.beam_cover)] if beam else _slab_covers(subject)
    limits = (_cover_limit(code, concrete, bar, given, beam) for bar, given in covers)
    return [max(limits, key=lambda limit: limit.demand - limit.capacity)]


def _cover_limit(
    code: Code, concrete: Concrete, bar: float, given: float, beam: bool
) -> MemberLimit:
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
        limits += [("cover", limit) for limit in _cover_limits(subject, concrete, beam)]
        for kind, limit in limits:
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
