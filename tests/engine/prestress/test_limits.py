"""Cases in which a rule for tendons is easily read too kindly, and holes among tendons."""

from dataclasses import replace
from types import SimpleNamespace

from pytest import approx
from shapely import box

from slabengine.analysis.tendons.faults import tendon_fault
from slabengine.analysis.tendons.losses import jacked_ends
from slabengine.codes import get_code
from slabengine.cutting.answers import answer_openings
from slabengine.cutting.holes import Hole
from slabengine.cutting.maps import opening_map
from slabengine.model import Opening, SlabRegion, Tendon, TendonDesign
from slabengine.pipeline import check_floor
from slabengine.prestress.drape import Lane, draped
from tests.floors import grid_floor
from tests.plates import ACI
from tests.tendons import C35, flat_plate, strip_floor, study, through

NTC = get_code("ntc-bc")


def one_way(span=8.0, low=0.04, strands=8, width=1.5):
    return strip_floor(
        [span], width, 0.22, through([span], 0.11, low, 0.11), live=2.0, strands=strands
    )


def test_a_deeper_stretch_does_not_make_a_slender_span_stocky():
    floor = one_way()
    (slab,) = floor.regions
    deep = SlabRegion("deep", box(0, 0, 2, 1.5), 0.32, slab.concrete, kind="drop")
    floor = replace(floor, regions=(replace(slab, outline=slab.outline - deep.outline), deep))
    sections = [each for each in study(floor).sections if each.tendons]
    assert max(each.section.height for each in sections) == approx(0.32)
    assert [each.steel("bottom", 0.03).slenderness for each in sections] == approx(
        [7.95 / 0.22] * len(sections), rel=0.01
    )


def test_ntc_measures_slenderness_between_centres():
    """7.5/0.2 is over 35, and 6.9/0.2 is not: (9.10) holds, with its divisor of 300."""
    floor = flat_plate(size=(0.6, 0.6))
    found = study(floor, "ntc-bc")
    face = next(
        f
        for own in found.faces
        for f in own
        if f.peak and f.tendons.slenderness > 30 and f.face == "bottom"
    )
    assert face.tendons.slenderness == approx(34.5)
    assert "300·pp" in face.fps(0.0).formula


def test_tendons_that_dip_into_a_column_lessen_its_punching_strength():
    floor = grid_floor((6,), (6,), 0.25, overhang=0.1, concrete=C35)
    heights = ((0.0, 0.05), (3.35, 0.18), (6.7, 0.05))
    tendon = Tendon("T", (-0.35, 0), (6.35, 0), 6, heights, 0.5, 600.0, 0.0)
    checks = check_floor(replace(floor, tendons=(tendon,)), ACI, "fem").checks
    pressed, plain = (
        next(c for c in checks if c.key == f"punching:{name}") for name in ("C0-0", "C0-1")
    )
    # The slope at d/2 from the face, 0.71 m from the anchor, is 2·0.13·(3.35 − 0.71)/3.35².
    assert pressed.values["Vp"].value == approx(-600 * 0.0612, rel=0.02)
    area = pressed.details["b0_m"] * pressed.details["d_m"]
    assert plain.capacity - pressed.capacity == approx(0.75 * 600 * 0.0612 / area, rel=0.03)


def test_ntc_keeps_two_centimetres_over_a_tendon_and_bars_along_walls():
    floor = replace(one_way(low=0.022), cover=0.015)
    assert tendon_fault(floor, floor.tendons[0], ACI) is None
    assert "cover" in tendon_fault(floor, floor.tendons[0], NTC)
    beside = [
        c for c in check_floor(one_way(width=3.0, strands=14), NTC).checks if ":beside:" in c.key
    ]
    assert [check.demand for check in beside] == approx([0.0015 * 0.22 * 8 / 3] * 2, rel=0.01)


def test_a_long_slot_is_no_hole_that_strands_sweep_round():
    floor = one_way()
    (slab,) = floor.regions
    cut = replace(floor, regions=(replace(slab, outline=slab.outline - box(4, 0.35, 4.2, 1.15)),))
    assert "opening" in tendon_fault(cut, cut.tendons[0], ACI)


def test_holes_keep_clear_of_strands_and_anchors():
    floor = one_way(
        span=6.0, low=0.06, strands=4, width=4.0
    )  # strands at y = 0.5, 1.5, 2.5 and 3.5
    result = check_floor(floor, ACI, "fem")
    chart = opening_map(result, ACI, Hole(0.15, 0.15))
    assert [chart.zone_at(at).reason for at in ((3, 1.5), (3, 1.7), (0.45, 2.0))] == ["tendon"] * 3
    assert chart.verdict_at((2, 2.0)) != "engineer"
    (answer,) = answer_openings(result, [Opening("H", box(1.9, 1.4, 2.1, 1.6))], ACI, "fem")
    assert (answer.verdict, "tendon" in answer.reason) == ("engineer", True)
    assert abs(answer.instead.opening.outline.centroid.y - 1.5) >= 0.25


def test_a_beams_hogging_cracks_the_section_whose_steel_is_counted():
    """400 by 600 with 400 of a 200 slab on each side: A = 0.4 m², the centroid is 0.22 m under
    the top, I = 0.011573 m⁴, and so S = 0.05261 m³."""
    floor = grid_floor((6, 6), (6, 6), 0.2, concrete=C35, inner_beam=(0.4, 0.6))
    heights = ((0, 0.45), (3.25, 0.2), (6.25, 0.5), (9.25, 0.2), (12.5, 0.45))
    found = study(replace(floor, tendons=(Tendon("T", (-0.25, 6), (12.25, 6), 4, heights),)))
    face = next(f for own in found.faces for f in own if f.face == "top" and f.peak)
    each = face.stressed
    pressed = each.precompression - each.primary / each.section.modulus("top")
    assert face.cracking_moment == approx(0.05261 * (620 * 35**0.5 + pressed), rel=1e-3)


def test_a_designed_tendon_that_starts_at_a_shaft_is_stressed_from_the_edge():
    floor = grid_floor((7, 7), (7,), 0.2, concrete=C35, tendon_design=TendonDesign())
    (slab,), shaft = floor.regions, box(5, 3, 7.5, 4.5)
    floor = replace(floor, regions=(replace(slab, outline=slab.outline - shaft),))
    lane = Lane("x", 3.7, 0.0, (7.5, 14.25), (14.0,), 1.0)
    assert jacked_ends(draped(SimpleNamespace(floor=floor, code=ACI), lane).tendon) == "end"
