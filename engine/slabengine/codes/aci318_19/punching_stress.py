"""ACI 318-19: the critical perimeter for two-way shear, and the stress on it."""

from math import sqrt

import numpy as np

from slabengine.codes.rules.connections import ConnectionProvisions
from slabengine.codes.rules.connections.terms import (
    Floats,
    MomentShares,
    PerimeterGeometry,
    SectionPlace,
    StressFormula,
)
from slabengine.model import Steel
from slabengine.model.seismic import Position
from slabengine.text import Text
from slabengine.units import Dim, Quantity

BLADE = 4.0  # a column this many times as long as it is thick works as a wall at an edge
UNCOUPLED = "Vu/Ac + γvx·Mux·cx/Jx + γvy·Muy·cy/Jy"
COUPLED = (
    "Vu/Ac + γvx·Mux·(cx − cy·Jxy/Jy)/(Jx − Jxy²/Jy) + γvy·Muy·(cy − cx·Jxy/Jx)/(Jy − Jxy²/Jx)"
)


def gamma_v(b1: float, b2: float) -> float:
    """ACI 318-19 8.4.2.2.2 and 8.4.4.2.2. b1 and b2 in one unit."""
    gamma_f = 1 / (1 + 2 / 3 * sqrt(b1 / b2))
    return 1 - gamma_f


def gamma_v_polygon(along: float, across: float, toward_edge: bool) -> float:
    """ACI 421.1R: γv from a section's extents, in one unit. A shallow open one carries little."""
    return 1 - 1 / (1 + 2 / 3 * sqrt(max(along / across - 0.2 * toward_edge, 0.0)))


def gamma_f_max(gamma_f: float, position: Position, toward_edge: bool, shear_ratio: float) -> float:
    """ACI 318-19 Table 8.4.2.2.4. ``shear_ratio`` is vuv/(φ·vc)."""
    if toward_edge:
        return 1.0 if shear_ratio <= (0.5 if position == "corner" else 0.75) else gamma_f
    return min(1.25 * gamma_f, 1.0) if shear_ratio <= 0.4 else gamma_f


def left_beside_beam(stiffness: Floats) -> Floats:
    """ACI 318-14 8.10.8: the share of the shear that a beam leaves, by αf·l2/l1 up to one."""
    return 1 - stiffness


def jc(perimeter: PerimeterGeometry) -> Floats:
    """ACI 318-19 R8.4.4.2.3: Jc in m⁴, with each face's own d³ term.

    It is the tensor [[∫x², ∫xy], [∫xy, ∫y²]] about the centroid, in the floor's axes.
    """
    segments, areas = perimeter.segments, perimeter.areas
    middles = segments.sum(axis=1) / 2 - perimeter.centroid
    runs = segments[:, 1] - segments[:, 0]
    own = areas * (1 + (perimeter.depths / perimeter.lengths) ** 2) / 12
    return np.asarray((middles.T * areas) @ middles + (runs.T * own) @ runs)


def acting_jc(perimeter: PerimeterGeometry) -> Floats:
    """Jc as it resists. A section that a wall holds turns about one axis, so has no product."""
    if not perimeter.held:
        return jc(perimeter)
    axes = perimeter.axes
    return np.asarray(axes.T @ np.diag((axes @ jc(perimeter) @ axes.T).diagonal()) @ axes)


def vu_two_way(vu: Floats, gamma_v_msc: Floats, ac: float, jc: Floats, c: Floats) -> Floats:
    """ACI 318-19 8.4.4.2.3: Vu/Ac + γv·Msc·c/Jc by case and point, in kN and m.

    The product of inertia couples the two moments.
    """
    (xx, xy), (_, yy) = jc
    determinant = xx * yy - xy**2
    if determinant > 1e-9 * (xx + yy) ** 2:
        slopes = gamma_v_msc @ np.array([[yy, -xy], [-xy, xx]]) / determinant
    else:  # one straight face, which takes only the moment in its own plane
        slopes = gamma_v_msc @ jc / (xx + yy) ** 2
    return np.asarray(vu[:, None] / ac + slopes @ c.T)


def polygon_shares(perimeter: PerimeterGeometry) -> MomentShares:
    """ACI 421.1R. At a corner it works in the principal axes, with 0.4 along the longer."""
    note = Text("γv of this section follows ACI 421.1R.")
    if perimeter.position == "corner":
        axes = np.linalg.eigh(jc(perimeter))[1].T
        short, long = np.ptp(perimeter.points @ axes.T, axis=0)
        return MomentShares(np.array([gamma_v_polygon(short, long, True), 0.4]), axes, False, note)
    (b1, b2), (first, second) = perimeter.sides, perimeter.open_along
    gammas = np.array([gamma_v_polygon(b1, b2, first), gamma_v_polygon(b2, b1, second)])
    return MomentShares(gammas, None, False, note)


class Aci19Perimeter(ConnectionProvisions):
    """ACI 318-19 22.6.4.1 and 22.6.4.2: perimeters at d/2, with straight sides."""

    square_corners = True  # 22.6.4.1.1

    def perimeter_distance(self, d: float) -> float:
        """ACI 318-19 22.6.4.1."""
        return d / 2

    def outer_distance(self, d: float) -> float:
        """ACI 318-19 22.6.4.2."""
        return d / 2


class Aci19PunchingStress(ConnectionProvisions):
    """ACI 318-19 8.4.2.2 and 8.4.4.2: γv, the linear stress, and the band for the rest."""

    transfer_reach = 1.5  # 8.4.2.2.3

    def gamma_v(self, b1: float, b2: float, c1: float, c2: float, d: float) -> float:
        """From the sides of the section (b) or, in another code, of the support (c)."""
        return gamma_v(b1, b2)

    def left_beside_beam(self, stiffness: Floats) -> Floats:
        return left_beside_beam(stiffness)

    def moment_shares(
        self, perimeter: PerimeterGeometry, sides: Floats, place: SectionPlace
    ) -> MomentShares:
        """The code's γv; that of ACI 421.1R beyond shear steel, and for a blade at an edge."""
        blade = sides.max() / sides.min() >= BLADE and perimeter.position != "interior"
        if place == "outer" or (place == "support" and blade):
            return polygon_shares(perimeter)
        (b1, b2), (c1, c2), d = perimeter.sides, sides, perimeter.d
        gammas = [self.gamma_v(b1, b2, c1, c2, d), self.gamma_v(b2, b1, c2, c1, d)]
        return MomentShares(np.array(gammas))

    def shear_stresses(
        self, perimeter: PerimeterGeometry, shears: Floats, moments: Floats
    ) -> Floats:
        arms, inertia = perimeter.points - perimeter.centroid, acting_jc(perimeter)
        return vu_two_way(shears, moments @ perimeter.axes, perimeter.area, inertia, arms)

    def stress_formula(
        self, perimeter: PerimeterGeometry, point: Floats, moments: Floats, gammas: Floats
    ) -> StressFormula:
        arms = perimeter.axes @ (point - perimeter.centroid)
        inertia = perimeter.axes @ acting_jc(perimeter) @ perimeter.axes.T
        values = {}
        for i, axis in enumerate("xy"):
            values[f"Mu{axis}"] = Quantity(float(moments[i]), Dim.MOMENT)
            values[f"γv{axis}"] = Quantity(float(gammas[i]))
            values[f"c{axis}"] = Quantity(float(arms[i]), Dim.SIZE)
            values[f"J{axis}"] = Quantity(float(inertia[i, i]), Dim.INERTIA)
        if abs(inertia[0, 1]) <= 1e-3 * inertia.diagonal().min():
            return StressFormula("vu", UNCOUPLED, values)
        values["Jxy"] = Quantity(float(inertia[0, 1]), Dim.INERTIA)
        return StressFormula("vu", COUPLED, values)


class Aci19RaisedGammaF(ConnectionProvisions):
    """ACI 318-19 8.4.2.2.4: more of the moment by flexure, where shear is low."""

    def raised_gamma_f(
        self, gamma_f: float, position: Position, toward_edge: bool, shear_ratio: float
    ) -> float:
        return gamma_f_max(gamma_f, position, toward_edge, shear_ratio)

    def raised_strain(self, steel: Steel, toward_edge: bool) -> float:
        """ACI 318-19 Table 8.4.2.2.4."""
        return steel.fy / steel.modulus + (0.003 if toward_edge else 0.008)
