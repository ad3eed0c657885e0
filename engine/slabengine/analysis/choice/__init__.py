"""Which method designs a floor, and why. Importing this loads none of the methods."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from slabengine.analysis.choice.comparison import Comparison, FrameComparison, Limit, SpanComparison
from slabengine.analysis.choice.methods import DEFAULT_METHOD, HAND_METHODS, METHOD_IDS, Choice
from slabengine.text import Text

if TYPE_CHECKING:
    from slabengine.analysis.actions import Actions
    from slabengine.codes.code import Code
    from slabengine.layout.parts import Layout
    from slabengine.model import Floor

__all__ = [
    "DEFAULT_METHOD", "HAND_METHODS", "METHOD_IDS", "Choice", "Comparison", "FrameComparison",
    "Limit", "SpanComparison", "choose",
]  # fmt: skip


def choose(floor: Floor, layout: Layout, code: Code, plate: Actions, method: str) -> Choice:
    """Analyse by ``method``. Raises ``CannotAnalyse`` if it is forced beyond its limits."""
    if method not in METHOD_IDS:
        raise ValueError(f"Unknown method {method!r}; the methods are {', '.join(METHOD_IDS)}.")
    from slabengine.analysis.choice.lateral import with_lateral_beams

    if method == "fem":
        choice = Choice(plate, Text("The plate model was asked for."))
    else:
        from slabengine.analysis.choice.trial import automatic, forced
        from slabengine.analysis.hand.study import Study

        study = Study(floor, layout, code, plate)
        choice = automatic(study) if method == "auto" else forced(study, method)
        study.spans.clear()  # they refer back to it, and would keep the solved plate alive
    actions = with_lateral_beams(choice.actions, floor, layout, code)
    return replace(choice, actions=actions, comparisons=tuple(map(_to_keep, choice.comparisons)))


def _to_keep(comparison: Comparison) -> Comparison:
    """Without the solved plate, which is large."""
    actions = comparison.actions
    return replace(comparison, actions=actions and replace(actions, model=None))
