"""What was found in a model."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from shapely import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.model import XY, Building
from slabengine.model.building import MemberKind
from slabengine.text import Text


@dataclass(frozen=True)
class ElementInfo:
    """An element that was looked at, and what it was taken to be."""

    global_id: str
    ifc_class: str
    name: str
    storey: str
    material: str
    # slab, drop, column, beam, wall, partition, finish, ground, footing, opening, ignore;
    # or load, for a stair, roof, unchecked slab or loose beam
    role: str
    bounds: tuple[float, ...] | None  # world metres: low xyz, high xyz
    reason: Text | None = None  # for the role, where it was a judgement
    rule: str = ""  # the name of the rule that gave the role, as docs/reading.md lists it
    plan: BaseGeometry | None = None  # its outline, in world metres
    guessed_fc: bool = False  # neither the settings nor the model give its strength


@dataclass(frozen=True)
class Skipped:
    """An IfcSlab that is in no floor."""

    global_id: str
    reason: Text


@dataclass(frozen=True)
class ConcreteMember:
    """A concrete column, wall or footing, with what is said of it if it gets no checks."""

    kind: MemberKind
    reason: Text
    may_bear: bool  # so that to leave it unchecked is a finding


@dataclass(frozen=True)
class GridLine:
    """A named grid axis, in world metres."""

    name: str
    start: XY
    end: XY


@dataclass(frozen=True)
class Space:
    """A room on a floor, in that floor's axes."""

    global_id: str
    name: str
    long_name: str
    outline: Polygon | MultiPolygon


@dataclass(frozen=True)
class Override:
    """An entry of ``[[elements]]``: values, such as a role, for the elements with these ids."""

    global_ids: tuple[str, ...]
    values: Mapping[str, str]  # such as {"role": "wall"} or {"made_of": "concrete"}


@dataclass(frozen=True)
class PossibleAnswer:
    """One way to read doubtful elements, with the settings that state it."""

    label: Text
    overrides: tuple[Override, ...]
    taken: bool = False  # the building was read this way


@dataclass(frozen=True)
class DoubtfulReading:
    """Like elements that could well be read another way. Exactly one answer is taken."""

    id: str  # the same from run to run
    question: Text
    elements: tuple[str, ...]  # GlobalIds
    floors: tuple[str, ...]  # names of those that another answer may change
    answers: tuple[PossibleAnswer, ...]


@dataclass(frozen=True)
class Reading:
    """Floors with the loads that the model shows; settings add the others."""

    building: Building
    skipped: tuple[Skipped, ...] = ()
    assumptions: tuple[Text, ...] = ()  # of the whole building; a floor holds its own
    elements: Mapping[str, ElementInfo] = field(default_factory=dict)  # by GlobalId
    storeys: Mapping[str, str] = field(default_factory=dict)  # floor name -> storey name
    grids: tuple[GridLine, ...] = ()
    doubtful: tuple[DoubtfulReading, ...] = ()
    # The concrete columns, walls and footings by GlobalId, each of which the results account for.
    concrete_members: Mapping[str, ConcreteMember] = field(default_factory=dict)
