"""Straight spans from one wall or beam to the next, for panels too irregular to have one span."""

import numpy as np
import shapely

from slabengine.analysis.actions import Floats
from slabengine.analysis.plate.beam_strips import direction_of
from slabengine.analysis.plate.linework import as_lines, as_points, segments_of
from slabengine.model import Beam, Floor, Wall

STEP = 0.4  # between chords, along a wall or beam
CLEAR = 0.01  # a chord starts this far from the face
SHORTEST, LONGEST = 1.5, 15.0


def chords(floor: Floor) -> Floats:
    """Lines over the slab from face to face, each square to its first, as (line, end, xy)."""
    members: list[Wall | Beam] = [*floor.walls, *floor.beams]
    members = [member for member in members if member.length > CLEAR]
    if not members:
        return np.zeros((0, 2, 2))
    rays = np.concatenate([_rays(member) for member in members])
    rays = rays[shapely.contains_xy(floor.outline, *rays[:, 0].T)]
    lengths = _free_lengths(rays, [member.outline for member in members])
    spans = np.isfinite(lengths) & (lengths >= SHORTEST)
    starts, ways = rays[spans, 0], (rays[spans, 1] - rays[spans, 0]) / LONGEST
    found = np.stack([starts, starts + ways * (lengths[spans, None] - CLEAR)], axis=1)
    shapely.prepare(floor.outline)
    return found[shapely.covers(floor.outline, shapely.linestrings(found))]


def _free_lengths(rays: Floats, outlines: list[shapely.Polygon]) -> Floats:
    """How far each ray goes before it meets an outline; infinite if it meets none."""
    sides = segments_of(shapely.get_exterior_ring(outlines))
    ray, side = shapely.STRtree(as_lines(sides)).query(as_lines(rays))
    (start, end), (first, last) = (rays[ray] @ [1, 1j]).T, (sides[side] @ [1, 1j]).T
    # The ends of each side, as a ray from 0 to 1 on the real axis sees them.
    first, last = (first - start) / (end - start), (last - start) / (end - start)
    across = (first.imag * last.imag <= 0) & (first.imag != last.imag)
    ray, first, last = ray[across], first[across], last[across]
    share = first.real + (last - first).real * first.imag / (first - last).imag
    met, lengths = (share >= 0) & (share <= 1), np.full(len(rays), np.inf)
    np.minimum.at(lengths, ray[met], LONGEST * share[met])
    lengths[shapely.STRtree(outlines).query(as_points(rays[:, 0]), "intersects")[0]] = 0.0
    return lengths


def _rays(member: Wall | Beam) -> Floats:
    """From both faces, outward."""
    along = direction_of(member)
    stations = np.linspace(CLEAR, member.length - CLEAR, int(member.length / STEP) + 2)
    axis = np.array(member.start) + stations[:, None] * along
    rays = []
    for normal in (along[::-1] * [-1, 1], along[::-1] * [1, -1]):
        starts = axis + (member.width / 2 + CLEAR) * normal
        rays.append(np.stack([starts, starts + LONGEST * normal], axis=1))
    return np.concatenate(rays)
