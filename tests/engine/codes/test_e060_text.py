"""E.060 and E.020, clause by clause, worked by hand in kgf and cm. √225 is 15."""

from dataclasses import replace

import pytest
from pytest import approx

from slabengine.analysis.coefficients import nine_cases
from slabengine.checks.connections.flush_beams import bare_edge_columns, on_flush_beams
from slabengine.codes import get_code
from slabengine.codes.e060.connections import vn_max
from slabengine.codes.e060.members import cracking_moment
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.connections.requirements import System
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.shear import Tube
from slabengine.codes.rules.members.sizes import Head, OneWaySpan, PanelSide, TwoWayPanel
from slabengine.errors import CannotAnalyse
from slabengine.model import AreaLoad, Concrete, Ribs, Seismic, Steel
from slabengine.units import CM, KGF, KGF_CM2, MPA
from tests.floors import grid_floor
from tests.hand_floors import loaded, run, walled_floor

CODE = get_code("e060")
MEMBERS, BARS, PRACTICE = CODE.members, CODE.bars, CODE.practice
C225, C900, FY = Concrete(225 * KGF_CM2), Concrete(900 * KGF_CM2), Steel(4200 * KGF_CM2)
BEAM = Section(0.3, 0.5, 0.6, C225, FY, kind="beam")
TUBE = Tube(0.18, 1.8, 0.1, 1.4)  # Acp²/Pcp = 18 000 cm³
BAR = Bond(1.6 * CM, FY.fy, C225.fc, cover=3.2 * CM)  # cb/db = 2


def close(value):
    return approx(value, rel=1e-3)


class TestShearAndTorsion:
    def test_concrete(self):
        def strength(section, **state):
            return MEMBERS.concrete_shear(section, ShearState(0.0, **state)) / KGF

        assert strength(BEAM) == close(10_136)  # 0.85·0.53·15·1500
        assert strength(BEAM, joists=True) == close(11_150)  # 8.11.8
        assert strength(replace(BEAM, concrete=C900)) == close(17_840)  # √f'c is 26.4

    def test_most_that_stirrups_take(self):
        assert MEMBERS.largest_shear(BEAM, 0.0) == close(40_163 * KGF)  # 0.85·2.1·15·1500
        assert vn_max(900) == close(42.24)  # 11.12.3.2: 1.6·26.4

    def test_spacing_halves(self):
        # 0.85·1.1·15·1500 = 21 038
        spacings = [MEMBERS.stirrup_spacing(BEAM, vs * KGF, 0.0) for vs in (21_000, 21_100)]
        assert spacings == approx([0.25, 0.125])
        assert MEMBERS.stirrup_spacing(replace(BEAM, depth=1.4), 0.0, 0.0) == approx(0.6)

    def test_least_stirrups(self):
        assert MEMBERS.minimum_stirrups(BEAM) == close(0.025 * CM)  # 3.5·30/4200
        strong = replace(BEAM, concrete=Concrete(400 * KGF_CM2))
        assert MEMBERS.minimum_stirrups(strong) == close(0.02857 * CM)  # 0.2·20·30/4200

    def test_torsion(self):
        assert MEMBERS.threshold_torque(C225, TUBE) == close(619.7 * KGF)  # 0.85·0.27·15·180
        assert MEMBERS.cracking_torque(C225, TUBE) == close(2524.5 * KGF)  # 0.85·1.1·15·180
        # 1.33·15·1800/4200 − 1.75·30/4200·140
        assert MEMBERS.torsion_longitudinal(BEAM, TUBE, 0.0) == close(6.8 * CM**2)

    def test_deep_beam(self):
        assert MEMBERS.deep_beam(BEAM, 2.41, False) is None
        deep = MEMBERS.deep_beam(BEAM, 2.0, False)
        assert deep.largest_shear == close(49_725 * KGF)  # 0.85·2.6·15·1500
        assert deep[2:7] == approx((0.3, 0.0025, 0.0015, 0.1, 0.1))
        assert deep.shares == approx((5 / 12, 7 / 12))

    def test_bearing(self):
        bearing = MEMBERS.bearing_strength(C225, 0.01)  # 0.7·0.85·225·100
        assert (bearing.value, bearing.clause) == (close(13_387.5 * KGF), "E.060 10.17.1")


class TestLeastSteelAndSizes:
    JOIST = Section(
        0.1, 0.17, 0.2, Concrete(210 * KGF_CM2), FY, kind="joist", overhangs=0.3, flange_depth=0.05
    )

    def test_a_flange_in_compression_needs_the_cracking_moment_too(self):
        # Mcr = 2·√210·11 801/13.214 = 25 883; a = 0.2867; As = 7140·0.2867/4200, over (10-3)'s 0.41
        assert cracking_moment(self.JOIST) == close(258.83 * KGF)
        assert MEMBERS.minimum_steel(self.JOIST, 2 * CM**2) == close(0.4874 * CM**2)

    def test_the_ribs_of_a_waffle_are_not_a_solid_slab(self):
        waffle = replace(
            self.JOIST, kind="flat", face="top", ribs=1.0, area=350 * CM**2, overhangs=0.0,
            flange_depth=0.0, tension_overhangs=0.3, tension_flange=0.05,
        )  # fmt: skip
        assert MEMBERS.minimum_steel(waffle, 2 * CM**2) == close(1.012 * CM**2)  # 1.2·Mcr
        assert MEMBERS.minimum_steel(waffle, 0.0) == close(0.63 * CM**2)  # 0.0018·350

    @pytest.mark.parametrize(
        ("solid", "ratios"), [(True, (20, 24, 28, 10)), (False, (16, 18.5, 21, 8))]
    )
    def test_table_9_1(self, solid, ratios):
        for ends, ratio in zip(
            ("simple", "one_continuous", "continuous", "cantilever"), ratios, strict=True
        ):
            span = OneWaySpan(4.0, ends, solid, C225, FY, False)
            assert MEMBERS.one_way_thickness(span).value == approx(4 / ratio)

    def test_notes_of_table_9_1(self):
        light = replace(C225, unit_weight=1900 * KGF)
        span = OneWaySpan(4.0, "simple", True, light, Steel(280 * MPA), False)
        assert MEMBERS.one_way_thickness(span).value == approx(0.2 * 1.09 * 0.8)

    def test_two_way_thickness(self):
        def least(alpha):
            sides = (PanelSide(6.0, alpha, True),) * 4
            return MEMBERS.two_way_thickness(TwoWayPanel(6.0, 6.0, 6.3, sides, C225, FY)).value

        assert [least(None), least(1.2), least(3.0)] == approx([6 / 33, 6.6 / 41, 6.6 / 45])

    def test_solid_zones(self):
        (head,) = MEMBERS.solid_head_limits(Head(6.0, 1.0, 0.7, 0.3, 0.3, 0.03))
        (wall,) = MEMBERS.solid_at_walls(0.3, 0.8)
        assert (head.demand, head.met, wall.demand, wall.met) == (0.75, False, 0.75, True)

    def test_cover_of_the_largest_bars(self):
        assert [MEMBERS.least_cover(C225, bar, False) for bar in (0.0358, 0.043)] == [0.02, 0.04]

    def test_rupture_modulus(self):
        assert CODE.service.rupture_modulus(C225) == approx(30 * KGF_CM2)


class TestBars:
    @pytest.mark.parametrize(
        ("changes", "centimetres"),
        [
            ({}, 51.2),  # 4200·0.8·1.6/(3.5·15·2)
            ({"below": 0.3}, 66.56),
            ({"lightweight": 0.85}, 66.56),
            ({"fc": C900.fc}, 30.0),  # 29.1 by √f'c = 26.4
            ({"diameter": 0.02, "cover": 0.1}, 64.0),  # 4200·2/(3.5·15·2.5)
            ({"diameter": 0.0191, "cover": 0.1}, 48.9),
        ],
    )
    def test_straight(self, changes, centimetres):
        assert BARS.tension_length(BAR._replace(**changes)) == close(centimetres * CM)

    def test_hooks(self):
        assert BARS.hook_length(BAR) == close(33.6 * CM)  # 0.075·4200/15·1.6
        assert BARS.hook_length(BAR._replace(looped=True)) == close(23.52 * CM)
        assert BARS.shortest_hook(BAR) == close(12.8 * CM)
        assert BARS.shortest_hook(BAR._replace(diameter=0.0254)) == close(15 * CM)
        assert BARS.shortest_hook(BAR._replace(seismic=True)) == close(33.6 * CM)
        radii = [BARS.bend_radius(BAR._replace(diameter=d)) / d for d in (0.0254, 0.0358, 0.043)]
        assert radii == approx([3, 4, 5])

    def test_compression(self):
        assert BARS.compression_length(BAR) == close(33.6 * CM)
        assert BARS.compression_length(BAR._replace(fc=C900.fc)) == close(29.57 * CM)  # 0.0044
        laps = [BARS.compression_lap(BAR._replace(fc=fc * KGF_CM2)) for fc in (210, 175)]
        assert laps == close([0.4679, 0.6083])  # 0.071·411.9·16 mm, and 1.3 times that

    def test_laps(self):
        assert [BARS.lap_length(BAR, each) for each in "AB"] == close([0.512, 0.6656])
        assert BARS.lap_length(BAR._replace(diameter=0.006)) == close(0.39)

    def test_mesh(self):
        wire = BAR._replace(spacing=0.2)
        assert BARS.deformed_mesh_length(wire) == close(21.94 * CM)  # 1800/4200·51.2
        assert BARS.plain_mesh_length(wire) == close(28.15 * CM)  # 2.011/20·4200/15

    def test_a_third_runs_on(self):
        assert BARS.into_support(True, True, False)[:2] == (1 / 3, False)
        assert BARS.into_support(False, False, True)[:2] == (1 / 3, True)
        assert BARS.past_inflection_share == 1 / 3


class TestMethods:
    def test_live_load_is_patterned_in_full(self):
        assert CODE.loading.pattern_share(10.0, 1.0, two_way=True) == 1.0

    def test_beams_of_a_panel(self):
        least = CODE.methods.least_panel_beam
        assert (least(6.0, 0.2), least(3.0, 0.2)) == approx((0.4, 0.3))

    def test_shear_of_a_panel(self):
        # (13-10) at the face: 10.4·4/2·(1 − 0.5·4/5), in the panel's own clear spans
        (comparison,) = run(walled_floor((4,), (5,)), "coefficients", "e060")[0].comparisons
        rows = comparison.details["panels"]
        short, long = sorted(row["ln_m"] for row in rows)
        for row in rows:
            assert row["shear_kN_per_m"] == close([10.4 * short / 2 * (1 - short / long / 2)] * 2)
        assert CODE.methods.panel_shear(4.0, 5.0, 10.0, mixed=True) == approx(13.8)

    def test_the_row_of_the_tables_for_0_8(self):
        printed = {  # Tables 13.1 to 13.3, Ca by case
            "negative": {2: 65, 4: 71, 5: 83, 6: 86, 8: 55, 9: 75},
            "dead": dict(enumerate((56, 26, 34, 39, 32, 45, 45, 32, 29), 1)),
            "live": dict(enumerate((56, 41, 45, 48, 44, 51, 51, 44, 42), 1)),
        }
        edges = {case: key for key, case in nine_cases.CASES.items()}
        for table, row in printed.items():
            ours = {case: nine_cases.coefficient(edges[case], table, "short", 0.8) for case in row}
            assert ours == approx({case: value / 1000 for case, value in row.items()})

    def test_limits_of_the_coefficients(self):
        with pytest.raises(CannotAnalyse, match=r"successive spans.*13\.7\.1\.3"):
            run(walled_floor((5, 3), (5,)), "coefficients", "e060")
        floor = walled_floor((4, 4), (9,), ways="y")
        half = floor.outline.envelope & floor.walls[0].outline.buffer(4.0, cap_style="square")
        with pytest.raises(CannotAnalyse, match=r"loads on adjacent.*8\.3\.4"):
            run(loaded(floor, AreaLoad(dead=2.0, outline=half)), "coefficients", "e060")


class TestFlatSlabs:
    def limits(self, system, **seismic):
        found = CODE.connections.system_limits(Seismic(**seismic), system)
        return {limit.name: limit for limit in found}

    def test_height_and_drift(self):
        found = self.limits(System(flat=True), height=19.0, drift_below=0.004)
        assert (found["height"].demand, found["height"].capacity) == (19.0, 18.0)
        assert (found["storey"].demand, found["storey"].capacity) == (0.004, 0.005)

    def test_they_reach_floors_on_flush_beams(self):
        assert self.limits(System(flat=False, flush_beams=True))
        assert not self.limits(System(flat=False))
        assert on_flush_beams(grid_floor(edge_beam=(0.5, 0.22), inner_beam=(0.5, 0.22)))
        assert not on_flush_beams(grid_floor(edge_beam=(0.3, 0.5), inner_beam=(0.3, 0.5)))
        assert not on_flush_beams(grid_floor())

    def test_edge_beams(self):
        assert len(bare_edge_columns(grid_floor(overhang=1.5))) == 12
        assert len(bare_edge_columns(grid_floor(edge_beam=(0.5, 0.22)))) == 12
        assert bare_edge_columns(grid_floor(edge_beam=(0.3, 0.5))) == ()
        assert not self.limits(System(True, bare_edge_columns=("C1",)))["edge_beams"].met


class TestE020:
    def test_table_1(self):
        printed = {
            100: "roof",
            200: "residential hotel_room cell hospital_room dressing_room",
            250: "office computer_room classroom parking",
            300: "laboratory hospital fixed_seats projection_room reading_room",
            350: "workshop",
            400: "corridor stairs assembly",
            500: "archive grandstand assembly_corridor retail light_storage",
            750: "library stage",
        }
        ours = {name: each.load / KGF for name, each in PRACTICE.occupancies.items()}
        assert ours == approx({n: load for load, names in printed.items() for n in names.split()})

    @pytest.mark.parametrize(
        ("use", "carrier", "area", "storeys", "share"),
        [
            ("office", "beam", 40, 1, 1.0),
            ("office", "beam", 100, 1, 0.71),  # 0.25 + 4.6/10
            ("roof", "column", 900, 1, 0.5),
            ("parking", "column", 900, 1, 1.0),
            ("parking", "column", 900, 2, 0.8),
            ("retail", "beam", 900, 2, 1.0),
            ("reading_room", "wall", 64, 2, 0.825),
        ],
    )
    def test_reduction(self, use, carrier, area, storeys, share):
        found = PRACTICE.live_load_factor(PRACTICE.occupancies[use], carrier, area, storeys)
        assert found == approx(share)

    def test_table_3(self):
        assert PRACTICE.influence == {"slab": 1, "beam": 2, "column": 2, "wall": 2}
        assert not PRACTICE.reduces_punching

    def test_joist_floors(self):
        weight, usual = CODE.loading.joist_floor_weight, Ribs(0.05, 0.1, 0.4, ("x",))
        found = [weight(usual, depth) / KGF for depth in (0.17, 0.2, 0.22, 0.25, 0.3)]
        assert found == approx([280, 300, 320, 350, 420])
        assert weight(usual, 0.35) is None and weight(replace(usual, spacing=0.5), 0.2) is None

    def test_exposure(self):
        least = {name: each.least_fc / KGF_CM2 for name, each in PRACTICE.exposures.items()}
        assert least == approx({
            "weather": 0, "against_ground": 0, "watertight": 280, "freezing": 310, "chlorides": 350,
            "moderate_sulfates": 280, "severe_sulfates": 310, "very_severe_sulfates": 310,
        })  # fmt: skip
        cases = (("weather", 0.0159), ("weather", 0.0191), ("against_ground", 0.0127))
        covers = [PRACTICE.exposure_cover(name, C225, bar, False) for name, bar in cases]
        assert covers == approx([0.04, 0.05, 0.07])
