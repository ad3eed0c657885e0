# mypy: disable-error-code="empty-body"
"""What a code says of walls, coupling beams, diaphragms and corbels."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from slabengine.codes.rules.columns import ShearStrength
from slabengine.codes.rules.members import MemberLimit, MemberProvisions, Section, Worked
from slabengine.codes.rules.members.base import Reals
from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    optional_value,
    required,
    required_value,
)
from slabengine.model import Concrete, Steel
from slabengine.text import Text


class WallWeb(NamedTuple):
    """A pier under forces in its plane, which are arrays over sets of loads."""

    length: float
    thickness: float
    aspect: float  # hw/lw: the larger of the whole wall's and the pier's own
    concrete: Concrete
    steel: Steel
    axial: Reals  # compression positive
    shear: Reals
    moment: Reals  # at the critical section for shear
    tension_steel: float = 0.0
    ductility: str | None = None  # None: there is no earthquake
    eccentric: bool = False  # its load lies outside the middle third of its thickness

    @property
    def area(self) -> float:
        return self.length * self.thickness


class WebLimits(NamedTuple):
    """The least ratios of a wall's web steel, and its widest spacings."""

    vertical: float
    horizontal: float
    vertical_spacing: float
    horizontal_spacing: float
    curtains: int
    clause: str


class WallHinge(NamedTuple):
    """What the shear of a wall that yields at its base depends on."""

    ductility: str
    aspect: float
    overstrength: float  # Mn/Mu at the base
    storeys: int
    near_base: bool
    drift_factor: float


class BoundaryRule(NamedTuple):
    """When the ends of a wall must be confined, and how."""

    clause: str
    least_drift: float  # δu/hw
    stresses: tuple[float, float]  # shares of f'c: from which it is confined, and down to which
    thickness_share: float  # the limits of the hoops' spacing
    bars: float
    most_spacing: float
    confinement: float  # Ash/(s·bc) over f'c/fyt
    core_confinement: float = 0.0  # the same, on Ag/Ach − 1
    drift_factor: float = 1.0
    least_width: float = 0.0
    most_height: float = inf  # the clear height over the width


class PlainRule(NamedTuple):
    """Of walls and arches with no bars, beside the stresses of `FootingProvisions`."""

    compression: Worked  # the design stress at a face
    summed: bool  # its share and that of the axial stress add up to at most one
    eccentricity: float  # the least, over the thickness
    least_eccentricity: float = 0.0
    least_thickness: float = 0.0
    most_span: float = inf  # in thicknesses


class DiagonalRule(NamedTuple):
    """Of a coupling beam. Stresses are design strengths on its whole section."""

    clause: str
    phi: float
    needed_over: float  # the shear stress past which a short one must have diagonal bars
    most: float
    anchorage: float  # in development lengths


class DiaphragmStrength(NamedTuple):
    """Design stresses in a floor's plane."""

    concrete: float
    bars: float  # for a unit ratio of steel
    most: float
    formula: str
    least_ratio: float = 0.0


class WallProvisions(Provisions):
    """Topics of `clauses`: strength, flanges, empirical, shear, openings, plain, diaphragm,
    chord, collector and corbel."""

    subject = "walls"
    assumptions: tuple[Text, ...] = ()
    held_length: float = optional_value(1.0, "out_of_plane")  # k, with an end that cannot turn
    # A slender wall keeps the moment of its base over a critical height.
    moment_envelope: bool = optional_value(False, "axial_flexure")
    # Up to this hw/lw, a wall keeps the bars of its base over its whole height.
    unreduced_aspect: float = optional_value(0.0, "axial_flexure")
    # The least horizontal steel, as a share of the vertical.
    horizontal_share: float = optional_value(0.0, "wall_steel")
    opening_bars: tuple[int, float] = optional_value((2, 0.0159), "lintel_flexure")
    phi_corbel: float = required_value("corbel_tie", "corbel_shear")
    phi_diaphragm: float | None = optional_value(None, "diaphragm_transfer")  # None: as for shear
    # A slab's joint with a wall is reinforced for its vertical and horizontal shear at once.
    joint_takes_gravity: bool = optional_value(False, "diaphragm_transfer")
    confined_collector: float = required_value("diaphragm_chord")  # from this share of f'c

    @optional("out_of_plane")
    def empirical_strength(
        self, concrete: Concrete, thickness: float, length: float, span: float
    ) -> Worked | None:
        """The load per length that a wall carries within its middle third; None if it has no
        such rule. `length` is k·lc, and `span` the lesser of its clear height and its length."""
        return None

    @optional("wall_thickness")
    def thickness_limits(
        self, thickness: float, clear: float, span: float, ductility: str | None
    ) -> Iterator[MemberLimit]:
        """Those that no analysis waives."""
        return iter(())

    @optional("wall_thickness")
    def length_limits(self, thickness: float, length: float) -> Iterator[MemberLimit]:
        """On the `length` between the cross walls of a wall that takes the earthquake."""
        return iter(())

    @optional("axial_flexure", "boundary_element")
    def flange_width(self, height: float, above: float) -> float:
        """The most that works at each face of a web, by the wall's whole `height` and by that
        `above` the section."""
        return 0.25 * height

    @optional("axial_flexure")
    def end_share(self, aspect: float) -> float:
        """Of a pier's length, in which the bars for bending lie, unless more is confined."""
        return 0.3

    @required("wall_shear")
    def shear_strength(
        self, members: MemberProvisions, web: WallWeb, ratio: float
    ) -> ShearStrength:
        """In its plane, with this ratio of horizontal bars."""

    @optional("wall_shear")
    def shear_factor(self, hinge: WallHinge) -> Worked | None:
        """On the earthquake's shear, so that the wall yields in bending first."""
        return None

    @required("wall_steel")
    def web_limits(
        self, members: MemberProvisions, web: WallWeb, needed: float, bar: float
    ) -> WebLimits:
        """With bars of this diameter, where shear needs the horizontal ratio `needed`."""

    @required("axial_flexure")
    def plain_rule(self, concrete: Concrete) -> PlainRule:
        """Asked only for plain concrete."""

    @required("boundary_element")
    def boundary_rule(self, ductility: str) -> BoundaryRule | None:
        """None if such a wall needs no boundary elements."""

    @required("coupling_beam")
    def diagonal_rule(
        self, members: MemberProvisions, concrete: Concrete, ductility: str
    ) -> DiagonalRule | None:
        """None if such a coupling beam is reinforced as any beam."""

    @required("diaphragm_shear", "diaphragm_transfer")
    def diaphragm_strength(
        self, members: MemberProvisions, concrete: Concrete, steel: Steel, topping: bool
    ) -> DiaphragmStrength:
        """Of a slab, or of a `topping` on precast units."""

    @required("diaphragm_thickness")
    def least_diaphragm(self, topping: bool, composite: bool) -> Worked:
        """The least thickness."""

    @required("corbel_tie")
    def corbel_flexure(self, members: MemberProvisions, section: Section, moment: float) -> float:
        """Af; infinite if no steel is enough."""

    @optional("corbel_shear")
    def corbel_stress(self, concrete: Concrete, shear_span: float) -> float:
        """The most that vn may be at this a/d, beside the limit of shear friction."""
        return inf
