"""The laps of the vertical bars that are modelled in a pier."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size
from slabengine.members.sizing import bond_of, judged
from slabengine.model.bars import bar_size
from slabengine.text import Text
from slabengine.units import MM, Dim
from slabengine.walls.bars import HORIZONTAL
from slabengine.walls.modelled import PLACING, cages_of, in_pier
from slabengine.walls.piers import LoadedPier
from slabengine.walls.strip import WallStrip

BUTTED = 50 * MM  # bars that overlap less are not lapped
AT_FOOT = 0.3
LEVEL, DIAMETER, LENGTH = range(3)  # the columns of a table of laps
TITLE = Text("Laps of the wall's vertical bars")


def lap_checks(strip: WallStrip) -> Iterator[Check]:
    """The starters of a wall's lowest storey are those of what it stands on."""
    pier, laps = strip.pier, _laps(strip.pier)
    lapped, loose = (laps[(laps[:, LENGTH] > BUTTED) == each] for each in (True, False))
    for diameter in np.unique(lapped[:, DIAMETER]).tolist():
        yield _check_of_size(strip, diameter, lapped[lapped[:, DIAMETER] == diameter, LENGTH])
    if not pier.over_base:
        loose = loose[loose[:, LEVEL] > pier.plane.loaded.member.bottom + AT_FOOT]
    if np.pi / 4 * loose[:, DIAMETER] @ loose[:, DIAMETER] > strip.bars.area(pier.length) / 2:
        yield Check(
            kind="splice",
            key="splice:modelled",
            title=TITLE,
            status=Status.CONDITIONAL,
            elements=(),
            note=Text("Most of its modelled bars overlap no bar from below."),
            remedy=Text("Lap or couple them with the bars below, and model the laps."),
        )


def _laps(pier: LoadedPier) -> Floats:
    tables = []
    for loaded, cage in cages_of(pier):
        rows = np.reshape([(*lap.at, *lap[1:]) for lap in cage.laps], (-1, 5))
        places = np.abs(in_pier(pier, loaded, rows[:, :2]))
        tables.append(rows[(places < (pier.length / 2, pier.plane.thickness / 2)).all(axis=1), 2:])
    return np.vstack(tables)


def _check_of_size(strip: WallStrip, diameter: float, lengths: Floats) -> Check:
    """The usual lap can fail the wall. A few short ones are a condition: they may be misread."""
    usual = _length_check(strip, diameter, float(np.median(lengths)))
    shortest = _length_check(strip, diameter, float(lengths.min()))
    if usual.status != Status.PASS or shortest.status == Status.PASS:
        return usual
    return replace(shortest, status=Status.CONDITIONAL)


def _length_check(strip: WallStrip, diameter: float, length: float) -> Check:
    """In tension, unless gravity alone loads it within the middle third. A lap that is too short
    for tension may be enough for bars that are not fully stressed, or that lap in turn."""
    pier, rules, bars = strip.pier, strip.pier.code.bars, strip.bars
    cover = bars.cover + HORIZONTAL
    bond = bond_of(bar_size(diameter), pier.concrete, pier.steel, cover, bars.web.spacing)
    tension, compression = float(rules.lap_length(bond)), float(rules.compression_lap(bond))
    central = np.all(strip.is_central & (6 * pier.forces.moment <= pier.forces.axial * pier.length))
    needed = min(tension, compression) if central and not pier.sway else tension
    shortest = min(float(rules.lap_length(bond, "A")), compression)
    return judged(
        "splice",
        TITLE,
        needed,
        length + PLACING,
        Dim.SIZE,
        Text("Lap these bars by {length}.", length=size(needed)),
        Status.FAIL if length + PLACING < shortest else Status.CONDITIONAL,
        clause=rules.cite("lap"),
        formula="ls ≤ l + Δ",
        values={"ls": size(needed), "l": size(length), "Δ": size(PLACING), "db": size(diameter)},
    )
