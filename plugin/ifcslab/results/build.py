"""The engine's outcome, turned into the results that people and other programs read."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from ifcslab.results import sentences
from ifcslab.results.check_records import floor_check_record, plain
from ifcslab.results.danger import is_excused, only_slab_around
from ifcslab.results.inputs import Json, floor_inputs, number
from ifcslab.results.lateral import lateral_record
from ifcslab.results.member_words import OF_ELEMENTS
from ifcslab.results.members import member_records
from ifcslab.results.precast import mark_record
from ifcslab.results.review import reviewed
from ifcslab.results.schema import CheckedMember, CheckRecord, FloorRecord, GridRecord, Results
from ifcslab.results.tendons import tendon_record
from ifcslab.version import __version__
from slabengine.checks.check import Status, worst
from slabengine.codes import get_code

if TYPE_CHECKING:
    from ifcslab.reading.reading import ElementInfo, Reading
    from ifcslab.results.questions import Question
    from slabengine.analysis.actions import Reaction, SpanMoments
    from slabengine.analysis.choice import Comparison
    from slabengine.earthquake import EarthquakeResult
    from slabengine.model import Floor
from slabengine.model.loads import PRESTRESS, by_case
from slabengine.results import BuildingResult, FloorResult, GroundLoad

UNLISTED = ("", "opening")  # roles that are listed only where a floor has the element
Recorded = tuple[FloorRecord, dict[str, str]]  # with its sentences, which validation collects


def record_floor(result: FloorResult, storey: str) -> Recorded:
    said: dict[str, str] = {}
    return FloorRecord.model_validate(_floor(result, storey), context=said), said


def build_results(
    reading: Reading,
    outcome: BuildingResult,
    models: Sequence[str] = (),
    recorded: Mapping[FloorResult, Recorded] | None = None,
    questions: Sequence[Question] = (),
    accepted: Sequence[Mapping[str, str]] = (),
    earthquake: EarthquakeResult | None = None,
) -> Results:
    """The same input gives the same results: they hold no time and no path."""
    floors, said = [], dict[str, str]()
    for result in sorted(outcome.floors, key=lambda result: result.floor.elevation):
        storey = reading.storeys.get(result.floor.name, "")
        floor, own = (recorded or {}).get(result) or record_floor(result, storey)
        floors.append(floor)
        said = own | said
    assumptions = [*reading.assumptions, *(text for floor in floors for text in floor.assumptions)]
    assumptions += earthquake.assumptions if earthquake else ()
    members, groups = member_records(reading, outcome.members, said)
    record = {
        "version": __version__,
        "models": models,
        "code": outcome.code,
        "code_title": get_code(outcome.code).title,
        "assumptions": list(dict.fromkeys(assumptions)),
        "questions": [
            vars(question) | {"answers": [vars(answer) for answer in question.answers]}
            for question in questions
        ],
        "accepted": accepted,
        "skipped": [{"global_id": s.global_id, "reason": s.reason} for s in reading.skipped],
        "floors": floors,
        "lateral": earthquake and lateral_record(earthquake, reading.building.floors),
        "members": members,
        "member_groups": groups,
        "elements": _elements(reading, floors, members),
        "ground": list(map(_ground, outcome.ground)),
        "grids": grid_records(reading),
    }
    results = reviewed(Results.model_validate(record, context=said), said)
    return results.model_copy(update={"sentences": sentences.pack(said.values())})


def grid_records(reading: Reading) -> list[GridRecord]:
    return [GridRecord(name=g.name, start_m=g.start, end_m=g.end) for g in reading.grids]


def checks_by_element(
    floors: Iterable[FloorRecord],
) -> dict[str, list[tuple[FloorRecord, CheckRecord]]]:
    """The checks that name each element. A slab that none names takes all those of its floor."""
    found = defaultdict(list)
    for floor in floors:
        named = set()
        for check in floor.checks:
            pair = floor, check
            for element in dict.fromkeys(check.elements or floor.slabs):
                found[element].append(pair)
            named.update(check.elements)
        for slab in floor.slabs:
            if slab not in named:
                found[slab] += [(floor, check) for check in floor.checks]
    return dict(found)


def max_ratio(checks: Iterable[CheckRecord]) -> float | None:
    """The highest of those that are not excused."""
    highest = None
    for check in checks:
        if (ratio := check.ratio) is not None and (highest is None or ratio > highest):
            highest = highest if check.excused else ratio
    return highest


def _floor(result: FloorResult, storey: str) -> Json:
    floor, actions, bars = result.floor, result.actions, result.slab_bars
    checks = [floor_check_record(check, floor) for check in result.checks]
    ratios = (
        c["ratio"]
        for c in checks
        if c["ratio"] is not None and not is_excused(c["status"], c["ratio"], c["details"])
    )
    return {
        "name": floor.name,
        "storey": storey,
        "elevation_m": round(floor.elevation, 4) + 0.0,
        "area_m2": number(floor.outline.area),
        "slabs": floor.slab_ids,
        "method": result.method,
        "method_reason": result.method_reason,
        "status": result.status,
        "max_ratio": max(ratios, default=None),
        "dead_load_kN": actions and number(actions.dead_load),
        "live_load_kN": actions and number(actions.live_load),
        "load_cases": _load_cases(result),
        "reinforcement": bars
        and {
            "mode": bars.mode,
            "source": bars.source,
            "mass_kg": number(bars.mass),
            "mass_kg_per_m2": number(bars.mass_per_area),
            "mass_kg_by_size": plain(bars.mass_by_size()),
        },
        "assumptions": list(dict.fromkeys((*floor.assumptions, *result.assumptions))),
        "supports": list(map(_support, actions.reactions)) if actions else [],
        "frames": _frames(result),
        "comparisons": [_comparison(comparison) for comparison in result.comparisons],
        "checks": checks,
        "inputs": floor_inputs(floor),
        "tendons": [tendon_record(each, floor) for each in result.tendons],
        "precast": [mark_record(each, floor) for each in result.units],
    }


def _load_cases(result: FloorResult) -> list[Json]:
    actions = result.actions
    loads = by_case(actions.dead_load, actions.live_load, actions.named_loads) if actions else {}
    return [
        {"name": case.name, "permanent": case.permanent, "load_kN": number(loads.get(case))}
        for case in result.floor.load_cases
    ]


def _support(reaction: Reaction) -> Json:
    cases = {case.name: {"force_kN": number(force)} for case, force in reaction.cases.items()}
    for case, (x, y) in reaction.moments:
        # To the newton-metre, so that round-off does not show as a moment.
        cases[case.name] |= {"moment_x_kNm": round(x, 3) + 0.0, "moment_y_kNm": round(y, 3) + 0.0}
    return {
        "global_id": reaction.id,
        "kind": reaction.kind,
        "dead_kN": number(reaction.dead),
        "live_kN": number(reaction.live),
        "cases": cases,
        "secondary_kN": number(reaction.cases.get(PRESTRESS, 0.0)),
    }


def _ground(load: GroundLoad) -> Json:
    return {
        "global_id": load.id,
        "dead_kN": number(load.dead),
        "live_kN": number(load.live),
        "cases_kN": {case.name: number(force) for case, force in load.cases.items()},
    }


def _span(moments: SpanMoments) -> Json:
    return {
        "negative_start_kNm": number(moments.negative_start),
        "positive_kNm": number(moments.positive),
        "negative_end_kNm": number(moments.negative_end),
        "static_kNm": number(moments.static),
    }


def _frames(result: FloorResult) -> list[Json]:
    if result.layout is None or result.actions is None:
        return []
    frames = {frame.id: frame for frame in result.layout.frames}
    return [
        {
            "id": moments.frame,
            "direction": frames[moments.frame].direction,
            "supports": [support.id for support in frames[moments.frame].supports],
            "width_m": number(frames[moments.frame].width),
            "spans": [_span(span) for span in moments.spans],
            "details": plain(moments.details),
        }
        for moments in result.actions.frames
        if moments.spans
    ]


def _comparison(comparison: Comparison) -> Json:
    details = {f.frame: f.details for f in comparison.actions.frames} if comparison.actions else {}
    return {
        "method": comparison.method,
        "title": comparison.title,
        "clause": comparison.clause,
        "applies": comparison.applies,
        "limits": [
            vars(limit) | {"met": bool(limit.met), "value": number(limit.value)}
            for limit in comparison.limits
        ],
        "frames": [
            {
                "id": frame.frame,
                "spans": [
                    {
                        "hand": _span(span.hand),
                        "plate": _span(span.plate),
                        "difference": number(span.difference),
                        "flagged": bool(span.flagged),
                    }
                    for span in frame.spans
                ],
                "details": plain(details.get(frame.frame, {})),
            }
            for frame in comparison.frames
        ],
        "flags": comparison.flags,
        "details": plain(comparison.details),
    }


def _elements(
    reading: Reading, floors: list[FloorRecord], members: list[CheckedMember]
) -> dict[str, Json]:
    """Every element that was given a role, but for openings that are in no floor."""
    checked = checks_by_element(floors)
    skipped = {slab.global_id for slab in reading.skipped}
    mentioned = skipped | set(checked) | _ids_in(reading.building.floors)
    records = {}
    for global_id, info in sorted(reading.elements.items()):
        if global_id in mentioned or info.role not in UNLISTED:
            checks = [check for _, check in checked.get(global_id, ())]
            records[global_id] = _element(global_id, info, checks, global_id in skipped)
    for global_id, own in members_by_element(members).items():
        if global_id in records:
            records[global_id] |= _as_member(records[global_id], own, global_id in checked)
    return records


def members_by_element(members: Iterable[CheckedMember]) -> dict[str, list[CheckedMember]]:
    """Those that are judged. A diaphragm is none of its slab's, whose status is its floor's."""
    found = defaultdict(list)
    for member in members:
        if not member.listed_only and member.kind in OF_ELEMENTS:
            found[member.global_id].append(member)
    return dict(found)


def _as_member(record: Json, members: list[CheckedMember], in_floor: bool) -> Json:
    """Its status is the worst of its own and that of the slab around it."""
    own = worst(member.status for member in members)
    ratios = (record["max_ratio"], *(member.max_ratio for member in members))
    return {
        "status": worst((own, record["status"])) if in_floor else own,
        "member_status": own,
        "max_ratio": max((ratio for ratio in ratios if ratio is not None), default=None),
        "slab_around": False,
    }


def _ids_in(floors: Iterable[Floor]) -> set[str]:
    """Of the elements that are a part of a floor, or a load on it."""
    ids: set[str] = set()
    for floor in floors:
        for parts in (floor.regions, floor.columns, floor.walls, floor.beams, floor.openings):
            ids.update(part.id for part in parts)
        ids.update(load.source for load in floor.loads)
    return ids


def _element(global_id: str, info: ElementInfo, checks: list[CheckRecord], skipped: bool) -> Json:
    own_kinds = (check.kind for check in checks if check.elements[:1] == [global_id])
    unchecked = Status.NOT_CHECKED if skipped else None
    return {
        "name": info.name,
        "ifc_class": info.ifc_class,
        "storey": info.storey,
        "material": info.material,
        "role": info.role,
        "bounds_m": info.bounds and [round(float(x), 4) for x in info.bounds],
        "status": worst(check.status for check in checks) if checks else unchecked,
        "max_ratio": max_ratio(checks),
        "rule": info.rule or None,
        "reason": info.reason,
        "slab_around": bool(checks) and only_slab_around(info.role, own_kinds),
    }
