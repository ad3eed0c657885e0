"""What the views of a floor are drawn from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import shapely

from ifcslab.results.places import PlaceNames, member_marks
from ifcslab.results.schema import GridRecord
from ifcslab.writing.drawings.grid import SettingOut, setting_out
from ifcslab.writing.drawings.lettering import Lettering
from slabengine.bars.reinforcement import Reinforcement
from slabengine.bars.schedule import BarSet, Item, bar_sets, schedule
from slabengine.layout.turning import turned
from slabengine.model import DIRECTIONS, FACES, Direction, Face, Floor
from slabengine.results import FloorResult

Layer = tuple[Face, Direction]


@dataclass(frozen=True, eq=False)
class DrawnFloor:
    """A floor that has bars, standing for those that equal it. It can be sent to a worker."""

    result: FloorResult
    words: Lettering = field(default_factory=Lettering)
    levels: Sequence[tuple[str, float]] = ()  # the name and elevation of each of the equal floors
    grids: Sequence[GridRecord] = ()
    code: str = ""  # its title
    site_notes: Sequence[str] = ()  # its rules that no calculation can check

    @property
    def floor(self) -> Floor:
        return self.result.floor

    @property
    def bars(self) -> Reinforcement:
        assert self.result.bars is not None
        return self.result.bars

    @property
    def name(self) -> str:
        return ", ".join(self.words.say(name) for name, _ in self.levels) or self.floor.name

    @cached_property
    def items(self) -> list[Item]:
        """The schedule, of the slab and then its beams."""
        return sorted(schedule(self.bars.all_groups), key=lambda item: item.mark[0] in "LS")

    @cached_property
    def bar_marks(self) -> dict[int, str]:
        """By the ``id`` of each group."""
        return {id(group): item.mark for item in self.items for group in item.groups}

    @cached_property
    def member_marks(self) -> dict[str, str]:
        """By GlobalId, as the report has them."""
        marks = member_marks(self.floor, PlaceNames(self.grids))
        return {key: self.words.say(mark) for key, mark in marks.items()}

    @cached_property
    def setting_out(self) -> dict[float, SettingOut]:
        """By angle: the floor's own, then that of its wings."""
        floor = self.floor
        rest = floor.outline - shapely.union_all([wing.zone for wing, _ in self.bars.wings])
        zones = {0.0: ("", rest if rest.area else floor.outline)}
        for wing, _ in self.bars.wings:
            name, zone = zones.get(wing.angle, (wing.name, wing.zone))
            zones[wing.angle] = name, (zone | wing.zone) & floor.outline
        return {
            angle: setting_out(floor, self.grids, zone, angle, name)
            for angle, (name, zone) in zones.items()
        }

    @cached_property
    def sets(self) -> dict[Layer, list[BarSet]]:
        """The slab's bars as plans show them, bottom first. Those of a wing are in its axes."""
        found: dict[Layer, list[BarSet]] = {(f, d): [] for f in FACES[::-1] for d in DIRECTIONS}
        for layer, sets in found.items():
            own = [group for group in self.bars.groups if (group.face, group.direction) == layer]
            for angle in sorted({group.angle for group in own}):
                sets += bar_sets(
                    (self.bar_marks[id(group)], turned(group, angle) if angle else group)
                    for group in own
                    if group.angle == angle
                )
        return found
