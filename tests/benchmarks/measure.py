"""Wall-clock time and peak memory of a command with all its child processes."""

import subprocess
import threading
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

SAMPLING = 0.1  # seconds between looks at memory


class Cost(NamedTuple):
    seconds: float
    memory: int  # bytes resident in the whole process tree, at the worst moment


def measure(command, environment=None):
    """Run a command once. One that fails stops the benchmark."""
    ended, samples = threading.Event(), [0]

    def watch(process):
        while not ended.wait(SAMPLING):
            with suppress(psutil.Error):
                tree = [process, *process.children(recursive=True)]
                samples.append(sum(each.memory_info().rss for each in tree))

    start = time.perf_counter()
    with psutil.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=environment
    ) as process:
        threading.Thread(target=watch, args=(process,), daemon=True).start()
        errors = process.communicate()[1]
    seconds = time.perf_counter() - start
    ended.set()
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed:\n{errors.decode(errors='replace')}")
    return Cost(seconds, max(samples))
