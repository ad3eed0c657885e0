"""Convergence, invariance, untidy geometry, and what the plate model refuses."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from shapely import Point, box

from slabengine.errors import CannotAnalyse
from slabengine.model import AreaLoad, Beam, ColumnStorey, Material, Opening, PointLoad, SlabRegion
from tests.floors import C28, column, grid_floor
from tests.plates import analysed, irregular_floor, moved, one_way_slab, wall
from tests.verification.plate import SIDE, coefficients, simply_supported


def test_deflection_converges_with_the_square_of_the_mesh_size():
    exact = 0.00406235  # Navier's series
    errors = [abs(coefficients(simply_supported(), SIDE / n)[0] / exact - 1) for n in (8, 32)]
    assert errors[1] < errors[0] / 8
    assert errors[1] < 1e-3


def figures(actions):
    shears = [max(each.shear for each in c.forces) for c in actions.connections]
    cuts = [row for each in actions.strips for row in each.cuts]
    peaks = [
        max(getattr(row, face) / row.cut.width for row in cuts) for face in ("hogging", "sagging")
    ]
    return [r.dead for r in actions.reactions] + sorted(shears), peaks


@pytest.mark.parametrize("matrix", [[[0, -1], [1, 0]], [[-1, 0], [0, 1]]])
def test_turning_or_mirroring_changes_nothing(matrix):
    floor = irregular_floor()
    (forces, peaks), expected = figures(analysed(moved(floor, matrix))), figures(analysed(floor))
    assert forces == pytest.approx(expected[0], rel=0.02)
    assert peaks == pytest.approx(expected[1], rel=0.03)


def test_reactions_and_beam_moments_do_not_depend_on_the_axes():
    floor = grid_floor((6, 5), (5,), edge_beam=(0.3, 0.6), inner_beam=(0.3, 0.5))
    cos, sin = math.cos(0.5), math.sin(0.5)
    square, skew = analysed(floor, 0.5), analysed(moved(floor, [[cos, -sin], [sin, cos]]), 0.5)
    assert [r.dead for r in skew.reactions] == pytest.approx(
        [r.dead for r in square.reactions], rel=0.01
    )
    moments = [[each.dead_moment.max() for each in actions.beams] for actions in (skew, square)]
    assert moments[0] == pytest.approx(moments[1], rel=0.03)


def test_splitting_the_slab_changes_nothing():
    floor = irregular_floor()
    slab = floor.regions[0]
    halves = [
        replace(slab, outline=slab.outline & box(a, -1, b, 11)) for a, b in ((-1, 7.3), (7.3, 14))
    ]
    (forces, peaks), expected = (
        figures(analysed(replace(floor, regions=tuple(halves)))),
        figures(analysed(floor)),
    )
    assert forces + peaks == pytest.approx(expected[0] + expected[1], rel=0.01)


def untidy_floor(seed):
    """Supports and beams that miss each other and the slab's edge by up to a few centimetres."""
    rng = np.random.default_rng(seed)

    def near(x, y):
        return tuple(
            (np.array([x, y]) + rng.choice([0, 0.002, 0.015, 0.05]) * rng.normal(size=2)).tolist()
        )

    hole = Point(near(3, 0.9)).buffer(0.6)
    outline = box(*near(-0.15, -0.15), *near(10.15, 5.15)) - hole
    drop = box(*near(4, 4), 6, 6) & outline
    regions = (
        SlabRegion("slab", outline - drop, 0.2, C28),
        SlabRegion("drop", drop, 0.3, C28, "drop"),
    )
    columns = [column(f"C{x}-{y}", *near(x, y), (0.3, 0.3)) for x in (0, 5, 10) for y in (0, 5)]
    columns.append(
        replace(
            columns[0], id="twin", below=ColumnStorey(3.0, Point(near(0.1, 0)).buffer(0.2), C28)
        )
    )
    lines = [((0, 0), (10, 0)), ((5, 0), (5, 5)), ((0, 5), (5, 5)), ((7, 0), (9, 5))]
    beams = [
        Beam(f"B{i}", near(*a), near(*b), 0.3, 0.5, concrete=C28) for i, (a, b) in enumerate(lines)
    ]
    lines = [((10, 0), (10, 5)), ((10.25, 1), (10.25, 4)), ((5, 5), (10, 5)), ((0, 2), (0, 2.15))]
    walls = [wall(f"W{i}", near(*a), near(*b)) for i, (a, b) in enumerate(lines)]
    return replace(
        grid_floor(), regions=regions, columns=tuple(columns), beams=tuple(beams),
        walls=tuple(walls), openings=(Opening("hole", hole),),
    )  # fmt: skip


@pytest.mark.parametrize("seed", range(12))
def test_untidy_geometry_gives_sound_forces(seed):
    actions = analysed(untidy_floor(seed))
    load = 1.2 * actions.dead_load + 1.6 * actions.live_load
    assert sum(r.dead for r in actions.reactions) == pytest.approx(actions.dead_load, rel=1e-4)
    # No section can carry more than a simple span of one whole bay would.
    assert (
        max(max(row.hogging, row.sagging) for s in actions.strips for row in s.cuts)
        < load / 2 * 5 / 8
    )
    assert (
        max(max(each.hogging.max(), each.sagging.max()) for each in actions.beams)
        < load / 2 * 5 / 8
    )
    assert max(each.shear.max() for each in actions.beams) < load / 3


def test_results_repeat_and_pickle():
    first, second = (analysed(irregular_floor()) for _ in range(2))
    assert pickle.loads(pickle.dumps(first)).reactions == second.reactions


def test_a_canopy_stands_on_one_concrete_wall_but_not_on_masonry():
    floor = replace(one_way_slab(1.5, 0.15), walls=(wall("W", (0.1, 0), (0.1, 4)),))
    actions = analysed(floor)
    assert any("cast into" in note for note in actions.assumptions)
    with pytest.raises(CannotAnalyse, match="mechanism"):
        analysed(replace(floor, walls=(replace(floor.walls[0], material=Material.MASONRY),)))


def test_a_loose_piece_of_slab_is_a_mechanism():
    floor = grid_floor((6,), (6,))
    island = SlabRegion("island", box(8, 0, 10, 2), 0.2, C28)
    with pytest.raises(CannotAnalyse, match="mechanism"):
        analysed(replace(floor, regions=(*floor.regions, island)))


@pytest.mark.parametrize(
    ("changes", "mesh_size", "reason"),
    [
        ({"columns": ()}, None, "No column or wall"),
        ({"loads": (AreaLoad(math.nan),)}, None, "not a finite number"),
        ({"loads": (PointLoad((math.nan, 1.0), 10.0),)}, None, "not a finite number"),
        ({}, 0.001, "200000 nodes"),
        ({}, -1.0, "positive length"),
    ],
)
def test_refusals_name_their_cause(changes, mesh_size, reason):
    with pytest.raises(CannotAnalyse, match=reason):
        analysed(replace(grid_floor((6,), (6,)), **changes), mesh_size)
