"""Gathers a floor's spans into straight lines, and gives each line its bars."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Literal

import numpy as np
import shapely

from slabengine.bars.arrays import Array
from slabengine.bars.cages import BeamAxes, BeamCage, StirrupZone
from slabengine.bars.groups import BarGroup, Role
from slabengine.bars.placing.shapes import even_runs
from slabengine.bars.placing.stirrups import closed_stirrup, tie
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check
from slabengine.checks.members.beams.given import StirrupSets, is_stirrup
from slabengine.checks.members.beams.hung import hung_loads
from slabengine.checks.members.beams.places import span_axes
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.detailing.beams.lengths import BeamLine, RowLayer
from slabengine.detailing.beams.local import Hung, with_local_stirrups
from slabengine.detailing.beams.spans import SpanBars, span_bars
from slabengine.detailing.checks.ends import BENDS
from slabengine.errors import MissingRule
from slabengine.model import Face, Floor, Material
from slabengine.model.bars import XYZ, ModelledBars, bar_size
from slabengine.units import MM

IN_LINE = 5 * MM
WIDEST_SUPPORT = 1.5  # through which bars run on into the next span
INTO_SUPPORT = 1.0  # the furthest that they run past the last face
SHORTEST_SPAN = 50 * MM


def beam_cages(subject: AnalysedFloor, checks: Iterable[Check] = ()) -> tuple[BeamCage, ...]:
    """Of every span that has bars, but for walls that span."""
    spans = [
        s for s in beam_spans(subject) if not s.actions.beam.is_wall and s.clear > SHORTEST_SPAN
    ]
    by_plate = {span.key: span for span in beam_spans(replace(subject, actions=subject.plate))}
    try:
        bars = _bars_by_span(spans, by_plate, checks)
    except MissingRule:  # the checks name it
        return ()
    actions = [(own.span if (own := bars.get(s.key)) else s).actions for s in beam_spans(subject)]
    hung = hung_loads(subject.floor, subject.code, actions)
    return tuple(_cages(subject.floor, spans, bars, hung))


def _bars_by_span(
    spans: Sequence[BeamSpan], by_plate: Mapping[str, BeamSpan], checks: Iterable[Check]
) -> dict[str, SpanBars | None]:
    """For the plate model's forces too, where any bars can carry those."""
    cracks = {c.key: max(c.ratio or 1.0, 1.0) for c in checks if c.kind == "crack_control"}
    return {
        span.key: span_bars(_with_plate(span, by_plate.get(span.key)), cracks)
        or span_bars(span, cracks)
        for span in spans
    }


def _cages(
    floor: Floor, spans: Sequence[BeamSpan], bars: Mapping[str, SpanBars | None], hung: Hung
) -> Iterator[BeamCage]:
    """One for each line of the spans that have bars, numbered up the plan."""
    spans = [span for span in spans if bars[span.key] or span.given]
    spans.sort(key=lambda span: (span.actions.start[::-1], span.actions.end[::-1]))
    concrete = _SupportConcrete(floor)
    for number, line in enumerate(_lines(floor, spans), 1):
        laid = [own for span in line if (own := bars[span.key])]
        yield _cage(f"BM{number}", line, concrete.axes(line), laid, hung)


def _with_plate(span: BeamSpan, other: BeamSpan | None) -> BeamSpan:
    """Bars for a hand method must satisfy the plate model as well."""
    if other is None or other is span:
        return span
    own, plate = span.actions, other.actions
    ends = np.array([plate.start, plate.end])
    turned = np.abs(ends[::-1] - (own.start, own.end)).max() < SHORTEST_SPAN
    if not turned and np.abs(ends - (own.start, own.end)).max() > SHORTEST_SPAN:
        return span
    theirs = span.clear - plate.stations[::-1] if turned else plate.stations
    stations = np.union1d(own.stations, theirs.clip(0, own.stations[-1]))
    hogging, sagging, shear, torsion = (
        np.maximum(
            span.at(getattr(own, name), stations),
            np.interp(stations, theirs, getattr(plate, name)[:: -1 if turned else 1]),
        )
        for name in ("hogging", "sagging", "shear", "torsion")
    )
    both = replace(own, stations=stations, hogging=hogging, sagging=sagging, shear=shear)
    both = replace(both, torsion=torsion, hung=max(own.hung, plate.hung))
    return replace(span, actions=both)


def _source(span: BeamSpan) -> Literal["designed", "stated", "modelled"]:
    return "designed" if span.given is None else "stated" if span.given.stated else "modelled"


def _lines(floor: Floor, spans: Sequence[BeamSpan]) -> list[list[BeamSpan]]:
    """Spans of one section and source that follow each other in the same direction."""
    following = _following(floor, spans)
    lines = [[index] for index in range(len(spans)) if index not in following.values()]
    for line in lines:
        while line[-1] in following:
            line.append(following[line[-1]])
    return [[spans[index] for index in line] for line in lines]


def _following(floor: Floor, spans: Sequence[BeamSpan]) -> dict[int, int]:
    """By index, the like span that goes on from each beyond its last support."""
    axes = [span_axes(floor, span.actions, span.shape) for span in spans]
    ends = np.array([a.to_floor([(0, 0, 0), (a.length, 0, 0)]) for a in axes]).reshape(-1, 2, 3)
    kinds = [(round(s.shape.width, 3), round(s.shape.depth, 3), _source(s)) for s in spans]
    following: dict[int, int] = {}
    for index, own in enumerate(axes):
        local = own.from_floor(ends)
        gap = local[:, 0, 0] - own.length
        fits = (np.abs(local[..., 1:]).max(axis=(1, 2)) < IN_LINE) & (
            local[:, 1, 0] > local[:, 0, 0]
        )
        fits &= (gap > -IN_LINE) & (gap < WIDEST_SUPPORT) & spans[index].actions.supported[1]
        nearest = min(np.flatnonzero(fits).tolist(), key=gap.__getitem__, default=None)
        if (
            nearest is not None
            and kinds[nearest] == kinds[index]
            and nearest not in following.values()
        ):
            following[index] = nearest
    return following


class _SupportConcrete:
    """What the bars of a beam can run on into."""

    def __init__(self, floor: Floor) -> None:
        self.floor = floor
        self.uprights = [m.outline for m in floor.supports if m.material == Material.CONCRETE]
        self.beams = [beam for beam in floor.beams if beam.material == Material.CONCRETE]
        self.shapes = shapely.STRtree([*self.uprights, *(beam.outline for beam in self.beams)])

    def axes(self, line: Sequence[BeamSpan]) -> BeamAxes:
        """From the far side of a line's first support to that of its last."""
        own = span_axes(self.floor, line[0].actions, line[0].shape)
        last = float(own.from_floor((*line[-1].actions.end, 0.0))[0])
        before, after = self._beyond(own, line[0], 0.0, -1), self._beyond(own, line[-1], last, 1)
        (x0, y0, top), (x1, y1, _) = own.to_floor([(-before, 0, 0), (last + after, 0, 0)]).tolist()
        return BeamAxes((x0, y0), (x1, y1), top, own.grade)

    def _beyond(self, axes: BeamAxes, span: BeamSpan, face: float, sense: int) -> float:
        """The concrete past a face, along both sides of the cage. A shallower beam is none."""
        half = max(span.shape.width / 2 - span.inside_stirrups, 0.0)
        ends = [[(face + sense * d, side, 0) for d in (0, INTO_SUPPORT)] for side in (-half, half)]
        rays = shapely.linestrings(axes.to_floor(ends)[..., :2])
        near = np.unique(self.shapes.query(rays, "intersects")[1]) - len(self.uprights)
        deep = [i for i in near if i < 0 or self.beams[i].depth > span.shape.depth - span.cover]
        shapes = self.shapes.geometries[np.array(deep, dtype=int) + len(self.uprights)]
        outside = shapely.difference(
            rays, shapely.union_all(shapely.buffer(shapes, 2 * MM, join_style="mitre"))
        )
        reach = shapely.distance(shapely.get_point(rays, 0), outside)
        return max(float(np.nan_to_num(reach, nan=INTO_SUPPORT).min()) - 2 * MM, 0.0)


def _cage(
    name: str, spans: Sequence[BeamSpan], axes: BeamAxes, laid: Sequence[SpanBars], hung: Hung
) -> BeamCage:
    starts = axes.from_floor([(*span.actions.start, 0.0) for span in spans])[:, 0].tolist()
    shape = spans[0].shape
    if laid:
        line = BeamLine(laid, starts, axes.length)
        layers = list(line.layers())
        laid = [
            with_local_stirrups(each, layers, at, hung)
            for each, at in zip(laid, starts, strict=True)
        ]
        laid = _with_bends(line, layers, laid)
        zones = _along_line([each.zones for each in laid], starts)
        groups = _laid_groups(line, layers, axes, zones)
    else:
        stirrups = [span.given.stirrups if span.given else None for span in spans]
        groups, zones = _modelled_groups(spans, axes), _along_line(map(_zones, stirrups), starts)
    return BeamCage(
        name,
        tuple(span.actions.beam.id for span in spans),
        axes,
        shape.width,
        shape.depth,
        tuple((start, start + span.clear) for start, span in zip(starts, spans, strict=True)),
        tuple(groups),
        tuple(chain.from_iterable(zones)),
        _source(spans[0]),
        tuple((index, *rule) for index, each in enumerate(laid) for rule in each.unmet),
    )


def _with_bends(
    line: BeamLine, layers: Sequence[RowLayer], laid: Sequence[SpanBars]
) -> list[SpanBars]:
    """With the rule on bends among those that a designed span breaks, if it does."""
    clause = line.beam_rules.clauses.get("bend")
    if not clause or line.first.given:
        return list(laid)
    tight = line.tight_bends(layers)
    return [
        each._replace(unmet=(*each.unmet, (BENDS, clause))) if index in tight else each
        for index, each in enumerate(laid)
    ]


def _along_line(
    by_span: Iterable[Iterable[StirrupZone]], starts: Sequence[float]
) -> list[list[StirrupZone]]:
    """Each span's zones, measured from the start of the line."""
    return [
        [zone._replace(start=zone.start + start, end=zone.end + start) for zone in zones]
        for start, zones in zip(starts, by_span, strict=True)
    ]


def _laid_groups(
    line: BeamLine, layers: Sequence[RowLayer], axes: BeamAxes, zones: list[list[StirrupZone]]
) -> list[BarGroup]:
    """The bars along a line, then the stirrups of each span."""
    inches = line.rounding.inches and line.first.given is None
    groups = [g for each in layers for g in _bar_groups(each, axes, line.first.shape.depth, inches)]
    for each, own in zip(line.spans, zones, strict=True):
        groups += [g for zone in own for g in _stirrup_groups(each.span, axes, zone, inches)]
    return groups


def _modelled_groups(spans: Sequence[BeamSpan], axes: BeamAxes) -> list[BarGroup]:
    own = {id(bars): bars for span in spans if span.given for bars in span.given.modelled}
    return [_modelled(bars, axes, spans[0].shape.depth) for bars in own.values()]


def _placed(axes: BeamAxes, points: Array, step: Sequence[float]) -> tuple[tuple[XYZ, ...], XYZ]:
    """A path and a step in the floor's axes."""
    x, y, z = (axes.to_floor(step) - axes.to_floor((0, 0, 0))).round(9).tolist()
    return tuple(map(tuple, axes.to_floor(points).round(7).tolist())), (x, y, z)


def _bar_groups(layer: RowLayer, axes: BeamAxes, depth: float, inches: bool) -> Iterator[BarGroup]:
    """A group for each run of evenly spaced bars; or for each side bar that is bent inwards."""
    row, places, flat, hooks = layer
    role: Role = "beam" if row.face else "side"
    asides, (size, _, inset) = [place.aside for place in places], places[0]
    across = 0 * flat[:, 1] if row.face else flat[:, 1] - inset
    z = flat[:, 1] - depth if row.face == "bottom" else across - flat[:, 1]
    for aside, step, count in [(a, 0.0, 1) for a in asides] if across.any() else even_runs(asides):
        points = np.column_stack([flat[:, 0], aside - np.sign(aside) * across, z])
        placed = _placed(axes, points, (0.0, step, 0.0))
        yield BarGroup(role, size, *placed, count, row.face, None, hooks, row.beam, inches=inches)


def _stirrup_groups(
    span: BeamSpan, axes: BeamAxes, zone: StirrupZone, inches: bool
) -> Iterator[BarGroup]:
    """A closed stirrup, and a tie for each further leg."""
    bar = zone.size.diameter
    inset = span.cover + bar / 2
    width, height = span.shape.width - 2 * inset, span.shape.depth - 2 * inset
    if height < bar:
        return
    shapes = [(0.0, tie(height, bar))]
    if zone.legs > 1 and width > bar:
        asides = np.linspace(-width / 2, width / 2, zone.legs).tolist()
        shapes = [(asides[0], closed_stirrup(width, height, bar))]
        shapes += [(aside, tie(height, bar)) for aside in asides[1:-1]]
    for aside, (over, down, along) in ((aside, shape.T) for aside, shape in shapes):
        points = np.column_stack([zone.start + along, aside + over, -inset - down])
        placed, beam = _placed(axes, points, (zone.spacing, 0.0, 0.0)), span.actions.beam.id
        yield BarGroup(
            "beam_stirrup",
            zone.size,
            *placed,
            zone.number,
            hooks=(135, 135),
            element=beam,
            inches=inches,
        )


def _modelled(bars: ModelledBars, axes: BeamAxes, depth: float) -> BarGroup:
    placed = bar_size(bars.diameter), bars.path, bars.step, bars.count
    if is_stirrup(np.array(bars.path)):
        return BarGroup("beam_stirrup", *placed, element=bars.id, modelled=True)
    local = axes.from_floor(bars.path)
    share = -local[np.abs(np.diff(local[:, 0])).argmax(), 2] / depth
    face: Face | None = "top" if share < 1 / 3 else "bottom" if share > 2 / 3 else None
    return BarGroup("beam" if face else "side", *placed, face, element=bars.id, modelled=True)


def _zones(sets: StirrupSets | None) -> Iterator[StirrupZone]:
    """Modelled stirrups, by runs of even spacing."""
    index = 0
    for start, step, count in even_runs(sets.station.tolist()) if sets else ():
        assert sets
        size, legs = bar_size(float(sets.diameter[index])), int(sets.legs[index])
        yield StirrupZone(start, start + step * (count - 1), size, legs, step, count)
        index += count
