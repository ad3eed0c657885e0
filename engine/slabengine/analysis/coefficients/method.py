"""The method of coefficients: which panels it covers, and the actions that it gives."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, product

import numpy as np

from slabengine.analysis.actions import (
    Actions,
    BeamActions,
    FrameMoments,
    SpanMoments,
    StripActions,
)
from slabengine.analysis.choice.comparison import Limit
from slabengine.analysis.coefficients import one_way, topping, two_way
from slabengine.analysis.coefficients.beams import beam_forces
from slabengine.analysis.coefficients.bending import LoadedPanel, PanelMoments, is_held
from slabengine.analysis.coefficients.ntc_table import BETWEEN
from slabengine.analysis.hand import limits as tests
from slabengine.analysis.hand.forces import Envelope, SpanForces
from slabengine.analysis.hand.method import Analysis
from slabengine.analysis.hand.strips import BeamFinder, on_beam, on_cuts
from slabengine.analysis.hand.study import EVEN, Study
from slabengine.layout.parts import Frame, Strip
from slabengine.model import DIRECTIONS, Beam
from slabengine.text import Text

TITLE = Text("method of coefficients")
LINE_LOAD = 0.5  # NTC 6.3.4: of the panel's load
RIGID_ALPHA, RIGID_DEPTH = 2.0, 3.0  # a beam is as good as a wall from this αf, or depth over h
COVERED = 0.8  # of a cut must lie in panels, or it takes the plate model's forces as well
OVERHANG = 0.5

_NOTES = (
    Text(
        "Beams carry the slab within 45° lines as continuous frames, and are designed for no less "
        "than the plate model. The plate model supplies reactions, forces at columns, deflections, "
        "torsion, cantilevers and the moments across one-way spans."
    ),
    Text(
        "Panels with openings, point loads, cantilevers or steps, or on beams shallower than three "
        "slab thicknesses with αf under 2, are designed for the larger of the coefficients and "
        "the plate model."
    ),
)
_NO_ROW = Text(
    "Table 6.1 has no panel with only two opposite edges continuous; such a panel takes the larger "
    "coefficients of the two nearest cases."
)
_BORROWED = Text(
    "Walls and point loads on a panel are spread by NTC 6.3.4 and 6.3.5, and the panel is designed "
    "for no less than the plate model."
)


def _is_ntc(study: Study) -> bool:
    return study.rules.panel_table == "ntc"


def _sort(study: Study) -> tuple[list[LoadedPanel], list[LoadedPanel], list[LoadedPanel]]:
    """Panels for the two-way tables, one-way panels, and those that are neither."""
    tabled, spanning, others = [], [], []
    for panel in study.panels:
        slab, ribs = LoadedPanel(study, panel), panel.region.ribs
        both_ways = panel.action == "two_way" or _is_ntc(study)
        one_way_ribs = ribs is not None and len(ribs.directions) == 1
        if both_ways and not one_way_ribs and all(map(is_held, panel.edges)):
            tabled.append(slab)
        elif (panel.action == "one_way" or one_way_ribs) and all(
            map(is_held, slab.ends(one_way.span_axis(slab)))
        ):
            spanning.append(slab)
        else:
            others.append(slab)
    return tabled, spanning, others


def limits(study: Study) -> Iterator[Limit]:
    tabled, spanning, others = _sort(study)
    subject = Text("panels that lack a wall or beam on an edge that they span to")
    yield tests.none_of(study, "panel_edges", subject, (True for _ in others))
    if not study.panels:
        yield tests.at_least(study, "panel_count", Text("panels between supports"), [0], 1)
    skewed = [not slab.panel.rectangular for slab in (*tabled, *spanning)]
    yield tests.none_of(study, "panel_shape", Text("panels that are not rectangular"), skewed)
    if others or any(skewed):
        return
    stiffnesses = list(_beam_stiffnesses(tabled, spanning))
    if stiffnesses:
        subject = Text("stiffness of a panel's beam, αf·l2/l1")
        yield tests.at_least(study, "panel_beams", subject, stiffnesses, 1)
    if tabled:
        yield from _table_limits(study, tabled)
        yield from _rigidity_limits(study, tabled)
    if spanning:
        yield from one_way.limits(study, spanning)


def _beam_edges(slab: LoadedPanel, axes: Sequence[int]) -> Iterator[tuple[Beam, float, int]]:
    """The beams at the ends of these spans, each with its αf and the span's axis."""
    for axis in axes:
        for end, edge in enumerate(slab.ends(axis)):
            if isinstance(edge.member, Beam):
                yield edge.member, slab.study.edge_stiffness[slab.panel][2 * axis + end], axis


def _beam_stiffnesses(
    tabled: Sequence[LoadedPanel], spanning: Sequence[LoadedPanel]
) -> Iterator[float]:
    """From 1, ACI 318 gives a beam all the shear of its panels."""
    both, single = (0, 1), [(slab, (one_way.span_axis(slab),)) for slab in spanning]
    for slab, axes in [*((slab, both) for slab in tabled), *single]:
        for _, alpha, axis in _beam_edges(slab, axes):
            yield alpha * slab.panel.spans[axis] / slab.panel.spans[1 - axis]


def _table_limits(study: Study, slabs: Sequence[LoadedPanel]) -> Iterator[Limit]:
    loads = [slab.load for slab in slabs]
    subject = Text("share of a panel's area load that is not uniform")
    patches = (load.patches / load.total for load in loads)
    yield tests.at_most(study, "panel_uniform_load", subject, patches, tests.NEARLY_UNIFORM)
    subject = Text("share of a panel's load that stands on it as walls")
    lines = (load.line_total / load.total for load in loads)
    yield tests.at_most(study, "panel_line_load", subject, lines, LINE_LOAD)
    for monolithic, bound in zip((True, False), study.rules.panel_live_to_dead, strict=True):
        if panels := [slab.panel for slab in slabs if slab.monolithic == monolithic]:
            yield tests.live_to_dead(study, "panel_live_to_dead", panels, bound)
    yield from _shape_limits(study, slabs)
    if _is_ntc(study):
        yield _balance_limit(study, slabs)


def _rigidity_limits(study: Study, slabs: Sequence[LoadedPanel]) -> Iterator[Limit]:
    """NSR-10 C.13.9.1. A beam's depth alone makes it rigid only under a solid slab."""
    if study.rules.tables_need_rigid_beams:
        flexible = (
            alpha * tests.ROUND_OFF < RIGID_ALPHA
            and (
                slab.panel.region.ribs is not None
                or beam.depth * tests.ROUND_OFF < RIGID_DEPTH * slab.panel.region.thickness
            )
            for slab in slabs
            for beam, alpha, _ in _beam_edges(slab, (0, 1))
        )
        subject = Text("edges of panels on beams that are not rigid")
        yield tests.none_of(study, "panel_rigid_beams", subject, flexible)
    counts = [min(s.panel.spans) / ribs.spacing for s in slabs if (ribs := s.panel.region.ribs)]
    if counts and (least := study.rules.least_table_ribs):
        yield tests.at_least(study, "panel_ribs", Text("ribs across a panel"), counts, least)


def _shape_limits(study: Study, slabs: Sequence[LoadedPanel]) -> Iterator[Limit]:
    """Those that only some codes have, on spans between centres and on the depth of beams."""
    rules = study.rules
    if rules.panel_aspect:
        aspects = (max(slab.panel.spans) / min(slab.panel.spans) for slab in slabs)
        subject = Text("a panel's long span over its short")
        yield tests.at_most(study, "panel_aspect", subject, aspects, rules.panel_aspect)
    if rules.panel_span_step:
        steps = (step for slab in slabs for step in _span_steps(slab))
        subject = Text("difference between successive spans, over the longer")
        yield tests.at_most(study, "panel_spans", subject, steps, rules.panel_span_step)
    if depths := [depth for slab in slabs for depth in _beam_depths(slab)]:
        subject = Text("depth of a panel's beam, over the least that the method allows")
        yield tests.at_least(study, "panel_beam_depth", subject, depths, 1)


def _span_steps(slab: LoadedPanel) -> Iterator[float]:
    for axis, end in product((0, 1), repeat=2):
        for other in slab.beyond(axis, end):
            short, long = sorted((slab.panel.spans[axis], other.spans[axis]))
            yield 1 - short / long


def _beam_depths(slab: LoadedPanel) -> Iterator[float]:
    panel, rules = slab.panel, slab.study.rules
    for beam, _, axis in _beam_edges(slab, (0, 1)):
        if least := rules.least_panel_beam(panel.clear[1 - axis], panel.region.thickness):
            yield beam.depth / least


def _balance_limit(study: Study, slabs: Sequence[LoadedPanel]) -> Limit:
    meetings = two_way.meetings(_tabled(study, slabs))
    pairs = (sorted((low.negative[1], high.negative[0])) for low, high in meetings)
    subject = Text("difference between negative moments at a common edge, over the smaller")
    steps = (larger / smaller - 1 for smaller, larger in pairs if smaller > 0)
    return tests.at_most(study, "panel_balance", subject, steps, 0.5)


def _tabled(study: Study, slabs: Sequence[LoadedPanel]) -> two_way.Bendings:
    method = two_way.by_ntc_table if _is_ntc(study) else two_way.by_nine_cases
    return {(slab.panel, each.axis): each for slab in slabs for each in method(slab)}


def analyse(study: Study) -> Analysis:
    tabled, spanning, _ = _sort(study)
    bendings = dict(_tabled(study, tabled))
    two_way.balance(bendings, _is_ntc(study))
    bendings |= {(each.slab.panel, each.axis): each for each in map(one_way.bending, spanning)}
    plate = study.plate
    in_frames = {
        frame.id: beam_forces(study, frame, bendings)
        for frame in filter(_is_all_beams, study.layout.frames)
    }
    beams, analysed = _beam_actions(plate, chain.from_iterable(in_frames.values()))
    for (panel, axis), bending in bendings.items():
        bending.cover = _needs_cover(bending, (panel, 1 - axis) in bendings, analysed)
    strips = {each.strip: _strip_actions(study, each, bendings) for each in plate.strips}
    notes = list(_notes(study, tabled, spanning))
    carried = topping.carried_by_joists(spanning if study.rules.joists_carry_alone else [])
    if not carried.is_empty:
        strips = {strip: topping.released(each, carried) for strip, each in strips.items()}
        notes.append(topping.NOTE)
    frames = {frame.frame: frame for frame in plate.frames}
    frames |= {name: _frame_moments(name, spans, strips) for name, spans in in_frames.items()}
    actions = replace(
        plate,
        strips=tuple(strips.values()),
        beams=tuple(beams),
        frames=tuple(frames.values()),
        assumptions=(*plate.assumptions, *notes),
    )
    return Analysis(actions, {"panels": [_details(each) for each in bendings.values()]})


def _is_all_beams(frame: Frame) -> bool:
    bays = frame.bays
    return bool(bays) and all(bay.beam and bay.width > 0 and bay.clear > 0 for bay in bays)


def _beam_actions(
    plate: Actions, spans: Iterable[SpanForces]
) -> tuple[list[BeamActions], set[str]]:
    """The plate's beams, raised to these spans' forces; and the ids of the beams so analysed."""
    beams, finder = list(plate.beams), BeamFinder(plate.beams)
    analysed: set[str] = set()
    for forces in spans:
        for index, stations, _ in finder.along(forces.loaded):
            beams[index] = on_beam(beams[index], forces.at(stations), forces.combination, True)
            analysed.add(beams[index].beam.id)
    return beams, analysed


def _needs_cover(bending: PanelMoments, tabled: bool, analysed: set[str]) -> bool:
    """Whether the panel departs from what its coefficients assume, so that it must also
    satisfy the plate model."""
    slab, panel = bending.slab, bending.slab.panel
    study, load = slab.study, slab.load
    uneven = load.uneven
    if tabled and _is_ntc(study) and 2 * min(panel.clear) >= max(panel.clear):
        uneven -= load.line_total / load.total
    return (
        uneven > EVEN
        or _on_flexible_beam(slab, (0, 1) if tabled else (bending.axis,), analysed)
        or _has_unbalanced_edge(slab, bending.axis)
        or any(edge.overhang > OVERHANG for edge in panel.edges)
        or study.is_disturbed(panel.outline, evenness=False)
    )


def _on_flexible_beam(slab: LoadedPanel, axes: tuple[int, ...], analysed: set[str]) -> bool:
    """The plate model leaves the slab part of a beam's moment, so the two must go together."""
    rigid_depth = RIGID_DEPTH * slab.panel.region.thickness
    return any(
        beam.id not in analysed
        or (alpha < RIGID_ALPHA and beam.depth * tests.ROUND_OFF < rigid_depth)
        for beam, alpha, _ in _beam_edges(slab, axes)
    )


def _has_unbalanced_edge(slab: LoadedPanel, axis: int) -> bool:
    """Whether a continuous edge has a panel of another kind beyond it, or none."""
    return any(
        edge.continuous and {p.action for p in slab.beyond(axis, end)} != {slab.panel.action}
        for end, edge in enumerate(slab.ends(axis))
    )


def _notes(
    study: Study, tabled: Sequence[LoadedPanel], spanning: Sequence[LoadedPanel]
) -> Iterator[Text]:
    yield from _NOTES
    if _is_ntc(study) and any(slab.continuous in BETWEEN for slab in tabled):
        yield _NO_ROW
    if not _is_ntc(study) and any(s.load.line_total + s.load.point_total > 0 for s in tabled):
        yield _BORROWED
    if spanning:
        clause = tests.clause(study, "one_way")
        yield Text("One-way panels take the coefficients of {clause}.", clause=clause)


def _strip_actions(study: Study, plate: StripActions, bendings: two_way.Bendings) -> StripActions:
    """Adds up, across each cut, the moments per width of the panels that it passes through."""
    strip = plate.strip
    axis = DIRECTIONS.index(strip.direction)
    stations = np.array([cut.station for cut in strip.cuts])
    parts = [(i, part.low, part.high) for i, cut in enumerate(strip.cuts) for part in cut.parts]
    owner, ends = np.array([part[0] for part in parts]), np.array([part[1:] for part in parts])
    totals, covered = np.zeros((3, len(stations))), np.zeros(len(stations))
    cover, name = np.zeros(len(stations), dtype=bool), ""
    for panel in study.panels_in(strip.outline):
        if (bending := bendings.get((panel, axis))) is None:
            continue
        low, high = bending.slab.bounds[axis]
        within = (stations >= low) & (stations < high)
        sides = np.clip(ends, *bending.slab.bounds[1 - axis])
        width = np.bincount(owner, np.diff(sides)[:, 0]) * within
        if width.any():
            weighted = np.bincount(owner, np.diff(bending.across(sides))[:, 0]) * within
            totals += np.array(bending.along(stations)) * (weighted, weighted, width)
            covered += width
            cover |= (width > 0) & bending.cover
            name = bending.combination
    if not name:
        return plate
    cover |= covered < COVERED * np.bincount(owner, np.diff(ends)[:, 0])
    return on_cuts(plate, Envelope(*totals), name, cover)


def _frame_moments(
    frame: str, spans: Sequence[SpanForces], strips: dict[Strip, StripActions]
) -> FrameMoments:
    """The beam's moments with those of the slab beside it."""
    moments, details = [], []
    for forces in (each for each in spans if not each.loaded.span.cantilever):
        beam = forces.moments
        whole = np.array([beam.negative_start, beam.positive, beam.negative_end])
        details.append({"beam_kNm": whole.tolist(), "alpha_f": float(forces.loaded.alpha)})
        for cuts in (strips[strip].cuts for strip in forces.loaded.span.strips):
            whole += cuts[0].hogging, max(cut.sagging for cut in cuts), cuts[-1].hogging
        start, positive, end = whole.tolist()
        moments.append(SpanMoments(start, positive, end, beam.static))
    return FrameMoments(frame, tuple(moments), {"spans": details})


def _details(bending: PanelMoments) -> dict[str, object]:
    return {
        "panel": bending.slab.panel.id,
        "direction": DIRECTIONS[bending.axis],
        "ln_m": float(bending.slab.panel.clear[bending.axis]),
        "moments_kNm_per_m": [bending.negative[0], bending.positive, bending.negative[1]],
        "shear_kN_per_m": list(bending.shear),
        "covers_plate_model": bool(bending.cover),
        **bending.details,
    }
