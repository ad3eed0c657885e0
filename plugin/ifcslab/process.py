"""Settings for a process that is ifcslab's own: the command or a worker, never a host's."""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import LazyLoader

# scipy imports these, and a run seldom uses any.
IDLE_MODULES = ("numpy.f2py", "numpy.polynomial", "numpy.testing", "scipy.spatial.transform")


def is_tuned() -> bool:
    """Whether this process is ifcslab's own."""
    return any(isinstance(finder, _Postponing) for finder in sys.meta_path)


def tune_process() -> None:
    """Call before numpy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # spares starting threads that stay idle
    sys.meta_path.insert(0, _Postponing())
    # A run keeps millions of small objects and makes no cycles of them, so searching is wasted.
    gc.set_threshold(10_000_000)
    atexit.register(gc.freeze)
    # GEOS divides by zero when it tries the mitre of edges that are in line, and copes.
    warnings.filterwarnings("ignore", ".* encountered in buffer", RuntimeWarning)


class _Postponing:
    """Has the idle modules loaded at their first use, and not at their import."""

    def find_spec(self, name: str, path: Sequence[str] | None, *_: object) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in IDLE_MODULES else None
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
        return spec
