"""Whether a footing can stand alone under its moments, and what holds it if it cannot."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.footings.body import FootingBody
from slabengine.footings.forces import FootingForces
from slabengine.footings.standing import FootingActions
from slabengine.model.footings import Strap

SAFETY = 1.5  # against overturning and sliding, with the whole dead load
FARTHEST = 0.9  # of the way to the edge: a footing rocks before its resultant goes farther
LEAST_PRESSING = 0.05  # of its weight, that is left to a footing which a column pulls up
AT_BOUNDARY = 0.25  # the overhang on one side of a column or wall, over that on the other
SLIGHT_OVERHANG = 0.1  # of the footing's side
IN_LINE = 0.2  # the sine of the angle within which two beams hold one direction only
PILES_IN_LINE = 0.25  # of a diameter: piles that are spread less than this take no moment

Holder = Literal["beams", "stated", "boundary", "piles"]


class Tipping(NamedTuple):
    """By set, about the edge that is worst. Moments are about the bed's centre."""

    moment: Floats
    arm: Floats  # from that centre to the edge
    safety: Floats
    ratio: Floats


@dataclass(frozen=True, eq=False)
class FootingRestraint:
    """What takes moments off a footing."""

    pinned: bool = False  # its members hand it no moment from gravity
    holder: Holder | None = None
    directions: Floats = field(default_factory=lambda: np.empty((0, 2)))  # held; orthonormal rows
    straps: tuple[Strap, ...] = ()

    def held(self, moments: Floats) -> Floats:
        """The part of some moments that does not reach the bed."""
        return moments @ self.directions.T @ self.directions

    def applied(self, loads: FootingForces) -> FootingForces:
        """The loads as the footing takes them. A strap is a lever, which presses it down more."""
        if not self.holder:
            return loads
        for strap in self.straps:
            moment = np.abs(loads.moments @ strap.direction)
            more = np.where(loads.axial > 0, moment / strap.length, 0.0)
            loads = loads.adding(more, np.zeros((len(more), 2)))
        return loads.adding(np.zeros(len(loads.axial)), -self.held(loads.moments))


def safety_of(loads: FootingForces) -> Floats:
    """By set. A combination that takes less dead load holds a part of the margin already."""
    return np.asarray(np.maximum(SAFETY * np.minimum(loads.dead, 1.0), 1.0))


def tipping(loads: FootingForces) -> Tipping:
    normals, arms = _edges(loads.body)
    moments = loads.moments @ normals.T
    worst = (moments / arms).argmax(axis=1)
    moment, arm = moments[np.arange(len(worst)), worst], arms[worst]
    safety = safety_of(loads)
    ratio = np.where(loads.axial > 0, safety * moment / (np.abs(loads.axial) * arm), np.inf)
    return Tipping(moment, arm, safety, ratio)


def way_to_edge(loads: FootingForces) -> Floats:
    """By set, how far the resultant lies from the centre to the edge; zero if it pulls up."""
    tips = tipping(loads)
    return np.where(loads.axial > 0, tips.ratio / tips.safety, 0.0)


def within_reach(loads: FootingForces) -> FootingForces:
    """The most of the loads that soil can balance: a footing lifts or rocks under more."""
    if loads.body.footing.piles:
        return loads
    weight, pull = loads.dead * loads.body.weights.sum(), -loads.forces.sum(axis=1)
    share = np.minimum((1 - LEAST_PRESSING) * weight / np.maximum(pull, 1e-9), 1.0)
    loads = replace(loads, forces=loads.forces * share[:, None])
    tips = tipping(loads)
    excess = 1 - FARTHEST / np.maximum(tips.ratio / tips.safety, FARTHEST)
    if not excess.any():
        return loads
    return loads.adding(np.zeros(len(excess)), -excess[:, None] * loads.moments)


def restraint_of(actions: FootingActions, service: Sequence[Combination]) -> FootingRestraint:
    """The least help with which a footing stands under its service loads."""
    body, stated = actions.body, actions.body.footing.foundations
    alone = FootingRestraint(stated.pinned)
    if stated.tied:
        return replace(alone, holder="stated", directions=np.eye(2), straps=_straps(body))
    if body.footing.piles:
        loose = _unresisted(body)
        return replace(alone, holder="piles", directions=loose) if len(loose) else alone
    loads = actions.combined(service, stated.pinned)
    if (tied := by_beams(body)) and _needs_help(loads):
        alone = tied
    if _stands(alone, loads):
        return alone
    pinned = replace(alone, pinned=True)
    if _stands(pinned, actions.combined(service, True)):
        return pinned
    if stated.tied is None and len(outward := boundary_sides(body)):
        directions = np.eye(2) if alone.holder else outward
        return replace(alone, holder="boundary", directions=directions)
    return alone


def by_beams(body: FootingBody) -> FootingRestraint | None:
    """The help that the model's grade beams can give."""
    stated = body.footing.foundations
    if stated.tied is not None or not (straps := _straps(body)):
        return None
    directions = np.eye(2) if straps[1:] else np.array([straps[0].direction])
    return FootingRestraint(stated.pinned, "beams", directions, straps)


def boundary_sides(body: FootingBody) -> Floats:
    """The axes, by rows, along which its columns and walls stand at one edge."""
    lined = body.columns or [max(body.bearing, key=lambda load: load.footprint.area)]
    inner = np.reshape(shapely.total_bounds([load.footprint for load in lined]), (2, 2))
    overhangs = np.abs(inner - body.bounds)
    uneven = overhangs.min(axis=0) <= AT_BOUNDARY * overhangs.max(axis=0)
    if not body.columns:  # a wall that ends short of its strip is at no boundary
        uneven[np.ptp(inner, axis=0).argmax()] = False
    return np.asarray(np.eye(2)[uneven & (overhangs.max(axis=0) > SLIGHT_OVERHANG * body.sides)])


def _stands(restraint: FootingRestraint, loads: FootingForces) -> bool:
    """Under gravity."""
    return bool((tipping(restraint.applied(loads)).ratio[~loads.seismic] <= 1).all())


def _needs_help(loads: FootingForces) -> bool:
    """Whether a corner would lift, or press more than is allowed while the mean does not."""
    body = loads.body
    stresses = np.column_stack([loads.axial, loads.moments]) @ body.cells.linear(body.corners)
    limit = allowed(body, body.footing.foundations.allowable_pressure or np.inf, loads)
    uneven = (stresses.max(axis=1) > limit) & (loads.axial / body.footing.plan.area <= limit)
    return bool(stresses.min() < 0 or uneven.any())


def allowed(body: FootingBody, limit: float, loads: FootingForces) -> Floats:
    """A limit of the soil or a pile in each set, raised with an earthquake."""
    increase = body.footing.foundations.seismic_increase or body.code.footings.seismic_increase
    return np.where(loads.seismic, increase * limit, limit)


def _straps(body: FootingBody) -> tuple[Strap, ...]:
    """The longest beam, and the longest across it. One that is short for a lever is none."""
    levers = [
        beam
        for beam in sorted(body.footing.beams, key=lambda beam: -beam.length)
        if beam.length > np.ptp(body.corners @ beam.direction)
    ]
    if not levers:
        return ()
    x, y = levers[0].direction
    across = (beam for beam in levers if abs(np.dot(beam.direction, (-y, x))) > IN_LINE)
    return (levers[0], *list(across)[:1])


def _unresisted(body: FootingBody) -> Floats:
    """The directions in which piles lie in one line, or there is one pile."""
    arms = body.bed.points - body.centre
    squares, axes = np.linalg.eigh(arms.T @ arms / len(arms))
    return np.asarray(axes.T[squares < (PILES_IN_LINE * body.bed.extents.min()) ** 2])


def _edges(body: FootingBody) -> tuple[Floats, Floats]:
    """Outward normals of the sides of its hull, and their distances from its centre."""
    ring = shapely.get_coordinates(body.footing.plan.convex_hull) - body.centre
    runs = np.diff(ring, axis=0)
    normals = runs[:, ::-1] * [1, -1] / np.hypot(*runs.T)[:, None]
    arms = (normals * ring[:-1]).sum(axis=1)
    return normals * np.sign(arms)[:, None], np.abs(arms)
