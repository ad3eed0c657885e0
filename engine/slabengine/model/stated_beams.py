"""A section of beam that the model cannot hold, with its bars and its factored forces."""

from dataclasses import dataclass
from typing import NamedTuple

from slabengine.model.building import MemberPart
from slabengine.model.member_design import GivenSet


class BeamTendons(NamedTuple):
    area: float
    force: float  # after all losses
    stress: float  # fsp, when the section reaches its strength
    depth: float  # from the face in compression
    bonded: bool = True
    full: bool = False  # prestress, as opposed to partial
    in_transfer: bool = False
    fcp: float | None = None  # at the centroid; None: the force over the area

    def share(self, bars: float) -> float:
        """The index of prestress: their part in the tension, beside bars that yield at a force."""
        return self.area * self.stress / (self.area * self.stress + bars)


class BeamTopping(NamedTuple):
    """The part of a composite beam that is cast in place."""

    thickness: float
    contact: float  # the width of the joint
    rough: bool = False
    connectors: GivenSet | None = None


class BarEnds(NamedTuple):
    """How far a section's bars run on its shorter side."""

    tension: float | None = None
    hooked: bool = False
    compression: float | None = None  # of the bars at the other face
    ties: GivenSet | None = None  # along those lengths


@dataclass(frozen=True, kw_only=True)
class StatedBeam(MemberPart):
    """A rectangle, or a box whose walls are equally thick."""

    width: float
    depth: float
    cover: float
    stirrups: GivenSet
    bars: tuple[float, ...] = ()  # the diameter of each, at the face in tension
    opposite: tuple[float, ...] = ()
    side: tuple[float, ...] = ()
    wall: float | None = None
    bent: GivenSet | None = None  # a group of bent-up bars, or one at each spacing
    bent_angle: float = 45.0  # degrees
    stirrup_lap: float | None = None  # of two Us
    mesh_wires: tuple[float, ...] = ()  # of stirrups of mesh: the depths of those along the beam
    tendons: BeamTendons | None = None
    topping: BeamTopping | None = None
    ends: BarEnds = BarEnds()
    axial: float = 0.0  # compression is positive
    moment: float = 0.0  # sagging is positive
    shear: float = 0.0
    torque: float = 0.0
    torque_before: float = 0.0  # from a stage in which it could not be redistributed
    equilibrium: bool = True  # needs `torque`
