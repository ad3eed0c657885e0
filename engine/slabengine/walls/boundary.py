"""Whether the ends of a pier must be confined under the earthquake, and their hoops."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.codes.rules.walls import BoundaryRule
from slabengine.errors import MissingRule
from slabengine.members.sizing import BarCurtains, judged
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity
from slabengine.walls.bars import (
    BETWEEN_CURTAINS,
    HORIZONTAL,
    PITCH,
    USUAL,
    VerticalBars,
    in_plane,
    sizes_for,
)
from slabengine.walls.flanged import SENSES, FlangedSection
from slabengine.walls.junctions import WallFlange, is_return
from slabengine.walls.piers import SLENDER, LoadedPier, piers_of
from slabengine.walls.sway import drift_of

CLOSEST = 50 * MM
LEG_SPACING = 250 * MM
INTO_WEB = 300 * MM  # from a flange that is confined
TITLE = Text("Need for boundary elements")
THICKEN = Text("Thicken the wall or its ends, make it longer, or use stronger concrete.")
AS_FLANGE = Text("It is the short return of a longer wall, and is confined only if that one asks.")


class BoundaryNeed(NamedTuple):
    """The check of the limit past which ends are confined, the length to confine, and the
    flanges that go with it."""

    check: Check
    zone: float = 0.0
    flanges: tuple[WallFlange, ...] = ()


def rule_of(pier: LoadedPier) -> BoundaryRule | None:
    """None if it is not ductile; also if the code has no rule, which its check reports."""
    with suppress(MissingRule):
        return pier.code.walls.boundary_rule(pier.ductility) if pier.ductility else None
    return None


def boundary_need(
    pier: LoadedPier, bars: VerticalBars, rule: BoundaryRule, section: FlangedSection | None
) -> BoundaryNeed:
    """By displacement in a slender wall with one hinge, at its base; by stress in any other.

    Both ends are confined as the worse one asks.
    """
    axes = _neutral_axes(pier, bars, section)
    depth, axial = max(axes)
    slender = _has_one_hinge(pier)
    check = _by_displacement(pier, rule, depth, axial) if slender else _by_stress(pier, rule)
    if check.status == Status.PASS:
        return BoundaryNeed(check)
    if is_return(pier):
        return BoundaryNeed(_waived(check, AS_FLANGE))
    zone, flanges = _zone(pier, depth), list[WallFlange]()
    for sense, (own, _) in zip(SENSES, axes, strict=True):
        if section and (own if slender else section.stress(sense)) > (check.capacity or 0.0):
            flanges += _flanges_within(section, sense, max(_zone(pier, own), INTO_WEB))
    zone = max([zone, *map(partial(_past_flange, pier), flanges)])
    return BoundaryNeed(check, min(zone, pier.length / 2), tuple(flanges))


def _has_one_hinge(pier: LoadedPier) -> bool:
    solid = all(not plane.openings for plane in pier.stack)
    alike = all(abs(plane.length - pier.length) < pier.thickness for plane in pier.stack)
    return solid and alike and pier.aspect >= SLENDER


def _zone(pier: LoadedPier, depth: float) -> float:
    return max(depth - 0.1 * pier.length, depth / 2)


def _flanges_within(section: FlangedSection, sense: int, reach: float) -> list[WallFlange]:
    """Those whose axes are this near to one end of the web."""
    half = section.shape.web.length / 2
    return [each for each in section.shape.flanges if half - sense * each.station < reach]


def _past_flange(pier: LoadedPier, flange: WallFlange) -> float:
    """The length from the nearer end that takes in a flange, and some of the web."""
    return pier.length / 2 - abs(flange.station) + flange.pier.plane.thickness / 2 + INTO_WEB


def _neutral_axes(
    pier: LoadedPier, bars: VerticalBars, section: FlangedSection | None
) -> list[tuple[float, float]]:
    """With each end in compression: c, and the largest load that goes with the earthquake."""
    if section:
        found = [section.neutral_axis(sense) for sense in SENSES]
    else:
        axial = float(pier.forces.axial[pier.forces.seismic].max())
        found = [(float(in_plane(pier, bars).neutral_axis(axial)), axial)] * 2
    return [(min(depth, pier.length), axial) for depth, axial in found]


def _by_displacement(pier: LoadedPier, rule: BoundaryRule, depth: float, axial: float) -> Check:
    assert pier.sway and pier.earthquake
    drift = drift_of(pier.stack, int(pier.sway.shear.argmax()), pier.earthquake)
    drift = max(drift, rule.least_drift)
    factor = f"{rule.drift_factor:g}·" if rule.drift_factor != 1 else ""
    limit, hinge = (
        pier.length / (600 * rule.drift_factor * drift),
        max(pier.length, pier.quarter_span),
    )
    values = {"lw": Quantity(pier.length, Dim.LENGTH), "δu/hw": Quantity(drift), "c": size(depth)}
    values["Pu"] = Quantity(axial, Dim.FORCE)
    formula = f"c ≤ lw/(600·{factor}δu/hw)"
    check = judged(
        "boundary_element",
        TITLE,
        depth,
        limit,
        Dim.SIZE,
        THICKEN,
        clause=rule.clause,
        formula=formula,
        values=values,
    )
    if pier.over_base < hinge:
        return check
    note = Text("This storey is above the wall's hinge, so its ends need no confinement.")
    return _waived(check, note)


def _waived(check: Check, note: Text) -> Check:
    return replace(check, status=Status.PASS, demand=None, capacity=None, remedy=None, note=note)


def _stresses(pier: LoadedPier) -> np.ndarray:
    forces, area = pier.forces, pier.length * pier.plane.thickness
    return np.asarray(forces.seismic * (forces.axial + 6 * forces.moment / pier.length) / area)


def _by_stress(pier: LoadedPier, rule: BoundaryRule) -> Check:
    """Confinement that has begun lower down goes on to the smaller stress."""
    stresses, (start, end) = _stresses(pier), rule.stresses
    lower = pier.stack[: pier.stack.index(pier.plane)]
    under = (each for plane in lower for each in piers_of(plane))
    share = end if any(_stresses(e).max() > start * e.concrete.fc for e in under) else start
    row = int(stresses.round(6).argmax())
    values = {
        "Pu": Quantity(float(pier.forces.axial[row]), Dim.FORCE),
        "Mu": Quantity(float(pier.forces.moment[row]), Dim.MOMENT),
        "lw": Quantity(pier.length, Dim.LENGTH),
        "h": size(pier.plane.thickness),
        "f'c": stress(pier.concrete.fc),
    }
    return judged(
        "boundary_element",
        TITLE,
        float(stresses[row]),
        share * pier.concrete.fc,
        Dim.STRESS,
        THICKEN,
        clause=rule.clause,
        formula=f"(Pu + 6·Mu/lw)/(lw·h) ≤ {share:g}·f'c",
        values=values,
    )


def _widest_hoops(pier: LoadedPier, bars: VerticalBars, rule: BoundaryRule) -> float:
    bar = (bars.ends or bars.web).size.diameter
    return min(rule.thickness_share * pier.plane.thickness, rule.bars * bar, rule.most_spacing)


def hoop_spacing_check(
    pier: LoadedPier, bars: VerticalBars, rule: BoundaryRule, hoops: BarCurtains
) -> Check:
    """Of modelled hoops."""
    widest = max(_widest_hoops(pier, bars, rule), CLOSEST)
    return judged(
        "boundary_element:spacing",
        Text("Spacing of the boundary elements' hoops"),
        hoops.spacing,
        widest,
        Dim.SIZE,
        Text("Give the whole confined length at each end closer hoops."),
        clause=rule.clause,
        formula="s ≤ smax",
        values={"s": size(hoops.spacing), "smax": size(widest)},
    )


def hoops_for(pier: LoadedPier, bars: VerticalBars, rule: BoundaryRule, zone: float) -> BarCurtains:
    """The smallest bar that can be spaced widely enough to be placed."""
    widest = _widest_hoops(pier, bars, rule)
    for hoop in sizes_for(pier.plane.loaded, HORIZONTAL, 16 * MM):
        by_area = hoop.area / max(_confinement(pier, bars, rule, zone), 1e-12)
        spacing = math.floor(min(widest, by_area) / (10 * MM) + 1e-6) * 10 * MM
        if by_area >= min(widest, 1.5 * CLOSEST):
            break
    return BarCurtains(hoop, round(max(spacing, CLOSEST), 3))


def _confinement(pier: LoadedPier, bars: VerticalBars, rule: BoundaryRule, zone: float) -> float:
    """Ash/s of one leg, with a leg at each row of bars, and legs along the wall."""
    core = pier.plane.thickness - 2 * bars.cover
    gross_share = pier.plane.thickness * (zone + bars.cover) / (core * zone)
    factor = max(rule.confinement, rule.core_confinement * (gross_share - 1))
    served = max(
        PITCH if bars.ends else bars.web.spacing, core / (math.ceil(core / LEG_SPACING) + 1)
    )
    return factor * served * pier.concrete.fc / pier.code.members.stirrup_fy(pier.steel)


def boundary_checks(
    pier: LoadedPier, bars: VerticalBars, rule: BoundaryRule, need: BoundaryNeed, hoops: BarCurtains
) -> Iterator[Check]:
    """Of ends that are confined."""
    thickness = pier.plane.thickness
    room = 2 * (bars.cover + HORIZONTAL + USUAL) + BETWEEN_CURTAINS
    least = max(room, rule.least_width, pier.clear / rule.most_height)
    note = Text(
        "Each end is confined over {zone}, since {formula} is not met.",
        zone=size(need.zone),
        formula=need.check.formula,
    )
    if need.check.status == Status.PASS:
        note = Text(
            "Each end is confined over {zone}, as the flange of a wall that needs it.",
            zone=size(need.zone),
        )
    yield judged(
        "boundary_element",
        Text("Width of the boundary elements"),
        least,
        thickness,
        Dim.SIZE,
        THICKEN,
        clause=rule.clause,
        formula="bmin ≤ b",
        note=note,
        values={**need.check.values, "bmin": size(least), "b": size(thickness)},
    )
    needed = _confinement(pier, bars, rule, need.zone) * hoops.spacing
    if needed and least <= thickness:
        yield judged(
            "boundary_element:hoops",
            Text("Hoops of the boundary elements"),
            needed,
            hoops.size.area,
            Dim.STEEL_AREA,
            THICKEN,
            clause=rule.clause,
            formula="Ash ≤ Ab",
            values={
                "Ash": steel_area(needed),
                "Ab": steel_area(hoops.size.area),
                "s": size(hoops.spacing),
            },
            note=Text("For each leg, with one at every row of vertical bars."),
        )
