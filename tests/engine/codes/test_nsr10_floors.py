"""Where NSR-10's own clauses apply, on whole floors."""

from dataclasses import replace

import pytest
from pytest import approx

from slabengine.checks.check import Status
from slabengine.codes import get_code
from slabengine.errors import CannotAnalyse
from slabengine.model import Ribs, Seismic, Serviceability
from slabengine.model.bars import GivenBars, StatedExtra, StatedMat
from slabengine.model.seismic import LateralSystem
from slabengine.pipeline import check_floor
from tests.floors import grid_floor
from tests.hand_floors import run

CODE = get_code("nsr10")


def flat_slab(**fields):
    floor = grid_floor((5, 5), (5, 5), 0.24, overhang=0.3, **fields)
    return check_floor(floor, CODE, "fem").checks


def test_a_flat_slab_gets_the_seismic_rules_only_with_seismic_input():
    seismic = Seismic(0.008, system=LateralSystem.SLAB_COLUMN, height=12, storeys=4)
    gravity, swaying = flat_slab(), flat_slab(seismic=seismic)
    assert [c.key for c in gravity if "C.21" in c.clause or "A.6" in c.clause] == []
    clauses = " ".join(check.clause for check in swaying)
    assert all(number in clauses for number in ("C.21.2.4.3", "C.21.2.4.8", "A.6.4.1", "A.3-3"))
    assert "ACI" not in clauses and "NSR-98" not in clauses
    assert [(c.kind, c.status) for c in swaying if c.status != Status.PASS] == [
        ("lateral_system", Status.CONDITIONAL)
    ]


def test_a_tower_of_flat_slabs_fails_and_one_on_beams_does_not():
    seismic = Seismic(0.008, system=LateralSystem.DUAL, height=40)
    (height,) = [c for c in flat_slab(seismic=seismic) if c.kind == "lateral_system"]
    assert (height.status, height.ratio) == (Status.FAIL, approx(40 / 27))
    framed = flat_slab(seismic=seismic, edge_beam=(0.4, 0.7), inner_beam=(0.4, 0.7))
    assert [c for c in framed if c.kind == "lateral_system"] == []


def test_only_a_roof_is_told_of_hail():
    def told(roof):
        notes = CODE.loading.assumptions(grid_floor(service=Serviceability(roof=roof)))
        return any("hail" in note for note in notes)

    assert (told(True), told(False)) == (True, False)


def on_beams(beam, thickness=0.15, ribs=None):
    floor = grid_floor((4, 4), (4, 4), thickness, (0.3, 0.3), edge_beam=beam, inner_beam=beam)
    return replace(floor, regions=(replace(floor.regions[0], ribs=ribs),))


def test_the_coefficients_need_rigid_beams():
    """A 250 by 350 T has I = 1.35e9 mm⁴, and 4 m of slab 1.125e9: αf is 1.2."""
    assert run(on_beams((0.25, 0.45)), "coefficients", "nsr10")[0].actions.method == "coefficients"
    assert run(on_beams((0.25, 0.35)), "coefficients", "aci318-11")[0].actions
    with pytest.raises(CannotAnalyse, match=r"C\.13\.9\.1\.1"):
        run(on_beams((0.25, 0.35)), "coefficients", "nsr10")


def test_the_coefficients_need_five_ribs_each_way():
    close, wide = (on_beams((0.3, 0.8), 0.3, Ribs(0.05, 0.12, s, ("x", "y"))) for s in (0.8, 0.9))
    assert run(close, "coefficients", "nsr10")[0].actions.method == "coefficients"
    with pytest.raises(CannotAnalyse, match=r"C\.13\.9\.1\.2"):
        run(wide, "coefficients", "nsr10")


def test_an_earthquake_asks_for_continuous_bars():
    """Without a top mat, no top bar runs through a span."""
    mats = tuple(StatedMat("bottom", each, 0.008, 0.45) for each in "xy")
    extras = tuple(StatedExtra("top", each, 0.016, 0.15) for each in "xy")

    def failed(**fields):
        checks = flat_slab(given_bars=GivenBars(mats, extras), **fields)
        return {check.clause for check in checks if check.status == Status.FAIL}

    assert "NSR-10 C.21.2.4.4" in failed(seismic=Seismic(0.005)) - failed()
    shares = [(rule.face, rule.of, rule.share) for rule in CODE.bars.seismic_extensions]
    assert shares == [("top", "top", 1 / 4), ("bottom", "top", 1 / 3)]


def test_beams_under_fragile_partitions_are_judged_by_their_deflection():
    def kinds(fragile):
        floor = replace(on_beams((0.25, 0.45)), service=Serviceability(fragile_partitions=fragile))
        checks = check_floor(floor, CODE, "fem").checks
        return {c.kind for c in checks if "beam" in c.details and c.status == Status.PASS}

    assert "beam_depth" in kinds(False)
    assert {"beam_depth", "deflection"} & kinds(True) == {"deflection"}


def test_an_earthquake_narrows_the_band_toward_an_edge():
    """Past each side of a 250 column: 1.5·h is 360 mm, and ct is 250."""

    def widths(**fields):
        checks = flat_slab(size=(0.25, 0.25), **fields)
        bands = [c for c in checks if c.key.startswith("moment_transfer:") and "C0-1" in c.elements]
        return [c.details["width_m"] for c in bands if c.details["direction"] == "x"]

    assert widths() == approx([0.97])
    assert widths(seismic=Seismic(0.005)) == approx([0.75])
