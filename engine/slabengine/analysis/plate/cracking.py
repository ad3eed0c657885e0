"""The plate solved again as it cracks, point by point.

Each of a triangle's three Gauss points keeps a share r of its rigidity along each layer of bars,
from |m| + |mxy| at the face that cracks more, and √(r1·r2) in twisting.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.body import Body
from slabengine.analysis.plate.crack_law import CrackLaw
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.matrix import assembled
from slabengine.analysis.plate.model import PlateModel
from slabengine.analysis.plate.solve import add_up, factorised, stiffness_matrix
from slabengine.units import MM

GAUSS = (1 + 3 * np.eye(3)) / 6  # area coordinates
TOLERANCE = 2e-3  # of each node's deflection, or of NEGLIGIBLE where that is more
NEGLIGIBLE = 3 * MM
CALM = 2  # steps in a row that must be within it
MOST_STEPS = 80
MEMORY = 6  # steps that Anderson's mixing draws on
STALE = 0.3  # the mean of |ln r| by which the factors may be out, weighted by strain energy
PATIENCE = 12  # steps on one set of factors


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

    Where live load has patterns, each load case on the last stage's stiffness comes too, as
    (node, unknown, case); else the elastic ones do.
    """
    elastic, stages = model.solution.displacements, []
    guesses = [_guess(model, sections, law, share) for share in live_shares]
    plate, last = None, None
    for share, guess in zip(live_shares, guesses, strict=True):
        if (guess == sections.softened).all():
            stages.append(Stage(model.patterns.service(elastic, share)))
            continue
        if plate is None:
            plate = CrackedPlate(
                model, sections, law, np.minimum(guess, guesses[len(guesses) // 2])
            )
        stages.append(last := plate.under(share, last))
    if plate and last and model.patterns.varied:
        return stages, plate.by_case(last).reshape(elastic.shape)
    return stages, elastic


def _guess(model: PlateModel, sections: CrackSections, law: CrackLaw, share: float) -> Floats:
    """Ie/Ig as (layer, triangle), roughly, from the elastic moments.

    Past cracking, curvature is taken to grow as the cube of the moment.
    """
    solution = model.solution
    at_points = model.patterns.service(solution.moments, share)
    moments = at_points[solution.points[sections.triangles]].mean(axis=1)
    ratios = _at_faces(np.einsum("tij,tj->it", to_axes(sections.axis), moments)) / sections.cracking
    kept = law.stiffness(ratios**3 / law.onset**2, sections.cracked).min(axis=0)
    return np.asarray(np.minimum(kept, sections.softened))


class CrackedPlate:
    """Finds each stage by secant steps, on factors that are seldom renewed.

    Its matrix is that of a first guess at the cracks, which also shares each side's strain between
    bending and shear. What the cracks differ from the guess by is added point by point.
    """

    def __init__(
        self, model: PlateModel, sections: CrackSections, law: CrackLaw, guess: Floats
    ) -> None:
        self._sections, self._law, self._mesh = sections, law, model.body.mesh
        mesh, own, size = self._mesh, sections.triangles, 3 * len(self._mesh.nodes)
        turn = to_axes(sections.axis)
        back = to_axes(sections.axis * [1, -1])
        rigidity = turn @ sections.rigidity @ turn.transpose(0, 2, 1)
        self._rigidity = np.ascontiguousarray(rigidity.transpose(1, 2, 0))
        self._guess = self._rigidities(guess[:, None])[:, :, 0]
        body = _with_rigidity(
            model.body, sections, back @ self._guess.transpose(2, 0, 1) @ back.transpose(0, 2, 1)
        )
        at_corners = element.curvatures(mesh.corners, body.phi)
        self._matrix = stiffness_matrix(body, model.springs, at_corners)
        self._factors = factorised(mesh, self._matrix)
        self._factored = guess[:, None].repeat(3, axis=1)
        self._patterns = model.patterns
        nodal = model.solution.loads.nodal(mesh)
        self._loads = add_up(mesh.unknowns.ravel(), nodal.reshape(-1, nodal.shape[2]), size)

        at_points = (GAUSS @ at_corners[own].reshape(-1, 3, 27)).reshape(-1, 3, 3, 9)
        self._modes = -back.transpose(0, 2, 1)[:, None] @ at_points
        blocks = self._modes.transpose(2, 1, 0, 3).ravel()
        columns = np.tile(mesh.unknowns[own].ravel().astype(np.int32), 9)
        starts = np.arange(0, len(columns) + 1, 9, dtype=np.int32)
        self._curvature = sparse.csr_array((blocks, columns, starts), shape=(9 * len(own), size))
        self._weights = mesh.areas[own] / 3
        self._cracked = sections.cracked[:, :, None].repeat(3, axis=2)
        self._applied = np.zeros(size)

    def under(self, live_share: float, last: Stage | None) -> Stage:
        """The next stage, starting from the last one that this plate found."""
        load = self._patterns.service(self._loads, live_share)
        displacements = self._factors.solve(load - self._applied)
        kept, self._applied = self._factored, load
        if last is not None and last.kept is not None:
            displacements, kept = displacements + last.displacements.ravel(), last.kept
        mixer, calm = _Mixer(), 0
        for _ in range(MOST_STEPS):
            curvatures = np.asarray(self._curvature @ displacements, float).reshape(3, 3, -1)
            kept = self._kept(curvatures, self._kept(curvatures, kept))
            moments = self._moments(curvatures, kept)
            extra = (moments - np.einsum("ijt,jpt->ipt", self._guess, curvatures)) * self._weights
            residual = load - self._matrix @ displacements - self._curvature.T @ extra.ravel()
            if mixer.count >= PATIENCE or self._stale(moments * curvatures, kept):
                self._factorise(kept)
                mixer = _Mixer()
            before = displacements
            displacements = mixer.next(displacements, self._factors.solve(residual), residual)
            allowed = TOLERANCE * np.maximum(np.abs(displacements[::3]), NEGLIGIBLE)
            calm = calm + 1 if (np.abs(displacements - before)[::3] < allowed).all() else 0
            if calm == CALM:
                break
        return Stage(displacements.reshape(-1, 3), kept, calm == CALM)

    def by_case(self, stage: Stage) -> Floats:
        """The displacements of each load case, on the stiffness of a stage."""
        assert stage.kept is not None
        self._factorise(stage.kept)
        return self._factors.solve(self._loads)

    def _rigidities(self, kept: Floats) -> Floats:
        scale = _scales(kept)
        return np.asarray(self._rigidity[:, :, None] * scale * scale[:, None])

    def _moments(self, curvatures: Floats, kept: Floats) -> Floats:
        """Both are (component, point, triangle), in the bars' axes, sagging where positive."""
        scale = _scales(kept)
        return np.asarray(scale * np.einsum("ijt,jpt->ipt", self._rigidity, scale * curvatures))

    def _kept(self, curvatures: Floats, kept: Floats) -> Floats:
        """The next Ie/Ig, from the moments that these curvatures give with the present one."""
        ratios = _at_faces(self._moments(curvatures, kept))
        ratios /= kept * self._sections.cracking[:, :, None]
        by_face = self._law.stiffness(ratios, self._cracked)
        return np.asarray(np.minimum(by_face.min(axis=0), self._sections.softened))

    def _stale(self, work: Floats, kept: Floats) -> bool:
        energy = np.abs(work[:2]) * self._weights
        return bool((energy * np.abs(np.log(kept / self._factored))).sum() > STALE * energy.sum())

    def _factorise(self, kept: Floats) -> None:
        extra = (self._rigidities(kept) - self._guess[:, :, None]) * self._weights
        moments = (extra.transpose(3, 2, 0, 1) @ self._modes).reshape(-1, 9, 9)
        matrices = np.zeros((len(self._mesh.triangles), 9, 9))
        matrices[self._sections.triangles] = self._modes.reshape(-1, 9, 9).swapaxes(1, 2) @ moments
        self._factors = factorised(self._mesh, self._matrix + assembled(self._mesh, matrices))
        self._factored = kept


def _with_rigidity(body: Body, sections: CrackSections, concrete: Floats) -> Body:
    """The body with another rigidity for its concrete. That of steel beams stays."""
    rigidity = body.rigidity.copy()
    rigidity[sections.triangles] += concrete - sections.softened[:, None, None] * sections.rigidity
    return replace(body, rigidity=rigidity)


def _at_faces(moments: Floats) -> Floats:
    """The moment that cracks each face along each layer, twisting included."""
    return np.asarray(np.abs(moments[2]) + np.multiply.outer([-1.0, 1.0], moments[:2]))


def to_axes(axis: Floats) -> Floats:
    """Matrices that turn (mx, my, mxy) into the moments along, across and twisting about axes."""
    across = axis[:, ::-1] * [-1, 1]
    pairs = ((axis, axis), (across, across), (axis, across))
    return np.stack([element.dyad(a, b) for a, b in pairs], axis=1)


def _scales(kept: Floats) -> Floats:
    """The cracked rigidity is S·D·S, where S is diagonal and holds these."""
    first, second = np.sqrt(kept)
    return np.stack([first, second, np.sqrt(first * second)])


class _Mixer:
    """Anderson's acceleration: the blend of the last steps whose residual has the least energy."""

    def __init__(self) -> None:
        self._rows: list[tuple[Floats, Floats, Floats]] = []
        self.count = 0

    def next(self, start: Floats, step: Floats, residual: Floats) -> Floats:
        self._rows = [*self._rows[-MEMORY:], (start + step, step, residual)]
        self.count += 1
        if len(self._rows) == 1:
            return start + step
        ends, steps, residuals = (np.diff(each, axis=0) for each in zip(*self._rows, strict=True))
        blend = np.linalg.lstsq(steps @ residuals.T, steps @ residual, rcond=1e-10)[0]
        return np.asarray(start + step - blend @ ends)
