"""The factored forces on a support, case by case."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Self

import numpy as np

from slabengine.analysis.actions import Connection, ConnectionForces, Floats
from slabengine.checks.connections.geometry.perimeter import Perimeter
from slabengine.codes.rules.loading import Combination
from slabengine.model.seismic import SeismicForces


@dataclass(frozen=True, eq=False)
class SupportLoads:
    """One row for each case. Moments (x, y) are about ``origin``."""

    names: tuple[str, ...]
    origin: Floats
    shears: Floats
    moments: Floats
    pressures: Floats  # on the slab; what lies inside a perimeter does not cross it
    seismic_moments: Floats  # the part of the moments that the earthquake brings
    seismic: np.ndarray

    def across(self, perimeter: Perimeter) -> tuple[Floats, Floats]:
        """The shears that cross a perimeter, and the moments about its centroid."""
        area, middle = perimeter.inside
        relief = np.minimum(self.pressures * area, np.maximum(self.shears, 0.0))
        shears = self.shears - relief
        moments = self.moments - relief[:, None] * (middle - self.origin)
        return shears, moments - shears[:, None] * (perimeter.centroid - self.origin)

    def scaled(self, factor: float) -> Self:
        """These loads with their gravity raised by a factor."""
        gravity = factor * (self.moments - self.seismic_moments)
        return replace(self, shears=factor * self.shears, moments=gravity + self.seismic_moments)

    def joined(self, other: Self) -> Self:
        """These cases and another's, about the same origin."""
        arrays = ("shears", "moments", "pressures", "seismic_moments", "seismic")
        both = {
            name: np.concatenate([getattr(self, name), getattr(other, name)]) for name in arrays
        }
        return replace(self, names=self.names + other.names, **both)


def gravity_loads(
    forces: Sequence[ConnectionForces], origin: Floats, own: Perimeter | None, relieved: bool
) -> SupportLoads:
    """The analysis's cases, with moments brought to the support's centre."""
    rows = np.array([(f.shear, f.moment_x, f.moment_y, f.pressure * relieved) for f in forces])
    names = tuple(f.combination for f in forces)
    none = np.zeros((len(rows), 2))
    loads = SupportLoads(names, origin, rows[:, 0], rows[:, 1:3], rows[:, 3], none, none[:, 0] > 0)
    given_there = np.array([f.about_perimeter for f in forces])
    if own is None or not given_there.any():
        return loads
    _, eccentric = replace(loads, moments=none).across(own)
    return replace(loads, moments=loads.moments - eccentric * given_there[:, None])


def seismic_loads(
    whole: Connection,
    gravity: SupportLoads,
    earthquake: SeismicForces,
    combinations: Sequence[Combination],
) -> SupportLoads:
    """The earthquake along each axis and both ways, with the gravity that goes with it.

    The slab keeps the share of the gravity that it has in ``gravity``, and all the earthquake's.
    """
    share, pressure = slab_share(whole, gravity)
    sways = {"x": (earthquake.moment_x, 0.0), "y": (0.0, earthquake.moment_y)}
    names, rows = [], []
    for combination, axis, sign in product(combinations, "xy", (1, -1)):
        weight = share * combination.of(whole.dead_shear, whole.live_shear, whole.named_shears)
        sway = sign * combination.earthquake * np.abs(sways[axis])
        moment = share * _gravity_moments(whole, combination) + sway
        shear = weight + combination.earthquake * abs(earthquake.shear)
        names.append(combination.name.replace("±", "+" if sign > 0 else "−") + axis)
        rows.append((shear, *moment, weight * pressure, *sway))
    table = np.array(rows)
    return SupportLoads(
        tuple(names),
        gravity.origin,
        table[:, 0],
        table[:, 1:3],
        table[:, 3],
        table[:, 4:],
        np.ones(len(rows), dtype=bool),
    )


def _gravity_moments(whole: Connection, combination: Combination) -> Floats:
    """The factored moments in x and y, with all spans loaded."""
    moments = []
    for axis in (0, 1):
        named = tuple((case, own[axis]) for case, own in whole.named_moments)
        moments.append(combination.of(whole.dead_moments[axis], whole.live_moments[axis], named))
    return np.array(moments)


def slab_share(whole: Connection, gravity: SupportLoads) -> tuple[float, float]:
    """The slab's share of a support's shear, and the pressure that goes with a unit of it."""
    shears = np.where(gravity.seismic, -np.inf, gravity.shears)
    heaviest, total = int(shears.argmax()), max(forces.shear for forces in whole.forces)
    if total <= 0:
        return 1.0, 0.0
    if shears[heaviest] <= 0:  # beams carry it all
        return 0.0, 0.0
    return min(shears[heaviest] / total, 1.0), gravity.pressures[heaviest] / shears[heaviest]


def summed(parts: Sequence[SupportLoads], origin: Floats) -> SupportLoads:
    """The loads of several supports about one point.

    Each has patterns of its own, so its every case goes with the others' heaviest of that name.
    """
    names = tuple(name for part in parts for name in part.names)
    shears, pressures = np.zeros(len(names)), np.full(len(names), np.inf)
    moments, seismic_moments = np.zeros((len(names), 2)), np.zeros((len(names), 2))
    start = 0
    for part in parts:
        heaviest = {part.names[row]: row for row in np.argsort(part.shears)}
        rows = np.array([heaviest.get(name, part.shears.argmax()) for name in names])
        rows[start : start + len(part.names)] = np.arange(len(part.names))
        start += len(part.names)
        shears += part.shears[rows]
        moments += part.moments[rows] + np.outer(part.shears[rows], part.origin - origin)
        seismic_moments += part.seismic_moments[rows]
        pressures = np.minimum(pressures, part.pressures[rows])
    seismic = np.concatenate([part.seismic for part in parts])
    return SupportLoads(names, origin, shears, moments, pressures, seismic_moments, seismic)
