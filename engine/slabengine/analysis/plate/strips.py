"""Design moments and shears across strips and frames."""

from collections.abc import Sequence

import numpy as np
import shapely

from slabengine.analysis.actions import CutActions, FrameMoments, SpanMoments, StripActions
from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.cutting import Part, Sections
from slabengine.analysis.plate.linework import SNAP, as_lines
from slabengine.analysis.plate.patterns import Patterns
from slabengine.analysis.plate.solve import Solution, add_up
from slabengine.layout.cuts import NUDGE
from slabengine.layout.parts import DesignSection, Frame, Strip
from slabengine.layout.turning import turned_points

FRAME_STATIONS = np.array([0.0, 0.3, 0.36, 0.43, 0.5, 0.57, 0.64, 0.7, 1.0])
MIDSPAN = 4


def strip_actions(
    strips: Sequence[Strip], solution: Solution, patterns: Patterns, angle: float = 0.0
) -> tuple[StripActions, ...]:
    """Envelopes at every cut, by Wood and Armer's rule on the section: M ± |T|.

    The strips are in axes turned by ``angle`` from the plate's.
    """
    cuts = [cut for strip in strips for cut in strip.cuts]
    if not cuts:
        return ()
    moment, twist, shear = across_cuts(cuts, solution, angle)
    design = np.stack([-moment - twist, -moment + twist, moment - twist, moment + twist])
    values, cases = patterns.envelope(design)
    names = patterns.names
    actions = map(
        CutActions,
        cuts,
        values[:2].max(axis=0).tolist(),
        values[2:].max(axis=0).tolist(),
        patterns.largest(shear, -shear).tolist(),
        [names[case] for case in cases[values.argmax(axis=0), np.arange(len(cuts))].tolist()],
        patterns.dead(moment).tolist(),
        patterns.live(moment).tolist(),
        patterns.named_rows(moment),
    )
    return tuple(StripActions(strip, tuple(next(actions) for _ in strip.cuts)) for strip in strips)


def across_cuts(
    cuts: Sequence[DesignSection], solution: Solution, angle: float = 0.0
) -> list[Floats]:
    """The moment, twist and shear across each cut, summed over its parts."""
    rows = [(c.direction == "y", c.station, part.low, part.high) for c in cuts for part in c.parts]
    owner = np.repeat(np.arange(len(cuts)), [len(cut.parts) for cut in cuts])
    sections = _sections(solution, np.array(rows), "slab", angle)
    effects = sections.moment(), sections.twist(), sections.shear()
    return [add_up(owner, effect, len(cuts)) for effect in effects]


def frame_moments(
    frames: Sequence[Frame], solution: Solution, patterns: Patterns
) -> tuple[FrameMoments, ...]:
    """Bending moments over the whole width of every bay, beams included."""
    rows = [
        (
            frame.direction == "y",
            span.faces[0] + NUDGE + share * (span.clear - 2 * NUDGE),
            *span.offsets,
        )
        for frame in frames
        for span in frame.bays
        for share in FRAME_STATIONS.tolist()
    ]
    if not rows:
        return tuple(FrameMoments(frame.id, ()) for frame in frames)
    moment = _sections(solution, np.array(rows), "all").moment()
    moment = moment.reshape(-1, len(FRAME_STATIONS), moment.shape[1])
    static = moment[:, MIDSPAN] - (moment[:, 0] + moment[:, -1]) / 2
    spans = map(
        SpanMoments,
        patterns.largest(-moment[:, 0]).tolist(),
        patterns.largest(moment).max(axis=1).tolist(),
        patterns.largest(-moment[:, -1]).tolist(),
        patterns.full(static).max(axis=1).tolist(),
    )
    return tuple(FrameMoments(frame.id, tuple(next(spans) for _ in frame.bays)) for frame in frames)


def _sections(solution: Solution, rows: np.ndarray, part: Part, angle: float = 0.0) -> Sections:
    """From rows of (whether the bars run in y, station, low offset, high offset)."""
    in_y, station, low, high = rows.T
    middles = np.column_stack([station, (low + high) / 2])
    middles = np.where(in_y[:, None] > 0, middles[:, ::-1], middles)
    normals = np.column_stack([1 - in_y, in_y])
    if angle:
        middles, normals = turned_points(middles, -angle), turned_points(normals, -angle)
    if part == "slab":
        middles = middles + normals * _off_beams(solution, middles, normals, high - low)[:, None]
    return Sections(solution, middles, normals, high - low, part)


def _off_beams(solution: Solution, middles: Floats, normals: Floats, widths: Floats) -> Floats:
    """How far each section must move along its normal to leave a beam that it only grazes.

    The mesh may put a beam's face up to `SNAP` from its place, and a section just inside it would
    take the beam's own moments for the slab's.
    """
    body, mesh = solution.body, solution.mesh
    shifts, in_beams = np.zeros(len(middles)), np.flatnonzero(body.beam >= 0)
    if not len(in_beams):
        return shifts
    reach = normals[:, ::-1] * [-1, 1] * widths[:, None] / 2
    lines = as_lines(np.stack([middles - reach, middles + reach], axis=1))
    found, section = shapely.STRtree(lines).query(mesh.index.geometries[in_beams], "intersects")
    triangle = in_beams[found]
    ahead = ((mesh.corners[triangle] - middles[section, None]) * normals[section, None]).sum(axis=2)
    least, most = ahead.min(axis=1), ahead.max(axis=1)
    way_out = np.where(most < -least, most + NUDGE, least - NUDGE)
    crossing = ~body.framed[triangle, np.abs(normals[section]).argmax(axis=1)]
    grazed = np.flatnonzero(crossing & (np.abs(way_out) <= SNAP + NUDGE))
    order = grazed[np.argsort(np.abs(way_out[grazed]))]
    shifts[section[order]] = way_out[order]  # the largest is written last
    return shifts
