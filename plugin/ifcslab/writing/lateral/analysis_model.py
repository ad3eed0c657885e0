"""lateral_model.ifc: the idealised building as an IfcStructuralAnalysisModel."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.applying import code_of
from ifcslab.writing import file_names
from ifcslab.writing.lateral.structural_file import DIGITS, Entity, StructuralFile
from slabengine.lateral import LateralModel
from slabengine.lateral.levels import BESIDE, PlacedFloor
from slabengine.lateral.skeleton import Diaphragm, FrameBar, WallShell
from slabengine.model import DIRECTIONS, XY, Floor, SlabRegion

if TYPE_CHECKING:
    from ifcslab.run import Run

KILO = 1e3  # from kN, kPa and t to N, Pa and kg
FIXED, HELD_IN_PLAN = (True,) * 6, (True, True, False, False, False, True)
CENTROID, TOP_CENTRE = 10, 8  # cardinal points of a profile
GRID = 10.0**-DIGITS
DESCRIPTION = (
    "Each floor is rigid in its plane, with its mass at the node that is named after it. Sections "
    "are gross; IfcSlab_Stiffness holds what was analysed."
)


class AnalysisWriter:
    def __init__(self, run: Run, model: LateralModel) -> None:
        assert run.earthquake
        self.run, self.model, self.earthquake = run, model, run.earthquake
        self.file = StructuralFile(run.files[0].name, DESCRIPTION)
        self.floors = {
            name: PlacedFloor(f) for name, f in self.earthquake.blocks[0].block.floors.items()
        }
        self.code = code_of(run.settings)
        self.heads = {(bar.id, bar.floor): bar.nodes[1] for bar in model.columns}
        self._materials: dict[float, Entity] = {}
        self._sections: dict[tuple[bytes, float], Entity] = {}

    def written(self) -> bytes:
        for bar in self.model.columns:
            self._column(bar)
        for bar in self.model.beam_bars:
            self._beam(bar)
        for shells in _in_one_plane(self.model.skeleton.shells):
            self._wall(shells)
        self._loads([self._diaphragm(each) for each in self.model.diaphragms])
        return self.file.finished(file_names.LATERAL_MODEL)

    def _material(self, modulus: float) -> Entity:
        if (pascals := float(f"{KILO * modulus:.6g}")) not in self._materials:
            material = self.file.new("IfcMaterial", f"E {pascals / 1e9:.4g} GPa")
            values = self.file.values({"YoungModulus": ("IfcModulusOfElasticityMeasure", pascals)})
            self.file.new(
                "IfcMaterialProperties", "Pset_MaterialMechanical", None, values, material
            )
            self._materials[pascals] = material
        return self._materials[pascals]

    def _section(self, outline: BaseGeometry, modulus: float, cardinal: int) -> Entity:
        """``outline`` is in the bar's own y and z, about its centroid."""
        outline, new = shapely.set_precision(outline, GRID).normalize(), self.file.new
        if (key := (outline.wkb, float(f"{modulus:.4g}") + cardinal)) not in self._sections:
            wide, deep = np.ptp(shapely.get_coordinates(outline), axis=0).round(DIGITS).tolist()
            name = f"{KILO * wide:.0f} x {KILO * deep:.0f}"
            if outline.area > 0.999 * wide * deep:
                profile = new("IfcRectangleProfileDef", "AREA", name, None, wide, deep)
            else:
                rim = shapely.get_exterior_ring(outline)
                points = [self.file.point(at) for at in shapely.get_coordinates(rim)[:-1]]
                curve = new("IfcPolyline", [*points, points[0]])
                profile = new("IfcArbitraryClosedProfileDef", "AREA", name, curve)
            layer = new("IfcMaterialProfile", name, None, self._material(modulus), profile)
            profiles = new("IfcMaterialProfileSet", name, None, [layer])
            self._sections[key] = new("IfcMaterialProfileSetUsage", profiles, cardinal)
        return self._sections[key]

    def _node(self, index: int) -> Entity:
        skeleton = self.model.skeleton
        index = skeleton.leaders.get(index, index)
        joint = self.file.joint(skeleton.nodes[index])
        if not joint.AppliedCondition and (index in skeleton.fixed or index in skeleton.held):
            held = ("Fixed", FIXED) if index in skeleton.fixed else ("Held in plan", HELD_IN_PLAN)
            joint.AppliedCondition = self.file.restraint("IfcBoundaryNodeCondition", *held)
        return joint

    def _name(self, element: str) -> dict[str, str]:
        """A member is named as its element is, and described by that element's GlobalId."""
        info = self.run.reading.elements.get(element)
        return {"name": (info.name if info else "") or element, "Description": element}

    def _bar(self, bar: FrameBar, joints: Sequence[Entity], section: Entity) -> None:
        stiffness, file = bar.section, self.file
        member = file.item(
            "IfcStructuralCurveMember",
            shape=file.edge(*bar.ends),
            PredefinedType="RIGID_JOINED_MEMBER" if any(stiffness.bending) else "PIN_JOINED_MEMBER",
            Axis=file.direction(_z_axis(bar)),
            **self._name(bar.id),
        )
        for joint, end in zip(joints, bar.ends, strict=True):
            file.connect(member, joint, end)
        file.made_of(member, section)
        names = ("EA_N", "GJ_Nm2", "EIz_Nm2", "EIy_Nm2")
        rigidities = zip(
            names, (stiffness.axial, stiffness.torsion, *stiffness.bending), strict=True
        )
        zones = zip(("StartY", "EndY", "StartZ", "EndZ"), np.ravel(bar.zones).tolist(), strict=True)
        properties = {name: ("IfcReal", float(f"{KILO * x:.6g}")) for name, x in rigidities}
        properties |= {f"Rigid{name}": ("IfcLengthMeasure", round(x, DIGITS)) for name, x in zones}
        file.describe(member, "IfcSlab_Stiffness", properties)

    def _column(self, bar: FrameBar) -> None:
        placed, head = self.floors[bar.floor], shapely.Point(bar.ends[1][:2])
        own = (placed.to_world(each.outline) for each in placed.floor.columns if each.id == bar.id)
        outline = min(own, key=lambda each: each.centroid.distance(head))
        axes = np.array([bar.y_axis[:2], _z_axis(bar)[:2]]).T
        section = shapely.transform(outline, lambda points: (points - bar.ends[1][:2]) @ axes)
        modulus = bar.section.axial / outline.area
        self._bar(bar, list(map(self._node, bar.nodes)), self._section(section, modulus, CENTROID))

    def _beam(self, bar: FrameBar) -> None:
        """A clear span, with a rigid arm to each column that it meets."""
        placed, joints = self.floors[bar.floor], []
        for end in bar.ends:
            near = placed.columns.query(shapely.Point(end[:2]), "dwithin", BESIDE)
            keys = ((placed.floor.columns[each].id, bar.floor) for each in near)
            nodes = [self.heads[key] for key in keys if key in self.heads]
            joints.append(self._node(nodes[0]) if nodes else self.file.joint(end))
        middle = shapely.Point(placed.floor.placement.to_local(*np.mean(bar.ends, axis=0)[:2]))
        own = (each for each in placed.floor.beams if each.id == bar.id)
        beam = min(own, key=lambda each: each.axis.distance(middle))
        section = shapely.box(-beam.width / 2, -beam.depth / 2, beam.width / 2, beam.depth / 2)
        self._bar(bar, joints, self._section(section, bar.section.axial / section.area, TOP_CENTRE))

    def _surface(
        self, element: str, rings: Sequence[np.ndarray], thickness: float, modulus: float
    ) -> Entity:
        member = self.file.item(
            "IfcStructuralSurfaceMember",
            shape=self.file.face(rings),
            PredefinedType="SHELL",
            Thickness=round(thickness, DIGITS),
            **self._name(element),
        )
        self.file.made_of(member, self._material(modulus))
        return member

    def _wall(self, shells: Sequence[WallShell]) -> None:
        """Its shells are joined into faces with their openings, for another program to mesh."""
        first, fixed = shells[0], self.model.skeleton.fixed
        origin, along = np.array(first.start), _along(first)

        def flat(points: Sequence[Sequence[float]]) -> list[XY]:
            return [((np.array(point[:2]) - origin) @ along, point[2]) for point in points]

        def raised(line: shapely.LineString) -> np.ndarray:
            stations, levels = shapely.get_coordinates(line).T
            return np.column_stack([origin + np.outer(stations, along), levels])

        feet = [flat(each.corners[:2]) for each in shells if fixed >= {*each.nodes[:2]}]
        bases = _joined_lines(feet)
        for face in _joined_faces([flat(each.corners) for each in shells]):
            rings = [raised(ring) for ring in shapely.get_rings(face)]
            member = self._surface(first.id, rings, first.thickness, first.modulus)
            self.file.describe(member, "IfcSlab_Stiffness", {"Factor": ("IfcReal", first.factor)})
            for base in bases:
                if base.dwithin(face, GRID):
                    self.file.connect(member, self._base(*raised(base)[[0, -1]]))

    def _base(self, start: np.ndarray, end: np.ndarray) -> Entity:
        return self.file.item(
            "IfcStructuralCurveConnection",
            "Base",
            self.file.edge(start.tolist(), end.tolist()),
            AppliedCondition=self.file.restraint("IfcBoundaryEdgeCondition", "Fixed", FIXED),
            Axis=self.file.direction((0, 0, 1)),
        )

    def _slabs(self, placed: PlacedFloor) -> Iterator[Entity]:
        floor, block = placed.floor, self.earthquake.blocks[0]
        factor = 0.0 if block.with_slabs else block.options.for_model(self.code).factors.slab
        for region in floor.regions:
            for part in shapely.get_parts(shapely.orient_polygons(region.outline)):
                rings = [_on_top(floor, region, ring) for ring in shapely.get_rings(part)]
                modulus = self.code.loading.modulus(region.concrete)
                member = self._surface(region.id, rings, region.thickness, modulus)
                properties = {
                    "Factor": ("IfcReal", factor),
                    "Ribbed": ("IfcBoolean", region.ribs is not None),
                }
                self.file.describe(member, "IfcSlab_Stiffness", properties)
                yield member

    def _diaphragm(self, diaphragm: Diaphragm) -> Entity:
        """The node at its centre of mass, which its slabs are joined to."""
        at = self.file.vertex((*diaphragm.centre, diaphragm.elevation))
        node = self.file.item("IfcStructuralPointConnection", diaphragm.name, at)
        properties = {
            "Mass": ("IfcMassMeasure", round(KILO * diaphragm.mass, 1)),
            "RotaryInertia_kgm2": ("IfcReal", round(KILO * diaphragm.inertia, 1)),
        }
        self.file.describe(node, "IfcSlab_Diaphragm", properties)
        for slab in [each for name in diaphragm.floors for each in self._slabs(self.floors[name])]:
            self.file.connect(slab, node)
        return node

    def _loads(self, centres: Sequence[Entity]) -> None:
        """The equivalent forces along each axis, for the design base shear."""
        file, cases = self.file, []
        for axis, way in enumerate(DIRECTIONS):
            blocks = self.earthquake.blocks
            own = [b.shears[axis].design * b.push.forces[axis] @ b.block.turn for b in blocks]
            actions = []
            for node, (x, y, _) in zip(centres, (KILO * np.sum(own, axis=0)).round(1), strict=True):
                load = file.new("IfcStructuralLoadSingleForce", f"E{way}", float(x), float(y))
                action = file.rooted(
                    "IfcStructuralPointAction",
                    node.Name,
                    AppliedLoad=load,
                    GlobalOrLocal="GLOBAL_COORDS",
                )
                link = {"RelatingElement": node, "RelatedStructuralActivity": action}
                file.rooted("IfcRelConnectsStructuralActivity", **link)
                actions.append(action)
            kinds = {"ActionType": "EXTRAORDINARY_A", "ActionSource": "EARTHQUAKE_E"}
            case = file.rooted(
                "IfcStructuralLoadCase", f"E{way}", PredefinedType="LOAD_CASE", **kinds
            )
            file.rooted("IfcRelAssignsToGroup", RelatedObjects=actions, RelatingGroup=case)
            cases.append(case)
        file.model.LoadedBy = cases


def _z_axis(bar: FrameBar) -> list[float]:
    across = np.cross(np.subtract(bar.ends[1], bar.ends[0]), bar.y_axis)
    return list(across / np.linalg.norm(across))


def _along(shell: WallShell) -> np.ndarray:
    step = np.subtract(shell.end, shell.start)
    return np.asarray(step / np.linalg.norm(step))


def _joined_faces(rings: list[list[XY]]) -> list[shapely.Polygon]:
    whole = shapely.union_all([shapely.Polygon(ring) for ring in rings], grid_size=GRID)
    return [face for face in shapely.get_parts(whole.simplify(GRID)) if face.area]


def _joined_lines(lines: list[list[XY]]) -> list[shapely.LineString]:
    if not lines:
        return []
    whole = shapely.union_all([shapely.LineString(line) for line in lines], grid_size=GRID)
    return list(shapely.get_parts(shapely.line_merge(whole)))


def _in_one_plane(shells: Sequence[WallShell]) -> Iterator[list[WallShell]]:
    """The shells of each straight part of each wall."""
    walls: dict[tuple[str, float], list[list[WallShell]]] = defaultdict(list)
    for shell in shells:
        groups = walls[shell.id, shell.thickness]
        for group in groups:
            arms = np.array([shell.start, shell.end]) - group[0].start
            if np.abs(arms @ (_along(group[0])[::-1] * (-1, 1))).max() < 10 * GRID:
                group.append(shell)
                break
        else:
            groups.append([shell])
    return (group for groups in walls.values() for group in groups)


def _on_top(floor: Floor, region: SlabRegion, ring: shapely.LinearRing) -> np.ndarray:
    """A ring of a slab's plan, on its top and in the world."""
    points = shapely.get_coordinates(shapely.remove_repeated_points(ring, 10 * GRID)).tolist()
    return np.array(
        [
            (*floor.placement.to_world(x, y), floor.elevation + region.top_at(x, y))
            for x, y in points
        ]
    )
