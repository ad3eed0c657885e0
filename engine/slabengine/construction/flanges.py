"""The slab's steel across the flanges of beams."""

from collections.abc import Iterator, Sequence

import numpy as np

from slabengine.analysis.actions import BeamActions
from slabengine.checks.check import Check
from slabengine.checks.members.limits import limit_check
from slabengine.codes.code import Code
from slabengine.codes.rules.members import MemberLimit
from slabengine.detailing.required.flanges import FLANGE_BAND, flange_points
from slabengine.model import Beam
from slabengine.results import FloorResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

TITLE = Text("Steel across the beam's flange")


def flange_checks(
    result: FloorResult, spans: Sequence[BeamActions], code: Code
) -> dict[Beam, Check]:
    """For each beam, its worst place. Where the slab's bars are designed, only a shortfall."""
    ratio, bars = code.beams.flange_steel(result.floor.steel.fy), result.slab_bars
    if not ratio or bars is None:
        return {}
    worst: dict[Beam, Check] = {}
    for beam, check in _checks(result, spans, ratio, code.beams.cite("flange")):
        if (check.ratio or 0.0) > ((worst[beam].ratio or 0.0) if beam in worst else bars.designed):
            worst[beam] = check
    return worst


def _checks(
    result: FloorResult, spans: Sequence[BeamActions], ratio: float, clause: str
) -> Iterator[tuple[Beam, Check]]:
    points, bars = list(flange_points(result.floor, spans)), result.slab_bars
    if not points or bars is None:
        return
    at, across = np.array([p.at for p in points]), np.array([p.across for p in points])
    top, bottom = (
        bars.steel_at(at, across, face, FLANGE_BAND).placed for face in ("top", "bottom")
    )
    for point, above, below in zip(points, top.tolist(), bottom.tolist(), strict=True):
        least, steel = ratio * point.thickness, above + below * point.solid
        remedy = Text(
            "Add {area} of top bars across this beam, anchored beyond its flange.",
            area=Quantity(least - steel, Dim.STEEL_PER_WIDTH),
        )
        limit = MemberLimit(
            "least", TITLE, clause, "10·t/fy ≤ As [kgf/cm²]", least, steel, Dim.STEEL_PER_WIDTH,
            otherwise="conditional" if bars.designed else "fail", remedy=remedy,
        )  # fmt: skip
        fields = {"elements": (point.beam.id,), "at": point.at}
        yield point.beam, limit_check(limit, "flange_steel", "across", **fields)
