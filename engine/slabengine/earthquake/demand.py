"""The earthquake on one block: its base shears, and its design forces and drifts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.earthquake.blocks import AXES, SwayBlock
from slabengine.earthquake.dual import DualFactors, dual_factors
from slabengine.earthquake.options import EarthquakeOptions
from slabengine.earthquake.regularity import Irregularity, StaticPush, in_height, in_torsion
from slabengine.earthquake.rules import (
    Bracing,
    DirectionRule,
    DualShares,
    IrregularityKind,
    Regularity,
)
from slabengine.errors import CannotAnalyse
from slabengine.lateral import LateralModel, Response, cqc
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text

SLENDER = 0.10  # the stability index over which P-delta counts
FUNDAMENTAL = 0.999  # a period within this of the fundamental one is no higher mode's

Respond = Callable[[Floats], Response]


class BaseShear(NamedTuple):
    """Along one axis. The shears are reduced by R."""

    reduction: float
    static_period: float
    static: float
    modal: float | None  # before it is scaled
    design: float
    for_drifts: float
    drift_factor: float  # from the displacements under that to the design ones
    force_factor: float  # on the members' forces


@dataclass(frozen=True, eq=False)
class BlockDemand:
    """Each effect is found for a base shear of one along each axis, and then scaled."""

    block: SwayBlock
    options: EarthquakeOptions
    found: Sequence[Bracing]  # along each axis, as the model shows it
    with_slabs: LateralModel | None = None  # where the block's own model lacks their bending
    dual_shares: DualShares | None = None  # the design code's

    @cached_property
    def bracings(self) -> list[Bracing]:
        return [replace(each, system=self.options.system or each.system) for each in self.found]

    @cached_property
    def push(self) -> StaticPush:
        periods = [self.options.code.static_period(each) for each in self.bracings]
        forces = [self.block.equivalent_forces(axis, periods[axis]) for axis in AXES]
        return StaticPush(self.block, np.array(forces), self.options.eccentricity)

    @cached_property
    def p_delta(self) -> bool:
        if self.options.p_delta is not None:
            return self.options.p_delta
        indices = (self.push.stability(i, axis) for i in self.block.lines for axis in AXES)
        return max(indices) > SLENDER

    @cached_property
    def _model(self) -> LateralModel:
        """The forces of the first-order modes act on it, so P-delta only ever adds."""
        return self.block.second_order() if self.p_delta else self.block.model

    def _respond(self, forces: Floats) -> Response:
        return self.block.respond(forces, self._model)

    def _follow(self, forces: Floats) -> Response:
        """What the same displacements do to the model that has the slabs' bending."""
        assert self.with_slabs
        flexibility = self._model.flexibility
        moves = np.reshape(forces @ self.block.turn, (-1, len(flexibility))) @ flexibility
        return self.with_slabs.displaced(moves)

    @cached_property
    def _modal(self) -> list[tuple[Floats, float]]:
        """For each axis, the forces of each mode and their base shear, before the reduction."""
        code, periods, found = self.options.code, self.block.modes.periods, []
        for axis, bracing in enumerate(self.bracings):
            spectrum = [code.acceleration(t, t > FUNDAMENTAL * bracing.period) for t in periods]
            forces = self.block.modal_forces(axis, np.array(spectrum))
            shear = float(cqc(forces[:, :, axis].sum(axis=1), periods))
            if not shear > 0:
                raise CannotAnalyse(Text("The spectrum is zero at the building's periods."))
            found.append((forces, shear))
        return found

    def _sways(self, respond: Respond) -> list[Response]:
        """Magnitudes along each axis. Every quantity is combined from its own modal values."""
        if not self.options.modal:
            return [respond(forces).map(np.abs) for forces in self.push.forces]
        periods = self.block.modes.periods
        return [respond(forces / shear).cqc(periods) for forces, shear in self._modal]

    @cached_property
    def sways(self) -> list[Response]:
        return self._sways(self._respond)

    def _twists(self, respond: Respond, regularity: Regularity) -> list[Response]:
        torques = self.push.torques
        if regularity.torsion and self.options.code.amplifies_torsion:
            torques = torques * np.array([self.push.amplifiers(axis) for axis in AXES])[:, :, None]
        return [respond(each).map(np.abs) for each in torques]

    def _regularity(self, measures: Sequence[Irregularity]) -> Regularity:
        grades: dict[IrregularityKind, int] = {}
        for each in measures:
            grades[each.kind] = max(each.grade, grades.get(each.kind, 0))
        return Regularity(grades, self.options.plan_factor, self.options.height_factor)

    @cached_property
    def irregularities(self) -> list[Irregularity]:
        """Torsion counts by the drifts that the block has without it."""
        code, block = self.options.code, self.block
        upright = in_height(self.push, code)
        regularity = self._regularity(upright)
        drifts = self._drifts(regularity).max(axis=0)

        def counts(index: int, axis: int) -> bool:
            limit = code.drift_limit or code.allowed_drift(self.bracings[axis], regularity) or 0.0
            return bool(drifts[block.lines[index], axis].max() > code.least_twisting_drift * limit)

        return [*in_torsion(self.push, code, counts), *upright]

    @cached_property
    def regularity(self) -> Regularity:
        return self._regularity(self.irregularities)

    def _base_shear(self, axis: int, regularity: Regularity) -> BaseShear:
        code, bracing, weight = self.options.code, self.bracings[axis], self.block.weight
        r = code.reduction(bracing, regularity)
        static = weight * code.static_coefficient(bracing, r)
        for_drifts = weight * code.drift_coefficient(bracing, regularity, r, self.options.modal)
        modal = self._modal[axis][1] / r if self.options.modal else None
        return BaseShear(
            reduction=r,
            static_period=code.static_period(bracing),
            static=static,
            modal=modal,
            design=static if modal is None else max(modal, code.least_share(regularity) * static),
            for_drifts=max(modal or 0.0, for_drifts),
            drift_factor=code.inelastic_factor(bracing, regularity, r),
            force_factor=code.force_factor(bracing, regularity),
        )

    @cached_property
    def shears(self) -> list[BaseShear]:
        return [self._base_shear(axis, self.regularity) for axis in AXES]

    @property
    def directions(self) -> DirectionRule:
        return self.options.code.directions(self.regularity, self.options.modal)

    def _drifts(self, regularity: Regularity) -> Floats:
        rule = self.options.code.directions(regularity, self.options.modal)
        shears = [self._base_shear(axis, regularity) for axis in AXES]
        return joined(
            [each.drifts for each in self.sways],
            [each.drifts for each in self._twists(self._respond, regularity)],
            [each.for_drifts * each.drift_factor for each in shears],
            rule if rule.in_drifts else DirectionRule(0.0),
        )

    @cached_property
    def drifts(self) -> Floats:
        """The design ratios, as (axis of the earthquake, place, component)."""
        return self._drifts(self.regularity)

    @cached_property
    def duals(self) -> list[DualFactors]:
        """Along each axis."""
        found = []
        for axis, bracing in enumerate(self.bracings):
            shares = self.options.code.dual_shares(bracing) or self.dual_shares
            shares = shares if bracing.system == LateralSystem.DUAL else None
            found.append(dual_factors(self.block, self.sways[axis], axis, shares))
        return found

    def _forces(self, sways: Sequence[Response], respond: Respond) -> Response:
        twists = self._twists(respond, self.regularity)
        scales = [each.design * each.force_factor for each in self.shears]

        def of(name: str) -> Floats:
            swayed, twisted = ([getattr(each, name) for each in own] for own in (sways, twists))
            return joined(swayed, twisted, scales, self.directions)

        return Response(*(of(each.name) for each in fields(Response)))

    @cached_property
    def forces(self) -> Response:
        """The design magnitudes, with a case for the earthquake mainly along each axis.

        Slabs that may not stiffen the building must still follow it, and load their columns.
        """
        forces = self._forces(list(map(DualFactors.applied, self.duals, self.sways)), self._respond)
        if self.with_slabs is None:
            return forces
        sways = map(DualFactors.on_connections, self.duals, self._sways(self._follow))
        followed = self._forces(list(sways), self._follow)
        return replace(
            forces,
            columns=np.maximum(forces.columns, followed.columns),
            connections=followed.connections,
            slab_connections=followed.slab_connections,
        )

    def deflected(self, axis: int) -> Floats:
        """The design displacements under the equivalent forces, in the world's axes."""
        shear = self.shears[axis]
        moves = self._respond(self.push.forces[axis]).displacements[0] @ self.block.turn
        share = self.options.code.displacement_share(self.bracings[axis])
        return np.asarray(moves * shear.for_drifts * shear.drift_factor * share)


def joined(
    sways: Sequence[Floats], twists: Sequence[Floats], scales: Sequence[float], rule: DirectionRule
) -> Floats:
    """Each axis's whole earthquake with its accidental torsion, and a share of the other's."""
    cases = []
    for axis in AXES:
        main = scales[axis] * (sways[axis] + twists[axis])
        other = rule.share * scales[1 - axis] * sways[1 - axis]
        cases.append(np.hypot(main, other) if rule.by_squares else main + other)
    return np.concatenate(cases)


def case_names(rule: DirectionRule) -> tuple[str, str]:
    """Of the two cases of ``BlockDemand.forces``, in symbols."""
    share = "" if rule.share == 1 else f"{rule.share:g}"
    pairs = (("Ex", f"{share}Ey"), ("Ey", f"{share}Ex"))
    first, second = (f"√({a}² + ({b})²)" if rule.by_squares else f"{a} + {b}" for a, b in pairs)
    return first, second
