"""The lateral analysis, as results.json holds it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ifcslab.results.check_records import floor_check_record
from ifcslab.results.inputs import Json, number
from slabengine.model import DIRECTIONS, Floor
from slabengine.units import MM

if TYPE_CHECKING:
    from slabengine.earthquake import EarthquakeResult
    from slabengine.earthquake.demand import BlockDemand
    from slabengine.earthquake.results import StoreySway

SHARE_DIGITS = 6
LEAST_PERIODS, SPECTRUM_STEPS = 3.0, 60  # seconds that the spectrum is given for, and its steps


def lateral_record(earthquake: EarthquakeResult, floors: Sequence[Floor]) -> Json:
    options, by_name = earthquake.options, {floor.name: floor for floor in floors}
    nowhere = Floor("", ())
    record = {
        "code": options.code.id,
        "code_title": options.code.title,
        "method": options.method,
        "status": earthquake.status,
        "site": {
            name: value if isinstance(value, str) else number(value)
            for name, value in options.code.parameters().items()
        },
        "assumptions": earthquake.assumptions,
        "checks": [
            floor_check_record(check, by_name.get(check.details.get("floor", ""), nowhere))
            for check in earthquake.checks
        ],
    }
    return record | _figures(earthquake) if earthquake.blocks else record


def _figures(earthquake: EarthquakeResult) -> Json:
    blocks = earthquake.blocks
    x, y = (sum(each.shears[axis].design for each in blocks) for axis in (0, 1))
    return {
        "angle_deg": round(math.degrees(blocks[0].block.angle), 4) + 0.0,
        "stiffness": "cracked" if earthquake.cracked else "gross",
        "slab_bending": blocks[0].with_slabs is None,
        "eccentricity": earthquake.options.eccentricity,
        "mass_t": number(sum(each.block.masses[:, 0].sum() for each in blocks)),
        "base_shear_x_kN": number(x),
        "base_shear_y_kN": number(y),
        "directions": [
            {"block": count, **_direction(each, axis)}
            for count, each in enumerate(blocks, 1)
            for axis in (0, 1)
        ],
        "modes": [
            {"period_s": number(mode.period), "block": mode.block + 1}
            | {
                f"mass_{name}": min(round(share, SHARE_DIGITS), 1.0)
                for name, share in zip(("x", "y", "rz"), mode.shares, strict=True)
            }
            for mode in earthquake.modes
        ],
        "storeys": [_storey(earthquake, storey) for storey in earthquake.storeys],
        "connections": list(_connections(earthquake)),
    }


def _direction(demand: BlockDemand, axis: int) -> Json:
    bracing, shear, code = demand.bracings[axis], demand.shears[axis], demand.options.code
    longest = max(LEAST_PERIODS, math.ceil(demand.block.modes.periods[0]))
    periods = longest * np.linspace(0, 1, SPECTRUM_STEPS + 1) ** 1.5  # closer where it bends
    return {
        "direction": DIRECTIONS[axis],
        "system": bracing.system.value,
        "wall_share": round(bracing.wall_share, SHARE_DIGITS),
        "period_s": number(bracing.period),
        "static_period_s": number(shear.static_period),
        "reduction": number(shear.reduction),
        "static_shear_kN": number(shear.static),
        "modal_shear_kN": number(shear.modal),
        "scale": number(shear.design / (shear.modal or shear.design)),
        "base_shear_kN": number(shear.design),
        "drift_shear_kN": number(shear.for_drifts),
        "drift_factor": number(shear.drift_factor),
        "force_factor": shear.force_factor,
        "irregular": demand.regularity.irregular,
        "p_delta": demand.p_delta,
        "spectrum": [
            (period, round(code.acceleration(period) / shear.reduction, SHARE_DIGITS))
            for period in periods.round(4).tolist()
        ],
    }


def _storey(earthquake: EarthquakeResult, storey: StoreySway) -> Json:
    block = earthquake.blocks[storey.block].block
    diaphragm = block.model.diaphragms[storey.diaphragm]
    pairs = {
        "drift_{}": storey.drift,
        "centre_drift_{}": storey.centre_drift,
        "displacement_{}_mm": tuple(each / MM for each in storey.displacement),
        "shear_{}_kN": storey.shear,
        "wall_share_{}": storey.wall_share,
        "stiffness_{}_kN_per_m": storey.stiffness,
        "stability_{}": storey.stability,
        "torsion_{}": storey.torsion,
    }
    stated = (block.floors[name].seismic.drift_below for name in diaphragm.floors)
    return {
        "name": diaphragm.name,
        "floors": diaphragm.floors,
        "block": storey.block + 1,
        "elevation_m": round(diaphragm.elevation, 4) + 0.0,
        "height_m": block.model.storeys[storey.diaphragm].height,
        "mass_t": number(diaphragm.mass),
        "centre_of_mass_m": tuple(round(each, 4) + 0.0 for each in diaphragm.centre),
        "stated_drift": max((drift for drift in stated if drift is not None), default=None),
    } | {
        key.format(direction): number(round(value, 10))
        for key, pair in pairs.items()
        for direction, value in zip(DIRECTIONS, pair, strict=True)
    }


def _connections(earthquake: EarthquakeResult) -> Iterator[Json]:
    for floor, ours in sorted(earthquake.on_floors, key=lambda pair: pair[0].elevation):
        stated = {f.support: (f.moment_x, f.moment_y, f.shear) for f in floor.seismic.forces}
        for forces in ours.forces:
            yield {
                "global_id": forces.support,
                "floor": floor.name,
                "moment_x_kNm": forces.moment_x,
                "moment_y_kNm": forces.moment_y,
                "shear_kN": forces.shear,
                "stated": stated.get(forces.support),
            }
