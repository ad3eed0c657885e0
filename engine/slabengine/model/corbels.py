"""A corbel, with what rests on it."""

from collections.abc import Iterable
from dataclasses import dataclass

from shapely import LineString

from slabengine.model.building import Member, MemberKind, MemberPart
from slabengine.model.member_design import GivenSet

LOAD_AT = 2 / 3  # of its reach
FARTHEST = 1.0  # that its bars run into a column or wall


@dataclass(frozen=True, kw_only=True)
class Corbel(MemberPart):
    """Its own x axis runs from the face of its column or wall towards its tip."""

    kind: MemberKind = "corbel"
    width: float
    reach: float  # from that face to its tip
    tip_depth: float
    arm: float | None = None  # from that face to the load; None: at two thirds of its reach
    dead: float = 0.0  # unfactored, beside what the floor and the member that it `carries` bring
    live: float = 0.0
    tension: float = 0.0  # horizontal and unfactored; it counts as live load
    carries: str = ""  # the id of a column that stands on it
    bars: tuple[GivenSet, ...] = ()  # the main ones, if stated or modelled
    ties: GivenSet | None = None  # closed and horizontal; by their count, if modelled
    inset: float | None = None  # from its top to the centre of its modelled main bars
    elements: tuple[str, ...] = ()  # the ids of the modelled bars
    embedment: float | None = None  # of the shortest of those main bars, behind its root
    hooked: bool = False  # they all bend there

    @property
    def depth(self) -> float:
        return self.top - self.bottom

    @property
    def load_at(self) -> float:
        """From the face of its column or wall."""
        return LOAD_AT * self.reach if self.arm is None else self.arm

    def depth_behind(self, members: Iterable[Member]) -> float:
        """Of its column or wall among these, at its own level; its reach if that is not known."""
        axis = LineString([self.placement.to_world(x, 0.0) for x in (0.0, -FARTHEST)])
        middle = (self.top + self.bottom) / 2
        hosts = [x for x in members if x.id == self.id and x.kind in ("column", "wall")]
        level = [each for each in hosts if each.bottom < middle <= each.top] or hosts
        return max((float((axis & each.outline).length) for each in level), default=0) or self.reach
