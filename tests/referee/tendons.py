"""Floors with unbonded tendons, their equivalent loads, and ACI 318-19's ratios from those.

The engine loads its plate with the work of P·e. Here the tendons push on the slab instead: P·z″
along each parabola, and a force and a moment at each anchor.
"""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from shapely import LineString, box

from tests.referee import plans, ratios
from tests.referee.generator import Dice
from tests.referee.mindlin import CELL, DEAD, LIVE, Plate, points_along
from tests.referee.plans import BAR, COVER, Column, Plan, Slab, Tendon, Wall

STRAND, FPY, LONG_TERM, FCI = 98.7e-6, 1674e3, 100e3, 21e3
INFLECTION = 0.1


def plan_of(seed):
    dice = Dice(seed)
    family = FAMILIES[seed % len(FAMILIES)]
    loads = dice.number(1, 4), dice.number(2, 5), dice.length(0.25, 0.4, 0.05)
    parts = family(dice)
    return Plan(family.__name__, parts.pop("slabs"), *loads, **parts)


def _draped(dice, axis, supports, ends, offset, width, strands, thickness):
    """High over the inner supports and low within each span, with anchors off the centroid."""
    inset = 0.03 + 0.015 * axis
    points = [(ends[0], thickness / 2 + dice.length(-0.02, 0.02, 0.01))]
    for first, last in pairwise([ends[0], *supports, ends[1]]):
        points.append((round(first + (last - first) * dice.number(0.42, 0.58), 1), inset))
        points.append((last, thickness - inset - dice.length(0, 0.02, 0.01)))
    points[-1] = ends[1], thickness / 2 + dice.length(-0.02, 0.02, 0.01)
    force = strands * STRAND * dice.number(1000e3, 1130e3)
    return Tendon(axis, offset, width, strands, force, tuple(points))


def _strands(dice, area):
    return max(round(dice.number(900, 2200) * area / (STRAND * 1100e3)), 2)


def continuous_slab(dice):
    """Two or three unequal spans on concrete walls; more tendons in the first stop past a wall."""
    xs = np.cumsum([0, *(dice.length(5, 7.5) for _ in range(2 + dice.chance()))]).round(6).tolist()
    width, h = 3.0, dice.length(0.16, 0.22, 0.02)
    strands = _strands(dice, width * h)
    tendons = [_draped(dice, 0, xs[1:-1], (-0.1, xs[-1] + 0.1), width / 2, width, strands, h)]
    if dice.chance():
        (start, low, high), stop = tendons[0].points[:3], (xs[1] + 1.5, h / 2)
        tendons.append(replace(tendons[0], strands=2, force=210.0, points=(start, low, high, stop)))
    return {
        "slabs": (Slab(box(-0.1, 0, xs[-1] + 0.1, width), h),),
        "walls": tuple(Wall(LineString([(x, 0), (x, width)]), 0.2) for x in xs),
        "tendons": tuple(tendons),
    }


def banded_plate(dice):
    """Two unequal bays each way, with bands along x and even tendons along y."""
    xs, ys = (np.cumsum([0, dice.length(5, 7), dice.length(5, 6)]).round(6).tolist() for _ in "xy")
    h, edge, side = dice.length(0.16, 0.2, 0.02), 0.6, dice.length(0.4, 0.6, 0.2)
    along_x, along_y = (-edge, xs[-1] + edge), (-edge, ys[-1] + edge)
    tendons = [
        _draped(dice, 0, xs[1:-1], along_x, y, 1.0, _strands(dice, (high - low) * h), h)
        for y, (low, high) in zip(ys, _frames(ys, along_y), strict=True)
    ]
    width = along_x[1] - along_x[0]
    strands = _strands(dice, width * h)
    tendons.append(_draped(dice, 1, ys[1:-1], along_y, xs[-1] / 2, width, strands, h))
    return {
        "slabs": (Slab(box(along_x[0], along_y[0], along_x[1], along_y[1]), h),),
        "columns": tuple(Column(x, y, (side, side)) for x in xs for y in ys),
        "tendons": tuple(tendons),
    }


def plate_with_shaft(dice):
    """The even tendons that meet a shaft stop at it, and do not go on beyond."""
    parts = banded_plate(dice)
    *bands, even = parts["tendons"]
    x, y = dice.length(1.5, 2.5), parts["columns"][1].y + dice.length(2, 2.5)
    hole = box(x, y, x + dice.length(1, 1.6), y + 1.2)
    cuts = even.offset - even.width / 2, x, hole.bounds[2], even.offset + even.width / 2
    for low, high in pairwise(cuts):
        strands = max(round(even.strands * (high - low) / even.width), 1)
        stop = y, parts["slabs"][0].thickness / 2
        points = (*even.points[:3], stop) if low == x else even.points
        force = even.force * strands / even.strands
        bands.append(Tendon(1, (low + high) / 2, high - low, strands, force, points))
    return parts | {"tendons": tuple(bands), "holes": (hole,)}


FAMILIES = (continuous_slab, banded_plate, plate_with_shaft)


def _frames(lines, edges):
    return list(pairwise([edges[0], *(sum(pair) / 2 for pair in pairwise(lines)), edges[1]]))


def parabolas(tendon):
    """Each piece's ends and curvature, and the slope at the first anchor.

    Between two level points the rise is shared by two parabolas. From an anchor to a low point
    there is one; an anchor beside a high point is level.
    """
    points, pieces, last = tendon.points, [], len(tendon.points) - 1
    highs = [i for i in range(1, last) if points[i][1] > points[i - 1][1]]
    for i, ((s0, z0), (s1, z1)) in enumerate(pairwise(points)):
        length, rise = s1 - s0, z1 - z0
        if i not in highs and i + 1 not in highs:
            pieces.append((s0, s1, 2 * abs(rise) / length**2))
            continue
        before = max(j for j in (0, *highs) if j <= i)
        after = min(j for j in (*highs, last) if j > i)
        reverse = (
            INFLECTION * (points[after][0] - points[before][0]) * (2 if after - before == 1 else 1)
        )
        first = reverse if i in highs else length - reverse
        pieces.append((s0, s0 + first, 2 * rise / (length * first)))
        pieces.append((s0 + first, s1, -2 * rise / (length * (length - first))))
    return pieces, -pieces[0][2] * (pieces[0][1] - pieces[0][0])


def height_and_slope(tendon, station):
    pieces, slope = parabolas(tendon)
    height = tendon.points[0][1]
    for first, last, curvature in pieces:
        run = min(max(station - first, 0.0), last - first)
        height, slope = height + slope * run + curvature * run**2 / 2, slope + curvature * run
    return height, slope


class UnitPlate(Plate):
    """Under 1 kPa."""

    def _applied(self):
        applied = np.zeros(self.size)
        np.add.at(applied, 3 * self.nodes, self.share[:, None] * CELL**2 / 4)
        return applied


class BalancedPlate(Plate):
    """Under the tendons' equivalent loads, each tendon's force times ``gain`` of it."""

    def __init__(self, plan, gain=lambda _: 1.0):
        self.gain = gain
        super().__init__(plan)

    def _applied(self):
        applied, middle = np.zeros(self.size), self.plan.slabs[0].thickness / 2
        for tendon in self.plan.tendons:
            force = tendon.force * self.gain(tendon)
            for first, last, curvature in parabolas(tendon)[0]:
                stations, step = points_along(LineString([(first, 0), (last, 0)]), CELL / 2)
                applied -= force * curvature * step * self._across(tendon, stations[:, 0], 0)
            for sign, (station, height) in ((-1, tendon.points[0]), (1, tendon.points[-1])):
                slope, at = height_and_slope(tendon, station)[1], [station - sign * 1e-6]
                applied += sign * force * slope * self._across(tendon, at, 0)
                applied += (
                    sign * force * (middle - height) * self._across(tendon, at, 1 + tendon.axis)
                )
        return applied

    def _across(self, tendon, stations, unknown):
        """A unit action at each station, spread over the tendon's width."""
        count = round(2 * tendon.width / CELL)
        offsets = tendon.offset + tendon.width * ((np.arange(count) + 0.5) / count - 0.5)
        points = np.stack(np.meshgrid(stations, offsets), axis=-1).reshape(-1, 2)
        return self._at(points[:, :: -1 if tendon.axis else 1], unknown).sum(axis=0) / count


def _initial(tendon):
    return 1 + LONG_TERM * STRAND * tendon.strands / tendon.force


class Referee:
    """``secondary`` holds the columns' reactions to prestress."""

    def __init__(self, plan):
        self.plan, self.h = plan, plan.slabs[0].thickness
        self.unit, self.balanced = UnitPlate(plan), BalancedPlate(plan)
        self.early = BalancedPlate(plan, _initial)
        self.secondary = self.balanced.columns[:, 0]
        self.weight = plans.UNIT_WEIGHT * self.h
        self.factored = DEAD * (self.weight + plan.dead) + LIVE * plan.live

    def ratios(self):
        found = [self._section(*each) for each in self._sections()]
        worst = {kind: max(each[kind] for each in found) for kind in found[0]}
        if self.plan.columns:
            return worst | {
                f"punching:C{i}": self._punching(i) for i in range(len(self.plan.columns))
            }
        del worst["least"]
        return worst

    def _sections(self):
        """The axis, station, offsets and clear span of each cut across a frame."""
        plan, bounds = self.plan, self.plan.outline.bounds
        centres = np.array([s.outline.centroid.coords[0] for s in (*plan.columns, *plan.walls)])
        side = plan.columns[0].sides[0] if plan.columns else plan.walls[0].width
        for axis in (0, 1) if plan.columns else (0,):
            lines = np.unique(centres[:, 1 - axis].round(6)).tolist()
            for first, last in pairwise(np.unique(centres[:, axis].round(6)).tolist()):
                for station in np.arange(first + (side + CELL) / 2, last - side / 2, CELL):
                    for offsets in _frames(lines, bounds[1 - axis :: 2]):
                        yield axis, station, offsets, last - first - side

    def _crossing(self, axis, station, offsets):
        """Each tendon that a cut meets, with the share of it, its height and its slope."""
        for tendon in self.plan.tendons:
            low, high = np.clip(offsets, *(tendon.offset + s * tendon.width / 2 for s in (-1, 1)))
            if tendon.axis == axis and tendon.points[0][0] < station < tendon.points[-1][0]:
                yield tendon, (high - low) / tendon.width, *height_and_slope(tendon, station)

    def _section(self, axis, station, offsets, clear):
        plan, h = self.plan, self.h
        line = LineString([(station, at)[:: -1 if axis else 1] for at in offsets]) & plan.outline
        pieces = [points_along(part, CELL) for part in ratios._lines(line)]
        unit, balanced, early = (
            sum(plate.stresses(points)[axis].sum() * step for points, step in pieces)
            for plate in (self.unit, self.balanced, self.early)
        )
        force, initial, area, about_soffit = np.sum(
            [
                share * np.array([t.force, t.force * _initial(t), t.strands * STRAND, t.force * z])
                for t, share, z, _ in self._crossing(axis, station, offsets)
            ],
            axis=0,
        )
        width, height = line.length, about_soffit / force
        modulus, axial = width * h**2 / 6, force / (width * h)
        service = abs((self.weight + plan.dead + plan.live) * unit + balanced) / modulus
        transfer = abs(self.weight * unit + early) / modulus
        moment = self.factored * unit + balanced + force * (h / 2 - height)
        dp = h - height if moment > 0 else height
        return {
            "service:tension": (service - axial) / ((0.5 if plan.columns else 1) * ratios.ROOT_FC),
            "service:compression": (service + axial) / (0.6 * plans.FC),
            "transfer:compression": (transfer + initial / (width * h)) / (0.6 * FCI),
            "least": 900 / axial,
            "flexure": abs(moment) / self._strength(axis, width, area, force / area, dp, clear),
        }

    def _strength(self, axis, width, area, fse, dp, clear):
        """Table 20.3.2.4.1, with the mat's bars."""
        divisor, most = (300, 210e3) if clear / self.h > 35 else (100, 420e3)
        fps = min(fse + 70e3 + plans.FC * width * dp / (divisor * area), fse + most, FPY)
        bars, depth = (
            ratios.steel_per_width(self.plan) * width * plans.FY,
            self.h - COVER - BAR * (0.5 + axis),
        )
        arm = (area * fps + bars) / (0.85 * plans.FC * width) / 2
        return ratios.PHI_FLEXURE * (area * fps * (dp - arm) + bars * (depth - arm))

    def _punching(self, index):
        """22.6.5.5 at the column that is 4h from every edge, and 22.6.5.2 at the others."""
        column, plate = self.plan.columns[index], self.unit
        forces = self.factored * plate.columns[index] + self.balanced.columns[index]
        ratio = ratios._punching_at(plate, column.outline, *forces)
        if self.plan.outline.boundary.distance(column.outline) < 4 * self.h:
            return ratio
        depth, centre = self.h - COVER - BAR, (column.x, column.y)
        half, vp, pressed = (column.sides[0] + depth) / 2, 0.0, []
        for axis in (0, 1):
            at, beside = centre[axis], centre[1 - axis]
            for sense in (-1, 1):
                across = self._crossing(axis, at + sense * half, (beside - half, beside + half))
                vp -= sense * sum(t.force * share * slope for t, share, _, slope in across)
            lines = sorted({(c.x, c.y)[1 - axis] for c in self.plan.columns})
            frame = _frames(lines, self.plan.outline.bounds[1 - axis :: 2])[lines.index(beside)]
            force = sum(t.force * share for t, share, *_ in self._crossing(axis, at, frame))
            pressed.append(force / (np.ptp(frame) * self.h))
        alpha = 40 * depth / (8 * half)
        plain = min(0.33, 0.083 * (2 + alpha)) * ratios.ROOT_FC
        stressed = min(0.29, 0.083 * (1.5 + alpha)) * ratios.ROOT_FC + vp / (8 * half * depth)
        stressed += 0.3 * min(math.fsum(pressed) / 2, 3500)
        return ratio * plain / stressed if min(pressed) >= 900 else ratio
