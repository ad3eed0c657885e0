"""The earthquake's forces on a pier, from the lateral model's piers that make it up."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from slabengine.analysis.arrays import Floats
from slabengine.members import EarthquakeActions
from slabengine.walls.legs import PARALLEL
from slabengine.walls.planes import TOUCH, WallPlane

SHORT_OF_FOOT = 0.05
RELIED_ON = 0.1  # of a storey's shear: walls that take more across their planes may not hinge


class PierSway(NamedTuple):
    """Magnitudes, by case of the earthquake."""

    axial: Floats
    shear: Floats
    moment: Floats  # the larger of the two at its ends
    end_moments: Floats  # (case, [head, foot])
    # Out of its plane: the moments at head and foot, of one sign in single curvature; the shear.
    across: Floats


class WallLength(NamedTuple):
    """From one station of a plane to another. It carries the wall between `tributary` ones."""

    plane: WallPlane
    first: float
    last: float
    tributary: tuple[float, float]


class SwayIndex:
    """The lateral model's rows by element and floor, and pushes that give its forces signs."""

    def __init__(self, earthquake: EarthquakeActions) -> None:
        model = earthquake.model
        self.piers: dict[tuple[str, str], list[int]] = defaultdict(list)
        self.lines: dict[tuple[str, str], list[int]] = defaultdict(list)
        self.spans: dict[str, list[int]] = defaultdict(list)
        for row, pier in enumerate(model.piers):
            self.piers[pier.id, pier.floor].append(row)
        for row, line in enumerate(model.lines):
            self.lines[line.id, line.floor].append(row)
        for row, span in enumerate(model.beams):
            self.spans[span.floor].append(row)
        levels = np.array([each.elevation for each in model.diaphragms])
        rise = levels - levels.min() + max(storey.height for storey in model.storeys)
        pushes = (model.masses[:, 0] * rise)[None, :, None] * np.eye(3)[:2, None, :]
        pushed = model.static(pushes)
        self.pushed, self.storey_shears = pushed.piers, pushed.storey_shears
        self.holders = {name: i for i, each in enumerate(model.diaphragms) for name in each.floors}
        # By push and diaphragm, the shear that walls take across their planes.
        self.across_walls = np.zeros_like(pushed.storey_shears)
        for pier, shears in zip(model.piers, pushed.piers_across[:, :, 0, 0].T, strict=True):
            if pier.floor in self.holders:
                dx, dy = np.subtract(pier.end, pier.start) / math.dist(pier.start, pier.end)
                self.across_walls[:, self.holders[pier.floor]] += np.outer(shears, (-dy, dx))


@lru_cache(maxsize=1)
def index_of(earthquake: EarthquakeActions) -> SwayIndex:
    return SwayIndex(earthquake)


def sway_on(length: WallLength) -> PierSway | None:
    """None if the lateral model lacks the wall."""
    plane, earthquake = length.plane, length.plane.loaded.structure.earthquake
    if earthquake is None:
        return None
    if not _rows_of(plane, earthquake):
        return None
    forces, across = np.zeros((len(earthquake.names), 2, 3)), np.zeros((len(earthquake.names), 3))
    if weights := _weights_in(length, earthquake):
        forces = _summed(earthquake, plane, list(weights), np.array(list(weights.values())))
        across = _across(earthquake, weights)
    axial, shear, moment = forces.max(axis=1).T
    return PierSway(axial, shear, moment, forces[:, ::-1, 2], across)


def _across(earthquake: EarthquakeActions, weights: dict[int, Floats]) -> Floats:
    """The signs are lost in combining. The ends bend opposite ways where the shear says so."""
    rows, sizes = list(weights), np.abs(list(weights.values()))[:, :, 1:, 1:]
    sizes[..., 1, 1] = sizes[..., 0, 0]  # the moment is shared as the shear is
    forces = np.einsum("peij,cpej->eic", sizes, np.abs(earthquake.response.piers_across[:, rows]))
    shear, (foot, head) = forces[:, 0].max(axis=0), forces[:, 1]
    height = max(
        earthquake.model.piers[row].top - earthquake.model.piers[row].bottom for row in rows
    )
    reverses = shear * height > np.maximum(head, foot)
    return np.column_stack([head, np.where(reverses, -foot, foot), shear])


def inertia_on(plane: WallPlane, earthquake: EarthquakeActions) -> Floats:
    """By case, the pressure of its own mass on its face: whole in the case most across it."""
    shears = earthquake.shears_along(math.atan2(*plane.across[::-1])).sum(axis=1)
    member = plane.loaded.member
    weight = plane.thickness * member.concrete.unit_weight
    share = shears / max(shears.max(), 1e-12)
    return np.asarray(earthquake.wall_forces.get(member.floor, 0.0) * weight * share)


def is_relied_on(plane: WallPlane, earthquake: EarthquakeActions) -> bool:
    """Whether its storey needs the bending of walls out of their planes, against sway across it."""
    index, way = index_of(earthquake), plane.across
    if (storey := index.holders.get(plane.loaded.member.floor)) is None:
        return False
    taken, whole = (way @ x[:, storey] @ way for x in (index.across_walls, index.storey_shears))
    return bool(taken > RELIED_ON * whole)


def _rows_of(plane: WallPlane, earthquake: EarthquakeActions) -> list[int]:
    piers = index_of(earthquake).piers
    return [row for each in plane.members for row in piers[each.member.id, each.member.floor]]


def _weights_in(length: WallLength, earthquake: EarthquakeActions) -> dict[int, Floats]:
    """By its row, what each pier of the lateral model adds to a length of wall."""
    found, (plane, first, last, _) = {}, length
    for row in _rows_of(plane, earthquake):
        pier = earthquake.model.piers[row]
        start, end = np.array(pier.start), np.array(pier.end)
        cosine = (end - start) @ plane.along / np.linalg.norm(end - start)
        a, b = sorted(map(plane.station, (start, end)))
        overlaps = min(b, last) - max(a, first) > min(b - a, last - first) / 2
        aside = abs(((start + end) / 2 - plane.centre) @ plane.across)
        if abs(cosine) >= PARALLEL and aside <= plane.thickness and overlaps:
            head = _share(length, a, b) * (1.0, np.sign(cosine), np.sign(cosine))
            foot, short = head.copy(), pier.bottom - plane.loaded.member.bottom
            if short > SHORT_OF_FOOT and not plane.openings:
                foot[2, 1] = -head[1, 1] * short  # a wall in courses has its pier in the highest
            found[row] = np.array([foot, head])
    return found


def _share(length: WallLength, start: float, end: float) -> Floats:
    """From the N, V and M of the model's pier between two stations, to those of a length of wall.

    One that runs on past an opening is shared at its middle, by a straight line of stress.
    """
    plane, first, last, (low, high) = length
    centre, whole, outer = (start + end) / 2, end - start, plane.length / 2 - TOUCH
    low = (max(low, start) if low > -outer else start) - centre
    high = (min(high, end) if high < outer else end) - centre
    one, two, three = (high**power - low**power for power in (1, 2, 3))
    force = np.array([one / whole, 0.0, 6 * two / whole**3])
    moment = np.array([two / whole / 2, 0.0, 4 * three / whole**3])
    return np.array(
        [force, (0.0, one / whole, 0.0), moment + (centre - (first + last) / 2) * force]
    )


def _summed(
    earthquake: EarthquakeActions, plane: WallPlane, rows: list[int], weights: Floats
) -> Floats:
    """(case, end, force). Magnitudes have lost their signs, so they are taken to cancel as they do
    in the mix of pushes along the wall and across it that is most like them."""
    forces, rule = earthquake.response.piers[:, rows], "peij,cpej->cei"
    if not earthquake.magnitudes:
        return np.abs(np.einsum(rule, weights, forces))
    total = np.einsum(rule, np.abs(weights), np.abs(forces))
    if len(rows) == 1:
        return np.asarray(total)
    pushed, mixes = _like_pushes(earthquake, plane, rows)
    net = np.tensordot(mixes, np.abs(np.einsum(rule, weights, pushed)), 1)
    gross = np.tensordot(mixes, np.einsum(rule, np.abs(weights), np.abs(pushed)), 1)
    return np.asarray(total * np.where(gross > 0, net / np.maximum(gross, 1e-12), 1.0))


def _like_pushes(
    earthquake: EarthquakeActions, plane: WallPlane, rows: list[int]
) -> tuple[Floats, Floats]:
    """The forces of pushes along a wall and across it, and by case the mix most like it."""
    pushed = np.tensordot([plane.along, plane.across], index_of(earthquake).pushed[:, rows], 1)
    shapes, forces = np.abs(pushed).reshape(2, -1).T, earthquake.response.piers[:, rows]
    return pushed, np.array([nnls(shapes, np.abs(case).ravel())[0] for case in forces])


def signed_sway(lengths: Sequence[WallLength]) -> Floats:
    """Forces that act together on several lengths of wall, by case, by sense and end, and by
    length: N, which compresses, and M as P·e. Magnitudes take the signs of the likest pushes."""
    web = lengths[0].plane
    earthquake = web.loaded.structure.earthquake
    assert earthquake
    parts = [_weights_in(each, earthquake) for each in lengths]
    rows = [row for part in parts for row in part]
    if not rows:
        return np.zeros((len(earthquake.names), 1, len(parts), 2))
    forces = earthquake.response.piers[:, None, rows]
    if earthquake.magnitudes:
        pushed, mixes = _like_pushes(earthquake, web, rows)
        net = np.tensordot(mixes[:, None] * ((1, 1), (1, -1)), pushed, 1)
        gross = np.tensordot(mixes, np.abs(pushed), 1)[:, None]
        forces = forces * np.where(gross > 0, net / np.maximum(gross, 1e-30), 1.0)
    weights = np.array([each for part in parts for each in part.values()])[:, :, ::2]
    owners = np.repeat(np.eye(len(parts)), [len(part) for part in parts], axis=0)
    summed = np.einsum("cspej,peij->csepi", forces, weights).swapaxes(-1, -2) @ owners
    summed = summed.swapaxes(-1, -2).reshape(len(forces), -1, len(parts), 2)
    return np.concatenate([summed, -summed], axis=1)


def drift_of(stack: list[WallPlane], case: int, earthquake: EarthquakeActions) -> float:
    """δu/hw: the inelastic drifts of a wall's storeys, averaged over its height."""
    lines, sways = index_of(earthquake).lines, []
    for plane in stack:
        rows = [row for m in plane.members for row in lines[m.member.id, m.member.floor]]
        drifts = np.linalg.norm(earthquake.response.drifts[case, rows], axis=-1)
        sways.append(plane.height * drifts.max(initial=0.0))
    return float(earthquake.drift_factor * sum(sways) / sum(plane.height for plane in stack))
