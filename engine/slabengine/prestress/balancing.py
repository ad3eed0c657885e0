"""Designs a floor's tendons, with the fewest strands that pass.

With their drapes fixed, every stress and deflection is linear in the number of strands of each
band and frame, so those numbers are the answer to a small integer programme. Losses, and the
sharing of strands among lanes, depend a little on it, so it is solved again until it stays.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.analysis import analyse
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.solve import Solution
from slabengine.analysis.tendons.forces import USUAL_STRESS, StressedTendon, stressed_tendons
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.codes.code import Code
from slabengine.errors import CannotAnalyse
from slabengine.layout.build import build_layout
from slabengine.live_reduction import with_reduced_live
from slabengine.model import FACES, Floor, Prestress, Tendon
from slabengine.prestress.checks.deflection import DeflectedFloor
from slabengine.prestress.crossing import tendons_across
from slabengine.prestress.drape import draped
from slabengine.prestress.lanes import LanePlanner
from slabengine.prestress.programme import LinearLimits, least_steel
from slabengine.prestress.sections import WholeSection
from slabengine.prestress.stages import FEWEST_STRANDS, StagedFloor, own_groups
from slabengine.text import Text
from slabengine.units import MPA

ROUNDS = 6
FREE_ROUNDS = 2  # after these, strands are only added
MARGIN = 0.995  # of a limit, since the floor is analysed once more with its tendons
MOST_PRECOMPRESSION = 3.4 * MPA  # beyond this a slab should be thicker; twice as much in a beam
FIRM = 20.0  # times the weight of another limit: that on the most precompression


def design_tendons(floor: Floor, code: Code, mesh_size: float | None) -> tuple[Tendon, ...]:
    """Those with which precompression, tension in service and deflection pass.

    Where none are enough, those that come nearest; the checks then say what fails.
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
        self.drapes = [draped(subject, lane) for lane in self.lanes]
        together = groupby(range(len(self.lanes)), key=lambda i: self.lanes[i].group or i)
        self.sets = [list(own) for _, own in together]
        self.least = np.array(
            [sum(self._to_balance(i, design.balance) for i in own) for own in self.sets]
        )
        self.fixed = np.array([self.lanes[own[0]].fixed for own in self.sets])
        self.widths = np.array([sum(self.lanes[i].carries for i in own) for own in self.sets])
        self.lengths = np.array(
            [np.mean([np.ptp(self.lanes[i].ends) for i in s]) for s in self.sets]
        )

    def _to_balance(self, index: int, share: float) -> int:
        """The least strands of a lane that lift this share of its weight."""
        lane, (tendon, lift) = self.lanes[index], self.drapes[index]
        strand = tendon.stressing.strand
        if lane.fixed or lift <= 0:
            return lane.least
        return max(lane.least, math.ceil(share / (lift * USUAL_STRESS * strand.fpu * strand.area)))

    def design(self) -> tuple[Tendon, ...]:
        strands = self.least
        for turn in range(ROUNDS):
            found = self._fewest(strands, self.least if turn < FREE_ROUNDS else strands)
            if (found == strands).all():
                break
            strands = found
        return self._tendons(strands)

    def _fewest(self, strands: Ints, least: Ints) -> Ints:
        """With the losses that these strands have."""
        floor = replace(self.subject.floor, tendons=self._tendons(strands))
        tendons = stressed_tendons(floor, self.subject.code)
        sets = [[tendons[index] for index in own] for own in self.sets]
        solution = self.staged.solve_each(sets)
        limits = [*self._stresses(sets, solution), *self._deflections(solution)]
        shares = np.concatenate([each.shares for each in limits]) / strands
        room = np.concatenate([each.room for each in limits])
        most = np.where(self.fixed, least, np.inf)
        return least_steel(LinearLimits(shares, room), self.lengths, self.widths, least, most)

    def _tendons(self, strands: Ints) -> tuple[Tendon, ...]:
        counts = [
            count
            for own, total in zip(self.sets, strands.tolist(), strict=True)
            for count in _shared_out(total, [self.lanes[index].offset for index in own])
        ]
        return tuple(
            replace(drape.tendon, id=f"T{number}", strands=count)
            for number, (drape, count) in enumerate(zip(self.drapes, counts, strict=True), 1)
        )

    def _stresses(
        self, sets: Sequence[Sequence[StressedTendon]], solution: Solution
    ) -> Iterator[LinearLimits]:
        """Tension at each face, and the least and the most precompression."""
        rules, sections = self.subject.code.prestress, self.staged.sections
        strands, bending, axial = np.stack([self._effects(each) for each in sets], axis=-1)
        moments, kept = self.staged.across(solution)[0] + bending, self.staged.kept[:, None]
        own = strands.sum(axis=1) >= FEWEST_STRANDS
        limit = np.array([self._uncracked(section) for section in sections])
        unit = np.maximum(limit, MPA)
        for face, gravity in zip(FACES, self.staged.gravity[:, 2:].T, strict=True):
            modulus = np.array([section.modulus(face) for section in sections])
            shares = (moments / modulus[:, None] - kept * axial) / unit[:, None]
            yield LinearLimits(shares[own], ((MARGIN * limit - gravity / modulus) / unit)[own])
        two_way = own & [section.two_way for section in sections]
        shares = -(kept * axial / rules.least_precompression)[two_way]
        yield LinearLimits(shares, np.full(len(shares), -1 / MARGIN))
        most = min(MOST_PRECOMPRESSION, rules.most_precompression(bonded=False))
        mosts = np.array([2 * MOST_PRECOMPRESSION if s.beam else most for s in sections])
        yield LinearLimits(FIRM * (axial / mosts[:, None])[own], np.full(own.sum(), FIRM))

    def _uncracked(self, section: WholeSection) -> float:
        """The code's limit on tension, and no more than cracks the concrete."""
        code, concrete = self.subject.code, section.concrete
        limit = code.prestress.service_tension(concrete, section.two_way).stress
        return min(limit, code.service.rupture_modulus(concrete))

    def _effects(self, tendons: Sequence[StressedTendon]) -> Floats:
        """By section: their strands, their primary moment, and their precompression."""
        sections = self.staged.sections
        centroids, areas = np.array([(s.centroid, s.window_area) for s in sections]).T
        own = [
            mine * np.array([each.strands, each.effective * centroids - each.moment])
            for each, mine in own_groups(sections, tendons)
        ]
        windows = tendons_across([section.window for section in sections], tendons)
        return np.vstack([np.sum(own, axis=0), sum(each.effective for each in windows) / areas])

    def _deflections(self, solution: Solution) -> Iterator[LinearLimits]:
        """Of the uncracked floor, at the points of each span that may sag most."""
        deflected = DeflectedFloor(self.subject, self.staged.model, solution.displacements)
        for span in deflected.spans():
            rows, room, limit = deflected.room_to_sink(span, MARGIN)
            lift = span.by_tendons[rows]
            yield LinearLimits(lift / limit, (room + lift.sum(axis=1)) / limit)


def _shared_out(total: int, offsets: Sequence[float]) -> list[int]:
    """Evenly among lanes; those that are left over go to the middle ones."""
    each, spare = divmod(total, len(offsets))
    order = np.argsort(np.abs(np.subtract(offsets, np.mean(offsets))).round(3), kind="stable")
    return [each + int(rank < spare) for rank in np.argsort(order)]
