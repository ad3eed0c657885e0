"""Cuts across one-way ribs, where the topping works alone."""

import shapely

from slabengine.layout.parts import CutPart
from slabengine.model import Direction, Floor, Material, SlabRegion
from slabengine.model.geometry import to_plan

MARGIN = 0.02


def across_ribs(region: SlabRegion, direction: Direction) -> bool:
    return region.ribs is not None and direction not in region.ribs.directions


class BeamWebs:
    """A floor's concrete beams, in plan."""

    def __init__(self, floor: Floor) -> None:
        self._ribbed = any(region.ribs for region in floor.regions)
        beams = floor.beams if self._ribbed else ()
        outlines = [beam.outline for beam in beams if beam.material == Material.CONCRETE]
        self._outline = shapely.union_all([shapely.Polygon(), *outlines]).buffer(MARGIN)
        shapely.prepare(self._outline)

    def left_out_of(
        self, parts: tuple[CutPart, ...], direction: Direction, station: float
    ) -> tuple[CutPart, ...]:
        """A section's parts, without those that are only the top of a beam beside bare topping."""
        if not self._ribbed:
            return parts

        def on_web(part: CutPart) -> bool:
            ends = [to_plan(direction, station, end) for end in (part.low, part.high)]
            return self._outline.covers(shapely.LineString(ends))

        topping = [across_ribs(part.region, direction) for part in parts]
        if not any(topping):
            return parts
        return tuple(p for p, bare in zip(parts, topping, strict=True) if bare or not on_web(p))
