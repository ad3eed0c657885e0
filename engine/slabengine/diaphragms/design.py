"""A diaphragm's bars, which add to those that the floor has for gravity, and their checks."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.diaphragms.cuts import DiaphragmCut
from slabengine.diaphragms.deck import DiaphragmSlab
from slabengine.diaphragms.transfer import WallTransfer
from slabengine.members.sizing import SMALLEST, BarCount, BarCurtains, bars_for, curtains_of, judged
from slabengine.model.member_design import BarRole, MemberBars
from slabengine.model.seismic import Joint
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

LEVER = 0.8  # of a cut's depth, between the chords
BAND = 0.2  # of that depth: the width in which a chord's bars lie
MOST_STEEL = 0.04
COLLECTOR_WIDTH = 1.0  # of slab beside the wall's line, unless the wall is longer
SHORTEST_COLLECTOR = 1.0
ROUGH = Joint("", (0.0, 0.0), (1.0, 0.0), "rough")
THICKEN = Text("Thicken the slab there, make its openings smaller, or add walls.")
ADD_BEAM = Text("Add a beam in line with the wall, or thicken the slab there.")
MORE_BARS = Text("State more bars for the diaphragm, or leave them out to have them designed.")


class DiaphragmPart(NamedTuple):
    checks: list[Check]
    bars: list[MemberBars]


def _paths(line: Any) -> tuple[tuple[tuple[float, float], ...], ...]:
    parts = (shapely.get_coordinates(part).round(3).tolist() for part in shapely.get_parts(line))
    return tuple(tuple((x, y) for x, y in part) for part in parts)


def _place(line: shapely.Geometry) -> dict[str, Any]:
    return {"at": tuple(shapely.get_coordinates(shapely.centroid(line))[0].tolist()), "shape": line}


def _bars(slab: DiaphragmSlab, force: float, width: float) -> BarCount:
    """For a tension, in a band of slab."""
    thickness = slab.skin.thickness
    sizes = slab.sizes(12 * MM, min(thickness / 5, 25 * MM))
    needed, room = force / slab.tie_stress, MOST_STEEL * width * thickness
    most = max(math.floor(room / sizes[-1].area), 2)
    few = bars_for(needed, sizes, 2, min(most, 6))
    return few if few.area >= needed else bars_for(needed, sizes[-1:], 2, most)


def _mesh(slab: DiaphragmSlab, ratio: float) -> BarCurtains | None:
    if ratio <= 0:
        return None
    mats = [mat for mat in curtains_of(slab.sizes(SMALLEST, 16 * MM), 1) if mat.spacing < 0.36]
    return next((each for each in mats if each.area >= ratio * slab.skin.thickness), mats[-1])


def _remedy(slab: DiaphragmSlab, role: BarRole, otherwise: Text = THICKEN) -> Text:
    return MORE_BARS if any(own == role for own, _ in slab.stated) else otherwise


def _least_mesh(slab: DiaphragmSlab, ratio: float) -> list[Check]:
    """A designed one has it."""
    least = slab.strength.least_ratio
    if not (least and slab.stated_mat("distribution")):
        return []
    title, values = Text("Least steel"), {"ρmin": Quantity(least), "ρt": Quantity(ratio)}
    fields: dict[str, Any] = {"clause": slab.code.walls.cite("diaphragm"), "values": values}
    fields["formula"] = "ρmin ≤ ρt"
    return [judged("diaphragm_shear:least", title, least, ratio, Dim.NONE, MORE_BARS, **fields)]


def shear_part(
    slab: DiaphragmSlab, cuts: Sequence[DiaphragmCut], names: Sequence[str]
) -> DiaphragmPart:
    cut = max(cuts, key=lambda each: round(each.shear.max() / each.length, 6))
    strength, skin, case = slab.strength, slab.skin, int(cut.shear.round(6).argmax())
    area, shear = cut.length * skin.thickness, float(cut.shear[case])
    needed = (min(shear / area, strength.most) - strength.concrete) / strength.bars
    mat = slab.stated_mat("distribution") or _mesh(slab, max(needed, strength.least_ratio))
    ratio, where = mat.area / skin.thickness if mat else 0.0, Text("each way")
    bars = [MemberBars("distribution", mat.size, spacing=mat.spacing, where=where)] if mat else []
    values = slab.code.members.strength_values(skin.concrete, slab.code.members.phi_shear)
    values |= {"Acv": Quantity(area, Dim.AREA), "h": size(skin.thickness), "ρt": Quantity(ratio)}
    check = judged(
        "diaphragm_shear",
        Text("Shear in the floor's plane"),
        shear,
        area * min(strength.concrete + ratio * strength.bars, strength.most),
        Dim.FORCE,
        _remedy(slab, "distribution"),
        clause=slab.code.walls.cite("diaphragm"),
        formula=strength.formula,
        values=values | {"fy": stress(slab.code.members.stirrup_fy(slab.floor.steel))},
        combination=names[case],
        **_place(cut.line),
    )
    return DiaphragmPart([check, *_least_mesh(slab, ratio)], bars)


def _tension(cut: DiaphragmCut) -> np.ndarray:
    return np.asarray(cut.moment / (LEVER * cut.depth) + cut.axial / 2)


def chord_part(
    slab: DiaphragmSlab, cuts: Sequence[DiaphragmCut], names: Sequence[str]
) -> DiaphragmPart:
    """The bars for the largest tension, and the checks of that cut and of the most crowded."""
    largest = max(cuts, key=lambda cut: round(_tension(cut).max(), 6))
    crowded = max(cuts, key=lambda cut: round(_tension(cut).max() / cut.length, 6))
    checks, designs = [], []
    for cut in (largest, crowded):
        case = int(_tension(cut).round(6).argmax())
        force = float(_tension(cut)[case])
        designs.append(bars := slab.stated_count("chord") or _bars(slab, force, BAND * cut.length))
        values = {
            "Mu": Quantity(float(cut.moment[case]), Dim.MOMENT),
            "Nu": Quantity(float(cut.axial[case]), Dim.FORCE),
            "B": Quantity(cut.depth, Dim.LENGTH),
            "As": steel_area(bars.area),
            "φ·fy": stress(slab.tie_stress),
        }
        check = judged(
            "diaphragm_chord",
            Text("Chords of the diaphragm"),
            force,
            bars.area * slab.tie_stress,
            Dim.FORCE,
            _remedy(slab, "chord"),
            clause=slab.code.walls.cite("chord"),
            formula=f"Mu/({LEVER}·B) + Nu/2 ≤ φ·fy·As",
            values=values,
            combination=names[case],
            **_place(cut.line),
        )
        checks.append(check)
    checks.append(_compression(slab, crowded, names))
    rings = shapely.multilinestrings(
        shapely.get_rings(shapely.get_parts(slab.outline.buffer(-0.1)))
    )
    where = Text("along each edge and opening")
    return DiaphragmPart(
        checks, [MemberBars("chord", *designs[0], paths=_paths(rings), where=where)]
    )


def _compression(slab: DiaphragmSlab, cut: DiaphragmCut, names: Sequence[str]) -> Check:
    """On the gross section."""
    skin, share = slab.skin, slab.code.walls.confined_collector
    stresses = (6 * cut.moment / cut.depth + cut.axial) / (cut.length * skin.thickness)
    case = int(stresses.round(6).argmax())
    values = {"Mu": Quantity(float(cut.moment[case]), Dim.MOMENT), "f'c": stress(skin.concrete.fc)}
    values |= {
        "Nu": Quantity(float(cut.axial[case]), Dim.FORCE),
        "B": Quantity(cut.depth, Dim.LENGTH),
    }
    return judged(
        "diaphragm_chord:compression",
        Text("Compression in the chords"),
        float(stresses[case]),
        share * skin.concrete.fc,
        Dim.STRESS,
        Text("Put this chord in a beam with closed hoops."),
        Status.CONDITIONAL,
        clause=slab.code.walls.cite("collector"),
        formula=f"(6·Mu/B + Nu)/Acv ≤ {share:g}·f'c",
        values=values | {"Acv": Quantity(cut.length * skin.thickness, Dim.AREA)},
        combination=names[case],
        **_place(cut.line),
    )


def transfer_part(
    slab: DiaphragmSlab, transfers: Sequence[WallTransfer], names: Sequence[str], ratio: float
) -> DiaphragmPart:
    """A collector takes what the slab along a wall's faces, with this `ratio` of bars, cannot."""
    strength, thickness = slab.strength, slab.skin.thickness
    checks, bars, flows = list[Check](), list[MemberBars](), []
    for each in transfers:
        case = int(each.force.round(6).argmax())
        concrete = 0.0 if each.unaided else strength.concrete
        unit = min(concrete + ratio * strength.bars, strength.most) * thickness
        force = direct = float(each.force[case])
        if force > unit * each.faces and (each.beyond > SHORTEST_COLLECTOR or not each.faces):
            direct = unit * each.faces
            own = _collector(slab, each, force - direct, names[case])
            checks, bars = checks + own.checks, bars + own.bars
        if each.faces:
            flow = math.hypot(direct / each.faces, each.vertical)
            flows.append((round(flow, 6), direct, each, names[case]))
    if flows:
        own = _dowels(slab, *max(flows, key=lambda flow: flow[0])[1:])
        checks, bars = checks + own.checks, bars + own.bars
    return DiaphragmPart(checks, bars)


def _collector(slab: DiaphragmSlab, wall: WallTransfer, force: float, name: str) -> DiaphragmPart:
    factor, skin = slab.earthquake.overstrength, slab.skin
    width = max(COLLECTOR_WIDTH, wall.axis.length / 2)
    bars = slab.stated_count("collector") or _bars(slab, factor * force, width)
    values = {"Ω0": Quantity(factor), "Fc": Quantity(force, Dim.FORCE)}
    shared = {"clause": slab.code.walls.cite("collector"), "combination": name, **_place(wall.axis)}
    tension = judged(
        "collector",
        Text("Collector to a wall"),
        factor * force,
        bars.area * slab.tie_stress,
        Dim.FORCE,
        _remedy(slab, "collector", ADD_BEAM),
        formula="Ω0·Fc ≤ φ·fy·As",
        values=values | {"As": steel_area(bars.area), "φ·fy": stress(slab.tie_stress)},
        **shared,
    )
    share = slab.code.walls.confined_collector
    compression = judged(
        "collector:compression",
        Text("Compression in the collector"),
        force / (width * skin.thickness),
        share * skin.concrete.fc,
        Dim.STRESS,
        Text("Put this collector in a beam with closed hoops."),
        Status.CONDITIONAL,
        formula=f"Fc/(b·h) ≤ {share:g}·f'c",
        values=values
        | {"b": size(width), "h": size(skin.thickness), "f'c": stress(skin.concrete.fc)},
        **shared,
    )
    where = Text("in line with the wall, across the floor")
    drawn = MemberBars("collector", *bars, paths=_paths(wall.axis), where=where)
    return DiaphragmPart([tension, compression], [drawn])


def _dowels(slab: DiaphragmSlab, along: float, wall: WallTransfer, name: str) -> DiaphragmPart:
    """Shear friction along the faces of the wall that takes most for its length."""
    rules, skin, down = slab.code.connections, slab.skin, wall.vertical * wall.faces
    phi, force = (
        slab.code.walls.phi_diaphragm or slab.code.members.phi_shear,
        math.hypot(along, down),
    )
    fy, area = rules.friction_fy(slab.floor.steel), wall.faces * skin.thickness
    stated = slab.stated_mat("dowel")
    for mat in [stated] if stated else curtains_of(slab.sizes(SMALLEST, 16 * MM), 1):
        found = rules.friction_strength(ROUGH, mat.area * fy, skin.thickness, skin.concrete)
        capacity = area * min(phi * found[0], slab.strength.most)
        if capacity >= force:
            break
    _, clause, formula, values = found
    values = {**values, "φ": Quantity(phi), "Avf": steel_area(mat.area * wall.faces)}
    values |= {"fy": stress(fy), "Ac": Quantity(area, Dim.AREA), "vmax": stress(slab.strength.most)}
    if down:
        values |= {"Vh": Quantity(along, Dim.FORCE), "Vv": Quantity(down, Dim.FORCE)}
        formula = f"{formula}; Vu = √(Vh² + Vv²)"
    check = judged(
        "diaphragm_transfer",
        Text("Transfer from the floor to a wall"),
        force,
        capacity,
        Dim.FORCE,
        _remedy(slab, "dowel"),
        clause=f"{slab.code.walls.cite('diaphragm')}; {clause}",
        formula=f"φVn = Ac·min[φ·vn, vmax]; {formula}",
        values=values,
        combination=name,
        **_place(wall.axis),
    )
    where = Text("from each wall into the slab")
    return DiaphragmPart([check], [MemberBars("dowel", mat.size, spacing=mat.spacing, where=where)])
