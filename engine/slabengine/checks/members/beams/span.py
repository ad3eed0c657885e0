"""One span of a concrete beam: its sections, its supports, and the actions it is designed for."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from slabengine.analysis import torsion
from slabengine.analysis.actions import BeamActions, Floats
from slabengine.analysis.sections import BeamSection
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.beams.given import GivenSpan
from slabengine.codes.rules.members import MemberProvisions, Section
from slabengine.codes.rules.members.shear import DeepBeam, Tube
from slabengine.model import XY, Face
from slabengine.model.bars import BarSize
from slabengine.units import MM

LEVEL = 20 * MM  # a slab this near a beam's top or bottom is its flange there
NEAR_TOP = 0.25  # a slab that lies lower, as a share of the depth, hangs from its beam
SLIGHT = 0.05  # a load under this share of the span's shear moves the section only part way
STRUT = 0.2  # one over this share makes a strut to the support


class ConcentratedLoad(NamedTuple):
    """A factored concentrated load, between two distances from the start of a span."""

    low: float
    high: float
    force: float
    on_top: bool  # or else brought to its side by another beam

    def within(self, low: float, high: float) -> float:
        """The force that acts between two stations."""
        inside = min(self.high + MM, high) - max(self.low - MM, low)
        return self.force * max(inside, 0.0) / (self.high - self.low + 2 * MM)


class BeamBearing(NamedTuple):
    """What an end of a span rests on."""

    direct: bool = False  # a column or wall, whose reaction compresses the end
    half: float = 0.0  # from its face to its centre
    area: float = 0.0  # on which a wall bears
    beyond: float = 0.0  # the load on that area from the wall's next span, and down its pier
    rises: bool = False  # it is of concrete, and goes on above


@dataclass(frozen=True)
class BeamSpan:
    subject: AnalysedFloor
    actions: BeamActions
    shape: BeamSection
    key: str
    seats: tuple[BeamBearing, BeamBearing]
    room: XY  # the slab on each side: to its edge, or halfway to the next beam or wall
    loads: tuple[ConcentratedLoad, ...]
    hinges: torsion.Hinges
    given: GivenSpan | None = None  # its stated or modelled bars

    @property
    def rules(self) -> MemberProvisions:
        return self.subject.code.members

    @property
    def clear(self) -> float:
        return math.dist(self.actions.start, self.actions.end)

    @property
    def cantilever(self) -> bool:
        return not all(self.actions.supported)

    @property
    def continuous(self) -> bool:
        return any(self.actions.continuous)

    @property
    def length(self) -> float:
        """The clear span plus the depth, and no more than between centres."""
        if self.cantilever:
            return self.clear
        return self.clear + sum(min(seat.half, self.shape.depth / 2) for seat in self.seats)

    @cached_property
    def chosen(self) -> dict[tuple[Face, float], Any]:
        """The bars that were chosen for it, by face and moment."""
        return {}

    @cached_property
    def sizes(self) -> tuple[BarSize, ...]:
        return self.subject.code.bars.sizes(self.subject.floor.bar)

    @cached_property
    def stirrup_sizes(self) -> list[BarSize]:
        return torsion.stirrup_sizes(self.subject.floor, self.subject.code)

    @property
    def cover(self) -> float:
        return torsion.cover_of(self.subject.floor, self.actions.beam)

    @property
    def inside_stirrups(self) -> float:
        """From a face of the beam to the inside of its stirrups."""
        return self.cover + self.stirrup_sizes[0].diameter

    @property
    def closed_width(self) -> float:
        return torsion.closed_width(self.cover, self.stirrup_sizes[0].diameter)

    @property
    def closed(self) -> bool:
        """Whether its web holds closed stirrups."""
        return torsion.holds_closed_stirrups(self.shape, self.cover, self.stirrup_sizes[0].diameter)

    @property
    def upstand(self) -> bool:
        return self.shape.top > NEAR_TOP * self.actions.beam.depth

    @cached_property
    def needs_torque(self) -> bool:
        """Whether its torsion is equilibrium torsion: the slab on it would fall without."""
        return self.hinges.needs_torque(self.actions.start, self.actions.end, self.shape.width)

    def without_remnant(self, shears: Floats, torques: Floats) -> Floats:
        """The torques for design. In compatibility torsion, the small torque that the softened web
        still shows in the plate model is taken off."""
        subject = self.subject
        limit = torsion.torque_limit(subject.floor, subject.code, self.actions.beam, self.shape)
        kept = limit.without_remnant(shears, torques)
        return kept if (kept < torques).any() and not self.needs_torque else torques

    def section(self, face: Face, inset: float | None = None) -> Section:
        """With ``face`` in tension; a slab at the other face is its flange."""
        shape, beam = self.shape, self.actions.beam
        inset = self.inside_stirrups + torsion.BEAM_BAR / 2 if inset is None else inset
        overhangs, flange = self._flange("top" if face == "bottom" else "bottom")
        tension_overhangs, tension_flange = self._flange(face)
        return Section(
            width=shape.width,
            depth=max(shape.depth - inset, MM),
            height=shape.depth,
            concrete=beam.concrete,
            steel=self.subject.floor.steel,
            face=face,
            kind="beam",
            overhangs=overhangs,
            flange_depth=flange,
            tension_overhangs=tension_overhangs,
            tension_flange=tension_flange,
            determinate=self.cantilever or not self.continuous,
        )

    def _flange(self, face: Face) -> tuple[float, float]:
        """The width, less the web's, and the depth of the slab that lies at one face."""
        shape = self.shape
        gap = shape.top if face == "top" else shape.depth - shape.top - shape.slab
        rooms = [room for room in self.room if room > LEVEL and abs(gap) < LEVEL]
        if not rooms:
            return 0.0, 0.0
        sides = sum(room > shape.slab for room in rooms)
        reach = self.rules.flange_overhang(self.clear, shape.width, shape.slab, sides)
        return sum(min(reach, room) for room in rooms), min(shape.slab, shape.depth)

    @cached_property
    def deep(self) -> DeepBeam | None:
        """By its span, or by a load near a support. A cantilever counts twice its length."""
        section, clear = self.section("bottom"), self.clear * (2 if self.cantilever else 1)
        reach = self.rules.deep_load_reach * self.shape.depth
        near = [2 * distance for distance in self._struts() if distance < reach]
        return self.rules.deep_beam(section, min([clear, *near]), self.continuous)

    def _struts(self) -> Iterator[float]:
        """From each heavy load on top to the face of each column or wall."""
        for load in self.loads:
            if load.on_top and load.force > STRUT * self.actions.shear.max():
                distances = (load.low, self.clear - load.high)
                ends = zip(distances, self.seats, strict=True)
                yield from (max(distance, 0.0) for distance, seat in ends if seat.direct)

    def tube(self) -> Tube:
        return torsion.tube_of(self.shape, self.cover, self.stirrup_sizes[0].diameter)

    def critical(self, reach: float, twisting: bool = False) -> XY:
        """The first and last stations that count for shear, or for torsion."""
        reach = min(reach, self.clear / 2)
        start = self._relief(self.seats[0], 0.0, reach, twisting)
        end = self._relief(self.seats[1], self.clear - reach, self.clear, twisting)
        return start * reach, self.clear - end * reach

    def _relief(self, seat: BeamBearing, low: float, high: float, twisting: bool) -> float:
        """ACI 318-19 9.4.3.2 and 9.4.4.3: how far the critical section may move from a support's
        face, as a share of the code's distance.

        To move at all needs a reaction that compresses the end, loads near the top, and no
        concentrated load or change of section on the way.
        """
        near = (self.actions.stations >= low) & (self.actions.stations <= high)
        section_changes = (self.actions.shear[near] == 0).any()  # this piece of beam ends there
        if self.upstand or section_changes or not seat.direct:
            return 0.0
        if twisting and self._is_met_by_beam(low, high):
            return 0.0
        force = sum(load.within(low, high) for load in self.loads)
        return max(1 - force / (SLIGHT * float(self.actions.shear.max())), 0.0) if force else 1.0

    def at(self, values: Floats, stations: Floats) -> Floats:
        return np.asarray(np.interp(stations, self.actions.stations, values))

    def fields(self, kind: str, station: float, suffix: str = "") -> dict[str, Any]:
        """What every check of this span has."""
        actions = self.actions
        share = station / self.clear if self.clear else 0.0
        x, y = (a + share * (b - a) for a, b in zip(actions.start, actions.end, strict=True))
        return {
            "key": f"{kind}:{self.key}{suffix}",
            "elements": (actions.beam.id,),
            "at": (float(x), float(y)),
            "shape": self.axis,
        }

    @cached_property
    def axis(self) -> shapely.LineString:
        return shapely.LineString([self.actions.start, self.actions.end])

    def deeper(self, extra: float) -> "BeamSpan":
        return replace(self, shape=replace(self.shape, depth=self.shape.depth + extra))

    def _is_met_by_beam(self, low: float, high: float) -> bool:
        return any(load.low < high and load.high > low for load in self.loads if not load.on_top)

    def growth(self, extra: float) -> float:
        """The factor on the actions of a deeper beam, which is heavier and attracts more."""
        return 1 + 0.15 * extra / self.shape.depth
