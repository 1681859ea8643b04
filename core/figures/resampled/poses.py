"""The parts of a morph over all its stages, and where they are at each frame."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from ...geometry.arrays import Bools, Floats, Ints, angles, cross, norm, unit
from ...geometry.rotations import upright
from ...morphs import Morph
from ...picture import PICTURE
from ..fills import own_colours
from ..style import FigureStyle, palette_of
from ..subjects import edge_names, moment

_AT_A_KEY = 1e-4
"""Weights that Blender holds in float32 give a key's position no better than this."""


@dataclass(frozen=True, eq=False)
class Parts:
    """Triangles, edges or vertices: each different one once, whichever stages use it.

    Attributes
    ----------
    rows : (p, 3), (p, 2) or (p, 1)
        The vertices of each.
    colours, bold : (p,)
        Its colour, and by how much it is wider than the others.
    in_stage : (s, p)
        Which stages show it.
    """

    rows: Ints
    colours: list[str]
    bold: Floats
    in_stage: Bools


@dataclass(frozen=True, eq=False)
class Pose:
    """The vertices and the triangles of a morph at one frame.

    Attributes
    ----------
    points, model : (m, 3)
        The vertices on the sphere, and in the model that swells into it.
    roundness
        From 0 for the model to 1 for the sphere.
    stages : (s,)
        The stages that the frame is in: two, where one ends and the next begins.
    axes : (3, 3)
        Two directions on the equator, and north.
    """

    points: Floats
    model: Floats
    roundness: float
    stages: Bools
    axes: Floats

    def shows(self, parts: Parts) -> Bools:
        """Which of some parts are in the picture."""
        return np.asarray(parts.in_stage[self.stages].any(axis=0))

    def swollen(self, on_sphere: Floats, in_model: Floats) -> Floats:
        """Where points are shown, given their two places."""
        return in_model + (on_sphere - in_model) * self.roundness


_Entry = tuple[tuple[int, ...], str, float]


def parts_of(morph: Morph, pole: Floats, style: FigureStyle) -> tuple[Parts, Parts, Parts]:
    """The triangles, the drawn edges and the drawn vertices."""
    ink = palette_of(style).ink
    triangles, edges, dots = [], [], []
    by_polygon: dict[int, str] = {}
    for stage in morph.stages:
        subject = moment(morph, stage, stage.first)
        owners = stage.face_polygons.tolist()
        if not by_polygon:
            first = own_colours(subject.t, pole, style)
            by_polygon = dict(zip(owners, first, strict=True))
        same = np.array_equal(stage.faces, morph.stages[0].faces)
        colours = first if same else [by_polygon[owner] for owner in owners]
        lowest_first = (stage.faces.argmin(axis=1)[:, None] + np.arange(3, dtype=np.int64)) % 3
        rows = np.take_along_axis(stage.faces, lowest_first, axis=1).tolist()
        triangles.append([(tuple(row), c, 1.0) for row, c in zip(rows, colours, strict=True)])
        ends = subject.numbers[subject.t.edges].tolist()
        names = edge_names(subject).items()
        edges.append([_mark(ends[i], style.edge_colours.get(name), ink) for i, name in names])
        own = subject.numbers[subject.own].tolist()
        dots.append([_mark([v], style.vertex_colours.get(v), ink) for v in own])
    return _merged(triangles, 3), _merged(edges, 2), _merged(dots, 1)


def _mark(row: list[int], chosen: str | None, ink: str) -> _Entry:
    return tuple(row), chosen or ink, PICTURE.chosen_line if chosen else 1.0


def _merged(stages: list[list[_Entry]], width: int) -> Parts:
    places: dict[_Entry, int] = {}
    members = [[places.setdefault(entry, len(places)) for entry in stage] for stage in stages]
    in_stage = np.zeros((len(stages), len(places)), dtype=bool)
    for row, indices in zip(in_stage, members, strict=True):
        row[indices] = True
    rows = np.array([entry[0] for entry in places], dtype=np.int64).reshape(-1, width)
    bold = np.array([entry[2] for entry in places], dtype=np.float64)
    return Parts(rows, [entry[1] for entry in places], bold, in_stage)


def poses_of(
    morph: Morph, positions: Floats, poles: Floats, model: Floats, roundness: Floats
) -> list[Pose]:
    """The pose at each of some fractional key indices."""
    firsts, lasts = np.array([(s.first, s.last) for s in morph.stages], dtype=np.float64).T
    axes, poses = upright(poles[0]), []
    for position, pole, share in zip(positions, poles, roundness, strict=True):
        key = min(int(position), len(morph.keys) - 2)
        start, end = morph.keys[key : key + 2].astype(np.float64)
        points = safe_unit(start + (end - start) * (position - key))
        stages = (firsts - _AT_A_KEY <= position) & (position <= lasts + _AT_A_KEY)
        # Carried along by the least turn, so that the equator's dashes do not spin.
        turn = safe_unit(cross(axes[2], pole)) * angles(axes[2], unit(pole))
        axes = Rotation.from_rotvec(turn).apply(axes)
        poses.append(Pose(points, model, float(share), stages, axes))
    return poses


def safe_unit(vectors: Floats) -> Floats:
    """Unit vectors, but zero for zero: a part that is not shown may have any shape."""
    return vectors / np.maximum(norm(vectors), 1e-300)[..., None]


def along_arcs(a: Floats, b: Floats, shares: Floats) -> Floats:
    """The point that is a share of the way along each great-circle arc."""
    half_turns = angles(a, b) / np.pi
    first, second = (share * np.sinc(share * half_turns) for share in (1 - shares, shares))
    return safe_unit(a * first[:, None] + b * second[:, None])


def counted(counts: Ints) -> tuple[Ints, Ints]:
    """For ``counts[i]`` items of each owner ``i``: every item's owner, and its rank from 0."""
    owners = np.repeat(np.arange(len(counts), dtype=np.int64), counts)
    return owners, np.arange(len(owners), dtype=np.int64) - starts(counts)[owners]


def starts(counts: Ints) -> Ints:
    """Where each owner's items begin."""
    return np.cumsum(counts, dtype=np.int64) - counts
