"""What the engineer declares about a floor: its lateral analysis, prestress and connections."""

from dataclasses import dataclass, fields, replace
from enum import StrEnum
from typing import Literal

from slabengine.model.geometry import XY
from slabengine.text import Text
from slabengine.units import MPA

ShearSteel = Literal["studs", "stirrups", "shearheads"]
Position = Literal["interior", "edge", "corner"]


class LateralSystem(StrEnum):
    """What resists the earthquake."""

    FRAME = "frame"  # of beams and columns
    DUAL = "dual"
    WALL = "wall"
    CANTILEVER = "cantilever"
    OTHER = "other"
    SLAB_COLUMN = "slab_column"  # the flat slabs and their columns alone


@dataclass(frozen=True)
class SeismicForces:
    """What the design earthquake alone adds at a column or wall end, in either sense.

    Magnitudes at strength level. ``moment_x`` comes from spanning along the floor's x axis.
    The two moments are taken one at a time, each with the shear.
    """

    support: str  # the id of a column or wall
    moment_x: float = 0.0
    moment_y: float = 0.0
    shear: float = 0.0


@dataclass(frozen=True)
class BeamSway:
    """What the design earthquake alone puts on a clear span of beam, in either sense."""

    start: XY  # in the floor's axes
    end: XY
    moments: XY  # at those ends; of opposite signs in double curvature
    shear: float


@dataclass(frozen=True)
class CouplingSlab:
    """Slab that couples two walls, meeting their faces (one way) or their ends (straight)."""

    walls: tuple[str, ...]  # ids; may be empty when the clear span is given
    joint: Literal["one_way", "straight"] = "straight"
    clear_span: float | None = None  # None: the gap between the two walls


@dataclass(frozen=True)
class Seismic:
    """The lateral analysis. Drifts are inelastic design ratios, before any factor of a code."""

    drift_below: float | None = None
    drift_above: float | None = None  # None at a roof
    forces: tuple[SeismicForces, ...] = ()
    system: LateralSystem | None = None
    category: Literal["A", "B", "C", "D", "E"] | None = None  # of importance, CSCR-2010 4.1
    height: float | None = None  # of the whole building
    storeys: int | None = None  # of the whole building
    wall_share: float | None = None  # of the storey's seismic shear that walls take, 0 to 1
    behaviour_factor: float | None = None  # the Q that the lateral analysis used, NTC 8.2
    coupling_slabs: tuple[CouplingSlab, ...] | None = None  # None: found from the walls
    # Of its frames; None: as the lateral analysis or the behaviour factor says.
    ductility: Literal["ordinary", "intermediate", "special"] | None = None
    beams: tuple[BeamSway, ...] = ()
    limited_drift: float | None = None  # of the storey below, as the code holds it to its limit
    conditions: tuple[Text, ...] = ()  # on which drifts and forces that were not stated hold
    moved_hinges: bool | None = None  # its beams are detailed to hinge away from the columns

    def completed_by(self, found: "Seismic") -> "Seismic":
        """What is stated here, and for the rest what an analysis found."""
        own = {each.name: getattr(self, each.name) for each in fields(self)}
        stated = {name: value for name, value in own.items() if value not in (None, ())}
        loaded = {forces.support for forces in self.forces}
        stated["forces"] = (*self.forces, *(f for f in found.forces if f.support not in loaded))
        if self.drift is not None:
            stated |= {"limited_drift": None, "conditions": ()}
        stated["coupling_slabs"] = self.coupling_slabs
        return replace(found, **stated)

    @property
    def drift(self) -> float | None:
        """The larger drift of the storeys below and above."""
        given = [drift for drift in (self.drift_below, self.drift_above) if drift is not None]
        return max(given, default=None)

    @property
    def declared(self) -> bool:
        """Whether there is a lateral analysis. Height and storeys alone may be the model's."""
        stated = (self.drift, self.system, self.wall_share, self.behaviour_factor)
        return bool(self.forces) or any(value is not None for value in stated)


@dataclass(frozen=True)
class Prestress:
    """A slab declared post-tensioned: its mean precompression after losses."""

    precompression_x: float
    precompression_y: float
    unbonded: bool = True


@dataclass(frozen=True)
class Joint:
    """A construction joint through the slab, to be checked for shear friction.

    Forces and steel are per length of joint.
    """

    name: str
    start: XY  # in the floor's axes
    end: XY
    surface: Literal["monolithic", "rough", "smooth", "steel"] = "smooth"
    steel: float | None = None  # across it, beyond what flexure needs; None: design it
    angle: float = 90.0  # between those bars and the joint's plane, in degrees
    compression: float = 0.0  # permanent, across the joint; negative for factored tension
    shear: float | None = None  # factored; None: from the analysis


@dataclass(frozen=True)
class Shearhead:
    """The steel shape of each arm of a shearhead."""

    depth: float
    web: float  # thickness
    inertia: float
    plastic_modulus: float
    fy: float = 250 * MPA


@dataclass(frozen=True)
class ConnectionOptions:
    """The engineer's choices and declarations about connections and joints."""

    # Against punching. "auto" takes the first kind of the code that works; "none" allows none.
    shear_steel: ShearSteel | Literal["auto", "none"] = "auto"
    shear_steel_fy: float | None = None  # None: 350 MPa for studs, the bars' for stirrups
    shearhead: Shearhead | None = None  # None: state what the shape must provide
    adjust_gamma_f: bool = False  # move moment from shear to flexure where the code permits
    joints: tuple[Joint, ...] = ()
    positions: tuple[tuple[str, Position], ...] = ()  # by column id, in place of those found
