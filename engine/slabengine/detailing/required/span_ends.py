"""At each end of a span: the bottom bars that enter the support, and the top bars that pass the
point of inflection."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import CutActions
from slabengine.bars.arrays import Array
from slabengine.bars.concrete.sections import support_outlines
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.table import cut_table
from slabengine.codes.rules.bars import Extension
from slabengine.layout.parts import Strip
from slabengine.model import Material
from slabengine.model.seismic import LateralSystem

AT_FACE = 0.06  # a cut this near to a support is at its face
CONTINUOUS = 1.0  # slab that runs this far past a face anchors the bars itself
# The share of a span's bottom steel that enters an inner support, where a wall must anchor it.
THROUGH_WALL = Extension("column", "bottom", "bottom", 1 / 4, 0.5, "wall_anchorage")


class ExtensionRule(NamedTuple):
    """A rule on bar extensions, applied to a strip or to one end of it. The ranges index the
    floor's design sections."""

    rule: Extension
    strip: Strip
    source: range  # the sections of whose peak steel it asks a share
    cuts: range  # those that the share must cross
    limit: float | None = None  # the station that it must reach; None: the whole span
    sense: int = 1  # from the support towards that station
    anchored: bool = False  # the share must be developed there
    of_placed: bool = False  # it is a share of the top steel that is there, not of what is needed


class _SpanEnd(NamedTuple):
    """The first or last cut of a strip, at the face of a support."""

    strip: Strip
    rows: range  # the strip's cuts among the floor's
    sense: int  # from the support into the span
    continuous: bool
    anchors: bool  # it is at an inner wall, where the code wants bottom bars anchored or continuous


def span_end_reaches(subject: AnalysedFloor, flat: Collection[Strip]) -> Iterator[ExtensionRule]:
    """The rules at the ends of spans. Flat-slab strips (``flat``) follow the code's figure of
    minimum extensions instead, except column strips that resist the earthquake."""
    rules, slab = subject.code.bars, cut_table(subject).slab
    lateral = subject.floor.seismic.system == LateralSystem.SLAB_COLUMN
    by_plate = {each.strip: each.cuts for each in subject.plate.strips}
    for end in _span_ends(subject):
        strip, rows = end.strip, end.rows
        at_face = rows[:1] if end.sense > 0 else rows[-1:]
        sways = lateral and strip in flat and strip.kind == "column"
        rule = rules.into_support(slab.kind(strip) == "one_way", end.continuous, sways)
        if rule and (sways or strip not in flat):
            extension = Extension("column", "bottom", "bottom", rule.share, 0.5, rule.topic)
            yield ExtensionRule(extension, strip, rows, at_face, anchored=rule.anchored)
        if end.anchors:
            yield ExtensionRule(THROUGH_WALL, strip, rows, at_face, anchored=True)
        if rules.past_inflection_share and strip not in flat:
            yield from _past_inflection(subject, end, by_plate.get(strip, ()))


def _span_ends(subject: AnalysedFloor) -> Iterator[_SpanEnd]:
    ends, lines, first = [], [], 0
    for actions in subject.actions.strips:
        rows = range(first, first + len(actions.cuts))
        first = rows.stop
        for sense, row in ((1, 0), (-1, -1)) if rows else ():
            cut = actions.cuts[row].cut
            ends.append((actions.strip, rows, sense))
            extent = cut.parts[0].low, cut.parts[-1].high
            lines.append((cut.direction == "y", cut.station, *extent, sense))
    table, floor = np.array(lines, dtype=float).reshape(-1, 5), subject.floor
    supports = shapely.STRtree(support_outlines(floor))
    borne = np.unique(supports.query(_behind(table, AT_FACE), "intersects")[0])
    shapely.prepare(floor.outline)
    onward = shapely.intersects(floor.outline, _behind(table[borne], CONTINUOUS))
    anchors = onward & _at_anchoring_walls(subject, table[borne])
    for index, *flags in zip(borne.tolist(), onward.tolist(), anchors.tolist(), strict=True):
        yield _SpanEnd(*ends[index], *flags)


def _at_anchoring_walls(subject: AnalysedFloor, table: Array) -> Array:
    floor = subject.floor
    if not subject.code.bars.anchored_in_walls or floor.prestress:
        return np.zeros(len(table), bool)
    walls = [wall.outline for wall in floor.walls if wall.material == Material.CONCRETE]
    return np.asarray(shapely.intersects(shapely.union_all(walls), _behind(table, AT_FACE)))


def _behind(table: Array, distance: float) -> Array:
    """The middle half of each cut, moved back from its span."""
    in_y, station, low, high, sense = table.T
    ends = np.empty((len(table), 2, 2))
    ends[:, :, 0] = (station - sense * distance)[:, None]
    ends[:, 0, 1], ends[:, 1, 1] = (3 * low + high) / 4, (low + 3 * high) / 4
    return np.asarray(shapely.linestrings(np.where(in_y[:, None, None], ends[..., ::-1], ends)))


def _past_inflection(
    subject: AnalysedFloor, end: _SpanEnd, actions: Sequence[CutActions]
) -> Iterator[ExtensionRule]:
    """The point of inflection is that of the plate model, with all spans loaded."""
    floor, rules, inward = subject.floor, subject.code.bars, actions[:: end.sense]
    moments = np.array([row.dead_moment + row.live_moment for row in inward])
    if len(moments) != len(end.rows) or moments[0] >= 0 or moments.max() <= 0:
        return
    face, sags = inward[0].cut, int(np.argmax(moments > 0))
    away = np.array([abs(row.cut.station - face.station) for row in inward])
    inflection = float(np.interp(0.0, moments[sags - 1 : sags + 1], away[sags - 1 : sags + 1]))
    depth = floor.mean_depth(max(part.region.thickness for part in face.parts))
    reach = min(inflection + rules.past_inflection(floor.bar, depth, away[-1]), away[-1])
    count = int(np.searchsorted(away, reach))
    rows = end.rows[:count] if end.sense > 0 else end.rows[-count:]
    source = rows[:1] if end.sense > 0 else rows[-1:]
    rule = Extension(
        "column", "top", "top", rules.past_inflection_share, reach / away[-1], "inflection"
    )
    limit = face.station + end.sense * reach
    yield ExtensionRule(rule, end.strip, source, rows, limit, end.sense, of_placed=True)
