"""NSR-98's rules on where a slab's bars lap and stop."""

from pytest import approx

from slabengine.detailing.designed import rounds
from slabengine.model.bars import GivenBars, ModelledBars
from tests.engine.detailing.beams import close
from tests.floors import grid_floor
from tests.reinforced import as_modelled, bar_checks, reinforced, unmet, with_given


def test_a_slab_lap_whose_bars_do_not_touch():
    # Class B of Ø12 is 1.3·0.9·420·0.8·12/(√28·26/12) = 411 mm, and a fifth of that 82 mm.
    subject = reinforced(grid_floor((6, 6), (5,), overhang=0.3), "nsr98")

    def gaps(aside, overlap=0.5):
        rows = ((-0.5, 3 + overlap / 2, -0.4), (3 - overlap / 2, 12.5, aside - 0.4))
        paths = (((start, y, -0.194), (end, y, -0.194)) for start, end, y in rows)
        own = tuple(ModelledBars("", 0.012, path, (0, 0.2, 0), 29) for path in paths)
        found = bar_checks(with_given(subject, GivenBars(modelled=own)))
        return [check for check in found if check.key.startswith("lap_gap")]

    assert {check.status for check in gaps(0.07)} == {"pass"}
    assert {(check.status, round(check.capacity, 3)) for check in gaps(0.1)} == {("fail", 0.082)}
    assert gaps(0.012) == gaps(0.1, overlap=0.8) == []
    again = bar_checks(with_given(subject, as_modelled(subject.bars)))
    assert all(check.status == "pass" for check in again if check.key.startswith("lap"))


def test_a_slab_on_beams_stops_its_bars_under_two_thirds_of_its_shear():
    # Per metre, with d = 160 − 26: φVc = 0.85·√28/6·134 = 100.4 kN. Ø12 at 200 mm give
    # Mn = 565.5·420·(134 − 5) = 30.6 kN·m, and ld = 0.9·420·0.8·12/(√28·26/12) = 316.5 mm.
    beam = (0.3, 0.9)
    floor = grid_floor((3, 3), (7,), 0.16, (0.3, 0.3), live=80, edge_beam=beam, inner_beam=beam)
    subject = reinforced(floor, "nsr98")

    def found(start, prefix):
        rows = ((-0.1, 6.1, -0.1), (start, 6.1, 0.0))
        paths = (((a, y, -0.134), (b, y, -0.134)) for a, b, y in rows)
        own = tuple(ModelledBars("", 0.012, path, (0, 0.2, 0), 36) for path in paths)
        checks = bar_checks(with_given(subject, GivenBars(modelled=own)))
        return [c for c in checks if c.key.startswith(prefix) and c.at[0] < 3 and 2 < c.at[1] < 5]

    early = max(found(0.4, "stop_shear"), key=lambda check: check.ratio)
    assert early.values["φVc"].value == approx(100.4 * early.shape.length, rel=0.01)
    assert (early.values["k"].value, early.status) == (2 / 3, "fail")
    assert {check.status for check in found(1.0, "stop_shear")} == {"pass"}
    size = found(1.0, "bar_size")[0]
    assert size.demand == close(0.3165)
    assert size.values["Mn"].value == approx(30.6 * size.shape.length, rel=0.02)


def test_designed_bars_run_on_past_too_much_shear(monkeypatch):
    beam = (0.3, 0.9)
    floor = grid_floor((3, 3), (7,), 0.16, (0.3, 0.3), live=38, edge_beam=beam, inner_beam=beam)
    subject = reinforced(floor, "nsr98")
    assert unmet(subject) == unmet(with_given(subject, as_modelled(subject.bars))) == {}
    monkeypatch.setattr(rounds, "STOP_ROUNDS", 0)
    short = with_given(subject, None)
    assert {key.split(":")[0] for key in unmet(short)} == {"stop_shear"}
    assert short.bars.mass < subject.bars.mass < 1.02 * short.bars.mass
