"""The lightest bars with which a pier passes. Where none do, the heaviest that are permitted."""

from bisect import bisect_left
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from slabengine.codes.rules.members import Worked
from slabengine.codes.rules.walls import WallHinge, WallWeb, WebLimits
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
from slabengine.walls.bending import both_ways
from slabengine.walls.boundary import BoundaryNeed, boundary_need, rule_of
from slabengine.walls.flanged import WallFlanges
from slabengine.walls.in_plane import flexure_ratio, needed_ratio, sliding_check, web_of
from slabengine.walls.piers import LoadedPier
from slabengine.walls.strip import WallStrip, strip_of

HINGE_STOREYS = 2
MOST_OVERSTRENGTH = 100.0  # of a wall that the earthquake hardly bends
PASSES = 3


class CrossWalls(NamedTuple):
    """What a pier's design depends on, of the piers that it is joined to."""

    flanges: WallFlanges = WallFlanges()
    confined: float = 0.0  # at each of its ends, as their flange
    most_ratio: float = 1.0  # in bending alone; less where their section needs more bars


class DesignedPier(NamedTuple):
    """`factor` raises the earthquake's shear, which `web` has with it."""

    pier: LoadedPier
    strip: WallStrip
    horizontal: BarCurtains
    web: WallWeb
    limits: WebLimits
    factor: Worked | None
    need: BoundaryNeed | None  # None: it is not ductile
    given: GivenWallBars
    cross: CrossWalls
    ratio: float  # in bending in its plane, alone

    @property
    def bars(self) -> VerticalBars:
        return self.strip.bars


class _Setting(NamedTuple):
    """A pier among its cross walls, over the design of its wall's lowest storey."""

    pier: LoadedPier
    cross: CrossWalls
    lowest: DesignedPier | None


def designed_alone(
    pier: LoadedPier, given: GivenWallBars, cross: CrossWalls, lowest: DesignedPier | None
) -> DesignedPier:
    """Vertical bars raise the shear of a ductile wall, and that may ask for more of them."""
    setting, web, factor = _Setting(pier, cross, lowest), web_of(pier, None, None), None
    limits, needed = _limits(pier, web, given)
    for _ in range(PASSES):
        strip = _vertical(setting, given, limits)
        factor = _shear_factor(setting, strip.bars)
        web, before = web_of(pier, strip.bars, factor), limits
        limits, needed = _limits(pier, web, given)
        if given.vertical or limits == before:
            break
    share = pier.code.walls.horizontal_share * strip.bars.web.area / pier.plane.thickness
    limits = limits._replace(horizontal=max(limits.horizontal, share))
    horizontal = given.horizontal or _horizontal(pier, strip.bars, limits, needed)
    need, ratio = _need(setting, strip.bars), flexure_ratio(pier, strip.bars)
    return DesignedPier(pier, strip, horizontal, web, limits, factor, need, given, cross, ratio)


def _limits(pier: LoadedPier, web: WallWeb, given: GivenWallBars) -> tuple[WebLimits, float]:
    """With the ratio that shear needs. Spacings and curtains go by the true thickness."""
    needed, whole = needed_ratio(pier, web), web._replace(thickness=pier.plane.thickness)
    bar = max(mat.size.diameter if mat else USUAL for mat in (given.vertical, given.horizontal))
    return pier.code.walls.web_limits(pier.code.members, whole, needed, bar), needed


def _strips(pier: LoadedPier, given: GivenWallBars, limits: WebLimits) -> list[WallStrip]:
    """With each web that it may have. A wall that no bars let clamp the slab is hinged.

    Before that, slight end moments are given their own ratio.
    """
    mats = [given.vertical] if given.vertical else list(web_choices(pier, given.cover, limits))
    rest = given.cover, given.ends, given.placed, given.aside
    choices = [VerticalBars(mat, *rest) for mat in mats]
    for taken in product((True, False), repeat=2):  # clamped, and cautious
        if strip_of(pier, choices[0], *taken).holds or strip_of(pier, choices[-1], *taken).holds:
            break
    return [strip_of(pier, bars, *taken) for bars in choices]


def _vertical(setting: _Setting, given: GivenWallBars, limits: WebLimits) -> WallStrip:
    strips = _strips(setting.pier, given, limits)
    if given.vertical:
        return strips[0]
    stands = strips[0].holds or strips[-1].holds
    for strip in (each for each in strips if each.holds) if stands else strips[-1:]:
        bars, enough = _with_ends(setting, strip)
        if enough:
            break
    return strip_of(setting.pier, bars, strip.clamped, strip.cautious)


def _with_ends(setting: _Setting, strip: WallStrip) -> tuple[VerticalBars, bool]:
    """The bars at its ends that bending and confinement ask for, and whether they are enough."""
    pier, bars = setting.pier, strip.bars
    zone = need.zone if (need := _need(setting, bars)) else 0.0
    if not zone and _bends(setting, strip, bars):
        return bars, _holds_joint(setting, bars)
    if not pier.sway and flexure_ratio(pier, bars) <= 1:  # the slab's moment wants more web
        return bars, False
    return _lightest_ends(setting, strip, zone)


def _lightest_ends(setting: _Setting, strip: WallStrip, zone: float) -> tuple[VerticalBars, bool]:
    pier, bars, works = setting.pier, strip.bars, partial(_bends, setting, strip)
    for _ in range(PASSES):  # bars at one end deepen the zone at the other
        trials = [bars._replace(ends=ends) for ends in end_choices(pier, bars, zone)] or [bars]
        if not works(trials[-1]):
            return trials[-1], False
        bars = trials[bisect_left(trials, True, key=works)]
        need = _need(setting, bars)
        if not need or need.zone <= max(zone, bars.end_zone):
            break
        zone = need.zone
    return bars, works(bars) and _holds_joint(setting, bars)


def _bends(setting: _Setting, strip: WallStrip, bars: VerticalBars) -> bool:
    """Whether these bars hold its bending in plane, and that out of plane at once."""
    if flexure_ratio(setting.pier, bars) > setting.cross.most_ratio:
        return False
    return not strip.holds or bool(both_ways(strip, bars).ratio.max() <= 1)


def _need(setting: _Setting, bars: VerticalBars) -> BoundaryNeed | None:
    pier, cross, _ = setting
    if not (rule := rule_of(pier)):
        return None
    drawn = bars.as_drawn(pier.length)
    need = boundary_need(pier, drawn, rule, cross.flanges.section(pier, drawn))
    return need._replace(zone=max(need.zone, cross.confined))


def _holds_joint(setting: _Setting, bars: VerticalBars) -> bool:
    if not (pier := setting.pier).sway:
        return True
    web = web_of(pier, bars, _shear_factor(setting, bars))
    return sliding_check(pier, web, bars).remedy is None


def _overstrength(pier: LoadedPier, bars: VerticalBars, cross: CrossWalls) -> float:
    """Mn/Mu in the case that shears it most, under the axial load that makes it strongest."""
    assert pier.sway
    bars = bars.as_drawn(pier.length)
    if section := cross.flanges.section(pier, bars):
        return section.overstrength(int(pier.sway.shear.round(6).argmax()))
    forces = pier.forces
    bent = forces.seismic & (forces.sway_shear >= forces.sway_shear.max() - 1e-9)
    strengths = in_plane(pier, bars).nominal_moment(forces.axial[bent])
    return float(np.max(strengths / np.maximum(forces.moment[bent], 1e-9)))


def _shear_factor(setting: _Setting, bars: VerticalBars) -> Worked | None:
    pier, cross, lowest = setting
    if not (pier.earthquake and rule_of(pier)):  # it is not ductile
        return None
    base = (lowest.pier, lowest.bars, lowest.cross) if lowest else (pier, bars, cross)
    overstrength, storey = _overstrength(*base), pier.stack.index(pier.plane)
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
