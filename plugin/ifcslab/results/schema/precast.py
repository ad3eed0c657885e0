"""The record of a mark of precast units."""

from ifcslab.results.schema.base import Record


class UnitMarkRecord(Record):
    """What a supplier needs. Forces are factored, and on one unit of ``width_m``."""

    mark: str
    kind: str
    elements: list[str]
    cantilever: bool
    span_m: float
    direction_deg: float  # of the span, from the world's x axis
    area_m2: float
    width_m: float
    depth_m: float
    topping_m: float
    weight_kPa: float  # with the topping
    dead_kPa: float  # beside that; with live_kPa, the even load of the same moment or shear
    live_kPa: float
    Mu_kNm: float
    Vu_kN: float
