"""ACI 318-11, put together from its rules."""

from slabengine.codes.aci318_11.bars import Aci11Bars
from slabengine.codes.aci318_11.beams import Aci11Beams
from slabengine.codes.aci318_11.columns import Aci11Columns
from slabengine.codes.aci318_11.connections import Aci11Connections
from slabengine.codes.aci318_11.construction import Aci11Construction
from slabengine.codes.aci318_11.footings import Aci11Footings
from slabengine.codes.aci318_11.loading import Aci11Loading
from slabengine.codes.aci318_11.members import Aci11Members
from slabengine.codes.aci318_11.methods import Aci11Methods
from slabengine.codes.aci318_11.practice import Aci11Practice
from slabengine.codes.aci318_11.precast import Aci11Precast
from slabengine.codes.aci318_11.prestress import Aci11Prestress
from slabengine.codes.aci318_11.service import Aci11Service
from slabengine.codes.aci318_11.walls import Aci11Walls
from slabengine.codes.code import Code

CODE = Code(
    id="aci318-11",
    title="ACI 318-11",
    loading=Aci11Loading(),
    methods=Aci11Methods(),
    members=Aci11Members(),
    connections=Aci11Connections(),
    service=Aci11Service(),
    bars=Aci11Bars(),
    practice=Aci11Practice(),
    prestress=Aci11Prestress(),
    precast=Aci11Precast(),
    columns=Aci11Columns(),
    walls=Aci11Walls(),
    footings=Aci11Footings(),
    beams=Aci11Beams(),
    construction=Aci11Construction(),
)
