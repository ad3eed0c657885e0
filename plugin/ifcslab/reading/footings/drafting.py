"""Footings as the engine takes them, each in its own axes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal

import ifcopenshell
import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.element import Element
from ifcslab.reading.footings.blocks import FootingBlock, footing_blocks, pile_solids
from ifcslab.reading.footings.grade_beams import HIGHEST_TIE, TieBeam, grade_beams, tie_beam
from ifcslab.reading.footings.standing import CONTACT, FootingFinder, SeatedElement
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import UNRESOLVED, edges, polygons, share_in
from ifcslab.reading.geometry.prisms import Plane, Prism, Solid
from ifcslab.reading.geometry.runs import enclosing_run
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.load_paths import LoadPaths
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import Material, Placement
from slabengine.model.footings import Footing, FootingLayer, FootingLoad, GradeBeam, Pile, Strap
from slabengine.text import Text

SEAM = 0.03  # half the widest gap between the pieces of one footing
PEDESTAL_AREA = 0.3  # of the footing's, at most
LOWEST_PEDESTAL = 0.15
DEEPEST_BURIED = 3.0
SURELY_RAFT = 0.45  # the thickness from which a slab on the ground is no mere floor
BEAM_SHAPE = 3.0  # its length over its width, at least
BESIDE_FOOTING = 2.0  # the stretch of a grade beam whose section takes the footing's moment
SHORTEST_STRETCH = 0.3
STRAIGHT = 0.7  # of the rectangle round it, that a straight beam fills
BENT = Text("It is a grade beam that is bent or curved, and only straight ones are checked.")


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
    (blocks, left_out), beams = footing_blocks(elements, ifc_files), grade_beams(paths)
    if not blocks and not beams:
        return ()
    finder = FootingFinder(paths, blocks, beams)
    seated = {block: list(finder.standing[block].values()) for block in blocks}
    blocks = [block for block in blocks if _bears(seated[block]) or not block.is_slab]
    bearing = [block for block in blocks if not _is_tie(block, seated[block])]
    bases = Nearby[FootingBlock | Solid]([*bearing, *(pile_solids(ifc_files) if beams else ())])
    ties = [tie_beam(block, (), bases) for block in blocks if _may_tie(block, seated[block])]
    for beam in beams:
        ties.append(tie_beam(FootingBlock([beam.element]), paths.shares_of(beam), bases))
        seated[ties[-1].block] = list(finder.on_beams[beam].values())
    slabs = Nearby([each for each in elements if each.body and each.role == "ground"])
    straps = Nearby([tie for tie in ties if _is_long(tie.block.element)])
    footings = [FootingDraft(x, seated[x], straps, slabs).footing() for x in bearing]
    footings += [
        FootingDraft(tie.block, seated[tie.block], straps, slabs).grade_beam(tie)
        for tie in ties
        if tie.block not in bearing
    ]
    footings += [replace(_bare(FootingBlock([x])), left_out=why) for x, why in left_out.items()]
    return tuple(sorted(footings, key=lambda footing: footing.id))


def _may_tie(block: FootingBlock, seated: Sequence[SeatedElement]) -> bool:
    """A long concrete footing under nothing that holds a floor."""
    is_concrete = block.element.material == Material.CONCRETE
    return is_concrete and not (block.is_slab or _bears(seated)) and _is_long(block.element)


def _is_tie(block: FootingBlock, seated: Sequence[SeatedElement]) -> bool:
    """Under a wall or column of any kind it is a strip."""
    return _may_tie(block, seated) and all(_kind(each) == "other" for each in seated)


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
    ties: Nearby[TieBeam]
    slabs: Nearby[Element]

    def footing(self) -> Footing:
        block, bare = self.block, self._bare
        prisms = [prism for prism in block.solid.prisms if prism not in self._pedestals]
        top = round(max(prism.high for prism in prisms), 4)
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
            doubts=tuple(self._doubts()),
            notes=tuple(self._notes()),
        )

    def grade_beam(self, tie: TieBeam) -> Footing:
        bare, run = self._bare, tie.run
        if self.block.plan.area < STRAIGHT * run.length * run.width:
            return replace(bare, left_out=BENT)
        if self.block.element.role == "footing" and not (self.seated or tie.supports[1:]):
            return replace(bare, left_out=Text("No column or wall was found to stand on it."))
        ends = ([bare.placement.to_local(*run.at(x))[0] for x in each] for each in tie.supports)
        beam = GradeBeam(
            **{field.name: getattr(bare, field.name) for field in fields(bare)},
            supports=tuple(sorted((min(each), max(each)) for each in ends)),
            on_ground=tie.on_ground,
        )
        layers = self._layers(list(self.block.solid.prisms), bare.top)
        return replace(beam, layers=layers, loads=tuple(map(self._load, self.seated)))

    @cached_property
    def _bare(self) -> Footing:
        return _bare(self.block)

    def _local(self, shape: Any) -> Any:
        to_local: Any = self._bare.placement.to_local
        return shapely.transform(shape, to_local, interleaved=False)

    @cached_property
    def _pedestals(self) -> dict[Prism, float]:
        """Small upright blocks on its top, with their heights."""
        found, solid = {}, self.block.solid
        for prism in () if self.block.element.role == "load" else solid.prisms:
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
            seated.carrier.high - seated.carrier.low,
        )

    def _pile(self, pile: Solid) -> Pile:
        """By its section under the cap."""
        head = pile.section(min(pile.high, self.block.low) - CONTACT).convex_hull
        head = self._local(pile.plan if head.is_empty else head)
        diameter = math.sqrt(4 * head.area / math.pi)
        return Pile(head.centroid.coords[0], diameter, self.block.low - pile.low)

    def _beams(self) -> Iterator[Strap]:
        """Those that touch it, or frame into a column just over it."""
        block, placement = self.block, self._bare.placement
        columns = [x.carrier.plan for x in self.seated if _kind(x) == "column"]
        for beam in self.ties.at(block.plan, block.low, block.high + HIGHEST_TIE, reach=CONTACT):
            touches = beam.low <= block.high + CONTACT
            frames = any(beam.plan.dwithin(column, CONTACT) for column in columns)
            if beam.block is not block and (touches or frames):
                way = Placement(angle=placement.angle).to_local(*beam.run.direction)
                sizes = _section_beside(beam.solid, beam.run.axis, block.plan)
                element = beam.block.element
                yield Strap(way, beam.lever(block.plan), element.id, *sizes, element.concrete)

    def _doubts(self) -> Iterator[Text]:
        if self.block.element.predefined == "PILE_CAP" and not self.block.piles:
            yield Text("It is a pile cap, but no piles were found under it.")
        uprights = [each for each in self.seated if _kind(each) != "other"]
        idle = all(each.idle for each in uprights)
        if idle and any(_kind(each) == "column" for each in uprights) and not _bears(self.seated):
            yield Text("Nothing in the model rests on its column, so its load is not known.")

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
