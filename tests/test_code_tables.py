"""The codes stand alone, and their pages say where each clause is."""

import ast
from dataclasses import fields

import pytest

from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.rules.provisions import Provisions
from tests.code_tables import package_of, page_of, rewritten
from tests.shared import ROOT

CODES = ROOT / "engine/slabengine/codes"
# Rules that only a code with some other clause is asked for.
NOT_ASKED = {
    "shearhead_rule", "shearhead_arms", "topping_punching", "raised_strain", "ductile_strain",
    "hollow_share", "connector_share", "prestressed_web", "bent_bars", "torsion_gain",
    "hollow_stress", "inside_stirrups", "joint_stress",
}  # fmt: skip
# Eurocode 2 answers these in its own way, or not at all: it leaves earthquakes to EN 1998.
NOT_ASKED_OF_EC2 = {
    "shear_stresses", "stress_formula", "opening_reach", "root_fc", "creep_factor", "drift_rule",
    "drift_steel", "bundle_factor", "basic_hook_length", "deformed_mesh_length",
    "plain_mesh_length", "spiral_ratio", "ductile_frame", "joint_hook",
    "phi_corbel", "corbel_flexure", "confined_collector", "diaphragm_strength", "least_diaphragm",
    "plain_rule",
}  # fmt: skip


def subjects(code_id):
    code = get_code(code_id)
    found = (getattr(code, field.name) for field in fields(code))
    own = (type(each) for each in found if isinstance(each, Provisions))
    return [cls for cls in own if package_of(cls)]  # a subject may be left out


def imported(folder):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield node.module


@pytest.mark.parametrize("code_id", CODE_IDS)
def test_the_page_is_current(code_id):
    """If not, run ``python -m tests.code_tables``."""
    assert page_of(code_id).read_text("utf-8") == rewritten(code_id)


def test_a_clause_leads_to_its_check_and_function():
    row = (
        "| Table 22.6.5.2 | `punching`, `punching_reinforcement` | `punching_strength.vc_two_way` |"
    )
    assert row in rewritten("aci318-19")
    assert "| `joint_ties` | `joint_ties.av_over_s` |" in rewritten("nsr98")
    assert "| ACI 318-19 18.14.5 | `drift` | `aci318_19.connections.Aci19Drift` |" in rewritten(
        "ntc-bc"
    )


@pytest.mark.parametrize("code_id", CODE_IDS)
def test_a_code_answers_every_rule_and_borrows_no_whole_subject(code_id):
    others = {cls for other in CODE_IDS if other != code_id for cls in subjects(other)}
    for cls in subjects(code_id):
        missing = {name for name in dir(cls) if getattr(getattr(cls, name), "required", False)}
        if code_id == "ec2":  # some of its values come from its parameters
            missing -= {*NOT_ASKED_OF_EC2, *vars(getattr(get_code(code_id), cls.subject))}
        assert missing <= NOT_ASKED, cls
        assert not others & set(cls.__mro__), cls


def test_the_abstract_rules_import_no_code_and_no_code_imports_a_check():
    packages = tuple(f"slabengine.codes.{package_of(subjects(each)[0])}" for each in CODE_IDS)
    assert [name for name in imported(CODES / "rules") if name.startswith(packages)] == []
    above = ("slabengine.checks", "slabengine.analysis", "slabengine.compat")
    assert [name for name in imported(CODES) if name.startswith(above)] == []
