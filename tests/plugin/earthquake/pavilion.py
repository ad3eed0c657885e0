"""Slabs on four cantilever columns, whose response can be worked out by hand."""

import math
from dataclasses import replace

from shapely import box

from ifcslab.settings import load_settings
from slabengine.codes import get_code
from slabengine.earthquake import analyse_earthquake
from slabengine.model import AreaLoad, Building, Concrete, Floor, SlabRegion
from tests.floors import column

G, E, DEAD, LIVE = 9.80665, 25e6, 3.0, 2.0
CONCRETE = Concrete(unit_weight=24.0, modulus=E)
SPAN, SIDE, SLAB, HEIGHT = 6.0, 0.4, 0.2, 4.0
WIDTH = SPAN + SIDE
EI, GA = E * SIDE**4 / 12, E / 2.4 * SIDE**2 / 1.2
# Of one storey: its stiffness, and its weight with half of its columns.
K = 4 / (HEIGHT**3 / (3 * EI) + HEIGHT / GA)  # 9928 kN/m
WEIGHT = WIDTH**2 * (24 * SLAB + DEAD) + 4 * SIDE**2 * (HEIGHT - SLAB) / 2 * 24  # 348.7 kN
LIVE_LOAD = WIDTH**2 * LIVE
PLAIN = {"slab_bending": False, "joint_rigidity": 0, "eccentricity": 0, "stiffness": "gross"}


def period(weight=WEIGHT):
    return 2 * math.pi * math.sqrt(weight / G / K)  # 0.376 s


def storey(number, x=0.0, dead=DEAD, height=HEIGHT, elevation=None, side=SIDE, **fields):
    name = f"{number} at {x:g}"
    columns = tuple(
        column(f"{name}: {i} {j}", x + i * SPAN, j * SPAN, (side, side), height, CONCRETE)
        for i in (0, 1)
        for j in (0, 1)
    )
    outline = box(x - SIDE / 2, -SIDE / 2, x + SPAN + SIDE / 2, SPAN + SIDE / 2)
    slab, loads = SlabRegion(name, outline, SLAB, CONCRETE), (AreaLoad(dead, LIVE),)
    level = elevation or number * height
    return replace(Floor(name, (slab,), columns, loads=loads, elevation=level), **fields)


def shaken(floors=None, design="aci318-19", **lateral):
    options = load_settings({"lateral": PLAIN | lateral}).lateral.options()
    return analyse_earthquake(Building(tuple(floors or [storey(1)])), get_code(design), options)


def checks_of(result, kind):
    return [check for check in result.checks if check.kind == kind]
