"""The spans of beams, and the envelopes of the forces along them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.beam_forces import (
    CutStretch,
    StretchForces,
    stretch_forces,
)
from slabengine.analysis.plate.beam_runs import Piece, Stop
from slabengine.analysis.plate.body import GAP
from slabengine.analysis.plate.patterns import Patterns
from slabengine.analysis.plate.solve import Solution
from slabengine.layout.cuts import NUDGE
from slabengine.model import Floor

STUB = 0.3  # a shorter span is checked only if it carries a beam or a concentrated load
BEARS = 0.3  # a crossing beam that takes this share of the mean shear in the bay is a support
SAGS = 0.25  # so is one at the end of a beam that sags by this share of its largest moment
FIXED = 0.3  # an end that hogs by this share of its span's largest moment is continuous
BACK_SPAN = 1.0  # so is one beyond which the beam runs on this far


def beam_actions(floor: Floor, solution: Solution, patterns: Patterns) -> tuple[BeamActions, ...]:
    """Envelopes along every span. A beam that lies on a wall has no span there."""
    spans = spans_of_runs(floor, solution)
    return tuple(actions for span in spans for actions in span.actions(solution, patterns))


def spans_of_runs(floor: Floor, solution: Solution) -> Iterator["SpanOfRun"]:
    """Every span, with its forces by load case."""
    pairs = stretch_forces(floor, solution).items()
    for _, own in groupby(pairs, key=lambda pair: pair[0].run):
        yield from _Line(*zip(*own, strict=True)).spans()


@dataclass(frozen=True, eq=False)
class _Line:
    """Stretches that follow each other, with their forces."""

    cuts: tuple[CutStretch, ...]
    forces: tuple[StretchForces, ...]

    @cached_property
    def stations(self) -> Floats:
        return np.concatenate([cut.stations for cut in self.cuts])

    def joined(self, force: str) -> Floats:
        return np.concatenate([getattr(each, force) for each in self.forces])

    def between(self, before: Stop | None, after: Stop | None) -> "_Line":
        low, high = before.low if before else -math.inf, after.low if after else math.inf
        own = [i for i, cut in enumerate(self.cuts) if low < cut.stretch.low < high]
        return _Line(tuple(self.cuts[i] for i in own), tuple(self.forces[i] for i in own))

    def spans(self) -> Iterator["SpanOfRun"]:
        dividing = [stop for stop in self.cuts[0].run.stops if self._divides(stop)]
        for before, after in pairwise([None, *dividing, None]):
            line = self.between(before, after)
            ends = [stop if stop and stop.kind != "gap" else None for stop in (before, after)]
            if line.cuts and (span := SpanOfRun(line, ends[0], ends[1])).matters:
                yield span

    def _bay_around(self, stop: Stop) -> "_Line":
        """The stretches between the nearest columns, walls or gaps on each side of a stop."""
        firm = [each for each in self.cuts[0].run.stops if each.kind != "beam"]
        before = next((each for each in firm[::-1] if each.low < stop.low), None)
        return self.between(before, next((each for each in firm if each.low > stop.low), None))

    def _divides(self, stop: Stop) -> bool:
        """Columns, walls and gaps do, and the beams that push this one up."""
        if stop.kind != "beam":
            return True
        bay = self._bay_around(stop)
        if not bay.cuts:
            return False
        shear, moment = (bay.joined(force).sum(axis=1) for force in ("shear", "moment"))
        behind = np.searchsorted(bay.stations, (stop.low + stop.high) / 2)
        lift = np.diff(shear, prepend=0.0, append=0.0)[behind]
        if behind in (0, len(shear)):
            # The tip of a cantilever neither sags nor takes a moment from what lifts it.
            held = -moment[-bool(behind)] if lift > 0 else 0.0
            if max(moment.max(), held) > SAGS * np.abs(moment).max():
                return True
        return bool(lift > BEARS * np.abs(shear).mean())


@dataclass(frozen=True, eq=False)
class SpanOfRun:
    line: _Line
    before: Stop | None  # its supports
    after: Stop | None

    @property
    def ends(self) -> tuple[float, float]:
        return self.line.stations[0] - NUDGE, self.line.stations[-1] + NUDGE

    @property
    def matters(self) -> bool:
        """A stub that only the slab loads is a part of its support, and left to the slab."""
        (low, high), cuts = self.ends, self.line.cuts
        crossed = any(
            stop.kind == "beam" and stop.low < high + GAP and stop.high > low - GAP
            for stop in cuts[0].run.stops
            if (self.before and self.after) or stop not in (self.before, self.after)
        )
        return high - low >= STUB or crossed or any(cut.loaded for cut in cuts)

    def actions(self, solution: Solution, patterns: Patterns) -> Iterator[BeamActions]:
        """One for each beam in it. Each gets the whole span, with forces where its section is."""
        line, (low, high), run = self.line, self.ends, self.line.cuts[0].run
        moment, shear, torque = (line.joined(force) for force in ("moment", "shear", "torque"))
        loose, loose_shear = self._without_fixity(moment, shear)
        (hogging, sagging), cases = patterns.envelope(np.stack([-moment, loose]))
        sagging = np.maximum(sagging, patterns.largest(moment))
        shear = patterns.largest(shear, -shear, loose_shear, -loose_shear)
        torque = patterns.largest(torque, -torque)
        continuous = (False, False) if self.is_precast else self._continuous(moment.sum(axis=1))
        moment = np.where((loose + moment).sum(axis=1, keepdims=True) > 0, loose, moment)
        hung = patterns.largest(np.array([each.hung for each in line.forces]))
        named = tuple((each, np.array(values)) for each, values in patterns.named(moment))
        counts = [len(cut.stations) for cut in line.cuts]
        for piece in self._pieces():
            alike = np.array([cut.stretch.piece.section == piece.section for cut in line.cuts])
            own = np.repeat(alike, counts)
            case = np.where(hogging > sagging, *cases)[
                (own * np.maximum(hogging, sagging)).argmax()
            ]
            yield BeamActions(
                piece.beam,
                run.point(low, piece.offset),
                run.point(high, piece.offset),
                np.concatenate([[low], line.stations[1:-1], [high]]) - low,
                own * hogging,
                own * sagging,
                own * shear,
                own * torque,
                solution.body.sections[piece.number].flange_width,
                patterns.names[case],
                # With no support at all, the slab holds it up: it is no cantilever.
                (bool(self.before or not self.after), bool(self.after or not self.before)),
                continuous,
                patterns.dead(moment),
                patterns.live(moment),
                hung=float(hung[alike].max()),
                named_moments=named,
            )

    @property
    def is_precast(self) -> bool:
        precast = any(cut.stretch.piece.beam.precast for cut in self.line.cuts)
        return precast and bool(self.before and self.after)

    def _without_fixity(self, moment: Floats, shear: Floats) -> tuple[Floats, Floats]:
        """Those of a precast span that is hinged at the middle of each seat, by statics."""
        if not (self.is_precast and self.before and self.after):
            return moment, shear
        depth, stations = self.line.cuts[0].stretch.piece.beam.depth, self.line.stations
        first, last = (min(stop.high - stop.low, depth) / 2 for stop in (self.before, self.after))
        start, end = moment[0] - first * shear[0], moment[-1] + last * shear[-1]
        slope = (end - start) / (first + np.ptp(stations) + last)
        return moment - start - np.outer(stations - stations[0] + first, slope), shear - slope

    def _pieces(self) -> list[Piece]:
        """One for each element and section, without the ends that barely reach into the span."""
        stretches = [cut.stretch for cut in self.line.cuts]
        lengths = {
            piece: sum(
                max(min(piece.high, each.high) - max(piece.low, each.low), 0.0)
                for each in stretches
                if each.piece.section == piece.section
            )
            for piece in self.line.cuts[0].run.pieces
        }
        pieces = {}
        for piece, length in lengths.items():
            longest = max(own for other, own in lengths.items() if other.section == piece.section)
            if length > 0 and length >= min(STUB, longest):
                pieces[piece.beam.id, piece.section] = piece
        return list(pieces.values())

    def _continuous(self, moment: Floats) -> tuple[bool, bool]:
        (low, high), stretches = self.ends, self.line.cuts[0].run.stretches
        fixed = -moment[[0, -1]] > FIXED * np.abs(moment).max()
        return (
            bool(self.before and (stretches[0].low < low - BACK_SPAN or fixed[0])),
            bool(self.after and (stretches[-1].high > high + BACK_SPAN or fixed[1])),
        )
