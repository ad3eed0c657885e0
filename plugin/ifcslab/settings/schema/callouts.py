"""Bars as the settings write them."""

import re
from collections.abc import Iterable
from typing import Annotated, Any, NamedTuple

from pydantic import PlainSerializer, PlainValidator

from ifcslab.settings.quantities import QuantityKind, bar_diameter, tidy
from slabengine.text import Text
from slabengine.units import MM

_SPACING = QuantityKind(Text("a bar spacing"), "mm", 25, 1500, '"200 mm"')
_COUNT = re.compile(r"([1-9]\d?) ?(?:[x×] ?|(?=[#Øø⌀∅φϕΦ]|n[o°]))(.*)", re.I)


class BarCallout(NamedTuple):
    """What "#4 @ 200 mm", "6 #5" or "6 x 16 mm @ 100 mm" says."""

    diameter: float
    spacing: float | None
    number: int | None

    def __str__(self) -> str:
        number = f"{self.number} x " if self.number else ""
        spacing = f" @ {_SPACING.show(self.spacing)}" if self.spacing else ""
        return f"{number}{self.diameter / MM:.4f} mm{spacing}"


def each_diameter(callouts: Iterable[BarCallout]) -> tuple[float, ...]:
    """One for each bar that they count."""
    return tuple(each.diameter for each in callouts for _ in range(each.number or 0))


def _bars(given: Any) -> BarCallout:
    size, *spacing = re.split(r"@|\bat\b|\bcada\b|\bc/", tidy(str(given)), maxsplit=1, flags=re.I)
    counted = _COUNT.fullmatch(size.strip())
    if not (spacing or counted):
        raise ValueError(Text('expected bars such as "#4 @ 200 mm" or "6 #5"'))
    return BarCallout(
        bar_diameter(counted[2] if counted else size),
        _SPACING.parse(spacing[0]) if spacing else None,
        int(counted[1]) if counted else None,
    )


def _counted(given: Any) -> tuple[BarCallout, ...]:
    bars = tuple(map(_bars, str(given).split("+"))) if given else ()
    if any(each.spacing or not each.number for each in bars):
        raise ValueError(Text('expected a number of bars, such as "3 #5" or "2 #6 + 1 #5"'))
    return bars


def _spaced(given: Any) -> BarCallout:
    bars = _bars(given)
    if bars.number or not bars.spacing:
        raise ValueError(Text('expected a size and a spacing, such as "10 mm @ 150 mm"'))
    return bars


def _counted_or_spaced(given: Any) -> tuple[BarCallout, ...]:
    bars = tuple(map(_bars, str(given).split("+")))
    if any(each.spacing for each in bars) and (bars[1:] or bars[0].number):
        raise ValueError(Text('expected bars such as "8 x 25 mm" or "12 mm @ 200 mm"'))
    return bars


def _summed(bars: tuple[BarCallout, ...]) -> str:
    return " + ".join(map(str, bars))


Counted = Annotated[tuple[BarCallout, ...], PlainValidator(_counted), PlainSerializer(_summed)]
Spaced = Annotated[BarCallout, PlainValidator(_spaced), PlainSerializer(str)]
Callout = Annotated[BarCallout, PlainValidator(_bars), PlainSerializer(str)]
CountedOrSpaced = Annotated[
    tuple[BarCallout, ...], PlainValidator(_counted_or_spaced), PlainSerializer(_summed)
]
