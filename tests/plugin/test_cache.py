"""Floors kept between runs."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import ifcslab
import slabengine
from ifcslab import cache
from ifcslab.cache import FloorCache, program_digest, user_cache
from ifcslab.cli import main
from slabengine import building
from slabengine.building import Job
from slabengine.codes import get_code
from slabengine.pipeline import check_prepared
from tests.floors import grid_floor
from tests.plugin.small import small_building

JOB = Job(grid_floor((5,), (5,)), get_code("aci318-19"), "fem", None)


@pytest.fixture(scope="module")
def result():
    return check_prepared(*JOB)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Stands for the user's cache folder."""
    monkeypatch.setattr(cache, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    return tmp_path / "cache" / "floors"


@pytest.fixture
def solved(monkeypatch):
    """The names of the floors that are solved."""
    names = []

    def counting(floor, *rest):
        names.append(floor.name)
        return check_prepared(floor, *rest)

    monkeypatch.setattr(building, "check_prepared", counting)
    return names


def test_only_changed_floors_are_solved_again(folder, solved):
    model = small_building(2).finish()
    first = ifcslab.check(model, cache=True).to_json()
    assert ifcslab.check(model, cache=True).to_json() == first
    assert solved == ["Level 2", "Level 1"]
    changed = {"floors": [{"storey": "Level 1", "live": "4 kPa"}]}
    cached = ifcslab.check(model, changed, cache=True).to_json()
    assert solved[2:] == ["Level 1"]
    assert cached == ifcslab.check(model, changed).to_json() != first


def test_the_command_keeps_floors_unless_told_not_to(folder, solved, tmp_path, monkeypatch):
    monkeypatch.delenv("IFCSLAB_NO_CACHE")
    model = small_building().write(tmp_path / "small.ifc")
    for options, count in (([], 1), ([], 1), (["--no-cache"], 2)):
        with pytest.raises(SystemExit, match="0"):
            main(["check", str(model), "-o", str(tmp_path), "--outputs", "json", *options])
        assert len(solved) == count


def test_the_api_leaves_the_cache_alone(folder):
    ifcslab.check(small_building().finish())
    assert not folder.exists()


def test_everything_that_affects_a_floor_is_in_its_key(tmp_path, result):
    kept = FloorCache(tmp_path)
    kept.save(JOB, result)
    heavier = [replace(each, dead=each.dead + 0.1) for each in JOB.code.loading.gravity]
    changes = [
        {"floor": grid_floor((5,), (5,), live=2.5 + 1e-12)},
        {"floor": grid_floor((5,), (5 + 1e-12,))},
        {"code": get_code("aci318-11")},
        {"code": replace(JOB.code, loading=JOB.code.loading.with_factors(heavier, []))},
        {"method": "auto"},
        {"mesh_size": 0.5},
    ]
    assert kept.load(JOB._replace(floor=grid_floor((5,), (5,)))).checks == result.checks
    assert [kept.load(JOB._replace(**change)) for change in changes] == [None] * len(changes)


def test_what_is_derived_from_a_floor_is_kept_only_for_the_same_arguments(tmp_path, result):
    calls = []

    def record(floor, storey):
        calls.append(storey)
        return storey, len(floor.checks)

    other, whole = replace(result, checks=result.checks[:1]), len(result.checks)
    first = FloorCache(tmp_path)
    first.save(JOB, result)
    first.save(JOB._replace(mesh_size=0.5), other)
    first.derived(record, result, "A")
    kept = FloorCache(tmp_path)
    loaded = kept.load(JOB)
    assert (kept.derived(record, loaded, "A"), calls) == (("A", whole), ["A"])
    assert kept.derived(record, loaded, "B") == ("B", whole)
    assert kept.derived(record, kept.load(JOB._replace(mesh_size=0.5)), "A") == ("A", 1)
    assert kept.derived(record, replace(loaded, checks=()), "A") == ("A", 0)  # as when held down


def test_another_plugin_derives_again(tmp_path, result, monkeypatch):
    monkeypatch.setattr(cache, "__file__", str(tmp_path / "cache.py"))
    for source in ("FIGURES = 8", "FIGURES = 6"):
        (tmp_path / "inputs.py").write_text(source)
        kept = FloorCache(tmp_path)
        kept.save(JOB, result)
        assert kept.derived(lambda _, source=source: source, result) == source


def test_another_program_or_library_has_another_key(tmp_path, monkeypatch):
    monkeypatch.setattr(slabengine, "__file__", str(tmp_path / "__init__.py"))
    digests = {program_digest()}
    (tmp_path / "rules.py").write_text("PHI = 0.75")
    digests.add(program_digest())
    monkeypatch.setattr("scipy.__version__", "99")
    assert len(digests | {program_digest()}) == 3


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-9], lambda b: b.replace(b"pass", b"fail")]
)
def test_a_damaged_entry_is_ignored(tmp_path, result, damage):
    kept = FloorCache(tmp_path)
    kept.save(JOB, result)
    (entry,) = tmp_path.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert kept.load(JOB) is None


def test_a_fault_is_not_kept(tmp_path, result):
    FloorCache(tmp_path).save(
        JOB, replace(result, checks=(replace(result.checks[0], kind="fault"),))
    )
    assert not list(tmp_path.iterdir())


def test_the_entries_used_longest_ago_make_room(tmp_path, result):
    first, second, third = (JOB._replace(mesh_size=size) for size in (1.0, 2.0, 3.0))
    FloorCache(tmp_path).save(first, result)
    kept = FloorCache(tmp_path, max_bytes=2.5 * next(tmp_path.iterdir()).stat().st_size)
    kept.save(second, result)
    for entry in tmp_path.iterdir():
        os.utime(entry, (0, 0))
    kept.load(first)
    kept.save(third, result)
    assert [bool(kept.load(job)) for job in (first, second, third)] == [True, False, True]


def test_runs_may_share_the_folder(tmp_path, result):
    def run(kept):
        kept.save(JOB, result)
        return kept.load(JOB)

    with ThreadPoolExecutor(4) as threads:
        loaded = [each for each in threads.map(run, [FloorCache(tmp_path)] * 12) if each]
    assert loaded and all(each.checks == result.checks for each in loaded)
    assert len(list(tmp_path.iterdir())) == 1


def test_a_folder_that_cannot_be_written_stops_nothing(folder, result):
    FloorCache(folder).save(JOB, result)  # it does not exist
    folder.parent.write_text("a file in the way")
    assert user_cache() is None


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX permissions")
def test_a_folder_that_others_can_write_is_not_used(folder):
    assert user_cache()
    folder.chmod(0o777)
    assert user_cache() is None
