"""The last step for designed or given bars: their shapes, and the steel at each section."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.concrete.sections import SectionParts
from slabengine.bars.groups import BarGroup
from slabengine.bars.placing.laying import PlacedBars
from slabengine.bars.placing.shapes import groups_of
from slabengine.bars.provided.at_sections import BarIndex, Provided
from slabengine.bars.reinforcement import Reinforcement
from slabengine.model import Face
from slabengine.text import Text
from slabengine.units import MM

LAP_NEIGHBOURHOOD = 0.6  # sections this near to a lap tell how stressed it is
PARTLY_DEVELOPED = Text(
    "A bar counts at a section by the share of its development length that it has on its shorter "
    "side. Towards a free edge, where the slab only twists, a hooked bar counts in full and a "
    "straight one at least by half."
)


def assemble(
    source: Literal["designed", "stated", "modelled"],
    laid: Sequence[PlacedBars],
    crossings: BarIndex,
    sections: SectionParts,
    provided: dict[Face, Provided],
    required: dict[Face, Array],
    assumptions: Sequence[Text],
    groups: Sequence[BarGroup] = (),
) -> Reinforcement:
    """``required`` is the steel for strength at the strips' cuts, which come first in sections."""
    groups = list(groups)
    for each in laid:
        need = required[each.layer.face]
        parts = np.flatnonzero((sections.axis == each.layer.axis) & (sections.cut < len(need)))
        per_width = np.nan_to_num(need, posinf=0.0)[sections.cut[parts]]
        per_width /= sections.widths[sections.cut[parts]]
        groups += groups_of(each, partial(_stress, sections, parts, per_width))
    own = slice(len(required["top"]))
    at_strips = {
        face: Provided._make(column[own] for column in steel) for face, steel in provided.items()
    }
    rules = crossings.rules
    notes = (*assumptions, PARTLY_DEVELOPED, *rules.surface_notes(), *rules.assumptions)
    cuts = tuple(sections.cuts[own])
    return Reinforcement(source, tuple(groups), crossings, cuts, at_strips, required, notes)


def _stress(sections: SectionParts, parts: Array, per_width: Array, stations: Array) -> Array:
    """The mean over the sections near each station."""
    near = np.abs(sections.station[parts] - stations[:, None]) < LAP_NEIGHBOURHOOD
    widths = near * (sections.high - sections.low)[parts]
    return np.asarray(widths @ per_width / np.maximum(widths.sum(axis=1), MM))
