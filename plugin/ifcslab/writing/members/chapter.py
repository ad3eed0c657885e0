"""The members' chapter, which report.html, report.pdf and tables.xlsx share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ifcslab.language import Language
from ifcslab.results import wording
from ifcslab.results.member_findings import MemberFinding, joined, member_findings_of
from ifcslab.results.member_words import (
    KINDS,
    SOURCES,
    kind_heading,
    kind_name,
    member_name,
    qualifier,
)
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import CheckedMember, CheckRecord, quantity
from ifcslab.results.schema.members import is_of_strength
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
from ifcslab.writing.members.figures import member_figures
from ifcslab.writing.members.groups import MemberGroup, groups_by_kind
from slabengine.checks.check import Status
from slabengine.text import Text
from slabengine.units import Dim, Quantity

if TYPE_CHECKING:
    from ifcslab.run import Run

TITLE = Text("Columns, walls and other members")
ON_PAPER = 4  # marks of each kind that are worked out, beside one for each finding
Row = Sequence[Cell]


class MembersChapter:
    """Each kind has a table of its marks. The ``most`` heavily used marks are shown in full."""

    def __init__(self, run: Run, language: Language, most: int = ON_PAPER) -> None:
        self.results, self.language, self.most = run.results, language, most
        self.kinds = groups_by_kind(run)
        self.findings = member_findings_of(self.results)
        self.places = PlaceNames(self.results.grids)

    def blocks(self) -> Blocks:
        if not self.results.members:
            return
        yield SectionTitle(TITLE, 1)
        yield from self.verdict()
        yield from self._findings()
        yield from self.assumptions()
        for kind, groups in self.kinds.items():
            yield SectionTitle(kind_heading(kind))
            yield self.marks(kind)
            for group in self.in_full(groups):
                yield SectionTitle(self.heading(group), 3)
                yield from self.group(group)
        yield self.listed()
        yield from self._for_the_workbook()

    def verdict(self) -> Blocks:
        if self.results.members_verdict:
            yield Paragraph(self.results.members_verdict, status=self.results.members_status)
        yield Paragraph(
            Text(
                "A mark stands for members of one size, concrete, bars and status, and shows the "
                "worst of their checks. These results change no floor's status."
            ),
            "aside",
        )

    def assumptions(self) -> Blocks:
        if notes := wording.member_assumptions(self.results):
            yield SectionTitle(Text("Assumptions"))
            yield from (Paragraph(note, "item") for note in notes)

    def marks(self, kind: str) -> DataTable:
        heads = (
            Text("Mark"), Text("Count"), Text("Where"), Text("Size"), Text("Bars"),
            Text("Governing check"), Text("Ratio"), Text("Status"),
        )  # fmt: skip
        groups = self.kinds[kind]
        alone = [each.record.mark for each in groups if qualifier(each.lead)]
        note = Text("These marks are checked for gravity alone: {marks}.", marks=", ".join(alone))
        rows = list(map(self._mark, groups))
        return DataTable(KINDS[kind][2], heads, rows, note=note if alone else "")

    def in_full(self, groups: Sequence[MemberGroup]) -> list[MemberGroup]:
        """The worst, and the worst of each finding. One with nothing but a reason is not."""
        worked = [g for g in groups if any(c.demand is not None for c in g.lead.checks)]
        worst = sorted(worked, key=lambda g: (g.lead.status.severity, g.lead.max_ratio or 0.0))
        leading = {finding.member.mark for finding in self.findings}
        return [g for g in worked if g in worst[-self.most :] or g.record.mark in leading]

    def heading(self, group: MemberGroup) -> str:
        return joined(member_name(group.lead), group.record.size)

    def group(self, group: MemberGroup) -> Blocks:
        """Its facts, section and diagrams, its checks, and the working of those of strength."""
        lead, design, say = group.lead, group.design, self.language.say
        yield Facts(list(self._facts(group)))
        if design:
            caption = joined(member_name(lead), self.where(lead))
            yield Figure(caption, partial(member_figures, design, lead.status, self.language))
        heads = (
            Text("Check"), Text("Clause"), Text("Demand"), Text("Capacity"), Text("Ratio"),
            Text("Status"),
        )  # fmt: skip
        rows = [(check.title, check.clause, *_figures(check)) for _, check in group.worst_checks]
        note = say(qualifier(lead)).capitalize()
        yield DataTable(Text("Checks of each mark"), heads, rows, lead.mark, note and f"{note}.")
        for member, check in group.worst_checks:
            magnifies = check.kind == "slenderness" and check.combination
            if check.status != Status.PASS or is_of_strength(check) or magnifies:
                scope = qualifier(member)
                yield WorkedCheck(check, joined(member.mark, self.where(member), scope))

    def listed(self) -> DataTable:
        heads = (
            Text("Kind"), Text("Element"), Text("Where"), Text("Dead"), Text("Live"),
            Text("Reason"),
        )  # fmt: skip
        rows = [
            (kind_name(m.kind), self._name(m), self.where(m), *_loads(m), self._reason(m))
            for m in self.results.members
            if m.listed_only
        ]
        return DataTable(Text("Members that are listed, and not checked"), heads, rows)

    def where(self, member: CheckedMember) -> str:
        place = self.places.name(member.location_m) if member.location_m else None
        return joined(member.floor or member.storey, place, member.name)

    def _name(self, member: CheckedMember) -> str:
        element = self.results.elements.get(member.global_id)
        return (element.name or element.ifc_class) if element else member.global_id

    def _reason(self, member: CheckedMember) -> str | None:
        first = member.checks[0]
        return Text("It is not of concrete.") if first.kind == "material" else first.note

    def _mark(self, group: MemberGroup) -> Row:
        record, check, say = group.record, group.lead.governing, self.language.say
        unchecked = check and check.status == Status.NOT_CHECKED
        return (
            record.mark,
            len(group.members),
            "; ".join(filter(None, (group.storeys, say(group.crossings(self.places))))),
            record.size,
            "; ".join(map(say, record.bars)),
            (check.note if unchecked else check.title) if check else None,
            Utilisation(check.as_provided.ratio if check else None),
            record.status,
        )

    def _facts(self, group: MemberGroup) -> Iterator[tuple[str, Cell]]:
        record, design, say = group.record, group.design, self.language.say
        status = self.language.status(record.status)
        yield Text("Status"), joined(status, qualifier(group.lead))
        yield Text("Count"), len(group.members)
        yield Text("Worst"), joined(self._name(group.lead), self.where(group.lead))
        yield from zip((Text("Dead"), Text("Live")), _loads(group.lead), strict=True)
        yield "f'c", quantity(record.fc_MPa, "MPa") if record.fc_MPa else None
        if record.source:
            label = Text("Bars, {source}", source=SOURCES[record.source])
            yield label, "; ".join(map(say, record.bars))
        if design:
            yield Text("Cover"), Quantity(design.cover, Dim.SIZE) if design.cover else None
            yield from design.facts

    def _findings(self) -> Blocks:
        heads = (
            Text("No."), Text("Where"), Text("Finding, and what to do"), Text("Ratio"),
            Text("Status"),
        )  # fmt: skip
        rows = list(map(self._finding, self.findings))
        yield DataTable(Text("Findings of the members"), heads, rows)

    def _finding(self, finding: MemberFinding) -> Row:
        language = self.language
        told = [
            sentence
            for c in finding.aspects
            for sentence in (f"{language.say(c.title)}:", wording.comparison(c), c.note, c.remedy)
        ]
        words = language.sentences(*told, finding.extent, finding.review)
        return finding.number, finding.where, words, Utilisation(finding.lead.ratio), finding.status

    def _for_the_workbook(self) -> Blocks:
        heads = (
            Text("Mark"), Text("Element"), Text("GlobalId"), Text("Where"), Text("Check"),
            Text("Clause"), Text("Combination"), Text("Demand"), Text("Capacity"), Text("Ratio"),
            Text("Status"), Text("Scope"),
        )  # fmt: skip
        rows = [
            (
                *names,
                c.title,
                c.clause,
                self.language.combination(c.combination),
                *_figures(c),
                qualifier(m),
            )
            for m in self.results.judged_members
            for names in [(m.mark, self._name(m), m.global_id, self.where(m))]
            for c in m.checks
        ]
        yield DataTable(Text("Checks of every member"), heads, rows, on_paper=False)


def _loads(member: CheckedMember) -> list[Cell]:
    return [None if x is None else quantity(x, "kN") for x in (member.dead_kN, member.live_kN)]


def _figures(rated: CheckRecord) -> Row:
    """Demand, capacity, ratio and status."""
    check = rated.as_provided
    pair = (None if x is None else quantity(x, check.unit) for x in (check.demand, check.capacity))
    return *pair, Utilisation(check.ratio), check.status
