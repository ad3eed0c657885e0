"""NTC Baja California: the bars of beams, and of deep beams."""

from collections.abc import Iterator, Sequence

from slabengine.codes.ntc_bc.stated_beams import NtcStatedBeams
from slabengine.codes.rules.beams import BarStop, BeamProvisions, DeepSupport, StirrupNeed, WebBand
from slabengine.codes.rules.members import MemberLimit, MemberProvisions, Section
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2

MONOLITHIC = 1.4  # 2.5.10.2: μ
ONE_ROW = 10 * CM  # a band is taken to be this high at least, so that a bar fits in it


def friction_steel(shear: float, area: float, fy: float, mu: float) -> float:
    """NTC-BC 2.5.10.2, (2.32) and (2.33): Avf for a nominal shear on an area. In kN and m."""
    return max(shear / mu, (shear - 14 * KGF_CM2 * area) / 0.8) / fy


class NtcBeams(NtcStatedBeams, BeamProvisions):
    clauses = numbered(
        "NTC-BC",
        flange="2.2.3",
        prestressed="2.5.1.4, 2.5.3",
        stirrup_size="2.5.2.2",
        bent_bars="2.5.2.3, 2.5.2.5",
        stop="2.5.6",
        friction="2.5.10.2",
        stressed_torsion="2.6.1, 2.6.2.2",
        stages="2.6.2.3",
        hollow="2.6.3.1, 2.6.3.3",
        mesh="5.1.8",
        interface="6.1.5.2",
        connectors="6.1.5.2(d)",
        side_bars="2.5.8, 6.1.3",
        shift="5.1.4.1",
        into_support="5.1.4.1(d), 5.1.4.2",
        inflection="5.1.4.2(b)",
        bend="5.5",
        deep_tie="6.1.4.1",
        deep_top="6.1.4.1(b)",
        deep_web="6.1.4.3",
        deep_support="6.1.4.4",
    )
    stop_reach = 1.0  # 2.5.6
    moment_shift = 1.0  # 5.1.4.1
    hooked_at_simple = True  # 5.1.4.1(d)
    support_shares = (1 / 3, 1 / 4)  # 5.1.4.2(a)
    past_inflection_share = 1 / 3  # 5.1.4.2(b)
    deep_tie_share = 0.8  # 6.1.4.1
    deep_web_share = 0.8  # 6.1.4.3
    deep_end_reaction = 1.1  # 6.1.4.4

    def stirrups_at_stop(self, members: MemberProvisions, stop: BarStop) -> Sequence[StirrupNeed]:
        """NTC-BC 2.5.6."""
        if stop.cut <= 0.335 and stop.lapped <= 0.505:  # one bar in three is its 33 %
            return ()
        area = members.stirrups_for(stop.section, stop.shear - 0.7 * stop.concrete)
        depth = stop.section.depth
        return (StirrupNeed(area, -depth, depth, "(Vu − 0.7·VcR)/(FR·fy·d) ≤ Av/s"),)

    def stirrup_limits(
        self, section: Section, cover: float, diameter: float
    ) -> Iterator[MemberLimit]:
        """NTC-BC 2.5.2.2."""
        title, clause = Text("Size of the beam's stirrups"), self.cite("stirrup_size")
        yield MemberLimit("stirrup_size", title, clause, "db,min ≤ db", 0.79 * CM, diameter)

    def mesh_limits(
        self, section: Section, legs: int, wires: Sequence[float]
    ) -> Iterator[MemberLimit]:
        """NTC-BC 5.1.8, about mid-depth: two cross wires at least 5 cm away, and 20 cm."""
        middle, wires = section.height / 2, sorted(wires)
        ends = [wires] if legs > 1 else [wires, [section.height - each for each in wires[::-1]]]
        title, clause = Text("Depth of the wires that anchor the mesh"), self.cite("mesh")
        for outer, inner, *_ in ends:
            yield MemberLimit(
                "inner_wire", title, clause, "5 cm ≤ h/2 − y", 5 * CM, max(middle - inner, 0)
            )
            yield MemberLimit(
                "outer_wire", title, clause, "20 cm ≤ h/2 − y", 20 * CM, max(middle - outer, 0)
            )

    def flange_steel(self, fy: float) -> float:
        """NTC-BC 2.2.3."""
        return 10 * KGF_CM2 / fy

    def tie_band(self, clear: float, height: float) -> float:
        """NTC-BC 6.1.4.1(a)."""
        return min((0.2 - 0.05 * clear / height) * height, 0.2 * clear)

    def hogging_bands(self, clear: float, height: float, steel: float) -> Sequence[WebBand]:
        """NTC-BC 6.1.4.1(b)."""
        upper, side = max(0.5 * (clear / height - 1), 0.0) * steel, min(clear, height)
        return (
            WebBand("upper", 0.8 * side, side, upper, "0.5·(L/h − 1)·As ≤ As,1"),
            WebBand("lower", 0.2 * side, 0.8 * side, steel - upper, "As − As,1 ≤ As,2"),
        )

    def hogging_reach(self, clear: float, height: float) -> Sequence[tuple[float, float]]:
        """NTC-BC 6.1.4.1(b)."""
        return (0.5, clear), (1.0, min(0.4 * max(clear, height), clear))

    def support_mesh(
        self, members: MemberProvisions, support: DeepSupport
    ) -> tuple[StirrupNeed, WebBand] | None:
        """NTC-BC 6.1.4.4: twice the web's steel over a bearing, or else that of shear friction."""
        section, own = support.section, support.stirrups
        side = min(support.clear, section.height)
        if support.direct:
            band = self.tie_band(support.clear, section.height)
            low = max(band, support.above_tie)
            area, high = 2 * support.horizontal * band, low + max(band, ONE_ROW)
            return (
                StirrupNeed(2 * own.area, 0.0, 0.2 * side, "2·(Av/s)req ≤ Av/s", own.spacing / 2),
                WebBand("support", low, high, area, "2·Avh,req ≤ Avh"),
            )
        nominal, fy = support.shear / members.phi_shear, members.stirrup_fy(section.steel)
        area = friction_steel(nominal, section.width * section.height, fy, MONOLITHIC)
        high = max(0.5 * side, support.above_tie + ONE_ROW)
        return (
            StirrupNeed(area / (0.4 * side), 0.0, 0.4 * side, "Avf/(0.4·h) ≤ Av/s"),
            WebBand("support", support.above_tie, high, area, "Avf ≤ Avh"),
        )
