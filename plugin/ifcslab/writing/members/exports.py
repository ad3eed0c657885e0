"""The members as property sets, CSV rows and BCF topics."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ifcslab.language import Language
from ifcslab.results import Results
from ifcslab.results.member_findings import MemberFinding, member_findings_of
from ifcslab.results.member_words import OF_ELEMENTS, qualifier
from ifcslab.results.schema import CheckedMember, MemberGroupRecord
from ifcslab.writing.bcf import Topic
from ifcslab.writing.bcf.paragraphs import (
    assumption_list,
    place_in_report,
    topic_title,
    what_to_do,
    why,
)
from slabengine.checks.check import Status
from slabengine.text import Text

NEWTONS_PER_KN = 1e3
Rows = Iterator[Sequence[object]]
Values = dict[str, tuple[str, str | float | None]]  # an IFC measure type, and a value in m, N or Pa


def member_properties(results: Results) -> Iterator[tuple[CheckedMember, Values]]:
    """Each element's worst member, with its properties. A diaphragm is none of its slab's."""
    groups = {group.mark: group for group in results.member_groups}
    by_element = defaultdict(list)
    for member in results.members:
        if member.kind in OF_ELEMENTS:
            by_element[member.global_id].append(member)
    for members in by_element.values():
        worst = max(members, key=lambda m: (not m.listed_only, m.status.severity, m.max_ratio or 0))
        yield worst, _properties(worst, members, groups[worst.mark])


def _properties(
    worst: CheckedMember, members: Sequence[CheckedMember], group: MemberGroupRecord
) -> Values:
    check = worst.governing
    assert check
    unmet = check.status != Status.PASS
    dead, live = _heaviest_loads(members)
    return {
        "Status": ("IfcLabel", worst.status.value),
        "Scope": ("IfcText", qualifier(worst)),
        "ListedOnly": ("IfcBoolean", worst.listed_only or None),
        "Kind": ("IfcLabel", worst.kind),
        "Mark": ("IfcLabel", worst.mark),
        "Marks": ("IfcText", " ".join(dict.fromkeys(member.mark for member in members))),
        "Storey": ("IfcText", worst.storey or None),
        "MaxRatio": ("IfcRatioMeasure", max(member.max_ratio or 0.0 for member in members)),
        "GoverningCheck": ("IfcLabel", check.kind),
        "Clause": ("IfcText", check.clause),
        "Combination": ("IfcText", check.combination or None),
        "Reason": ("IfcText", check.note if unmet else None),
        "Remedy": ("IfcText", check.remedy if unmet else None),
        "Bars": ("IfcText", "; ".join(group.bars) or None),
        "BarSource": ("IfcLabel", group.source),
        "DeadLoad": ("IfcForceMeasure", dead),
        "LiveLoad": ("IfcForceMeasure", live),
        "Assumptions": ("IfcText", " ".join(group.assumptions)),
    }


def _heaviest_loads(members: Sequence[CheckedMember]) -> list[float | None]:
    """The dead and live load, in N, of the storey with the most dead load."""
    loaded = max(members, key=lambda member: member.dead_kN or 0.0)
    return [load and load * NEWTONS_PER_KN for load in (loaded.dead_kN, loaded.live_kN)]


def _name(results: Results, member: CheckedMember) -> str:
    element = results.elements.get(member.global_id)
    return element.name if element else ""


def member_rows(results: Results) -> Rows:
    keys = ("global_id", "kind", "storey", "floor", "status", "max_ratio", "dead_kN", "live_kN")
    yield "mark", "element", *keys, "scope", "size", "bars", "bar_source", "x_m", "y_m", "z_m"
    groups = {group.mark: group for group in results.member_groups}
    for member in results.members:
        group, values = groups[member.mark], (getattr(member, key) for key in keys)
        bars = group.size, "; ".join(group.bars), group.source
        place = member.location_m or (None,) * 3
        yield member.mark, _name(results, member), *values, qualifier(member), *bars, *place


def member_check_rows(results: Results) -> Rows:
    keys = (
        "kind", "title", "status", "ratio", "demand", "capacity", "unit", "clause", "combination",
        "note", "remedy", "key",
    )  # fmt: skip
    yield "mark", "element", "global_id", "member", "storey", *keys, "scope"
    for member in results.members:
        names = member.mark, _name(results, member), member.global_id, member.kind, member.storey
        for check in member.checks:
            yield *names, *(getattr(check, key) for key in keys), qualifier(member)


def member_topics(results: Results, language: Language) -> Iterator[Topic]:
    floors = {floor.name: floor for floor in results.floors}
    for finding in member_findings_of(results):
        member, status = finding.member, language.status(finding.status)
        yield Topic(
            key=finding.key,
            title=topic_title(finding, language),
            description="\n\n".join(filter(None, _paragraphs(finding, results, language))),
            status=finding.status,
            floor=floors.get(member.floor),
            elements=finding.elements,
            labels=(*(spot.member.storey for spot in finding.spots), status),
            closed=finding.accepted is not None,
            focus=[member.global_id],
        )


def _paragraphs(finding: MemberFinding, results: Results, language: Language) -> Iterator[str]:
    """What to do, then why, then what the run took for granted."""
    say = language.say
    yield from what_to_do(finding, results, language)
    yield from (why(finding, check, language) for check in finding.aspects)
    yield say(Text("Element: {name}", name=_name(results, finding.member) or finding.elements[0]))
    yield say(place_in_report(finding, results.code_title))
    yield f"id: {finding.id}"
    group = next(each for each in results.member_groups if each.mark == finding.member.mark)
    yield assumption_list(group.assumptions, language)
