"""The two ways to run ifcslab: a command that the user has, or the copy in this extension."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .words import PanelError, t

CARRIED = Path(__file__).with_name("engine")  # ifcslab and slabengine, without their libraries
STOP_SECONDS = 5.0  # for a process to clean up before it is killed


@dataclass(frozen=True)
class Program:
    """The start of a command line, and what it needs in its environment."""

    command: tuple[str, ...]
    environment: Mapping[str, str] = field(default_factory=dict)

    def start(self, arguments: Sequence[str], log: Path) -> "subprocess.Popen[bytes]":
        """Run it with no window, in the folder of ``log``, which takes its error stream."""
        # Blender's own Python must not leak into the one that is started.
        inherited = {k: v for k, v in os.environ.items() if k not in ("PYTHONHOME", "PYTHONPATH")}
        try:
            with log.open("wb") as errors:
                return subprocess.Popen(
                    [*self.command, *arguments],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=errors,
                    cwd=log.parent,
                    env={
                        **inherited,
                        "PYTHONIOENCODING": "utf-8",
                        "NO_COLOR": "1",
                        **self.environment,
                    },
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError as error:
            name, cause = self.command[0], error.strerror
            message = t("{program} could not be started: {cause}.", program=name, cause=cause)
            raise PanelError(message) from error


def private_python(libraries: Path, *arguments: str) -> Program:
    """Blender's Python with the carried ifcslab and these libraries, and none of Blender's own."""
    path = os.pathsep.join(map(str, (CARRIED, libraries)))
    environment = {"PYTHONPATH": path, "PYTHONNOUSERSITE": "1"}
    return Program((sys.executable, "-S", "-P", *arguments), environment)


def find_command(stated: str = "") -> str | None:
    """The stated program, or the one in a stated folder or environment; else the one on PATH."""
    if stated and not Path(stated).is_dir():
        found = shutil.which(stated)
    else:
        found = shutil.which("ifcslab", path=os.pathsep.join(map(str, _folders(stated))))
    return found and str(Path(found).absolute())


def _folders(stated: str) -> list[Path]:
    if stated:
        return [Path(stated, sub) for sub in (".", "bin", "Scripts")]
    # A Blender started from the desktop may lack the shell's PATH.
    return [*map(Path, os.get_exec_path()), Path.home() / ".local" / "bin"]


def stop(process: "subprocess.Popen[bytes]") -> None:
    process.terminate()
    try:
        process.wait(STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def log_lines(log: Path) -> list[str]:
    lines = log.read_text("utf-8", errors="replace").splitlines()
    return [line.strip() for line in lines if line.strip()]
