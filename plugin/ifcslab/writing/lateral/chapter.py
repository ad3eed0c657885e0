"""The earthquake's chapter, which report.html, report.pdf and tables.xlsx share."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ifcslab.language import Language
from ifcslab.results import CheckRecord, Results, quantity, wording
from ifcslab.results.findings import Finding
from ifcslab.results.lateral_findings import lateral_findings_of
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import LateralRecord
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
from ifcslab.writing.lateral import plots, tables
from slabengine.lateral import GRAVITY
from slabengine.text import Text
from slabengine.units import Dim, Quantity

TITLE = Text("Earthquake")
METHODS = {"modal": Text("response spectrum, by CQC"), "static": Text("equivalent static forces")}
SECTIONS = {"gross": Text("gross"), "cracked": Text("cracked")}
PLOTS = Text(
    "The reduced spectrum with the main modes, the design shears, and the drifts as the code "
    "limits them."
)


def lateral_chapter(results: Results, language: Language) -> Blocks:
    if (lateral := results.lateral) is None:
        return
    yield SectionTitle(TITLE, 1)
    yield Paragraph(results.lateral_verdict or "", status=lateral.status)
    yield Paragraph(Text("These checks are the building's, and change no floor's status."), "aside")
    yield from _titled(_findings(lateral_findings_of(results), language))
    if lateral.modes:
        yield from _analysis(results, lateral, language)
        yield from _checks(results, lateral)
        yield SectionTitle(Text("Assumptions"))
        yield from (Paragraph(note, "item") for note in lateral.assumptions)


def _titled(*shown: DataTable) -> Blocks:
    for table in shown:
        if table.rows and table.on_paper:
            yield SectionTitle(table.title)
        yield table


def _analysis(results: Results, lateral: LateralRecord, language: Language) -> Blocks:
    yield SectionTitle(Text("Site and model"))
    yield Facts(list(_facts(lateral)))
    blocks = sorted({each.block for each in lateral.directions})
    for block in blocks:
        caption = Text("Block {number}. {text}", number=block, text=PLOTS) if blocks[1:] else PLOTS
        yield Figure(caption, partial(plots.block_plots, lateral, block, language))
    yield from _titled(tables.base_shears(lateral), tables.modes(lateral), tables.masses(lateral))
    yield tables.every_mode(lateral)
    yield from _titled(*tables.storeys(lateral), *tables.connections(results, lateral))


def _facts(lateral: LateralRecord) -> Iterator[tuple[str, Cell]]:
    site = (f"{k} = {v if isinstance(v, str) else f'{v:.4g}'}" for k, v in lateral.site.items())
    yield Text("Code"), lateral.code_title
    yield Text("Site"), "; ".join(site) or None
    yield Text("Method"), METHODS[lateral.method]
    yield Text("Sections"), SECTIONS[lateral.stiffness or "gross"]
    bending = Text("in the model") if lateral.slab_bending else Text("not in the model")
    yield Text("Bending of slabs"), bending
    yield Text("Accidental eccentricity"), f"{100 * (lateral.eccentricity or 0):g} %"
    yield Text("Seismic weight"), Quantity(GRAVITY * (lateral.mass_t or 0.0), Dim.FORCE)
    yield Text("Angle of x from the model's"), f"{lateral.angle_deg:z.1f}°"


def _findings(findings: Sequence[Finding], language: Language) -> DataTable:
    heads = (
        Text("No."), Text("Where"), Text("Finding, and what to do"), Text("Ratio"), Text("Status"),
    )  # fmt: skip
    rows = []
    for finding in findings:
        told = [
            sentence
            for c in finding.aspects
            for sentence in (f"{language.say(c.title)}:", wording.comparison(c), c.note, c.remedy)
        ]
        words = language.sentences(*told, finding.extent, finding.review, f"id: {finding.id}")
        ratio = Utilisation(finding.lead.ratio)
        rows.append((finding.number, finding.where, words, ratio, finding.status))
    return DataTable(Text("Findings of the earthquake"), heads, rows)


def _checks(results: Results, lateral: LateralRecord) -> Blocks:
    """The worst of each title in a table, and worked out; all of them in the workbook."""
    places, alike = PlaceNames(results.grids), defaultdict(list)
    for check in lateral.checks:
        alike[check.title].append(check)
    worst = [max(checks, key=lambda check: check.urgency) for checks in alike.values()]

    def where(check: CheckRecord) -> str:
        floor: str = check.details.get("floor", "")
        place = check.location_m and places.name(check.location_m)
        return Text("{floor}, {place}", floor=floor, place=place) if place else floor

    def row(check: CheckRecord) -> Sequence[Cell]:
        pair = (check.demand, check.capacity)
        figures = ("" if x is None else quantity(x, check.unit) for x in pair)
        ratio = Utilisation(check.ratio)
        return check.title, where(check), check.clause, *figures, ratio, check.status

    heads = (
        Text("Check"), Text("Where"), Text("Clause"), Text("Demand"), Text("Capacity"),
        Text("Ratio"), Text("Status"),
    )  # fmt: skip
    every = DataTable(Text("Every lateral check"), heads, list(map(row, lateral.checks)))
    yield replace(every, on_paper=False)
    brief = [(*cells[:3], *cells[5:]) for cells in map(row, worst)]
    yield from _titled(DataTable(Text("Lateral checks"), (*heads[:3], *heads[5:]), brief))
    yield from (WorkedCheck(check, where(check)) for check in worst if check.clause or check.values)
