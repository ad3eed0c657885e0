"""Puts the verdict, the findings and what became of each acceptance into the results."""

from typing import Any

from ifcslab.guesses import guessed, provisional
from ifcslab.results import wording
from ifcslab.results.findings import Finding, findings_of
from ifcslab.results.lateral_findings import LATERAL, lateral_findings_of, lateral_verdict
from ifcslab.results.member_findings import MemberFinding, member_findings_of
from ifcslab.results.member_words import members_verdict
from ifcslab.results.schema import AcceptanceRecord, AcceptedRecord, FindingRecord, Results
from slabengine.text import Text


def reviewed(results: Results, said: dict[str, str]) -> Results:
    """The results with their verdict, findings and acceptances. New sentences go into ``said``."""
    of_floors = findings_of(results)
    findings: list[Finding | MemberFinding] = [
        *of_floors,
        *member_findings_of(results, len(of_floors)),
    ]
    findings += lateral_findings_of(results, len(findings))
    guesses = guessed(results.assumptions) if results.floors else []
    verdict = wording.verdict(results)
    if warning := provisional(guesses):
        verdict = Text("{first} {second}", first=warning, second=verdict)
    of_members, of_lateral = members_verdict(results), lateral_verdict(results)
    said.update((text, text) for text in (verdict, of_members, of_lateral) if text)
    return results.model_copy(
        update={
            "guessed": guesses,
            "verdict": verdict,
            "members_verdict": of_members,
            "lateral_verdict": of_lateral,
            "grouped_findings": [
                FindingRecord.model_validate(_record(finding), context=said) for finding in findings
            ],
            "accepted": [
                entry.model_copy(update={"state": _state(entry, findings)})
                for entry in results.accepted
            ],
        }
    )


def _state(entry: AcceptanceRecord, findings: list[Finding | MemberFinding]) -> str:
    if any(f.accepted and f.accepted.finding == entry.finding for f in findings):
        return "holds"
    return "lapsed" if any(f.lapsed is entry for f in findings) else "unmatched"


def _entry(entry: AcceptedRecord | None) -> dict[str, Any] | None:
    return entry.model_dump(include=set(AcceptedRecord.model_fields)) if entry else None


def _record(finding: Finding | MemberFinding) -> dict[str, Any]:
    lead = finding.lead
    return {
        "id": finding.id,
        "cause": finding.present_id.cause,
        "number": finding.number,
        "status": finding.status,
        "kind": lead.kind,
        "danger": lead.danger,
        "title": lead.title,
        "where": finding.where,
        "extent": finding.extent,
        "ratio": lead.ratio,
        "comparison": wording.comparison(lead),
        "note": lead.note,
        "remedy": lead.remedy,
        "question": finding.question,
        "elements": finding.elements,
        "accepted": _entry(finding.accepted),
        "lapsed": _entry(finding.lapsed),
        **_places(finding),
    }


def _places(finding: Finding | MemberFinding) -> dict[str, Any]:
    if isinstance(finding, MemberFinding):
        return {"subject": "member", "floors": finding.floor_names, "marks": finding.member_marks}
    return {
        "subject": LATERAL if finding.spots[0].subject == LATERAL else "floor",
        "floors": [floor.name for floor in finding.floors],
        "checks": {
            floor.name: [
                c.key for spot in finding.spots if spot.floor is floor for c in spot.checks
            ]
            for floor in finding.floors
        },
    }
