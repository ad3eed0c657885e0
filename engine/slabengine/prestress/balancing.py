"""Designs a floor's tendons: strands are added where a check fails, then taken away while none does."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.analysis import analyse
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.tendons.faults import tendon_fault
from slabengine.analysis.tendons.forces import USUAL_STRESS, StressedTendon, stressed_tendons
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.codes.code import Code
from slabengine.errors import CannotAnalyse
from slabengine.layout.build import build_layout
from slabengine.live_reduction import with_reduced_live
from slabengine.model import FACES, Floor, Prestress, Tendon
from slabengine.prestress.checks.deflection import DeflectedFloor
from slabengine.prestress.checks.stresses import stress_limit
from slabengine.prestress.lanes import LanePlanner, draped
from slabengine.prestress.stages import EFFECTIVE, StagedFloor, StressedSection, own_groups
from slabengine.text import Text
from slabengine.units import MPA

ROUNDS = 12
PRUNING_ROUNDS = 6
MARGIN = 0.995  # of a limit, since the floor is analysed once more with its tendons
STEP = 0.8  # of the force that a section seems to lack, so that it is approached from below
MOST_PRECOMPRESSION = 3.4 * MPA  # beyond this a slab should be thicker; twice as much in a beam
DEFLECTION_STEP = 0.1  # of the strands under a panel that sags too much


class Shortfall(NamedTuple):
    """A place that needs more prestress."""

    shares: Floats  # of each lane, that serve it
    strands: float  # that it seems to lack


def design_tendons(floor: Floor, code: Code, mesh_size: float | None) -> tuple[Tendon, ...]:
    """The fewest strands found with which precompression, tension in service and deflection pass.

    Where none are enough, the most that is worth having; the checks then say what fails.
    """
    floor = replace(floor, prestress=Prestress(0.0, 0.0))
    layout = build_layout(floor)
    floor = with_reduced_live(floor, layout.panels, code.practice)[0]
    plate = analyse(floor, layout, code, mesh_size)
    return _Balancing(AnalysedFloor(floor, code, layout, plate, plate)).design()


class _Balancing:
    def __init__(self, subject: AnalysedFloor) -> None:
        design = subject.floor.tendon_design
        assert design is not None
        self.subject, self.lanes = subject, LanePlanner(subject, design).lanes()
        if not self.lanes:
            raise CannotAnalyse(
                Text("No place was found for tendons. State them under [[tendons]].")
            )
        self.staged = StagedFloor(subject)
        self.stress = USUAL_STRESS * design.stressing.strand.fpu
        self.force = self.stress * design.stressing.strand.area
        self.carries = np.array([lane.carries for lane in self.lanes])
        self.least = np.array([self._to_balance(i, design.balance) for i in range(len(self.lanes))])

    def _to_balance(self, index: int, share: float) -> int:
        lane = self.lanes[index]
        lifted = draped(self.subject, lane, 1, self.stress)[1]
        return max(lane.least, math.ceil(share / lifted - 1e-6) if lifted > 0 else 0)

    def design(self) -> tuple[Tendon, ...]:
        strands = self.least.copy()
        for _ in range(ROUNDS):
            more = self._added(strands, list(self._shortfalls(strands)))
            if (more == strands).all():
                return self._tendons(self._pruned(strands))
            strands = more
        return self._tendons(strands)

    def _added(self, strands: Ints, shortfalls: list[Shortfall]) -> Ints:
        """Each strand goes to the lane with the fewest for the floor that it carries."""
        more = strands.copy()
        for shares, lacking in sorted(shortfalls, key=lambda each: -round(each.strands, 3)):
            serving = np.flatnonzero(shares >= shares.max() / 2)
            while shares @ (more - strands) < max(math.floor(lacking), shares.max() / 2):
                crowding = ((more + 0.5) / self.carries)[serving].round(6)
                more[serving[crowding.argmin()]] += 1
        return more

    def _pruned(self, strands: Ints) -> Ints:
        """Each round tries one strand less in a lane of every frame, and keeps what still passes."""
        free = strands > self.least
        overlaps = self._overlaps(strands)
        for _ in range(PRUNING_ROUNDS):
            tried = np.zeros(len(strands), dtype=bool)
            for lane in np.argsort(-(strands / self.carries).round(6), kind="stable"):
                tried[lane] = free[lane] and not (overlaps[lane] & tried).any()
            while tried.any() and (short := list(self._shortfalls(strands - tried))):
                needed = tried & np.any([each.shares > 0 for each in short], axis=0)
                needed = needed if needed.any() else tried
                free &= ~overlaps[needed].any(axis=0)
                tried = tried & ~needed
            strands = strands - tried
            free &= strands > self.least
            if not free.any():
                break
        return strands

    def _overlaps(self, strands: Ints) -> np.ndarray:
        """Which lanes share a section."""
        serves = self._shares(self._stressed(strands)[1]) > 0.25
        return np.asarray((serves @ serves.T) | np.eye(len(strands), dtype=bool))

    def _tendons(self, strands: Ints) -> tuple[Tendon, ...]:
        """A drape that cannot be built, as across a change of thickness, gives way to the fullest."""
        found, floor, code = [], self.subject.floor, self.subject.code
        for number, (lane, count) in enumerate(zip(self.lanes, strands.tolist(), strict=True), 1):
            tendon = draped(self.subject, lane, count, self.stress)[0]
            if len(floor.regions) + len(floor.beams) > 1 and tendon_fault(floor, tendon, code):
                tendon = draped(self.subject, lane, count, 1.0)[0]
            found.append(replace(tendon, id=f"T{number}"))
        return tuple(found)

    def _stressed(self, strands: Ints) -> tuple[AnalysedFloor, tuple[StressedTendon, ...]]:
        floor = replace(self.subject.floor, tendons=self._tendons(strands))
        return replace(self.subject, floor=floor), stressed_tendons(floor, self.subject.code)

    def _shares(self, tendons: tuple[StressedTendon, ...]) -> Floats:
        """As (lane, section)."""
        groups = own_groups(self.staged.sections, tendons)
        return np.array([own * each.strands / each.tendon.tendon.strands for each, own in groups])

    def _shortfalls(self, strands: Ints) -> Iterator[Shortfall]:
        subject, tendons = self._stressed(strands)
        solution, shares = self.staged.solve(tendons), self._shares(tendons)
        sections = self.staged.stressed(tendons, solution)
        full = np.zeros(len(strands), dtype=bool)
        for row, each in enumerate(sections):
            full |= (shares[:, row] > 0) & (self._room(each) < self.force)
            if each.tendons and (force := min(self._lacking(each), self._room(each))) > 0:
                yield Shortfall(shares[:, row], force / self.force)
        prestress = solution.displacements[..., EFFECTIVE]
        deflected = DeflectedFloor(subject, self.staged.model, prestress, solution)
        axes = shapely.STRtree(
            [shapely.LineString([t.tendon.start, t.tendon.end]) for t in tendons]
        )
        for span in deflected.spans():
            if (deflected.sag(span).ratio or 0.0) > MARGIN:
                under = np.zeros(len(strands))
                under[axes.query(span.fields["shape"], "dwithin", 0.1)] = 1.0
                if (under * ~full).any():
                    yield Shortfall(under * ~full, DEFLECTION_STEP * float(under @ strands))

    def _room(self, each: StressedSection) -> float:
        """The force that may yet be added at a section."""
        rules, section = self.subject.code.prestress, each.section
        most = min(MOST_PRECOMPRESSION, rules.most_precompression(bonded=False))
        most = 2 * MOST_PRECOMPRESSION if section.beam else most
        room = (most - each.stages["service"].precompression) * section.window_area
        return room if room > self.force else 0.0

    def _lacking(self, each: StressedSection) -> float:
        """The force that a section lacks for its precompression, or for its tension in service."""
        assert each.tendons is not None
        section, least = each.section, self.subject.code.prestress.least_precompression / MARGIN
        kept = max(each.kept, 0.1)
        if section.two_way and each.precompression < least:
            return (least - each.precompression) * section.window_area / kept
        limit, lacking = MARGIN * stress_limit(self.subject, each, "service", True).stress, 0.0
        for face in FACES:
            relief = each.precompression - (each.primary + each.secondary) / section.modulus(face)
            excess = each.tension("service", face) - limit
            if excess > 0:
                relief = max(relief, each.precompression, 1.0)
                lacking = max(lacking, each.tendons.effective * min(STEP * excess / relief, 1.0))
        return lacking
