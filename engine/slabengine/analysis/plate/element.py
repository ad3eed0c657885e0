"""The discrete Kirchhoff-Mindlin triangle (DKMT) of Katili (1993), for thin and thick plates.

A node has three unknowns: the deflection w, downward, and the section's slopes θx and θy.
Curvatures are (θx,x, θy,y, θx,y + θy,x), and moments (mx, my, mxy) are sagging where positive.
The shear strain is the gradient of w less θ. Each side deforms as a Timoshenko beam, with
φ = 12·D/(Ds·L²) from its bending and shear rigidities; with φ = 0 the plate is thin.

A triangle has six deformations: the three curvatures of its linear slopes, and its sides' strains.
Stiffness is found in those. Such arrays have the triangle last, which numpy is far quicker at.
"""

import numpy as np

from slabengine.analysis.arrays import Floats

NEXT, PREVIOUS = [1, 2, 0], [2, 0, 1]
GAUSS = (1 + 3 * np.eye(3)) / 6  # area coordinates of three points that integrate a quadratic


def areas(corners: Floats) -> Floats:
    """Areas of anticlockwise triangles, given as (triangle, corner, xy)."""
    (x0, x1, x2), (y0, y1, y2) = corners.T
    return np.asarray(((x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0)) / 2)


def deformations(corners: Floats) -> Floats:
    """As (triangle, deformation, unknown).

    A side's strain is its chord's slope less its mean section slope. Bending takes 1/(1 + φ) of
    it, and shear the rest.
    """
    along, lengths, (by_x, by_y) = shape(corners)
    found = np.zeros((6, 3, 3, len(corners)))  # (deformation, corner, unknown, triangle)
    found[0, :, 1] = found[2, :, 2] = by_x
    found[1, :, 2] = found[2, :, 1] = by_y
    for i, j in enumerate(NEXT):
        found[3 + i, j, 0], found[3 + i, i, 0] = 1 / lengths[i], -1 / lengths[i]
        found[3 + i, i, 1:] = found[3 + i, j, 1:] = -along[:, i] / 2
    return triangle_first(found).reshape(-1, 6, 9)


def bulges(corners: Floats, phi: Floats) -> Floats:
    """Curvature for each side's strain, as (component, corner, side, triangle).

    The slopes vary linearly, plus a parabola along each side. ``phi`` is (triangle, side).
    """
    along, _, grad = shape(corners)
    x, y = along * (6 / (1 + triangle_last(phi)))
    found = np.zeros((3, 3, 3, len(corners)))
    for i, j in enumerate(NEXT):
        for corner, (by_x, by_y) in ((i, grad[:, j]), (j, grad[:, i])):
            found[:, corner, i] = x[i] * by_x, y[i] * by_y, x[i] * by_y + y[i] * by_x
    return found


def slips(corners: Floats, phi: Floats) -> Floats:
    """Shear strain for each side's strain, as (xy, corner, side, triangle).

    It varies linearly, and its component along each side is constant on that side.
    """
    _, lengths, grad = shape(corners)
    shares = lengths * triangle_last(phi / (1 + phi))
    found = np.zeros((2, 3, 3, len(corners)))
    for i, j in enumerate(NEXT):
        found[:, i, i], found[:, j, i] = grad[:, j] * shares[i], -grad[:, i] * shares[i]
    return found


def shape(corners: Floats) -> tuple[Floats, Floats, Floats]:
    """The sides' directions and lengths, and the gradients of the area coordinates, as
    ([xy,] side or corner, triangle)."""
    points = np.ascontiguousarray(corners.T)
    x, y = sides = points[:, NEXT] - points
    lengths = np.sqrt(x * x + y * y)
    return sides / lengths, lengths, np.stack([-y[NEXT], x[NEXT]]) / (x[0] * y[1] - x[1] * y[0])


def at_gauss_points(at_corners: Floats) -> Floats:
    """Of ``bulges`` or ``slips``."""
    return (GAUSS @ at_corners.reshape(len(at_corners), 3, -1)).reshape(at_corners.shape)


def bending_stiffness(at_points: Floats, rigidity: Floats) -> Floats:
    """As (deformation, deformation, triangle), from the ``bulges`` at the Gauss points.

    ``rigidity`` is (component, component, point, triangle), times the area of a point.
    """
    moments = np.einsum("ijpt,jpst->ipst", rigidity, at_points)
    found = np.empty((6, 6, at_points.shape[-1]))
    found[:3, :3], found[:3, 3:] = rigidity.sum(axis=2), moments.sum(axis=1)
    found[3:, :3] = found[:3, 3:].swapaxes(0, 1)
    found[3:, 3:] = np.einsum("iprt,ipst->rst", at_points, moments)
    return found


def natural_stiffness(corners: Floats, phi: Floats, rigidity: Floats, shear: Floats) -> Floats:
    """In bending and in transverse shear, as (deformation, deformation, triangle)."""
    weights = areas(corners) / 3
    bending = (triangle_last(rigidity) * weights)[:, :, None].repeat(3, axis=2)
    found = bending_stiffness(at_gauss_points(bulges(corners, phi)), bending)
    strains = at_gauss_points(slips(corners, phi))
    forces = np.einsum("ijt,jpst->ipst", triangle_last(shear) * weights, strains)
    found[3:, 3:] += np.einsum("iprt,ipst->rst", strains, forces)
    return found


def nodal_stiffness(modes: Floats, natural: Floats) -> Floats:
    """As (triangle, unknown, unknown), from the ``deformations`` and the stiffness in those."""
    return modes.swapaxes(1, 2) @ (triangle_first(natural) @ modes)


def corner_moments(corners: Floats, phi: Floats, rigidity: Floats) -> Floats:
    """As (triangle, corner and component, deformation)."""
    hogging, found = -triangle_last(rigidity), np.empty((3, 3, 6, len(corners)))
    found[:, :, :3] = hogging
    found[:, :, 3:] = np.einsum("ijt,jcst->cist", hogging, bulges(corners, phi))
    return triangle_first(found).reshape(-1, 9, 6)


def triangle_last(values: Floats) -> Floats:
    return np.ascontiguousarray(np.moveaxis(values, 0, -1))


def triangle_first(values: Floats) -> Floats:
    return np.ascontiguousarray(np.moveaxis(values, -1, 0))


def curvatures(corners: Floats, phi: Floats) -> Floats:
    """Curvature at each corner for each unknown, as (triangle, corner, component, unknown)."""
    modes = deformations(corners)[:, None]
    return modes[:, :, :3] + bulges(corners, phi).transpose(3, 1, 0, 2) @ modes[:, :, 3:]


def shear_strains(corners: Floats, phi: Floats) -> Floats:
    """Shear strain at each corner for each unknown, as (triangle, corner, xy, unknown)."""
    return slips(corners, phi).transpose(3, 1, 0, 2) @ deformations(corners)[:, None, 3:]


def slope_change(x: Floats, y: Floats, phi: Floats, ends: Floats) -> tuple[Floats, Floats, Floats]:
    """How much θx grows along the y axis, between two ``ends`` on it, for each corner's w, θx and
    θy. Arrays are (corner or side or end, triangle)."""
    dx, dy = x[NEXT] - x, y[NEXT] - y
    double = dx[0] * dy[1] - dx[1] * dy[0]
    first, last = (dx[NEXT] * (end - y[NEXT]) + dy[NEXT] * x[NEXT] for end in ends)
    first, last = first / double, last / double  # area coordinates
    bulge = (last * last[NEXT] - first * first[NEXT]) * dx / ((1 + phi) * (dx * dx + dy * dy))
    along, across = -3 * bulge * dx, -3 * bulge * dy
    return (
        6 * (bulge[PREVIOUS] - bulge),
        last - first + along + along[PREVIOUS],
        across + across[PREVIOUS],
    )


def pressure_loads(corners: Floats) -> Floats:
    """Nodal forces of a unit pressure, as (triangle, unknown)."""
    points, area = np.ascontiguousarray(corners.T), areas(corners)
    arms = points.mean(axis=1, keepdims=True) - points
    return np.stack([np.tile(area / 3, (3, 1)), *(arms * (area / 8))]).T.reshape(-1, 9)


def area_coordinates(corners: Floats, points: Floats) -> Floats:
    """The area coordinates of one point in each triangle."""
    x, y = np.subtract(corners.T, points.T[:, None], order="C")
    parts = x[NEXT] * y[PREVIOUS] - x[PREVIOUS] * y[NEXT]
    return np.asarray((parts / parts.sum(axis=0)).T)


def point_loads(corners: Floats, points: Floats) -> Floats:
    """Nodal forces of a unit load at one point of each triangle; statics holds even outside it."""
    share = area_coordinates(corners, points).T
    arms = np.subtract(points.T[:, None], corners.T, order="C")
    return np.stack([share, *(arms * (share / 2))]).T.reshape(-1, 9)


def dyad(a: Floats, b: Floats) -> Floats:
    """The vector whose product with (mx, my, mxy) is a·M·b."""
    ax, ay, bx, by = a[..., 0], a[..., 1], b[..., 0], b[..., 1]
    return np.stack([ax * bx, ay * by, ax * by + ay * bx], axis=-1)
