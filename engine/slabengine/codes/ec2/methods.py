"""EN 1992-1-1 5.1 and 5.4: methods of analysis."""

from collections.abc import Mapping

from slabengine.codes.aci318_19.methods import Aci19HandMethods
from slabengine.codes.rules.methods import Provision

LINEAR = "EN 1992-1-1 5.1.1, 5.4"


class Ec2Methods(Aci19HandMethods):
    """The plate model is linear elastic, with no redistribution. The hand methods are ACI's."""

    any_method = plate_clause = LINEAR
    provisions: Mapping[str, Provision] = {
        "ddm": Provision(LINEAR, follows="ACI 318-14 8.10"),
        "efm": Provision(LINEAR, follows="ACI 318-14 8.11"),
        "coefficients": Provision(LINEAR, follows="ACI 318-63 method 3"),
    }
