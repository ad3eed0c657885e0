"""The unit of which floors are made."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.element import Element
from ifcslab.reading.geometry.plan import HAIRLINE, overlap, share_in, unite
from ifcslab.reading.geometry.prisms import Shaped, Solid
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.tolerances import at_least, exceeds
from slabengine.model.precast import UnitKind


class DrawnUnits(NamedTuple):
    """What the model tells of precast units."""

    kind: UnitKind
    body: Solid  # as drawn, with its voids and its topping
    solid_depth: float | None = None  # their volume per area, where their voids are drawn
    topping: float = 0.0
    topped_by: Element | None = None  # the topping, where it is an element of its own


@dataclass(eq=False)
class SlabPiece(Shaped):
    """A connected part of a slab, as drawn: the layers over and under its concrete included."""

    element: Element
    solid: Solid
    over: float = 0.0
    under: float = 0.0
    layers_weight: float = 0.0  # per area
    filled: bool = False  # its depth takes in a layer of fillers, between ribs that are not drawn
    units: DrawnUnits | None = None  # if it is precast; its solid is then their envelope

    @property
    def is_landing(self) -> bool:
        small = not at_least(self.solid.area, tol.LARGEST_NAMED_LANDING)
        return self.element.predefined == "LANDING" and small

    @property
    def is_sloping(self) -> bool:
        return exceeds(self.solid.slope, tol.RAMP_SLOPE)

    @property
    def thickness(self) -> float:
        """The mean, free of rounding noise."""
        return round(self.solid.volume / self.solid.area, 6)

    @property
    def greatest_thickness(self) -> float:
        return tol.mm(max(prism.height for prism in self.solid.prisms))

    def within(self, plan: BaseGeometry) -> "SlabPiece":
        """Its part over a plan."""
        parts = (part for p in self.solid.prisms for part in p.within(p.plan.intersection(plan)))
        return replace(self, solid=Solid(tuple(parts)))

    def share_on(self, others: "list[SlabPiece]") -> float:
        """The share of its plan that other pieces cover."""
        return share_in(self.plan, unite([other.plan for other in others])) if others else 0.0

    def touches(self, other: "SlabPiece") -> bool:
        """Whether the two are cast together: they share an edge or overlap, at one level."""
        shared = self.plan.buffer(HAIRLINE, quad_segs=1).intersection(other.plan)
        if shared.length < tol.SHORTEST_CONTACT and _at_a_corner(shared, self.plan, other.plan):
            return False
        for part in getattr(shared, "geoms", [shared]):
            spot = part.point_on_surface()
            low, high = self.solid.levels_near(spot, tol.SAME_LEVEL)
            soffit, top = other.solid.levels_near(spot, tol.SAME_LEVEL)
            if not exceeds(max(low - top, soffit - high), tol.SAME_LEVEL):
                return True
        return False


def _at_a_corner(shared: BaseGeometry, first: BaseGeometry, second: BaseGeometry) -> bool:
    return shared.area < tol.POINT_CONTACT and overlap(first, second) < tol.HALF


def is_narrower(plan: BaseGeometry, width: float) -> bool:
    """Whether a plan is nowhere wider than a width."""
    return plan.buffer(-(width + tol.ROUNDING) / 2).is_empty
