"""The reactions of precast beams as simple spans, by statics from those of continuous ones.

Forces are arrays over the columns of the plate's solution: its load cases and their panels.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import Actions, Reaction, SimpleBearing
from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.beam_runs import Stop
from slabengine.analysis.plate.beams import SpanOfRun, spans_of_runs
from slabengine.analysis.plate.model import PlateModel
from slabengine.model.building import members_under

MOST_BEAMS = 4  # through which a load passes on its way to a column or wall


class HingedEnd(NamedTuple):
    """The middle of a seat. ``way`` is 1 at a span's start and -1 at its end."""

    span: SpanOfRun
    stop: Stop
    way: int

    @property
    def row(self) -> int:
        return 0 if self.way > 0 else -1

    @property
    def face(self) -> float:
        return float(self.span.line.stations[self.row])

    @property
    def station(self) -> float:
        depth = self.span.line.cuts[0].stretch.piece.beam.depth
        return self.face - self.way * min(self.stop.high - self.stop.low, depth) / 2

    @property
    def bearing(self) -> float:
        """The station halfway from the face to where its beam ends; the face, if it ends there."""
        piece = self.span.line.cuts[self.row].stretch.piece
        end = np.clip(piece.low if self.way > 0 else piece.high, self.stop.low, self.stop.high)
        return (self.face + float(end)) / 2

    def point(self, station: float) -> Floats:
        cut = self.span.line.cuts[self.row]
        return np.array(cut.run.point(station, cut.stretch.piece.offset))

    @property
    def shear(self) -> Floats:
        return np.asarray(self.span.line.joined("shear")[self.row])

    def moment_at(self, station: float) -> Floats:
        moment = self.span.line.joined("moment")[self.row]
        return np.asarray(moment + (station - self.face) * self.shear)


def _ends(span: SpanOfRun) -> list[HingedEnd]:
    pairs = (span.before, 1), (span.after, -1)
    return [HingedEnd(span, stop, way) for stop, way in pairs if stop]


@dataclass(eq=False)
class _HingedFrame:
    """What letting go the ends of the precast spans adds to each column and wall."""

    model: PlateModel

    def __post_init__(self) -> None:
        self.spans = list(spans_of_runs(self.model.floor, self.model.solution))
        self.members = members_under(self.model.floor)
        self.added: dict[str, list[Floats]] = defaultdict(list)  # a force and two moments
        self.seats: list[SimpleBearing] = []
        for span in self.spans:
            if span.is_precast:
                self._let_go(span)

    @cached_property
    def _axes(self) -> Floats:
        ends = ([span.line.cuts[0].run.point(at) for at in span.ends] for span in self.spans)
        return np.asarray(shapely.linestrings(list(ends)))

    def _let_go(self, span: SpanOfRun) -> None:
        ends = _ends(span)
        freed = [end.moment_at(end.station) - self._overhang(end) for end in ends]
        slope = (freed[1] - freed[0]) / (ends[1].station - ends[0].station)
        along = span.line.cuts[0].run.along
        for end, moment in zip(ends, freed, strict=True):
            self._pass_on(end, -end.way * slope, MOST_BEAMS)
            if end.stop.kind == "firm":
                reaction, (name, arm) = end.way * (end.shear - slope), self._under(end)
                couple = end.way * moment + reaction * (end.bearing - end.station)
                self.added[name].append(np.vstack([0 * couple, np.outer(along, couple)]))
                x, y = (arm + along * (end.bearing - end.station)).tolist()
                self.seats.append(
                    SimpleBearing(name, float(self.model.patterns.live(reaction)), (x, y))
                )

    def _overhang(self, end: HingedEnd) -> Floats | float:
        """The moment of a cantilever beyond it, which its back span must keep."""
        tips = (x for span in self.spans if len(_ends(span)) == 1 for x in _ends(span))
        beyond = next((each for each in tips if each.stop is end.stop), None)
        return beyond.moment_at(end.station) if beyond else 0.0

    def _under(self, end: HingedEnd) -> tuple[str, Floats]:
        """The nearest column or wall, and the arm from its centroid."""
        at = end.point(end.station)
        member = min(self.members, key=lambda each: each.section.distance(shapely.Point(at)))
        return member.id, at - member.section.centroid.coords[0]

    def _pass_on(self, end: HingedEnd, force: Floats, beams: int) -> None:
        """A beam that carries it shares the force between its own supports, as a lever."""
        at, run = end.point(end.station), end.span.line.cuts[0].run
        others = [x.line.cuts[0].run is not run and bool(_ends(x)) for x in self.spans]
        if end.stop.kind == "firm" or not (beams and any(others)):
            name, arm = self._under(end)
            self.added[name].append(np.outer([1.0, *arm], force))
            return
        gaps = np.where(others, shapely.distance(self._axes, shapely.Point(at)), np.inf)
        ends = _ends(self.spans[int(gaps.argmin())])
        carrier = ends[0].span.line.cuts[0].run
        station, stations = (at - carrier.origin) @ carrier.along, [x.station for x in ends]
        far = float(np.interp(station, stations, (0.0, 1.0))) if ends[1:] else 0.0
        for each, share in zip(ends, (1 - far, far), strict=False):
            self._pass_on(each, share * force, beams - 1)

    def reactions(self, continuous: tuple[Reaction, ...]) -> Iterator[Reaction]:
        for reaction in continuous:
            if reaction.id not in self.added:
                yield reaction
                continue
            added = self.model.patterns.by_case(np.sum(self.added[reaction.id], axis=0))
            forces = {
                case: reaction.cases.get(case, 0.0) + float(x[0]) for case, x in added.items()
            }
            pairs = ((case, (pair + added[case][1:]).tolist()) for case, pair in reaction.moments)
            moments = tuple((case, (x, y)) for case, (x, y) in pairs)
            yield replace(reaction, moments=moments).with_cases(forces)


def with_simple_spans(actions: Actions) -> Actions:
    """With the reactions of its precast beams as simple spans. The continuous ones are kept."""
    if actions.model is None or not any(beam.precast for beam in actions.model.floor.beams):
        return actions
    frame = _HingedFrame(actions.model)
    return replace(
        actions,
        reactions=tuple(frame.reactions(actions.reactions)),
        if_continuous=actions.reactions,
        beam_seats=tuple(frame.seats),
    )
