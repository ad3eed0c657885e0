"""A floor's sections with their tendons and moments, from transfer to factored load."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.cutting import Sections
from slabengine.analysis.plate.linework import SNAP
from slabengine.analysis.plate.loads import floor_loads
from slabengine.analysis.plate.solve import Solution, add_up, solve
from slabengine.analysis.plate.strips import across_cuts
from slabengine.analysis.tendons.forces import StressedTendon
from slabengine.analysis.tendons.loading import primary
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.table import cut_table
from slabengine.codes.rules.prestress import TendonSteel
from slabengine.model import DIRECTIONS, AreaLoad, Face, Stressing
from slabengine.prestress.crossing import TendonsAcross, tendons_across
from slabengine.prestress.restraint import WallRestraint
from slabengine.prestress.sections import WholeSection, whole_sections

Stage = Literal["transfer", "construction", "sustained", "service"]
WEIGHT, CONSTRUCTION, INITIAL, EFFECTIVE = range(4)  # the columns of the solution by stages
FEWEST_STRANDS = 0.25  # a section that cuts less of a spread group is not prestressed


class OwnTendons(NamedTuple):
    """The tendons of a section together."""

    area: float
    initial: float
    effective: float
    depth: float  # of their force, below the top
    system: Stressing  # of the group that brings the most
    bonds: frozenset[bool]  # whether they are bonded; both, where they differ

    @property
    def bonded(self) -> bool:
        return all(self.bonds)


class StageLoad(NamedTuple):
    """What the concrete of a section carries at one stage. Sagging is positive."""

    precompression: float
    least: float  # moment, prestress included
    most: float


@dataclass(frozen=True, eq=False)
class StressedSection:
    section: WholeSection
    tendons: OwnTendons | None
    kept: float  # the share of the precompression that walls leave
    stages: dict[Stage, StageLoad]
    secondary: float
    factored: dict[Face, float]  # magnitudes, with the secondary moment
    combinations: dict[Face, str]

    @property
    def precompression(self) -> float:
        return self.kept * self.stages["service"].precompression

    @property
    def primary(self) -> float:
        """P·e, as a sagging moment."""
        own = self.tendons
        return -own.effective * (own.depth - self.section.centroid) if own else 0.0

    def moment(self, stage: Stage, face: Face) -> float:
        """The one that pulls most on a face."""
        return self.stages[stage].most if face == "bottom" else self.stages[stage].least

    def tension(self, stage: Stage, face: Face) -> float:
        """The highest stress at a face; compression is negative."""
        axial = self.kept * self.stages[stage].precompression
        return self.moment(stage, face) / self.section.modulus(face) - axial

    def compression(self, stage: Stage, face: Face) -> float:
        """The highest compression at a face, with none lost to walls."""
        moment = self.moment(stage, "top" if face == "bottom" else "bottom")
        return self.stages[stage].precompression - moment / self.section.modulus(face)

    def tension_force(self, stage: Stage, face: Face) -> float:
        """Nc, where this face is in tension."""
        if self.tension(stage, face) <= 0:
            return 0.0
        axial = self.kept * self.stages[stage].precompression
        return self.section.tension_force(axial, self.moment(stage, face))

    def steel(self, face: Face, inset: float) -> TendonSteel:
        """Its tendons with a face in tension, whose bars lie ``inset`` from it."""
        assert self.tendons is not None
        own, shape = self.tendons, self.section.shapes[face]
        depth = own.depth if face == "bottom" else shape.depth + inset - own.depth
        section, fse = self.section, own.effective / own.area
        height = (
            section.thinnest or shape.height
        )  # an unbonded tendon stretches with its whole span
        spans = section.clear / height, (section.span.length if section.span else 0.0) / height
        return TendonSteel(own.area, depth, fse, own.system.strand, own.bonded, *spans)


class StagedFloor:
    """The gravity moments of a floor's sections, to which any tendons can be added."""

    def __init__(self, subject: AnalysedFloor) -> None:
        assert subject.plate.model is not None
        self.subject, self.model, floor = subject, subject.plate.model, subject.floor
        self.sections = whole_sections(subject)
        self.restraints = {way: WallRestraint(floor, subject.code, way) for way in DIRECTIONS}
        self._moments, twists = self.across(self.model.solution)
        self._envelope = self.model.patterns.envelope(
            np.stack([sign * self._moments + way * twists for sign in (-1, 1) for way in (-1, 1)])
        )
        workers = AreaLoad(live=floor.service.construction_load)
        bare = replace(self.model.floor, loads=(workers,), tendons=(), tendon_design=None)
        loads, own = floor_loads(bare, self.model.body, 1.0), np.eye(2, 4)
        self._loads = replace(loads, pressures=loads.pressures @ own, forces=loads.forces @ own)

    def solve(self, tendons: Sequence[StressedTendon]) -> Solution:
        """Under its weight, the construction load, and prestress at transfer and in the end."""
        body = self.model.body
        both = primary(body, tendons, INITIAL, at_transfer=True), primary(body, tendons, EFFECTIVE)
        return solve(body, self.model.springs, replace(self._loads, primary=both))

    def solve_each(self, sets: Sequence[Sequence[StressedTendon]]) -> Solution:
        """Under the effective prestress of each set of tendons alone."""
        body, loads, none = self.model.body, self._loads, np.zeros((4, len(sets)))
        each = tuple(primary(body, tendons, column) for column, tendons in enumerate(sets))
        loads = replace(loads, pressures=loads.pressures @ none, forces=loads.forces @ none)
        return solve(body, self.model.springs, replace(loads, primary=each))

    @cached_property
    def kept(self) -> Floats:
        """The share of each section's precompression that walls leave."""
        places = ((s.direction, s.window[0].middle) for s in self.sections)
        return np.array([self.restraints[d].kept(at[DIRECTIONS.index(d)]) for d, at in places])

    def stressed(
        self, tendons: Sequence[StressedTendon], solution: Solution
    ) -> list[StressedSection]:
        """Every section, from the solution by stages of the floor's own tendons."""
        moments = self.across(solution)[0].tolist()
        gravity = self.gravity.tolist()
        own, axial = _own_tendons(self.sections, tendons), _axial(self.sections, tendons).tolist()
        found = []
        for row, section in enumerate(self.sections):
            stages = self._stages(section, own[row], axial[row], moments[row], gravity[row])
            kept, secondary = float(self.kept[row]), moments[row][EFFECTIVE]
            found.append(
                StressedSection(section, own[row], kept, stages, secondary, *self._factored(row))
            )
        return found

    @cached_property
    def gravity(self) -> Floats:
        """The least and the most moment under the sustained, and then the whole, service load."""
        patterns, moments = self.model.patterns, self._moments
        least, most = (sign * patterns.worst_live(sign * moments).clip(0) for sign in (-1, 1))
        share = self.subject.floor.service.sustained_live_share
        live = np.column_stack([share * least, share * most, least, most])
        return np.asarray(patterns.dead(moments)[:, None] + live)

    def _stages(
        self,
        section: WholeSection,
        own: OwnTendons | None,
        axial: list[float],
        moments: list[float],
        gravity: list[float],
    ) -> dict[Stage, StageLoad]:
        arm = own.depth - section.centroid if own else 0.0
        initial = moments[INITIAL] - (own.initial * arm if own else 0.0)
        effective = moments[EFFECTIVE] - (own.effective * arm if own else 0.0)
        early = moments[WEIGHT] + initial
        stages: dict[Stage, StageLoad] = {
            "transfer": StageLoad(axial[0], early, early),
            "sustained": StageLoad(axial[1], gravity[0] + effective, gravity[1] + effective),
            "service": StageLoad(axial[1], gravity[2] + effective, gravity[3] + effective),
        }
        if factor := self.subject.code.prestress.construction_factor:
            moment = moments[WEIGHT] + moments[CONSTRUCTION] + factor * effective
            stages["construction"] = StageLoad(factor * axial[1], moment, moment)
        return stages

    def _factored(self, row: int) -> tuple[dict[Face, float], dict[Face, str]]:
        if beam := self.sections[row].beam:
            span, station = self.subject.plate.beams[beam[0]], beam[1]
            hogging, sagging = float(span.hogging[station]), float(span.sagging[station])
            names = span.combination, span.combination
        else:
            values, cases = (each[:, row].reshape(2, 2) for each in self._envelope)
            hogging, sagging = values.max(axis=1).tolist()
            top, bottom = cases[[0, 1], values.argmax(axis=1)].tolist()
            names = self.model.patterns.names[top], self.model.patterns.names[bottom]
        return {"top": hogging, "bottom": sagging}, {"top": names[0], "bottom": names[1]}

    def across(self, solution: Solution) -> tuple[Floats, Floats]:
        """The moment and the twisting moment of each section, by column of a solution."""
        count, cuts = len(self.sections), cut_table(self.subject).cuts
        moments, twists = np.zeros((2, count, solution.forces.shape[-1]))
        if cuts:
            owner = np.zeros(len(cuts), int)
            for index, section in enumerate(self.sections):
                owner[list(section.rows)] = index
            moments, twists = (add_up(owner, x, count) for x in across_cuts(cuts, solution)[:2])
        beams = [index for index, section in enumerate(self.sections) if section.beam]
        if beams:
            traces = (self.sections[index].traces[0] for index in beams)
            middles, normals, widths = map(np.array, zip(*traces, strict=True))
            moments[beams] = Sections(
                solution, middles, normals, widths + 2 * SNAP, "beams"
            ).moment()
        return moments, twists


def by_member(sections: Sequence[StressedSection]) -> Iterator[list[StressedSection]]:
    """The sections that have tendons, span by span."""
    stressed = (each for each in sections if each.tendons)
    return (list(own) for _, own in groupby(stressed, key=lambda each: each.section.member))


def own_groups(
    sections: Sequence[WholeSection], tendons: Sequence[StressedTendon]
) -> list[tuple[TendonsAcross, np.ndarray]]:
    """Each group, with the sections that it belongs to: those of beams where it runs in one."""
    of_beams = np.array([section.beam is not None for section in sections])
    groups = tendons_across([section.traces for section in sections], tendons)
    return [(each, (each.in_beam == of_beams) & (each.area > 0)) for each in groups]


def _own_tendons(
    sections: Sequence[WholeSection], tendons: Sequence[StressedTendon]
) -> list[OwnTendons | None]:
    groups = own_groups(sections, tendons)
    table = np.array(
        [np.array([g.strands, g.area, g.initial, g.effective, g.moment]) * own for g, own in groups]
    )
    systems = [each.tendon.stressing for each in tendons]
    bonded = np.array([system.bonded for system in systems])
    bonds = [frozenset(bonded[areas > 0].tolist()) for areas in table[:, 1].T]
    rows = zip(table.sum(axis=0).T.tolist(), table[:, 3].argmax(axis=0), bonds, strict=True)
    return [
        OwnTendons(area, initial, effective, moment / effective, systems[most], kinds)
        if strands >= FEWEST_STRANDS and effective > 0
        else None
        for (strands, area, initial, effective, moment), most, kinds in rows
    ]


def _axial(sections: Sequence[WholeSection], tendons: Sequence[StressedTendon]) -> Floats:
    """The precompression of each section at transfer and in the end."""
    groups = tendons_across([section.window for section in sections], tendons)
    forces = np.sum([(each.initial, each.effective) for each in groups], axis=0)
    return np.asarray(forces.T / [[section.window_area] for section in sections])
