"""Section strength by strain compatibility: published examples, a peer, and symmetry."""

import numpy as np
import pytest
from shapely import Point, Polygon, affinity, box

from slabengine.interaction import InteractionSurface, ReinforcedSection, SectionLaw
from slabengine.units import INCH, KIP, MM, MPA
from tests.verification.columns import KIP_FT, tied_column

LAW = SectionLaw(0.85 * 28 * MPA, 0.85, 420 * MPA, 200_000 * MPA)


def random_section(seed):
    """A rectangle, circle, L or hollow box, turned, with unequal bars inside its faces."""
    rng = np.random.default_rng(seed)
    b, h = rng.uniform(0.4, 0.9, 2)
    outline = (
        box(0, 0, b, h),
        Point(0, 0).buffer(b / 2, 6),
        Polygon([(0, 0), (b, 0), (b, 0.25), (0.25, 0.25), (0.25, h), (0, h)]),
        box(0, 0, b + 0.3, h + 0.3).difference(box(0.2, 0.2, b + 0.1, h + 0.1)),
    )[seed % 4]
    outline = affinity.rotate(outline, rng.uniform(0, 180))
    ring, count = outline.buffer(-0.06, join_style="mitre").exterior, rng.integers(6, 11)
    places = [ring.interpolate(i / count, normalized=True) for i in range(count)]
    return ReinforcedSection(outline, tuple((p.x, p.y, rng.uniform(2e-4, 8e-4)) for p in places))


@pytest.mark.parametrize(
    ("depth", "axial", "moment"),
    [
        (13.5, 957.4, 261.33),
        (10.04, 649.1, 338.54),
        (7.99, 416.8, 385.81),
        (5.02, 190.7, 318.61),
        (3.25, 0, 237.73),
    ],
)
def test_structurepoint_tied_column(depth, axial, moment):
    surface = tied_column()
    assert surface.squash / KIP == pytest.approx(1534, rel=1e-3)
    assert surface.moment(axial * KIP, (1, 0)) / KIP_FT == pytest.approx(moment, rel=5e-3)
    assert surface.ratio([axial * KIP, -moment * KIP_FT, 0]) == pytest.approx(1, abs=5e-3)
    assert surface.neutral_axis(axial * KIP, (1, 0)) / INCH == pytest.approx(depth, rel=0.02)


def test_pure_compression_tension_and_no_load():
    surface = tied_column()
    loads = [[767 * KIP, 0, 0], [-120 * KIP, 0, 0], [0, 0, 0]]
    assert surface.ratio(loads) == pytest.approx([0.5, 120 / 480, 0], abs=1e-3)
    assert surface.moment([1600 * KIP, -500 * KIP], (1, 0)) == pytest.approx([0, 0])


def test_a_section_needs_bars():
    with pytest.raises(ValueError, match="at least one bar"):
        ReinforcedSection(box(0, 0, 1, 1), ())


@pytest.mark.parametrize("seed", range(4))
def test_exact_points_lie_on_the_surface(seed):
    section, rng = random_section(seed), np.random.default_rng(seed)
    angles = rng.uniform(0, 2 * np.pi, 40)
    towards = np.column_stack([np.cos(angles), np.sin(angles)])
    depths = section.depths(towards)[0][:, None] * rng.uniform(0.03, 1.3, (40, 10))
    ratios = InteractionSurface(section, LAW).ratio(section.forces(LAW, towards, depths))
    assert ratios == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("mirror", [1, -1])
def test_turning_mirroring_and_moving_change_nothing(seed, mirror):
    section, rng = random_section(seed), np.random.default_rng(seed)
    cos, sin = np.cos(angle := rng.uniform(0, 6)), np.sin(angle)
    matrix = np.array([[cos, -sin * mirror], [sin, cos * mirror]])
    moved = ReinforcedSection(
        affinity.affine_transform(section.outline, [*matrix.ravel(), 70, -30]),
        tuple((*(matrix @ (x, y) + (70, -30)), area) for x, y, area in section.bars),
    )
    loads = rng.uniform(-1, 1, (50, 3)) * (2000, 300, 300) + (1500, 0, 0)
    turned = np.column_stack([loads[:, 0], loads[:, 1:] @ matrix.T])
    expected = InteractionSurface(section, LAW).ratio(loads)
    assert InteractionSurface(moved, LAW).ratio(turned) == pytest.approx(expected, rel=1e-4)


def peer_of(section):
    pytest.importorskip("concreteproperties")
    from concreteproperties import stress_strain_profile as profiles
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.geometry import Geometry

    block = profiles.RectangularStressBlock(28, 0.85, 0.85, 0.003)
    concrete = Concrete("c", 0, profiles.ConcreteLinear(25_000), "grey", block, 3)
    steel = SteelBar("s", 0, profiles.SteelElasticPlastic(420, 200_000, 1.0), "black")
    x, y = section.centroid
    outline = affinity.scale(affinity.translate(section.outline, -x, -y), 1e3, 1e3, origin=(0, 0))
    geometry = Geometry(outline, concrete)
    for (x, y), area in zip(section.places / MM, section.areas / MM**2, strict=True):
        geometry = add_bar(geometry, area, steel, x, y, n=6)
    return ConcreteSection(geometry, moment_centroid=(0, 0))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_random_sections_agree_with_concreteproperties(seed):
    section, rng = random_section(seed), np.random.default_rng(seed)
    surface, peer = InteractionSurface(section, LAW), peer_of(section)
    for share in (-0.05, 0.2, 0.6):
        found = peer.ultimate_bending_capacity(rng.uniform(-3, 3), share * surface.squash * 1e3)
        load = [found.n / 1e3, found.m_y / 1e6, found.m_x / 1e6]
        assert surface.ratio(load) == pytest.approx(1, abs=0.01)
        assert surface.moment(load[0], load[1:]) == pytest.approx(np.hypot(*load[1:]), rel=0.01)
