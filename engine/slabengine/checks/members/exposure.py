"""What a concrete's classes of exposure ask of its strength, and what is said of them."""

from collections.abc import Iterable, Iterator

from slabengine.codes.rules.members import MemberLimit
from slabengine.codes.rules.practice import PracticeProvisions
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import Dim


def strength_limits(concrete: Concrete, rules: PracticeProvisions) -> Iterator[MemberLimit]:
    """The least strength in the class that asks for most."""
    known = [name for name in concrete.exposure if name in rules.exposures]
    least = rules.least_fc(known)
    if least:
        name = next(name for name in known if rules.exposures[name].least_fc == least)
        title = Text("Strength of the concrete in exposure {exposure}", exposure=name)
        clause = rules.cite("exposure_strength")
        yield MemberLimit(
            "exposure", title, clause, "f'c ≥ f'c,min", least, concrete.fc, Dim.STRESS
        )


def without_rules(concrete: Concrete, rules: PracticeProvisions) -> list[str]:
    """Its classes that the code lacks, or leaves to a study."""
    return [
        name
        for name in concrete.exposure
        if name not in rules.exposures or rules.exposures[name].by_study
    ]


def exposure_note(classes: Iterable[str], rules: PracticeProvisions) -> Text:
    topics = [each for each in ("exposure_strength", "exposure_cover") if each in rules.clauses]
    return Text(
        "Strength and cover are checked for exposure {exposure}, at every face, by {clauses}. "
        "The mix, its curing and its chlorides are not checked.",
        exposure=tuple(classes),
        clauses=tuple(dict.fromkeys(map(rules.source, topics))),
    )
