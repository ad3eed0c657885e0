"""What every method of analysis yields. Sagging and downward are positive.

Unfactored effects come as ``dead``, the sum of the permanent load cases, ``live``, that of the
variable ones, and ``named``, the parts of those sums that belong to cases other than D and L.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray
from shapely import LineString, Polygon

from slabengine.analysis.arrays import Floats as Floats
from slabengine.layout.parts import DesignSection, Strip
from slabengine.model import XY, Beam, Column, Prestress, Wall
from slabengine.model.loads import ByCase, LoadCase, NamedValues
from slabengine.text import Text

if TYPE_CHECKING:
    from slabengine.analysis.plate.model import PlateModel


@dataclass(frozen=True)
class CutActions:
    """Factored envelopes across a whole cut, as magnitudes, twisting moments included."""

    cut: DesignSection
    hogging: float
    sagging: float
    shear: float
    combination: str  # with its live load pattern, for the larger moment
    dead_moment: float = 0.0  # unfactored and signed
    live_moment: float = 0.0  # unfactored and signed, with all spans loaded
    named_moments: NamedValues = ()


@dataclass(frozen=True)
class StripActions:
    """The slab's share alone: a beam inside the strip has its own actions."""

    strip: Strip
    cuts: tuple[CutActions, ...]  # by station


@dataclass(frozen=True)
class ConnectionForces:
    """What slab and beams hand to a support in one combination and pattern.

    ``moment_x`` comes from spanning in x, and is positive where it adds shear on the +x side.
    """

    combination: str
    shear: float
    moment_x: float
    moment_y: float
    pressure: float = 0.0  # factored load on the slab there; the part inside a perimeter is relief
    about_perimeter: bool = (
        False  # moments about the critical section's centroid, not the support's
    )


@dataclass(frozen=True)
class Connection:
    """A place where the slab may punch."""

    id: str
    kind: Literal["column", "wall_end", "planted"]
    footprint: Polygon  # the bearing, or the stretch of wall whose reaction is counted
    forces: tuple[ConnectionForces, ...]  # all of it, what comes through beams included
    member: Column | Wall | None = None
    slab_forces: tuple[ConnectionForces, ...] | None = None  # without the beams; None: no beams
    dead_shear: float = 0.0  # unfactored
    live_shear: float = 0.0
    dead_moments: XY = (0.0, 0.0)  # unfactored (x, y), with all spans loaded
    live_moments: XY = (0.0, 0.0)
    named_shears: NamedValues = ()
    named_moments: tuple[tuple[LoadCase, XY], ...] = ()
    prestress: Prestress | None = None  # what known tendons give here, in place of the floor's
    tendon_shear: float = 0.0  # Vp, across the support's own critical section


@dataclass(frozen=True)
class BeamActions:
    """Factored envelopes, as magnitudes, along one span of a beam from face to face."""

    beam: Beam
    start: XY  # the faces of its supports
    end: XY
    stations: Floats  # distances from `start`
    hogging: Floats
    sagging: Floats
    shear: Floats
    torsion: Floats
    flange_width: float  # of the section that was analysed
    combination: str
    supported: tuple[bool, bool] = (True, True)  # False at a cantilever's tip
    continuous: tuple[bool, bool] = (False, False)
    dead_moment: Floats | None = None  # unfactored and signed; the plate model gives both
    live_moment: Floats | None = None  # with all spans loaded
    hung: float = 0.0  # the largest factored load per length that the slab hands to its sides
    named_moments: tuple[tuple[LoadCase, Floats], ...] = ()


@dataclass(frozen=True)
class Reaction(ByCase):
    """Unfactored load from this floor on one column or wall, with all spans loaded."""

    id: str
    kind: Literal["column", "wall"]
    dead: float
    live: float
    named: NamedValues = ()
    # Of every case, D and L too, about the centroid of the element's section and signed as in
    # ``ConnectionForces``. The plate model gives them; hand methods do not.
    moments: tuple[tuple[LoadCase, XY], ...] = ()


@dataclass(frozen=True)
class SimpleBearing:
    """Where a simply supported beam bears on a column or wall."""

    support: str
    live: float  # its unfactored reaction to live load
    arm: XY  # from the centroid of that support


@dataclass(frozen=True)
class SupportLoad:
    """Unfactored reactions of a column, or of walls and columns that touch."""

    members: tuple[Column | Wall, ...]
    dead: float  # negative in tension
    live_uplift: float  # the most that a pattern of live load lifts it by
    lifts_off: bool  # under full load the slab bears on no part of it
    named: NamedValues = ()  # with all spans loaded


@dataclass(frozen=True)
class Overturning:
    """Unfactored moments about an outer line of supports."""

    line: LineString
    dead: float  # of the loads outside it
    live: float
    restoring: float  # of the dead load inside it
    restoring_from_above: float  # of the dead load that comes down on the supports
    lever: float  # from the line to the farthest support
    tied: tuple[str, ...] = ()  # the ids of the supports that can pull, whose weight is counted
    arms: tuple[tuple[Column | Wall, float], ...] = ()  # the lever of the weight on each of those


@dataclass(frozen=True)
class SpanMoments:
    """Factored magnitudes over a frame's whole width, beam included; negatives at the faces."""

    negative_start: float
    positive: float
    negative_end: float
    static: float  # the total static moment under full load


@dataclass(frozen=True)
class FrameMoments:
    """One entry for each bay of a frame; cantilevers are left out."""

    frame: str
    spans: tuple[SpanMoments, ...]
    details: dict[str, object] = field(default_factory=dict)  # JSON values, the unit in the key


@dataclass(frozen=True)
class PlateField:
    """The plate model's mesh, with values at its nodes."""

    nodes: Floats  # (n, 2)
    triangles: NDArray[np.int64]  # (m, 3)
    dead_deflection: Floats  # elastic, on gross sections
    live_deflection: Floats  # with all spans loaded
    sagging: Floats  # (n, 2): factored design moments per width for bars in x and y
    hogging: Floats
    pattern_deflection: Floats | None = None  # under the worst pattern of live load at each node
    long_term_deflection: Floats | None = None  # in all, with cracking, creep and shrinkage


@dataclass(frozen=True)
class Actions:
    """The result of one method on one floor."""

    method: str
    dead_load: float
    live_load: float
    reactions: tuple[Reaction, ...]
    strips: tuple[StripActions, ...]
    connections: tuple[Connection, ...]
    beams: tuple[BeamActions, ...]
    frames: tuple[FrameMoments, ...]
    plate: PlateField | None = None
    assumptions: tuple[Text, ...] = ()
    model: PlateModel | None = field(default=None, repr=False)  # until the floor is checked
    support_loads: tuple[SupportLoad, ...] = ()
    overturning: tuple[Overturning, ...] = ()
    wings: tuple[Actions, ...] = ()  # of the layout's wings, each in its own axes
    named_loads: NamedValues = ()  # the parts of ``dead_load`` and ``live_load``
    # Where ``reactions`` are those of precast beams as simple spans:
    if_continuous: tuple[Reaction, ...] = ()
    beam_seats: tuple[SimpleBearing, ...] = ()
