"""E.030 of 2026 (RM 183-2026-VIVIENDA), where it differs from that of 2018."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from slabengine.earthquake.codes.e030_2018 import E030Of2018
from slabengine.earthquake.rules import Bracing, DirectionRule, Regularity
from slabengine.text import Text

SOILS = ("S0", "S1", "S2", "S3", "S4")
# Tables 4 and 5, at the soft end of each profile. Zone 4 has no S4: it needs a study of the site.
S = {
    4: (0.80, 1.00, 1.10, 1.20),
    3: (0.80, 1.00, 1.15, 1.20, 1.30),
    2: (0.80, 1.00, 1.30, 1.40, 1.70),
    1: (0.80, 1.00, 1.30, 1.60, 2.40),
}
TP, TL = (0.3, 0.4, 0.6, 0.9, 1.2), (3.0, 2.5, 2.0, 1.6, 1.6)
VELOCITIES = {"S2": (350.0, 550.0), "S3": (200.0, 350.0)}  # Table 3, in m/s


@dataclass(frozen=True, kw_only=True)
class E030Of2026(E030Of2018):
    id: ClassVar[str] = "e030-2026"
    title: ClassVar[str] = "E.030 (2026)"
    clauses: ClassVar[Mapping[str, str]] = {
        "drift": "E.030 (2026) 50, 51",
        "stability": "NSR-10 A.6.2.3",
        "torsional_irregularity": "E.030 (2026) Tables 12, 13",
        "soft_storey": "E.030 (2026) Tables 11, 13",
        "mass_irregularity": "E.030 (2026) Tables 11, 13",
        "wall_share": "E.030 (2026) Table 8",
        "lateral_system": "E.030 (2026) Tables 8, 9",
        "lateral_method": "E.030 (2026) 33.2",
    }
    thin_walls: ClassVar[tuple[float, float, int]] = (3.5, 0.004, 5)  # Tables 10, 14 and 8

    vs30: float | None = None  # m/s

    @property
    def site(self) -> tuple[float, float, float]:
        """17: with a velocity, S2 and S3 run from their own values to the stiffer profile's."""
        index = SOILS.index(self.soil)
        stiffer = 0.0
        if self.vs30 and self.soil in VELOCITIES:
            stiffer = float(np.interp(self.vs30, VELOCITIES[self.soil], (0.0, 1.0)))
        s, tp, tl = (
            row[index] + stiffer * (row[index - 1] - row[index]) for row in (S[self.zone], TP, TL)
        )
        return s, tp, tl

    def acceleration(self, period: float, fundamental: bool = True) -> float:
        """Table 6 and 41.1. The static base shear keeps C = 2.5 (18.3)."""
        tp = self.site[1]
        if period < 0.2 * tp:
            return self.zus * (1 + 7.5 * period / tp)
        return super().acceleration(period)

    def directions(self, regularity: Regularity, modal: bool) -> DirectionRule:
        """28.1, 33.3 and 43."""
        return DirectionRule(0.3, by_squares=modal, in_drifts=True)

    def slab_bends(self, bracings: Sequence[Bracing]) -> bool:
        """30.8."""
        return False

    def assumptions(self) -> Iterator[Text]:
        yield from super().assumptions()
        if self.vs30 is None and self.soil in VELOCITIES:
            yield Text("With no vs30 under [lateral], the soil is the softest of its profile.")
