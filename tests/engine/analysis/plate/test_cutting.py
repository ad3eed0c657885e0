"""Sections that end inside the plate, against fields that are known exactly."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from slabengine.analysis.plate.cutting import Sections
from slabengine.analysis.plate.solve import _triangle_matrices
from slabengine.model import Floor, LineLoad, SlabRegion
from tests.plates import C28, analysed, one_way_slab, wall


@pytest.mark.parametrize("thickness", [0.05, 0.3, 1.0])
def test_a_plate_in_pure_twist_has_its_moment_across_any_section(thickness):
    """With w = x·y, mxy is -D·(1 - poisson), and the moment across a normal n is 2·nx·ny·mxy."""
    solution = analysed(one_way_slab(5.0, thickness)).model.solution
    mesh, body = solution.mesh, solution.body
    x, y = mesh.nodes.T
    moved = np.column_stack([x * y, y, x])[..., None]
    twist = -2 * body.rigidity[0, 2, 2]
    loads = replace(
        solution.loads, pressures=np.zeros((len(mesh.triangles), 1)), forces=np.zeros((0, 1))
    )
    matrices = _triangle_matrices(body, body.phi)
    twisted = replace(
        solution,
        loads=loads,
        displacements=moved,
        forces=matrices @ moved.reshape(-1, 1)[mesh.unknowns],
        moments=np.tile([[0.0], [0.0], [twist]], (len(solution.moments), 1, 1)),
    )
    random = np.random.default_rng(1)
    angles, widths = random.uniform(0, np.pi, 40), random.uniform(0.3, 1.5, 40)
    normals = np.column_stack([np.cos(angles), np.sin(angles)])
    cut = Sections(twisted, random.uniform(1.5, 2.5, (40, 2)), normals, widths, "all")
    assert cut.moment()[:, 0] / twist == pytest.approx(np.sin(2 * angles) * widths, abs=1e-6)
    assert cut.shear()[:, 0] / twist == pytest.approx(0.0, abs=1e-6)


def test_shear_under_a_heavy_wall_along_the_span_falls_evenly():
    floor = one_way_slab(5.0, 0.2)
    floor = replace(floor, loads=(LineLoad((0, 2), (5, 2), dead=80.0),))
    solution = analysed(floor).model.solution
    x = np.linspace(0.3, 2.5, 45)
    middles = np.column_stack([x, np.full(45, 2.0)])
    cut = Sections(solution, middles, np.tile([1.0, 0.0], (45, 1)), np.full(45, 4.2), "all")
    load = 80 + 4 * floor.regions[0].self_weight
    assert cut.shear()[:, 0] == pytest.approx(load * (2.5 - x), abs=0.51)


@pytest.fixture(scope="module")
def two_spans():
    """Of 4 m, on concrete walls that are long enough for the slab to bend one way."""
    slab = SlabRegion("slab", box(-0.2, 0, 8.2, 12), 0.2, C28)
    walls = tuple(wall(f"W{x}", (x, 0), (x, 12), 0.4) for x in (0, 4, 8))
    return analysed(Floor("floor", (slab,), walls=walls)).model.solution


@pytest.mark.parametrize("x", [0.36, 3.64, 3.75, 4.3])
def test_a_short_section_beside_a_wall_has_the_same_shear_all_along_it(two_spans, x):
    middles = np.column_stack([np.full(41, x), np.linspace(4, 8, 41)])
    cut = Sections(two_spans, middles, np.tile([1.0, 0.0], (41, 1)), np.full(41, 0.6), "all")
    shears = cut.shear()[:, 0]
    assert shears == pytest.approx(shears.mean(), rel=0.04)


@pytest.mark.parametrize("x", [3.0, 5.0])
def test_no_shear_crosses_a_section_that_runs_along_the_span_up_to_a_wall(two_spans, x):
    middles = np.column_stack([np.full(40, x), np.linspace(4.05, 7.95, 40)])
    cut = Sections(two_spans, middles, np.tile([0.0, 1.0], (40, 1)), np.full(40, 2.0), "all")
    at_the_wall = 0.2 * 24 * 4 / 2  # per metre
    assert np.abs(cut.shear()[:, 0]).max() < 0.05 * at_the_wall
