"""NSR-10, put together from its rules."""

from slabengine.codes.code import Code
from slabengine.codes.nsr10.bars import Nsr10Bars
from slabengine.codes.nsr10.beams import Nsr10Beams
from slabengine.codes.nsr10.columns import Nsr10Columns
from slabengine.codes.nsr10.connections import Nsr10Connections
from slabengine.codes.nsr10.construction import Nsr10Construction
from slabengine.codes.nsr10.footings import Nsr10Footings
from slabengine.codes.nsr10.loading import Nsr10Loading
from slabengine.codes.nsr10.members import Nsr10Members
from slabengine.codes.nsr10.methods import Nsr10Methods
from slabengine.codes.nsr10.practice import Nsr10Practice
from slabengine.codes.nsr10.precast import Nsr10Precast
from slabengine.codes.nsr10.prestress import Nsr10Prestress
from slabengine.codes.nsr10.service import Nsr10Service
from slabengine.codes.nsr10.walls import Nsr10Walls

CODE = Code(
    id="nsr10",
    title="NSR-10",
    loading=Nsr10Loading(),
    methods=Nsr10Methods(),
    members=Nsr10Members(),
    connections=Nsr10Connections(),
    service=Nsr10Service(),
    bars=Nsr10Bars(),
    practice=Nsr10Practice(),
    prestress=Nsr10Prestress(),
    precast=Nsr10Precast(),
    columns=Nsr10Columns(),
    walls=Nsr10Walls(),
    footings=Nsr10Footings(),
    beams=Nsr10Beams(),
    construction=Nsr10Construction(),
)
