"""``ifcslab view``."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ifcslab.cli import options
from ifcslab.errors import InputError
from ifcslab.writing.atomic import require_folder, write_files
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.language import Language
    from ifcslab.settings import Settings
    from ifcslab.viewer.scene import Scene

SIDES = range(200, 8193)  # of a picture, in pixels
VIEWS = Text(
    "status, utilisation, moment, deflection, steel, strips, perimeters, bars, tendons, roles, "
    "mode or sway."
)
STORED = Text("Showing the stored results. For contours and bars, give -c SETTINGS or --recheck.")

HELP = Text("Show a model's results in 3D: in a window, as a picture, or as a page for a browser.")


def view(
    models: options.Models,
    settings: options.SettingsFile = None,
    code: options.Code = None,
    method: options.Method = None,
    screenshot: Annotated[
        Path | None,
        typer.Option(metavar="FILE.png", help=Text("Write a picture; needs no display.")),
    ] = None,
    html: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help=Text("Write a 3D page for a browser."))
    ] = None,
    floor: Annotated[
        str | None, typer.Option(metavar="NAME", help=Text("A floor's name, or its number from 1."))
    ] = None,
    show: Annotated[str, typer.Option(metavar="VIEW", help=VIEWS)] = "status",
    size: Annotated[str, typer.Option(metavar="WxH", help=Text("In pixels."))] = "1400x900",
    recheck: Annotated[
        bool, typer.Option("--recheck", help=Text("Ignore the results stored in a checked model."))
    ] = False,
    lang: options.Lang = None,
    units: options.Units = None,
    jobs: options.Jobs = None,
    no_cache: options.NoCache = False,
) -> None:
    pixels = _pixels(size)
    _require_file(screenshot, ".png")
    _require_file(html, ".html", ".htm")

    from ifcslab.viewer.render import Shot, open_window, render_pictures, require_display
    from ifcslab.viewer.web import scene_html

    stated = options.settings_of(settings, code=code, method=method, lang=lang, units=units)
    if not (screenshot or html):
        require_display()
    recheck = bool(recheck or settings or code or method)
    scene = _scene(models, stated, jobs, not no_cache, recheck)
    shot = Shot(floor, show, size=pixels)
    if html:  # first, since it can be had even without OpenGL
        _write(html, scene_html(scene, floor, show).encode(), models, stated.language)
    if screenshot:
        _write(screenshot, render_pictures(scene, [shot])[0], models, stated.language)
    if not (screenshot or html):
        open_window(scene, shot)


def _scene(
    models: list[Path], settings: Settings, jobs: int | None, cache: bool, recheck: bool
) -> Scene:
    from ifcslab.run import open_models, run_check
    from ifcslab.terminal.progress import showing_progress
    from ifcslab.viewer.building import scene_of
    from ifcslab.viewer.stored import has_results, stored_code, stored_scene

    files = open_models(models)
    if not recheck and any(has_results(f.ifc) for f in files):
        language = settings.language_under(stored_code(files))
        print(language.say(STORED))
        return stored_scene(files, language)
    with showing_progress(settings.language) as progress:
        return scene_of(run_check(files, settings, jobs=jobs, cache=cache, progress=progress))


def _pixels(size: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d+)\s*[xX×]\s*(\d+)", size)
    if not match or not all(int(side) in SIDES for side in match.groups()):
        raise InputError(
            Text(
                "--size takes a width and a height from {least} to {most}, such as 1400x900, not "
                "{size!r}.",
                least=SIDES[0],
                most=SIDES[-1],
                size=size,
            )
        )
    return int(match[1]), int(match[2])


def _require_file(path: Path | None, *suffixes: str) -> None:
    if path is not None:
        if path.suffix.lower() not in suffixes:
            raise InputError(
                Text("The name {path} must end in {suffix}.", path=str(path), suffix=suffixes[0])
            )
        require_folder(path.parent)


def _write(path: Path, content: bytes, models: list[Path], language: Language) -> None:
    write_files(path.parent, [(path.name, content)], keep=models)
    print(language.say(Text("Wrote {path}", path=str(path))))
