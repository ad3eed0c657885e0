"""Round pipes and conduits that are modelled along the inside of a slab."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import ifcopenshell
import numpy as np
import shapely
from ifcopenshell import entity_instance

from ifcslab.reading.bars.axes import Axis, BarAxisReader
from ifcslab.reading.entities.bodies import MALFORMED
from ifcslab.reading.entities.placements import NotPlain, apply, axes_matrix
from ifcslab.reading.geometry.prisms import Points
from slabengine.construction.pipes import solid_depth
from slabengine.model import Floor
from slabengine.model.construction import PipeRun

ROUND_PROFILES = ("IfcCircleProfileDef", "IfcCircleHollowProfileDef")
STEEPEST = 0.2  # a steeper pipe passes through
SHORTEST = 0.5  # in the slab, and beside another; less is a sleeve or a fitting
PARALLEL = 0.1  # the sine of the angle up to which two pipes run together
NEIGHBOURS = 1.0  # how far they are looked for


class DrawnPipe(NamedTuple):
    id: str
    ends: Points  # in world metres
    diameter: float


class PipeAxisReader(BarAxisReader):
    """Swept disks and round extrusions, of any size."""

    def _extruded(self, item: entity_instance, element: entity_instance) -> Iterator[Axis]:
        if (profile := item[0]).is_a() not in ROUND_PROFILES:
            raise NotPlain
        centre = np.array([*(profile.Position[0][0] if profile.Position else (0.0, 0.0)), 0.0])
        sweep = np.array(item[2][0]) * item[3] / np.linalg.norm(item[2][0])
        ends = apply(axes_matrix(item[1]), np.array([centre, centre + sweep]))
        yield Axis(ends, 2 * profile.Radius)

    def _straight_solid(self, item: entity_instance) -> Axis:
        raise NotPlain

    def _diameter(self, element: entity_instance, drawn: float | None) -> float:
        if drawn is None:
            raise NotPlain
        return round(drawn * self.metres, 6)


def drawn_pipes(ifc_files: Sequence[ifcopenshell.file]) -> list[DrawnPipe]:
    """Every straight length."""
    pipes = []
    for ifc in ifc_files:
        segments = ifc.by_type("IfcFlowSegment")
        reader = PipeAxisReader(ifc) if segments else None
        for element in segments:
            with suppress(NotPlain, RecursionError, *MALFORMED):
                assert reader
                for points, diameter in reader.of(element):
                    lengths = np.stack([points[:-1], points[1:]], axis=1)
                    pipes += [DrawnPipe(element[0], e, diameter) for e in lengths]
    return pipes


def _is_level(ends: Points) -> bool:
    dx, dy, dz = ends[1] - ends[0]
    return math.hypot(dx, dy) >= SHORTEST and abs(dz) <= STEEPEST * math.hypot(dx, dy)


def pipes_in(floor: Floor, pipes: Sequence[DrawnPipe]) -> list[PipeRun]:
    """Those whose centres lie in a floor's concrete, each with the way to its neighbour."""
    deepest = max(region.thickness for region in floor.regions)
    rise = max(
        abs(region.top) + any(region.slope) * floor.outline.length for region in floor.regions
    )
    near = (x for x in pipes if abs(x.ends[:, 2].mean() - floor.elevation) < deepest + rise)
    runs = [run for pipe in near if _is_level(pipe.ends) for run in _lengths(pipe, floor)]
    return _with_spacings(runs)


def _with_spacings(runs: list[PipeRun]) -> list[PipeRun]:
    lines = shapely.STRtree([shapely.LineString(run.line) for run in runs])
    found = []
    for run, line in zip(runs, lines.geometries, strict=True):
        others = (runs[index] for index in lines.query(line, "dwithin", NEIGHBOURS))
        spacing = min((_apart(run, other) for other in others), default=math.inf)
        found.append(run._replace(spacing=spacing if math.isfinite(spacing) else None))
    return found


def _lengths(pipe: DrawnPipe, floor: Floor) -> Iterator[PipeRun]:
    to_local: Any = floor.placement.to_local  # it works on arrays too
    line = shapely.LineString(np.column_stack(to_local(*pipe.ends[:, :2].T)))
    for region in (floor.regions[index] for index in sorted(floor.region_index.query(line))):
        for part in shapely.get_parts(line & region.outline):
            if part.length < SHORTEST or region.precast:
                continue
            middle = part.centroid
            level = np.interp(line.project(middle, normalized=True), (0, 1), pipe.ends[:, 2])
            depth = round(floor.elevation + region.top_at(middle.x, middle.y) - float(level), 4)
            if 0 < depth < solid_depth(region):
                (x0, y0), *_, (x1, y1) = part.coords
                yield PipeRun(pipe.diameter, ((x0, y0), (x1, y1)), depth, id=pipe.id)


def _apart(run: PipeRun, other: PipeRun) -> float:
    """Between the centres of two that run together; infinite for others, and for a repeat."""
    assert run.line and other.line
    (start, end), ends = (
        np.array([complex(*at) for at in each]) for each in (run.line, other.line)
    )
    seen = (ends - start) / (end - start) * abs(end - start)  # along it, and beside it
    shared = np.ptp(np.clip(seen.real, 0, abs(end - start)))
    if shared < SHORTEST or np.ptp(seen.imag) > PARALLEL * np.ptp(seen.real):
        return math.inf
    apart = math.hypot(np.abs(seen.imag).mean(), (run.depth or 0.0) - (other.depth or 0.0))
    return round(apart, 4) if apart > run.diameter / 2 else math.inf
