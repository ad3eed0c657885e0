"""What became of the lateral analysis and its checks between two runs."""

import math
from collections.abc import Iterator
from typing import Any

from ifcslab.results import CheckRecord, Results, quantity
from ifcslab.results.schema import LateralRecord
from ifcslab.revisions.alignment import Alignment, pair_floors
from ifcslab.revisions.checks import trend_of
from ifcslab.revisions.schema import CheckChange, ModelChange, Trend
from slabengine.lateral import GRAVITY
from slabengine.text import Text

NOTABLE = 0.02  # a figure that changes by a smaller share is not told
_OTHER = {"x": "y", "y": "x"}


def lateral_changes(old: Results, new: Results) -> Iterator[ModelChange]:
    """In its code, its choices, and its main figures."""
    before, after = _facts(old.lateral), _facts(new.lateral)
    for name in (each for each in before if each in after):
        (was, shown_before), (now, shown_after) = before[name], after[name]
        are_numbers = isinstance(was, float) and isinstance(now, float)
        if not math.isclose(was, now, rel_tol=NOTABLE) if are_numbers else was != now:
            text = Text(
                "{name}: from {old} to {new}.", name=name, old=shown_before, new=shown_after
            )
            yield ModelChange(kind="lateral", text=text)


def _facts(lateral: LateralRecord | None) -> dict[Text, tuple[Any, object]]:
    """Each with the way in which it is shown."""
    if lateral is None:
        return {Text("Earthquake"): ("", "-")}
    setup = _setup(lateral)
    facts: dict[Text, tuple[Any, object]] = {Text("Earthquake"): (setup, setup)}
    if lateral.modes:
        weight, period = GRAVITY * (lateral.mass_t or 0.0), lateral.modes[0].period_s
        shear = max(lateral.base_shear_x_kN or 0.0, lateral.base_shear_y_kN or 0.0)
        facts[Text("Seismic weight")] = weight, quantity(weight, "kN")
        facts[Text("Longest period")] = period, f"{period:.3f} s"
        facts[Text("Base shear")] = shear, quantity(shear, "kN")
    if limits := [c.capacity for c in lateral.checks if c.kind == "drift" and c.capacity]:
        facts[Text("Drift limit")] = min(limits), f"{min(limits):.4g}"
    return facts


def _setup(lateral: LateralRecord) -> tuple[str, ...]:
    """The code, the site, and the choices of the analysis."""
    site = (f"{name} = {value}" for name, value in lateral.site.items())
    choices = lateral.model_dump(include={"method", "stiffness", "slab_bending", "eccentricity"})
    chosen = (f"{name} = {value}" for name, value in choices.items() if value is not None)
    return lateral.code_title, *site, *chosen


def lateral_check_changes(
    old: Results, new: Results, alignment: Alignment, general: list[ModelChange]
) -> list[CheckChange]:
    """Checks are paired by floor, kind and axis. A run that lost its analysis mends nothing."""
    if new.lateral is None:
        return []
    names = {
        old.floors[i].name: new.floors[j].name
        for i, j in pair_floors(old, new, alignment)
        if i is not None and j is not None
    }
    before, after = {}, _keyed(new.lateral, {}, turned=False)
    if old.lateral and new.lateral.modes:
        turn = alignment.angle + math.radians(old.lateral.angle_deg - new.lateral.angle_deg)
        before = _keyed(old.lateral, names, turned=abs(math.sin(turn)) > abs(math.cos(turn)))
    elif old.lateral and not old.lateral.modes:
        before = _keyed(old.lateral, names, turned=False)
    changes = []
    for key in before | after:
        pair = before.get(key), after.get(key)
        if trend := trend_of(*pair):
            changes.append(_change(trend, *pair, general))
    return sorted(changes, key=lambda each: list(Trend).index(each.trend))


def _keyed(
    lateral: LateralRecord, names: dict[str, str], turned: bool
) -> dict[tuple[str, ...], CheckRecord]:
    """A check of a whole block goes by its number among its like, wherever it is worst."""
    found: dict[tuple[str, ...], CheckRecord] = {}
    for check in lateral.checks:
        floor, way = check.details.get("floor", ""), check.details.get("direction", "")
        key: tuple[str, ...] = check.kind, _OTHER.get(way, "") if turned else way
        if check.kind in ("drift", "stability"):
            key += (names.get(floor, floor),)
        else:
            key += (str(sum(other[:2] == key for other in found)),)
        found[key] = check
    return found


def _change(
    trend: Trend, old: CheckRecord | None, new: CheckRecord | None, causes: list[ModelChange]
) -> CheckChange:
    check = new or old
    assert check
    at = new.location_m if new else None
    return CheckChange(
        trend=trend,
        title=check.title,
        place=Text("({place})", place=check.details.get("floor", "")),
        at_m=at and at[:2],
        elements=new.elements if new else [],
        old=old,
        new=new,
        causes=causes,
    )
