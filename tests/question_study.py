"""How many floors get a verdict with no open question, and what the asking costs.

python -m tests.question_study MODEL... [--save FOLDER] [--answers]
"""

import argparse
import statistics
import time
import tomllib
from collections import Counter
from pathlib import Path

from ifcslab.errors import InputError
from ifcslab.run import run_check


def timed(model, method):
    """A run, its CPU time, and that time without the trials of other readings."""
    start, began = time.process_time(), {}

    def progress(step, *_):
        began.setdefault(step, time.process_time())

    run = run_check(model, method=method, progress=progress)
    seconds, tried = time.process_time() - start, began["Checking the other members"]
    return run, seconds, seconds - (tried - began.get("Trying other readings", tried))


def counts_of(results):
    asked = {name for question in results.questions for name in question.floors}
    floors = [f for f in results.floors if f.inputs and (f.inputs.columns or f.inputs.walls)]
    return Counter(
        floors=len(floors),
        decided=sum(f.status != "not_checked" and f.name not in asked for f in floors),
        asked=sum(f.name in asked for f in floors),
        questions=len(results.questions),
        faults=sum(check.kind == "fault" for f in results.floors for check in f.checks),
    )


def try_answers(model, method, question):
    """Whether each answer's settings run and remove the question, and what they give."""
    for answer in question.answers:
        results = run_check(model, tomllib.loads(answer.settings), method=method).results
        kind = question.id.rpartition("-")[0]
        again = [each.id for each in results.questions if each.id.startswith(kind)]
        gives = {f.name: f.status.value for f in results.floors if f.name in question.floors}
        print(f"      {'STAYS' if question.id in again else 'removed'} {again}: {gives}")


def study(model, options):
    run, seconds, plain = timed(model, options.method)
    results, counts = run.results, counts_of(run.results)
    if options.save:
        (options.save / model.stem).mkdir(parents=True, exist_ok=True)
        (options.save / model.stem / "results.json").write_bytes(results.to_bytes())
    figures = ", ".join(f"{count} {name}" for name, count in counts.items())
    cost = f"{len(run.reading.doubtful)} doubtful, {seconds:.1f} s, x{seconds / plain:.2f}"
    print(f"{model.stem}: {figures}, {cost}", flush=True)
    for question in results.questions:
        gives = " | ".join(str(answer.gives) for answer in question.answers)
        print(f"    {question.id} on {len(question.floors)}: {gives}", flush=True)
        if options.answers:
            try_answers(model, options.method, question)
    return counts, seconds, plain


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--save", type=Path, help="write FOLDER/MODEL/results.json")
    parser.add_argument("--answers", action="store_true", help="run each answer's settings")
    parser.add_argument("--method", default="auto")
    options, rows = parser.parse_args(), []
    for model in options.models:
        try:
            rows.append(study(model, options))
        except InputError as error:
            print(f"{model.stem}: refused: {error}", flush=True)
        except Exception as error:
            print(f"{model.stem}: FAULT {type(error).__name__}: {error}", flush=True)
    if rows := [row for row in rows if row[0]["floors"]]:
        counts, seconds, plain = zip(*rows, strict=True)
        total = sum(counts, Counter())
        print(
            f"{total['decided']} of {total['floors']} floors with supports "
            f"({total['decided'] / total['floors']:.0%}) have a verdict and no question; "
            f"{total['asked']} are asked about; {total['faults']} faults.\n"
            f"The median model asks {statistics.median(c['questions'] for c in counts):g}. "
            f"CPU time: x{sum(seconds) / sum(plain):.2f} in all, "
            f"x{statistics.median(a / b for a, b in zip(seconds, plain, strict=True)):.2f} median."
        )


if __name__ == "__main__":
    main()
