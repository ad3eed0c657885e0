"""The checks of a beam's web in shear and torsion."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from slabengine.checks.check import Check, ProvidedStrength, Status
from slabengine.checks.members.beams.bending import larger_beam
from slabengine.checks.members.beams.deep import band_notes
from slabengine.checks.members.beams.web import Stirrups, Web
from slabengine.checks.members.limits import largest_share, rounded_up
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity


def check_web(web: Web) -> Iterator[Check]:
    """Torsion is reported for an edge beam, and for any other that exceeds the threshold."""
    span = web.span
    stirrups = None if span.given and span.given.stirrups is not None else web.designed()
    yield _with_cover(web, _judged(web, _shear(web, stirrups), Web.takes_shear))
    if web.twisted or min(span.room) < span.shape.slab:
        check = _torsion(web, stirrups)
        yield _judged(web, check, Web.takes_torsion) if span.closed else _too_thin(web, check)


def _judged(web: Web, check: Check, works: Callable[[Web], bool]) -> Check:
    if check.status == Status.NOT_CHECKED or works(web):
        return check
    span = web.span
    if check.status == Status.PASS:
        assert check.demand is not None
        share = largest_share(lambda factor: works(Web(span, web.steel, factor)))
        note = Text("The stirrups that it needs are too close to be placed.")
        check = replace(check, capacity=share * check.demand, note=note)
    remedy = larger_beam(span, lambda deeper, factor: works(Web(deeper, web.steel, factor)))
    return replace(check, status=Status.FAIL, remedy=remedy)


def _with_cover(web: Web, check: Check) -> Check:
    """A web that needs stirrups must hold one leg at least, with its cover.

    One that cannot is too small: it has only the strength at which it needs none.
    """
    span = web.span
    least = span.cover + span.inside_stirrups
    if check.status != Status.PASS or span.shape.width >= least or web.shear <= web.concrete / 2:
        return check
    remedy = Text(
        "The web is too thin to cover its stirrups: make it {width} wide, or accept less cover.",
        width=rounded_up(least),
    )
    return replace(
        check,
        status=Status.CONDITIONAL,
        capacity=web.concrete / 2,
        formula="Vu ≤ φVc/2",
        note=Text("The section is too small: its shear needs stirrups, and none fit in it."),
        remedy=remedy,
    )


def _too_thin(web: Web, check: Check) -> Check:
    """With no closed stirrups, a web takes only the torque that the code neglects."""
    if check.status == Status.NOT_CHECKED:
        return check
    if not web.twisted:
        note = Text("The web is too thin for closed stirrups, and its torque needs none.")
        return replace(check, note=note)
    return replace(
        check,
        status=Status.FAIL,
        note=Text("The web is too thin for closed stirrups, which its torque needs."),
        remedy=Text(
            "Make it at least {size} wide and deep.", size=rounded_up(web.span.closed_width)
        ),
    )


def _shear(web: Web, stirrups: Stirrups | None) -> Check:
    """The ratio is the shear over the most that the section takes with any stirrups."""
    rules, span = web.rules, web.span
    topic, concrete_formula = rules.shear_formula(web.section, web.state)
    details: dict[str, Any] = {"d_m": web.section.depth, "phi_Vc_kN": web.concrete}
    values = rules.shear_values(web.section, web.state)
    values["φVc"] = Quantity(web.concrete, Dim.FORCE)
    if "Mu/(Vu·d)" in concrete_formula:
        values["Mu/(Vu·d)"] = Quantity(web.state.shear_span)
    if stirrups:
        needed = max(web.for_shear, rules.minimum_stirrups(web.section))
        details |= {"stirrups": stirrups.label, "Av_s_mm2_per_m": needed / MM**2}
        values["Av/s"] = Quantity(needed, Dim.STEEL_PER_WIDTH)
    if web.hung:
        details |= {"hung_kN_per_m": web.hung, "hangers_mm2_per_m": web.hangers / MM**2}
        values["Ah/s"] = Quantity(web.hangers, Dim.STEEL_PER_WIDTH)
    formula, note = rules.largest_shear_formula, None
    if deep := span.deep:
        formula = deep.formula if web.deep_governs else formula
        values["ln"] = Quantity(span.clear, Dim.LENGTH)
        horizontal = deep.horizontal * web.section.width
        details |= {"deep": True, "Avh_s_mm2_per_m": float(horizontal) / MM**2}
        note = Text(
            "A deep beam: give its web {area} of horizontal bars, no more than {spacing} apart, "
            "and anchor its main bars fully at the supports.",
            area=Quantity(float(horizontal), Dim.STEEL_PER_WIDTH),
            spacing=size(deep.horizontal_spacing),
        )
        for more in band_notes(web) if span.actions.beam.is_wall else ():
            note = Text("{first} {second}", first=note, second=more)
    return Check.compare(
        kind="beam_shear",
        title=Text("Beam shear"),
        clause=rules.cite("beam_shear", topic, *["deep_beam"] * bool(span.deep)),
        demand=web.shear,
        capacity=web.limit,
        dim=Dim.FORCE,
        formula=f"{formula}; {concrete_formula}",
        values=values,
        combination=span.actions.combination,
        note=note,
        details=details,
        provided=stirrups and _provided(web, stirrups, values, concrete_formula),
        **span.fields("beam_shear", web.station),
    )


def _provided(
    web: Web, stirrups: Stirrups, values: Mapping[str, Quantity], concrete_formula: str
) -> ProvidedStrength | None:
    """The strength with these stirrups, unless the web's own limit governs."""
    laid = stirrups.legs * stirrups.size.area / stirrups.spacing - web.hangers
    per_area, depth = 1 / web.rules.stirrups_for(web.section, 1.0), web.section.depth
    strength = web.concrete + laid * per_area
    if web.span.deep or strength > web.limit:
        return None
    own = {
        "Av/s": Quantity(laid, Dim.STEEL_PER_WIDTH),
        "φfyt": Quantity(per_area / depth, Dim.STRESS),
        "d": size(depth),
    }
    formula = f"φVn = φVc + Av/s·φfyt·d; {concrete_formula}"
    return ProvidedStrength(strength, formula, {**values, **own})


def _torsion(web: Web, stirrups: Stirrups | None) -> Check:
    rules, span, tube = web.rules, web.span, web.tube
    station, shear, torque = web.at_worst
    values = rules.shear_values(web.section, web.state) | {
        "Vu": Quantity(shear, Dim.FORCE),
        "Tu": Quantity(torque, Dim.MOMENT),
        "φTth": Quantity(web.threshold, Dim.MOMENT),
        "φVc": Quantity(web.concrete, Dim.FORCE),
    }
    details: dict[str, Any] = {
        "threshold_kNm": web.threshold,
        "equilibrium": web.twisted and span.needs_torque,
        "Tu_kNm": web.torque,
        "Tu_analysis_kNm": web.analysed_torque,
    }
    demand, capacity, dim, formula = web.stress, web.stress_limit, Dim.STRESS, rules.torsion_formula
    # The code neglects a torque below the threshold, so the shear check then decides.
    if not span.closed or (demand > capacity and not web.twisted):
        demand, capacity, dim, formula = web.torque, web.threshold, Dim.MOMENT, "Tu < φTth"
        values["Tu"] = Quantity(web.torque, Dim.MOMENT)
    else:
        values |= {"Aoh": Quantity(tube.core_area, Dim.AREA), "ph": size(tube.core_perimeter)}
        values |= rules.torsion_values(tube)
    note = None
    if not web.twisted:
        note = Text("The torque is below the threshold, and needs no steel of its own.")
    elif stirrups and span.closed:
        bars = web.torsion_bars
        values |= {"At/s": Quantity(web.for_torsion, Dim.STEEL_PER_WIDTH), "Al": steel_area(bars)}
        details |= {
            "At_s_mm2_per_m": web.for_torsion / MM**2,
            "Al_mm2": bars / MM**2,
            "stirrups": stirrups.label,
        }
        note = Text(
            "It needs closed stirrups, {stirrups}, and {area} more of bars around them.",
            stirrups=stirrups.label,
            area=steel_area(bars),
        )
    return Check.compare(
        kind="beam_torsion",
        title=Text("Beam torsion"),
        clause=rules.cite("torsion"),
        demand=demand,
        capacity=capacity,
        dim=dim,
        formula=formula,
        values=values,
        combination=span.actions.combination,
        note=note,
        details=details,
        **span.fields("beam_torsion", station),
    )
