"""Post-tensioned floors built in Python, for the engine's tests."""

from dataclasses import replace
from itertools import accumulate

import numpy as np
from shapely import box

from slabengine.analysis.plate import analyse
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.codes import get_code
from slabengine.layout.build import build_layout
from slabengine.model import AreaLoad, Concrete, Floor, SlabRegion, Tendon, Wall
from slabengine.prestress import post_tension
from slabengine.prestress.study import study_of
from slabengine.units import MPA
from tests.floors import grid_floor

C35 = Concrete(35 * MPA)
BEAM_LIKE = Concrete(35 * MPA, poisson=0.0)
RIGID = Concrete(35 * MPA, modulus=1e12)


def strip_floor(spans, width, thickness, heights, concrete=BEAM_LIKE, dead=0.0, live=0.0, **tendon):
    """A one-way slab on knife edges, with one group of tendons over its whole width."""
    xs = [0, *accumulate(spans)]
    walls = tuple(
        Wall(f"W{i}", (x, 0), (x, width), 0.05, concrete=RIGID, hinged=True)
        for i, x in enumerate(xs)
    )
    fields = {"strands": 13, "inflection": 0.0} | tendon
    group = Tendon("T", (0, width / 2), (xs[-1], width / 2), heights=heights, width=width, **fields)
    slab = SlabRegion("slab", box(0, 0, xs[-1], width), thickness, concrete)
    return Floor("floor", (slab,), walls=walls, loads=(AreaLoad(dead, live),), tendons=(group,))


def through(spans, *heights):
    """Heights at each support and midspan."""
    xs = np.array([0, *accumulate(spans)], dtype=float)
    stations = np.sort(np.concatenate([xs, (xs[1:] + xs[:-1]) / 2]))
    return tuple(zip(stations.tolist(), heights, strict=True))


def flat_plate(banded=16, spread=19, **fields):
    """Two bays of 7.5 m each way, 200 thick: bands along x, and even tendons along y."""
    floor = grid_floor((7.5, 7.5), (7.5, 7.5), 0.2, overhang=0.35, concrete=C35, **fields)
    stations = (0.0, 4.35, 8.1, 11.85, 16.2)

    def group(name, start, end, strands, width, high, low):
        heights = tuple(zip(stations, (0.1, low, high, low, 0.1), strict=True))
        return Tendon(name, start, end, strands, heights, width)

    bands = [
        group(f"B{j}", (-0.6, y), (15.6, y), round(banded * share), 1.0, 0.17, 0.03)
        for j, (y, share) in enumerate(((0, 0.6), (7.5, 1.2), (15, 0.6)))
    ]
    even = group("S", (7.5, -0.6), (7.5, 15.6), 2 * spread, 16.2, 0.16, 0.04)
    return replace(floor, tendons=(*bands, even))


def study(floor, code="aci318-19", mesh_size=None):
    """A floor's tendons and sections, before any bars are laid."""
    code = get_code(code)
    floor, _ = post_tension(floor, code, mesh_size)
    layout = build_layout(floor)
    plate = analyse(floor, layout, code, mesh_size)
    return study_of(AnalysedFloor(floor, code, layout, plate, plate))
