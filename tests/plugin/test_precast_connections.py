"""The connections of precast members under NTC 10.2 and 10.3."""

from functools import cache

import pytest
from pytest import approx
from shapely import box

from ifc_samples.builder import Builder
from ifc_samples.solids import rectangle
from ifcslab.errors import InputError
from ifcslab.run import open_models, read_models, run_check
from ifcslab.settings import load_settings
from ifcslab.writing.outputs import write_outputs
from slabengine.codes import get_code
from slabengine.codes.rules.precast import PrecastJoint
from slabengine.units import KGF_CM2, MPA

BASE = {"code": "ntc-bc", "loads": {"superimposed_dead": "1 kPa", "live": "2 kPa"}}
SITE = {"spectrum": [[0, 0.1], [3, 0.1]], "drift_factor": 2, "method": "static"}


def shed():
    """Planks on two precast beams of 6 m."""
    builder = Builder("Shed")
    ground, level = builder.storeys(1, 3.2)
    builder.slab(level, box(-0.15, -0.2, 5.15, 6.2), 0.2, name="Hollow core")
    for x in (0, 5):
        ends = (x, -0.2), (x, 6.2)
        builder.beam("Beam", level, *ends, 0.3, 0.6, offset=-0.2, material="Precast concrete")
        for y in (0, 6):
            builder.column("Column", [ground, level], rectangle((x, y), 0.4), short=0.8)
    return builder.finish()


def connections(run, name="Beam"):
    members = (x for x in run.outcome.members if x.member.kind == "connection")
    named = (x for x in members if run.reading.elements[x.member.id].name == name)
    return [{check.key.split(":")[-1]: check for check in each.checks} for each in named]


@cache
def under_gravity():
    return run_check(shed(), BASE)


def test_under_gravity_a_connection_is_told_the_shear_that_it_must_take():
    run = under_gravity()
    first, _ = connections(run)
    shear = max(float(span.shear.max()) for span in run.outcome.floors[0].plate.beams)
    assert (first["shear"].status, first["shear"].demand) == ("conditional", approx(shear))
    assert set(first) == {"shear", "steel"}


def test_a_connection_of_the_lateral_system_takes_130_percent():
    shear = connections(under_gravity())[0]["shear"].demand
    entry = {"name": "Beam", "lateral": True, "shear": f"{1.29 * shear} kN", "fc": "10 MPa"}
    found = connections(run_check(shed(), BASE | {"precast_connections": [entry]}))[0]
    assert (found["shear"].status, found["shear"].demand) == ("fail", approx(1.3 * shear))
    assert (found["moment"].status, found["concrete"].status) == ("conditional", "fail")


def test_an_earthquake_reaches_the_connections_of_beams_and_columns_and_the_outputs(tmp_path):
    strong = {"shear": "900 kN", "moment": "900 kN*m", "sagging": "900 kN*m", "fc": "50 MPa"}
    entries = [{"name": "Beam"} | strong, {"name": "Column", "compression": "900 kN"} | strong]
    stated = {"lateral": SITE, "seismic": {"behaviour_factor": 3}, "precast_connections": entries}
    run = run_check(shed(), BASE | stated)
    beam, column = connections(run)[0], connections(run, "Column")[0]
    assert (beam["behaviour"].status, beam["behaviour"].capacity) == ("fail", 2)
    assert beam["moment"].status == column["compression"].status == "pass"
    least = 1.3 * 1.1 * run.results.lateral.base_shear_x_kN / 4
    assert column["shear"].demand > least
    files = {path.name: path for path in write_outputs(run, tmp_path, "html,csv,ifc")}
    assert "Precast connections" in files["report.html"].read_text("utf-8")


@pytest.mark.parametrize(
    ("factor", "emulative", "share", "verdict"),
    [
        (2, False, 0.9, "pass"),
        (3, False, 0.5, "fail"),
        (3, True, 0.59, "pass"),
        (3, True, 0.61, "fail"),
        (3, True, None, "conditional"),
        (4, True, 0.5, "fail"),
    ],
)
def test_q_is_2_or_3_for_an_emulative_connection_away_from_the_hinge(
    factor, emulative, share, verdict
):
    joint = PrecastJoint(True, factor, emulative, share, None, 25 * MPA, 5000 * KGF_CM2)
    behaviour, steel = get_code("ntc-bc").precast.connection_limits(joint)
    assert ("pass" if behaviour.met else behaviour.otherwise) == verdict
    assert not steel.met


def test_other_codes_check_only_the_connections_that_are_stated():
    def parts(**more):
        settings = load_settings(BASE | {"code": "aci318-19"} | more)
        found = read_models(open_models(shed()), settings).building.parts
        return [each for each in found if each.kind == "connection"]

    assert not parts()
    assert len(parts(precast_connections=[{"name": "Beam", "shear": "90 kN"}])) == 2
    with pytest.raises(InputError, match="no concrete beam, column or wall fits"):
        parts(precast_connections=[{"name": "Hollow core", "shear": "90 kN"}])
