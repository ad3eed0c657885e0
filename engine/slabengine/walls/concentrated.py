"""The columns that stand on a wall, the beams that end on it, and its corbels."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.members import LoadedMember
from slabengine.members.corbels import LoadedCorbel
from slabengine.members.moments import turned
from slabengine.model import Floor
from slabengine.model.loads import LoadCase
from slabengine.walls.legs import PARALLEL
from slabengine.walls.planes import WallPlane, walls_of

AT_FACE = 0.1


class LoadOnWall(NamedTuple):
    """A column's load by case, or a beam's factored shear, which stands for every combination."""

    station: float
    width: float
    cases: dict[LoadCase, float]
    envelope: float = 0.0

    def factored(self, combination: Combination) -> float:
        cases = self.cases.items()
        return self.envelope + sum(combination.factor(case) * force for case, force in cases)


class CorbelOnWall(NamedTuple):
    """Pairs are along the wall and across it."""

    loaded: LoadedCorbel
    load: LoadOnWall
    arm: Floats  # from the wall's middle
    outward: Floats
    column: LoadedMember | None  # the lowest storey of one that stands on it
    axes: Floats  # along the wall and across it

    def moments(self, combination: Combination, height: float) -> Floats:
        """In its plane and out of it: the whole couple, and the pull's on a simple span."""
        down, out = self.loaded.factored(combination)
        span = height * self.loaded.level * (1 - self.loaded.level)
        couple = np.abs(down * self.arm + self._foot_moments(combination)).max(axis=0)
        return np.asarray(couple + np.abs(out * span * self.outward))

    def _foot_moments(self, combination: Combination) -> Floats:
        """By row: none, then its column's. Those of the earthquake count in its combinations."""
        if self.column is None:
            return np.zeros((1, 2))
        sets, turn = self.column.forces, self.axes @ turned(self.column.member.placement.angle)
        feet = sets.foot if combination.earthquake else sets.foot[~sets.seismic]
        return np.vstack([np.zeros(2), feet @ turn.T])


def corbels_on(plane: WallPlane) -> Iterator[CorbelOnWall]:
    axes = np.array([plane.along, plane.across])
    for member in plane.members:
        for each in member.corbels:
            corbel = each.corbel
            if plane.contains(np.array(corbel.placement.origin), plane.thickness):
                arm = axes @ (corbel.placement.to_world(corbel.load_at, 0.0) - plane.centre)
                station = float(np.clip(arm[0], -plane.length / 2, plane.length / 2))
                outward = axes @ turned(corbel.placement.angle)[:, 0]
                load = LoadOnWall(station, corbel.width, each.forces)
                over = (x for x in member.structure.members if x.member.id == corbel.carries)
                column = min(over, key=lambda x: x.member.top, default=None)
                yield CorbelOnWall(each, load, arm, outward, column, axes)


def point_loads(plane: WallPlane) -> list[LoadOnWall]:
    kept = walls_of(plane.loaded.structure).kept
    if (plane, "loads") not in kept:
        kept[plane, "loads"] = [
            *_columns(plane),
            *_beams(plane),
            *(x.load for x in corbels_on(plane)),
        ]
    loads: list[LoadOnWall] = kept[plane, "loads"]
    return loads


def _columns(plane: WallPlane) -> Iterator[LoadOnWall]:
    structure = plane.loaded.structure
    kept = walls_of(structure).kept
    if "standing" not in kept:
        kept["standing"] = defaultdict(list)
        for each in structure.members:
            if each.member.kind == "column":
                kept["standing"][each.below].append(each)
    column: LoadedMember
    for column in (each for member in plane.members for each in kept["standing"][member]):
        corners = shapely.get_coordinates(column.member.outline)
        centre = np.array(column.member.outline.centroid.coords[0])
        if plane.contains(centre, plane.thickness):
            width = float(np.ptp(corners @ plane.along))
            yield LoadOnWall(plane.station(centre), width, column.axial.cases)


def _beams(plane: WallPlane) -> Iterator[LoadOnWall]:
    """Beams across it that no column takes. Spans on its two sides add up."""
    result = plane.loaded.floor
    if result is None or result.plate is None:
        return
    found = [end for span in result.plate.beams for end in _ends_on(plane, span, result.floor)]
    for load in found:
        beside = (each for each in found if abs(each.station - load.station) < load.width)
        yield load._replace(envelope=sum(each.envelope for each in beside))


def _ends_on(plane: WallPlane, span: BeamActions, floor: Floor) -> Iterator[LoadOnWall]:
    """The shear at each end of a span that meets the wall across it, and meets no column."""
    ends = [np.array(floor.placement.to_world(*xy)) for xy in (span.start, span.end)]
    step = ends[1] - ends[0]
    if abs(step @ plane.along) > PARALLEL * np.linalg.norm(step):
        return
    for end, local, shear in zip(ends, (span.start, span.end), span.shear[[0, -1]], strict=True):
        if plane.contains(end, AT_FACE) and not any(
            column.outline.dwithin(shapely.Point(local), AT_FACE) for column in floor.columns
        ):
            yield LoadOnWall(plane.station(end), span.beam.width, {}, float(shear))
