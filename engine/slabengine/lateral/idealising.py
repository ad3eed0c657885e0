"""From a building to its lateral model."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from slabengine.errors import CannotAnalyse
from slabengine.lateral import notes
from slabengine.lateral.analysis import LateralModel
from slabengine.lateral.columns import ColumnLift, column_bar, column_lifts, is_framing
from slabengine.lateral.floors import JoinedFloor, floor_matrices
from slabengine.lateral.joints import rigid_joints
from slabengine.lateral.levels import SAME_LEVEL, PlacedFloor, centre_of
from slabengine.lateral.mass import Lumps, diaphragm_of, floor_lumps
from slabengine.lateral.options import LateralOptions, Modulus
from slabengine.lateral.piers import wall_storeys
from slabengine.lateral.skeleton import Diaphragm, FrameBar, Skeleton
from slabengine.lateral.solving import Attachments, solve_skeleton
from slabengine.lateral.unheld import leave_out_unheld, not_held
from slabengine.lateral.wall_mesh import WallMesh
from slabengine.lateral.walls import PlacedWall, placed_walls, wall_panels
from slabengine.model import Building
from slabengine.text import Text


def lateral_model(
    building: Building, modulus: Modulus, options: LateralOptions | None = None
) -> LateralModel:
    """The model of a building whose floors carry their own loads, and none from above.

    Raises ``CannotAnalyse`` if it has no lateral system of concrete, or is a mechanism.
    """
    options = options or LateralOptions()
    placed = [PlacedFloor(floor) for floor in building.floors if floor.regions]
    uprights = {upright.id: upright for upright in building.uprights}
    lumps = floor_lumps(building, placed, options)
    doubts = leave_out_unheld(lumps, uprights, options.base)
    floors, panels = list(lumps), wall_panels(building)
    lifts, walls = column_lifts(floors, uprights), placed_walls(panels, floors, uprights)
    drawn = {panel.id for panel in building.wall_panels}
    joined = {floor: _joined(floor, lifts, walls, drawn) for floor in floors}
    mesh = WallMesh(walls, {f: own.joint_index for f, own in joined.items()}, modulus, options)
    skeleton = _Assembler(joined, mesh, modulus, options).skeleton(lifts, lumps)
    more = Attachments(
        floor_matrices(list(joined.values()), skeleton.nodes, modulus, options),
        list(wall_storeys(mesh.grids, floors)),
        {floor.name: floor.floor.placement.angle for floor in floors},
    )
    model = solve_skeleton(skeleton, more)
    doubts += notes.shape_doubts(floors, options.base)
    doubts += notes.infill_doubts(model, panels, modulus)
    doubts += (*notes.joint_doubts(floors), *notes.refusals(floors))
    assumed = tuple(notes.assumptions(model, list(joined.values()), options))
    model = replace(model, notes=assumed, doubts=tuple(doubts))
    return model.with_p_delta() if options.p_delta else model


def _joined(
    floor: PlacedFloor,
    lifts: Sequence[ColumnLift],
    walls: Sequence[PlacedWall],
    drawn: set[str],
) -> JoinedFloor:
    """The lintel of a wall that is drawn is among its shells, and so is no beam."""
    beams = [beam for beam in floor.floor.beams if is_framing(beam) and beam.id not in drawn]
    standing = [lift for lift in lifts if lift.foot is floor]
    joints = rigid_joints(floor, standing, [w for w in walls if floor in w.holds], beams)
    return JoinedFloor(floor, beams, joints, _transfers(floor, standing, walls))


def _transfers(
    floor: PlacedFloor, standing: Sequence[ColumnLift], walls: Sequence[PlacedWall]
) -> bool:
    outlines = [lift.outline for lift in standing if lift.column.tied]
    outlines += [wall.panel.outline for wall in walls if floor in wall.stands_on]
    return not all(map(floor.has_member_under, outlines))


class _Assembler:
    """Numbers the nodes, and ties them to joints, diaphragms and the ground."""

    def __init__(
        self,
        floors: Mapping[PlacedFloor, JoinedFloor],
        mesh: WallMesh,
        modulus: Modulus,
        options: LateralOptions,
    ) -> None:
        self._floors, self._mesh, self._modulus, self._options = floors, mesh, modulus, options
        self._points, self._fixed = list(mesh.points), mesh.feet()
        self._rigid: list[tuple[int, int]] = []
        points = np.reshape(mesh.points, (-1, 3))
        for placed, floor in floors.items():
            for joint in floor.joints:
                centre = placed.floor.placement.to_world(*joint.centre)
                floor.joint_nodes.append(len(self._points))
                self._points.append((*centre, placed.level_at(centre)))
            grids = [grid for grid in mesh.grids if placed in grid.lined.wall.floors]
            floor.meet_walls([edge for grid in grids for edge in grid.edges(placed)], points)
            self._rigid += [(floor.joint_nodes[j], node) for node, j in floor.in_joints.items()]
            self._fixed -= {*floor.wall_nodes, *floor.in_joints}

    def skeleton(self, lifts: Sequence[ColumnLift], lumps: Lumps) -> Skeleton:
        bars = tuple(self._bars(lifts))
        leaders, diaphragms = self._leaders(), list[Diaphragm]()
        on_diaphragm, held = dict[int, int](), set[int]()
        for floors, nodes in self._sharing_nodes(leaders):
            if not floors[0].is_above(self._options.base):
                held |= nodes
            elif nodes:
                on_diaphragm |= dict.fromkeys(sorted(nodes), len(diaphragms))
                diaphragms.append(diaphragm_of(floors, [x for f in floors for x in lumps[f]]))
            else:
                raise not_held(floors)
        if not diaphragms:
            raise CannotAnalyse(Text("No floor lies above the base of the lateral model."))
        return Skeleton(
            np.array(self._points),
            bars,
            tuple(self._mesh.shells),
            frozenset(self._fixed),
            tuple(diaphragms),
            on_diaphragm,
            leaders,
            frozenset(held),
        )

    def _leaders(self) -> dict[int, int]:
        """Of nodes that are rigidly joined, all follow one."""
        bodies: Any = DisjointSet(range(len(self._points)))
        for pair in self._rigid:
            bodies.merge(*pair)
        return {n: bodies[n] for pair in self._rigid for n in pair if bodies[n] != n}

    def _bars(self, lifts: Sequence[ColumnLift]) -> Iterator[FrameBar]:
        """A column that two floors share at one level is one bar, and joins them."""
        made: dict[str, list[tuple[ColumnLift, int]]] = defaultdict(list)
        for lift in lifts:
            head = self._floors[lift.head].node_under(lift.outline)
            twins = [
                node
                for other, node in made[lift.column.id]
                if abs(other.top - lift.top) < SAME_LEVEL and other.head is not lift.head
                if other.outline.intersects(lift.outline)
            ]
            if twins:
                self._rigid.append((twins[0], head))
                continue
            made[lift.column.id].append((lift, head))
            yield column_bar(lift, (self._foot(lift), head), self._modulus, self._options)

    def _foot(self, lift: ColumnLift) -> int:
        if lift.foot:
            return self._floors[lift.foot].node_under(lift.outline)
        self._fixed.add(len(self._points))
        self._points.append((*centre_of(lift.outline), lift.bottom))
        return len(self._points) - 1

    def _sharing_nodes(
        self, leaders: Mapping[int, int]
    ) -> list[tuple[list[PlacedFloor], set[int]]]:
        """The floors that move as one because they hold a node in common, lowest first."""
        groups: list[tuple[list[PlacedFloor], set[int]]] = []
        for placed, floor in self._floors.items():
            floors = [placed]
            nodes = {leaders.get(node, node) for node in (*floor.joint_nodes, *floor.wall_nodes)}
            for group in [each for each in groups if each[1] & nodes]:
                groups.remove(group)
                floors, nodes = group[0] + floors, group[1] | nodes
            groups.append((floors, nodes))
        return sorted(groups, key=lambda group: group[0][0].floor.elevation)
