"""Beam bars and punching reinforcement stated in the settings."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, cast

from ifcslab.applying.scope import Scope, no_match
from ifcslab.settings.schema.callouts import each_diameter
from slabengine.model import Floor, Material
from slabengine.model.bars import GivenSteel, StatedBeamBars, StatedRails
from slabengine.text import Text


def stated_steel(scope: Scope) -> dict[str, GivenSteel]:
    """By floor name, for every floor."""
    beams, rails = defaultdict(list), defaultdict(list)
    stated = scope.settings.reinforcement
    for entry, label, floors in scope.each(stated.beams, "reinforcement.beams"):
        top, bottom, side = map(each_diameter, (entry.top, entry.bottom, entry.side))
        assert entry.stirrups.spacing
        stirrups = entry.stirrups.diameter, entry.stirrups.spacing, entry.legs
        members = {floor.name: _concrete_beams(floor) for floor in floors}
        for name, ids in _chosen(scope, label, Text("beam"), entry.beams, members):
            beams[name].append(StatedBeamBars(ids, top, bottom, *stirrups, side))
    for row, label, floors in scope.each(stated.punching, "reinforcement.punching"):
        assert row.bars.spacing
        kind = cast(Literal["studs", "stirrups"], row.kind)
        sizes = row.bars.diameter, row.bars.spacing, row.lines, row.rails, row.first
        members = {floor.name: [column.id for column in floor.columns] for floor in floors}
        for name, ids in _chosen(scope, label, Text("column"), row.columns, members):
            rails[name].append(StatedRails(ids, kind, *sizes))
    return {f.name: GivenSteel(tuple(beams[f.name]), tuple(rails[f.name])) for f in scope.floors}


def _concrete_beams(floor: Floor) -> list[str]:
    return [b.id for b in floor.beams if b.material == Material.CONCRETE and not b.is_wall]


def _chosen(
    scope: Scope, label: str, kind: str, patterns: Sequence[str], members: Mapping[str, list[str]]
) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each floor's members that an entry names; all of them if it names none."""
    every = [each for ids in members.values() for each in ids]
    if not every:
        raise no_match(label, Text("its floors have no member that could hold these bars."))
    scope.require_named(label, kind, patterns, every)
    for name, ids in members.items():
        yield name, scope.named(patterns, ids) if patterns else tuple(dict.fromkeys(ids))
