"""The views of an analysed floor: contours, strips, punching perimeters and bars."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ifcslab.language import ratio_text
from ifcslab.viewer import palette
from ifcslab.viewer.palette import COOL, WARM, Key, band_keys, band_limits
from ifcslab.viewer.scene import Contours, PageView, SceneElement, SceneLabel, SceneLines
from ifcslab.viewer.shapes import Floats, Triangles, drape, plan_segments, plan_triangles, soup
from ifcslab.viewer.strips import strips_in_plan
from ifcslab.viewer.tendons import tendon_view
from ifcslab.viewer.verdicts import heading, worst_first
from slabengine.analysis.actions import PlateField
from slabengine.bars.reinforcement import BarGroup, Reinforcement
from slabengine.checks.check import Check, Status
from slabengine.checks.members.sections import SlabSections
from slabengine.codes.code import Code
from slabengine.layout.parts import CutPart, DesignSection, Layout, Strip
from slabengine.model import Direction, Face, Floor
from slabengine.model.geometry import DIRECTIONS, FACES
from slabengine.results import FloorResult
from slabengine.text import Text
from slabengine.units import Dim, Unit, UnitSystem

SURFACE_LIFT, LINE_LIFT = 0.012, 0.055
LABEL_GAP = 4.0
FINDINGS = (Status.CONDITIONAL, Status.FAIL)
NO_STEEL_IS_ENOUGH = Key(palette.INK, Text("slab too thin at this point"))
STRIPS = {
    "middle": Key("#cfe5f5", Text("middle strip")),
    "field": Key("#d6ecd2", Text("strip outside frames")),
    "column": Key("#fbc98e", Text("column strip")),
}
BARS = {
    "bottom": Key("#2166ac", Text("bottom")),
    "top": Key("#d6452b", Text("top")),
    "transfer": Key("#8e2a8b", Text("moment transfer")),
    "integrity": Key("#0b8a5c", Text("integrity")),
    "trim": Key("#e69f00", Text("trim at openings")),
    "corner": Key("#12a5b8", Text("corner")),
    "stirrup": Key("#1f2933", Text("stirrups")),
    "stud": Key("#1f2933", Text("studs")),
}
SOURCES = {
    "designed": Text("as designed"),
    "stated": Text("as stated"),
    "modelled": Text("as modelled"),
}

Named = Iterator[tuple[str, PageView]]


def floor_views(
    result: FloorResult, code: Code, bodies: Sequence[SceneElement], units: UnitSystem
) -> dict[str, PageView]:
    """Whichever views the floor's results allow."""
    floor, layout = result.floor, result.layout
    plain = PageView(
        "", (), tuple(palette.SLAB if body.slab else palette.SUPPORT for body in bodies)
    )
    views: dict[str, PageView] = {}
    if layout and result.plate and (field := result.plate.plate):
        mesh = Triangles(drape(floor, field.nodes, SURFACE_LIFT), field.triangles)
        views.update(_moments(plain, mesh, field, units[Dim.MOMENT_PER_WIDTH]))
        views.update(_deflection(plain, mesh, field, units[Dim.SIZE]))
        if not floor.tendons:  # which carry most of the moment
            sections = SlabSections(floor, layout, code)
            views.update(_steel(plain, mesh, field, sections, units[Dim.STEEL_PER_WIDTH]))
    if layout:
        views.update(_strips(plain, floor, layout))
    views.update(_perimeters(plain, result))
    if result.bars and result.bars.groups:
        views.update(_bars(plain, result.bars))
    views.update(tendon_view(plain, result))
    return views


def finding_marks(result: FloorResult) -> list[SceneLines]:
    """Where the checks that fail, or need something built, were made."""
    return _outlines(result.floor, result.checks, FINDINGS)


def finding_labels(result: FloorResult, most: int) -> list[SceneLabel]:
    """The worst findings by name, far enough apart to be read."""
    labels: list[SceneLabel] = []
    for check in worst_first(c for c in result.checks if c.status in FINDINGS and c.at):
        label = _label(result.floor, check, heading(check))
        if all(math.dist(label.at, other.at) > LABEL_GAP for other in labels):
            labels.append(label)
        if len(labels) == most:
            break
    return labels


def _label(floor: Floor, check: Check, text: str) -> SceneLabel:
    at = drape(floor, np.array([check.at]), LINE_LIFT)[0]
    return SceneLabel(tuple(at), text, palette.STATUS[check.status])


def _outlines(
    floor: Floor, checks: Sequence[Check], statuses: Sequence[Status]
) -> list[SceneLines]:
    lines = []
    for status in statuses:
        if shapes := [check.shape for check in checks if check.status is status and check.shape]:
            ends = drape(floor, plan_segments(shapes), LINE_LIFT + 0.003 * status.severity)
            lines.append(SceneLines(ends, palette.STATUS[status], 3.0))
    return lines


def _bands(values: Floats, limits: Floats) -> Floats:
    return np.clip(values / limits[1], 0.0, len(limits) - 1.01)


def _keys(limits: Floats, colours: Sequence[str]) -> list[Key]:
    return band_keys(limits[1:-1].tolist(), colours)


def _contours(
    plain: PageView, title: str, mesh: Triangles, bands: Floats, keys: list[Key]
) -> PageView:
    surface = Contours(mesh, bands, tuple(key.colour for key in keys))
    return replace(plain, title=title, legend=tuple(reversed(keys)), surface=surface)


def _moments(plain: PageView, mesh: Triangles, field: PlateField, unit: Unit) -> Named:
    sagging, hogging = np.abs(field.sagging) / unit.size, np.abs(field.hogging) / unit.size
    low, high = band_limits(sagging, len(COOL)), band_limits(hogging, len(WARM))
    keys = [Key(c, Text("{band} sagging", band=band)) for c, band in _keys(low, COOL)[::-1]]
    keys += [Key(c, Text("{band} hogging", band=band)) for c, band in _keys(high, WARM)]
    bands = len(COOL) + np.where(hogging > sagging, _bands(hogging, high), -_bands(sagging, low))
    for axis, direction in enumerate(DIRECTIONS):
        title = Text("Design moment for bars in {way}, {unit}", way=direction, unit=unit.symbol)
        yield f"moment-{direction}", _contours(plain, title, mesh, bands[:, axis], keys)


def _deflection(plain: PageView, mesh: Triangles, field: PlateField, unit: Unit) -> Named:
    if field.long_term_deflection is not None:
        sag = field.long_term_deflection / unit.size
        title = Text("Long-term deflection, cracked, {unit}", unit=unit.symbol)
    else:
        sag = (field.dead_deflection + field.live_deflection) / unit.size
        title = Text("Elastic deflection, dead + live, uncracked, {unit}", unit=unit.symbol)
    limits = band_limits(sag, len(COOL))
    view = _contours(plain, title, mesh, _bands(sag, limits), _keys(limits, COOL))
    deepest = int(sag.argmax())
    label = SceneLabel(tuple(mesh.vertices[deepest]), f"{sag[deepest]:.3g} {unit.symbol}")
    yield "deflection", replace(view, labels=(label,))


def _steel(
    plain: PageView, mesh: Triangles, field: PlateField, sections: SlabSections, unit: Unit
) -> Named:
    regions = np.asarray(sections.floor.region_index.nearest(shapely.points(field.nodes)))
    for face, moments, colours in zip(
        FACES, (field.hogging, field.sagging), (WARM, COOL), strict=True
    ):
        areas = np.column_stack(
            [
                required_steel(sections, regions, direction, face, np.abs(moments[:, axis]))
                for axis, direction in enumerate(DIRECTIONS)
            ]
        )
        limits = band_limits(areas / unit.size, len(colours))
        bands = np.where(np.isinf(areas), len(colours) + 0.99, _bands(areas / unit.size, limits))
        keys = _keys(limits, colours) + [NO_STEEL_IS_ENOUGH] * bool(np.isinf(areas).any())
        for axis, direction in enumerate(DIRECTIONS):
            title = Text(
                "Steel for strength, {face}, in {way}, {unit}",
                face=BARS[face].label,
                way=direction,
                unit=unit.symbol,
            )
            yield f"steel-{face}-{direction}", _contours(plain, title, mesh, bands[:, axis], keys)


def required_steel(
    sections: SlabSections, regions: np.ndarray, direction: Direction, face: Face, moments: Floats
) -> Floats:
    """Steel per width at points in the given regions; infinite where no compliant steel exists."""
    areas = np.zeros(len(moments))
    metre = Strip("", direction, "field", (0.0, 1.0), (0.0, 1.0), ())
    for index in np.unique(regions):
        part = CutPart(0.0, 1.0, sections.floor.regions[index])
        section = sections.of(metre, DesignSection(direction, 0.0, (part,), "span", False), face)
        steps = np.linspace(0.0, sections.rules.largest_moment(section), 40)
        table = [sections.rules.required_steel(section, float(moment)) for moment in steps]
        here = regions == index
        areas[here] = np.interp(moments[here], steps, table, right=np.inf)
    return areas


def _strips(plain: PageView, floor: Floor, layout: Layout) -> Named:
    for direction in DIRECTIONS:
        strips = strips_in_plan(layout, direction)
        if not strips:
            continue
        shapes = shapely.intersection([shape for _, shape in strips], floor.outline)
        kinds = np.array([strip.kind for strip, _ in strips])
        corners = [
            drape(floor, plan_triangles(shapes[kinds == kind]), SURFACE_LIFT + 0.004 * layer)
            for layer, kind in enumerate(STRIPS)
        ]
        bands = np.repeat(np.arange(len(STRIPS)) + 0.5, [len(points) for points in corners])
        mesh, title = soup(np.concatenate(corners)), Text("Design strips in {way}", way=direction)
        view = _contours(plain, title, mesh, bands, list(STRIPS.values()))
        borders = SceneLines(drape(floor, plan_segments(shapes), 0.024), palette.SUPPORT)
        yield f"strips-{direction}", replace(view, lines=(borders,))


def _perimeters(plain: PageView, result: FloorResult) -> Named:
    checks = [check for check in result.checks if check.kind.startswith("punching") and check.shape]
    if not checks:
        return
    labels: dict[tuple[int, int], SceneLabel] = {}
    for check in worst_first(checks):
        if check.at and check.ratio is not None:
            place = round(check.at[0]), round(check.at[1])
            labels.setdefault(place, _label(result.floor, check, ratio_text(check.ratio) or "∞"))
    yield (
        "perimeters",
        replace(
            plain,
            title=Text("Punching perimeters and ratios"),
            legend=palette.STATUS_KEYS,
            lines=tuple(_outlines(result.floor, checks, list(Status))),
            labels=tuple(labels.values()),
        ),
    )


def _bar_key(group: BarGroup) -> Key:
    return BARS.get(group.role) or BARS[group.face or "stirrup"]


def _bars(plain: PageView, bars: Reinforcement) -> Named:
    segments = defaultdict(list)
    for group, axes in bars.polylines():
        ends = np.stack([axes[:, :-1], axes[:, 1:]], axis=2).reshape(-1, 3)
        segments[group.face, _bar_key(group), group.role in ("mat", "modelled")].append(ends)
    layers = [
        (face, key, SceneLines(np.concatenate(ends), key.colour, 1.0 if thin else 1.6))
        for (face, key, thin), ends in segments.items()
    ]
    for name, faces in {"bars": FACES, "bars-top": ("top",), "bars-bottom": ("bottom",)}.items():
        shown = [(key, lines) for face, key, lines in layers if face in (*faces, None)]
        yield (
            name,
            replace(
                plain,
                title=Text(
                    "Bars {source}: {faces}",
                    source=SOURCES[bars.source],
                    faces=tuple(BARS[face].label for face in faces),
                ),
                legend=tuple(key for key in BARS.values() if key in dict(shown)),
                lines=tuple(lines for _, lines in shown),
                see_through=True,
            ),
        )
