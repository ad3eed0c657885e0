"""The basis of design: codes, materials, loads, the structure, and the balance of its loads."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ifcslab.applying import code_of
from ifcslab.results.roles import role_name
from ifcslab.results.wording import assumptions_by_floor
from ifcslab.writing.document.blocks import (
    Blocks,
    Cell,
    DataTable,
    Facts,
    Paragraph,
    SectionTitle,
    Symbol,
)
from ifcslab.writing.document.dossier import Dossier
from ifcslab.writing.report.sheets import METHODS
from slabengine.errors import MissingRule
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import UNIT_SYSTEMS, Dim, Quantity

# This assumption explains a ratio that the report does not print.
SECTION_RATIO = "The slab's bars are designed: a flexure ratio is"
MOST_NAMES = 4
SHOWN_UNITS = (Dim.LENGTH, Dim.SIZE, Dim.FORCE, Dim.MOMENT, Dim.PRESSURE, Dim.STRESS)


def basis(dossier: Dossier) -> Blocks:
    yield SectionTitle(Text("Basis of design"), 1)
    for section in (_codes, _materials, _loads, _combinations, _structure, _balance, _assumptions):
        yield from section(dossier)


def _codes(dossier: Dossier) -> Blocks:
    results, language = dossier.results, dossier.language
    methods = dict.fromkeys(floor.method for floor in results.floors if floor.method)
    units = (UNIT_SYSTEMS[language.units][dim].symbol for dim in SHOWN_UNITS)
    yield SectionTitle(Text("Code and methods"))
    yield Facts(
        [
            (Text("Code"), results.code_title),
            (Text("Analysis"), "; ".join(language.say(METHODS.get(m, m)) for m in methods) or None),
            (Text("Units"), ", ".join(units)),
        ]
    )
    yield Paragraph(
        Text(
            "Each floor is analysed with its own supports and with the loads that stand on it. "
            "Each check cites its clause, and names the code of any clause that is borrowed."
        )
    )


def _materials(dossier: Dossier) -> Blocks:
    heads = (
        Text("Floor"), Text("Members"), Symbol("f'c"), Symbol("Ec"), Text("Unit weight"),
        Symbol("fy"), Text("Cover"),
    )  # fmt: skip
    yield SectionTitle(Text("Materials"))
    yield DataTable(
        Text("Materials"),
        heads,
        list(_material_rows(dossier)),
        note=Text("From the project data or the model, unless listed among the assumptions."),
    )


def _material_rows(dossier: Dossier) -> Iterator[Sequence[Cell]]:
    loading = code_of(dossier.run.settings).loading
    floors: dict[tuple[Text, Concrete, float, float], dict[str, None]] = defaultdict(dict)
    for result in dossier.run.outcome.floors:
        floor = result.floor
        beams = [beam for beam in floor.beams if beam.material == "concrete"]
        for name, parts, cover in (
            (Text("Slabs"), floor.regions, floor.cover),
            (Text("Beams"), beams, floor.beam_cover),
        ):
            for part in parts:
                floors[name, part.concrete, floor.steel.fy, cover][floor.name] = None
    for (name, concrete, fy, cover), names in floors.items():
        everywhere = len(names) == len(dossier.results.floors) > 1
        yield (
            Text("All floors") if everywhere else ", ".join(names),
            name,
            Quantity(concrete.fc, Dim.STRESS),
            Quantity(loading.modulus(concrete), Dim.STRESS),
            Quantity(concrete.unit_weight, Dim.UNIT_WEIGHT),
            Quantity(fy, Dim.STRESS),
            Quantity(cover, Dim.SIZE),
        )


def _loads(dossier: Dossier) -> Blocks:
    rows = [
        (
            each.name,
            case.name,
            Text("permanent") if case.permanent else Text("variable"),
            Quantity(case.load_kN, Dim.FORCE),
            Quantity(case.load_kN / each.record.area_m2, Dim.PRESSURE),
        )
        for each in dossier.floors
        for case in each.record.load_cases
        if case.load_kN is not None
    ]
    heads = (Text("Floor"), Text("Load case"), Text("Acts as"), Text("Total"), Text("Mean"))
    yield SectionTitle(Text("Loads"))
    yield Paragraph(
        Text(
            "D is the dead load, with the weight of the structure; L is the live load. The "
            "chapter of each floor lists its loads and their sources."
        )
    )
    yield DataTable(Text("Load cases"), heads, rows, note=Text("Unfactored, on one floor."))


def _combinations(dossier: Dossier) -> Blocks:
    heads = (Text("Combination"), Text("Use"), Text("Source"))
    yield SectionTitle(Text("Load combinations"))
    yield DataTable(Text("Load combinations"), heads, list(dict.fromkeys(_combined(dossier))))
    with suppress(MissingRule):
        yield Paragraph(
            Text(
                'A combination marked "{pattern}" has the live load on some spans only ({clause}).',
                pattern=Text("pattern"),
                clause=code_of(dossier.run.settings).loading.pattern_clause,
            )
        )


def _combined(dossier: Dossier) -> Iterator[tuple[Cell, ...]]:
    code = code_of(dossier.run.settings)
    for each in dossier.floors:
        loading = code.loading.for_cases(each.floor.named_cases)
        kinds = {"gravity": Text("Strength, gravity")}
        if each.floor.seismic.declared:
            kinds["seismic"] = Text("Strength, earthquake")
        for kind, use in kinds.items():
            with suppress(MissingRule):
                source = loading.gravity_clause if kind == "gravity" else code.title
                source = Text("Assumed") if kind in loading.unsourced else source
                source = Text("Project data") if kind in loading.stated else source
                yield from ((one.name, use, source) for one in getattr(loading, kind))
        yield loading.service.name, Text("Service"), None
        yield loading.sustained(each.floor).name, Text("Service, sustained"), None


def _structure(dossier: Dossier) -> Blocks:
    results, say = dossier.results, dossier.language.say
    yield SectionTitle(Text("The structure as it was read"))
    heads = (
        Text("Floor"), Text("Thickness"), Text("Columns"), Text("Walls"), Text("Beams"),
        Text("Openings"), Text("Method"),
    )  # fmt: skip
    rows: list[Sequence[Cell]] = []
    for each in dossier.floors:
        floor, method = each.floor, each.record.method
        sizes = sorted({round(region.thickness, 3) for region in floor.regions})
        members = (floor.columns, floor.walls, floor.beams, floor.openings)
        counts = (len({member.id for member in kind}) for kind in members)
        thickness = "; ".join(say(Quantity(size, Dim.SIZE)) for size in sizes)
        rows.append((each.name, thickness, *counts, METHODS.get(method or "", method)))
    yield DataTable(Text("Members of each floor"), heads, rows)
    roles = Counter(
        (role_name(each.role), each.ifc_class, each.reason or "")
        for each in results.elements.values()
    )
    yield DataTable(
        Text("Roles of the elements"),
        (Text("Role"), Text("Class"), Text("Number"), Text("Why")),
        [(role, kind, count, why) for (role, kind, why), count in sorted(roles.items())],
    )
    skipped = defaultdict(list)
    for slab in results.skipped:
        skipped[slab.reason].append(dossier.element_name(slab.global_id))
    yield DataTable(
        Text("Slabs in no floor"),
        (Text("Why"), Text("Number"), Text("Slabs")),
        [(why, len(names), _a_few(names)) for why, names in skipped.items()],
    )


def _a_few(names: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return "; ".join([*distinct[:MOST_NAMES], *["…"] * (len(distinct) > MOST_NAMES)])


def _balance(dossier: Dossier) -> Blocks:
    rows: list[Sequence[Cell]] = []
    for each in dossier.floors:
        for case in each.record.load_cases:
            if case.load_kN is not None:
                held = sum(s.cases[case.name].force_kN for s in each.record.supports)
                forces = (Quantity(force, Dim.FORCE) for force in (case.load_kN, held))
                missed = 100 * (held - case.load_kN) / case.load_kN if case.load_kN else 0.0
                rows.append((each.name, case.name, *forces, Quantity(missed)))
    heads = (
        Text("Floor"),
        Text("Load case"),
        Text("Load"),
        Text("Reactions"),
        Text("Difference, %"),
    )
    if rows:
        yield SectionTitle(Text("Balance of loads and reactions"))
        yield DataTable(Text("Loads and reactions"), heads, rows)


def _assumptions(dossier: Dossier) -> Blocks:
    listed = [
        (text, ", ".join(floors))
        for text, floors in assumptions_by_floor(dossier.results)
        if not text.startswith(SECTION_RATIO) and dossier.language.say(text)
    ]
    yield SectionTitle(Text("Assumptions"))
    for text, floors in listed:
        yield Paragraph(dossier.language.sentences(text, floors and f"({floors})"), "item")
    yield DataTable(
        Text("Assumptions"), (Text("Assumptions"), Text("Floors")), listed, on_paper=False
    )
