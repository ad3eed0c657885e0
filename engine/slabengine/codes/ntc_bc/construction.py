"""NTC-BC: embedded pipes, acceptance of concrete, and the secondary bars of beams."""

from collections.abc import Iterator, Sequence

from slabengine.codes.nsr10.construction import OUTSIDE, Nsr10Pipes
from slabengine.codes.ntc_bc import site_notes
from slabengine.codes.ntc_bc.loading import concrete_class
from slabengine.codes.ntc_bc.members.strength import volume_change_ratio
from slabengine.codes.ntc_bc.practice import SHELTERED
from slabengine.codes.rules.construction import CORES, SideSteel, least_mean, strength_limit
from slabengine.codes.rules.members import MemberLimit, Section, Worked
from slabengine.codes.rules.members.base import size
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Floor
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2, Dim, Quantity

# By class, how far under f'c these may be, in kg/cm²: one sample, and the mean of two and of three.
SHORTFALLS = {1: (35, 13, 0), 2: (50, 28, 17)}
CORE_SHARES = {1: (0.75, 0.85), 2: (0.70, 0.80)}  # of f'c: one core, and the mean of three


class NtcConstruction(
    Nsr10Pipes,  # 5.8 and 14.3.11 have the same limits
):
    clauses = numbered(
        "NTC-BC",
        pipe_share="5.8, 14.3.11",
        pipe_upright="14.3.11",
        pipe_size="5.8, 14.3.11(a)",
        pipe_spacing="5.8, 14.3.11(b)",
        pipe_mats="5.8, 14.3.11",
        pipe_cover="5.8, 14.3.11",
        pipe_steel="5.8, 14.3.11",
        acceptance="14.3.4.1",
        hangers="2.5.4",
        buckling="6.1.2",
        high_strength="11.2.2",
        shell="6.7.3",
        hinge="6.8",
    )
    unbraced_widths = 35.0  # 6.1.2
    ductile_fc = 550 * KGF_CM2  # 11.2.2
    ductile_factor = 4.0  # 11.2.2
    loaded_share = 0.2  # 11.2.2

    def is_exposed(self, concrete: Concrete) -> bool:
        return any(name not in SHELTERED for name in concrete.exposure)

    def upright_pipe_limits(self) -> Iterator[MemberLimit]:
        """NTC-BC 14.3.11 allows none, whatever share of the section they take."""
        yield MemberLimit(
            "upright", Text("Pipes along a column or a wall's boundary element"),
            self.cite("pipe_upright"), "n ≤ 0", 1, 0, Dim.NONE, False, "fail", OUTSIDE,
        )  # fmt: skip

    def cylinder_limits(
        self, concrete: Concrete, samples: Sequence[float]
    ) -> Iterator[MemberLimit]:
        """NTC-BC 14.3.4.1."""
        fc, clause, count = concrete.fc, self.cite("acceptance"), min(len(samples), 3)
        single, several = (SHORTFALLS[concrete_class(concrete)][n - 1] for n in (1, count))
        formula = f"fi ≥ f'c − {single} kgf/cm²"
        yield strength_limit("sample", clause, formula, fc - single * KGF_CM2, min(samples))
        if count > 1:
            formula, mean = f"Σfi/{count} ≥ f'c − {several} kgf/cm²", least_mean(samples, count)
            yield strength_limit("mean", clause, formula, fc - several * KGF_CM2, mean)

    def core_limits(self, concrete: Concrete, cores: Sequence[float]) -> Iterator[MemberLimit]:
        """NTC-BC 14.3.4.1."""
        fc, clause, mean = concrete.fc, self.cite("acceptance"), sum(cores) / CORES
        single, three = CORE_SHARES[concrete_class(concrete)]
        yield strength_limit("core", clause, f"fi ≥ {single}·f'c", single * fc, min(cores))
        yield strength_limit("cores", clause, f"Σfi/3 ≥ {three}·f'c", three * fc, mean)

    def side_steel(self, section: Section) -> SideSteel | None:
        """NTC-BC 2.5.8 and 6.1.3: No. 2.5 bars at 35 cm, and over 75 cm the steel of 5.7."""
        ratio = float(volume_change_ratio(section.steel.fy, section.width))
        ratio *= 1.5 if self.is_exposed(section.concrete) else 1.0
        return SideSteel(ratio if section.height > 75 * CM else 0.0, 35 * CM, 0.79 * CM)

    def hanger_force(self, shear: float, carried: float, carrying: float) -> Worked | None:
        """NTC-BC 2.5.4."""
        values = {"Vu": Quantity(shear, Dim.FORCE), "hs": size(carried), "hp": size(carrying)}
        return Worked(shear * carried / carrying, self.cite("hangers"), "Vh = Vu·hs/hp", values)

    def site_notes(self, floor: Floor) -> Iterator[Text]:
        """NTC-BC 4, 5, 9.6, 12.2 and 14."""
        return site_notes.notes_of(floor)
