"""What a seismic code is told of a building, and what it must answer."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from slabengine.model.seismic import LateralSystem
from slabengine.text import Text

Detailing = Literal["ordinary", "intermediate", "special"]
IrregularityKind = Literal["torsional_irregularity", "soft_storey", "mass_irregularity"]
DriftPlace = Literal["centre", "lines", "resultant"]  # resultant: of both components, at each line
REGULAR, IRREGULAR, EXTREME = range(3)
NOT_PERMITTED, NO_LIMIT = 0.0, math.inf  # as heights


@dataclass(frozen=True)
class Bracing:
    """What resists the earthquake along one axis of a block."""

    system: LateralSystem
    height: float
    storeys: int
    period: float  # of the mode that moves most mass along the axis
    sway_period: float  # with the floors held against twist
    wall_share: float = 0.0  # of the base shear, or of all the storeys' if that is more
    flat: bool = False  # most columns have no beam along the axis
    bearing_walls: bool = False  # walls carry most of the weight
    redundant: bool = True  # it has supports enough for two bays each way


@dataclass(frozen=True)
class Regularity:
    """The grade of each irregularity that is looked for, and the factors stated for others."""

    grades: Mapping[IrregularityKind, int] = field(default_factory=dict)
    plan_factor: float = 1.0
    height_factor: float = 1.0

    @property
    def irregular(self) -> bool:
        return any(self.grades.values()) or min(self.plan_factor, self.height_factor) < 1

    @property
    def torsion(self) -> int:
        return self.grades.get("torsional_irregularity", REGULAR)

    @property
    def in_height(self) -> bool:
        """Whether it has a soft storey or an uneven mass."""
        return bool(self.grades.get("soft_storey") or self.grades.get("mass_irregularity"))


class DirectionRule(NamedTuple):
    """How the earthquake along one axis is joined by that along the other."""

    share: float = 0.3
    by_squares: bool = False  # or else by the sum of magnitudes
    in_drifts: bool = False  # or else in forces alone


class DuctilityLimit(NamedTuple):
    """The ductility that the spectrum stands on, and the most that one rule allows."""

    used: float
    most: float
    reason: Text | None
    justifiable: bool = False  # the engineer may show that more is right


class DualShares(NamedTuple):
    """The least shares of the base shear for the frames and the walls of a dual system."""

    frames: float
    walls: float
    clause: str


class ShakenLevel(NamedTuple):
    """A floor, or the ground, under the earthquake along one axis."""

    height: float  # as a share of its block's
    force: float  # its equivalent force, reduced, over its weight
    reduction: float
    drift_factor: float  # from reduced displacements to the design ones


@dataclass(frozen=True, kw_only=True)
class SeismicCode(ABC):
    """Accelerations and coefficients of base shear are in g. ``r`` is the reduction R."""

    id: ClassVar[str]
    title: ClassVar[str]
    clauses: ClassVar[Mapping[str, str]]  # by topic, each with its code's name
    torsion_limits: ClassVar[tuple[float, float]] = (1.2, 1.4)  # irregular, and extremely so
    least_twisting_drift: ClassVar[float] = 0.0  # of the limit: under it, torsion does not count
    # On R, of an irregularity and of an extreme one.
    irregularity_factors: ClassVar[Mapping[IrregularityKind, tuple[float, float]]] = {}
    amplifies_torsion: ClassVar[bool] = False  # by Ax
    excuses_even_drifts: ClassVar[bool] = False  # they rule out irregularity in height
    exempts_heavy_roofs: ClassVar[bool] = False  # as well as light ones
    knows_reduction: ClassVar[bool] = True  # False: the spectrum comes reduced
    cracked: ClassVar[bool | None] = None  # its usual sections; None: as the design code has it
    cracked_relief: ClassVar[float] = 1.0  # on drifts from cracked sections
    # A wall that takes this share of a storey's shear is designed for this factor on its forces.
    lone_wall: ClassVar[tuple[float, float]] = (1.0, 1.0)
    wall_force_rule: ClassVar[Text]  # says what `wall_force` is
    diaphragm_force_rule: ClassVar[Text] = Text(
        "A least force that the seismic code may ask of diaphragms is not applied."
    )

    r0: float | None = None  # in place of the system's
    drift_limit: float | None = None  # in place of the code's

    @abstractmethod
    def acceleration(self, period: float, fundamental: bool = True) -> float:
        """Of a mode, before the reduction."""

    @abstractmethod
    def parameters(self) -> dict[str, float | str]:
        """Those of the spectrum, by their symbols."""

    @abstractmethod
    def assumptions(self) -> Iterator[Text]:
        """What is taken for granted, recalled or left out."""

    @abstractmethod
    def basic_reduction(self, bracing: Bracing) -> float:
        """R0."""

    @abstractmethod
    def static_period(self, bracing: Bracing) -> float:
        """That of the equivalent forces."""

    @abstractmethod
    def static_coefficient(self, bracing: Bracing, r: float) -> float:
        """The reduced base shear of the equivalent forces."""

    @abstractmethod
    def least_share(self, regularity: Regularity) -> float:
        """Of that base shear, up to which the modal forces are scaled."""

    @abstractmethod
    def drift_coefficient(
        self, bracing: Bracing, regularity: Regularity, r: float, modal: bool
    ) -> float:
        """The reduced base shear for drifts: that of the static method, or the least modal one."""

    @abstractmethod
    def inelastic_factor(self, bracing: Bracing, regularity: Regularity, r: float) -> float:
        """From the displacements under reduced forces to the design ones."""

    @abstractmethod
    def allowed_drift(self, bracing: Bracing, regularity: Regularity) -> float | None:
        """The ratio; ``None`` if it has no limit of its own."""

    @abstractmethod
    def wall_force(self, bracing: Bracing, level: ShakenLevel) -> float:
        """Across a wall at a level, as a share of the wall's weight."""

    def diaphragm_force(self, bracing: Bracing, level: ShakenLevel) -> float:
        """The least on a floor, as a share of its weight."""
        return 0.0

    def dual_shares(self, bracing: Bracing) -> DualShares | None:
        """What a dual system must meet, for the reduction that it is given."""
        return None

    def reduction(self, bracing: Bracing, regularity: Regularity) -> float:
        """R0, times the least factor in plan and the least in height."""
        plan = min(regularity.plan_factor, self.factor_of("torsional_irregularity", regularity))
        height = min(
            regularity.height_factor,
            self.factor_of("soft_storey", regularity),
            self.factor_of("mass_irregularity", regularity),
        )
        return (self.r0 or self.basic_reduction(bracing)) * plan * height

    def factor_of(self, kind: IrregularityKind, regularity: Regularity) -> float:
        """What one kind of irregularity puts on R."""
        factors = (1.0, *self.irregularity_factors.get(kind, (1.0, 1.0)))
        return factors[regularity.grades.get(kind, REGULAR)]

    def force_factor(self, bracing: Bracing, regularity: Regularity) -> float:
        """On the members' forces, beyond those of the base shear."""
        return 1.0

    def footing_factor(self, bracing: Bracing) -> float:
        """On the footings' forces, beyond those of the members."""
        return 1.0

    def displacement_share(self, bracing: Bracing) -> float:
        """Of the factor on drifts, that the displacements from the ground take."""
        return 1.0

    def ductility_limits(
        self, bracing: Bracing, regularity: Regularity, precast: bool
    ) -> Iterator[DuctilityLimit]:
        """Of a code whose spectrum is given for a ductility."""
        return iter(())

    def directions(self, regularity: Regularity, modal: bool) -> DirectionRule:
        return DirectionRule()

    def drift_place(self, regularity: Regularity) -> DriftPlace:
        """Where the drift that is limited is measured."""
        return "lines"

    def drift_relief(self, bracing: Bracing) -> Text | None:
        """The condition on which the limit may be passed."""
        return None

    def drift_condition(self) -> Text | None:
        """What must be confirmed before any drift is relied on."""
        return None

    def stability_limit(self, bracing: Bracing) -> float:
        """NSR-10 A.6.2.3, which is lent to the codes that have none."""
        return 0.30

    def slab_bends(self, bracings: Sequence[Bracing]) -> bool:
        """Whether the slabs' bending may stiffen the building."""
        return True

    def live_shares(self) -> tuple[float, float]:
        """Of the live load that is in the mass, on floors and on roofs."""
        return 0.0, 0.0

    def vertical_share(self) -> float:
        """Of the dead load, that the seismic combinations add and take away."""
        return 0.0

    def ductility(self, bracing: Bracing) -> Detailing:
        """The detailing that the reduction stands on."""
        return "special"

    def overstrength(self, bracing: Bracing) -> float:
        """Ω0."""
        return 2.5 if bracing.system in (LateralSystem.WALL, LateralSystem.DUAL) else 3.0

    def tallest(self, bracing: Bracing) -> tuple[float, str] | None:
        """The height up to which a system is permitted, and the clause; ``None``: no such rule."""
        return None

    def forbids(self, kind: IrregularityKind, grade: int, bracing: Bracing) -> bool:
        """Whether a building may not have this irregularity."""
        return False

    def allows_static(self, bracing: Bracing, regularity: Regularity) -> bool | None:
        """Whether equivalent forces are enough; ``None``: no such rule."""
        return None


def height_exponent(period: float) -> float:
    """k of NSR-10 A.4.3.2, E.030 (2026) 35.2 and ASCE 7-16 12.8.3."""
    return min(max(0.75 + 0.5 * period, 1.0), 2.0)


def torsion_amplifier(largest: float, mean: float) -> float:
    """Ax of NSR-10 A.3.6.7.1 and ASCE 7-16 12.8.4.3."""
    return min(max((largest / (1.2 * mean)) ** 2, 1.0), 3.0) if mean > 0 else 1.0
