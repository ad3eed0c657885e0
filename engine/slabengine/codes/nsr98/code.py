"""NSR-98, put together from its rules."""

from slabengine.codes.code import Code
from slabengine.codes.nsr98.bars import Nsr98Bars
from slabengine.codes.nsr98.beams import Nsr98Beams
from slabengine.codes.nsr98.columns import Nsr98Columns
from slabengine.codes.nsr98.connections import Nsr98Connections
from slabengine.codes.nsr98.construction import Nsr98Construction
from slabengine.codes.nsr98.footings import Nsr98Footings
from slabengine.codes.nsr98.loading import Nsr98Loading
from slabengine.codes.nsr98.members import Nsr98Members
from slabengine.codes.nsr98.methods import Nsr98Methods
from slabengine.codes.nsr98.practice import Nsr98Practice
from slabengine.codes.nsr98.precast import Nsr98Precast
from slabengine.codes.nsr98.prestress import Nsr98Prestress
from slabengine.codes.nsr98.service import Nsr98Service
from slabengine.codes.nsr98.walls import Nsr98Walls

CODE = Code(
    id="nsr98",
    title="NSR-98",
    loading=Nsr98Loading(),
    methods=Nsr98Methods(),
    members=Nsr98Members(),
    connections=Nsr98Connections(),
    service=Nsr98Service(),
    bars=Nsr98Bars(),
    practice=Nsr98Practice(),
    prestress=Nsr98Prestress(),
    precast=Nsr98Precast(),
    columns=Nsr98Columns(),
    walls=Nsr98Walls(),
    footings=Nsr98Footings(),
    beams=Nsr98Beams(),
    construction=Nsr98Construction(),
)
