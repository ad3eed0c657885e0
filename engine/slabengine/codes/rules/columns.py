# mypy: disable-error-code="empty-body"
"""What a code says of columns and their joints. Forces here are arrays over sets of loads."""

from collections.abc import Iterator, Mapping
from math import inf
from typing import NamedTuple

from slabengine.codes.rules.bars import BarProvisions, Bond
from slabengine.codes.rules.frames import CapacityShear, DuctileFrame, JointHoops, OffsetBends
from slabengine.codes.rules.members import MemberProvisions, Section, Worked
from slabengine.codes.rules.members.base import MemberLimit, Reals
from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    optional_value,
    required,
    required_value,
)
from slabengine.interaction import FailureState, SectionLaw
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import MM, Dim

Symbols = Mapping[str, tuple[Reals, Dim]]


class Strut(NamedTuple):
    """A column that bends one way, with the forces of a first-order analysis."""

    axial: Reals
    sustained: Reals  # the share of that which is permanent
    moment: Reals  # M2, the larger at its ends, as a magnitude
    end_ratio: Reals  # M1/M2, positive in single curvature
    length: float  # k·lu, with its ends held from sway
    sway_length: float | None  # None: its storey is braced
    depth: float
    gross: float
    inertia: float
    steel_area: float
    steel_inertia: float
    modulus: float  # Ec
    law: SectionLaw
    cautious: bool = False  # end moments under the least moment have M1/M2 = 1

    @property
    def radius(self) -> float:
        return float((self.inertia / self.gross) ** 0.5)


class SecondOrder(NamedTuple):
    """The moments that a strut is designed for."""

    moment: Reals  # from its end moments
    least: Reals  # from the least eccentricity, or imperfections
    growth: Reals  # second-order moment over first-order
    slenderness: float
    limit: Reals  # up to which that is neglected
    formula: str
    values: Symbols
    # From a nonlinear analysis: the first-order moment, and the most under which it stands.
    stability: tuple[Reals, Reals] | None = None


class ColumnWeb(NamedTuple):
    """A column's section under shear one way."""

    section: Section
    axial: Reals
    steel: float  # all its bars
    tension_steel: float
    round: bool = False


class ShearStrength(NamedTuple):
    """Design strengths: in all, and of the concrete alone."""

    total: Reals
    concrete: Reals
    formula: str
    values: Symbols


class JointShape(NamedTuple):
    """A joint, seen along one direction of beams."""

    depth: float  # of the column, along the beams
    width: float
    beam: float  # their mean width
    offset: float  # of their axis from the column's
    confined: tuple[int, int]  # how many faces beams cover, along and across
    through: bool  # there are beams on both sides
    continuous: bool  # the column goes on above


class FloorBearing(NamedTuple):
    """A column where it passes through a floor, or stands on one."""

    gross: float
    steel_area: float
    column: Concrete
    floor: Concrete
    steel: Steel
    surrounded: bool
    corner: bool = False
    depth_ratio: float = 1.0  # the floor's thickness over the column's least side


class ColumnProvisions(Provisions):
    """Topics of `clauses`: strength, slenderness, growth, sway, stability, steel, bar_count,
    bar_spacing, cover, ties, spiral, shear, splice, second_order, joint_hoops and offset."""

    subject = "columns"
    assumptions: tuple[Text, ...] = ()
    tied_cap: float = required_value("axial_flexure")  # the share of P0 that may be used
    spiral_cap: float = required_value("axial_flexure")
    uniform_strain: float | None = optional_value(None, "axial_flexure")
    # The least eccentricity holds about both axes at once, and at the ends too.
    least_together: bool = optional_value(False, "axial_flexure")
    # On the moments at a joint that has a column above it.
    joint_moments: float = optional_value(1.0, "axial_flexure")
    most_growth: float = optional_value(inf, "slenderness")  # of moments, by second-order effects
    most_slenderness: float = optional_value(100.0, "slenderness")  # for the code's own method
    bars_very_slender: bool = optional_value(False, "slenderness")  # its text allows none past it
    # On stiffness and strength, in the nonlinear analysis of a column more slender than that.
    stiffness_factor: float = optional_value(0.75, "slenderness")
    braced_index: float = required_value("slenderness")  # the Q up to which a storey is braced
    stocky_in_sway: float = optional_value(0.0, "slenderness")  # the k·lu/r that takes no δs
    inelastic_index: bool = optional_value(False, "slenderness")  # Q takes the inelastic drift
    # Q under gravity, with creep; None: it is held by `most_growth` alone.
    most_index: float | None = required_value("stability")
    # The share of a column's moments that it may leave to a floor that has the reserve.
    most_shed: float = optional_value(1.0, "redistribution")
    most_steel: float = required_value("column_steel")
    # The least share of a section that may be taken as all of it, for its least steel.
    effective_share: float = optional_value(1.0, "column_steel")
    least_round_bars: int = optional_value(4, "column_steel")
    unheld_clear: float = optional_value(150 * MM, "column_ties")  # from a bar that a tie holds
    spiral_clear: tuple[float, float] | None = optional_value(None, "column_ties")
    # The share of the base shear in walls from which special frames need only be intermediate.
    relieving_walls: float = optional_value(inf, "column_ties")
    # The least share of the base shear for the frames of a dual system, and the share in walls
    # from which a system is one of walls.
    dual_shares: tuple[float, float] | None = optional_value(None, "column_shear")
    # The most of its clear height that a bar may need to develop, in a column that sways.
    development_share: float = optional_value(inf, "splice")
    # For a column of an ordinary frame up to five depths high, under the earthquake.
    short_column_shear: CapacityShear | None = optional_value(None, "column_shear")
    thickest_lapped: float = optional_value(inf, "splice")
    # On a lap in compression: inside ties of 0.0015·h·s, and inside a spiral.
    lap_credits: tuple[float, float] = optional_value((1.0, 1.0), "splice")
    offset_bends: OffsetBends | None = optional_value(None, "offset_bend")
    joint_hoops: JointHoops = required_value("joint_hoops")
    biaxial_shear: float = optional_value(2.0, "column_shear")  # the sum of both ratios

    def law(
        self, members: MemberProvisions, concrete: Concrete, steel: Steel, confined: bool = False
    ) -> SectionLaw:
        """The code's stress block and strength factors, for columns and walls."""
        return SectionLaw(
            members.block_stress(concrete),
            members.beta1(concrete),
            self.bar_stress(members, steel),
            steel.modulus,
            self.crushing_strain(members, concrete),
            self.phi,
            self.spiral_cap if confined else self.tied_cap,
            concrete.fc,
            confined,
            self.uniform_strain,
        )

    @optional("axial_flexure")
    def bar_stress(self, members: MemberProvisions, steel: Steel) -> float:
        """The stress at which longitudinal bars are taken to yield."""
        return members.design_fy(steel)

    @optional("axial_flexure")
    def crushing_strain(self, members: MemberProvisions, concrete: Concrete) -> float:
        return members.crushing_strain

    @required("axial_flexure")
    def phi(self, state: FailureState) -> Reals:
        """The strength factor under axial load and bending."""

    @optional("axial_flexure")
    def lost_size(self, side: float) -> float:
        """What is taken off a side of this size before strength is worked out."""
        return 0.0

    @required("axial_flexure", "slenderness")
    def second_order(self, strut: Strut) -> SecondOrder:
        """The moments along a column whose ends do not move any further."""

    @required("axial_flexure", "slenderness")
    def least_eccentricity(self, depth: float) -> float:
        """Of the load on a section of this depth."""

    @required("slenderness")
    def creep(self, concrete: Concrete) -> float:
        """The final creep over the elastic strain, under all of a factored load."""

    @required("slenderness")
    def sway_magnifier(self, load: float, critical: float) -> float:
        """δs of a storey from ΣPu and ΣPc; infinite if it is unstable."""

    @optional("column_size")
    def size_limits(self, sides: tuple[float, float], round_: bool) -> Iterator[MemberLimit]:
        """On the least and the larger side of any column."""
        return iter(())

    @required("column_steel")
    def least_steel(self, gross: float, axial: float, law: SectionLaw) -> float:
        """The least area of longitudinal bars."""

    @required("column_steel")
    def clear_spacing(self, bar: float) -> float:
        """The least between longitudinal bars."""

    @required("column_ties")
    def least_tie(self, bar: float) -> float:
        """The diameter of ties around bars of this one."""

    @required("column_ties")
    def tie_spacing(self, side: float, bar: float, tie: float, steel: Steel) -> float:
        """The widest, by the least side and the thinnest bar."""

    @optional("column_ties")
    def end_ties(self, larger: float, clear: float) -> tuple[float, float]:
        """The length at each end of any column where ties are closer, and the factor on them."""
        return 0.0, 1.0

    @required("column_ties")
    def spiral_ratio(self, gross: float, core: float, strengths: float) -> float:
        """The least ρs. `strengths` is f'c/fyt."""

    @required("column_shear")
    def shear_strength(
        self, members: MemberProvisions, web: ColumnWeb, ties: float, share: Reals = 1.0
    ) -> ShearStrength:
        """With `ties` of Av/s, and this `share` of the concrete's strength."""

    @required("column_shear")
    def shear_without_ties(self, members: MemberProvisions, web: ColumnWeb) -> Reals:
        """The shear past which ties must keep the least area and the spacing of stirrups."""

    @optional("bearing")
    def through_floor(self, members: MemberProvisions, at: FloorBearing) -> Worked | None:
        """The design load that the floor's concrete passes on; None if that needs no check."""
        return None

    @required("column_size", "column_ties", "column_shear", "strong_column", "frame_beam")
    def ductile_frame(self, ductility: str) -> DuctileFrame:
        """The rules of an intermediate or special frame."""

    @optional("column_size", "column_ties", "column_shear")
    def flat_slab_frame(self, ductility: str) -> DuctileFrame | None:
        """Rules for every column of a flat slab that has a lateral analysis.

        None leaves it to the rules of its class of ductility.
        """
        return None

    @optional("frame_beam")
    def moved_hinges(self, frame: DuctileFrame) -> DuctileFrame | None:
        """The rules for beams that hinge away from the columns; None if the code has none."""
        return None

    @optional("ductile_materials")
    def ductile_concrete(self, concrete: Concrete) -> Iterator[MemberLimit]:
        """What a ductile frame asks of its concrete, besides strength."""
        return iter(())

    @optional("joint_shear")
    def joint_strength(
        self, members: MemberProvisions, concrete: Concrete, joint: JointShape, ductility: str
    ) -> Worked | None:
        """In shear; None if such a joint needs no check."""
        return None

    @required("joint_anchorage")
    def joint_hook(self, bars: BarProvisions, bond: Bond) -> float:
        """The development length of a hook in the core of a ductile joint."""
