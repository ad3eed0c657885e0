"""The earthquake in the floors' own checks and bars."""

from dataclasses import replace

import numpy as np
from pytest import approx
from shapely import box

from slabengine.analysis.actions import BeamActions
from slabengine.checks.lateral_conditions import lateral_conditions
from slabengine.checks.members.beams.sway import sway_along
from slabengine.model import Beam, Building, Seismic
from slabengine.model.seismic import BeamSway, SeismicForces
from slabengine.pipeline import check_floor
from tests.plugin.earthquake.pavilion import CONCRETE, SIDE, SPAN, shaken, storey

STRONG = {"spectrum": [[0, 0.8]], "drift_factor": 2, "slab_bending": True, "joint_rigidity": 1}


def test_what_is_stated_wins():
    floor = storey(1)
    theirs = SeismicForces(floor.columns[0].id, 7.0)
    floor = replace(floor, seismic=Seismic(drift_below=0.001, forces=(theirs,), wall_share=0.0))
    result = shaken([floor, storey(2)], **STRONG)
    lower, upper = (each.seismic for each in result.put_on(Building((floor, storey(2)))).floors)
    assert (lower.drift_below, lower.forces[0], len(lower.forces)) == (0.001, theirs, 4)
    assert lower.drift_above == upper.drift_below == approx(max(result.storeys[1].drift), abs=1e-7)
    assert (upper.drift_above, upper.system) == (None, "slab_column")


def test_a_doubt_of_the_model_is_a_condition_on_the_floors_that_take_its_drift():
    plain = storey(1)
    holed = replace(plain.regions[0], outline=plain.outline - box(0.4, 0.4, 5.6, 5.6))  # 66 % open
    floor = replace(plain, regions=(holed,))
    result = shaken([floor], **STRONG)
    stated = replace(floor, seismic=Seismic(drift_below=0.001))
    ours, theirs = result.put_on(Building((floor, stated))).floors
    found = {check.key: check.status for check in check_floor(ours, mesh_size=1.0).checks}
    assert found["drift:lateral:1"] == "conditional"
    assert not list(lateral_conditions(theirs))


def test_a_moment_that_reverses_along_a_span():
    beam, stations = Beam("b", (0, 0), (6, 0), 0.3, 0.5), np.array([0.0, 2, 3, 6])
    actions = BeamActions(beam, (6, 0), (0, 0), stations, *[np.zeros(4)] * 4, 0.3, "")
    own, across = BeamSway((0, 0), (6, 0), (80, -40), 20), BeamSway((0, 0), (0, 6), (99, 99), 99)
    moment, shear = sway_along(actions, [own, across])
    assert (moment, shear) == (approx([40, 0, 20, 80]), approx([20] * 4))


def test_beams_are_designed_for_the_earthquake():
    corners = [(0, 0), (SPAN, 0), (SPAN, SPAN), (0, SPAN)]
    beams = tuple(
        Beam(f"b{i}", corners[i - 1], corners[i], SIDE, 0.5, concrete=CONCRETE) for i in range(4)
    )
    floor = storey(1, beams=beams)
    (loaded,) = shaken([floor], **STRONG).put_on(Building((floor,))).floors
    result = check_floor(loaded, method="fem", mesh_size=1.0)
    span, sway = result.actions.beams[0], loaded.seismic.beams[0]
    assert sway.moments[0] == approx(-sway.moments[1], rel=0.01)
    top = next(c for c in result.checks if c.key == "beam_flexure:b0:1:top")
    gravity = -(1.2 * span.dead_moment + span.live_moment)[[0, -1]].min()
    assert top.demand == approx(gravity + abs(sway.moments[0]), rel=0.01)
    assert top.demand > 2 * span.hogging.max() and top.combination == "1.2D + 1L ± 1E"
    shear = next(c for c in result.checks if c.kind == "beam_shear" and c.elements == ("b0",))
    assert sway.shear < shear.demand < sway.shear + span.shear.max()
    assert not any("for gravity alone" in note for note in result.assumptions)
