"""A beam's short overhang takes its load to the column; a corner of walls has two sides."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

from slabengine.analysis.actions import BeamActions, ConnectionForces
from slabengine.checks.connections import check_connections
from slabengine.model import Beam, Column, ColumnStorey, Floor, LineLoad, SlabRegion, Wall
from slabengine.pipeline import check_floor
from tests.engine.checks.connections.test_perimeters import (
    C30,
    SQUARE,
    connection,
    floor_around,
    only,
    subject_with,
)


@pytest.mark.parametrize("gap", [0.0, 0.07])
def test_an_overhang_that_carries_an_edge_beam_is_checked_for_it(gap):
    """Each of two takes 1.4 x 2.1 m x (40 + 2.1) kN/m = 124 kN from the edge beam."""
    columns = tuple(
        Column(f"C{x}{y}", ColumnStorey(3, box(x - 0.1, y - 0.1, x + 0.1, y + 0.1)))
        for x in (0, 3)
        for y in (0, 2)
    )
    beams = [Beam(f"B{y}", (0, y), (3.38 - gap, y), 0.2, 0.5) for y in (0, 2)]
    beams.append(Beam("E", (3.43, -1.1), (3.43, 3.1), 0.1, 0.9))
    slab = SlabRegion("S", box(-0.1, -1.1, 3.48, 3.1), 0.1)
    load = LineLoad((3.43, -1.1), (3.43, 3.1), 40.0)
    floor = Floor("F", (slab,), columns=columns, beams=tuple(beams), loads=(load,))
    checks = {c.key: c for c in check_floor(floor, "aci318-19", "fem").checks}
    edge = 1.4 * 2.1 * 42.1
    assert checks["beam_shear:B0:2"].demand == approx(edge, rel=0.15)
    assert checks["beam_flexure:E:2:top"].elements == ("E",)  # the overhangs divide its spans
    assert checks["punching:C30"].details["Vu_kN"] < 0.25 * edge


def test_the_shear_of_a_stub_counts_once():
    """Of 600 kN, a span brings 200 kN and a stub 150 kN."""
    beam, ones = Beam("Y", (0, -3), (0, 0.4), 0.2, 0.8, concrete=C30), np.ones(2)
    floor = floor_around(SQUARE, beams=(beam,))
    column = connection(floor.columns[0], 600, 0, slab_forces=(ConnectionForces("U", 1, 0, 0),))
    spans = tuple(
        BeamActions(beam, (0, a), (0, b), *[ones] * 3, shear * ones, 0 * ones, 0.2, "U")
        for a, b, shear in ((-3, -0.2, 200), (0.2, 0.4, 150))
    )
    subject = subject_with(floor, column)
    subject = replace(subject, plate=replace(subject.plate, beams=spans))
    assert only(check_connections(subject).checks, "punching").details["Vu_kN"] == approx(250)


def test_slab_round_the_outside_of_a_corner_of_walls_has_two_sides():
    walls = Wall("A", (0.1, 0), (-3, 0), 0.2), Wall("B", (0, 0.1), (0, -3), 0.2)
    legs = box(-0.3, -0.1, 0.1, 0.1) | box(-0.1, -0.3, 0.1, 0.1)
    end = connection(walls[0], 300, 0, kind="wall_end", footprint=legs)
    slab = SlabRegion("S", box(-3, -3, 3, 3) - box(-3, -3, -0.1, -0.1), 0.24)
    checks = check_connections(subject_with(Floor("F", (slab,), walls=walls), end)).checks
    assert only(checks, "punching_wall").details["position"] == "corner"
