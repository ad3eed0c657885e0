"""Bending of the concrete walls that the slab is cast into, under the slab's hogging."""

from dataclasses import replace

import numpy as np

from slabengine.analysis.plate.beam_strips import direction_of
from slabengine.analysis.plate.model import PlateModel
from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members import Section
from slabengine.model import XY, Floor, Wall
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

LEAST_STEEL = 0.0006  # of its section, at each face of any wall: half of ACI 318-19 Table 11.6.1
BETWEEN_CURTAINS = 25 * MM
WIDTH = 1.0  # of the section


def check_walls(subject: AnalysedFloor) -> Findings:
    """Each wall whose least steel would not carry its moment."""
    model = subject.plate.model
    if model is None:
        return Findings()
    worst: dict[str, Check] = {}
    for index in np.unique(model.walls.owner).tolist():
        wall = model.floor.walls[index]
        if not wall.tied or wall.hinged:
            continue
        check = _bending(subject, wall, *_largest_moment(model, index))
        if check and (check.ratio or 0.0) >= (worst.get(wall.id, check).ratio or 0.0):
            worst[wall.id] = check
    return Findings(tuple(worst.values()))


def _largest_moment(model: PlateModel, index: int) -> tuple[float, str, XY]:
    """Per length, as the mean over as long a stretch as the wall is high; its case and place."""
    wall, springs, own = model.floor.walls[index], model.walls, model.walls.owner == index
    along, nodes = direction_of(wall), springs.nodes[own]
    points = model.solution.mesh.nodes[nodes]
    stations = points @ along
    lengths = np.repeat(np.abs(stations[1::2] - stations[::2]) / 2, 2)
    forces = springs.matrices[own] @ model.solution.displacements[nodes]
    moments = along[0] * forces[:, 2] - along[1] * forces[:, 1]
    reach = min(wall.height, float(np.ptp(stations))) / 2
    middles = stations.clip(stations.min() + reach, stations.max() - reach)
    near = np.abs(middles[:, None] - stations) <= reach + MM
    means = near @ moments / np.maximum(near @ lengths, MM)[:, None]
    values, cases = model.patterns.envelope(np.concatenate([means, -means]))
    peak = int(values.argmax())
    x, y = (points[0] + along * (middles[peak % len(middles)] - stations[0])).tolist()
    return float(values[peak]), model.patterns.names[cases[peak]], (x, y)


def _section(floor: Floor, wall: Wall) -> Section:
    """With a curtain of bars at each face where two fit, or else one in the middle."""
    two = wall.width >= 2 * (floor.cover + 2 * floor.bar) + BETWEEN_CURTAINS
    depth = wall.width - floor.cover - floor.bar / 2 if two else wall.width / 2
    return Section(WIDTH, depth, wall.width, wall.concrete, floor.steel, kind="one_way")


def _bending(subject: AnalysedFloor, wall: Wall, total: float, case: str, at: XY) -> Check | None:
    rules, section = subject.code.members, _section(subject.floor, wall)
    storeys = [height for height in (wall.height, wall.height_above) if height]
    moment = total * max(storeys) / sum(storeys) if len(storeys) > 1 else total  # the stiffer's
    steel = float(rules.required_steel(section, moment * WIDTH))
    if steel <= LEAST_STEEL * WIDTH * wall.width:
        return None
    demand = Quantity(moment, Dim.MOMENT_PER_WIDTH)
    most = Quantity(float(rules.ductile_steel(section)), Dim.STEEL_AREA)
    check = Check.compare(
        kind="wall_bending",
        key=f"wall_bending:{wall.id}",
        title=Text("Bending of the wall under the slab"),
        elements=(wall.id,),
        clause=rules.cite("flexure"),
        demand=moment,
        capacity=float(rules.largest_moment(section)) / WIDTH,
        dim=Dim.MOMENT_PER_WIDTH,
        formula=f"{rules.flexure_formula}, As = As,max",
        values=rules.flexure_values(section) | {"As": most},
        combination=case,
        at=at,
        shape=wall.outline,
    )
    if check.status == Status.FAIL:
        remedy = Text(
            "The slab relies on {moment} from this wall, which no bars can give it. Thicken the "
            "wall, or carry the slab without it.",
            moment=demand,
        )
        return replace(check, remedy=remedy)
    note = Text(
        "The slab relies on {moment} from this wall. Each metre of it needs {area} of vertical "
        "bars in tension, lapped with the slab's top bars. Its axial load is not counted.",
        moment=demand,
        area=Quantity(steel, Dim.STEEL_AREA),
    )
    return replace(check, note=note)
