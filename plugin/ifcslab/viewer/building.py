"""The scene of a run."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ifcslab.applying import code_of
from ifcslab.errors import InputError
from ifcslab.language import Language
from ifcslab.reading.meshes import element_meshes
from ifcslab.reading.reading import ElementInfo, GridLine
from ifcslab.results.roles import without_repeats
from ifcslab.run import Run
from ifcslab.viewer import palette
from ifcslab.viewer.floors import (
    body_of,
    checks_by_element,
    floor_bodies,
    member_meshes,
    slab_mesh,
)
from ifcslab.viewer.members import member_notices, with_member_verdicts
from ifcslab.viewer.review import notices, with_review
from ifcslab.viewer.roles import left_out_of_building, left_out_of_floor, roles_view
from ifcslab.viewer.scene import (
    BUILDING,
    Page,
    PageAxes,
    Scene,
    SceneElement,
    SceneLabel,
    SceneLines,
    verdict_views,
)
from ifcslab.viewer.shapes import Triangles, merge
from ifcslab.viewer.sway import sway_notices, sway_views
from ifcslab.viewer.verdicts import element_verdict, skipped_verdict
from ifcslab.viewer.views import finding_labels, finding_marks, floor_views
from slabengine.checks.check import worst
from slabengine.model import Floor
from slabengine.results import FloorResult
from slabengine.text import Text
from slabengine.units import UNIT_SYSTEMS, UnitSystem

STRUCTURE = {"slab", "drop", "column", "beam", "wall", "ground", "footing"}
SLAB_ROLES = {"slab", "drop", "ground"}
GRID_OVERRUN = 2.0
MOST_LABELS = 4


def scene_of(run: Run, floors: bool = True, language: Language | None = None) -> Scene:
    """Everything there is to see of a run; without ``floors``, the building's page alone."""
    language = language or run.settings.language
    drawn = without_repeats(run.reading.elements)
    pages = [_building_page(run, drawn)]
    if floors:
        pages += [
            _floor_page(run, result, drawn, UNIT_SYSTEMS[language.units])
            for result in run.outcome.floors
        ]
    names = ", ".join(file.name for file in run.files)
    title = f"{names} · {code_of(run.settings).title}"
    return Scene(
        title,
        tuple(pages),
        language,
        run.results.provisional,
        (*notices(run.results), *member_notices(run), *sway_notices(run.results)),
    )


def _axes(floor: Floor) -> PageAxes:
    return PageAxes((*floor.placement.origin, floor.elevation), floor.placement.angle)


def _floor_page(
    run: Run, result: FloorResult, drawn: Sequence[ElementInfo], units: UnitSystem
) -> Page:
    elements = run.reading.elements
    bodies = (*floor_bodies(result, elements), *left_out_of_floor(result.floor, elements, drawn))
    bodies = with_member_verdicts(bodies, run, result.floor.name)
    bodies = with_review(bodies, run.results, result.floor.name)
    views = verdict_views(bodies, finding_marks(result), finding_labels(result, MOST_LABELS))
    views |= floor_views(result, code_of(run.settings), bodies, units)
    views["roles"] = roles_view(bodies)
    page = Page(result.floor.name, result.status, _axes(result.floor), bodies, views)
    return _with_grid(page, run.reading.grids, level=-0.05)


def _building_page(run: Run, drawn: Sequence[ElementInfo]) -> Page:
    results, meshes = run.outcome.floors, _world_meshes(run)
    if not meshes:
        raise InputError(Text("The model has no slab, column, beam or wall to show."))
    if results:
        axes = _axes(max((r.floor for r in results), key=lambda floor: floor.outline.area))
    else:
        axes = PageAxes(tuple(next(iter(meshes.values())).vertices[0]))
    bodies = _building_bodies(run, meshes, axes)
    bodies += tuple(left_out_of_building(run.reading.elements, drawn, bodies, axes))
    bodies = with_review(with_member_verdicts(bodies, run, None), run.results, None)
    marks, labels = [], []
    ranked = sorted(results, key=lambda result: -result.status.severity)
    for result in ranked:
        own = _axes(result.floor)
        for lines in finding_marks(result):
            marks.append(lines._replace(ends=axes.to_local(own.to_world(lines.ends))))
        for label in finding_labels(result, most=1):
            labels.append(label._replace(at=tuple(axes.to_local(own.to_world(np.array(label.at))))))
    status = worst(result.status for result in results)
    views = verdict_views(bodies, marks, labels[:MOST_LABELS]) | {"roles": roles_view(bodies)}
    views |= sway_views(run.earthquake, bodies, axes)
    page = Page(BUILDING, status, axes, bodies, views)
    return _with_grid(page, run.reading.grids, level=page.extent[0, 2])


def _building_bodies(
    run: Run, meshes: dict[str, Triangles], axes: PageAxes
) -> tuple[SceneElement, ...]:
    elements = run.reading.elements
    checks = checks_by_element(check for result in run.outcome.floors for check in result.checks)
    reasons = {skipped.global_id: skipped.reason for skipped in run.reading.skipped}
    bodies = []
    for element, mesh in meshes.items():
        info = elements.get(element)
        role = info.role if info else ""
        verdict = element_verdict(element, info, checks.get(element, ()))
        if element in reasons:
            verdict = skipped_verdict(role, reasons[element], info.rule if info else None)
        local = Triangles(axes.to_local(mesh.vertices), mesh.faces)
        slab = role in SLAB_ROLES or element in reasons
        bodies.append(body_of(element, elements, local, verdict, slab))
    return tuple(bodies)


def _world_meshes(run: Run) -> dict[str, Triangles]:
    """The model's own shapes; for an opening, or a member with no body, the one analysed."""
    drawn = element_meshes(run.ifc_files, _shown_elements(run))
    meshes = {element: Triangles(*mesh) for element, mesh in drawn.items()}
    for result in run.outcome.floors:
        meshes |= _analysed_meshes(result.floor, leave_out=meshes)
    return meshes


def _shown_elements(run: Run) -> list[str]:
    """The structure, the members that are judged, and the skipped slabs that are no finishes."""
    skipped = {slab.global_id for slab in run.reading.skipped}
    members = {member.global_id for member in run.results.judged_members}
    return [
        element
        for element, info in run.reading.elements.items()
        if info.role in STRUCTURE
        or element in members
        or (element in skipped and info.role != "finish")
    ]


def _analysed_meshes(floor: Floor, leave_out: dict[str, Triangles]) -> dict[str, Triangles]:
    """A floor's slabs and members as they were analysed, in the world's axes."""
    analysed = member_meshes(floor, leave_out=leave_out)
    for slab in set(floor.slab_ids) - set(leave_out):
        analysed[slab] = merge([slab_mesh(r, r.outline) for r in floor.regions if r.id == slab])
    return {
        element: Triangles(_axes(floor).to_world(mesh.vertices), mesh.faces)
        for element, mesh in sorted(analysed.items())
    }


def _with_grid(page: Page, grids: Sequence[GridLine], level: float) -> Page:
    """The named axes that pass the page's bodies, cut off a little beyond them."""
    low, high = page.extent[0, :2] - GRID_OVERRUN, page.extent[1, :2] + GRID_OVERRUN
    ends, labels = [], []
    for axis in grids:
        line = page.axes.to_local(np.array([(*axis.start, 0.0), (*axis.end, 0.0)]))[:, :2]
        points = shapely.get_coordinates(
            shapely.clip_by_rect(shapely.LineString(line), *low, *high)
        )
        if len(points) == 2:
            ends += [(x, y, level) for x, y in points]
            near = max(ends[-2:], key=lambda end: end[0] - end[1])  # to the opening camera
            labels.append(SceneLabel(near, axis.name, palette.SUPPORT))
    if not ends:
        return page
    return replace(
        page, grid=(SceneLines(np.array(ends), palette.GRID),), grid_labels=tuple(labels)
    )
