"""Processes that check floors and members side by side.

``ProcessPoolExecutor`` would run the caller's script again in each worker, leave its workers
behind when it is killed, and hang when one of them dies while it answers. These talk through their
own pipes, and end as soon as those close. They are fresh interpreters, or forks where that is safe.
"""

import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import IO, TYPE_CHECKING, Any

from ifcslab.errors import WorkerError
from ifcslab.process import is_tuned, tune_process

if TYPE_CHECKING:
    import ifcopenshell

    from slabengine.model import Floor

MOST_WORKERS = 6  # unless more are asked for: the parent cannot keep up with more
# Work is reckoned in square metres of slab; a thousand take about a second.
WORK_PER_FLOOR, WORK_PER_WORKER, WORK_PER_FORK = 200.0, 1200.0, 250.0
LARGEST_FORK = 500e6  # resident bytes: forks of more would keep a large model in memory
MANY_MEMBERS = 150  # a model with as many is read no sooner than a worker starts


@contextmanager
def head_start(
    models: "Sequence[ifcopenshell.file]", jobs: int | None, given: Executor | None
) -> Iterator[Executor | None]:
    """For a large model, workers that load the engine while it is read; else what is ``given``."""

    def count(*classes: str) -> int:
        return max(sum(len(ifc.by_type(name)) for name in classes) for ifc in models)

    most = jobs or _most_of_use()
    early = min(most, count("IfcBuildingStorey") - 1)
    is_small = early < 2 or count("IfcColumn", "IfcBeam", "IfcWall") < MANY_MEMBERS
    if given is not None or is_small or _may_fork():
        yield given
        return
    with Workers(most) as pool:
        for _ in range(early):
            pool.submit(_load_engine)
        yield pool


@contextmanager
def floor_executor(
    floors: "Sequence[Floor]", jobs: int | None, given: Executor | None
) -> Iterator[Executor | None]:
    """The caller's executor, a pool of processes, or ``None`` to work in this one."""
    forked = _may_fork()
    jobs = min(_jobs_for(floors, forked) if jobs is None else jobs, len(floors))
    if given is not None or jobs <= 1:
        yield given
        return
    with Workers(jobs) as pool:
        if forked:
            pool.fork()
        yield pool


def _jobs_for(floors: "Sequence[Floor]", forked: bool) -> int:
    work = sum(WORK_PER_FLOOR + floor.outline.area for floor in floors)
    most = _most_of_use()
    if forked and most > 1 and len(floors) == most + 1:  # else the last floor would run alone
        most += 1
    return min(most, int(work / (WORK_PER_FORK if forked else WORK_PER_WORKER)))


def _may_fork() -> bool:
    """A fork has the engine loaded already. It is unsafe on macOS, and in a host's process."""
    if sys.platform != "linux" or not is_tuned():
        return False
    try:
        pages = int(Path("/proc/self/statm").read_bytes().split()[1])
    except OSError:
        return False
    return pages * os.sysconf("SC_PAGE_SIZE") < LARGEST_FORK


def _most_of_use() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return min(len(allowed(0)) if allowed else os.cpu_count() or 1, MOST_WORKERS)


def _load_engine() -> None:
    import_module("slabengine.building")


class _Fork:
    """A copy of this process that serves it, with what ``Workers`` needs of ``Popen``."""

    def __init__(self) -> None:
        requests, to_worker = os.pipe()
        from_worker, answers = os.pipe()
        self._pid = os.fork()
        if not self._pid:
            try:
                os.close(to_worker)
                os.close(from_worker)
                _serve_as_fork(requests, answers)
            finally:
                os._exit(1)
        os.close(requests)
        os.close(answers)
        self.stdin, self.stdout = os.fdopen(to_worker, "wb"), os.fdopen(from_worker, "rb")

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.kill(self._pid, signal.SIGKILL)

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        with self.stdin, self.stdout:
            os.waitpid(self._pid, 0)


class Workers(ThreadPoolExecutor):
    """Each thread takes a process when it first has work. Leaving ``with`` kills them all."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._processes: list[subprocess.Popen[bytes] | _Fork] = []
        self._taken: dict[int, int] = {}  # by thread, the number of its process
        self._count, self._lock, self._open = count, threading.Lock(), True

    def fork(self) -> None:
        """Start all the processes as copies of this one, before any work is submitted."""
        with suppress(OSError):  # those that are lacking are started afresh
            for _ in range(self._count):
                self._processes.append(_Fork())

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._call, pickle.dumps((function, args, kwargs)))

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._open = False
        for process in self._processes:
            process.kill()
        self.shutdown(cancel_futures=True)
        for process in self._processes:
            with suppress(OSError), process:  # closes its pipes, and waits for it
                pass

    def _call(self, request: bytes) -> Any:
        try:
            process = self._own_process()
            assert process.stdin and process.stdout
            _send(request, process.stdin)
            answer = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            raise WorkerError from error
        result, failure = pickle.loads(answer)
        if failure:
            raise failure
        return result

    def _own_process(self) -> "subprocess.Popen[bytes] | _Fork":
        with self._lock:
            if not self._open:
                raise WorkerError
            number = self._taken.get(threading.get_ident(), len(self._taken))
            if number == len(self._processes):
                self._processes.append(_fresh_process())
            self._taken[threading.get_ident()] = number
            return self._processes[number]


def _fresh_process() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        # Ctrl-C is for the parent alone, on POSIX and on Windows.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _send(message: bytes, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _serve_as_fork(requests: int, answers: int) -> None:
    """Take the streams and signals that a fresh process has."""
    os.setsid()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    os.dup2(requests, 0)
    os.dup2(answers, 1)
    if sys.__stderr__:  # the progress bar's thread may have held its lock
        sys.stderr = os.fdopen(2, "w", 1, errors="backslashreplace", closefd=False)
    _serve()


def _serve() -> None:
    """A worker's life: answer each request."""
    if not os.environ.get("IFCSLAB_DEBUG"):  # the results report a fault; hide its traceback
        logging.getLogger("slabengine").addHandler(logging.NullHandler())
    requests: SimpleQueue[bytes] = SimpleQueue()
    pipe, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # No library may print into the answers or, on Windows, block on the pipe that is being read.
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    threading.Thread(target=_listen, args=(pipe, requests), daemon=True).start()
    with suppress(OSError):
        while True:
            _send(_answer(requests.get()), answers)
    os._exit(0)


def _listen(pipe: IO[bytes], requests: SimpleQueue[bytes]) -> None:
    """The pipe closes however the parent ends, and this process ends with it, even at work."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)


def _answer(request: bytes) -> bytes:
    try:
        function, args, kwargs = pickle.loads(request)
        return pickle.dumps((function(*args, **kwargs), None), pickle.HIGHEST_PROTOCOL)
    except Exception as error:
        return pickle.dumps((None, error))


if __name__ == "__main__":
    tune_process()
    _serve()
