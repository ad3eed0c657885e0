"""Writing a set of files so that either all of them change or none does."""

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ifcslab.errors import InputError, cause_of
from slabengine.text import Text

File = tuple[str, bytes]  # a name and its content


def write_files(directory: Path, files: Iterable[File], keep: Sequence[Path] = ()) -> list[Path]:
    """Write into a staging folder, then move into place. No path in ``keep`` is ever replaced."""
    created = [folder for folder in (directory, *directory.parents) if not os.path.lexists(folder)]
    try:
        files = list(files)  # first, so that a process killed at work leaves nothing behind
        directory.mkdir(parents=True, exist_ok=True)
        with _staging(directory) as staging:
            names = [_stage(staging, directory, file, keep) for file in files]
            with _uninterrupted():
                _move_in(staging, directory, names)
    except BaseException as error:
        for folder in created:
            with suppress(OSError):
                folder.rmdir()
        if isinstance(error, OSError):
            raise InputError(
                Text(
                    "Nothing was written to {directory}: {cause}.",
                    directory=str(directory),
                    cause=cause_of(error),
                )
            ) from None
        raise
    return [directory / name for name in names]


def require_folder(directory: Path) -> None:
    """Refuse, before any work is done, a place that cannot become a folder to write in."""
    existing = next(p for p in (directory, *directory.absolute().parents) if os.path.lexists(p))
    if not existing.is_dir():
        raise InputError(
            Text(
                "The output folder {directory} cannot be made: {existing} is a file.",
                directory=str(directory),
                existing=str(existing),
            )
        )
    if not os.access(existing, os.W_OK):
        raise InputError(
            Text(
                "The output folder {directory} cannot be used: {existing} is read-only.",
                directory=str(directory),
                existing=str(existing),
            )
        )


@contextmanager
def _staging(directory: Path) -> Iterator[Path]:
    # Not mkdtemp: on Windows, files keep the owner-only rights of its folder once they are moved.
    staging = directory / f".ifcslab-{secrets.token_hex(8)}"
    staging.mkdir()
    try:
        (staging / "new").mkdir()
        (staging / "old").mkdir()
        yield staging
    finally:
        with _uninterrupted():
            shutil.rmtree(staging / "new", ignore_errors=True)
            for folder in (staging / "old", staging):  # they stay if they hold an earlier output
                with suppress(OSError):
                    folder.rmdir()


def _stage(staging: Path, directory: Path, file: File, keep: Sequence[Path]) -> str:
    name, content = file
    target = directory / name
    if target.is_dir():
        raise InputError(Text("Nothing was written: {target} is a folder.", target=str(target)))
    if target.exists() and any(path.exists() and target.samefile(path) for path in keep):
        raise InputError(
            Text(
                "Nothing was written: {target} is an input. Choose another place with -o.",
                target=str(target),
            )
        )
    with (staging / "new" / name).open("xb") as stream:
        stream.write(content)
    return name


def _move_in(staging: Path, directory: Path, names: list[str]) -> None:
    """Rename each file into place; if one cannot be, as when it is open in Excel, undo all."""
    moves: list[tuple[Path, Path]] = []
    for name in names:
        if os.path.lexists(directory / name):
            moves.append((directory / name, staging / "old" / name))
        moves.append((staging / "new" / name, directory / name))
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except OSError as error:
        cause = Text(
            "{file} cannot be replaced ({cause}); is it open?",
            file=moves[len(done)][0].name,
            cause=cause_of(error),
        )
        if stuck := _undo(done):
            raise InputError(
                Text(
                    "The outputs in {directory} are mixed: {cause} These could not be put back as "
                    "they were: {stuck}. Any earlier version is kept in {folder}. Close the "
                    "files and run again.",
                    directory=str(directory),
                    cause=cause,
                    stuck=", ".join(stuck),
                    folder=str(staging / "old"),
                )
            ) from None
        raise OSError(error.errno, cause) from error
    shutil.rmtree(staging / "old", ignore_errors=True)


def _undo(moves: list[tuple[Path, Path]]) -> list[str]:
    """Undo every move that can be undone, and name the files of the others."""
    stuck: dict[str, None] = {}
    for source, target in reversed(moves):
        try:
            target.replace(source)
            stuck.pop(source.name, None)  # the old file took the place of a new one that was stuck
        except OSError:
            stuck[source.name] = None
    return sorted(stuck)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C and termination back until a short step is over."""
    held: list[int] = []
    handlers = {}
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            if signal.getsignal(number) is not None:
                handlers[number] = signal.signal(number, lambda caught, _: held.append(caught))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for caught in held[:1]:
            signal.raise_signal(caught)
