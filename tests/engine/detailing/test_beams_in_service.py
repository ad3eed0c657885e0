"""The cracks and creep of beams, with their own bars."""

from dataclasses import replace

from slabengine.checks.members.beams.survey import beam_spans
from slabengine.checks.serviceability import check_serviceability
from slabengine.model.bars import GivenSteel, StatedBeamBars
from tests.engine.detailing.beams import (
    GIRDERS,
    close,
    designed,
    solved,
)


def test_ntc_controls_the_cracks_of_beams():
    # A = 2·(h − d)·b/n, with the check's own stress and depths.
    check = next(c for c in designed(*GIRDERS)[0].checks if c.key == "crack_control:BX0:1:bottom")
    own = {symbol: each.value for symbol, each in check.values.items()}
    count, gradient = (
        int(check.details["bars"].split()[0]),
        (0.6 - own["kd"]) / (own["d"] - own["kd"]),
    )
    around = 2 * (0.6 - own["d"]) * 0.3 / count
    assert check.demand == close(own["fs"] * (own["dc"] * around) ** (1 / 3) * gradient)


def test_compression_bars_lower_a_beams_creep():
    subject, ids = solved(), (solved().actions.beams[0].beam.id,)

    def creep(top):
        steel = GivenSteel((StatedBeamBars(ids, top, (0.025,) * 3, 0.01, 0.2),))
        own = replace(subject, floor=replace(subject.floor, given_steel=steel), cache={})
        (span,) = (span for span in beam_spans(own) if span.given)
        check = next(c for c in check_serviceability(own).checks if c.details.get("beam") == ids[0])
        section = span.section("bottom")
        return check.values["λ"].value, (section.width + section.overhangs) * section.depth

    (few, area), (many, _) = creep((0.012,) * 2), creep((0.025,) * 3)
    assert many / few == close((1 + 50 * 226.2e-6 / area) / (1 + 50 * 1472.6e-6 / area))
