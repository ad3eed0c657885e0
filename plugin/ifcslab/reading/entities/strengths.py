"""The concrete of an element: from the settings, then the model, then a cautious default."""

import re
from dataclasses import dataclass
from functools import cache

from ifcslab.guesses import GUESSES
from ifcslab.reading.entities.materials import plain
from ifcslab.settings.schema import ElementValues, Materials
from slabengine.codes.rules.practice import Defaults
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import KGF, KGF_CM2, MPA, PSI, Dim, Quantity

CUBE_TO_CYLINDER = 0.8
ALL_LIGHTWEIGHT = 0.75  # ACI 318-19 Table 19.2.4.1(a)
_NORMAL_WEIGHT = 2160 * KGF
_LIGHTEST, _HEAVIEST = 1400 * KGF, 2800 * KGF  # of structural concrete

_NUMBER = r"(?<![\d.,])(\d{1,2}[.,]\d{3}(?= ?psi)|\d{2,5}(?:[.,]\d{1,2})?|\d(?:\.\d+)?(?= ?ksi))"
_UNITS = {"mpa": MPA, "n/mm": MPA, "kg": KGF_CM2, "psi": PSI, "ksi": 1000 * PSI}
_WITH_UNIT = re.compile(_NUMBER + r" ?(mpa|n/mm|kg(?=f? ?/? ?cm ?\^?2)|psi|ksi)")
_CLASS_PAIR = re.compile(r"(?<![a-z])l?c ?(\d\d)[/ ](\d\d\d?)(?!\d)")
_SYMBOL = re.compile(r"(?<![a-z])f ?['`]? ?ck? ?'? ?=? ?" + _NUMBER)
_GRADE = re.compile(r"(?<![a-z\d])(ha|hp|h|c|g|m|b) ?(\d\d)(?![.,]?\d| ?(?:x|cm|mm))")
# In kgf/cm². The number may be a thickness, so it counts only where it lowers the default.
_WEAK_MIX = re.compile(r"(?:concreto|hormigon)(?: [a-z]+)? (1\d\d|20\d|210)(?![.,]?\d| ?(?:x|mm))")
_LIGHTWEIGHT = re.compile(r"light ?weight|livian|ligero|leichtbeton|\blc ?\d\d")


@dataclass(frozen=True)
class Stated:
    """What a model says of an element's concrete, in engine units."""

    strength: float | None = None  # from a property
    unit_weight: float | None = None
    names: tuple[str, ...] = ()  # of its concrete materials, or grades given as text
    label: str = ""  # the element's own name, where a bare "C30" is a mark and no grade


def is_plausible(strength: float) -> bool:
    return 10 * MPA <= strength <= 100 * MPA


@cache
def strength_in(name: str, grades: bool = True) -> float | None:
    """The cylinder strength that a name states, plausible or not."""
    words = plain(name)
    if (match := _CLASS_PAIR.search(words)) and 1.05 < int(match[2]) / int(match[1]) < 1.4:
        return int(match[1]) * MPA
    if match := _WITH_UNIT.search(words):
        return _number(match[1]) * _UNITS[match[2]]
    if match := _SYMBOL.search(words):
        value = _number(match[1])
        return value * (MPA if value < 100 else KGF_CM2 if value < 1000 else PSI)
    return _strength_of_grade(words) if grades else None


def _strength_of_grade(words: str) -> float | None:
    if match := _GRADE.search(words):
        # Indian M, older European B and Chinese C grades are cube strengths.
        cube = match[1] in ("m", "b") or re.search("混凝土|砼", words)
        return int(match[2]) * MPA * (CUBE_TO_CYLINDER if cube else 1.0)
    if match := _WEAK_MIX.search(words):
        return int(match[1]) * KGF_CM2
    return None


def _number(digits: str) -> float:
    return float(re.sub(r"[.,](?=\d{3}$)", "", digits).replace(",", "."))


def concrete_of(
    stated: Stated, own: ElementValues, general: Materials, defaults: Defaults
) -> tuple[Concrete, tuple[Text, ...]]:
    """An element's concrete, and what was assumed about it."""
    notes: tuple[Text, ...] = ()
    fc = own.fc or general.fc
    if not fc:
        fc, notes = _model_strength(stated, defaults.fc)
    weight = own.unit_weight or general.unit_weight
    if not weight:
        weight, weight_notes = _model_weight(stated, defaults.unit_weight)
        notes += weight_notes
    factor = own.lightweight_factor or general.lightweight_factor
    if not factor and _is_lightweight(stated, weight):
        factor = ALL_LIGHTWEIGHT
        notes += (Text("Lightweight concrete is taken with λ = 0.75."),)
    concrete = Concrete(
        fc,
        weight,
        factor or 1.0,
        modulus=own.modulus or general.modulus,
        concrete_class=own.concrete_class or general.concrete_class,
    )
    return concrete, notes


def _is_lightweight(stated: Stated, weight: float) -> bool:
    return weight < _NORMAL_WEIGHT or bool(_LIGHTWEIGHT.search(plain(" ".join(stated.names))))


def _model_weight(stated: Stated, usual: float) -> tuple[float, tuple[Text, ...]]:
    weight = stated.unit_weight or 0.0
    if _LIGHTEST <= weight <= _HEAVIEST:
        return weight, ()
    default = Quantity(usual, Dim.UNIT_WEIGHT)
    assumed = Text("Concrete is taken to weigh {weight}.", weight=default)
    if not weight:
        return usual, (assumed,)
    refused = Text(
        "The model's concrete weight of {weight} is implausible and is not used.",
        weight=Quantity(weight, Dim.UNIT_WEIGHT),
    )
    return usual, (refused, assumed)


def _model_strength(stated: Stated, usual: float) -> tuple[float, tuple[Text, ...]]:
    notes: tuple[Text, ...] = ()
    found = [(stated.strength, ""), *((strength_in(name), name) for name in stated.names)]
    for strength, name in (*found, (strength_in(stated.label, grades=False), stated.label)):
        if not strength:
            continue
        shown = Quantity(strength, Dim.STRESS)
        if not is_plausible(strength):
            notes += (
                Text(
                    "The model's concrete strength of {fc} is implausible and is not used.",
                    fc=shown,
                ),
            )
        elif name:
            return strength, (
                *notes,
                Text("f'c = {fc} is read from a name in the model.", fc=shown),
            )
        else:
            return strength, notes
    default = Quantity(usual, Dim.STRESS)
    return usual, (*notes, GUESSES["fc"].assumption(default))
