"""The three answers to "may I cut here?", and the reasons for them."""

from enum import StrEnum

from slabengine.text import Text


class Verdict(StrEnum):
    """From best to worst."""

    FREE = "free"
    TRIM = "trim_bars"
    ENGINEER = "engineer"


VERDICT_NAMES = {
    Verdict.FREE: Text("freely"),
    Verdict.TRIM: Text("with trim bars"),
    Verdict.ENGINEER: Text("not without the engineer"),
}

_ENGINEER = {
    "unknown": Text("The floor's strength is not known, so no place on it can be vouched for."),
    "support": Text("It is in or beside a column, a wall or a drop panel."),
    "beam": Text("It is in or beside a beam."),
    "tendon": Text("It is on or beside a tendon, or near its anchor."),
    "load": Text("It is under or beside a column or wall that stands on the slab."),
    "edge": Text("It leaves too little slab beside an edge, a step or another opening."),
    "punching": Text("It takes away slab that a support needs against punching."),
    "finding": Text("It is near a check that already does not pass."),
    "rib": Text("It cuts a rib."),
    "size": Text("It is wider than the code permits in this strip without analysis."),
    "given_bars": Text("It cuts given bars that cannot be spared."),
    "reserve": Text("The slab has too little reserve of strength or stiffness here."),
}
_TRIM = {
    "shadow": Text("It shortens a punching perimeter that has the reserve for it."),
    "bars": Text("It cuts bars that the slab needs; as many again go beside it."),
    "large": Text("It is too large for the bars to be moved aside; as many again go beside it."),
    "between_ribs": Text("It fits between two ribs, whose position must be found first."),
    "open_findings": Text("Nothing is against it here, but the floor has findings elsewhere."),
}
_FREE = {"clear": Text("The slab has the reserve for it; the bars in its way are moved aside.")}

# Where several reasons hold, the first is given.
REASONS: dict[str, tuple[Verdict, Text]] = {
    key: (verdict, sentence)
    for verdict, reasons in zip(reversed(Verdict), (_ENGINEER, _TRIM, _FREE), strict=True)
    for key, sentence in reasons.items()
}
