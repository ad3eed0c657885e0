# mypy: disable-error-code="empty-body"
"""What a code says of precast floors. Stresses and fps are asked of its rules for prestress."""

from collections.abc import Iterator
from typing import NamedTuple

from slabengine.codes.rules.members import MemberLimit, MemberProvisions, Section
from slabengine.codes.rules.members.base import Worked
from slabengine.codes.rules.provisions import Provisions, optional, optional_value, required
from slabengine.model import Steel
from slabengine.model.precast import Precast
from slabengine.model.tendons import Strand
from slabengine.text import Text


class UnitShear(NamedTuple):
    """A section of a pretensioned unit with no stirrups. Forces are of the whole unit."""

    section: Section  # its webs, with dp as the depth
    units: Precast
    strands: float  # their area
    shear: float  # factored, as is the moment
    moment: float
    own_shear: float  # from its own weight, unfactored
    own_moment: float
    fpc: float  # the compression at its centroid
    reserve: float  # the compression that prestress and its own weight leave at the soffit
    modulus: float  # I/yb
    in_transfer: bool  # the strands have not yet their whole force


class PrecastJoint(NamedTuple):
    """A connection between precast members. ``None`` is not known."""

    lateral: bool  # it is a part of the system that resists lateral loads
    behaviour_factor: float | None  # the Q of the lateral analysis
    emulative: bool  # it acts as cast in place, and lies outside the joint
    seismic_share: float | None  # the earthquake's moment there, over the critical section's whole
    fc: float | None
    strongest: float  # f'c of the members that it joins
    fy: float


class PrecastProvisions(Provisions):
    """This class itself answers nothing, so under it these checks are `not_checked`."""

    subject = "precast"
    assumptions: tuple[Text, ...] = ()

    # The tension allowed at release at the ends of a simple span, over that allowed elsewhere.
    end_tension: float = optional_value(1.0, "precast_stress")
    # The strength factor in flexure within the transfer length, where the code has its own.
    phi_transfer: float | None = optional_value(None, "precast_flexure")
    # Strength of this many times the need, in flexure and shear, spares that over cracking.
    ample_strength: float | None = optional_value(None, "precast_flexure")
    # On the forces in a connection that resists lateral loads; None: it has no rules for them.
    connection_factor: float | None = optional_value(None, "precast_connection")

    @optional("precast_connection")
    def connection_limits(self, joint: PrecastJoint) -> Iterator[MemberLimit]:
        """On its materials, and on the reduction of the earthquake."""
        return iter(())

    @required("precast_bearing")
    def least_bearing(self, units: Precast, clear: float) -> Worked:
        """From the face of a support to the end of a unit of this clear span."""

    @required("precast_topping")
    def topping_limit(self, units: Precast, span: float) -> MemberLimit | None:
        """The least topping on units of this span; ``None`` where nothing is asked."""

    @required("interface_shear")
    def interface_stress(self, units: Precast, rough: bool, ties: float, steel: Steel) -> Worked:
        """The design strength under a topping. ``ties`` is their share of the surface."""

    @required("interface_shear")
    def least_ties(self, steel: Steel) -> float:
        """The share of the surface from which ties count."""

    @required("precast_flexure", "precast_shear", "precast_stress")
    def transfer_length(self, strand: Strand) -> float:
        """Over which a strand takes up its effective stress."""

    @required("precast_flexure")
    def development_length(self, strand: Strand, fse: float, fps: float) -> float:
        """Over which it takes up fps."""

    @required("precast_shear")
    def shear_strength(self, at: UnitShear, members: MemberProvisions) -> Worked:
        """The design strength of the concrete."""

    @optional("precast_shear")
    def share_without_stirrups(self, units: Precast) -> float:
        """The share of that strength beyond which a unit needs the least stirrups."""
        return 1.0
