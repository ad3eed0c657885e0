"""Footings under stated loads, with no building on them."""

from dataclasses import replace

import shapely

from slabengine.codes import get_code
from slabengine.codes.rules.loading import Combination
from slabengine.footings import check_footings
from slabengine.members import LoadedBuilding
from slabengine.model import Building, Concrete, Steel, Upright
from slabengine.model.footings import Footing, FootingLoad, Foundations
from slabengine.model.member_design import GivenCage, GivenSet
from slabengine.units import CM, FOOT, INCH, KGF_CM2, KIP, MPA, PSI, TF

CONCRETE = Concrete(fc=25 * MPA, unit_weight=24.0, modulus=25_000 * MPA)
UNFACTORED = Combination(1.0, 1.0)


def box(width, depth=None, x=0.0, y=0.0):
    depth = depth or width
    return shapely.box(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2)


def column(dead, live=0.0, x=0.0, y=0.0, side=0.4):
    return FootingLoad(
        f"C{x}{y}", (box(side, side, x, y),), dead=dead, live=live, concrete=CONCRETE
    )


def footing(plan, thickness, *loads, concrete=CONCRETE, piles=(), beams=(), **stated):
    return Footing(
        id="F",
        outline=plan,
        bottom=-thickness,
        top=0.0,
        concrete=concrete,
        loads=loads,
        piles=piles,
        beams=beams,
        foundations=Foundations(**stated),
    )


def result_of(part, code="aci318-11", bars=None, fy=420 * MPA, factored=False, cages=()):
    """With ``factored`` the loads are taken as they are, for strength too."""
    rules = get_code(code)
    if factored:
        rules = replace(rules, loading=rules.loading.with_factors([UNFACTORED]))
    cages = (GivenCage("F", (bars,)),) if bars else cages
    uprights = tuple(Upright(name, 0.0) for load in part.loads for name, _ in load.carries)
    building = Building((), uprights, parts=(part,), cages=cages, steel=Steel(fy))
    (result,) = check_footings(LoadedBuilding(building, rules, {}))
    return result


def checks_of(part, *args, **options):
    return {check.key: check for check in result_of(part, *args, **options).checks}


def wight():
    """Wight's example 15-2: 134 in square and 32 in thick, under an 18 in column, at 7.31 ksf."""
    load = column(7.31 * KIP * (134 * INCH / FOOT) ** 2, side=18 * INCH)
    pad = footing(box(134 * INCH), 32 * INCH, load, concrete=Concrete(3000 * PSI), cover=3 * INCH)
    return checks_of(pad, bars=GivenSet(INCH, count=11), fy=60_000 * PSI, factored=True)


def ntc():
    """250 x 250 x 50 cm with d = 42 cm, under 150 tf on a column of 40 cm."""
    pad = footing(box(2.5), 0.5, column(150 * TF), concrete=Concrete(280 * KGF_CM2), cover=6 * CM)
    return checks_of(pad, "ntc-bc", GivenSet(2 * CM, count=10), 4200 * KGF_CM2, factored=True)
