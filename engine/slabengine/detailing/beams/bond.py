"""The lengths that anchor and lap the bars of a floor's beams, most of which are alike."""

from functools import cached_property

import numpy as np

from slabengine.bars.rounding import rounding_for, up
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.beams.places import beam_bond
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.units import MM


class BeamBarLengths:
    """Of one bar in a span, as crowded as the code allows, with so much concrete ``below`` it."""

    def __init__(self, span: BeamSpan, diameter: float, below: float) -> None:
        floor, code = span.subject.floor, span.subject.code
        held = np.array([[diameter], [span.inside_stirrups + diameter / 2], [below], [0.0]])
        self._rules, self.bond = code.bars, beam_bond(floor, code, span.actions.beam, *held)
        self.straight = float(np.max(code.bars.tension_length(self.bond)))
        self.development = self.straight + MM  # as it is drawn
        lap = float(np.max(code.bars.lap_length(self.bond)))
        self.lap = up(lap, rounding_for(code.bars, floor.bar).cut)

    @cached_property
    def hooked(self) -> float:
        return float(np.max(self._rules.hook_length(self.bond)))

    @cached_property
    def shortest_hook(self) -> float:
        return float(np.max(self._rules.shortest_hook(self.bond)))

    @cached_property
    def bend_radius(self) -> float:
        return float(np.max(self._rules.bend_radius(self.bond)))


def bar_lengths(span: BeamSpan, diameter: float, below: float) -> BeamBarLengths:
    known = span.subject.once(_known_lengths)
    key = diameter, below, span.inside_stirrups, span.actions.beam.concrete
    if key not in known:
        known[key] = BeamBarLengths(span, diameter, below)
    return known[key]


def _known_lengths(_: AnalysedFloor) -> dict[tuple[object, ...], BeamBarLengths]:
    return {}
