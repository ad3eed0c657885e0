"""Whether a stair or a pitched roof has modelled bars."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from ifcslab.reading.bars.finding import FoundBars
from ifcslab.reading.bars.members import NearbyBars
from slabengine.model import Placement
from slabengine.model.building import MemberPart
from slabengine.model.sloping import SlopingSlab

SHORTEST = 0.5  # in plan, of a straight length that counts
IN_SEAT = 0.25  # a bar so near to a seat is that of a beam or wall


def with_sloping_bars(parts: Sequence[MemberPart], found: FoundBars) -> tuple[MemberPart, ...]:
    nearby = NearbyBars(found.may_be_in())
    return tuple(
        replace(part, has_bars=_has_bars(part, nearby))
        if isinstance(part, SlopingSlab) and nearby.bars
        else part
        for part in parts
    )


def _has_bars(slab: SlopingSlab, nearby: NearbyBars) -> bool:
    """Whether the middle of any bar lies in its concrete, clear of its seats."""
    runs = nearby.runs_in(replace(slab, placement=Placement()), slab.outline)
    if not runs:
        return False
    middles = ((runs.starts + runs.ends) / 2)[runs.plan_lengths > SHORTEST]
    if seats := [point for seat in slab.seats for point in seat.points]:
        middles = middles[KDTree(seats).query(middles)[0] > IN_SEAT]
    for facet in slab.facets:
        over = middles[shapely.intersects_xy(facet.plan, *middles[:, :2].T)]
        levels = facet.level + (over[:, :2] - facet.plan.centroid.coords[0][:2]) @ facet.slope
        if (np.abs(over[:, 2] - levels) < facet.height / 2).any():
            return True
    return False
