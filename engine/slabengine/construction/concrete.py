"""Whether tested concrete is accepted, and whether a member may be of its concrete."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from slabengine.checks.check import ROUND_OFF, Check, Status
from slabengine.checks.members.exposure import strength_limits
from slabengine.checks.members.limits import limit_check
from slabengine.codes.code import Code
from slabengine.codes.rules.construction import CORES
from slabengine.codes.rules.members.base import stress
from slabengine.construction.limits import worst_limit_checks
from slabengine.members import LoadedBuilding, LoadedMember, MemberFindings
from slabengine.members.verdicts import checked_part, not_checked
from slabengine.model.construction import SampledConcrete
from slabengine.results import MemberResult
from slabengine.text import Text

CORES_DECIDE = Text("The cores meet the code: accept the concrete if they cover every weak sample.")
TOO_FEW = Text("There are too few samples for the code's rule on their mean.")
LEAST_PHI = 0.7  # on a column's axial strength


def check_concrete(structure: LoadedBuilding) -> Iterator[MemberResult]:
    for part in structure.building.parts:
        if isinstance(part, SampledConcrete):
            yield checked_part(part, partial(_accepted, part, structure.code), gravity_only=False)


def _accepted(part: SampledConcrete, code: Code) -> MemberFindings:
    rules, concrete = code.construction, part.concrete
    fields = {"elements": part.elements, "values": {"f'c": stress(concrete.fc)}}
    zones = (part.cores[i : i + CORES] for i in range(0, len(part.cores), CORES))
    cases = ((limit, fields) for zone in zones for limit in rules.core_limits(concrete, zone))
    cores = worst_limit_checks("acceptance", cases)
    limits = list(rules.cylinder_limits(concrete, part.cylinders)) if part.cylinders else []
    samples = worst_limit_checks("acceptance", ((limit, fields) for limit in limits))
    if cores and all(check.status == Status.PASS for check in cores):
        samples = [_overruled(check) for check in samples]
    elif len(samples) == 1:
        samples.append(not_checked(part, TOO_FEW))
    return MemberFindings((*samples, *cores), rules.assumptions)


def _overruled(check: Check) -> Check:
    failed = check.status == Status.FAIL
    return replace(check, status=Status.CONDITIONAL, remedy=CORES_DECIDE) if failed else check


def check_material(loaded: LoadedMember) -> MemberFindings:
    """The code's limits on the concrete of a column or wall. One that is met makes no check."""
    code, member = loaded.code, loaded.member
    limits = (
        *code.members.concrete_limits(member.concrete),
        *strength_limits(member.concrete, code.practice),
    )
    broken = (limit for limit in limits if not limit.met)
    return MemberFindings(
        tuple(limit_check(limit, "material", "concrete", elements=(member.id,)) for limit in broken)
    )


def check_high_strength(loaded: LoadedMember) -> MemberFindings:
    """Of a column or wall. Its axial strength is taken as that of its concrete alone."""
    rules, member = loaded.code.construction, loaded.member
    if member.concrete.fc <= rules.ductile_fc * (1 + ROUND_OFF):
        return MemberFindings()
    limit = rules.ductile_limit(member.concrete)
    factor = loaded.floor.floor.seismic.behaviour_factor if loaded.floor else None
    if (factor or 0.0) < rules.ductile_factor:
        squash = LEAST_PHI * loaded.code.members.block_stress(member.concrete) * member.section.area
        if member.kind == "wall" or loaded.forces.axial.max() <= rules.loaded_share * squash:
            return MemberFindings()
        remedy = Text(
            "Concrete over {fc} is permitted in this column only if frames take at most half of "
            "the earthquake.",
            fc=stress(rules.ductile_fc),
        )
        limit = limit._replace(otherwise="conditional", remedy=remedy)
    return MemberFindings((limit_check(limit, "high_strength", "fc", elements=(member.id,)),))
