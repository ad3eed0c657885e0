"""The discrete Kirchhoff-Mindlin triangle (DKMT) of Katili (1993), for thin and thick plates.

A node has three unknowns: the deflection w, downward, and the section's slopes θx and θy.
Curvatures are (θx,x, θy,y, θx,y + θy,x), and moments (mx, my, mxy) are sagging where positive.
The shear strain is the gradient of w less θ. Each side deforms as a Timoshenko beam, with
φ = 12·D/(Ds·L²) from its bending and shear rigidities; with φ = 0 the plate is thin.
"""

import numpy as np

from slabengine.analysis.arrays import Floats

NEXT, PREVIOUS = [1, 2, 0], [2, 0, 1]
_PRODUCTS = (1 + np.eye(3)) / 12  # the means over a triangle of two area coordinates' product


def areas(corners: Floats) -> Floats:
    """Areas of anticlockwise triangles, given as (triangle, corner, xy)."""
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2


def gradients(corners: Floats) -> Floats:
    """Gradients of the three area coordinates, as (triangle, corner, xy)."""
    opposite = corners[:, PREVIOUS] - corners[:, NEXT]
    return opposite[..., ::-1] * [-1, 1] / (2 * areas(corners))[:, None, None]


def side_strains(corners: Floats) -> Floats:
    """Each side's chord slope less its mean section slope, as (triangle, side, unknown).

    Bending takes 1/(1 + φ) of this strain, and shear the rest.
    """
    strains = np.zeros((len(corners), 3, 9))
    for i, j in enumerate(NEXT):
        side = corners[:, j] - corners[:, i]
        length = np.hypot(*side.T)
        strains[:, i, 3 * j], strains[:, i, 3 * i] = 1 / length, -1 / length
        mean = -side / length[:, None] / 2
        strains[:, i, 3 * i + 1 : 3 * i + 3] = strains[:, i, 3 * j + 1 : 3 * j + 3] = mean
    return strains


def curvatures(corners: Floats, phi: Floats) -> Floats:
    """Curvature at each corner for each unknown, as (triangle, corner, component, unknown).

    The slopes vary linearly, plus a parabola along each side. ``phi`` is (triangle, side).
    """
    grad, sides = gradients(corners), corners[:, NEXT] - corners
    along, side = sides / np.hypot(sides[..., :1], sides[..., 1:]), np.arange(3)
    parabolas = np.zeros((len(corners), 3, 3, 3))  # (triangle, corner, side, component)
    parabolas[:, side, side], parabolas[:, NEXT, side] = (
        dyad(along, grad[:, NEXT]),
        dyad(along, grad),
    )
    bulges = side_strains(corners) * (6 / (1 + phi[..., None]))
    result = (parabolas.swapaxes(2, 3).reshape(-1, 9, 3) @ bulges).reshape(-1, 3, 3, 9)
    linear = np.zeros((len(corners), 1, 3, 9))
    linear[:, 0, 0, 1::3] = linear[:, 0, 2, 2::3] = grad[..., 0]
    linear[:, 0, 1, 2::3] = linear[:, 0, 2, 1::3] = grad[..., 1]
    result += linear
    return result


def shear_strains(corners: Floats, phi: Floats) -> Floats:
    """Shear strain at each corner for each unknown, as (triangle, corner, xy, unknown).

    It varies linearly, and its component along each side is constant on that side.
    """
    grad = gradients(corners)
    lengths = np.linalg.norm(corners[:, NEXT] - corners, axis=2)
    slips = side_strains(corners) * (lengths * phi / (1 + phi))[..., None]
    leaving = grad[:, NEXT, :, None] * slips[:, :, None]
    arriving = grad[:, PREVIOUS, :, None] * slips[:, PREVIOUS, None]
    return leaving - arriving


def slope_change(corners: Floats, phi: Floats, start: Floats, end: Floats, along: Floats) -> Floats:
    """How much the slope in a direction grows from one point to another, for each unknown."""
    first, last = area_coordinates(corners, start), area_coordinates(corners, end)
    sides = corners[:, NEXT] - corners
    bulge = (last * last[:, NEXT] - first * first[:, NEXT]) / (1 + phi)
    bulge *= np.einsum("isk,ik->is", sides, along) / np.einsum("isk,isk->is", sides, sides)
    turns = -3 * bulge[..., None] * sides
    change = np.empty((len(corners), 3, 3))
    change[..., 0] = 6 * (bulge[:, PREVIOUS] - bulge)
    change[..., 1:] = (last - first)[..., None] * along[:, None] + turns + turns[:, PREVIOUS]
    return change.reshape(-1, 9)


def stiffness(area: Floats, strains: Floats, rigidity: Floats) -> Floats:
    """Stiffness from curvatures or shear strains, which vary linearly between the corners."""
    shape = (len(area), -1, 9)
    weighted = (_PRODUCTS @ strains.reshape(len(area), 3, -1)).reshape(strains.shape)
    stresses = (rigidity * area[:, None, None])[:, None] @ weighted
    return strains.reshape(shape).transpose(0, 2, 1) @ stresses.reshape(shape)


def pressure_loads(corners: Floats) -> Floats:
    """Nodal forces of a unit pressure, as (triangle, unknown)."""
    loads = np.empty((len(corners), 3, 3))
    loads[..., 0] = 1 / 3
    loads[..., 1:] = (corners.mean(axis=1, keepdims=True) - corners) / 8
    return loads.reshape(-1, 9) * areas(corners)[:, None]


def area_coordinates(corners: Floats, points: Floats) -> Floats:
    """The area coordinates of one point in each triangle."""
    x, y = corners[..., 0] - points[:, :1], corners[..., 1] - points[:, 1:]
    parts = x[:, NEXT] * y[:, PREVIOUS] - x[:, PREVIOUS] * y[:, NEXT]
    return parts / parts.sum(axis=1, keepdims=True)


def point_loads(corners: Floats, points: Floats) -> Floats:
    """Nodal forces of a unit load at one point of each triangle; statics holds even outside it."""
    share = area_coordinates(corners, points)
    loads = np.empty((len(corners), 3, 3))
    loads[..., 0] = share
    loads[..., 1:] = share[..., None] * (points[:, None] - corners) / 2
    return loads.reshape(-1, 9)


def dyad(a: Floats, b: Floats) -> Floats:
    """The vector whose product with (mx, my, mxy) is a·M·b."""
    ax, ay, bx, by = a[..., 0], a[..., 1], b[..., 0], b[..., 1]
    return np.stack([ax * bx, ay * by, ax * by + ay * bx], axis=-1)
