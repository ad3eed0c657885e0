"""EN 1992-1-1 4.4.1, 5.3.1 and 7.4.2: span/depth, ribs, materials and cover."""

from collections.abc import Iterator
from math import sqrt

from slabengine.codes.aci318_19.sizes import shear_cap_limit
from slabengine.codes.ec2.durability import nominal_cover
from slabengine.codes.ec2.flexure import LEAST_RATIO
from slabengine.codes.ec2.materials import fck_of
from slabengine.codes.ec2.parameters import WithParameters
from slabengine.codes.rules.members import MemberLimit, MemberProvisions, Worked, sizes
from slabengine.codes.rules.members.base import size, stress
from slabengine.codes.rules.members.sizes import (
    Head,
    OneWaySpan,
    RibbedPanel,
    SpanRatios,
    SpanSteel,
    TwoWayPanel,
)
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import KGF, MM, MPA, Dim, Quantity

K: SpanRatios = {"simple": 1.0, "one_continuous": 1.3, "continuous": 1.5, "cantilever": 0.4}
K_FLAT = 1.2  # Table 7.4N
SLENDEREST = 40.0  # l/d over K. The formula has no bound, so this is the British annex's
HIGHLY_STRESSED = SpanSteel(0.015, 60 * MM)  # Table 7.4N: for a span whose steel is not known
LIGHTEST = 2200 * KGF  # 11.1.1: lighter concrete follows section 11
FORMULA = "hmin = l/(K·N·F1·F2·F3) + (h − d); N = min[{basic}, 40]; ρ0 = √fck/1000; F3 = 500/fyk"
LIGHTLY = "11 + 1.5·√fck·ρ0/ρ + 3.2·√fck·(ρ0/ρ − 1)^1.5"
HEAVILY = "11 + 1.5·√fck·ρ0/ρ"


def basic_span_over_depth(fck: float, rho: float) -> float:
    """EN 1992-1-1 (7.16), over K and without compression steel. fck in MPa."""
    share = sqrt(fck) / 1000 / rho
    return float(11 + 1.5 * sqrt(fck) * share + 3.2 * sqrt(fck) * max(share - 1, 0.0) ** 1.5)


def flange_factor(flange_over_web: float) -> float:
    """EN 1992-1-1 7.4.2(2): 0.8 for a flange three times as wide as its web, and linear below."""
    return max(1 - 0.1 * (flange_over_web - 1), 0.8)


class Ec2Sizes(WithParameters, MemberProvisions):
    """EN 1992-1-1 4.4.1, 5.3.1 and 7.4.2."""

    thickness_by_steel = True
    openings_by_analysis = True  # 5.1.1
    table_grades: tuple[float, ...] = (600 * MPA,)

    def one_way_thickness(self, span: OneWaySpan) -> Worked | None:
        """EN 1992-1-1 7.4.2: over 7 m, a span under partitions must be deeper."""
        brittle = min(7.0 / span.length, 1.0) if span.fragile else 1.0
        return self._least(span.length, K[span.ends], brittle, span.bars, span.concrete, span.steel)

    def two_way_thickness(self, panel: TwoWayPanel) -> Worked:
        """EN 1992-1-1 Table 7.4: the shorter span on beams or walls, the longer in a flat slab."""
        flat = not panel.on_stiff_lines
        bars = panel.bars[0 if flat else 1] or HIGHLY_STRESSED
        by_length = sorted((panel.sides[:2], panel.sides[2:]), key=lambda ends: ends[0].length)
        continuous = sum(side.continuous for side in by_length[0 if flat else 1])
        if flat:
            length, k = min(panel.long + panel.thickness, panel.span), K_FLAT if continuous else 1.0
        else:
            length = min(panel.short + panel.thickness, max(by_length[0][0].length, panel.short))
            k = (K["simple"], K["one_continuous"], K["continuous"])[continuous]
        brittle = min((8.5 if flat else 7.0) / length, 1.0) if panel.fragile else 1.0
        return self._least(length, k, brittle, bars, panel.concrete, panel.steel)

    def _least(
        self,
        length: float,
        k: float,
        brittle: float,
        bars: SpanSteel | None,
        concrete: Concrete,
        steel: Steel,
    ) -> Worked:
        """EN 1992-1-1 (7.16) and (7.17), with no credit for more steel than is required."""
        bars, fck = bars or HIGHLY_STRESSED, fck_of(concrete)
        rho = max(bars.ratio, LEAST_RATIO)
        basic = min(basic_span_over_depth(fck, rho), SLENDEREST)
        flange, grade = flange_factor(bars.flange_over_web), 500 * MPA / max(steel.fy, 400 * MPA)
        factors = {"K": k, "N": basic, "F1": flange, "F2": brittle, "F3": grade, "ρ": rho}
        values = {"l": Quantity(length, Dim.LENGTH), "fck": stress(fck * MPA)}
        values |= {symbol: Quantity(value) for symbol, value in factors.items()}
        return Worked(
            length / (k * basic * flange * brittle * grade) + bars.inset,
            self.cite("span_depth"),
            FORMULA.format(basic=LIGHTLY if rho < sqrt(fck) / 1000 else HEAVILY),
            values | {"h − d": size(bars.inset)},
        )

    def drop_limits(self, head: Head) -> Iterator[MemberLimit]:
        """Any thickening counts: punching is checked within it and beyond it."""
        yield from ()

    def cap_limit(self, head: Head) -> MemberLimit:
        return shear_cap_limit(head, "ACI 318-19 8.2.5")

    def joist_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """EN 1992-1-1 5.3.1(6): within these, ribs are analysed as a slab."""
        ribs, clause = panel.ribs, self.cite("joists")
        spacing = MemberLimit(
            "spacing", sizes.RIB_SPACING, clause, "s ≤ 1500 mm", ribs.spacing, 1500 * MM
        )
        yield spacing._replace(at_least=False, otherwise="not_checked", remedy=sizes.MODEL_AS_BEAMS)
        remedy = Text(
            "Ribs so slender have too little stiffness in torsion to be analysed as a slab: widen "
            "them, or model them as beams."
        )
        stem = panel.thickness - ribs.topping
        depth = MemberLimit("depth", sizes.RIB_DEPTH, clause, "h − hf ≤ 4·bw", stem, 4 * ribs.width)
        yield depth._replace(at_least=False, otherwise="not_checked", remedy=remedy)

    def rib_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """EN 1992-1-1 5.3.1(6): 40 mm of topping is enough over permanent blocks."""
        yield from self.joist_limits(panel)
        least = (40 if panel.ribs.filler_weight else 50) * MM
        formula = f"hf ≥ max({least / MM:.0f} mm, (s − bw)/10)"
        needed, clause = max(least, panel.clear / 10), self.cite("topping")
        yield MemberLimit("topping", sizes.TOPPING, clause, formula, needed, panel.ribs.topping)

    def concrete_limits(self, concrete: Concrete) -> Iterator[MemberLimit]:
        """EN 1992-1-1 Table 3.1 and 11.1.1: from C12/15, and of normal weight."""
        title, clause = sizes.CONCRETE_STRENGTH, self.cite("concrete")
        yield MemberLimit("fc", title, clause, "fck ≥ 12 MPa", 12 * MPA, concrete.fc, Dim.STRESS)
        weight = concrete.unit_weight * concrete.lightweight_factor
        yield MemberLimit(
            "weight", Text("Weight of the concrete"), "EN 1992-1-1 11.1.1", "ρ ≥ 2200 kg/m³",
            LIGHTEST, weight, Dim.UNIT_WEIGHT, otherwise="not_checked",
            remedy=Text("Lightweight concrete has rules of its own, which are not applied."),
        )  # fmt: skip

    def least_cover(self, concrete: Concrete, bar: float, beam: bool) -> float:
        """EN 1992-1-1 4.4.1: indoors, in class XC1 unless the concrete is in X0."""
        exposure = "X0" if concrete.exposure == ("X0",) else "XC1"
        return nominal_cover(exposure, fck_of(concrete), bar, not beam, self.national)
