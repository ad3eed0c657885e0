# mypy: disable-error-code="empty-body"
"""What a code says of load combinations, live-load patterns and the stiffness of concrete."""

import copy
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    required,
    required_value,
)
from slabengine.errors import CannotAnalyse, MissingRule
from slabengine.model import Concrete, Floor, Ribs
from slabengine.model.loads import DEAD, LIVE, LoadCase, NamedValues, by_case
from slabengine.text import Text


@dataclass(frozen=True)
class Combination:
    """Factors on D, on L, on the earthquake, which acts both ways, and on named load cases.

    A case that it does not name takes the factor of D if permanent, and of L if variable.
    """

    dead: float
    live: float = 0.0
    earthquake: float = 0.0
    named: NamedValues = ()

    @property
    def name(self) -> str:
        """As in ``1.2D + 1.6L + 0.5snow``; it reads in any language."""
        terms = [("", self.dead, "D"), (" + ", self.live, "L")]
        terms += [(" + ", factor, case.name) for case, factor in self.named]
        terms.append((" ± ", self.earthquake, "E"))
        return "".join(f"{sign}{factor:g}{load}" for sign, factor, load in terms if factor)

    def factor(self, case: LoadCase) -> float:
        """The factor on one case. That on the secondary effects of prestress is always one."""
        if case.hyperstatic:
            return 1.0
        return dict(self.named).get(case, self.dead if case.permanent else self.live)

    def for_cases(self, named: Sequence[LoadCase]) -> Self:
        """The same combination, naming these cases and no others."""
        return replace(self, named=tuple((case, self.factor(case)) for case in named))

    def lumped(self) -> Self:
        """For sums of the permanent and of the variable cases: each with its largest factor."""
        if not self.named:
            return self
        cases = (DEAD, LIVE, *dict(self.named))
        dead = max(self.factor(case) for case in cases if case.is_dead)
        live = max(self.factor(case) for case in cases if not case.permanent)
        return replace(self, dead=dead, live=live, named=())

    def of(self, dead: float, live: float, named: NamedValues | None = None) -> float:
        """The factored gravity effect. Without the ``named`` parts of the sums, it is lumped."""
        if named is None:
            lumped = self.lumped()
            return lumped.dead * dead + lumped.live * live
        cases = by_case(dead, live, named)
        return sum(self.factor(case) * value for case, value in cases.items())


class LoadingProvisions(Provisions):
    """The analysis needs these, so a floor is `not_checked` without them."""

    subject = "loading"
    gravity_clause: str = required_value("analysis")
    pattern_clause: str = required_value("analysis")
    gravity: tuple[Combination, ...] = required_value("analysis")
    seismic: tuple[Combination, ...] = required_value("punching", "moment_transfer", "uplift")
    joist_weight_clause = ""  # of `joist_floor_weight`
    service = Combination(1.0, 1.0)
    stated: frozenset[str] = frozenset()  # which of "gravity" and "seismic" the user gave
    unsourced: frozenset[str] = frozenset()  # which of them were not seen in the code's text

    def with_factors(
        self, gravity: Sequence[Combination] = (), seismic: Sequence[Combination] = ()
    ) -> Self:
        """These rules with the user's own combinations, where any are given."""
        rules = copy.copy(self)
        if gravity:
            rules.gravity, rules.stated = tuple(gravity), rules.stated | {"gravity"}
        if seismic:
            rules.seismic, rules.stated = tuple(seismic), rules.stated | {"seismic"}
        return rules

    def for_cases(self, named: Sequence[LoadCase]) -> Self:
        """These rules with combinations that name these cases and no others, beside D and L."""
        rules = self
        for kind, combinations in self._combinations().items():
            own = tuple(combination.for_cases(named) for combination in combinations)
            if own != tuple(combinations):
                rules = copy.copy(rules)
                setattr(rules, kind, tuple(dict.fromkeys(own)))
        return rules

    def require_combined(self, named: Sequence[LoadCase]) -> None:
        """Raises ``CannotAnalyse`` if the combinations would leave the loads of a case out."""
        for case in named:
            if not any(combination.factor(case) for combination in self.gravity):
                raise CannotAnalyse(
                    Text("No gravity combination has the load case {case}.", case=case.name)
                )

    @property
    def stabilising_factor(self) -> float:
        """The factor on dead load that holds a floor down: the least on any permanent case."""
        return min(
            combination.factor(case)
            for combination in (*self.gravity, *self.seismic)
            for case in (DEAD, *dict(combination.named))
            if case.is_dead
        )

    def governing(self, dead: float, live: float) -> Combination:
        """The gravity combination, lumped, that makes the most of these two sums."""
        lumped = (combination.lumped() for combination in self.gravity)
        return max(lumped, key=lambda each: abs(each.dead * dead + each.live * live))

    def factored(self, dead: float, live: float) -> float:
        """The largest factored effect of these two loads."""
        return self.governing(dead, live).of(dead, live)

    def sustained(self, floor: Floor) -> Combination:
        """The service load that stays on the floor."""
        return Combination(1.0, floor.service.sustained_live_share)

    @required("analysis")
    def pattern_share(self, dead: float, live: float, two_way: bool = True) -> float | None:
        """The share of the live load that is put on some spans only; ``None``: no patterns.

        The full load on every span is always a case as well.
        """

    def frame_pattern_share(self, dead: float, live: float) -> float | None:
        """The same in the Equivalent Frame, for a code that borrows that method whole."""
        return self.pattern_share(dead, live)

    def modulus(self, concrete: Concrete) -> float:
        """Ec: the stated one, or else the code's."""
        return concrete.modulus or self.code_modulus(concrete)

    @required("analysis")
    def code_modulus(self, concrete: Concrete) -> float:
        """Ec of a concrete whose modulus is not stated."""

    @optional("analysis")
    def joist_floor_weight(self, ribs: Ribs, thickness: float) -> float | None:
        """Per area, of one-way joists with their blocks, where the code tabulates it."""
        return None

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        """The combinations that this floor uses and that the code's text does not vouch for."""
        used = self._combinations()
        if floor.seismic == type(floor.seismic)():
            used.pop("seismic", None)
        notes = list(_named_case_notes([c for c in floor.named_cases if not c.hyperstatic]))
        for kind, combinations in used.items():
            names = tuple(combination.name for combination in combinations)
            if kind in self.stated:
                notes.append(Text("Load combinations from the settings: {names}.", names=names))
            elif kind in self.unsourced:
                notes.append(
                    Text(
                        "These load combinations are assumed, not taken from the code's text: "
                        "{names}. Confirm them, or state others in the settings.",
                        names=names,
                    )
                )
        return tuple(notes)

    def _combinations(self) -> dict[str, tuple[Combination, ...]]:
        """Those of "gravity" and of "seismic", where the code has them."""
        found = {}
        with suppress(MissingRule):  # the checks that need them say so
            found["gravity"] = self.gravity
            found["seismic"] = self.seismic
        return found


def _named_case_notes(named: Sequence[LoadCase]) -> Iterator[Text]:
    for case in named:
        if case.permanent:
            yield Text(
                "The load case {case} is permanent: it counts as dead load in deflection and "
                "uplift, and in the code's own combinations.",
                case=case.name,
            )
        else:
            yield Text(
                "The load case {case} is variable: it counts as live load in patterns, deflection "
                "and uplift, and in the code's own combinations.",
                case=case.name,
            )
    if named:
        yield Text(
            "Where a formula has one dead and one live load, as in uplift, these are the sums of "
            "the permanent and of the variable cases, each with the largest factor among them."
        )
