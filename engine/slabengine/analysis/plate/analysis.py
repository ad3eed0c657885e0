"""From a floor to its actions, by the plate model."""

import math
from dataclasses import replace

import numpy as np
import shapely

from slabengine.analysis.actions import Actions, PlateField, Reaction
from slabengine.analysis.plate import connections, stability
from slabengine.analysis.plate.beam_runs import faces_on_walls
from slabengine.analysis.plate.beams import beam_actions
from slabengine.analysis.plate.body import (
    CRACKED_TORSION,
    SOFT_JOINT,
    SOFT_REACH,
    build_body,
    mesh_floor,
)
from slabengine.analysis.plate.contact import with_lift_off
from slabengine.analysis.plate.linework import SNAP
from slabengine.analysis.plate.loads import floor_loads
from slabengine.analysis.plate.mesh import Mesh, limit_area
from slabengine.analysis.plate.model import PlateModel
from slabengine.analysis.plate.patterns import Patterns, find_patterns
from slabengine.analysis.plate.solve import Solution, average, mechanism, pieces, solve, stands
from slabengine.analysis.plate.strips import frame_moments, strip_actions
from slabengine.analysis.plate.supports import column_springs, wall_springs
from slabengine.analysis.plate.torsion import redistribute_torsion
from slabengine.analysis.plate.wall_ends import WallEnd, find_wall_ends
from slabengine.analysis.tendons.loading import with_prestress
from slabengine.analysis.wings import with_wings
from slabengine.codes.code import Code
from slabengine.errors import CannotAnalyse
from slabengine.layout.parts import Layout
from slabengine.model import Floor, Material
from slabengine.text import Text

DIVISIONS = 9  # elements along the short side of a usual panel
MIN_SIZE, MAX_SIZE = 0.15, 0.8
CRUMB = 0.05  # m² of slab that may lie loose; its load goes to the rest


def analyse(floor: Floor, layout: Layout, code: Code, mesh_size: float | None = None) -> Actions:
    """Analyse a floor. Raises ``CannotAnalyse`` for a mechanism, or if statics is not met."""
    model, ends = _model(floor, layout, code, mesh_size)
    floor = model.floor
    solution, patterns, (columns, walls) = model.solution, model.patterns, model.springs
    totals = solution.loads.by_triangle(solution.mesh)
    actions = Actions(
        method="fem",
        dead_load=float(patterns.dead(totals).sum()),
        live_load=float(totals[:, patterns.permanent :].sum()),
        reactions=_reactions(model),
        strips=strip_actions(layout.strips, solution, patterns),
        connections=(
            *connections.column_connections(floor, solution, patterns, columns),
            *connections.wall_connections(floor, solution, patterns, walls, ends),
            *connections.planted_connections(floor, patterns),
        ),
        beams=beam_actions(floor, solution, patterns),
        frames=frame_moments(layout.frames, solution, patterns),
        plate=_field(solution, patterns),
        assumptions=(*_support_assumptions(floor), *_slab_assumptions(floor)),
        model=model,
        support_loads=stability.support_loads(model),
        overturning=stability.overturning(model),
        named_loads=patterns.named(totals.sum(axis=0)),
    )
    return with_wings(actions, layout, model)


def reactions_only(
    floor: Floor, layout: Layout, code: Code, mesh_size: float | None = None
) -> tuple[Reaction, ...]:
    """The reactions that ``analyse`` would give, without its sections."""
    return _reactions(_model(floor, layout, code, mesh_size)[0])


def _reactions(model: PlateModel) -> tuple[Reaction, ...]:
    return tuple(connections.reactions(model.floor, model.solution, model.patterns, *model.springs))


def _model(
    floor: Floor, layout: Layout, code: Code, mesh_size: float | None
) -> tuple[PlateModel, list[WallEnd]]:
    require_analysable(floor, mesh_size)
    floor = replace(
        floor,
        walls=tuple(wall for wall in floor.walls if wall.length > 2 * SNAP),
        beams=tuple(beam for beam in floor.beams if beam.length > 2 * SNAP),
    )
    ends = find_wall_ends(floor)
    return _solved(floor, layout, code, mesh_size or default_mesh_size(floor, layout), ends), ends


def require_analysable(floor: Floor, mesh_size: float | None) -> None:
    """Raises ``CannotAnalyse`` for what can be seen at once, before any work is done."""
    if not floor.columns and not floor.walls:
        raise CannotAnalyse(Text("No column or wall holds the floor up."))
    if mesh_size is not None and not 0 < mesh_size < math.inf:
        raise CannotAnalyse(Text("The mesh size must be a positive length."))
    limit_area(floor.outline, mesh_size or MAX_SIZE)


def _solved(
    floor: Floor, layout: Layout, code: Code, size: float, ends: list[WallEnd]
) -> PlateModel:
    loading = code.loading
    tips = np.reshape([end.tip for end in ends], (-1, 2))
    mesh = mesh_floor(floor, size, np.concatenate([tips, faces_on_walls(floor)]))
    mesh = _without_strays(floor, mesh)
    body = build_body(floor, mesh, loading)
    columns, walls = column_springs(floor, body, loading), wall_springs(floor, body, loading)
    if not stands(mesh, (columns, walls)):
        raise mechanism()
    loads = with_prestress(floor_loads(floor, body, size), floor, body, code)
    patterns, group = find_patterns(
        layout.panels, mesh, loads.by_triangle(mesh), loading, floor.load_cases
    )
    solution = solve(body, (columns, walls), loads.split(group, patterns.permanent))
    model = with_lift_off(PlateModel(floor, columns, walls, patterns, solution), loading)
    return redistribute_torsion(model, code)


def default_mesh_size(floor: Floor, layout: Layout) -> float:
    """A ninth of the short span of the panels, averaged by their areas."""
    spans = [min(panel.spans) for panel in layout.panels] or [math.sqrt(floor.outline.area)]
    areas = [panel.outline.area for panel in layout.panels] or [1.0]
    return min(max(float(np.average(spans, weights=areas)) / DIVISIONS, MIN_SIZE), MAX_SIZE)


def _without_strays(floor: Floor, mesh: Mesh) -> Mesh:
    """The mesh without pieces that hold no slab, such as a column that touches nothing."""
    piece = pieces(mesh)[mesh.triangles[:, 0]]
    if not piece.any():
        return mesh
    slab = np.bincount(piece, mesh.areas * shapely.contains_xy(floor.outline, *mesh.centres.T))
    return mesh.only((slab >= min(CRUMB, slab.max()))[piece])


def _field(solution: Solution, patterns: Patterns) -> PlateField:
    """Values at the nodes; where zones meet, the moments are those of the softest."""
    mesh = solution.mesh
    node, weight = np.zeros(len(solution.moments), int), np.zeros(len(solution.moments))
    node[solution.points] = mesh.triangles
    slab = (solution.body.beam < 0) & (solution.body.joint < 0)
    weight[solution.points] = np.where(slab, solution.softness, 1e-6 * solution.softness)[:, None]
    in_slab = np.zeros(len(node), dtype=bool)
    in_slab[solution.points[slab]] = True
    moments = solution.moments.reshape(len(node), -1) * in_slab[:, None]
    moments = average(node, moments, weight).reshape(len(mesh.nodes), 3, -1)
    bending, twist = moments[:, :2], moments[:, 2:]
    deflection = solution.displacements[:, 0]
    return PlateField(
        mesh.nodes,
        mesh.triangles,
        patterns.dead(deflection),
        patterns.live(deflection),
        patterns.largest(bending + twist, bending - twist),
        patterns.largest(-bending + twist, -bending - twist),
        patterns.worst_live(deflection),
    )


def _support_assumptions(floor: Floor) -> tuple[Text, ...]:
    notes = {
        Text(
            "The plate model is elastic, on gross sections; concrete columns are fixed at the "
            "floors above and below, and rigid over their own section."
        ): True,
        Text("Columns that are not concrete take no moment from the slab."): any(
            column.material != Material.CONCRETE for column in floor.columns
        ),
        Text(
            "The slab is cast into its concrete walls, and takes their hogging. The floor's "
            "checks cover the walls for that moment; their design as members is a separate check."
        ): any(wall.tied and not wall.hinged for wall in floor.walls),
        Text("The slab turns freely on masonry and other loose bearings, and may lift off them."): (
            not all(wall.tied for wall in floor.walls)
        ),
        Text(
            "Joints are softened: within {reach} times its thickness of an edge or corner column, "
            "the slab has {share} of its stiffness.",
            reach=SOFT_REACH,
            share=SOFT_JOINT,
        ): floor.soft_joints,
    }
    return tuple(note for note, applies in notes.items() if applies)


def _slab_assumptions(floor: Floor) -> tuple[Text, ...]:
    concrete = {beam.material == Material.CONCRETE for beam in floor.beams}
    notes = {
        Text(
            "Beams and ribs keep {share} % of their torsional stiffness, as they crack.",
            share=round(100 * CRACKED_TORSION),
        ): True in concrete or any(region.ribs for region in floor.regions),
        Text("Steel beams are continuous, and do not act compositely with the slab."): (
            False in concrete
        ),
        Text("Ramps and steps are analysed as flat in plan, with full continuity."): (
            any(any(region.slope) for region in floor.regions)
            or np.ptp([region.top for region in floor.regions]) > SNAP
        ),
    }
    return tuple(note for note, applies in notes.items() if applies)
