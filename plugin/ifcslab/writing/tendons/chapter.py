"""A floor's tendons: plan, profiles, forces and losses, and the stresses of each span."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ifcslab.language import Language
from ifcslab.results import CheckRecord, FloorRecord
from ifcslab.writing.document.blocks import (
    Blocks,
    Cell,
    DataTable,
    Facts,
    Figure,
    SectionTitle,
    Utilisation,
)
from ifcslab.writing.document.figures.svg import GREY, MEDIUM, TEXT_WIDTH, Sketch
from ifcslab.writing.tendons import wording
from slabengine.analysis.tendons.forces import StressedTendon, mean_along
from slabengine.analysis.tendons.losses import jacked_ends
from slabengine.analysis.tendons.path import nearest_direction, strand_lines
from slabengine.checks.check import worst
from slabengine.results import FloorResult
from slabengine.text import Text
from slabengine.units import MPA, Dim, Quantity

SLAB = "#f3f4f6"
COLOURS = {"x": "#1849a9", "y": "#b3261e"}
MOST_PROFILES, MOST_MARKS = 6, 4
DEPTH_ON_PAPER, PROFILE_PITCH = 11.0, 24.0
STRESSES = {  # by the end of a check's key
    "least": Text("Least precompression"),
    "transfer:tension": Text("Transfer, tension"),
    "transfer:compression": Text("Transfer, compression"),
    "service:tension": Text("Service, tension"),
    "service:compression": Text("Service, compression"),
}


def tendon_blocks(
    name: str, record: FloorRecord, result: FloorResult, language: Language
) -> Blocks:
    if not result.tendons or result.floor.prestress is None:
        return
    mass, prestress = wording.strand_mass(result.tendons), result.floor.prestress
    rate = language.mass_per_area(mass / result.floor.outline.area)
    yield SectionTitle(Text("Tendons"))
    yield Facts(
        [
            (Text("Tendons"), wording.source(result.tendons)),
            (
                Text("Mass of strand"),
                f"{language.mass(mass)}, {rate}",
            ),
            (Text("Mean precompression in {way}", way="x"), _stress(prestress.precompression_x)),
            (Text("Mean precompression in {way}", way="y"), _stress(prestress.precompression_y)),
        ]
    )
    yield Figure(
        Text("The strands, with each group's mark. A dot is a jack."),
        partial(_plan, result, language),
    )
    yield Figure(wording.HEIGHTS, partial(_profiles, result.tendons, language))
    yield _forces(result.tendons, name)
    yield _losses(result.tendons, name)
    yield _heights(result.tendons, name)
    yield _spans(record, name)


def _stress(value: float) -> Quantity:
    return Quantity(value, Dim.STRESS)


def _forces(tendons: Sequence[StressedTendon], scope: str) -> DataTable:
    heads = (
        Text("Mark"), Text("Strands"), Text("Bond"), Text("Length"), Text("Width"),
        Text("Stressed"), Text("At the jack"), Text("At transfer"), Text("Effective force"),
        Text("Elongation"),
    )  # fmt: skip
    rows = [
        (
            each.tendon.id,
            each.tendon.strands,
            wording.bond(each.tendon),
            Quantity(each.tendon.length, Dim.LENGTH),
            Quantity(each.tendon.width, Dim.LENGTH),
            wording.JACKED[jacked_ends(each.tendon)],
            Quantity(each.jacking * each.tendon.area, Dim.FORCE),
            Quantity(mean_along(each.path, each.initial) * each.tendon.area, Dim.FORCE),
            Quantity(each.force, Dim.FORCE),
            Quantity(each.elongation, Dim.SIZE),
        )
        for each in tendons
    ]
    return DataTable(Text("Tendon schedule"), heads, rows, scope, wording.ELONGATION)


def _losses(tendons: Sequence[StressedTendon], scope: str) -> DataTable:
    """Groups that lose the same share a row."""
    heads = (
        Text("Mark"), Text("At the jack"), Text("Friction"), Text("Seating"), Text("Shortening"),
        Text("Long term"), Text("Effective stress"),
    )  # fmt: skip
    marks = defaultdict(list)
    for each in tendons:
        stresses = each.jacking, *each.losses.values(), each.force / each.tendon.area
        marks[tuple(round(value / MPA, 1) * MPA for value in stresses)].append(each.tendon.id)
    rows: list[Sequence[Cell]] = [
        (", ".join(names), *map(_stress, stresses)) for stresses, names in marks.items()
    ]
    return DataTable(
        Text("Losses of prestress"), heads, rows, scope, Text("Losses are means along each tendon.")
    )


def _heights(tendons: Sequence[StressedTendon], scope: str) -> DataTable:
    heads = Text("Mark"), Text("Distance from the start"), Text("Height"), Text("Effective force")
    rows = [
        (
            each.tendon.id,
            Quantity(float(each.path.stations[index]), Dim.LENGTH),
            Quantity(float(each.path.heights[index]), Dim.SIZE),
            Quantity(float(each.effective[index]) * each.tendon.area, Dim.FORCE),
        )
        for each in tendons
        for index in each.path.turns
    ]
    return DataTable(Text("Heights of the tendons"), heads, rows, scope, on_paper=False)


def _spans(record: FloorRecord, scope: str) -> DataTable:
    members = defaultdict(list)
    for check in record.checks:
        if check.kind in ("prestress_stress", "precompression") and "member" in check.details:
            members[check.details["member"]].append(check)
    heads = Text("Span"), *STRESSES.values(), Text("Ratio"), Text("Status")
    rows: list[Sequence[Cell]] = [
        (member, *_span_cells(checks)) for member, checks in members.items()
    ]
    note = Text("The worst stress of each kind, over the whole width of the frame or beam.")
    return DataTable(Text("Stresses in the prestressed concrete"), heads, rows, scope, note)


def _span_cells(checks: Sequence[CheckRecord]) -> Iterator[Cell]:
    for ending in STRESSES:
        yield next(
            (
                _stress_of(c)
                for c in checks
                if ending in c.key.removeprefix(f"{c.kind}:{c.details['member']}:")
            ),
            None,
        )
    yield Utilisation(max((check.ratio or 0.0 for check in checks), default=None))
    yield worst(check.status for check in checks)


def _stress_of(check: CheckRecord) -> Quantity:
    """Early tension that is over its limit is checked as an area of bars."""
    if "As_required_mm2" in check.details:
        return _stress(check.details[f"{check.details['face']}_MPa"] * MPA)
    return _stress(
        ((check.capacity if check.kind == "precompression" else check.demand) or 0) * MPA
    )


def _plan(result: FloorResult, language: Language) -> list[str]:
    floor = result.floor
    sketch = Sketch(floor.outline.bounds, TEXT_WIDTH, 125, (14, 12, 14, 12))
    sketch.shape(floor.outline, SLAB, GREY)
    for beam in floor.beams:
        sketch.shape(beam.outline, stroke=GREY)
    for support in floor.supports:
        sketch.shape(support.outline, GREY, GREY)
    for tendon in (each.tendon for each in result.tendons):
        direction = nearest_direction(tendon)
        lines = [[sketch.point(*at) for at in line.coords] for line in strand_lines(tendon)]
        sketch.lines(lines, stroke=COLOURS[direction])
        for index, end in enumerate(("start", "end")):
            for line in lines if jacked_ends(tendon) in (end, "both") else ():
                sketch.disc(line[index], 0.4, COLOURS[direction])
        dx, dy = tendon.along
        (x0, y0), (x1, y1) = sketch.point(*tendon.start), sketch.point(*tendon.end)
        spots = [
            (x0 - 6 * dx, y0 + 6 * dy),
            (x1 + 6 * dx, y1 - 6 * dy),
            ((x0 + x1) / 2, (y0 + y1) / 2),
        ]
        sketch.label(
            language.say(tendon.id), spots, colour=COLOURS[direction], turned=direction == "y"
        )
    return [sketch.svg()]


def _profiles(tendons: Sequence[StressedTendon], language: Language) -> list[str]:
    """The commonest, one under another, with their depths exaggerated."""
    sets = sorted(wording.by_profile(tendons), key=len, reverse=True)[:MOST_PROFILES]
    height, longest = PROFILE_PITCH * len(sets), max(own[0].tendon.length for own in sets)
    sketch = Sketch((0, 0, TEXT_WIDTH, height), TEXT_WIDTH, height, (0, 0, 0, 0))
    for row, own in enumerate(sets):
        path, top = own[0].path, PROFILE_PITCH * row + 6
        xs = 8 + path.stations * (TEXT_WIDTH - 16) / longest
        high, low = path.host.top.max(), path.host.underside.min()
        upper, lower, ys = (
            top + (high - levels) * DEPTH_ON_PAPER / (high - low)
            for levels in (path.host.top, path.host.underside, path.levels)
        )
        outline = np.column_stack([[*xs, *xs[::-1], xs[0]], [*upper, *lower[::-1], upper[0]]])
        sketch.lines([outline.tolist()], SLAB, GREY)
        colour = COLOURS[nearest_direction(own[0].tendon)]
        sketch.lines([np.column_stack([xs, ys]).tolist()], stroke=colour, weight=MEDIUM)
        marks = ", ".join(each.tendon.id for each in own[:MOST_MARKS]) + "…" * (
            len(own) > MOST_MARKS
        )
        sketch.text(language.say(marks), ((xs[0] + xs[-1]) / 2, top - 2.5))
        for index in path.turns:
            sketch.disc((xs[index], ys[index]), 0.4, colour)
            words = language.say(Quantity(round(float(path.heights[index]), 3), Dim.SIZE))
            sketch.label(words, [(xs[index], top + DEPTH_ON_PAPER + gap) for gap in (2, 4.5)], 2.3)
    return [sketch.svg()]
