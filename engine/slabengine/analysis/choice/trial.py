"""Tries hand methods on a floor, and picks the one to design by."""

import logging
from dataclasses import replace
from importlib import import_module
from typing import cast

from slabengine.analysis.choice.comparison import Comparison, Limit
from slabengine.analysis.choice.differences import compare_frames, flags
from slabengine.analysis.choice.methods import HAND_METHODS, Choice
from slabengine.analysis.hand import limits
from slabengine.analysis.hand.method import HandMethod
from slabengine.analysis.hand.study import Study
from slabengine.codes.rules.methods import Provision
from slabengine.errors import CannotAnalyse, MissingRule
from slabengine.text import Text

log = logging.getLogger(__name__)


def _module(method_id: str) -> HandMethod:
    return cast(HandMethod, import_module(HAND_METHODS[method_id]))


def compare(study: Study, method_id: str) -> Comparison:
    """Tests a method's limits and, where they are met, runs it beside the plate model."""
    method = _module(method_id)
    provision = study.rules.provision(method_id, study.flat)
    tested = (*method.limits(study), *limits.general(study))
    comparison = Comparison(method_id, method.TITLE, provision.clause, tested)
    if not comparison.applies:
        return comparison
    actions, details = method.analyse(study)
    frames = compare_frames(actions, study.plate)
    found = tuple(flags(frames, actions, study.plate))
    notes = (*actions.assumptions, *_source(method.TITLE, provision))
    actions = replace(actions, method=method_id, assumptions=notes)
    return replace(comparison, frames=frames, actions=actions, flags=found, details=dict(details))


def _source(title: Text, provision: Provision) -> tuple[Text, ...]:
    if not provision.follows:
        return ()
    names = {"method": title, "clause": provision.clause, "source": provision.follows}
    if provision.printed:
        return (
            Text(
                "The {method} of {clause} is applied as {source} gives it, not from the code's "
                "own text. Confirm its limits.",
                **names,
            ),
        )
    return (
        Text("The {method} is permitted by {clause}, and applied as {source} gives it.", **names),
    )


def _cited(limit: Limit) -> Text:
    if not limit.clause:
        return Text("{limit} (a limit of this program)", limit=limit.statement)
    return Text("{limit} ({clause})", limit=limit.statement, clause=limit.clause)


def forced(study: Study, method_id: str) -> Choice:
    """The method that was asked for, or ``CannotAnalyse`` with each limit that it breaks."""
    comparison = compare(study, method_id)
    if comparison.actions is None:
        raise CannotAnalyse(
            Text(
                "The floor is outside the limits of the {method}: {limits}. "
                "Choose the method fem or auto.",
                method=comparison.title,
                limits=tuple(map(_cited, comparison.broken)),
            )
        )
    reason = Text(
        "The {method} was asked for, and the floor meets its limits ({clause}).",
        method=comparison.title,
        clause=comparison.clause,
    )
    actions = comparison.actions
    if comparison.flagged:
        warning = Text(
            "The {method} differs much from the plate model on a floor that it designs: "
            "see the comparison of methods.",
            method=comparison.title,
        )
        actions = replace(actions, assumptions=(*actions.assumptions, warning))
    return Choice(actions, reason, (comparison,))


def _attempt(study: Study, method_id: str) -> Comparison:
    """A cross-check that stops must not cost the floor its plate model."""
    try:
        return compare(study, method_id)
    except MissingRule as missing:
        reason = Text("the program lacks a rule of this code on {subject}", subject=missing.subject)
        stop = Limit("missing_rule", False, reason, "")
    except Exception:
        log.exception("The method %s stopped on floor %r", method_id, study.floor.name)
        stop = Limit("fault", False, Text("a fault in the program stopped its calculation"), "")
    return Comparison(method_id, _module(method_id).TITLE, study.rules.any_method, (stop,))


def automatic(study: Study) -> Choice:
    """The first method that the code prints, that applies and that agrees with the plate model."""
    comparisons = tuple(_attempt(study, method_id) for method_id in HAND_METHODS)
    reason = Text("The plate model is used ({clause}).", clause=study.rules.plate_clause)
    for each in comparisons:
        if objection := _objection(study, each):
            reason = Text("{first} {second}", first=reason, second=objection)
        elif each.actions:
            reason = Text(
                "The {method} is used: {clause} prints it, the floor meets its limits, and it "
                "agrees with the plate model.",
                method=each.title,
                clause=each.clause,
            )
            return Choice(each.actions, reason, comparisons)
    return Choice(study.plate, reason, comparisons)


def _objection(study: Study, comparison: Comparison) -> Text | None:
    """Why a method is not to design the floor."""
    method = comparison.title
    if not comparison.applies:
        limit = comparison.broken[0].statement
        return Text("The {method} does not apply ({limit}).", method=method, limit=limit)
    if not study.rules.provision(comparison.method, study.flat).printed:
        return Text("The {method} is a cross-check, as the code does not print it.", method=method)
    if comparison.flagged:
        return Text("The {method} differs much from the plate model.", method=method)
    return None
