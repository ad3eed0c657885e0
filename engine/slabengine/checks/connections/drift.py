"""The drift that a slab-column connection stands without shear reinforcement."""

from collections.abc import Sequence

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.locations.stress import SectionStress
from slabengine.model.loads import PRESTRESS
from slabengine.text import Text
from slabengine.units import Dim, Quantity

DRIFT = Text("Drift at the slab-column connection")


def check_drift(subject: AnalysedFloor, own: SectionStress) -> Check | None:
    """The drift against the code's limit; None without a drift. It fails where steel is needed."""
    location, seismic = own.location, subject.floor.seismic
    if seismic.drift is None:
        return None
    rules = subject.code.connections
    rule, whole = rules.drift_rule(subject.floor.prestress), location.connection
    heaviest = max(forces.shear for forces in whole.forces)
    gravity = rule.dead * whole.dead_shear + rule.live * whole.live_shear
    gravity += dict(whole.named_shears).get(PRESTRESS, 0.0)
    shear = own.shears[~location.loads.seismic].max() * gravity / heaviest if heaviest > 0 else 0.0
    shear += rule.factor * max(
        (abs(f.shear) for f in seismic.forces if f.support == location.id), default=0
    )
    stress = max(float(shear), 0.0) / own.least.area
    strength = rules.concrete_strength(own.critical).stress
    ratio = stress / (rule.phi * strength)
    return Check.compare(
        kind="drift",
        key=f"drift:{location.key}",
        title=DRIFT,
        elements=location.elements,
        clause=rule.clause,
        demand=rule.factor * seismic.drift,
        capacity=rule.limit(ratio),
        formula=rule.formula,
        values={
            "k": Quantity(rule.factor),
            "Δ/H": Quantity(seismic.drift),
            "Vuv": Quantity(float(shear), Dim.FORCE),
            "vuv": Quantity(stress, Dim.STRESS),
            "φ": Quantity(rule.phi),
            "vc": Quantity(strength, Dim.STRESS),
        },
        combination=f"{rule.dead:g}D + {rule.live:g}L ± {rule.factor:g}E",
        at=location.at,
        shape=own.least.line,
        details={
            "position": own.least.position,
            "Vuv_kN": float(shear),
            "gravity_shear_ratio": ratio,
            "drift_below": seismic.drift_below,
            "drift_above": seismic.drift_above,
        },
    )


def missing_drift(subject: AnalysedFloor, locations: Sequence[PunchingLocation]) -> Check:
    """The check that is `not_checked` when the code needs a drift and none is given."""
    floor = subject.floor
    return Check(
        kind="drift",
        key="drift",
        title=Text("Drift of the storey"),
        status=Status.NOT_CHECKED,
        elements=(*floor.slab_ids, *(location.id for location in locations if location.flat)),
        clause=subject.code.connections.drift_rule(floor.prestress).clause,
        note=Text("The drift checks need the drift from a lateral analysis."),
        remedy=Text(
            "State drift_ratio under [seismic] in the settings: the inelastic design drift of "
            "the storeys below and above."
        ),
    )
