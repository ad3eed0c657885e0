"""Redistribution of the torsion that equilibrium does not need (ACI 318-19 22.7.3).

A web that is twisted past its cracking torque, or past what it can carry, is softened, and the
floor is solved again. What the web sheds, the slab and the other beams take.
"""

import math
from dataclasses import replace

import numpy as np

from slabengine.analysis import torsion
from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.beam_forces import CutStretch, cut_stretches, stretch_forces
from slabengine.analysis.plate.body import Body
from slabengine.analysis.plate.element import dyad
from slabengine.analysis.plate.model import PlateModel
from slabengine.codes.code import Code
from slabengine.errors import CannotAnalyse, MissingRule
from slabengine.model import Floor, Material

# How near its limit a torque must be for the search to end, before each further solve.
CLOSE = (0.02, 0.02, 0.03, 0.05, 0.1)
SOFTEST = 0.01  # the least share of its stiffness in torsion that a web keeps
# A short web also resists twisting by the shear in its two sides, which the same cracks soften:
# by this power of the share, to no less than the truss of its stirrups.
SHEAR_POWER, TRUSS = 0.6, 0.05
SHED = 0.8  # a web that keeps more of its torque, however soft, is needed for equilibrium


def redistribute_torsion(model: PlateModel, code: Code) -> PlateModel:
    """The model with every web as stiff in torsion as its limit lets it be."""
    cuts = cut_stretches(model.floor, model.solution)
    try:
        webs = _Webs(model.floor, code, model.body, [cut for cut in cuts if _concrete(cut)])
    except MissingRule:  # the webs keep their torque, and the beams' checks name the rule
        return model
    shares = np.ones(len(webs.cuts))
    excess, stuck = webs.excess(model)
    history = [(shares, excess)]
    for close in CLOSE:
        shares, excess = history[-1]
        wanted = np.where(webs.may_shed(excess), _next_shares(history), 1.0)
        if not ((np.abs(excess - 1) > close) & (wanted != shares)).any():
            break
        try:
            model = model.with_body(webs.softened(wanted))
        except CannotAnalyse:  # it does not stand without these torques
            break
        excess, stuck = webs.excess(model)
        history.append((wanted, excess))
    shares, excess = history[-1]
    needed = (shares <= SOFTEST) & stuck & (excess > SHED * history[0][1])
    return model.with_body(webs.softened(np.where(needed, 1.0, shares))) if needed.any() else model


def _concrete(cut: CutStretch) -> bool:
    return cut.stretch.piece.beam.material == Material.CONCRETE


def _next_shares(history: list[tuple[Floats, Floats]]) -> Floats:
    """A secant step on the logarithms of stiffness and torque, toward an excess of one."""
    shares, excess = np.log(history[-1])
    slope = np.full(len(shares), 0.4)  # usual for a web in series with a slab
    if len(history) > 1:
        step, gain = np.log(history[-1]) - np.log(history[-2])
        np.divide(gain, step, out=slope, where=np.abs(step) > 0.05)
    return np.asarray(np.exp(shares - excess / slope.clip(0.15, 1.0)).clip(SOFTEST, 1.0))


class _Webs:
    def __init__(self, floor: Floor, code: Code, body: Body, cuts: list[CutStretch]) -> None:
        self.cuts, self._body, self._hinges = cuts, body, torsion.Hinges(floor)
        numbers = {cut.stretch.piece.number for cut in cuts}
        self._limits = {
            i: torsion.torque_limit(floor, code, floor.beams[i], body.sections[i]) for i in numbers
        }
        self._free: dict[int, bool] = {}  # whether the floor stands without a web's torque

    def excess(self, model: PlateModel) -> tuple[Floats, np.ndarray]:
        """Each web's largest torque over its limit, and whether that is more than a remnant."""
        excess, stuck = np.ones(len(self.cuts)), np.zeros(len(self.cuts), dtype=bool)
        found = stretch_forces(model.floor, model.solution) if self.cuts else {}
        for index, cut in enumerate(self.cuts):
            forces, limit = found[cut], self._limits[cut.stretch.piece.number]
            both = np.stack([forces.shear, forces.torque])
            shear, torque = model.patterns.largest(both, -both)
            most = limit.at(shear)
            excess[index] = max((torque / most).max(), 1e-6)
            stuck[index] = (torque - limit.remnant > most).any()
        return excess, stuck

    def may_shed(self, excess: Floats) -> np.ndarray:
        for index in np.flatnonzero(excess > 1).tolist():
            if index not in self._free:
                self._free[index] = not self._needed(self.cuts[index])
        return np.array([self._free.get(index, False) for index in range(len(excess))], dtype=bool)

    def _needed(self, cut: CutStretch) -> bool:
        """Judged over the bay between the columns or walls that the stretch lies in."""
        run, stretch = cut.run, cut.stretch
        firm = [stop for stop in run.stops if stop.kind != "beam"]
        low = max([run.ends[0], *(stop.high for stop in firm if stop.low < stretch.low)])
        high = min([run.ends[1], *(stop.low for stop in firm if stop.low > stretch.low)])
        start, end = (run.point(at, stretch.piece.offset) for at in (low, high))
        return self._hinges.needs_torque(start, end, stretch.piece.beam.width)

    def softened(self, shares: Floats) -> Body:
        rigidity, shear = self._body.rigidity.copy(), self._body.shear.copy()
        for index in np.flatnonzero(shares < 1).tolist():
            run, share, own = self.cuts[index].run, shares[index], self.cuts[index].triangles
            twist = dyad(run.along, run.left)
            scale = np.eye(3) - (1 - math.sqrt(share)) * np.outer(twist, twist * [2, 2, 1])
            rigidity[own] = scale.T @ rigidity[own] @ scale
            kept = max(share**SHEAR_POWER, TRUSS)
            scale = np.eye(2) - (1 - math.sqrt(kept)) * np.outer(run.along, run.along)
            shear[own] = scale @ shear[own] @ scale
        return replace(self._body, rigidity=rigidity, shear=shear)
