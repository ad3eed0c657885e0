"""The largest shear stress on a critical section, against the code's strength."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from slabengine.analysis.actions import Floats
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check
from slabengine.checks.connections.geometry.loaded_area import LoadedArea
from slabengine.checks.connections.geometry.perimeter import Perimeter
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.locations.tension_steel import counted_steel, tension_face
from slabengine.codes.rules.connections import ConnectionProvisions
from slabengine.codes.rules.connections.terms import (
    CriticalSection,
    EffectiveShear,
    MomentShares,
    NominalStress,
    SectionPlace,
    StressFormula,
)
from slabengine.model import Floor, Wall
from slabengine.text import Text
from slabengine.units import MPA, Dim, Quantity

KERN = 1 / 6  # of a wall's thickness: how far off its axis a load still presses on all of it
NO_SHEAR = 1e-6  # kN
ALONG = 0.999  # the cosine between a wall and a section's axis that runs along it
SLIGHT_VP = 0.1  # kN


@dataclass(frozen=True, eq=False)
class SectionStress:
    """A section under every case. Moments are about its centroid, along its own axes."""

    rules: ConnectionProvisions
    location: PunchingLocation
    place: SectionPlace
    least: Perimeter  # the code's critical section
    perimeter: Perimeter  # `least`, unless a section that is little longer is more stressed
    critical: CriticalSection
    shares: MomentShares
    shears: Floats
    moments: Floats
    phis: Floats
    may_raise_gamma_f: bool
    loaded: LoadedArea  # the support, its head, or its shear steel
    effective: EffectiveShear | None = None  # in a code that takes a uniform stress

    @cached_property
    def strength(self) -> NominalStress:
        if self.place == "outer":
            return self.rules.outer_strength(self.critical)
        if self.least.ribbed:
            return self.rules.rib_strength(self.critical)
        found = self.rules.unreinforced_strength(self.critical)
        vp = self.location.connection.tendon_shear
        if self.place != "support" or not (vp < -SLIGHT_VP or (vp and "fpc" in found.values)):
            return found  # tendons that lift count only with fpc; those that press, always
        values = {**found.values, "Vp": Quantity(vp, Dim.FORCE)}
        formula = found.formula.replace("0.3·fpc", "0.3·fpc + Vp/(b0·d)")
        formula += "" if "Vp" in formula else "; vc,net = vc + Vp/(b0·d)"
        stress = max(found.stress + vp / self.least.area, 1e-3 * found.stress)
        return NominalStress(stress, found.clause, formula, values)

    @cached_property
    def _adjusted_gammas(self) -> Floats:
        """γv by case and axis, less what a raised γf takes from it."""
        perimeter, gammas = self.perimeter, np.full((len(self.shears), 2), self.shares.gammas)
        if self.may_raise_gamma_f and self.shares.adjustable:
            ratios = np.abs(self.shears) / perimeter.area / (self.phis * self.strength.stress)
            for (case, axis), gamma in np.ndenumerate(gammas):
                where = perimeter.position, perimeter.open_along[axis], float(ratios[case])
                gammas[case, axis] = 1 - self.rules.raised_gamma_f(1 - gamma, *where)
        return gammas

    @cached_property
    def raised(self) -> np.ndarray:
        """By axis: whether γf is raised in any case."""
        return np.asarray((self._adjusted_gammas < self.shares.gammas - 1e-9).any(axis=0))

    @cached_property
    def gammas(self) -> Floats:
        """γv by case and axis; zero for a moment that the code neglects."""
        least = self.rules.negligible_moment * np.abs(self.shears)[:, None] * self.perimeter.d
        return np.asarray(self._adjusted_gammas * (np.abs(self.moments) >= least))

    @cached_property
    def stresses(self) -> Floats:
        """By case and point; times (b0,min/b0)² on a section that is longer than the least."""
        perimeter = self.perimeter
        if self.effective is None:
            found = self.rules.shear_stresses(perimeter, self.shears, self.gammas * self.moments)
        else:
            found = self.effective.forces[:, None] / perimeter.area
        return found * min(self.least.b0 / perimeter.b0, 1.0) ** 2

    @cached_property
    def case(self) -> int:
        return int((np.abs(self.stresses).max(axis=1) / self.phis).argmax())

    @property
    def phi(self) -> float:
        return float(self.phis[self.case])

    @cached_property
    def demand(self) -> float:
        return float(np.abs(self.stresses[self.case]).max())

    @property
    def capacity(self) -> float:
        return self.phi * self.strength.stress

    @property
    def ratio(self) -> float:
        return self.demand / self.capacity

    @cached_property
    def direct(self) -> float:
        """vuv: the largest stress without moment transfer."""
        return float(np.abs(self.shears).max()) / self.least.area

    def check(self, kind: str, title: Text, note: Text | None = None) -> Check:
        """The section without shear reinforcement."""
        location, perimeter, case = self.location, self.perimeter, self.case
        symbol, expression, values = self._formula()
        openings = [
            void.id
            for void in location.around.voids
            if void.id and perimeter.ineffective_length > 0
        ]
        note = self.shares.note or note
        factor = f"; {self.effective.formula}" if self.effective and self.effective.formula else ""
        if perimeter.b0 > self.least.b0:
            values["b0,min"] = Quantity(self.least.b0, Dim.SIZE)
            expression = f"(b0,min/b0)²·{{{expression}}}"
            note = note or Text(
                "This section is longer than the least one but more stressed. The least one sets "
                "the strength."
            )
        return Check.compare(
            kind=kind,
            key=f"{kind}:{location.key}",
            title=title,
            elements=tuple(dict.fromkeys((*location.elements, *openings))),
            clause=self.strength.clause,
            demand=self.demand,
            capacity=self.capacity,
            dim=Dim.STRESS,
            formula=f"{symbol} = {expression} ≤ φ·vn; {self.strength.formula}{factor}",
            values=values,
            combination=location.loads.names[case],
            at=location.at,
            shape=perimeter.line,
            details={
                "position": self.least.position,
                "b0_m": self.least.b0,
                "d_m": self.least.d,
                "stressed_b0_m": perimeter.b0,
                "Vu_kN": float(self.shears[case]),
                "Mux_kNm": float(self.moments[case, 0]),
                "Muy_kNm": float(self.moments[case, 1]),
                "gamma_vx": float(self.gammas[case, 0]),
                "gamma_vy": float(self.gammas[case, 1]),
                "direct_stress_MPa": abs(float(self.shears[case])) / perimeter.area / MPA,
                "lost_to_openings_m": perimeter.ineffective_length,
                "support": location.connection.kind,
            },
            note=note,
        )

    def _stress_formula(self) -> StressFormula:
        perimeter, case = self.perimeter, self.case
        if self.effective is None:
            point = perimeter.points[np.abs(self.stresses[case]).argmax()]
            return self.rules.stress_formula(
                perimeter, point, self.moments[case], self.gammas[case]
            )
        beta = self.effective.forces[case] / max(abs(self.shears[case]), NO_SHEAR)
        values = {"β": Quantity(float(beta)), **self.effective.values(case)}
        return StressFormula("vEd", "β·Vu/Ac", values)

    def _formula(self) -> tuple[str, str, dict[str, Quantity]]:
        """The symbol and the expression of the largest stress, with every value of the check."""
        perimeter, case, stress = self.perimeter, self.case, self._stress_formula()
        values = {
            "Vu": Quantity(float(self.shears[case]), Dim.FORCE),
            "b0": Quantity(perimeter.b0, Dim.SIZE),
            "d": Quantity(perimeter.d, Dim.SIZE),
            "Ac": Quantity(perimeter.area, Dim.AREA),
            **stress.values,
            "φ": Quantity(self.phi),
            **self.strength.values,
        }
        return stress.symbol, stress.expression, values


def section_stress(
    subject: AnalysedFloor,
    location: PunchingLocation,
    perimeter: Perimeter,
    shape: LoadedArea | None = None,
    beyond_steel: bool = False,
    raise_gamma_f: bool = False,
) -> SectionStress:
    """A section around the location's support, or around a larger ``shape`` such as its drop.

    Near an edge, the slightly longer sections are tried too and the most stressed is taken, so
    that the result does not jump where one of them becomes the least.
    """
    floor, rules, loads = subject.floor, subject.code.connections, location.loads
    place: SectionPlace = "outer" if beyond_steel else "head" if shape else "support"
    loaded = shape or location.shape
    if place != "head" and not rules.deducts_load_inside:
        location = replace(location, loads=replace(loads, pressures=0 * loads.pressures))
    critical = _critical_section(subject, location, perimeter, shape, place)
    phis = np.where(loads.seismic, rules.phi(seismic=True), rules.phi())
    may_raise = shape is None and _may_raise_gamma_f(floor, raise_gamma_f)

    def on(each: Perimeter) -> SectionStress:
        shares = rules.moment_shares(each, loaded.sides, place)
        turned = _held_by_wall(location, _along(each, shares.axes))
        shears, moments = _forces(location, turned)
        effective = rules.effective_shear(turned, loaded, place, shears, moments)
        if effective and beyond_steel:
            effective = _as_at_support(subject, location) or effective
        return SectionStress(
            rules, location, place, perimeter, turned, critical, shares, shears, moments, phis,
            may_raise, loaded, effective,
        )  # fmt: skip

    return _most_stressed([on(each) for each in (perimeter, *perimeter.longer_sections)])


def _critical_section(
    subject: AnalysedFloor,
    location: PunchingLocation,
    perimeter: Perimeter,
    shape: LoadedArea | None,
    place: SectionPlace,
) -> CriticalSection:
    """What the code's strength depends on. Round a head, the steel that counts is that over it."""
    loaded, face = shape or location.shape, tension_face(location.connection)
    at_head = place == "head" and counted_steel(subject, [loaded.outline], [perimeter.d], face)
    return CriticalSection(
        b0=perimeter.b0,
        d=perimeter.d,
        concrete=perimeter.concrete,
        beta=loaded.beta,
        position=perimeter.position,
        prestress=location.prestress,
        tension_steel=at_head[0] if at_head else location.tension_steel,
        thickness=location.thickness,
        wall_end=shape is None and location.connection.kind == "wall_end",
    )


def _may_raise_gamma_f(floor: Floor, asked: bool) -> bool:
    return (asked or floor.connections.adjust_gamma_f) and floor.prestress is None


def _as_at_support(subject: AnalysedFloor, location: PunchingLocation) -> EffectiveShear | None:
    """The force that gives the stress on a support's own section, if it has one."""
    if location.perimeter is None:
        return None
    own = section_stress(subject, location, location.perimeter)
    return EffectiveShear(own.stresses[:, 0] * own.least.area, "", lambda case: {})


def _most_stressed(sections: list[SectionStress]) -> SectionStress:
    """They share one strength, so the stress over φ decides; of equals, the first."""
    if len(sections) == 1:
        return sections[0]
    return max(sections, key=lambda section: round(section.demand / section.phi / MPA, 9))


def _along(perimeter: Perimeter, axes: Floats | None) -> Perimeter:
    if axes is None:
        return perimeter
    return replace(perimeter, axes=axes, sides=np.ptp(perimeter.points @ axes.T, axis=0))


def _held_by_wall(location: PunchingLocation, perimeter: Perimeter) -> Perimeter:
    """At a wall's end, the wall that takes the moment in its plane lets the slab turn only across
    it. An earthquake's moment in that plane is the slab's, and so is not held."""
    ways = location.framing.wall_directions
    if location.connection.kind != "wall_end" or not ways or location.loads.seismic_moments.any():
        return perimeter
    return (
        replace(perimeter, held=True)
        if np.abs(perimeter.axes @ ways[0]).max() > ALONG
        else perimeter
    )


def _forces(location: PunchingLocation, perimeter: Perimeter) -> tuple[Floats, Floats]:
    """The shears across a perimeter, and the moments that beams and walls leave, in its axes."""
    loads = location.loads
    shears, moments = loads.across(perimeter)
    gravity = (moments - loads.seismic_moments) @ location.framing.unframed_part
    gravity = _less_bearing(location, shears, gravity)
    return shears, (gravity + loads.seismic_moments) @ perimeter.axes.T


def _less_bearing(location: PunchingLocation, shears: Floats, moments: Floats) -> Floats:
    """As a slab turns on a wall that it rests on, the reaction moves within the wall's middle
    third, and so balances that much of the moment."""
    wall = location.connection.member
    if not isinstance(wall, Wall) or wall.tied:
        return moments
    balanced = shears.clip(0) * KERN * min(wall.width, location.framing.wall_width or wall.width)
    sizes = np.hypot(*moments.T)
    return np.asarray(moments * ((sizes - balanced).clip(0) / sizes.clip(1e-12))[:, None])
