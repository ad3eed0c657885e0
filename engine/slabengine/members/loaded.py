"""A building whose floors are checked, and each of its columns and walls with its forces."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.codes.code import Code
from slabengine.codes.rules.loading import Combination
from slabengine.members.corbels import LoadedCorbel, loaded_corbel
from slabengine.members.earthquake import EarthquakeActions, SwayForces
from slabengine.members.forces import CARRY_OVER, ForceSets, GravityForces, joined
from slabengine.members.live import reduced_live
from slabengine.members.moments import EndMoments, floor_moments, share_under, turned
from slabengine.model import DEAD, XY, Building, BuildingMember, Floor, Steel
from slabengine.model.building import Member, members_under
from slabengine.model.corbels import Corbel
from slabengine.model.loads import LoadCase, totals
from slabengine.model.member_design import GivenCage
from slabengine.results import FloorResult, MemberResult
from slabengine.takedown import AxialLoad, Takedown

SAME_LEVEL = 0.6  # between the foot of one storey and the floor that the one under it holds
IN_LINE = 0.3  # of the smaller plan, that two storeys of one column or wall share
OFF_CENTRE = 0.02  # a column that stands nearer to the axis of the one under it is in line
OVER_FLOOR = 0.1  # a corbel whose top is this near over a floor belongs to the storey under it

_Storeys = list[tuple[BuildingMember, float]]  # of one element, each with its weight


@dataclass(frozen=True, eq=False)
class LoadedMember:
    """One storey of a column or wall under a code: what the checks of its kind are given."""

    member: BuildingMember  # as analysed: a short pier is a column, and a long column a wall
    code: Code  # with combinations of the cases that it carries
    axial: AxialLoad  # unfactored, at its foot, with the live load reduced
    structure: LoadedBuilding
    live_reduced: bool = False  # its area takes some of the live load off it

    @property
    def floor(self) -> FloorResult | None:
        """The floor that it holds."""
        return self.structure.floors.get(self.member.floor)

    @property
    def steel(self) -> Steel:
        return self.floor.floor.steel if self.floor else self.structure.building.steel

    @property
    def cover(self) -> float:
        """To its ties: that of its floor's beams."""
        return self.floor.floor.beam_cover if self.floor else self.structure.building.cover

    @property
    def given(self) -> GivenCage | None:
        return self.structure.given(self.member)

    @cached_property
    def below(self) -> LoadedMember | None:
        """The storey of a column or wall that it stands on."""
        return self.structure.meeting(self, lambda other: other.top - self.member.bottom)

    @cached_property
    def above(self) -> LoadedMember | None:
        return self.structure.meeting(self, lambda other: other.bottom - self.member.top)

    @property
    def moments(self) -> dict[LoadCase, XY]:
        """By case, what the floor hands to it and to the storey above; none if not analysed."""
        return {case: (x, y) for case, (x, y) in self._from_floor.cases.items()}

    @cached_property
    def sway(self) -> SwayForces | None:
        """The earthquake's forces; None with no lateral analysis, or if it is no part of that."""
        return self.structure.earthquake.on(self.member) if self.structure.earthquake else None

    @cached_property
    def forces(self) -> ForceSets:
        """Under the code's combinations for strength."""
        loading = self.code.loading
        return self.combined((*loading.gravity, *(loading.seismic if self.sway else ())))

    def combined(self, combinations: Sequence[Combination]) -> ForceSets:
        """Under any combinations, such as those for service.

        The moment of a column that stands off centre is tried, and then left out, since the floor
        takes an unknown part of it.
        """
        states = filter(None, (self._off_centre, self.gravity))
        return joined([each.combined(combinations, self.sway) for each in states])

    @cached_property
    def gravity(self) -> GravityForces:
        member = self.member
        head = self._from_floor.mapped(np.diag(share_under(member, self.code.loading)))
        above = None if self.floor else self.above  # as under a slab on the ground
        # A column under a part of a wall does not take the moment of all of that wall.
        if above and above.floor and (member.kind, above.member.kind) != ("column", "wall"):
            angle = above.member.placement.angle - member.placement.angle
            head = above.gravity.head.mapped(CARRY_OVER * turned(angle))
        weight = min(_weight(member), max(self.axial.dead, 0.0))
        foot, held = self._at_foot(), self.floor is not None
        return GravityForces(self.axial, weight, member.height, head, foot, self.corbels, held)

    @cached_property
    def corbels(self) -> tuple[LoadedCorbel, ...]:
        """Those of this storey on which something rests that is no part of a floor."""
        member, corbels = self.member, self.structure.corbels
        merged = (each for wall in member.merged for each in corbels.get(wall, ()))
        touching = (each for each in merged if member.outline.dwithin(each.outline, OFF_CENTRE))
        return tuple(
            loaded_corbel(each, member, self.structure.load_of(each.carries))
            for each in (*corbels.get(member.id, ()), *touching)
            if member.bottom < each.top - OVER_FLOOR <= member.top
            if each.dead or each.live or each.tension or each.carries
        )

    @cached_property
    def _off_centre(self) -> GravityForces | None:
        """With the moments of columns that stand off centre at its ends, if there are any."""
        gravity, below, loading = self.gravity, self.below, self.code.loading
        if at_head := self._from_above():
            share = share_under(self.member, loading)
            head = gravity.head.plus({case: share * pair for case, pair in at_head.items()})
            gravity = replace(gravity, head=head)
        if below and gravity.foot and below.above is self and (at_foot := below._from_above()):
            turn = turned(below.member.placement.angle - self.member.placement.angle)
            left = turn @ np.diag(share_under(below.member, loading) - 1)
            foot = gravity.foot.plus({case: left @ pair for case, pair in at_foot.items()})
            gravity = replace(gravity, foot=foot)
        return None if gravity is self.gravity else gravity

    def _from_above(self) -> dict[LoadCase, Floats]:
        """P·e of a column that stands on this column, off its axis."""
        above, member = self.above, self.member
        if not above or above.below is not self or {member.kind, above.member.kind} != {"column"}:
            return {}
        at = member.placement.to_local(*above.member.outline.centroid.coords[0])
        arm = np.subtract(at, member.section.centroid.coords[0])
        if np.hypot(*arm) < OFF_CENTRE:
            return {}
        return {case: force * arm for case, force in above.axial.cases.items()}

    @cached_property
    def _from_floor(self) -> EndMoments:
        floor, loading = self.floor, self.structure.code.loading
        return floor_moments(floor, self.member.id, loading) if floor else EndMoments()

    def _at_foot(self) -> EndMoments | None:
        """What the storey under it leaves of that floor's moments."""
        below = self.below
        if below is None or below.floor is None or below.member.kind != self.member.kind:
            return None
        left = np.diag(share_under(below.member, self.code.loading) - 1)
        angle = below.member.placement.angle - self.member.placement.angle
        return below._from_floor.mapped(turned(angle) @ left)


@dataclass(frozen=True, eq=False)
class LoadedBuilding:
    """What each family of members is given."""

    building: Building
    code: Code
    floors: dict[str, FloorResult]  # by name
    earthquake: EarthquakeActions | None = None
    results: list[MemberResult] = field(default_factory=list)  # of the members checked so far

    @cached_property
    def members(self) -> tuple[LoadedMember, ...]:
        """Every storey of every column and wall, of any material."""
        holding = (m for result in self.floors.values() for m in members_under(result.floor))
        members = (*holding, *self.building.under_no_floor)
        storeys = defaultdict(list)
        for member in members:
            storeys[member.id].append((member, _weight(member)))
        return tuple(self._loaded(member, storeys[member.id]) for member in members)

    @cached_property
    def takedown(self) -> Takedown:
        takedown = Takedown(self.building)
        for floor in reversed(self.building.floors):
            takedown.loaded(floor)  # which notes the doubts of what stands on it
            takedown.record(self.floors[floor.name])
        return takedown

    @cached_property
    def corbels(self) -> dict[str, list[Corbel]]:
        """By the element that has them."""
        corbels = defaultdict(list)
        for part in self.building.parts:
            if isinstance(part, Corbel):
                corbels[part.id].append(part)
        return dict(corbels)

    def load_of(self, element: str) -> dict[LoadCase, float]:
        """At the foot of an element's lowest storey; empty if it is no column or wall."""
        storeys = [each for each in self.members if each.member.id == element]
        return min(storeys, key=lambda each: each.member.top).axial.cases if storeys else {}

    def whole_load(self, member: BuildingMember) -> AxialLoad:
        """Unreduced. A pier of short walls carries what stands on any of them."""
        axial = self.takedown.axial_load(member)
        for wall in self._only_in(member):
            axial = axial.plus(self.takedown.axial_load(replace(member, id=wall)))
        return axial

    def _only_in(self, pier: BuildingMember) -> list[str]:
        """Its other walls, but for those that also hold the floor elsewhere, with their load."""
        if not pier.merged:
            return []
        elsewhere = {support.id for support in self.floors[pier.floor].floor.supports}
        return [wall for wall in pier.merged if wall not in elsewhere]

    def given(self, member: Member) -> GivenCage | None:
        """The bars that are stated or modelled in a member."""
        cages = reversed(self._cages.get(member.id, ()))
        cages_here = (cage for cage in cages if cage.top in (None, member.top))
        return next((cage for cage in cages_here if cage.floor in (None, member.floor)), None)

    def meeting(
        self, loaded: LoadedMember, gap: Callable[[BuildingMember], float]
    ) -> LoadedMember | None:
        """The member with no ``gap`` in level that shares the most of this one's plan."""
        outline = loaded.member.outline
        near = (self.members[index] for index in sorted(self._plans.query(outline, "intersects")))
        level = [each for each in near if each is not loaded and abs(gap(each.member)) < SAME_LEVEL]
        shared = {each: (each.member.outline & outline).area for each in level}
        best = max(level, key=shared.__getitem__, default=None)
        if best and shared[best] > IN_LINE * min(outline.area, best.member.outline.area):
            return best
        return None

    def under(self, member: BuildingMember, axial: AxialLoad, live_reduced: bool) -> LoadedMember:
        """A member under a load that is known."""
        loading = self.code.loading.for_cases([case for case, _ in totals(axial.cases)[2]])
        code = self.code if loading is self.code.loading else replace(self.code, loading=loading)
        return LoadedMember(member, code, axial, self, live_reduced)

    def _loaded(self, member: BuildingMember, storeys: _Storeys) -> LoadedMember:
        axial = whole = self.whole_load(member)
        if not member.carries:
            axial = _less_weight(axial, self._weight_under(member, storeys))
        axial = reduced_live(member, axial, self._with_whole_live, self.code.practice)
        return self.under(member, axial, totals(axial.cases)[1] < totals(whole.cases)[1])

    def _weight_under(self, member: BuildingMember, storeys: _Storeys) -> float:
        """The takedown counts an element's whole weight; this much is in its lower storeys."""
        foot, every = member.bottom + SAME_LEVEL, sum(weight for _, weight in storeys)
        lower = [weight for each, weight in storeys if each.top < foot and each is not member]
        stated = sum(self._weights.get(each, 0.0) for each in (member.id, *self._only_in(member)))
        return min(stated, every) * sum(lower) / every if lower else 0.0

    @cached_property
    def _with_whole_live(self) -> dict[str, Floor]:
        """Each floor with what stands on it, before its own live load was reduced."""
        return {floor.name: self.takedown.loaded(floor) for floor in self.building.floors}

    @cached_property
    def _weights(self) -> dict[str, float]:
        return {upright.id: upright.weight for upright in self.building.uprights}

    @cached_property
    def _cages(self) -> dict[str, list[GivenCage]]:
        cages = defaultdict(list)
        for cage in self.building.cages:
            cages[cage.id].append(cage)
        return cages

    @cached_property
    def _plans(self) -> shapely.STRtree:
        return shapely.STRtree([each.member.outline for each in self.members])


def _weight(member: BuildingMember) -> float:
    return member.section.area * member.height * member.concrete.unit_weight


def _less_weight(axial: AxialLoad, weight: float) -> AxialLoad:
    return replace(axial, cases=axial.cases | {DEAD: axial.cases.get(DEAD, 0.0) - weight})
