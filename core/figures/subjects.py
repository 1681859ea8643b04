"""What a picture shows: a drawing, or one moment of a morph, with the parts that are the graph."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arguments import Loops, as_edges
from ..clips.findings import triangles_at
from ..errors import InputError
from ..geometry.arrays import Bools, Floats, Ints, cross, dot, pair_codes, unit
from ..geometry.triangulation import SphereTriangulation
from ..morphs import Morph, Stage
from ..picture import rules
from ..picture.algebra import NUMPY
from .style import FigureStyle

FEW_NAMES = 40
"""A graph with at most this many vertices shows their names unasked. More would cover it."""


@dataclass(frozen=True, eq=False)
class Subject:
    """A triangulation, and what its vertices and edges stand for.

    Attributes
    ----------
    points : (n, 3)
        Unit vectors. They are ``t``'s, except in an attempt, where faces may be folded.
    numbers : (n,)
        Each vertex's number in the caller's drawing or morph.
    own, bends : (n,)
        Whether each vertex is the graph's, and whether it is a bend on the seam.
    drawn, on_seam : (e,)
        Whether each of ``t.edges`` is part of the graph, and of the seam.
    names
        What the graph's own vertices are called, if anything.
    """

    t: SphereTriangulation
    points: Floats
    numbers: Ints
    own: Bools
    bends: Bools
    drawn: Bools
    on_seam: Bools
    names: Sequence[object] | None
    is_attempt: bool = False

    @cached_property
    def areas(self) -> Floats:
        """Each triangle's, negative if it is folded."""
        a, b, c = self.points[self.t.faces.T]
        areas = 2 * np.arctan2(dot(a, cross(b - a, c - a)), dot(a + b, a + c))
        everted = self.t.everted
        if self.is_attempt:  # Signed areas sum to 4π, or to 0 if one face is everted.
            everted = int(areas.argmin()) if areas.sum() < 2 * np.pi else None
        if everted is not None:
            areas[everted] = areas[everted] % (2 * np.pi) + 2 * np.pi
        return areas

    @cached_property
    def folded(self) -> Bools:
        """Whether each triangle is clockwise, and does not hold a hemisphere."""
        clockwise = rules.is_clockwise(NUMPY, *self.points[self.t.faces.T])[:, 0]
        return clockwise & (self.areas < 0) & self.is_attempt


def subject_of(t: SphereTriangulation, seam: Loops | None = None) -> Subject:
    """A drawing, with the pairs of vertices along its seam if it has one."""
    pairs = _checked_seam(t, seam)
    own, bends = np.ones(len(t.vertices), dtype=bool), np.zeros(len(t.vertices), dtype=bool)
    # A seam starts at a vertex, and bends come after all the vertices.
    bends[np.unique(pairs)[1:]] = True
    own[t.added_vertices] = own[bends] = False
    numbers, drawn = np.arange(len(own), dtype=np.int64), ~_among(t.edges, t.added_edges)
    return Subject(t, unit(t.vertices), numbers, own, bends, drawn, _among(t.edges, pairs), t.names)


def moment(morph: Morph, stage: Stage, position: float) -> Subject:
    """A morph at a fractional key index within one of its stages."""
    used = np.unique(stage.faces)
    t = triangles_at(morph, morph.stages.index(stage), position)
    own, edges = used < morph.graph_vertices, used[t.edges]
    bends = ~own & np.isin(used, stage.drawn_edges)
    drawn, on_seam = _among(edges, stage.drawn_edges), _among(edges, stage.seam)
    return Subject(t, unit(t.vertices), used, own, bends, drawn, on_seam, morph.names)


def checked_labels(labels: object, subject: Subject) -> list[str | None]:
    """A caller's ``labels`` argument as text, or ``None`` for no dot, for each own vertex."""
    own, names = int(subject.numbers[subject.own].max(initial=-1)) + 1, subject.names
    if labels is None:
        labels = names is not None and own <= FEW_NAMES
    if isinstance(labels, bool | np.bool_):
        return [str(name) if labels else "" for name in names or range(own)]
    is_list = isinstance(labels, Sequence | np.ndarray) and getattr(labels, "ndim", 1) == 1
    if not is_list or not isinstance(labels, Collection):
        raise InputError(f"The labels must be a list, True or False, not {type(labels).__name__}.")
    if len(labels) not in (own, len(subject.own)):
        raise InputError(f"There are {own:,} vertices but {len(labels):,} labels.")
    return [None if label is None else str(label) for label in list(labels)[:own]]


def check_chosen(style: FigureStyle, subject: Subject) -> None:
    """Refuse colours for faces, edges or vertices that the drawing does not have."""
    t, numbers = subject.t, subject.numbers
    polygons, faces = int(t.face_polygons.max()) + 1, [*style.face_colours, *style.base_colours]
    missing: list[str] = [f"face {f}" for f in faces if not 0 <= f < polygons]
    missing += [f"triangle {f}" for f in style.highlight if f >= len(t.faces)]
    if style.vertex_colours:
        vertices = set(numbers[subject.own].tolist())
        missing += [f"vertex {v}" for v in style.vertex_colours if v not in vertices]
    if style.edge_colours:
        edges = set(edge_names(subject).values())
        missing += [f"edge {edge}" for edge in style.edge_colours if edge not in edges]
    if missing:
        raise InputError(f"The style colours {missing[0]}, which the drawing does not have.")


def edge_names(subject: Subject) -> dict[int, tuple[int, int]]:
    """For each drawn edge's index, the ends of the graph's edge that it is, or is half of."""
    indices = np.flatnonzero(subject.drawn)
    pairs = subject.numbers[subject.t.edges[indices]].tolist()
    ends: dict[int, list[int]] = {bend: [] for bend in subject.numbers[subject.bends].tolist()}
    for low, high in pairs:
        if high in ends:
            ends[high].append(low)
    whole = (ends.get(high, (low, high)) for low, high in pairs)
    return {i: (min(pair), max(pair)) for i, pair in zip(indices.tolist(), whole, strict=True)}


def _among(edges: Ints, pairs: Ints) -> Bools:
    """Which of some edges, each with its lower vertex first, are among some pairs."""
    return np.isin(pair_codes(*edges.T), pair_codes(*np.sort(pairs, axis=1).T))


def _checked_seam(t: SphereTriangulation, seam: Loops | None) -> Ints:
    pairs = np.sort(as_edges(seam, len(t.vertices)), axis=1)
    if not _among(pairs, t.edges).all():
        raise InputError("The seam must be pairs of vertices that are edges of the drawing.")
    return pairs
