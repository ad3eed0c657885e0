"""The rows of the table: what is timed, against what, and the target."""

import json
import os
import pickle
import shutil
import sys
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import NamedTuple

from ifcslab.writing.outputs import choose_outputs
from tests.benchmarks import models
from tests.benchmarks.measure import Cost, measure
from tests.plugin.lateral import buildings
from tests.shared import SHARED

PEERS = Path(__file__).with_name("peers.py")
REAL_MODELS = (
    "hhs_flat", "cn_frame10", "archicad_flat", "allplan_flat", "digitalhub", "nav_rotated",
    "duplex_frame", "br_rebar", "etabs_bays", "cype_waffle",
)  # fmt: skip


class Row(NamedTuple):
    work: str
    against: str
    ours: Cost
    theirs: Cost
    most: float  # the target, for the ratio of times
    most_memory: float = float("inf")

    @property
    def ratio(self):
        return self.ours.seconds / self.theirs.seconds

    @property
    def met(self):
        return self.ratio <= self.most and self.ours.memory <= self.most_memory


def _typical(costs):
    """The median time and the greatest memory."""
    return Cost(median(cost.seconds for cost in costs), max(cost.memory for cost in costs))


class Bench:
    """Runs each command once for all the rows that need it."""

    def __init__(self, folder, repeats):
        self._folder, self._repeats, self._costs = folder, repeats, {}
        self._settings = folder / "settings.toml"
        self._settings.write_text(models.SETTINGS)

    def path(self, name):
        return self._folder / f"{name}.ifc"

    def cost(self, *arguments):
        """Of Python with these arguments."""
        if arguments not in self._costs:
            command = [sys.executable, *map(str, arguments)]
            self._costs[arguments] = _typical([measure(command) for _ in range(self._repeats)])
        return self._costs[arguments]

    def check(self, model, *options, outputs="json,ifc"):
        fixed = "--method", "fem", "--no-cache", "--outputs", outputs, "-o", self._out(model)
        return self.cost("-m", "ifcslab", "check", model, *fixed, *options)

    def revised(self, *builders):
        """The costs of checking a building and then its revision, from an empty cache."""
        home, model = self._folder / "home", self.path("revised")
        places = dict.fromkeys(
            ("HOME", "XDG_CACHE_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"), str(home)
        )
        environment = os.environ | places
        environment.pop("IFCSLAB_NO_CACHE", None)
        options = "--method", "fem", "--outputs", "json,ifc", "-o", self._out(model)
        arguments = "-m", "ifcslab", "check", model, "-c", self._settings, *options
        runs = [[] for _ in builders]
        for _ in range(self._repeats):
            shutil.rmtree(home, ignore_errors=True)
            for builder, costs in zip(builders, runs, strict=True):
                builder.write(model)
                costs.append(measure([sys.executable, *map(str, arguments)], environment))
        return map(_typical, runs)

    def generated(self, name, builder):
        return self.written(builder.write(self.path(name)))

    def written(self, model):
        """The cost of a generated building, all of whose floors must have been analysed."""
        cost = self.check(model, "-c", self._settings)
        floors = json.loads((self._out(model) / "results.json").read_bytes())["floors"]
        if not floors or any(floor["status"] == "not_checked" for floor in floors):
            raise SystemExit(f"A floor of {model.stem} was not checked, so its time means nothing.")
        return cost

    def _out(self, model):
        return self._folder / model.stem

    @cached_property
    def pynite(self):
        return self.cost(PEERS, "pynite")

    @cached_property
    def plate(self):
        return self.generated("plate", models.flat_plate())

    @cached_property
    def tower(self):
        return self.generated("tower", models.tower(30))


def plate(bench):
    against = "PyNiteFEA's linear analysis of it"
    return Row("One 30 x 24 m flat plate", against, bench.plate, bench.pynite, 0.05)


def tower(bench):
    work = "30 storeys of 1,100 m², no two alike"
    return Row(work, "PyNiteFEA on that one plate", bench.tower, bench.pynite, 0.6, 2e9)


def real(bench):
    paths = [_real_model(name) for name in REAL_MODELS]
    pairs = [(bench.check(path), bench.cost(PEERS, "tessellate", path)) for path in paths]
    ours, theirs = (
        Cost(sum(cost.seconds for cost in costs), max(cost.memory for cost in costs))
        for costs in zip(*pairs, strict=True)
    )
    return Row("Ten real models", "Opening and tessellating them", ours, theirs, 2.5)


def again(bench):
    first, second = bench.revised(models.tower(30), models.tower(30, moved=15))
    return Row("The 30 storeys again, with one hole moved", "Their first run", second, first, 0.25)


def storeys(bench):
    return Row("30 storeys", "3 storeys", bench.tower, bench.generated("low", models.tower(3)), 11)


def area(bench):
    large = bench.generated("large", models.flat_plate((20, 10)))
    return Row("A plate of 7,200 m²", "A plate of 720 m²", large, bench.plate, 12)


def outputs(bench):
    model = _real_model("hhs_flat")
    every, two = bench.check(model, outputs=",".join(choose_outputs(None))), bench.check(model)
    return Row("All default outputs, hhs_flat", "json and ifc alone", every, two, 1.4)


def furnished(bench):
    model = models.furnished(bench.path("furnished"), 150)
    ours, theirs = bench.written(model), bench.cost(PEERS, "open", model)
    work = "The plate in a 150 MB model, mostly furniture and services"
    return Row(work, "Opening it with IfcOpenShell", ours, theirs, 3, 3 * theirs.memory)


def lateral(bench):
    if not find_spec("opensees"):
        raise FileNotFoundError("OpenSees is not installed")
    stored, first, second = (bench.path("lateral").with_suffix(end) for end in (".0", ".1", ".2"))
    stored.write_bytes(pickle.dumps(buildings.read(buildings.TOWER)))
    ours = bench.cost("-m", "tests.benchmarks.lateral", first, "ours", stored, buildings.MODULUS)
    theirs = bench.cost("-m", "tests.benchmarks.lateral", second, "opensees")
    periods = [json.loads(path.read_text())[:3] for path in (first, second)]
    if any(abs(a / b - 1) > 0.03 for a, b in zip(*periods, strict=True)):
        raise SystemExit(f"The periods differ, so the times mean nothing: {periods}")
    return Row("The modes of 30 storeys", "OpenSees", ours, theirs, 0.1, 2e9)


def _real_model(name):
    path = SHARED / "models" / f"{name}.ifc"
    if not path.exists():
        raise FileNotFoundError(f"../shared/models/{path.name} is not here")
    return path


ROWS = {
    row.__name__: row
    for row in (plate, tower, real, again, storeys, area, outputs, furnished, lateral)
}
