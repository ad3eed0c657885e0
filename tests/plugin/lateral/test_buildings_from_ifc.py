"""Buildings read from IFC: convergence, equilibrium, invariance, and the peer run afresh."""

import json
from dataclasses import replace

import numpy as np
import pytest

from ifc_samples.document import Drawing
from tests.plugin.lateral import peer
from tests.plugin.lateral.buildings import SCHEMES, model_of, read
from tests.verification.lateral import against_opensees, building_of

each_scheme = pytest.mark.parametrize("name", SCHEMES)
REDRAWN = Drawing("IFC2X3", "ft", (8e4, -3e4, 950.0), 33.0, "mesh", True, True)


@each_scheme
def test_halving_the_mesh_moves_no_period_by_2_percent(name):
    usual, fine = (model_of(building_of(name), mesh_size=size) for size in (1.5, 0.75))
    assert usual.modes.periods == pytest.approx(fine.modes.periods, rel=0.02)


@each_scheme
def test_turning_and_redrawing_change_no_period(name):
    usual, other = model_of(building_of(name)), model_of(read(SCHEMES[name], REDRAWN))
    assert other.modes.periods == pytest.approx(usual.modes.periods, rel=0.005)
    assert other.masses == pytest.approx(usual.masses, rel=0.002)


@each_scheme
def test_storeys_balance_any_loads_and_modes_hold_all_the_mass(name):
    model = model_of(building_of(name))
    forces = np.random.default_rng(17).uniform(20, 100, model.masses.shape)
    response = model.static(forces)
    above = np.cumsum(forces[::-1, :2], axis=0)[::-1]
    assert response.storey_shears[0] == pytest.approx(above, rel=1e-5)
    first = [i for i, bar in enumerate(model.columns) if bar.floor == model.diaphragms[0].name]
    in_columns = response.columns[0, first, 0, 1:3].sum(axis=0)
    assert in_columns + response.wall_shears[0, 0] == pytest.approx(above[0], rel=1e-5)
    assert model.modes.shares.sum(axis=0) == pytest.approx(1.0)


def test_a_floor_puts_no_net_force_or_moment_on_its_supports():
    model = model_of(building_of("eccentric"))
    response = model.static(np.tile([100.0, 60.0, 200.0], (3, 1)))
    own = [i for i, each in enumerate(model.connections) if each.floor == model.diaphragms[2].name]
    (x, y), (up, mx, my) = (
        np.array([model.connections[i].at for i in own]).T,
        response.connections[0, own].T,
    )
    totals = up.sum(), (mx + y * up).sum(), (my - x * up).sum()
    assert np.abs(totals).max() < 1e-4 * np.abs(my).max()
    assert np.abs(response.slab_connections[0, own, 2]).sum() < np.abs(my).sum() / 2


def test_a_door_parts_a_wall_into_piers_and_a_lintel_that_couples_them():
    model = model_of(building_of("coupled wall"), slab_bending=False)
    response = model.static(np.tile([100.0, 0.0, 0.0], (4, 1)))
    left, right = sorted(
        (i for i, p in enumerate(model.piers) if p.bottom == 0), key=lambda i: model.piers[i].start
    )
    assert (model.piers[left].end[0], model.piers[left].top) == pytest.approx((5.25, 2.3))
    pull, push = response.piers[0, [left, right], 0, 0]
    # With no slab, only the four lintels' shears pull the windward pier up.
    assert len(model.beams) == 4
    assert pull > 0
    assert (-push, -response.beams[0, :, 0, 0].sum()) == pytest.approx((pull, pull), rel=1e-4)
    shear, first, last = response.beams[0, 0, 0, 0], *response.beams[0, 0, :, 1]
    assert last - first == pytest.approx(shear * 1.5, rel=1e-4)


def test_a_small_door_makes_a_wall_softer():
    solid = replace(SCHEMES["coupled wall"], walls=(((2.5, 5), (9.5, 5), None),), floors=2)
    pierced = replace(solid, walls=(((2.5, 5), (9.5, 5), (3.05, 3.95, 2.1)),))
    whole, holed = (model_of(read(scheme)).flexibility[0, 0] for scheme in (solid, pierced))
    assert 1.15 < holed / whole < 2


@pytest.mark.slow
@each_scheme
def test_opensees_still_gives_the_figures_on_the_verification_page(name):
    pytest.importorskip("opensees.openseespy", reason="OpenSees is not installed")
    theirs = peer.figures(SCHEMES[name])
    assert theirs == pytest.approx(json.loads(peer.FIGURES.read_text("utf-8"))[name], rel=1e-3)
    assert [row.label for row in against_opensees(name, theirs) if not row.within] == []
