"""Wall ends, close supports and stair holes, where an elastic peak must not decide a verdict."""

from dataclasses import replace

import pytest
from pytest import approx
from shapely import box

from slabengine.analysis.plate.shear_lines import ShearLine
from slabengine.analysis.plate.shear_windows import Windows
from slabengine.analysis.plate.wall_ends import find_wall_ends
from slabengine.checks.connections import check_connections
from slabengine.errors import CannotAnalyse
from slabengine.model import AreaLoad, Floor, Material, SlabRegion, Wall
from tests.connections import connection, floor_around, only, subject_with
from tests.engine.checks.members.helpers import analysed, on_two_walls, with_holes, worst_of
from tests.floors import C28, column


def masonry(name, start, end, width=0.2):
    return Wall(name, start, end, width, material=Material.MASONRY)


@pytest.mark.parametrize(
    ("material", "arm"), [(Material.CONCRETE, 0.1484), (Material.MASONRY, 0.1484 - 0.25 / 6)]
)
def test_a_wall_end_on_an_edge_turns_only_across_the_wall(material, arm):
    """An L of 450 mm along the wall and 350 mm across, d = 200 mm: Ac = 0.16 m², and the centroid
    is 76.6 mm from the long face, so 148.4 mm from the wall's axis.

    J = 0.09·0.0766² + 0.07·0.0984² + 0.2·0.35³/12 + 0.35·0.2³/12 = 2.154e-3 m⁴; γv = 0.370.
    With no moment from the wall, the free end of the short face, 273.4 mm out, has the most.
    On masonry the reaction moves to the edge of the middle third.
    """
    wall = Wall("W", (0, 0), (-3, 0), 0.25, material=material)
    end = connection(wall, 100, kind="wall_end", footprint=box(-0.35, -0.125, 0, 0.125))
    floor = floor_around(walls=(wall,), slab=box(-3, -0.125, 3, 3))
    check = only(check_connections(subject_with(floor, end)).checks, "punching_wall")
    assert check.demand == approx(100 / 0.16 + 0.370 * 100 * arm * 0.2734 / 2.154e-3, rel=3e-3)


@pytest.mark.parametrize("material", [Material.CONCRETE, Material.MASONRY])
@pytest.mark.parametrize("gap", [2.0, 4.0])
def test_a_wall_end_on_an_edge_has_no_less_than_the_plates_own_shear(material, gap):
    """The slab's shear across the worst 4d of the same perimeter is a measure that needs no J."""
    lines = [((0, 0), (3, 0)), ((3 + gap, 0), (6 + gap, 0)), ((0, 5), (6 + gap, 5))]
    walls = tuple(Wall(f"W{i}", *line, 0.2, material=material) for i, line in enumerate(lines))
    slab = SlabRegion("slab", box(0, -0.1, 6 + gap, 5.1), 0.2, C28)
    subject = analysed(Floor("floor", (slab,), walls=walls, loads=(AreaLoad(1.5, 2.5),)))
    check = next(c for c in check_connections(subject).checks if c.key == "punching_wall:W0:1")
    depth = check.details["d_m"]
    windows = Windows([ShearLine(check.shape, 4 * depth, "end")], None)
    stress = (windows.forces(subject.plate.model).shear / windows.lengths).max() / depth
    assert check.demand >= stress


def test_a_corner_bears_on_no_more_than_its_walls():
    walls = (masonry("long", (0, 0), (3, 0)), masonry("stub", (0, -0.1), (0, 0.15)))
    ends = find_wall_ends(floor_around(walls=walls, slab=box(-3, -3, 3, 3)))
    corner = next(end for end in ends if end.corner)
    assert corner.footprint.bounds == approx((-0.1, -0.1, 0.3, 0.15), abs=1e-3)


def posts(y):
    return tuple(
        replace(column(f"C{x}", x, y, (0.25, 0.25)), material=Material.STEEL) for x in (1, 5)
    )


def test_a_post_beside_a_wall_does_not_clamp_the_slab():
    """4 m between two walls, with 1.2·(4.71 + 1) + 1.6·2 = 10.05 kPa, is simply supported."""
    walls = (masonry("S", (0, 0), (6, 0)), masonry("N", (0, 4), (6, 4)))
    slab = SlabRegion("slab", box(0, -0.1, 6, 4.1), 0.2, C28)
    pressed = tuple(replace(post, load_above=500.0) for post in posts(-0.15))
    floor = Floor("floor", (slab,), pressed, walls, loads=(AreaLoad(1.0, 2.0),))
    live = {each.id: each.live for each in analysed(floor).plate.reactions}
    assert live["N"] == approx(2.0 * 6 * 4.2 / 2, rel=0.005)
    assert min(live.values()) > 0


def test_a_canopy_does_not_hang_on_posts_beside_its_wall():
    slab = SlabRegion("slab", box(0, -0.1, 6, 2.1), 0.125, C28)
    floor = Floor("canopy", (slab,), posts(-0.125), (masonry("W", (0, 0), (6, 0)),))
    with pytest.raises(CannotAnalyse, match="mechanism"):
        analysed(floor)


@pytest.mark.parametrize("width", [0.3, 0.6, 1.2])
def test_shear_beside_a_stair_hole_does_not_turn_on_the_width_of_the_strip(width):
    """A strip between a hole and a free edge spans 4 m under 10.05 kPa: at d from the wall's face
    it has 10.05·(2 − 0.268) = 17.4 kN/m, whatever its width."""
    floor = with_holes(on_two_walls(), box(0.1, width, 3.9, width + 1.0))
    check = worst_of(analysed(floor), "one_way_shear")
    assert check.status == "pass"
    assert check.demand / check.details["width_m"] == approx(17.4, rel=0.1)
