"""Footings as the engine takes them, each in its own axes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import ifcopenshell
import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.element import Element
from ifcslab.reading.footings.blocks import FootingBlock, footing_blocks
from ifcslab.reading.footings.standing import CONTACT, FootingFinder, SeatedElement
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import UNRESOLVED, edges, polygons, share_in
from ifcslab.reading.geometry.prisms import Plane, Prism, Solid
from ifcslab.reading.geometry.runs import enclosing_run
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.load_paths import LoadPaths
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import Material, Placement
from slabengine.model.footings import Footing, FootingLayer, FootingLoad, GradeBeam, Pile
from slabengine.text import Text

SEAM = 0.03  # half the widest gap between the pieces of one footing
PEDESTAL_AREA = 0.3  # of the footing's, at most
LOWEST_PEDESTAL = 0.15
HIGHEST_TIE = 1.5  # over a footing's top, of a beam that frames into its column
DEEPEST_BURIED = 3.0
SURELY_RAFT = 0.45  # the thickness from which a slab on the ground is no mere floor
BEAM_SHAPE = 3.0  # its length over its width, at least
BESIDE_FOOTING = 2.0  # the stretch of a grade beam whose section takes the footing's moment
SHORTEST_STRETCH = 0.3
TIE = Text("It is a beam between footings, with no column or wall on it.")
GRADE_BEAM = Text(
    "It is a grade beam. Any moment that it takes off a footing is checked with that footing; its "
    "own span is not."
)


def footings_of(
    elements: Sequence[Element], paths: LoadPaths, ifc_files: Sequence[ifcopenshell.file]
) -> tuple[Footing, ...]:
    """Every element whose role is footing, and the slabs on the ground that are rafts."""
    try:
        return _footings(elements, paths, ifc_files)
    except UNRESOLVED:
        reason = (Text("The shapes of the footings could not be worked out."),)
        drawn = (x for x in elements if x.body and x.role == "footing")
        return tuple(
            Footing(id=x.id, outline=x.plan, bottom=x.low, top=x.high, doubts=reason) for x in drawn
        )


def _footings(
    elements: Sequence[Element], paths: LoadPaths, ifc_files: Sequence[ifcopenshell.file]
) -> tuple[Footing, ...]:
    blocks, left_out = footing_blocks(elements, ifc_files)
    if not blocks:
        return ()
    standing = FootingFinder(paths, blocks).standing
    present = [each for each in elements if each.body]
    ties = _tie_beams(present, (x for x in blocks if not _bears(standing[x].values())))
    slabs = Nearby([each for each in present if each.role == "ground"])
    footings = []
    for block in blocks:
        seated = list(standing[block].values())
        if _bears(seated) or not block.is_slab:
            footings.append(FootingDraft(block, seated, ties, slabs).footing())
    listed = _only_listed(left_out, ties, footings)
    return tuple(sorted((*footings, *listed), key=lambda footing: footing.id))


def _only_listed(
    left_out: dict[Element, Text], ties: Nearby[Element], footings: Sequence[Footing]
) -> list[Footing]:
    """Each with the reason why it is not checked: those ``left_out``, and the grade beams."""
    tying = {beam.id for footing in footings for beam in footing.beams}
    reasons = left_out | {x: GRADE_BEAM for x in ties.items if x.id in tying and x.role == "load"}
    return [replace(_bare(FootingBlock([x])), left_out=why) for x, why in reasons.items()]


def _tie_beams(elements: Sequence[Element], idle: Iterable[FootingBlock]) -> Nearby[Element]:
    """Long concrete beams that hold no floor, and long footings that bear nothing."""
    beams = [x for x in elements if x.kind == "beam" and x.role == "load"]
    beams += [block.element for block in idle if not block.is_slab]
    return Nearby([x for x in beams if x.material == Material.CONCRETE and _is_long(x)])


def _bears(seated: Iterable[SeatedElement]) -> bool:
    return any(each.carries for each in seated)


def _is_long(beam: Element) -> bool:
    run = enclosing_run(beam.plan)
    return run.length >= BEAM_SHAPE * run.width


def _bare(block: FootingBlock) -> Footing:
    """With its outline, and axes at its middle and along its longest side."""
    plan, element = block.plan, block.element
    if len(block.elements) > 1:
        plan = plan.buffer(SEAM, join_style="mitre").buffer(-SEAM, join_style="mitre")
    plan = plan.simplify(1e-3)
    sides = np.diff(edges(plan), axis=1)[:, 0]
    x, y = sides[np.hypot(*sides.T).round(3).argmax()]
    angle = (math.atan2(y, x) + math.pi / 2) % math.pi - math.pi / 2
    return Footing(
        id=element.id,
        outline=plan,
        bottom=round(block.low, 4),
        top=round(block.high, 4),
        placement=Placement((plan.centroid.x, plan.centroid.y), angle),
        concrete=replace(element.concrete, unit_weight=_unit_weight(element)),
        material=element.material,
        joined=tuple(each.id for each in block.elements[1:]),
    )


def _unit_weight(element: Element) -> float:
    is_concrete = element.material == Material.CONCRETE and not element.given.unit_weight
    return element.concrete.unit_weight if is_concrete else element.unit_weight


@dataclass(eq=False)
class FootingDraft:
    """A block, with what stands on it and lies near it."""

    block: FootingBlock
    seated: list[SeatedElement]
    ties: Nearby[Element]
    slabs: Nearby[Element]

    def footing(self) -> Footing:
        block, bare = self.block, self._bare
        prisms = [prism for prism in block.solid.prisms if prism not in self._pedestals]
        top = round(max(prism.high for prism in prisms), 4)
        is_tie = block.element in self.ties.items and not self._has_upright
        over = self.slabs.at(block.plan, block.high, block.high + DEEPEST_BURIED)
        cover = [
            x.high for x in over if x not in block.elements and share_in(block.plan, x.plan) > 0.1
        ]
        return replace(
            bare,
            top=top,
            layers=self._layers(prisms, top),
            loads=tuple(map(self._load, self.seated)),
            piles=tuple(sorted(map(self._pile, block.piles))),
            beams=tuple(self._beams()),
            buried=round(max(min(cover, default=top) - top, 0.0), 3),
            presumed=block.is_slab and top - bare.bottom < SURELY_RAFT and not block.piles,
            left_out=TIE if is_tie else None,
            doubts=tuple(self._doubts()),
            notes=tuple(self._notes()),
        )

    @cached_property
    def _bare(self) -> Footing:
        return _bare(self.block)

    @property
    def _has_upright(self) -> bool:
        return any(_kind(each) != "other" or each.carries for each in self.seated)

    def _local(self, shape: Any) -> Any:
        to_local: Any = self._bare.placement.to_local
        return shapely.transform(shape, to_local, interleaved=False)

    @cached_property
    def _pedestals(self) -> dict[Prism, float]:
        """Small upright blocks on its top, with their heights."""
        found, solid = {}, self.block.solid
        for prism in solid.prisms:
            if prism.top.slope or prism.plan.area > PEDESTAL_AREA * solid.area:
                continue
            others = (
                x for x in solid.prisms if x is not prism and x.plan.dwithin(prism.plan, SEAM)
            )
            rise = prism.high - max((other.high for other in others), default=prism.high)
            if rise >= LOWEST_PEDESTAL:
                found[prism] = rise
        return found

    def _layers(self, prisms: list[Prism], top: float) -> tuple[FootingLayer, ...]:
        """Empty for one that is as thick all over. A pedestal is cut off at its foot."""
        bare = self._bare
        stumps = [
            Prism(prism.plan, prism.bottom, Plane(prism.high - rise))
            for prism, rise in self._pedestals.items()
            if prism.low < prism.high - rise - SEAM
        ]
        volume = sum(prism.plan.area * prism.height for prism in (*prisms, *stumps))
        if math.isclose(volume, bare.outline.area * (top - bare.bottom), rel_tol=0.005):
            return ()
        turn = Placement(angle=bare.placement.angle)
        return tuple(
            FootingLayer(
                self._local(prism.plan),
                prism.top.at(*bare.placement.origin) - bare.bottom,
                turn.to_local(prism.top.dx, prism.top.dy),
                prism.bottom.at(*prism.centre) - bare.bottom,
            )
            for prism in (*prisms, *stumps)
        )

    def _load(self, seated: SeatedElement) -> FootingLoad:
        """A pedestal spreads it at 45°, as far as its sides."""
        element, pieces, load = seated.carrier.element, _distinct(seated.pieces), seated.load
        footprint, height, weight = shapely.union_all(pieces), 0.0, 0.0
        for prism, rise in self._pedestals.items():
            if share_in(footprint, prism.plan) > 0.5:
                spread = footprint.buffer(rise, join_style="mitre") & prism.plan
                pieces, height = polygons(spread), rise
                weight = spread.area * rise * self._bare.concrete.unit_weight
        if seated.gap > CONTACT:
            weight += footprint.area * seated.gap * self._bare.concrete.unit_weight
        return FootingLoad(
            element.id,
            tuple(map(self._local, pieces)),
            _kind(seated),
            tuple(seated.carries.items()),
            load.dead + weight,
            load.live,
            element.material,
            element.concrete,
            height,
            (load.doubt,) if load.doubt else (),
        )

    def _pile(self, pile: Solid) -> Pile:
        """By its section under the cap."""
        head = pile.section(min(pile.high, self.block.low) - CONTACT).convex_hull
        head = self._local(pile.plan if head.is_empty else head)
        diameter = math.sqrt(4 * head.area / math.pi)
        return Pile(head.centroid.coords[0], diameter, self.block.low - pile.low)

    def _beams(self) -> Iterator[GradeBeam]:
        """Those that touch it, or frame into a column just over it."""
        block, placement = self.block, self._bare.placement
        columns = [x.carrier.plan for x in self.seated if _kind(x) == "column"]
        for beam in self.ties.at(block.plan, block.low, block.high + HIGHEST_TIE, reach=CONTACT):
            touches = beam.low <= block.high + CONTACT
            frames = any(beam.plan.dwithin(column, CONTACT) for column in columns)
            if beam not in block.elements and (touches or frames):
                run = enclosing_run(beam.plan)
                start, end = (np.array(placement.to_local(*at)) for at in (run.start, run.end))
                x, y = ((end - start) / run.length).tolist()
                length = float(max(np.hypot(*start), np.hypot(*end)))
                sizes = _section_beside(beam.solid, LineString([run.start, run.end]), block.plan)
                yield GradeBeam((x, y), length, beam.id, *sizes, beam.concrete)

    def _doubts(self) -> Iterator[Text]:
        if self.block.element.predefined == "PILE_CAP" and not self.block.piles:
            yield Text("It is a pile cap, but no piles were found under it.")

    def _notes(self) -> Iterator[Text]:
        if self.block.is_slab:
            yield Text(
                "A thick slab on the ground is taken to be a raft, where columns or walls stand "
                "on it with no footing under them."
            )
        if any(each.gap > 2 * CONTACT for each in self.seated):
            yield Text("A column or wall that ends above its footing is taken to run down to it.")


def _section_beside(beam: Solid, axis: LineString, footing: BaseGeometry) -> tuple[float, float]:
    """A grade beam's mean width and depth next to a footing. Others may notch it farther on."""
    zone = footing.buffer(BESIDE_FOOTING, join_style="mitre").difference(footing)
    prisms = [part for each in beam.prisms for part in each.within(each.plan.intersection(zone))]
    stretch = axis.intersection(zone)
    if prisms and stretch.length > SHORTEST_STRETCH:
        beam = Solid(tuple(prisms))
    else:
        stretch = axis
    return round(beam.area / stretch.length, 3), round(beam.volume / beam.area, 3)


def _kind(seated: SeatedElement) -> Literal["column", "wall", "other"]:
    if isinstance(seated.carrier, ColumnSegment):
        return "column"
    return "wall" if isinstance(seated.carrier, WallSegment) else "other"


def _distinct(pieces: list[Polygon]) -> list[Polygon]:
    """Stretches of one straight wall that touch are one piece."""
    merged = polygons(shapely.union_all(pieces))
    straight = all(part.area > 0.9 * part.minimum_rotated_rectangle.area for part in merged)
    return merged if straight else pieces
