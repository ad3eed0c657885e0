"""A pier under axial load and bending: alone, with its flanges, and about both its axes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.members.sizing import BY_END_RATIO, judged
from slabengine.text import Text
from slabengine.units import Dim, Quantity
from slabengine.walls.bars import VerticalBars, in_plane, law_of
from slabengine.walls.flanged import FlangedSection
from slabengine.walls.in_plane import flexure_check
from slabengine.walls.out_of_plane import PLACES
from slabengine.walls.section import biaxial_strength
from slabengine.walls.strip import WallStrip, strip_of

FLANGED = "axial_flexure:flanged", Text("Axial load and bending of the wall with its flanges"), None
WHOLE = (
    "axial_flexure:core",
    Text("Axial load and biaxial bending of the joined walls"),
    Text("Mux bends them along the longest, and Muy across it."),
)
HINGE = Text(
    "The wall stands, but cannot also give the slab the moment that it relies on. Add vertical "
    "bars or thicken the wall, or design the slab as hinged there."
)


class BothWays(NamedTuple):
    """By place and set: a pier's load, its moments in and out of plane, and their ratio to its
    strength under that load."""

    axial: Floats
    along: Floats
    across: Floats
    ratio: Floats
    worked: bool  # else the ratio is the sum of both shares, which is at most one


def both_ways(strip: WallStrip, bars: VerticalBars) -> BothWays:
    pier, forces, length = strip.pier, strip.pier.forces, strip.pier.length
    axial = forces.axial - np.outer([1.0, 0.0, 0.0], forces.weight * length)
    along = np.vstack([forces.end_moments.T, forces.end_moments.mean(axis=1)])
    across = strip.mean_moments * length
    shares = along / in_plane(pier, bars).design_moment(axial)
    shares += strip.mean_moments / strip.design_moment(axial / length)
    worked = bool(np.any((shares > 1) & (across > 0)))
    if not worked or bars.aside:  # the surface is that of symmetric bars
        return BothWays(axial, along, across, shares * (across > 0), worked)
    offset = bars.across(pier.thickness)[-1][0]
    strength = biaxial_strength(length, pier.thickness, bars.along(length), offset, law_of(pier))
    ratio = strength.ratio(axial.ravel(), along.ravel(), across.ravel()).reshape(axial.shape)
    return BothWays(axial, along, across, np.minimum(ratio, shares) * (across > 0), worked)


def bending_checks(
    strip: WallStrip, sections: Sequence[FlangedSection], remedy: Text
) -> Iterator[Check]:
    """A pier that fails alone passes if all the `sections` that it is a part of do."""
    alone = flexure_check(strip.pier, strip.bars, remedy)
    joined = [_section_check(each, alone, remedy) for each in sections]
    if joined and alone.status == Status.FAIL and all(x.status == Status.PASS for x in joined):
        yield from (replace(joined[0], key=alone.key), *joined[1:])
        yield from _with_slab_moment(strip, max(joined, key=lambda each: each.ratio or 0.0))
        return
    yield from (alone, *joined)
    if alone.status == Status.PASS and strip.holds:
        yield from _biaxial_check(strip, remedy)


def _section_check(section: FlangedSection, alone: Check, remedy: Text) -> Check:
    shape, found, (names, loads, _) = section.shape, section.radial, section.shape.forces
    row = int(found.ratio.round(9).argmax())
    (axial, along, across), ratio = loads[row].tolist(), max(float(found.ratio[row]), 1e-9)
    moment, phi = float(np.hypot(along, across * shape.whole)), float(found.phi[row])
    by_force = 2 * moment <= abs(axial) * shape.web.length
    demand, dim = (abs(axial), Dim.FORCE) if by_force else (moment, Dim.MOMENT)
    values = {
        "Pu": Quantity(axial, Dim.FORCE),
        "Mu": Quantity(moment, Dim.MOMENT),
        "φPn": Quantity(axial / ratio, Dim.FORCE),
        "φMn": Quantity(moment / ratio, Dim.MOMENT),
        "Ag": Quantity(shape.outline.area, Dim.AREA),
        "Ast": steel_area(section.section.steel_area),
        "fy": stress(shape.law.fy),
        "φ": Quantity(phi),
    }
    if shape.whole:
        values |= {"Mux": Quantity(along, Dim.MOMENT), "Muy": Quantity(across, Dim.MOMENT)}
    else:
        widths = sum(each.last - each.first for each in shape.flanges)
        values |= {"lw": alone.values["lw"], "Σbf": Quantity(widths, Dim.LENGTH)}
    key, title, note = WHOLE if shape.whole else FLANGED
    return judged(
        key,
        title,
        demand,
        demand / ratio,
        dim,
        remedy,
        clause=f"{shape.web.code.walls.cite('flanges')}; {shape.web.code.columns.cite('strength')}",
        formula="Pu ≤ φPn" if by_force else "Mu ≤ φMn",
        values=values,
        combination=names[row],
        note=note,
        details={**alone.details, "Pu_kN": axial, "Mu_kNm": moment, "phi": phi},
    )


def _biaxial_check(strip: WallStrip, remedy: Text) -> Iterator[Check]:
    """The moment of a slab may be shed, as where it is too much for the wall by itself."""
    pier, found = strip.pier, both_ways(strip, strip.bars)
    if not found.worked:
        return
    place, row = np.unravel_index(found.ratio.round(9).argmax(), found.ratio.shape)
    axial, along, across, ratio = (float(each[place, row]) for each in found[:4])
    hinged = strip_of(pier, strip.bars, clamped=False)
    sheds = ratio > 1 and hinged.holds and both_ways(hinged, strip.bars).ratio.max() <= 1
    by_ends = strip_of(pier, strip.bars, strip.clamped, cautious=False)
    condition = HINGE if sheds else None
    if ratio > 1 and both_ways(by_ends, strip.bars).ratio.max() <= 1:
        condition = BY_END_RATIO
    moment = float(np.hypot(along, across))
    values = {
        "Pu": Quantity(axial, Dim.FORCE),
        "Mu": Quantity(moment, Dim.MOMENT),
        "Mux": Quantity(along, Dim.MOMENT),
        "Muy": Quantity(across, Dim.MOMENT),
        "lw": Quantity(pier.length, Dim.LENGTH),
        "h": size(pier.thickness),
        "Ast": steel_area(strip.bars.area(pier.length)),
    }
    yield judged(
        "out_of_plane:biaxial",
        Text("Bending in and out of plane together"),
        moment,
        moment / max(ratio, 1e-9),
        Dim.MOMENT,
        condition or remedy,
        Status.CONDITIONAL if condition else Status.FAIL,
        clause=f"{pier.code.walls.cite('strength')}; {pier.code.columns.cite('strength')}",
        formula="Mu ≤ φMn",
        values=values,
        combination=pier.forces.names[row],
        note=PLACES[place],
    )


def _with_slab_moment(strip: WallStrip, flanged: Check) -> Iterator[Check]:
    """Flanges do not help a web out of its plane, so that bending takes a share of its bars."""
    moment, pure = float(strip.mean_moments.max()), float(strip.design_moment(0.0))
    if not moment:
        return
    used = flanged.ratio or 0.0
    values = {"Mu/φMn": Quantity(used), "mu": Quantity(moment, Dim.MOMENT_PER_WIDTH)}
    yield judged(
        "out_of_plane:biaxial",
        Text("Bending in and out of plane together"),
        used + moment / pure,
        1.0,
        Dim.NONE,
        Text("Even with its flanges, it has too few bars left for bending out of plane. Add bars."),
        Status.CONDITIONAL,
        clause=flanged.clause,
        formula="Mu/φMn + mu/φmn0 ≤ 1",
        values=values | {"φmn0": Quantity(pure, Dim.MOMENT_PER_WIDTH)},
        combination=flanged.combination,
    )
