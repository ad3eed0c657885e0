"""The tension steel on which one-way shear relies: what a design must bring, and what is there."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from slabengine.analysis.actions import Floats
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.shear_frames import strip_sections
from slabengine.checks.members.shear_plan import ShearPlan
from slabengine.checks.members.shear_sections import plate_sections
from slabengine.checks.members.table import cut_table
from slabengine.checks.wings import wing_subjects
from slabengine.layout.turning import turned_points
from slabengine.model import FACES, Face

if TYPE_CHECKING:
    from slabengine.bars.reinforcement import Reinforcement

USUAL_SPACING = 0.15  # at which the size of bars that are yet to be chosen is guessed
SURE = 0.25  # the share of the shrinkage steel that any bottom mat develops at a section
SHEAR_SPAN = 5.0  # bottom bars count up to what a moment of this many Vu·d, in the span, needs
MARGIN = 1.02


class ShearSteel(NamedTuple):
    """The developed steel per width that must cross short pieces of section, at one face."""

    points: Floats
    normals: Floats
    area: Floats
    length: Floats


class Rating(NamedTuple):
    """The depth and steel that the shear strength of each section of a plan is based on."""

    depth: Floats
    steel: Floats
    needed: Floats  # the least steel with which it passes
    flexural: Floats  # what its moment and shrinkage need
    provided: Floats | None  # developed; None without bars


def shear_plans(subject: AnalysedFloor) -> list[ShearPlan]:
    """The sections to check: for the plate model wherever it can fail, for a hand method across its
    strips."""
    if subject.actions.model is None:
        return strip_plans(subject, frames_only=False)
    key = (ShearPlan, cut_table(subject))
    if key not in subject.cache:
        found = plate_sections(subject.actions, subject.code)
        subject.cache[key] = [ShearPlan(cut_table(subject).slab, found)] if found else []
    return [*strip_plans(subject), *subject.cache[key]]


def strip_plans(subject: AnalysedFloor, frames_only: bool = True) -> list[ShearPlan]:
    """Like the plate's, they are worked out once, for the design and the checks."""
    table = cut_table(subject)
    key = (ShearPlan, table, frames_only)
    if key not in subject.cache:
        found = strip_sections(table, frames_only)
        subject.cache[key] = [ShearPlan(table.slab, found)] if found else []
    return list(subject.cache[key])


def steel_for_shear(subject: AnalysedFloor) -> dict[Face, ShearSteel]:
    """Where the strength grows with the steel, and a modest amount lets a section pass."""
    plans = [(plan, 0.0) for plan in shear_plans(subject)]
    plans += [
        (plan, wing.angle) for wing, own in wing_subjects(subject) for plan in strip_plans(own)
    ]
    rows: dict[Face, list[Floats]] = {face: [np.zeros((0, 6))] for face in FACES}
    for plan, angle in plans:
        needed, pieces = _asked_for(plan), plan.found.pieces
        places = [turned_points(xy, -angle) for xy in (pieces.middles, pieces.normals)]
        for face, on_face in zip(FACES, (plan.top, ~plan.top), strict=True):
            area = plan.per_piece(needed * on_face)
            rows[face].append(np.column_stack([*places, area, pieces.lengths])[area > 0])
    tables = {face: np.concatenate(each) for face, each in rows.items()}
    return {f: ShearSteel(t[:, :2], t[:, 2:4], t[:, 4], t[:, 5]) for f, t in tables.items()}


def _asked_for(plan: ShearPlan) -> Floats:
    """At the depth of the inner layer, in bars large enough to give that steel."""
    floor, needed = plan.slab.floor, plan.needed
    helped = plan.capacity(plan.depth, needed) >= plan.demand
    bar = np.sqrt(4 / np.pi * USUAL_SPACING * needed / plan.width).clip(floor.bar)
    depth = plan.sections.depths(floor.bar - 1.5 * bar)
    needed = MARGIN * plan.steel_to_pass(depth)
    sure = (~plan.top | plan.uncracked) & (needed <= SURE * plan.shrinkage_steel())
    return np.where(helped & ~sure, needed, 0.0)


def rating(subject: AnalysedFloor, plan: ShearPlan) -> Rating:
    """The depth and the tension steel from which each section's shear strength is worked out.

    Given bars count as they are. Designed bars count only as far as the section needs them, so that
    the ratio does not depend on their rounding. A section that fails even so counts the most steel
    that a design would add.
    """
    bars, flexural = subject.bars, plan.flexural_steel(plan.moment)
    if bars is not None and bars.verified:
        area, depth = _crossing(plan, bars)
        return Rating(depth, area, plan.steel_to_pass(depth), flexural, area)
    needed = plan.needed
    if subject.floor.prestress:  # no bars are designed for its flexure
        return Rating(plan.depth, plan.shrinkage_steel(), needed, plan.shrinkage_steel(), None)
    if bars is None:
        return Rating(plan.depth, np.maximum(flexural, needed), needed, flexural, None)
    area, depth = _crossing(plan, bars)
    in_span = np.maximum(plan.moment, SHEAR_SPAN * plan.demand * plan.depth * ~plan.top)
    steel = np.maximum(np.minimum(plan.flexural_steel(in_span), area), needed)
    passes = plan.capacity(plan.depth, steel) >= plan.demand
    short = passes & ((area < steel) | (plan.capacity(depth, area) < plan.demand))
    depth, steel = np.where(short, depth, plan.depth), np.where(short, area, steel)
    return Rating(
        depth, steel, plan.steel_to_pass(depth) if short.any() else needed, flexural, area
    )


def _crossing(plan: ShearPlan, bars: Reinforcement) -> tuple[Floats, Floats]:
    """The developed steel on each section's tension face, and its depth. Where the hogging moment
    does not crack the concrete, the bottom bars count if they are more than the top ones."""
    pieces, areas, depths = plan.found.pieces, [], []
    in_tension: dict[Face, np.ndarray] = {"top": plan.top, "bottom": ~plan.top | plan.uncracked}
    for face, on_face in in_tension.items():
        asked = plan.per_piece(on_face.astype(float)) > 0
        area, depth = np.zeros((2, len(asked)))
        if asked.any():
            area[asked], depth[asked], *_ = bars.steel_at(
                pieces.middles[asked], pieces.normals[asked], face
            )
        areas.append(plan.total(area) * on_face)
        depths.append(plan.total(area * depth) / np.maximum(areas[-1], 1e-30))
    area, depth = np.maximum(*areas), np.where(areas[0] >= areas[1], *depths)
    # A step, or a code's limit on a drop, may leave less depth than the bars have.
    shift = np.where(area > 0, np.minimum(depth - plan.depth, plan.slab.floor.bar), 0.0)
    return area, plan.sections.depths(shift)
