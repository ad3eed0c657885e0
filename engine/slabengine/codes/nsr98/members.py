"""NSR-98: members. C.11.8 and C.13 follow its text; the rest is assumed, and says so."""

from collections.abc import Iterator

import numpy as np

from slabengine.codes.aci318_11.members import (
    Aci11DeepBeams,
    Aci11DropsAndOpenings,
    Aci11Flexure,
    Aci11Materials,
    Aci11Shear,
    Aci11SteelLimits,
    Aci11Thickness,
    Aci11Torsion,
)
from slabengine.codes.rules.members import MemberLimit, Section, ShearState, sizes
from slabengine.codes.rules.members.base import Reals, size
from slabengine.codes.rules.members.flexure import TWO_WAY
from slabengine.codes.rules.members.shear import DeepBeam
from slabengine.codes.rules.members.sizes import (
    CrossRibLoad,
    Head,
    OneWaySpan,
    RibbedPanel,
    SpanRatios,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Ribs
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim, Quantity

# Table C.9-1(a), for members that carry fragile partitions.
FRAGILE_SLAB: SpanRatios = {"simple": 14, "one_continuous": 16, "continuous": 19, "cantilever": 7}
FRAGILE_BEAM: SpanRatios = {"simple": 11, "one_continuous": 12, "continuous": 14, "cantilever": 5}
RIB_COVER = 20 * MM
DEEP_SHEAR = (
    "φVc = φ·min[min(3.5 − 2.5·Mu/(Vu·d), 2.5)·(λ·√f'c/7 + 17.1·ρw/[Mu/(Vu·d)]), λ·√f'c/2]·bw·d"
)


def vc_one_way(root_fc: float, lambda_: float) -> float:
    """NSR-98 C.11.8.6, (C.11-35), and a slender member too. In the unit of √f'c, from MPa."""
    return lambda_ * root_fc / 6


def vc_deep(root_fc: float, rho: float, shear_span: float) -> float:
    """NSR-98 C.11.8.7, (C.11-36). ``shear_span`` is Mu/(Vu·d). In MPa."""
    arching = min(3.5 - 2.5 * shear_span, 2.5)
    return min(arching * (root_fc / 7 + 17.1 * rho / max(shear_span, 1e-9)), root_fc / 2)


def vn_max_deep(ln_over_d: float) -> float:
    """NSR-98 C.11.8.4, (C.11-34): the most shear in a deep beam, in √f'c·bw·d with MPa."""
    return (10 + max(ln_over_d, 2)) / 18


def web_steel_shares(ln_over_d: float) -> tuple[float, float]:
    """NSR-98 C.11.8.8, (C.11-37): how fully a deep beam's vertical and horizontal bars work."""
    return (1 + ln_over_d) / 12, (11 - ln_over_d) / 12


def cross_rib_load(wu: float, ribs: Ribs, lr: float, span: float) -> CrossRibLoad | None:
    """NSR-98 C.13.3.2.1: a cross rib hands the whole load of one rib to the two beside it.

    Cross ribs are ``lr`` apart. In kN and m.
    """
    if span <= lr:
        return None
    s = ribs.spacing
    force = wu * s * lr
    values = {"wu": Quantity(wu, Dim.PRESSURE), "s": size(s), "lr": Quantity(lr, Dim.LENGTH)}
    return CrossRibLoad(force / 2, "Vu = wu·s·lr/2", force * s / 2, "Mu = wu·s²·lr/2", values)


class Nsr98Members(
    Aci11Flexure,
    Aci11SteelLimits,
    Aci11Shear,
    Aci11DeepBeams,
    Aci11Torsion,
    Aci11Thickness,
    Aci11DropsAndOpenings,
    Aci11Materials,
):
    """In MPa and mm. What does not follow its own text is borrowed from ACI 318-11."""

    clauses = numbered(
        "NSR-98",
        flexure="C.10.2",
        maximum_steel="C.10.3",
        minimum_steel="C.13.5.1, C.7.12",
        spacing="C.7.6, C.13.5.2",
        shrinkage="C.7.12",
        beam_flexure="C.10.2, C.10.3, C.10.5",
        shear="C.11.3, C.11.12.1.1",
        beam_shear="C.11.5",
        deep_beam="C.11.8",
        deep_shear="C.11.8.7",
        torsion="C.11.6",
        one_way_thickness="C.13.3.1, C.9.5",
        beam_depth="C.9.5",
        flat_thickness="C.13.1.5, C.9.5",
        beam_slab_thickness="C.13.1.5, C.9.5",
        drop="C.13.5.7",
        cap="C.13.1.3.3",
        solid_head="C.13.1.3.2",
        joists="C.13.2.2",
        topping="C.13.2.2(b)",
        isolated_ribs="C.13.2.3",
        cross_ribs="C.13.3.2.1",
        beside_ribs="C.13.3.2.2",
        capital_ribs="C.13.4.1",
        opening="C.13.5.9",
        opening_analysis="C.13.5.9",
        concrete="C.5",
        steel="C.9.4",
        cover="C.7.7",
        prestress="C.18",
    )
    assumptions = (
        Text(
            "These rules of NSR-98 for slabs and beams were not checked against its text: factors "
            "of 0.90 in flexure and 0.85 in shear, at most 75 % of the balanced steel, the cover, "
            "and the span ratios of Table C.9-1. Two-way thickness, minimum steel, stirrups and "
            "torsion follow ACI 318-11. Confirm them."
        ),
    )
    phi_shear = 0.85
    balanced_share = 0.75
    joist_bonus = 1.0  # C.13.2 grants none
    ribs_on_beam = 2  # C.13.3.2.2
    deep_load_reach = 0.0  # C.11.8.1 goes by the span alone
    stirrup_limit = 2 / 3
    torsion_threshold = 1 / 12
    torsion_cracking = 1 / 3
    torsion_bars = 5 / 12
    largest_shear_formula = "φVn,max = φ·(Vc + (2/3)·√f'c·bw·d)"
    torsion_formula = "√[(Vu/(bw·d))² + (Tu·ph/(1.7·Aoh²))²] ≤ φ·(Vc/(bw·d) + (2/3)·√f'c)"

    def solid_spacing(self, section: Section) -> Reals:
        """NSR-98 C.13.5.2."""
        return np.minimum((2 if section.kind in TWO_WAY else 3) * section.height, 500 * MM)

    def shear_stress(self, section: Section, state: ShearState) -> Reals:
        usual = vc_one_way(self.root_fc(section.concrete), section.concrete.lightweight_factor)
        return self._deep_stress(section, state) or usual

    def _deep_stress(self, section: Section, state: ShearState) -> float | None:
        """NSR-98 C.11.8.7, where it gives more. Only a simple deep span has a shear span."""
        if section.kind != "beam" or not np.isfinite(state.shear_span):
            return None
        root_fc = self.root_fc(section.concrete) * section.concrete.lightweight_factor / MPA
        found = vc_deep(root_fc, state.steel / (section.width * section.depth), state.shear_span)
        return found * MPA if found > vc_one_way(root_fc, 1.0) else None

    def shear_formula(self, section: Section, state: ShearState) -> tuple[str, str]:
        if self._deep_stress(section, state):
            return "deep_shear", DEEP_SHEAR
        return "shear", "φVc = φ·λ·(√f'c/6)·bw·d"

    def deep_beam(self, section: Section, clear: float, continuous: bool) -> DeepBeam | None:
        """NSR-98 C.11.8. A continuous beam has the stirrups of a slender one (C.11.8.3)."""
        depth = section.depth
        slenderness = clear / depth
        if slenderness >= 5:
            return None
        return DeepBeam(
            largest_shear=self.web_force(section, vn_max_deep(slenderness)),
            formula="φVn,max = φ·(√f'c/18)·(10 + max(ln/d, 2))·bw·d",
            critical=min(0.15 * clear, depth),
            vertical=0.0015,
            horizontal=0.0025,
            vertical_spacing=min(depth / 5, 500 * MM),
            horizontal_spacing=min(depth / 3, 500 * MM),
            shares=(1.0, 0.0) if continuous else web_steel_shares(slenderness),
        )

    def span_ratios(self, span: OneWaySpan) -> SpanRatios | None:
        """NSR-98 Tables C.9-1(a) and (b)."""
        if span.fragile:
            return FRAGILE_SLAB if span.solid_slab else FRAGILE_BEAM
        return super().span_ratios(span)

    def solid_head_limits(self, head: Head) -> Iterator[MemberLimit]:
        """NSR-98 C.13.1.3.2: 15 % of the span, so half of that on each side of the column."""
        clause, least = self.cite("solid_head"), 0.075 * head.span
        yield MemberLimit("head", sizes.SOLID_HEAD, clause, "x ≥ 0.15·l/2", least, head.from_centre)
        if head.ribs and len(head.ribs.directions) == 2:
            yield self._capital_ribs(head, head.ribs)

    def _capital_ribs(self, head: Head, ribs: Ribs) -> MemberLimit:
        """NSR-98 C.13.4.1: the ribs that reach a head are together as wide as the others.

        Their cores are together 200 mm wide.
        """
        reaching = max(min(2 * head.from_centre, head.span) / ribs.spacing, 1.0)
        others = head.span / ribs.spacing - reaching
        least = max(others * ribs.width / reaching, 200 * MM / reaching + 2 * RIB_COVER)
        remedy = Text(
            "Make the ribs that reach this solid head {width} wide, or enlarge the head.",
            width=Quantity(least, Dim.SIZE),
        )
        return MemberLimit(
            "capital_ribs", Text("Width of the ribs that reach a solid head"),
            self.cite("capital_ribs"), "Σbw,c ≥ Σbw,m; Σ(bw,c − 2·cc) ≥ 200 mm", least, ribs.width,
            otherwise="conditional", remedy=remedy,
        )  # fmt: skip

    def cross_rib_spacing(self, thickness: float) -> float:
        """NSR-98 C.13.2.2(d)."""
        return min(10 * thickness, 4.0)

    def cross_rib_load(
        self, wu: float, ribs: Ribs, thickness: float, span: float
    ) -> CrossRibLoad | None:
        return cross_rib_load(wu, ribs, self.cross_rib_spacing(thickness), span)

    def joist_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """NSR-98 C.13.2.2(c) and C.13.2.3."""
        clause, spacing = self.cite("joists", "isolated_ribs"), panel.ribs.spacing
        widest = min(2.5 * panel.thickness, 1.2)
        for limit in (
            MemberLimit(
                "spacing", sizes.RIB_SPACING, clause, "s ≤ min(2.5·h, 1.2 m)", spacing, widest
            ),
            MemberLimit(
                "count", sizes.RIB_COUNT, clause, "l/s ≥ 4", 4, panel.across / spacing, Dim.NONE
            ),
        ):
            yield limit._replace(otherwise="not_checked", remedy=sizes.MODEL_AS_BEAMS)

    def rib_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """NSR-98 C.13.2.2, taking the fillers not to be of concrete or clay."""
        ribs, clause = panel.ribs, self.cite("joists")
        stem, least = panel.thickness - ribs.topping, max(45 * MM, panel.clear / 20)
        yield MemberLimit("width", sizes.RIB_WIDTH, clause, "bw ≥ 100 mm", 100 * MM, ribs.width)
        formula = "h − hf ≤ 5·bw"
        yield MemberLimit(
            "depth", sizes.RIB_DEPTH, clause, formula, stem, 5 * ribs.width, at_least=False
        )
        formula = "hf ≥ max(45 mm, (s − bw)/20)"
        yield MemberLimit(
            "topping", sizes.TOPPING, self.cite("topping"), formula, least, ribs.topping
        )
        yield from self.joist_limits(panel)
        if len(ribs.directions) == 1:
            apart = self.cross_rib_spacing(panel.thickness)
            remedy = Text(
                "Add cross ribs no more than {apart} apart.", apart=Quantity(apart, Dim.LENGTH)
            )
            yield MemberLimit(
                "cross_ribs", Text("Spacing of cross ribs"), clause, "ln ≤ min(10·h, 4 m)",
                panel.span, apart, Dim.LENGTH, otherwise="conditional", remedy=remedy,
            )  # fmt: skip

    def least_cover(self, concrete: Concrete, bar: float, beam: bool) -> float:
        """NSR-98 C.7.7, to a beam's stirrups."""
        return 30 * MM if beam else RIB_COVER
