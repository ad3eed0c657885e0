"""IFC placements as 4 x 4 matrices, in the file's own length unit."""

import math
from collections.abc import Sequence

import numpy as np
from ifcopenshell import entity_instance

from ifcslab.reading.entities.optional import optional
from ifcslab.reading.geometry.prisms import Points

IDENTITY = np.eye(4)


class NotPlain(Exception):  # noqa: N818
    """This geometry is not read directly: it is left to IfcOpenShell."""


def xyz(values: Sequence[float]) -> tuple[float, float, float]:
    """Two or three coordinates as three."""
    return values[0], values[1], values[2] if len(values) > 2 else 0.0


def frame(origin: Sequence[float], z_axis: Sequence[float], x_hint: Sequence[float]) -> Points:
    """Right-handed axes from the z axis and a rough x axis."""
    size = math.hypot(*z_axis)
    zx, zy, zz = (value / size for value in z_axis)
    for hx, hy, hz in (x_hint, (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)):
        along = hx * zx + hy * zy + hz * zz
        xx, xy, xz = hx - along * zx, hy - along * zy, hz - along * zz
        if (size := math.hypot(xx, xy, xz)) > 1e-9:
            break
    xx, xy, xz = xx / size, xy / size, xz / size
    return np.array(
        [
            (xx, zy * xz - zz * xy, zx, origin[0]),
            (xy, zz * xx - zx * xz, zy, origin[1]),
            (xz, zx * xy - zy * xx, zz, origin[2]),
            (0.0, 0.0, 0.0, 1.0),
        ]
    )


def _direction(entity: entity_instance | None, default: Sequence[float]) -> Sequence[float]:
    return default if entity is None else xyz(entity[0])


def axes_matrix(axes: entity_instance | None) -> Points:
    """An IfcAxis2Placement, 2D or 3D."""
    if axes is None:
        return IDENTITY
    z_axis, x_axis = (axes[1], axes[2]) if axes.is_a("IfcAxis2Placement3D") else (None, axes[1])
    return frame(xyz(axes[0][0]), _direction(z_axis, (0, 0, 1)), _direction(x_axis, (1, 0, 0)))


def operator_matrix(operator: entity_instance) -> Points:
    """An IfcCartesianTransformationOperator, which may scale and mirror."""
    z_axis = _direction(optional(operator, "Axis3"), (0, 0, 1))
    matrix = frame(xyz(operator[2][0]), z_axis, _direction(operator[0], (1, 0, 0)))
    if operator[1] is not None and matrix[:3, 1] @ xyz(operator[1][0]) < 0:
        matrix[:3, 1] *= -1
    scale = operator[3] or 1.0
    scales = [optional(operator, name) or scale for name in ("Scale2", "Scale3")]
    return matrix * (scale, *scales, 1.0)


def apply(matrix: Points, points: Points) -> Points:
    """Points (n, 2) or (n, 3), transformed to (n, 3)."""
    return points @ matrix[:3, : points.shape[1]].T + matrix[:3, 3]
