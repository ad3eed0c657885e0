"""Panels held on four sides, by the nine cases or by NTC 6.3.3 to 6.3.5."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from slabengine.analysis.actions import Floats
from slabengine.analysis.coefficients import nine_cases, ntc_table
from slabengine.analysis.coefficients.bending import LoadedPanel, PanelMoments, is_monolithic
from slabengine.layout.parts import Panel
from slabengine.model import PointLoad

Bendings = Mapping[tuple[Panel, int], PanelMoments]
NEARLY_EQUAL = 0.8  # NSR-10 C.13.9.8: a smaller moment than this share of the other is balanced


def equivalent_pressure(slab: LoadedPanel, ratio: float) -> Floats:
    """NTC 6.3.4: dead and live pressure, with each wall's weight spread and factored."""
    load = slab.load
    factors = [ntc_table.line_load_factor(ratio, axis == slab.short_axis) for axis in (0, 1)]
    return np.array([load.dead, load.live]) + load.lines @ factors / load.area


def point_load_moment(force: float, radius: float, to_edge: float) -> float:
    """NTC (6.9): P/2π·(1 - 2r/3Rb), per width, added to the positive plus the negative moment."""
    return force / (2 * math.pi) * max(1 - 2 * radius / (3 * to_edge), 0.0)


def _point_moment(slab: LoadedPanel, point: PointLoad, force: float) -> float:
    radius = math.sqrt(point.footprint.area / math.pi) if point.footprint else 0.0
    to_edge = min(
        min(point.at[axis] - slab.faces(axis)[0], slab.faces(axis)[1] - point.at[axis])
        for axis in (0, 1)
    )
    return point_load_moment(force, radius, to_edge) if to_edge > 0 else 0.0


def _factored(slab: LoadedPanel, ratio: float) -> tuple[str, float, float, float]:
    """The combination, its dead and live pressures, and the moment that point loads add."""
    dead, live = equivalent_pressure(slab, ratio).tolist()
    combination = slab.study.code.loading.governing(dead, live)
    forces = ((p, slab.study.code.loading.factored(p.dead, p.live)) for p in slab.load.points)
    extra = sum(_point_moment(slab, point, force) for point, force in forces)
    return combination.name, combination.dead * dead, combination.live * live, extra


def by_nine_cases(slab: LoadedPanel) -> Iterator[PanelMoments]:
    """A discontinuous edge takes a third of the positive moment, and so does a panel's side."""
    clear, edges = slab.panel.clear, slab.continuous
    ratio, short = min(clear) / max(clear), min(clear)
    name, dead, live, extra = _factored(slab, ratio)
    for axis, length in enumerate(clear):
        span = "short" if axis == slab.short_axis else "long"
        of_dead, of_live, share = (
            nine_cases.coefficient(edges, each, span, ratio) for each in ("dead", "live", "share")
        )
        positive = (of_dead * dead + of_live * live) * length**2
        negative = [
            nine_cases.coefficient(edges, "negative", span, ratio) * (dead + live) * length**2
            if edge.continuous
            else positive / 3
            for edge in slab.ends(axis)
        ]
        mixed = len({edge.continuous for edge in slab.ends(axis)}) > 1
        own = slab.study.rules.panel_shear(short, max(clear), dead + live, mixed)
        shear = share * (dead + live) * length / 2 if own is None else own
        yield PanelMoments(
            slab, axis, name, negative, positive + extra, (shear, shear),
            shear_reach=(length if own is None else short) / 2,
            hogging_reach=length / 4, sagging_from=short / 8,
            profile=((0.0, clear[1 - axis] / 4), (1 / 3, 1.0)), load_share=share,
            details={"case": nine_cases.CASES[edges], "m": ratio, "wu_kPa": dead + live},
        )  # fmt: skip


def ntc_spans(slab: LoadedPanel) -> tuple[float, float]:
    """Table 6.1: clear spans, or else between centres, but no more than the clear span + 2h."""
    panel = slab.panel
    if slab.monolithic:
        return panel.clear
    x, y = np.minimum(panel.spans, np.add(panel.clear, 2 * panel.region.thickness)).tolist()
    return x, y


def ntc_shear(short: float, long: float, distance: float, load: float, mixed: bool) -> float:
    """NTC (6.8): (a1/2 - d)·(0.95 - 0.5·a1/a2)·w, 15 % more with edges of both kinds."""
    return (short / 2 - distance) * (0.95 - 0.5 * short / long) * load * (1.15 if mixed else 1.0)


def by_ntc_table(slab: LoadedPanel) -> Iterator[PanelMoments]:
    """6.3.3.1, with the bands and the points of inflection of 6.3.3.2."""
    spans, edges = ntc_spans(slab), slab.continuous
    short, long = sorted(spans)
    ratio = short / long
    name, dead, live, extra = _factored(slab, ratio)
    unit = (dead + live) * short**2
    shear = ntc_shear(short, long, 0.0, dead + live, mixed=0 < sum(edges) < 4)
    for axis in (0, 1):
        span = "short" if axis == slab.short_axis else "long"
        negative = [
            unit * ntc_table.coefficient(edges, "continuous", span, ratio, slab.monolithic)
            if edge.continuous
            else unit
            * ntc_table.coefficient(edges, "discontinuous", span, ratio, is_monolithic(edge))
            for edge in slab.ends(axis)
        ]
        positive = unit * ntc_table.coefficient(edges, "positive", span, ratio, slab.monolithic)
        band = min(spans[1 - axis] / 4, short / 2)
        yield PanelMoments(
            slab, axis, name, negative, positive + extra, (shear, shear),
            shear_reach=short / 2, hogging_reach=short / 5, sagging_from=short / 6,
            profile=((band, band + 1e-6), (0.6, 1.0)),
            details={"case": "I" if slab.monolithic else "II", "m": ratio, "wu_kPa": dead + live},
        )  # fmt: skip


def meetings(bendings: Bendings) -> Iterator[tuple[PanelMoments, PanelMoments]]:
    """Pairs of spans that share a support: the lower one first."""
    for (_, axis), low in bendings.items():
        for other in low.slab.beyond(axis, 1):
            if high := bendings.get((other, axis)):
                yield low, high


def balance(bendings: Bendings, ntc: bool) -> None:
    """Shares out the difference at each common edge by d³/a1 (NTC 6.3.3.3, NSR-10 C.13.9.8).

    An edge that meets several panels keeps the largest of its results.
    """
    balanced: dict[tuple[PanelMoments, int], float] = {}
    for low, high in meetings(bendings):
        a, b = low.negative[1], high.negative[0]
        first, second = _stiffness(low.slab, ntc), _stiffness(high.slab, ntc)
        part = 2 / 3 if ntc and low.slab.monolithic and high.slab.monolithic else 1.0
        moved = part * (b - a) / (first + second)
        results = (a + first * moved, b - second * moved)
        if not ntc and min(a, b) >= NEARLY_EQUAL * max(a, b):
            results = (max(a, b), max(a, b))
        for bending, end, moment in ((low, 1, results[0]), (high, 0, results[1])):
            balanced[bending, end] = max(balanced.get((bending, end), 0.0), moment)
    for (bending, end), moment in balanced.items():
        bending.negative[end] = moment


def _stiffness(slab: LoadedPanel, ntc: bool) -> float:
    depth = slab.study.floor.mean_depth(slab.panel.region.thickness)
    return depth**3 / min(ntc_spans(slab) if ntc else slab.panel.clear)
