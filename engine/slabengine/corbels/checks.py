"""The bars and checks of each corbel."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np
from shapely import box

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.corbels.loads import load_on
from slabengine.corbels.strength import CorbelSection
from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedBuilding, MemberFindings, MemberResult, checked_part
from slabengine.members.plain_bars import hook_checks
from slabengine.members.sizing import BarCount, bars_for, bond_of, for_member, judged, sizes_between
from slabengine.model.bars import bar_size
from slabengine.model.corbels import Corbel
from slabengine.model.member_design import MemberBars, MemberDesign
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

USUAL = 20 * MM  # the bar that its depth is worked out with, unless one is stated
IN_COLUMN = 65 * MM  # the cover of its bars there, inside the column's own
BAR_PITCH = 60 * MM
STIRRUP_PITCH = 50 * MM
ENLARGE = Text("Make the corbel deeper or wider, or use stronger concrete.")
RUN_ON = Text("Run them to the far face of the support and hook them, or use thinner bars.")
THICKEN = Text("Thicken the support, or anchor the bars with plates at its far face.")
NOTES = (
    Text("Weld the main bars to a cross bar at the tip, or bend them into horizontal loops."),
    Text("Keep the bearing behind the straight part of the main bars."),
    Text("Anchor the main bars in the support for their full yield strength."),
)


def check_corbels(structure: LoadedBuilding) -> Iterator[MemberResult]:
    for part in structure.building.parts:
        if isinstance(part, Corbel):
            result = checked_part(part, partial(_findings, part, structure))
            loaded = result.design is not None
            yield replace(result, load=load_on(part, structure).unfactored if loaded else None)


def _findings(corbel: Corbel, structure: LoadedBuilding) -> MemberFindings:
    code, cover, load = structure.code, structure.building.cover, load_on(corbel, structure)
    stated = [BarCount(bar_size(each.diameter), each.count or 0) for each in corbel.bars]
    bar = max((each.size.diameter for each in stated), default=USUAL)
    sizes = corbel.width, corbel.depth - (corbel.inset or cover + bar / 2), corbel.depth
    section = Section(*sizes, corbel.concrete, structure.building.steel, kind="beam")
    live = max(each.lumped().live for each in code.loading.gravity)
    arm = corbel.load_at
    needs = CorbelSection(
        code, section, arm, load.shear, live * corbel.tension + load.pull, load.couple
    )
    if arm > section.depth or needs.pull > needs.shear:
        raise CannotAnalyse(
            Text(
                "The rules for corbels hold for a load within one effective depth of the face, "
                "and a tension no greater than that load. Design it with struts and ties."
            )
        )
    main, stirrups = stated or [_main_bars(needs, cover)], _stirrups(corbel, needs)
    checks = [_shear(needs), *_steel(needs, main, stirrups, bool(stated))]
    checks = [replace(check, combination=load.combination) for check in checks]
    checks += [_tip(corbel, needs), _bearing(corbel, needs, cover, load.combination)]
    room = corbel.depth_behind(structure.building.members) - cover
    checks.append(_anchorage(corbel, needs, main, cover, room))
    straight = sum(each.number for each in main) if corbel.elements and not corbel.hooked else 0
    checks += hook_checks(corbel.id, code.bars, straight)
    return MemberFindings(
        for_member(corbel.id, checks),
        (*code.walls.assumptions, *load.assumptions, *_assumptions(corbel)),
        _design(corbel, needs, main, stirrups, cover),
    )


def _assumptions(corbel: Corbel) -> Iterator[Text]:
    if corbel.arm is None:
        yield Text("The load on a corbel is taken to act at two thirds of its reach.")
    yield Text(
        "A floor that rests on a corbel bends the column as if they were cast together. Any other "
        "load on it bends its column or wall by its arm."
    )


def _main_bars(needs: CorbelSection, cover: float) -> BarCount:
    """In one layer."""
    code = needs.code
    most = max(math.floor((needs.section.width - 2 * cover) / BAR_PITCH) + 1, 2)
    sizes = sizes_between(code, code.practice.defaults.bar, 12 * MM, 32 * MM)
    return bars_for(needs.main_steel, sizes, 2, most)


def _stirrups(corbel: Corbel, needs: CorbelSection) -> BarCount:
    """Closed ones, within two thirds of its effective depth."""
    zone, code = 2 * needs.section.depth / 3, needs.code
    if corbel.ties and corbel.ties.count is not None:
        return BarCount(bar_size(corbel.ties.diameter), corbel.ties.count)
    if corbel.ties and corbel.ties.spacing:
        return BarCount(
            bar_size(corbel.ties.diameter), math.floor(zone / corbel.ties.spacing + 1e-6)
        )
    sizes = sizes_between(code, code.practice.defaults.bar, 10 * MM, 16 * MM)
    return bars_for(needs.stirrups / 2, sizes, 2, max(math.floor(zone / STIRRUP_PITCH), 2))


def _shear(needs: CorbelSection) -> Check:
    section = needs.section
    values = needs.code.members.strength_values(section.concrete, needs.phi)
    values |= {"b": size(section.width), "d": size(section.depth)}
    return judged(
        "corbel_shear",
        Text("Shear at the face of the corbel"),
        needs.shear,
        needs.most_shear,
        Dim.FORCE,
        ENLARGE,
        clause=f"{needs.code.walls.cite('corbel')}; {needs.code.connections.cite('friction')}",
        formula="Vu ≤ φ·vn,max·b·d",
        values=values | {"vn,max": stress(needs.most_shear / needs.phi / needs.web)},
    )


def _steel(
    needs: CorbelSection, main: list[BarCount], stirrups: BarCount, stated: bool
) -> Iterator[Check]:
    clause, title = needs.code.walls.cite("corbel"), Text("Main bars of the corbel")
    values = {
        "Vu": Quantity(needs.shear, Dim.FORCE),
        "Nuc": Quantity(needs.tension, Dim.FORCE),
        "Mu": Quantity(needs.moment, Dim.MOMENT),
        "a": size(needs.arm),
        "b": size(needs.section.width),
        "d": size(needs.section.depth),
        "fy": stress(needs.fy),
        **needs.code.members.strength_values(needs.section.concrete, needs.phi),
    }
    if needs.couple:
        values["Mc"] = Quantity(needs.couple, Dim.MOMENT)
    if not math.isfinite(needs.main_steel):
        most = min(float(needs.code.members.largest_moment(needs.section)), needs.moment)
        most *= needs.phi / needs.code.members.phi_flexure
        yield judged(
            "corbel_tie",
            title,
            needs.moment,
            most,
            Dim.MOMENT,
            ENLARGE,
            clause=clause,
            formula="Mu ≤ φMn,max",
            values=values,
        )
        return
    areas = {"Af": needs.flexure_steel, "Avf": needs.friction_steel, "An": needs.tension_steel}
    values |= {name: steel_area(area) for name, area in areas.items()}
    yield judged(
        "corbel_tie",
        title,
        needs.main_steel,
        sum(each.area for each in main),
        Dim.STEEL_AREA,
        Text("Use more main bars, or a deeper corbel.") if stated else ENLARGE,
        clause=clause,
        formula="Asc = max[Af + An, 2·Avf/3 + An, 0.04·f'c·b·d/fy]",
        values=values,
    )
    yield judged(
        "corbel_stirrups",
        Text("Stirrups of the corbel"),
        needs.stirrups,
        2 * stirrups.area,
        Dim.STEEL_AREA,
        Text("Use more horizontal stirrups."),
        clause=clause,
        formula="Ah = 0.5·(Asc − An)",
        values={"Asc": steel_area(needs.main_steel), "An": steel_area(needs.tension_steel)},
    )


def _anchorage(
    corbel: Corbel, needs: CorbelSection, main: list[BarCount], cover: float, room: float
) -> Check:
    """Bars that are not modelled are hooked at the far end of the `room` in the support.

    Ties or heads may shorten it, but never below the least of a hook.
    """
    rules, section = needs.code.bars, needs.section
    bar = max((each.size for each in main), key=lambda each: each.diameter)
    spacing = (section.width - 2 * cover) / max(sum(each.number for each in main) - 1, 1)
    bond = bond_of(bar, section.concrete, section.steel, max(cover, IN_COLUMN), spacing)
    if corbel.embedment is None:
        hooked, held, remedy = True, max(room, 0.0), THICKEN
    else:
        hooked, remedy = corbel.hooked, RUN_ON
        held = corbel.embedment + hooked * bar.diameter / 2
    needed = float((rules.hook_length if hooked else rules.tension_length)(bond))
    symbol = "ldh" if hooked else "ld"
    return judged(
        "anchorage",
        Text("Anchorage of the corbel's main bars"),
        needed,
        held,
        Dim.SIZE,
        remedy,
        Status.FAIL if held < rules.shortest_hook(bond) else Status.CONDITIONAL,
        clause=needs.code.walls.cite("corbel"),
        formula=f"{symbol} ≤ la",
        values={symbol: size(needed), "la": size(held), "db": size(bar.diameter)},
    )


def _tip(corbel: Corbel, needs: CorbelSection) -> Check:
    """At the outer edge of a bearing that is centred on the load."""
    edge = min(2 * needs.arm, (needs.arm + corbel.reach) / 2, corbel.reach) / corbel.reach
    depth = corbel.depth + (corbel.tip_depth - corbel.depth) * edge
    return judged(
        "corbel_depth",
        Text("Depth at the edge of the bearing"),
        needs.section.depth / 2,
        depth,
        Dim.SIZE,
        Text("Make the tip of the corbel deeper."),
        clause=needs.code.walls.cite("corbel"),
        formula="0.5·d ≤ h1",
        values={"d": size(needs.section.depth), "h1": size(depth)},
    )


def _bearing(corbel: Corbel, needs: CorbelSection, cover: float, combination: str) -> Check:
    """On the largest bearing that is centred on the load and keeps within the cover."""
    half = max(min(needs.arm, corbel.reach - needs.arm - cover), cover)
    strength = needs.code.members.bearing_strength(corbel.concrete, 2 * half * corbel.width)
    return judged(
        "bearing",
        Text("Bearing on the corbel"),
        needs.shear,
        strength.value,
        Dim.FORCE,
        Text("Make the corbel longer or wider, or armour its edge."),
        Status.CONDITIONAL,
        clause=strength.clause,
        formula=strength.formula,
        values=strength.values,
        combination=combination,
    )


def _design(
    corbel: Corbel, needs: CorbelSection, main: list[BarCount], stirrups: BarCount, cover: float
) -> MemberDesign:
    """In plan."""
    half, tip, count = corbel.width / 2 - cover, corbel.reach - cover, sum(e.number for e in main)
    lines = (((0.0, y), (tip, y)) for y in np.linspace(-half, half, count).round(4).tolist())
    bars = [MemberBars("main", *each, paths=tuple(islice(lines, each.number))) for each in main]
    loop = ((0.0, -half), (tip, -half), (tip, half), (0.0, half))
    where = Text("in the top two thirds of its depth")
    bars.append(MemberBars("tie", *stirrups, paths=(loop,), where=where))
    return MemberDesign(
        box(0.0, -corbel.width / 2, corbel.reach, corbel.width / 2),
        tuple(bars),
        source="modelled" if corbel.elements else "stated" if corbel.bars else "designed",
        size=tuple(round(each, 3) for each in (corbel.reach, corbel.width, corbel.depth)),
        cover=cover,
        facts=((Text("Arm of the load"), size(needs.arm)),),
        notes=NOTES,
    )
