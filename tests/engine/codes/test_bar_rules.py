"""Development lengths and laps, worked by hand in each code's own units."""

import numpy as np
import pytest
from pytest import approx

from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.rules.bars import Bond
from slabengine.model.bars import INCH_SIZES, bar_size
from slabengine.units import CM, KGF_CM2, MM, MPA

# Ø16, fy 420, f'c 28 (root 5.2915), 20 mm of cover: c = 28 mm and c/db = 1.75.
BAR = Bond(16 * MM, 420 * MPA, 28 * MPA, 28 * MM, 200 * MM)
# #5 (1.5875 cm, 1.979 cm²), fy 4200, f'c 250 (root 15.811), c = 2.794 cm.
NUMBER_5 = Bond(1.5875 * CM, 4200 * KGF_CM2, 250 * KGF_CM2, 2.794 * CM, 20 * CM)
# A wire of 10 mm, fy 550, f'c 21 (root 4.5826), c/db = 2.5.
WIRE = Bond(10 * MM, 550 * MPA, 21 * MPA, 25 * MM, 100 * MM)


def rules(code):
    return get_code(code).bars


def mm(value):
    return approx(value * MM, rel=1e-3)


def cm(value):
    return approx(value * CM, rel=1e-3)


@pytest.mark.parametrize("code", ["aci318-11", "aci318-19", "cscr-mlp"])
class TestAci:
    def test_straight_bar(self, code):
        length = rules(code).tension_length
        assert length(BAR) == mm(527.8)  # 420·0.8·16 / (1.1·5.2915·1.75)
        assert length(BAR._replace(below=0.31)) == mm(1.3 * 527.8)
        assert length(BAR._replace(lightweight=0.85)) == mm(527.8 / 0.75)
        assert length(BAR._replace(spacing=40 * MM)) == mm(527.8 * 28 / 20)

    def test_limits_on_a_straight_bar(self, code):
        length = rules(code).tension_length
        large = BAR._replace(diameter=25 * MM, cover=70 * MM)
        assert length(large) == mm(721.6)  # 420·25 / (1.1·5.2915·2.5)
        assert length(large._replace(fc=90 * MPA)) == mm(460.0)  # 420·25 / (1.1·8.3·2.5)
        assert length(BAR._replace(diameter=8 * MM)) == mm(300)

    def test_bundles(self, code):
        # Three Ø16 act as one bar of 27.71 mm: 1.2·420·16 / (1.1·5.2915·28/27.71).
        assert rules(code).tension_length(BAR._replace(bundle=3)) == mm(1371.2)
        # Four, of 32 mm: 1.33·420·16 / (1.1·5.2915·28/32).
        assert rules(code).tension_length(BAR._replace(bundle=4)) == mm(1754.9)

    def test_compression(self, code):
        assert rules(code).compression_length(BAR) == mm(304.8)  # 0.24·420·16/5.2915
        assert rules(code).compression_length(BAR._replace(fc=40 * MPA)) == mm(0.043 * 420 * 16)
        assert rules(code).compression_lap(BAR) == mm(0.071 * 420 * 16)
        assert rules(code).compression_lap(BAR._replace(fy=550 * MPA)) == mm(47.5 * 16)
        assert rules(code).compression_lap(BAR._replace(fc=20 * MPA)) == mm(477.1 * 4 / 3)

    def test_laps(self, code):
        assert rules(code).lap_length(BAR, "A") == mm(527.8)
        assert rules(code).lap_length(BAR, "B") == mm(686.1)
        assert rules(code).lap_length(BAR._replace(diameter=8 * MM)) == mm(300)  # 1.3·185


def test_aci_318_11_hook():
    assert rules("aci318-11").hook_length(BAR) == mm(304.8)  # 0.24·420·16/5.2915
    assert rules("aci318-11").hook_length(BAR._replace(diameter=6 * MM)) == mm(150)
    assert rules("aci318-11").shortest_hook(BAR._replace(diameter=25 * MM)) == mm(200)


def test_a_looped_hook_with_side_cover_is_shorter_but_under_aci_318_19():
    bar, number_5 = BAR._replace(looped=True), NUMBER_5._replace(looped=True)
    assert rules("aci318-11").hook_length(bar) == mm(0.7 * 304.8)
    assert rules("nsr98").hook_length(bar) == mm(0.7 * 302.4)
    assert rules("ntc-bc").hook_length(number_5) == cm(0.7 * 32.05)
    assert rules("aci318-19").hook_length(bar) == rules("aci318-19").hook_length(BAR)


def test_side_cover_shortens_no_hook_of_a_bar_over_number_11():
    bar = BAR._replace(diameter=38.1 * MM, looped=True)
    assert rules("aci318-11").hook_length(bar) == mm(725.8)  # 0.24·420·38.1/5.2915


def test_aci_318_19_hook_and_grade():
    bars, bar = rules("aci318-19"), BAR._replace(diameter=20 * MM)
    assert bars.hook_length(bar) == mm(267.5)  # 420·(28/105 + 0.6)·20^1.5 / (23·5.2915)
    assert bars.hook_length(bar._replace(spacing=100 * MM)) == mm(1.6 * 267.5)
    assert bars.shortest_hook(bar) == mm(267.5)
    assert bars.tension_length(BAR._replace(fy=550 * MPA)) == mm(527.8 * 550 / 420 * 1.15)


@pytest.mark.parametrize("code", ["aci318-11", "nsr98"])
def test_welded_mesh(code):
    bars = rules(code)
    assert bars.plain_mesh_length(WIRE) == mm(311.1)  # 3.3·78.54·550 / (100·4.5826)
    assert bars.plain_mesh_length(WIRE._replace(spacing=0.3)) == mm(350)  # two cross wires
    assert bars.mesh_lap(WIRE) == mm(1.5 * 311.1)
    # The wire alone: 550·0.8·10/(4.5826·2.5) = 384.06, over 1.1 or times 9/10.
    alone = 384.06 * (0.9 if code == "nsr98" else 1 / 1.1)
    assert bars.deformed_mesh_length(WIRE._replace(spacing=60 * MM)) == mm(alone * 50 / 60)
    assert bars.deformed_mesh_length(WIRE._replace(below=0.4)) == mm(1.3 * alone * 310 / 550)
    assert bars.deformed_mesh_length(WIRE) == mm(200)


def test_nsr98():
    bars = rules("nsr98")
    assert bars.tension_length(BAR) == mm(522.5)  # 9·420·0.8·16 / (10·5.2915·1.75)
    assert bars.tension_length(BAR._replace(below=0.31)) == mm(1.3 * 522.5)
    assert bars.tension_length(BAR._replace(diameter=25 * MM, cover=0.07)) == mm(714.4)
    assert bars.hook_length(BAR) == mm(302.4)  # 100·16/5.2915
    assert bars.hook_length(BAR._replace(fy=280 * MPA)) == mm(302.4 * 280 / 420)
    assert bars.compression_length(BAR) == mm(317.5)  # 16·420/(4·5.2915)
    assert bars.compression_length(BAR._replace(fc=49 * MPA)) == mm(0.04 * 16 * 420)
    assert bars.lap_length(BAR, "B") == mm(679.2)
    assert bars.lap_length(BAR._replace(diameter=8 * MM), "B") == mm(390)
    assert bars.compression_lap(BAR) == mm(0.07 * 420 * 16)
    assert bars.compression_lap(BAR._replace(fc=17.5 * MPA)) == mm(470.4 * 4 / 3)


@pytest.mark.parametrize(
    ("excess", "lapped", "expected"), [(2.0, 0.5, "A"), (2.0, 1.0, "B"), (1.9, 0.5, "B")]
)
def test_lap_classes_of_nsr98_table_c12_1(excess, lapped, expected):
    assert rules("nsr98").lap_class(excess, lapped) == expected


def test_ntc_development():
    bars = rules("ntc-bc")
    assert bars.tension_length(NUMBER_5) == cm(50.18)  # 0.8·1.979·4200 / (3·2.794·15.811)
    deep = NUMBER_5._replace(cover=6 * CM)
    assert bars.tension_length(deep) == cm(37.11)  # 0.8·0.11·1.5875·4200/15.811
    assert bars.tension_length(deep._replace(below=0.31, lightweight=0.75)) == cm(37.11 * 1.69)
    assert bars.tension_length(deep._replace(fy=6000 * KGF_CM2)) == cm(37.11 * 6000 / 4200 * 1.3)
    assert bars.tension_length(deep._replace(diameter=2.54 * CM)) == cm(74.78)  # 5.067·4200/284.6
    assert bars.hook_length(NUMBER_5) == cm(32.05)  # 0.076·1.5875·4200/15.811
    assert bars.compression_length(NUMBER_5) == cm(0.6 * 50.18)
    assert bars.bend_radius(NUMBER_5) == cm(7.028)  # 4200/(60·15.811) diameters


def test_ntc_laps_and_mesh():
    bars = rules("ntc-bc")
    assert bars.lap_length(NUMBER_5) == cm(1.33 * 50.18)
    assert bars.lap_length(NUMBER_5._replace(cover=6 * CM)) == cm(36 * 1.5875)
    assert bars.compression_lap(NUMBER_5) == cm(32 * 1.5875)
    assert bars.mesh_length(WIRE) == cm(20)
    assert bars.mesh_length(WIRE._replace(spacing=20 * CM)) == cm(25)
    assert bars.mesh_lap(WIRE) == cm(15)


def test_cut_off_bends_and_embedment():
    aci, ntc = rules("aci318-19"), rules("ntc-bc")
    assert (aci.cut_off(16 * MM, 0.15), aci.cut_off(12 * MM, 0.15)) == (mm(192), mm(150))
    assert ntc.cut_off(16 * MM, 0.15) == cm(15)
    assert (aci.support_embedment(0.4), ntc.support_embedment(0.4)) == (mm(150), cm(20))
    assert (aci.bend_radius(BAR), aci.bend_radius(BAR._replace(diameter=0.032))) == (
        mm(48),
        mm(128),
    )


@pytest.mark.parametrize(
    ("code", "expected"),
    [("aci318-19", "Ø12"), ("nsr98", "Ø12"), ("e060", "Ø12"), ("cscr-mlp", "#4"), ("ntc-bc", "#4")],
)
def test_the_size_on_sale_nearest_to_12_mm(code, expected):
    assert rules(code).nearest_size(12 * MM).name == expected


def test_sizes_keep_to_one_series():
    assert all(size.name[0] == "#" for size in rules("aci318-19").sizes(12.7 * MM))
    assert all(size.name[0] == "Ø" for size in rules("aci318-19").sizes(12 * MM))


def test_sizes_by_diameter():
    assert [bar_size(d * MM).name for d in (15.9, 16, 9.5, 6.3, 7)] == [
        "#5",
        "Ø16",
        "#3",
        "Ø6.3",
        "Ø7",
    ]
    assert INCH_SIZES["#4"].mass == approx(0.994, rel=0.02)  # ASTM A615, kg/m
    assert bar_size(12 * MM).mass == approx(0.888, rel=0.001)


@pytest.mark.parametrize("code", CODE_IDS)
def test_lengths_take_arrays(code):
    diameters = np.array([10, 16, 25]) * MM
    together = rules(code).tension_length(BAR._replace(diameter=diameters))
    assert together == approx(
        [rules(code).tension_length(BAR._replace(diameter=d)) for d in diameters]
    )
