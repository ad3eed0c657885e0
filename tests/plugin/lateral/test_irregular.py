"""Buildings that are not a stack of equal floors, against hand calculations."""

import math
from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from slabengine.errors import CannotAnalyse
from slabengine.lateral import GRAVITY, StiffnessFactors
from slabengine.model import (
    AreaLoad,
    Beam,
    Building,
    Floor,
    LineLoad,
    Material,
    Seat,
    SlabRegion,
    Upright,
    Wall,
    WallPanel,
)
from tests.floors import column
from tests.plugin.lateral.buildings import MODULUS, UNIT_WEIGHT, model_of

SIDE, SLAB = 0.4, 0.2
EI, GA = MODULUS * SIDE**4 / 12, MODULUS / 2.4 * SIDE**2 / 1.2
CENTRE_LINES = {"slab_bending": False, "joint_rigidity": 0.0}


def floor(name, elevation, xs=(0, 6), height=3.0, ys=(0, 6), **fields):
    columns = tuple(column(f"{name} {x} {y}", x, y, (SIDE, SIDE), height) for x in xs for y in ys)
    slab = SlabRegion(name, box(xs[0] - 0.2, ys[0] - 0.2, xs[-1] + 0.2, ys[-1] + 0.2), SLAB)
    return Floor(name, (slab,), **({"columns": columns, "elevation": elevation} | fields))


def cantilever(height):
    """The sway of one column under a unit load on its head."""
    return height**3 / (3 * EI) + height / GA


def pushed(model, floor=-1):
    forces = np.zeros(model.masses.shape)
    forces[floor, 0] = 1.0
    return model.static(forces)


def test_mass_its_centre_and_its_inertia():
    loads = AreaLoad(1.0, 4.0), LineLoad((0, 0), (0, 6), dead=10.0)
    (own,) = model_of(Building((floor("1", 3, loads=loads),)), live_share=0.25).diaphragms
    slab, posts, line = 6.4**2 * (SLAB * UNIT_WEIGHT + 2), 4 * SIDE**2 * 1.4 * UNIT_WEIGHT, 60
    total = slab + posts + line
    shift = 3 * line / total
    polar = slab * 6.4**2 / 6 + posts * (18 + SIDE**2 / 6) + line * (9 + 3) - total * shift**2
    assert (own.mass, own.inertia) == pytest.approx((total / GRAVITY, polar / GRAVITY))
    assert own.centre == pytest.approx((3 - shift, 3))


def test_a_stiff_slab_fixes_columns_at_its_soffit_and_factors_scale_their_bending():
    factors = StiffnessFactors(column=0.5, slab=1e4)
    stiff = replace(floor("1", 3), regions=(SlabRegion("s", box(-1, -1, 7, 7), 1.0),))
    model = model_of(Building((stiff,)), factors=factors)
    # The frame also rocks on its columns: it carries 2 kN·m from the height of contraflexure.
    rocking = 2**2 / (4 * 3**2 * MODULUS * SIDE**2 / 3)
    assert model.flexibility[0, 0] == pytest.approx(
        (2**3 / (6 * EI) + 2 / GA) / 4 + rocking, rel=0.005
    )


def test_p_delta_takes_p_over_h_and_a_heavy_floor_buckles():
    building = Building((floor("1", 3, loads=(AreaLoad(30.0),)),))
    plain, leaning = (model_of(building, p_delta=on, **CENTRE_LINES) for on in (False, True))
    stiffness, weight = 4 / cantilever(3), plain.storeys[0].weight
    assert plain.stiffness[0, 0] == pytest.approx(stiffness, rel=1e-5)
    assert leaning.stiffness[0, 0] == pytest.approx(stiffness - weight / 3, rel=1e-5)
    assert (plain.stiffness - leaning.stiffness)[2, 2] == pytest.approx(18 * weight / 3)
    with pytest.raises(CannotAnalyse, match="buckles"):
        model_of(
            Building((floor("1", 3, loads=(AreaLoad(2000.0),)),)), p_delta=True, **CENTRE_LINES
        )


def test_blocks_across_a_joint_move_apart_though_their_walls_are_in_line():
    def block(name, x):
        return floor(name, 3, (x, x + 6), walls=(Wall(name, (x - 0.2, 3), (x + 6.2, 3), 0.2),))

    alone = model_of(Building((block("a", 0),)))
    both = model_of(Building((block("a", 0), block("b", 6.44))))
    assert both.flexibility[:3, 3:] == pytest.approx(0, abs=1e-15)
    assert both.modes.periods == pytest.approx(np.repeat(alone.modes.periods, 2), rel=0.005)
    assert [storey.carries for storey in both.storeys] == [(0,), (1,)]


def test_two_towers_on_a_podium_have_their_own_storeys():
    floors = floor("podium", 3, (0, 6, 12, 18)), floor("a", 6), floor("b", 6, (12, 18))
    model = model_of(Building(floors))
    assert [(s.carries, s.under) for s in model.storeys] == [
        ((0, 1, 2), None),
        ((1,), 0),
        ((2,), 0),
    ]
    assert pushed(model).storey_shears[0, :, 0] == pytest.approx([1, 0, 1], abs=1e-6)
    on_ground = [
        load for load, line in zip(model.line_loads, model.lines, strict=True) if line.on_ground
    ]
    assert sum(on_ground) == pytest.approx(model.storeys[0].weight)


def test_split_levels_share_a_column_that_is_short_between_them():
    low, high = floor("low", 3), floor("high", 4.5, (6, 12), 4.5)
    model = model_of(Building((low, high)), **CENTRE_LINES)
    assert sorted(line.height for line in model.lines) == [1.5] * 2 + [3] * 4 + [4.5] * 2
    # Two cantilevers hold each floor alone, and two hold both.
    across = 3**2 * (3 * 4.5 - 3) / (6 * EI) + 3 / GA
    shared = np.linalg.inv([[cantilever(3), across], [across, cantilever(4.5)]])
    expected = 2 * shared + np.diag([2 / cantilever(3), 2 / cantilever(4.5)])
    assert model.stiffness[::3, ::3] == pytest.approx(expected, rel=1e-5)


def test_a_column_passes_a_floor_that_it_does_not_hold():
    """Its height was measured to a slab 0.3 m away, but its foot is on the ground."""
    lower = floor("1", 3, (0, 5.3))
    upper = floor("2", 6, (0, 6))
    uprights = tuple(Upright(f"2 6 {y}", 20.0, foot=0.0) for y in (0, 6))
    model = model_of(Building((lower, upper), uprights))
    tall = [line for line in model.lines if line.at[0] == pytest.approx(6)]
    assert [(line.bottom, line.top, line.on_ground) for line in tall] == [(0, 6, True)] * 2


def test_columns_planted_on_beams_bend_them():
    beams = tuple(Beam(f"B{y}", (0, y), (12, y), SIDE, 0.8) for y in (0, 6))
    lower, upper = floor("1", 3, (0, 12), beams=beams), floor("2", 6, (6,))
    model = model_of(Building((lower, upper)), base=3.0, flanges=False, **CENTRE_LINES)
    assert [(line.bottom, line.on_ground) for line in model.lines[-2:]] == [(3, False)] * 2
    # Each half of a beam is a Timoshenko member whose far end a column holds, with no sway.
    beam, web = MODULUS * SIDE * 0.8**3 / 12, MODULUS / 2.4 * SIDE * 0.8 / 1.2
    phi = 12 * EI / (GA * 9)
    post = (4 + phi) / (1 + phi) * EI / 3
    slip = 1 / (6 * web) + 3 / (MODULUS * SIDE**2 * 36)
    near, far = 2 / beam + slip, 1 / beam - slip
    turn = near - far**2 / (near + 1 / post)
    assert model.flexibility[0, 0] == pytest.approx((cantilever(3) + 9 * turn / 2) / 2, rel=1e-3)


def test_a_wall_on_a_slab_keeps_the_slab_bending_and_is_not_fixed():
    wall = Wall("W", (1.5, 3), (4.5, 3), 0.2)
    floors = floor("1", 3), floor("2", 6, walls=(wall,))
    seat = Seat(floor="1", line=(wall.start, wall.end))
    model = model_of(Building(floors, (Upright("W", 40.0, (seat,)),)), slab_bending=False)
    assert model.skeleton.nodes[list(model.skeleton.fixed), 2].max() == 0
    assert any("stand on it: 1" in note for note in model.notes)
    assert pushed(model).storey_shears[0, :, 0] == pytest.approx([1, 1], rel=1e-5)
    assert 0.05 < pushed(model).wall_shears[0, 1, 0] < 0.9


def test_the_ground_holds_a_basement_up_to_the_base():
    building = Building((floor("0", 0), floor("1", 3)))
    model = model_of(building, base=0.0, **CENTRE_LINES)
    assert [each.name for each in model.diaphragms] == ["1"]
    phi = 12 * EI / (GA * 9)
    spring = (4 + phi) / (1 + phi) * EI / 3
    assert model.flexibility[0, 0] == pytest.approx((cantilever(3) + 9 / spring) / 4, rel=1e-4)
    with pytest.raises(CannotAnalyse, match="above the base"):
        model_of(building, base=3.0)


def test_the_ground_beside_a_partial_basement_takes_its_own_share():
    model = model_of(Building((floor("0", 0), floor("1", 3, (0, 6, 12)))))
    lower, upper = pushed(model).storey_shears[0, :, 0]
    beside = [i for i, line in enumerate(model.lines) if line.on_ground and line.bottom == 0]
    assert (upper, lower + pushed(model).columns[0, beside, 0, 1].sum()) == pytest.approx((1, 1))
    assert any("more than one level" in note for note in model.notes)


def test_walls_drawn_to_each_other_s_faces_bend_as_one_tube():
    height, t = 30.0, 0.2
    ends = [((-0.1, y), (3.1, y)) for y in (0, 3)] + [((x, 0.1), (x, 2.9)) for x in (0, 3)]
    walls = tuple(Wall(f"W{i}", *each, t) for i, each in enumerate(ends))
    floors = tuple(
        floor(f"{z}", z, (0, 3), ys=(0, 3), columns=(), walls=walls) for z in range(3, 31, 3)
    )
    model = model_of(Building(floors), slab_bending=False)
    inertia = 2 * t * 3**3 / 12 + 2 * 3 * t * 1.5**2
    sway = height**3 / (3 * MODULUS * inertia) + height / (MODULUS / 2.4 * 2 * 3 * t)
    assert model.flexibility[-3, -3] == pytest.approx(sway, rel=0.02)
    assert model.flexibility[-1, -1] == pytest.approx(height / (MODULUS / 2.4 * 3**3 * t), rel=0.02)


@pytest.mark.parametrize("size", [1.5, 0.75])
def test_a_beam_is_fixed_in_the_wall_that_it_leaves(size):
    walls = Wall("a", (0, 0), (3, 0), 0.3), Wall("b", (7, 0), (10, 0), 0.3)
    one = floor(
        "1",
        3,
        (0, 10),
        ys=(0,),
        columns=(),
        walls=walls,
        beams=(Beam("B", (3, 0), (7, 0), 0.3, 0.4),),
    )
    model = model_of(Building((one,)), slab_bending=False, flanges=False, mesh_size=size)
    response = pushed(model)
    moves = model.node_movements(response.displacements[0])
    face = np.linalg.norm(model.skeleton.nodes - (3, 0, 3), axis=1).argmin()
    beam, phi = MODULUS * 0.3 * 0.4**3 / 12, 12 * 2.4 * 1.2 * 0.4**2 / 12 / 4**2
    moment = 6 * beam / (4 * (1 + phi)) * (moves[face, 4] - moves[face, 2] / 2)
    assert response.beams[0, 0, :, 1] == pytest.approx([moment, -moment], rel=0.01)
    # A cantilever wall's head turns by V·h²/2EI; its end, where the beam is, turns no less.
    assert moves[face, 4] > 0.5 * 0.5 * 9 / (2 * MODULUS * 0.3 * 27 / 12)


def test_no_lateral_system_and_mechanisms_are_refused_with_the_reason():
    usual = floor("1", 3)
    steel = replace(
        usual, columns=tuple(replace(c, material=Material.STEEL) for c in usual.columns)
    )
    with pytest.raises(CannotAnalyse, match="no concrete columns or walls"):
        model_of(Building((steel,)))
    with pytest.raises(CannotAnalyse, match="holds 1 against sway"):
        model_of(Building((steel, floor("2", 6))))
    post = column("post", 3, 3, (SIDE, SIDE))
    tipping = replace(floor("2", 6), columns=(post,))
    carrier = Beam("B", (2, 3), (4, 3), 0.3, 0.5)  # which nothing holds
    with pytest.raises(CannotAnalyse, match=r"mechanism.*hold 2"):
        model_of(Building((replace(usual, beams=(carrier,)), tipping)), slab_bending=False)


def test_a_small_floor_on_masonry_gives_its_mass_to_the_one_below():
    walls = tuple(
        Wall(f"M{y}", (2, y), (3, y), 0.1, 1.0, material=Material.MASONRY) for y in (2, 3)
    )
    hut = floor("hut", 4, (2, 3), ys=(2, 3), columns=(), walls=walls)
    alone, model = (model_of(Building((floor("1", 3), *more))) for more in ((), (hut,)))
    added = (1.4**2 * SLAB + 2 * 0.1 * 0.8) * UNIT_WEIGHT / GRAVITY
    assert model.masses[:, 0] == pytest.approx(alone.masses[:, 0] + added)
    assert any("holds hut" in doubt for doubt in model.doubts)


@pytest.mark.parametrize(
    ("outline", "reason"),
    [
        (box(-1, -1, 13, 7), None),
        (box(-1, -1, 40, 7), "four times"),
        (box(-1, -1, 13, 7) - box(5, 0.5, 7, 7), "neck"),
        (box(-1, -1, 13, 7) - box(0.3, 0.3, 11.7, 5.7), "half"),
    ],
)
def test_a_shape_that_may_not_be_rigid_is_said(outline, reason):
    own = replace(floor("1", 3, (0, 12)), regions=(SlabRegion("s", outline, SLAB),))
    doubts = model_of(Building((own,)), slab_bending=False).doubts
    assert [reason in doubt for doubt in doubts] == ([True] if reason else [])


@pytest.mark.parametrize(
    ("length", "top", "said"), [(5.6, 2.8, True), (0.5, 2.8, False), (5.6, -1, False)]
)
def test_masonry_that_would_stiffen_a_storey_is_said(length, top, said):
    wall = WallPanel(
        "M",
        (0.2, 0),
        (0.2 + length, 0),
        0.15,
        top - 2.8,
        top,
        material=Material.MASONRY,
        bearing=False,
    )
    model = model_of(Building((floor("1", 3),), (), (wall,)))
    assert any("Masonry" in doubt for doubt in model.doubts) == said


def test_modes_of_one_period_lie_along_the_axes_and_combine_to_the_whole_shear():
    model = model_of(Building((floor("1", 3),)), **CENTRE_LINES)
    mass = model.diaphragms[0].mass
    assert model.modes.periods[0] == pytest.approx(
        2 * math.pi * math.sqrt(mass * cantilever(3) / 4), rel=1e-5
    )
    assert model.modes.shares == pytest.approx(np.eye(3), abs=1e-9)
    shear = model.modal(np.full(3, 2.0), math.radians(30)).cqc(model.modes.periods).storey_shears
    assert shear[0, 0] == pytest.approx([2 * mass * math.cos(math.pi / 6), mass], rel=1e-5)
