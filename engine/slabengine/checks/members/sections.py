"""The design section of a cut, which may cross drops, steps and ribs."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import shapely

from slabengine.analysis.edge_beams import EdgeBeams
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.heads import find_heads, slab_around
from slabengine.codes.code import Code
from slabengine.codes.rules.members.base import Section, SectionKind
from slabengine.layout.parts import DesignSection, Layout, Panel, Strip
from slabengine.layout.topping import across_ribs
from slabengine.model import Direction, Face, Floor, SlabRegion
from slabengine.units import MM

DROP_SHARE = 0.5  # a drop under this much of a cut is the compression zone for all its top bars

Parts = list[tuple[float, SlabRegion]]  # the width and the region of each part of a cut


class _RibsInSection(NamedTuple):
    """The ribs that a section cuts through. In solid slab, all is zero."""

    voids: float  # the total width between them
    number: float
    width: float  # of the narrowest
    topping: float  # the thinnest
    one_way: bool


def bar_inset(floor: Floor) -> float:
    """From a slab's face to the mean of its two layers of bars."""
    return floor.cover + floor.bar


def panel_kind(panel: Panel) -> SectionKind:
    """How a panel works. It is flat wherever a line of columns carries it."""
    ends = panel.edges if panel.action == "two_way" else panel.ends(panel.direction)
    if any(edge.support == "columns" for edge in ends):
        return "flat"
    return "supported" if panel.action == "two_way" else "one_way"


class SlabSections:
    """The sections of one floor."""

    def __init__(self, floor: Floor, layout: Layout, code: Code) -> None:
        self.floor, self.rules, self.panels = floor, code.members, layout.panels
        beams, as_flat = EdgeBeams(floor, code), code.members.flat_on_flexible_beams
        # The panels that this code takes for flat slabs, though they have beams.
        self.on_flexible_beams = [p for p in layout.panels if as_flat and beams.flexible(p)]
        panels = _strip_panels(layout)
        self._kinds: dict[Strip, SectionKind] = {
            strip: "flat" if panel in self.on_flexible_beams else panel_kind(panel)
            for strip, panel in panels.items()
        }
        self._determinate = {strip for strip, panel in panels.items() if _overhangs(strip, panel)}
        self.heads = find_heads(floor, layout, code.members)
        self._around = {id(region): slab_around(floor, region) for region in floor.regions}
        self._over = {id(head.region): head for head in self.heads.values()}
        self._known: dict[tuple[object, ...], Section] = {}

    def kind(self, strip: Strip) -> SectionKind:
        return self._kinds.get(strip, "flat")

    def of(
        self, strip: Strip, cut: DesignSection, face: Face, inset: float | None = None
    ) -> Section:
        """The section with ``face`` in tension and its bars' centres ``inset`` from that face.

        Parts of different depth count at their mean, which is exact for evenly spread bars.
        """
        inset = bar_inset(self.floor) if inset is None else inset
        kind, determinate = self.kind(strip), strip in self._determinate
        shape = tuple((id(part.region), round(part.high - part.low, 5)) for part in cut.parts)
        key = (shape, cut.direction, kind, face, inset, determinate)
        if key not in self._known:
            section = self._section(cut, kind, face, inset)
            self._known[key] = replace(section, determinate=determinate)
        return self._known[key]

    def shear_thickness(self, region: SlabRegion, inset: float) -> float:
        """The thickness that counts in shear: a code may limit a drop's effective depth."""
        slab = self._around[id(region)].thickness
        return min(region.thickness, inset + self.rules.deepest_drop * max(slab - inset, MM))

    def hogging_thickness(self, region: SlabRegion, inset: float) -> float:
        """The thickness that counts for top bars."""
        slab = self._around[id(region)].thickness
        return min(slab + self._projection(region, inset), self.shear_thickness(region, inset))

    def _section(self, cut: DesignSection, kind: SectionKind, face: Face, inset: float) -> Section:
        direction = cut.direction
        every = [(part.high - part.low, part.region) for part in cut.parts]
        # Beside solid slab, a topping whose ribs run the other way adds no strength.
        deep = [part for part in every if not across_ribs(part[1], direction)] or every
        parts = self._in_compression(deep, inset) if face == "top" else deep
        ribs = _ribs_across(parts, direction)
        section = Section(
            width=_width(parts) - ribs.voids,
            depth=_mean(parts, lambda region: self._depth(region, direction, face, inset)),
            height=_mean(deep, lambda region: _height(region, direction)),
            concrete=min((region.concrete for _, region in parts), key=lambda c: c.fc),
            steel=self.floor.steel,
            face=face,
            kind="joist" if ribs.one_way else kind,
            area=sum(width * _solid_depth(region, direction) for width, region in every),
            ribs=ribs.number,
            rib_width=ribs.width,
        )
        if face == "bottom":
            return replace(section, overhangs=ribs.voids, flange_depth=ribs.topping)
        return replace(section, tension_overhangs=ribs.voids, tension_flange=ribs.topping)

    def _in_compression(self, parts: Parts, inset: float) -> Parts:
        """Under hogging: the drops alone if they are wide enough, or else all the parts."""
        drops = [part for part in parts if self._projection(part[1], inset) > 0]
        return drops if _width(drops) >= DROP_SHARE * _width(parts) else parts

    def _depth(self, region: SlabRegion, direction: Direction, face: Face, inset: float) -> float:
        if across_ribs(region, direction):
            return _height(region, direction) / 2  # a mesh at the middle of the topping
        if face == "bottom":  # its bars run straight through a drop
            thickness = min(self._around[id(region)].thickness, region.thickness)
        else:
            thickness = self.hogging_thickness(region, inset)
        return max(thickness - inset, MM)

    def _projection(self, region: SlabRegion, inset: float) -> float:
        """What a drop adds to the depth in flexure. A shear cap adds nothing."""
        slab = self._around[id(region)].thickness
        projection, head = max(region.thickness - slab, 0.0), self._over.get(id(region))
        if head is None:  # a band or a thickening, away from columns
            return projection
        if not head.full_drop:
            return 0.0
        return self.rules.useful_projection(projection, head.reach, slab - inset)


def slab_sections(subject: AnalysedFloor) -> SlabSections:
    return subject.once(_slab_sections)


def edge_beams(subject: AnalysedFloor) -> EdgeBeams:
    return subject.once(_edge_beams)


def _edge_beams(subject: AnalysedFloor) -> EdgeBeams:
    return EdgeBeams(subject.floor, subject.code)


def _slab_sections(subject: AnalysedFloor) -> SlabSections:
    return SlabSections(subject.floor, subject.layout, subject.code)


def _width(parts: Parts) -> float:
    return sum(width for width, _ in parts)


def _mean(parts: Parts, value: Callable[[SlabRegion], float]) -> float:
    return sum(width * value(region) for width, region in parts) / _width(parts)


def _ribs_across(parts: Parts, direction: Direction) -> _RibsInSection:
    ribbed = [(w, r.ribs) for w, r in parts if r.ribs and direction in r.ribs.directions]
    return _RibsInSection(
        voids=sum(width * (1 - ribs.width / ribs.spacing) for width, ribs in ribbed),
        number=sum(width / ribs.spacing for width, ribs in ribbed),
        width=min((ribs.width for _, ribs in ribbed), default=0.0),
        topping=min((ribs.topping for _, ribs in ribbed), default=0.0),
        one_way=any(len(ribs.directions) == 1 for _, ribs in ribbed),
    )


def _height(region: SlabRegion, direction: Direction) -> float:
    if region.ribs and across_ribs(region, direction):
        return region.ribs.topping
    return region.thickness


def _solid_depth(region: SlabRegion, direction: Direction) -> float:
    """Concrete area per width of cut."""
    ribs = region.ribs
    if ribs is None or across_ribs(region, direction):
        return _height(region, direction)
    return ribs.topping + (region.thickness - ribs.topping) * ribs.width / ribs.spacing


def _overhangs(strip: Strip, panel: Panel) -> bool:
    return panel.action == "cantilever" and panel.direction == strip.direction


def _strip_panels(layout: Layout) -> dict[Strip, Panel]:
    """The panel at the middle of each strip, which says how it works."""
    strips = [strip for strip in layout.strips if strip.cuts]
    if not strips or not layout.panels:
        return {}
    tree = shapely.STRtree([panel.outline for panel in layout.panels])
    middles = shapely.points([strip.cuts[len(strip.cuts) // 2].centre for strip in strips])
    return {strip: layout.panels[i] for strip, i in zip(strips, tree.nearest(middles), strict=True)}
