"""A drawing after an edit: one of the core's, or one that was made in Edit Mode."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ... import core
from ..progress import Progress
from .arrays import Bools, Floats, Ints, MeshArrays, unit
from .colours import Colours
from .recolouring import carried, sides_of
from .sources import Drawing, Source

Edit = Callable[["core.SphereTriangulation"], "core.SphereTriangulation"]


def apply(source: Source, edit: Edit, deleted: int | None, progress: Progress) -> Drawing:
    """The source after an edit, which deletes that vertex if one is given."""
    drawing = source.load(progress)
    try:
        return edited(drawing, edit(drawing.triangulation), deleted)
    except core.MeshError as error:  # The edit is at fault, so the mesh has no faults to select.
        raise core.InputError(str(error)) from error


def moved(
    vertex: int, point: Floats, push: bool, t: "core.SphereTriangulation"
) -> "core.SphereTriangulation":
    """The edit that moves a vertex."""
    return core.move_vertex(t, vertex, point, push=push).triangulation


def extended(point: Floats, end: int, t: "core.SphereTriangulation") -> "core.SphereTriangulation":
    """The edit that adds a vertex and joins it to another."""
    return core.add_edge(core.add_vertex(t, point), end, t.graph_vertices)


def edited(drawing: Drawing, t: "core.SphereTriangulation", deleted: int | None = None) -> Drawing:
    """The drawing with ``t`` for its triangulation. Its model and its colours follow."""
    old = drawing.triangulation
    kept = np.arange(old.graph_vertices, dtype=np.int64)
    kept = kept[kept != deleted]
    model = unit(t.vertices) * np.linalg.norm(drawing.model[kept], axis=1).mean()
    model[: len(kept)] = _following(
        drawing.model[kept], old.vertices[kept], t.vertices[: len(kept)]
    )
    is_same = np.array_equal(old.faces, t.faces) and np.array_equal(old.graph_edges, t.graph_edges)
    if is_same and np.array_equal(old.face_polygons, t.face_polygons):
        return replace(drawing, triangulation=t, model=model)
    numbers = np.full(len(old.vertices), -1, dtype=np.int64)
    numbers[kept] = np.arange(len(kept), dtype=np.int64)
    colours = carried(drawing.colours, *sides_of(old), numbers, t)
    return replace(drawing, triangulation=t, model=model, colours=colours)


def _following(model: Floats, before: Floats, after: Floats) -> Floats:
    """A projected model's vertex stays on its ray. A model that was mapped has no rays to keep."""
    radii = np.linalg.norm(model, axis=1, keepdims=True)
    on_ray = (unit(before) * model).sum(axis=1, keepdims=True) > 0.9999 * radii
    has_moved = (before != after).any(axis=1, keepdims=True)
    return np.where(on_ray & has_moved, unit(after) * radii, model)


@dataclass(frozen=True, eq=False)
class EditedMesh:
    """A drawing's mesh with other faces than it was made with, and what its elements still say.

    Attributes
    ----------
    hidden, own
        Whether each edge is hidden, and whether each vertex is the graph's.
    polygons
        For each face, the polygon that it was part of.
    names
        Those of the ``own`` vertices.
    """

    mesh: MeshArrays
    hidden: Bools
    own: Bools
    polygons: Ints
    model: Floats
    names: tuple[Hashable, ...] | None
    colours: Colours

    def drawing(self) -> Drawing:
        """The mesh as it is drawn: no vertex moves. A refusal names the faces that are folded."""
        mesh = self.mesh
        whole = core.from_drawing(mesh.vertices, mesh.polygons())
        edges, own = mesh.edges[~self.hidden], np.zeros(len(whole.vertices), dtype=bool)
        own[: len(self.own)] = self.own
        own[edges] = True
        order = np.argsort(~own, kind="stable")
        numbers, count = np.argsort(order), int(own.sum())
        t = core.SphereTriangulation(
            whole.vertices[order],
            numbers[whole.faces],
            graph_edges=numbers[edges],
            graph_vertices=count,
            names=self.names if self.names and len(self.names) == count else None,
        )
        t = _plain(t)
        ends = np.cumsum(mesh.sizes, dtype=np.int64)
        heads = np.roll(mesh.corners, -1)
        heads[ends - 1] = mesh.corners[ends - mesh.sizes]
        sides, owners = np.column_stack([mesh.corners, heads]), np.repeat(self.polygons, mesh.sizes)
        colours = carried(self.colours, sides, owners, numbers, t)
        model = np.vstack([self.model, unit(whole.vertices[len(self.model) :])])
        return Drawing(t, model[order], colours=colours)


def _plain(t: "core.SphereTriangulation") -> "core.SphereTriangulation":
    """The same drawing as one of polygons, if its faces are such."""
    with suppress(core.SphereMorphError):
        plain = core.SphereTriangulation(t.vertices, t.faces, t.face_polygons, names=t.names)
        same = (len(plain.graph_edges), plain.graph_vertices) == (
            len(t.graph_edges),
            t.graph_vertices,
        )
        if same and plain.polygons:
            return plain
    return t
