"""Irregular panels do not depend on how their walls are drawn."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import LineString, affinity, box

from slabengine.layout.build import build_layout
from slabengine.model import Floor, SlabRegion
from tests.plates import C28, moved, wall


def room_with_corridor(degrees):
    """A room between two walls, and a corridor that leaves it at an angle between two more."""

    def turned(shape):
        return affinity.translate(affinity.rotate(shape, degrees, origin=(0, 0)), 3, 2)

    axes = [[(0, 0), (0, 4)], [(4.8, 0), (4.8, 1.9)]]
    axes += [turned(LineString([(2.6, y), (7, y)])).coords for y in (-1.45, 1.45)]
    outline = box(-0.1, 0, 4.9, 4) | turned(box(0, -1.55, 7, 1.55))
    walls = tuple(wall(f"W{index}", *ends) for index, ends in enumerate(axes))
    return Floor("floor", (SlabRegion("slab", outline, 0.25, C28),), walls=walls)


def in_pieces(floor):
    walls = []
    for each in floor.walls:
        joint = each.axis.interpolate(0.43, normalized=True).coords[0]
        walls += [replace(each, end=joint), replace(each, id=f"{each.id}b", start=joint)]
    return replace(floor, walls=tuple(walls))


def measured(floor):
    panels = sorted(build_layout(floor).panels, key=lambda panel: panel.outline.area)
    return [p.action for p in panels], np.array([(p.outline.area, *p.clear) for p in panels])


@pytest.mark.parametrize("degrees", [25, 46, 60])
@pytest.mark.parametrize("redrawn", [in_pieces, lambda floor: moved(floor, [[1, 0], [0, -1]])])
def test_walls_in_pieces_and_a_mirror_image_give_the_same_panels(degrees, redrawn):
    floor = room_with_corridor(degrees)
    (actions, sizes), (same_actions, same_sizes) = measured(floor), measured(redrawn(floor))
    assert same_actions == actions
    assert same_sizes == pytest.approx(sizes, rel=0.02)
