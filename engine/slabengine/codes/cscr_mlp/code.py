"""CSCR-2010 MLP, put together from its rules."""

from slabengine.codes.code import Code
from slabengine.codes.cscr_mlp.bars import CscrBars
from slabengine.codes.cscr_mlp.beams import CscrBeams
from slabengine.codes.cscr_mlp.columns import CscrColumns
from slabengine.codes.cscr_mlp.connections import CscrConnections
from slabengine.codes.cscr_mlp.construction import CscrConstruction
from slabengine.codes.cscr_mlp.footings import CscrFootings
from slabengine.codes.cscr_mlp.loading import CscrLoading
from slabengine.codes.cscr_mlp.members import CscrMembers
from slabengine.codes.cscr_mlp.methods import CscrMethods
from slabengine.codes.cscr_mlp.practice import CscrPractice
from slabengine.codes.cscr_mlp.precast import CscrPrecast
from slabengine.codes.cscr_mlp.prestress import CscrPrestress
from slabengine.codes.cscr_mlp.service import CscrService
from slabengine.codes.cscr_mlp.walls import CscrWalls

CODE = Code(
    id="cscr-mlp",
    title="CSCR-2010 MLP",
    loading=CscrLoading(),
    methods=CscrMethods(),
    members=CscrMembers(),
    connections=CscrConnections(),
    service=CscrService(),
    bars=CscrBars(),
    practice=CscrPractice(),
    prestress=CscrPrestress(),
    precast=CscrPrecast(),
    columns=CscrColumns(),
    walls=CscrWalls(),
    footings=CscrFootings(),
    beams=CscrBeams(),
    construction=CscrConstruction(),
)
