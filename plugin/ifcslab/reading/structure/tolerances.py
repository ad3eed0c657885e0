"""Every size and share that a judgement of the structure turns on. Metres and kilonewtons.

Models hold round sizes with noise on them, so a size is put through ``mm``, or compared with
``at_least`` and ``exceeds``: 0.17999999999999972 is 180 mm.
"""

ROUNDING = 1e-4


def mm(length: float) -> float:
    """A length to the nearest millimetre. Half a millimetre goes up, whatever its noise."""
    return round(length + ROUNDING / 10, 3)


def at_least(size: float, limit: float) -> bool:
    return size > limit - ROUNDING


def exceeds(size: float, limit: float) -> bool:
    return size > limit + ROUNDING


# Shares of a length, an area or a depth
SLIVER_SHARE = 0.05
TENTH = 0.1
SMALL_SHARE = 0.15
FIFTH = 0.2
SOME = 0.3
UNDER_HALF = 0.4
HALF = 0.5
OVER_HALF = 0.6
MOST = 0.7
NEARLY_ALL = 0.8
ALL_BUT_ENDS = 0.85
ALL_BUT_EDGES = 0.9
ALL = 0.98

# Levels
MILLIMETRE = 0.001
COINCIDENT = 0.003  # edges of the pieces of one meshed wall
FLUSH = 0.005  # faces this close coincide
JUST_INSIDE = 0.01  # a section is cut this far from a face
SAME_LEVEL = 0.02
NEAR_LEVEL = 0.05
BEDDING = 0.1  # what ends this far from a slab is in contact with it
SEATED = 0.15  # what ends this far under a loose element carries it
SLAB_DEPTH = 0.3  # of a usual slab
FINISH_DEPTH = 0.4  # what stands this far above a floor stands on its finishes
BEAM_DEPTH = 0.6  # of a usual floor with its beams
DEEPEST_BUILD_UP = 0.7  # of the finishes on a slab
DEEPEST_STEP = 1.2  # between two slabs that one beam joins
JOINT = 1.3  # the depth of floor that may lie between a column or wall and the next
CLEAR_OF_FLOOR = 1.0  # a level this far from a floor is in the storey, not in the floor
LOWEST_STOREY = 1.5
LOWEST_UPRIGHT = 1.8  # a taller element may be a column or a whole wall
HEADROOM = 1.9
DOOR_HEIGHT = 2.0
FULL_HEADROOM = 2.4
STOREY = 2.8
HIGHEST_STOREY = 4.0

# Plans
SPECK_AREA = 1e-5
POINT_CONTACT = 0.004  # m²: shapes that share less meet only at a corner
OUTLINE_NOISE = 0.002
BESIDE = 0.06  # a slab that stops this short of a beam's side or top is meant to meet it
SHORTEST_BEARING = 0.05  # of a wall on what is under it
SHORTEST_STRETCH = 0.1  # of a wall or beam; a shorter one is noise
CLOSE = 0.1  # things this near in plan stand together
SHORTEST_CONTACT = 0.3  # along which two things are joined
AT_EDGE = 0.5  # a wall or column this near to a slab may be under its edge
NEAR_FLOOR = 1.0
LONGEST_CANTILEVER = 3.0  # at grade; twice this anywhere else
WHOLE_SITE = 30.0
SMALLEST_OVERLAP = 0.5  # m², of two slabs
SMALLEST_PART = 1.0  # m², of a floor

# Slabs
THINNEST_TOPPING = 0.04
THINNEST_SLAB = 0.06
THINNEST_HOST = 0.1  # concrete this thick is the structure under any other layer
THICKEST_FINISH = 0.12
THICKEST_SLAB = 4.0
THICKEST_BED = 0.16  # between a slab and another that is laid on it
THICKEST_TOPPING = 0.075  # concrete this thin, on a deeper layer of fillers, has ribs between them
THINNEST_FILLER = 0.1
CAST_ON_PLANKS = 0.09  # this much concrete on precast planks makes a solid slab
FILM = 0.025  # an opening that leaves less concrete goes right through
WIDEST_SLOT = 0.32  # a long hole up to this wide is where a wall or beam cuts the slab
SHORTEST_SLOT = 2.5  # of perimeter
WIDEST_LAP = 0.8  # at a step, one slab lies on the other by no more than this
NARROWEST_FLOOR = 0.4
NARROWEST_RAMP = 0.9
RAMP_SLOPE = 0.03  # a gentler slope is a fall for drainage
STEEPEST_FALL = 0.06
ROOF_SLOPE = 0.21
STEEPEST_FLOOR = 0.46631  # 25°
SHORTEST_FALL = 3.5  # a shorter taper is that of a cantilever
DEEPEST_WARP = 0.25
MOST_FALLS = 24  # facets that are analysed one by one
SMALLEST_FACET = 0.01  # m²
WIDEST_THERMAL_BREAK = 0.45  # with the wall that it may lie in
WIDEST_JOINING_BEAM = 1.5
WIDEST_RIB_SPACING = 1.0  # a very thin slab is a topping if beams lie this close under it
RAMP_BEARING = 0.1  # the width of the support at a ramp's end

# Ribs
WIDEST_VOID = 1.5
FEWEST_VOIDS = 3
LOWEST_FORMER = 0.08
HIGHEST_FORMER = 1.0
SMALLEST_FORMER = 0.05  # m²

# Areas of slabs, in m²
LARGEST_SHELF = 2.5
LARGEST_PAD = 8.0  # a larger slab on the ground is the floor of a storey
SMALL_SLAB = 10.0
LARGEST_LANDING = 12.0
LARGEST_DROP = 16.0
LARGEST_LOOSE_SLAB = 25.0  # the use of a larger slab that is not checked is in doubt
LARGEST_NAMED_LANDING = 40.0  # a larger one is a floor of the wrong type
LARGEST_HEAD = 40.0  # of a column, or the cap of a pier

# The ground
GROUND_STOREY = 0.5  # a storey this near to the building's zero is at the ground
AT_GRADE = 1.2  # above the building's zero
ALOFT = 2.2
THINNEST_FOOTING = 0.25
FOOTING_SPREAD = 80  # the largest area of a footing, over its thickness squared
MOST_SLABS_UNDER = 40  # that are looked at for the plan of a storey

# Columns
SHORT_COLUMN = 0.5  # a column that ends this far under a floor is still meant to hold it
LONGEST_STUB = 1.2  # a shorter length of column is a part of the one that it meets
IN_LINE = 0.25  # the share of a column's section that stands on the one under it
SMALLEST_COLUMN = 0.05  # m²: a slighter one may be the tie of a partition
FRAME_COLUMN = 0.09  # m²: a stouter one is more than a tie of confined masonry
SMALLEST_CONCRETE_SECTION = 0.012  # m²
OPEN_SECTION = 0.35  # a section that fills less of its outline is rolled steel
THICKEST_FLANGE = 0.04  # the mean thickness of the plates of a rolled section
SMALLEST_HEAD = 0.1  # m²
HEAD_GROWTH = 1.15  # a head's area over its column's
DEEPEST_HEAD = 1.6
WIDEST_FLARE = 2.0  # from the column's face
FLARE_SLOPE = 0.25  # a soffit that is steeper than this, around a column, is its capital
HEAD_SLICES = 32
RAKE = 1.2  # the plan of a raking column is this much larger than its section
STRUT_RISE = 1.3  # the height of a strut over its reach
LARGEST_STRUT = 0.3  # m²
WIDEST_COLUMN = 2.0
WALL_ASPECT = 8  # a longer section is a wall's
FEWEST_FRAME_COLUMNS = 4
FRAME_OVERHANG = 2.5  # a frame holds its slab this far beyond its outer columns

# Beams
NARROWEST_CONCRETE_BEAM = 0.099
BEAM_ASPECT = 3  # a beam's least length over its width or depth
PAD_ASPECT = 1.5  # a pad's greatest length over its width
NARROWEST_PAD = 0.5
PLANK_FILL = 0.75  # a wide, flat beam that fills less of its outline is a hollow-core plank
SECTION_STATIONS = (0.27, 0.51, 0.73)  # shares of a beam's length where it is measured
CONTACT_STATIONS = (0.25, 0.75)  # and where its levels are compared with a slab's
CROSSING = 1.5  # a shorter contact, in widths, is where a beam only crosses or abuts
SLEEVE = 1 / 3  # of a beam's depth: a hole that is no higher or longer is a sleeve
NICK = 0.04
TAPER = 0.01
SHORTEST_SPAN = 1.0
FASCIA_ASPECT = 5  # a fascia's least depth over its thickness
CORBEL_ASPECT = 2.5  # a corbel's greatest length, with its root, over its depth
LOWEST_UPSTAND = 0.25  # a lower one is a kerb, and only a load

# Walls
THINNEST_CAST_WALL = 0.08  # of concrete that is marked as bearing
THINNEST_WALL = 0.09  # of any other that can hold a floor
THINNEST_BEARING_MASONRY = 0.115
STOUT_WALL = 0.14
THICK_MASONRY = 0.175
THICK_WALL = 0.18
DEEP_WALL_SPAN = 2.0  # in its own heights: a wall this short spans with next to no sag
MASSIVE_WALL = 0.24  # masonry this thick is no partition
SHORT_WALL = 0.35  # a wall that ends this far under a floor may be meant to hold it
DEEPEST_COLLAR = 0.305
COLLAR_PROJECTION = 0.055  # a collar beam is no wider than its wall by more
EAVES = 0.6  # a wall this near to a slab's outer edge is a facade
WIDEST_CAVITY = 0.1  # between two leaves
SHORTEST_WALL_CONTACT = 0.15
WIDEST_BREAK = 0.8  # in the contact of a wall with a slab, that is bridged
WIDEST_DOOR = 2.5  # a wall holds a floor over a narrower opening
WIDEST_COUPLED = 3.0  # a lintel joins the piers of a wall that spans, over a narrower one
WIDEST_DUCT = 0.5  # a narrower hole does not cut a wall that spans
LONGEST_MESH_PIECE = 1.6
CORNER_REACH = 3  # in thicknesses: what a straight length takes of the corner that it ends in

# Spans that would be absurd
SPAN_SLENDERNESS = 45  # span over thickness
SPAN_LIMITS = (8.0, 16.0)
OVERHANG_SLENDERNESS = 12
FALLBACK_REACH = 2.0  # walls this near to an unsupported part are taken to hold it

# Load paths
FALL = 3.5  # what hangs in the air no higher than this over a floor is put on it
RISER = 0.25  # a flight that ends this far under a floor arrives at it
STAIR_GAP = 0.35  # between a stair or balcony and the edge that holds it
SMALLEST_LANDING = 0.8  # m²
LOAD_SPREAD = 0.3  # of a wall's load into a column under it, through the floor's depth
SHORTEST_TRANSFER = 1.0  # a bearing wall that oversails its support by less loads no floor
LARGEST_POINT = 1.2  # of perimeter: a smaller bearing takes a point load
WIDEST_LINE = 0.5  # a narrower bearing takes a line load
SAMPLES = 12  # across a loose element, to share its weight between its bearings
LONGEST_PATH = 6  # of loose things that rest on each other
BULKY = 1.0  # m³
LIGHTEST_BALCONY = 10.0  # kN
ROOF_LIVE = 1.0  # kPa
STAIR_LIVE = 4.8  # kPa; also on small slabs that are not checked
