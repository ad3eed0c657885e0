"""Finds the concrete flights, landings and pitched roofs, and their thickness."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import CONCRETES, MaterialFamily
from ifcslab.reading.geometry.prisms import Plane, Prism, Shaped, Solid, flatten
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.loose import LooseElement
from ifcslab.reading.structure.piece import is_narrower
from ifcslab.reading.structure.slab_rules import LANDING
from slabengine.model.building import MemberKind
from slabengine.model.sloping import SlabFacet
from slabengine.text import Text

STAIR_WORDS = re.compile(r"stair|flight|escal|escada|trepp|ramp")
NO_SLAB_RULES = ("too-thick", "steel-deck", "timber-floor", "sloping-kerb", "too-thin")
LEAST_PITCH = 0.1  # of a slab that is no floor
STEEPEST = 2.0  # a steeper face is an end or an edge
NARROWEST = 0.5  # of a landing or a plane of roof; less is a tread, or a facet of a curve
WIDEST_FLIGHT = 2.5  # a wider steep slab is a roof
THINNEST = 0.06
THIN_SHARE = 0.2  # of its plan may be thinner than its thickness, as where it is cut to a point
PLANE_SHARE = 0.75  # of a roof's plan must be in planes
STACKED = 1.001  # its prisms' plans over its own: with more, some lie over others
NO_WAIST = Text(
    "It has no sloping slab under its steps: separate treads, steps on stringers, and folded or "
    "solid stairs are not checked."
)
CURVED = Text("It is curved or finely folded. Check its sections under [[sections]].")
TOO_THIN = Text("Its concrete is too thin to be a structural slab.")


@dataclass(eq=False)
class SlopingShape(Shaped):
    """A stair's element, or one plane of a roof."""

    element: Element
    solid: Solid
    kind: MemberKind
    thickness: float = 0.0
    refusal: Text | None = None
    name: str = ""

    @cached_property
    def facets(self) -> tuple[SlabFacet, ...]:
        return tuple(map(self._facet, self.solid.prisms))

    @cached_property
    def plane(self) -> Plane:
        """The top of a roof."""
        return max(self.solid.prisms, key=lambda prism: prism.plan.area).top

    def _facet(self, prism: Prism) -> SlabFacet:
        plane = self.plane if self.kind == "roof" else prism.bottom
        slopes = tol.RAMP_SLOPE < plane.slope < STEEPEST or self.kind == "roof"
        level = prism.bottom.at(*prism.centre) + prism.height / 2
        return SlabFacet(prism.plan, level, plane[1:] if slopes else (0.0, 0.0), prism.height)


def sloping_shapes(loose: LooseElement) -> Iterator[SlopingShape]:
    """None for what is neither a stair nor a pitched roof, or is not of concrete."""
    element, solid = loose.element, loose.solid
    if element.role != "load" or element.rule in NO_SLAB_RULES:
        return
    unknown = element.family == MaterialFamily.UNKNOWN and not element.given.made_of
    if _is_stair(loose):
        if is_concrete(element) or unknown:
            yield _stair(element, solid)
    elif element.kind in ("slab", "roof") and solid.slope > LEAST_PITCH and is_concrete(element):
        yield from _roof_planes(element, solid)


def is_concrete(element: Element) -> bool:
    stated = element.given.made_of
    return stated == "concrete" if stated else element.family in CONCRETES


def _is_stair(loose: LooseElement) -> bool:
    """A sloping slab that is not called a roof is a flight or ramp, unless wide and steep."""
    element, slope = loose.element, loose.solid.slope
    if loose.is_stair or element.reason == LANDING:
        return True
    if element.kind != "slab" or element.predefined == "ROOF" or slope <= LEAST_PITCH:
        return False
    narrow = is_narrower(loose.plan, WIDEST_FLIGHT)
    return narrow or slope <= tol.ROOF_SLOPE or bool(STAIR_WORDS.search(element.names))


def _stair(element: Element, bodies: Solid) -> SlopingShape:
    """Its thickness is the least of its waist and its landings.

    Bodies that lie on those, such as stone treads, add to its weight and not to its thickness.
    """
    stacked = _area(bodies.prisms) > STACKED * bodies.area
    solid = Solid(tuple(flatten(bodies.prisms))) if stacked else bodies
    waist = tuple(p for p in solid.prisms if tol.RAMP_SLOPE < p.bottom.slope < STEEPEST)
    landings = _landings(solid)
    steps = _area(solid.prisms) - sum(map(_area, landings))
    has_flight = steps > (1 - PLANE_SHARE) * solid.area
    solid_block = any(_thickness(each) > tol.BEAM_DEPTH for each in landings)
    if solid_block or (has_flight and _area(waist) < steps / 2):
        return SlopingShape(element, solid, "stair", refusal=NO_WAIST)
    zones = [*landings, waist] if has_flight or _area(waist) > steps / 2 else landings
    # A slab's bodies come here merged, which is right only if its layers have known depths.
    drawn = bodies if any(layer.thickness for layer in element.layers) else element.solid
    thickness = min(_thickness(_on_soffit(drawn, zone) or zone) for zone in zones)
    return _of_thickness(element, solid, "stair", thickness)


def _on_soffit(bodies: Solid, zone: Sequence[Prism]) -> list[Prism]:
    """The prisms that make the soffit of a zone."""
    soffits = {prism.bottom for prism in zone}
    return [prism for prism in bodies.prisms if prism.bottom in soffits]


def _landings(solid: Solid) -> list[tuple[Prism, ...]]:
    """The parts of a stair that have one level soffit, and are wider than a tread."""
    flat = [prism for prism in solid.prisms if prism.bottom.slope <= tol.RAMP_SLOPE]
    levels = _grouped(flat, lambda prism: round(prism.low, 2))
    return [each.prisms for each in levels if not is_narrower(each.plan, NARROWEST)]


def _roof_planes(element: Element, solid: Solid) -> Iterator[SlopingShape]:
    x, y = solid.plan.centroid.coords[0]
    faces = _grouped(solid.prisms, lambda p: tuple(np.round([p.top.at(x, y), *p.top[1:]], 2) + 0))
    planes = [each for each in faces if not is_narrower(each.plan, NARROWEST)]
    planes = [each for each in planes if each.slope > LEAST_PITCH]
    if sum(each.area for each in planes) < PLANE_SHARE * solid.area:
        yield SlopingShape(element, solid, "roof", refusal=CURVED)
        return
    for number, plane in enumerate(planes, 1):
        shape = _of_thickness(element, plane, "roof", _thickness(plane.prisms))
        shape.name = str(number) if planes[1:] else ""
        yield shape


def _of_thickness(element: Element, solid: Solid, kind: MemberKind, whole: float) -> SlopingShape:
    """Of a layered slab, only the thickest layer of concrete counts."""
    layers = element.layers
    cores = [layer.thickness for layer in layers if layer.family in CONCRETES]
    total = sum(layer.thickness for layer in layers)
    thickness = round(whole * (max(cores) / total if cores and total else 1.0), 3)
    return SlopingShape(element, solid, kind, thickness, TOO_THIN if thickness < THINNEST else None)


def _thickness(prisms: Sequence[Prism]) -> float:
    """Square to the soffit, at the inner corner of the steps."""
    depths, areas = np.array(sorted((_least_depth(each), each.plan.area) for each in prisms)).T
    return float(depths[np.searchsorted(areas.cumsum(), THIN_SHARE * areas.sum())])


def _least_depth(prism: Prism) -> float:
    gap = Plane(*np.subtract(prism.top, prism.bottom))
    return gap.range_over(prism.plan)[0] / math.hypot(1, prism.bottom.slope)


def _area(prisms: Sequence[Prism]) -> float:
    return sum(prism.plan.area for prism in prisms)


def _grouped(prisms: Sequence[Prism], key: Callable[[Prism], Hashable]) -> list[Solid]:
    groups = defaultdict(list)
    for prism in prisms:
        groups[key(prism)].append(prism)
    return [Solid(tuple(group)) for group in groups.values()]
