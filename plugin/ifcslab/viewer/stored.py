"""The scene of a checked IFC, from its property sets alone: its settings are not in the file."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import ifcopenshell
import numpy as np
from ifcopenshell.util.element import get_container, get_pset

from ifcslab.errors import InputError
from ifcslab.guesses import guessed, provisional
from ifcslab.language import ENGLISH, Language, ratio_text
from ifcslab.reading.files import ModelFile
from ifcslab.reading.meshes import element_meshes
from ifcslab.results.danger import only_slab_around
from ifcslab.results.member_findings import joined
from ifcslab.results.member_words import GRAVITY_ALONE, kind_name
from ifcslab.viewer.roles import roles_view
from ifcslab.viewer.scene import (
    BUILDING,
    ElementVerdict,
    Note,
    Page,
    PageAxes,
    Scene,
    SceneElement,
    verdict_views,
)
from ifcslab.viewer.shapes import Triangles
from ifcslab.viewer.verdicts import of_slab_around, role_note, skipped_verdict
from slabengine.checks.check import Status, worst
from slabengine.text import Text

SET, MEMBER_SET = "IfcSlab_Check", "IfcSlab_Member"
CONTEXT = ("IfcSlab", "IfcColumn", "IfcBeam", "IfcWall", "IfcFooting")  # shown without a set too
REVIEW = {"Questions": Text("Questions"), "Accepted": Text("Acceptances")}

Properties = Mapping[str, Any]
Found = dict[str, tuple[ifcopenshell.entity_instance, Properties]]  # by GlobalId, with its set


def has_results(ifc: ifcopenshell.file) -> bool:
    return any(found.Name == SET for found in ifc.by_type("IfcPropertySet"))


def stored_code(files: Sequence[ModelFile]) -> str:
    """The id of the code that the slabs were checked to; empty if they do not say."""
    slabs = (slab for file in files for slab in file.ifc.by_type("IfcSlab"))
    codes = (get_pset(slab, SET, "Code", should_inherit=False) for slab in slabs)
    return str(next(filter(None, codes), ""))


def stored_scene(files: Sequence[ModelFile], language: Language = ENGLISH) -> Scene:
    """The building and its floors, by status and utilisation."""
    found = _shown_elements(files)
    meshes = element_meshes([file.ifc for file in files], found)
    if not meshes:
        raise InputError(Text("The checked model has no shapes to show. Use --recheck."))
    axes = PageAxes(tuple(next(iter(meshes.values())).vertices[0]))
    bodies, floors = [], defaultdict(list)
    for key, (vertices, faces) in meshes.items():
        element, stored = found[key]
        bodies.append(_body(element, stored, Triangles(axes.to_local(vertices), faces)))
        if stored.get("Floor"):
            floors[str(stored["Floor"])].append(bodies[-1])
    pages = _pages(axes, bodies, floors, found)
    codes = {str(stored["Code"]) for _, stored in found.values() if stored.get("Code")}
    names = ", ".join(file.name for file in files)
    title = Text("{names} · stored results, {codes}", names=names, codes=tuple(sorted(codes)))
    assumed = {str(stored.get("Assumptions")) for _, stored in found.values()}
    alone = any(stored.get("Scope") == GRAVITY_ALONE for _, stored in found.values())
    notices = (Note(None, Text("Members that pass do so for gravity alone.")),) if alone else ()
    return Scene(title, tuple(pages), language, provisional(guessed(assumed)), notices)


def _shown_elements(files: Sequence[ModelFile]) -> Found:
    found = {}
    for element in (element for file in files for element in file.ifc.by_type("IfcElement")):
        stored = get_pset(element, SET, should_inherit=False) or {}
        if _is_shown(element, stored):
            found[element.GlobalId] = element, stored
    return found


def _pages(
    axes: PageAxes, bodies: list[SceneElement], floors: dict[str, list[SceneElement]], found: Found
) -> list[Page]:
    """The building's page, then each floor's from the lowest."""
    by_level = sorted(floors.items(), key=lambda floor: _level(floor[1]))
    # A column is stored with its worst floor alone, so a floor's status is read from its slabs.
    statuses = {
        name: worst(_status(found[body.id][1].get("FloorStatus")) for body in members if body.slab)
        for name, members in by_level
    }
    pages = [_page(BUILDING, worst(statuses.values()), axes, bodies)]
    return pages + [_page(name, statuses[name], axes, members) for name, members in by_level]


def _is_shown(element: Any, stored: Properties) -> bool:
    if element.is_a("IfcOpeningElement"):  # its body is a void, and often far too long
        return stored.get("Status", Status.PASS) != Status.PASS
    if stored:
        return stored.get("Role") != "finish"
    return any(element.is_a(ifc_class) for ifc_class in CONTEXT)


def _level(bodies: Sequence[SceneElement]) -> float:
    slabs = [body for body in bodies if body.slab] or bodies
    return max(float(np.max(body.mesh.vertices[:, 2])) for body in slabs)


def _page(name: str, status: Status, axes: PageAxes, bodies: Sequence[SceneElement]) -> Page:
    views = verdict_views(bodies) | {"roles": roles_view(bodies)}
    return Page(name, status, axes, tuple(bodies), views)


def _body(element: Any, stored: Properties, mesh: Triangles) -> SceneElement:
    storey = getattr(get_container(element), "Name", None)
    caption = " · ".join(filter(None, (element.is_a(), storey)))
    name = element.Name or element.is_a()
    role, verdict = str(stored.get("Role", "")), _verdict(stored)
    own = get_pset(element, MEMBER_SET, should_inherit=False) or {}
    if own and not own.get("ListedOnly"):
        verdict = _member_verdict(own, verdict)
    elif "Scope" in stored or only_slab_around(role, [str(stored.get("GoverningCheck"))]):
        verdict = of_slab_around(verdict)
    if role:
        verdict = replace(verdict, notes=(*verdict.notes, role_note(role, None, _rule(stored))))
    return SceneElement(
        element.GlobalId, name, caption, mesh, verdict, element.is_a("IfcSlab"), role
    )


def _member_verdict(own: Properties, summary: ElementVerdict) -> ElementVerdict:
    """The worse of its own status and the summary's, which takes in the slab around it."""
    verdict, scope = _verdict(own), GRAVITY_ALONE if own.get("Scope") else None
    name = joined(kind_name(str(own.get("Kind"))), str(own.get("Mark", "")), scope)
    heading = Note(verdict.status, name, (str(own["Bars"]),) if own.get("Bars") else ())
    others = [note for note in summary.notes if note not in verdict.notes]
    if summary.status and verdict.status and summary.status.severity > verdict.status.severity:
        return replace(summary, notes=(*others, heading, *verdict.notes))
    return replace(verdict, notes=(heading, *verdict.notes, *others))


def _rule(stored: Properties) -> str:
    return str(stored.get("RoleRule", ""))


def _status(stored: object) -> Status:
    """Any program may have edited the set, so a status that is not ours is no pass."""
    return next((status for status in Status if status == stored), Status.NOT_CHECKED)


def _verdict(stored: Properties) -> ElementVerdict:
    if not stored:
        return ElementVerdict()
    if stored.get("GoverningCheck") == "none":
        return skipped_verdict(
            str(stored.get("Role")), str(stored.get("Reason", "")), _rule(stored)
        )
    status, ratio = _status(stored.get("Status")), stored.get("MaxRatio")
    ratio = ratio if isinstance(ratio, float) else None
    heading = str(stored.get("GoverningCheck", "check")).replace("_", " ").capitalize()
    lines = [str(stored[key]) for key in ("Clause", "Reason", "Remedy") if stored.get(key)]
    if ratio and (shown := ratio_text(ratio)):
        lines.insert(0, Text("Highest ratio {ratio}", ratio=shown))
    review = (
        Note(None, name, (str(stored[key]),)) for key, name in REVIEW.items() if key in stored
    )
    return ElementVerdict(status, ratio, (Note(status, heading, tuple(lines)), *review))
