"""What is known of a floor, and of a building, once it has been checked."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from slabengine.checks.check import Check, Status, worst
from slabengine.model.loads import ByCase, NamedValues

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

    from slabengine.analysis.actions import Actions, Reaction
    from slabengine.analysis.choice import Comparison
    from slabengine.analysis.tendons.forces import StressedTendon
    from slabengine.bars.reinforcement import Reinforcement
    from slabengine.layout.parts import Layout
    from slabengine.model import Floor
    from slabengine.model.building import Member
    from slabengine.model.member_design import MemberDesign
    from slabengine.model.precast import Precast
    from slabengine.text import Text


@dataclass(frozen=True, eq=False)
class UnitMark:
    """Precast units that are ordered as one, and what they must carry."""

    name: str
    elements: tuple[str, ...]
    units: Precast
    outline: BaseGeometry  # between the faces of their supports
    angle: float  # of their span, from the floor's x axis
    span: float  # the longest, between the middles of the bearings
    cantilever: bool
    dead: float  # pressures beside their own weight, which give the same moment or shear
    live: float
    moment: float  # factored, on one unit
    shear: float


@dataclass(frozen=True, eq=False)
class FloorResult:
    """A floor that could not be analysed has no actions, and a check that says why."""

    floor: Floor  # with the loads brought down from above
    checks: tuple[Check, ...]
    assumptions: tuple[Text, ...] = ()
    layout: Layout | None = None
    actions: Actions | None = None  # by the method of design
    plate: Actions | None = None
    method_reason: Text | None = None
    comparisons: tuple[Comparison, ...] = ()  # hand methods beside the plate model
    bars: Reinforcement | None = None
    unreduced: tuple[Reaction, ...] = ()  # under the whole live load, where that was reduced
    tendons: tuple[StressedTendon, ...] = ()
    units: tuple[UnitMark, ...] = ()  # of a precast floor

    @property
    def method(self) -> str | None:
        return self.actions.method if self.actions else None

    @property
    def slab_bars(self) -> Reinforcement | None:
        """None in a precast floor, whose ``bars`` are only those of its beams."""
        return None if self.floor.regions[0].precast else self.bars

    @cached_property
    def status(self) -> Status:
        return worst(check.status for check in self.checks)


@dataclass(frozen=True)
class GroundLoad(ByCase):
    """Unfactored load that a column or wall brings to the ground, its own weight included."""

    id: str
    dead: float
    live: float
    named: NamedValues = ()


@dataclass(frozen=True, eq=False)
class MemberResult:
    """The checks of one storey of a column or wall, or of another member.

    The places of its checks are in the axes of ``member.placement``.
    """

    member: Member
    checks: tuple[Check, ...]
    assumptions: tuple[Text, ...] = ()
    design: MemberDesign | None = None
    load: tuple[float, float] | None = None  # unfactored dead and live, at its foot
    gravity_only: bool = True  # no earthquake forces were put on it
    listed_only: bool = False  # not concrete: it raises no finding, and counts in no verdict

    @cached_property
    def status(self) -> Status:
        return worst(check.status for check in self.checks)


@dataclass(frozen=True, eq=False)
class BuildingResult:
    """Floors in the building's order."""

    code: str
    floors: tuple[FloorResult, ...]
    ground: tuple[GroundLoad, ...] = ()
    members: tuple[MemberResult, ...] = ()
