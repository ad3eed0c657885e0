"""Plots of the spectrum, the storey shears and the drifts."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ifcslab.language import Language
from ifcslab.results import CheckRecord
from ifcslab.results.schema.lateral import LateralRecord, StoreyRecord
from ifcslab.viewer import palette
from ifcslab.writing.document.figures.charts import Chart
from ifcslab.writing.document.figures.svg import GREY, MEDIUM
from slabengine.checks.check import Status
from slabengine.model import DIRECTIONS, XY
from slabengine.text import Text
from slabengine.units import UNIT_SYSTEMS, Dim

COLOURS = {"x": "#1d5fa8", "y": "#d9730d"}
DASHES = {"x": "", "y": "1.6 0.9"}
LEAST_MASS = 0.02  # a mode that moves a smaller share is not marked on the spectrum
PERCENT = 100.0


class PlotLine(NamedTuple):
    way: str
    points: Sequence[XY]


def block_plots(lateral: LateralRecord, block: int, language: Language) -> list[str]:
    own = {
        name: [each for each in getattr(lateral, name) if each.block == block]
        for name in ("directions", "modes", "storeys")
    }
    floors = {floor for storey in own["storeys"] for floor in storey.floors}
    own["checks"] = [check for check in lateral.checks if check.details.get("floor") in floors]
    part = lateral.model_copy(update=own)
    return [draw(part, language) for draw in (spectrum_plot, shear_plot, drift_plot)]


def _drawn(chart: Chart, lines: Sequence[PlotLine]) -> None:
    for way, points in lines:
        chart.line(points, COLOURS[way], dashes=DASHES[way])
    for way in DIRECTIONS:
        chart.key(way, COLOURS[way], DASHES[way])


def spectrum_plot(lateral: LateralRecord, language: Language) -> str:
    """The reduced spectrum along each axis, with the modes that matter on it."""
    lines = [PlotLine(each.direction, each.spectrum) for each in lateral.directions]
    points = [point for line in lines for point in line.points]
    chart = Chart(language.say(Text("Design spectrum")), "T (s)", "Sa/g", points)
    _drawn(chart, lines)
    for each in lateral.directions:
        periods, accelerations = np.transpose(each.spectrum)
        for mode in lateral.modes:
            if getattr(mode, f"mass_{each.direction}") > LEAST_MASS:
                height = float(np.interp(mode.period_s, periods, accelerations))
                chart.dot((mode.period_s, height), COLOURS[each.direction])
    return chart.svg()


def _steps(
    lateral: LateralRecord, value: Callable[[StoreyRecord, str], float], language: Language
) -> list[PlotLine]:
    """A value that holds over each storey, as a stepped line for each axis."""
    metre, lines = UNIT_SYSTEMS[language.units][Dim.LENGTH].size, []
    for way in DIRECTIONS:
        points: list[XY] = []
        for storey in lateral.storeys:
            foot = (storey.elevation_m - storey.height_m) / metre
            foot = max(foot, points[-1][1]) if points else foot
            across = value(storey, way)
            points += [(across, foot), (across, storey.elevation_m / metre)]
        lines.append(PlotLine(way, points))
    return lines


def _by_level(title: Text, across: str, points: Sequence[XY], language: Language) -> Chart:
    level = f"{language.say(Text('Level'))} ({UNIT_SYSTEMS[language.units][Dim.LENGTH].symbol})"
    return Chart(language.say(title), across, level, points)


def shear_plot(lateral: LateralRecord, language: Language) -> str:
    force = UNIT_SYSTEMS[language.units][Dim.FORCE]
    lines = _steps(lateral, lambda s, way: getattr(s, f"shear_{way}_kN") / force.size, language)
    points = [point for line in lines for point in line.points]
    chart = _by_level(Text("Storey shear"), f"V ({force.symbol})", points, language)
    _drawn(chart, lines)
    return chart.svg()


def drift_plot(lateral: LateralRecord, language: Language) -> str:
    """As the code measures it against the limit, with the drifts that the settings state."""
    checks = [check for check in lateral.checks if check.kind == "drift"]
    lines = _drift_lines(lateral, checks, language)
    points = [point for line in lines for point in line.points]
    limits, stated = _limit_lines(checks, points), _stated_drifts(lateral, language)
    every = [*points, *stated, *(point for limit in limits for point in limit)]
    chart = _by_level(Text("Drift of the storey"), "Δ/h (%)", every, language)
    _drawn(chart, lines)
    for limit in sorted(limits):
        chart.line(limit, palette.STATUS[Status.FAIL], MEDIUM)
    for point in stated:
        chart.dot(point, GREY)
    if limits:
        chart.key(language.say(Text("limit")), palette.STATUS[Status.FAIL])
    if stated:
        chart.key(language.say(Text("stated")), GREY, dot=True)
    return chart.svg()


def _drift_lines(
    lateral: LateralRecord, checks: Sequence[CheckRecord], language: Language
) -> list[PlotLine]:
    drifts = {(c.details["floor"], c.details["direction"]): c.demand or 0.0 for c in checks}

    def drift(storey: StoreyRecord, way: str) -> float:
        return PERCENT * max(drifts.get((floor, way), 0.0) for floor in storey.floors)

    return _steps(lateral, drift, language)


def _limit_lines(checks: Sequence[CheckRecord], points: Sequence[XY]) -> list[list[XY]]:
    """An upright line at each limit, over the height of the points."""
    levels = [min(y for _, y in points), max(y for _, y in points)]
    return [[(PERCENT * c, y) for y in levels] for c in {c.capacity for c in checks} if c]


def _stated_drifts(lateral: LateralRecord, language: Language) -> list[XY]:
    metre = UNIT_SYSTEMS[language.units][Dim.LENGTH].size
    return [
        (PERCENT * storey.stated_drift, (storey.elevation_m - storey.height_m / 2) / metre)
        for storey in lateral.storeys
        if storey.stated_drift is not None
    ]
