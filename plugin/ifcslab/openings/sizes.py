"""Sizes and places of holes, as people type them."""

import re

from ifcslab.errors import InputError, cause_of
from ifcslab.settings.quantities import QuantityKind
from slabengine.cutting import Hole
from slabengine.model import XY
from slabengine.text import Text
from slabengine.units import Dim, Quantity

USUAL_SIZE = "300x300mm"
USUAL_CLEARANCE = "25mm"
_SIDE = QuantityKind(
    Text("the size of a hole"), "mm", 20, 20_000, Text('"600x400mm", or "d150mm" for a round one')
)
_CLEARANCE = QuantityKind(Text("a clearance"), "mm", 0, 500, '"25mm"')
_COORDINATE = QuantityKind(Text("a coordinate"), "m", -1e8, 1e8, Text('"12.5" or "41ft"'))
_UNIT = re.compile(r"[^\W\d]+$|[\"']$")


def parse_size(text: str) -> Hole:
    """Such as "600x400mm", "0.5 m" (square) or "d150mm" (round)."""
    diameter = re.fullmatch(r"\s*[dDØø⌀]\s*(.+)", text)
    sides = [side.strip() for side in re.split("[xX×]", diameter[1] if diameter else text)]
    if len(sides) > (1 if diameter else 2):
        raise InputError(
            Text(
                'The size "{text}" cannot be read: write it like {example}.',
                text=text,
                example=_SIDE.example,
            )
        )
    unit = _UNIT.search(sides[-1])
    given = [side if _UNIT.search(side) or not unit else f"{side} {unit[0]}" for side in sides]
    sizes = [_parse(_SIDE, side, Text('The size "{text}"', text=text)) for side in given]
    return Hole(sizes[0], sizes[-1], round=bool(diameter))


def parse_place(text: str, usual: Hole) -> tuple[XY, Hole]:
    """ "X,Y" or "X,Y,SIZE"; a coordinate with no unit is in metres."""
    parts = [part.strip() for part in text.split(",")]
    if len(parts) not in (2, 3):
        raise InputError(
            Text(
                'The place "{text}" cannot be read: write it like "12.5,6.2" or '
                '"12.5,6.2,600x400mm", with decimal points.',
                text=text,
            )
        )
    x, y = (_coordinate(part, text) for part in parts[:2])
    return (x, y), parse_size(parts[2]) if len(parts) == 3 else usual


def parse_clearance(text: str) -> float:
    return _parse(_CLEARANCE, text, Text('The clearance "{text}"', text=text))


def size_text(hole: Hole) -> Text:
    x, y = Quantity(round(hole.x, 4), Dim.SIZE), Quantity(round(hole.y, 4), Dim.SIZE)
    return (
        Text("Ø {diameter}", diameter=x)
        if hole.round
        else Text("{first} × {second}", first=x, second=y)
    )


def _coordinate(part: str, whole: str) -> float:
    """The point is always the decimal mark here, so that 12.500 is not ambiguous."""
    number = re.fullmatch(r"([-+]?\d{1,9}(?:\.\d*)?)\s*([^\W\d]*)", part)
    if number is None:
        raise InputError(
            Text(
                'The place "{whole}" cannot be read: "{part}" is not a coordinate.',
                whole=whole,
                part=part,
            )
        )
    return float(number[1]) * _parse(
        _COORDINATE, f"1 {number[2] or 'm'}", Text('The place "{whole}"', whole=whole)
    )


def _parse(measure: QuantityKind, text: str, subject: str) -> float:
    try:
        return measure.parse(text)
    except ValueError as error:
        raise InputError(
            Text("{subject} cannot be used: {cause}.", subject=subject, cause=cause_of(error))
        ) from None
