"""Floors side by side: the same results, and nothing left behind when a run is stopped."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from functools import partial

import psutil
import pytest

import ifcslab
from ifcslab.workers import Workers
from tests.benchmarks.models import tower
from tests.plugin.small import small_building
from tests.shared import ROOT

posix = pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals and limits")
PATIENCE = 120  # seconds, after which a process counts as hung


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A model of two equal floors and a roof, with the results of one job."""
    model = small_building(3).write(tmp_path_factory.mktemp("small") / "small.ifc")
    return model, ifcslab.check(model).to_json()


@pytest.fixture(scope="module")
def tall(tmp_path_factory):
    return tower(5, bays=(3, 3)).write(tmp_path_factory.mktemp("tall") / "tower.ifc")


def test_jobs_change_no_byte_and_need_no_main_guard(small, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, ifcslab\n"
        "sys.stdout.buffer.write(ifcslab.check(sys.argv[1], jobs=2).to_json().encode())\n"
    )
    done = subprocess.run([sys.executable, script, small[0]], capture_output=True, check=True)
    assert (done.stdout.decode(), done.stderr) == (small[1], b"")


def test_a_dask_cluster_gives_the_same_results(small):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, distributed.Client(cluster) as client:
        assert ifcslab.check(small[0], executor=client.get_executor()).to_json() == small[1]


def test_a_worker_hands_back_errors_and_may_print():
    with Workers(1) as pool:
        assert pool.submit(print, "noise", flush=True).result() is None
        with pytest.raises(ValueError, match="invalid literal"):
            pool.submit(int, "x").result()
        assert pool.submit(os.getpid).result() != os.getpid()


FORKS = """
import os, sys
from ifcslab import process, workers
from tests.floors import grid_floor

def has_parents_modules():
    with workers.floor_executor([grid_floor((5,), (5,))] * 2, 2, None) as pool:
        assert pool.submit(print, "noise", flush=True).result() is None
        return pool.submit(eval, "'tests.floors' in __import__('sys').modules").result()

print("once")
in_a_host = has_parents_modules()
process.tune_process()
in_the_command = has_parents_modules()
workers.LARGEST_FORK = 0
print(in_a_host, in_the_command, has_parents_modules())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="workers are forked only on Linux")
def test_workers_are_forks_only_of_our_own_process_while_it_is_small():
    done = subprocess.run([sys.executable, "-c", FORKS], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("once\nFalse True False\n", "")


def command(model, folder, *options):
    return [sys.executable, "-m", "ifcslab", "check", str(model), "-o", str(folder), *options]


@contextmanager
def at_work(model, folder):
    """The command and its two workers, once a floor is done."""
    line = command(model, folder, "--jobs", "2", "--method", "fem")
    # Tests that run in a shell's background inherit, and would pass on, an ignored Ctrl-C.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with psutil.Popen(line, preexec_fn=heed, **options) as parent:
        workers = []
        try:
            next(said for said in parent.stderr if "1/5" in said)
            workers = parent.children()
            assert len(workers) == 2
            yield parent, workers
        finally:
            for process in (parent, *workers):
                with suppress(psutil.NoSuchProcess):
                    process.kill()


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@posix
@pytest.mark.parametrize(
    ("stop", "status", "message"),
    [
        (lambda parent, _: os.killpg(parent.pid, signal.SIGINT), 130, "Interrupted"),
        (lambda parent, _: parent.terminate(), 130, "Interrupted"),
        (lambda parent, _: parent.kill(), -9, ""),
        (lambda _, workers: workers[0].kill(), 3, "A worker process was stopped"),
    ],
    ids=["Ctrl-C", "terminated", "killed parent", "killed worker"],
)
def test_a_stopped_run_leaves_no_file_and_no_process(tall, tmp_path, stop, status, message):
    (tmp_path / "results.json").write_text("earlier")
    with at_work(tall, tmp_path) as (parent, workers):
        stop(parent, workers)
        said = parent.communicate(timeout=PATIENCE)[1]
        deadline = time.monotonic() + PATIENCE
        while any(map(alive, workers)) and time.monotonic() < deadline:
            time.sleep(0.05)
        assert not any(map(alive, workers))
    assert parent.returncode == status
    assert message in said and "Traceback" not in said
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("results.json", "earlier")
    ]


@posix
def test_a_full_disk_leaves_no_file(small, tmp_path):
    """A limit on the size of files stands for it, in the outputs and in the cache."""
    import resource

    home = {"HOME": str(tmp_path), "XDG_CACHE_HOME": "", "IFCSLAB_NO_CACHE": "0"}
    done = subprocess.run(
        command(small[0], tmp_path / "out", "-q", "--jobs", "2", "--outputs", "json"),
        capture_output=True,
        text=True,
        env=os.environ | home | {"PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
    )
    assert done.returncode == 2 and done.stderr.startswith("Error: Nothing was written to")
    assert list(tmp_path.rglob("floors")) and not (tmp_path / "out").exists()
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
