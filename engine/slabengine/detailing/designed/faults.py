"""Where a design's bars still miss a need that the section itself could meet."""

from dataclasses import replace

import numpy as np

from slabengine.bars.arrays import Array, largest
from slabengine.bars.concrete.sections import SectionParts
from slabengine.bars.placing.lines import ROLES
from slabengine.bars.provided.at_sections import Provided
from slabengine.bars.reinforcement import Reinforcement
from slabengine.checks.members.shear_steel import rating, shear_plans
from slabengine.detailing.required.floor import FloorRequirements, SteelTargets
from slabengine.model import FACES, Face

NEAR_SHORT = 0.5  # along the bars, from a section that stays short to those whose bars run on
NEAR_FULL = 1.0  # and from one that is overfilled to the bands whose bars cross it


def undeveloped(
    demand: FloorRequirements, needs: SteelTargets, provided: Provided
) -> tuple[Array, Array]:
    """The sections round those that enough bars cross, too little developed; and the steel to add
    at those beyond a step, since only the other level's bars can be developed there."""
    parts = demand.sections
    short = (provided.area < needs.developed) & (needs.developed < provided.placed)
    at, near = _pairs(parts, short & _large_enough(needs), NEAR_SHORT)
    lacking = ((needs.area - provided.area) / parts.widths)[parts.cut[at]]
    beyond = parts.slab_row[at] != parts.slab_row[near]
    more = largest(parts.cut[near], lacking * beyond, len(parts)) * parts.widths
    return _with_parts(parts, near), more * _large_enough(needs)


def overfilled(needs: SteelTargets, provided: Provided) -> Array:
    """The sections that have more than their maximum steel, though they need less."""
    return np.asarray((provided.area > needs.maximum) & _large_enough(needs))


def crowding(demand: FloorRequirements, needs: SteelTargets, provided: Provided) -> Array:
    """The bands of steel for shear beside sections that have more than their maximum."""
    _, near = _pairs(demand.sections, overfilled(needs, provided), NEAR_FULL)
    return np.asarray(_for_shear(demand) & _with_parts(demand.sections, near))


def served(demand: FloorRequirements, bars: Reinforcement, provided: dict[Face, Provided]) -> Array:
    """Whether each section has the strength it needs. Shear is judged at its own sections, since
    a band asks for the most that any of them needs."""
    subject, needs = replace(demand.subject, bars=bars), demand.given(provided)
    found = [
        (provided[f].area >= needs[f].developed) & (provided[f].placed >= needs[f].placed)
        | _for_shear(demand)
        for f in FACES
    ]
    by_plate = replace(subject, actions=subject.plate)
    for case in (subject,) if subject.actions is subject.plate else (subject, by_plate):
        for plan in shear_plans(case):
            rated = rating(case, plan)
            found.append(plan.capacity(rated.depth, rated.steel) >= plan.demand)
    return np.concatenate(found)


def _for_shear(demand: FloorRequirements) -> Array:
    local = np.arange(len(demand.sections)) >= demand.strips.stop
    return np.asarray(local & (demand.places.role == ROLES.index("extra")))


def _large_enough(needs: SteelTargets) -> Array:
    """The strips' sections whose own moment needs less than their maximum steel."""
    return np.asarray(np.isfinite(needs.maximum) & (needs.developed < needs.maximum))


def _pairs(parts: SectionParts, chosen: Array, reach: float) -> tuple[Array, ...]:
    """Each part of a chosen section with each part, within a reach, that the same bars cross."""
    at = np.flatnonzero(chosen[parts.cut])[:, None]
    near = (parts.axis == parts.axis[at]) & (np.abs(parts.station - parts.station[at]) < reach)
    near &= (parts.low < parts.high[at]) & (parts.high > parts.low[at])
    first, second = np.nonzero(near)
    return at[first, 0], second


def _with_parts(parts: SectionParts, chosen: Array) -> Array:
    return np.bincount(parts.cut[chosen], minlength=len(parts)) > 0
