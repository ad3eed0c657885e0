"""E.060, put together from its rules."""

from slabengine.codes.code import Code
from slabengine.codes.e060.bars import E060Bars
from slabengine.codes.e060.beams import E060Beams
from slabengine.codes.e060.columns import E060Columns
from slabengine.codes.e060.connections import E060Connections
from slabengine.codes.e060.construction import E060Construction
from slabengine.codes.e060.footings import E060Footings
from slabengine.codes.e060.loading import E060Loading
from slabengine.codes.e060.members import E060Members
from slabengine.codes.e060.methods import E060Methods
from slabengine.codes.e060.practice import E060Practice
from slabengine.codes.e060.precast import E060Precast
from slabengine.codes.e060.prestress import E060Prestress
from slabengine.codes.e060.service import E060Service
from slabengine.codes.e060.walls import E060Walls

CODE = Code(
    id="e060",
    title="E.060",
    loading=E060Loading(),
    methods=E060Methods(),
    members=E060Members(),
    connections=E060Connections(),
    service=E060Service(),
    bars=E060Bars(),
    practice=E060Practice(),
    prestress=E060Prestress(),
    precast=E060Precast(),
    columns=E060Columns(),
    walls=E060Walls(),
    footings=E060Footings(),
    beams=E060Beams(),
    construction=E060Construction(),
)
