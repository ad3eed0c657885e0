"""Shear and torsion of a beam, and the stirrups for both."""

import copy
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from slabengine.bars.rounding import rounding_for, spacing_label
from slabengine.checks.members.beams.bending import SMALLEST_BAR, BeamBars, choose_bars
from slabengine.checks.members.beams.given import GivenSpan
from slabengine.checks.members.beams.places import LAYER_GAP
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.codes.rules.members import ShearState
from slabengine.model import FACES, Face
from slabengine.model.bars import BarSize
from slabengine.units import MM

ROOMY = 100 * MM  # a spacing that needs no larger stirrup
LEG_ROOM = 75 * MM  # the least distance between legs


class Stirrups(NamedTuple):
    size: BarSize
    legs: int
    spacing: float
    inches: bool = False

    @property
    def label(self) -> str:
        return f"{self.legs} × {self.size.name} @ {spacing_label(self.spacing, self.inches)}"


class TensionSteel(NamedTuple):
    """The bars of one face, as the web's strength counts them."""

    area: float
    inset: float | None = None  # None: that of a usual bar
    doubly: bool = False  # they need compression bars at the other face


class Web:
    """A span's web under its worst shear and torque, times ``factor``."""

    def __init__(
        self, span: BeamSpan, steel: Mapping[Face, TensionSteel], factor: float = 1.0
    ) -> None:
        self.span, self.steel, self.rules = span, steel, span.rules
        actions, rules = span.actions, span.rules
        reach = span.deep.critical if span.deep else span.section("top", steel["top"].inset).depth
        for_shear, for_torsion = span.critical(reach), span.critical(reach, twisting=True)
        stations = np.unique(np.append(actions.stations, for_shear).clip(*for_torsion))
        at = stations.clip(*for_shear)
        shears = factor * span.at(actions.shear, at)
        peak = int(np.argmax(shears))
        self.critical = for_shear
        self.rounding = rounding_for(span.subject.code.bars, span.subject.floor.bar)
        self.station, self.shear = float(at[peak]), float(shears[peak])
        self.hung = factor * actions.hung * span.upstand
        hogging, sagging = (span.at(m, at)[peak] for m in (actions.hogging, actions.sagging))
        face: Face = "top" if hogging > sagging else "bottom"
        self.section = span.section(face, steel[face].inset)
        self.state = ShearState(steel[face].area, stirrups=True, clear_span=span.clear)
        slender = float(rules.concrete_shear(self.section, self.state))
        self.state = self._with_struts(self.state, float(sagging) * factor)
        self.concrete = float(rules.concrete_shear(self.section, self.state))
        self.limit = rules.largest_shear(self.section, self.concrete)
        self.deep_governs = span.deep is not None and span.deep.largest_shear < self.limit
        if span.deep and self.deep_governs:
            self.limit = span.deep.largest_shear

        self.tube, concrete = span.tube(), self.section.concrete
        torques = factor * span.at(actions.torsion, stations)
        self.threshold = rules.threshold_torque(concrete, self.tube)
        self.analysed_torque = float(torques.max())
        torques = span.without_remnant(shears, torques)
        self.torque = float(torques.max())
        self.twisted = not self.torque < self.threshold
        pairs = zip(shears, torques, strict=True)
        stresses = [rules.torsion_stress(self.section, self.tube, *pair) for pair in pairs]
        worst = int(np.argmax(stresses))
        self.stress = stresses[worst]
        self.at_worst = float(stations[worst]), float(shears[worst]), float(torques[worst])
        self.stress_limit = rules.torsion_stress_limit(self.section, slender)
        self.rules = rules.for_web(self.section, self.tube, self.shear, self.torque * self.twisted)

    def _with_struts(self, state: ShearState, moment: float) -> ShearState:
        """With Mu/(Vu·d), in a simple deep span whose struts run from its top to its bearings."""
        span = self.span
        if not span.deep or span.continuous or span.upstand or self.section.face == "top":
            return state
        on_top = all(load.on_top for load in span.loads)
        if not (on_top and all(seat.direct for seat in span.seats) and self.shear > 0):
            return state
        if given := span.given:
            developed = np.nan_to_num(given.shares[np.abs(given.stations - self.station).argmin()])
            tie = given.in_layers("bottom", developed > 0)
            state = state._replace(steel=min(state.steel, (developed * given.runs.area)[tie].sum()))
        return state._replace(shear_span=moment / (self.shear * self.section.depth))

    @property
    def for_shear(self) -> float:
        """Av/s, with hangers. In a deep beam the least horizontal steel takes its part first."""
        needed = self.rules.stirrups_for(self.section, self.shear - self.concrete)
        if deep := self.span.deep:
            width = self.section.width
            needed = (needed - deep.shares[1] * deep.horizontal * width) / deep.shares[0]
            return float(max(max(needed, 0.0) + self.hangers, deep.vertical * width))
        return needed + self.hangers

    @property
    def hangers(self) -> float:
        """Av/s that lifts the slab's load to the top of an upstand (NTC 2.5.5)."""
        return self.hung / (self.rules.phi_shear * self.rules.stirrup_fy(self.section.steel))

    @property
    def for_torsion(self) -> float:
        """At/s, of one leg."""
        torque = self.torque if self.twisted else 0.0
        return self.rules.torsion_stirrups(self.section.steel, self.tube, torque)

    def between(self, start: float, end: float) -> "Web":
        """The same web under the largest shear between two stations."""
        actions, part = self.span.actions, copy.copy(self)
        stations = np.append(actions.stations.clip(start, end), (start, end)).clip(*self.critical)
        part.shear = min(float(self.span.at(actions.shear, stations).max()), self.shear)
        return part

    def widest(self, torsion: bool) -> float:
        """The spacing of its stirrups."""
        widest = self.rules.stirrup_spacing(self.section, self.shear, self.concrete)
        if self.span.deep:
            widest = min(widest, self.span.deep.vertical_spacing)
        if any(face.doubly for face in self.steel.values()):
            ties = self.rules.compression_tie_spacing(SMALLEST_BAR, self.section.width)
            widest = min(widest, ties)
        if torsion and self.twisted:
            widest = min(widest, self.rules.torsion_spacing(self.tube))
        return widest

    def per_leg(self, legs: int, torsion: bool) -> float:
        """The area per length that each leg needs."""
        least = self.rules.minimum_stirrups(self.section)
        return max(self.for_shear / legs + (self.for_torsion if torsion else 0.0), least / legs)

    def _leg_counts(self, spacing: float) -> Sequence[int]:
        """The numbers of legs to try, fewest first. A web too thin for closed stirrups has one."""
        span = self.span
        if span.shape.width < span.closed_width:
            return (1,)
        between = self.section.width - 2 * span.inside_stirrups
        fewest = max(2, math.ceil(between / self.rules.leg_spacing(spacing)) + 1)
        return range(fewest, max(fewest, min(int(between / LEG_ROOM) + 1, fewest + 2)) + 1)

    def stirrups(self, torsion: bool) -> Stirrups | None:
        """The lightest that are not crowded, or else the first that can be placed."""
        rules, span, step = self.rules, self.span, self.rounding.stirrups
        counts = self._leg_counts(rules.stirrup_spacing(self.section, self.shear, self.concrete))
        widest = self.widest(torsion)
        options = []
        for legs in counts:
            per_leg = self.per_leg(legs, torsion)
            for bar in span.stirrup_sizes:
                spacing = (min(bar.area / per_leg, widest) + 1e-9) // step * step
                if spacing >= min(rules.closest_stirrups, widest // step * step) and spacing > 0:
                    options.append(Stirrups(bar, legs, spacing, self.rounding.inches))
        roomy = (each for each in options if each.spacing >= min(ROOMY, widest - step))
        return next(roomy, max(options, key=lambda each: each.spacing, default=None))

    def designed(self) -> Stirrups | None:
        """For its shear and torque, or for its shear alone if none take both."""
        if not math.isfinite(self.shear + self.analysed_torque):
            return None
        return self.stirrups(torsion=self.span.closed) or self.stirrups(torsion=False)

    @property
    def torsion_bars(self) -> float:
        """Al."""
        if not (self.twisted and self.span.closed):
            return 0.0
        return self.rules.torsion_longitudinal(self.section, self.tube, self.for_torsion)

    def takes_shear(self) -> bool:
        return self.shear <= self.limit and self.stirrups(torsion=False) is not None

    def takes_torsion(self) -> bool:
        if not self.twisted:
            return True
        if not self.span.closed:
            return False
        return self.stress <= self.stress_limit and self.stirrups(torsion=True) is not None


def web_of(span: BeamSpan) -> Web:
    """With its given bars, or those that it needs."""
    if span.given:
        return _with_given(span, span.given)
    bars = {face: choose_bars(span, face, _peak_moment(span, face)) for face in FACES}
    return Web(span, {face: steel_in_shear(span, face, own) for face, own in bars.items()})


def _peak_moment(span: BeamSpan, face: Face) -> float:
    return float((span.actions.hogging if face == "top" else span.actions.sagging).max())


def _with_given(span: BeamSpan, given: GivenSpan) -> Web:
    """Bars behind an outer layer that is enough by itself do not lower the web's depth."""
    peaks = {face: given.at_peak(face) for face in FACES}
    every = {face: TensionSteel(own.area, own.inset or None) for face, own in peaks.items()}
    outer = {face: _outer_layer(span, given, face) or every[face] for face in FACES}
    options = (every,) if outer == every or span.deep else (every, outer)
    return min((Web(span, steel) for steel in options), key=lambda web: web.for_shear)


def _outer_layer(span: BeamSpan, given: GivenSpan, face: Face) -> TensionSteel | None:
    """None unless it carries the face's largest moment."""
    shares, insets = given.shares[given.peak(face)], given.insets(face)
    there = ~np.isnan(shares)
    outer = there & (insets < insets[there].min(initial=np.inf) + LAYER_GAP)
    if not (steel := given.steel(face, outer)).area:
        return None
    needed = span.rules.required_steel(span.section(face, steel.inset), _peak_moment(span, face))
    enough = shares[outer] @ given.runs.area[outer] >= needed
    return TensionSteel(steel.area, steel.inset) if enough else None


def steel_in_shear(span: BeamSpan, face: Face, bars: BeamBars | None) -> TensionSteel:
    """Of a designed face: what it requires, no deeper than a usual bar or than its own."""
    usual = span.section(face)
    if bars is None:
        return TensionSteel(span.rules.ductile_steel(usual))
    inset = usual.height - min(usual.depth, bars.section.depth)
    return TensionSteel(bars.required, inset, bars.compression > 0)
