"""NTC Baja California 2017, put together from its rules."""

from slabengine.codes.code import Code
from slabengine.codes.ntc_bc.bars import NtcBars
from slabengine.codes.ntc_bc.beams import NtcBeams
from slabengine.codes.ntc_bc.columns import NtcColumns
from slabengine.codes.ntc_bc.connections import NtcConnections
from slabengine.codes.ntc_bc.construction import NtcConstruction
from slabengine.codes.ntc_bc.footings import NtcFootings
from slabengine.codes.ntc_bc.loading import NtcLoading
from slabengine.codes.ntc_bc.members import NtcMembers
from slabengine.codes.ntc_bc.methods import NtcMethods
from slabengine.codes.ntc_bc.practice import NtcPractice
from slabengine.codes.ntc_bc.precast import NtcPrecast
from slabengine.codes.ntc_bc.prestress import NtcPrestress
from slabengine.codes.ntc_bc.service import NtcService
from slabengine.codes.ntc_bc.walls import NtcWalls

CODE = Code(
    id="ntc-bc",
    title="NTC Baja California 2017",
    loading=NtcLoading(),
    methods=NtcMethods(),
    members=NtcMembers(),
    connections=NtcConnections(),
    service=NtcService(),
    bars=NtcBars(),
    practice=NtcPractice(),
    prestress=NtcPrestress(),
    precast=NtcPrecast(),
    columns=NtcColumns(),
    walls=NtcWalls(),
    footings=NtcFootings(),
    beams=NtcBeams(),
    construction=NtcConstruction(),
)
