"""CSCR-2010 with a stated spectrum: Tables 4.3 and 7.1, of the text on flat slabs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar

from slabengine.earthquake.codes.table import TabulatedSpectrum
from slabengine.earthquake.rules import (
    EXTREME,
    Bracing,
    Detailing,
    DuctilityLimit,
    Regularity,
)
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text

# Table 4.3: regular with optimal and with moderate local ductility; then moderately irregular.
ASSIGNED = {
    LateralSystem.FRAME: (6.0, 3.0, 3.0, 2.0),
    LateralSystem.DUAL: (4.0, 3.0, 3.0, 2.0),
    LateralSystem.WALL: (3.0, 2.0, 2.0, 1.5),
    LateralSystem.CANTILEVER: (1.5, 1.0, 1.0, 1.0),
}
PRECAST = FLEXIBLE = 1.5  # its notes a and c
ELASTIC_SHARES = {LateralSystem.CANTILEVER: 0.85, LateralSystem.WALL: 0.60}  # its note d


def assigned_ductility(system: LateralSystem, irregular: bool, optimal: bool) -> float:
    """CSCR-2010 4.4.3, Table 4.3. Any other system has 1."""
    return ASSIGNED.get(system, (1.0,) * 4)[2 * irregular + (not optimal)]


def alpha(system: LateralSystem, storeys: int) -> float:
    """CSCR-2010 7.6, Table 7.1 and its note 2."""
    reduced = system in (LateralSystem.FRAME, LateralSystem.DUAL, LateralSystem.WALL)
    return 0.7 if reduced and storeys > 1 else 1.0


@dataclass(frozen=True, kw_only=True)
class Cscr2010(TabulatedSpectrum):
    """The spectrum is that of the seismic coefficient, for the ductility ``mu``."""

    id: ClassVar[str] = "cscr"
    title: ClassVar[str] = "CSCR-2010"
    clauses: ClassVar[Mapping[str, str]] = {
        **TabulatedSpectrum.clauses,
        "ductility": "CSCR-2010 4.4.3, Table 4.3",
    }

    mu: float
    sr: float  # the overstrength that the spectrum is divided by
    elastic_ratio: float | None = None  # the spectrum for a ductility of 1, over this one
    rigid_diaphragms: bool = True

    def parameters(self) -> dict[str, float | str]:
        return {"μ": self.mu, "SR": self.sr}

    def inelastic_factor(self, bracing: Bracing, regularity: Regularity, r: float) -> float:
        return self.drift_factor or self.mu * self.sr

    def displacement_share(self, bracing: Bracing) -> float:
        return alpha(bracing.system, bracing.storeys)

    def drift_condition(self) -> Text | None:
        return None

    def ductility(self, bracing: Bracing) -> Detailing:
        """Optimal local ductility is special detailing, and moderate is intermediate. Unless it
        is stated, it is the least with which a regular building has ``mu``."""
        moderate = assigned_ductility(bracing.system, irregular=False, optimal=False)
        return self.detailing or ("special" if self.mu > moderate else "intermediate")

    def ductility_limits(
        self, bracing: Bracing, regularity: Regularity, precast: bool
    ) -> Iterator[DuctilityLimit]:
        """Under notes a, b and f the engineer may justify more, but never more than the table."""
        optimal, listed = self.ductility(bracing) == "special", bracing.system in ASSIGNED
        most = assigned_ductility(bracing.system, regularity.irregular, optimal)
        yield DuctilityLimit(self.mu, most, None, justifiable=not listed)
        if precast:
            yield DuctilityLimit(self.mu, PRECAST, Text("Its beams are precast."), justifiable=True)
        if EXTREME in regularity.grades.values():
            yield DuctilityLimit(self.mu, 1.0, Text("It is severely irregular."), justifiable=True)
        if not self.rigid_diaphragms:
            yield DuctilityLimit(self.mu, FLEXIBLE, Text("Its floors are not rigid diaphragms."))

    def footing_factor(self, bracing: Bracing) -> float:
        """Note d, way 1: a share of the demand with SR = 1 and μ = 1."""
        share = ELASTIC_SHARES.get(bracing.system, 0.0)
        return max(share * self.sr * (self.elastic_ratio or self.mu), 1.0)

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The spectrum is taken as that of CSCR-2010 for the stated ductility and overstrength, "
            "and as level beyond its table. Drifts are μ·SR times the elastic ones, and "
            "displacements α·μ·SR times, as recalled. Stability and irregularity are measured as "
            "in NSR-10."
        )
        if self.elastic_ratio is None and self.mu > 1:
            yield Text(
                "For the footings of walls and cantilevers, the elastic spectrum is taken as μ "
                "times the stated one. It may be less: state elastic_ratio under [lateral]."
            )
