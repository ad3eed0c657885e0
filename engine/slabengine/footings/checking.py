"""Each footing of a building, through its analysis and checks."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.loading import Combination
from slabengine.codes.rules.members.base import size
from slabengine.footings import ground
from slabengine.footings.balance import (
    SAFETY,
    FootingRestraint,
    by_beams,
    restraint_of,
    within_reach,
)
from slabengine.footings.bearing import seats
from slabengine.footings.body import FootingBody
from slabengine.footings.cells import cells_of
from slabengine.footings.contact import BedContact, settled
from slabengine.footings.dowels import dowel_checks, shown_dowels
from slabengine.footings.drawing import footing_design
from slabengine.footings.forces import FootingForces, LoadSources
from slabengine.footings.grade_beams import check_grade_beam
from slabengine.footings.mats import FootingSpan
from slabengine.footings.modelled import ModelledMats
from slabengine.footings.plain import plain_checks
from slabengine.footings.plate import FootingPlate
from slabengine.footings.punching import FootingPerimeter, perimeters
from slabengine.footings.sections import THICKER, cover_check, span_checks
from slabengine.footings.sliding import pile_shear, sliding
from slabengine.footings.standing import FootingActions
from slabengine.footings.straps import strap_checks
from slabengine.footings.wall_beams import wall_beam_checks
from slabengine.members import LoadedBuilding, MemberFindings, MemberResult, not_checked
from slabengine.members.plain_bars import hook_checks, straight_ends
from slabengine.members.verdicts import attempted, unverified_bars
from slabengine.model import Material
from slabengine.model.footings import Footing, GradeBeam
from slabengine.model.member_design import BarSource, GivenCage, GivenSet
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

FIRST_BAR = 16 * MM  # d is worked out with this, or with a thicker bar that design needs
MOST_TRIES = 4
UNREAD = Text("Stirrups that are modelled in a footing are not read.")


def check_footings(structure: LoadedBuilding) -> Iterator[MemberResult]:
    """A result for each element of each footing."""
    footings = [part for part in structure.building.parts if isinstance(part, Footing)]
    sources, results = LoadSources(structure), []
    for footing in (each for each in footings if not isinstance(each, GradeBeam)):
        results.append(result := _result(footing, sources))
        yield result
        for name in footing.joined:
            checks = tuple(replace(check, elements=(name,)) for check in result.checks)
            yield replace(result, member=replace(footing, id=name), checks=checks)
    yield from (check_grade_beam(x, sources, results) for x in footings if isinstance(x, GradeBeam))


def _result(footing: Footing, sources: LoadSources) -> MemberResult:
    if footing.left_out or not footing.loads:
        nothing = Text("No column or wall was found to stand on it.")
        reason = footing.left_out or next(iter(footing.doubts), nothing)
        checks = (not_checked(footing, reason, name="role"),)
        return MemberResult(footing, checks, listed_only=bool(footing.left_out))
    structure = sources.structure
    actions = FootingActions(
        FootingBody(footing, structure.code, structure.building.steel), sources
    )
    found = attempted(footing, "footing", partial(_findings, actions, structure.given(footing)))
    if not found.design:
        return MemberResult(footing, found.checks)
    alone = not actions.has_earthquake
    return MemberResult(
        footing, found.checks, found.assumptions, found.design, actions.unfactored, alone
    )


def _findings(actions: FootingActions, given: GivenCage | None) -> MemberFindings:
    """Grade beams are called on if the footing fails alone, and does not with them."""
    restraint = restraint_of(actions, _service(actions.body))
    plate = None if actions.body.is_rigid else FootingPlate(actions.body)
    found = _restrained(actions, restraint, plate, given)
    if _fails(found) and not restraint.holder and (tied := by_beams(actions.body)):
        helped = _restrained(actions, tied, plate, given)
        return found if _fails(helped) else helped
    return found


def _fails(found: MemberFindings) -> bool:
    return any(check.status == Status.FAIL for check in found.checks)


def _service(body: FootingBody) -> tuple[Combination, ...]:
    return (body.code.loading.service, Combination(1.0), *body.code.footings.with_earthquake)


def _restrained(
    actions: FootingActions,
    restraint: FootingRestraint,
    plate: FootingPlate | None,
    given: GivenCage | None,
) -> MemberFindings:
    body, footing, loading = actions.body, actions.body.footing, actions.body.code.loading
    whole = actions.combined(_service(body), restraint.pinned)
    loads = restraint.applied(whole)
    contact = settled(within_reach(loads), plate)
    checks = [*_doubts(actions), *ground.held_moment(whole, restraint), *_on_ground(contact, loads)]

    def strength() -> MemberFindings:
        combinations = (*loading.gravity, *(loading.seismic if actions.has_earthquake else ()))
        factored = actions.combined(combinations, restraint.pinned)
        found = _strength(
            settled(within_reach(restraint.applied(factored)), plate), restraint, given
        )
        straps = _governing(strap_checks(factored, restraint))
        return MemberFindings((*found.checks, *straps), found.assumptions, found.design)

    if footing.material == Material.CONCRETE:
        found = attempted(footing, "strength", strength)
    else:
        reason = Text("It is not of concrete, so only the ground under it is checked.")
        found = MemberFindings((not_checked(footing, reason, "material"),))
    checks += found.checks
    return MemberFindings(
        tuple(map(_presumed, checks) if footing.presumed else checks),
        (*_assumptions(actions, restraint), *found.assumptions),
        found.design or footing_design(body),
    )


def _on_ground(contact: BedContact, loads: FootingForces) -> Iterator[Check]:
    """Sliding is checked under an earthquake only."""
    on_piles = bool(loads.body.footing.piles)
    if on_piles:
        yield from ground.pile_loads(contact)
    else:
        yield from (ground.soil_pressure(contact, loads), ground.overturning(loads))
    if loads.seismic.any():
        yield pile_shear(loads) if on_piles else sliding(loads)


def _strength(
    contact: BedContact, restraint: FootingRestraint, given: GivenCage | None
) -> MemberFindings:
    body, applied = contact.body, contact.applied or contact.loads
    if body.footing.foundations.plain:
        joints = seats(applied, body.cover)
        checks = [*plain_checks(contact, restraint), *_thickness(body, 0.0)]
        spans: list[FootingSpan] = []
    else:
        spans, punched = _reinforced(contact, restraint, given)
        joints = seats(applied, _top_of_mat(spans), bool(spans[0].modelled))
        checks = list(_reinforced_checks(body, spans, punched, given))
    checks += wall_beam_checks(contact)
    for joint in joints:
        checks += dowel_checks(joint) if joint.modelled and joint.has_dowels else joint.checks()
    dowels = list(filter(None, map(shown_dowels, joints)))
    source, unread = _source(given if spans else None)
    areas = tuple((each.load.id, each.dowel_area) for each in joints)
    design = replace(footing_design(body, spans, dowels, source), dowel_areas=areas)
    return MemberFindings(_governing(checks), unread, design)


def _top_of_mat(spans: list[FootingSpan]) -> float:
    """Over the soffit. Designed bars may be thinner than those that d was worked out with."""
    first = spans[0]
    if first.modelled:
        return first.inset + first.bar
    return first.cover + sum(span.mats["bottom"].size.diameter for span in spans)


def _reinforced_checks(
    body: FootingBody,
    spans: list[FootingSpan],
    punched: list[FootingPerimeter],
    given: GivenCage | None,
) -> Iterator[Check]:
    x, y = (span.mats["bottom"].steel for span in spans)
    for perimeter in punched:
        yield perimeter.check((x, y))
        yield from perimeter.at_face()
    for span in spans:
        yield from span_checks(span)
    yield from _thickness(body, spans[0].inset)
    yield from body.material_checks()
    yield from hook_checks(body.footing.id, body.code.bars, straight_ends(given))
    if given and given.source == "designed":
        yield unverified_bars(body.footing)
    if spans[0].modelled:
        yield cover_check(spans[0])


def _source(given: GivenCage | None) -> tuple[BarSource, tuple[Text, ...]]:
    """Of its mats, with what was left unread."""
    if given is None:
        return "designed", ()
    unread = (UNREAD,) if given.source == "modelled" else ()
    return given.source if given.bars or given.flat else "designed", unread


def _reinforced(
    contact: BedContact, restraint: FootingRestraint, given: GivenCage | None
) -> tuple[list[FootingSpan], list[FootingPerimeter]]:
    """Both spans and the perimeters, at a depth that the thickest bar leaves."""
    if given and given.flat:
        modelled = ModelledMats(contact.body, given.flat)
        bar = max(modelled.mats["bottom", axis].size.diameter for axis in range(2))
        spans = [FootingSpan(contact, axis, bar, modelled=modelled) for axis in range(2)]
        return spans, perimeters(contact, restraint, spans[0].inset)
    return _with_thickest_bar(contact, restraint, given.bars if given else ())


def _with_thickest_bar(
    contact: BedContact, restraint: FootingRestraint, stated: tuple[GivenSet, ...]
) -> tuple[list[FootingSpan], list[FootingPerimeter]]:
    """Designs the mats again while they need a thicker bar than their depth allowed for."""
    bar = max((each.diameter for each in stated), default=FIRST_BAR)
    for _ in range(MOST_TRIES):
        punched = perimeters(contact, restraint, contact.body.cover + bar)
        least = max((each.steel_needed for each in punched), default=0.0)
        spans = [FootingSpan(contact, axis, bar, stated, least) for axis in range(2)]
        thickest = max(mat.size.diameter for span in spans for mat in span.mats.values())
        if thickest <= bar + MM / 10:
            break
        bar = thickest
    return spans, punched


def _thickness(body: FootingBody, inset: float) -> Iterator[Check]:
    rules, footing = body.code.footings, body.footing
    plain = footing.foundations.plain
    least = rules.least_plain if plain else rules.least_depths[bool(footing.piles)]
    if not least:
        return
    at_edge = plain or rules.depth_at_edge
    if at_edge:
        depth = body.edge_thickness
    else:
        under = (cells_of(load.footprint, math.inf, 4).points for load in body.bearing)
        depth = min(float(body.thickness_at(points).max()) for points in under) - inset
    symbol = "h" if at_edge else "d"
    check = Check.compare(
        demand=least,
        capacity=round(depth, 3),
        kind="thickness",
        key="thickness",
        title=Text("Least depth of the footing"),
        elements=(footing.id,),
        clause=rules.cite("plain_depth" if plain else "depth"),
        dim=Dim.SIZE,
        formula=f"{symbol}min ≤ {symbol}",
        values={f"{symbol}min": size(least), symbol: size(depth)},
    )
    yield ground.with_remedy(check, THICKER)


def _governing(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The worst of each key."""
    worst: dict[str, Check] = {}
    for check in checks:
        pair = check, worst.get(check.key, check)
        worst[check.key] = max(pair, key=lambda each: each.badness)
    return tuple(worst.values())


def _presumed(check: Check) -> Check:
    if check.status != Status.FAIL:
        return check
    note = Text(
        "It would fail as a raft, but it may be a slab on the ground whose footings are not "
        'modelled. Give it the role "footing" or "ground".'
    )
    return replace(check, status=Status.NOT_CHECKED, note=note, remedy=None)


def _doubts(actions: FootingActions) -> Iterator[Check]:
    footing = actions.body.footing
    doubts = (*footing.doubts, *(doubt for each in actions.standing for doubt in each.doubts))
    for number, doubt in enumerate(dict.fromkeys(doubts), 1):
        yield not_checked(footing, doubt, "input", str(number))


def _assumptions(actions: FootingActions, restraint: FootingRestraint) -> Iterator[Text]:
    body, footing, stated = actions.body, actions.body.footing, actions.body.footing.foundations
    yield from (*footing.notes, *body.code.footings.assumptions)
    yield Text(
        "Footings need a factor of {safety} against overturning, and against sliding in an "
        "earthquake. Settlement, water and earth pressure are not checked.",
        safety=SAFETY,
    )
    if actions.has_earthquake and actions.earthquake_factor != 1:
        yield Text(
            "Footings take {factor:.2f} times the earthquake's forces, as the seismic code asks.",
            factor=actions.earthquake_factor,
        )
    if stated.soil_depth is None:
        yield Text(
            "Soil lies on a footing only up to a slab on the ground over it. State soil_depth "
            "under [foundations]."
        )
    if stated.cover is None and not stated.plain:
        yield Text(
            "The cover of footings is assumed to be {cover}. State cover under [foundations].",
            cover=size(body.cover),
        )
    if not (body.is_rigid or footing.piles or stated.subgrade_modulus):
        yield Text(
            "Rafts, strips and combined footings rest on springs of {modulus} that take no "
            "tension. State subgrade_modulus under [foundations].",
            modulus=Quantity(body.subgrade_modulus, Dim.UNIT_WEIGHT),
        )
    if footing.piles:
        yield Text("Piles take all the load of their cap. The piles themselves are not checked.")
    if restraint.holder == "stated":
        yield Text("Beams take the moments of the footings that are stated to be tied.")
