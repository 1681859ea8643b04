"""Rotors, and the triangulation with no shelling direction (Section 4.2)."""

from itertools import combinations
from math import cos, pi, sin

import numpy as np

from ..analysis.directions.shelling_search import cover_or_direction
from ..arguments import between, whole
from ..errors import InputError
from ..geometry.arrays import Floats, cross, unit
from ..geometry.editable import Editable, Stuck, hull_faces
from ..geometry.rounding import full_when_rounded
from ..geometry.triangulation import SphereTriangulation
from ..limits import check_vertices

_AXES = {
    3: np.eye(3),
    4: unit(np.array([(1.0, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)])),
}


def equatorial_rotor(
    segments: int = 12, width: float = 0.2, lean: float = 1.0
) -> SphereTriangulation:
    """A belt of leaning triangles around the equator, which is a dual cycle for poles far from it.

    Three more vertices near each pole close the sphere.

    Parameters
    ----------
    segments
        The number of vertices on each rim of the belt, at least 5.
    width
        The belt's width in radians, below 1.
    lean
        How far the northern rim is turned, in segments. At 1 the triangles are isosceles, as in
        the paper; at 0 or less there is no cycle.

    Returns
    -------
    SphereTriangulation
        With ``2 * segments + 6`` vertices. The belt's faces come first.

    Raises
    ------
    InputError
        If an argument is out of range, or the belt's faces collapse.
    LimitError
        Past ``limits.MAX_VERTICES``.

    References
    ----------
    Erickson and Howard, Section 4.2.

    Examples
    --------
    >>> rotor = sm.examples.equatorial_rotor(segments=12)
    >>> len(sm.shellability(rotor).cycle)
    24
    """
    count = whole(segments, "number of segments", 5)
    check_vertices(2 * count + 6)
    width = between(width, "width in radians", 0, 1)
    lean = between(lean, "lean", -count / 2, count / 2 - 1)
    steps = np.arange(count)
    # The hull of one rim and three points near its pole is the cap, once the underside is gone.
    half = np.concatenate([_ring(steps / count, width / 2), _ring(np.arange(3) / 3 + 0.01, 1.2)])
    cap = hull_faces(np.vstack([half, (0, 0, -1)]))
    cap = cap[(cap < len(half)).all(axis=1)]
    # The southern half is its mirror image; the northern half is turned by the lean.
    c, s = cos(2 * pi * lean / count), sin(2 * pi * lean / count)
    points = np.concatenate([half * (1, 1, -1), half @ [(c, s, 0), (-s, c, 0), (0, 0, 1)]])
    low, next_low = steps, (steps + 1) % count
    high, next_high = low + len(half), next_low + len(half)
    belt = np.column_stack([low, next_low, next_high, low, next_high, high]).reshape(-1, 3)
    if t := full_when_rounded(points, np.concatenate([belt, cap[:, ::-1], cap + len(half)])):
        return t
    raise InputError("The belt's faces collapse. Widen it, lean it less or use fewer segments.")


def unshellable(circles: int = 3, size: float = 0.08, turn: float = 0.35) -> SphereTriangulation:
    """A triangulation with no shelling direction: rotors along great circles, crossing in gadgets.

    The complete search checks the result, and parameters that leave a direction are refused.

    Parameters
    ----------
    circles
        3 for the coordinate circles (24 vertices), or 4 for the paper's, which are parallel to the
        faces of a regular tetrahedron (48 vertices).
    size
        Half the side of each crossing's parallelogram.
    turn
        How far each parallelogram is turned, in radians.

    Returns
    -------
    SphereTriangulation
        With four vertices at each crossing of two circles.

    Raises
    ------
    InputError
        If the rotors' edges cross, or their polar regions do not cover the sphere.

    References
    ----------
    Erickson and Howard, Section 4.2.

    Examples
    --------
    >>> sm.find_shelling_direction(sm.examples.unshellable()).direction is None
    True
    """
    t = crossed_rotors(circles, size, turn)
    if cover_or_direction(t, None)[0] is not None:
        raise InputError(
            "With this size and turn the rotors leave a shelling direction. Keep nearer to a size "
            "of 0.08 and a turn of 0.35 radians (20°)."
        )
    return t


def crossed_rotors(circles: int, size: float, turn: float) -> SphereTriangulation:
    """The construction of ``unshellable``, whether or not its polar regions cover the sphere."""
    if whole(circles, "number of circles", 3) not in _AXES:
        raise InputError(f"The number of circles must be 3 or 4, not {circles}.")
    size, turn = between(size, "size", 0, 0.5), between(turn, "turn in radians", 0, pi / 2)
    points, edges = _rotor_edges(_AXES[circles], size, turn)
    mesh = Editable(points, hull_faces(points))
    try:
        for tail, head in edges:
            mesh.join_by_flips(tail, head)
        intact = all(head in mesh.links[tail] for tail, head in edges)
        if intact and (t := full_when_rounded(points, mesh.faces())):
            return t
    except Stuck:
        pass
    raise InputError("With this size and turn the rotors' edges cross. Make the size smaller.")


def _rotor_edges(axes: Floats, size: float, turn: float) -> tuple[Floats, list[tuple[int, int]]]:
    """The parallelogram at each crossing, and the edges that join them into rotors."""
    points: list[Floats] = []
    edges: list[tuple[int, int]] = []
    stops: list[list[tuple[Floats, list[int]]]] = [[] for _ in axes]
    for pair in combinations(range(len(axes)), 2):
        for sign in (1, -1):
            centre = sign * unit(cross(*axes[list(pair)]))
            u, v = cross(axes[list(pair)], centre)
            offsets = np.array([u + v, v - u, -u - v, u - v])
            first = len(points)
            points += list(
                centre + size * (cos(turn) * offsets + sin(turn) * cross(centre, offsets))
            )
            edges += [(first + k, first + (k + 1) % 4) for k in range(4)]
            edges.append((first, first + 2) if u @ v >= 0 else (first + 1, first + 3))
            # Each rotor's left side and then its right, rear end first.
            for circle, sides in zip(pair, ([1, 0, 2, 3], [3, 0, 2, 1]), strict=True):
                leftward = offsets[sides[0]] + offsets[sides[1]]
                ordered = sides if leftward @ axes[circle] > 0 else sides[2:] + sides[:2]
                stops[circle].append((centre, [first + k for k in ordered]))
    # Along each circle, two triangles join each parallelogram to the next.
    for axis, visits in zip(axes, stops, strict=True):
        start = visits[0][0]
        bearings = [np.arctan2(cross(start, c) @ axis, start @ c) for c, _ in visits]
        route = [visits[k][1] for k in np.argsort(bearings)]
        for here, there in zip(route, route[1:] + route[:1], strict=True):
            (exit_rear, exit_front), (entry_rear, entry_front) = here[2:], there[:2]
            edges += [(exit_rear, entry_rear), (exit_front, entry_front), (exit_rear, entry_front)]
    return unit(np.array(points)), edges


def _ring(turns: Floats, latitude: float) -> Floats:
    """Points of one latitude, at longitudes given in whole turns."""
    x, y = cos(latitude) * np.cos(2 * pi * turns), cos(latitude) * np.sin(2 * pi * turns)
    return np.column_stack([x, y, np.full(len(turns), sin(latitude))])
