"""NSR-10: ribbed slabs."""

from collections.abc import Iterator

from slabengine.codes.nsr98.members import cross_rib_load
from slabengine.codes.rules.members import MemberLimit, MemberProvisions, sizes
from slabengine.codes.rules.members.sizes import CrossRibLoad, Head, RibbedPanel
from slabengine.model import Ribs
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

AS_BEAMS = Text(
    "These ribs are outside the limits for joists, and are checked as beams: give them "
    "the minimum stirrups."
)


def rib_spacing_limit(two_way: bool) -> tuple[float, float]:
    """NSR-10 C.8.13.3: between centres, in thicknesses of the slab and in m."""
    return (3.5, 1.5) if two_way else (2.5, 1.2)


def cross_rib_spacing(h: float) -> float:
    """NSR-10 C.8.13.3.1: clear, across one-way ribs. In m."""
    return min(10 * h, 4.0)


def least_topping(clear: float) -> float:
    """NSR-10 C.8.13.6, as amended, without its relief over permanent fillers. In m."""
    return max(45 * MM, clear / 20)


class Nsr10Ribs(MemberProvisions):
    """C.8.13, C.13.1.5 and C.13.1.12. Ribs are prismatic."""

    joist_bonus = 1.1  # C.8.13.8
    ribs_on_beam = 2  # C.8.13.3.3

    def joist_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """NSR-10 C.8.13.4: ribs beyond these limits are beams."""
        for limit in self._shape_limits(panel):
            yield limit._replace(otherwise="conditional", remedy=AS_BEAMS)
        for limit in self._spacing_limits(panel):
            yield limit._replace(otherwise="not_checked", remedy=sizes.MODEL_AS_BEAMS)

    def _shape_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """NSR-10 C.8.13.2."""
        clause, width = self.cite("rib_shape"), panel.ribs.width
        stem = panel.thickness - panel.ribs.topping
        yield MemberLimit("width", sizes.RIB_WIDTH, clause, "bw ≥ 100 mm", 100 * MM, width)
        yield MemberLimit("depth", sizes.RIB_DEPTH, clause, "h − hf ≤ 5·bw", stem, 5 * width)

    def _spacing_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """NSR-10 C.13.1.12: ribs that are too far apart, or too few, are not a slab."""
        spacing = panel.ribs.spacing
        depths, most = rib_spacing_limit(len(panel.ribs.directions) == 2)
        yield MemberLimit(
            "spacing", sizes.RIB_SPACING, self.cite("rib_spacing", "isolated_ribs"),
            f"s ≤ min({depths:g}·h, {most:g} m)", spacing, min(depths * panel.thickness, most),
        )  # fmt: skip
        clause, count = self.cite("isolated_ribs"), panel.across / spacing
        yield MemberLimit("count", sizes.RIB_COUNT, clause, "l/s ≥ 4", 4, count, Dim.NONE)

    def rib_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        yield from self.joist_limits(panel)
        formula, least = "hf ≥ max(45 mm, (s − bw)/20)", least_topping(panel.clear)
        yield MemberLimit(
            "topping", sizes.TOPPING, self.cite("topping"), formula, least, panel.ribs.topping
        )
        if len(panel.ribs.directions) == 1:
            apart = cross_rib_spacing(panel.thickness)
            remedy = Text(
                "Add cross ribs no more than {apart} apart.", apart=Quantity(apart, Dim.LENGTH)
            )
            yield MemberLimit(
                "cross_ribs", Text("Spacing of cross ribs"), self.cite("cross_rib_spacing"),
                "ln ≤ min(10·h, 4 m)", panel.span, apart, Dim.LENGTH,
                otherwise="conditional", remedy=remedy,
            )  # fmt: skip

    def cross_rib_load(
        self, wu: float, ribs: Ribs, thickness: float, span: float
    ) -> CrossRibLoad | None:
        """NSR-10 C.8.13.3.2: a cross rib hands the whole load of one rib to the two beside it."""
        return cross_rib_load(wu, ribs, cross_rib_spacing(thickness), span)

    def solid_head_limits(self, head: Head) -> Iterator[MemberLimit]:
        """NSR-10 C.13.1.5: a sixth of the span, so half of that on each side of the column."""
        if head.ribs and len(head.ribs.directions) == 2:
            clause, least = self.cite("solid_head"), head.span / 12
            yield MemberLimit(
                "head", sizes.SOLID_HEAD, clause, "x ≥ (l/6)/2", least, head.from_centre
            )
