"""The earthquake as the columns, walls and footings take it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet

from slabengine.analysis.arrays import Floats
from slabengine.earthquake.blocks import AXES
from slabengine.earthquake.demand import BlockDemand, case_names
from slabengine.earthquake.rules import Bracing, Detailing, ShakenLevel
from slabengine.lateral import GRAVITY
from slabengine.lateral.response import WallPier
from slabengine.lateral.wall_lines import TOUCH
from slabengine.members import EarthquakeActions
from slabengine.text import Text

DUCTILITIES: tuple[Detailing, ...] = ("ordinary", "intermediate", "special")
IN_LINE = 0.998  # the cosine between two walls that are one


def member_actions(demands: Sequence[BlockDemand], doubts: Sequence[Text]) -> EarthquakeActions:
    code, model = demands[0].options.code, demands[0].block.model
    first, *others = (
        replace(each.forces, piers=each.forces.piers * _lone_wall_factors(each)[:, None, None])
        for each in demands
    )
    response = sum(others, first)
    bracings = [bracing for each in demands for bracing in each.bracings]
    stability = np.zeros(len(model.diaphragms))
    for each in demands:
        for index in each.block.lines:
            stability[index] = max(each.push.stability(index, axis) for axis in AXES)
    return EarthquakeActions(
        model,
        replace(response, drifts=response.drifts[:, : len(model.lines)]),
        case_names(max((each.directions for each in demands), key=lambda rule: rule.share)),
        magnitudes=True,
        ductility=max(map(code.ductility, bracings), key=DUCTILITIES.index),
        stability=tuple(stability.tolist()),
        second_order=all(each.p_delta for each in demands),
        drift_factor=max(
            shear.drift_factor * shear.for_drifts / (shear.design * shear.force_factor)
            for each in demands
            for shear in each.shears
        ),
        overstrength=max(map(code.overstrength, bracings)),
        doubts=tuple(doubts),
        on_footings=max(map(code.footing_factor, bracings)),
        angle=demands[0].block.angle,
        wall_forces=_wall_forces(demands),
        wall_force_rule=code.wall_force_rule,
        diaphragm_forces=_diaphragm_forces(demands),
        diaphragm_force_rule=code.diaphragm_force_rule,
    )


def _wall_forces(demands: Sequence[BlockDemand]) -> dict[str, float]:
    """Under each floor: the mean of that floor's and the one's below, or else the ground's."""
    found = dict.fromkeys(demands[0].block.floors, _wall_force(demands[0], None))
    for demand in demands:
        model = demand.block.model
        for index in demand.block.own:
            ends = (_wall_force(demand, each) for each in (index, model.storeys[index].under))
            found |= dict.fromkeys(model.diaphragms[index].floors, sum(ends) / 2)
    return found


def _wall_force(demand: BlockDemand, index: int | None) -> float:
    return float(max(demand.options.code.wall_force(*each) for each in _levels(demand, index)))


def _diaphragm_forces(demands: Sequence[BlockDemand]) -> dict[int, float]:
    code = demands[0].options.code
    return {
        index: float(max(code.diaphragm_force(*each) for each in _levels(demand, index)))
        for demand in demands
        for index in demand.block.own
    }


def _levels(demand: BlockDemand, index: int | None) -> Iterator[tuple[Bracing, ShakenLevel]]:
    """A diaphragm, or the ground, along each axis."""
    block = demand.block
    for axis, (bracing, shear) in enumerate(zip(demand.bracings, demand.shears, strict=True)):
        height = force = 0.0
        if index is not None:
            height = block.heights[index] / bracing.height
            force = demand.push.forces[axis, index, axis] / (GRAVITY * block.masses[index, 0])
        yield (
            bracing,
            ShakenLevel(height, shear.static * force, shear.reduction, shear.drift_factor),
        )


def _lone_wall_factors(demand: BlockDemand) -> Floats:
    """For each pier: more than one where its wall takes too much of a storey's shear."""
    model, (share, factor) = demand.block.model, demand.options.code.lone_wall
    holder = {name: i for i in demand.block.lines for name in model.diaphragms[i].floors}
    factors = np.ones(len(model.piers))
    for own in _whole_walls(model.piers) if factor > 1 else ():
        index = holder.get(model.piers[own[0]].floor)
        for axis, sway in enumerate(demand.sways if index is not None else ()):
            if sway.piers[0, own, 0, 1].sum() >= share * sway.storey_shears[0, index, axis]:
                factors[own] = factor
    return factors


def _whole_walls(piers: Sequence[WallPier]) -> list[list[int]]:
    """The rows of the piers of a storey that are of one element, or that go on in one line."""
    walls, first_of = DisjointSet(range(len(piers))), dict[tuple[str, str], int]()
    for row, pier in enumerate(piers):
        walls.merge(row, first_of.setdefault((pier.id, pier.floor), row))
    ends = np.reshape([(each.start, each.end) for each in piers], (-1, 2, 2))
    axes, steps = np.asarray(shapely.linestrings(ends)), ends[:, 1] - ends[:, 0]
    along = steps / np.linalg.norm(steps, axis=1, keepdims=True)
    for one, other in shapely.STRtree(axes).query(axes, "dwithin", TOUCH).T.tolist():
        if piers[one].floor == piers[other].floor and abs(along[one] @ along[other]) > IN_LINE:
            walls.merge(one, other)
    return [sorted(each) for each in walls.subsets()]
