"""Of each floor: its plan, its loads, its contours, and its governing checks worked out."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from ifcslab.language import BAR_MODES
from ifcslab.results import CheckRecord, quantity
from ifcslab.writing.document.blocks import (
    Blocks,
    Cell,
    DataTable,
    Facts,
    Figure,
    Paragraph,
    SectionTitle,
    Utilisation,
    WorkedCheck,
)
from ifcslab.writing.document.dossier import ReportedFloor
from ifcslab.writing.document.figures.contours import contour_plan
from ifcslab.writing.document.figures.plans import floor_plan
from ifcslab.writing.document.figures.sketches import sketch_of
from ifcslab.writing.report.sheets import METHODS
from slabengine.checks.check import Status
from slabengine.model import AreaLoad, Floor, LineLoad
from slabengine.model.loads import Load
from slabengine.text import Text
from slabengine.units import Dim, Quantity

UNLISTED = 5e-4  # the share of a floor's load that may go without a row
_GUESSED_BY = {"D": "superimposed_dead", "L": "live"}


def description(reported: ReportedFloor) -> Blocks:
    record, language, floors = reported.record, reported.dossier.language, reported.sheet.floors
    title = reported.name if len(floors) <= 3 else f"{floors[0].name} … {floors[-1].name}"
    yield SectionTitle(title, 1)
    if len(floors) > 1:
        same = Text(
            "These {count} floors give the same results. The elements named are those of {floor}.",
            count=len(floors),
            floor=record.name,
        )
        yield Paragraph(language.sentences(f"{reported.name}.", same))
    method = record.method and f"{language.say(METHODS.get(record.method, record.method))}."
    steel = None
    if bars := record.reinforcement:
        weight = Text(
            "The slab's bars weigh {mass}, or {density}.",
            mass=language.mass(bars.mass_kg),
            density=language.mass_per_area(bars.mass_kg_per_m2),
        )
        steel = language.sentences(f"{language.say(BAR_MODES[bars.mode]).capitalize()}.", weight)
    yield Facts(
        [
            (Text("Status"), record.status),
            (Text("Level"), "; ".join(language.level(floor.elevation_m) for floor in floors)),
            (Text("Area"), Quantity(record.area_m2, Dim.AREA)),
            (Text("Ribs and topping"), language.sentences(*_ribs(reported.floor)) or None),
            (Text("Method"), language.sentences(method, record.method_reason) or None),
            (Text("Bars"), steel),
        ]
    )
    for note in dict.fromkeys(c.note for c in record.checks if c.status == Status.NOT_CHECKED):
        yield Paragraph(note or "", status=Status.NOT_CHECKED)
    caption = Text(
        "Plan, with the marks of columns, walls and beams. A number in a coloured circle is that "
        "of a finding."
    )
    yield Figure(caption, partial(floor_plan, reported))


def _ribs(floor: Floor) -> Iterator[Text]:
    kinds = (region.ribs for region in floor.regions if region.ribs)
    for width, spacing, topping, along in dict.fromkeys(
        (ribs.width, ribs.spacing, ribs.topping, ribs.directions) for ribs in kinds
    ):
        yield Text(
            "Ribs along {directions}, {width} wide at {spacing}, under a topping of {topping}.",
            directions=", ".join(along),
            width=Quantity(width, Dim.SIZE),
            spacing=Quantity(spacing, Dim.SIZE),
            topping=Quantity(topping, Dim.SIZE),
        )


def loads(reported: ReportedFloor) -> Blocks:
    record, floor = reported.record, reported.floor
    if record.dead_load_kN is None:
        return
    rows = [*_own_weight(floor), *_applied(reported)]
    for case in record.load_cases:
        listed = sum(row[-1].value for row in rows if row[1] == case.name)
        if case.load_kN and abs(rest := case.load_kN - listed) > UNLISTED * abs(case.load_kN):
            source = Text("Beams and the rest, by difference")
            rows.append((source, case.name, None, None, Quantity(rest, Dim.FORCE)))
    heads = (Text("Source"), Text("Load case"), Text("Load"), Text("Acts on"), Text("Total"))
    yield SectionTitle(Text("Loads"))
    yield DataTable(
        Text("Unfactored loads"), heads, sorted(rows, key=lambda row: row[1]), reported.name
    )


LoadRow = tuple[str, str, Cell, Cell, Quantity]


def _own_weight(floor: Floor) -> Iterator[LoadRow]:
    areas: dict[tuple[float, float], float] = defaultdict(float)
    for region in floor.regions:
        areas[round(region.thickness, 4), round(region.self_weight, 6)] += region.outline.area
    for (thickness, weight), area in sorted(areas.items()):
        source = Text("Weight of the slab, {thickness}", thickness=Quantity(thickness, Dim.SIZE))
        total = Quantity(weight * area, Dim.FORCE)
        yield source, "D", Quantity(weight, Dim.PRESSURE), Quantity(area, Dim.AREA), total


def _applied(reported: ReportedFloor) -> Iterator[LoadRow]:
    """By source, case and kind. Loads of different sizes have their range."""
    groups: dict[tuple[str, str, Dim, Dim], list[tuple[float, float]]] = defaultdict(list)
    for load in reported.floor.loads:
        extent, dim = _extent(load, reported.floor)
        for case, value in load.cases.items():
            if abs(value * extent.value) > 1e-9:
                source = _source(reported, load.source, case.name)
                groups[source, case.name, dim, extent.dim].append((value, extent.value))
    say = reported.dossier.language.say
    for (source, name, dim, over), parts in groups.items():
        low, high = (Quantity(pick(value for value, _ in parts), dim) for pick in (min, max))
        size = low if say(low) == say(high) else f"{say(low)} … {say(high)}"
        reach = Quantity(sum(part for _, part in parts), over)
        total = Quantity(sum(value * part for value, part in parts), Dim.FORCE)
        points = Text("Points: {count}", count=len(parts))
        yield source, name, size, points if over == Dim.NONE else reach, total


def _extent(load: Load, floor: Floor) -> tuple[Quantity, Dim]:
    """What a load acts on, and what its value measures."""
    if isinstance(load, AreaLoad):
        covered = floor.outline if load.outline is None else floor.outline & load.outline
        return Quantity(covered.area, Dim.AREA), Dim.PRESSURE
    if isinstance(load, LineLoad):
        return Quantity(math.dist(load.start, load.end), Dim.LENGTH), Dim.LINE_LOAD
    return Quantity(1.0), Dim.FORCE


def _source(reported: ReportedFloor, source: str, case: str) -> str:
    dossier = reported.dossier
    if source == "settings":
        guessed = _GUESSED_BY.get(case) in dossier.results.guessed
        return Text("Assumed") if guessed else Text("Project data")
    if source not in dossier.results.elements:
        return source
    # Elements of one Revit type differ by a last number.
    return Text("Model: {name}", name=re.sub(r":\d+$", "", dossier.element_name(source)))


def contours(reported: ReportedFloor) -> Blocks:
    plate = reported.sheet.result.plate
    if plate is None or (field := plate.plate) is None:
        return
    plan = partial(contour_plan, reported.floor, field, language=reported.dossier.language)
    moments = (
        (field.hogging[:, 0], Text("Top bars in x")),
        (field.hogging[:, 1], Text("Top bars in y")),
        (field.sagging[:, 0], Text("Bottom bars in x")),
        (field.sagging[:, 1], Text("Bottom bars in y")),
    )
    sags = [(field.dead_deflection + field.live_deflection, Text("Elastic, D + L"))]
    if field.long_term_deflection is not None:
        sags.append((field.long_term_deflection, Text("Long term, cracked")))
    else:
        sags.append((field.live_deflection, Text("Elastic, L")))
    yield SectionTitle(Text("Moments and deflections"))
    yield Figure(
        Text(
            "Factored design moments of the plate model, with their peaks. A peak is the value at "
            "one point; the bars are designed for the moment across a strip."
        ),
        lambda: [plan(values, Dim.MOMENT_PER_WIDTH, title) for values, title in moments],
    )
    yield Figure(
        Text("Deflections at service loads, with their peaks."),
        lambda: [plan(values, Dim.SIZE, title) for values, title in sags],
    )


def governing_checks(reported: ReportedFloor) -> Blocks:
    """The worst of each title, and the worst of each finding."""
    heads = (
        Text("Check"), Text("Where"), Text("Demand"), Text("Capacity"), Text("Ratio"),
        Text("Status"),
    )  # fmt: skip
    rows = [(*_outcome(reported, checks[0]), len(checks)) for checks in reported.by_title]
    yield SectionTitle(Text("Governing checks"))
    yield DataTable(
        Text("The worst check of each kind"), (*heads, Text("Number")), rows, reported.name
    )
    every = [(*_outcome(reported, c), c.clause, c.key) for c in reported.record.checks]
    yield DataTable(
        Text("All checks"), (*heads, Text("Clause"), "id"), every, reported.name, on_paper=False
    )
    leads = {finding.number: spot.lead for finding, spot in reversed(reported.sheet.spots)}
    worst = (checks[0] for checks in reported.by_title)
    for check in {check.key: check for check in (*worst, *leads.values())}.values():
        if check.formula and (check.demand or check.status != Status.PASS):
            yield WorkedCheck(check, reported.where(check), partial(sketch_of, reported, check))


def _outcome(reported: ReportedFloor, check: CheckRecord) -> Sequence[Cell]:
    figures = (
        None if x is None else quantity(x, check.unit) for x in (check.demand, check.capacity)
    )
    title = Text("{title} (excused)", title=check.title) if check.excused else check.title
    return title, reported.where(check), *figures, Utilisation(check.ratio), check.status
