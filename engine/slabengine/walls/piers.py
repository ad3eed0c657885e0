"""The solid lengths of a wall between its openings, and their factored forces."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import copysign, inf
from typing import Any, NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.codes.code import Code
from slabengine.codes.rules.loading import Combination
from slabengine.errors import CannotAnalyse
from slabengine.members import EarthquakeActions
from slabengine.model import DEAD, Concrete, Steel
from slabengine.text import Text
from slabengine.walls.concentrated import corbels_on, point_loads
from slabengine.walls.legs import AXIAL, CARRIED, FOOT, FORCES, HEAD, REACTION, passed_down
from slabengine.walls.planes import TOUCH, WallPlane, walls_of
from slabengine.walls.sway import PierSway, WallLength, inertia_on, is_relied_on, sway_on

NIB = 0.3  # a shorter length beside an opening is not counted, unless none is longer
SPREAD = 4  # thicknesses, over which a concentrated load spreads beyond its bearing
SLENDER = 2.0  # hw/lw
NO_PIER = Text("Its openings leave no pier that runs through the storey.")


class PierForces(NamedTuple):
    """By set of loads. Compression is positive; shear and moment are magnitudes, in its plane."""

    names: tuple[str, ...]
    seismic: Any
    axial: Floats
    shear: Floats
    moment: Floats
    sway_shear: Floats
    peak: Floats  # the most load per length, at its foot
    weight: Floats  # its own, per length
    sustained: Floats  # the permanent share of its load
    head: Floats  # the moments per length out of its plane, of one sign in single curvature
    foot: Floats
    corbel: Floats  # the most moment per length that a corbel adds to those, as a magnitude
    end_moments: Floats  # (set, [head, foot]), in its plane
    swayed: Floats  # (set, [head, foot, shear]): the earthquake's, per length, out of its plane
    inertia: Floats  # the pressure of its own mass, and of the wall's over its openings


@dataclass(frozen=True, eq=False)
class LoadedPier:
    """From one station of its plane to another. It carries the wall between `tributary` ones."""

    plane: WallPlane
    first: float
    last: float
    tributary: tuple[float, float]

    @property
    def length(self) -> float:
        return round(self.last - self.first, 3)

    @property
    def middle(self) -> float:
        return (self.first + self.last) / 2

    @cached_property
    def centre(self) -> Floats:
        return self.plane.at(self.middle)

    def corners(self, thickness: float, first: float = -inf, last: float = inf) -> Floats:
        """In the world, of its part between two stations from its middle."""
        low, high, face = max(first, -self.length / 2), min(last, self.length / 2), thickness / 2
        places = np.array([(low, -face), (high, -face), (high, face), (low, face)])
        return np.asarray(self.centre + places @ [self.plane.along, self.plane.across])

    @property
    def code(self) -> Code:
        return self.plane.loaded.code

    @property
    def concrete(self) -> Concrete:
        return self.plane.loaded.member.concrete

    @property
    def steel(self) -> Steel:
        return self.plane.loaded.steel

    @cached_property
    def thickness(self) -> float:
        """As it counts in strength."""
        return round(self.plane.thickness - self.code.columns.lost_size(self.plane.thickness), 4)

    @cached_property
    def clear(self) -> float:
        """Its height under the slab."""
        result, member = self.plane.loaded.floor, self.plane.loaded.member
        if result is None:
            return self.plane.height
        slab = result.floor.region_at(member.placement.to_local(*self.plane.at(self.middle)))
        return max(self.plane.height - slab.thickness, self.plane.height / 2)

    @property
    def is_nib(self) -> bool:
        """Whether it is a sliver at a cross wall, which takes an unknown part of its load."""
        if self.length >= NIB or not self.plane.openings:
            return False
        others = walls_of(self.plane.loaded.structure).planes_beside(self.plane)
        return any(x is not self.plane and x.contains(self.centre, NIB / 2 + TOUCH) for x in others)

    @cached_property
    def stack(self) -> list[WallPlane]:
        return walls_of(self.plane.loaded.structure).stack(self.plane)

    @cached_property
    def whole_height(self) -> float:
        return sum(plane.height for plane in self.stack)

    @cached_property
    def over_base(self) -> float:
        """The height of its foot over that of the whole wall."""
        return sum(plane.height for plane in self.stack[: self.stack.index(self.plane)])

    @cached_property
    def aspect(self) -> float:
        """hw/lw of the whole wall, or of the pier between its openings if that is more."""
        beside = [
            high - low
            for first, last, low, high in self.plane.openings
            if first < self.last + NIB and last > self.first - NIB
        ]
        return max(self.whole_height / self.plane.length, min(beside, default=0.0) / self.length)

    @cached_property
    def base(self) -> LoadedPier:
        """The pier of the wall's lowest storey that is nearest."""
        lowest = self.stack[0]
        station = lowest.station(self.plane.at(self.middle))
        return min(piers_of(lowest), key=lambda pier: round(abs(pier.middle - station), 3))

    @property
    def place(self) -> WallLength:
        return WallLength(self.plane, self.first, self.last, self.tributary)

    @cached_property
    def sway(self) -> PierSway | None:
        return sway_on(self.place)

    @property
    def earthquake(self) -> EarthquakeActions | None:
        return self.plane.loaded.structure.earthquake if self.sway else None

    @property
    def ductility(self) -> str | None:
        return self.earthquake.ductility if self.earthquake else None

    @cached_property
    def span_moment(self) -> Floats:
        """By set, of its own inertia on a simple span between its floors."""
        return self.forces.inertia * self.clear**2 / 8

    @cached_property
    def needed_sway(self) -> Floats:
        """The rows of `swayed`, where its storey relies on them. Elsewhere hinges may shed them."""
        needed = bool(self.earthquake and is_relied_on(self.plane, self.earthquake))
        return self.forces.swayed.T * needed

    @cached_property
    def quarter_span(self) -> float:
        """Mu/(4·Vu) of the earthquake at the wall's base."""
        if not (sway := self.base.sway):
            return 0.0
        case = int(sway.moment.argmax())
        return float(sway.moment[case] / max(4 * sway.shear[case], 1e-9))

    @cached_property
    def forces(self) -> PierForces:
        loading = self.code.loading
        rows = [(each.name, False, *self._gravity(each)) for each in loading.gravity]
        for combination in loading.seismic if self.sway else ():
            rows += self._shaken(combination)
        names, *columns = zip(*rows, strict=True)
        return PierForces(names, *map(np.array, columns))

    def in_plane(self, combination: Combination) -> tuple[float, float]:
        """The axial load under gravity, and its moment about the pier's middle, signed as P·e."""
        plane, kept = self.plane, walls_of(self.plane.loaded.structure).kept
        if (self, combination) not in kept:
            axial, _, moment, *_ = self._gravity(combination)
            carried = sum(combination.factor(case) * f[CARRIED] for case, f in plane.forces.items())
            kept[self, combination] = axial, copysign(moment, np.sum(carried * plane.along))
        found: tuple[float, float] = kept[self, combination]
        return found

    def _gravity(self, combination: Combination) -> tuple[Any, ...]:
        """The load varies along the wall in a straight line."""
        plane, (first, last) = self.plane, self.tributary
        cases = {case: combination.factor(case) * each for case, each in plane.forces.items()}
        whole = sum(cases.values(), np.zeros(FORCES))
        permanent = sum(forces[AXIAL] for case, forces in cases.items() if case.permanent)
        propped = 1 - passed_down(plane.length, plane.height)
        moment = float(whole[CARRIED] @ plane.along)
        slope, share = 12 * moment / plane.length**3, (last - first) / plane.length
        axial = whole[AXIAL] * share + slope * (last**2 - first**2) / 2
        part = self.length / plane.length
        bending = max(abs(moment), propped * abs(float(whole[FOOT] @ plane.along))) * part**3
        shear = propped * abs((whole[HEAD] - whole[FOOT]) @ plane.along) / plane.height * part
        peak = self._peak(combination, axial, bending, whole[REACTION] * share)
        in_plane, corbel = self._from_corbels(combination)
        bending += in_plane * part**3
        weight = combination.factor(DEAD) * plane.thickness * plane.height
        sustained = float(np.clip(permanent / max(whole[AXIAL], 1e-9), 0.0, 1.0))
        head, foot = (whole[end] @ plane.across * share / self.length for end in (HEAD, FOOT))
        weight *= self.concrete.unit_weight
        out_of_plane = peak, weight, sustained, head, foot, corbel
        return axial, shear, bending, 0.0, *out_of_plane, np.full(2, bending), np.zeros(3), 0.0

    def _from_corbels(self, combination: Combination) -> tuple[float, float]:
        """Their moment in its plane, and the most per length out of it."""
        plane, (first, last) = self.plane, self.tributary
        corbels = list(corbels_on(plane))
        moments = np.reshape([each.moments(combination, plane.height) for each in corbels], (-1, 2))
        own = [
            (moment, min(each.load.width + SPREAD * plane.thickness, self.length))
            for each, moment in zip(corbels, moments[:, 1].tolist(), strict=True)
            if first - NIB <= each.load.station <= last + NIB
        ]
        mean = sum(moment for moment, _ in own) / self.length
        return float(moments[:, 0].sum()), max([mean, *(moment / over for moment, over in own)])

    def _peak(self, combination: Combination, axial: float, moment: float, floor: float) -> float:
        """The mean on its more loaded half; or that under a beam, a column or a short bearing."""
        length, spread = self.length, SPREAD * self.plane.thickness
        first, last = self.tributary
        loads = [(floor, self.plane.held_length(first, last))]
        loads += [
            (each.factored(combination), each.width)
            for each in point_loads(self.plane)
            if first <= each.station <= last
        ]
        bounded = ((min(force, max(axial, 0.0)), width + spread) for force, width in loads)
        local = ((axial - force) / length + force / min(over, length) for force, over in bounded)
        return max(axial / length + 3 * moment / length**2, *local)

    def _shaken(self, combination: Combination) -> list[tuple[Any, ...]]:
        """Each case of the earthquake, with its axial force either way."""
        assert self.sway and self.earthquake
        axial, shear, moment, _, peak, *rest, _, _, _ = self._gravity(combination)
        factor, (pulls, shears, _, ends, across) = combination.earthquake, self.sway
        inertia = inertia_on(self.plane, self.earthquake) * np.ptp(self.tributary)
        faces = zip(factor * across / self.length, factor * inertia / self.length, strict=True)
        if share := self.envelope_share:
            assert self.base.sway
            ends = np.maximum(ends, share * self.base.sway.moment[:, None])
        names = (f"{combination.name} ({name})" for name in self.earthquake.names)
        cases = zip(names, factor * pulls, factor * shears, moment + factor * ends, strict=True)
        return [
            (name, True, axial + n, shear + v, m.max(), v, peak + n / self.length, *rest, m, *face)
            for (name, pull, v, m), face in zip(cases, faces, strict=True)
            for n in (pull, -pull)
        ]

    @cached_property
    def envelope_share(self) -> float:
        """Of the base's moment, if the code asks: all over a critical height, and then less."""
        base, rules, aspect = self.base, self.code.walls, self.whole_height / self.plane.length
        if abs(base.length - self.length) >= NIB or not base.sway:
            return 0.0
        if not rules.moment_envelope or aspect < SLENDER:
            return float(aspect <= rules.unreduced_aspect and base is not self)
        past = max(self.over_base - min(self.length, self.quarter_span), 0.0)
        return 1 - past / self.whole_height


def piers_of(plane: WallPlane) -> list[LoadedPier]:
    kept = walls_of(plane.loaded.structure).kept
    if (plane, "piers") not in kept:
        kept[plane, "piers"] = _piers(plane)
    piers: list[LoadedPier] = kept[plane, "piers"]
    return piers


def _piers(plane: WallPlane) -> list[LoadedPier]:
    """Each carries the wall up to the middle of the openings beside it."""
    solid, start, end = [], -plane.length / 2, plane.length / 2
    for first, last, _, _ in (*plane.openings, (end, end, 0.0, 0.0)):
        solid.append((start, first))
        start = max(start, last)
    longest = max(solid, key=lambda ends: ends[1] - ends[0])
    if plane.openings and longest[1] - longest[0] < plane.thickness / 2:
        raise CannotAnalyse(NO_PIER)
    solid = [(first, last) for first, last in solid if round(last - first, 3) >= NIB] or [longest]
    bounds = [-end, *((left[1] + right[0]) / 2 for left, right in pairwise(solid)), end]
    return [
        LoadedPier(plane, *ends, own) for ends, own in zip(solid, pairwise(bounds), strict=True)
    ]
