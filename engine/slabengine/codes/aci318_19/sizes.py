"""ACI 318-19: minimum thickness, drops, joists, materials and cover."""

from collections.abc import Iterator, Mapping

import numpy as np

from slabengine.codes.rules.members import MemberLimit, MemberProvisions, Worked, sizes
from slabengine.codes.rules.members.base import stress
from slabengine.codes.rules.members.sizes import (
    Head,
    OneWaySpan,
    RibbedPanel,
    SpanRatios,
    TwoWayPanel,
)
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import INCH, KGF, MM, MPA, Dim, Quantity

SLAB_RATIOS: SpanRatios = {"simple": 20, "one_continuous": 24, "continuous": 28, "cantilever": 10}
BEAM_RATIOS: SpanRatios = {"simple": 16, "one_continuous": 18.5, "continuous": 21, "cantilever": 8}
# Table 8.3.1.1: ln/h at each fy, by whether there are drops and whether the edges are held.
FLAT_RATIOS = {
    (False, False): (33, 30, 27),
    (False, True): (36, 33, 30),
    (True, False): (36, 33, 30),
    (True, True): (40, 36, 33),
}
EDGE_BEAM = 0.8  # Table 8.3.1.1: the least αf of a beam that holds an edge


def edges_held(panel: TwoWayPanel) -> bool:
    """ACI 318-19 Table 8.3.1.1 and 8.3.1.2.1: whether each outer edge has a stiff enough beam."""
    outer = (side for side in panel.sides if not side.continuous)
    return all((side.stiffness or 0.0) >= EDGE_BEAM for side in outer)


def lightweight_thickness_factor(wc: float) -> float:
    """ACI 318-19 7.3.1.1.2 and 9.3.1.1.2. wc in kg/m³."""
    return max(1.65 - 0.0003 * wc, 1.09) if wc < 1840.5 else 1.0


def h_min_one_way(span: float, ratio: float, fy: float) -> float:
    """ACI 318-19 Tables 7.3.1.1 and 9.3.1.1. fy in MPa; the result in the unit of the span."""
    return span / ratio * (0.4 + fy / 700)


def h_over_ln_flat(ratios: tuple[int, ...], grades: tuple[float, ...], fy: float) -> float:
    """ACI 318-19 Table 8.3.1.1, interpolated between its grades of steel. Stresses in kPa.

    Above the last grade it grows as 0.8 + fy/1400 MPa.
    """
    share = float(np.interp(fy, grades, 1 / np.array(ratios)))
    return share * max((0.8 + fy / (1400 * MPA)) / (0.8 + grades[-1] / (1400 * MPA)), 1.0)


def h_min_with_beams(ln: float, fy: float, beta: float, alpha_fm: float) -> float:
    """ACI 318-19 Table 8.3.1.2 (b) and (d). fy in MPa; the result in the unit of ln."""
    divisor = 36 + (9 * beta if alpha_fm > 2 else 5 * beta * (alpha_fm - 0.2))
    return ln * (0.8 + fy / 1400) / divisor


def shear_cap_limit(head: Head, clause: str) -> MemberLimit:
    """ACI 318-19 8.2.5: a shear cap reaches as far past the column as it projects."""
    title, projection = Text("Reach of a shear cap"), head.thickness - head.slab
    return MemberLimit("cap", title, clause, "x ≥ hd − h", projection, head.from_face)


class Aci19Thickness(MemberProvisions):
    """ACI 318-19 7.3.1, 8.3.1 and 9.3.1: span/depth rules."""

    table_grades: tuple[float, ...] = (280 * MPA, 420 * MPA, 550 * MPA)  # Table 8.3.1.1
    flat_ratios: Mapping[tuple[bool, bool], tuple[int, int, int]] = FLAT_RATIOS

    def span_ratios(self, span: OneWaySpan) -> SpanRatios | None:
        """ACI 318-19 Tables 7.3.1.1 and 9.3.1.1."""
        return SLAB_RATIOS if span.solid_slab else BEAM_RATIOS

    def one_way_thickness(self, span: OneWaySpan) -> Worked | None:
        ratios = self.span_ratios(span)
        if ratios is None:
            return None
        light = lightweight_thickness_factor(span.concrete.unit_weight / KGF)
        formula = f"hmin = l/{ratios[span.ends]:g}·(0.4 + fy/700 MPa)"
        return Worked(
            light * h_min_one_way(span.length, ratios[span.ends], span.steel.fy / MPA),
            self.cite("one_way_thickness" if span.solid_slab else "beam_depth"),
            formula + (f"·{light:.3g}" if light > 1 else ""),
            {"l": Quantity(span.length, Dim.LENGTH), "fy": stress(span.steel.fy)},
        )

    def two_way_thickness(self, panel: TwoWayPanel) -> Worked:
        """ACI 318-19 8.3.1. A ribbed slab needs the inertia of the tables' solid slab."""
        mean = sum(side.stiffness or 0.0 for side in panel.sides) / len(panel.sides)
        with_beams = panel.on_lines and mean > 0.2
        worked = self._with_beams(panel, mean) if with_beams else self._without_beams(panel)
        values = {"ln": Quantity(panel.long, Dim.LENGTH), "fy": stress(panel.steel.fy)}
        return sizes.for_ribs(worked._replace(values=values | dict(worked.values)), panel)

    def _without_beams(self, panel: TwoWayPanel) -> Worked:
        """ACI 318-19 8.3.1.1."""
        drops = panel.drops or panel.solid_heads
        ratios = self.flat_ratios[drops, edges_held(panel)]
        share = h_over_ln_flat(ratios, self.table_grades, panel.steel.fy)
        least = (100 if drops else 125) * MM
        formula = f"hmin = max(ln/{1 / share:.3g}, {least / MM:.0f} mm)"
        return Worked(max(panel.long * share, least), self.cite("flat_thickness"), formula, {})

    def _with_beams(self, panel: TwoWayPanel, mean: float) -> Worked:
        """ACI 318-19 8.3.1.2 and 8.3.1.2.1."""
        aspect = panel.long / panel.short
        term, least = ("9·β", 90 * MM) if mean > 2 else ("5·β·(αfm − 0.2)", 125 * MM)
        edge, prefix = (1.0, "") if edges_held(panel) else (1.1, "1.1·")
        thickness = edge * h_min_with_beams(panel.long, panel.steel.fy / MPA, aspect, mean)
        return Worked(
            max(thickness, least),
            self.cite("beam_slab_thickness"),
            f"hmin = max({prefix}ln·(0.8 + fy/1400 MPa)/(36 + {term}), {least / MM:.0f} mm)",
            {"β": Quantity(aspect), "αfm": Quantity(mean)},
        )


class Aci19DropsAndOpenings(MemberProvisions):
    """ACI 318-19 8.2.4, 8.2.5 and 8.5.4: drop panels, shear caps and openings."""

    openings_by_analysis = True  # 8.5.4.1

    def drop_limits(self, head: Head) -> Iterator[MemberLimit]:
        """ACI 318-19 8.2.4: what makes a thickening a drop panel."""
        clause, projection = self.cite("drop"), head.thickness - head.slab
        yield MemberLimit(
            "depth", sizes.DROP_DEPTH, clause, "hd − h ≥ h/4", head.slab / 4, projection
        )
        yield MemberLimit(
            "extent", sizes.DROP_EXTENT, clause, "x ≥ l/6", head.span / 6, head.from_centre
        )

    def cap_limit(self, head: Head) -> MemberLimit:
        return shear_cap_limit(head, self.cite("cap"))


class Aci19Joists(MemberProvisions):
    """ACI 318-19 8.8 and 9.8: joists and their topping."""

    joist_gap = 30 * INCH  # 8.8.1.4, 9.8.1.4

    def joist_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """ACI 318-19 8.8.1 and 9.8.1: ribs beyond these limits are beams."""
        ribs, clause = panel.ribs, self.cite("joists")
        as_beams = Text(
            "These ribs are outside the limits for joists, and are checked as beams: give them "
            "the minimum stirrups."
        )
        stem, gap = panel.thickness - ribs.topping, f"s − bw ≤ {self.joist_gap / MM:.0f} mm"
        for limit in (
            MemberLimit("width", sizes.RIB_WIDTH, clause, "bw ≥ 100 mm", 100 * MM, ribs.width),
            MemberLimit(
                "depth", sizes.RIB_DEPTH, clause, "h − hf ≤ 3.5·bw", stem, 3.5 * ribs.width
            ),
            MemberLimit("spacing", sizes.RIB_SPACING, clause, gap, panel.clear, self.joist_gap),
        ):
            yield limit._replace(otherwise="conditional", remedy=as_beams)

    def rib_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """ACI 318-19 8.8.3.1 and 9.8.3.1, taking the fillers not to be structural."""
        limits = list(self.joist_limits(panel))
        yield from limits
        if all(limit.met for limit in limits):
            least, formula = max(50 * MM, panel.clear / 12), "hf ≥ max(50 mm, (s − bw)/12)"
            yield MemberLimit(
                "topping", sizes.TOPPING, self.cite("topping"), formula, least, panel.ribs.topping
            )


class Aci19Materials(MemberProvisions):
    """ACI 318-19 19.2.1 and 20.5.1: the least strength of concrete, and cover."""

    least_fc = 17 * MPA  # Table 19.2.1.1

    def concrete_limits(self, concrete: Concrete) -> Iterator[MemberLimit]:
        """ACI 318-19 Table 19.2.1.1."""
        title, clause = sizes.CONCRETE_STRENGTH, self.cite("concrete")
        yield MemberLimit(
            "fc", title, clause, "f'c ≥ f'c,min", self.least_fc, concrete.fc, Dim.STRESS
        )

    def least_cover(self, concrete: Concrete, bar: float, beam: bool) -> float:
        """ACI 318-19 Table 20.5.1.3.1, away from weather and ground: ¾ in and 1½ in."""
        return 38 * MM if beam else 19 * MM
