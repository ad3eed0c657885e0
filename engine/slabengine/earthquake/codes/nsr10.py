"""NSR-10, Title A, as amended to 2017."""

from collections.abc import Iterator, Mapping, Sequence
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

INTENSITIES = (0.1, 0.2, 0.3, 0.4, 0.5)
FA = {  # Table A.2.4-3
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.2, 1.2, 1.1, 1.0, 1.0),
    "D": (1.6, 1.4, 1.2, 1.1, 1.0),
    "E": (2.5, 1.7, 1.2, 0.9, 0.9),
}
FV = {  # Table A.2.4-4
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.7, 1.6, 1.5, 1.4, 1.3),
    "D": (2.4, 2.0, 1.8, 1.6, 1.5),
    "E": (3.5, 3.2, 2.8, 2.4, 2.4),
}
IMPORTANCE = {"I": 1.0, "II": 1.1, "III": 1.25, "IV": 1.5}  # Table A.2.5-1
HIGH, INTERMEDIATE, LOW = range(3)  # the hazard, A.2.3
LEAST_DETAILING: tuple[Detailing, ...] = ("special", "intermediate", "ordinary")  # DES, DMO, DMI
_NO, _ANY = NOT_PERMITTED, NO_LIMIT
# By table and row: R0, and the greatest height in each hazard, for DES, DMO and DMI.
# Slab-column frames have no row for DES, and take that for DMO.
SYSTEMS = {
    ("A.3-1", "walls"): ((5.0, 50, _ANY, _ANY), (4.0, _NO, 50, _ANY), (2.5, _NO, _NO, 50)),
    ("A.3-2", "beams"): ((7.0, 72, _ANY, _ANY), (5.0, _NO, 72, _ANY), (2.5, _NO, _NO, 72)),
    ("A.3-2", "slabs"): ((3.5, _NO, 18, 27), (3.5, _NO, 18, 27), (2.0, _NO, _NO, 18)),
    ("A.3-3", "beams"): ((7.0, _ANY, _ANY, _ANY), (5.0, _NO, _ANY, _ANY), (2.5, _NO, _NO, _ANY)),
    ("A.3-3", "slabs"): ((2.5, _NO, 15, 21), (2.5, _NO, 15, 21), (1.5, _NO, _NO, 15)),
    ("A.3-3", "pendulum"): ((2.5, _ANY, _ANY, _ANY), (2.5, _NO, _NO, _NO), (2.5, _NO, _NO, _NO)),
}


def sa(period: float, aa_fa: float, av_fv: float, tl: float, importance: float) -> float:
    """NSR-10 A.2.6-1, A.2.6-3 and A.2.6-5."""
    if period <= tc(aa_fa, av_fv):
        return 2.5 * aa_fa * importance
    return 1.2 * av_fv * importance / period * min(tl / period, 1.0)


def tc(aa_fa: float, av_fv: float) -> float:
    """NSR-10 A.2.6-2."""
    return 0.48 * av_fv / aa_fa


def ta(height: float, frames: bool) -> float:
    """NSR-10 A.4.2-3 and Table A.4.2-1. The height is in m."""
    return float(0.047 * height**0.9 if frames else 0.049 * height**0.75)


def cu(av_fv: float) -> float:
    """NSR-10 A.4.2-2."""
    return max(1.75 - 1.2 * av_fv, 1.2)


@dataclass(frozen=True, kw_only=True)
class Nsr10TitleA(SeismicCode):
    id: ClassVar[str] = "nsr10"
    title: ClassVar[str] = "NSR-10"
    clauses: ClassVar[Mapping[str, str]] = {
        "drift": "NSR-10 A.6.3.1, A.6.4.1",
        "stability": "NSR-10 A.6.2.3",
        "torsional_irregularity": "NSR-10 Table A.3-6",
        "soft_storey": "NSR-10 Table A.3-7",
        "mass_irregularity": "NSR-10 Table A.3-7",
        "wall_share": "NSR-10 A.3.2.1",
        "lateral_method": "NSR-10 A.3.4.2",
    }
    irregularity_factors: ClassVar[Mapping[IrregularityKind, tuple[float, float]]] = {
        "torsional_irregularity": (0.9, 0.8),  # 1aP, 1bP
        "soft_storey": (0.9, 0.8),  # 1aA, 1bA
        "mass_irregularity": (0.9, 0.9),  # 2A
    }
    amplifies_torsion: ClassVar[bool] = True  # A.3.6.7.1
    excuses_even_drifts: ClassVar[bool] = True  # A.3.3.5.1
    cracked_relief: ClassVar[float] = 0.7  # A.6.4.1.1
    wall_force_rule: ClassVar[Text] = Text(
        "Across its plane, a wall takes its weight times the acceleration of NSR-10 A.3.6.10, "
        "which is not reduced by R."
    )
    diaphragm_force_rule: ClassVar[Text] = Text(
        "Unless the hazard is low, a diaphragm takes at least the acceleration of NSR-10 "
        "A.3.6.8.2, over R. The 25 % more on its connections (A.3.6.8.4) is not applied."
    )

    aa: float
    av: float
    soil: str
    fa: float | None = None  # from a study of the site, in place of the tables'
    fv: float | None = None
    group: str | None = None
    detailing: Detailing | None = None
    redundancy: float | None = None  # φr

    @property
    def site(self) -> tuple[float, float]:
        """Fa and Fv, by A.2.4.5.5 and A.2.4.5.6."""
        fa = self.fa or np.interp(self.aa, INTENSITIES, FA[self.soil])
        return float(fa), float(self.fv or np.interp(self.av, INTENSITIES, FV[self.soil]))

    @property
    def peaks(self) -> tuple[float, float]:
        """Aa·Fa and Av·Fv."""
        return self.aa * self.site[0], self.av * self.site[1]

    @property
    def importance(self) -> float:
        return IMPORTANCE[self.group or "I"]

    @property
    def hazard(self) -> int:
        """Table A.2.3-1."""
        peak = max(self.aa, self.av)
        return LOW if peak <= 0.10 else INTERMEDIATE if peak <= 0.20 else HIGH

    def acceleration(self, period: float, fundamental: bool = True) -> float:
        """A.2.6.1; for the higher modes, A.2.6.1.3 too."""
        aa_fa, av_fv = self.peaks
        rise = 1.0 if fundamental else min(0.4 + 0.6 * period / (0.1 * av_fv / aa_fa), 1.0)
        return rise * sa(period, aa_fa, av_fv, 2.4 * self.site[1], self.importance)

    def parameters(self) -> dict[str, float | str]:
        fa, fv = self.site
        return {
            "Aa": self.aa, "Av": self.av, "Fa": fa, "Fv": fv, "I": self.importance,
            "TC": tc(*self.peaks), "TL": 2.4 * fv,
        }  # fmt: skip

    def _row(self, bracing: Bracing) -> tuple[str, tuple[float, ...]]:
        """Walls with frames are a combined system: a dual one needs the frames designed alone."""
        table, row = "A.3-2", "slabs" if bracing.flat else "beams"
        if bracing.system == LateralSystem.FRAME:
            table, row = "A.3-3", "beams"
        elif bracing.system == LateralSystem.SLAB_COLUMN:
            table, row = "A.3-3", "slabs"
        elif bracing.system == LateralSystem.CANTILEVER:
            table, row = "A.3-3", "pendulum"
        elif bracing.bearing_walls:
            table, row = "A.3-1", "walls"
        return table, SYSTEMS[table, row][LEAST_DETAILING.index(self.ductility(bracing))]

    def ductility(self, bracing: Bracing) -> Detailing:
        return self.detailing or LEAST_DETAILING[self.hazard]

    def basic_reduction(self, bracing: Bracing) -> float:
        return self._row(bracing)[1][0]

    def tallest(self, bracing: Bracing) -> tuple[float, str]:
        table, row = self._row(bracing)
        return row[1 + self.hazard], f"NSR-10 Table {table}"

    def reduction(self, bracing: Bracing, regularity: Regularity) -> float:
        """A.3.3.3 and A.3.3.8: R = φa·φp·φr·R0."""
        lacking = regularity.torsion == EXTREME or not bracing.redundant
        usual = 0.75 if lacking and self.ductility(bracing) != "ordinary" else 1.0
        return super().reduction(bracing, regularity) * (self.redundancy or usual)

    def dual_shares(self, bracing: Bracing) -> DualShares | None:
        """A.3.2.1.4, where a stated R0 exceeds that of the combined system."""
        claimed = (self.r0 or 0.0) > self.basic_reduction(bracing)
        return DualShares(0.25, 0.75, "NSR-10 A.3.2.1.4") if claimed else None

    def wall_force(self, bracing: Bracing, level: ShakenLevel) -> float:
        """A.3.6.10."""
        return max(self._floor_acceleration(bracing, level), 0.10)

    def diaphragm_force(self, bracing: Bracing, level: ShakenLevel) -> float:
        """A.3.6.8.2, and E = Fs/R."""
        acceleration = self._floor_acceleration(bracing, level)
        return 0.0 if self.hazard == LOW else acceleration / level.reduction

    def _floor_acceleration(self, bracing: Bracing, level: ShakenLevel) -> float:
        """Equation A.3.6-3, with heq = 0.75·hn."""
        ground, rise = self.peaks[0] * self.importance, level.height / 0.75
        peak = self.acceleration(self.static_period(bracing))
        return peak * rise if rise > 1 else ground + (peak - ground) * rise

    def static_period(self, bracing: Bracing) -> float:
        """A.4.2.1."""
        frames = bracing.system in (LateralSystem.FRAME, LateralSystem.SLAB_COLUMN)
        return min(bracing.period, cu(self.peaks[1]) * ta(bracing.height, frames))

    def static_coefficient(self, bracing: Bracing, r: float) -> float:
        """A.4.3-1, and E = Fs/R."""
        return self.acceleration(self.static_period(bracing)) / r

    def least_share(self, regularity: Regularity) -> float:
        """A.5.4.5."""
        return 0.9 if regularity.irregular else 0.8

    def drift_coefficient(
        self, bracing: Bracing, regularity: Regularity, r: float, modal: bool
    ) -> float:
        """A.5.4.5(b): drifts are scaled with the forces."""
        return self.static_coefficient(bracing, r) * (self.least_share(regularity) if modal else 1)

    def inelastic_factor(self, bracing: Bracing, regularity: Regularity, r: float) -> float:
        """A.6.2.1.2: the unreduced forces, with I = 1."""
        return r / self.importance

    def allowed_drift(self, bracing: Bracing, regularity: Regularity) -> float:
        """Table A.6.4-1."""
        return 0.010

    def drift_place(self, regularity: Regularity) -> DriftPlace:
        """A.6.3.1.1 and A.6.3.1.2."""
        return "resultant" if regularity.torsion else "centre"

    def drift_relief(self, bracing: Bracing) -> Text | None:
        if bracing.storeys > 1:
            return None
        return Text(
            "A building of one storey has no limit (A.6.4.1.5), if its walls, partitions and "
            "ceilings are designed for this drift."
        )

    def slab_bends(self, bracings: Sequence[Bracing]) -> bool:
        """A.3.6.8.3: not in a system of walls, unless the hazard is low."""
        return self.hazard == LOW or all(each.system != LateralSystem.WALL for each in bracings)

    def allows_static(self, bracing: Bracing, regularity: Regularity) -> bool:
        """A.3.4.2.1."""
        if self.hazard == LOW or (self.hazard == INTERMEDIATE and self.importance == 1):
            return True
        if regularity.irregular:
            return bracing.storeys <= 6 and bracing.height <= 18
        soft = self.soil in "DEF" and bracing.period > 2 * tc(*self.peaks)
        return bracing.storeys <= 20 and bracing.height <= 60 and not soft

    def assumptions(self) -> Iterator[Text]:
        if self.group is None:
            yield Text("The building is taken to be of use group I. State group under [lateral].")
        if self.redundancy is None:
            yield Text(
                "φr is taken as 1, or as 0.75 with extreme torsion or under nine supports. Confirm "
                "it by NSR-10 A.3.3.8, or state redundancy under [lateral]."
            )
        yield Text(
            "The vertical earthquake (NSR-10 A.3.6.13), and Ω0 under members that stop (A.3.6.12), "
            "are not applied."
        )
