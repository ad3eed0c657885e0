"""What the checks of a post-tensioned floor assume."""

from collections.abc import Iterator

from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.model import Concrete, Stressing
from slabengine.prestress.study import TendonStudy
from slabengine.text import Text


def assumptions(study: TendonStudy) -> Iterator[Text]:
    floor = study.subject.floor
    yield from study.subject.code.prestress.assumptions
    yield Text(
        "Stresses and strength with tendons are taken over the whole width of each frame. All "
        "tendons are stressed at once, when the floor carries only its own weight. The columns' "
        "moments from the slab's shortening are not worked out."
    )
    yield Text(
        "The bars at the tendons' anchors are stated in their checks, and are not drawn or "
        "scheduled. The anchors themselves, and the concrete right under them, are the supplier's."
    )
    if any(tendon.designed for tendon in floor.tendons):
        yield Text(
            "The tendons were designed by the program: a pass means that these tendons comply, "
            "and says nothing of any others."
        )
    for system in dict.fromkeys(tendon.stressing for tendon in floor.tendons):
        yield from _of_system(system, floor.regions[0].concrete)
    stressed = {each.section.direction for each in study.sections if each.tendons}
    for direction in sorted(stressed):
        yield from study.staged.restraints[direction].notes()


def _of_system(system: Stressing, concrete: Concrete) -> Iterator[Text]:
    yield Text(
        "The tendons are {bond}, of strands of {area} and {fpu}, with μ = {mu:g}, K = {wobble:g} "
        "per metre and a seating of {seating}. They are stressed at f'ci = {fci}. State others "
        "under [post_tensioning].",
        bond=Text("bonded") if system.bonded else Text("unbonded"),
        area=steel_area(system.strand.area),
        fpu=stress(system.strand.fpu),
        mu=system.mu,
        wobble=system.wobble,
        seating=size(system.seating),
        fci=stress(system.transfer_strength(concrete)),
    )
    if system.long_term_loss is None:
        yield Text(
            "The tendons' long-term losses are estimated after Zia and others, as recalled, for "
            "low relaxation and 70 % humidity. State long_term_loss under [post_tensioning]."
        )
