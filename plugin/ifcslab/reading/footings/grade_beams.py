"""Which beams lie at the ground, and how they share out a load that stands on them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.footings.blocks import FootingBlock
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import TOUCH, grown
from ifcslab.reading.geometry.prisms import Shaped, Solid
from ifcslab.reading.geometry.runs import Interval, StraightRun, enclosing_run, merged
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.load_paths import LoadPaths
from ifcslab.reading.structure.loose import LooseElement
from ifcslab.reading.structure.surroundings import Carrier, LoadShare
from slabengine.model import Material

HIGHEST_TIE = 1.5  # over a footing's top, of a beam that frames into its column
ONE_SUPPORT = 0.1  # the widest gap between the bearings of one support
SAMPLES = 20  # along a load


@dataclass(eq=False)
class TieBeam(Shaped):
    """A grade beam, or a footing that is shaped as one, with its supports along its run."""

    block: FootingBlock
    run: StraightRun
    supports: list[Interval]
    on_ground: bool

    @property
    def solid(self) -> Solid:  # type: ignore[override]
        return self.block.solid

    def lever(self, footing: BaseGeometry) -> float:
        """From a footing's middle to the next support, on the side where that is farther."""
        run, (first, last) = self.run, stretch_of(self.run, footing)
        middles = [
            0.0 if a < tol.SEATED else run.length if b > run.length - tol.SEATED else (a + b) / 2
            for a, b in self.supports
        ]
        before = max((x for x in middles if x < first), default=0.0)
        after = min((x for x in middles if x > last), default=run.length)
        return max(math.dist(run.at(x), footing.centroid.coords[0]) for x in (before, after))


def tie_beam(
    block: FootingBlock, shares: Sequence[LoadShare], bases: Nearby[FootingBlock | Solid]
) -> TieBeam:
    """Held by the footings and piles that it touches, and by all else that its weight goes to."""
    run = enclosing_run(block.plan)
    near = bases.at(block.plan, block.low - tol.SEATED, block.high, reach=tol.SEATED)
    plans = [grown(each.plan, TOUCH) for each in near if each is not block]
    stretches = [stretch for plan in plans for stretch in run.beside(plan)]
    held = [each for each in shares if each.on and not _is_slab_on_ground(each.on)]
    stretches += [stretch_of(run, plan_of(each.place)) for each in held]
    on_ground = not shares or any(_is_slab_on_ground(each.on) for each in shares)
    return TieBeam(block, run, merged(stretches, ONE_SUPPORT), on_ground)


def grade_beams(paths: LoadPaths) -> list[LooseElement]:
    """The level concrete beams of no floor that lie at a footing, at a slab on the ground or at
    the foot of a column or wall; and those that rest on such beams."""
    left = [each for each in paths.carriers if _may_be_one(each, paths)]
    if not left:
        return []
    bases = Nearby([each for each in paths.carriers if _is_base(each, paths)])
    found = {each for each in left if any(_lies_at(each, base) for base in _near(each, bases))}
    while more := {
        each for each in set(left) - found if any(x.on in found for x in paths.shares_of(each))
    }:
        found |= more
    return [each for each in left if each in found and isinstance(each, LooseElement)]


def is_ground(each: object) -> bool:
    """A footing, or a slab on the ground."""
    return isinstance(each, LooseElement) and not each.dead


def _is_slab_on_ground(each: object) -> bool:
    return isinstance(each, LooseElement) and is_ground(each) and each.element.role != "footing"


def _may_be_one(each: Carrier, paths: LoadPaths) -> bool:
    element = each.element
    if not isinstance(each, LooseElement) or (element.kind, element.role) != ("beam", "load"):
        return False
    if element.material != Material.CONCRETE or each.solid.slope > tol.RAMP_SLOPE:
        return False
    return not any(isinstance(share.on, FloorCandidate) for share in paths.shares_of(each))


def _is_base(each: Carrier, paths: LoadPaths) -> bool:
    """The ground, or a bearing member that stands on nothing, or on a beam that does."""
    if each not in paths.bearing:
        return is_ground(each)
    under = paths.shares_of(each)[0].on
    if isinstance(under, LooseElement) and under.dead:
        under = paths.shares_of(under)[0].on
    return under is None


def _near(beam: Carrier, bases: Nearby[Carrier]) -> list[Carrier]:
    return bases.at(beam.plan, beam.low - HIGHEST_TIE, beam.high + tol.BEAM_DEPTH, tol.SEATED)


def _lies_at(beam: Carrier, base: Carrier) -> bool:
    if not is_ground(base):
        return beam.low < base.low + HIGHEST_TIE
    return base.element.role == "footing" or beam.low < base.high + tol.SEATED


def plan_of(place: StraightRun | BaseGeometry) -> BaseGeometry:
    return place.plan if isinstance(place, StraightRun) else place


def stretch_of(run: StraightRun, shape: BaseGeometry) -> Interval:
    """The stations along a run between which a shape lies."""
    stations = (shapely.get_coordinates(shape) - run.start) @ run.direction
    return float(stations.min()), float(stations.max())


def lever_shares(
    beam: LooseElement, bearings: Sequence[LoadShare], load: BaseGeometry
) -> list[float]:
    """What each bearing takes of a load, if the beam's spans are simple ones. The bearings of one
    support keep their proportions. An overhang that is too long to be held bears on the ground."""
    run = enclosing_run(beam.plan)
    stretches = [stretch_of(run, plan_of(each.place)) for each in bearings]
    supports = np.array(merged(stretches, ONE_SUPPORT))
    first, last = stretch_of(run, load)
    stations = first + (last - first) * (np.arange(SAMPLES) + 0.5) / SAMPLES
    own, (low, high) = np.repeat(np.eye(len(supports)), 2, axis=1), supports.ravel()[[0, -1]]
    tips = [float(overhang < high - low) for overhang in (low, run.length - high)]
    held = np.interp(stations, (low, high), (1.0, 1.0), *tips)
    taken = np.array([np.mean(held * np.interp(stations, supports.ravel(), row)) for row in own])
    rows = np.searchsorted(supports[:, 0], np.mean(stretches, axis=1), side="right") - 1
    shares = np.array([each.share for each in bearings])
    return list(taken[rows] * shares / np.bincount(rows, shares)[rows])
