"""E.030 of 2018."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar

from slabengine.earthquake.rules import (
    EXTREME,
    NO_LIMIT,
    NOT_PERMITTED,
    Bracing,
    Detailing,
    DirectionRule,
    IrregularityKind,
    Regularity,
    SeismicCode,
    ShakenLevel,
)
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text

Z = {4: 0.45, 3: 0.35, 2: 0.25, 1: 0.10}  # Table 1
SOILS = ("S0", "S1", "S2", "S3")
S = {  # Table 3
    4: (0.80, 1.00, 1.05, 1.10),
    3: (0.80, 1.00, 1.15, 1.20),
    2: (0.80, 1.00, 1.20, 1.40),
    1: (0.80, 1.00, 1.60, 2.00),
}
TP, TL = (0.3, 0.4, 0.6, 1.0), (3.0, 2.5, 2.0, 1.6)  # Table 4
U = {"A": 1.5, "B": 1.3, "C": 1.0}  # Table 5
FRAMES_BELOW = 0.2  # the walls' share of the base shear, 16.1
LEAST_C_OVER_R = 0.11  # 28.2.2


def amplification(period: float, tp: float, tl: float) -> float:
    """C of E.030 (2018) 14."""
    if period <= tp:
        return 2.5
    return 2.5 * tp / period * min(tl / period, 1.0)


@dataclass(frozen=True, kw_only=True)
class E030Of2018(SeismicCode):
    id: ClassVar[str] = "e030-2018"
    title: ClassVar[str] = "E.030 (2018)"
    clauses: ClassVar[Mapping[str, str]] = {
        "drift": "E.030 (2018) 31, 32",
        "stability": "NSR-10 A.6.2.3",
        "torsional_irregularity": "E.030 (2018) Tables 9, 10",
        "soft_storey": "E.030 (2018) Tables 8, 10",
        "mass_irregularity": "E.030 (2018) Tables 8, 10",
        "wall_share": "E.030 (2018) 16.1",
        "lateral_system": "E.030 (2018) 16.1, Table 6",
        "lateral_method": "E.030 (2018) 28.1.2",
    }
    torsion_limits: ClassVar[tuple[float, float]] = (1.3, 1.5)
    least_twisting_drift: ClassVar[float] = 0.5
    irregularity_factors: ClassVar[Mapping[IrregularityKind, tuple[float, float]]] = {
        "torsional_irregularity": (0.75, 0.60),
        "soft_storey": (0.75, 0.50),
        "mass_irregularity": (0.90, 0.90),
    }
    exempts_heavy_roofs: ClassVar[bool] = True
    cracked: ClassVar[bool | None] = False  # 25.2
    lone_wall: ClassVar[tuple[float, float]] = (0.30, 1.25)  # 34
    wall_force_rule: ClassVar[Text] = Text(
        "Across its plane, a wall takes the force of E.030 (2026) 57 and 58, with C1 = 3. That "
        "rule is borrowed from walls that are not structural."
    )
    # Of walls of limited ductility: R0, the drift, and the most storeys.
    thin_walls: ClassVar[tuple[float, float, int]] = (4.0, 0.005, 8)

    zone: int
    soil: str
    category: str | None = None
    limited_ductility: bool = False

    @property
    def site(self) -> tuple[float, float, float]:
        """S, TP and TL."""
        index = SOILS.index(self.soil)
        return S[self.zone][index], TP[index], TL[index]

    @property
    def use(self) -> str:
        return self.category or "C"

    @property
    def zus(self) -> float:
        return Z[self.zone] * U[self.use] * self.site[0]

    def acceleration(self, period: float, fundamental: bool = True) -> float:
        """29.2.1."""
        return self.zus * amplification(period, *self.site[1:])

    def parameters(self) -> dict[str, float | str]:
        s, tp, tl = self.site
        return {"Z": Z[self.zone], "U": U[self.use], "S": s, "TP": tp, "TL": tl}

    def basic_reduction(self, bracing: Bracing) -> float:
        """Table 7."""
        if self.limited_ductility:
            return self.thin_walls[0]
        if bracing.system == LateralSystem.SLAB_COLUMN:
            return 7.0 if bracing.wall_share > FRAMES_BELOW else 8.0
        known = {LateralSystem.FRAME: 8.0, LateralSystem.DUAL: 7.0, LateralSystem.CANTILEVER: 2.5}
        return known.get(bracing.system, 6.0)

    def static_period(self, bracing: Bracing) -> float:
        """28.4.2 and 28.4.3: Rayleigh's without twist, less for the partitions."""
        return 0.85 * bracing.sway_period

    def _c_over_r(self, bracing: Bracing, r: float) -> float:
        return amplification(self.static_period(bracing), *self.site[1:]) / r

    def static_coefficient(self, bracing: Bracing, r: float) -> float:
        """28.2."""
        return self.zus * max(self._c_over_r(bracing, r), LEAST_C_OVER_R)

    def wall_force(self, bracing: Bracing, level: ShakenLevel) -> float:
        """E.030 (2026) 57.2 and 58, for what may fall outside the building."""
        return max(3.0 * level.force, 0.5 * self.zus)

    def least_share(self, regularity: Regularity) -> float:
        """29.4.1."""
        return 0.9 if regularity.irregular else 0.8

    def drift_coefficient(
        self, bracing: Bracing, regularity: Regularity, r: float, modal: bool
    ) -> float:
        """31.2: neither the least C/R nor the least base shear counts."""
        return 0.0 if modal else self.zus * self._c_over_r(bracing, r)

    def inelastic_factor(self, bracing: Bracing, regularity: Regularity, r: float) -> float:
        """31.1."""
        return (0.85 if regularity.irregular else 0.75) * r

    def allowed_drift(self, bracing: Bracing, regularity: Regularity) -> float:
        """Table 11."""
        return self.thin_walls[1] if self.limited_ductility else 0.007

    def directions(self, regularity: Regularity, modal: bool) -> DirectionRule:
        """24.1: if irregular, the worst direction, which the root of the squares bounds."""
        return DirectionRule(1.0, True, True) if regularity.irregular else DirectionRule()

    def live_shares(self) -> tuple[float, float]:
        """26."""
        return 0.25 if self.use == "C" else 0.5, 0.25

    def ductility(self, bracing: Bracing) -> Detailing:
        return "ordinary" if self.limited_ductility else "special"

    def tallest(self, bracing: Bracing) -> tuple[float, str]:
        """Essential buildings need walls outside zone 1, and so do all flat slabs."""
        if bracing.system == LateralSystem.SLAB_COLUMN:
            return NOT_PERMITTED, "E.060 21.8.2(b)"
        essential = self.use == "A" and self.zone > 1 and bracing.system == LateralSystem.FRAME
        too_many = self.limited_ductility and bracing.storeys > self.thin_walls[2]
        return NOT_PERMITTED if essential or too_many else NO_LIMIT, self.clauses["lateral_system"]

    def forbids(self, kind: IrregularityKind, grade: int, bracing: Bracing) -> bool:
        """Table 10."""
        if self.use == "A":
            return self.zone > 1 or grade == EXTREME
        small = bracing.storeys <= 2 or bracing.height <= 8
        exempt = self.zone == 1 or (self.use == "C" and self.zone == 2 and small)
        return grade == EXTREME and not exempt

    def allows_static(self, bracing: Bracing, regularity: Regularity) -> bool:
        """28.1.2."""
        low_walls = bracing.bearing_walls and bracing.height <= 15
        return self.zone == 1 or low_walls or (not regularity.irregular and bracing.height <= 30)

    def assumptions(self) -> Iterator[Text]:
        if self.category is None:
            yield Text("The building is taken to be of category C. State category under [lateral].")
        if self.limited_ductility and self.id == E030Of2018.id:
            yield Text("The limit of eight storeys on walls of limited ductility is recalled.")
        yield Text(
            "E.030 has no rule for stability, so that of NSR-10 is used. The vertical earthquake "
            "is not applied. The 125 % for an element that takes 30 % of a storey's shear is "
            "applied to walls, and not to frames."
        )
