"""What the checks of a span's given bars share."""

from functools import cached_property
from typing import Any

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.checks.members.beams.given import GivenSpan
from slabengine.checks.members.beams.places import beam_bond
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.stirrup_needs import laid_for
from slabengine.checks.members.beams.stops import BarLap, LongBar, laps_of, steel_across
from slabengine.checks.members.beams.web import Web, web_of
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.beams import StirrupNeed
from slabengine.codes.rules.members import MemberLimit
from slabengine.model import FACES, Face
from slabengine.model.bars import bar_size
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

Case = tuple[MemberLimit, dict[str, Any]]  # a limit, and the fields of its check


def case(span: BeamSpan, limit: MemberLimit, station: float) -> Case:
    """With the symbols on the two sides of its first ≤."""
    fields = span.fields("beam_bars", min(max(station, 0.0), span.clear))
    del fields["key"]
    symbols = limit.formula.split("; ")[0].split(" ≤ ")
    sides = (Quantity(float(side), limit.dim) for side in (limit.demand, limit.capacity))
    fields["values"] = dict(zip(symbols, sides, strict=True)) if len(symbols) == 2 else {}
    return limit, fields | {"combination": span.actions.combination}


class GivenDetail:
    """A span, with its given bars one by one."""

    def __init__(self, span: BeamSpan, given: GivenSpan) -> None:
        self.span, self.given, self.code = span, given, span.subject.code
        self.rules = self.code.beams

    @cached_property
    def web(self) -> Web:
        return web_of(self.span)

    @cached_property
    def bars(self) -> dict[Face, list[LongBar]]:
        return {face: self._bars(face) for face in FACES}

    @cached_property
    def laps(self) -> dict[Face, list[BarLap]]:
        return {face: laps_of(bars) for face, bars in self.bars.items()}

    def _bars(self, face: Face) -> list[LongBar]:
        chosen = self.given.in_layers(face, np.ones(len(self.given.runs), dtype=bool))
        runs, insets = self.given.runs[chosen], self.given.insets(face)[chosen]
        places = (runs.start, runs.end, runs.offset, insets, runs.diameter)
        ends = (runs.before, runs.after, runs.start_hook, runs.end_hook)
        return [
            LongBar(start, end, aside, inset, bar_size(diameter), (before, after), (first, last))
            for start, end, aside, inset, diameter, before, after, first, last in zip(
                *(column.tolist() for column in (*places, *ends)), strict=True
            )
        ]

    def across(self, face: Face, station: float) -> float:
        return steel_across(self.bars[face], self.laps[face], station)

    def developed(self, station: float) -> Array:
        """The area of each run that counts at a section."""
        row = int(np.abs(self.given.stations - station).argmin())
        return np.asarray(np.nan_to_num(self.given.shares[row]) * self.given.runs.area)

    def bond(self, face: Face, bar: LongBar, start: float, end: float) -> Bond:
        """Of a bar between two stations, with the credit for the stirrups there."""
        span, middle = self.span, (start + end) / 2
        lapped = {lap.second for lap in self.laps[face] if lap.covers(middle)}
        level = [b for b in self.bars[face] if abs(b.inset - bar.inset) < bar.size.diameter]
        layer = [b for b in level if b.start <= middle <= b.end and b not in lapped]
        pitch = float(np.diff(sorted(b.aside for b in layer)).min(initial=np.inf))
        cover = min(bar.inset, span.shape.width / 2 - abs(bar.aside))
        below = span.shape.depth - bar.inset if face == "top" else bar.inset
        held = (np.array([each]) for each in (bar.size.diameter, cover, below, pitch))
        bond = beam_bond(span.subject.floor, self.code, span.actions.beam, *held)
        return bond._replace(transverse=self._stirrups(start, end) / max(len(layer), 2))

    def _stirrups(self, start: float, end: float) -> float:
        """Atr/s of the two outer legs, at their widest spacing."""
        sets = self.given.stirrups
        if sets is None or not len(sets) or start < 0 or end > self.span.clear:
            return 0.0
        widest = laid_for(StirrupNeed(0.0, start, end, ""), sets, self.span.clear).spacing
        area = min(sets.legs.min(), 2) * bar_size(float(sets.diameter.min())).area
        return float(area / widest) if widest > MM else 0.0

    def compare(
        self, topic: str, station: float, title: Text, formula: str, *sides: float, **more: Any
    ) -> Case:
        """``sides`` are the demand and the capacity, which are areas of steel unless said."""
        name, dim = more.pop("name", topic), more.pop("dim", Dim.STEEL_AREA)
        more.setdefault("otherwise", self.rules.otherwise)
        demand, capacity = map(float, sides)
        clause = more.pop("clause", None) or self.rules.cite(topic)
        limit = MemberLimit(name, title, clause, formula, demand, capacity, dim, **more)
        return case(self.span, limit, station)
