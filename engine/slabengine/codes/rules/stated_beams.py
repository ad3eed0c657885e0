# mypy: disable-error-code="empty-body"
"""What a code says of beams that are hollow, prestressed or composite, or have bent-up bars."""

from typing import NamedTuple

from slabengine.codes.rules.members import MemberProvisions, Section, Worked
from slabengine.codes.rules.members.shear import Tube
from slabengine.codes.rules.provisions import Provisions, required, required_value
from slabengine.model import Concrete
from slabengine.model.stated_beams import BeamTendons


class PrestressedWeb(NamedTuple):
    """The strength of its concrete in shear, and what goes with it."""

    section: Section  # at the depth that counts
    concrete: Worked
    spacing: float  # the widest, of its stirrups
    cotangent: float  # of its struts in torsion


class CastJoint(NamedTuple):
    """Between the two parts of a composite beam."""

    concrete: Concrete
    fy: float
    rough: bool
    ties: float  # their share of the surface
    spacing: float
    topping: float


class StatedBeamProvisions(Provisions):
    """A stated section that needs one of these is `not_checked` under a code that lacks it.

    Topics of `clauses`: stages, hollow, stressed_torsion, interface and connectors.
    """

    # Under this share of its outline's area, a section is hollow.
    hollow_share: float = required_value("beam_torsion")
    connector_share: float = required_value("interface_shear")  # of fy, that each develops

    @required("beam_shear")
    def prestressed_web(
        self, members: MemberProvisions, section: Section, tendons: BeamTendons, steel: float,
        forces: tuple[float, float],
    ) -> PrestressedWeb:  # fmt: skip
        """``section`` is at the depth of all its tension; ``forces`` are the shear and moment."""

    @required("beam_shear")
    def bent_bars(
        self, members: MemberProvisions, section: Section, area: float, angle: float,
        spacing: float | None,
    ) -> tuple[Worked, float]:  # fmt: skip
        """The shear that bent-up bars take, and the most shear for which they may count."""

    @required("beam_torsion")
    def torsion_gain(self, members: MemberProvisions, concrete: Concrete, stress: float) -> float:
        """On the threshold and cracking torques, for an axial stress. Compression is positive."""

    @required("beam_torsion")
    def hollow_stress(
        self, section: Section, tube: Tube, wall: float, shear: float, torque: float
    ) -> Worked:
        """From shear and torsion together."""

    @required("beam_torsion")
    def inside_stirrups(self, tube: Tube) -> float:
        """The least from the axis of a hollow beam's stirrups to the inside of its wall."""

    @required("interface_shear")
    def joint_stress(self, members: MemberProvisions, joint: CastJoint) -> Worked:
        """The design strength in horizontal shear."""
