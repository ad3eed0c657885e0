"""The members on the terminal: a row for each kind."""

from collections import Counter, defaultdict

from rich.console import RenderableType

from ifcslab.language import STATUS_NAMES, Language, ratio_text
from ifcslab.results import Results
from ifcslab.results.member_words import kind_heading, qualifier
from ifcslab.results.schema import CheckedMember
from ifcslab.terminal.console import table
from slabengine.checks.check import Status
from slabengine.text import Text


def members_table(results: Results, language: Language) -> RenderableType:
    kinds = defaultdict(list)
    for member in results.judged_members:
        kinds[member.kind].append(member)
    headings = (Text("Members"), *STATUS_NAMES.values(), Text("Ratio"), Text("Governing check"))
    rows = [_row(kind, members, language) for kind, members in kinds.items()]
    return table([language.say(each) for each in headings], rows, numeric=[1, 2, 3, 4, 5])


def _row(kind: str, members: list[CheckedMember], language: Language) -> list[str]:
    say, count = language.say, Counter(member.status for member in members)
    worst = max(members, key=lambda member: (member.status.severity, member.max_ratio or 0.0))
    check = worst.governing
    words = (worst.mark, say(check.title if check else None), say(qualifier(worst)))
    return [
        say(kind_heading(kind)),
        *(str(count[status] or "-") for status in Status),
        ratio_text(check.ratio if check else None) or "-",
        ", ".join(filter(None, words)),
    ]
