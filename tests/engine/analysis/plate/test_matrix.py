"""The plate's matrix, the order of its nodes, and its factors."""

import gc
import pickle

import numpy as np
import pytest
import shapely
from scipy.sparse.linalg import splu

from slabengine.analysis.plate.matrix import assembled
from slabengine.analysis.plate.mesh import build_mesh
from slabengine.analysis.plate.solve import Solution
from slabengine.pipeline import check_floor
from tests.floors import grid_floor


def two_pieces(size):
    domain = shapely.box(0, 0, 6, 5) | shapely.box(8, 0, 10, 2)
    return build_mesh(domain, [], np.array([[3.0, 2.0]]), np.zeros((0, 2)), size)


def test_the_matrix_is_the_sum_of_its_triangles():
    mesh = two_pieces(1.0)
    matrices = np.random.default_rng(0).normal(size=(len(mesh.triangles), 9, 9))
    expected = np.zeros((3 * len(mesh.nodes),) * 2)
    for unknowns, matrix in zip(mesh.unknowns, matrices, strict=True):
        expected[np.ix_(unknowns, unknowns)] += matrix
    assert assembled(mesh, matrices).toarray() == pytest.approx(expected)


def test_the_nodes_own_order_fills_the_factors_no_more_than_minimum_degree():
    mesh = two_pieces(0.25)
    matrix = assembled(mesh, np.tile(10 * np.eye(9) + 1, (len(mesh.triangles), 1, 1))).tocsc()
    own, least = (
        splu(matrix, order, diag_pivot_thresh=0, relax=1, options={"SymmetricMode": True}).nnz
        for order in ("NATURAL", "MMD_AT_PLUS_A")
    )
    assert own < 1.1 * least


def test_a_result_keeps_no_solved_plate_and_can_be_pickled():
    result = check_floor(grid_floor((4, 4, 4), (4, 4, 4)), method="auto", mesh_size=1.0)
    compared = [each.actions for each in result.comparisons if each.actions]
    assert compared and not any(each.model for each in (result.actions, result.plate, *compared))
    assert pickle.loads(pickle.dumps(result)).status == result.status


def test_the_solved_plate_is_freed_without_the_garbage_collector():
    """The command all but turns it off."""

    def solutions():
        return sum(type(each) is Solution for each in gc.get_objects())

    floor = grid_floor((4, 4, 4), (4, 4, 4), edge_beam=(0.3, 0.5))
    gc.collect()
    gc.disable()
    try:
        before = solutions()
        check_floor(floor, method="auto", mesh_size=1.0)
        assert solutions() == before
    finally:
        gc.enable()
