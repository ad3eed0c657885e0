"""The section at each triangle of the plate: when it cracks, and what it keeps, with its bars."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from slabengine.analysis.actions import BeamActions, Floats
from slabengine.analysis.plate.beam_strips import PARALLEL, direction_of
from slabengine.analysis.plate.body import SOFT_JOINT
from slabengine.analysis.plate.cracking import CrackSections
from slabengine.analysis.plate.element import dyad
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.model import PlateModel
from slabengine.analysis.sections import centroid, inertia, slab_inertia, slab_layers
from slabengine.bars.provided.at_points import SteelAt
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.serviceability.cracked import beam_critical
from slabengine.codes.rules.cracked import cracked_tee
from slabengine.model import DIRECTIONS, FACES, Beam, Direction, Face, Material, SlabRegion

LEAST_STEEL = 0.0018  # of the gross section, on each face of a slab whose bars are not known


def crack_sections(subject: AnalysedFloor, model: PlateModel, strength: float) -> CrackSections:
    """``strength`` is the share of the modulus of rupture that the concrete has when loaded.

    Beams, and gaps closed in the mesh, have the slab's nearest bars across them. Joints, steel
    and walls that act as beams do not crack.
    """
    body, beams = model.body, model.floor.beams
    centres = body.mesh.centres
    own = np.flatnonzero(body.joint < 0)
    slab = own[body.region[own] >= 0]
    if (body.beam[slab] < 0).any():
        slab = slab[body.beam[slab] < 0]
    nearest, others = np.searchsorted(slab, own), ~np.isin(own, slab)
    if others.any():
        nearest[others] = KDTree(centres[slab]).query(centres[own[others]])[1]
    axis, cracking, cracked, softened = _slab_sections(subject, model, slab)
    gross = body.rigidity[slab] / softened[:, None, None]
    sections = CrackSections(
        own,
        axis[nearest],
        gross[nearest],
        softened[nearest],
        cracking[..., nearest],
        cracked[..., nearest],
    )
    spans = defaultdict(list)
    for span in subject.plate.beams:
        spans[span.beam].append(span)
    which, inside = body.mesh.within([beam.outline for beam in beams])
    concrete = [i for i, beam in enumerate(beams) if beam.material == Material.CONCRETE]
    for index in concrete:
        _set_web(subject, model, sections, beams[index], np.flatnonzero(body.beam[own] == index))
    in_web = np.isin(body.beam, concrete)
    for index in sorted(concrete, key=lambda i: body.sections[i].inertia):
        under = inside[which == index]
        rows = np.searchsorted(own, under[in_web[under]])
        _set_beam_bars(subject, sections, spans[beams[index]], rows, centres[own[rows]])
    sections.cracking[:] *= strength
    return sections


def _slab_sections(
    subject: AnalysedFloor, model: PlateModel, triangles: Ints
) -> tuple[Floats, Floats, Floats, Floats]:
    """The first layer's direction, Mcr, Icr/Ig, and the share that a softened joint leaves."""
    regions, region = model.floor.regions, model.body.region[triangles]
    points = model.body.mesh.centres[triangles]
    cracking, cracked = np.empty((2, 2, 2, len(triangles)))
    for side, face in enumerate(FACES):
        layers = _bars(subject, points, face, np.array([r.thickness for r in regions])[region])
        for way, (direction, bars) in enumerate(zip(DIRECTIONS, layers, strict=True)):
            rows = np.array([_slab_row(subject, each, direction, face) for each in regions])
            moment, gross, ratio, web, overhangs, flange = rows[region].T
            cracking[side, way] = moment
            _, kept = cracked_tee(web, overhangs, flange, ratio * bars.placed, bars.depth)
            cracked[side, way] = kept / gross
    modulus = subject.code.loading.modulus
    bending = np.array([modulus(r.concrete) * slab_inertia(r, "x") for r in regions])[region]
    soft = model.body.rigidity[triangles, 0, 0] < 2 * SOFT_JOINT * bending
    return layers[0].along, cracking, cracked, np.where(soft, SOFT_JOINT, 1.0)


def _bars(subject: AnalysedFloor, points: Floats, face: Face, thickness: Floats) -> list[SteelAt]:
    if subject.bars is not None:
        return subject.bars.layers_at(points, face)
    inset = np.full(len(points), subject.floor.cover + subject.floor.bar)
    area, depth = LEAST_STEEL * thickness, thickness - inset
    axes = (np.tile(along, (len(points), 1)) for along in np.eye(2))
    return [SteelAt(area=area, depth=depth, placed=area, along=way, inset=inset) for way in axes]


def _slab_row(
    subject: AnalysedFloor, region: SlabRegion, direction: Direction, face: Face
) -> tuple[float, ...]:
    """Per width: Mcr, Ig, n, and the web, overhangs and flange depth on the side in compression."""
    layers = slab_layers(region, direction)
    flange, web = layers[0], layers[-1]
    gross, above = inertia(layers), centroid(layers)
    fibre = above if face == "top" else web.top + web.depth - above
    return (
        subject.code.service.rupture_modulus(region.concrete) * gross / fibre,
        gross,
        subject.floor.steel.modulus / subject.code.loading.modulus(region.concrete),
        web.width,
        (flange.width - web.width) * (face == "bottom"),
        flange.depth,
    )


def _set_web(
    subject: AnalysedFloor, model: PlateModel, sections: CrackSections, beam: Beam, rows: Ints
) -> None:
    """Turn a beam's triangles to its axis. They crack across it as a slab of its depth would."""
    along = direction_of(beam)
    swapped = rows[np.abs(sections.axis[rows] @ along) < np.sqrt(0.5)]
    sections.cracked[..., swapped] = sections.cracked[:, ::-1][..., swapped]
    sections.axis[rows] = along
    sections.rigidity[rows] = model.body.rigidity[sections.triangles[rows]]
    sections.softened[rows] = 1.0
    sections.cracking[:, 0, rows] = np.inf
    rupture = subject.code.service.rupture_modulus(beam.concrete)
    curvature = 2 * rupture / (subject.code.loading.modulus(beam.concrete) * beam.depth)
    across = along[::-1] * [-1, 1]
    sections.cracking[:, 1, rows] = curvature * _rigidity_along(sections, rows, across)
    if beam.is_wall:
        sections.cracking[..., rows] = np.inf


def _set_beam_bars(
    subject: AnalysedFloor,
    sections: CrackSections,
    spans: Sequence[BeamActions],
    rows: Ints,
    at: Floats,
) -> None:
    """Give a beam's sections to the layer that runs with it, in the beams that it crosses too.

    Its bottom bars run the whole span, and the top bars of each end reach the middle.
    """
    if not spans or spans[0].beam.is_wall:
        return
    beam = spans[0].beam
    along, modulus = direction_of(beam), subject.code.loading.modulus(beam.concrete)
    halves = [half for span in spans for half in _halves(span)]
    nearest = np.asarray(KDTree([end for end, _, _ in halves]).query(at)[1])
    cosine = np.abs(sections.axis[rows] @ along)
    running = (cosine > PARALLEL) | (np.sqrt((1 - cosine**2).clip(0)) > PARALLEL)
    rows, nearest, way = rows[running], nearest[running], (cosine[running] < PARALLEL).astype(int)
    rigidity = _rigidity_along(sections, rows, along)
    for side, face in enumerate(FACES):
        found = [beam_critical(subject, span, peaks[side], face) for _, span, peaks in halves]
        curvature = np.array([each.cracking / (modulus * each.gross) for each in found])
        cracked = np.array([each.cracked.inertia / each.gross for each in found])
        sections.cracking[side, way, rows] = curvature[nearest] * rigidity
        sections.cracked[side, way, rows] = cracked[nearest]


def _halves(span: BeamActions) -> list[tuple[Floats, BeamActions, tuple[int, int]]]:
    """Each end of a span, with the stations that decide the top and bottom bars of its half."""
    start, end = np.array(span.start), np.array(span.end)
    first = span.stations <= span.stations[-1] / 2
    bottom, found = int(span.sagging.argmax()), []
    for share, half in ((0.0, first), (1.0, ~first)):
        top = int(np.where(half | (not all(span.supported)), span.hogging, -1.0).argmax())
        found.append((start + share * (end - start), span, (top, bottom)))
    return found


def _rigidity_along(sections: CrackSections, rows: Ints, along: Floats) -> Floats:
    mode = dyad(along, along)
    return np.asarray(sections.rigidity[rows] @ mode @ mode)
