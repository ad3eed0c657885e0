"""NSR-10's rules, each against a value worked by hand from its text."""

import math
from dataclasses import fields, replace

import pytest
from pytest import approx

from slabengine.codes import get_code
from slabengine.codes.nsr10.connections import joint_ties
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.connections.requirements import System
from slabengine.codes.rules.connections.terms import CriticalSection
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.shear import Tube
from slabengine.codes.rules.members.sizes import (
    Head,
    OneWaySpan,
    PanelSide,
    RibbedPanel,
    TwoWayPanel,
)
from slabengine.codes.rules.practice import Occupancy
from slabengine.codes.rules.provisions import Provisions
from slabengine.codes.rules.service import Deflections, TensionBars
from slabengine.model import Concrete, Prestress, Ribs, Seismic, Serviceability, Steel
from slabengine.model.seismic import Joint, LateralSystem
from slabengine.units import KGF, MM, MPA

CODE = get_code("nsr10")
MEMBERS, JOINTS, BARS, PRACTICE = CODE.members, CODE.connections, CODE.bars, CODE.practice
C25, C49, C100 = (Concrete(fc * MPA) for fc in (25, 49, 100))  # √f'c is 5, 7 and 10
LIGHT = Concrete(25 * MPA, 1700 * KGF, 0.75)
STEEL = Steel(420 * MPA)
BEAM = Section(0.3, 0.5, 0.56, C25, STEEL, kind="beam")
TUBE = Tube(0.18, 1.8, 0.11, 1.44)


def undeclared(subject):
    """A subject's clauses, but for those of a code that its assumptions say it borrows from."""
    notes = subject.assumptions if subject in (CODE.columns, CODE.precast) else ()
    said = " ".join(str(note) for note in notes if "borrow" in str(note))
    lenders = tuple(name for name in ("ACI 318-11 ", "E.060 ") if name in said)
    return [clause for clause in subject.clauses.values() if not clause.startswith(lenders)]


def test_every_clause_is_its_own():
    subjects = [each for f in fields(CODE) if isinstance(each := getattr(CODE, f.name), Provisions)]
    clauses = [clause for subject in subjects for clause in undeclared(subject)]
    clauses += [*CODE.methods.limit_clauses.values(), CODE.methods.plate_clause]
    clauses += [each.clause + each.follows for each in CODE.methods.provisions.values()]
    clauses += [CODE.loading.gravity_clause, CODE.loading.pattern_clause]
    clauses += [CODE.service.deflection_clause, CODE.service.crack_clause]
    clauses += [MEMBERS.bearing_strength(C25, 1).clause, JOINTS.drift_rule(None).clause]
    assert [each for each in clauses if not each.startswith("NSR-10 ") or "ACI" in each] == []


def test_combinations_patterns_and_modulus():
    loading = CODE.loading
    names = [each.name for each in (*loading.gravity, *loading.seismic)]
    assert names == ["1.4D", "1.2D + 1.6L", "1.2D + 1L ± 1E", "0.9D ± 1E"]
    assert [loading.pattern_share(4, live) for live in (3, 3.1)] == [None, 0.75]
    assert loading.pattern_share(4, 1, two_way=False) == 1
    assert loading.modulus(C25) == approx(23_500 * MPA)
    assert loading.modulus(LIGHT) == approx(15_070 * MPA, rel=1e-4)  # 0.043·70 093·5


def test_flexure():
    # a = 1500·420/(0.85·25·300) = 98.8 mm; 0.9·630·(0.5 − 0.0494)
    assert MEMBERS.moment_capacity(BEAM, 1500e-6) == approx(255.48, rel=1e-4)
    assert [MEMBERS.beta1(Concrete(fc * MPA)) for fc in (28, 42, 70)] == approx([0.85, 0.75, 0.65])
    # c = 3/7·500 and 3/8·500 mm; As = 0.85·25·300·0.85·c/420
    assert MEMBERS.maximum_steel(BEAM) == approx(2764.7e-6, rel=1e-4)
    assert MEMBERS.ductile_steel(BEAM) == approx(2419.1e-6, rel=1e-4)
    assert MEMBERS.phi_at(0.004, STEEL) == approx(0.65 + 0.25 * 1.9 / 2.9)
    assert MEMBERS.design_fy(Steel(600 * MPA)) == 550 * MPA
    flanges = [(6, 0.3, 0.05, 2), (4, 0.3, 0.1, 2), (9, 0.3, 0.1, 1), (6, 0.3, 0.1, 1)]
    assert [MEMBERS.flange_overhang(*each) for each in flanges] == approx([0.4, 0.35, 0.6, 0.5])
    assert MEMBERS.useful_projection(0.3, 0.8, 0.2) == approx(0.2)


def test_least_steel():
    assert MEMBERS.minimum_steel(BEAM, 1.0) == approx(500e-6)  # 1.4·300·500/420
    assert MEMBERS.minimum_steel(replace(BEAM, concrete=C49), 1.0) == approx(625e-6)  # 0.25·7
    assert MEMBERS.minimum_steel(BEAM, 150e-6) == approx(200e-6)
    ratios = [MEMBERS.shrinkage_ratio(Steel(fy * MPA), 0.2) for fy in (350, 420, 504, 550)]
    assert ratios == approx([0.002, 0.0018, 0.0015, 0.0014])


@pytest.mark.parametrize(
    ("determinate", "wings", "area"), [(True, 1.0, 1000), (True, 0.15, 750), (False, 1.0, 500)]
)
def test_least_steel_with_a_flange_in_tension(determinate, wings, area):
    beam = replace(BEAM, determinate=determinate, tension_overhangs=wings)
    assert MEMBERS.minimum_steel(beam, 1.0) == approx(area * 1e-6)


def test_spacing_cover_and_strength():
    slabs = [(0.12, "flat"), (0.12, "one_way"), (0.2, "one_way")]
    found = [MEMBERS.solid_spacing(Section(1, 0.1, h, C25, STEEL, kind=k)) for h, k in slabs]
    assert found == approx([0.24, 0.36, 0.45])
    assert [MEMBERS.shrinkage_spacing(h) for h in (0.05, 0.1)] == approx([0.25, 0.45])
    assert [MEMBERS.clear_spacing(bar) for bar in (0.012, 0.032)] == approx([0.025, 0.032])
    cases = [(0.036, False), (0.043, False), (0.012, True)]
    assert [MEMBERS.least_cover(C25, *case) for case in cases] == approx([0.02, 0.04, 0.04])
    assert [limit.demand for limit in MEMBERS.concrete_limits(C25)] == [17 * MPA]


def test_one_way_shear_and_stirrups():
    plain, joists = ShearState(0.0), ShearState(0.0, joists=True)
    assert MEMBERS.concrete_shear(BEAM, plain) == approx(95.625)  # 0.75·0.17·5·300·500
    assert MEMBERS.concrete_shear(BEAM, joists) == approx(105.1875)
    assert "1.1" in MEMBERS.shear_formula(BEAM, joists)[1]
    assert "1.1" not in MEMBERS.shear_formula(BEAM, plain)[1]
    assert MEMBERS.concrete_shear(replace(BEAM, concrete=C100), plain) == approx(158.7375)  # 8.3
    assert MEMBERS.largest_shear(BEAM, 0.0) == approx(371.25)  # 0.75·0.66·5·150
    assert MEMBERS.stirrups_for(replace(BEAM, steel=Steel(500 * MPA)), 157.5) == approx(1e-3)
    assert MEMBERS.minimum_stirrups(BEAM) == approx(0.25e-3)  # 0.35·300/420
    assert MEMBERS.minimum_stirrups(replace(BEAM, concrete=C49)) == approx(0.31e-3)  # 0.062·7
    # φ·0.33·5·150 = 185.6 kN
    assert [MEMBERS.stirrup_spacing(BEAM, vs, 0.0) for vs in (185, 186)] == approx([0.25, 0.125])
    assert MEMBERS.stirrup_spacing(replace(BEAM, depth=1.5), 0.0, 0.0) == approx(0.6)


def test_torsion():
    assert MEMBERS.threshold_torque(C25, TUBE) == approx(5.6025)  # 0.75·0.083·5000·0.018
    assert MEMBERS.cracking_torque(C25, TUBE) == approx(22.275)
    assert MEMBERS.torsion_stress(BEAM, TUBE, 150, 20) == approx(1720.5, rel=1e-4)  # 1000, 1400
    assert MEMBERS.torsion_stirrups(STEEL, TUBE, 20) == approx(0.3395e-3, rel=1e-3)
    # 0.42·5·180 000/420 − 0.175·300/420·1440
    assert MEMBERS.torsion_longitudinal(BEAM, TUBE, 0.0) == approx(720e-6)
    assert MEMBERS.torsion_longitudinal(BEAM, TUBE, 1e-3) == approx(1440e-6)
    assert MEMBERS.torsion_spacing(TUBE) == approx(0.18)
    assert MEMBERS.torsion_spacing(TUBE._replace(core_perimeter=3)) == approx(0.3)


def test_deep_beams_and_bearing():
    assert MEMBERS.deep_beam(BEAM, 2.25, False) is None and MEMBERS.deep_load_reach == 2
    deep = MEMBERS.deep_beam(BEAM, 2.24, False)
    assert deep.largest_shear == approx(466.875)  # 0.75·0.83·5·150
    assert (deep.vertical, deep.horizontal, deep.vertical_spacing) == approx((0.0025, 0.0025, 0.1))
    assert MEMBERS.bearing_strength(C25, 0.1).value == approx(1381.25)  # 0.65·0.85·25 000·0.1


@pytest.mark.parametrize(
    ("ends", "slab", "beam"),
    [
        ("simple", 20, 16),
        ("one_continuous", 24, 18.5),
        ("continuous", 28, 21),
        ("cantilever", 10, 8),
    ],
)
def test_table_c95a_holds_only_without_fragile_partitions(ends, slab, beam):
    span = OneWaySpan(6, ends, True, C25, STEEL, fragile=False)
    assert MEMBERS.one_way_thickness(span).value == approx(6 / slab)
    assert MEMBERS.one_way_thickness(replace(span, solid_slab=False)).value == approx(6 / beam)
    other = replace(span, concrete=LIGHT, steel=Steel(280 * MPA))
    assert MEMBERS.one_way_thickness(other).value == approx(6 / slab * 1.14 * 0.8)
    assert MEMBERS.one_way_thickness(replace(span, fragile=True)) is None


def two_way(alpha=None, continuous=True, fy=420, drops=False, long=6.0):
    sides = (PanelSide(long, alpha, continuous),) * 4
    panel = TwoWayPanel(long, long / 1.2, long, sides, C25, Steel(fy * MPA), drops)
    return MEMBERS.two_way_thickness(panel).value


@pytest.mark.parametrize(
    ("fy", "row"), [(280, (33, 36, 36, 40)), (420, (30, 33, 33, 36)), (520, (28, 31, 31, 34))]
)
def test_table_c95c(fy, row):
    found = [two_way(None, inner, fy, drops) for drops in (False, True) for inner in (False, True)]
    assert found == approx([6 / ratio for ratio in row])


def test_two_way_thickness_with_beams_and_the_least():
    assert two_way(1.2) == approx(6.6 / 42)  # 36 + 5·1.2·1.0
    assert two_way(3.0) == approx(6.6 / 46.8)  # 36 + 9·1.2
    assert two_way(0.7, continuous=False) == approx(1.1 * 6.6 / 39)
    least = [two_way(long=2), two_way(long=2, drops=True), two_way(1, long=2), two_way(3, long=2)]
    assert least == approx([0.125, 0.1, 0.125, 0.09])


def rib_limits(thickness, spacing, directions):
    panel = RibbedPanel(Ribs(0.05, 0.12, spacing, directions), thickness, 6, 5, flat=False)
    return {each.name: (each.demand, each.capacity) for each in MEMBERS.rib_limits(panel)}


def test_ribs():
    one, deep = rib_limits(0.3, 0.8, ("x",)), rib_limits(0.6, 1.32, ("x",))
    assert (*one["width"], *one["depth"], *one["count"]) == approx((0.1, 0.12, 0.25, 0.6, 4, 6.25))
    assert (one["spacing"][1], deep["spacing"][1]) == approx((0.75, 1.2))
    assert (one["topping"][0], deep["topping"][0]) == approx((0.045, 0.06))
    assert (one["cross_ribs"][1], deep["cross_ribs"][1]) == approx((3, 4))
    both = [rib_limits(thickness, 0.8, ("x", "y")) for thickness in (0.3, 0.6)]
    assert [each["spacing"][1] for each in both] == approx([1.05, 1.5])
    assert "cross_ribs" not in both[0]
    load = MEMBERS.cross_rib_load(10, Ribs(0.05, 0.1, 0.7, ("x",)), 0.3, 6)  # 21 kN on 1.4 m
    assert (load.shear, load.moment, MEMBERS.ribs_on_beam) == approx((10.5, 7.35, 2))


def test_heads_and_drops():
    head = Head(6, 0.9, 0.6, 0.3, 0.2, 0.03)
    assert [limit.demand for limit in MEMBERS.drop_limits(head)] == approx([0.05, 1.0])
    assert MEMBERS.cap_limit(head).demand == approx(0.1)
    waffle, joists = (replace(head, ribs=Ribs(0.05, 0.1, 0.8, d)) for d in (("x", "y"), ("x",)))
    assert [limit.demand for limit in MEMBERS.solid_head_limits(waffle)] == approx([0.5])
    assert list(MEMBERS.solid_head_limits(joists)) == []


def test_service():
    service, found = CODE.service, Deflections(0.01, 0.01, 0.02)
    assert service.rupture_modulus(C25) == approx(3.1 * MPA)
    assert service.effective_inertia(9, 1, 2) == approx(2)  # 9/8 + 7/8
    assert [service.span_average(2, ends) for ends in ([], [4], [4, 8])] == approx([2, 3, 4])
    assert service.creep_factor(C25, 0.005) == approx(1.6)

    def limits(**use):
        criteria = service.deflection_criteria(found, 7.2, Serviceability(**use), False)
        return [each.limit / MM for each in criteria]

    assert limits(fragile_partitions=True) == approx([20, 15])
    assert limits(fragile_partitions=False, roof=True) == approx([40, 30])
    layers = [TensionBars(280 * MPA, 0.2, 0.012, inset, 1.2) for inset in (0.026, 0.056)]
    assert [service.crack_criterion(each, STEEL).limit for each in layers] == approx([0.3, 0.255])


@pytest.mark.parametrize(
    ("changes", "vc"),
    [
        ({}, 1.65),
        ({"beta": 4}, 1.275),  # 0.17·1.5·5
        ({"b0": 8}, 1.245),  # 0.083·3·5
        ({"b0": 6, "position": "edge"}, 1.245),
        ({"b0": 4, "position": "corner"}, 1.245),
        ({"d": 0.8}, 1.65),  # no size effect
        ({"concrete": C100}, 2.739),
        ({"concrete": LIGHT}, 1.2375),
        ({"prestress": Prestress(1 * MPA, 5 * MPA)}, 2.125),  # 0.29·5 + 0.3·(1 + 3.5)/2
        ({"prestress": Prestress(1 * MPA, 1 * MPA), "b0": 8, "concrete": C49}, 1.5035),  # 5.8
        ({"prestress": Prestress(0.8 * MPA, 2 * MPA)}, 1.65),
    ],
)
def test_punching_strength(changes, vc):
    section = replace(CriticalSection(2.4, 0.2, C25), **changes)
    assert JOINTS.concrete_strength(section).stress == approx(vc * MPA)


def test_shear_steel():
    section = CriticalSection(2.4, 0.2, C25)
    studs, ties = (JOINTS.steel_rule(kind, section, 2.5 * MPA) for kind in ("studs", "stirrups"))
    assert (studs.concrete, studs.vn_max, studs.least_stress) == approx((1250, 3300, 850))
    assert (studs.spacing, studs.gap, studs.highest_fy) == approx((0.15, 0.4, 420 * MPA))
    assert (ties.concrete, ties.vn_max, ties.spacing, ties.thickest) == approx(
        (850, 2500, 0.1, 0.0125)
    )
    stressed = replace(section, prestress=Prestress(MPA, MPA))
    spacings = [JOINTS.steel_rule("studs", each, 2.6 * MPA).spacing for each in (section, stressed)]
    assert spacings == approx([0.1, 0.15])
    assert JOINTS.steel_rule("stirrups", replace(section, d=0.149), 0) is None
    assert JOINTS.steel_rule("stirrups", replace(section, concrete=C100), 0).vn_max == approx(4150)
    assert JOINTS.outer_strength(section).stress == JOINTS.rib_strength(section).stress
    assert JOINTS.outer_strength(section).stress == approx(850)
    head, arms = JOINTS.shearhead_rule(LIGHT), JOINTS.shearhead_arms
    assert (head.outer, head.vn_max) == approx((1237.5, 2900))
    assert arms[2:] == (0.15, 70, 0.3, 0.75, 0.5)
    assert arms.plastic_moment(800, 4, 0.1, 0.2, 0.5) == approx(20)


def test_moment_transfer_and_perimeters():
    assert (JOINTS.phi(), JOINTS.phi(seismic=True), JOINTS.transfer_reach) == (0.75, 0.75, 1.5)
    assert (JOINTS.opening_reach, JOINTS.column_strip_openings) == (10, True)
    assert (JOINTS.perimeter_distance(0.2), JOINTS.prestress_edge_distance) == approx((0.1, 4))
    assert JOINTS.gamma_v(0.9, 0.4, 0.7, 0.2, 0.2) == approx(0.5)
    cases = [("edge", True, 0.75, 1), ("corner", True, 0.5, 1), ("interior", False, 0.4, 0.75)]
    for position, toward_edge, most, raised in cases:
        assert JOINTS.raised_gamma_f(0.6, position, toward_edge, most) == approx(raised)
        assert JOINTS.raised_gamma_f(0.6, position, toward_edge, most + 0.01) == 0.6
    assert JOINTS.raised_strain(STEEL, toward_edge=False) == 0.010
    ties = [joint_ties(concrete, 0.6, 420 * MPA).area for concrete in (C25, C49)]
    assert ties == approx([0.5e-3, 0.62e-3])


@pytest.mark.parametrize(
    ("surface", "concrete", "mu", "most"),
    [
        ("monolithic", C25, 1.4, 5.0),
        ("rough", C49, 1.0, 7.22),
        ("rough", C100, 1.0, 11),
        ("smooth", C49, 0.6, 5.5),
        ("steel", C49, 0.7, 5.5),
        ("rough", replace(C49, lightweight_factor=0.95), 0.85, 5.5),
    ],
)
def test_shear_friction(surface, concrete, mu, most):
    joint = Joint("j", (0, 0), (1, 0), surface)
    found = [JOINTS.friction_strength(joint, force, 1, concrete).stress for force in (100, 1e5)]
    assert found == approx([100 * mu, most * MPA])
    assert JOINTS.friction_fy(Steel(500 * MPA)) == 420 * MPA


def test_connections_in_an_earthquake():
    rule = JOINTS.drift_rule(Prestress(MPA, MPA))
    assert [rule.limit(ratio) for ratio in (0, 0.4, 0.9)] == approx([0.035, 0.015, 0.005])
    assert (rule.phi, rule.dead, rule.live, rule.reach) == (0.75, 1.2, 1.0, 4)
    assert JOINTS.drift_steel(C25) == approx(1450)
    band, core = JOINTS.seismic_top_steel(False, 2000e-6, 600e-6)
    assert (band.area, core.area) == approx((1300e-6, 0))


@pytest.mark.parametrize(
    ("drift", "storeys", "conditional"),
    [(0.010, 3, False), (0.0142, 3, True), (0.0143, 3, False), (0.02, 1, True), (0.005, 1, False)],
)
def test_the_drift_of_a_storey(drift, storeys, conditional):
    (limit,) = JOINTS.system_limits(Seismic(drift, storeys=storeys), System(flat=False))
    assert (limit.demand, limit.capacity, limit.conditional) == (drift, 0.010, conditional)


@pytest.mark.parametrize(
    ("system", "tallest", "lower"),
    [("slab_column", 21, 15), ("frame", 21, 15), ("wall", 27, 18), ("dual", 27, 18)],
)
def test_the_height_of_slab_column_frames(system, tallest, lower):
    def limits(height, mostly_flat=True):
        seismic = Seismic(system=LateralSystem(system), height=height)
        return JOINTS.system_limits(seismic, System(True, mostly_flat=mostly_flat))

    (within,), (over,) = limits(tallest), limits(tallest + 0.1)
    assert (within.capacity, within.conditional, over.conditional) == (tallest, True, False)
    assert within.remedy.count(f"{lower}") == 2
    assert len(limits(50, mostly_flat=False)) == (system == "slab_column")


def test_development_and_laps():
    small, large = (Bond(db * MM, 420 * MPA, 25 * MPA, 0.1) for db in (20, 22))
    assert BARS.tension_length(small) == approx(0.4887, rel=1e-3)  # 420·0.8·20/(1.1·5·2.5)
    assert BARS.tension_length(large) == approx(0.672)
    assert BARS.tension_length(large._replace(below=0.31, lightweight=0.85)) == approx(1.1648)
    assert BARS.tension_length(large._replace(cover=0.022)) == approx(1.68)
    assert [BARS.bundle_factor(count) for count in (2, 3, 4)] == [1, 1.2, 1.33]
    assert [BARS.lap_length(large, each) for each in "AB"] == approx([0.672, 0.8736])
    assert [BARS.lap_class(*each) for each in ((2, 0.5), (1.9, 0.5), (2, 0.6))] == ["A", "B", "B"]
    thin = small._replace(diameter=10 * MM)  # 244 mm: its lap is not 1.3 times the least 300
    assert (BARS.tension_length(thin), BARS.lap_length(thin)) == approx((0.3, 0.3177), rel=1e-3)
    assert BARS.compression_length(small) == approx(0.4032)
    assert BARS.compression_length(small._replace(fc=49 * MPA)) == approx(0.3612)
    assert BARS.compression_lap(small) == approx(0.5964)
    assert BARS.compression_lap(small._replace(fy=500 * MPA, fc=20 * MPA)) == approx(0.82 * 4 / 3)
    wire = Bond(10 * MM, 500 * MPA, 25 * MPA, 0.03, spacing=0.1)
    assert BARS.plain_mesh_length(wire) == approx(3.3 * 25 * math.pi * MM)
    assert BARS.deformed_mesh_length(wire) == approx(0.2)  # 0.52·291 mm is less


def test_hooks_and_extensions():
    def hook(db, **more):
        return Bond(db * MM, 420 * MPA, 25 * MPA, 0.1, **more)

    assert BARS.hook_length(hook(20)) == approx(0.4032)  # 0.24·420·20/5
    covered = [BARS.hook_length(hook(db, looped=True)) / (db * MM) for db in (35.8, 36)]
    assert covered == approx([0.7 * 20.16, 20.16])
    assert [BARS.shortest_hook(hook(db)) for db in (12, 25)] == approx([0.15, 0.2])
    assert [BARS.bend_radius(hook(db)) / (db * MM) for db in (25.4, 36, 43)] == approx([3, 4, 5])
    assert (BARS.support_embedment(0.3), BARS.cut_off(0.02, 0.2)) == approx((0.15, 0.24))
    assert (BARS.past_inflection_share, BARS.past_inflection(0.01, 0.1, 8)) == approx((1 / 3, 0.5))
    ends = [(False, False), (True, False), (True, True)]
    found = [BARS.into_support(False, *end)[:2] for end in ends]
    assert found == [(1 / 3, False), (1 / 4, False), (1 / 2, True)]


def test_bar_sizes_have_the_areas_of_the_tables():
    eighths, millimetres = BARS.series
    table = [32, 71, 129, 199, 284, 387, 510, 645, 819, 1006]
    assert [size.area / MM**2 for size in eighths] == approx(table, rel=0.01)
    table = [28.3, 50.3, 78.5, 113.1, 201.1, 254.5, 314.2, 380.1, 490.9, 804.2]
    assert [size.area / MM**2 for size in millimetres] == approx(table, rel=1e-3)


def test_the_hand_methods():
    methods = CODE.methods
    assert methods.column_strip_shares(1, 0, 0) == approx((1, 0.6, 0.75))
    assert methods.column_strip_shares(0.5, 1, 2.5) == approx((0.9, 0.9, 0.9))
    assert methods.column_strip_shares(2, 1, 2.5) == approx((0.45, 0.45, 0.45))
    assert (methods.beam_share(1), methods.face_reach, methods.least_ribs) == (0.85, 0.175, 4)
    assert [methods.takes_one_twelfth(span, True) for span in (3, 3.1)] == [True, False]


def test_live_loads():
    table = {
        1.8: "residential roof",
        2: "office classroom reading_room hospital",
        2.5: "parking",
        3: "office_corridor residential_stairs fixed_seating",
        4: "operating_room laboratory",
        5: "corridor stairs balcony assembly restaurant retail light_industry goods_parking "
        "roof_garden",
        6: "wholesale light_storage",
        7: "library",
        7.5: "stage",
        10: "heavy_industry",
        12: "heavy_storage",
    }
    expected = {name: load for load, names in table.items() for name in names.split()}
    assert {name: each.load for name, each in PRACTICE.occupancies.items()} == expected
    defaults = PRACTICE.defaults
    assert (defaults.fc, defaults.fy) == (21 * MPA, 420 * MPA)
    assert (defaults.live, defaults.superimposed_dead) == approx((2, 1 + 1.8))


@pytest.mark.parametrize(
    ("load", "area", "storeys", "share"),
    [
        (2, 100, 1, 0.71),
        (2, 35, 1, 1),
        (1.8, 100, 1, 1),
        (3, 100, 1, 1),
        (2.5, 400, 1, 0.5),
        (2.5, 400, 2, 0.48),
        (2.5, 2500, 2, 0.4),
    ],
)
def test_live_load_reduction(load, area, storeys, share):
    assert PRACTICE.live_load_factor(Occupancy(load), "column", area, storeys) == approx(share)


def test_exposure():
    table = {17: "F0 S0 P0 C0 C1 ground weather", 28: "S1 P1", 31: "F1 F2 F3 S2 S3", 35: "C2"}
    expected = {name: fc * MPA for fc, names in table.items() for name in names.split()}
    assert {name: each.least_fc for name, each in PRACTICE.exposures.items()} == expected
    cases = [("C0", 16, False), ("C1", 16, False), ("C2", 19, False), ("F1", 19, True)]
    found = [PRACTICE.exposure_cover(name, C25, bar * MM, beam) for name, bar, beam in cases]
    assert found == approx([0, 0.04, 0.05, 0.04])
    assert PRACTICE.exposure_cover("ground", C25, 0.012, False) == approx(0.075)


def test_c_12_13_anchors_stirrups_by_lambda_and_laps_them_by_the_effective_depth():
    # 0.17·20·420/(0.75·√25) = 380.8 mm. At d = 440 mm a light leg still needs its whole lap.
    web = Section(0.3, 0.44, 0.5, replace(C25, lightweight_factor=0.75), Steel(), kind="beam")
    (limit,) = CODE.beams.stirrup_limits(web, 0.04, 0.02)
    assert limit.demand == approx(0.3808)
    laps = [CODE.beams.stirrup_lap(replace(web, depth=d), 0.04, 30, 0.4) for d in (0.44, 0.45)]
    assert laps == approx([1.3 * 0.4, 0.5 - 2 * 0.04])
