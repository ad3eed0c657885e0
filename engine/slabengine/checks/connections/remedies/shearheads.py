"""The design of a shearhead, within the code's rules for its arms."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import Floats
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections.geometry.perimeter import Perimeter, hull_of
from slabengine.checks.connections.locations.stress import SectionStress
from slabengine.checks.connections.remedies.rails import MOST_REACH, ShearSteelDesign
from slabengine.checks.connections.search import least_that_works
from slabengine.checks.connections.steel import PunchingReinforcement, Rail
from slabengine.codes.rules.connections.terms import ShearheadArms, ShearheadRule
from slabengine.model.seismic import Shearhead
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

STEP = 50 * MM
SLAB_STEEL = 0.01  # the ratio taken for the cracked section; more steel makes αv smaller


class ArmLayout(NamedTuple):
    """Arms of some length, and the section through them."""

    reach: float  # past the column's faces
    ends: Floats
    outer: Perimeter
    stress: float  # on it, over φ


class ArmSection(NamedTuple):
    """What each arm is, or must be."""

    depth: float
    stiffness: float  # αv
    moment: float  # Mp


def stiffness_ratio(
    shape: Shearhead, width: float, d: float, modular: float, level: float
) -> float:
    """αv: an arm's stiffness over that of the cracked composite section around it.

    ``level`` is the height of the shape's centre above the face in compression.
    """
    area = 2 * shape.plastic_modulus / shape.depth + shape.web * shape.depth / 2
    parts = np.array([[modular * SLAB_STEEL * width * d, d], [modular * area, level]])
    steel, moment = parts[:, 0].sum(), parts.prod(axis=1).sum()
    axis = (np.sqrt(steel**2 + 2 * width * moment) - steel) / width
    cracked = width * axis**3 / 3 + parts[:, 0] @ (parts[:, 1] - axis) ** 2
    return float(modular * shape.inertia / (cracked + modular * shape.inertia))


def _shortest_arms(own: SectionStress, rule: ShearheadRule) -> ArmLayout | None:
    location, axes = own.location, own.perimeter.axes
    around, ways = location.around, np.concatenate([axes, -axes])
    faces = location.shape.centre + ways * np.tile(location.shape.sides, 2)[:, None] / 2
    direct = own.shears / own.perimeter.area
    bending = np.abs(own.stresses - direct[:, None]).max(axis=1)
    distance = around.rules.perimeter_distance(own.perimeter.d)
    inner = shapely.get_coordinates(location.shape.ring(distance, around.rules.square_corners))

    @cache
    def layout(steps: int) -> ArmLayout | None:
        reach = steps * STEP
        ends = faces + reach * ways
        arms = shapely.linestrings(np.stack([faces, ends], axis=1))
        inside = np.asarray(shapely.covers(around.plan.floor.outline, arms))
        crossed = (faces + own.rules.shearhead_arms.section_reach * reach * ways)[inside]
        ring = hull_of(np.concatenate([inner, crossed]))
        outer = around.perimeter(ring, distance) if inside.sum() > 1 else None
        if outer is None:
            return None
        area = outer.area + outer.ineffective_length * outer.d * (
            1 - own.rules.shearhead_arms.opening_share
        )
        stress = ((np.abs(location.loads.across(outer)[0]) / area + bending) / own.phis).max()
        return ArmLayout(reach, ends[inside], outer, float(stress))

    def ratio(steps: int) -> float:
        return arms.stress / rule.outer if (arms := layout(steps)) else math.inf

    steps = least_that_works(ratio, 2, max(int(MOST_REACH * max(location.spans) / STEP), 2))
    return None if steps is None else layout(steps)


def _arm_section(
    subject: AnalysedFloor, own: SectionStress, rule: ShearheadArms, layout: ArmLayout
) -> ArmSection | None:
    """The declared shape, or what a shape must provide; None where none fits or is enough."""
    floor, d = subject.floor, own.perimeter.d
    shape = floor.connections.shearhead
    depth = d - floor.bar - floor.cover  # from the bottom cover to the top bars
    stiffness = 2 * rule.least_stiffness
    if shape is not None:
        modular = floor.steel.modulus / subject.code.loading.modulus(own.perimeter.concrete)
        width, level = float(own.location.shape.sides.max()) + d, floor.cover + shape.depth / 2
        fits = shape.depth <= min(depth, rule.web_slenderness * shape.web)
        stiffness, depth = stiffness_ratio(shape, width, d, modular, level), shape.depth
        if not fits or stiffness < rule.least_stiffness:
            return None
    shear = float(np.abs(own.shears).max())
    moment = rule.plastic_moment(shear, len(layout.ends), depth, stiffness, layout.reach)
    moment /= subject.code.members.phi_flexure
    if floor.cover > rule.flange_zone * d or (shape and moment > shape.plastic_modulus * shape.fy):
        return None
    return ArmSection(depth, stiffness, moment)


def design_shearhead(subject: AnalysedFloor, own: SectionStress) -> ShearSteelDesign | None:
    """The shortest arms that work, with the declared shape or what a shape must provide."""
    location, shape = own.location, subject.floor.connections.shearhead
    rule = subject.code.connections.shearhead_rule(own.perimeter.concrete)
    if rule is None or location.connection.kind == "wall_end" or own.demand > own.phi * rule.vn_max:
        return None
    layout = _shortest_arms(own, rule)
    section = _arm_section(subject, own, own.rules.shearhead_arms, layout) if layout else None
    if layout is None or section is None:
        return None
    (reach, _, outer, stress), (depth, stiffness, moment) = layout, section
    ends = layout.ends.tolist()
    steel = PunchingReinforcement(
        support=location.id,
        kind="shearheads",
        diameter=0.0,
        fy=(shape or Shearhead).fy,
        height=depth,
        first=reach,
        spacing=0.0,
        lines=1,
        rails=tuple(Rail((location.at, (x, y))) for x, y in ends),
        outer_perimeter=outer.line,
    )
    values = {
        "vn,max": Quantity(rule.vn_max, Dim.STRESS),
        "vc": Quantity(rule.outer, Dim.STRESS),
        "b0": Quantity(outer.b0, Dim.SIZE),
        "Vu/(b0·d) + v(γv·Mu)": Quantity(own.phi * stress, Dim.STRESS),
        "lv − c1/2": Quantity(reach, Dim.SIZE),
        "η": Quantity(len(ends)),
        "hv": Quantity(depth, Dim.SIZE),
        "αv": Quantity(stiffness),
        "Mp": Quantity(moment, Dim.MOMENT),
        "φ": Quantity(own.phi),
    }
    description = Text(
        "Add a shearhead, anchored in the column, with {arms} arms that run {reach} beyond its "
        "faces. Each arm is at most {depth} deep and 70 times its web, with αv between 0.15 and "
        "{stiffness} and a plastic moment of at least {moment}.",
        arms=len(ends),
        reach=values["lv − c1/2"],
        depth=values["hv"],
        stiffness=values["αv"],
        moment=values["Mp"],
    )
    return ShearSteelDesign(
        steel,
        rule.clause,
        own.phi * rule.vn_max,
        own.rules.shearhead_arms.formula,
        values,
        description,
    )
