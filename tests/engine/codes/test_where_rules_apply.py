"""NSR-10, E.060 and E.020: the conditions under which a rule holds, and beams' integrity bars."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import Point, box

from slabengine.bars.provided.development import Embedment, weaker_side
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.checks.members.beams.web import TensionSteel, Web
from slabengine.checks.members.table import cut_table
from slabengine.checks.serviceability.beam_cracks import beam_crack_checks
from slabengine.codes import get_code
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.connections.terms import CriticalSection
from slabengine.codes.rules.practice import Occupancy
from slabengine.detailing.beams.bond import bar_lengths
from slabengine.detailing.beams.lengths import BeamLine
from slabengine.detailing.beams.spans import span_bars
from slabengine.layout.build import build_layout
from slabengine.live_reduction import with_reduced_live
from slabengine.model import AreaLoad, Concrete, Material, Ribs
from slabengine.units import KGF, KGF_CM2, MM, MPA
from tests.engine.detailing.test_given_steel import analysed, framed
from tests.floors import grid_floor

E060, NSR10 = get_code("e060"), get_code("nsr10")
both = pytest.mark.parametrize("code", ["e060", "nsr10"])
BEAMS = {"edge_beam": (0.4, 0.9), "inner_beam": (0.4, 0.9)}


def live_share(floor):
    """Under E.020, near the first corner."""
    floor = replace(floor, loads=(AreaLoad(0.0, 1.0, reducible="ordinary"),))
    loads = with_reduced_live(floor, build_layout(floor).panels, E060.practice)[0].loads
    return sum(each.live for each in loads if (each.outline or floor.outline).covers(Point(3, 3)))


def test_e020_halves_the_influence_area_of_determinate_beams():
    # An edge beam carries a triangle of 14²/4 = 49 m². Table 3 has k = 2, or else 1.
    floor = grid_floor((14,), (14,), **BEAMS)
    assert live_share(floor) == approx(0.25 + 4.6 / 98**0.5, abs=1e-3)
    seated = tuple(replace(each, material=Material.STEEL) for each in floor.columns)
    balcony = replace(floor.regions[0], outline=floor.outline | box(2, -2, 12, 0))
    for other in (replace(floor, columns=seated), replace(floor, regions=(balcony,))):
        assert live_share(other) == approx(0.25 + 4.6 / 7, abs=1e-3)


def test_e020_counts_a_one_way_slab_by_its_clear_span():
    # 10(h): 1.5·7.6² = 86.6 m², while a long beam has 2·(8·24/2) = 192.
    share = live_share(grid_floor((8,), (24,), **BEAMS))
    assert share == approx(0.25 + 4.6 / (1.5 * 7.6**2) ** 0.5, abs=1e-3)


def test_nsr10_does_not_reduce_300_kgf():
    shares = [NSR10.practice.live_load_factor(Occupancy(w * KGF), "beam", 100) for w in (299, 300)]
    assert shares == approx([0.71, 1])


def test_nsr10_spaces_studs_by_the_limited_root():
    # 0.5·8.3 = 4.15 MPa, and not 0.5·√100.
    section = CriticalSection(2.4, 0.2, Concrete(100 * MPA))
    rules = [NSR10.connections.steel_rule("studs", section, v * MPA) for v in (4.1, 4.2)]
    assert [rule.spacing for rule in rules] == approx([0.15, 0.1])


def test_nsr10_anchors_all_bottom_steel_at_the_edge_of_a_seismic_slab():
    assert NSR10.bars.into_support(False, False, True) == (1, True, "seismic_edge")


def test_nsr10_doubles_the_least_steel_of_cantilever_ribs():
    floor = grid_floor((4,), (4,), 0.3, overhang=2.0, edge_beam=(0.3, 0.5))
    ribbed = replace(floor.regions[0], ribs=Ribs(0.05, 0.1, 0.5, ("x",)))
    table = cut_table(analysed(replace(floor, regions=(ribbed,)), "nsr10"))
    top = table.sections["top"]
    depth = top.sizes["depth"]
    least = top.map(lambda section: NSR10.members.minimum_steel(section, 1.0), depth)
    webs = least / (1.4 / 420 * top.sizes["width"] * depth)  # (C.10-3), at 28 MPa
    x, y = np.array([cut.centre for cut in table.cuts]).T
    ribs = np.array([cut.direction == "x" for cut in table.cuts]) & (abs(y - 2) < 1.5)
    assert (webs[ribs & (x < -0.3)].min(), webs[ribs & (abs(x - 2) < 1.5)].max()) == approx((2, 1))


def test_e060_cites_the_outer_section_and_ribs():
    section, rules = CriticalSection(6.0, 0.2, Concrete()), E060.connections
    assert rules.outer_strength(section).clause == "E.060 11.12.6.2"
    assert rules.rib_strength(section).clause == "E.060 11.3.1.1, 11.12.1.2"


@pytest.mark.parametrize(("seismic", "shortest"), [(False, 0.3), (True, 0.512)])
def test_e060_shortens_no_straight_bar_in_a_seismic_floor(seismic, shortest):
    # ld = 4200·0.8·1.6/(3.5·15·2) = 51.2 cm.
    one = np.ones(1)
    bond = Bond(16 * MM * one, 4200 * KGF_CM2, 225 * KGF_CM2, 32 * MM, seismic=seismic)
    straight = Embedment(0.4 * one, 0 * one, np.inf * one, 0 * one, 0 * one, -np.inf * one)
    found = weaker_side(E060.bars, bond, one < 0, straight, straight)
    assert found.shortest == approx([shortest])


@pytest.mark.parametrize(("code", "exposure"), [("e060", "chlorides"), ("nsr10", "C2")])
def test_crack_control_is_a_condition_in_aggressive_exposure(code, exposure):
    indoors = framed(code)
    concrete = Concrete(28 * MPA, exposure=(exposure,))
    beams = tuple(replace(each, concrete=concrete) for each in indoors.floor.beams)
    exposed = analysed(replace(indoors.floor, beams=beams), code)
    assert "pass" in {check.status for check in beam_crack_checks(indoors)}
    assert {check.status for check in beam_crack_checks(exposed)} == {"conditional"}


@both
def test_stirrups_hold_compression_bars(code):
    span = next(iter(beam_spans(framed(code))))
    webs = [
        Web(span, dict.fromkeys(("top", "bottom"), TensionSteel(1e-3, 0.05, doubly)), 0.1)
        for doubly in (False, True)
    ]
    # d/2, and 16 diameters of the smallest bar.
    assert [web.widest(False) for web in webs] == approx([0.25, 16 * 12 * MM], rel=0.01)


def line_of(code, change):
    span = next(iter(beam_spans(framed(code))))
    return BeamLine([change(span_bars(span, {}))], [0.25], span.clear + 0.5)


@pytest.mark.parametrize(("code", "through"), [("aci318-19", 2), ("e060", 3), ("nsr10", 3)])
def test_a_sixth_of_thirteen_top_bars_runs_on(code, through):
    def crowded(bars):
        return bars._replace(faces=bars.faces | {"top": bars.faces["top"][:1] * 13})

    line = line_of(code, crowded)
    middle = (line.low + line.high) / 2
    rows = [r for r in line.rows() if r.face == "top" and r.start < middle < r.end]
    assert len(rows[0].places) == through


@pytest.mark.parametrize(("code", "in_full"), [("aci318-11", False), ("nsr10", True)])
def test_a_beams_bottom_bars_yield_at_an_end_support(code, in_full):
    # The support gives 210 mm, and a hook on 12 mm needs 0.24·420·12/√28 = 229.
    line = line_of(code, lambda bars: bars)
    row = next(row for row in line.rows() if row.face == "bottom")
    place = row.places[0]
    points = line.path(row, place)[0]
    bent = np.linalg.norm(np.diff(points, axis=0), axis=1)[points[1:, 0] < 1].sum()
    assert (bent > bar_lengths(line.first, place.size.diameter, place.inset).straight) == in_full
