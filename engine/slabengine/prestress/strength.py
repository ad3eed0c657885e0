"""The flexural strength of a section with tendons, and the bonded bars that it needs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from slabengine.analysis.sections import beam_section, centroid, inertia
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.sections import bar_inset
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import Worked, size, steel_area, stress
from slabengine.model import Face
from slabengine.prestress.stages import Stage, StressedSection
from slabengine.units import Quantity

FORMULA = "φMn = φ·[Aps·fps·(dp − a/2) + As·fy·(d − a/2)]"
ROUNDS = 4  # the stress in bonded tendons and the bars beside them depend on each other
SLIGHT = 0.1  # of a span's largest moment: a lesser peak is none
EARLY_STAGES: tuple[Stage, ...] = ("transfer", "construction")


class Resistance(NamedTuple):
    moment: float
    formula: str
    values: dict[str, Quantity]


class TensionFace:
    """One face of a section with tendons. They count as bars of equal force, at their own depth."""

    def __init__(self, subject: AnalysedFloor, stressed: StressedSection, face: Face) -> None:
        self.subject, self.stressed, self.face = subject, stressed, face
        self.members, self.rules = subject.code.members, subject.code.prestress
        self.shape = shape = stressed.section.shapes[face]
        inset = shape.height - shape.depth if stressed.section.beam else bar_inset(subject.floor)
        self.tendons = stressed.steel(face, inset)
        self.demand = stressed.factored[face]
        self.peak = self.near_peak = False

    @cached_property
    def phi(self) -> float:
        return self.rules.phi_flexure(self.shape, self.tendons.bonded) or self.members.phi_flexure

    @property
    def fy(self) -> float:
        return self.members.design_fy(self.shape.steel)

    def fps(self, bars: float) -> Worked:
        """Tendons in the half that is compressed keep their effective stress."""
        if self.tendons.depth < self.shape.height / 2 - 1e-6:
            return Worked(self.tendons.fse, "", "fps = fse", {"fse": stress(self.tendons.fse)})
        return self.rules.fps(self.shape, self.tendons, bars, self.members)

    @cached_property
    def most_force(self) -> float:
        """Of tendons and bars together, in a section that stays ductile."""
        axis = self.rules.deepest_axis(self.tendons)
        most = float(self.members.ductile_steel(self.shape))
        if axis < self.shape.depth:
            strain = self.members.crushing_strain * (self.shape.depth / max(axis, 1e-6) - 1)
            most = min(most, float(self.members.steel_at_strain(self.shape, strain)))
        return most * self.fy

    def _tendon_force(self, bars: float) -> float:
        return min(self.tendons.area * self.fps(bars).value, self.most_force)

    @cached_property
    def most_bars(self) -> float:
        bars = 0.0
        for _ in range(ROUNDS if self.tendons.bonded else 1):
            bars = (self.most_force - self._tendon_force(bars)) / self.fy
        return bars

    def resistance(self, bars: float, shift: float = 0.0) -> Resistance:
        """With bars that lie ``shift`` deeper than usual. Those beyond the most add nothing."""
        bars = min(bars, self.most_bars)
        force, fps = self._tendon_force(bars), self.fps(bars)
        shape: Section = self.members.reduced(replace(self.shape, depth=self.shape.depth + shift))
        dp = self.tendons.depth + float(shape.depth) - self.shape.depth - shift
        arm = float(self.members.stress_block(shape, force + bars * self.fy)[1])
        moment = self.phi * (force * (dp - arm) + bars * self.fy * (shape.depth - arm))
        values = {
            "φ": Quantity(self.phi),
            "Aps": steel_area(force / fps.value),
            "fps": stress(fps.value),
            "dp": size(dp),
            "a": size(2 * arm),
            "As": steel_area(bars),
            "fy": stress(self.fy),
            "d": size(shape.depth),
        }
        return Resistance(float(moment), f"{FORMULA}; {fps.formula}", {**fps.values, **values})

    def bars_for(self, moment: float) -> float:
        """The bars with which it carries a moment; infinite where none are enough."""
        bars = 0.0
        for _ in range(ROUNDS if self.tendons.bonded else 1):
            force = self._tendon_force(min(bars, self.most_bars))
            about_bars = moment / self.phi + force * (self.shape.depth - self.tendons.depth)
            steel = self.members.required_steel(self.shape, about_bars * self.members.phi_flexure)
            bars = max(float(steel) - force / self.fy, 0.0)
        return bars if moment > 0 else 0.0

    @cached_property
    def cracking_moment(self) -> float:
        """The moment that cracks the face, as a magnitude."""
        section, sign = self.stressed.section, 1 if self.face == "bottom" else -1
        rupture = self.subject.code.service.rupture_modulus(section.concrete)
        axial = self.stressed.stages["service"].precompression
        whole = sign * ((rupture + axial) * section.modulus(self.face) - self.stressed.primary)
        return whole * self._own_share()

    def _own_share(self) -> float:
        """Of the moment that cracks a beam's wide flange: that of the section whose steel counts.

        The slab beyond it has steel of its own, and its own checks.
        """
        section = self.stressed.section
        if section.beam is None or self.face == "bottom":
            return 1.0
        layers = beam_section(
            self.subject.floor, self.subject.plate.beams[section.beam[0]].beam
        ).layers
        return min(inertia(layers) / centroid(layers) / -section.modulus("top"), 1.0)

    @cached_property
    def cracking_factor(self) -> float:
        """The least strength over the cracking moment; zero where none is asked for."""
        if not self.peak:
            return 0.0
        bars = min(self.bars_for(self.demand), self.most_bars)
        force = self._tendon_force(bars)
        index = force / (force + bars * self.fy)
        assert self.stressed.tendons is not None
        kinds, two_way = self.stressed.tendons.bonds, self.stressed.section.two_way
        return max(self.rules.cracking_factor(bonded, two_way, index) for bonded in kinds)

    @cached_property
    def least_bars(self) -> Worked | None:
        """The least bonded steel, apart from that over columns."""
        stressed, section = self.stressed, self.stressed.section
        found: list[Worked | None] = []
        if section.flat and self.face == "bottom":
            pull = (
                stressed.tension("service", "bottom"),
                stressed.tension_force("service", "bottom"),
            )
            found.append(self.rules.sagging_steel(self.shape, *pull))
            if section.span and self.near_peak and _is_end_span(self.subject, stressed):
                found.append(self.rules.end_span_steel(self.shape, self.tendons))
        elif not section.flat and self.near_peak and not self.tendons.bonded:
            found.append(self.rules.one_way_steel(section.tension_area(self.face)))
        return max((w for w in found if w and w.value > 0), key=lambda w: w.value, default=None)

    def early_bars(self, stage: Stage) -> float:
        """For the whole tension of the concrete, where that is over its limit before service."""
        assert self.stressed.tendons is not None
        fci = self.stressed.tendons.system.transfer_strength(self.shape.concrete)
        if self.stressed.tension(stage, self.face) <= self.rules.transfer_tension(fci).stress:
            return 0.0
        force = self.stressed.tension_force(stage, self.face)
        return force / self.rules.transfer_bar_stress(self.shape.steel)

    @cached_property
    def needed(self) -> float:
        """The bars that every rule together asks for."""
        moment = max(self.demand, self.cracking_factor * self.cracking_moment)
        early = [self.early_bars(each) for each in EARLY_STAGES if each in self.stressed.stages]
        least = self.least_bars.value if self.least_bars else 0.0
        return max(min(self.bars_for(moment), self.most_bars), least, *early)


def faces_along(
    subject: AnalysedFloor, member: Sequence[StressedSection], face: Face
) -> list[TensionFace]:
    """One face of a span's sections, each knowing whether the moment peaks at or near it."""
    faces = [TensionFace(subject, each, face) for each in member]
    least = SLIGHT * max(max(each.factored.values()) for each in member)
    moments = [-math.inf, *(each.demand for each in faces), -math.inf]
    for before, each, after in zip(moments, faces, moments[2:], strict=False):
        each.peak = each.demand > least and each.demand >= max(before, after)
    peaks = [each.stressed.section.station for each in faces if each.peak]
    for each in faces:
        section = each.stressed.section
        reach = subject.code.prestress.bar_reach * section.clear
        each.near_peak = any(abs(section.station - peak) <= reach for peak in peaks)
    return faces


def _is_end_span(subject: AnalysedFloor, stressed: StressedSection) -> bool:
    span = stressed.section.span
    return any(span in (*frame.bays[:1], *frame.bays[-1:]) for frame in subject.layout.frames)
