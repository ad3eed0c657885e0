"""Checks each stair and pitched roof on its sure supports and, if need be, on the others too."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedBuilding, MemberFindings
from slabengine.members.verdicts import checked_part, not_checked
from slabengine.model.building import MemberKind
from slabengine.model.sloping import SlabSeat, SlopingSlab
from slabengine.results import MemberResult
from slabengine.sloping.demands import PlateDemands, SlabDemands
from slabengine.sloping.mats import MatDesigner
from slabengine.sloping.plate import SlopingPlate, own_loads
from slabengine.sloping.showing import slab_design
from slabengine.sloping.verdicts import SlabVerdicts
from slabengine.text import Text
from slabengine.units import Dim, Quantity

EXTRA_STEEL = (1.0, 1.25, 1.6, 2.0, 3.0)  # tried in turn, for shear, deflection and cracks
SLIGHT = 0.01  # of the load: a seat that takes less is not needed
ASSUMPTIONS = (
    Text(
        "Stairs and pitched roofs are plates on simple supports that cannot pull, with forces "
        "averaged over 1 m. Flights and landings that touch are taken to be cast together."
    ),
    Text(
        "Forces in the plane of a stair or roof, wind, snow and the anchorage of its bars are not "
        "checked."
    ),
)


def check_sloping(kind: MemberKind, structure: LoadedBuilding) -> Iterator[MemberResult]:
    """The results of the stairs, or of the roofs."""
    assemblies = defaultdict(list)
    for part in structure.building.parts:
        if isinstance(part, SlopingSlab) and part.kind == kind:
            if part.refusal:
                checks = (not_checked(part, part.refusal),)
                yield MemberResult(part, checks, listed_only=not part.surely_concrete)
            else:
                assemblies[part.assembly].append(part)
    for slabs in assemblies.values():
        assembly = SlabAssembly(slabs, structure)
        for number, slab in enumerate(slabs):
            weight, finishes, live = own_loads(slab)
            result = checked_part(slab, partial(assembly.of, number), (weight + finishes, live))
            yield replace(result, listed_only=not (slab.surely_concrete or result.design))


@dataclass
class SlabAssembly:
    """Slabs that are solved together."""

    slabs: Sequence[SlopingSlab]
    structure: LoadedBuilding

    def of(self, number: int) -> MemberFindings:
        if isinstance(found := self._outcome, Text):
            raise CannotAnalyse(found)
        return found[number]

    @cached_property
    def _outcome(self) -> list[MemberFindings] | Text:
        """The findings of each slab, or why there are none."""
        seats = [seat for slab in self.slabs for seat in slab.seats]
        if found := self._on_sure_seats(seats):
            return found
        other = next(filter(None, (slab.other_support for slab in self.slabs)), None)
        try:
            found = self._on(seats)
        except CannotAnalyse as error:
            return other or error.reason
        return other if other and not _stands(found) else found

    def _on_sure_seats(self, seats: Sequence[SlabSeat]) -> list[MemberFindings] | None:
        """The findings without the seats that are not sure, if there are any and it so stands."""
        sure = [seat for seat in seats if seat.kind == "sure"]
        if len(sure) < len(seats):
            with suppress(CannotAnalyse):
                if _stands(found := self._on(sure)):
                    return found
        return None

    def _on(self, seats: Sequence[SlabSeat]) -> list[MemberFindings]:
        loading = self.structure.code.loading
        plate = SlopingPlate(self.slabs, seats, loading)
        demands, conditions = PlateDemands(plate, loading), list(self._conditions(plate, seats))
        found = []
        for number, slab in enumerate(self.slabs):
            own = (replace(each, elements=(slab.id, *each.elements)) for each in conditions)
            try:
                found.append(self._designed(slab, demands.of(number), tuple(own)))
            except CannotAnalyse as error:
                found.append(MemberFindings((not_checked(slab, error.reason),)))
        return found

    def _designed(
        self, slab: SlopingSlab, demands: SlabDemands, conditions: tuple[Check, ...]
    ) -> MemberFindings:
        """With the least steel that passes, or else that leaves only what steel cannot mend."""
        code, given = self.structure.code, self.structure.given(slab)
        designer = MatDesigner(slab, demands, code, self.structure.building.steel, given)
        trials = (SlabVerdicts(slab, demands, designer.mats(x), code) for x in EXTRA_STEEL)
        chosen = _fewest_unmet(trials)
        return MemberFindings(
            (*chosen.checks(), *chosen.materials(), *conditions),
            (*slab.assumptions, *ASSUMPTIONS, *code.service.assumptions),
            slab_design(slab, demands, chosen.mats, code),
        )

    def _conditions(self, plate: SlopingPlate, seats: Sequence[SlabSeat]) -> Iterator[Check]:
        """What must be built for the seats that are not sure."""
        factored, loads = self.structure.code.loading.factored, plate.loads.sum(axis=0)
        for kind in ("possible", "fold"):
            rows = [row for row, seat in enumerate(seats) if seat.kind == kind]
            if not rows:
                continue
            reaction = plate.reaction(np.concatenate([plate.seat_nodes[row] for row in rows]))
            force = factored(reaction[0], reaction[1:].sum())
            if force > SLIGHT * factored(loads[0], loads[1:].sum()):
                yield Check(
                    kind="support",
                    key=f"support:{kind}",
                    title=Text("Supports"),
                    status=Status.CONDITIONAL,
                    elements=tuple(dict.fromkeys(seats[row].id for row in rows if seats[row].id)),
                    values={"Ru": Quantity(force, Dim.FORCE)},
                    remedy=self._thrust(force) if kind == "fold" else _bearing(force),
                )

    def _thrust(self, force: float) -> Text:
        """A fold holds a slab up by a force in the slab's plane, whose level part is R/tan θ."""
        return Text(
            "It leans on the roof beside it. Join the two with bars, and have ties or gables take "
            "a factored thrust of about {thrust}.",
            thrust=Quantity(force / math.hypot(*self.slabs[0].slope), Dim.FORCE),
        )


def _fewest_unmet(trials: Iterable[SlabVerdicts]) -> SlabVerdicts:
    """The first of those with the fewest checks that do not pass."""
    unmet = []
    for trial in trials:
        count = sum(check.status != Status.PASS for check in trial.checks())
        if not count:
            return trial
        unmet.append((count, trial))
    return min(unmet, key=lambda pair: pair[0])[1]


def _bearing(force: float) -> Text:
    return Text(
        "It needs the walls beside it, partitions or the ground as supports. Build it into them, "
        "and see that they can take a factored load of {load} in all.",
        load=Quantity(force, Dim.FORCE),
    )


def _stands(found: Sequence[MemberFindings]) -> bool:
    """Whether nothing fails that another support could mend."""
    checks = (check for each in found for check in each.checks if check.kind != "material")
    return all(check.status != Status.FAIL for check in checks)
