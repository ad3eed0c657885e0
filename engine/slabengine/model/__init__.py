"""What a floor is: slab regions, supports, beams, loads and materials."""

from slabengine.model.building import Building, BuildingMember, Seat, Upright, WallPanel
from slabengine.model.floor import Floor, Serviceability
from slabengine.model.geometry import DIRECTIONS, FACES, XY, Direction, Face, Placement
from slabengine.model.loads import DEAD, LIVE, AreaLoad, LineLoad, Load, LoadCase, PointLoad
from slabengine.model.materials import Concrete, Material, Steel
from slabengine.model.members import Beam, Capital, Column, ColumnStorey, Wall
from slabengine.model.seismic import Prestress, Seismic
from slabengine.model.slab import Opening, Ribs, SlabRegion
from slabengine.model.tendons import Strand, Stressing, Tendon, TendonDesign

__all__ = [
    "DEAD", "DIRECTIONS", "FACES", "LIVE", "XY", "AreaLoad", "Beam", "Building", "BuildingMember",
    "Capital", "Column", "ColumnStorey", "Concrete", "Direction", "Face", "Floor", "LineLoad",
    "Load", "LoadCase", "Material", "Opening", "Placement", "PointLoad", "Prestress", "Ribs",
    "Seat", "Seismic", "Serviceability", "SlabRegion", "Steel", "Strand", "Stressing", "Tendon",
    "TendonDesign", "Upright", "Wall", "WallPanel",
]  # fmt: skip
