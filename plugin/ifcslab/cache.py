"""The results of floors and members, kept between runs in the user's own cache folder."""

import hashlib
import os
import pickle
import platform
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy
import scipy
import shapely
from platformdirs import user_cache_path

import slabengine
from slabengine.building import Job
from slabengine.identical_floors import spelled_out
from slabengine.results import FloorResult

Derived = TypeVar("Derived")

MAX_BYTES = 500_000_000
_SEAL = hashlib.sha256().digest_size


def user_cache() -> "FloorCache | None":
    """``None`` where the user has no folder that only they can write: entries are unpickled."""
    try:
        folder = user_cache_path("ifcslab", appauthor=False) / "floors"
        if not folder.is_absolute():
            return None
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
        if sys.platform != "win32" and (status.st_uid != os.getuid() or status.st_mode & 0o022):
            return None
        return FloorCache(folder)
    except (OSError, RuntimeError, ImportError):
        return None


class FloorCache:
    """A file for each key. One that is damaged or cannot be written only costs time."""

    def __init__(self, folder: Path, max_bytes: int = MAX_BYTES) -> None:
        self._folder, self._max_bytes, self._program = folder, max_bytes, program_digest()
        self._paths = WeakKeyDictionary[FloorResult, Path]()  # of what was loaded or saved

    def load(self, job: Job) -> FloorResult | None:
        path = self._path(job)
        if not (content := self._read(path)):
            return None
        result: FloorResult = pickle.loads(content)
        self._paths[result] = path
        return result

    def save(self, job: Job, result: FloorResult) -> None:
        if all(check.kind != "fault" for check in result.checks):  # perhaps of this run alone
            self._paths[result] = path = self._path(job)
            self._write(path, pickle.dumps(result, pickle.HIGHEST_PROTOCOL))

    def derived(
        self, function: Callable[..., Derived], result: FloorResult, *more: object
    ) -> Derived:
        """``function(result, *more)``, kept if this very result is. It must read nothing else."""
        if result not in self._paths:
            return function(result, *more)
        key = self._plugin, function.__qualname__, self._paths[result].name, more
        if content := self.read(key):
            value: Derived = pickle.loads(content)
        else:
            value = function(result, *more)
            self.write(key, pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
        return value

    def read(self, key: object) -> memoryview | None:
        return self._read(self._path(key))

    def write(self, key: object, content: bytes) -> None:
        self._write(self._path(key), content)

    @cached_property
    def _plugin(self) -> str:
        return _source_digest(__file__, version("pydantic"))

    def _read(self, path: Path) -> memoryview | None:
        with suppress(OSError):
            content = memoryview(path.read_bytes())
            if content[:_SEAL] == _seal(path, content[_SEAL:]):
                os.utime(path)
                return content[_SEAL:]
        return None

    def _write(self, path: Path, content: bytes) -> None:
        with suppress(OSError):
            handle, draft = tempfile.mkstemp(dir=self._folder)
            try:
                with os.fdopen(handle, "wb") as stream:
                    stream.writelines((_seal(path, content), content))
                Path(draft).replace(path)
            finally:
                Path(draft).unlink(missing_ok=True)
            self._trim()

    def _path(self, key: object) -> Path:
        return self._folder / hashlib.sha256(spelled_out((self._program, key)).encode()).hexdigest()

    def _trim(self) -> None:
        """Keep the entries that were used last."""
        entries = [(entry.stat(), entry.name) for entry in os.scandir(self._folder)]
        size = 0
        for status, name in sorted(entries, key=lambda entry: -entry[0].st_mtime_ns):
            size += status.st_size
            if size > self._max_bytes:
                (self._folder / name).unlink(missing_ok=True)


def program_digest() -> str:
    """Changes with the engine's source and with the libraries that it calculates with."""
    libraries = [each.__version__ for each in (numpy, scipy, shapely)] + [version("pythoncdt")]
    system = sys.version, platform.machine(), shapely.geos_version
    return _source_digest(slabengine.__file__, (libraries, system))


def _source_digest(module: str, versions: object) -> str:
    """Of the package that a module is in."""
    digest = hashlib.sha256(repr(versions).encode())
    for source in sorted(Path(module).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()


def _seal(path: Path, content: bytes | memoryview) -> bytes:
    digest = hashlib.sha256(path.name.encode())
    digest.update(content)
    return digest.digest()
