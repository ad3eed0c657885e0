"""The ways in which the engine declines a floor or a check."""

from slabengine.text import Text

_SUBJECTS = {  # by the field of `Code` that holds the rule
    "bars": Text("the detailing of bars"),
    "beams": Text("the detailing of beams"),
    "columns": Text("columns and their joints"),
    "connections": Text("the connections of slabs and columns"),
    "construction": Text("construction"),
    "footings": Text("foundations"),
    "loading": Text("loads and their combinations"),
    "members": Text("the strength and size of sections"),
    "methods": Text("methods of analysis"),
    "precast": Text("precast concrete"),
    "prestress": Text("prestressed concrete"),
    "service": Text("deflection and cracking"),
    "walls": Text("walls, lintels or corbels"),
}


class CannotAnalyse(Exception):  # noqa: N818
    """The floor cannot be analysed as asked; it becomes ``not_checked`` with this reason."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


class MissingRule(CannotAnalyse):
    """The code gives no answer to a rule; each check that needs it is ``not_checked``."""

    def __init__(self, rule: str) -> None:
        self.subject = _SUBJECTS.get(rule.partition(".")[0]) or Text("this subject")
        super().__init__(
            Text(
                "This needs a rule on {subject} that the program does not have for this code.",
                subject=self.subject,
            )
        )
        self.rule, self.args = rule, (rule,)
