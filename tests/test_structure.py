"""Rules of the architecture that the code must keep."""

import ast
import subprocess
import sys

import pytest

from slabengine.codes import CODE_IDS
from tests import source
from tests.shared import ROOT

ENGINE = ROOT / "engine" / "slabengine"
NOT_FOR_THE_ENGINE = {"ifcslab", "ifcopenshell", "pyvista", "vtkmodules", "typer", "pydantic"}
MOST_DENSE = 0.05  # the share of a package's functions that may have over ten branches

# The parts of each package, from the ground up. A part imports only those on earlier lines.
LAYERS = {
    "slabengine": (
        "exports units",
        "text",
        "errors interaction model",
        "codes layout",
        "analysis bars compat",
        "checks idealise lateral live_reduction",
        "detailing results",
        "identical_floors precast prestress takedown",
        "members pipeline",
        "columns construction corbels diaphragms sloping walls",
        "footings",
        "earthquake member_checks member_parcels",
        "member_shares",
        "building cutting",
        "__init__",
    ),
    "ifcslab": (
        "compat errors guesses printing process version",
        "cache encoding language workers",
        "settings",
        "reading",
        "applying results",
        "questions",
        "run",
        "coverage viewer",
        "terminal writing",
        "hosts openings revisions",
        "cli",
        "__init__ __main__",
    ),
}
each_package = pytest.mark.parametrize("package", LAYERS)


def is_in(package, module):
    return module.partition(".")[0] == package


def part_of(module):
    return f"{module}.__init__".split(".")[1]


def nodes(folder):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            yield path.relative_to(ROOT), node


def imports(folder):
    for path, node in nodes(folder):
        if isinstance(node, ast.Import):
            yield from ((path, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ((path, f"{node.module}.{alias.name}") for alias in node.names)


def test_the_engine_imports_nothing_of_the_plugin():
    found = list(imports(ENGINE))
    assert found
    assert [pair for pair in found if pair[1].split(".")[0] in NOT_FOR_THE_ENGINE] == []


def test_the_engine_checks_a_floor_without_them():
    script = (
        f"import sys; sys.modules.update(dict.fromkeys({sorted(NOT_FOR_THE_ENGINE)}))\n"
        "from slabengine.pipeline import check_floor\n"
        "from tests.floors import tacna_floor\n"
        "print(check_floor(tacna_floor(), 'e060').status)"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert run.stdout.strip() == "pass", run.stderr


def test_no_check_or_analysis_knows_which_code_it_has():
    packages = [f"slabengine.codes.{code.replace('-', '_')}." for code in CODE_IDS]
    for folder in (ENGINE / name for name in ("analysis", "checks", "detailing", "layout")):
        assert [pair for pair in imports(folder) if pair[1].startswith(tuple(packages))] == []
        for path, node in nodes(folder):
            assert not (isinstance(node, ast.Constant) and node.value in CODE_IDS), path
            if isinstance(node, ast.Compare):
                assert "code.id" not in ast.unparse(node), path
                assert "code.title" not in ast.unparse(node), path


@each_package
def test_a_part_imports_only_the_layers_under_it(package):
    layer = {part: number for number, line in enumerate(LAYERS[package]) for part in line.split()}
    assert {part_of(module) for module in source.modules() if is_in(package, module)} == set(layer)
    upwards = [
        (importer, imported)
        for importer, imported in source.imports()
        if is_in(package, importer) and is_in(package, imported)
        if part_of(importer) != part_of(imported)
        if layer[part_of(importer)] <= layer[part_of(imported)]
    ]
    assert upwards == []


@each_package
def test_no_modules_import_each_other_in_a_circle(package):
    assert source.circles([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]) == [["a", "b", "c"]]
    assert source.circles([pair for pair in source.imports() if is_in(package, pair[0])]) == []


def test_no_class_name_means_two_things():
    assert source.repeated_classes() == {}


@each_package
def test_few_functions_are_dense(package):
    counts = [count for count, module, _ in source.functions() if is_in(package, module)]
    assert sum(count > source.MOST_BRANCHES for count in counts) < MOST_DENSE * len(counts)
