"""The steel that a design must provide at every section, updated as the bars' depths change."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from slabengine.bars.arrays import Array, largest
from slabengine.bars.concrete.layers import BarLayer
from slabengine.bars.provided.at_sections import BarIndex, Provided
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.needs import RequiredSteel, required_steel
from slabengine.checks.members.table import cut_table
from slabengine.detailing.required.continuity import Continuity
from slabengine.detailing.required.cut_offs import CutOffs
from slabengine.detailing.required.local import (
    LocalRequirement,
    at_supports,
    corners_and_openings,
    places,
)
from slabengine.detailing.required.shrinkage import both_faces, shrinkage_steel
from slabengine.detailing.required.strips import strip_cuts, strip_parts
from slabengine.layout.parts import DesignSection, Interval
from slabengine.model import FACES, Direction, Face
from slabengine.units import MM

MARGIN = 1.003  # so that the bars still pass once they are written to a file and read back
LEVER_LOSS = 1.5  # the steel for a moment grows at most this much faster than its depth shrinks


@dataclass(frozen=True, eq=False)
class SteelTargets:
    """Arrays over the strips' sections, and then those of the local requirements."""

    developed: Array
    placed: Array
    count: Array
    replaces: Array  # the width of mat that an opening interrupts
    spacing: Array
    maximum: Array
    continuing: Array  # the steel that each rule of `Continuity` asks for, over those rules

    @property
    def area(self) -> Array:
        return MARGIN * np.maximum(self.developed, self.placed)


def _without_released(
    by_plate: dict[Face, RequiredSteel], subject: AnalysedFloor
) -> dict[Face, RequiredSteel]:
    """The plate model's needs, but for the topping in which the hand method leaves no moment."""
    table = cut_table(subject)
    kept = ~table.in_topping | (table.moments["top"] != 0) | (table.moments["bottom"] != 0)
    return {
        face: steel._replace(required=steel.required * kept, minimum=steel.minimum * kept)
        for face, steel in by_plate.items()
    }


def _asked_at(local: Sequence[LocalRequirement], face: Face) -> Array:
    """The developed and the placed steel, the bars, and the width to replace, as rows."""
    rows = [
        (s.developed, s.placed, s.least_bars, s.replaces) if s.face == face else (0, 0, 0, 0)
        for s in local
    ]
    return np.array(rows, dtype=float).reshape(-1, 4).T


def _thickest_bar(local: Sequence[LocalRequirement], face: Face) -> float:
    """That which every requirement at a face allows."""
    return min((each.thickest for each in local if each.face == face), default=np.inf)


def _nominal_insets(
    subject: AnalysedFloor, cuts: Sequence[DesignSection], outer: Direction
) -> Array:
    """Of the floor's own bar at each section, in the outer layer or the one behind it."""
    floor = subject.floor
    bar = subject.code.bars.nearest_size(floor.bar).diameter
    return floor.cover + bar * np.array([0.5 + (cut.direction != outer) for cut in cuts])


def _sagging_steel(cases: Sequence[dict[Face, RequiredSteel]]) -> Array:
    """The bottom steel that each section needs, in the worst of the analyses."""
    return np.asarray(np.max([case["bottom"].required for case in cases], axis=0))


class FloorRequirements:
    """All the steel that one floor requires. Bars for a hand method must satisfy the plate model as
    well."""

    def __init__(
        self, subject: AnalysedFloor, outer: Direction, others: Sequence[LocalRequirement] = ()
    ) -> None:
        self.subject, floor = subject, subject.floor
        strips = strip_parts(subject)
        cuts, self.strips = strips.cuts, slice(len(strips))
        self._inset = _nominal_insets(subject, cuts, outer)

        by_plate = replace(subject, actions=subject.plate)
        self.with_plate = subject.actions is not subject.plate and strip_cuts(by_plate) == cuts
        cases = [by_plate, subject] if self.with_plate else [subject]
        self._cases = [required_steel(case, dict.fromkeys(FACES, self._inset)) for case in cases]
        self._in_topping = cut_table(subject).in_topping
        if self.with_plate:
            self._cases[0] = _without_released(self._cases[0], subject)
        self._sagging = _sagging_steel(self._cases)
        self._local = [local for case in cases for local in at_supports(case)]
        self._local += [*corners_and_openings(subject, strips, self._sagging), *others]

        self.sections = strips.followed_by([local.cut for local in self._local], floor)
        self.places = places(subject, self._local)
        self._asked = {face: _asked_at(self._local, face) for face in FACES}
        self.thickest = {face: _thickest_bar(self._local, face) for face in FACES}
        self._shrinkage = shrinkage_steel(subject, strips)
        self._continuity = subject.once(Continuity)
        self._cut_offs = subject.once(CutOffs)

    @property
    def required(self) -> dict[Face, Array]:
        """For strength at the strips' sections, by the method of design."""
        return {face: self._cases[-1][face].required for face in FACES}

    def cores(self, layer: BarLayer) -> list[Interval]:
        """The offsets of the columns' cores through which a number of its bars must pass."""
        return [
            (local.cut.parts[0].low, local.cut.parts[-1].high)
            for local in self._local
            if local.least_bars
            and (local.face, local.cut.direction) == (layer.face, layer.direction)
        ]

    def at_first(self) -> dict[Face, SteelTargets]:
        """Before any bars are chosen: at the depth of the floor's nominal bar."""
        continuing = self._continuing_steel(self._cases, np.zeros(self.strips.stop))
        return self._targets(self._cases, continuing, dict.fromkeys(FACES, 1.0))

    def given(self, provided: dict[Face, Provided]) -> dict[Face, SteelTargets]:
        """The targets at the real depths of these bars, with any shrinkage steel that they lack."""
        floor, own = self.subject.floor, self.strips
        self._cases[-1] = required_steel(self.subject, {f: provided[f].inset[own] for f in FACES})
        assumed = np.full(len(self.sections), floor.cover + 1.5 * floor.bar)
        assumed[own] = self._inset
        growth = {
            face: 1
            + LEVER_LOSS * np.maximum(steel.inset - assumed, 0) / np.maximum(steel.depth, MM)
            for face, steel in provided.items()
        }
        for each in growth.values():  # a topping's one layer lies where it was assumed
            each[own][self._in_topping] = 1.0
        others = [
            {f: case[f]._replace(required=case[f].required * growth[f][own]) for f in FACES}
            for case in self._cases[:-1]
        ]
        cases = [*others, self._cases[-1]]
        continuing = self._continuing_steel(cases, provided["top"].placed[own])
        needs = self._targets(cases, continuing, {f: growth[f][own.stop :] for f in FACES})
        # Corner steel follows the span's, which grows when its bars lie deeper.
        sagging = _sagging_steel(cases)
        for face in FACES:
            needs[face].placed[own.stop :] *= self._corner_growth(sagging)
        lacking = self._shrinkage - both_faces(provided)[own]
        placed = needs["bottom"].placed[own]
        np.maximum(placed, (lacking > 0) * (provided["bottom"].placed[own] + lacking), out=placed)
        return needs

    def _corner_growth(self, sagging: Array) -> float:
        bent = self._sagging > 0
        return float(np.max(sagging[bent] / self._sagging[bent], initial=1.0))

    def too_short(
        self, crossings: BarIndex, provided: dict[Face, Provided], needs: dict[Face, SteelTargets]
    ) -> dict[Face, Array]:
        """The steel that is missing where bars stop between design sections, listed at the last
        section that they cross."""
        size, rules = len(self.sections), self._continuity
        required = {face: needs[face].developed[self.strips] for face in FACES}
        ends = self._cut_offs.after_cut_offs(
            crossings, required, {f: provided[f].depth for f in FACES}
        )
        short = {f: largest(e.row, MARGIN * e.needed - e.area, size) for f, e in ends.items()}
        pairs, there = rules.top_limits
        placed = crossings.amounts(there, "top").placed
        np.maximum.at(
            short["top"], rules.cut[pairs], MARGIN * needs["top"].continuing[pairs] - placed
        )
        return short

    def _continuing_steel(self, cases: list[dict[Face, RequiredSteel]], top_placed: Array) -> Array:
        """The steel that each rule on bar extensions asks for, in the worst of the analyses."""
        areas = [
            self._continuity.areas({f: case[f].required for f in FACES}, top_placed)
            for case in cases
        ]
        return np.asarray(np.max(areas, axis=0))

    def _targets(
        self,
        cases: list[dict[Face, RequiredSteel]],
        continuing: Array,
        growth: dict[Face, Array] | dict[Face, float],
    ) -> dict[Face, SteelTargets]:
        rules, needs = self._continuity, {}
        for face, on_face in zip(FACES, (rules.top, ~rules.top), strict=True):
            each = np.array([case[face] for case in cases])
            required, minimum, _, _ = each.max(axis=0)
            _, _, spacing, maximum = each.min(axis=0)
            np.maximum.at(minimum, rules.cut[on_face], continuing[on_face])
            anchored = on_face & rules.anchored
            np.maximum.at(required, rules.cut[anchored], continuing[anchored])
            developed, placed, count, replaces = self._asked[face]
            none, unlimited = np.zeros(len(required)), np.full(len(count), np.inf)
            needs[face] = SteelTargets(
                np.append(required, developed * growth[face]),
                np.append(minimum, placed),
                np.append(none, count),
                np.append(none, replaces),
                np.append(spacing, unlimited),
                np.append(maximum, unlimited),
                continuing,
            )
        return needs
