"""CSCR-2010's ductility, α, the demand on footings, and lightly loaded columns."""

from dataclasses import replace

import pytest
from pytest import approx

from slabengine.model import Beam
from tests.plugin.earthquake.pavilion import EI, GA, HEIGHT, WEIGHT, K, checks_of, shaken, storey
from tests.plugin.reading import test_footings_from_ifc as footed

SITE = {"spectrum": [[0, 0.1], [10, 0.1]], "sr": 2, "p_delta": False}


def under_cscr(floors=None, **lateral):
    return shaken(floors, "cscr-mlp", **SITE | lateral)


@pytest.mark.parametrize(
    ("system", "assigned"),
    [
        ("frame", (6, 3, 3, 2)),
        ("dual", (4, 3, 3, 2)),
        ("wall", (3, 2, 2, 1.5)),
        ("cantilever", (1.5, 1, 1, 1)),
    ],
)
def test_table_4_3_limits_the_ductility(system, assigned):
    rows = [(factor, local) for factor in (1, 0.9) for local in ("optimal", "moderate")]
    for (factor, local), most in zip(rows, assigned, strict=True):
        result = under_cscr(mu=2.5, system=system, detailing=local, plan_factor=factor)
        check = checks_of(result, "ductility")[0]
        assert (check.capacity, check.status) == (most, "pass" if most >= 2.5 else "fail")


def test_precast_beams_and_flexible_floors_allow_one_and_a_half():
    beam = Beam("B", (0, 0), (6, 0), 0.3, 0.5)
    precast = [storey(1, beams=(replace(beam, precast=True),))]
    check = checks_of(under_cscr(precast, mu=2, system="frame"), "ductility")[0]
    assert (check.capacity, check.status) == (1.5, "conditional")
    check = checks_of(under_cscr(mu=2, system="frame", rigid_diaphragms=False), "ductility")[0]
    assert (check.capacity, check.status) == (1.5, "fail")


def test_a_spectrum_with_no_ductility_is_a_condition_under_this_code_alone():
    for design, expected in (("cscr-mlp", ["conditional"]), ("aci318-19", [])):
        result = shaken(None, design, spectrum=SITE["spectrum"])
        assert [check.status for check in checks_of(result, "ductility")] == expected


def test_drifts_take_mu_times_sr_and_displacements_alpha_too():
    one = under_cscr(mu=3, system="frame").storeys[0]
    assert one.drift[0] == approx(6 * 0.1 * WEIGHT / K / HEIGHT, rel=1e-3)
    assert one.displacement[0] == approx(one.drift[0] * HEIGHT)  # α = 1 for one storey
    for system, alpha in (("frame", 0.7), ("cantilever", 1.0)):
        lowest = under_cscr([storey(1), storey(2)], mu=1.5, system=system).storeys[0]
        assert lowest.displacement[0] == approx(alpha * lowest.drift[0] * HEIGHT)


@pytest.mark.parametrize(
    ("lateral", "factor"),
    [
        ({"system": "frame", "mu": 3}, 1),
        ({"system": "wall", "mu": 3}, 0.60 * 2 * 3),
        ({"system": "wall", "mu": 3, "elastic_ratio": 2.2}, 0.60 * 2 * 2.2),
        ({"system": "cantilever", "mu": 1.5, "sr": 1.2}, 0.85 * 1.2 * 1.5),
    ],
)
def test_footings_of_walls_and_cantilevers_take_a_share_of_the_elastic_demand(lateral, factor):
    assert under_cscr(**lateral).actions.on_footings == approx(factor)


def test_that_share_reaches_the_footing():
    def shear(system):
        builder, ground = footed.table()
        builder.slab(ground, footed.rectangle((2.5, 2.5), 7.0), 0.8, name="Raft")
        lateral = SITE | {"mu": 1.5, "system": system, "method": "static"}
        settings = {"code": "cscr-mlp", "lateral": lateral, "foundations": {"pinned": True}}
        run = footed.run_check(builder.finish(), footed.SETTINGS | settings)
        return footed.check(footed.footings(run)["Raft"], "sliding").values["H"].value

    assert shear("cantilever") == approx(0.85 * 2 * 1.5 * shear("frame"))


@pytest.mark.parametrize(("dead", "share"), [(3.0, 0.35), (40.0, 0.70)])
def test_a_lightly_loaded_column_has_half_the_stiffness(dead, share):
    """Each carries about 110 or 510 kN, against 0.1·f'c·Ag of 340 to 450 kN."""
    result = under_cscr([storey(1, dead=dead)], mu=1, stiffness="cracked")
    stiffness = 4 / (HEIGHT**3 / (3 * share * EI) + HEIGHT / GA)
    assert result.storeys[0].stiffness[0] == approx(stiffness, rel=1e-3)
