"""What is in doubt, or assumed, of the forces that a member is checked for."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from slabengine.checks.check import Check, Status
from slabengine.members.loaded import LoadedBuilding, LoadedMember
from slabengine.results import MemberResult
from slabengine.text import Text

IN_DOUBT = ("input", "question")  # kinds of a floor's checks
# The kinds of members that an earthquake loads.
SWAYED = ("column", "wall", "joint", "diaphragm", "footing", "connection")


def load_doubts(loaded: LoadedMember) -> Iterator[Text]:
    """Each is a reason why a column or wall cannot pass."""
    if loaded.floor and loaded.floor.plate is None:
        yield Text("The floor that it holds could not be analysed, so its load is not known.")
    else:
        yield from loaded.axial.doubts
    if loaded.sway and loaded.structure.earthquake:
        yield from loaded.structure.earthquake.doubts
    if _has_other_bars(loaded):
        yield Text(
            "Short walls that touch are checked as one column, with the bars of the longest. "
            "State the same bars for all of them."
        )


def _has_other_bars(loaded: LoadedMember) -> bool:
    """Whether another wall of its pier has stated bars that the pier is not checked with."""
    own, given = loaded.given, loaded.structure.given
    others = filter(None, (given(replace(loaded.member, id=x)) for x in loaded.member.merged))
    return any(
        each.source == "stated" and (not own or (each.bars, each.ties) != (own.bars, own.ties))
        for each in others
    )


def load_assumptions(loaded: LoadedMember) -> Iterator[Text]:
    if not loaded.floor:
        yield Text(
            "A column or wall that holds no checked floor carries the weight of what the model "
            "rests on it, with no moment from that."
        )
    elif loaded.below is None:
        yield Text("The lowest storey of a column or wall is taken to be fixed at its foot.")
    if loaded.live_reduced:
        yield Text(
            "The live load on columns and walls is reduced for their area by {clause}.",
            clause=loaded.code.practice.source("live_reduction"),
        )


def as_read(results: Iterable[MemberResult], structure: LoadedBuilding) -> Iterator[MemberResult]:
    note = Text(
        "Under a floor with an open question or a doubt of its input, a member has the forces "
        "of that floor as it was read."
    )
    floors = structure.floors.items()
    in_doubt = {name for name, floor in floors if any(c.kind in IN_DOUBT for c in floor.checks)}
    for result in results:
        noted = result.member.floor in in_doubt and not result.listed_only
        yield replace(result, assumptions=(note, *result.assumptions)) if noted else result


def on_doubted_model(result: MemberResult) -> MemberResult:
    """A doubt of the lateral model is a condition of each member that takes forces from it."""
    if result.gravity_only or result.member.kind not in SWAYED:
        return result
    condition = Check(
        kind="drift",
        key="drift:lateral",
        title=Text("Lateral analysis"),
        status=Status.CONDITIONAL,
        elements=(result.member.id,),
        remedy=Text(
            "The seismic forces come from a lateral model that is in doubt. Resolve the doubt "
            "among the lateral checks."
        ),
    )
    return replace(result, checks=(*result.checks, condition))
