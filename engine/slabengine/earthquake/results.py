"""What is known of a building once the earthquake has been put on it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status, worst
from slabengine.earthquake.blocks import AXES
from slabengine.earthquake.demand import BlockDemand
from slabengine.earthquake.options import EarthquakeOptions
from slabengine.lateral import LateralModel
from slabengine.members import EarthquakeActions
from slabengine.model import XY, Building, Floor, Seismic
from slabengine.text import Text

SAME_FLOOR = 1.0  # in level, between two readings of a floor


class StoreySway(NamedTuple):
    """The storey under a diaphragm. Each pair is along the building's x and y."""

    diaphragm: int
    block: int
    drift: XY  # the design ratio, at its worst column line or end of a wall
    centre_drift: XY
    displacement: XY  # the design one, of the centre of mass
    shear: XY  # reduced and scaled
    wall_share: XY
    stiffness: XY
    stability: XY
    torsion: XY  # the larger drift of its two ends over their mean


class SwayMode(NamedTuple):
    block: int
    period: float
    shares: tuple[float, float, float]  # of the whole building's mass: along x, y, and about z
    shape: Floats  # (diaphragm, 3), in the world's axes


@dataclass(frozen=True, eq=False)
class EarthquakeResult:
    """A building that could not be analysed has no blocks, and a check that says why.

    A check's ``details`` name the floor over its storey, in whose axes it has its place.
    """

    options: EarthquakeOptions
    checks: tuple[Check, ...]
    assumptions: tuple[Text, ...] = ()
    blocks: tuple[BlockDemand, ...] = ()
    cracked: bool = False
    storeys: tuple[StoreySway, ...] = ()
    on_floors: tuple[tuple[Floor, Seismic], ...] = field(default=(), repr=False)
    actions: EarthquakeActions | None = None  # for the columns, walls and footings

    @property
    def status(self) -> Status:
        return worst(check.status for check in self.checks)

    @property
    def model(self) -> LateralModel | None:
        return self.blocks[0].block.model if self.blocks else None

    @cached_property
    def modes(self) -> list[SwayMode]:
        """Longest period first."""
        found, blocks = [], [each.block for each in self.blocks]
        for number, block in enumerate(blocks):
            modes, share = block.modes, block.weight / sum(each.weight for each in blocks)
            for period, own, shape in zip(modes.periods, modes.shares, modes.shapes, strict=True):
                x, y, rz = (share * own).tolist()
                found.append(SwayMode(number, float(period), (x, y, rz), shape @ block.turn))
        return sorted(found, key=lambda mode: -round(mode.period, 9))

    def deflected(self, axis: int) -> Floats:
        """The design displacements of the diaphragms, in the world's axes."""
        return np.sum([each.deflected(axis) for each in self.blocks], axis=0)

    def put_on(self, building: Building) -> Building:
        """That building, or another reading of it, with the drifts and forces on its floors."""
        return replace(building, floors=tuple(map(self._put_on, building.floors)))

    def _put_on(self, floor: Floor) -> Floor:
        own = [
            seismic
            for other, seismic in sorted(self.on_floors, key=lambda p: p[0].name != floor.name)
            if abs(other.elevation - floor.elevation) < SAME_FLOOR
            and not set(other.slab_ids).isdisjoint(floor.slab_ids)
        ]
        return replace(floor, seismic=floor.seismic.completed_by(own[0])) if own else floor


def storeys_of(demand: BlockDemand, number: int) -> list[StoreySway]:
    return [
        StoreySway(index, number, *zip(*(_along(demand, index, a) for a in AXES), strict=True))
        for index in demand.block.lines
    ]


def _along(demand: BlockDemand, index: int, axis: int) -> tuple[float, ...]:
    """The fields of ``StoreySway`` that are pairs."""
    block, push, sway, base = demand.block, demand.push, demand.sways[axis], demand.shears[axis]
    inelastic = base.for_drifts * base.drift_factor
    share = demand.options.code.displacement_share(demand.bracings[axis])
    shear = sway.storey_shears[0, index, axis]
    walls = push.pushed.wall_shears[axis, index, axis] / max(push.shear(index, axis), 1e-12)
    values = (
        demand.drifts[:, block.lines[index], axis].max(),
        inelastic * sway.drifts[0, block.centre(index), axis],
        inelastic * share * sway.displacements[0, index, axis],
        base.design * shear,
        min(max(walls, 0.0), 1.0),
        push.stiffness(index, axis),
        push.stability(index, axis),
        push.torsion_ratio(index, axis),
    )
    return tuple(map(float, values))
