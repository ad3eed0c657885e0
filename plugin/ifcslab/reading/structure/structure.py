"""The structure that a model's elements make: floors, what holds them, and what loads them."""

from collections import defaultdict
from collections.abc import Sequence

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.sites import Level, zero_of
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.beams import beam_segments
from ifcslab.reading.structure.bearing import BearingWalls
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.column_rules import find_columns
from ifcslab.reading.structure.columns import ColumnSegment, column_segments
from ifcslab.reading.structure.contact import LineMember
from ifcslab.reading.structure.fascias import fascias_among, hang_fascias
from ifcslab.reading.structure.formers import find_formers
from ifcslab.reading.structure.frames import find_frames
from ifcslab.reading.structure.framing import with_beams
from ifcslab.reading.structure.ground import Terrain
from ifcslab.reading.structure.joining import find_floors
from ifcslab.reading.structure.kinds import settle_kinds
from ifcslab.reading.structure.load_paths import LoadPaths
from ifcslab.reading.structure.loose import loose_elements
from ifcslab.reading.structure.slabs import sort_slabs
from ifcslab.reading.structure.surroundings import Carrier
from ifcslab.reading.structure.unread import note_unread
from ifcslab.reading.structure.wall_beams import find_wall_beams
from ifcslab.reading.structure.wall_evidence import WallStacks
from ifcslab.reading.structure.walls import WallSegment, wall_segments
from ifcslab.reading.structure.webs import note_holes


class Structure:
    """Found in steps: slabs, floors, their beams, their supports, and the paths of the loads."""

    def __init__(self, elements: Sequence[Element], levels: Sequence[Level]) -> None:
        self._present = [element for element in elements if element.body]
        settle_kinds(self._present)
        kinds: dict[str, list[Element]] = defaultdict(list)
        for element in self._present:
            kinds[element.kind].append(element)
        self._kinds = kinds
        self._sorted = slabs = sort_slabs(kinds["slab"] + kinds["finish"])
        self._columns = Nearby(column_segments(kinds["column"], kinds["other"]))
        self._walls = Nearby(wall_segments(kinds["wall"]))
        self.slabs = Nearby([*slabs.structure, *slabs.unchecked, *slabs.ground])
        self.floors = self._framed_floors(levels)
        self.covers = Nearby([each.solid for each in (*self.slabs.items, *kinds["roof"])])
        self.bearing_walls = self._find_supports()
        self.load_paths = self._bring_loads_down()
        note_unread(self.floors, elements, levels)

    def _framed_floors(self, levels: Sequence[Level]) -> list[FloorCandidate]:
        beams = Nearby(beam_segments(self._kinds["beam"]) if self._sorted.structure else [])
        sturdy = [wall for wall in self._walls.items if wall.can_bear]
        uprights: list[ColumnSegment | WallSegment] = [*self._columns.items, *sturdy]
        members: list[LineMember] = [*beams.items, *sturdy]
        has_ground_storey = any(abs(level.elevation) < tol.GROUND_STOREY for level in levels)
        terrain = Terrain(self.slabs, Nearby(uprights), zero_of(levels), has_ground_storey)
        floors = find_floors(self._sorted, Nearby(members), terrain, Nearby(self._kinds["stair"]))
        fascias = fascias_among(beams, Nearby(floors), self._columns, Nearby(uprights))
        beams = Nearby([beam for beam in beams.items if beam not in fascias])
        floors = with_beams(floors, beams, self._columns)
        hang_fascias(fascias, Nearby(floors))
        find_frames(floors, self._kinds["other"], self._columns)
        return floors

    def _find_supports(self) -> set[WallSegment]:
        """From the top down, since a wall bears if a bearing one stands on it."""
        stacks = WallStacks(self._walls, self.floors, self.slabs)
        walls = BearingWalls(stacks)
        proxies, floors = Nearby(self._kinds["other"]), Nearby(self.floors)
        for floor in reversed(self.floors):
            with floor.guarded():
                find_formers(floor, proxies)
                find_columns(floor, self._columns, floors, self._present)
                walls.find_walls(floor)
                note_holes(floor)
                for support in floor.columns:
                    walls.carry(support.column)
        walls.judge()
        bearing = set(walls.bearing)
        for floor in self.floors:
            with floor.guarded():
                find_wall_beams(floor, stacks, bearing)
        return bearing

    def _bring_loads_down(self) -> LoadPaths:
        bearing: set[Carrier] = set(self.bearing_walls)
        for floor in self.floors:
            bearing.update(each for support in floor.columns for each in support.column.line())
        loose = loose_elements(self._kinds, self._sorted, self.floors, self.covers)
        paths = LoadPaths(self.floors, [*self._columns.items, *self._walls.items, *loose], bearing)
        paths.bring_down()
        paths.note_columns_on_nothing()
        paths.note_corbels()
        paths.note_partitions()
        return paths
