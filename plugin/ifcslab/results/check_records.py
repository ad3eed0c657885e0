"""A check of the engine, as results.json holds it."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ifcslab.results.inputs import Json, number, paths, place
from slabengine.checks.check import NO_CAPACITY, Check, Status, ratio_of
from slabengine.model import Floor
from slabengine.model.building import Member
from slabengine.text import Text
from slabengine.units import SI, Dim, Quantity


def floor_check_record(check: Check, floor: Floor) -> Json:
    rise = 0.0 if check.at is None else floor.region_at(check.at).top_at(*check.at)
    return check_record(check, floor, floor.elevation + rise) | working(check)


def working(check: Check) -> Json:
    """The fields by which a check can be redone."""
    return {"formula": check.formula, "values": _values(check.values)}


def check_record(check: Check, owner: Floor | Member, level: float) -> Json:
    """The other fields of ``CheckRecord``, for a check in the axes of its ``owner``."""
    location = None if check.at is None else (*place(owner, check.at), round(level, 4))
    ratio = number(check.ratio)
    no_capacity = ratio == NO_CAPACITY
    return {
        "kind": check.kind,
        "key": check.key,
        "title": check.title,
        "elements": check.elements,
        "clause": check.clause,
        "demand": _in_si(check.demand, check.dim),
        "capacity": _in_si(check.capacity, check.dim),
        "unit": SI[check.dim].symbol,
        "ratio": None if no_capacity else ratio,
        "status": check.status,
        "combination": check.combination,
        "note": _without_capacity(check.note) if no_capacity else check.note,
        "remedy": check.remedy,
        "location_m": location,
        "outline_m": [] if check.status == Status.PASS else paths(owner, check.shape),
        "details": {str(key): plain(value) for key, value in check.details.items()},
        "provided": _provided(check),
    }


def _values(values: Mapping[str, Quantity]) -> Json:
    return {name: pair for name, value in values.items() if (pair := _with_unit(value))}


@lru_cache(maxsize=8192)  # sizes and strengths recur in every check
def _with_unit(quantity: Quantity) -> tuple[float | None, str] | None:
    """None for a quotient that has no divisor."""
    value, dim = quantity
    return None if quantity == (NO_CAPACITY, Dim.NONE) else (_in_si(value, dim), SI[dim].symbol)


def _provided(check: Check) -> Json | None:
    """A check that does not pass keeps the figures that its verdict rests on."""
    if check.provided is None or check.demand is None or check.status != Status.PASS:
        return None
    capacity, formula, values = check.provided
    return {
        "capacity": _in_si(capacity, check.dim),
        "ratio": number(ratio_of(check.demand, capacity)),
        "formula": formula,
        "values": _values(values),
    }


def _without_capacity(note: Text | None) -> Text:
    words = Text("Nothing resists this demand, so it has no ratio.")
    return Text("{first} {second}", first=words, second=note) if note else words


def _in_si(value: float | None, dim: Dim) -> float | None:
    return None if value is None else number(value / SI[dim].size)


def plain(value: Any) -> Any:
    """A detail as JSON holds it."""
    if isinstance(value, float):
        return number(value)
    if isinstance(value, str):
        return str(value)
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return plain(value.tolist()) if hasattr(value, "tolist") else value
