"""Shrinkage and temperature steel, towards which the bars of both faces count."""

import numpy as np
import shapely

from slabengine.bars.arrays import Array, total
from slabengine.bars.concrete.host import beams_along
from slabengine.bars.concrete.sections import SectionParts, slab_around
from slabengine.bars.provided.at_sections import Provided
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.span_steel import PanelSteel
from slabengine.model import DIRECTIONS, Face
from slabengine.units import MM


def shrinkage_steel(subject: AnalysedFloor, sections: SectionParts) -> Array:
    """The area that each section needs. In a ribbed slab only the topping counts; the extra depth
    of a drop, and slab over a beam that runs with the bars, do not."""
    floor, ratio = subject.floor, subject.code.members.shrinkage_ratio
    around = [slab_around(floor, region) for region in floor.regions]
    heights = [slab.ribs.topping if slab.ribs else slab.thickness for slab in around]
    per_width = np.array([ratio(floor.steel, height) * height for height in heights])
    per_width *= [subject.code.members.shrinkage_factor(slab.concrete) for slab in around]
    axis, start, low, end, high = beams_along(floor).T[:, :, None]
    along = (axis == sections.axis) & (start <= sections.station) & (sections.station <= end)
    over = along * (np.minimum(high, sections.high) - np.maximum(low, sections.low))
    width = sections.high - sections.low - over.max(axis=0, initial=0.0)
    needed = np.maximum(per_width[sections.region], _secondary_steel(subject, sections))
    return total(sections.cut, needed * width, len(sections))


def _secondary_steel(subject: AnalysedFloor, sections: SectionParts) -> Array:
    """Per width of each part: the code's share of a solid one-way panel's main steel, across it."""
    share, needed = subject.code.members.secondary_share, np.zeros(len(sections.station))
    steel, offset = subject.once(PanelSteel), (sections.low + sections.high) / 2
    x, y = np.where(sections.axis == 0, (sections.station, offset), (offset, sections.station))
    for panel in subject.layout.panels if share else ():
        one_way = panel.action != "two_way" and not panel.region.ribs
        if one_way and (main := steel.along(panel, panel.direction)):
            rows = sections.axis != DIRECTIONS.index(panel.direction)
            rows &= shapely.intersects_xy(panel.outline, x, y)
            needed[rows] = share * main.ratio * (panel.region.thickness - main.inset)
    return needed


def both_faces(steel: dict[Face, Provided]) -> Array:
    """The area placed at the two faces. Bars near mid-depth, which serve both, count once."""
    top, bottom = steel["top"], steel["bottom"]
    same = np.abs(top.inset - bottom.depth) < 5 * MM
    return np.where(same, np.maximum(top.placed, bottom.placed), top.placed + bottom.placed)
