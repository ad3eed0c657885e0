"""Waiting for files to be saved."""

from collections.abc import Iterable
from pathlib import Path
from time import sleep

POLL = 0.5  # seconds; a file that stays the same for this long is taken to be saved whole

Stamps = dict[Path, tuple[int, int] | None]  # time of change and size; None while it is missing


def stamps_of(paths: Iterable[Path]) -> Stamps:
    return {path: _stamp(path) for path in paths}


def wait_for_save(before: Stamps) -> None:
    """Return once a file differs from its stamp, and all have stopped changing."""
    last = before
    while True:
        sleep(POLL)
        now = stamps_of(before)
        if now != before and now == last:
            return
        last = now


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:  # many programs save by deleting and renaming
        return None
    return status.st_mtime_ns, status.st_size
