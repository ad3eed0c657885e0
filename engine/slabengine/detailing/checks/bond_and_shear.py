"""Shear where a slab's bars stop in tension, and the size of its bottom bars where moment starts.

Only under a code that has these rules of its own. Flat slabs have their extensions instead.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.checks.check import Check
from slabengine.checks.members.beams.stops import SLIGHT
from slabengine.checks.members.table import CutTable, cut_table
from slabengine.codes.code import Code
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.members import Section, ShearState
from slabengine.detailing.checks.view import BarsAtSections
from slabengine.detailing.required.cut_offs import CutOffs, SteelAfterCutOff
from slabengine.model import FACES, Face
from slabengine.text import Text
from slabengine.units import Dim, Quantity

LONGEST_LAP = 70  # diameters: with no less steel than lies this far back, bars were only lapped
SAME_STEEL = 0.95


def check_shear_at_stops(detailed: BarsAtSections) -> Iterator[Check]:
    """For each strip and face, the worst place."""
    if not detailed.subject.code.beams.in_slabs:
        return
    table = cut_table(detailed.subject)
    counted = _counted(table)
    if not counted.any():
        return
    required = {face: detailed.bars.required[face] * counted for face in FACES}
    depths = {face: detailed.columns[face].depth for face in FACES}
    stops = detailed.subject.once(CutOffs).after_cut_offs(detailed.bars.crossings, required, depths)
    each = ((face, left, i) for face, left in stops.items() for i in range(len(left.cuts)))
    yield from _worst(_at_stop(detailed, table, *stop) for stop in each)


def too_much_shear(detailed: BarsAtSections, rows: Array, face: Face, stations: Array) -> Array:
    """Whether no bar may stop at each station of the strip of these rows, however many run on."""
    table, code = cut_table(detailed.subject), detailed.subject.code
    sections = [_section(detailed, table, row, face) for row in rows.tolist()]
    at = [table.cuts[row].station for row in rows]
    strengths = [_shear_strength(code, each, 0.0) for each in sections]
    # A stop has the strength of the section before it, which may be the one on either side.
    strength = np.minimum(strengths[:1] + strengths, strengths + strengths[-1:])
    shear, moment = (np.interp(stations, at, v[rows]) for v in (table.shear, table.moments[face]))
    most = code.beams.shear_share(1.0, np.inf) * strength[np.searchsorted(at, stations)]
    return np.asarray((shear > most) & (moment > _slight(table, rows)))


def _shear_strength(code: Code, section: Section, steel: float) -> float:
    return float(code.members.concrete_shear(section, ShearState(steel, joists=section.ribs > 0)))


def _slight(table: CutTable, rows: Array) -> float:
    """The moment under which a face of a strip is taken to be out of tension."""
    return float(SLIGHT * max(table.moments[face][rows].max() for face in FACES))


def _counted(table: CutTable) -> Array:
    """The rows of slabs on beams or walls, but for the topping between ribs."""
    flat = np.array([table.slab.kind(strip) == "flat" for strip in table.strips], dtype=bool)
    return np.asarray(~flat & ~table.in_topping)


def _worst(checks: Iterable[Check | None]) -> Iterable[Check]:
    ordered = sorted(filter(None, checks), key=lambda check: check.ratio or 0.0)
    return {check.key: check for check in ordered}.values()


def _section(detailed: BarsAtSections, table: CutTable, row: int, face: Face) -> Section:
    section = table.slab.of(table.strips[row], table.cuts[row], face)
    return replace(section, depth=float(detailed.columns[face].depth[row]) or section.depth)


def _at_stop(
    detailed: BarsAtSections, table: CutTable, face: Face, left: SteelAfterCutOff, i: int
) -> Check | None:
    row, cut, code = int(left.row[i]), left.cuts[i], detailed.subject.code
    rows = np.flatnonzero(table.strip_index == table.strip_index[row])
    stations = np.array([table.cuts[each].station for each in rows])
    behind = (cut.station - stations) * np.sign(cut.station - table.cuts[row].station)
    steel = detailed.columns[face]
    past_lap = behind[behind > LONGEST_LAP * steel.diameter[row]].min(initial=np.inf)
    before = steel.placed[np.append(rows[(behind > 0) & (behind <= past_lap)], row)]
    moment = np.interp(cut.station, stations, table.moments[face][rows])
    if left.area[i] >= SAME_STEEL * before.min() or moment <= _slight(table, rows):
        return None
    strength = _shear_strength(code, _section(detailed, table, row, face), left.area[i])
    share = code.beams.shear_share(left.area[i] / left.needed[i], steel.diameter[row])
    return detailed.compare(
        cut,
        Text("Run these bars on until their face is out of tension."),
        kind="detailing",
        key=f"stop_shear:{table.strips[row].id}:{face}",
        title=Text("Shear where bars stop in tension"),
        clause=code.beams.cite("stop"),
        demand=float(np.interp(cut.station, stations, table.shear[rows])),
        capacity=share * strength,
        dim=Dim.FORCE,
        formula="Vu ≤ k·φVc",
        values={"k": Quantity(share), "φVc": Quantity(strength, Dim.FORCE)},
        details={"strip": table.strips[row].id, "face": face},
    )


def check_bottom_size(detailed: BarsAtSections) -> Iterator[Check]:
    """At the first and last sections of each strip that sag."""
    if not detailed.subject.code.beams.in_slabs:
        return
    table = cut_table(detailed.subject)
    sagging, counted = table.moments["bottom"], _counted(table)
    counted &= (detailed.bars.required["bottom"] > 0) & (detailed.columns["bottom"].placed > 0)
    for strip in np.unique(table.strip_index[counted]).tolist():
        own = table.strip_index == strip
        rows = np.flatnonzero(own & counted & (sagging > SLIGHT * sagging[own].max()))
        ends = [row for row in {*rows[:1].tolist(), *rows[-1:].tolist()} if table.shear[row] > 0]
        yield from _worst(_bottom_size(detailed, table, row) for row in ends)


def _bottom_size(detailed: BarsAtSections, table: CutTable, row: int) -> Check:
    """With no credit for a reaction that confines the bars, or for their hooks."""
    code, steel = detailed.subject.code, detailed.rows["bottom"][row]
    section, shear = _section(detailed, table, row, "bottom"), float(table.shear[row])
    moment = float(code.members.moment_capacity(section, steel.placed)) / code.members.phi_flexure
    concrete, pitch = section.concrete, max(steel.clear + steel.diameter, 2 * steel.diameter)
    bond = Bond(steel.diameter, section.steel.fy, concrete.fc, steel.inset, pitch)
    ld = float(
        detailed.rules.tension_length(bond._replace(lightweight=concrete.lightweight_factor))
    )
    beyond = min(steel.with_hook, max(section.depth, 12 * steel.diameter))
    return detailed.compare(
        table.cuts[row],
        Text("Use thinner bottom bars, closer together."),
        kind="detailing",
        key=f"bar_size:{table.strips[row].id}",
        title=Text("Size of the bottom bars"),
        clause=code.beams.cite("bar_size"),
        demand=ld,
        capacity=code.beams.longest_development(moment, shear, beyond, confined=False),
        dim=Dim.SIZE,
        formula="ld ≤ Mn/Vu + la",
        values={
            "Mn": Quantity(moment, Dim.MOMENT),
            "Vu": Quantity(shear, Dim.FORCE),
            "la": Quantity(beyond, Dim.SIZE),
        },
    )
