"""A place where the slab may punch, with its geometry and forces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from slabengine.analysis.actions import Connection
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.checklist import CheckTopic
from slabengine.checks.connections.geometry.framing import Framing
from slabengine.checks.connections.geometry.loaded_area import LoadedArea
from slabengine.checks.connections.geometry.perimeter import Perimeter
from slabengine.checks.connections.geometry.perimeter_finder import PerimeterFinder
from slabengine.checks.connections.locations.loads import SupportLoads
from slabengine.model import XY, AreaLoad, Column, Material, Prestress, SlabRegion
from slabengine.text import Text


@dataclass(frozen=True, eq=False)
class PunchingLocation:
    """A column, a wall's end or a planted column, or a group of them."""

    key: str
    connection: Connection  # the plate model's, with its unfactored forces
    elements: tuple[str, ...]
    shape: LoadedArea
    slab: SlabRegion  # the thinnest that touches the support
    thickness: float  # of the slab at the support, with any band beam
    spans: XY
    framing: Framing
    around: PerimeterFinder
    loads: SupportLoads
    perimeter: Perimeter | None  # the support's own; None where no slab bears on it
    prestress: Prestress | None = None  # where it adds to the strength
    hogging_thickness: float = 0.0  # of `slab`, as it counts for top bars
    tension_steel: tuple[float, float] | None = None  # per width, in each layer
    flexible: bool = False  # its beams are so flexible that the code takes the slab for a flat one

    @property
    def id(self) -> str:
        return support_id(self.connection)

    @cached_property
    def at(self) -> XY:
        return float(self.shape.centre[0]), float(self.shape.centre[1])

    @property
    def depth(self) -> float:
        return self.around.depth_of(self.thickness)

    @property
    def concrete_column(self) -> Column | None:
        member = self.connection.member
        if self.connection.kind == "column" and isinstance(member, Column):
            return member if member.material == Material.CONCRETE else None
        return None

    @cached_property
    def flat(self) -> bool:
        """Whether this is a slab-column connection: beams, if any, run only along a free edge."""
        if self.connection.kind != "column" or self.perimeter is None or self.framing.walls:
            return False
        inward = self.perimeter.centroid - self.shape.centre
        if self.perimeter.position != "edge" or not inward.any():
            return not self.framing.beams
        return not self.framing.runs_along(inward / np.hypot(*inward))

    def section(self, shape: LoadedArea, depth: float) -> Perimeter | None:
        """The critical section around a loaded area here, in slab of this effective depth."""
        return self.around.critical(shape, depth, longer_sections=True)

    @property
    def perimeter_distance(self) -> float:
        """From the support's faces to its own critical section."""
        return self.around.rules.perimeter_distance(self.depth)

    def topic(self, kind: str, title: Text) -> CheckTopic:
        return CheckTopic(kind, title, self.elements, self.key, self.at)


def support_id(connection: Connection) -> str:
    """The element's id: a wall's ends are connections with ids of their own."""
    return connection.member.id if connection.member else connection.id


def area_loads(subject: AnalysedFloor, location: PunchingLocation) -> tuple[float, float]:
    """Unfactored dead and live load per area at a support: the floor's mean, or what lies there."""
    floor, plate = subject.floor, subject.plate
    dead, live = (0.0 if location.slab.kind == "drop" else location.slab.self_weight), 0.0
    for load in floor.loads:
        if isinstance(load, AreaLoad) and (
            load.outline is None or load.outline.intersects(location.shape.outline.centroid)
        ):
            dead, live = dead + load.dead, live + load.live
    area = floor.outline.area
    return max(dead, plate.dead_load / area), max(live, plate.live_load / area)
