"""Any other code: a design spectrum that is given as a table, already reduced."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from slabengine.earthquake.codes.asce7_16 import wall_force
from slabengine.earthquake.rules import Bracing, Detailing, Regularity, SeismicCode, ShakenLevel
from slabengine.text import Text


@dataclass(frozen=True, kw_only=True)
class TabulatedSpectrum(SeismicCode):
    """Stability and irregularity are measured as NSR-10 does."""

    id: ClassVar[str] = "table"
    title: ClassVar[str] = Text("Tabulated spectrum")
    clauses: ClassVar[Mapping[str, str]] = {
        "stability": "NSR-10 A.6.2.3",
        "torsional_irregularity": "NSR-10 Table A.3-6",
        "soft_storey": "NSR-10 Table A.3-7",
        "mass_irregularity": "NSR-10 Table A.3-7",
    }
    excuses_even_drifts: ClassVar[bool] = True
    knows_reduction: ClassVar[bool] = False
    wall_force_rule: ClassVar[Text] = Text(
        "Across its plane, a wall takes its weight times 0.4 of the elastic spectrum's peak, and "
        "at least a tenth of it. That peak is taken as the table's, times the factor on drifts. "
        "The rule is borrowed from ASCE 7-16 12.11.1, as recalled."
    )

    spectrum: tuple[tuple[float, float], ...]  # periods, rising, with their accelerations
    drift_factor: float | None = None  # inelastic over elastic
    least_shear: float = 0.0  # the share of the static base shear that the modal one reaches
    detailing: Detailing | None = None

    def acceleration(self, period: float, fundamental: bool = True) -> float:
        """Straight between its points, and level beyond them."""
        periods, accelerations = zip(*self.spectrum, strict=True)
        return float(np.interp(period, periods, accelerations))

    def parameters(self) -> dict[str, float | str]:
        return {}

    def basic_reduction(self, bracing: Bracing) -> float:
        return 1.0

    def reduction(self, bracing: Bracing, regularity: Regularity) -> float:
        return 1.0

    def static_period(self, bracing: Bracing) -> float:
        return bracing.period

    def static_coefficient(self, bracing: Bracing, r: float) -> float:
        return self.acceleration(bracing.period)

    def wall_force(self, bracing: Bracing, level: ShakenLevel) -> float:
        return wall_force(level.drift_factor * max(each for _, each in self.spectrum))

    def least_share(self, regularity: Regularity) -> float:
        return self.least_shear

    def drift_coefficient(
        self, bracing: Bracing, regularity: Regularity, r: float, modal: bool
    ) -> float:
        return self.static_coefficient(bracing, r) * (self.least_shear if modal else 1.0)

    def inelastic_factor(self, bracing: Bracing, regularity: Regularity, r: float) -> float:
        return self.drift_factor or 1.0

    def allowed_drift(self, bracing: Bracing, regularity: Regularity) -> float | None:
        return None

    def drift_condition(self) -> Text | None:
        if self.drift_factor:
            return None
        return Text(
            "These drifts hold only if the spectrum is elastic. State drift_factor under "
            "[lateral]: the design drift over the elastic one, or 1."
        )

    def ductility(self, bracing: Bracing) -> Detailing:
        """A spectrum that is reduced far stands on ductile detailing."""
        if self.detailing:
            return self.detailing
        factor = self.drift_factor or 1.0
        return "special" if factor > 4 else "intermediate" if factor > 2 else "ordinary"

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The spectrum is taken as reduced for ductility, overstrength and irregularity, and as "
            "level beyond its table. Stability and irregularity are measured as in NSR-10."
        )
        if self.drift_factor is None:
            yield Text(
                "The design drifts are taken as the elastic ones. Unless the spectrum is elastic "
                "they are far too small: state drift_factor under [lateral]."
            )
