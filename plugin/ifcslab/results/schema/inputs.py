"""The records of what a floor was analysed with."""

from typing import Literal

from ifcslab.results.schema.base import XY, Area, Record, Ring


class RibRecord(Record):
    topping_m: float
    width_m: float
    spacing_m: float
    directions: list[str]


class RegionRecord(Record):
    global_id: str
    kind: str  # slab or drop
    outline_m: Area
    thickness_m: float
    top_m: float
    fc_MPa: float
    unit_weight_kN_m3: float
    ribs: RibRecord | None = None


class ColumnRecord(Record):
    global_id: str
    centre_m: XY
    outline_m: Ring
    area_m2: float
    height_m: float
    material: str
    fc_MPa: float
    continues_above: bool
    capital_m: Ring | None = None


class MemberRecord(Record):
    """A straight stretch of wall or beam. The depth of a wall is its height."""

    global_id: str
    start_m: XY
    end_m: XY
    width_m: float
    depth_m: float
    material: str
    fc_MPa: float


class OpeningRecord(Record):
    global_id: str
    outline_m: Ring
    area_m2: float


class LoadRecord(Record):
    kind: Literal["area", "line", "point"]
    source: str
    dead: float
    live: float
    unit: str
    points_m: list[XY]  # a point, a line's ends, or an area's hull; none for the whole floor
    area_m2: float | None = None
    named: dict[str, float] = {}  # the parts of dead and live that belong to named cases


class FloorInputs(Record):
    """What was analysed, so that two runs can be compared by place."""

    origin_m: XY
    angle_deg: float  # of the floor's x axis, along which its bars run
    outline_m: list[Area]
    regions: list[RegionRecord]
    columns: list[ColumnRecord]
    walls: list[MemberRecord]
    beams: list[MemberRecord]
    openings: list[OpeningRecord]
    loads: list[LoadRecord]
    fy_MPa: float
    cover_m: float
    bar_m: float
    drift_ratio: float | None = None
