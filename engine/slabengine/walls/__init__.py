"""Walls and cores: each straight wall is cut into piers, and each pier is designed and checked."""

from slabengine.walls.findings import check_wall

__all__ = ["check_wall"]
