"""A wall bears once along its axis, whatever other lines the mesh has beside it."""

from functools import cache

import pytest
from shapely import box

from slabengine.model import AreaLoad, Floor, SlabRegion
from tests.floors import C28
from tests.plates import ACI, analysed, wall

SHORT = wall("short", (0.5, 3), (0.5, 2), 0.25)


@cache
def with_step(west, gap, size):
    """A slab on two walls. It is 0.1 mm thicker from ``gap`` beyond the tip of the short one,
    which changes the mesh there and next to nothing else."""
    step = box(west, 0, 3, 2 - gap)
    regions = (
        SlabRegion("slab", box(0, 0, 3, 3) - step, 0.2, C28),
        SlabRegion("step", step, 0.2001, C28),
    )
    walls = (SHORT, wall("east", (2.9, 0), (2.9, 3)))
    return analysed(Floor("floor", regions, walls=walls, loads=(AreaLoad(2.0, 3.0),)), size)


def tip_forces(actions):
    (end,) = (each for each in actions.connections if each.kind == "wall_end")
    return end.forces[1].shear, end.forces[1].moment_x


@pytest.mark.parametrize(
    ("west", "gap", "size"),
    [(0, 0.025, 0.3), (0, 0.025, 0.19), (0.5, 0.018, 0.3)],
    ids=["a side beyond the tip", "sides beside the axis", "the tip merged with a corner"],
)
def test_a_line_near_a_walls_tip_changes_neither_its_stiffness_nor_its_forces(west, gap, size):
    actions = with_step(west, gap, size)
    springs = actions.model.walls
    shortening = ACI.loading.modulus(C28) * 0.25 * 1.0 / SHORT.height  # E·t·L/h
    assert springs.matrices[springs.owner == 0, 0, 0].sum() == pytest.approx(shortening)
    assert tip_forces(actions) == pytest.approx(tip_forces(with_step(0, 1.0, 0.3)), rel=0.03)
