"""The twisted polyhedra of Section 1.2, and the square rotor of Section 4.2."""

from itertools import combinations
from math import cos, pi, radians, sin, sqrt

import numpy as np

from ..arguments import between, whole
from ..errors import InputError, MeshError
from ..geometry.arrays import Floats, Ints, determinants, unit
from ..geometry.rounding import rounded_drawing
from ..geometry.triangulation import SphereTriangulation
from ..limits import check_vertices

# 1351/780 is √3 to seven digits. With it the prism's triangles lie on a grid that float32 holds,
# and at 30° each top vertex is exactly parallel to a bottom edge, which is what makes it critical.
_GRID = 3 / 2**23
_BOTTOM = _GRID * 1351 * np.array([(1560, 0), (-780, 1351), (-780, -1351)])
_CRITICAL_TOP = _GRID * 780 * np.array([(2340, 1351), (-2340, 1351), (0, -2702)])

_REGULAR_TWIST = radians(-22.2388)
"""The twist at which the shaddock is the regular icosahedron."""


def schonhardt(twist: float = pi / 9) -> SphereTriangulation:
    """Schönhardt's octahedron: a triangular prism on the z-axis whose top is turned.

    It is coherent for a negative twist, shellable up to 0, and sinkable below π/6. A twist of 0 or
    π/6 (as float64 or float32) gives coordinates that are exactly critical, and stay so in float32.

    Parameters
    ----------
    twist
        Radians, between −π and π/3.

    Returns
    -------
    SphereTriangulation
        The bottom triangle's three vertices, then the top's.

    Raises
    ------
    InputError
        If the twist is out of range, or so near its end that faces collapse.

    References
    ----------
    Erickson and Howard, Section 1.2.

    Examples
    --------
    >>> sm.examples.schonhardt(0.3)
    SphereTriangulation(6 vertices, 8 faces)
    """
    twist = between(twist, "twist in radians", -pi, pi / 3)
    if abs(twist - pi / 6) < 5e-16 or twist == float(np.float32(pi / 6)):
        bottom, top = _BOTTOM, _CRITICAL_TOP
    else:
        bottom = _BOTTOM[0, 0] * np.array([(1, 0), (-0.5, sqrt(0.75)), (-0.5, -sqrt(0.75))])
        top = bottom @ [(cos(twist), sin(twist)), (-sin(twist), cos(twist))]
    flat = np.concatenate([bottom, top])
    heights = np.sqrt(1 - (flat**2).sum(axis=1)) * np.repeat([-1, 1], 3)
    sides = [(0, 1, 4), (0, 4, 3), (1, 2, 5), (1, 5, 4), (2, 0, 3), (2, 3, 5)]
    return _twisted(np.column_stack([flat, heights]), np.array([(3, 4, 5), *sides, (0, 2, 1)]))


def twisted_prism(sides: int = 4, twist: float = pi / 9) -> SphereTriangulation:
    """A prism on a regular polygon whose top is turned, as in Schönhardt's octahedron.

    It is shellable for a negative twist. For a positive one its spectral radius is
    sin(twist) / sin(twist + 2π / sides), so it is sinkable below π/2 − π / sides.

    Parameters
    ----------
    sides
        At least 3.
    twist
        Radians, between −π and π − 2π / sides.

    Returns
    -------
    SphereTriangulation
        The bottom polygon, the top one, and a vertex near each pole that closes them.

    Raises
    ------
    InputError
        If an argument is out of range, or faces collapse.
    LimitError
        Past ``limits.MAX_VERTICES``.

    References
    ----------
    Erickson and Howard, Section 6, for generalisations of Schönhardt's polyhedron.

    Examples
    --------
    >>> [sm.sinkability(sm.examples.twisted_prism(4, a)).sinkable for a in (0.78, 0.79)]
    [True, False]
    """
    sides = whole(sides, "number of sides", 3)
    check_vertices(2 * sides + 2)
    return _two_polygons(sides, between(twist, "twist in radians", -pi, pi - 2 * pi / sides), -1, 1)


def square_rotor(twist: float = pi / 12) -> SphereTriangulation:
    """Two nested squares about the north pole, with eight faces between them that form a rotor.

    Parameters
    ----------
    twist
        Radians by which the inner square is turned, above 0. Faces collapse at about 0.5.

    Returns
    -------
    SphereTriangulation
        The outer square, the inner one, and a vertex near each pole. The rotor's faces come first.

    Raises
    ------
    InputError
        If the twist is out of range, or faces collapse.

    References
    ----------
    Erickson and Howard, Section 4.2.

    Examples
    --------
    >>> rotor = sm.examples.square_rotor()
    >>> sm.polar_region(rotor, sm.shellability(rotor).cycle).shape
    (4, 3)
    """
    return _two_polygons(4, between(twist, "twist in radians", 0, pi / 4), 0.6, 1.5)


def _two_polygons(sides: int, twist: float, low: float, high: float) -> SphereTriangulation:
    """Regular polygons of radius 1 at two heights, joined by a band, and coned to their poles."""
    here = np.arange(sides, dtype=np.int64)
    turns = 2 * pi * here / sides
    rings = [
        np.column_stack([np.cos(turns + turn), np.sin(turns + turn), np.full(sides, z)])
        for turn, z in ((0.0, low), (twist, high))
    ]
    # A tip goes a little off its pole, which then lies well inside a face.
    tips = [
        (*(-0.06 * (ring[0] + ring[1])[:2]), z) for ring, z in zip(rings, (-1, high), strict=True)
    ]
    after, (south, north) = (here + 1) % sides, (np.full(sides, 2 * sides + k) for k in (0, 1))
    band = np.column_stack([here, after, after + sides, here, after + sides, here + sides])
    cones = np.column_stack([after, here, south, here + sides, after + sides, north])
    return _twisted(unit(np.vstack([*rings, tips])), np.vstack([band, cones]).reshape(-1, 3))


def shaddock(twist: float = pi / 6) -> SphereTriangulation:
    """Douady's six-beaked shaddock: a twisted icosahedron, with a threefold axis on z.

    It is the regular icosahedron at −22.2388°, a cuboctahedron at 0 (exactly, in float32 too) and
    Jessen's icosahedron at 30°. It is coherent below 0, shellable below 22.2388°, and sinkable
    below 42.8295°.

    Parameters
    ----------
    twist
        Radians, between −π/3 and π/3.

    Returns
    -------
    SphereTriangulation
        With 12 vertices and 20 faces, the same at every twist.

    Raises
    ------
    InputError
        If the twist is out of range, or so near its end that faces collapse.

    References
    ----------
    Erickson and Howard, Section 1.2.

    Examples
    --------
    >>> sm.examples.shaddock(0.5)
    SphereTriangulation(12 vertices, 20 faces)
    """
    twist = between(twist, "twist in radians", -pi / 3, pi / 3)
    regular = _jitterbug(_REGULAR_TWIST)
    # The faces are the triples of mutual neighbours in the regular icosahedron.
    near = regular @ regular.T > 0
    faces = np.array([f for f in combinations(range(12), 3) if near[np.ix_(f, f)].all()])
    faces = np.where(determinants(regular, faces)[:, None] > 0, faces, faces[:, ::-1])
    axes = np.array([(1.0, -1.0, 0.0), (1.0, 1.0, -2.0), (1.0, 1.0, 1.0)])
    points = _jitterbug(twist)
    if twist == 0:  # Small integers times a grid: a linear image, so the squares stay flat.
        steps = np.round(2**23 / np.sqrt(2 * (axes**2).sum(axis=1))) / 2**23
        return _twisted(np.sign(points) @ axes.T * steps, faces)
    return _twisted(unit(points) @ unit(axes).T, faces)


def _jitterbug(twist: float) -> Floats:
    """Three rectangles in the coordinate planes, which are squares at a twist of 0."""
    a, b = sin(pi / 3 + twist), sin(pi / 3 - twist)
    rectangle = np.array([(0, a, b), (0, a, -b), (0, -a, b), (0, -a, -b)])
    return np.concatenate([np.roll(rectangle, shift, axis=1) for shift in range(3)])


def _twisted(points: Floats, faces: Ints) -> SphereTriangulation:
    try:
        t = SphereTriangulation(points, faces)
        rounded_drawing(t)
    except MeshError as error:
        raise InputError("At this twist some faces collapse. Twist it less.") from error
    return t
