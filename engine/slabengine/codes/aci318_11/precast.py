"""ACI 318-11: precast floors. Its rules are those of ACI 318-19, under other numbers."""

from slabengine.codes.aci318_19.precast import RECALLED, Aci19Units
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text

NUMBERS = {
    "bearing": "16.6.2.2",
    "topping": "21.11.6",
    "joist_topping": "8.13.6.1",
    "interface": "17.5.3",
    "shear": "11.3.3",
    "flexure": "18.7.2, 12.9",
    "cracking": "18.8.2",
    "release": "18.4.1",
    "service": "18.3.3, 18.4.2",
}


class Aci11Units(Aci19Units):
    """The rules under the numbers of ACI 318-11."""

    clauses = numbered("ACI 318-11", **NUMBERS)


class Aci11Precast(Aci11Units):
    """The whole subject."""


class BorrowedUnits(Aci11Units):
    """For a code whose own rules for precast floors are not implemented."""

    assumptions = (
        Text(
            "The checks of precast units that cite ACI 318-11 borrow its rules, since this "
            "code's own are not implemented."
        ),
        RECALLED,
    )
