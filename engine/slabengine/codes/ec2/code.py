"""Eurocode 2, put together from its rules."""

from typing import Any

from slabengine.codes.code import Code
from slabengine.codes.ec2.bars import Ec2Bars
from slabengine.codes.ec2.columns import Ec2Columns
from slabengine.codes.ec2.connections import Ec2Connections
from slabengine.codes.ec2.footings import Ec2Footings
from slabengine.codes.ec2.loading import Ec2Loading
from slabengine.codes.ec2.members import Ec2Members
from slabengine.codes.ec2.methods import Ec2Methods
from slabengine.codes.ec2.parameters import Parameters
from slabengine.codes.ec2.practice import Ec2Practice
from slabengine.codes.ec2.precast import Ec2Precast
from slabengine.codes.ec2.service import Ec2Service
from slabengine.codes.ec2.walls import Ec2Walls


def with_parameters(**stated: Any) -> Code:
    """The code with these `Parameters`, and the recommended values for the rest."""
    national = Parameters(**stated)
    return Code(
        id="ec2",
        title="EN 1992-1-1:2004+A1:2014",
        loading=Ec2Loading(national),
        methods=Ec2Methods(),
        members=Ec2Members(national),
        connections=Ec2Connections(national),
        service=Ec2Service(national),
        bars=Ec2Bars(national),
        practice=Ec2Practice(national),
        precast=Ec2Precast(),
        columns=Ec2Columns(national),
        walls=Ec2Walls(national),
        footings=Ec2Footings(national),
    )


CODE = with_parameters()
