"""The stiffness of a floor's slab and beams out of their plane, condensed to its supports."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.body import side_ratios, slab_rigidity, slab_shear_rigidity
from slabengine.analysis.plate.linework import SNAP, as_lines, as_points, clean, nearest_shapes
from slabengine.analysis.plate.mesh import Mesh, build_mesh
from slabengine.lateral.condensing import blocks, condensed
from slabengine.lateral.deck_beams import ON_AXIS, DeckSpan, beam_stiffness, deck_spans, span_bars
from slabengine.lateral.deck_plan import DeckPlan, triples
from slabengine.lateral.elements import bar_matrices, scattered
from slabengine.lateral.options import LateralOptions, Modulus
from slabengine.lateral.skeleton import BarStiffness, FrameBar

MOST_SEATS = 300  # with more, the condensed matrix costs more than the sparse one
SMALLEST_SLAB = 0.05  # m²
_SLOPES = np.kron(np.eye(3), [[1, 0, 0], [0, 0, -1], [0, 1, 0]])  # the plate's, from rotations
_BAR_UNKNOWNS = [2, 3, 4, 8, 9, 10]


@dataclass(frozen=True, eq=False)
class Deck:
    """Matrices on the unknowns of a plan's seats, and then on any that were not condensed."""

    stiffness: sparse.csr_array
    slab_forces: sparse.csr_array  # the slab's part of the seats' rows of it
    beam_forces: sparse.csr_array  # V, M and T at both ends of each span
    spans: list[DeckSpan]
    sections: list[BarStiffness]  # by beam


def deck_of(plan: DeckPlan, modulus: Modulus, options: LateralOptions) -> Deck:
    spans, seats = deck_spans(plan), len(plan.seats)
    mesh = _slab_mesh(plan, spans, options.mesh_size)
    nodes = _with_beam_nodes(plan, mesh.nodes if mesh else np.zeros((0, 2)), spans)
    points, ties = np.concatenate([plan.points, nodes]), plan.ties(nodes)
    size = 3 * len(points)
    slab = sparse.csr_array((size, size))
    if mesh:
        matrices = _plate(plan, mesh, modulus, options.factors.slab)
        slab = scattered(matrices, 3 * seats + mesh.unknowns, size)
    sections = [beam_stiffness(plan, i, modulus, options) for i in range(len(plan.beams))]
    beams, forces = _beams(plan, spans, sections, points, options.joint_rigidity)
    slab, forces = sparse.csr_array(ties.T @ slab @ ties), forces @ ties
    whole, slab = sparse.csr_array(slab + ties.T @ beams @ ties), slab[: 3 * seats]
    if mesh and seats <= MOST_SEATS:
        stiffness, shapes = condensed(whole, 3 * seats)
        whole, slab, forces = map(sparse.csr_array, (stiffness, slab @ shapes, forces @ shapes))
    return Deck(whole, slab, forces, spans, [section for section, _ in sections])


def _slab_mesh(plan: DeckPlan, spans: list[DeckSpan], size: float) -> Mesh | None:
    """The slab outside its supports, finer at their corners and along its beams' axes."""
    if not plan.bends:
        return None
    supports = shapely.union_all([*plan.joints, *plan.footprints(1e-3)], grid_size=1e-4)
    slab = shapely.difference(plan.floor.outline, supports, grid_size=1e-4)
    slab = slab.buffer(-SNAP, join_style="mitre").buffer(SNAP, join_style="mitre")
    parts = [part for part in shapely.get_parts(slab) if part.area > SMALLEST_SLAB]
    if not parts:
        return None
    domain = shapely.MultiPolygon(parts).simplify(SNAP / 4)
    used, counts = np.unique(np.unique(np.sort(plan.pairs), axis=0), return_counts=True)
    foci = np.concatenate([shapely.get_coordinates(plan.joints), plan.points[used[counts == 1]]])
    lines = [*_lines_within(domain, plan, spans), *_across_walls(plan)]
    return build_mesh(domain, lines, foci, np.zeros((0, 2)), size)


def _lines_within(
    domain: BaseGeometry, plan: DeckPlan, spans: list[DeckSpan]
) -> list[BaseGeometry]:
    """The axes of beams, and the borders at which the slab's section changes."""
    lines: list[BaseGeometry] = [shapely.LineString(span.ends) for span in spans]
    if len({(each.thickness, each.ribs) for each in plan.regions}) > 1:
        lines += [each.outline.simplify(SNAP / 4).boundary for each in plan.regions]
    inside = shapely.intersection(np.array(lines, object), domain.buffer(SNAP / 4))
    return [piece for piece in shapely.get_parts(inside) if piece.length > 2 * SNAP]


def _across_walls(plan: DeckPlan) -> list[BaseGeometry]:
    """Lines that give the slab a node on each face of a wall, beside each of the wall's own."""
    if not plan.edges:
        return []
    ends = plan.points[plan.pairs]
    steps = ends[:, 1] - ends[:, 0]
    arms = steps[:, ::-1] * [-1, 1] * (plan.widths / 2 / np.hypot(*steps.T))[:, None]
    return list(as_lines(np.stack([ends[:, 0] - arms, ends[:, 0] + arms], axis=1)))


def _with_beam_nodes(plan: DeckPlan, nodes: Floats, spans: list[DeckSpan]) -> Floats:
    """With more nodes where beams end, cross, or carry a wall, if the slab has none there."""
    if not spans:
        return nodes
    axes = np.array([span.ends for span in spans])
    points, edges = clean(axes, np.zeros((0, 2)))
    lines, walls = as_lines(axes), as_points(plan.points[len(plan.joints) :])
    wall, span = shapely.STRtree(lines).query(walls, "dwithin", plan.widths.max(initial=0.0) / 2)
    under = shapely.get_coordinates(shapely.shortest_line(lines[span], walls[wall]))[::2]
    for more in (points[np.unique(edges)], np.unique(under.round(3), axis=0)):
        if len(nodes) and len(more):
            more = more[KDTree(nodes).query(more)[0] > 1.2 * SNAP]
        nodes = np.concatenate([nodes, more])
    return nodes


def _plate(plan: DeckPlan, mesh: Mesh, modulus: Modulus, factor: float) -> Floats:
    region = nearest_shapes(plan.floor.region_index, mesh.centres)
    moduli = [(each, modulus(each.concrete)) for each in plan.regions]
    bending = factor * np.array([slab_rigidity(*each) for each in moduli])[region]
    shear = np.array([slab_shear_rigidity(*each) for each in moduli])[region]
    phi = side_ratios(mesh, bending, shear)
    natural = element.natural_stiffness(mesh.corners, phi, bending, shear)
    matrices = element.nodal_stiffness(mesh.deformations, natural)
    return np.asarray(_SLOPES.T @ matrices @ _SLOPES)


def _beams(
    plan: DeckPlan,
    spans: list[DeckSpan],
    sections: list[tuple[BarStiffness, float]],
    points: Floats,
    rigidity: float,
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Their stiffness, and the matrix of their end forces."""
    size, seats = 3 * len(points), len(plan.seats)
    if not spans:
        return sparse.csr_array((size, size)), sparse.csr_array((0, size))
    nodes, bars, counts = shapely.STRtree(as_points(points[seats:])), list[FrameBar](), []
    for span in spans:
        near = seats + nodes.query(shapely.LineString(span.ends), "dwithin", ON_AXIS)
        own = span_bars(span, near.tolist(), points, sections[span.beam][0], rigidity)
        bars += own
        counts.append(len(own))
    made = bar_matrices(bars, np.pad(points, ((0, 0), (0, 1))))
    unknowns = triples(np.array([bar.nodes for bar in bars])).reshape(-1, 6)
    forces, transform = made.forces[..., _BAR_UNKNOWNS], made.transform[..., _BAR_UNKNOWNS]
    shares = np.repeat([sections[span.beam][1] for span in spans], counts)[:, None, None]
    stiffness = scattered(shares * transform.swapaxes(1, 2) @ forces, unknowns, size)
    last = np.cumsum(counts) - 1
    first = last + 1 - counts
    places = np.array([bar.ends for bar in bars])[..., :2]
    tips = np.stack([places[first, 0], places[last, 1]], axis=1)
    length = np.linalg.norm(tips[:, 1] - tips[:, 0], axis=1)
    beyond = np.linalg.norm(tips - [span.ends for span in spans], axis=2)
    ends = np.zeros((len(spans), 4, 12))
    ends[:, :2, :6], ends[:, 2:, 6:] = forces[first][:, [4, 3]], forces[last][:, [10, 9]]
    rows = np.arange(6 * len(spans)).reshape(-1, 6)
    columns = np.hstack([unknowns[first], unknowns[last]])
    return stiffness, blocks(_at_faces(ends, length, beyond), rows, columns, (rows.size, size))


def _at_faces(ends: Floats, length: Floats, beyond: Floats) -> Floats:
    """V, M and T at both faces, from the moments and torques on the ends of a span's bars.

    The shear is the slope of the moments, since near a joint the slab carries some for the bar.
    """
    first, last = ends[:, 0], -ends[:, 2]
    shear = (last - first) / length[:, None]
    first, last = first + shear * beyond[:, :1], last - shear * beyond[:, 1:]
    return np.stack([shear, first, -ends[:, 1], shear, last, ends[:, 3]], axis=1)
