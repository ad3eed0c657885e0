"""What makes a tendon impossible to build."""

from contextlib import suppress

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.tendons.path import NEXT_TO, TendonPath, strand_lines, tendon_path
from slabengine.codes.code import Code
from slabengine.errors import MissingRule
from slabengine.model import Floor
from slabengine.model.tendons import Tendon
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

LEAST_RADIUS = 2.4  # NTC-BC 9.7.2.1(f); the other codes give none
PLAN_TOLERANCE = 30 * MM
COVER_TOLERANCE = 2 * MM
CLOSEST_POINTS = 10 * MM
SWEPT = 0.6  # strands sweep round a hole up to this wide
CUSP_SHARE = 0.2  # of the way to the next point on each side, in which spans that meet must turn


def tendon_fault(floor: Floor, tendon: Tendon, code: Code) -> Text | None:
    """The first thing that is wrong with a tendon, as the end of a sentence that names it."""
    fault = _in_its_points(tendon) or _in_plan(floor, tendon) or _at_the_jack(tendon, code)
    if fault:
        return fault
    path = tendon_path(floor, tendon)
    return kink_in(path) or _in_cover(floor, path, slab_cover(floor, tendon, code))


def slab_cover(floor: Floor, tendon: Tendon, code: Code) -> float:
    """That of the bars, or more where the code asks it of a tendon."""
    return max(floor.cover, 0.0 if tendon.stressing.bonded else code.prestress.least_cover)


def concrete_plan(floor: Floor) -> BaseGeometry:
    """Where tendons may run: slab, beams and the tops of supports, across small holes."""
    members = [each.outline for each in (*floor.beams, *floor.supports)]
    parts = shapely.get_parts(shapely.union_all([floor.outline, *members], grid_size=1e-4))
    return shapely.union_all(
        [
            Polygon(part.exterior, [ring for ring in part.interiors if not _swept(ring)])
            for part in parts
            if isinstance(part, Polygon)
        ]
    )


def _swept(ring: shapely.LinearRing) -> bool:
    sides = np.diff(shapely.get_coordinates(ring.oriented_envelope), axis=0)
    return bool(np.hypot(*sides.T).max() <= SWEPT + MM)


def _in_its_points(tendon: Tendon) -> Text | None:
    stations = np.array([station for station, _ in tendon.heights])
    if tendon.strands < 1 or tendon.length < CLOSEST_POINTS or len(stations) < 2:
        return Text("it needs a length, a strand, and a height at each end")
    if not np.diff(stations).min() >= CLOSEST_POINTS:
        return Text("it has a kink: each of its heights must lie beyond the one before")
    if max(abs(stations[0]), abs(stations[-1] - tendon.length)) > PLAN_TOLERANCE:
        return Text(
            "its heights must run from 0 to its length, {length}",
            length=Quantity(tendon.length, Dim.LENGTH),
        )
    return None


def _in_plan(floor: Floor, tendon: Tendon) -> Text | None:
    concrete = concrete_plan(floor).buffer(PLAN_TOLERANCE, join_style="mitre")
    outside = shapely.get_coordinates(shapely.difference(strand_lines(tendon), concrete))
    if not len(outside):
        return None
    station = float(((outside - tendon.start) @ tendon.along).min())
    return Text(
        "it lies outside the slab, or in an opening, {station} from its start",
        station=Quantity(round(station, 2) + 0.0, Dim.LENGTH),
    )


def _at_the_jack(tendon: Tendon, code: Code) -> Text | None:
    strand = tendon.stressing.strand
    limit = strand.fpy
    with suppress(MissingRule):  # its check names the rule
        limit = code.prestress.jacking_limit(strand)
    stress = max(tendon.stressing.jacking or 0.0, (tendon.force or 0.0) / tendon.area)
    if stress <= limit * (1 + 1e-6):
        return None
    return Text(
        "its stress, {stress}, is over the jacking limit of {limit}",
        stress=Quantity(stress, Dim.STRESS),
        limit=Quantity(limit, Dim.STRESS),
    )


def kink_in(path: TendonPath) -> Text | None:
    """Spans that meet at an angle must have room to turn through it."""
    points = np.array([station for station, _ in path.tendon.heights])
    steps, middles = np.diff(path.stations), (path.stations[1:] + path.stations[:-1]) / 2
    nearest = np.sort(np.abs(middles[:, None] - points), axis=1)
    room = np.where(nearest[:, 0] < 2 * NEXT_TO, 2 * CUSP_SHARE * nearest[:, 1], steps)
    curvature = np.abs(np.diff(path.slopes)) / np.maximum(room, NEXT_TO)
    worst = int(curvature.argmax())
    if curvature[worst] * LEAST_RADIUS <= 1 + 1e-3:
        return None
    return Text(
        "it has a kink {station} from its start: a radius of {radius}, where the least is {least}",
        station=Quantity(round(float(middles[worst]), 2), Dim.LENGTH),
        radius=Quantity(round(1 / float(curvature[worst]), 2), Dim.LENGTH),
        least=Quantity(LEAST_RADIUS, Dim.LENGTH),
    )


def _in_cover(floor: Floor, path: TendonPath, cover: float) -> Text | None:
    clear = np.minimum(path.depths, path.levels - path.host.underside)
    clear -= path.tendon.stressing.depth / 2
    needed = np.where(path.host.in_beam, floor.beam_cover, cover)
    worst = int((clear - needed).argmin())
    if clear[worst] >= needed[worst] - COVER_TOLERANCE:
        return None
    station = Quantity(round(float(path.stations[worst]), 2), Dim.LENGTH)
    if clear[worst] <= 0:
        return Text("it leaves the concrete {station} from its start", station=station)
    return Text(
        "its cover is {cover} at {station} from its start, and must be {least}",
        cover=Quantity(round(float(clear[worst]), 3), Dim.SIZE),
        station=station,
        least=Quantity(float(needed[worst]), Dim.SIZE),
    )
