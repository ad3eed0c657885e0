"""How soil that takes no tension, or piles, hold a footing up."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.solve import BALANCE
from slabengine.errors import CannotAnalyse
from slabengine.footings.body import FootingBody
from slabengine.footings.forces import FootingForces
from slabengine.footings.plate import FootingPlate
from slabengine.text import Text

MOST_ROUNDS = 40
LIFTED = 1e-8  # the share of its stiffness that a spring keeps, so that the matrix is regular
COMPASS = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)])


@dataclass(frozen=True, eq=False)
class BedContact:
    """A footing settled under each set of forces."""

    loads: FootingForces
    unknowns: Floats  # by set: the plate's, or a rigid footing's settlement and two slopes
    plate: FootingPlate | None = None
    applied: FootingForces | None = None  # the loads, before walls resist a plate's bending

    @property
    def body(self) -> FootingBody:
        return self.loads.body

    def settlement(self, points: Floats) -> Floats:
        """As (set, point)."""
        shape = self.plate.shape(points) if self.plate else _plane(self.body, points)
        return np.asarray((shape @ self.unknowns.T).T)

    def pressure(self, points: Floats) -> Floats:
        """Gross, of a footing on soil."""
        return self.body.subgrade_modulus * np.maximum(self.settlement(points), 0.0)

    @cached_property
    def reactions(self) -> Floats:
        """Upward, of each cell or pile of the bed."""
        body = self.body
        shape = self.plate.over_bed if self.plate else _plane(body, body.bed.points)
        forces = (shape @ self.unknowns.T).T * body.springs
        return np.asarray(forces if body.footing.piles else np.maximum(forces, 0.0))


def settled(loads: FootingForces, plate: FootingPlate | None) -> BedContact:
    """Raises ``CannotAnalyse`` unless the reactions balance the loads."""
    contact = _on_springs(_extremes(loads), plate) if plate else rigid_contact(loads)
    body, loads = contact.body, contact.loads
    scale = np.abs(loads.forces).sum(axis=1) + body.weights.sum()
    missed = contact.reactions @ _plane(body, body.bed.points)
    missed -= np.column_stack([loads.axial, loads.moments])
    if not (np.abs(missed) <= BALANCE * np.outer(scale, [1.0, *body.sides])).all():
        raise CannotAnalyse(Text("No pressure under the footing was found to balance its loads."))
    return contact


def rigid_contact(loads: FootingForces) -> BedContact:
    """The footing stays plane. Cells that lift are let go until none changes."""
    body = loads.body
    shape = _plane(body, body.bed.points)
    products = (shape[:, :, None] * shape[:, None]).reshape(-1, 9) * body.springs[:, None]
    resultants = np.column_stack([loads.axial, loads.moments])
    touching = np.ones((len(resultants), len(shape)), dtype=bool)
    for _ in range(MOST_ROUNDS):
        inverse = np.linalg.pinv((touching @ products).reshape(-1, 3, 3), 1e-10, hermitian=True)
        unknowns = np.einsum("sij,sj->si", inverse, resultants)
        touching, before = unknowns @ shape.T > 0, touching
        if body.footing.piles or (touching == before).all():
            break
    return BedContact(loads, unknowns)


def _on_springs(loads: FootingForces, plate: FootingPlate) -> BedContact:
    body = loads.body
    over_cells = plate.shape(body.cells.points) if body.footing.piles else plate.over_bed
    applied = plate.under_loads.T @ loads.forces.T
    applied += np.outer(over_cells.T @ body.weights, loads.dead)
    unknowns = plate.factors(body.springs).solve(applied).T
    if not body.footing.piles:
        pairs = zip(unknowns, applied.T, strict=True)
        unknowns = np.array([_lifted(plate, start, forces) for start, forces in pairs])
    straightening = (plate.walls @ (plate.under_loads @ unknowns.T)).T
    return BedContact(replace(loads, forces=loads.forces - straightening), unknowns, plate, loads)


def _lifted(plate: FootingPlate, unknowns: Floats, applied: Floats) -> Floats:
    """Springs in tension are let go, until they pull with next to nothing."""
    springs = plate.body.springs
    touching = np.ones(len(springs), dtype=bool)
    for _ in range(MOST_ROUNDS):
        forces = springs * (plate.over_bed @ unknowns)
        wrong = np.abs(forces[touching != (forces > 0)]).sum()
        if wrong <= BALANCE / 4 * forces[touching].sum():
            break
        touching = forces > 0
        unknowns = plate.factors(springs * np.where(touching, 1.0, LIFTED)).solve(applied)
    return unknowns


def _extremes(loads: FootingForces) -> FootingForces:
    """Gravity, and the earthquake cases that press or tip the most, or most load one member."""
    if not loads.seismic.any():
        return loads
    tipping = loads.moments / loads.body.sides @ COMPASS.T
    axial = loads.axial[:, None]
    measures = np.hstack([axial + 6 * tipping, tipping / np.abs(axial), -axial, loads.by_load])
    keep = ~loads.seismic
    keep[np.flatnonzero(loads.seismic)[measures[loads.seismic].argmax(axis=0)]] = True
    return loads.only(keep)


def _plane(body: FootingBody, points: Floats) -> Floats:
    return np.column_stack([np.ones(len(points)), points - body.centre])
