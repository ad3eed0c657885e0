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
from slabengine.members.plain_bars import hook_checks
from slabengine.members.verdicts import checked_part, not_checked, unverified_bars
from slabengine.model.building import MemberKind
from slabengine.model.sloping import SlabSeat, SlopingSlab
from slabengine.results import MemberResult
from slabengine.sloping.demands import PlateDemands, SlabDemands
from slabengine.sloping.folds import leaning_together, share_axes
from slabengine.sloping.mats import MatDesigner
from slabengine.sloping.plate import SlopingPlate, own_loads
from slabengine.sloping.showing import slab_design
from slabengine.sloping.verdicts import SlabVerdicts
from slabengine.text import Text
from slabengine.units import Dim, Quantity

EXTRA_STEEL = (1.0, 1.25, 1.6, 2.0, 3.0)  # tried in turn, for shear, deflection and cracks
SLIGHT = 0.01  # of the load: a seat that takes less is not needed
UNREAD = Text("The bars that are modelled in a stair or roof are not verified.")
AS_DESIGNED = Text("Build it with the designed bars, or state its bars.")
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
    for group in leaning_together(list(assemblies.values())):
        results = [x for slabs in group for x in SlabAssembly(slabs, structure).results()]
        if group[1:] and _worst(results)[0] > Status.CONDITIONAL.severity:
            results = _continuous(results, [slab for each in group for slab in each], structure)
        yield from results


def _continuous(
    apart: list[MemberResult], slabs: Sequence[SlopingSlab], structure: LoadedBuilding
) -> list[MemberResult]:
    """Planes of a roof as one plate over its ridges and hips, if they do better so than apart."""
    if not share_axes(slabs):
        return apart
    joined = [replace(slab, placement=slabs[0].placement) for slab in slabs]
    together = list(SlabAssembly(joined, structure, folded=True).results())
    return min(apart, together, key=_worst) if all(each.design for each in together) else apart


def _worst(results: Iterable[MemberResult]) -> tuple[int, float]:
    return max(check.badness for each in results for check in each.checks)


@dataclass
class SlabAssembly:
    """Slabs that are solved together."""

    slabs: Sequence[SlopingSlab]
    structure: LoadedBuilding
    folded: bool = False  # they are planes of a roof, which are continuous over their folds

    def results(self) -> Iterator[MemberResult]:
        for number, slab in enumerate(self.slabs):
            weight, finishes, live = own_loads(slab)
            result = checked_part(slab, partial(self.of, number), (weight + finishes, live))
            yield replace(result, listed_only=not (slab.surely_concrete or result.design))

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
        if len(sure) < len(seats) and not self.folded:
            with suppress(CannotAnalyse):
                if _stands(found := self._on(sure)):
                    return found
        return None

    def _on(self, seats: Sequence[SlabSeat]) -> list[MemberFindings]:
        loading = self.structure.code.loading
        plate = SlopingPlate(self.slabs, seats, loading)
        demands, found = PlateDemands(plate, loading), []
        for number, slab in enumerate(self.slabs):
            conditions = self._conditions(plate, seats, slab)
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
        if slab.has_bars and not (given and given.bars):
            conditions = (
                *conditions,
                replace(unverified_bars(slab), note=UNREAD, remedy=AS_DESIGNED),
            )
        return MemberFindings(
            (*chosen.checks(), *chosen.materials(), *conditions, *hook_checks(slab.id, code.bars)),
            (*slab.assumptions, *ASSUMPTIONS, *code.service.assumptions),
            slab_design(slab, demands, chosen.mats, code),
        )

    def _conditions(
        self, plate: SlopingPlate, seats: Sequence[SlabSeat], slab: SlopingSlab
    ) -> Iterator[Check]:
        """What must be built for the seats that are not sure, of all the pieces of its plane."""
        own = [seat for x in self.slabs if x.assembly == slab.assembly for seat in x.seats]
        factored, loads = self.structure.code.loading.factored, plate.loads.sum(axis=0)
        for kind in ("possible", "fold"):
            rows = [row for row, seat in enumerate(seats) if seat.kind == kind and seat in own]
            if not rows:
                continue
            reaction = plate.reaction(np.concatenate([plate.seat_nodes[row] for row in rows]))
            force = factored(reaction[0], reaction[1:].sum())
            continuous = self.folded and kind == "fold"  # it needs top bars, whatever it takes
            if continuous or force > SLIGHT * factored(loads[0], loads[1:].sum()):
                yield Check(
                    kind="support",
                    key=f"support:{kind}",
                    title=Text("Supports"),
                    status=Status.CONDITIONAL,
                    elements=tuple(dict.fromkeys(seats[row].id for row in rows if seats[row].id)),
                    values={"Ru": Quantity(force, Dim.FORCE)},
                    remedy=self._thrust(force, slab) if kind == "fold" else _bearing(force),
                )

    def _thrust(self, force: float, slab: SlopingSlab) -> Text:
        """A fold holds a slab up by a force in the slab's plane, whose level part is R/tan θ."""
        thrust = force / math.hypot(*slab.slope)
        if self.folded:  # the force is that of the planes on both sides
            return Text(
                "It is continuous with the roofs beside it. Cast them together with the top bars "
                "across the folds, and have ties or gables take a factored thrust of about "
                "{thrust}.",
                thrust=Quantity(thrust / 2, Dim.FORCE),
            )
        return Text(
            "It leans on the roof beside it. Join the two with bars, and have ties or gables take "
            "a factored thrust of about {thrust}.",
            thrust=Quantity(thrust, Dim.FORCE),
        )


def _fewest_unmet(trials: Iterable[SlabVerdicts]) -> SlabVerdicts:
    """The first that passes; or of those with the fewest checks that do not, the nearest."""
    tried = []
    for trial in trials:
        unmet = [check.ratio or 0.0 for check in trial.checks() if check.status != Status.PASS]
        if not unmet:
            return trial
        tried.append(((len(unmet), round(max(unmet), 1)), trial))
    return min(tried, key=lambda pair: pair[0])[1]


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
