"""Moments and shears on sections of a footing.

Sections across its whole width follow from statics. A plate also has bands of limited width, in
which its moments are averaged.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import Ints
from slabengine.codes.rules.members.base import Reals
from slabengine.footings.body import FootingBody
from slabengine.footings.cells import joined, sides_of
from slabengine.footings.contact import BedContact
from slabengine.model import Face, Material
from slabengine.model.footings import FootingLoad

STEP = 0.25  # between sections, away from the faces
MOST_STEPS = 160
SAMPLES = 48  # across a whole section, for its width and thickness
BAND_SAMPLES = 15
BAND = 3.0  # a band's width, in thicknesses, beside that of its column
NARROW = 5.0  # thicknesses: a footing no wider than this bends as a beam
SKEW = 0.25  # a sine: a concrete wall this near to an axis carries the bending along it
MOSTLY = 0.5  # of the load on a pad
OUTSIDE = 1e-4  # a section lies this far past a face or step


class FootingCuts(NamedTuple):
    """Sections square to one axis, each under the set of forces that is worst for it.

    `only` with one index gives a single section, whose sizes and forces are numbers.
    """

    at: Floats
    width: Reals
    height: Reals  # the mean thickness
    moment: Reals  # sagging where positive
    shear: Reals
    row: Ints  # of that set
    overhang: Floats  # from the face of a column or wall to the edge; infinite elsewhere

    def only(self, keep: Any) -> "FootingCuts":
        return FootingCuts(*(array[keep] for array in self))


@lru_cache(maxsize=2)  # design asks again with each thicker bar
def bending_cuts(contact: BedContact, axis: int) -> dict[Face, FootingCuts]:
    """By the face in tension, the sections at the faces of the loads and between them."""
    body = contact.body
    faces = _faces(body, axis)
    stations = np.concatenate([faces.ravel(), _between(body, axis, faces, 0.0)])
    overhangs = np.full(len(stations), np.inf)
    to_edges = np.add(faces, (OUTSIDE, -OUTSIDE)) - body.bounds[:, axis]
    overhangs[: faces.size] = np.abs(to_edges).ravel().round(4)
    clear = _clear_of_column(contact, axis, stations, 0.0)
    whole, moments, shears = _across(contact, axis, stations[clear], overhangs[clear])
    if not len(whole.at):  # a wall runs from end to end, and bends in its place
        whole, moments, shears = _across(contact, axis, body.centre[[axis]], np.array([np.inf]))
        moments = np.zeros_like(moments)
    sagging, hogging = [_worst(whole, moments, shears, sign * moments) for sign in (1, -1)]
    if contact.plate and body.sides[1 - axis] > NARROW * body.thickness:
        bands, bending, twisting = _bands(contact, axis)
        for_bottom, for_top = bending + twisting, bending - twisting
        sagging = _joined(sagging, _worst(bands, for_bottom, 0 * bending, for_bottom))
        hogging = _joined(hogging, _worst(bands, for_top, 0 * bending, -for_top))
    return {"bottom": sagging, "top": hogging}


def shear_cuts(contact: BedContact, axis: int, inset: float, depths: float = 1.0) -> FootingCuts:
    """The sections at d from the faces, and farther off; d is the thickness less ``inset``."""
    body = contact.body
    faces = _faces(body, axis, for_shear=True)
    stations = faces.ravel()
    outward = np.tile([-1.0, 1.0], len(faces))
    for _ in range(3 if body.footing.layers else 1):  # on a slope, d depends on the station
        heights = section_sizes(
            body, axis, np.clip(stations, *body.bounds[:, axis] + [STEP, -STEP])
        )[1]
        reach = depths * np.maximum(heights - inset, 0.0)
        stations = faces.ravel() + outward * reach
    stations = np.concatenate([stations, _between(body, axis, faces, reach.max())])
    stations = stations[_clear_of_column(contact, axis, stations, reach.min())]
    whole, moments, shears = _across(contact, axis, stations, np.full(len(stations), np.inf))
    cuts = _worst(whole, moments, shears, np.abs(shears))
    if contact.plate and body.sides[1 - axis] > NARROW * body.thickness and depths:
        cuts = _joined(cuts, *_beside_walls(contact, axis, body.thickness - inset))
    return cuts


def _faces(body: FootingBody, axis: int, for_shear: bool = False) -> Floats:
    """The two stations of each load and step. Masonry bends it from halfway to its middle."""
    faces = [pair for load in body.bearing for pair in _faces_of(load, axis, for_shear)]
    steps = (layer.plan.bounds for layer in body.footing.layers if not any(layer.slope))
    faces += [(bounds[axis], bounds[axis + 2]) for bounds in steps]
    return np.add(faces, (-OUTSIDE, OUTSIDE))


def _faces_of(load: FootingLoad, axis: int, for_shear: bool) -> list[tuple[float, float]]:
    faces = []
    for piece in load.pieces:
        low, high = piece.bounds[axis], piece.bounds[axis + 2]
        inward = _inward(piece, axis) if load.kind == "column" or is_round(piece) else 0.0
        if load.material == Material.MASONRY and not for_shear:
            inward = min(high - low, sides_of(piece)[1][1]) / 4
        faces.append((low + inward, high - inward))
    return faces


def _clear_of_column(contact: BedContact, axis: int, stations: Floats, margin: float) -> Any:
    """Walls that abut a pad's column, and carry less than it, give no sections nearer than its."""
    body = contact.body
    if len(body.columns) != 1 or not body.is_rigid:
        return np.full(len(stations), True)
    (column,), forces = body.columns, contact.loads.by_load.max(axis=0)
    if forces[body.footing.loads.index(column)] < MOSTLY * forces.sum():
        return np.full(len(stations), True)
    own = _faces_of(column, axis, for_shear=bool(margin))
    return (stations < np.min(own) - margin) | (stations > np.max(own) + margin)


def is_round(shape: Any) -> bool:
    """Whether it is nearer to a circle than a hexagon is."""
    return bool(4 * np.pi * shape.area / shape.length**2 > 0.9)


def _inward(piece: shapely.Polygon, axis: int) -> float:
    """From the edge of a round, turned or bent column to the side of a rectangle of its area."""
    extents = np.subtract(piece.bounds[2:], piece.bounds[:2])
    return float(extents[axis] * (1 - np.sqrt(piece.area / extents.prod())) / 2)


def _between(body: FootingBody, axis: int, faces: Floats, margin: float) -> Floats:
    """Evenly spaced stations that are clear of the loads."""
    count = int(np.clip(body.sides[axis] / STEP, 8, MOST_STEPS))
    low, high = body.bounds[:, axis]
    stations = np.linspace(low, high, count + 1)[1:-1, None]
    faces = faces[: sum(len(load.pieces) for load in body.bearing)]
    near = (stations > faces[:, 0] - margin) & (stations < faces[:, 1] + margin)
    return np.asarray(stations[~near.any(axis=1), 0])


def section_sizes(body: FootingBody, axis: int, stations: Floats) -> tuple[Floats, Floats]:
    """The width and mean thickness of whole sections."""
    points = np.empty((len(stations), SAMPLES, 2))
    points[..., axis] = stations[:, None]
    points[..., 1 - axis] = body.bounds[0, 1 - axis] + body.sides[1 - axis] * _middles(SAMPLES)
    thickness = body.thickness_at(points)
    count = (thickness > 0).sum(axis=1)
    return body.sides[1 - axis] * count / SAMPLES, thickness.sum(axis=1) / np.maximum(count, 1)


def _across(
    contact: BedContact, axis: int, stations: Floats, overhangs: Floats
) -> tuple[FootingCuts, Floats, Floats]:
    """Whole sections, with their moments and shears by set, from the forces on one side."""
    body, loads = contact.body, contact.loads
    width, height = section_sizes(body, axis, stations)
    real = width > 0
    stations = stations[real]
    cells = joined([body.bed, body.cells, body.loaded])
    upward = np.hstack([contact.reactions, -np.outer(loads.dead, body.weights), -loads.forces])
    places = np.column_stack([cells.points[:, axis], cells.extents[:, axis]])
    if contact.plate and not body.footing.piles:  # of its many cells, those of one row act alike
        places, row = np.unique(places.round(9), axis=0, return_inverse=True)
        upward = np.array([np.bincount(row.ravel(), each) for each in upward])
    past, extent = places[:, [0]] - stations, places[:, [1]]
    share = np.clip(past / extent + 0.5, 0.0, 1.0)
    arms = share * (past + (1 - share) * extent / 2)
    piles = len(body.footing.piles)
    arms[:piles] = np.maximum(past[:piles], 0.0)  # a pile bends it from its centre
    at = np.empty((len(stations), 2))
    at[:, axis], at[:, 1 - axis] = stations, body.bounds[:, 1 - axis].mean()
    return _unloaded(at, width[real], height[real], overhangs[real]), upward @ arms, upward @ share


def _bands(contact: BedContact, axis: int) -> tuple[FootingCuts, Floats, Floats]:
    """Bands at the faces of columns and walls and all over, with their bending and twisting."""
    body, across = contact.body, np.eye(2)[1 - axis]
    assert contact.plate
    band, step = BAND * body.thickness, max(body.mesh_size / 2, STEP)
    centres, widths = [], []
    for load in body.bearing:
        for piece in load.pieces:
            axes, sides = sides_of(piece)
            centre = np.array(piece.centroid.coords[0])
            if load.kind == "column":
                half = np.eye(2)[axis] * np.ptp(np.reshape(piece.bounds, (2, 2)), axis=0) / 2
                centres += [centre - half, centre + half]
                widths += [band + np.ptp(shapely.get_coordinates(piece) @ across)] * 2
            elif load.material != Material.CONCRETE or abs(axes[1, axis]) > SKEW:
                beside = _along_wall(centre, axes, sides, 0.0, band)
                centres, widths = [*centres, *beside], widths + [band] * len(beside)
    xs, ys = (np.arange(low, high, step) for low, high in body.bounds.T)
    grid = np.stack(np.meshgrid(xs, ys), axis=-1)
    grid = grid.reshape(-1, 2) + step / 2
    grid = grid[shapely.intersects_xy(body.footing.plan, *grid.T)]
    ends = grid[:, None] + np.outer([-band / 2, band / 2], across)
    footprints = shapely.union_all([load.footprint for load in body.bearing])
    shapely.prepare(footprints)
    grid = grid[~shapely.intersects(footprints, shapely.linestrings(ends))]
    at = np.vstack([np.reshape(centres, (-1, 2)), grid])
    cuts, points, weights = _windows(body, at, across, np.append(widths, [band] * len(grid)))
    moments = _summed(contact.plate.moments(points, contact.unknowns), weights)
    return cuts, moments[..., axis], np.abs(moments[..., 2])


def _beside_walls(contact: BedContact, axis: int, d: float) -> list[FootingCuts]:
    """Bands at d from each face of the walls that lie nearest to square to an axis."""
    body, found = contact.body, []
    assert contact.plate
    for piece in (piece for load in body.bearing if load.kind == "wall" for piece in load.pieces):
        axes, sides = sides_of(piece)
        if np.abs(axes[1]).argmax() != axis:
            continue
        band = min(2 * BAND * body.thickness, sides[0] + 2 * d)
        at = _along_wall(np.array(piece.centroid.coords[0]), axes, sides, d, band)
        cuts, points, weights = _windows(body, at, axes[0], np.full(len(at), band))
        if len(points):
            shears = _summed(contact.plate.shears(points, contact.unknowns), weights) @ axes[1]
            moments = _summed(contact.plate.moments(points, contact.unknowns), weights)
            found.append(_worst(cuts, moments[..., axis], shears, np.abs(shears)))
    return found


def _along_wall(centre: Floats, axes: Floats, sides: Floats, gap: float, band: float) -> Floats:
    """The middles of bands along both faces of a wall."""
    count = max(round(sides[0] / band), 1)
    along = centre + np.outer((_middles(count) - 0.5) * sides[0], axes[0])
    return np.vstack([along + sign * (sides[1] / 2 + gap) * axes[1] for sign in (-1, 1)])


def _windows(
    body: FootingBody, at: Floats, along: Floats, widths: Floats
) -> tuple[FootingCuts, Floats, Floats]:
    """Bands, with points on them and the width that each point stands for."""
    offsets = np.outer(widths, _middles(BAND_SAMPLES) - 0.5)
    points = at[:, None] + offsets[..., None] * along
    thickness = body.thickness_at(points)
    weights = (thickness > 0) * widths[:, None] / BAND_SAMPLES
    real = (thickness > 0).sum(axis=1) > BAND_SAMPLES // 3
    width = weights[real].sum(axis=1)
    height = (weights * thickness)[real].sum(axis=1) / width
    points = np.where(thickness[..., None] > 0, points, at[:, None])[real].reshape(-1, 2)
    return _unloaded(at[real], width, height, np.full(len(width), np.inf)), points, weights[real]


def _summed(field: Floats, weights: Floats) -> Floats:
    by_band = field.reshape(len(field), *weights.shape, -1)
    return np.asarray(np.einsum("sbpk,bp->sbk", by_band, weights))


def _unloaded(at: Floats, width: Floats, height: Floats, overhang: Floats) -> FootingCuts:
    nothing = np.zeros(len(at))
    return FootingCuts(at, width, height, nothing, nothing, nothing.astype(int), overhang)


def _worst(cuts: FootingCuts, moments: Floats, shears: Floats, measure: Floats) -> FootingCuts:
    rows, each = measure.argmax(axis=0), np.arange(len(cuts.at))
    return cuts._replace(moment=moments[rows, each], shear=np.abs(shears[rows, each]), row=rows)


def _joined(*parts: FootingCuts) -> FootingCuts:
    return FootingCuts(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def _middles(count: int) -> Floats:
    return (np.arange(count) + 0.5) / count
