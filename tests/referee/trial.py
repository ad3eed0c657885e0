"""One floor before the referee."""

from slabengine.codes import DEFAULT_CODE, get_code
from slabengine.model.loads import PRESTRESS
from tests.referee import tendons
from tests.referee.engine import checked
from tests.referee.generator import plan_of
from tests.referee.laws import LAWS, MARGIN, no_wrong_pass

LEAST_RATIO = 0.3  # of those with tendons that are compared
SECONDARY = 0.05  # of the largest secondary reaction


def breaches(seed, code_id=DEFAULT_CODE):
    """The referee's own ratios are ACI 318-19's; the laws hold under any code."""
    plan, code = plan_of(seed), get_code(code_id)
    result = checked(plan, code)
    if stopped := [check.note for check in result.checks if check.kind in ("analysis", "fault")]:
        return [f"{seed} {plan.family}: {note}" for note in stopped]
    laws = (no_wrong_pass, *LAWS) if code_id == "aci318-19" else LAWS
    return [f"{seed} {plan.family}: {each}" for law in laws for each in law(plan, result, code)]


def tendon_breaches(seed):
    plan = tendons.plan_of(seed)
    result = checked(plan, get_code("aci318-19"))
    return [
        f"{seed} {plan.family}: {each}" for each in tendon_faults(tendons.Referee(plan), result)
    ]


def engine_ratio(result, kind):
    """The largest of a kind of check, or of those whose keys end so."""
    own = (c for c in result.checks if c.kind == kind or f":{c.key}".endswith(f":{kind}"))
    return max((check.ratio or 0.0 for check in own), default=0.0)


def tendon_faults(referee, result):
    if stopped := [check.note for check in result.checks if check.kind in ("analysis", "fault")]:
        yield from stopped
        return
    for kind, ratio in referee.ratios().items():
        if ratio >= LEAST_RATIO and ratio > MARGIN * (ours := engine_ratio(result, kind)):
            yield f"{kind} is {ours:.2f}, and {ratio:.2f} by the referee"
    for theirs, reaction in zip(referee.secondary, result.plate.reactions, strict=False):
        if (
            abs(theirs - (ours := reaction.cases[PRESTRESS]))
            > SECONDARY * abs(referee.secondary).max()
        ):
            yield f"a secondary reaction is {ours:.1f} kN, and {theirs:.1f} by the referee"
