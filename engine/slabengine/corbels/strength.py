"""The steel that a corbel needs. Every code asks the same of it, with its own strengths."""

import math
from dataclasses import dataclass
from functools import cached_property

from scipy.optimize import brentq

from slabengine.codes.code import Code
from slabengine.codes.rules.members import Section
from slabengine.model.seismic import Joint

LEAST_TENSION = 0.2  # of the vertical load
LEAST_RATIO = 0.04  # of f'c/fy
MONOLITHIC = Joint("", (0.0, 0.0), (1.0, 0.0), "monolithic")


@dataclass(frozen=True)
class CorbelSection:
    """At the face of the support, under factored forces. Areas are those that it needs."""

    code: Code
    section: Section
    arm: float
    shear: float
    pull: float = 0.0
    couple: float = 0.0  # at the foot of a column that stands on it

    @property
    def phi(self) -> float:
        return self.code.walls.phi_corbel

    @property
    def fy(self) -> float:
        return self.code.members.design_fy(self.section.steel)

    @property
    def web(self) -> float:
        return float(self.section.width * self.section.depth)

    @property
    def tension(self) -> float:
        return max(self.pull, LEAST_TENSION * self.shear)

    @property
    def moment(self) -> float:
        inset = self.section.height - self.section.depth
        return float(self.shear * self.arm + self.tension * inset + self.couple)

    def _friction(self, force: float) -> float:
        rules, concrete = self.code.connections, self.section.concrete
        return rules.friction_strength(MONOLITHIC, force, self.web, concrete)[0] * self.web

    @cached_property
    def most_shear(self) -> float:
        """φVn with any steel."""
        concrete = self.section.concrete
        light = self.code.walls.corbel_stress(concrete, self.arm / self.section.depth) * self.web
        return self.phi * min(self._friction(concrete.fc * self.web), light)

    @cached_property
    def friction_steel(self) -> float:
        """Avf, for as much of the shear as the section can take."""
        wanted = min(self.shear, self.most_shear * (1 - 1e-9)) / self.phi
        most = self.section.concrete.fc * self.web
        force = brentq(lambda each: self._friction(each) - wanted, 0.0, most)
        return float(force / self.code.connections.friction_fy(self.section.steel))

    @cached_property
    def flexure_steel(self) -> float:
        """Af."""
        return self.code.walls.corbel_flexure(self.code.members, self.section, self.moment)

    @property
    def tension_steel(self) -> float:
        """An."""
        return self.tension / (self.phi * self.fy)

    @property
    def main_steel(self) -> float:
        """Asc; infinite if no steel is enough."""
        least = LEAST_RATIO * self.section.concrete.fc / self.fy * self.web
        return max(max(self.flexure_steel, 2 * self.friction_steel / 3) + self.tension_steel, least)

    @property
    def stirrups(self) -> float:
        """Ah."""
        main = self.main_steel if math.isfinite(self.main_steel) else self.tension_steel
        return (main - self.tension_steel) / 2
