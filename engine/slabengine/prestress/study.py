"""A post-tensioned floor as its checks and the design of its bars see it."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from slabengine.analysis.actions import Actions, BeamActions, CutActions, Floats, StripActions
from slabengine.analysis.tendons.forces import stressed_tendons
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.table import cut_table, plain_moment
from slabengine.errors import MissingRule
from slabengine.model import FACES, Column, Face
from slabengine.prestress.columns import column_lines, with_tendons
from slabengine.prestress.stages import StagedFloor, by_member
from slabengine.prestress.strength import TensionFace, faces_along

MARGIN = 1.03  # bars that share a stress block with tendons have a shorter lever arm
PRESSED = 0.5  # of the least precompression: with this everywhere, shear is a prestressed slab's
CROWDED = 0.8  # of a column strip's most steel: more is spread over the whole frame


class TendonStudy:
    """It is worked out once, before the bars are laid. ``subject`` is by the plate model."""

    def __init__(self, subject: AnalysedFloor) -> None:
        self.subject = subject = replace(subject, actions=subject.plate, bars=None)
        self.tendons = stressed_tendons(subject.floor, subject.code)
        self.staged = StagedFloor(subject)
        self.solution = self.staged.solve(self.tendons)
        self.sections = self.staged.stressed(self.tendons, self.solution)
        self.members = list(by_member(self.sections))
        self.columns = column_lines(subject, self.sections, self.tendons)

    @cached_property
    def faces(self) -> list[list[TensionFace]]:
        """Each face of each span that has tendons."""
        return [faces_along(self.subject, each, face) for each in self.members for face in FACES]

    @cached_property
    def whole(self) -> AnalysedFloor:
        """With its whole actions, and the prestress at each connection."""
        plate = self.subject.plate
        connections = tuple(with_tendons(self.subject, c, self.columns) for c in plate.connections)
        return _with_actions(self.subject, replace(plate, connections=connections))

    @cached_property
    def for_shear(self) -> AnalysedFloor:
        """With its whole actions, as a reinforced slab under the rules for a prestressed one."""
        floor, code = self.subject.floor, self.subject.code
        found = (each.precompression for each in self.sections if not each.section.beam)
        with suppress(MissingRule):  # the check of precompression names it
            if min(found, default=0.0) >= PRESSED * code.prestress.least_precompression:
                code = replace(code, members=code.prestress.slab_rules(code.members))
        return replace(self.whole, floor=replace(floor, prestress=None), code=code)

    @cached_property
    def without_tendons(self) -> AnalysedFloor:
        """With moments only at the slab's sections that have no tendons."""
        rows = {row for each in self.sections if each.tendons for row in each.section.rows}
        none: dict[Face, float] = dict.fromkeys(FACES, 0.0)
        strips = self._strips(dict.fromkeys(rows, none))
        return _with_actions(self.whole, replace(self.whole.plate, strips=strips))

    @cached_property
    def left_to_bars(self) -> AnalysedFloor:
        """With the moments for which reinforced concrete gets the bars that the tendons need.

        Under a code with no rules for tendons, the bars are left the whole moments.
        """
        slab: dict[int, dict[Face, float]] = defaultdict(dict)
        beams = [{"top": b.hogging.copy(), "bottom": b.sagging.copy()} for b in self._beams]
        try:
            for each in (face for member in self.faces for face in member):
                if beam := each.stressed.section.beam:
                    moment = each.members.moment_capacity(each.shape, MARGIN * each.needed)
                    beams[beam[0]][each.face][beam[1]] = moment
                else:
                    for row, moment in self._by_strip(each).items():
                        slab[row][each.face] = moment
        except MissingRule:
            return self.whole
        spans = tuple(
            replace(span, hogging=own["top"], sagging=own["bottom"])
            for span, own in zip(self._beams, beams, strict=True)
        )
        actions = replace(self.whole.plate, strips=self._strips(slab), beams=spans)
        return _with_actions(self.whole, actions)

    @property
    def _beams(self) -> tuple[BeamActions, ...]:
        return self.subject.plate.beams

    def _by_strip(self, face: TensionFace) -> dict[int, float]:
        """At the row of each strip, the moment that its share of a face's bars carries."""
        table, rows = cut_table(self.subject), face.stressed.section.rows
        given = self.subject.floor.given_bars is not None  # only those for strength must run on
        needed = min(face.bars_for(face.demand), face.most_bars) if given else MARGIN * face.needed
        if not needed:
            return dict.fromkeys(rows, 0.0)
        shapes = [table.sections[face.face].rows[row] for row in rows]
        moments = {}
        for row, shape, area in zip(rows, shapes, self._shared_out(face, needed), strict=True):
            least = plain_moment(shape) if area and not given else 0.0  # less would get no bars
            moments[row] = float(max(face.members.moment_capacity(shape, area), least))
        return moments

    def _shared_out(self, face: TensionFace, needed: float) -> Floats:
        """Top bars at a column go to its strip, and all others are spread evenly."""
        table, rows = cut_table(self.subject), face.stressed.section.rows
        shapes = [table.sections[face.face].rows[row] for row in rows]
        shares = np.array([shape.width for shape in shapes])
        central = np.array([table.strips[row].kind == "column" for row in rows])
        room = CROWDED * (central @ [face.members.ductile_steel(shape) for shape in shapes])
        if face.face == "top" and _at_column(face) and needed < room:
            shares *= central
        return np.asarray(needed * shares / shares.sum())

    def _strips(self, moments: Mapping[int, Mapping[Face, float]]) -> tuple[StripActions, ...]:
        """The strips, with these factored moments at some rows, and no service moments there."""

        def changed(row: int, old: CutActions) -> CutActions:
            if row not in moments:
                return old
            hogging, sagging = moments[row]["top"], moments[row]["bottom"]
            return CutActions(old.cut, hogging, sagging, old.shear, old.combination)

        rows = (changed(*each) for each in enumerate(cut_table(self.subject).rows))
        return tuple(
            replace(each, cuts=tuple(next(rows) for _ in each.cuts))
            for each in self.subject.plate.strips
        )


def study_of(subject: AnalysedFloor) -> TendonStudy:
    key = (TendonStudy, id(subject.floor), id(subject.plate))
    if key not in subject.cache:
        subject.cache[key] = TendonStudy(subject)
    study: TendonStudy = subject.cache[key]
    return study


def _with_actions(subject: AnalysedFloor, actions: Actions) -> AnalysedFloor:
    return replace(subject, actions=actions, plate=actions)


def _at_column(face: TensionFace) -> bool:
    """Whether the nearer support of a section is a column, with no beam along the span."""
    section = face.stressed.section
    if section.span is None or section.span.beam:
        return False
    ends = [end for end in (section.span.start, section.span.end) if end]
    nearer = min(ends, key=lambda end: abs(end.station - section.station), default=None)
    return nearer is not None and isinstance(nearer.member, Column)
