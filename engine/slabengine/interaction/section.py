"""A concrete section with bars, and the forces in it at failure, by strain compatibility.

Forces are rows of (P, Mx, My) about the centroid of the gross concrete. P is positive in
compression. Mx is P·ex: it compresses the side of greater x. My does the same along y.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

Floats = NDArray[np.float64]


class FailureState(NamedTuple):
    """What a strength factor may depend on. The first three are arrays."""

    strain: Floats  # of the farthest bar, tension positive
    axial: Floats  # Pn
    balanced: Floats  # Pn when that bar just yields
    yield_strain: float
    gross: float  # f'c·Ag
    confined: bool  # by a spiral, or by hoops that the code counts as one


@dataclass(frozen=True)
class SectionLaw:
    """A rectangular stress block, elastic and then plastic bars, and a code's strength factor."""

    block_stress: float
    beta1: float
    fy: float
    modulus: float  # of the bars
    crushing_strain: float = 0.003
    phi: Callable[[FailureState], Any] | None = None  # None: nominal strength
    axial_cap: float = 1.0  # the share of the squash load that may be used
    fc: float = 0.0  # only for `phi`
    confined: bool = False
    uniform_strain: float | None = None  # at failure with no bending; None: the crushing strain

    @property
    def yield_strain(self) -> float:
        return self.fy / self.modulus


@dataclass(frozen=True)
class ReinforcedSection:
    """An outline, which may have holes or several parts, and its bars as (x, y, area)."""

    outline: BaseGeometry
    bars: tuple[tuple[float, float, float], ...]

    def __post_init__(self) -> None:
        if not self.bars or self.outline.area <= 0:
            raise ValueError("A reinforced section needs an area and at least one bar.")

    def __hash__(self) -> int:
        """Quicker than that of its outline, for the surfaces that are kept."""
        return hash(self.bars)

    @cached_property
    def centroid(self) -> Floats:
        return np.array(self.outline.centroid.coords[0])

    @cached_property
    def edges(self) -> tuple[Floats, Floats]:
        """Their starts and ends from the centroid, with the concrete on their left."""
        parts = [orient(part) for part in shapely.get_parts(self.outline)]
        rings = [shapely.get_coordinates(ring) - self.centroid for ring in shapely.get_rings(parts)]
        return np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])

    @cached_property
    def places(self) -> Floats:
        """Of the bars, from the centroid."""
        return np.array(self.bars)[:, :2] - self.centroid

    @cached_property
    def areas(self) -> Floats:
        return np.array(self.bars)[:, 2]

    @property
    def steel_area(self) -> float:
        return float(self.areas.sum())

    @cached_property
    def inertia(self) -> Floats:
        """Of the gross concrete: the integrals of x², xy and y², as a matrix."""
        start, end = self.edges
        twice_area = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
        points = np.stack([start, end, start + end])
        return np.asarray(np.einsum("e,kei,kej->ij", twice_area, points, points) / 24)

    def squash_load(self, law: SectionLaw) -> float:
        """P0, with the concrete that the bars displace deducted."""
        stress = min(law.fy, law.modulus * (law.uniform_strain or law.crushing_strain))
        return float(
            law.block_stress * (self.outline.area - self.steel_area) + stress * self.steel_area
        )

    def depths(self, towards: Floats) -> tuple[Floats, Floats]:
        """From the face that each unit vector points to: h, and d of the farthest bar."""
        corners = towards @ self.edges[0].T
        top = corners.max(axis=1)
        return top - corners.min(axis=1), top - (towards @ self.places.T).min(axis=1)

    def forces(self, law: SectionLaw, towards: Floats, depth: Floats) -> Floats:
        """Nominal forces (direction, depth, 3) for neutral axes at `depth` (direction, depth).

        `towards` (direction, 2) are unit vectors from the neutral axis to the compressed face.
        """
        top = (towards @ self.edges[0].T).max(axis=1)
        block = law.beta1 * depth
        concrete = self._part_beyond(towards, top[:, None] - block)
        below_face = (top[:, None] - towards @ self.places.T)[:, None, :]
        strain = self._face_strain(law, towards, depth)[..., None] * (
            1 - below_face / depth[..., None]
        )
        displaced = _share_of_circle((block[..., None] - below_face) / np.sqrt(self.areas / np.pi))
        stress = np.clip(law.modulus * strain, -law.fy, law.fy) - law.block_stress * displaced
        arms = self.areas[:, None] * np.column_stack([np.ones(len(self.areas)), self.places])
        return np.asarray(law.block_stress * concrete + stress @ arms)

    def strips(self, towards: Floats, count: int) -> tuple[Floats, Floats]:
        """The concrete in slices square to a unit vector: their areas, and places along it."""
        corners = self.edges[0] @ towards
        levels = np.linspace(corners.max(), corners.min(), count + 1)
        slices = np.diff(self._part_beyond(towards[None], levels[None])[0], axis=0)
        return slices[:, 0], slices[:, 1:] @ towards / np.maximum(slices[:, 0], 1e-12)

    def _face_strain(self, law: SectionLaw, towards: Floats, depth: Floats) -> Floats:
        """With the whole section compressed, strain turns about the fibre at `uniform_strain`."""
        crushing = law.crushing_strain
        uniform, whole = law.uniform_strain or crushing, self.depths(towards)[0][:, None]
        return np.asarray(uniform / (1 - (1 - uniform / crushing) * np.minimum(whole / depth, 1)))

    def _part_beyond(self, towards: Floats, level: Floats) -> Floats:
        """The area past each level, and its first moments, by Green's theorem.

        Heights are measured from the cut, so the cut itself adds nothing to the integrals.
        """
        along = np.column_stack([-towards[:, 1], towards[:, 0]])
        u0, u1 = ((towards @ ends.T)[:, None, :] - level[..., None] for ends in self.edges)
        v0, v1 = ((along @ ends.T)[:, None, :] for ends in self.edges)
        crossing = v0 + (v1 - v0) * u0 / np.where(u0 == u1, 1.0, u0 - u1)
        v0, v1 = np.where(u0 < 0, crossing, v0), np.where(u1 < 0, crossing, v1)
        u0, u1, run = np.maximum(u0, 0), np.maximum(u1, 0), v1 - v0
        area = (run * (u0 + u1)).sum(axis=-1) / 2
        first_u = (run * (u0 * (u0 + u1) + u1 * u1)).sum(axis=-1) / 6 + area * level
        first_v = (run * (u0 * (2 * v0 + v1) + u1 * (v0 + 2 * v1))).sum(axis=-1) / 6
        first = first_u[..., None] * towards[:, None] + first_v[..., None] * along[:, None]
        return np.concatenate([area[..., None], first], axis=-1)


def _share_of_circle(reach: Floats) -> Floats:
    """The share of a circle behind a line that lies `reach` radii past its centre."""
    share = (reach >= 1).astype(float)
    cut = np.abs(reach) < 1
    near = reach[cut]
    share[cut] = 0.5 + (np.arcsin(near) + near * np.sqrt(1 - near**2)) / np.pi
    return share
