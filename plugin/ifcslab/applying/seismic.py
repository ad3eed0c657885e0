"""The engineer's lateral analysis, floor by floor."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import ifcopenshell
import shapely

from ifcslab.applying.places import world_outline
from ifcslab.applying.scope import Scope, no_match, not_among
from ifcslab.applying.seismic_rows import table_rows
from ifcslab.settings.fields import fold
from ifcslab.settings.schema.connections import SeismicForceSettings
from ifcslab.settings.seismic_table import Row
from slabengine.model import Floor, Seismic
from slabengine.model.seismic import CouplingSlab, SeismicForces
from slabengine.text import Text

STOREY_GAP = 1.5  # floors nearer in level than this are one storey
_FORCES = ("moment_x", "moment_y", "shear")
DRIFT_NOT_LISTED = Text(
    "Drifts are given by storey, but not for the storey below or above this floor. Add it, or a "
    "drift_ratio for the storeys that are not listed."
)


class Lateral:
    """The seismic settings and table, checked against the building."""

    def __init__(self, scope: Scope, ifc_files: Sequence[ifcopenshell.file]) -> None:
        self.scope, self.stated = scope, scope.settings.seismic
        self.above = _floors_above(scope.floors)
        rows, notes = table_rows(self.stated)
        self.storeys = _storey_names(ifc_files) if rows or self.stated.drifts else []
        self.drifts = self._drifts(rows)
        self.forces = self._forces(rows)
        self.couplings = self._couplings()
        level = Text("The drift listed for a level is taken as that of the storey below it.")
        self.notes = (level, *notes) if self.drifts else notes

    def put_on(self, floor: Floor) -> Floor:
        below, *above = (self._drift(*names) for names in self._storeys_at(floor))
        seismic = Seismic(
            drift_below=below,
            drift_above=max((drift for drift in above if drift is not None), default=None),
            forces=tuple(self.forces[floor.name].values()),
            coupling_slabs=tuple(self.couplings[floor.name]) or None,
            **self.stated.given(
                "system", "category", "wall_share", "behaviour_factor", "ductility", "moved_hinges"
            ),
        )
        seismic = replace(
            seismic, **_size(self.scope.floors) | self.stated.given("height", "storeys")
        )
        doubts = floor.doubts
        if self.drifts and (below is None or (None in above and self.above[floor.name])):
            doubts += (DRIFT_NOT_LISTED,)
        return replace(floor, seismic=seismic, doubts=doubts)

    def _storeys_at(self, floor: Floor) -> list[tuple[str, ...]]:
        """The names by which the storey below a floor, then those above it, may be listed."""
        storey = self.scope.storey(floor)
        names: list[tuple[str, ...]] = [
            (f.name, self.scope.storey(f)) for f in (floor, *self.above[floor.name])
        ]
        if len(names) == 1:  # a storey of other construction may stand on it
            higher = (
                self.storeys[self.storeys.index(storey) + 1 :] if storey in self.storeys else []
            )
            listed = [name for name in higher[:1] if fold(name) in self.drifts]
            if listed or any(column.above for column in floor.columns):
                names.append(tuple(listed))
        return names

    def _drift(self, *names: str) -> float | None:
        listed = [self.drifts[fold(name)] for name in names if fold(name) in self.drifts]
        return listed[0] if listed else self.stated.drift_ratio

    def _drifts(self, rows: list[Row]) -> dict[str, float]:
        """The largest drift of each storey, by its folded name."""
        floors = self.scope.floors
        known = [*map(self.scope.storey, floors), *(f.name for f in floors), *self.storeys[1:]]
        given = [("seismic.drifts", name, drift) for name, drift in self.stated.drifts.items()]
        given += [
            (row.label, row.storey, row.numbers["drift"]) for row in rows if "drift" in row.numbers
        ]
        drifts: dict[str, float] = {}
        folded = set(map(fold, known))
        for label, name, drift in given:
            if fold(name) in folded:
                drifts[fold(name)] = max(drift, drifts.get(fold(name), 0.0))
            elif drift:  # the base may be listed, with no drift
                cause = not_among(Text("storey with a drift"), name, known)
                hint = Text("A drift goes by the level at the top of its storey.")
                if label != "seismic.drifts":
                    hint = Text(
                        '{hint} Under [seismic], give its name: storey_map = {{ "{name}" = '
                        '"..." }}.',
                        hint=hint,
                        name=name,
                    )
                raise no_match(label, Text("{cause} {hint}", cause=cause, hint=hint))
        return drifts

    def _forces(self, rows: list[Row]) -> dict[str, dict[str, SeismicForces]]:
        """The largest of each force, by floor and support."""
        entries = self.scope.each(self.stated.connections, "seismic.connections")
        for row in rows:
            forces = {key: row.numbers.get(key, 0.0) for key in _FORCES}
            if any(forces.values()):
                entries.append(self._entry(row, forces))
        found: dict[str, dict[str, SeismicForces]] = defaultdict(dict)
        for entry, label, floors in entries:
            supports = {f.name: _supports(f, walls=bool(entry.columns)) for f in floors}
            every = [support for ids in supports.values() for support in ids]
            if not every:
                raise no_match(label, Text("its floors have no column."))
            self.scope.require_named(label, Text("column or wall"), entry.columns, every)
            for name, ids in supports.items():
                for support in self.scope.named(entry.columns, ids):
                    old = found[name].get(support, SeismicForces(support))
                    largest = (max(abs(getattr(entry, k)), getattr(old, k)) for k in _FORCES)
                    found[name][support] = SeismicForces(support, *largest)
        return found

    def _entry(
        self, row: Row, forces: dict[str, Any]
    ) -> tuple[SeismicForceSettings, str, list[Floor]]:
        by_floor = any(fold(floor.name) == fold(row.storey) for floor in self.scope.floors)
        by_storey = any(fold(self.scope.storey(f)) == fold(row.storey) for f in self.scope.floors)
        forces["floor" if by_floor and not by_storey else "storey"] = (row.storey,)
        entry = SeismicForceSettings.model_construct(
            columns=(row.support,) if row.support else (), **forces
        )
        return entry, row.label, self.scope.floors_of(entry, row.label)

    def _couplings(self) -> dict[str, list[CouplingSlab]]:
        found = defaultdict(list)
        for entry, label, floors in self.scope.each(
            self.stated.coupling_slabs, "seismic.coupling_slabs"
        ):
            self.scope.require_named(
                label, Text("wall"), entry.walls, [w.id for f in floors for w in f.walls]
            )
            for floor in floors:
                walls = (
                    self.scope.named(entry.walls, (w.id for w in floor.walls))
                    if entry.walls
                    else ()
                )
                if walls or not entry.walls:
                    found[floor.name].append(
                        CouplingSlab(walls, **entry.given("joint", "clear_span"))
                    )
        return found


def _floors_above(floors: Sequence[Floor]) -> dict[str, list[Floor]]:
    """For each floor, those of the next level that lie over it."""
    outlines = [world_outline(floor) for floor in floors]
    boxes = shapely.STRtree(outlines)
    found = {}
    for floor, outline in zip(floors, outlines, strict=True):
        over: list[Floor] = []
        for index in sorted(boxes.query(outline), key=lambda i: (floors[i].elevation, i)):
            other = floors[index]
            if over and other.elevation > over[0].elevation + STOREY_GAP:
                break
            higher = other.elevation > floor.elevation + STOREY_GAP
            if higher and outline.intersection(outlines[index]).area > 1.0:
                over.append(other)
        found[floor.name] = over
    return found


def _supports(floor: Floor, walls: bool) -> list[str]:
    return [column.id for column in floor.columns] + [wall.id for wall in floor.walls if walls]


def _storey_names(ifc_files: Sequence[ifcopenshell.file]) -> list[str]:
    """Lowest first."""
    names = (
        storey.Name or ""
        for ifc in ifc_files
        for storey in sorted(ifc.by_type("IfcBuildingStorey"), key=lambda s: s.Elevation or 0)
    )
    return list(dict.fromkeys(names))


def _size(floors: Sequence[Floor]) -> dict[str, Any]:
    """The building's height and number of storeys, as the model shows them."""
    lowest = min(floors, key=lambda floor: floor.elevation)
    heights = [c.below.height for c in lowest.columns] + [wall.height for wall in lowest.walls]
    levels = [lowest.elevation]
    for elevation in sorted(floor.elevation for floor in floors):
        if elevation > levels[-1] + STOREY_GAP:
            levels.append(elevation)
    top = max(floor.elevation for floor in floors)
    return {"height": top - lowest.elevation + max(heights, default=0.0), "storeys": len(levels)}
