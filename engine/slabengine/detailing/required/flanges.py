"""Where a slab is the flange of a beam, and needs steel across it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.model import XY, Beam, Floor, Material
from slabengine.units import MM

FLANGE_BAND = 1.0  # along the beam, over which the steel is averaged
BESIDE = 50 * MM  # the face of the web
FLUSH = 20 * MM


class FlangePoint(NamedTuple):
    """A place beside a web, where the slab is its flange in compression."""

    beam: Beam
    at: XY
    across: XY  # a unit vector
    thickness: float
    solid: bool  # or else the topping of ribs, whose bottom bars lie below it


def flange_points(floor: Floor, spans: Sequence[BeamActions]) -> Iterator[FlangePoint]:
    """At each side of each span that stands out under its slab, where it sags most."""
    for span in spans:
        beam, length = span.beam, math.dist(span.start, span.end)
        if beam.material != Material.CONCRETE or beam.top > FLUSH or length < FLANGE_BAND:
            continue
        if not all(span.supported) or span.sagging.max() <= 0:
            continue
        (x0, y0), (x1, y1) = span.start, span.end
        station = float(span.stations[span.sagging.argmax()])
        share = min(max(station, FLANGE_BAND / 2), length - FLANGE_BAND / 2) / length
        across, reach = ((y0 - y1) / length, (x1 - x0) / length), beam.width / 2 + BESIDE
        for side in (-reach, reach):
            at = (
                x0 + share * (x1 - x0) + side * across[0],
                y0 + share * (y1 - y0) + side * across[1],
            )
            beyond = at[0] + side * across[0], at[1] + side * across[1]
            if shapely.contains_xy(floor.outline, [at, beyond]).all():
                region = floor.region_at(at)
                thickness = region.ribs.topping if region.ribs else region.thickness
                if beam.depth - beam.top > thickness + FLUSH:
                    yield FlangePoint(beam, at, across, thickness, not region.ribs)
