"""What the checks of columns, walls, footings and the other members are given, and give back."""

from slabengine.members.earthquake import EarthquakeActions
from slabengine.members.forces import ForceSets
from slabengine.members.loaded import LoadedBuilding, LoadedMember
from slabengine.members.verdicts import MemberFindings, checked_part, not_checked
from slabengine.results import MemberResult

__all__ = [
    "EarthquakeActions", "ForceSets", "LoadedBuilding", "LoadedMember", "MemberFindings",
    "MemberResult", "checked_part", "not_checked",
]  # fmt: skip
