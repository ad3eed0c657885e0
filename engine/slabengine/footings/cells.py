"""Areas divided into small cells, over which pressures are summed."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats

RECTANGULAR = 0.9995  # of its bounding box, that a rectangle along the axes fills


class PlanCells(NamedTuple):
    """Centroids, with their areas and their extents along the axes."""

    points: Floats
    areas: Floats
    extents: Floats

    @property
    def centre(self) -> Floats:
        return np.asarray(self.areas @ self.points / self.areas.sum())

    def linear(self, points: Floats) -> Floats:
        """The stress at some points, by rows: of a unit force and unit moments on this area."""
        arms = self.points - self.centre
        slopes = np.linalg.pinv((arms.T * self.areas) @ arms, hermitian=True)
        uniform = np.full(len(points), 1 / self.areas.sum())
        return np.vstack([uniform, slopes @ (points - self.centre).T])


def cells_of(shape: BaseGeometry, size: float, least: int, most: int = 160) -> PlanCells:
    """Cells of about this size; between ``least`` and ``most`` of them each way."""
    low, high = np.reshape(shape.bounds, (2, 2))
    counts = np.clip(np.ceil((high - low) / size - 1e-6), least, most).astype(int)
    step = (high - low) / counts
    points = low + step * (np.indices(tuple(counts)).reshape(2, -1).T + 0.5)
    areas = np.full(len(points), shape.area / len(points))
    if shape.area < RECTANGULAR * np.prod(high - low):
        points, areas = _clipped(shape, points, step)
    return PlanCells(points, areas, np.tile(step, (len(points), 1)))


def _clipped(shape: BaseGeometry, points: Floats, step: Floats) -> tuple[Floats, Floats]:
    shapely.prepare(shape)
    boxes = np.asarray(shapely.box(*(points - step / 2).T, *(points + step / 2).T))
    boxes = boxes[shapely.intersects(shape, boxes)]
    cut = ~shapely.contains(shape, boxes)
    boxes[cut] = shapely.intersection(boxes[cut], shape)
    boxes = boxes[shapely.area(boxes) > 1e-6 * step.prod()]
    return shapely.get_coordinates(shapely.centroid(boxes)), shapely.area(boxes)


def joined(parts: list[PlanCells]) -> PlanCells:
    return PlanCells(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def sides_of(shape: BaseGeometry) -> tuple[Floats, Floats]:
    """The axes, by rows, and the sides of the least rectangle round a shape; the long one first."""
    runs = np.diff(shapely.get_coordinates(shapely.oriented_envelope(shape))[:3], axis=0)
    lengths = np.hypot(*runs.T)
    order = np.argsort(-lengths)
    return (runs / lengths[:, None])[order], lengths[order]
