"""The bars that the settings state in columns, walls, footings and diaphragms."""

from collections.abc import Iterator
from dataclasses import replace

from ifcslab.applying.scope import Scope, identity
from ifcslab.errors import InputError
from ifcslab.settings.schema.callouts import BarCallout
from ifcslab.settings.schema.materials import ElementValues
from slabengine.codes.code import Code
from slabengine.model import Building
from slabengine.model.member_design import BarRole, GivenCage, GivenSet
from slabengine.text import Text

DIAPHRAGM_ROLES: dict[str, BarRole] = {
    "chords": "chord", "collectors": "collector", "mesh": "distribution", "dowels": "dowel",
}  # fmt: skip


def with_member_steel(building: Building, scope: Scope, code: Code) -> Building:
    """With the stated bars, and the steel and cover of the members that belong to no floor."""
    settings, usual = scope.settings, code.practice.defaults
    return replace(
        building,
        cages=_with_joints((*building.cages, *_stated(scope), *_in_diaphragms(scope)), scope),
        steel=replace(building.steel, fy=settings.materials.fy or usual.fy),
        cover=settings.reinforcement.beam_cover or usual.beam_cover,
    )


def _stated(scope: Scope) -> Iterator[GivenCage]:
    if not any(entry.bars or entry.ties or entry.tie_legs for entry in scope.settings.elements):
        return
    for global_id, info in scope.reading.elements.items():
        values = scope.settings.for_element(*identity(info))
        if values.tie_legs and not values.ties:
            raise InputError(
                Text("Settings: tie_legs needs ties, which {name} lacks.", name=info.name)
            )
        if values.bars or values.ties:
            bars = tuple(map(_given, values.bars or ()))
            ties = values.ties and _given(values.ties)._replace(legs=values.tie_legs)
            yield GivenCage(global_id, bars, ties)


def _in_diaphragms(scope: Scope) -> Iterator[GivenCage]:
    settings = scope.settings
    if not any(entry.diaphragm for entry in settings.elements):
        return
    if not settings.lateral:
        raise InputError(Text("Settings: the bars of a diaphragm need [lateral]."))
    for global_id, info in scope.reading.elements.items():
        if info.role == "slab" and (stated := settings.for_element(*identity(info)).diaphragm):
            sets = ((role, getattr(stated, key)) for key, role in DIAPHRAGM_ROLES.items())
            yield GivenCage(global_id, by_role=tuple((role, _given(x)) for role, x in sets if x))


def _with_joints(cages: tuple[GivenCage, ...], scope: Scope) -> tuple[GivenCage, ...]:
    """Ties that are stated in a joint leave the other bars of its column as they are."""
    if not any(entry.joint_ties or entry.joint_vertical_ties for entry in scope.settings.elements):
        return cages
    for global_id, info in scope.reading.elements.items():
        values = scope.settings.for_element(*identity(info))
        if values.joint_ties or values.joint_vertical_ties:
            cages = tuple(
                _in_joint(each, values) if each.id == global_id else each
                for each in (GivenCage(global_id), *cages)
            )
    return cages


def _in_joint(cage: GivenCage, values: ElementValues) -> GivenCage:
    hoops, vertical = values.joint_ties, values.joint_vertical_ties
    return replace(
        cage,
        joint_ties=_given(hoops) if hoops else cage.joint_ties,
        joint_vertical_ties=_given(vertical) if vertical else None,
    )


def _given(bars: BarCallout) -> GivenSet:
    return GivenSet(bars.diameter, bars.number, bars.spacing)
