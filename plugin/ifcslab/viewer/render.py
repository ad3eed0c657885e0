"""Pictures and the window, drawn by a child process: without OpenGL, VTK kills its process."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from ifcslab.errors import InputError
from ifcslab.viewer.cameras import Camera
from ifcslab.viewer.scene import Scene
from slabengine.text import Text

PICTURE_SECONDS = 60.0  # allowed for each picture, and as much again for starting up
PYTHON_FAILED, NO_WINDOW = 3, 4  # the child's exit statuses
_NO_OPENGL = Text(
    "3D drawing needs OpenGL, and this machine does not seem to have it. On Debian or Ubuntu, "
    "install libegl1 and libgl1-mesa-dri. `ifcslab view --html` needs only a browser."
)
_NO_DISPLAY = Text("There is no display to open a window on. Use --screenshot or --html instead.")
_NO_PYVISTA = Text(
    "The 3D window and pictures need pyvista, which is not installed. Run `pip install pyvista`, "
    "or use `ifcslab view --html`, which needs only a browser."
)


class CannotRenderError(InputError):
    """This machine cannot draw in 3D; the message says what to do."""


@dataclass(frozen=True)
class Shot:
    """A picture to take, or how the window opens."""

    floor: str | None = None  # its name or number; None for the building
    show: str = "status"
    camera: Camera | None = None  # in world coordinates; None frames the page
    highlight: tuple[str, ...] = ()  # GlobalIds that stay solid while the rest fades
    size: tuple[int, int] = (1600, 1000)
    captions: bool = True  # the title, legend and labels


def render_pictures(scene: Scene, shots: Sequence[Shot]) -> list[bytes]:
    """A PNG for each shot, all from one child process. It needs no display."""
    if not shots:
        return []
    return _in_child("pictures", scene, shots, timeout=PICTURE_SECONDS * (len(shots) + 1))


def require_display() -> None:
    """Refuse, before any work is done, a machine that plainly has no screen, or no pyvista."""
    _require_pyvista()
    if sys.platform not in ("win32", "darwin") and not os.environ.get("DISPLAY"):
        raise CannotRenderError(_NO_DISPLAY)


def open_window(scene: Scene, start: Shot) -> None:
    """Show the scene, and return when the window is closed."""
    _in_child("window", scene, [start], timeout=None)


def _require_pyvista() -> None:
    if find_spec("pyvista") is None:
        raise CannotRenderError(_NO_PYVISTA)


def _in_child(task: str, scene: Scene, shots: Sequence[Shot], timeout: float | None) -> list[bytes]:
    _require_pyvista()
    for shot in shots:
        scene.choose(shot.floor, shot.show)  # a wrong name is told before anything is started
    with tempfile.TemporaryDirectory(prefix="ifcslab-") as folder:
        Path(folder, "job").write_bytes(pickle.dumps((scene, shots)))
        command = [sys.executable, "-P", "-m", "ifcslab.viewer.child", task, folder]
        try:
            child = subprocess.run(command, capture_output=True, timeout=timeout)
        except subprocess.TimeoutExpired:
            raise CannotRenderError(
                Text("3D drawing did not finish within {timeout:.0f} s.", timeout=timeout)
            ) from None
        if child.returncode == PYTHON_FAILED:
            cause = child.stdout.decode(errors="replace").strip()
            raise CannotRenderError(Text("3D drawing failed: {cause}", cause=cause))
        if child.returncode:
            raise CannotRenderError(_NO_DISPLAY if child.returncode == NO_WINDOW else _NO_OPENGL)
        return [path.read_bytes() for path in sorted(Path(folder).glob("*.png"))]
