"""The concrete of each section for one-way shear, what it can carry, and the steel it needs."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import get_args

import numpy as np
import shapely

from slabengine.analysis.actions import Floats
from slabengine.analysis.plate.linework import nearest_shapes
from slabengine.checks.members.batches import SectionTable
from slabengine.checks.members.heads import slab_around
from slabengine.checks.members.ribs import within_joist_limits
from slabengine.checks.members.sections import SlabSections, bar_inset, panel_kind
from slabengine.checks.members.shear_sections import ShearSections
from slabengine.checks.members.table import plain_moment
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.base import Reals, SectionKind, where
from slabengine.codes.rules.members.shear import SupportKind
from slabengine.model import DIRECTIONS, Concrete, Face, SlabRegion
from slabengine.units import MM

SUPPORTS: tuple[SupportKind, ...] = get_args(SupportKind)
MODEST_STEEL = 0.015  # the most flexural steel, over b·d, that a design adds for shear's sake
CONTENDER = 0.4  # of the largest stress among sections of one name: less than that cannot govern
_HALVINGS = 14


class ShearPlan:
    """The sections that may govern. Arrays run over them, and `rows` finds them in `found`."""

    def __init__(self, slab: SlabSections, found: ShearSections) -> None:
        self.slab, self.found, self.rules = slab, found, slab.rules
        self.region = nearest_shapes(slab.floor.region_index, found.pieces.middles)
        self._pieces = _concrete(slab, self.region, found.pieces.normals)
        self.rows = rows = self._contenders()
        self.names = [found.names[row] for row in rows.tolist()]
        self.demand, hogging, sagging = (np.asarray(force)[rows] for force in found.forces[:3])
        self.top, self.moment = hogging > sagging, np.maximum(hogging, sagging)
        self._lengths = found.shares[rows].multiply(found.pieces.lengths).tocsr()
        self.length = self._lengths.sum(axis=1)
        self._spread = np.maximum(found.least[rows] / self.length, 1.0)
        self.sections = SectionTable(self._sections())
        self.width, self.depth = self.sections.sizes["width"], self.sections.sizes["depth"]
        self.support = np.array([SUPPORTS.index(found.support[i]) for i in rows.tolist()], float)
        self.breadth = np.maximum(found.breadth, found.least)[rows]
        self.span = self.moment / np.maximum(self.demand * self.depth, 1e-9)
        self.joists = within_joist_limits(slab)

    def total(self, per_width: Floats) -> Floats:
        """The sum over each section of a value that is given for each piece."""
        return np.asarray(self._lengths @ per_width * self._spread)

    def per_piece(self, totals: Floats) -> Floats:
        """For each piece, the largest value per width among the sections that it lies in."""
        section, piece = self._lengths.nonzero()
        largest = np.zeros(len(self.region))
        np.maximum.at(largest, piece, (totals / (self.length * self._spread))[section])
        return largest

    @cached_property
    def uncracked(self) -> Floats:
        return np.asarray(self.moment <= self.sections.map(plain_moment, self.depth))

    def shrinkage_steel(self) -> Floats:
        height = self.sections.sizes["height"]
        ratio = self.rules.shrinkage_ratio(self.slab.floor.steel, height)
        return np.asarray(ratio * self.width * height)

    def flexural_steel(self, moment: Floats) -> Floats:
        """What these moments need, and no less than shrinkage does."""
        moment = np.nan_to_num(moment, posinf=0.0)
        required = self.sections.map(self.rules.required_steel, self.depth, moment)
        most = self.sections.map(self.rules.ductile_steel, self.depth)
        return np.maximum(np.minimum(required, most), self.shrinkage_steel())

    def modest_steel(self, depth: Floats) -> Floats:
        most = self.sections.map(self.rules.ductile_steel, depth)
        return np.minimum(MODEST_STEEL * self.width * depth, most)

    @cached_property
    def needed(self) -> Floats:
        """The steel with which each section passes at its own depth."""
        return self.steel_to_pass(self.depth)

    def steel_to_pass(self, depth: Floats) -> Floats:
        """The least steel with which each section passes; modest steel where that is too little."""
        columns = (self.modest_steel(depth), self.demand, self.span, self.breadth, self.support)
        return self.sections.map(self._steel_to_pass, depth, *columns)

    def capacity(self, depth: Floats, steel: Floats) -> Floats:
        """φVc of each section."""
        columns = (steel, self.span, self.breadth, self.support)
        return self.sections.map(self._capacity, depth, *columns)

    def _steel_to_pass(
        self, section: Section, most: Floats, demand: Floats, *columns: Floats
    ) -> Floats:
        low = np.zeros(len(most))
        high = np.where(self._capacity(section, low, *columns) >= demand, 0.0, most)
        for _ in range(_HALVINGS if high.any() else 0):
            middle = (low + high) / 2
            enough = self._capacity(section, middle, *columns) >= demand
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        return high

    def _capacity(
        self, section: Section, steel: Floats, span: Floats, breadth: Floats, support: Floats
    ) -> Reals:
        capacity = np.zeros(len(steel))
        for index in np.flatnonzero(np.bincount(support.astype(int))).tolist():
            state = self._state(section, steel, span, breadth, index)
            capacity = where(support == index, self.rules.concrete_shear(section, state), capacity)
        return capacity

    def one(self, index: int, depth: Floats, steel: Floats) -> tuple[Section, ShearState]:
        section, support = self.sections.one(index, depth), int(self.support[index])
        sizes = (float(column[index]) for column in (steel, self.span, self.breadth))
        return section, self._state(section, next(sizes), next(sizes), next(sizes), support)

    def _state(
        self, section: Section, steel: Reals, span: Reals, breadth: Reals, support: int
    ) -> ShearState:
        joists = self.joists & (section.ribs * section.rib_width > 0.99 * section.width)
        return ShearState(steel, span, support=SUPPORTS[support], joists=joists, breadth=breadth)

    def regions(self, index: int) -> list[SlabRegion]:
        """Those that a section crosses."""
        start, end = self._lengths.indptr[index : index + 2]
        numbers = dict.fromkeys(self.region[self._lengths.indices[start:end]].tolist())
        return [self.slab.floor.regions[number] for number in numbers]

    def _contenders(self) -> np.ndarray:
        found, pieces = self.found, self._pieces
        lengths = found.pieces.lengths
        spread = np.maximum(found.least / (found.shares @ lengths), 1.0)
        area = found.shares @ (lengths * pieces["web"] * pieces["bottom"]) * spread
        stress = np.nan_to_num(found.forces.shear / area, nan=np.inf)
        _, name = np.unique(found.names, return_inverse=True)
        largest = np.zeros(name.max() + 1)
        np.maximum.at(largest, name, stress)
        return np.flatnonzero(stress >= CONTENDER * largest[name])

    def _sections(self) -> list[Section]:
        """Pieces of different depth count at their mean, which is exact for evenly spread bars."""
        pieces, floor = self._pieces, self.slab.floor
        width = self.total(pieces["web"])
        top, bottom, height = (
            self.total(pieces["web"] * pieces[name]) / width for name in ("top", "bottom", "height")
        )
        neck = self.found.neck[self.rows]
        depth = np.minimum(np.where(self.top, top, bottom), neck - bar_inset(floor)).clip(MM)
        sizes = np.column_stack(
            [width, depth, np.minimum(height, neck), self.total(pieces["ribs"])]
        ).tolist()
        kinds, sections = _kinds(self.slab, self.found.middles[self.rows]), []
        crossed = self.region[self._lengths.indices].tolist()
        weakest: dict[tuple[int, ...], Concrete] = {}
        rows = zip(kinds, sizes, self.top.tolist(), pairwise(self._lengths.indptr), strict=True)
        for kind, (web, d, h, count), at_top, (start, end) in rows:
            numbers = tuple(dict.fromkeys(crossed[start:end]))
            if numbers not in weakest:
                concretes = (floor.regions[number].concrete for number in numbers)
                weakest[numbers] = min(concretes, key=lambda each: each.fc)
            face: Face = "top" if at_top else "bottom"
            section = Section(web, d, h, weakest[numbers], floor.steel, face, kind)
            if count:
                section = _ribbed(section, [floor.regions[number] for number in numbers], count)
            sections.append(section)
        return sections


def _ribbed(section: Section, regions: Sequence[SlabRegion], count: float) -> Section:
    ribs = [region.ribs for region in regions if region.ribs]
    kind = "joist" if any(len(each.directions) == 1 for each in ribs) else section.kind
    return replace(section, kind=kind, ribs=count, rib_width=min(each.width for each in ribs))


def _kinds(slab: SlabSections, points: Floats) -> list[SectionKind]:
    """How the slab works, by the panel at each point."""
    if not slab.panels:
        return ["flat"] * len(points)
    kinds: list[SectionKind] = [
        "flat" if p in slab.on_flexible_beams else panel_kind(p) for p in slab.panels
    ]
    tree = shapely.STRtree([panel.outline for panel in slab.panels])
    return [kinds[index] for index in nearest_shapes(tree, points).tolist()]


def _concrete(slab: SlabSections, region: np.ndarray, normals: Floats) -> dict[str, Floats]:
    """For each piece: its share of web, its ribs per width, its height, and its effective depth
    with the top or the bottom in tension."""
    floor, inset = slab.floor, bar_inset(slab.floor)
    names = ("web", "ribs", "height", "top", "bottom")
    values = np.zeros((len(region), len(names)))
    for index in np.unique(region).tolist():
        own, each = np.flatnonzero(region == index), floor.regions[index]
        straight = min(slab_around(floor, each).thickness, each.thickness)  # bottom bars' slab
        depths = max(slab.shear_thickness(each, inset) - inset, MM), max(straight - inset, MM)
        values[own] = 1.0, 0.0, each.thickness, *depths
        if ribs := each.ribs:
            axes = [DIRECTIONS.index(direction) for direction in ribs.directions]
            count = np.abs(normals[own][:, axes]).sum(axis=1) / ribs.spacing
            values[own, 0], values[own, 1] = np.minimum(count * ribs.width, 1.0), count
            # Along the ribs the topping works alone, with a mesh at its middle.
            bare = own[count * ribs.width * depths[0] < ribs.topping**2 / 2]
            values[bare] = 1.0, 0.0, ribs.topping, ribs.topping / 2, ribs.topping / 2
    return dict(zip(names, values.T, strict=True))
