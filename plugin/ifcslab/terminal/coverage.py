"""The table of a folder's coverage."""

from collections import Counter
from collections.abc import Sequence

from ifcslab.coverage import Coverage
from ifcslab.language import Language
from ifcslab.terminal.console import console, styled, table
from slabengine.text import Text

_HEADINGS = (
    Text("Model"), Text("Slabs"), Text("Skipped"), Text("Unaccounted"), Text("Floors"),
    Text("Analysed"), Text("Checks"), Text("Failed"), Text("Decided"), Text("Seconds"),
)  # fmt: skip
_COUNTS = ("slabs", "skipped", "lost", "floors", "analysed", "checks", "failed")


def print_coverage(models: Sequence[Coverage], language: Language) -> None:
    total = Coverage(
        language.say(Text("Total")),
        sum((model.counts for model in models), Counter()),
        sum(model.seconds for model in models),
    )
    out = console()
    rows = [_row(model) for model in (*models, total)]
    out.print(table([language.say(h) for h in _HEADINGS], rows, numeric=range(1, len(_HEADINGS))))
    for model in models:
        if model.error:
            out.print(styled(f"{model.model}: {language.say(model.error)}", "red"), soft_wrap=True)


def _row(model: Coverage) -> list[str]:
    if model.error:
        return [model.model, *"-" * (len(_HEADINGS) - 1)]
    counts = model.counts
    decided = f"{counts['decided'] / counts['checks']:.1%}" if counts["checks"] else "-"
    return [model.model, *(str(counts[key]) for key in _COUNTS), decided, f"{model.seconds:.1f}"]
