"""The earthquake as the floors take it: drifts, and forces at connections and in beams."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.codes.code import Code
from slabengine.earthquake.blocks import AXES
from slabengine.earthquake.demand import BlockDemand
from slabengine.earthquake.storey_checks import limited_drifts
from slabengine.idealise import PIER_LENGTH
from slabengine.lateral import LateralModel, Response
from slabengine.model import Column, Floor, Seismic, Wall
from slabengine.model.seismic import BeamSway, LateralSystem, SeismicForces
from slabengine.pipeline import prepared
from slabengine.text import Text

DRIFT_DIGITS, FORCE_DIGITS = 7, 2  # so that round-off changes no floor
# Where the two axes differ, the floors are told of the first of these.
STRICTEST = (
    LateralSystem.SLAB_COLUMN,
    LateralSystem.OTHER,
    LateralSystem.WALL,
    LateralSystem.CANTILEVER,
    LateralSystem.DUAL,
    LateralSystem.FRAME,
)


def floor_seismics(
    demand: BlockDemand, design: Code, wall_shares: Mapping[int, float]
) -> Iterator[tuple[Floor, Seismic]]:
    """Each floor of a block, with what the analysis finds for it."""
    block, model = demand.block, demand.block.model
    systems = [bracing.system for bracing in demand.bracings]
    drifts = demand.drifts[:, : len(model.lines)].max(axis=(0, 2))
    is_own_limit = demand.options.code.id == design.id
    for index in block.own:
        over = [i for i, line in enumerate(model.lines) if line.under == index != line.diaphragm]
        seismic = Seismic(
            drift_below=_largest(drifts[block.lines.get(index, [])]),
            drift_above=_largest(drifts[over]),
            system=min(systems, key=STRICTEST.index),
            wall_share=round(wall_shares[index], 4) if index in wall_shares else None,
            conditions=_conditions(demand),
        )
        if is_own_limit and index in block.lines:
            limited = [limited_drifts(demand, design, index, axis) for axis in AXES]
            seismic = replace(seismic, limited_drift=_largest(np.concatenate(limited)))
        for name in model.diaphragms[index].floors:
            yield block.floors[name], with_forces(seismic, block.floors[name], model, demand.forces)


def held_seismics(
    demands: Sequence[BlockDemand], floors: Sequence[Floor]
) -> Iterator[tuple[Floor, Seismic]]:
    """Floors that the ground holds do not drift, and take the drift of what stands on them."""
    model = demands[0].block.model
    drifts = sum(each.drifts for each in demands)
    forces = sum((each.forces for each in demands[1:]), demands[0].forces)
    systems = [bracing.system for each in demands for bracing in each.bracings]
    for floor in floors:
        over = [
            i
            for i, line in enumerate(model.lines)
            if line.under is None and abs(line.bottom - floor.elevation) < line.height / 2
        ]
        above = _largest(np.asarray(drifts)[:, over])
        seismic = Seismic(0.0, above, system=min(systems, key=STRICTEST.index), wall_share=1.0)
        seismic = replace(seismic, conditions=_conditions(demands[0]))
        yield floor, with_forces(seismic, floor, model, forces)


def _conditions(demand: BlockDemand) -> tuple[Text, ...]:
    """A doubt of the model is one of every drift and force that it gives."""
    doubted = Text(
        "The drifts and seismic forces come from a lateral model that is in doubt. Resolve the "
        "doubt among the lateral checks, or state the drift under [seismic]."
    )
    found = (doubted if demand.block.model.doubts else None, demand.options.code.drift_condition())
    return tuple(filter(None, found))


def _largest(drifts: Floats) -> float | None:
    return round(float(drifts.max()), DRIFT_DIGITS) if drifts.size else None


def with_forces(seismic: Seismic, floor: Floor, model: LateralModel, forces: Response) -> Seismic:
    return replace(
        seismic,
        forces=tuple(_connections(floor, model, forces)),
        beams=tuple(_beams(floor, model, forces)),
    )


def _connections(floor: Floor, model: LateralModel, forces: Response) -> Iterator[SeismicForces]:
    """A column's moments are those of slab and beams, which its checks then part."""
    rows = {each.id: i for i, each in enumerate(model.connections) if each.floor == floor.name}
    whole, slab = forces.connections.max(axis=0), forces.slab_connections.max(axis=0)
    analysed = prepared(floor)
    walls: dict[str, list[Wall]] = defaultdict(list)
    for wall in analysed.walls:
        walls[wall.id].append(wall)
    piers = [wall for wall in floor.walls if wall.id not in walls]  # analysed as columns
    for column in analysed.columns:
        if own := _rows_of(column, piers, rows):
            _, about_x, about_y = whole[own].sum(axis=0)
            yield SeismicForces(column.id, *_rounded(about_y, about_x, slab[own, 0].sum()))
    for name, pieces in walls.items():
        if name in rows:
            yield SeismicForces(name, 0.0, 0.0, *_rounded(_end_shear(pieces, slab[rows[name]])))


def _rows_of(column: Column, piers: Sequence[Wall], rows: Mapping[str, int]) -> list[int]:
    """The lateral model's connections that a column stands for: its own, and its piers'."""
    ids = {column.id, *(wall.id for wall in piers if wall.outline.intersects(column.outline))}
    return sorted(rows[name] for name in ids if name in rows)


def _end_shear(pieces: Sequence[Wall], forces: Floats) -> float:
    """The slab's force and moment in a wall's plane, as a couple of shears at its ends."""
    longest = max(pieces, key=lambda wall: wall.length)
    along = np.subtract(longest.end, longest.start) / longest.length
    corners = shapely.get_coordinates([wall.outline for wall in pieces])
    shear = forces[0] / 2
    for way, is_main in ((along, True), (along[::-1] * (-1, 1), False)):
        length = np.ptp(corners @ way)
        if is_main or length > PIER_LENGTH:
            shear += np.abs(way) @ forces[[2, 1]] / length
    return float(shear)


def _beams(floor: Floor, model: LateralModel, forces: Response) -> Iterator[BeamSway]:
    """The signs are lost in combining. The ends bend opposite ways where the shear says so."""
    largest = forces.beams.max(axis=0)
    for span, ends in zip(model.beams, largest, strict=True):
        if span.floor == floor.name:
            shear, (start, end) = ends[:, 0].max(), ends[:, 1]
            reverses = shear * np.hypot(*np.subtract(span.end, span.start)) > max(start, end)
            first, last, shear = _rounded(start, -end if reverses else end, shear)
            yield BeamSway(span.start, span.end, (first, last), shear)


def _rounded(*forces: float) -> list[float]:
    return [round(float(force), FORCE_DIGITS) + 0.0 for force in forces]
