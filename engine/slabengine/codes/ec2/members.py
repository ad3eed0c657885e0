"""Eurocode 2: members."""

from slabengine.codes.ec2.fire import Ec2Fire
from slabengine.codes.ec2.flexure import Ec2Flexure
from slabengine.codes.ec2.parameters import RECOMMENDED, Parameters
from slabengine.codes.ec2.shear import Ec2DeepBeams, Ec2Shear
from slabengine.codes.ec2.sizes import Ec2Sizes
from slabengine.codes.rules.provisions import numbered


class Ec2Members(Ec2Flexure, Ec2Shear, Ec2DeepBeams, Ec2Sizes, Ec2Fire):
    """The partial factors are on the materials, so every φ is one."""

    clauses = numbered(
        "EN 1992-1-1",
        flexure="6.1",
        maximum_steel="5.6.3(2), 9.2.1.1(3)",
        minimum_steel="7.3.2, 9.3.1.1(1)",
        spacing="9.3.1.1(3)",
        shrinkage="9.3.1.1",
        beam_flexure="6.1, 9.2.1.1",
        shear="6.2.2",
        links="6.2.3",
        beam_shear="9.2.2",
        deep_beam="6.5, 9.7",
        torsion="6.3.2",
        span_depth="7.4.2",
        joists="5.3.1(6)",
        topping="5.3.1(6)",
        opening="5.1.1",
        opening_analysis="5.1.1",
        concrete="3.1.2",
        steel="3.2.2(3)",
        cover="4.4.1",
        prestress="5.10",
    )

    def __init__(self, national: Parameters = RECOMMENDED) -> None:
        super().__init__(national)
        self.fire_period = national.fire_resistance
