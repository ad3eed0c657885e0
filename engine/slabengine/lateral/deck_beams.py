"""A floor's beams as bars, from the face of one support to that of the next."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis import sections
from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.beam_strips import CRACKED_TORSION, direction_of
from slabengine.analysis.plate.linework import SNAP
from slabengine.lateral.deck_plan import DeckPlan
from slabengine.lateral.elements import SHEAR_AREA
from slabengine.lateral.options import LateralOptions, Modulus
from slabengine.lateral.skeleton import BarStiffness, FrameBar

SHORTEST = 0.1
ON_AXIS = 2.3 * SNAP
LEAST_SHARE = 0.1  # of a flush beam's stiffness stays in its bar, to measure its moments by


class DeckSpan(NamedTuple):
    """A clear span. An end that is at no joint has -1 for it."""

    beam: int
    ends: Floats
    joints: tuple[int, int]


class _BeamSeat(NamedTuple):
    low: float
    high: float
    joint: int = -1


def deck_spans(plan: DeckPlan) -> list[DeckSpan]:
    """A beam has no span inside a joint, or along the top of a wall."""
    joints = shapely.STRtree(plan.joints)
    walls = shapely.STRtree(plan.footprints()[[i for i, edge in enumerate(plan.edges) if edge[3]]])
    return [span for index in range(len(plan.beams)) for span in _spans(plan, index, joints, walls)]


def _spans(
    plan: DeckPlan, index: int, joints: shapely.STRtree, walls: shapely.STRtree
) -> Iterator[DeckSpan]:
    beam = plan.beams[index]
    start, along = np.array(beam.start), direction_of(beam)
    axis = shapely.LineString(start + np.outer([-SNAP, beam.length + SNAP], along))
    web = axis.buffer(max(beam.width / 2 - SNAP, SNAP), cap_style="flat")

    def stop(shape: BaseGeometry, joint: int = -1) -> _BeamSeat:
        met = shapely.intersection(shape, axis if shape.intersects(axis) else web)
        stations = ((shapely.get_coordinates(met) - start) @ along).clip(0, beam.length)
        return _BeamSeat(stations.min(), stations.max(), joint)

    stops = [stop(plan.joints[i], i) for i in joints.query(web, "intersects").tolist()]
    stops += [stop(each) for each in walls.geometries[walls.query(axis, "intersects")]]
    stops.sort(key=lambda each: (round(each.low, 3), each.joint < 0))
    before = _BeamSeat(0.0, 0.0)
    for after in [*stops, _BeamSeat(beam.length, beam.length)]:
        if after.low - before.high > SHORTEST:
            ends = start + np.outer([before.high, after.low], along)
            yield DeckSpan(index, ends, (before.joint, after.joint))
        if after.high > before.high + (SNAP if before.joint >= 0 else -SNAP):
            before = after


def beam_stiffness(
    plan: DeckPlan, index: int, modulus: Modulus, options: LateralOptions
) -> tuple[BarStiffness, float]:
    """A beam's rigidities, and the share of them that its bar has: the slab has the rest."""
    beam, factors = plan.beams[index], options.factors
    shape = sections.beam_section(plan.floor, beam)
    if not options.flanges:
        shape = sections.BeamSection(beam.width, beam.depth, shape.slab, top=shape.top)
    young, area = modulus(beam.concrete), beam.width * beam.depth
    shear = young / (2 * (1 + beam.concrete.poisson))
    inertia = factors.beam * shape.inertia
    in_slab = plan.bends * factors.slab * shape.flange_width * shape.depth_in_slab**3 / 12
    torsion = CRACKED_TORSION * sections.rectangle_torsion(beam.width, beam.depth)
    bending = young * factors.beam * area * beam.width**2 / 12, young * inertia
    whole = BarStiffness(young * area, shear * torsion, bending, (SHEAR_AREA * shear * area,) * 2)
    return whole, max(1 - in_slab / inertia, LEAST_SHARE)


def span_bars(
    span: DeckSpan,
    near: Sequence[int],
    points: Floats,
    section: BarStiffness,
    rigidity: float,
) -> list[FrameBar]:
    """The bars between the nodes ``near`` a span's axis. ``points`` starts with the seats."""
    start, length = span.ends[0], float(np.linalg.norm(span.ends[1] - span.ends[0]))
    along = (span.ends[1] - start) / length
    chain = sorted(zip(((points[near] - start) @ along).tolist(), near, strict=True))
    ends = []
    for face, joint, nearest in zip((0.0, length), span.joints, (chain[0], chain[-1]), strict=True):
        into = 0.0 if joint < 0 else float((points[joint] - start) @ along) - face
        into = max(into, 0.0) if face else min(into, 0.0)
        ends.append((face + (1 - rigidity) * into, nearest[1] if joint < 0 else joint))
    stops = [ends[0]]
    for station, node in chain:
        if max(stops[-1][0], 0.0) + ON_AXIS < station < length - ON_AXIS:
            stops.append((station, node))
    (x, y), (dx, dy) = start.tolist(), along.tolist()
    left = -dy, dx, 0.0
    places = [((x + s * dx, y + s * dy, 0.0), node) for s, node in [*stops, ends[1]]]
    return [
        FrameBar("", "", "beam", (first, last), (a, b), section, left)
        for (a, first), (b, last) in pairwise(places)
    ]
