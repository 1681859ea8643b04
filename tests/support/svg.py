"""Reading an SVG figure back, as its specification says."""

import re
from xml.etree import ElementTree

import numpy as np

import spheremorph as sm
from support.painting import unit

SVG = "{http://www.w3.org/2000/svg}"
EYE, UP = np.array([0.0, -1.0, 0.0]), np.array([0.0, 0.0, 1.0])


def arc_points(start, rx, ry, degrees, large, sweep, end):
    """SVG 1.1, appendix F.6.5."""
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn, radii = np.array([[c, -s], [s, c]]), np.array([rx, ry])
    if not radii.all() or np.array_equal(start, end):
        return [end]
    half = turn.T @ (start - end) / 2 / radii
    if (size := np.linalg.norm(half)) > 1:
        radii, half, size = radii * size, half / size, 1.0
    centre = (
        np.sqrt(1 / size**2 - 1) * np.array([half[1], -half[0]]) * (-1 if large == sweep else 1)
    )
    a, b = (np.arctan2(*(p - centre)[::-1]) for p in (half, -half))
    span = (b - a) % (2 * np.pi) - (0 if sweep else 2 * np.pi)
    steps = a + span * np.linspace(0, 1, 41)[1:]
    ring = np.column_stack([np.cos(steps), np.sin(steps)]) + centre
    return [*((ring * radii) @ turn.T + (start + end) / 2)[:-1], end]


def polylines(path):
    lines = []
    for command, text in re.findall(r"([MLAZ])([^MLAZ]*)", path.get("d")):
        numbers = np.array(text.split(), dtype=float)
        if command == "M":
            lines.append([numbers])
        elif command == "L":
            lines[-1] += list(np.linspace(lines[-1][-1], numbers, 9)[1:])
        elif command == "A":
            lines[-1] += arc_points(lines[-1][-1], *numbers[:5], numbers[5:])
    return [np.array(line) for line in lines]


def covers(path, spots):
    crossings = np.zeros(len(spots), dtype=int)
    for line in polylines(path):
        (ax, ay), (bx, by) = line.T, np.roll(line, -1, axis=0).T
        x, y = spots.T[:, :, None]
        side = (bx - ax) * (y - ay) - (by - ay) * (x - ax)
        crossings += (((ay > y) != (by > y)) & ((side > 0) == (by > ay))).sum(axis=1)
    return crossings % 2 == 1


def group(root, name):
    return next((list(g) for g in root if g.get("id") == name), [])


def figure(t, view, **options):
    return ElementTree.fromstring(sm.figure_svg(t, view, eye=EYE, up=UP, **options).encode())


def lifter(t, view, root):
    """From the page back to the sphere. A flat view's scale is read off its lowest vertex."""
    if view == "sphere":
        return lambda p, side=1: (
            np.column_stack(
                [p[:, 0], -side * np.sqrt(np.maximum(500**2 - (p**2).sum(axis=1), 0)), -p[:, 1]]
            )
            / 500
        )
    source, points = float(view == "stereographic"), unit(t.vertices)[: t.graph_vertices]
    radii = np.hypot(*points[:, :2].T) / np.maximum(source - points[:, 2], 1e-12)
    dots = [np.hypot(float(c.get("cx")), float(c.get("cy"))) for c in group(root, "vertices")]
    if max(dots) < 1:
        scale = (
            500 / 7.5
        )  # Only the south pole is in the picture, which is then as wide as it gets.
    else:
        scale = max(dots) / np.sort(radii[points[:, 2] < source - 1e-9])[len(dots) - 1]

    def lift(p, side=1):
        q = p / scale
        return unit(
            np.column_stack([q, ((q**2).sum(axis=1) - 1) / 2 if source else -np.ones(len(q))])
        )

    return lift
