"""``ifcslab coverage``."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from ifcslab.cli import options
from slabengine.text import Text

HELP = Text("Check each model in a folder, and print how much of it could be judged.")


def coverage(
    folder: Annotated[Path, typer.Argument(help=Text("A folder of .ifc and .ifczip files."))],
    code: options.Code = None,
    method: options.Method = None,
    lang: options.Lang = None,
    jobs: options.Jobs = None,
) -> None:
    from ifcslab.coverage import cover_each, models_in
    from ifcslab.terminal.coverage import print_coverage
    from ifcslab.terminal.progress import showing_progress

    settings = options.settings_of(code=code, method=method, lang=lang)
    language, paths = settings.language, models_in(folder)
    rows = []
    covered = cover_each(folder, paths, settings, jobs)
    with showing_progress(language) as progress, closing(covered):
        for done, path in enumerate(paths):
            progress(Text("Checking {model}", model=path.name), done, len(paths))
            rows.append(next(covered))
    print_coverage(rows, language)
