"""Openings: within the limits of their strip zones, or else shown to work by analysis."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.table import cut_table
from slabengine.checks.wings import wing_subjects
from slabengine.layout.parts import Interval, Strip
from slabengine.layout.plan import holes
from slabengine.model import Opening
from slabengine.model.geometry import to_plan
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

# The share of a strip that may be cut, by how many column strips meet there.
SHARES = {2: 1 / 8, 1: 1 / 4}
ZONES = {2: "column-column", 1: "column-middle", 0: "middle-middle"}
SLIVER = 10 * MM
FRAMED = 0.7  # the share of an opening's edge that walls or beams must hold
NEAR = 0.3  # how far they may be from it
WHOLE_BAY = 0.8  # a void this large, over the usual panel, is a bay left out: its sides are edges
AROUND = 0.5  # how far from an opening a strength check still counts for it


class Breach(NamedTuple):
    """What openings take from a strip, where they are limited."""

    taken: float
    width: float
    column_strips: int

    @property
    def ratio(self) -> float:
        return self.taken / (self.width * SHARES[self.column_strips])


def check_openings(
    subject: AnalysedFloor, by_plate: Callable[[], Sequence[Check]]
) -> Iterator[Check]:
    """``by_plate`` gives the flexure and shear checks under the plate model's actions."""
    if not subject.floor.openings:
        return
    grids = [_Zones(subject), *(_Zones(own) for _, own in wing_subjects(subject))]
    strength = _StrengthChecks(by_plate)
    seen: Counter[str] = Counter()
    enclosed = holes(subject.floor)
    for index, opening in enumerate(subject.floor.openings):
        if opening in enclosed:
            seen[opening.id] += 1
            fields = _fields(subject, opening, seen[opening.id])
            zones = (z for z in grids if z.layout.designs(z.openings[index].outline))
            yield _check_opening(subject, index, next(zones, grids[0]), strength, fields)


class _StrengthChecks:
    """The flexure and shear checks by the plate model, run only if an opening needs them."""

    def __init__(self, run: Callable[[], Sequence[Check]]) -> None:
        self._run = run

    @cached_property
    def _indexed(self) -> tuple[Sequence[Check], shapely.STRtree]:
        checks = self._run()
        return checks, shapely.STRtree(np.array([check.shape for check in checks], object))

    def around(self, opening: Opening, strips: set[str]) -> list[Check]:
        """Those near an opening, or in one of these strips."""
        checks, shapes = self._indexed
        near = set(shapes.query(opening.outline, "dwithin", AROUND).tolist())
        return [c for i, c in enumerate(checks) if i in near or strips & _strips_of(c)]


def _check_opening(
    subject: AnalysedFloor,
    index: int,
    zones: "_Zones",
    strength: _StrengthChecks,
    fields: dict[str, Any],
) -> Check:
    """By the code's limits of size; beyond them, by analysis if the code permits."""
    in_grid = zones.openings[index]
    limited, breach = zones.limited(in_grid), zones.worst(in_grid)
    if limited:
        check = _by_size(subject, breach, fields)
        if check.status == Status.PASS or not subject.code.members.openings_by_analysis:
            return check
    strips = {strip.id for strip in zones.strips_at(in_grid)}
    around = strength.around(subject.floor.openings[index], strips)
    return _by_analysis(subject, around, breach if limited else None, fields)


def _strips_of(check: Check) -> set[str]:
    return set(check.details.get("strips", [check.details.get("strip")]))


def _fields(subject: AnalysedFloor, opening: Opening, count: int) -> dict[str, Any]:
    centre = opening.outline.centroid
    at = (centre.x, centre.y)
    return {
        "kind": "opening",
        "key": f"opening:{opening.id}" + (f":{count}" if count > 1 else ""),
        "title": Text("Opening in the slab"),
        "elements": tuple(dict.fromkeys((opening.id, subject.floor.region_at(at).id))),
        "at": at,
        "shape": opening.outline,
    }


def _by_size(subject: AnalysedFloor, breach: Breach | None, fields: dict[str, Any]) -> Check:
    clause = subject.code.members.cite("opening")
    note = Text("The bars that it interrupts must be made up beside it.")
    if breach is None:  # where middle strips cross, any size is permitted
        details = {"zone": ZONES[0], "by_analysis": False}
        return Check.compare(
            demand=0.0, capacity=1.0, clause=clause, note=note, details=details, **fields
        )
    share = SHARES[breach.column_strips]
    check = Check.compare(
        demand=breach.taken,
        capacity=share * breach.width,
        dim=Dim.LENGTH,
        clause=clause,
        formula=f"bo ≤ b/{1 / share:g}",
        values={"bo": Quantity(breach.taken, Dim.LENGTH), "b": Quantity(breach.width, Dim.LENGTH)},
        note=note,
        details={"zone": ZONES[breach.column_strips], "by_analysis": False},
        **fields,
    )
    if check.status == Status.PASS:
        return check
    remedy = Text(
        "Keep the openings here within {most} across, move them toward the middle of the panel, "
        "or frame them with beams.",
        most=Quantity(share * breach.width, Dim.LENGTH),
    )
    return replace(check, note=None, remedy=remedy)


def _by_analysis(
    subject: AnalysedFloor, around: Sequence[Check], breach: Breach | None, fields: dict[str, Any]
) -> Check:
    """The opening takes the verdict of the worst strength check of the strips that it cuts."""
    clause = subject.code.members.cite("opening_analysis")
    details: dict[str, Any] = {"by_analysis": True}
    if breach:
        details |= {"zone": ZONES[breach.column_strips], "size_ratio": breach.ratio}
    if subject.floor.prestress:
        note = Text("Its effect on the tendons is not known. Check it with their layout.")
        return Check(status=Status.NOT_CHECKED, clause=clause, note=note, details=details, **fields)
    if not around:
        note = Text("It cuts no strip that carries load.")
        return Check.compare(
            demand=0.0, capacity=1.0, clause=clause, note=note, details=details, **fields
        )
    worst = max(around, key=lambda check: check.badness)
    if breach:
        note = Text(
            "It is beyond the sizes permitted without analysis, so it is judged by the plate "
            "model, which includes it. The worst check around it is: {title}.",
            title=worst.title,
        )
    else:
        note = Text(
            "The limits on size are for flat slabs, so it is judged by the plate model, which "
            "includes it. The worst check around it is: {title}.",
            title=worst.title,
        )
    details["governing"] = worst.key
    return replace(worst, clause=f"{clause}; {worst.clause}", note=note, details=details, **fields)


class _Zones:
    """Where openings lie among the strips."""

    def __init__(self, subject: AnalysedFloor) -> None:
        floor, self.slab = subject.floor, cut_table(subject).slab
        self.layout, self.strips, self.openings = (
            subject.layout,
            subject.layout.strips,
            floor.openings,
        )
        self.tree = shapely.STRtree([strip.outline for strip in self.strips])
        self.holes = shapely.STRtree([opening.outline for opening in floor.openings])
        self.lines = shapely.STRtree([each.outline for each in (*floor.walls, *floor.beams)])
        self.outline = floor.outline
        self.bay = np.median([panel.outline.area for panel in subject.layout.panels] or np.inf)

    def strips_at(self, opening: Opening) -> list[Strip]:
        core = opening.outline.buffer(-SLIVER, join_style="mitre")
        found = self.tree.query(opening.outline if core.is_empty else core, "intersects")
        return [self.strips[index] for index in sorted(found)]

    def limited(self, opening: Opening) -> bool:
        """Whether the limits on size apply: to an unframed hole in a flat slab."""
        if opening.outline.area >= WHOLE_BAY * self.bay:
            return False
        strips = [s for s in self.strips_at(opening) if s.kind != "field"]
        flat = {strip.direction for strip in strips if self.slab.kind(strip) == "flat"}
        return len(flat) == 2 and not self._framed(opening)

    def _framed(self, opening: Opening) -> bool:
        ring = opening.outline.exterior
        points = shapely.line_interpolate_point(ring, np.arange(0.5, 40) / 40, normalized=True)
        points = points[shapely.dwithin(self.outline, points, SLIVER)]
        held = np.unique(self.lines.query(points, "dwithin", NEAR)[0])
        return len(held) >= FRAMED * len(points)

    def worst(self, opening: Opening) -> Breach | None:
        strips = [s for s in self.strips_at(opening) if s.kind != "field"]
        breaches = []
        for strip in strips:
            piece = opening.outline & strip.outline
            crossing = [
                other.kind == "column"
                for other in strips
                if other.direction != strip.direction and (piece & other.outline).area > SLIVER**2
            ]
            columns = (strip.kind == "column") + any(crossing)
            if columns:
                band = self._whole(strip)
                breaches.append(Breach(self._taken(strip, piece, band), band[1] - band[0], columns))
        return max(breaches, key=lambda breach: breach.ratio, default=None)

    def _whole(self, strip: Strip) -> Interval:
        """A column strip's sides, or those of both halves of a middle strip."""
        low, high = strip.offsets
        if strip.kind == "middle":
            station = sum(strip.stations) / 2
            for offset in (low - SLIVER, high + SLIVER):
                point = shapely.Point(to_plan(strip.direction, station, offset))
                for other in (self.strips[i] for i in sorted(self.tree.query(point))):
                    if (other.kind, other.direction) == (strip.kind, strip.direction):
                        return min(low, other.offsets[0]), max(high, other.offsets[1])
        return low, high

    def _taken(self, strip: Strip, piece: shapely.Geometry, band: Interval) -> float:
        """The width of bars that this opening, and those level with it, interrupt."""
        x0, y0, x1, y1 = shapely.bounds(piece)
        start, end = (to_plan(strip.direction, *corner)[0] for corner in ((x0, y0), (x1, y1)))
        window = shapely.box(
            *to_plan(strip.direction, start, band[0]), *to_plan(strip.direction, end, band[1])
        )
        holes = shapely.intersection(self.holes.geometries[self.holes.query(window)], window)
        bounds = shapely.bounds(holes[shapely.area(holes) > 0])
        spans = bounds[:, 1::2] if strip.direction == "x" else bounds[:, ::2]
        taken, reached = 0.0, band[0]
        for low, high in sorted(spans.tolist()):
            taken += max(high - max(low, reached), 0.0)
            reached = max(reached, high)
        return taken
