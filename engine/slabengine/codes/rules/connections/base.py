# mypy: disable-error-code="empty-body"
"""The rules for connections that a code must give, and those that it may add."""

from collections.abc import Iterable

from slabengine.codes.rules.connections.requirements import ColumnJoint, Requirement, System
from slabengine.codes.rules.connections.terms import (
    CriticalSection,
    DriftLimit,
    EffectiveShear,
    FaceSection,
    Floats,
    LoadedShape,
    MomentShares,
    NominalStress,
    PerimeterGeometry,
    SectionPlace,
    ShearheadArms,
    ShearheadRule,
    ShearSteelRule,
    SteelNeed,
    StressFormula,
    Tributary,
)
from slabengine.codes.rules.loading import LoadingProvisions
from slabengine.codes.rules.members import MemberProvisions
from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    optional_value,
    required,
    required_value,
)
from slabengine.model import Concrete, Floor, Prestress, Seismic, Steel
from slabengine.model.seismic import Joint, Position, ShearSteel
from slabengine.text import Text


class ConnectionProvisions(Provisions):
    """Stresses are in kPa and are multiplied by `phi` afterwards.

    A code with partial factors on its materials gives design stresses, and a `phi_shear` of one.
    """

    subject = "connections"

    # The critical perimeter

    square_corners: bool = required_value("punching")  # around a rectangle; else they are arcs
    opening_reach: float = required_value("punching")  # in slab thicknesses, for one to count
    column_strip_openings: bool = required_value("punching")  # these count at any distance
    # An opening that is longer towards the support than across counts as wide as √(l1·l2).
    widens_long_openings: bool = optional_value(False, "punching")
    deducts_load_inside: bool = optional_value(True, "punching")  # a support's own perimeter

    def opening_distance(self, thickness: float, d: float) -> float:
        """From a support, within which an opening counts."""
        return self.opening_reach * thickness

    @required("punching")
    def perimeter_distance(self, d: float) -> float:
        """From the face of a support, or the edge of a drop, to the critical perimeter."""

    @required("punching_outer")
    def outer_distance(self, d: float) -> float:
        """From the outermost shear reinforcement to the perimeter beyond it."""

    @optional("punching")
    def design_depth(self, depth: float) -> float:
        """The effective depth that strength is worked out with."""
        return depth

    # The stress on it

    negligible_moment: float = optional_value(0.0, "punching")  # as a share of Vu·d
    transfer_reach: float = required_value("moment_transfer")  # past each side, in thicknesses
    # In an earthquake, the band toward an edge reaches past a side by the column's depth at most.
    narrows_at_edges: bool = optional_value(False, "moment_transfer")

    @required("punching", "moment_transfer")
    def moment_shares(
        self, perimeter: PerimeterGeometry, sides: Floats, place: SectionPlace
    ) -> MomentShares:
        """The share of each moment that shear carries, around a loaded area of these sides."""

    @required("punching")
    def left_beside_beam(self, stiffness: Floats) -> Floats:
        """The least share of its load that a slab brings straight to a column, by αf·l2/l1."""

    @optional("punching", "punching_outer", "punching_face")
    def effective_shear(
        self,
        perimeter: PerimeterGeometry,
        loaded: LoadedShape,
        place: SectionPlace,
        shears: Floats,
        moments: Floats,
    ) -> EffectiveShear | None:
        """In a code that takes a uniform stress, in place of `shear_stresses`.

        ``moments`` are whole, about the centroid. The same force acts at the face and beyond any
        shear steel.
        """
        return None

    @required("punching")
    def shear_stresses(
        self, perimeter: PerimeterGeometry, shears: Floats, moments: Floats
    ) -> Floats:
        """Stress by case and by point of the perimeter.

        ``moments`` are the shares that shear carries, about the centroid and along the axes.
        """

    @required("punching")
    def stress_formula(
        self, perimeter: PerimeterGeometry, point: Floats, moments: Floats, gammas: Floats
    ) -> StressFormula:
        """How `shear_stresses` found the stress at a point, from whole moments and their shares."""

    @optional("punching", "moment_transfer")
    def raised_gamma_f(
        self, gamma_f: float, position: Position, toward_edge: bool, shear_ratio: float
    ) -> float:
        """The most of a moment that flexure may take, at this ratio of shear to strength."""
        return gamma_f

    @required("moment_transfer")
    def raised_strain(self, steel: Steel, toward_edge: bool) -> float:
        """The least steel strain in the band of bars, where `raised_gamma_f` raises it."""

    # Its strength

    phi_shear: float = required_value("punching", "shear_friction")
    prestress_edge_distance: float = required_value("punching")  # the least, in thicknesses

    @optional("punching")
    def phi(self, seismic: bool = False) -> float:
        """The strength factor, under gravity alone or with the earthquake."""
        return self.phi_shear

    @required("punching")
    def vc_two_way(self, section: CriticalSection) -> NominalStress:
        """The concrete's strength without prestress."""

    @required("punching")
    def prestressed_strength(self, section: CriticalSection) -> NominalStress | None:
        """The concrete's strength with prestress; None where that earns nothing."""

    def concrete_strength(self, section: CriticalSection) -> NominalStress:
        """vc, with prestress where it counts."""
        prestressed = self.prestressed_strength(section) if section.prestress else None
        return prestressed or self.vc_two_way(section)

    @optional("punching")
    def unreinforced_strength(self, section: CriticalSection) -> NominalStress:
        """vn without shear reinforcement."""
        return self.concrete_strength(section)

    @optional("punching")
    def tension_steel_reach(self, d: float) -> float | None:
        """Past each side of a support: the width whose bars count, where strength needs them."""
        return None

    @optional("punching")
    def tension_steel_for(
        self, section: CriticalSection, demand: float, shear_steel: bool
    ) -> float:
        """The ratio of steel that design should lay over that width, each way."""
        return 0.0

    @optional("punching_face")
    def face_section(
        self, perimeter: PerimeterGeometry, loaded: LoadedShape, section: CriticalSection
    ) -> FaceSection | None:
        """In a code that limits the `effective_shear` at a support's face."""
        return None

    @required("punching_drop")
    def rib_strength(self, section: CriticalSection) -> NominalStress:
        """vn on a perimeter through the webs of ribs."""

    # Shear reinforcement

    shear_steel: tuple[ShearSteel, ...] = required_value("punching_reinforcement")  # best first
    shearhead_arms: ShearheadArms = required_value("punching_reinforcement")
    concrete_share: float = optional_value(1.0, "punching_reinforcement")  # of vc, in vn
    # The least reach of shear reinforcement, as a share of the span.
    reinforced_span_share: float = optional_value(0.0, "punching_reinforcement")

    @required("punching_reinforcement")
    def steel_rule(
        self, kind: ShearSteel, section: CriticalSection, demand: float
    ) -> ShearSteelRule | None:
        """How studs or stirrups work under the stress vu/φ; None where they may not be used."""

    @required("punching_reinforcement")
    def shearhead_rule(self, concrete: Concrete) -> ShearheadRule | None:
        """Asked only of a code whose `shear_steel` has shearheads."""

    @required("punching_outer")
    def outer_strength(self, section: CriticalSection) -> NominalStress:
        """vn beyond the shear reinforcement."""

    @optional("punching_reinforcement")
    def arm_width(self, side: float, d: float, is_round: bool) -> float | None:
        """The width that one arm of stirrups serves; None where all arms share the perimeter."""
        return None

    @optional("punching_reinforcement")
    def least_stirrups(self) -> str | None:
        """The clause that asks for stirrups at every column of a flat slab."""
        return None

    @optional("punching_reinforcement")
    def least_steel(self, concrete: Concrete) -> tuple[float, float]:
        """Of any shear reinforcement: the least vs, and the least reach in slab thicknesses."""
        return 0.0, 0.0

    # Bars across the support

    # Integrity bars are also developed from a drop's edge.
    integrity_past_drop: bool = optional_value(False, "integrity")
    integrity_bars: int = required_value("integrity")  # the fewest through a column, each way
    # Over an interior column: a share of the frame's top steel, and of the span on each side.
    gathered_top_steel: tuple[float, float] | None = optional_value(None, "moment_transfer")

    # The share of an edge column's moment that may move to the span, where its band is too weak.
    edge_redistribution: float = optional_value(0.0, "moment_transfer")

    @optional("moment_transfer")
    def edge_band_reach(self, to_inner_face: float) -> float | None:
        """Past each side of a column at a free edge, where bars must carry its whole moment."""
        return None

    @required("integrity")
    def integrity_steel(self, slab: Tributary, fy: float) -> SteelNeed | None:
        """Bottom bars through the support; None where the code asks for none."""

    @optional("minimum_steel")
    def punching_minimum(
        self, section: CriticalSection, stress: float, width: float, fy: float
    ) -> SteelNeed | None:
        """The least top steel over a band of this width, at the direct shear stress."""
        return None

    @optional("moment_transfer")
    def seismic_top_steel(
        self, toward_edge: bool, gravity: float, seismic: float
    ) -> tuple[SteelNeed, SteelNeed] | None:
        """Top steel in the band for moment transfer, and through the column's core.

        ``gravity`` is the column strip's steel, and ``seismic`` that for the earthquake's moment.
        """
        return None

    @optional("joint_bars")
    def thickest_bar(self, column_side: float) -> tuple[str, float] | None:
        """A clause, with the thickest slab bar that may pass through a column in an earthquake."""
        return None

    # Construction joints

    @required("shear_friction")
    def friction_strength(
        self, joint: Joint, force: float, area: float, concrete: Concrete
    ) -> NominalStress:
        """vn of a joint's ``area`` that bars of yield ``force`` cross."""

    @required("shear_friction")
    def friction_fy(self, steel: Steel) -> float:
        """The yield stress that those bars count with."""

    # Earthquakes

    seismic_code: bool = False  # it cannot be met without a lateral analysis

    @required("drift")
    def drift_rule(self, prestress: Prestress | None) -> DriftLimit:
        """The drift that a slab-column connection stands without shear reinforcement."""

    @required("drift")
    def drift_steel(self, concrete: Concrete) -> float:
        """The least vs where the drift calls for shear reinforcement."""

    # Clauses that the code works out whole, each of which becomes a check

    @optional()
    def column_requirements(
        self, joint: ColumnJoint, members: MemberProvisions
    ) -> Iterable[Requirement]:
        """At the head of each column."""
        return ()

    @optional("lateral_system", "drift_limit")
    def system_limits(self, seismic: Seismic, system: System) -> list[Requirement]:
        """On the building that carries the floor, where there is seismic input."""
        return []

    @optional()
    def seismic_requirements(
        self, floor: Floor, members: MemberProvisions, loading: LoadingProvisions
    ) -> Iterable[Requirement]:
        """On any part of the floor, where there is seismic input."""
        return ()

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        """Where these rules defer to another code or lack a source."""
        return ()
