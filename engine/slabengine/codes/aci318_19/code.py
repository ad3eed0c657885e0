"""ACI 318-19, put together from its rules."""

from slabengine.codes.aci318_19.bars import Aci19Bars
from slabengine.codes.aci318_19.beams import Aci19Beams
from slabengine.codes.aci318_19.columns import Aci19Columns
from slabengine.codes.aci318_19.connections import Aci19Connections
from slabengine.codes.aci318_19.construction import Aci19Construction
from slabengine.codes.aci318_19.footings import Aci19Footings
from slabengine.codes.aci318_19.loading import Aci19Loading
from slabengine.codes.aci318_19.members import Aci19Members
from slabengine.codes.aci318_19.methods import Aci19Methods
from slabengine.codes.aci318_19.practice import Aci19Practice
from slabengine.codes.aci318_19.precast import Aci19Precast
from slabengine.codes.aci318_19.prestress import Aci19Prestress
from slabengine.codes.aci318_19.service import Aci19Service
from slabengine.codes.aci318_19.walls import Aci19Walls
from slabengine.codes.code import Code

CODE = Code(
    id="aci318-19",
    title="ACI 318-19",
    loading=Aci19Loading(),
    methods=Aci19Methods(),
    members=Aci19Members(),
    connections=Aci19Connections(),
    service=Aci19Service(),
    bars=Aci19Bars(),
    practice=Aci19Practice(),
    prestress=Aci19Prestress(),
    precast=Aci19Precast(),
    columns=Aci19Columns(),
    walls=Aci19Walls(),
    footings=Aci19Footings(),
    beams=Aci19Beams(),
    construction=Aci19Construction(),
)
