"""Counts the bars that are given, so that the checks verify them."""

from slabengine.bars.assembly import assemble
from slabengine.bars.concrete.host import HostFloor
from slabengine.bars.concrete.layers import outer_direction
from slabengine.bars.placing.modelled import group_of, runs_of
from slabengine.bars.provided.at_sections import BarIndex, BarRuns
from slabengine.bars.reinforcement import Reinforcement
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.needs import required_steel
from slabengine.detailing.required.strips import strip_parts
from slabengine.detailing.supplied.stated import lay_stated
from slabengine.model import FACES
from slabengine.model.bars import GivenBars
from slabengine.text import Text


def take_given(subject: AnalysedFloor, given: GivenBars) -> Reinforcement:
    """Stated and modelled bars, which add up where a floor has both."""
    floor = subject.floor
    host, sections = HostFloor(floor, subject.code.bars), strip_parts(subject)
    laid = lay_stated(subject, given, host)
    runs = BarRuns.joined([*(layer.runs for layer in laid), runs_of(given.modelled, floor)])
    crossings = BarIndex(runs, host)
    provided = crossings.provided(sections)
    needs = required_steel(subject, {face: provided[face].inset for face in FACES})
    return assemble(
        "modelled" if given.modelled else "stated",
        laid,
        crossings,
        sections,
        provided,
        {face: needs[face].required for face in FACES},
        _assumptions(subject, given),
        [group_of(bars, floor) for bars in given.modelled],
    )


def _assumptions(subject: AnalysedFloor, given: GivenBars) -> list[Text]:
    notes = []
    if given.modelled:
        notes.append(Text("The slab was verified with the bars that are modelled in it."))
    if given.mats or given.extras:
        notes += _about_stated(subject, given)
    return notes


def _about_stated(subject: AnalysedFloor, given: GivenBars) -> list[Text]:
    notes = [
        Text(
            "The slab was verified with the bars stated in the settings. They are taken to "
            "have full laps and, unless they are welded mesh, 180° hooks at edges and "
            "openings."
        )
    ]
    if given.outer is None:
        notes.append(
            Text(
                "The stated bars in {direction} are taken to lie nearest each face. State outer "
                "under [reinforcement].",
                direction=outer_direction(subject.layout),
            )
        )
    if subject.floor.columns and any(mat.face == "bottom" for mat in given.mats):
        notes.append(
            Text(
                "A stated bottom mat is taken to be set out with as many bars through each "
                "column's core as its spacing allows."
            )
        )
    if any(extra.length is None for extra in given.extras):
        notes.append(
            Text(
                "Extra bars of no stated length are taken to run a third of the longer clear span "
                "beyond each face of their column."
            )
        )
    return notes
