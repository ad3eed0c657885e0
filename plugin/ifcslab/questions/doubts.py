"""Questions for floors that are not checked for a doubt which a role in the settings settles."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ifcslab.questions.answers import FloorVerdict, question_id, toml_of
from ifcslab.questions.readings import Open, doubts_like
from ifcslab.reading import floor_doubts
from ifcslab.reading.entities.materials import RIBBED, plain
from ifcslab.reading.reading import Override, Reading
from ifcslab.results.questions import Question, TriedAnswer
from slabengine.checks.check import Check, Status
from slabengine.model import Floor
from slabengine.results import FloorResult
from slabengine.text import Text

_MEMBER_CLASSES = ("IfcSlab", "IfcBeam", "IfcMember", "IfcWall", "IfcColumn")


class _Doubt(NamedTuple):
    name: str
    sentence: Text  # of the doubt, whatever its values
    question: Text
    label: Text
    role: str
    elements: Callable[[Text, Floor, Reading], list[str]]


def _unread(doubt: Text, floor: Floor, reading: Reading) -> list[str]:
    """The members with no body that a doubt names; all of them, if its list was cut short."""
    names = doubt.values["names"]
    return [
        info.global_id
        for info in reading.elements.values()
        if info.rule == "no-body" and info.ifc_class.startswith(_MEMBER_CLASSES)
        if "…" in names or (info.name or info.global_id) in names
    ]


def _ribbed(doubt: Text, floor: Floor, reading: Reading) -> list[str]:
    slabs = [reading.elements[region.id] for region in floor.regions if region.kind == "slab"]
    named = [slab for slab in slabs if RIBBED.search(plain(f"{slab.name} {slab.material}"))]
    return [slab.global_id for slab in named or slabs]


def _named_slabs(doubt: Text, floor: Floor, reading: Reading) -> list[str]:
    name = doubt.values["name"]
    return [slab for slab in floor.slab_ids if name in (slab, reading.elements[slab].name)]


def _hanging(doubt: Text, floor: Floor, reading: Reading) -> list[str]:
    hanging = (each for each in reading.building.floors if each.name == doubt.values["name"])
    return [slab for each in hanging for slab in each.slab_ids]


DOUBTS = (
    _Doubt(
        "unread",
        floor_doubts.unread(),
        Text("May these elements be left out? They cannot be read; if not, export them again."),
        Text("They neither hold nor load the floor."),
        "ignore",
        _unread,
    ),
    _Doubt(
        "drawn-solid",
        floor_doubts.DRAWN_SOLID,
        Text("Are these slabs solid, though they are called ribbed? If not, state their ribs."),
        Text("They are solid."),
        "slab",
        _ribbed,
    ),
    _Doubt(
        "unmeasured-layers",
        floor_doubts.unmeasured_layers(),
        Text("Are these slabs concrete through their whole depth? If not, export their layers."),
        Text("They are all concrete."),
        "slab",
        _named_slabs,
    ),
    _Doubt(
        "hanging-slab",
        floor_doubts.hanging_slab(),
        Text(
            "Do these slabs stand apart from the floor beside them? The model lacks their supports."
        ),
        Text("They have supports of their own, which the model lacks."),
        "ignore",
        _hanging,
    ),
)


def doubt_questions(results: Sequence[FloorResult], reading: Reading) -> Iterator[Open]:
    """A question for each kind of doubt, on the analysed floors that only wait for answers."""
    waiting = [each for each in results if each.status == Status.NOT_CHECKED and each.actions]
    for doubt in DOUBTS:
        settles = {each: found for each in waiting if (found := doubts_like(doubt.sentence, each))}
        elements = {
            element
            for result, checks in settles.items()
            for check in checks
            if check.note
            for element in doubt.elements(check.note, result.floor, reading)
        }
        if elements:
            yield _asked(doubt, tuple(sorted(elements)), settles)


def _asked(
    doubt: _Doubt, elements: tuple[str, ...], settles: dict[FloorResult, list[Check]]
) -> Open:
    left = [c for result, settled in settles.items() for c in result.checks if c not in settled]
    verdict = FloorVerdict.of(left)
    settings = toml_of([Override(elements, {"role": doubt.role})])
    answer = TriedAnswer(
        label=doubt.label, settings=settings, gives=verdict.words, status=verdict.status
    )
    question = Question(
        id=question_id(doubt.name, elements),
        text=doubt.question,
        floors=tuple(result.floor.name for result in settles),
        elements=elements,
        answers=(answer,),
    )
    return Open(question, {result.floor.name: checks for result, checks in settles.items()})
