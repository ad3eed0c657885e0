"""Each code's live loads, their reduction, and its classes of exposure."""

from dataclasses import fields, replace
from itertools import pairwise, product

import pytest
from pytest import approx
from shapely import box

from slabengine.building import check_building
from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.code import Code
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.practice import ASCE_OCCUPANCIES, Occupancy
from slabengine.codes.rules.service import TensionBars
from slabengine.layout.build import build_layout
from slabengine.live_reduction import with_reduced_live
from slabengine.model import AreaLoad, Building, Concrete, Ribs, Steel
from slabengine.pipeline import check_floor
from slabengine.units import CM, FOOT, KGF, KGF_CM2, MM, MPA, PSF, UNIT_SYSTEMS, Dim
from tests.floors import grid_floor

ACI, NTC = get_code("aci318-19"), get_code("ntc-bc")
each_code = pytest.mark.parametrize("code", CODE_IDS)


def test_a_code_without_a_practice_reduces_nothing_and_speaks_si():
    given = {each.name: getattr(ACI, each.name) for each in fields(ACI)[:8]}
    practice = Code(**given).practice
    assert (practice.units, practice.defaults.fc, practice.exposures) == ("si", 21 * MPA, {})
    assert practice.live_load_factor(Occupancy(2.0), "column", 1000, 5) == 1


@each_code
def test_defaults_are_round_in_the_codes_units_and_its_bar_is_on_sale(code):
    code = get_code(code)
    usual, units = code.practice.defaults, UNIT_SYSTEMS[code.practice.units]
    for dim, values in (
        (Dim.STRESS, (usual.fc, usual.fy)),
        (Dim.PRESSURE, (usual.live, usual.superimposed_dead, usual.dead_beside_finishes)),
    ):
        shown = [value / units[dim].size for value in values]
        assert shown == approx([float(f"{each:.2g}") for each in shown])
    assert code.bars.nearest_size(usual.bar).diameter == approx(usual.bar)


@each_code
def test_a_reduction_grows_with_the_area_and_keeps_to_its_bounds(code):
    practice = get_code(code).practice
    uses = {**ASCE_OCCUPANCIES, **practice.occupancies}.values()
    for occupancy, carrier, storeys in product(uses, practice.influence, (1, 2, 9)):
        areas = (1, 9, 36, 41, 100, 1e3, 1e5)
        factors = [practice.live_load_factor(occupancy, carrier, a, storeys) for a in areas]
        assert 0.3 <= factors[-1] <= factors[0] <= 1
        assert factors[0] == 1 or storeys > 2  # EN 1991 reduces by the storeys alone
        assert all(first >= second for first, second in pairwise(factors))


@pytest.mark.parametrize(
    ("name", "square_feet", "storeys", "expected"),
    [
        ("office", 399, 1, 1.0),
        ("office", 900, 1, 0.25 + 15 / 30),  # the equation in feet: 0.25 + 15/√Ai
        ("office", 10_000, 1, 0.5),
        ("office", 14_400, 4, 0.4),
        ("corridor", 900, 1, 0.75),  # 100 psf is not above 100 psf
        ("light_storage", 3600, 1, 1.0),
        ("light_storage", 3600, 2, 0.8),
        ("parking", 3600, 2, 0.8),
        ("assembly", 3600, 2, 1.0),
    ],
)
def test_the_reduction_of_asce_7(name, square_feet, storeys, expected):
    occupancy, area = ASCE_OCCUPANCIES[name], square_feet * FOOT**2
    found = ACI.practice.live_load_factor(occupancy, "column", area, storeys)
    assert found == approx(expected, abs=1e-3)


def test_the_reductions_of_ntc_and_nsr98():
    def reduced(code, name, area):
        practice = get_code(code).practice
        occupancy = practice.occupancies[name]
        return occupancy.load * practice.live_load_factor(occupancy, "beam", area)

    assert reduced("ntc-bc", "residential", 100) == approx((100 + 42) * KGF)
    assert reduced("ntc-bc", "office", 100) == approx((110 + 85) * KGF)
    assert reduced("ntc-bc", "classroom", 100) == approx(250 * KGF)
    assert reduced("nsr98", "office", 100) == approx(2.0 * (0.25 + 0.46))
    assert reduced("nsr98", "retail", 100) == approx(3.5)


def office(spans=(10, 10, 10), outline=None, **options):
    floor = grid_floor(spans, spans, thickness=0.32, **options)
    return replace(floor, loads=(AreaLoad(1.5, 50 * PSF, outline, reducible="ordinary"),))


def factors(floor, points, code=ACI):
    """The share of the live load that is left at each point."""
    reduced, _ = with_reduced_live(floor, build_layout(floor).panels, code.practice)
    assert sum(load.dead for load in reduced.loads) == approx(1.5)
    return [
        sum(
            load.live / (50 * PSF)
            for load in reduced.loads
            if load.outline is None or load.outline.contains(box(x, y, x + 0.1, y + 0.1))
        )
        for x, y in points
    ]


MIDDLE, EDGE, CORNER = (15, 15), (15, 5), (5, 5)


def test_a_flat_slabs_panel_is_held_to_the_column_that_carries_least():
    # The columns carry 100, 50 and 25 m², and a slab's influence area is its tributary area.
    expected = [0.25 + 4.57 / 10, 0.25 + 4.57 / 50**0.5, 1.0]
    assert factors(office(), (MIDDLE, EDGE, CORNER)) == approx(expected, abs=1e-3)


def test_a_panel_on_beams_is_held_to_its_beams():
    # An inner beam carries two triangles of 25 m², and an edge beam one; each counts twice.
    floor = office(edge_beam=(0.4, 0.9), inner_beam=(0.4, 0.9))
    assert factors(floor, (MIDDLE, CORNER)) == approx([0.707, 0.896], abs=1e-3)


def test_what_is_not_reduced():
    assert factors(office(spans=(6, 6, 6)), [(9, 9)]) == approx([1])  # 36 m²
    assert factors(office(outline=box(12, 12, 17, 17)), [MIDDLE]) == approx([1])  # a room of 25 m²
    assert factors(office(), [MIDDLE], get_code("e060")) == approx([1])  # punching, by E.020
    assert factors(office(), [MIDDLE], get_code("cscr-mlp")) == approx([1])
    floor = office(edge_beam=(0.4, 0.9), inner_beam=(0.4, 0.9))
    joists = replace(floor.regions[0], ribs=Ribs(0.05, 0.1, 0.5, ("x",)))
    assert factors(replace(floor, regions=(joists,)), [MIDDLE]) == approx([1])


def test_equal_floors_are_each_designed_for_less_and_keep_their_whole_reactions():
    floor = office(spans=(10, 10), edge_beam=(0.4, 0.9), inner_beam=(0.4, 0.9))
    twins = Building((floor, replace(floor, name="twin", elevation=3.0)))
    for result in check_building(twins, method="fem", mesh_size=2.0).floors:
        area = floor.outline.area
        designed = sum(each.live for each in result.plate.reactions)
        assert designed == approx(50 * PSF * (0.896 * 400 + area - 400), rel=1e-3)
        assert sum(each.live for each in result.unreduced) == approx(50 * PSF * area, rel=1e-3)
        assert min(load.live for load in result.floor.loads if load.live) < 50 * PSF
        assert "is reduced by ASCE 7 4.7 (assumed" in " ".join(result.assumptions)


def concrete(kgf_cm2, *exposure):
    return Concrete(kgf_cm2 * KGF_CM2, exposure=exposure)


@pytest.mark.parametrize(
    ("exposure", "fc", "beam_cm"),
    [
        ("A1", 200, 2.5), ("A1", 700, 2.0), ("A2", 210, 4.0), ("A2", 250, 3.5), ("B1", 299, 4.0),
        ("B1", 300, 3.5), ("B2", 250, 5.0), ("B2", 400, 4.0), ("C", 500, 7.0), ("C", 700, 6.0),
    ],
)  # fmt: skip
def test_ntc_table_4_5(exposure, fc, beam_cm):
    found = [NTC.least_cover(concrete(fc, exposure), 0.012, beam) for beam in (True, False)]
    assert found == approx([beam_cm * CM, 0.75 * beam_cm * CM])


def test_the_worst_class_sets_cover_and_strength():
    assert ACI.least_cover(concrete(350, "F0", "C0"), 0.012, False) == approx(19 * MM)
    assert ACI.least_cover(concrete(350, "F0", "C1"), 0.012, False) == approx(38 * MM)
    assert ACI.least_cover(concrete(350, "F1"), 0.019, False) == approx(50 * MM)
    assert ACI.practice.least_fc(("F1", "S2")) == approx(31 * MPA)
    assert NTC.practice.least_fc(("B2", "moderate_sulfates")) == approx(300 * KGF_CM2)


@pytest.mark.parametrize(
    ("code", "exposure", "limit"),
    [
        ("ntc-bc", (), 40_000 * KGF / CM), ("ntc-bc", ("A2",), 30_000 * KGF / CM),
        ("ntc-bc", ("B2", "light_traffic"), 30_000 * KGF / CM),
        ("ntc-bc", ("C",), 20_000 * KGF / CM), ("nsr98", ("weather",), 25_000),
        ("nsr98", ("interior",), 30_000), ("cscr-mlp", ("C0",), 0.41 * MM),
        ("cscr-mlp", ("C1",), 0.30 * MM), ("cscr-mlp", ("F1", "C2"), 0.15 * MM),
    ],
)  # fmt: skip
def test_crack_limits(code, exposure, limit):
    bars = TensionBars(250 * MPA, 0.2, 0.012, 0.03, 1.2, exposure=exposure)
    assert get_code(code).service.crack_criterion(bars, Steel()).limit == approx(limit)


def test_ntc_asks_half_as_much_steel_again_in_the_weather():
    steel = Steel(4200 * KGF_CM2)
    section = Section(1.0, 0.17, 0.2, concrete(250, "A2"), steel, kind="supported")
    per_cm = 1.5 * 660 * 20 / (4200 * (20 + 100))  # (5.3), in cm²/cm
    assert NTC.members.minimum_steel(section, 0.0) == approx(per_cm * 100 * CM**2)


def durability(fc, exposure, cover):
    floor = grid_floor((4,), (4,), concrete=concrete(fc, exposure), cover=cover)
    checks = check_floor(floor, NTC, "fem", 1.0).checks
    return {each.kind: each for each in checks if each.kind in ("material", "cover")}


def test_a_strength_or_cover_that_falls_short_fails():
    assert durability(250, "B2", 3.75 * CM) == {}
    found = durability(210, "B2", 3 * CM)
    assert {each.status for each in found.values()} == {"fail"}
    assert (found["material"].ratio, found["cover"].ratio) == approx((250 / 210, 3.75 / 3))
    assert found["cover"].clause == "NTC-BC 4.9.3"


@pytest.mark.parametrize("exposure", ["D", "XC4"])
def test_a_class_that_the_code_does_not_settle_is_not_checked(exposure):
    assert durability(300, exposure, 3 * CM)["material"].status == "not_checked"


def test_the_floors_exposure_reaches_its_crack_checks():
    floor = grid_floor((5,), (5,), 0.16, live=6.0, concrete=concrete(350, "C2"), cover=40 * MM)
    checks = check_floor(floor, "cscr-mlp", "fem", 1.0).checks
    limits = [each.capacity for each in checks if each.kind == "crack_control"]
    assert limits and limits == approx([0.15 * MM] * len(limits))
