"""A floor's tendons, recorded in world coordinates."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ifcslab.results.inputs import Json, number, place
from slabengine.model.bars import STEEL_DENSITY
from slabengine.units import MM, MPA

if TYPE_CHECKING:
    from slabengine.analysis.tendons.forces import StressedTendon
    from slabengine.model import Floor

PATH_STEP = 0.25


def tendon_record(stressed: StressedTendon, floor: Floor) -> Json:
    """The fields of ``TendonRecord``."""
    import numpy as np  # reading stored results needs none of these

    from slabengine.analysis.tendons.forces import mean_along
    from slabengine.analysis.tendons.losses import jacked_ends

    tendon, path, system = stressed.tendon, stressed.path, stressed.tendon.stressing
    given = [station for station, _ in tendon.heights]
    stations = [given[0]]
    for last in given[1:]:
        count = math.ceil((last - stations[-1]) / PATH_STEP - 1e-6)
        stations += np.linspace(stations[-1], last, count + 1)[1:].tolist()
    x, y, z, stresses = (
        np.interp(stations, path.stations, values).tolist()
        for values in (*path.points.T, stressed.effective)
    )
    return {
        "id": tendon.id,
        "designed": tendon.designed,
        "bonded": system.bonded,
        "start_m": place(floor, tendon.start),
        "end_m": place(floor, tendon.end),
        "width_m": number(tendon.width),
        "strands": tendon.strands,
        "strand_area_mm2": number(system.strand.area / MM**2),
        "strand_diameter_mm": number(system.strand.diameter / MM),
        "fpu_MPa": number(system.strand.fpu / MPA),
        "inflection": tendon.inflection,
        "heights_m": [(round(at, 4), round(height, 4)) for at, height in tendon.heights],
        "path_m": [
            (*place(floor, (a, b)), round(floor.elevation + c, 5))
            for a, b, c in zip(x, y, z, strict=True)
        ],
        "stressed_from": jacked_ends(tendon),
        "friction": system.mu,
        "wobble_per_m": system.wobble,
        "seating_mm": number(system.seating / MM),
        "jacking_kN": round(stressed.jacking * tendon.area, 2),
        "initial_kN": round(mean_along(path, stressed.initial) * tendon.area, 2),
        "force_kN": round(stressed.force, 2),
        "forces_kN": [round(stress * tendon.area, 2) for stress in stresses],
        "losses_MPa": {name: round(loss / MPA, 2) for name, loss in stressed.losses.items()},
        "elongation_mm": round(stressed.elongation / MM, 1),
        "elements": list(tendon.elements),
        "mass_kg": round(tendon.area * tendon.length * STEEL_DENSITY, 1),
    }
