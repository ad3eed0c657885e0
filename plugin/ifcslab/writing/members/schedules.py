"""What the drawings show of each kind of member."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import shapely

from ifcslab.results.member_words import qualifier
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.paper import MAGENTA
from ifcslab.writing.drawings.stamps import Stamp, stamps_for
from ifcslab.writing.drawings.views.members import MemberSchedule
from ifcslab.writing.members.groups import groups_by_kind
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.run import Run


def member_schedules(run: Run, words: Lettering) -> Iterator[MemberSchedule]:
    """One for each kind in which anything was designed or verified."""
    results = run.results
    for kind, groups in groups_by_kind(run).items():
        if not any(group.design and group.design.bars for group in groups):
            continue
        own = [
            (record, result)
            for record, result in zip(results.members, run.outcome.members, strict=False)
            if record.kind == kind and not record.listed_only
        ]
        own.sort(key=lambda pair: pair[1].member.top)
        plans = [(m.storey or m.floor, m.mark, each.member.outline) for m, each in own]
        stamps = stamps_for([c for _, each in own for c in each.checks], results.assumptions)
        if any(qualifier(group.lead) for group in groups):
            reason = Text("No earthquake's forces were put on the members that the table names so.")
            stamps.append(Stamp(Text("FOR GRAVITY ALONE"), [reason], MAGENTA))
        whole = shapely.box(*shapely.total_bounds([m.member.outline for m in run.outcome.members]))
        yield MemberSchedule(
            kind, groups, plans, whole, results.grids, stamps, results.code_title, words
        )
