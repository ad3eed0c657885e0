"""Units of a known section and strands: flexure, shear, stresses and deflection."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.precast.groups import LoadedUnit, UnitGroup
from slabengine.checks.precast.section import PretensionedUnit
from slabengine.codes.code import Code
from slabengine.codes.rules.members.base import size, stress
from slabengine.codes.rules.precast import UnitShear
from slabengine.codes.rules.prestress import StressLimit
from slabengine.codes.rules.service import AgeingMember, Deflections
from slabengine.model import Floor
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

BEYOND_BEARING = 25 * MM  # the least of a unit behind its reaction
FLEXURE = Text("Flexure of the precast units")
SHEAR = Text("Shear in the precast units")
STRESSES = Text("Stresses in the precast units")
DEFLECTION = Text("Deflection of the precast units")
STRONGER = Text("Choose deeper units, or give them more strands.")


def pretensioned_checks(group: UnitGroup, floor: Floor, code: Code) -> list[Check]:
    """Each check at the unit of the group for which it is worst."""
    unit = PretensionedUnit(group.units, group.longest.strip.region.concrete, floor.steel, code)
    checks = Checklist()
    families: tuple[tuple[str, Text, Callable[[UnitChecks], Iterator[Check]]], ...] = (
        ("precast_flexure", FLEXURE, UnitChecks.flexure),
        ("precast_shear", SHEAR, UnitChecks.shear),
        ("precast_stress", STRESSES, UnitChecks.stresses),
        ("precast_deflection", DEFLECTION, UnitChecks.deflection),
    )
    for kind, title, family in families:
        with checks.attempt(CheckTopic(kind, title, group.elements, group.mark)):
            found = [c for x in group.distinct for c in family(UnitChecks(group, x, unit, floor))]
            found.sort(key=lambda check: check.badness)
            checks += {check.key: check for check in found}.values()
    return checks


class UnitChecks:
    """Of one simple span."""

    def __init__(
        self, group: UnitGroup, loaded: LoadedUnit, unit: PretensionedUnit, floor: Floor
    ) -> None:
        self._group, self._loaded, self._unit, self._floor = group, loaded, unit, floor
        self._code, self._span = unit.code, loaded.strip.span
        self._from_bearing = np.minimum(loaded.stations, self._span - loaded.stations)
        self._from_end = self._from_bearing + BEYOND_BEARING

    def _fields(self, kind: str, row: int, suffix: str = "") -> dict:
        at = self._loaded.place(float(self._loaded.stations[row]))
        return self._group.fields(kind, suffix, at)

    def flexure(self) -> Iterator[Check]:
        strength, moments = self._unit.strength(self._from_end), self._loaded.moment.factored
        row = int((moments / strength.moment).argmax())
        check = Check.compare(
            title=FLEXURE,
            clause=self._code.precast.cite("flexure"),
            demand=moments[row],
            capacity=strength.moment[row],
            dim=Dim.MOMENT,
            formula=f"φMn = φ·T·z; {strength.fps.formula}",
            values={
                "φ": Quantity(float(strength.phi[row])),
                "T": Quantity(float(strength.force[row]), Dim.FORCE),
                "z": size(strength.lever[row]),
                "Aps": Quantity(self._unit.strands.area, Dim.STEEL_AREA),
                "dp": size(self._unit.section.depth),
                "fps": stress(strength.fps.value),
                **strength.fps.values,
            },
            combination=self._loaded.combination,
            **self._fields("precast_flexure", row),
        )
        yield _with_remedy(check, STRONGER)
        ample = self._code.precast.ample_strength
        if not ample or any(ample * (x.ratio or 0.0) > 1 for x in (check, *self.shear())):
            yield self._against_cracking(strength.moment)

    def _against_cracking(self, strengths: Floats) -> Check:
        unit, row = self._unit, int(self._loaded.moment.factored.argmax())
        own, rupture = (
            self._loaded.moment.own[row],
            self._code.service.rupture_modulus(unit.concrete),
        )
        reserve = unit.stress(0.0, self._from_end[row], own, 0.0)
        cracking = float(
            own + (rupture + reserve) * unit.composite.inertia / unit.composite.centroid
        )
        factor = self._code.prestress.cracking_factor(True, False, 1.0)
        check = Check.compare(
            title=Text("Strength of the precast units over their cracking moment"),
            clause=self._code.precast.cite("cracking"),
            demand=factor * cracking,
            capacity=strengths[row],
            dim=Dim.MOMENT,
            formula=f"{factor:g}·Mcr ≤ φMn",
            values={
                "Mcr": Quantity(cracking, Dim.MOMENT),
                "φMn": Quantity(float(strengths[row]), Dim.MOMENT),
                "fr": stress(rupture),
            },
            **self._fields("precast_flexure", row, ":cracking"),
        )
        if check.status != Status.FAIL:
            return check
        remedy = Text("Have the supplier add steel, so that the units do not break as they crack.")
        return replace(check, status=Status.CONDITIONAL, remedy=remedy)

    def shear(self) -> Iterator[Check]:
        """From half the depth off each bearing, where the first section lies exactly."""
        loaded, rules, first = self._loaded, self._code.precast, self._unit.height / 2
        first = min(first, self._span / 2)
        stations = np.unique(loaded.stations.clip(first, self._span - first))
        sections = [self._in_shear(float(station)) for station in stations]
        strengths = [rules.shear_strength(each, self._code.members) for each in sections]
        ratios = [at.shear / each.value for at, each in zip(sections, strengths, strict=True)]
        row = int(np.argmax(ratios))
        check = Check.compare(
            title=SHEAR,
            clause=strengths[row].clause,
            demand=sections[row].shear,
            capacity=strengths[row].value,
            dim=Dim.FORCE,
            formula=strengths[row].formula,
            values=strengths[row].values,
            combination=loaded.combination,
            **self._group.fields("precast_shear", at=loaded.place(float(stations[row]))),
        )
        units = self._unit.units
        if check.status == Status.PASS and ratios[row] > rules.share_without_stirrups(units):
            remedy = Text("Give the webs the least shear reinforcement near their ends.")
            check = replace(check, status=Status.CONDITIONAL, remedy=remedy)
        remedy = Text("Choose deeper units, or have their webs filled or reinforced at the ends.")
        yield _with_remedy(check, remedy)

    def _in_shear(self, station: float) -> UnitShear:
        loaded, unit = self._loaded, self._unit
        effects = loaded.shear.factored, loaded.moment.factored, loaded.shear.own, loaded.moment.own
        shear, moment, own_shear, own = (
            abs(float(np.interp(station, loaded.stations, each))) for each in effects
        )
        distance = min(station, self._span - station) + BEYOND_BEARING
        level = min(unit.composite.centroid, unit.top)
        return UnitShear(
            unit.web,
            unit.units,
            unit.strands.area,
            shear,
            moment,
            own_shear,
            own,
            fpc=max(float(unit.stress(level, distance, own, 0.0)), 0.0),
            reserve=float(unit.stress(0.0, distance, own, 0.0)),
            modulus=unit.composite.inertia / unit.composite.centroid,
            in_transfer=bool(unit.transferred(distance) < 1),
        )

    def stresses(self) -> Iterator[Check]:
        unit, rules, moment = self._unit, self._code.prestress, self._loaded.moment
        share = self._floor.service.sustained_live_share

        def under(level: float, live: float) -> Floats:
            later = moment.dead + live * moment.live
            return np.asarray(unit.stress(level, self._from_end, moment.own, later))

        title = Text("Tension in the precast units in service")
        limit = rules.service_tension(unit.concrete, False)
        yield _with_remedy(self._stress("tension", title, -under(0.0, 1.0), limit), STRONGER)
        title = Text("Compression in the precast units in service")
        for name, live in (("sustained", share), ("compression", 1.0)):
            limit = rules.service_compression(unit.concrete, name == "sustained")
            found = np.maximum(under(unit.top, live), under(0.0, 0.0))
            yield _with_remedy(self._stress(name, title, found, limit), STRONGER)
        yield from self._at_release()

    def _at_release(self) -> Iterator[Check]:
        """Under the unit's own weight alone. The worst is where the strands have their force."""
        unit, rules = self._unit, self._code.prestress
        transfer = self._code.precast.transfer_length(unit.strands.strand)
        at = np.maximum(self._from_bearing, min(transfer, self._span / 2))
        moment = unit.shape.area * unit.concrete.unit_weight * at * (self._span - at) / 2
        top, soffit = (
            unit.prestress(unit.release_force, level) + unit.bare.stress(moment, level)
            for level in (unit.top, 0.0)
        )
        tension, factor = rules.transfer_tension(unit.fci), self._code.precast.end_tension
        at_ends = StressLimit(factor * tension.stress, f"{factor:g}·{tension.formula}")
        title = Text("Stresses in the precast units at release")
        middle = np.where(self._from_bearing > self._span / 4, -top, -np.inf)
        checks = (
            self._stress("release", title, soffit, rules.transfer_compression(unit.fci), True),
            self._stress("release", title, -top, at_ends, True),
            self._stress("release", title, middle, tension, True),
        )
        remedy = Text("Have the supplier release the strands later, debond some, or add top steel.")
        for check in checks:
            failed = check.status == Status.FAIL
            yield replace(check, status=Status.CONDITIONAL, remedy=remedy) if failed else check

    def _stress(
        self, name: str, title: Text, found: Floats, limit: StressLimit, release: bool = False
    ) -> Check:
        unit, row = self._unit, int(found.argmax())
        values = {"f'ci": stress(unit.fci)} if release else {"f'c": stress(unit.concrete.fc)}
        values |= {
            "f": stress(max(found[row], 0.0)),
            "P": Quantity(unit.release_force if release else unit.force, Dim.FORCE),
            "e": size(unit.bare.centroid - unit.strands.height),
            "I": Quantity(unit.bare.inertia, Dim.INERTIA),
            "Ic": Quantity(unit.composite.inertia, Dim.INERTIA),
        }
        return Check.compare(
            title=title,
            clause=self._code.precast.cite("release" if release else "service"),
            demand=max(found[row], 0.0),
            capacity=limit.stress,
            dim=Dim.STRESS,
            formula=f"f ≤ {limit.formula}",
            values=values,
            **self._fields("precast_stress", row, f":{name}"),
        )

    def deflection(self) -> Iterator[Check]:
        """On gross sections, less the camber. A unit that cracks is left to its supplier."""
        unit, moment, service = self._unit, self._loaded.moment, self._code.service
        row, use = int(self._from_bearing.argmax()), self._floor.service
        fields = self._fields("precast_deflection", row)
        soffit = unit.stress(0.0, self._from_end, moment.own, moment.dead + moment.live)
        if -soffit.min() > service.rupture_modulus(unit.concrete):
            remedy = Text("The units crack in service. Have the supplier check their deflection.")
            yield Check(title=DEFLECTION, status=Status.CONDITIONAL, remedy=remedy, **fields)
            return
        lift = unit.force * (unit.bare.centroid - unit.strands.height)
        camber = self._sag(np.full(len(soffit), lift), unit.bare.inertia)
        dead = self._sag(moment.own, unit.under_own_weight.inertia) - camber
        dead += self._sag(moment.dead, unit.composite.inertia)
        live = self._sag(moment.live, unit.composite.inertia)
        sustained = max(dead + use.sustained_live_share * live, 0.0)
        aged = service.long_term(AgeingMember(unit.concrete, 0.0, unit.height, ()), use)
        creep, early = aged.factor * sustained, aged.before_partitions * sustained
        found = Deflections(max(dead, 0.0), live, creep, early, sustained)
        criteria = service.deflection_criteria(found, self._span, use, False)
        worst = max(criteria, key=lambda criterion: criterion.ratio)
        fields["details"] |= {"camber_mm": camber / MM, "live_mm": live / MM, "dead_mm": dead / MM}
        values = {"l": Quantity(self._span, Dim.LENGTH), "Δp": size(camber), "ΔL": size(live)}
        values |= {"ΔD": size(found.dead), "Δsus": size(sustained), "λ": Quantity(aged.factor)}
        values |= {"λt": Quantity(aged.factor - aged.before_partitions), **worst.values}
        check = Check.compare(
            title=DEFLECTION,
            clause=service.deflection_clause,
            demand=worst.value,
            capacity=worst.limit,
            dim=Dim.SIZE,
            formula=worst.formula,
            values=values,
            combination=self._code.loading.service.name,
            **fields,
        )
        yield _with_remedy(check, STRONGER)

    def _sag(self, moments: Floats, inertia: float) -> float:
        """At midspan, by virtual work."""
        work, steps = moments * self._from_bearing / 2, np.diff(self._loaded.stations)
        rigidity = self._code.loading.modulus(self._unit.concrete) * inertia
        return float(steps @ (work[1:] + work[:-1]) / 2 / rigidity)


def _with_remedy(check: Check, remedy: Text) -> Check:
    return replace(check, remedy=remedy) if check.status == Status.FAIL else check
