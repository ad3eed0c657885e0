"""How much of each model in a folder could be read, analysed and judged."""

import time
from collections import Counter
from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ifcslab.errors import InputError, WorkerError, cause_of
from ifcslab.run import Run, run_check
from ifcslab.settings import Settings
from ifcslab.workers import Workers
from slabengine.checks.check import Status
from slabengine.text import Text

BALANCE = 1e-3
MAX_SECONDS = 1800  # for one model


@dataclass(frozen=True)
class Coverage:
    """The counts of one model, or the reason that there are none."""

    model: str
    counts: Counter[str] = field(default_factory=Counter)
    seconds: float = 0.0
    error: str | None = None


def models_in(folder: Path) -> list[Path]:
    """The models in a folder and below it, without the checked copies."""
    if not folder.is_dir():
        raise InputError(Text("{folder} is not a folder.", folder=str(folder)))
    paths = sorted(
        path
        for path in folder.rglob("*")
        if path.suffix.lower() in (".ifc", ".ifczip") and not path.stem.endswith(".checked")
    )
    if not paths:
        raise InputError(
            Text("The folder {folder} holds no .ifc or .ifczip file.", folder=str(folder))
        )
    return paths


def cover_each(
    folder: Path, paths: Sequence[Path], settings: Settings, jobs: int | None
) -> Generator[Coverage, None, None]:
    """Check models in another process, so that one that crashes or hangs ends only its own turn."""
    waiting = list(reversed(paths))
    while waiting:
        with Workers(1) as worker:
            try:
                while waiting:
                    path = waiting.pop()
                    name = path.relative_to(folder).as_posix()
                    yield worker.submit(cover, path, settings, jobs, name).result(MAX_SECONDS)
            except WorkerError:
                yield Coverage(name, error=Text("Its process crashed, or ran out of memory."))
            except TimeoutError:
                yield Coverage(
                    name, error=Text("It was stopped after {limit} seconds.", limit=MAX_SECONDS)
                )


def cover(path: Path, settings: Settings, jobs: int | None, name: str) -> Coverage:
    """Check one model. A model that cannot be used does not stop the others."""
    start = time.perf_counter()
    try:
        counts = _count(run_check(path, settings, jobs=jobs))
    except InputError as error:
        return Coverage(name, error=cause_of(error))
    except Exception as error:
        return Coverage(name, error=f"{type(error).__name__}: {error}")
    return Coverage(name, counts, time.perf_counter() - start)


def _count(run: Run) -> Counter[str]:
    slabs = {slab.GlobalId for ifc in run.ifc_files for slab in ifc.by_type("IfcSlab")}
    used = {slab for result in run.outcome.floors for slab in result.floor.slab_ids}
    skipped = {slab.global_id for slab in run.reading.skipped}
    counts = Counter(slabs=len(slabs), skipped=len(skipped), lost=len(slabs - used - skipped))
    for result in run.outcome.floors:
        counts["floors"] += 1
        counts["checks"] += len(result.checks)
        counts["decided"] += sum(check.status != Status.NOT_CHECKED for check in result.checks)
        counts["failed"] += sum(check.status == Status.FAIL for check in result.checks)
        if actions := result.actions:
            load = actions.dead_load + actions.live_load
            carried = sum(reaction.dead + reaction.live for reaction in actions.reactions)
            counts["analysed"] += abs(carried - load) <= BALANCE * load
    return counts
