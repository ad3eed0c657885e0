"""The table [ec2]."""

import tomllib
from dataclasses import fields

import pytest
from pydantic import ValidationError

import ifcslab
from ifcslab.applying import code_of
from ifcslab.settings.schema import Settings
from ifcslab.settings.schema.eurocode import EurocodeSettings
from ifcslab.writing.settings_file import _eurocode_keys
from slabengine.codes.ec2.parameters import Parameters
from slabengine.identical_floors import spelled_out
from tests.shared import real_model


def under(code="ec2", **table):
    return code_of(Settings.model_validate({"code": code, "ec2": table}))


def test_every_parameter_is_a_setting_and_the_template_holds_the_defaults():
    assert set(EurocodeSettings.model_fields) == {field.name for field in fields(Parameters)}
    table = tomllib.loads("\n".join(line.removeprefix("# ") for line in _eurocode_keys()))
    assert under(**table).members.national.changed() == ("crack_width", "fire_resistance")


def test_a_parameter_reaches_the_rules_and_the_key_of_the_cache():
    british = under(alpha_cc=0.85, k_max=2, cover_deviation="0 mm")
    assert (british.connections.national.k_max, british.practice.national.cover_deviation) == (2, 0)
    assert spelled_out(british) != spelled_out(under()) == spelled_out(under(k_max=1.5))


def test_another_code_leaves_the_table_alone():
    assert under("aci318-19", k_max=2).id == "aci318-19"


@pytest.mark.parametrize(
    "table",
    [
        {"gamma_c": 0.9},
        {"fire_resistance": "REI 45"},
        {"structural_class": 7},
        {"humidity": 50},
        {"crack_width": "3 mm"},
        {"kmaxx": 2},
    ],
)
def test_a_wrong_value_is_refused(table):
    with pytest.raises(ValidationError):
        under(**table)


@pytest.mark.real_model
def test_wide_perimeters_among_slabs_drawn_bay_by_bay():
    (floor,) = ifcslab.check(real_model("etabs_bays"), code="ec2", method="fem").floors
    assert [check.kind for check in floor.checks if check.status == "not_checked"] == []
