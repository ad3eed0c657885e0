"""A floor's precast units, recorded by mark."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ifcslab.results.inputs import Json, number

if TYPE_CHECKING:
    from slabengine.model import Floor
    from slabengine.results import UnitMark


def mark_record(mark: UnitMark, floor: Floor) -> Json:
    """The fields of ``UnitMarkRecord``."""
    units = mark.units
    return {
        "mark": mark.name,
        "kind": units.kind,
        "elements": mark.elements,
        "cantilever": mark.cantilever,
        "span_m": round(mark.span, 4),
        "direction_deg": round(math.degrees(mark.angle + floor.placement.angle), 2) % 180,
        "area_m2": round(mark.outline.area, 3),
        "width_m": number(units.width),
        "depth_m": number(units.depth),
        "topping_m": number(units.topping),
        "weight_kPa": number(units.self_weight),
        "dead_kPa": round(mark.dead, 4),
        "live_kPa": round(mark.live, 4),
        "Mu_kNm": round(mark.moment, 3),
        "Vu_kN": round(mark.shear, 3),
    }
