"""The flexural steel on which one-way shear strength relies, as local requirements."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from slabengine.bars.arrays import starts
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.shear_steel import ShearSteel, steel_for_shear
from slabengine.detailing.required.local import LocalRequirement
from slabengine.detailing.required.strips import section_maker
from slabengine.errors import MissingRule
from slabengine.layout.turning import turned_points
from slabengine.model import DIRECTIONS, Face

ALONG, ACROSS = 0.1, 1.0  # of the patches in which needs are gathered
ONE_LAYER = 0.9  # where bars count by this much across a section, they alone serve it
ShearNeeds = list[tuple[Face, ShearSteel]]


def shear_needs(subject: AnalysedFloor) -> ShearNeeds:
    """Over the whole floor, by its method and by the plate model."""
    cases = [subject]
    if subject.actions is not subject.plate:
        cases.append(replace(subject, actions=subject.plate))
    try:
        return [each for case in cases for each in steel_for_shear(case).items()]
    except MissingRule:  # the check of shear names it
        return []


def for_shear(
    subject: AnalysedFloor, needs: ShearNeeds, angle: float
) -> Iterator[LocalRequirement]:
    """The requirements within a subject's zone, whose axes are turned by ``angle`` from the
    floor's."""
    bands, zone = section_maker(subject), subject.layout.zone
    for face, steel in needs:
        points, normals = (turned_points(xy, angle) for xy in (steel.points, steel.normals))
        inside = np.full(len(points), True) if zone is None else shapely.intersects_xy(zone, points)
        for axis, direction in enumerate(DIRECTIONS):
            share = normals[:, axis] ** 2
            area = np.where(
                share >= ONE_LAYER, steel.area / np.maximum(share, ONE_LAYER), steel.area
            )
            rows = np.column_stack([points[:, axis], points[:, 1 - axis], steel.length, area])
            for station, low, high, most in _patches(rows[inside & (share > 1 - ONE_LAYER)]):
                cut = bands.cut(direction, station, (low, high))
                if cut.parts:
                    stations = station - ALONG, station + ALONG
                    yield LocalRequirement(
                        cut, face, "extra", stations, (low + high) / 2, most * cut.width
                    )


def _patches(rows: np.ndarray) -> list[list[float]]:
    """Gathers rows of (station, offset, length, area) into patches of a grid. For each patch: its
    station, its low and high offsets, and its largest area."""
    keys = np.round(rows[:, :2] / (ALONG, ACROSS)) @ [1, 1j]
    order = np.argsort(keys, kind="stable")
    first, (station, offset, length, area) = np.flatnonzero(starts(keys[order])), rows[order].T
    low = np.minimum.reduceat(offset - length / 2, first)
    high = np.maximum.reduceat(offset + length / 2, first)
    spare = np.maximum(ACROSS / 2 - (high - low), 0.0) / 2
    mean = np.add.reduceat(station, first) / np.diff(first, append=len(rows))
    patches = mean, low - spare, high + spare, np.maximum.reduceat(area, first)
    return list(np.column_stack(patches).tolist())
