"""Embedded pipes, stated sections and tests of concrete, as parts of the building."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import ifcopenshell
import shapely

from ifcslab.applying.scope import Scope, identity, none_together
from ifcslab.applying.stated_beams import stated_beam
from ifcslab.errors import InputError
from ifcslab.reading.member_pipes import hosts_of, pipes_in_members, thickness_of
from ifcslab.reading.pipes import DrawnPipe, drawn_pipes, pipes_in
from ifcslab.reading.reading import ElementInfo
from ifcslab.settings.schema.construction import PipeSettings
from ifcslab.settings.selectors import OnElements
from slabengine.model import Building, Concrete, Floor, Material, Wall
from slabengine.model.construction import (
    EmbeddedPipes,
    MemberPipe,
    PipeRun,
    PipesInMember,
    SampledConcrete,
    StatedSection,
)
from slabengine.model.member_design import GivenSet
from slabengine.model.stated_beams import StatedBeam
from slabengine.text import Text


def with_construction(
    building: Building, scope: Scope, ifc_files: Sequence[ifcopenshell.file]
) -> Building:
    drawn = drawn_pipes(ifc_files) if scope.floors else []
    in_members = pipes_in_members(building, drawn) if drawn else ()
    pipes = *_pipes(scope, drawn), *in_members, *_stated_in_members(building, scope)
    parts = *building.parts, *pipes, *_sections(scope), *_beam_sections(scope), *_tests(scope)
    return replace(_with_plain_walls(building, scope), parts=parts)


def _stated(scope: Scope, key: str) -> dict[str, Any]:
    """By element, the value that ``[[elements]]`` gives to a key."""
    if not any(getattr(entry, key) for entry in scope.settings.elements):
        return {}
    elements, settings = scope.reading.elements.items(), scope.settings
    values = {name: getattr(settings.for_element(*identity(info)), key) for name, info in elements}
    return {name: value for name, value in values.items() if value}


def _with_plain_walls(building: Building, scope: Scope) -> Building:
    """No moment crosses a joint of plain concrete, so their slabs are hinged on them."""
    if not (plain := _stated(scope, "plain")):
        return building
    if both := sorted(plain.keys() & {*_stated(scope, "bars"), *_stated(scope, "ties")}):
        name = scope.reading.elements[both[0]].name
        raise InputError(Text("Settings: {name} is plain, and so can have no bars.", name=name))

    def marked(pieces: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(
            replace(x, plain=True, hinged=True) if isinstance(x, Wall) and x.id in plain else x
            for x in pieces
        )

    return replace(
        building,
        floors=tuple(replace(floor, walls=marked(floor.walls)) for floor in building.floors),
        under_no_floor=tuple(replace(x, pieces=marked(x.pieces)) for x in building.under_no_floor),
    )


def _stated_in_members(building: Building, scope: Scope) -> Iterator[PipesInMember]:
    stated = _stated(scope, "pipes")
    for part, pieces in hosts_of(building) if stated else ():
        if entry := stated.get(part.id):
            thickness, diameter = min(map(thickness_of, pieces)), entry.diameter
            cover = min(entry.cover or math.inf, (thickness - diameter) / 2)
            area, upright = math.pi * diameter**2 / 4, part.host == "column" or None
            pipe = MemberPipe(diameter, thickness, cover, area, entry.spacing or math.inf, upright)
            yield replace(part, name="pipes", pipes=(pipe,) * entry.count)


def _pipes(scope: Scope, drawn: Sequence[DrawnPipe]) -> Iterator[EmbeddedPipes]:
    for floor in scope.floors if drawn else ():
        if runs := pipes_in(floor, drawn):
            yield _in_floor(floor, runs, "")
    for entry, label, floors in scope.each(scope.settings.pipes, "pipes"):
        runs_of = [(floor, run) for floor in floors if (run := _stated_run(entry, floor))]
        if not runs_of:
            raise InputError(Text("Settings: {label} lies outside its floors.", label=label))
        yield from (_in_floor(floor, [run], label) for floor, run in runs_of)


def _stated_run(entry: PipeSettings, floor: Floor) -> PipeRun | None:
    run = PipeRun(entry.diameter, None, entry.depth, entry.spacing)
    if not (entry.start and entry.end):
        return run
    line = shapely.LineString([floor.placement.to_local(*at) for at in (entry.start, entry.end)])
    inside = shapely.get_coordinates(line & floor.outline).tolist()
    if len(inside) < 2:
        return None
    (x0, y0), (x1, y1) = min(inside), max(inside)
    return run._replace(line=((x0, y0), (x1, y1)))


def _in_floor(floor: Floor, runs: Sequence[PipeRun], name: str) -> EmbeddedPipes:
    lines = [shapely.LineString(x.line).buffer(x.diameter / 2, 1) for x in runs if x.line]
    plan = shapely.union_all(lines) if lines else floor.outline
    inside = plan.point_on_surface()
    slab = floor.region_at((inside.x, inside.y))
    to_world: Any = floor.placement.to_world  # it works on arrays too
    return EmbeddedPipes(
        id=slab.id,
        kind="pipe",
        outline=shapely.transform(plan, to_world, interleaved=False),
        bottom=floor.elevation - slab.thickness,
        top=floor.elevation,
        floor=floor.name,
        placement=floor.placement,
        concrete=slab.concrete,
        name=name,
        runs=tuple(runs),
    )


def _sections(scope: Scope) -> Iterator[StatedSection]:
    settings = scope.settings
    usual, stated = settings.practice.defaults, settings.reinforcement
    for number, entry in enumerate(settings.sections, 1):
        label, bars, ties = f"sections[{number}]", entry.bars, entry.ties
        cover = stated.beam_cover or usual.beam_cover if ties else stated.cover or usual.cover
        for info in _selected(entry, label, scope):
            yield StatedSection(
                kind="section",
                name=entry.label or label,
                concrete=_concrete(info, scope),
                width=entry.width,
                thickness=entry.thickness,
                cover=entry.cover or cover,
                bars=bars and GivenSet(bars.diameter, bars.number, bars.spacing),
                ties=ties and GivenSet(ties.diameter, None, ties.spacing, entry.tie_legs),
                axial=entry.axial,
                moment=entry.moment,
                shear=entry.shear,
                hinge=entry.hinge,
                end_column=entry.end_column,
                length=entry.length or 0.0,
                **_place(info),
            )


def _beam_sections(scope: Scope) -> Iterator[StatedBeam]:
    settings = scope.settings
    cover = settings.reinforcement.beam_cover or settings.practice.defaults.beam_cover
    for number, entry in enumerate(settings.beam_sections, 1):
        label = f"beam_sections[{number}]"
        for info in _selected(entry, label, scope):
            concrete = _concrete(info, scope)
            yield stated_beam(entry, concrete, cover, name=entry.label or label, **_place(info))


def _tests(scope: Scope) -> Iterator[SampledConcrete]:
    """Judged against the strongest concrete that is specified for its elements."""
    for number, entry in enumerate(scope.settings.concrete_tests, 1):
        label = f"concrete_tests[{number}]"
        infos = _selected(entry, label, scope)
        concretes = _concretes(scope.reading.building)
        infos = [info for info in infos if info.global_id in concretes] or infos
        lead = max(infos, key=lambda info: _concrete(info, scope, concretes).fc)
        yield SampledConcrete(
            kind="concrete",
            name=entry.label or label,
            concrete=_concrete(lead, scope, concretes),
            elements=tuple(dict.fromkeys(info.global_id for info in (lead, *infos))),
            cylinders=entry.cylinders,
            cores=entry.cores,
            **_place(lead),
        )


def _selected(entry: OnElements, label: str, scope: Scope) -> list[ElementInfo]:
    elements = scope.reading.elements.values()
    scope.require_element_names(label, entry)
    if not entry.given(*entry.selectors):
        raise InputError(Text("Settings: {label} must select its elements.", label=label))
    if found := [x for x in elements if x.role != "opening" and entry.fits(*identity(x))]:
        return found
    raise none_together(label, entry, "element")


def _place(info: ElementInfo) -> dict[str, Any]:
    bottom, top = (info.bounds[2], info.bounds[5]) if info.bounds else (0.0, 0.0)
    plan = shapely.Polygon() if info.plan is None else info.plan
    return {"id": info.global_id, "outline": plan, "bottom": bottom, "top": top}


def _concretes(building: Building) -> dict[str, Concrete]:
    """By element, the concrete that it is checked with."""
    beams = (beam for floor in building.floors for beam in floor.beams)
    made: list[Any] = [*building.members, *beams]
    made = [each for each in made if each.material == Material.CONCRETE]
    made += [*building.parts, *(region for floor in building.floors for region in floor.regions)]
    return {each.id: each.concrete for each in made}


def _concrete(
    info: ElementInfo, scope: Scope, known: dict[str, Concrete] | None = None
) -> Concrete:
    """Of an element that is no member: as the settings state, or else the code's usual one."""
    known, settings = known or _concretes(scope.reading.building), scope.settings
    if info.global_id in known:
        return known[info.global_id]
    own, usual = settings.for_element(*identity(info)), settings.practice.defaults
    return Concrete(
        own.fc or settings.materials.fc or usual.fc,
        settings.materials.unit_weight or usual.unit_weight,
        concrete_class=own.concrete_class or settings.materials.concrete_class,
        exposure=settings.exposure_classes(own.exposure or settings.materials.exposure or ()),
    )
