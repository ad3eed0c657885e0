"""Which lines of one layer get bars, and from where to where."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.bars.arrays import Array, largest, ranges, starts, total
from slabengine.bars.concrete.layers import Stretches
from slabengine.bars.concrete.sections import seen
from slabengine.bars.placing.laying import bond_in
from slabengine.bars.placing.lines import Bars
from slabengine.bars.rounding import rounding_for
from slabengine.detailing.designed.bands import BRIDGE, MAT, TRIM, Bander, Pieces
from slabengine.detailing.designed.mats import Mat
from slabengine.detailing.designed.running_on import NoStops
from slabengine.detailing.required.floor import FloorRequirements
from slabengine.model import FACES
from slabengine.units import MM

END_GRID = 0.1  # bars stop at multiples of this
NEAR_EDGE = 0.06
LITTLE, MUCH = 0.12, 0.25  # shares of the slab that a top mat leaves out
SET_WORTH = 1.5  # marks, for each set of such a mat
ANY_AREA = 1.0  # stands for no limit
FINER_SIZES = 2  # below the mat's, for extra bars where little more steel is allowed
BORDER = 0.45
NEAR_FULL = 1.5  # bars that come this near to an overfilled section are not made up into bands


class _ExtraPlaces(NamedTuple):
    """Where extra bars can cross sections, by section."""

    part: Array
    line: Array
    stretch: Array
    cut: Array
    place: Array  # in the order in which those of a section are filled


class BarChooser:
    """Chooses a layer's bars for the parts of sections that it serves."""

    def __init__(self, mat: Mat, demand: FloorRequirements, parts: Array, widths: Array) -> None:
        """``widths`` are those over which each section has bars at this face, in any layer."""
        self.mat, self.parts, self.places = mat, parts, demand.places
        self.sections = sections = demand.sections
        self.rules = rules = demand.subject.code.bars
        own = sections.high[parts] - sections.low[parts]
        self.width = total(sections.cut[parts], own, len(sections))
        self.share = self.width / widths
        finer = [size for size in rules.sizes(mat.layer.floor.bar) if size < mat.size][::-1]
        sizes = (*mat.sizes, *finer[:FINER_SIZES])
        self._diameters = np.array([size.diameter for size in sizes])
        self._areas = np.array([size.area for size in sizes])
        bond = bond_in(mat.layer, self._diameters, mat.pitch)
        self._development = rules.tension_length(bond)
        self._lap = float(rules.lap_length(bond)[0])
        layer = mat.layer
        self.whole = layer.face == "bottom" or layer.slab.thickness > rules.one_layer_up_to + MM
        self._in_wing = demand.subject.layout.zone is not None
        self._last: tuple[bytes, Bars] | None = None
        self._last_places: tuple[tuple[bytes, bytes], _ExtraPlaces] | None = None
        self.run_on = np.zeros(len(sections))  # of bar past each section, beyond what develops it
        self.full = np.zeros(len(sections), dtype=bool)  # sections with no room for spare bars
        self.half_lapped = np.zeros(len(sections), dtype=bool)  # those of other slabs, likewise
        self._no_stops = NoStops.from_rows([])
        self._bander = Bander(mat, rounding_for(rules, mat.layer.floor.bar))

    def keep_ends_out_of(self, zones: NoStops) -> None:
        layer = self.mat.layer
        own = zones[(zones.face == FACES.index(layer.face)) & (zones.axis == layer.axis)]
        if own.row_keys() != self._no_stops.row_keys():
            self._no_stops, self._last = own, None

    @property
    def _by_joist(self) -> bool:
        """Whether every joist of a strip gets the same extra bars."""
        ribs = self.mat.layer.ribs
        in_joists = ribs is not None and len(ribs.directions) == 1
        return self.mat.over_joists or (in_joists and self.rules.bars_by_joist)

    @cached_property
    def _over_home(self) -> Pieces:
        return self._mat_over(self.mat.layer.home)

    @property
    def whole_mat(self) -> Pieces:
        """Where its laps would overfill the slab beside it, every other bar has none."""
        if not self.half_lapped.any():
            return self._over_home
        (stretches, *columns), lines = self._over_home, self.mat.lines
        line = lines.concrete.line[stretches.line]
        odd = np.cumsum(self.mat.rank == 0)[line] % 2 == 1
        start, end = (
            at
            + sense * self._lap * (odd & self._near(self.half_lapped, lines.offsets[line], at, at))
            for at, sense in ((stretches.start, 1), (stretches.end, -1))
        )
        diameter, area, role = columns
        return Stretches(stretches.line, start, end), diameter, area, role

    def mat_where(self, needed: Array) -> list[Pieces]:
        """The mat over toppings and across the sections that need steel."""
        layer = self.mat.layer
        part, _, stretch = self._lines(needed, self.mat.rank == 0, self.mat.spacing / 2)
        size = np.zeros(len(part), dtype=int)
        pieces = [self._pieces(self._spans(part, stretch, size), size, MAT)]
        regions = [layer.floor.regions[index] for index in layer.regions]
        toppings = [region.outline for region in regions if region.ribs]
        if toppings and not self.mat.over_joists:
            pieces.append(self._mat_over(seen(shapely.union_all(toppings), layer.direction)))
        return pieces

    def with_mat(self, extras: list[Pieces], needed: Array) -> Bars:
        """The layer's bars. The mat lies where it is ``needed``; or everywhere, if that would leave
        out little. The same pieces give the same object as the last time."""
        mat = [self.whole_mat] if self.whole else self.mat_where(needed)
        columns = [c for at, *rest in (*mat, *extras) for c in (at.line, at.start, at.end, *rest)]
        key = b"".join(column.tobytes() for column in (*columns, self.full))
        if self._last is None or key != self._last[0]:
            bars = self.banded([*mat, *extras])
            if not self.whole and self._is_nearly_whole(bars[bars.role == MAT]):
                self.whole = True
                return self.with_mat(extras, needed)
            self._last = key, bars
        return self._last[1]

    def _is_nearly_whole(self, mat: Bars) -> bool:
        """Whether a mat leaves out little, or less than the trouble of its many lengths."""
        whole = self.mat.layer.home.area / self.mat.spacing
        left_out = whole - (mat.end - mat.start).sum()
        sets = len(np.unique(mat.start + 1j * mat.end))
        trouble = SET_WORTH * sets * self._bander.worth / self.mat.size.area
        return bool(left_out < np.clip(trouble, LITTLE * whole, MUCH * whole))

    def _mat_over(self, shape: BaseGeometry) -> Pieces:
        """With a lap into what lies beside. A solid border round ribs gets no bars across it."""
        lines, layer = self.mat.lines, self.mat.layer
        stretches = lines.over(shape, np.flatnonzero(self.mat.rank == 0), self._lap)
        if layer.face == "bottom" and any(region.ribs for region in layer.floor.regions):
            room = lines.concrete.end - lines.concrete.start
            stretches = stretches[room[stretches.line] > BORDER]
        return self._pieces(stretches, np.zeros(len(stretches), dtype=int), MAT)

    def extras(
        self, area: Array, useful: Array, room: Array, sets: Array, bare: Array
    ) -> tuple[Pieces, Array]:
        """Extra bars of this area across each section, and the area that they do come to.

        Larger bars are used only where the smallest cannot make up the ``useful`` area. None are
        added for regularity beyond the ``room`` that the maximum steel leaves. In ``bare``
        sections, which the mat does not reach, they take its lines too.
        """
        count = len(self.sections)
        area, useful, room = (
            np.minimum(each, ANY_AREA) * self.share for each in (area, useful, room)
        )
        part, line, stretch, cut, place = self._places(area > 0, bare)
        lines = np.bincount(cut, minlength=count)
        each = np.minimum(area, useful) / np.maximum(lines, 1) * (lines > 0)
        size = np.searchsorted(self._areas[: len(self.mat.sizes) - 1], each * (1 - 1e-9))
        size = largest(sets, size, sets.max(initial=0) + 1).astype(int)[sets]
        size = self._within_room(size, area, room, lines, sets)
        bars = np.minimum(np.ceil(area / self._areas[size] - 1e-6), lines)
        most = largest(sets, bars, sets.max(initial=0) + 1)[sets]
        regular = np.where(bars > np.ceil(most / 2), most, np.ceil(most / 2))  # in two lengths
        bars = np.maximum(bars, np.minimum(regular, np.floor(room / self._areas[size])))
        if self._by_joist:
            joists = np.maximum(np.bincount(cut[self.mat.rank[line] == 1], minlength=count), 1)
            alike = np.minimum(np.ceil(bars / joists) * joists, lines)
            bars = np.where(~bare & (alike * self._areas[size] <= room), alike, bars)

        taken = np.flatnonzero(place < bars[cut])
        part, stretch, cut = part[taken], stretch[taken], cut[taken]
        pieces = self._pieces(
            self._spans(part, stretch, size[cut]), size[cut], self.places.role[cut]
        )
        return pieces, total(cut, pieces[2], count)

    def _places(self, wanting: Array, bare: Array) -> _ExtraPlaces:
        """Those of the sections that want extra bars, which change little from round to round."""
        key = wanting.tobytes(), (wanting & bare).tobytes()
        if self._last_places is None or key != self._last_places[0]:
            between = self._lines(wanting, self.mat.rank > 0, 0.0)
            on_mat = self._lines(wanting & bare, self.mat.rank == 0, 0.0)
            part, line, stretch = map(np.concatenate, zip(between, on_mat, strict=True))
            cut = self.sections.cut[part]
            away = np.abs(self.mat.lines.offsets[line] - self.places.centre[cut])
            rank = np.where(self.places.role[cut] == TRIM, 0, self.mat.rank[line])
            # One whole number sorts far sooner than the three: by section, rank and distance.
            away = np.rint(away * 1e4).astype(np.int64)
            ranked = cut * (self.mat.rank.max(initial=0) + 1) + rank
            order = np.argsort(ranked * (away.max(initial=0) + 1) + away, kind="stable")
            cut = cut[order]
            place = np.arange(len(cut)) - np.maximum.accumulate(np.arange(len(cut)) * starts(cut))
            found = _ExtraPlaces(part[order], line[order], stretch[order], cut, place)
            self._last_places = key, found
        return self._last_places[1]

    def _within_room(
        self, size: Array, area: Array, room: Array, lines: Array, sets: Array
    ) -> Array:
        """A finer size for each set in which whole bars would pass the maximum steel."""

        rows = np.flatnonzero(area > 0)
        area, room, lines, own = area[rows], room[rows], lines[rows], sets[rows]

        def overfills(areas: Array) -> Array:
            bars = np.ceil(area / areas - 1e-6)
            over = (bars * areas > room) | (bars > lines)
            return np.asarray(np.bincount(own[over], minlength=sets.max(initial=0) + 1)[sets] > 0)

        for finer in range(len(self.mat.sizes), len(self._areas)):
            over = overfills(self._areas[size[rows]])
            if over.any():
                size = np.where(over & ~overfills(self._areas[finer]), finer, size)
        return size

    def banded(self, pieces: list[Pieces]) -> Bars:
        """The pieces joined, and gathered into bands. Those that then meet an edge or each other
        are rounded again, except in a mat, where they make a run of varying length."""
        bars = self.bars(pieces)
        for gather in (True, False):
            loose = self._near(self.full | self.half_lapped, bars.offset, bars.start, bars.end)
            settled = (bars.at_start & bars.at_end) | self._in_wing if self.whole else False
            loose |= (bars.role == MAT) & (settled | (not gather))
            if loose.all():
                break
            bands = self._bander.banded(bars, loose, gather)
            bars = self.bars([bands])
        return bars

    def _near(self, chosen: Array, offset: Array, start: Array, end: Array) -> Array:
        """Whether each bar crosses one of the chosen sections, or stops near it."""
        sections = self.sections
        parts = np.flatnonzero(chosen[sections.cut] & (sections.axis == self.mat.layer.axis))
        if not len(parts):
            return np.zeros(len(offset), dtype=bool)
        station, low, high = (
            c[parts, None] for c in (sections.station, sections.low, sections.high)
        )
        beside = (offset > low - self.mat.spacing) & (offset < high + self.mat.spacing)
        reach = (start < station + NEAR_FULL) & (end > station - NEAR_FULL)
        return np.asarray((beside & reach).any(axis=0))

    def bars(self, pieces: list[Pieces]) -> Bars:
        (stretches, *columns), lines = zip(*pieces, strict=True), self.mat.lines
        diameter, area, role = (np.concatenate(column) for column in columns)
        bars = lines.bars(Stretches.joined(stretches), diameter, area, role, BRIDGE)
        if len(self._no_stops):
            return lines.bars(*self._no_stops.passed_by(bars, lines), BRIDGE)
        return bars

    def _lines(self, chosen: Array, usable: Array, margin: float) -> tuple[Array, Array, Array]:
        """Each part of the chosen sections with each usable line that has concrete there."""
        sections, lines = self.sections, np.flatnonzero(usable)
        parts = self.parts[chosen[sections.cut[self.parts]]]
        offsets = self.mat.lines.offsets[lines]
        part, line = ranges(
            np.searchsorted(offsets, sections.low[parts] - margin),
            np.searchsorted(offsets, sections.high[parts] + margin),
        )
        part, line = parts[part], lines[line]
        station, near = sections.station[part], self.mat.layer.floor.cover + NEAR_EDGE
        pair, stretch = self.mat.lines.overlaps(line, station - near, station + near)
        return part[pair], line[pair], stretch

    def _spans(self, part: Array, stretch: Array, size: Array) -> Stretches:
        """Bars that are developed at a section, and run past where they are no longer needed."""
        layer, cut = self.mat.layer, self.sections.cut[part]
        depth = layer.floor.mean_depth(layer.slab.thickness)
        past = self.rules.cut_off(self._diameters[size], depth)
        station = self.sections.station[part]
        development = self._development[size] + self.run_on[cut]
        past = np.where(self.places.role[cut] == TRIM, development, past)
        start = np.minimum(self.places.before[cut] - past, station - development)
        end = np.maximum(self.places.after[cut] + past, station + development)
        return Stretches(
            stretch, np.floor(start / END_GRID) * END_GRID, np.ceil(end / END_GRID) * END_GRID
        )

    def _pieces(self, stretches: Stretches, size: Array, role: Array | int) -> Pieces:
        roles = np.broadcast_to(role, len(size)).astype(int)
        return stretches, self._diameters[size], self._areas[size], roles
