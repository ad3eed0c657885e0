"""Corbels, from a column's body or the settings to their checks."""

import pytest
import shapely
from pytest import approx

from ifc_samples.bays import Bays
from ifc_samples.builder import Builder
from ifc_samples.document import Drawing
from ifc_samples.solids import Prism, rectangle
from ifcslab.errors import InputError
from ifcslab.run import open_models, read_models
from ifcslab.settings import load_settings
from slabengine.building import check_building
from slabengine.codes import get_code
from slabengine.corbels import check_corbels
from slabengine.members import LoadedBuilding
from slabengine.model.corbels import Corbel

OUTWARDS = shapely.box(-0.5, -0.2, -0.2, 0.2)
LOADED = {"name": "Column A1", "dead": "100 kN", "live": "50 kN"}


def model(projection=OUTWARDS, levels=(1.5, 2.0), beam=False):
    builder, bays = Builder("corbel", Drawing()), Bays((1, 1), (5.0, 5.0))
    concrete = builder.concrete("Concrete 28 MPa", 28)
    storeys = bays.start(builder, 1, 3.0)
    for name, at in bays.crossings():
        parts = [Prism(rectangle(at, 0.4), 0.0, 3.0)]
        parts += [Prism(projection, *levels)] * (name == "A1")
        builder.element("IfcColumn", f"Column {name}", storeys[0], parts, concrete)
    builder.slab(storeys[1], bays.outline(0.2), 0.2, material=concrete)
    if beam:
        builder.beam("Beam", storeys[1], (0.2, 0), (4.8, 0), 0.3, 0.5, material=concrete)
    return builder.finish()


def read(file, *entries):
    return read_models(open_models(file), load_settings({"corbels": list(entries)})).building


def checked(building, floors=()):
    floors = {each.floor.name: each for each in floors}
    return list(check_corbels(LoadedBuilding(building, get_code("aci318-19"), floors)))


def test_a_corbel_is_found_in_a_columns_body_and_a_capital_is_not():
    (corbel,) = (part for part in read(model()).parts if isinstance(part, Corbel))
    assert (corbel.reach, corbel.width, corbel.depth, corbel.tip_depth) == approx(
        (0.3, 0.4, 0.5, 0.5)
    )
    (result,) = checked(read(model()))
    assert result.status == "not_checked" and "[[corbels]]" in result.checks[0].note
    assert checked(read(model(rectangle((0, 0), 1.0), (2.5, 2.8)))) == []


def test_a_stated_load_is_designed_for_and_goes_down_the_column():
    building = read(model(), LOADED)
    (result,) = checked(building)
    own = 0.3 * 0.4 * 0.5 * result.member.concrete.unit_weight
    assert result.status == "pass"
    assert result.checks[0].demand == approx(1.2 * (100 + own) + 1.6 * 50)
    assert sum(each.live for each in building.uprights) == approx(50)


def test_weak_bars_or_too_much_load_fail():
    for change in ({"bars": "2 x 10 mm"}, {"ties": "6 mm @ 250 mm"}, {"dead": "900 kN"}):
        assert checked(read(model(), LOADED | change))[0].status == "fail"


def test_a_beam_that_sits_on_a_corbel_loads_it():
    building = read(model(shapely.box(0.2, -0.2, 0.5, 0.2), (2.1, 2.5), beam=True))
    floors = check_building(building, method="fem", mesh_size=0.9, members=False).floors
    (result,) = checked(building, floors)
    reaction = next(each for each in floors[0].plate.reactions if each.id == result.member.id)
    assert 0.3 < result.checks[0].demand / (1.2 * reaction.dead + 1.6 * reaction.live) < 1.05


def test_a_corbel_can_be_stated_whole():
    sizes = {"name": "Column B2", "width": "350 mm", "depth": "450 mm", "reach": "300 mm"}
    assert [each.status for each in checked(read(model(), LOADED, LOADED | sizes))] == ["pass"] * 2
    with pytest.raises(InputError, match="no element with a corbel"):
        read(model(), LOADED | {"name": "Column B2"})
    with pytest.raises(InputError, match="reach as far as its arm"):
        read(model(), LOADED | {"arm": "400 mm"})
    with pytest.raises(InputError, match="together"):
        read(model(), LOADED | {"width": "400 mm"})
