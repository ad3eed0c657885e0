"""The bands, supports and arch of deep beams."""

from dataclasses import replace

from slabengine.checks.members.beams import check_beams
from slabengine.checks.members.beams.span import BeamBearing
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.checks.members.beams.web import web_of
from slabengine.codes import get_code
from slabengine.codes.nsr98.members import vc_deep
from slabengine.model.bars import GivenSteel, StatedBeamBars
from tests.engine.detailing.beams import (
    close,
    details,
    one_span,
    solved,
)


def test_the_bands_of_a_deep_beam():
    rules = get_code("ntc-bc").beams
    assert (rules.tie_band(3.0, 2.0), rules.tie_band(1.0, 4.0)) == (close(0.25), close(0.2))
    upper, lower = rules.hogging_bands(3.0, 2.0, 8.0)
    assert (upper[1:4], lower[1:4]) == (close((1.6, 2.0, 2.0)), close((0.4, 1.6, 6.0)))
    assert rules.hogging_bands(1.0, 2.0, 8.0)[1][1:4] == close((0.2, 0.8, 8.0))


def test_a_deep_beam_on_its_sides_needs_the_steel_of_shear_friction():
    # Vu = 1.1·500 kN; Avf = 550/(0.8·1.4·411.9) = 1192 mm², and as much upright over 0.4·2 m.
    ids = (solved().actions.beams[0].beam.id,)
    own = StatedBeamBars(ids, (0.016,) * 2, (0.02,) * 4, 0.01, 0.2, side=(0.012,) * 12)
    found = details(one_span("ntc-bc", GivenSteel((own,)), times=5, length=3.0, depth=2.0))
    assert (found["support"].demand, found["support"].capacity) == (close(1192e-6), close(679e-6))
    assert found["support_stirrups"].demand == close(1192e-6 / 0.8)
    assert (found["band"].status, found["spread"].status) == ("pass", "conditional")


def test_nsr98_credits_the_arch_of_a_simple_deep_beam():
    # (3.5 − 2.5·0.6)·(5.292/7 + 17.1·0.005/0.6) = 1.797; at most 2.5 times, and √f'c/2.
    assert vc_deep(28**0.5, 0.005, 0.6) == close(1.797)
    assert vc_deep(28**0.5, 0.02, 0.1) == close(28**0.5 / 2)
    (span,) = beam_spans(one_span("nsr98", GivenSteel(), times=5, length=3.0, depth=1.0))
    hung, borne = web_of(span), web_of(replace(span, seats=(BeamBearing(True, 0.2),) * 2))
    # At 0.45 m: Mu = 191.25 and Vu = 350.
    depth, area = borne.section.depth, borne.state.steel
    stress = vc_deep(28**0.5, area / (0.3 * depth), 191.25 / (350 * depth))
    assert hung.concrete == close(0.85 * 28**0.5 / 6 * 0.3 * depth * 1e3)
    assert borne.concrete == close(0.85 * stress * 0.3 * depth * 1e3)


def test_a_wall_that_spans_is_told_its_bands():
    subject = one_span("ntc-bc", GivenSteel(), times=5, length=3.0, depth=2.0)
    (span,) = subject.actions.beams
    found = replace(subject.actions, beams=(replace(span, beam=replace(span.beam, is_wall=True)),))
    shear = next(
        c for c in check_beams(replace(subject, actions=found)).checks if c.kind == "beam_shear"
    )
    assert "evenly over 250 mm" in shear.note and "between 251 mm and 1000 mm" in shear.note
