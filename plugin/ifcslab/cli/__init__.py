"""The ``ifcslab`` command. Each of ``COMMANDS`` is a module with a function of its name.

It has a ``HELP`` too, and imports anything heavy inside the function, so that ``--help`` is quick.
"""

import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from ifcslab.cli import options
from ifcslab.cli.speaking import (
    SpeakingCommand,
    SpeakingGroup,
    language_of,
    print_error,
    print_usage_error,
)
from ifcslab.errors import InputError, WorkerError, cause_of
from ifcslab.language import Language
from ifcslab.printing import prepare_streams
from ifcslab.process import tune_process
from ifcslab.version import __version__
from slabengine.text import Text

COMMANDS = ("check", "view", "init", "diff", "openings", "coverage", "addon", "sample")
UNUSABLE_INPUT, INTERNAL_ERROR, INTERRUPTED = 2, 3, 130
_UsageError: Any = typer.BadParameter.__base__  # click's, or that of typer's own copy of it

app = typer.Typer(
    cls=SpeakingGroup,
    help=Text("Check the concrete floors of an IFC model."),
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _name in COMMANDS:
    _module = import_module(f"{__name__}.{_name}")
    app.command(_name, cls=SpeakingCommand, help=_module.HELP)(getattr(_module, _name))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"ifcslab {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, is_eager=True, help=Text("Show the version.")
        ),
    ] = False,
    lang: options.Lang = None,
) -> None:
    if lang:  # given before the command's name
        context.default_map = {name: {"lang": lang} for name in COMMANDS}


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command and exit with its status."""
    prepare_streams()
    if arguments is None:
        # Termination cleans up as Ctrl-C does.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        tune_process()
    words = sys.argv[1:] if arguments is None else list(arguments)
    language = language_of(words)
    status = _run(arguments, language)
    if status == INTERRUPTED:
        print(language.say(Text("Interrupted. No file was left half written.")), file=sys.stderr)
    sys.exit(status)


def _run(arguments: Sequence[str] | None, language: Language) -> int:
    try:
        return app(arguments, prog_name="ifcslab", standalone_mode=False, obj=language) or 0
    except InputError as error:
        print_error(cause_of(error), language)
        return UNUSABLE_INPUT
    except _UsageError as error:
        print_usage_error(error, language)
        return UNUSABLE_INPUT
    except WorkerError as error:
        print_error(error.message, language)
    except Exception as error:
        if os.environ.get("IFCSLAB_DEBUG"):
            raise
        fault = Text(
            "A fault in ifcslab stopped the run ({fault}). Set IFCSLAB_DEBUG=1 to see where.",
            fault=f"{type(error).__name__}: {error}",
        )
        print_error(fault, language)
    return INTERNAL_ERROR
