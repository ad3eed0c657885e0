"""The lightest bars with which a pier passes. Where none do, the heaviest that are permitted."""

from bisect import bisect_left
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from slabengine.codes.rules.members import Worked
from slabengine.codes.rules.walls import WallHinge, WallWeb, WebLimits
from slabengine.errors import MissingRule
from slabengine.members.sizing import SMALLEST, BarCurtains, curtains_of
from slabengine.units import MM
from slabengine.walls.bars import (
    USUAL,
    GivenWallBars,
    VerticalBars,
    end_choices,
    in_plane,
    is_small_or_close,
    sizes_for,
    web_choices,
)
from slabengine.walls.boundary import boundary_need
from slabengine.walls.in_plane import flexure_ratio, needed_ratio, sliding_check, web_of
from slabengine.walls.modelled import bars_of_pier
from slabengine.walls.out_of_plane import WallStrip
from slabengine.walls.piers import LoadedPier
from slabengine.walls.planes import walls_of

HINGE_STOREYS = 2
MOST_OVERSTRENGTH = 100.0  # of a wall that the earthquake hardly bends
PASSES = 3


class DesignedPier(NamedTuple):
    """`factor` raises the earthquake's shear, which `web` has with it."""

    pier: LoadedPier
    strip: WallStrip
    horizontal: BarCurtains
    web: WallWeb
    limits: WebLimits
    factor: Worked | None

    @property
    def bars(self) -> VerticalBars:
        return self.strip.bars


def designed_pier(pier: LoadedPier, given: GivenWallBars) -> DesignedPier:
    kept = walls_of(pier.plane.loaded.structure).kept
    if (pier, given) not in kept:
        kept[pier, given] = _designed(pier, given)
    found: DesignedPier = kept[pier, given]
    return found


def _designed(pier: LoadedPier, given: GivenWallBars) -> DesignedPier:
    """Vertical bars raise the shear of a ductile wall, and that may ask for more of them."""
    web, factor = web_of(pier, None, None), None
    limits, needed = _limits(pier, web, given)
    for _ in range(PASSES):
        strip = _vertical(pier, given, limits)
        factor = _shear_factor(pier, strip.bars)
        web, before = web_of(pier, strip.bars, factor), limits
        limits, needed = _limits(pier, web, given)
        if given.vertical or limits == before:
            break
    share = pier.code.walls.horizontal_share * strip.bars.web.area / pier.plane.thickness
    limits = limits._replace(horizontal=max(limits.horizontal, share))
    horizontal = given.horizontal or _horizontal(pier, strip.bars, limits, needed)
    return DesignedPier(pier, strip, horizontal, web, limits, factor)


def _limits(pier: LoadedPier, web: WallWeb, given: GivenWallBars) -> tuple[WebLimits, float]:
    """With the ratio that shear needs. Spacings and curtains go by the true thickness."""
    needed, whole = needed_ratio(pier, web), web._replace(thickness=pier.plane.thickness)
    bar = max(mat.size.diameter if mat else USUAL for mat in (given.vertical, given.horizontal))
    return pier.code.walls.web_limits(pier.code.members, whole, needed, bar), needed


def _vertical(pier: LoadedPier, given: GivenWallBars, limits: WebLimits) -> WallStrip:
    """A wall that no bars let clamp the slab is designed as hinged."""
    mats = [given.vertical] if given.vertical else list(web_choices(pier, given.cover, limits))
    choices = [VerticalBars(mat, given.cover, given.ends, given.placed) for mat in mats]
    first = WallStrip(pier, choices[0])
    clamped = first.holds or WallStrip(pier, choices[-1]).holds
    strips = [first if clamped else WallStrip(pier, choices[0], False)]
    strips += [WallStrip(pier, bars, clamped) for bars in choices[1:]]
    if given.vertical:
        return strips[0]
    stands = strips[0].holds or strips[-1].holds
    for strip in (each for each in strips if each.holds) if stands else strips[-1:]:
        bars, enough = _with_ends(pier, strip.bars)
        if enough:
            break
    return strip if bars == strip.bars else WallStrip(pier, bars, clamped)


def _with_ends(pier: LoadedPier, bars: VerticalBars) -> tuple[VerticalBars, bool]:
    """The bars at its ends that bending and confinement ask for, and whether they are enough."""

    def works(trial: VerticalBars) -> bool:
        return flexure_ratio(pier, trial) <= 1

    zone = _confined_zone(pier, bars)
    if zone or not works(bars):
        trials = [bars._replace(ends=ends) for ends in end_choices(pier, bars, zone)] or [bars]
        if not works(trials[-1]):
            return trials[-1], False
        bars = trials[bisect_left(trials, True, key=works)]
    return bars, works(bars) and _holds_joint(pier, bars)


def _confined_zone(pier: LoadedPier, bars: VerticalBars) -> float:
    with suppress(MissingRule):  # which the check reports
        if pier.ductility and (rule := pier.code.walls.boundary_rule(pier.ductility)):
            return boundary_need(pier, bars, rule).zone
    return 0.0


def _holds_joint(pier: LoadedPier, bars: VerticalBars) -> bool:
    if not pier.sway:
        return True
    return sliding_check(pier, web_of(pier, bars, _shear_factor(pier, bars)), bars).remedy is None


def _shear_factor(pier: LoadedPier, bars: VerticalBars) -> Worked | None:
    if not pier.earthquake:
        return None
    base, storey = pier.base, pier.stack.index(pier.plane)
    if base is not pier and base.sway:
        bars = designed_pier(base, bars_of_pier(base.plane.loaded, base)).bars
    else:
        base = pier
    forces = base.forces
    # Of the cases that bend it most, under the axial load that makes it strongest.
    bent = forces.seismic & (forces.sway_shear >= forces.sway_shear.max() - 1e-9)
    strengths = in_plane(base, bars).nominal_moment(forces.axial[bent])
    overstrength = float(np.max(strengths / np.maximum(forces.moment[bent], 1e-9)))
    hinge = WallHinge(
        pier.earthquake.ductility,
        pier.whole_height / pier.plane.length,
        min(overstrength, MOST_OVERSTRENGTH),
        len(pier.stack),
        storey < HINGE_STOREYS or pier.over_base < max(pier.length, pier.quarter_span),
        pier.earthquake.drift_factor,
    )
    return pier.code.walls.shear_factor(hinge)


def _horizontal(
    pier: LoadedPier, bars: VerticalBars, limits: WebLimits, needed: float
) -> BarCurtains:
    thickness = pier.plane.thickness
    area = max(limits.horizontal * thickness, needed * pier.thickness * (1 + 1e-5))
    sizes = sizes_for(pier.plane.loaded, SMALLEST, min(max(thickness / 10, 16 * MM), 20 * MM))
    widest = limits.horizontal_spacing
    mats = [mat for mat in curtains_of(sizes, bars.web.curtains) if is_small_or_close(mat)]
    closest = min(mat.spacing for mat in mats)
    if widest < closest:  # in a very short pier
        mats = [mat._replace(spacing=widest) for mat in mats if mat.spacing == closest]
    mats = [mat for mat in mats if mat.spacing <= widest + 1e-9]
    return next((mat for mat in mats if mat.area >= area * (1 - 1e-9)), mats[-1])
