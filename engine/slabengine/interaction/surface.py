"""A section's interaction surface, and how near loads come to it.

The surface is flat triangles between exact points, so it lies a little inside the true one.
"""

from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from slabengine.interaction.section import FailureState, Floats, ReinforcedSection, SectionLaw
from slabengine.units import NO_CAPACITY

DIRECTIONS = 72  # of the neutral axis
TRANSITION = 0.003  # the strain past yield over which strength factors vary
# Depths of the neutral axis, as shares of four ranges: up to the end of that transition, to
# balance, to a stress block over the whole section, and beyond.
TENSION_STEPS = np.linspace(0, 1, 25)[1:] ** 1.4
TRANSITION_STEPS = np.linspace(0, 1, 9)[1:]
COMPRESSION_STEPS = np.linspace(0, 1, 21)[1:] ** 1.2
FULL_STEPS = np.array([1.1, 1.3, 1.7, 3.0, 1e6])
BALANCE = len(TENSION_STEPS) + len(TRANSITION_STEPS)  # its row, after that of pure tension
ISOTROPIC = 1e-3  # principal inertias that differ by less than this share give no axes
ROUNDING = 1e-9


class RadialStrength(NamedTuple):
    """Where the ray through each load meets the surface."""

    ratio: Floats  # the load over the strength at the same eccentricities
    phi: Floats
    depth: Floats  # of the neutral axis


class InteractionSurface:
    """The design strengths of a section; the nominal ones if its law has no `phi`.

    Loads are rows of (P, Mx, My), as `slabengine.interaction.section` defines them.
    """

    def __init__(self, section: ReinforcedSection, law: SectionLaw) -> None:
        self.section, self.law = section, law
        towards = _directions(section)
        whole, farthest = section.depths(towards)
        self._depths = _neutral_axes(law, whole[:, None], farthest[:, None])
        nominal = section.forces(law, towards, self._depths)
        strain = law.crushing_strain * (farthest[:, None] / self._depths - 1)
        gross, balanced = law.fc * section.outline.area, nominal[:, BALANCE, :1]
        state = FailureState(
            strain, nominal[..., 0], balanced, law.yield_strain, gross, law.confined
        )
        self._phi = np.broadcast_to(law.phi(state) if law.phi else 1.0, strain.shape)
        self.points = nominal * self._phi[..., None]  # (direction, depth, 3)
        self.squash = section.squash_load(law)  # P0, nominal
        self.max_axial = float(law.axial_cap * self._phi[0, -1] * self.squash)
        self.max_tension = float(-self.points[0, 0, 0])
        self._curves: dict[tuple[float, ...], tuple[Floats, Floats]] = {}

    def ratio(self, loads: Any) -> Floats:
        """Each load over the strength at the same eccentricities."""
        return self.radial(loads).ratio

    def radial(self, loads: Any) -> RadialStrength:
        """The ratio of each load, with the strength factor and neutral axis that go with it."""
        loads = np.asarray(loads, dtype=float).reshape(-1, 3)
        scale, corners, inverses, centres, reach = self._triangles
        scaled = loads @ scale
        length = np.sqrt((scaled * scaled).sum(axis=1))
        rays = (scaled / np.maximum(length, ROUNDING)[:, None]).astype(np.float32)
        load, triangle = np.divmod(np.flatnonzero(rays @ centres >= reach), len(reach))
        weights = np.einsum("nij,nj->ni", inverses[triangle], scaled[load])
        hits = np.flatnonzero(weights.min(axis=1) >= -ROUNDING * np.abs(weights).sum(axis=1))
        hits = hits[np.argsort(weights[hits].sum(axis=1))]  # the innermost is written last
        load, at, weights = load[hits], corners[triangle[hits]], weights[hits]
        ratio = np.where(length < ROUNDING, 0.0, NO_CAPACITY)
        phi, depth = np.full(len(loads), self._phi[0, -1]), np.zeros(len(loads))
        ratio[load] = total = weights.sum(axis=1)
        phi[load] = (weights * self._phi.ravel()[at]).sum(axis=1) / total
        depth[load] = total / (weights / self._depths.ravel()[at]).sum(axis=1)
        return RadialStrength(np.maximum(ratio, loads[:, 0] / self.max_axial), phi, depth)

    def moment(self, axial: Any, direction: Any) -> Floats:
        """The largest moment along `direction` (Mx, My) with each axial load; 0 if there is none.

        `direction` is one vector, or one for each load.
        """
        return self._at_axial(axial, direction)[0]

    def neutral_axis(self, axial: Any, direction: Any) -> Floats:
        """The depth of the neutral axis that goes with `moment`."""
        return self._at_axial(axial, direction)[1]

    def curve(self, direction: Any, count: int = 24) -> Floats:
        """The diagram for moments along `direction`: rows of (M, P), from tension upwards."""
        along = np.asarray(direction, dtype=float)
        meridian = self.points[(self.points[:, BALANCE, 1:] @ along).argmax(), :, 0]
        key = count, float(meridian[len(TENSION_STEPS)]), float(meridian[BALANCE])
        if key not in self._curves:
            even = np.linspace(-self.max_tension, self.max_axial, count)
            axial = np.unique(np.concatenate([even, np.minimum(key[1:], self.max_axial), [0.0]]))
            self._curves[key] = axial, self._contours(axial)
        axial, rings = self._curves[key]
        rows = np.zeros((len(axial) + 1, 2))
        rows[:-1, 0] = _crossings(rings, along[None])[0]
        rows[:-1, 1], rows[-1, 1] = axial, self.max_axial
        return rows

    def _at_axial(self, axial: Any, direction: Any) -> tuple[Floats, Floats]:
        axial = np.atleast_1d(np.asarray(axial, dtype=float))
        along = np.atleast_2d(np.asarray(direction, dtype=float))
        rings = self._contours(axial)
        moment, side, share = _crossings(rings, along)
        start, end = (rings[np.arange(len(axial)), corner, 2] for corner in (side, side + 1))
        possible = (axial <= self.max_axial * (1 + ROUNDING)) & (axial >= -self.max_tension)
        return np.where(possible, moment, 0.0), start + share * (end - start)

    def _contours(self, axial: Floats) -> Floats:
        """Mx, My and the neutral axis (load, direction, 3) where each meridian has these loads.

        Each ring is closed. Where a strength factor folds a meridian back, its last crossing is
        the safe one.
        """
        levels, values = self._meridians
        row = ((levels <= axial[:, None, None]).sum(axis=-1) - 1).clip(0, levels.shape[1] - 2)
        each = np.arange(len(levels))
        low, high = values[each, row], values[each, row + 1]
        share = (axial[:, None] - low[..., 0]) / np.maximum(high[..., 0] - low[..., 0], ROUNDING)
        return np.asarray(low + share.clip(0, 1)[..., None] * (high - low))[..., 1:]

    @cached_property
    def _meridians(self) -> tuple[Floats, Floats]:
        """Axial loads that never fall along each, and its points with their neutral axes."""
        values = np.dstack([self.points, self._depths])[[*range(DIRECTIONS), 0]]
        return np.minimum.accumulate(values[:, ::-1, 0], axis=1)[:, ::-1].copy(), values

    @cached_property
    def _triangles(self) -> tuple[Any, ...]:
        """A scaling that rounds the surface, and for each triangle: its corners, the inverse of
        their matrix, and the axis and cosine of a cone that holds it."""
        points = self.points.reshape(-1, 3)
        values, vectors = np.linalg.eigh(points.T @ points / len(points))
        scale = vectors / np.sqrt(values)
        points = points @ scale
        corners = _corners(self.points.shape[1])
        a, b, c = points[corners.T]
        inverses = np.stack([np.cross(b, c), np.cross(c, a), np.cross(a, b)], axis=1)
        volume = np.einsum("ni,ni->n", inverses[:, 0], a)
        solid = np.abs(volume) > ROUNDING**1.5
        corners, inverses = corners[solid], inverses[solid] / volume[solid, None, None]
        rays = (points / np.linalg.norm(points, axis=1, keepdims=True))[corners.T]
        centres = rays.sum(axis=0)
        centres /= np.linalg.norm(centres, axis=1, keepdims=True)
        reach = np.einsum("kni,ni->kn", rays, centres).min(axis=0) - 1e-5
        reach = np.where(reach > 0, reach, -1.0)
        return scale, corners, inverses, centres.T.astype(np.float32), reach.astype(np.float32)


def _crossings(rings: Floats, along: Floats) -> tuple[Floats, Any, Floats]:
    """The moment at which a direction leaves each ring, by which side, and how far along that."""
    along = along / np.hypot(along[:, :1], along[:, 1:])
    reach = rings[..., 0] * along[:, :1] + rings[..., 1] * along[:, 1:]
    off = rings[..., 1] * along[:, :1] - rings[..., 0] * along[:, 1:]
    aside, ahead = off[:, :-1], off[:, 1:]
    share = aside / np.where(aside == ahead, 1.0, aside - ahead)
    moment = (reach[:, :-1] + share * (reach[:, 1:] - reach[:, :-1])) * (aside * ahead <= 0)
    best = np.arange(len(rings)), moment.argmax(axis=1)
    return np.maximum(moment[best], 0.0), best[1], share[best]


@lru_cache(maxsize=128)
def interaction_surface(section: ReinforcedSection, law: SectionLaw) -> InteractionSurface:
    """The surface of a section, kept for the next that is equal."""
    return InteractionSurface(section, law)


@lru_cache(maxsize=1)
def _corners(rows: int) -> Any:
    """Triangles over the grid. Diagonals alternate, so that a mirrored section has the same."""
    here = np.arange(DIRECTIONS * rows).reshape(DIRECTIONS, rows)
    beside = np.roll(here, -1, axis=0)
    here[1::2], beside[1::2] = beside[1::2].copy(), here[1::2].copy()
    lower = np.stack([here[:, :-1], beside[:, :-1], beside[:, 1:]], axis=-1)
    upper = np.stack([here[:, :-1], beside[:, 1:], here[:, 1:]], axis=-1)
    return np.concatenate([lower, upper]).reshape(-1, 3)


def _directions(section: ReinforcedSection) -> Floats:
    """Unit vectors that turn with the section, and crowd where a long one changes fastest."""
    inertias, axes = np.linalg.eigh(section.inertia)
    if inertias[1] - inertias[0] < ISOTROPIC * inertias[1]:
        places = section.places
        x, y = places[np.argmax(np.hypot(*places.T).round(6))] + (ROUNDING, 0.0)
        axes = np.array([[x, -y], [y, x]])
    angles = np.arange(DIRECTIONS) * 2 * np.pi / DIRECTIONS
    towards = (np.column_stack([np.cos(angles), np.sin(angles)]) / np.sqrt(inertias)) @ axes.T
    return np.asarray(towards / np.linalg.norm(towards, axis=1, keepdims=True))


def _neutral_axes(law: SectionLaw, whole: Floats, farthest: Floats) -> Floats:
    crushing = law.crushing_strain
    ductile = farthest * crushing / (crushing + law.yield_strain + TRANSITION)
    balanced = farthest * crushing / (crushing + law.yield_strain)
    full = whole / law.beta1
    return np.hstack(
        [
            whole * ROUNDING**2,
            ductile * TENSION_STEPS,
            ductile + (balanced - ductile) * TRANSITION_STEPS,
            balanced + (full - balanced) * COMPRESSION_STEPS,
            full * FULL_STEPS,
        ]
    )
