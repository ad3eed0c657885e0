"""Each tendon of a floor with its force, at transfer and after all losses."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import scipy
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.tendons import losses
from slabengine.analysis.tendons.path import ALONG, TendonPath, tendon_path
from slabengine.codes.code import Code
from slabengine.errors import MissingRule
from slabengine.model import Concrete, Floor
from slabengine.model.tendons import Tendon
from slabengine.units import MM, MPA

USUAL_JACKING = 0.75  # of fpu, under a code that gives no limit
USUAL_STRESS = 0.65  # of fpu, for the precompression from which the losses follow
LEAST_SPREAD = 50 * MM
NEIGHBOURS = 1.5  # single tendons no farther apart act as if spread between each other


@dataclass(frozen=True, eq=False)
class StressedTendon:
    """Stresses are given at the stations of its path. Losses are means along it."""

    path: TendonPath
    jacking: float
    initial: Floats  # just after transfer
    effective: Floats
    elongation: float  # at the jacks together, before seating
    losses: dict[str, float]  # friction, seating, shortening, long_term
    attainable: float  # the mean effective stress that this jacking gives
    spread: float = LEAST_SPREAD  # the width over which it acts

    @property
    def tendon(self) -> Tendon:
        return self.path.tendon

    @property
    def force(self) -> float:
        """The mean effective force of the group."""
        return mean_along(self.path, self.effective) * self.tendon.area


def mean_along(path: TendonPath, values: Floats) -> float:
    return float(values @ path.lengths / path.stations[-1])


def stressed_tendons(floor: Floor, code: Code) -> tuple[StressedTendon, ...]:
    """The floor's tendons, which must have no fault."""
    return tuple(
        replace(
            stress_tendon(tendon_path(floor, tendon), _host(floor, tendon, code), code),
            spread=max(tendon.width or _spread(floor, tendon), LEAST_SPREAD),
        )
        for tendon in floor.tendons
    )


def early_concrete(concrete: Concrete, fci: float) -> Concrete:
    """The concrete at transfer. A stated modulus falls with the root of the strength."""
    modulus = concrete.modulus and concrete.modulus * (fci / concrete.fc) ** 0.5
    return replace(concrete, fc=fci, modulus=modulus)


def stress_tendon(path: TendonPath, host: losses.HostConcrete, code: Code) -> StressedTendon:
    """A stated force holds all along the tendon, and the jack's is the least that gives it."""
    tendon, system = path.tendon, path.tendon.stressing
    shortening = losses.shortening_loss(system.strand.modulus, host)

    def at(jack: float) -> StressedTendon:
        jacked, seated, elongation = losses.stress_and_seat(path, jack)
        initial = (seated - shortening).clip(0)
        if system.long_term_loss is None:
            effective = initial - losses.long_term_loss(system.strand.modulus, host)
            effective = np.minimum(effective, jacked - code.prestress.lump_sum_loss * jack).clip(0)
        else:
            effective = (initial - system.long_term_loss).clip(0)
        means = [jack, *(mean_along(path, each) for each in (jacked, seated, initial, effective))]
        names = ("friction", "seating", "shortening", "long_term")
        lost = dict(zip(names, (-np.diff(means)).tolist(), strict=True))
        return StressedTendon(path, jack, initial, effective, elongation, lost, means[-1])

    most = system.jacking or _highest_jacking(at, tendon, code)
    if tendon.force is None:
        return at(most)
    fse = tendon.force / tendon.area
    found = at(system.jacking or _jack_for(lambda jack: at(jack).attainable - fse, most))
    even = np.full(len(path.stations), fse)
    return replace(found, initial=even + found.losses["long_term"], effective=even)


def _highest_jacking(at: Callable[[float], StressedTendon], tendon: Tendon, code: Code) -> float:
    """The most stress at the jack that leaves the tendon within the limits after transfer."""
    strand, rules = tendon.stressing.strand, code.prestress

    def excess(jack: float) -> float:
        initial = at(jack).initial
        at_anchors = initial[[0, -1]].max() - rules.anchor_limit(strand)
        return float(max(at_anchors, initial.max() - rules.transfer_limit(strand)) + MPA / 10)

    with suppress(MissingRule):
        return _jack_for(excess, rules.jacking_limit(strand))
    return USUAL_JACKING * strand.fpu


def _jack_for(excess: Callable[[float], float], most: float) -> float:
    """The stress, up to ``most``, at which an excess that grows with it is zero."""
    return (
        most
        if excess(most) <= 0
        else float(scipy.optimize.brentq(excess, 1e-6 * most, most, xtol=1.0))
    )


def _host(floor: Floor, tendon: Tendon, code: Code) -> losses.HostConcrete:
    x, y = np.add(tendon.start, tendon.end) / 2
    region = floor.region_at((x, y))
    early = early_concrete(region.concrete, tendon.stressing.transfer_strength(region.concrete))
    stresses = [USUAL_STRESS * each.stressing.strand.fpu for each in floor.tendons]
    return losses.HostConcrete(
        mean_precompression(floor, tendon.along, stresses),
        code.loading.modulus(early),
        code.loading.modulus(region.concrete),
        region.thickness,
    )


def mean_precompression(floor: Floor, along: Sequence[float], stresses: Sequence[float]) -> float:
    """Over the whole floor in one direction, with these stresses in its tendons."""
    work = sum(
        stress * each.area * each.length * np.dot(each.along, along) ** 2
        for each, stress in zip(floor.tendons, stresses, strict=True)
    )
    volume = sum(r.outline.area * r.self_weight / r.concrete.unit_weight for r in floor.regions)
    for beam in floor.beams:
        volume += beam.outline.area * max(beam.depth - floor.region_at(beam.start).thickness, 0.0)
    return float(work / volume)


def _spread(floor: Floor, tendon: Tendon) -> float:
    """A tendon with no width acts over the gap to its nearest neighbour, within the slab."""
    axis = shapely.LineString([tendon.start, tendon.end])
    gaps = [
        shapely.LineString([other.start, other.end]).distance(axis.centroid)
        for other in floor.tendons
        if abs(np.dot(other.along, tendon.along)) > ALONG and not other.width
    ]
    gap = min((gap for gap in gaps if MM < gap <= NEIGHBOURS + MM), default=0.0)
    inside = floor.outline.buffer(MM).covers(axis.buffer(gap / 2, cap_style="flat"))
    in_beam = any(beam.outline.covers(axis.centroid) for beam in floor.beams)
    return gap if inside and not in_beam else 0.0
