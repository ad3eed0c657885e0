"""The plate solved again as it cracks, point by point.

Each of a triangle's three Gauss points keeps a share r of its rigidity along each layer of bars,
from |m| + |mxy| at the face that cracks more, and √(r1·r2) in twisting.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.body import side_ratios
from slabengine.analysis.plate.crack_law import CrackLaw
from slabengine.analysis.plate.gauss_points import GaussPoints, single, to_axes
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.model import PlateModel
from slabengine.analysis.plate.solve import factorised, stiffness_matrix
from slabengine.units import MM

TOLERANCE = 2e-3  # of each node's deflection, or of NEGLIGIBLE where that is more
NEGLIGIBLE = 3 * MM
CALM = 2  # steps in a row that must be within it
MOST_STEPS = 80
MEMORY = 10  # steps that Anderson's mixing draws on
STRETCH = 1.6  # of each step: more load cracks more, so the plate is softer than its factors
STALE = 2.5  # how many times softer than its factors the plate may be
PATIENCE = 16  # steps on one set of factors; as many cost about what new ones do


@dataclass(frozen=True, eq=False)
class CrackSections:
    """The triangles that can crack. A layer is along ``axis`` or across it; top comes first."""

    triangles: Ints
    axis: Floats  # (triangle, xy)
    rigidity: Floats  # (triangle, 3, 3): of the gross concrete
    softened: Floats  # (triangle,): the share of that in the body, and so the most that is kept
    cracking: Floats  # (face, layer, triangle): Mcr per width
    cracked: Floats  # (face, layer, triangle): Icr/Ig


class Stage(NamedTuple):
    """The plate under the dead load and a share of the live load."""

    displacements: Floats  # (node, unknown)
    kept: Floats | None = None  # Ie/Ig as (layer, point, triangle); None: nothing cracks
    settled: bool = True


def crack(
    model: PlateModel, sections: CrackSections, law: CrackLaw, live_shares: Sequence[float]
) -> tuple[list[Stage], Floats]:
    """The stages at rising shares of live load. A stage that does not crack costs nothing.

    With them comes what the worst pattern of live load adds to the deflection of each node, on the
    last stage's stiffness.
    """
    elastic, patterns, stages = model.solution.displacements, model.patterns, []
    guesses = _guesses(model, sections, law, live_shares)
    plate, last = None, None
    for share, guess in zip(live_shares, guesses, strict=True):
        if (guess == sections.softened).all():
            stages.append(Stage(patterns.service(elastic, share)))
            continue
        if plate is None:
            plate = CrackedPlate(
                model, sections, law, np.minimum(guess, guesses[len(guesses) // 2])
            )
        stages.append(last := plate.under(share, last))
    by_case = plate.by_case(last) if plate and last and patterns.varied else elastic[:, 0]
    return stages, patterns.added_by_pattern(by_case)


def _guesses(
    model: PlateModel, sections: CrackSections, law: CrackLaw, shares: Sequence[float]
) -> list[Floats]:
    """Ie/Ig as (layer, triangle) at each share, roughly, from the elastic moments.

    Past cracking, curvature is taken to grow as the cube of the moment.
    """
    solution, turn = model.solution, to_axes(sections.axis)
    corners, rows = solution.points[sections.triangles].T, law.rows(sections.cracked)
    dead, live = (
        np.einsum("ijt,tj->it", turn, at_points.take(corners, axis=0).mean(axis=0))
        for at_points in (
            model.patterns.dead(solution.moments),
            model.patterns.live(solution.moments),
        )
    )
    guesses = []
    for share in shares:
        ratios = _at_faces(dead + share * live) / sections.cracking
        kept = law.in_rows(ratios * (ratios / law.onset) ** 2, rows).min(axis=0)
        guesses.append(np.minimum(kept, sections.softened))
    return guesses


class CrackedPlate:
    """Finds each stage by secant steps on the elastic plate's factors, which are seldom renewed.

    A first ``guess`` at the cracks shares each side's strain between bending and shear. The
    concrete's moments are found point by point, and one matrix holds the rest: shear, joints,
    steel beams and springs.
    """

    def __init__(
        self, model: PlateModel, sections: CrackSections, law: CrackLaw, guess: Floats
    ) -> None:
        body, solution, own = model.body, model.solution, sections.triangles
        self._rigidity = single(_turned(element.triangle_last(sections.rigidity), sections.axis))
        self._guess = single(guess)[:, None].repeat(3, axis=1)
        rest = body.rigidity.copy()
        rest[own] -= sections.softened[:, None, None] * sections.rigidity
        guessed = rest.copy()
        concrete = _turned(self._rigidities(guess[:, None])[:, :, 0], sections.axis * [1, -1])
        guessed[own] += element.triangle_first(concrete)
        phi = side_ratios(body.mesh, guessed, body.shear)
        self._rest = stiffness_matrix(replace(body, rigidity=rest), model.springs, phi)
        self._points = GaussPoints(body.mesh, phi, own, sections.axis)

        self._law, self._softened = law, single(sections.softened)
        self._per_cracking = single(1 / sections.cracking[:, :, None])
        self._rows = single(law.rows(sections.cracked))[:, :, None].repeat(3, axis=2)
        self._patterns, self._loads = model.patterns, solution.applied
        self._elastic = solution.displacements.reshape(self._loads.shape)
        self._factors = solution.factors
        self._softening = 1.0  # the factors' flexibility over the elastic plate's
        self._last = np.zeros(len(self._loads))  # the last stage's elastic displacements

    def under(self, live_share: float, last: Stage | None) -> Stage:
        """The next stage, starting from the last one that this plate found."""
        load = self._patterns.service(self._loads, live_share)
        elastic = self._patterns.service(self._elastic, live_share)
        displacements, kept = elastic, self._guess
        if last is not None and last.kept is not None:
            more = (elastic - self._last) * self._softening
            displacements, kept = last.displacements.ravel() + more, last.kept
        self._last, mixer, calm = elastic, _Mixer(len(load)), 0
        for _ in range(MOST_STEPS):
            curvatures = self._points.curvatures(displacements)
            kept = self._kept(curvatures, kept)
            residual = load - self._forces(displacements, curvatures, kept)
            softening = float((load @ displacements) / (load @ elastic))
            if mixer.count >= PATIENCE or softening > STALE * self._softening:
                self._factorise(kept)
                self._softening, mixer = softening, _Mixer(len(load))
            before, step = displacements, STRETCH * self._factors.solve(residual)
            displacements = mixer.next(displacements, step, residual)
            moved = np.abs(displacements[::3] - before[::3])
            calm = calm + 1 if (moved < _allowed(displacements)).all() else 0
            if calm == CALM:
                break
        return Stage(displacements.reshape(-1, 3), kept, calm == CALM)

    def by_case(self, stage: Stage) -> Floats:
        """The deflections on the stiffness of a stage, as (node, case), of the load cases that a
        pattern can change. The others are left at zero."""
        assert stage.kept is not None
        cases, found = self._patterns.patterned, np.zeros_like(self._loads[::3])
        allowed = _allowed(stage.displacements.ravel()) / (2 * len(cases))
        for done, case in enumerate(cases):
            near = self._by_steps(self._loads[:, case], stage.kept, allowed, PATIENCE // len(cases))
            if near is None:
                self._factorise(stage.kept)
                found[:, cases[done:]] = self._factors.solve(self._loads[:, cases[done:]])[::3]
                break
            found[:, case] = near
        return found

    def _by_steps(self, load: Floats, kept: Floats, allowed: Floats, most: int) -> Floats | None:
        """The deflections by conjugate gradients, if they come to rest in so many steps."""
        found, way, residual, before = np.zeros_like(load), np.zeros_like(load), load, 1.0
        for _ in range(most):
            step = self._factors.solve(residual)
            energy = float(step @ residual)
            if energy == 0:  # there is no load
                return found[::3]
            way = step + energy / before * way
            forces = self._forces(way, self._points.curvatures(way), kept)
            length = energy / (way @ forces)
            found, residual, before = found + length * way, residual - length * forces, energy
            if (np.abs(length * way[::3]) < allowed).all():
                return found[::3]
        return None

    def _forces(self, displacements: Floats, curvatures: Floats, kept: Floats) -> Floats:
        """The nodal forces that hold the plate in a shape."""
        concrete = self._points.forces(self._moments(curvatures, kept))
        return np.asarray(self._rest @ displacements + concrete)

    def _rigidities(self, kept: Floats) -> Floats:
        scale = _scales(kept)
        return np.asarray(self._rigidity[:, :, None] * scale * scale[:, None])

    def _moments(self, curvatures: Floats, kept: Floats) -> Floats:
        scale = _scales(kept)
        moments = np.einsum("ijt,jpt->ipt", self._rigidity, scale * curvatures)
        moments *= scale
        return np.asarray(moments)

    def _kept(self, curvatures: Floats, kept: Floats) -> Floats:
        """The next Ie/Ig, from the moments that these curvatures give with the present one."""
        ratios = _at_faces(self._moments(curvatures, kept))
        ratios /= kept
        ratios *= self._per_cracking
        top, bottom = self._law.in_rows(ratios, self._rows)
        return np.asarray(np.minimum(np.minimum(top, bottom, out=top), self._softened))

    def _factorise(self, kept: Floats) -> None:
        self._factors = factorised(self._rest + self._points.matrix(self._rigidities(kept)))


def _allowed(displacements: Floats) -> Floats:
    """By how much each node's deflection may still change."""
    return np.asarray(TOLERANCE * np.maximum(np.abs(displacements[::3]), NEGLIGIBLE))


def _turned(rigidity: Floats, axis: Floats) -> Floats:
    """A rigidity, as (component, component, triangle), along and across axes."""
    turn = to_axes(axis)
    return np.asarray(np.einsum("ikt,jkt->ijt", np.einsum("ijt,jkt->ikt", turn, rigidity), turn))


def _at_faces(moments: Floats) -> Floats:
    """The moment that cracks each face along each layer, twisting included."""
    found, twist = np.empty((2, *moments[:2].shape), moments.dtype), np.abs(moments[2])
    np.subtract(twist, moments[:2], out=found[0])
    np.add(twist, moments[:2], out=found[1])
    return found


def _scales(kept: Floats) -> Floats:
    """The cracked rigidity is S·D·S, where S is diagonal and holds these."""
    scales = np.empty((3, *kept.shape[1:]), kept.dtype)
    first, second = np.sqrt(kept, out=scales[:2])
    np.sqrt(first * second, out=scales[2])
    return scales


class _Mixer:
    """Anderson's acceleration: the blend of the last steps whose residual has the least energy."""

    def __init__(self, size: int) -> None:
        self._last: tuple[Floats, Floats, Floats] | None = None
        self._changes = np.empty((3, MEMORY, size))  # of those three, from step to step
        self.count = 0

    def next(self, start: Floats, step: Floats, residual: Floats) -> Floats:
        last, self._last = self._last, (start + step, step, residual)
        self.count += 1
        if last is None:
            return start + step
        for changes, new, old in zip(self._changes, self._last, last, strict=True):
            np.subtract(new, old, out=changes[(self.count - 2) % MEMORY])
        ends, steps, residuals = self._changes[:, : self.count - 1]
        blend = np.linalg.lstsq(steps @ residuals.T, steps @ residual, rcond=1e-10)[0]
        return np.asarray(start + step - blend @ ends)
