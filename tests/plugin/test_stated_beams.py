"""Sections of beams under stated forces, worked by hand from the NTC in kgf and cm.

Unless said: 30 × 60, f'c 250 so that √fc* = 14.142, fy 4200, three Ø20 at d = 54, and two legs of
Ø10 at 20 cm. So p = 0.005818, VcR = 0.8·30·54·0.3164·14.142 = 5798, and VsR = 14 250.
"""

from dataclasses import replace

import pytest
from pytest import approx
from shapely import Polygon, box

from ifc_samples import Builder, rectangle
from ifcslab.applying.stated_beams import stated_beam
from ifcslab.errors import InputError
from ifcslab.run import run_check
from ifcslab.settings import load_settings
from ifcslab.writing.outputs import write_outputs
from slabengine.codes import get_code
from slabengine.construction.stated_beams import check_stated_beam
from slabengine.errors import CannotAnalyse
from slabengine.model import Concrete, Steel
from slabengine.units import KGF, KGF_CM2

TF = 1000 * KGF
BEAM = {
    "name": "Beam", "width": "30 cm", "depth": "60 cm", "cover": "4 cm", "bars": "3 x 20 mm",
    "opposite": "2 x 16 mm", "stirrups": "10 mm @ 20 cm", "shear": "15 tf",
}  # fmt: skip
TENDONS = {"area": "4 cm2", "force": "40 tf", "fsp": "16000 kgf/cm2", "depth": "50 cm"}
FULL = {"tendons": TENDONS | {"full": True}, "bars": "2 x 10 mm"}  # Ip = 64 000/70 597 = 0.907
BOX = {"width": "60 cm", "depth": "80 cm", "wall": "15 cm", "bars": "6 x 20 mm"}


def checks(code="ntc-bc", surface="deformed", **stated):
    (entry,) = load_settings({"beam_sections": [BEAM | stated]}).beam_sections
    place = {"id": "b", "outline": Polygon(), "bottom": 0.0, "top": 0.0}
    part = stated_beam(entry, Concrete(250 * KGF_CM2), 0.04, **place)
    rules = get_code(code)
    if surface != "deformed":
        rules = replace(rules, bars=rules.bars.with_surface(surface))
    found = check_stated_beam(part, rules, Steel(4200 * KGF_CM2))
    return {c.key.replace(":section", "").replace(":worst", ""): c for c in found.checks}


def close(value):
    return approx(value, rel=2e-3)


def test_a_plain_beam():
    # a = 9.425·4200/(170·30) = 7.76; MR = 0.9·9.425·4200·(54 − 3.88) = 17.86 tf·m.
    found = checks(moment="19 tf*m")
    assert found["beam_shear"].capacity == close(20.048 * TF)
    assert (found["beam_flexure"].capacity, found["beam_flexure"].status) == (
        close(17.86 * TF),
        "fail",
    )


def test_bent_up_bars():
    # Two Ø16 at 45°: 0.8·4.021·4200·0.7071 = 9554; each 40 cm: 0.8·4.021·4200·54·1.414/40 = 25 796.
    # A single group counts up to 1.5·0.8·30·54·14.142 = 27 492.
    single = checks(bent_bars="2 x 16 mm")["beam_shear"]
    assert (single.values["Vb"].value, single.capacity) == (close(9.554 * TF), close(27.492 * TF))
    assert checks(bent_bars="2 x 16 mm @ 45 cm")["beam_shear"].capacity == close(42.978 * TF)
    # Over 54·(1 + cot 45°) = 108 cm apart, a crack passes between two groups.
    assert checks(bent_bars="2 x 16 mm @ 110 cm")["beam_shear"].capacity == close(20.048 * TF)
    assert checks(bent_bars="2 x 16 mm", bent_angle=25)["beam_shear"].capacity == close(20.048 * TF)


def test_full_prestress_takes_more_shear_and_wider_stirrups():
    # V·dp/M = 15·0.5/25 = 0.3; vcR = 2.121 + 15 = 17.12, under 1.3·14.142; VcR = 0.8·30·50·17.12.
    stated = FULL | {"moment": "25 tf*m"}
    found = checks(**stated)
    assert found["beam_shear"].values["φVc"].value == close(20.546 * TF)
    assert found["beam_shear:spacing"].capacity == close(0.75 * 0.6)
    assert checks(**stated, shear="26 tf")["beam_shear:spacing"].capacity == close(0.37 * 0.6)


def test_prestress_is_full_only_from_an_index_of_nine_tenths():
    # With three Ø20, Ip = 64 000/103 584 = 0.62, so VcR = 0.8·30·51.53·0.3737·14.142.
    found = checks(tendons=FULL["tendons"], moment="25 tf*m")
    assert found["beam_shear"].values["φVc"].value == close(6.536 * TF)


def test_full_prestress_under_no_stated_moment_has_its_least_shear():
    # 0.5·0.8·30·50·14.142.
    assert checks(**FULL)["beam_shear"].values["φVc"].value == close(8.485 * TF)


def test_a_prestressed_section_outlasts_its_cracking_moment():
    # Mcr = (2·√250 + 20 000/1800)·18 000 + 20 000·20 = 11.69 tf·m. With fsp = 11 000,
    # a = 22 000/(170·30) = 4.314 and MR = 0.9·22 000·(50 − 2.157) = 9.473 tf·m.
    tendons = TENDONS | {"area": "2 cm2", "force": "20 tf", "fsp": "11000 kgf/cm2"}
    found = checks(tendons=tendons, bars="", moment="5 tf*m")
    check = found["beam_flexure:cracking"]
    assert (check.demand, check.capacity) == (close(1.2 * 11.69 * TF), close(9.473 * TF))
    assert (found["beam_flexure"].status, check.status) == ("pass", "fail")


def test_torsion_needs_its_bars_all_round():
    def twisted(name, **stated):
        own = {"torque": "2 tf*m", "side": "2 x 13 mm"} | stated
        return checks(**own)[f"beam_torsion:{name}"]

    assert {twisted(name).status for name in ("bars", "around", "corners")} == {"pass"}
    assert twisted("around", side="1 x 13 mm").status == "fail"  # one side is bare
    # Two Ø16 across 60 cm: 60 − 2·5 − 1.6.
    assert twisted("around", width="60 cm", torque="4 tf*m").demand == close(0.484)
    assert twisted("corners", opposite="1 x 25 mm").status == "fail"
    # Al = 4.708·2.5 = 11.77, of which the sides take 2.655. Each face needs 4.558, moment or none.
    bare = twisted("bars", torque="5 tf*m", bars="2 x 13 mm", opposite="3 x 20 mm")
    assert (bare.demand, bare.capacity, bare.status) == (close(4.558e-4), close(2.655e-4), "fail")


def test_the_size_and_the_legs_of_stirrups():
    for more in ({}, {"stirrup_lap": "50 cm"}):
        assert checks(stirrups="6 mm @ 7 cm", **more)["anchorage:stirrup_size"].status == "fail"
    # Two legs, 120 − 2·5 apart, where ACI 318-19 allows d = 54.
    legs = checks("aci318-19", width="120 cm")["beam_shear:legs"]
    assert (legs.demand, legs.capacity, legs.status) == (close(1.1), close(0.541), "fail")


def test_the_topping_of_a_box_joins_only_its_walls():
    check = checks(**BOX, topping={"thickness": "15 cm", "rough": True})["interface_shear"]
    assert (check.demand, check.status) == (close(15000 / (30 * 74) * KGF_CM2), "fail")


def test_walls_must_hold_the_bars():
    with pytest.raises(CannotAnalyse, match="too thin"):
        checks(**BOX | {"wall": "6 cm"})


def test_bars_in_compression_at_the_top_bond_worse():
    # Ø16: 0.6·0.8·0.11·1.6·4200/15.81 = 22.44 cm, and 1.3 times that over 30 cm of concrete.
    def length(moment):
        found = checks(anchorage={"compression": "25 cm"}, moment=moment)
        return found["anchorage:compression"].demand

    assert (length("-5 tf*m"), length("5 tf*m")) == (close(0.2244), close(0.2917))


def test_nsr98_anchors_no_plain_bar_without_a_hook():
    def ends(**more):
        return checks("nsr98", "plain", anchorage={"tension": "200 cm"} | more)

    assert ends()["anchorage:plain_ends"].status == "fail"
    assert "anchorage:plain_ends" not in ends(hooked=True)


def test_partial_prestress_has_the_depth_of_all_its_tension():
    # d = (64 000·50 + 39 584·54)/103 584 = 51.53; p = 13.425/(30·51.53) = 0.008684.
    found = checks(tendons=TENDONS)
    assert found["beam_shear"].values["φVc"].value == close(
        0.8 * 30 * 51.53 * 0.3737 * 14.142 * KGF
    )
    assert found["beam_shear:spacing"].capacity == close(0.5153 / 2)


def test_axial_stress_moves_the_threshold_of_torsion():
    # 0.27·0.8·14.142·1800²/180 = 0.5498 tf·m. With 20 tf, √(1 + 11.11/14.142) = 1.336; pulled by
    # 20 tf, 0.4630; with the tendons' 22.22 kgf/cm², 1.6036.
    def threshold(**stated):
        return checks(torque="0.2 tf*m", **stated)["beam_torsion"].capacity / (0.5498 * TF)

    assert threshold() == close(1)
    assert (threshold(axial="20 tf"), threshold(axial="-20 tf")) == (close(1.336), close(0.463))
    assert threshold(tendons=TENDONS) == close(1.6036)
    pulled = checks(axial="-20 tf")["beam_shear"].values["φVc"].value
    assert pulled == close(5.798 * (1 - 0.03 * 11.11) * TF)


def test_a_torque_from_before_continuity_is_not_reduced():
    # The cracking torque is 0.8·14.142·1800²/180 = 2.036 tf·m.
    def torque(**stated):
        return checks(torque="3 tf*m", **stated)["beam_torsion"].details["Tu_kNm"] / TF

    assert (torque(), torque(equilibrium=False)) == (close(3), close(2.036))
    assert torque(equilibrium=False, torque_before="2.5 tf*m") == close(4.536)


def test_torsion_takes_its_steel_from_shear_and_flexure():
    # Aoh = 21·51 = 1071, ph = 144; At/s = 200 000/(0.8·1.7·1071·4200) = 0.03269; Al = 4.708.
    found = checks(torque="2 tf*m", moment="15 tf*m")
    assert found["beam_torsion:stirrups"].demand == close(0.03269e-2)
    assert found["beam_shear"].values["φVs"].value == close(14.25 * (1 - 3.269 / 3.927) * TF)
    assert found["beam_flexure"].values["As"].value == close((9.425 - 4.708 / 2) * 1e-4)
    assert found["beam_torsion:around"].status == "fail"  # it has no side bars
    flatter = checks(torque="2 tf*m", **FULL)  # cot 37.5° = 1.3032
    assert flatter["beam_torsion:stirrups"].demand == close(0.03269e-2 / 1.3032)
    assert flatter["beam_torsion:bars"].demand == close(4.708e-4 * 1.3032 / 2)


def test_a_hollow_section_adds_its_two_stresses():
    # Ag = 4800 − 1500 = 3300, so its threshold is 0.27·0.8·14.142·3300²/280 = 1.188 tf·m.
    # Aoh = 51·71 = 3621, ph = 244, Aoh/ph = 14.84: 15 000/(30·74) + 800 000/(1.7·3621·14.84).
    assert checks(**BOX, torque="1 tf*m")["beam_torsion"].capacity == close(1.188 * TF)
    assert checks(**BOX, torque="8 tf*m")["beam_torsion"].demand == close(15.514 * KGF_CM2)
    thin = checks(**BOX | {"wall": "11 cm"}, torque="8 tf*m")  # 9.214 + 11.815
    assert thin["beam_torsion"].demand == close(21.029 * KGF_CM2)
    wall = thin["beam_torsion:wall"]
    assert (wall.demand, wall.capacity, wall.status) == (close(0.0742), close(0.065), "fail")


@pytest.mark.parametrize(
    ("topping", "strength"),
    [
        ({}, 0),
        ({"rough": True}, 3),
        ({"connectors": "8 mm @ 30 cm"}, 6),
        ({"rough": True, "connectors": "8 mm @ 30 cm"}, 25),
        ({"rough": True, "connectors": "8 mm @ 50 cm"}, 3),  # under 3/fy
        ({"rough": True, "connectors": "16 mm @ 65 cm"}, 3),  # too far apart
        ({"rough": True, "connectors": "12 mm @ 10 cm"}, 31.67),  # 2.262/300·4200, by friction
    ],
)
def test_the_joint_of_a_composite_beam(topping, strength):
    check = checks(topping={"thickness": "15 cm"} | topping)["interface_shear"]
    assert check.demand == close(15000 / (30 * 54) * KGF_CM2)
    assert check.capacity == close(0.8 * strength * KGF_CM2)


def test_a_composite_beam_has_its_weaker_concrete():
    weak = checks(topping={"thickness": "15 cm", "fc": "200 kgf/cm2"})["beam_shear"]
    assert weak.values["φVc"].value == close(5.798 * 0.8**0.5 * TF)


def test_nsr98_anchors_thick_lapped_and_welded_stirrups():
    # f'c = 24.52 and fy = 411.9 MPa: 0.17·20·411.9/√24.52 = 283 mm, against 300 − 40.
    thick = checks("nsr98", stirrups="20 mm @ 20 cm")["anchorage:stirrup_embedment"]
    assert (thick.demand, thick.capacity, thick.status) == (close(0.2828), close(0.26), "fail")
    # Ø10: ld = 300 mm. Ø16 yields at 83 kN: ld = 0.9·411.9·0.8·16/(4.951·2.5) = 383 mm.
    assert checks("nsr98", stirrup_lap="35 cm")["anchorage:stirrup_lap"].demand == close(0.39)
    heavy = checks("nsr98", stirrups="16 mm @ 20 cm", stirrup_lap="50 cm")["anchorage:stirrup_lap"]
    assert (heavy.demand, heavy.status) == (close(1.3 * 0.3833), "pass")

    def mesh(*wires, **stated):
        found = checks("nsr98", mesh_wires=[f"{each} mm" for each in wires], **stated)
        return [found[f"anchorage:{name}"].status for name in ("wires", "inner_wire")]

    assert mesh(45, 100) == ["pass", "pass"]
    assert (mesh(45, 80), mesh(45, 140)) == (["fail", "pass"], ["pass", "fail"])  # d/4 = 135
    assert (mesh(45, 100, legs=1)[1], mesh(45, 100, 480, 535, legs=1)[1]) == ("fail", "pass")


def test_ties_shorten_a_stated_anchorage():
    # c = 4.5; Ldb = 3.142·4200/(3·4.5·15.81) = 61.8 cm. Ktr = 1.571·4200/(100·10·3) = 2.2, and
    # then its least value governs: 0.11·2·4200/15.81 = 58.4 cm.
    def length(**more):
        return checks(anchorage={"tension": "60 cm"} | more)["anchorage:tension"]

    assert (length().demand, length().status) == (close(0.618), "fail")
    assert length(ties="10 mm @ 10 cm").demand == close(0.584)
    assert length(ties="10 mm @ 5 cm", hooked=True).demand == close(0.8 * 0.4038)


def test_another_code_checks_what_it_has_rules_for():
    found = checks("aci318-19", tendons=TENDONS, moment="10 tf*m").values()
    assert {c.kind for c in found if c.status == "not_checked"} == {"beam_shear"}
    for code in ("aci318-19", "ec2"):
        found = checks(code, torque="1 tf*m", side="2 x 12 mm", stirrups="10 mm @ 15 cm").values()
        assert {c.status for c in found} == {"pass"}


@pytest.mark.parametrize(
    ("stated", "cause"),
    [
        ({"wall": "15 cm"}, "walls fill"),
        ({"topping": {"thickness": "10 cm", "contact_width": "90 cm"}}, "contact_width is more"),
        ({"bars": ""}, "bars or tendons"),
        ({"shear": "0 kN"}, "give a moment"),
        ({"tendons": TENDONS | {"depth": "60 cm"}}, "within the depth"),
        ({"tendons": TENDONS, "bent_bars": "2 x 16 mm"}, "no bent_bars"),
        ({"bent_bars": "16 mm @ 30 cm"}, "expected bent_bars"),
    ],
)
def test_a_bad_entry_names_its_cause(stated, cause):
    with pytest.raises(InputError, match=cause):
        checks(**stated)


def test_it_reaches_the_outputs(tmp_path):
    builder = Builder("bay")
    ground, level = builder.storeys(1, 3.0)
    builder.slab(level, box(-0.2, -0.2, 4.2, 4.2), 0.18, name="Slab")
    for at in ((0, 0), (4, 0), (0, 4), (4, 4)):
        builder.column("Column", [ground, level], rectangle(at, 0.4))
    builder.beam("Beam", level, (0, 0), (4, 0), 0.3, 0.6)
    entry = BEAM | BOX | {"label": "Box girder", "torque": "8 tf*m"}
    settings = {"code": "ntc-bc", "method": "fem", "analysis": {"mesh_size": "0.8 m"}}
    run = run_check(builder.finish(), settings | {"beam_sections": [entry]})
    (section,) = (each for each in run.results.members if each.kind == "section")
    assert "beam_torsion" in {check.kind for check in section.checks}
    write_outputs(run, tmp_path, ["json", "html"])
    assert "Wall inside the stirrups" in (tmp_path / "report.html").read_text("utf-8")
