"""The storeys of the lateral analysis, as a table."""

from rich.console import RenderableType

from ifcslab.language import Language
from ifcslab.results import quantity
from ifcslab.results.schema import LateralRecord
from ifcslab.terminal.console import table
from slabengine.text import Text


def storeys_table(lateral: LateralRecord, language: Language) -> RenderableType:
    stated = any(storey.stated_drift is not None for storey in lateral.storeys)
    headings = (
        Text("Storey under"), "Vx", "Vy", Text("Drift {way}", way="x"),
        Text("Drift {way}", way="y"), *[Text("Stated")] * stated,
    )  # fmt: skip
    rows = [
        [
            storey.name,
            *(language.say(quantity(v, "kN")) for v in (storey.shear_x_kN, storey.shear_y_kN)),
            *(
                "-" if drift is None else f"{drift:.4f}"
                for drift in (storey.drift_x, storey.drift_y, *[storey.stated_drift] * stated)
            ),
        ]
        for storey in lateral.storeys
    ]
    return table(list(map(language.say, headings)), rows, numeric=list(range(1, len(headings))))
