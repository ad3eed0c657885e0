"""What the panel says of results.json: the verdict, and the rows of its list."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from .about import Json
from .words import ratio_text, say, status_name, t

NO_SPAN = ("ground", "footing", "finish")  # roles of slabs that need no check
Point = tuple[float, float, float]


@dataclass(frozen=True)
class ListedRow:
    """A question, a finding, or the heading of a group, which has no status."""

    heading: str
    status: str = ""
    lines: list[str] = field(default_factory=list)
    record: Json = field(default_factory=dict)

    @property
    def answers(self) -> list[Json]:
        return list(self.record.get("answers", ()))


def rows_of(results: Json) -> Iterator[ListedRow]:
    """The questions, then the findings in their order of danger, the accepted last."""
    if results["questions"]:
        yield ListedRow(t("Questions"))
    for question in results["questions"]:
        text = say(results, question["text"])
        yield ListedRow(text, "not_checked", [text], question)
    findings = (finding for finding in results["findings"] if not finding["question"])
    for group, members in groupby(findings, _group):
        yield ListedRow(group.capitalize())
        yield from (_finding(results, finding) for finding in members)


def _group(finding: Json) -> str:
    if finding["accepted"]:
        return t("Acceptances")
    if finding.get("subject") == "member":
        return t("Members")
    if finding.get("subject") == "lateral":
        return t("Earthquake")
    names = {"strength": t("strength"), "service": t("service"), "detailing": t("detailing")}
    return names.get(finding["danger"]) or finding["danger"]


def _finding(results: Json, finding: Json) -> ListedRow:
    first = results["elements"].get(next(iter(finding["elements"]), ""), {})
    title, ratio = say(results, finding["title"]), ratio_text(finding["ratio"])
    place = ", ".join(filter(None, (first.get("name"), say(results, finding["where"]))))
    lines = [
        f"{finding['number']}. {title}: {status_name(finding['status'])} {ratio}".rstrip(),
        place,
        *(say(results, finding[key]) for key in ("comparison", "note", "remedy", "extent")),
        _review(finding),
    ]
    heading = ", ".join(filter(None, (f"{ratio} {title}".lstrip(), place)))
    status = "accepted" if finding["accepted"] else finding["status"]
    return ListedRow(heading, status, [line for line in lines if line], finding)


def _review(finding: Json) -> str:
    if entry := finding["accepted"]:
        return t("Accepted by {by}: {reason}", by=entry["by"], reason=entry["reason"])
    if entry := finding["lapsed"]:
        return t("Its acceptance by {by} has lapsed: it has become worse.", by=entry["by"])
    return ""


def verdict_lines(results: Json) -> Iterator[str]:
    """The verdict, and all that qualifies it."""
    yield say(results, results["verdict"])
    for key in ("members_verdict", "lateral_verdict"):
        if verdict := results.get(key):
            yield say(results, verdict)
    unjudged = sum(_may_span(results["elements"].get(s["global_id"])) for s in results["skipped"])
    if unjudged and results["floors"]:
        yield t("Not covered: slabs that may span but were not checked ({count}).", count=unjudged)
    for entry in results["accepted"]:
        names = {"finding": entry["finding"], "by": entry["by"]}
        if entry["state"] == "lapsed":
            yield t(
                "The acceptance of {finding} by {by} has lapsed: the finding has become worse.",
                **names,
            )
        elif entry["state"] != "holds":
            yield t("The acceptance of {finding} by {by} matches no finding.", **names)


def _may_span(slab: Json | None) -> bool:
    if slab and slab.get("member_status"):
        return False
    return slab is None or (slab["role"] not in NO_SPAN and slab.get("rule") != "shape-in-parts")


def statuses(results: Json) -> dict[str, str]:
    """What to colour. A support does not pass because the slab around it does."""
    return {
        key: element["status"]
        for key, element in results["elements"].items()
        if element["status"] and not (element["status"] == "pass" and element["slab_around"])
    }


def surroundings(results: Json, record: Json) -> list[str]:
    """The slabs and supports of the floors of a finding or question. It may have no floor."""
    return [
        global_id
        for floor in results["floors"]
        if floor["name"] in (record.get("floors") or ())
        for global_id in (*floor["slabs"], *(support["global_id"] for support in floor["supports"]))
    ]


def marks(results: Json, record: Json) -> Iterator[list[Point]]:
    """The perimeters, sections and panels of a finding's checks, or else their single points."""
    for floor in results["floors"]:
        keys = set((record.get("checks") or {}).get(floor["name"], ()))
        for check in (check for check in floor["checks"] if check["key"] in keys):
            if place := check["location_m"]:
                for line in check["outline_m"] or [[place[:2]]]:
                    yield [(x, y, place[2]) for x, y in line]
