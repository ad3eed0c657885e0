"""The lap splices of modelled bars. Designed and stated bars are given full laps."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array, ranges
from slabengine.bars.provided.at_sections import SECOND_AXIS, BarRuns
from slabengine.checks.check import Check
from slabengine.checks.members.limits import rounded_up
from slabengine.codes.rules.bars import Bond, LapClass
from slabengine.detailing.checks.view import BarsAtSections
from slabengine.model import FACES, Face
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

TOUCHING = 2  # diameters between the centres of lapped bars, at most
LONGEST = 150  # diameters; bars that overlap by more lie side by side
FURTHEST = 0.5  # bars further apart are not looked on as a lap
NEAR = 0.35  # a section this near to a lap's middle tells how stressed it is


def check_laps(detailed: BarsAtSections) -> Iterator[Check]:
    """In each strip and face, the lap that is shortest for its class, where steel is needed; and
    of the laps whose bars do not touch, the one that is furthest apart."""
    if detailed.bars.source != "modelled":
        return
    runs, beams = detailed.bars.crossings.runs, detailed.subject.code.beams
    touching = _lapped(runs, TOUCHING * runs.diameter)
    checks = [_length(detailed, laps) for laps in _by_section(detailed, *touching)]
    if beams.in_slabs:
        for laps in _by_section(detailed, *_apart(runs, *touching)):
            if splices := _splices(detailed, laps):
                checks += [_length(detailed, splices), _gap(detailed, splices)]
    worst: dict[str, Check] = {}
    for check in checks:
        worst[check.key] = max(worst.get(check.key, check), check, key=lambda c: c.ratio or 0.0)
    yield from worst.values()


class _Laps(NamedTuple):
    """Those at one face of one part of a section."""

    part: int
    face: Face
    strip: str
    first: Array  # runs
    second: Array


def _lapped(runs: BarRuns, reach: Array) -> tuple[Array, Array]:
    """Pairs of bars this near, of which the second takes over where the first stops."""
    keys = runs.offset + SECOND_AXIS * runs.axis
    a, b = ranges(np.searchsorted(keys, keys - reach), np.searchsorted(keys, keys + reach, "right"))
    overlap = runs.end[a] - runs.start[b]
    level = runs.z[a] + runs.grade[a] * (runs.start[b] - runs.start[a]) - runs.z[b]
    pair = (runs.start[a] < runs.start[b]) & (runs.end[a] < runs.end[b]) & (overlap > 0)
    pair &= (runs.after[a] < MM) & (runs.before[b] < MM)
    pair &= (np.abs(level) <= TOUCHING * runs.diameter[a]) & (overlap < LONGEST * runs.diameter[a])
    return a[pair], b[pair]


def _apart(runs: BarRuns, ending: Array, starting: Array) -> tuple[Array, Array]:
    """Each bar that ends beside no other, with the nearest that starts beside none."""
    a, b = _lapped(runs, np.full(len(runs), FURTHEST))
    free = ~np.isin(a, ending) & ~np.isin(b, starting) & (runs.welded[a] == 0)
    a, b = a[free], b[free]
    order = np.lexsort((np.abs(runs.offset[a] - runs.offset[b]), a))
    nearest = order[np.unique(a[order], return_index=True)[1]]
    return a[nearest], b[nearest]


def _by_section(detailed: BarsAtSections, first: Array, second: Array) -> Iterator[_Laps]:
    """Of the laps that lie near a section which needs steel at their face."""
    runs, sections = detailed.bars.crossings.runs, detailed.sections
    middles = (runs.start[second] + runs.end[first]) / 2
    strips = [each.strip.id for each in detailed.subject.actions.strips for _ in each.cuts]
    at_part: dict[tuple[int, Face], list[int]] = {}
    for lap, (run, middle) in enumerate(zip(first, middles, strict=True)):
        beside = (sections.low <= runs.offset[run]) & (runs.offset[run] < sections.high)
        away = np.where(
            beside & (sections.axis == runs.axis[run]), sections.station - middle, np.inf
        )
        part = int(np.argmin(np.abs(away)))
        if abs(away[part]) <= NEAR:
            at_part.setdefault((part, _face(detailed, part, run)), []).append(lap)
    for (part, face), laps in at_part.items():
        row = int(sections.cut[part])
        if detailed.bars.required[face][row] > 0:
            yield _Laps(part, face, strips[row], first[laps], second[laps])


def _splices(detailed: BarsAtSections, laps: _Laps) -> _Laps | None:
    """Bars that lie apart are a splice only if the section needs them, and they overlap too little
    for each to be developed alone."""
    runs, row = detailed.bars.crossings.runs, int(detailed.sections.cut[laps.part])
    alone = 2 * detailed.rules.tension_length(_bond(detailed, laps))
    short = runs.end[laps.first] - runs.start[laps.second] < alone
    laps = laps._replace(first=laps.first[short], second=laps.second[short])
    spliced = runs.area[np.union1d(laps.first, laps.second)].sum()
    others = detailed.rows[laps.face][row].placed - spliced
    return laps if short.any() and others < detailed.bars.required[laps.face][row] else None


def _face(detailed: BarsAtSections, part: int, run: int) -> Face:
    crossings = detailed.bars.crossings
    (below_top,) = crossings.depth_below_top(detailed.sections, part, np.array([run]))
    return FACES[int(below_top > crossings.slabs.slab[detailed.sections.slab_row[part]] / 2)]


def _bond(detailed: BarsAtSections, laps: _Laps) -> Bond:
    sections, crossings = detailed.sections, detailed.bars.crossings
    slabs, slab, diameter = (
        crossings.slabs,
        sections.slab_row[laps.part],
        crossings.runs.diameter[laps.first],
    )
    steel = detailed.rows[laps.face][int(sections.cut[laps.part])]
    below_top = crossings.depth_below_top(sections, laps.part, laps.first)
    cover = np.maximum(np.minimum(below_top, np.abs(slabs.slab[slab] - below_top)), diameter / 2)
    below = slabs.thickness[slab] - below_top if laps.face == "top" else 0.0
    pitch = min(steel.clear + steel.diameter, steel.spacing)
    fy, fc, light = detailed.subject.floor.steel.fy, slabs.fc[slab], slabs.lightweight[slab]
    return Bond(diameter, fy, fc, cover, max(pitch, 2 * steel.diameter), below, light)


def _needed(detailed: BarsAtSections, laps: _Laps) -> tuple[Array, LapClass]:
    """The length of each lap, and their class."""
    row, rules = int(detailed.sections.cut[laps.part]), detailed.rules
    lapped, bond = detailed.bars.crossings.runs[laps.first], _bond(detailed, laps)
    spliced = float(lapped.area.sum())
    area = max(detailed.rows[laps.face][row].placed - spliced, spliced)
    lap_class = rules.lap_class(area / detailed.bars.required[laps.face][row], spliced / area)
    needed = np.where(lapped.welded > 0, rules.mesh_lap(bond), rules.lap_length(bond, lap_class))
    return np.asarray(needed), lap_class


def _length(detailed: BarsAtSections, laps: _Laps) -> Check:
    runs, (needed, lap_class) = detailed.bars.crossings.runs, _needed(detailed, laps)
    overlaps = runs.end[laps.first] - runs.start[laps.second]
    worst = int(np.argmax(needed / overlaps))
    length = Quantity(float(needed[worst]), Dim.SIZE)
    return detailed.compare(
        detailed.cuts[int(detailed.sections.cut[laps.part])],
        Text("Lap these bars by {length}.", length=rounded_up(length.value)),
        kind="detailing",
        key=f"lap:{laps.strip}:{laps.face}",
        title=Text("Lap splices"),
        clause=detailed.rules.clauses["lap"],
        demand=length.value,
        capacity=overlaps[worst],
        dim=Dim.SIZE,
        formula="lst ≤ l",
        values={"lst": length, "db": Quantity(float(runs.diameter[laps.first[worst]]), Dim.SIZE)},
        details={"face": laps.face, "class": lap_class},
    )


def _gap(detailed: BarsAtSections, laps: _Laps) -> Check:
    runs, rules = detailed.bars.crossings.runs, detailed.subject.code.beams
    needed, gaps = (
        _needed(detailed, laps)[0],
        np.abs(runs.offset[laps.first] - runs.offset[laps.second]),
    )
    widest = np.array([rules.lap_gap(each) for each in needed.tolist()])
    worst = int(np.argmax(gaps / widest))
    return detailed.compare(
        detailed.cuts[int(detailed.sections.cut[laps.part])],
        Text("Lay each of these bars beside the one that it laps."),
        kind="detailing",
        key=f"lap_gap:{laps.strip}:{laps.face}",
        title=Text("Distance between lapped bars"),
        clause=rules.cite("lap_gap"),
        demand=gaps[worst],
        capacity=widest[worst],
        dim=Dim.SIZE,
        formula="s ≤ min(lst/5, 150 mm)",
        values={"lst": Quantity(float(needed[worst]), Dim.SIZE)},
        details={"face": laps.face},
    )
