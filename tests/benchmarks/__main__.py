"""Print the table of speed targets with measured ratios, as Markdown."""

import argparse
import compileall
import math
import sys
import tempfile
from pathlib import Path

import ifcslab
import slabengine
from tests.benchmarks.rows import ROWS, Bench

HEADINGS = ("Work", "Time", "Memory", "Against", "Time", "Ratio", "Target", "Met")


def cells(row):
    memory = f", {row.most_memory / 1e9:.2g} GB" if math.isfinite(row.most_memory) else ""
    return (
        row.work,
        f"{row.ours.seconds:.1f} s",
        f"{row.ours.memory / 1e6:.0f} MB",
        row.against,
        f"{row.theirs.seconds:.1f} s",
        f"{row.ratio:#.3g}",
        f"≤ {row.most:g}{memory}",
        "yes" if row.met else "**no**",
    )


def show(texts):
    print("|", " | ".join(texts), "|", flush=True)


def main():
    parser = argparse.ArgumentParser("python -m tests.benchmarks", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)} (default: all)")
    parser.add_argument("--repeats", type=int, default=1, help="runs to take the median of")
    asked = parser.parse_args()
    if not set(asked.rows) <= set(ROWS) or asked.repeats < 1:
        parser.error(f"the rows are {', '.join(ROWS)}, and there is at least one repeat")
    sys.stdout.reconfigure(encoding="utf-8")
    for package in (ifcslab, slabengine):  # as installing does, and has done for the peers
        compileall.compile_dir(Path(package.__file__).parent, quiet=1)
    show(HEADINGS)
    show(["---"] * len(HEADINGS))
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), asked.repeats)
        for name in asked.rows or ROWS:
            try:
                show(cells(ROWS[name](bench)))
            except FileNotFoundError as error:
                show([f"{name}: skipped, {error}", *[""] * (len(HEADINGS) - 1)])


if __name__ == "__main__":
    main()
