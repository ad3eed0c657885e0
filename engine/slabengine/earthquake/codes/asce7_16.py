"""ASCE 7-16, chapters 11 and 12. Not checked against its text: see ``Asce7.assumptions``."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from slabengine.earthquake.rules import (
    EXTREME,
    NO_LIMIT,
    NOT_PERMITTED,
    Bracing,
    Detailing,
    DriftPlace,
    DualShares,
    IrregularityKind,
    Regularity,
    SeismicCode,
    ShakenLevel,
)
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text
from slabengine.units import FOOT

IMPORTANCE = {"I": 1.0, "II": 1.0, "III": 1.25, "IV": 1.5}  # Table 1.5-2
DRIFTS = {"I": 0.020, "II": 0.020, "III": 0.015, "IV": 0.010}  # Table 12.12-1
LONGEST_TL = 16.0  # on the maps
# Table 12.2-1: R and Cd. Walls that are not special are ordinary.
SYSTEMS: dict[str, dict[Detailing, tuple[float, float]]] = {
    "frames": {"special": (8.0, 5.5), "intermediate": (5.0, 4.5), "ordinary": (3.0, 2.5)},
    "slabs": {"special": (5.0, 4.5), "intermediate": (5.0, 4.5), "ordinary": (3.0, 2.5)},
    "walls": {"special": (6.0, 5.0), "intermediate": (5.0, 4.5), "ordinary": (5.0, 4.5)},
    "bearing": {"special": (5.0, 5.0), "intermediate": (4.0, 4.0), "ordinary": (4.0, 4.0)},
    "cantilevers": {"special": (2.5, 2.5), "intermediate": (1.5, 1.5), "ordinary": (1.0, 1.0)},
}
FAMILIES = {
    LateralSystem.FRAME: "frames",
    LateralSystem.SLAB_COLUMN: "slabs",
    LateralSystem.CANTILEVER: "cantilevers",
}


def sa(period: float, sds: float, sd1: float, tl: float) -> float:
    """ASCE 7-16 11.4.6, from the plateau on."""
    return sds if period <= sd1 / sds else sd1 / period * min(tl / period, 1.0)


def ta(height: float, frames: bool) -> float:
    """ASCE 7-16 12.8.2.1. The height is in m."""
    return float(0.0466 * height**0.9 if frames else 0.0488 * height**0.75)


def cu(sd1: float) -> float:
    """ASCE 7-16 Table 12.8-1."""
    return float(np.interp(sd1, (0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4)))


def wall_force(plateau: float) -> float:
    """ASCE 7-16 12.11.1, from SDS·Ie."""
    return max(0.4 * plateau, 0.1)


def design_category(sds: float, sd1: float, s1: float, risk: str) -> str:
    """ASCE 7-16 11.6."""
    if s1 >= 0.75:
        return "F" if risk == "IV" else "E"
    row = max(bisect_right((0.167, 0.33, 0.5), sds), bisect_right((0.067, 0.133, 0.2), sd1))
    return ("ACDD" if risk == "IV" else "ABCD")[row]


@dataclass(frozen=True, kw_only=True)
class Asce7(SeismicCode):
    id: ClassVar[str] = "asce7-16"
    title: ClassVar[str] = "ASCE 7-16"
    clauses: ClassVar[Mapping[str, str]] = {
        "drift": "ASCE 7-16 12.8.6, 12.12.1",
        "stability": "ASCE 7-16 12.8.7",
        "torsional_irregularity": "ASCE 7-16 Table 12.3-1, 12.3.3.1",
        "soft_storey": "ASCE 7-16 Table 12.3-2, 12.3.3.1",
        "mass_irregularity": "ASCE 7-16 Table 12.3-2",
        "wall_share": "ASCE 7-16 12.2.1",
        "lateral_method": "ASCE 7-16 Table 12.6-1",
    }
    amplifies_torsion: ClassVar[bool] = True  # 12.8.4.3
    excuses_even_drifts: ClassVar[bool] = True  # 12.3.2.2
    cracked: ClassVar[bool | None] = True  # 12.7.3
    wall_force_rule: ClassVar[Text] = Text(
        "Across its plane, a wall takes 0.4·SDS·Ie times its weight, and at least a tenth of it "
        "(ASCE 7-16 12.11.1, as recalled)."
    )
    diaphragm_force_rule: ClassVar[Text] = Text(
        "A diaphragm takes at least 0.2·SDS·Ie times its weight (ASCE 7-16 12.10.1.1, as recalled)."
    )

    sds: float
    sd1: float
    s1: float | None = None
    tl: float | None = None
    risk_category: str | None = None
    detailing: Detailing | None = None
    redundancy: float | None = None  # ρ
    cd: float | None = None  # in place of the system's

    @property
    def risk(self) -> str:
        return self.risk_category or "II"

    @property
    def importance(self) -> float:
        return IMPORTANCE[self.risk]

    @property
    def category(self) -> str:
        return design_category(self.sds, self.sd1, self.s1 or self.sd1, self.risk)

    def _sa(self, period: float) -> float:
        return self.importance * sa(period, self.sds, self.sd1, self.tl or LONGEST_TL)

    def acceleration(self, period: float, fundamental: bool = True) -> float:
        """11.4.6, times Ie."""
        return self._sa(period) * min(0.4 + 0.6 * period / (0.2 * self.sd1 / self.sds), 1.0)

    def parameters(self) -> dict[str, float | str]:
        return {
            "SDS": self.sds, "SD1": self.sd1, "S1": self.s1 or self.sd1,
            "TL": self.tl or LONGEST_TL, "Ie": self.importance, "SDC": self.category,
        }  # fmt: skip

    def ductility(self, bracing: Bracing) -> Detailing:
        if self.detailing or self.category >= "D":
            return self.detailing or "special"
        return "intermediate" if self.category == "C" else "ordinary"

    def _family(self, bracing: Bracing) -> str:
        """Walls with frames count as walls: a dual system needs the frames designed alone."""
        return FAMILIES.get(bracing.system, "bearing" if bracing.bearing_walls else "walls")

    def basic_reduction(self, bracing: Bracing) -> float:
        return SYSTEMS[self._family(bracing)][self.ductility(bracing)][0]

    def _cd(self, bracing: Bracing) -> float:
        return self.cd or SYSTEMS[self._family(bracing)][self.ductility(bracing)][1]

    def reduction(self, bracing: Bracing, regularity: Regularity) -> float:
        return self.r0 or self.basic_reduction(bracing)

    def dual_shares(self, bracing: Bracing) -> DualShares | None:
        """12.2.5.1, where a stated R exceeds that of the walls alone."""
        claimed = (self.r0 or 0.0) > self.basic_reduction(bracing)
        return DualShares(0.25, 0.0, "ASCE 7-16 12.2.5.1") if claimed else None

    def wall_force(self, bracing: Bracing, level: ShakenLevel) -> float:
        return wall_force(self.sds * self.importance)

    def diaphragm_force(self, bracing: Bracing, level: ShakenLevel) -> float:
        """12.10.1.1."""
        return 0.2 * self.sds * self.importance

    def static_period(self, bracing: Bracing) -> float:
        """12.8.2."""
        frames = self._family(bracing) in ("frames", "slabs")
        return min(bracing.period, cu(self.sd1) * ta(bracing.height, frames))

    def _near_fault(self, r: float) -> float:
        """Equation 12.8-6."""
        s1 = self.s1 or self.sd1
        return 0.5 * s1 * self.importance / r if s1 >= 0.6 else 0.0

    def static_coefficient(self, bracing: Bracing, r: float) -> float:
        """12.8.1.1."""
        least = max(0.044 * self.sds * self.importance, 0.01, self._near_fault(r))
        return max(self._sa(self.static_period(bracing)) / r, least)

    def least_share(self, regularity: Regularity) -> float:
        """12.9.1.4.1."""
        return 1.0

    def drift_coefficient(
        self, bracing: Bracing, regularity: Regularity, r: float, modal: bool
    ) -> float:
        """12.8.6.1, 12.8.6.2 and 12.9.1.4.2: of the limits, only equation 12.8-6 counts."""
        return max(0.0 if modal else self._sa(bracing.period) / r, self._near_fault(r))

    def inelastic_factor(self, bracing: Bracing, regularity: Regularity, r: float) -> float:
        """Equation 12.8-15."""
        return self._cd(bracing) / self.importance

    def force_factor(self, bracing: Bracing, regularity: Regularity) -> float:
        """ρ of 12.3.4."""
        lacking = regularity.torsion == EXTREME or not bracing.redundant
        return self.redundancy or (1.3 if lacking and self.category >= "D" else 1.0)

    def allowed_drift(self, bracing: Bracing, regularity: Regularity) -> float:
        """Table 12.12-1 and 12.12.1.1."""
        frames = self._family(bracing) == "frames" and self.category >= "D"
        return DRIFTS[self.risk] / (self.force_factor(bracing, regularity) if frames else 1.0)

    def drift_place(self, regularity: Regularity) -> DriftPlace:
        """12.8.6."""
        return "lines" if regularity.torsion else "centre"

    def stability_limit(self, bracing: Bracing) -> float:
        """Equation 12.8-17, with β = 1."""
        return min(0.5 / self._cd(bracing), 0.25)

    def vertical_share(self) -> float:
        """12.4.2.2."""
        return 0.2 * self.sds

    def tallest(self, bracing: Bracing) -> tuple[float, str]:
        family, detailing = self._family(bracing), self.ductility(bracing)
        walls = family in ("walls", "bearing")
        highest = "F" if detailing == "special" and family != "slabs" else "C"
        if detailing == "ordinary" and not walls:
            highest = "B"
        height = 35 * FOOT if family == "cantilevers" else NO_LIMIT
        if walls and self.category >= "D":
            height = (100 if self.category == "F" else 160) * FOOT
        return height if self.category <= highest else NOT_PERMITTED, "ASCE 7-16 Table 12.2-1"

    def forbids(self, kind: IrregularityKind, grade: int, bracing: Bracing) -> bool:
        """12.3.3.1."""
        return grade == EXTREME and self.category >= "E"

    def allows_static(self, bracing: Bracing, regularity: Regularity) -> bool:
        """Table 12.6-1."""
        if self.category < "D" or (bracing.storeys <= 2 and self.importance == 1):
            return True
        if bracing.height <= 160 * FOOT:
            return not (regularity.torsion or regularity.in_height)
        return not regularity.irregular and bracing.period < 3.5 * self.sd1 / self.sds

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "No rule was checked against the text of ASCE 7-16. Its spectrum and base shear "
            "follow a transcription. R, Cd, Ta, the design category, scaling, drift, irregularity "
            "and the limits on systems are recalled: confirm them."
        )
        if self.risk_category is None:
            yield Text("The risk category is taken as II. State risk_category under [lateral].")
        if self.s1 is None or self.tl is None:
            yield Text("Where [lateral] leaves them out, S1 is taken as SD1, and TL as 16 s.")
        if self.redundancy is None:
            yield Text(
                "ρ is taken as 1, or as 1.3 with extreme torsion or under nine supports. Confirm "
                "it by ASCE 7-16 12.3.4, or state redundancy under [lateral]."
            )
