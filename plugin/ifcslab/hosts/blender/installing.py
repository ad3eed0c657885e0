"""Installs the engine's libraries in a private folder, with Blender's own Python and pip.

They are put in a folder of their own and tried there. Only then does that folder get its name and
its mark, so an engine is either whole or absent.
"""

import hashlib
import os
import re
import shutil
import sys
import sysconfig
import tempfile
import threading
import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from .programs import Program, log_lines, private_python, stop
from .words import PanelError, t

MEGABYTE = 10**6
DOWNLOAD_MB, INSTALLED_MB = 180, 600  # measured on Linux
MARK = "installed.txt"
LOOK_SECONDS, MEASURE_EVERY = 0.2, 10  # between looks at pip; looks between measures of its files
PIP_OPTIONS = (
    "--only-binary=:all:",  # the user has no compiler
    "--no-compile",
    "--no-cache-dir",
    "--no-input",
    "--no-warn-script-location",
    "--disable-pip-version-check",
)
TRIAL = "import ifcopenshell.geom, ifcslab.cli, ifcslab.run"
NO_CONNECTION = re.compile(r"Retrying \(|ConnectionError|ProxyError|SSLError|Timeout")


class PrivateEngine:
    """The place of the libraries for one version of ifcslab and one Python."""

    def __init__(self, home: Path, version: str, requirements: Sequence[str]) -> None:
        self.home, self.requirements = home, requirements
        wanted = [version, sys.implementation.cache_tag, sysconfig.get_platform(), *requirements]
        self.description = "\n".join(wanted)
        # A short name: Windows limits a path to 260 characters.
        self.folder = home / hashlib.sha256(self.description.encode()).hexdigest()[:8]

    @property
    def installed(self) -> bool:
        return (self.folder / MARK).is_file()

    @property
    def outdated(self) -> bool:
        """Whether one for another version is there instead."""
        return not self.installed and any(self.home.glob(f"*/{MARK}"))

    @property
    def program(self) -> Program:
        return private_python(self.folder, "-m", "ifcslab")

    def remove(self, but: Path | None = None) -> None:
        """Of every version, with whatever a crash of Blender has left."""
        for folder in list(self.home.glob("*")):
            if folder != but:
                _discard(folder)


def _discard(folder: Path) -> None:
    """The mark goes first: a file that is in use may stay behind."""
    with suppress(OSError):
        (folder / MARK).unlink()
    shutil.rmtree(folder, ignore_errors=True)


class _CancelledError(Exception):
    pass


class Installation:
    """One installation, in a thread that touches nothing of Blender."""

    def __init__(self, engine: PrivateEngine) -> None:
        self.engine = engine
        self.error = ""
        self.share = 0.0  # of the work that is done
        self._cancelled = threading.Event()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def cancel(self) -> None:
        """It goes on ``running`` until it has cleaned up."""
        self._cancelled.set()

    def wait(self) -> None:
        self._thread.join()

    def _work(self) -> None:
        staging = self.engine.home / f"~{uuid.uuid4().hex[:7]}"
        try:
            staging.mkdir(parents=True)
            _require_room(staging)
            with tempfile.TemporaryDirectory(prefix="ifcslab-", ignore_cleanup_errors=True) as temp:
                self._download(staging, Path(temp))
                self._try(staging, Path(temp))
            self._move_in(staging)
        except _CancelledError:
            pass
        except PanelError as error:
            self.error = str(error)
        except OSError as error:
            self.error = t("The engine could not be installed: {cause}", cause=error)
        finally:
            _discard(staging)

    def _download(self, staging: Path, temp: Path) -> None:
        arguments = ["install", *PIP_OPTIONS, "--target", str(staging), *self.engine.requirements]
        if said := self._run(self._pip(temp), arguments, temp):
            raise PanelError(pip_failure(said))

    def _pip(self, temp: Path) -> Program:
        """Blender's pip or, where it has none, the one that Python keeps as a wheel."""
        # Its temporary files go where they are removed even if it is killed.
        environment = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temp))
        environment |= {"PIP_USER": "0", "PIP_REQUIRE_VIRTUALENV": "0"}
        wheels = (str(wheel / "pip") for wheel in _bundled_pips())
        for start in (("-m", "pip"), *((wheel,) for wheel in wheels)):
            pip = Program((sys.executable, *start), environment)
            if not self._run(pip, ["--version"], temp):
                return pip
        raise PanelError(t("Blender's Python ({python}) has no pip.", python=sys.executable))

    def _try(self, staging: Path, temp: Path) -> None:
        if said := self._run(private_python(staging, "-c", TRIAL), [], temp):
            raise PanelError(t("The libraries came, but do not load: {cause}", cause=said[-1]))

    def _move_in(self, staging: Path) -> None:
        engine = self.engine
        if not engine.installed:  # another Blender may have been quicker
            _discard(engine.folder)
            staging.rename(engine.folder)
            (engine.folder / MARK).write_text(engine.description, "utf-8")
        engine.remove(but=engine.folder)

    def _run(self, program: Program, arguments: Sequence[str], temp: Path) -> list[str]:
        """Wait for a program. If it fails, the lines that it said; else none."""
        log, looks = temp / "errors.txt", 0
        process = program.start(arguments, log)
        while process.poll() is None and not self._cancelled.wait(LOOK_SECONDS):
            if (looks := looks + 1) % MEASURE_EVERY == 0:
                # Pip downloads there, and then unpacks there.
                share = _size(temp) / MEGABYTE / (DOWNLOAD_MB + INSTALLED_MB)
                self.share = max(self.share, min(share, 0.95))
        if self.cancelled:
            stop(process)
            raise _CancelledError
        if process.returncode:
            return log_lines(log) or [t("It ended with status {code}.", code=process.returncode)]
        return []


def pip_failure(said: Sequence[str]) -> str:
    """The likely cause, and pip's own last words."""
    errors = [line for line in said if line.startswith("ERROR")] or said
    lines = [t("pip could not install the engine's libraries. Nothing was installed.")]
    if any(map(NO_CONNECTION.search, said)):
        lines.append(t("The package index did not answer. Check the connection or the proxy."))
    return "\n".join([*lines, *(line[:300] for line in errors[-3:])])


def _require_room(folder: Path) -> None:
    free, needed = shutil.disk_usage(folder).free // MEGABYTE, DOWNLOAD_MB + INSTALLED_MB
    if free < needed:
        raise PanelError(
            t(
                "Installing needs {needed} MB of free disk space, and {folder} has {free} MB.",
                needed=needed,
                folder=folder.parent,
                free=free,
            )
        )


def _bundled_pips() -> list[Path]:
    folders = [Path(sysconfig.get_path("stdlib"), "ensurepip", "_bundled")]
    if of_the_system := sysconfig.get_config_var("WHEEL_PKG_DIR"):
        folders.append(Path(of_the_system))
    return [wheel for folder in folders for wheel in folder.glob("pip-*.whl")]


def _size(folder: Path) -> int:
    size = 0
    for parent, _, names in os.walk(folder):
        with suppress(OSError):  # pip is moving them
            size += sum(Path(parent, name).stat().st_size for name in names)
    return size
