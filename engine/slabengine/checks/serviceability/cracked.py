"""Cracked elastic sections, and the stiffness that a span keeps."""

from dataclasses import dataclass
from typing import NamedTuple

from slabengine.analysis.actions import BeamActions, CutActions
from slabengine.analysis.plate.crack_law import LEAST_STIFFNESS
from slabengine.analysis.sections import BeamSection, centroid, inertia, slab_layers
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.table import cut_table
from slabengine.codes.code import Code
from slabengine.codes.rules.cracked import LoadedSection, cracked_section
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.service import ServiceProvisions
from slabengine.layout.parts import DesignSection, Strip
from slabengine.model import Direction, Face, SlabRegion
from slabengine.units import MM

INSIDE_COVER = 20 * MM  # a stirrup and half a bar
HANGERS = 226 * MM**2  # two 12 mm bars, the least on a face of a beam


@dataclass(frozen=True, slots=True)
class PeakMomentSection(LoadedSection):
    """A section at a peak of moment, with its stiffness and the stress in its bars."""

    def stiffness(self, rules: ServiceProvisions, live_share: float) -> float:
        """Ie/Ig under the dead load and a share of the live load."""
        load_ratio = (self.dead + live_share * self.live) / self.cracking
        effective = rules.effective_inertia(self.gross, self.cracked.inertia, load_ratio)
        return max(effective / self.gross, LEAST_STIFFNESS)

    def steel_stress(self, moment: float) -> float:
        return moment / (self.area * (self.depth - self.cracked.axis / 3))


class SpanSections(NamedTuple):
    """Midspan and the continuous ends; for a cantilever, its root alone."""

    middle: PeakMomentSection
    ends: tuple[PeakMomentSection, ...] = ()

    @property
    def sections(self) -> tuple[PeakMomentSection, ...]:
        return self.middle, *self.ends

    def stiffness(self, rules: ServiceProvisions, live_share: float) -> float:
        ends = [end.stiffness(rules, live_share) for end in self.ends]
        return rules.span_average(self.middle.stiffness(rules, live_share), ends)


def designed_steel(code: Code, section: Section, moment: float) -> float:
    """The steel that strength asks for, where the bars are not known."""
    rules = code.members
    return float(min(rules.design_steel(section, moment), rules.ductile_steel(section)))


def beam_critical(
    subject: AnalysedFloor, span: BeamActions, station: int, face: Face
) -> PeakMomentSection:
    """A section of a beam, with the steel that its strength needs and none in compression."""
    floor, code, beam = subject.floor, subject.code, span.beam
    assert span.dead_moment is not None and span.live_moment is not None
    region = floor.region_at(span.start)
    slab = region.ribs.topping if region.ribs else region.thickness
    overhangs = span.flange_width - beam.width
    shape = BeamSection(beam.width, beam.depth, slab, (overhangs, 0.0), beam.top)
    flanged = face == "bottom" and beam.top <= 0
    depth = max(beam.depth - floor.beam_cover - INSIDE_COVER, beam.depth / 2)
    section = Section(
        beam.width, depth, beam.depth, beam.concrete, floor.steel, face, "beam",
        overhangs * flanged, slab * flanged,
    )  # fmt: skip
    sign, moments = (-1, span.hogging) if face == "top" else (1, span.sagging)
    area = max(designed_steel(code, section, float(moments[station])), HANGERS)
    above = centroid(shape.layers)
    over = 0.0 if region.precast else -min(beam.top, 0.0)  # the slab over a dropped beam
    fibre = above + over if face == "top" else beam.depth - above
    modulus = code.loading.modulus(beam.concrete)
    ratio = floor.steel.modulus / modulus
    return PeakMomentSection(
        sign * float(span.dead_moment[station]),
        sign * float(span.live_moment[station]),
        shape.inertia,
        code.service.rupture_modulus(beam.concrete) * shape.inertia / fibre,
        cracked_section(section, ratio * area, depth),
        area,
        depth,
        section,
        modulus,
        sum(layer.width * layer.depth for layer in shape.layers),
        beam.depth - fibre,
    )


class _GrossSlab(NamedTuple):
    """Per width."""

    inertia: float
    area: float
    fibres: dict[Face, float]  # from the centroid to each face


class SlabCuts:
    """The cuts of a floor as cracked sections, with its real bars."""

    def __init__(self, subject: AnalysedFloor) -> None:
        self._subject = subject
        self.sections = cut_table(subject).slab
        self._known: dict[tuple[DesignSection, Face], PeakMomentSection] = {}
        self._gross: dict[tuple[int, Direction], _GrossSlab] = {}

    def at(self, strip: Strip, row: CutActions, face: Face) -> PeakMomentSection:
        if (row.cut, face) not in self._known:
            self._known[row.cut, face] = self._critical(strip, row, face)
        return self._known[row.cut, face]

    def _per_width(self, region: SlabRegion, direction: Direction) -> _GrossSlab:
        key = id(region), direction
        if key not in self._gross:
            layers = slab_layers(region, direction)
            above, height = centroid(layers), layers[-1].top + layers[-1].depth
            area = sum(each.width * each.depth for each in layers)
            self._gross[key] = _GrossSlab(
                inertia(layers), area, {"top": above, "bottom": height - above}
            )
        return self._gross[key]

    def _critical(self, strip: Strip, row: CutActions, face: Face) -> PeakMomentSection:
        code, bars, cut = self._subject.code, self._subject.bars, row.cut
        section = self.sections.of(strip, cut, face)
        depth = float(section.depth)
        if bars is None:
            area = designed_steel(code, section, row.hogging if face == "top" else row.sagging)
        else:
            provided = bars.across(cut, face)
            area, depth = provided.area, provided.depth or depth
        gross = modulus = concrete = 0.0
        for part in cut.parts:
            each, width = self._per_width(part.region, cut.direction), part.high - part.low
            gross += width * each.inertia
            concrete += width * each.area
            modulus += width * each.inertia / each.fibres[face]
        elasticity = code.loading.modulus(section.concrete)
        ratio = section.steel.modulus / elasticity
        sign = -1 if face == "top" else 1
        return PeakMomentSection(
            sign * row.dead_moment,
            sign * row.live_moment,
            gross,
            code.service.rupture_modulus(section.concrete) * modulus,
            cracked_section(section, ratio * area, depth),
            area,
            depth,
            section,
            elasticity,
            concrete,
            float(section.height) - gross / modulus,
        )
