"""The bars of a layer at their level, with the hooks, legs and laps in which they end."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.bars.arrays import Array, Table, largest, ranges
from slabengine.bars.concrete.host import HostFloor
from slabengine.bars.concrete.layers import BarLayer, face_level
from slabengine.bars.concrete.sections import regions_at, seen
from slabengine.bars.placing.lines import ROLES, Bars
from slabengine.bars.provided.runs import BarRuns
from slabengine.codes.rules.bars import Bond
from slabengine.model import SlabRegion
from slabengine.model.geometry import to_plan
from slabengine.units import MM

SHORTEST_HOOKED = 0.35
BOTTOM_ANCHORED = 1 / 3  # of their force, the most that codes ask of bottom bars at a support
APART = 0.5  # the hooks of bars that lie further apart do not crowd each other
SMOOTH_KINK = 30 * MM  # faces that meet within this are one bent surface


@dataclass(frozen=True, eq=False)
class Ends(Table):
    """How one end of each bar is finished."""

    hook: Array  # whether it has a 180° hook
    side: Array  # how far that leans sideways, where the slab is too thin for it upright
    tail: Array  # length by which it runs on round a kink in the slab
    kink: Array  # from the end to that kink
    rise: Array  # of the tail
    down: Array  # length of a leg that turns down into the support, in place of a hook
    back: Array  # length to which the hook's end runs back, as a U-bar


def hook_tail(diameter: Array | float) -> Array:
    """The straight end of a 180° hook."""
    return np.asarray(np.maximum(4 * diameter, 65 * MM))


def bond_in(layer: BarLayer, diameter: Array | float, spacing: float = np.inf) -> Bond:
    """The worst bond of a bar in a layer."""
    regions = [layer.floor.regions[index] for index in layer.regions]
    cover = layer.floor.cover + np.asarray(diameter) / 2
    return Bond(
        diameter,
        layer.floor.steel.fy,
        min(region.concrete.fc for region in regions),
        cover,
        spacing,
        max(region.thickness for region in regions) - (cover if layer.face == "top" else np.inf),
        min(region.concrete.lightweight_factor for region in regions),
        seismic=layer.floor.seismic.declared,
    )


@dataclass(frozen=True, eq=False)
class PlacedBars:
    """The bars of a layer, at their level."""

    layer: BarLayer
    bars: Bars
    clear: float  # from the face to the bars: the cover, and the other layer if that is outside
    pitch: float  # the closest that they may lie
    host: HostFloor
    with_legs: bool = False  # where a support is too narrow for a hook
    spacing: float = 0.0  # of a designed mat, whose bars are cut to round lengths

    @cached_property
    def inset(self) -> Array:
        return self.clear + self.bars.diameter / 2

    @cached_property
    def bond(self) -> Bond:
        return bond_in(self.layer, self.bars.diameter, self.pitch)

    @cached_property
    def radius(self) -> Array:
        """Of a hook's axis."""
        return np.asarray(self.host.rules.bend_radius(self.bond) + self.bars.diameter / 2)

    @cached_property
    def lap(self) -> Array:
        """A class B lap, to the next round length."""
        lap = self.host.rules.lap_length(self.bond)
        if self.bars.welded.any():
            mesh = self.host.rules.mesh_lap(
                self.bond._replace(spacing=np.maximum(self.bars.spread, MM))
            )
            lap = np.where(self.bars.welded, mesh, lap)
        step = self.host.rounding.cut
        return np.ceil(lap / step - 1e-6) * step

    @cached_property
    def ends(self) -> tuple[Ends, Ends]:
        bars = self.bars
        return self._ends(bars.start, bars.at_start, -1), self._ends(bars.end, bars.at_end, 1)

    @cached_property
    def runs(self) -> BarRuns:
        """The bars as straight runs, without their laps: a lap is taken to develop them fully."""
        bars, (first, last) = self.bars, self.ends
        start = bars.start - first.kink
        return BarRuns.of(
            axis=self.layer.axis,
            offset=bars.offset,
            start=start,
            end=bars.end + last.kink,
            z=self.layer.level(start, bars.offset, self.inset),
            grade=self.layer.plane[1],
            diameter=bars.diameter,
            area=bars.area,
            before=first.tail + first.down + first.back,
            after=last.tail + last.down + last.back,
            start_hook=np.where(first.hook + first.down > 0, bars.diameter / 2, np.inf),
            end_hook=np.where(last.hook + last.down > 0, bars.diameter / 2, np.inf),
            start_looped=first.hook > 0,
            end_looped=last.hook > 0,
            spread=bars.spread,
            welded=bars.welded,
            stated_mat=(bars.spread > 0) & (bars.role == ROLES.index("mat")),
            start_lean=np.abs(first.side) / (2 * self.radius),
            end_lean=np.abs(last.side) / (2 * self.radius),
        )

    def _ends(self, station: Array, at_edge: Array, sense: int) -> Ends:
        """A 180° hook at an edge, which fits thin slabs and needs the least length."""
        bars, radius = self.bars, self.radius
        hooked = (at_edge > 0) & (bars.end - bars.start >= SHORTEST_HOOKED) & (bars.welded == 0)
        room = np.zeros(len(bars))
        room[hooked] = self._room(station[hooked], np.flatnonzero(hooked))
        lean = np.sqrt(np.maximum(4 * radius**2 - room**2, 0.0)) * hooked
        side = np.zeros(len(bars))
        for sign in (-1, 1) if lean.any() and not self.layer.ribs else ():
            fits = lean > 0
            for back in (0.1 * MM, radius + hook_tail(bars.diameter)):
                at = (station - sense * back)[fits], (bars.offset + sign * lean)[fits]
                fits[fits] = shapely.intersects_xy(self.layer.reach, *at)
            side = np.where(fits, sign * lean, side)
        hook = hooked & ((lean == 0) | (side != 0))
        ends = Ends.of(hook=hook, side=side, tail=0.0, kink=0.0, rise=0.0, down=0.0, back=0.0)
        if len({region.slope for region in self.layer.floor.regions}) > 1:
            tail, kink, rise = self._round_kinks(station, at_edge > 0, sense)
            ends = replace(ends, hook=hook & (tail == 0), tail=tail, kink=kink, rise=rise)
        if not self.with_legs:
            return ends
        cramped = self._cramped(ends, station, (at_edge > 0) & (ends.tail == 0), sense)
        return self._legs(ends, station, cramped, sense) if cramped.any() else ends

    def _cramped(self, ends: Ends, station: Array, at_edge: Array, sense: int) -> Array:
        """The ends that have too little length inside their support to be anchored by a hook."""
        rules, rows = self.host.rules, np.flatnonzero(at_edge)
        lean = np.abs(ends.side[rows]) / (2 * self.radius[rows])
        spacing = np.maximum(self._to_nearest_end(station, rows), self.pitch)
        bond = bond_in(self.layer, self.bars.diameter[rows])
        bond = bond._replace(spacing=spacing, looped=True, lean=lean)
        needed = rules.tension_length(bond)
        if self.layer.face == "bottom":
            needed = needed * BOTTOM_ANCHORED
        needed = np.where(ends.hook[rows], np.minimum(needed, rules.hook_length(bond)), needed)
        axis, cramped = np.full(len(rows), self.layer.axis), at_edge.copy()
        _, inside = self.host.first_support(axis, self.bars.offset[rows], station[rows], sense)
        cramped[rows] = inside < needed
        return cramped

    def _to_nearest_end(self, station: Array, rows: Array) -> Array:
        """From the ends of some bars to that of any other; inf where all lie well apart."""
        offset = self.bars.offset
        order = np.argsort(offset, kind="stable")
        sides = np.searchsorted(offset[order], [offset[rows] - APART, offset[rows] + APART])
        row, place = ranges(*sides)
        own, other = rows[row], order[place]
        squared = (station[other] - station[own]) ** 2 + (offset[other] - offset[own]) ** 2
        squared[own == other] = np.inf
        return np.sqrt(-largest(row, -squared, len(rows), -np.inf))

    def _legs(self, ends: Ends, station: Array, cramped: Array, sense: int) -> Ends:
        """A lap's length turned down into the support, or back where that is too shallow."""
        bars, layer = self.bars, self.layer
        plan = (station, bars.offset) if layer.direction == "x" else (bars.offset, station)
        room = layer.level(station, bars.offset, self.inset)
        room[cramped] -= self.host.foot(plan[0][cramped], plan[1][cramped])
        deep = room >= self.radius + self.lap + layer.floor.beam_cover
        down = cramped & deep & (layer.face == "top")
        tip = station - sense * (self.radius + self.lap), bars.offset + ends.side
        back = cramped & ~down & ends.hook & shapely.intersects_xy(layer.reach, *tip)
        return replace(
            ends,
            hook=ends.hook & ~down,
            side=ends.side * ~down,
            down=down * self.lap,
            back=back * self.lap,
        )

    def _room(self, station: Array, rows: Array) -> Array:
        """The height that a hook may take, from the bar's axis towards the other face."""
        layer, slabs, floor = self.layer, self.host.slabs, self.layer.floor
        offset, inset = self.bars.offset[rows], self.inset[rows]
        plan = (station, offset) if layer.direction == "x" else (offset, station)
        region = regions_at(floor, *plan)
        row = region + layer.axis * len(floor.regions)
        top = slabs.top[row] + slabs.grade[row] * station + slabs.fall[row] * offset
        below_top = top - layer.level(station, offset, inset)
        solid = np.array([r.ribs.topping if r.ribs else r.thickness for r in floor.regions])
        room = solid[region] - below_top if layer.face == "top" else below_top
        return np.maximum(room - floor.cover - self.bars.diameter[rows] / 2, 0.0)

    def _round_kinks(self, station: Array, at_edge: Array, sense: int) -> Array:
        """Where a ramp meets another slab, bars bend and lap with that slab's own."""
        layer, floor = self.layer, self.layer.floor
        found = np.zeros((3, len(station)))
        margin = floor.cover + floor.bar
        for region in floor.regions:
            if region.slope == layer.slab.slope or (region.ribs and layer.face == "bottom"):
                continue
            other = seen(region.outline, layer.direction)
            for i in np.flatnonzero(
                at_edge & shapely.contains_xy(other, station + sense * 3 * margin, self.bars.offset)
            ):
                if tail := self._tail(region, other, station[i], int(i), sense):
                    found[:, i] = tail
        return found

    def _tail(
        self, region: SlabRegion, outline: BaseGeometry, station: float, bar: int, sense: int
    ) -> tuple[float, float, float] | None:
        """A bar's lap into a region of another slope, if it fits there: its length past the kink,
        its length up to the kink, and its rise."""
        layer, floor = self.layer, self.layer.floor
        margin = floor.cover + floor.bar
        offset, lap = self.bars.offset[bar], self.lap[bar]
        line = shapely.LineString([(station + sense * d, offset) for d in (0, lap)])
        inside = line.intersection(outline).length
        kink, tip = station + sense * (lap - inside), station + sense * lap
        near, far = (
            face_level(region, layer.face, *to_plan(layer.direction, at, offset))
            for at in (kink, tip)
        )
        own = layer.level(kink, offset, 0.0)
        covered = floor.outline.boundary.distance(seen(line, layer.direction)) >= floor.cover
        # Into a thicker slab, bars run on at their own level.
        from_face = (own - near) * (1 if layer.face == "bottom" else -1)
        fits = -SMOOTH_KINK <= from_face <= max(SMOOTH_KINK, region.thickness - 3 * margin)
        if not (covered and fits and lap - inside <= 3 * margin):
            return None
        return inside, lap - inside, float(far - (near if from_face > SMOOTH_KINK else own))


def lay(
    placed: list[tuple[BarLayer, Bars, float]], outer: str, host: HostFloor, with_legs: bool = False
) -> list[PlacedBars]:
    """Places each layer at its level, given its bars and their least pitch. The inner direction
    rests on the largest bar of the outer one."""
    thickest = {(layer.face, layer.regions): 0.0 for layer, _, _ in placed}
    for layer, bars, _ in placed:
        if layer.direction == outer and len(bars):
            key = layer.face, layer.regions
            thickest[key] = max(thickest[key], bars.diameter.max())
    return [
        PlacedBars(
            layer,
            bars,
            layer.floor.cover + thickest[layer.face, layer.regions] * (layer.direction != outer),
            pitch,
            host,
            with_legs,
        )
        for layer, bars, pitch in placed
        if len(bars)
    ]
