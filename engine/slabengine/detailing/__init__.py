"""Bars: designing them, counting those that are given, and checking how they are detailed."""

from collections.abc import Iterable
from dataclasses import replace

from slabengine.bars.reinforcement import Reinforcement
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check
from slabengine.checks.wings import wing_subjects
from slabengine.detailing.beams.cages import beam_cages
from slabengine.detailing.checks import check_detailing
from slabengine.detailing.designed.punching_steel import punching_groups
from slabengine.detailing.designed.rounds import design
from slabengine.detailing.required.for_shear import ShearNeeds, for_shear, shear_needs
from slabengine.detailing.supplied.counting import take_given
from slabengine.layout.parts import Wing
from slabengine.layout.turning import turned
from slabengine.layout.wings import grid_of
from slabengine.model.bars import GivenBars

__all__ = ["Reinforcement", "add_shear_reinforcement", "check_detailing", "reinforce"]


def reinforce(subject: AnalysedFloor) -> Reinforcement:
    """The floor's given bars, or else a design; in each wing, along its own axes."""
    given, wings = subject.floor.given_bars, subject.layout.wings
    grids = [grid_of(each, wings) for each in given.modelled] if given and wings else []

    def given_in(wing: Wing | None) -> GivenBars | None:
        if not given or not grids:
            return given
        own = (each for each, grid in zip(given.modelled, grids, strict=True) if grid is wing)
        return replace(given, modelled=tuple(own))

    shear = [] if given else shear_needs(subject)
    bars = _along_axes(subject, given_in(None), shear, 0.0)
    for wing, own in wing_subjects(replace(subject, bars=None)):
        bars = bars.with_wing(
            wing, _along_axes(own, turned(given_in(wing), wing.angle), shear, wing.angle)
        )
    return bars


def add_shear_reinforcement(subject: AnalysedFloor, checks: Iterable[Check]) -> Reinforcement:
    """The floor's bars, with its punching reinforcement and the cages of its beams."""
    assert subject.bars is not None
    checks = tuple(checks)
    groups = (*subject.bars.groups, *punching_groups(subject.floor, checks))
    return replace(subject.bars, groups=groups, cages=beam_cages(subject, checks))


def _along_axes(
    subject: AnalysedFloor, given: GivenBars | None, shear: ShearNeeds, angle: float
) -> Reinforcement:
    if given is not None:
        return take_given(subject, given)
    return design(subject, list(for_shear(subject, shear, angle)))
