"""NSR-98: where the bars of beams stop, and how they and their stirrups are anchored."""

from collections.abc import Iterator, Sequence

from slabengine.codes.aci318_19.bars import root_fc
from slabengine.codes.rules.beams import AT_POINT, BarStop, BeamProvisions, StirrupNeed
from slabengine.codes.rules.members import MemberLimit, MemberProvisions, Section
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import MM, MPA

NUMBERS = {
    "stop": "C.12.10.5",
    "into_support": "C.12.11.1, C.12.11.2",
    "bar_size": "C.12.11.3",
    "deep_tie": "C.12.11.4",
    "inflection": "C.12.12.3",
    "stirrups": "C.12.13",
    "mesh": "C.12.13",
    "lap_gap": "C.12.14.2.3",
}
NUMBER_5, NUMBER_11 = 16.1 * MM, 36 * MM
WIRE_GAP = 50 * MM  # C.12.13.2.3
WIRES = Text("Spacing of the wires that anchor the mesh")
INNER_WIRE = Text("Depth of the wires that anchor the mesh")
MOVE_WIRES = Text("Weld two wires along each end of the mesh, 50 mm apart and near the face.")


def stirrup_embedment(db: float, fy: float, fc: float) -> float:
    """NSR-98 C.12.13.2.2: from mid-depth to the outside of the hook. In MPa and the unit of db."""
    return float(0.17 * db * fy / root_fc(fc))


class Nsr98BeamBars(BeamProvisions):
    """NSR-98 C.12.10.5 to C.12.14: the ends of a beam's bars."""

    support_shares = (1 / 3, 1 / 4)  # C.12.11.1
    support_length = 150 * MM  # C.12.11.1
    past_inflection_share = 1 / 3  # C.12.12.3
    deep_tie_share = 1.0  # C.12.11.4
    stress_at_stop = 0.42 * MPA  # C.12.10.5.2

    def stirrups_at_stop(self, members: MemberProvisions, stop: BarStop) -> Sequence[StirrupNeed]:
        """NSR-98 C.12.10.5. The 4.2·bw·s/fy of its second way is in kgf/cm²."""
        if not stop.cut:
            return ()
        section = stop.section
        needed = members.stirrups_for(section, stop.shear - stop.concrete)
        more = self.stress_at_stop * section.width / members.stirrup_fy(section.steel)
        formula = f"(Av/s)req + {self.stress_at_stop / MPA:g}·bw/fy ≤ Av/s; s ≤ d/(8·βd)"
        depth = section.depth
        spacing = depth / (8 * stop.cut)
        closer = StirrupNeed(needed + more, -0.75 * depth, 0.0, formula, spacing)
        return (*self.spare_shear(members, stop), closer)

    def spare_shear(self, members: MemberProvisions, stop: BarStop) -> Sequence[StirrupNeed]:
        """The stirrups that keep the shear within `shear_share`; none if the web cannot."""
        share = self.shear_share(stop.excess, stop.diameter)
        if stop.shear > share * members.largest_shear(stop.section, stop.concrete):
            return ()
        area = members.stirrups_for(stop.section, stop.shear / share - stop.concrete)
        return (StirrupNeed(area, -AT_POINT, AT_POINT, f"Vu ≤ {share:.3g}·φVn"),)

    def shear_share(self, excess: float, diameter: float) -> float:
        """NSR-98 C.12.10.5.1 and C.12.10.5.3."""
        return 3 / 4 if excess >= 2 and diameter <= NUMBER_11 else 2 / 3

    def longest_development(
        self, moment: float, shear: float, beyond: float, confined: bool
    ) -> float:
        """NSR-98 C.12.11.3, (C.12-2)."""
        return (1.3 if confined else 1.0) * moment / shear + beyond

    def lap_gap(self, lap: float) -> float:
        """NSR-98 C.12.14.2.3."""
        return min(lap / 5, 150 * MM)

    def stirrup_limits(
        self, section: Section, cover: float, diameter: float
    ) -> Iterator[MemberLimit]:
        """NSR-98 C.12.13.2.2."""
        fy, fc = section.steel.fy / MPA, section.concrete.fc / MPA
        if diameter > NUMBER_5 and fy > 280:
            light = self.stirrup_lightness(section)
            root = "√f'c" if light == 1 else f"({light:g}·√f'c)"
            yield MemberLimit(
                "stirrup_embedment", Text("Embedment of the stirrups"), self.cite("stirrups"),
                f"0.17·db·fy/{root} ≤ h/2 − cc", stirrup_embedment(diameter, fy, fc) / light,
                section.height / 2 - cover, remedy=Text("Use thinner stirrups, closer together."),
            )  # fmt: skip

    def stirrup_lightness(self, section: Section) -> float:
        """NSR-98 C.12.13.2.2 has no λ."""
        return 1.0

    def is_tall(self, section: Section) -> bool:
        """NSR-98 C.12.13.5."""
        return bool(section.height >= 500 * MM)

    def stirrup_lap(self, section: Section, cover: float, force: float, ld: float) -> float | None:
        """NSR-98 C.12.13.5: 1.3·ld, or the whole depth of a tall web with light legs."""
        if self.is_tall(section) and force < 40:
            return min(1.3 * ld, section.height - 2 * cover)
        return 1.3 * ld

    def mesh_limits(
        self, section: Section, legs: int, wires: Sequence[float]
    ) -> Iterator[MemberLimit]:
        """NSR-98 C.12.13.2.3 and C.12.13.2.4. A single leg is anchored at both its ends."""
        depth, wires = section.depth, sorted(wires)
        deepest = depth / 4 if legs > 1 else depth / 2 - max(depth / 4, WIRE_GAP)
        ends = [wires] if legs > 1 else [wires, [depth - each for each in wires[::-1]]]
        clause = self.cite("mesh")
        for outer, inner, *_ in ends:
            gap = inner - outer
            yield MemberLimit(
                "wires", WIRES, clause, "sw ≥ 50 mm", WIRE_GAP, gap, remedy=MOVE_WIRES
            )
            yield MemberLimit(
                "inner_wire", INNER_WIRE, clause, "y ≤ ymax", max(inner, 0.0), deepest,
                remedy=MOVE_WIRES,
            )  # fmt: skip


class Nsr98Beams(Nsr98BeamBars):
    in_slabs = True
    clauses = numbered("NSR-98", **NUMBERS)


class BorrowedBeams(Nsr98BeamBars):
    """NSR-98 C.12.10.5 to C.12.14, for a code of ACI's family with no such clauses here."""

    clauses = Nsr98Beams.clauses
    otherwise = "conditional"
    assumptions = (
        Text(
            "The rules for where a beam's bars stop and how they end are borrowed from NSR-98. "
            "Bars that break one are a condition: compare it with this code's text."
        ),
    )
