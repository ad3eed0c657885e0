"""How far the ratios of real models move when the mesh size is halved.

python -m tests.mesh_study MODEL.ifc...
"""

import sys
from collections import defaultdict

import numpy as np

from ifcslab.run import run_check
from slabengine.analysis.plate.analysis import default_mesh_size
from slabengine.checks.check import Status
from slabengine.pipeline import check_floor

KINDS = (
    "flexure", "punching", "punching_wall", "one_way_shear", "deflection", "beam_flexure",
    "beam_shear",
)  # fmt: skip
MATTERS = 0.5  # checks with a lower ratio decide nothing
CLOSE = 3.0  # per cent


def floors_of(model):
    """Each floor on the default mesh and on a mesh of half that size. Equal floors count once."""
    seen = set()
    for coarse in run_check(model, method="fem", jobs=1).outcome.floors:
        ratios = tuple(round(check.ratio or 0.0, 6) for check in coarse.checks)
        if coarse.actions is not None and ratios not in seen:
            seen.add(ratios)
            size = default_mesh_size(coarse.floor, coarse.layout) / 2
            yield coarse, check_floor(coarse.floor, method="fem", mesh_size=size)


def pairs_of(coarse, fine):
    by_key = {check.key: check for check in fine.checks}
    return [(check, by_key[check.key]) for check in coarse.checks if check.key in by_key]


def change(coarse, fine):
    """In per cent of the finer mesh's ratio."""
    return 100 * abs(coarse.ratio / fine.ratio - 1)


def governing(result):
    return max((c for c in result.checks if c.kind in KINDS and c.ratio), key=lambda c: c.ratio)


def main(models):
    changes, unsafe, floors, count = defaultdict(list), [], [], 0
    for model in models:
        for results in floors_of(model):
            first, second = map(governing, results)
            floors.append(
                f"{model}, {results[0].floor.name}: {first.kind} {first.ratio:.2f} to "
                f"{second.kind} {second.ratio:.2f}, {change(first, second):.1f} %"
            )
            for coarse, fine in pairs_of(*results):
                count += 1
                if coarse.status == Status.PASS and fine.status != Status.PASS:
                    unsafe.append(f"{model}, {coarse.key}: {coarse.ratio} to {fine.ratio}")
                if coarse.ratio and fine.ratio and max(coarse.ratio, fine.ratio) >= MATTERS:
                    changes[coarse.kind].append(change(coarse, fine))
    print(
        f"| Ratio of | Checks | Within {CLOSE:g} % | Half are within | 95 % are within | Largest |"
    )
    print("|---|--:|--:|--:|--:|--:|")
    for kind in filter(changes.get, KINDS):
        close = np.mean(np.array(changes[kind]) < CLOSE)
        shares = " | ".join(f"{p:.1f} %" for p in np.percentile(changes[kind], [50, 95, 100]))
        print(f"| `{kind}` | {len(changes[kind])} | {100 * close:.0f} % | {shares} |")
    print("\nEach floor's governing ratio:", *floors, sep="\n")
    print(f"\n{len(unsafe)} of {count} checks pass on the default mesh only.", *unsafe, sep="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
