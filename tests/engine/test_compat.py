"""Old names still lead somewhere, and a code written for the first release keeps its answers."""

import pickle
from dataclasses import replace
from importlib import import_module
from pkgutil import resolve_name

import pytest
from pytest import approx

from slabengine.checks.connections import check_connections
from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.rules.bars import BarRules
from slabengine.codes.rules.connections import ConnectionRules
from slabengine.codes.rules.connections.terms import Critical, DriftRule, SteelRule
from slabengine.codes.rules.loading import LoadingRules
from slabengine.codes.rules.members import MemberRules, Section, ShearState
from slabengine.compat.names import ATTRIBUTES, MODULES, NAMES
from slabengine.detailing.required.cut_offs import CutOffs
from slabengine.model import Steel
from slabengine.units import MPA
from tests.connections import C30, connection, floor_around, only, rectangle, subject_with
from tests.floors import grid_floor
from tests.reinforced import reinforced

ACI = get_code("aci318-19")
SECTION = Critical(2.4, 0.2, C30)
VC = 0.33 * 30**0.5 * MPA  # Table 22.6.5.2(a)


def checks_under(rules, **fields):
    floor = floor_around(rectangle(0.4), **fields)
    subject = subject_with(floor, connection(floor.columns[0], 300))
    return check_connections(replace(subject, code=replace(ACI, connections=rules))).checks


def test_every_row_of_the_tables_leads_somewhere():
    for old, new in MODULES.items():
        name = next(name for name in vars(import_module(new)) if not name.startswith("_"))
        assert getattr(import_module(old), name) is getattr(import_module(new), name)
    for module, names in NAMES.items():
        for old, new in names.items():
            assert getattr(import_module(module), old) is resolve_name(new), (module, old)
    for cls, attributes in ATTRIBUTES.items():
        for old, new in attributes.items():
            holders = [resolve_name(cls), *resolve_name(cls).__subclasses__()]
            assert any(old in vars(holder) for holder in holders), (cls, old)
            assert ":" not in new or callable(resolve_name(new))


def test_a_name_that_never_existed_is_still_an_error():
    with pytest.raises(ImportError):
        from slabengine.codes.rules.members import NoSuchRules  # noqa: F401


def test_subclasses_of_the_released_classes_answer_as_aci():
    connections, members, loading = (
        type("Own", (base,), {})() for base in (ConnectionRules, MemberRules, LoadingRules)
    )
    assert only(checks_under(connections), "punching").capacity == approx(0.75 * VC)
    web = Section(0.3, 0.5, 0.55, C30, Steel())
    shear = members.concrete_shear(web, ShearState(0.0, stirrups=True))
    assert shear == approx(0.75 * 0.17 * 30**0.5 * MPA * 0.3 * 0.5)
    assert loading.factored(10, 5) == approx(1.2 * 10 + 1.6 * 5)


@pytest.mark.parametrize(
    "base", [ConnectionRules, "slabengine.codes.aci318_11.connections:Connections"]
)
def test_a_method_overridden_by_its_old_name_is_the_one_used(base):
    class Halved(resolve_name(base) if isinstance(base, str) else base):
        def plain_strength(self, section):
            strength = super().plain_strength(section)
            assert section.alpha_d_b0 == approx(40 * 0.2 / 2.4)
            return strength._replace(stress=strength.stress / 2, values=section.values())

    assert only(checks_under(Halved()), "punching").capacity == approx(0.75 * VC / 2)


def test_a_released_switch_for_a_national_clause_still_adds_its_check():
    class Flush(ConnectionRules):
        def column_within_slab(self):
            return "Own 1"

    check = only(checks_under(Flush(), slab=rectangle(6, x=2.9)), "column_position")
    assert (check.clause, check.status) == ("Own 1", "fail")


def test_old_fields_are_keywords_and_attributes_with_their_defaults():
    rule = SteelRule(clause="", concrete=1.0, most=2.0, spacing=0.1, gap=0.2)
    assert (rule.most, rule.vn_max, rule.highest_fy) == (2.0, 2.0, 420 * MPA)
    assert replace(rule, most=3.0).vn_max == 3.0
    assert DriftRule(clause="").limit(0.4) == approx(0.035 - 0.05 * 0.4)


@pytest.mark.parametrize("code_id", CODE_IDS[:6])  # those that the old helpers were released with
def test_each_code_keeps_its_old_type_and_helpers_across_processes(code_id):
    code = pickle.loads(pickle.dumps(get_code(code_id)))
    assert isinstance(code.bars, BarRules)
    assert isinstance(code.members, MemberRules)
    assert not isinstance(code.members, BarRules)
    assert code.connections.plain_strength(SECTION) == code.connections.vc_two_way(SECTION)
    assert (code.connections.column_within_slab() is None) == (code_id != "ntc-bc")


def test_the_index_of_bars_still_tells_where_they_stop():
    subject = reinforced(grid_floor((6, 6), (6,), live=5.0))
    index, cut_offs = subject.bars.crossings, CutOffs(subject)
    stops = index.stops(cut_offs.sections)["top"]
    away = stops.sense * (stops.station - cut_offs.stations[stops.cut])
    assert len(stops) and (away >= 0).all()
    assert set(stops.station) <= {*index.runs.start, *index.runs.end}
