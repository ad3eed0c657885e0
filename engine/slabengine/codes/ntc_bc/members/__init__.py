"""NTC Baja California 2017: members."""

from collections.abc import Iterator

from slabengine.codes.aci318_19.sizes import Aci19Thickness, shear_cap_limit
from slabengine.codes.ntc_bc.loading import LIGHTEST, concrete_class, lightweight
from slabengine.codes.ntc_bc.members.strength import NtcStrength
from slabengine.codes.ntc_bc.practice import cover_against_corrosion
from slabengine.codes.rules.members import MemberLimit, Worked, sizes
from slabengine.codes.rules.members.base import size, stress
from slabengine.codes.rules.members.sizes import (
    Head,
    OneWaySpan,
    RibbedPanel,
    ThinCentre,
    TwoWayPanel,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import CM, KGF, KGF_CM2, MM, Dim, Quantity


def load_factor(panel: TwoWayPanel) -> float:
    """⁴√(fs·w), with fs = 0.6·fy in kgf/cm² and w in kgf/m²."""
    return float((0.6 * panel.steel.fy / KGF_CM2 * panel.load / KGF) ** 0.25)


def lightly_stressed(panel: TwoWayPanel) -> bool:
    """NTC-BC 6.3.3.5: whether (6.7) is left out."""
    return 0.6 * panel.steel.fy <= 2520.5 * KGF_CM2 and panel.load <= 380 * KGF


def weighted_perimeter(panel: TwoWayPanel) -> float:
    """NTC-BC 6.3.3.5: with more for each side that is not continuous, in m."""
    longest = 2 * min(side.length for side in panel.sides)
    return sum(
        min(side.length, longest) * (1.0 if side.continuous else 1.25 if side.monolithic else 1.5)
        for side in panel.sides
    )


def supported_depth(panel: TwoWayPanel) -> float:
    """NTC-BC 6.3.3.5: the least effective depth of a slab that is supported all round, in m."""
    perimeter = weighted_perimeter(panel)
    divisor = 250 if concrete_class(panel.concrete) == 1 else 170
    return perimeter / divisor * (1.0 if lightly_stressed(panel) else 0.032 * load_factor(panel))


def flat_depth(panel: TwoWayPanel) -> float:
    """NTC-BC 8.10, (8.3) to (8.5): the least effective depth of a flat slab, in m."""
    per_load, least = (0.0006, 0.020) if panel.drops else (0.00075, 0.025)
    k = max(per_load * load_factor(panel), least)
    k *= 1.5 if concrete_class(panel.concrete) == 2 else 1.0
    k *= 1.0 if all(side.continuous for side in panel.sides) else 1.2
    k *= 1.2 if panel.ribbed else 1.0
    return k * (panel.span - 2 * (panel.span - panel.long) / 3)


class NtcMembers(NtcStrength):
    """Sizes by 6.1, 6.3 and chapter 8; materials and cover by 1.5 and 4.9."""

    clauses = numbered(
        "NTC-BC",
        flexure="2.1, 2.2.4",
        maximum_steel="2.2.2",
        minimum_steel="2.2.1, 5.7",
        spacing="5.7",
        shrinkage="5.7",
        beam_flexure="2.2, 6.1.1",
        shear="2.5.1.1",
        wide_shear="2.5.1.2",
        supported_shear="6.3.3.6",
        strip_shares="2.5.9(a)",
        beam_shear="2.5.2",
        deep_beam="2.2.5, 2.5.7",
        torsion="2.6",
        beam_shape="6.1.1",
        flat_thickness="8.10",
        beam_slab_thickness="6.3.3.5",
        drop="8.11",
        cap="8.7",
        solid_head="8.1",
        thin_centre="8.1",
        joists="6.3.6",
        flat_ribs="8.1",
        topping="6.3.6, 8.1",
        opening="8.12",
        opening_analysis="6.3.1.1, 8.3.1",
        concrete="1.5.1.2",
        high_strength="11.2.1",
        lightweight="12.1",
        cover="4.9",
        prestress="9.7",
    )
    assumptions = (
        Text(
            "Under NTC 1.6, effective depths to top bars and widths of beams and ribs lose 2 cm "
            "where they are 20 cm or less. Concrete with no exposure stated is taken to be in A1, "
            "sheltered from the weather (5.7), and fy to be at most 6000 kgf/cm²."
        ),
        Text(
            "The hanger stirrups of girders (NTC 2.5.4) are among the other members. Side bars "
            "(2.5.8, 6.1.3) are designed, but are not checked in beams whose bars are given."
        ),
    )
    least_fc = 200 * KGF_CM2  # 1.5.1.2
    openings_by_analysis = False  # 8.12
    table_grades = Aci19Thickness.table_grades  # borrowed: above these, deflection is calculated
    elongated_as_two_way = True
    thickness_by_load = True
    topping_load = 1000 * KGF  # 6.3.6, 8.1
    deepest_drop = 1.5  # 8.11
    flat_on_flexible_beams = True  # 6.3.3 is for slabs that are supported all round

    def one_way_thickness(self, span: OneWaySpan) -> Worked | None:
        """NTC-BC 3.2 asks for the deflection of everything that spans one way."""
        return None

    def two_way_thickness(self, panel: TwoWayPanel) -> Worked | None:
        """NTC-BC 6.3.3.5 on stiff supports all round, and else 8.10. None if light (12.1)."""
        if lightweight(panel.concrete):
            return None
        values = {
            "fs": stress(0.6 * panel.steel.fy),
            "w": Quantity(panel.load, Dim.PRESSURE),
            "h − d": size(panel.inset),
        }
        if panel.on_stiff_lines:
            depth, topic = supported_depth(panel), "beam_slab_thickness"
            divisor = 250 if concrete_class(panel.concrete) == 1 else 170
            factor = "" if lightly_stressed(panel) else "·0.032·⁴√(fs·w/1 kgf/m²)"
            formula = f"hmin = Σl/{divisor}{factor} + (h − d) [kgf/cm²]"
            values["Σl"] = Quantity(weighted_perimeter(panel), Dim.LENGTH)
            worked = Worked(depth + panel.inset, self.cite(topic), formula, values)
            return sizes.for_ribs(worked, panel)
        depth, column = flat_depth(panel), panel.span - panel.long
        values |= {
            "L": Quantity(panel.span, Dim.LENGTH),
            "c": size(column),
            "k": Quantity(depth / (panel.span - 2 * column / 3)),
        }
        formula = "hmin = k·L·(1 − 2·c/(3·L)) + (h − d)"
        return Worked(depth + panel.inset, self.cite("flat_thickness"), formula, values)

    def panel_limits(self, panel: TwoWayPanel, thickness: float) -> Iterator[MemberLimit]:
        """NTC-BC 8.10, last paragraph."""
        if not panel.on_stiff_lines:
            least = (10 if panel.drops else 13) * (
                1 if concrete_class(panel.concrete) == 1 else 1.5
            )
            title, clause = Text("Least thickness of a flat slab"), self.cite("flat_thickness")
            yield MemberLimit("least", title, clause, f"h ≥ {least:g} cm", least * CM, thickness)

    def centre_limits(self, centre: ThinCentre) -> Iterator[MemberLimit]:
        """NTC-BC 8.1: where the middle strips cross, two thirds of the slab, and 10 cm."""
        clause, least = self.cite("thin_centre"), max(2 * centre.slab / 3, 10 * CM)
        title = Text("Thickness of the panel's thinner centre")
        yield MemberLimit(
            "centre", title, clause, "hc ≥ max(2·h/3, 10 cm)", least, centre.thickness
        )
        title = Text("Distance from the panel's thinner centre to a column line")
        yield MemberLimit(
            "centre_place", title, clause, "x ≥ l/4", centre.short / 4, centre.from_lines + MM
        )

    def beam_limits(self, width: float, depth: float) -> Iterator[MemberLimit]:
        """NTC-BC 6.1.1."""
        title = Text("Width of a beam for its depth")
        yield MemberLimit("shape", title, self.cite("beam_shape"), "b ≥ h/6", depth / 6, width)

    def drop_limits(self, head: Head) -> Iterator[MemberLimit]:
        """NTC-BC 8.11."""
        clause, least = self.cite("drop"), 0.3 * (head.slab - head.inset)
        projection = head.thickness - head.slab
        yield MemberLimit("depth", sizes.DROP_DEPTH, clause, "hd − h ≥ 0.3·d", least, projection)
        yield MemberLimit(
            "extent", sizes.DROP_EXTENT, clause, "x ≥ l/6", head.span / 6, head.from_centre
        )

    def cap_limit(self, head: Head) -> MemberLimit:
        """NTC-BC 8.7: the cone of 45°, as ACI 318 applies it to a shear cap."""
        return shear_cap_limit(head, self.cite("cap"))

    def solid_head_limits(self, head: Head) -> Iterator[MemberLimit]:
        """NTC-BC 8.1."""
        clause = self.cite("solid_head")
        yield MemberLimit(
            "head", sizes.SOLID_HEAD, clause, "x ≥ 2.5·h", 2.5 * head.slab, head.from_face
        )

    def solid_at_walls(self, thickness: float, solid: float) -> Iterator[MemberLimit]:
        """NTC-BC 8.1."""
        title = Text("Solid slab beside a shear wall")
        yield MemberLimit(
            "wall", title, self.cite("solid_head"), "x ≥ 2.5·h", 2.5 * thickness, solid
        )

    def joist_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """NTC-BC 6.3.6, which 8.1 makes binding for a flat slab."""
        clause = self.cite("joists", "flat_ribs") if panel.flat else self.cite("joists")
        spacing, widest = panel.ribs.spacing, panel.across / 6
        limit = MemberLimit(
            "spacing", sizes.RIB_SPACING, clause, "s ≤ l/6", spacing, widest, at_least=False
        )
        yield (
            limit
            if panel.flat
            else limit._replace(otherwise="not_checked", remedy=sizes.MODEL_AS_BEAMS)
        )

    def rib_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """NTC-BC 8.1. The model has one width of rib, so the wider ones are a condition."""
        yield from self.joist_limits(panel)
        if not panel.flat:
            return
        ribs, clause = panel.ribs, self.cite("flat_ribs")
        yield MemberLimit("width", sizes.RIB_WIDTH, clause, "bw ≥ 10 cm", 10 * CM, ribs.width)
        yield MemberLimit("topping", sizes.TOPPING, clause, "hf ≥ 5 cm", 5 * CM, ribs.topping)
        remedy = Text(
            "Make the ribs on the column lines {on_line} wide, and those next to them {beside}.",
            on_line=size(25 * CM),
            beside=size(20 * CM),
        )
        yield MemberLimit(
            "column_ribs", Text("Width of the ribs on column lines"), clause, "bw ≥ 25 cm",
            25 * CM, ribs.width, otherwise="conditional", remedy=remedy,
        )  # fmt: skip

    def topping_punching(self, concrete: Concrete, depth: float) -> Worked:
        """NTC-BC 6.3.6 and 8.1: a load on 10 × 10 cm, by 2.5.9.3."""
        perimeter = 4 * (10 * CM + depth)
        strength = self.phi_shear * self.root_fc(concrete) * perimeter * depth
        values = {"b0": size(perimeter), "d": size(depth)}
        values |= self.strength_values(concrete, self.phi_shear)
        return Worked(strength, self.cite("topping"), "Pu ≤ FR·√fc*·b0·d [kgf/cm²]", values)

    def concrete_limits(self, concrete: Concrete) -> Iterator[MemberLimit]:
        """NTC-BC 1.5.1.2, 11.2.1 and 12.1."""
        title, fc, clause = sizes.CONCRETE_STRENGTH, concrete.fc, self.cite("concrete")
        yield MemberLimit("fc", title, clause, "f'c ≥ f'c,min", self.least_fc, fc, Dim.STRESS)
        if concrete_class(concrete) == 2:
            below = 249.99 * KGF_CM2
            formula = "f'c < 250 kgf/cm²"
            remedy = Text("Concrete of this strength must be of class 1.")
            yield MemberLimit(
                "class", title, self.cite("concrete"), formula, fc, below, Dim.STRESS, remedy=remedy
            )
        remedy = Text(
            "Lightweight concrete needs the authority's leave in a main member, and a tested "
            "modulus. The other checks follow chapter 12, with the modulus that is stated."
        )
        yield MemberLimit(
            "weight", Text("Unit weight of the concrete"), self.cite("lightweight"),
            "w ≥ 1.9 t/m³", LIGHTEST, concrete.unit_weight, Dim.UNIT_WEIGHT,
            otherwise="not_checked", remedy=remedy,
        )  # fmt: skip
        formula, highest = "f'c ≤ 700 kgf/cm²", 700 * KGF_CM2
        clause = self.cite("high_strength")
        yield MemberLimit(
            "highest", title, clause, formula, fc, highest, Dim.STRESS, at_least=False
        )

    def least_cover(self, concrete: Concrete, bar: float, beam: bool) -> float:
        """NTC-BC 4.9.2, and 4.9.3 for exposure A1."""
        placing = 2 * CM if beam else 1.5 * CM
        return max(bar, placing, cover_against_corrosion("A1", concrete.fc, beam))
