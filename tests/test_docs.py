"""The manual's examples run as written, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from ifcslab.cli import main
from ifcslab.results import load_results
from tests import diagrams
from tests.shared import ROOT, SAMPLES

PAGES = sorted([*ROOT.glob("README*.md"), SAMPLES / "README.md", *(ROOT / "docs").rglob("*.md")])


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def commands(block):
    """Its ifcslab commands, but for one that would wait for its window to be closed."""
    for line in block.replace("\\\n", " ").splitlines():
        words = shlex.split(line.rpartition("&& ")[2], comments=True)
        opens_window = "view" in words and not {"--html", "--screenshot"} & set(words)
        if words[:1] == ["ifcslab"] and not opens_window:
            yield words[1:]


def has_examples(page):
    return any(kind == "python" or (kind == "sh" and any(commands(b))) for kind, b in blocks(page))


def name(page):
    return page.relative_to(ROOT).as_posix()


def run_examples(page, capsys):
    """A TOML block that opens with a file's name is saved under it, or added to that file."""
    for kind, block in blocks(page):
        if kind == "toml" and (saved := re.match(r"# (add to |añadir a )?(\S+\.toml)\n", block)):
            with Path(saved[2]).open("a" if saved[1] else "w", encoding="utf-8") as file:
                file.write(block)
        elif kind == "python":
            exec(block, {"__name__": "__main__"})
        elif kind == "sh":
            for arguments in commands(block):
                with pytest.raises(SystemExit) as stop:
                    main(arguments)
                error = capsys.readouterr().err
                assert stop.value.code == 0 or "OpenGL" in error, (arguments, error)


@pytest.mark.parametrize("page", [page for page in PAGES if has_examples(page)], ids=name)
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    # As for a user, the commands share a cache; this one lasts for one run of the tests.
    monkeypatch.delenv("IFCSLAB_NO_CACHE")
    monkeypatch.setattr("ifcslab.cache.user_cache_path", lambda *_, **__: tmp_path.parent / "cache")
    shutil.copytree(SAMPLES, tmp_path / SAMPLES.name)
    monkeypatch.chdir(tmp_path)
    run_examples(page, capsys)
    if page.stem == "tutorial":
        first, second = (load_results(f"{run}/results.json") for run in ("first", "second"))
        assert (first.status, len(first.questions)) == ("not_checked", 1)
        assert (second.status, len(second.grouped_findings)) == ("conditional", 1)
        assert f"{second.floors[0].max_ratio:.2f}" in page.read_text("utf-8")
        assert Path("signed/report.pdf").exists()


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs, f"{target}#{anchor}"


def test_the_readme_links_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    others = {name(page) for page in PAGES} - {"README.md"}
    assert {page for page in others if f"]({page}" not in readme} == set()


@pytest.mark.parametrize("file", diagrams.DIAGRAMS)
def test_the_diagrams_are_what_the_script_draws(file):
    assert (diagrams.FOLDER / file).read_text("utf-8") == diagrams.DIAGRAMS[file]().svg()
