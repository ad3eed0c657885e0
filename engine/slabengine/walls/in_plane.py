"""A pier's checks in its plane: axial load with bending, shear, sliding, and its web's steel."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import brentq

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members import Worked
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.codes.rules.walls import WallWeb, WebLimits
from slabengine.members.sizing import BarCurtains, in_set, judged
from slabengine.model.seismic import Joint
from slabengine.text import Text
from slabengine.units import Dim, Quantity
from slabengine.walls.bars import MOST_STEEL, VerticalBars, in_plane
from slabengine.walls.junctions import unbraced_length
from slabengine.walls.piers import LoadedPier
from slabengine.walls.strip import strip_of

LEAST_TENSION = 0.0006  # of its section, before its bars are known


def flexure_ratio(pier: LoadedPier, bars: VerticalBars) -> float:
    return float(in_plane(pier, bars).radial(pier.forces.axial, pier.forces.moment).ratio.max())


def flexure_check(pier: LoadedPier, bars: VerticalBars, remedy: Text) -> Check:
    """Along the ray of the governing load: in force if that is within the pier, else in moment."""
    forces, strength = pier.forces, in_plane(pier, bars)
    found = strength.radial(forces.axial, forces.moment)
    row = int(found.ratio.round(9).argmax())
    axial, moment, phi = float(forces.axial[row]), float(forces.moment[row]), float(found.phi[row])
    ratio, by_force = max(float(found.ratio[row]), 1e-9), 2 * moment <= abs(axial) * pier.length
    demand, dim = (abs(axial), Dim.FORCE) if by_force else (moment, Dim.MOMENT)
    steel = strength.section.steel_area
    values = {
        "Pu": Quantity(axial, Dim.FORCE),
        "Mu": Quantity(moment, Dim.MOMENT),
        "φPn": Quantity(axial / ratio, Dim.FORCE),
        "φMn": Quantity(moment / ratio, Dim.MOMENT),
        "φPn,max": Quantity(strength.max_axial, Dim.FORCE),
        "lw": Quantity(pier.length, Dim.LENGTH),
        "h": size(pier.thickness),
        "Ast": steel_area(steel),
        "fy": stress(strength.law.fy),
        **pier.code.members.strength_values(pier.concrete, phi),
    }
    if axial / strength.max_axial < ratio - 1e-9:
        values["c"] = size(found.depth[row])
    return judged(
        "axial_flexure",
        Text("Axial load and bending in the wall's plane"),
        demand,
        demand / ratio,
        dim,
        remedy,
        clause=f"{pier.code.walls.cite('strength')}; {pier.code.columns.cite('strength')}",
        formula="Pu ≤ φPn" if by_force else "Mu ≤ φMn",
        values=values,
        combination=forces.names[row],
        details={
            "max_axial_kN": strength.max_axial,
            "Pu_kN": axial,
            "Mu_kNm": moment,
            "phi": phi,
            "length_m": pier.length,
            "steel_ratio": steel / (pier.length * pier.plane.thickness),
        },
    )


def web_of(pier: LoadedPier, bars: VerticalBars | None, factor: Worked | None) -> WallWeb:
    """With the earthquake's shear raised by a `factor`."""
    forces, raised = pier.forces, factor.value if factor else 1.0
    shear = forces.shear + (raised - 1) * forces.sway_shear
    critical = 0.0 if pier.over_base else min(pier.length, pier.whole_height, 2 * pier.clear) / 2
    moment = np.maximum(forces.moment - critical * forces.shear, 0.0)
    gross = pier.length * pier.thickness
    return WallWeb(
        pier.length,
        pier.thickness,
        pier.aspect,
        pier.concrete,
        pier.steel,
        forces.axial,
        shear,
        moment * shear / np.maximum(forces.shear, 1e-9),
        bars.area(pier.length) / 2 if bars else LEAST_TENSION * gross,
        pier.ductility,
        bool(bars and not strip_of(pier, bars).is_central.all()),
    )


def needed_ratio(pier: LoadedPier, web: WallWeb) -> float:
    """Of horizontal bars; where none is enough, that past which more adds nothing."""

    def strength(ratio: float) -> np.ndarray:
        return np.asarray(pier.code.walls.shear_strength(pier.code.members, web, ratio).total)

    if np.all(web.shear <= strength(0.0)):
        return 0.0
    wanted = np.minimum(web.shear, strength(MOST_STEEL) * (1 - 1e-9))
    if np.all(wanted <= strength(0.0)):
        return 0.0
    return float(brentq(lambda ratio: np.min(strength(ratio) - wanted), 0, MOST_STEEL, xtol=1e-9))


def shear_check(
    pier: LoadedPier, web: WallWeb, mat: BarCurtains, factor: Worked | None, remedy: Text
) -> Check:
    rules = pier.code.walls
    strength = rules.shear_strength(pier.code.members, web, mat.area / web.thickness)
    total = np.broadcast_to(strength.total, web.shear.shape)
    row = int((web.shear / np.maximum(total, 1e-9)).round(9).argmax())
    clause, formula, values = rules.cite("shear"), strength.formula, in_set(strength.values, row)
    if factor and pier.forces.seismic[row]:
        clause, formula = f"{clause}; {factor.clause}", f"{formula}; {factor.formula}"
        values |= {**factor.values, "Ve": Quantity(float(pier.forces.sway_shear[row]), Dim.FORCE)}
    return judged(
        "wall_shear",
        Text("Shear in the wall's plane"),
        float(web.shear[row]),
        float(total[row]),
        Dim.FORCE,
        remedy,
        clause=clause,
        formula=formula,
        values=values | {"hw/lw": Quantity(web.aspect)},
        combination=pier.forces.names[row],
        details={"concrete_kN": float(np.broadcast_to(strength.concrete, total.shape)[row])},
    )


def sliding_check(pier: LoadedPier, web: WallWeb, bars: VerticalBars) -> Check:
    """Shear friction on the roughened joint at its foot, under the earthquake."""
    rules, phi, forces = pier.code.connections, pier.code.members.phi_shear, pier.forces
    steel, fy = bars.area(pier.length), rules.friction_fy(pier.steel)
    rows = np.flatnonzero(forces.seismic)
    pressed = np.minimum(forces.axial, forces.axial * forces.sustained)
    joints = (Joint("", (0, 0), (1, 0), "rough", compression=float(pressed[row])) for row in rows)
    found = [rules.friction_strength(j, steel * fy, web.area, pier.concrete) for j in joints]
    strengths = phi * web.area * np.maximum([each[0] for each in found], 0.0)
    worst = int((web.shear[rows] / np.maximum(strengths, 1e-9)).round(9).argmax())
    (_, clause, formula, values), row = found[worst], int(rows[worst])
    values = {**values, "φ": Quantity(phi), "Avf": steel_area(steel), "fy": stress(fy)}
    values |= {"N": Quantity(float(pressed[row]), Dim.FORCE), "Ac": Quantity(web.area, Dim.AREA)}
    return judged(
        "wall_shear:joint",
        Text("Sliding on the joint at the wall's foot"),
        float(web.shear[row]),
        float(strengths[worst]),
        Dim.FORCE,
        Text("Use more vertical bars, or a thicker or longer wall."),
        clause=clause,
        formula=f"φVn = φ·vn·Ac; {formula}",
        values=values,
        combination=forces.names[row],
    )


def steel_checks(
    pier: LoadedPier, vertical: BarCurtains, horizontal: BarCurtains, limits: WebLimits
) -> Iterator[Check]:
    thickness, clause = pier.plane.thickness, limits.clause
    more, closer = Text("Use more bars in the web."), Text("Space the bars of the web closer.")
    ways = (
        ("vertical", Text("Least vertical steel"), vertical, limits.vertical),
        ("horizontal", Text("Least horizontal steel"), horizontal, limits.horizontal),
    )
    for (name, title, mat, least), widest in zip(ways, limits[2:4], strict=True):
        ratio = mat.area / thickness
        yield judged(
            f"wall_steel:{name}",
            title,
            least * thickness,
            mat.area,
            Dim.STEEL_PER_WIDTH,
            more,
            clause=clause,
            formula="ρmin·h ≤ ρ·h",
            values={"ρmin": Quantity(least), "ρ": Quantity(ratio), "h": size(thickness)},
        )
        yield judged(
            "wall_steel:spacing",
            Text("Spacing of the web's bars"),
            mat.spacing,
            widest,
            Dim.SIZE,
            closer,
            clause=clause,
            formula="s ≤ smax",
            values={"s": size(mat.spacing), "smax": size(widest)},
        )
    if limits.curtains > vertical.curtains:
        yield judged(
            "wall_steel:curtains",
            Text("Curtains of bars"),
            limits.curtains,
            vertical.curtains,
            Dim.NONE,
            Text("Thicken the wall, so that a curtain of bars fits at each face."),
            clause=clause,
            formula="2 ≤ n",
        )


def thickness_checks(pier: LoadedPier) -> Iterator[Check]:
    span = min(pier.clear, pier.plane.length)
    rules, thickness = pier.code.walls, pier.plane.thickness
    limits = list(rules.thickness_limits(thickness, pier.clear, span, pier.ductility))
    if pier.sway and any(rules.length_limits(thickness, pier.length)):
        limits += rules.length_limits(thickness, unbraced_length(pier))
    for limit in limits:
        yield judged(
            f"wall_thickness:{limit.name}",
            limit.title,
            limit.demand,
            limit.capacity,
            limit.dim,
            limit.remedy or Text("Make the wall thicker, or brace it."),
            Status(limit.otherwise),
            clause=limit.clause,
            formula=limit.formula,
            values={"h": size(thickness), "lu": Quantity(pier.clear, Dim.LENGTH)},
        )
