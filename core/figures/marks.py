"""The lines and dots of a drawing and of its overlays, on the sphere and so for any view."""

from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace

import numpy as np

from ..analysis import polar_region
from ..analysis.directed_graphs import DOWN_FACE, directed_graphs
from ..geometry.arrays import Floats, Ints, cross, unit
from ..geometry.poles import settle, upright
from ..geometry.triangulation import topology
from ..picture import OVERLAYS, PICTURE, rules
from ..picture.algebra import NUMPY
from ..picture.overlays import Mark
from .stills import Still
from .style import palette_of, switched_on
from .subjects import edge_names


@dataclass(frozen=True, eq=False)
class Stroke:
    """Great-circle arcs through some points, or a dot at one. The rest is as for a ``Mark``.

    It is as thin as the vertices in ``near`` ask.
    """

    stops: Floats
    colour: str
    radius: float
    near: tuple[int, ...] = ()
    least: float = 0.0
    arrow: float = 0.0
    has_line: bool = True


@dataclass(frozen=True, eq=False)
class Marks:
    """One layer's marks, and whether those behind the sphere are drawn too."""

    name: str
    strokes: list[Stroke]
    see_through: bool = False


def marks(still: Still) -> list[Marks]:
    """The graph's edges and every overlay that is on, from back to front."""
    on = switched_on(still.style) - {"witness"}
    if still.subject.is_attempt:  # A folded drawing has no directed graphs.
        on = {name for name in on if not OVERLAYS[name].needs_helpers} | {"folds"}
    if len(still.cycle):
        on |= {"witness"} if len(still.cue.cycle) else {"witness", "polar_region"}
    if still.shelled < 1:
        on.add("sweep")
    if still.style.highlight or any(OVERLAYS[name].needs_helpers for name in on):
        on.add("helpers")
    domains, layers = _Domains(still), []
    for level in still.direction_map.levels if still.direction_map else ():
        rings = (still.ink, 1.3 * PICTURE.speck), (level.colour, PICTURE.speck)
        dots = [Stroke(p[None], c, 0.0, (), radius) for p in level.specks for c, radius in rings]
        layers += [Marks("specks", dots)] if dots else []
    for layer in ("guide", "under", "over"):
        layers += [Marks("edges", _edges(still), see_through=True)] if layer == "over" else []
        for name, overlay in OVERLAYS.items():
            if name in on and overlay.layer == layer:
                strokes = [s for mark in overlay.marks for s in domains.strokes(mark, layer)]
                layers.append(Marks(name.replace("_", "-"), strokes, overlay.see_through))
    return layers


def _edges(still: Still) -> list[Stroke]:
    subject, strokes = still.subject, []
    for edge, name in edge_names(subject).items():
        ends = subject.t.edges[edge]
        colour = still.style.edge_colours.get(name)
        bold = (PICTURE.chosen_line, PICTURE.chosen_line * PICTURE.hairline) if colour else (1, 0)
        strokes.append(
            Stroke(subject.points[ends], colour or still.ink, bold[0], (*ends,), bold[1])
        )
    return sorted(strokes, key=lambda stroke: stroke.radius)


class _Domains:
    """The elements that an overlay's formulas read, with the pole up. East and west are exact.

    Each has ``near``, the vertices of each element.
    """

    def __init__(self, still: Still) -> None:
        self.still, self.subject, self.t = still, still.subject, still.subject.t
        self.turn = upright(unit(still.pole))
        self.points = still.subject.points @ self.turn.T

    def strokes(self, mark: Mark, layer: str) -> list[Stroke]:
        if isinstance(mark.domain, int):
            index = np.arange(mark.domain, dtype=np.float64)[:, None]
            e = SimpleNamespace(near=index[:, :0], index=index, in_region=self._in_region)
        else:
            e = getattr(self, mark.domain)
        e.longitude = rules.swept_longitude(NUMPY, self.turn @ self.still.eye, self.still.shelled)
        is_there, stops = mark.formula(NUMPY, e)
        rows = np.flatnonzero(np.broadcast_to(is_there, (len(e.near), 1)))
        paths = np.stack([np.broadcast_to(stop, (len(e.near), 3))[rows] for stop in stops], axis=1)
        colour = getattr(palette_of(self.still.style), mark.colour)
        near = e.near[rows, : 0 if layer == "guide" or mark.least else 3].tolist()
        return [
            Stroke(path, colour, mark.radius, (*vertices,), mark.least, mark.arrow, mark.has_line)
            for path, vertices in zip(paths @ self.turn, near, strict=True)
        ]

    @cached_property
    def vertices(self) -> SimpleNamespace:
        near = np.arange(len(self.points), dtype=np.int64)[:, None]
        own, bends = self.subject.own[:, None], self.subject.bends[:, None]
        return SimpleNamespace(near=near, a=self.points, is_own=own, is_bend=bends)

    @cached_property
    def edges(self) -> SimpleNamespace:
        (a, b), drawn = self.points[self.t.edges.T], self.subject.drawn[:, None]
        east, on_seam = settle(self.t, self.still.pole).eastward[:, None], self.subject.on_seam
        return SimpleNamespace(
            near=self.t.edges,
            a=a,
            b=b,
            east=east,
            is_drawn=drawn,
            on_seam=on_seam[:, None] & ~drawn,
        )

    @cached_property
    def faces(self) -> SimpleNamespace:
        everted = self.subject.areas[:, None] > 2 * np.pi
        a, b, c = self.points[self.t.faces.T]
        inner = rules.inner_point(NUMPY, a, b, c, everted)
        on_cycle = np.isin(np.arange(len(inner), dtype=np.int64), self.still.cycle)[:, None]
        return SimpleNamespace(near=self.t.faces, inner=inner, on_cycle=on_cycle)

    @cached_property
    def sides(self) -> SimpleNamespace:
        t, still, folded = self.t, self.still, self.subject.folded
        tails, heads, thirds = (np.roll(t.faces, -step, axis=1).ravel() for step in range(3))
        own, edges = np.arange(len(tails), dtype=np.int64) // 3, topology(t).face_edges.ravel()
        other = topology(t).edge_faces[edges].sum(axis=1) - own
        east = (self.edges.east[edges, 0] * np.sign(heads - tails)).reshape(-1, 3)
        following: Ints = np.full(len(t.faces), -1, dtype=np.int64)
        following[still.cycle] = np.roll(still.cycle, -1)
        opposite = np.zeros((2, *self.points.shape))
        is_single = folded[own] & (np.bincount(tails, folded[own])[tails] == 1)
        opposite[:, tails[is_single]] = self.points[[heads[is_single], thirds[is_single]]]
        columns = {
            "east": east,
            "east_before": np.roll(east, 1, axis=1),
            "is_down": directed_graphs(t, still.pole).face_kinds[own] == DOWN_FACE,
            "is_folded": folded[own],
            "to_next": following[own] == other,
            "is_front": (still.arrivals[own] > 0) & (still.arrivals[other] == 0),
        }
        a, b, inner = self.points[tails], self.points[heads], self.faces.inner
        return SimpleNamespace(
            **{name: column.reshape(-1, 1) for name, column in columns.items()},
            a=a,
            b=b,
            middle=NUMPY.unit(a + b),
            inner=inner[own],
            across=inner[other],
            fold_a=opposite[0, tails],
            fold_b=opposite[1, tails],
            near=np.column_stack([tails, heads]),
        )

    @cached_property
    def region(self) -> SimpleNamespace:
        corners = polar_region(self.t, self.still.cycle) @ self.turn.T
        a = corners if len(corners) > 2 else corners[:0]
        return SimpleNamespace(near=a[:, :0], a=a, b=np.roll(a, -1, axis=0))

    def _in_region(self, points: Floats) -> Floats:
        inside = (points @ cross(self.region.a, self.region.b).T > 0).all(axis=1, keepdims=True)
        return inside & bool(len(self.region.a))
