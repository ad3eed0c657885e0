"""The words that the topics of floors and of members share."""

from collections.abc import Iterator, Sequence

from ifcslab.language import Language
from ifcslab.results import CheckRecord, Results
from ifcslab.results.findings import Finding
from ifcslab.results.member_findings import MemberFinding
from ifcslab.results.wording import comparison
from slabengine.text import Text

AnyFinding = Finding | MemberFinding


def topic_title(finding: AnyFinding, language: Language) -> str:
    say, status = language.say, language.status(finding.status)
    state = f"{status}, {say(Text('accepted'))}" if finding.accepted else status
    title = f"{say(finding.where)}: {say(finding.lead.title)} ({state})"
    return f"{title}. {say(finding.extent)}" if finding.extent else title


def what_to_do(finding: AnyFinding, results: Results, language: Language) -> Iterator[str]:
    """The remedies, after any warning that the run is provisional and any review."""
    yield language.sentences(results.provisional, finding.review)
    if remedies := language.sentences(*dict.fromkeys(check.remedy for check in finding.aspects)):
        yield language.say(Text("What to do: {remedy}", remedy=remedies))


def why(finding: AnyFinding, check: CheckRecord, language: Language) -> str:
    """One of a finding's checks, with its verdict and its figures."""
    figures = language.sentences(comparison(check), check.note, finding.repeats(check))
    return f"{language.say(check.title)}: {language.verdict(check.status, check.ratio)}. {figures}"


def place_in_report(finding: AnyFinding, code_title: str) -> Text:
    return Text.plural(
        "Finding {number} of the report, to {code}. It covers {count} check.",
        "Finding {number} of the report, to {code}. It covers {count} checks.",
        number=finding.number,
        code=code_title,
        count=len(finding.checks),
    )


def assumption_list(assumptions: Sequence[str], language: Language) -> str:
    """Empty if there are none."""
    if not assumptions:
        return ""
    lines = (f"- {language.say(assumption)}" for assumption in assumptions)
    return "\n".join([f"{language.say(Text('Assumptions'))}:", *lines])
