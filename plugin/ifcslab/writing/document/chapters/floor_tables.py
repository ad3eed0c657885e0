"""Of each floor: the tables of its strips, punching, beams and reactions."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

import shapely

from ifcslab.results import CheckRecord, quantity
from ifcslab.writing.document.blocks import (
    Blocks,
    Cell,
    DataTable,
    Figure,
    Paragraph,
    SectionTitle,
    Symbol,
    Utilisation,
)
from ifcslab.writing.document.dossier import ReportedFloor
from ifcslab.writing.document.figures.plans import strip_plan
from ifcslab.writing.report.calculations import POSITIONS, bars_of
from slabengine.checks.check import worst
from slabengine.model import DIRECTIONS, Beam, Column, Wall
from slabengine.text import Text
from slabengine.units import UNIT_SYSTEMS, Dim, Quantity

ZONES = {"start": Text("Start"), "span": Text("Span"), "end": Text("End")}
FACES = {"top": Text("Top"), "bottom": Text("Bottom")}
AT_MOST = (
    "As = As,max"  # ends the formula of a section that is rated with all the steel it may have
)


def _symbols(*names: str) -> list[Symbol]:
    return [Symbol(name) for name in names]


def _in_order(name: str) -> list[tuple[int, str]]:
    """A sort key by which X2 comes before X10."""
    return [(int(digits or 0), rest) for digits, rest in re.findall(r"(\d*)(\D*)", name)]


def _detail(check: CheckRecord, key: str, unit: str) -> Quantity | None:
    value = check.details.get(key)
    return None if value is None else quantity(value, unit)


def _size(check: CheckRecord, symbol: str, key: str) -> Quantity | None:
    """A value of the formula or, where the code has no such symbol, a detail in metres."""
    value, unit = check.values.get(symbol, (check.details.get(key), "m"))
    return None if value is None else Quantity(quantity(value, unit).value, Dim.SIZE)


def _figure(check: CheckRecord, value: float | None) -> Quantity | None:
    return None if value is None else quantity(value, check.unit)


def _bars(reported: ReportedFloor, check: CheckRecord) -> str:
    """Those that give the check's capacity."""
    if check.formula.endswith(AT_MOST):
        return Symbol("As,max")
    bars = bars_of(check, reported.dossier.language)
    return f"{bars} †" if _web_limit(check) else bars


def _web_limit(check: CheckRecord) -> bool:
    """Whether its capacity is the most that the web can carry, and not that of its stirrups."""
    return check.kind == "beam_shear" and not check.formula.startswith("φVn =")


def strips(reported: ReportedFloor) -> Blocks:
    checks = [c for c in reported.record.checks if c.kind == "flexure" and "width_m" in c.details]
    if not checks:
        return
    yield SectionTitle(Text("Strips"))
    for direction in DIRECTIONS:
        caption = Text(
            "Strips along {direction}: column strips in blue, middle strips in white, others in "
            "beige, and any that fails in red.",
            direction=direction,
        )
        yield Figure(caption, partial(strip_plan, reported, direction))
    heads = (
        Text("Strip"), Text("Zone"), Text("Face"), *_symbols("b", "d", "Mu", "As,req"),
        Text("Bars"), *_symbols("As", "φMn"), Text("Ratio"), Text("Status"),
    )  # fmt: skip
    checks.sort(key=lambda c: (_in_order(c.details["strip"]), list(ZONES).index(c.details["zone"])))
    note = Text(
        "Each row is the section of greatest demand in its zone; a strip starts at its lower x or "
        "y. The required steel includes the minimum where the moment peaks. As is the anchored "
        "steel of the bars provided, and φMn their strength. A spacing is the mean across the "
        "strip."
    )
    rows = [_strip_row(reported, check) for check in checks]
    yield DataTable(Text("Flexure of the strips"), heads, rows, reported.name, note)
    yield from _at_most(checks)


def _at_most(checks: Iterable[CheckRecord]) -> Blocks:
    if any(check.formula.endswith(AT_MOST) for check in checks):
        note = Text(
            "Where As,max stands for the bars, none suffice, and the strength is the most that "
            "the section can have."
        )
        yield Paragraph(note, "aside")


def _strip_row(reported: ReportedFloor, check: CheckRecord) -> Sequence[Cell]:
    details, (area, unit) = check.details, check.values.get("As", (None, ""))
    required = _detail(check, "As_required_mm2", "mm²")
    if "As,min" not in check.values and (stated := check.values.get("As,req")):
        required = quantity(stated[0] or 0.0, stated[1])  # at the depth of the bars provided
    return (
        details["strip"],
        ZONES[details["zone"]],
        FACES[details["face"]],
        _size(check, "b", "width_m"),
        _size(check, "d", "d_m"),
        _figure(check, check.demand),
        required,
        _bars(reported, check),
        None if area is None else quantity(area, unit),
        _figure(check, check.capacity),
        Utilisation(check.ratio),
        check.status,
    )


def punching(reported: ReportedFloor) -> Blocks:
    say = reported.dossier.language.say
    checks = [c for c in reported.record.checks if "b0_m" in c.details and "Vu_kN" in c.details]
    rows = [_punching_row(reported, check) for check in checks if check.details["b0_m"]]
    if not rows:
        return
    heads = (
        Text("Support"), Text("Position"), *_symbols("b0", "d", "Vu", "Mux", "Muy", "vu", "φvn"),
        Text("Ratio"), Text("Status"),
    )  # fmt: skip
    rows.sort(key=lambda row: _in_order(say(str(row[0]))))
    note = Text("In the governing combination. The strength is that without shear reinforcement.")
    yield SectionTitle(Text("Punching"))
    yield DataTable(Text("Punching at each support"), heads, rows, reported.name, note)
    remedies = [
        (reported.where(check), check.status, check.remedy) for check in checks if check.remedy
    ]
    yield DataTable(
        Text("What punching requires"),
        (Text("Support"), Text("Status"), Text("Requirement")),
        remedies,
        reported.name,
    )


def _punching_row(reported: ReportedFloor, check: CheckRecord) -> Sequence[Cell]:
    alone = check.kind == "punching" and reported.marks.get(next(iter(check.elements), ""))
    position = POSITIONS.get(check.details.get("position", ""))
    return (
        alone or reported.where(check),
        Text("outer") if check.kind == "punching_outer" else position,
        _size(check, "b", "b0_m"),  # at a wall's tip, the stretch that carries Vu
        _size(check, "d", "d_m"),
        _detail(check, "Vu_kN", "kN"),
        _detail(check, "Mux_kNm", "kN·m"),
        _detail(check, "Muy_kNm", "kN·m"),
        _figure(check, check.demand),
        _figure(check, check.capacity),
        Utilisation(check.ratio),
        check.status,
    )


def beams(reported: ReportedFloor) -> Blocks:
    members = {beam.id: beam for beam in reported.floor.beams}
    spans: dict[tuple[str, str], list[CheckRecord]] = defaultdict(list)
    for check in reported.record.checks:
        if check.kind.startswith("beam_") and (beam := check.elements[0]) in members:
            span = check.key.partition(f"{beam}:")[2].partition(":")[0]
            spans[beam, span].append(check)
    if not spans:
        return
    heads = (
        Text("Beam"), Text("Span"), Text("Section"),
        Symbol("Mu,top"), Text("Bars"), Symbol("φMn"), Symbol("Mu,bot"), Text("Bars"),
        Symbol("φMn"), Symbol("Vu"), Text("Stirrups"), Symbol("φVn"), Text("Status"),
    )  # fmt: skip
    rows = [
        (
            reported.marks[beam],
            int(span) if span.isdigit() else span,
            _section(reported, members[beam]),
            *_strength(reported, checks, "beam_flexure", "top"),
            *_strength(reported, checks, "beam_flexure", "bottom"),
            *_strength(reported, checks, "beam_shear", None),
            worst(check.status for check in checks),
        )
        for (beam, span), checks in spans.items()
    ]
    rows.sort(key=lambda row: _in_order(f"{row[0]}.{row[1]}"))
    note = Text(
        "Top bars, bottom bars and shear, each with its greatest demand and the strength of the "
        "steel provided. The status is the worst of the span's checks of strength and depth."
    )
    yield SectionTitle(Text("Beams"))
    yield DataTable(Text("Beams"), heads, rows, reported.name, note)
    every = [check for checks in spans.values() for check in checks]
    yield from _at_most(every)
    if any(map(_web_limit, every)):
        yield Paragraph(Text("† The strength shown is the upper limit for this web."), "aside")


def _strength(
    reported: ReportedFloor, checks: Sequence[CheckRecord], kind: str, face: str | None
) -> tuple[Cell, Cell, Cell]:
    """The demand, the bars and the capacity."""
    own = (c for c in checks if c.kind == kind and c.details.get("face") == face and c.formula)
    forces = (check for check in own if check.unit in ("kN", "kN·m"))
    check = max(forces, key=lambda check: check.urgency, default=None)
    if check is None:
        return None, None, None
    return _figure(check, check.demand), _bars(reported, check), _figure(check, check.capacity)


def _section(reported: ReportedFloor, member: Beam | Column | Wall) -> str:
    """Its sides or its diameter; of a wall, its thickness."""
    unit = UNIT_SYSTEMS[reported.dossier.language.units][Dim.SIZE]
    if isinstance(member, Column):
        corners = member.outline.minimum_rotated_rectangle.boundary.coords
        sides = sorted(math.dist(corners[i], corners[i + 1]) for i in (0, 1))
        if member.round:
            diameter = 2 * shapely.minimum_bounding_radius(member.outline)
            return f"Ø{diameter / unit.size:.3g} {unit.symbol}"
    else:
        sides = [member.width, member.depth] if isinstance(member, Beam) else [member.width]
    return "×".join(f"{float(f'{side / unit.size:.3g}'):g}" for side in sides) + f" {unit.symbol}"


def reactions(reported: ReportedFloor) -> Blocks:
    record, dossier = reported.record, reported.dossier
    if not record.supports:
        return
    members = {member.id: member for member in reported.floor.supports}
    cases, centres = [case.name for case in record.load_cases], reported.sheet.centres
    supports = sorted(record.supports, key=lambda s: _in_order(reported.marks.get(s.global_id, "")))
    rows = [
        (
            reported.marks.get(key := support.global_id),
            Text("column") if support.kind == "column" else Text("bearing wall"),
            _section(reported, members[key]) if key in members else None,
            dossier.places.name(centres[key]) if key in centres else None,
            key,
            *(Quantity(support.cases[case].force_kN, Dim.FORCE) for case in cases),
        )
        for support in supports
    ]
    sums = (sum(support.cases[case].force_kN for support in supports) for case in cases)
    total = (Text("Total"), None, None, None, None, *(Quantity(x, Dim.FORCE) for x in sums))
    heads = (Text("Support"), Text("Role"), Text("Section"), Text("Where"), Text("GlobalId"))
    note = Text("From this floor alone, unfactored, with every span loaded.")
    yield SectionTitle(Text("Reactions"))
    yield DataTable(Text("Reactions"), (*heads, *cases), rows, reported.name, note, total)
