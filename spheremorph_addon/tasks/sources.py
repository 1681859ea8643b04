"""From what was copied out of an object to a drawing. ``model.sources.read`` does the copying."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np

from ... import core
from ..progress import Progress, part
from .arrays import Floats, Layout, MeshArrays, storable, transferred, unit
from .colours import Colours

METHODS = {
    "origin": "Projected from the object's origin",
    "kernel": "Projected from the centre of its kernel",
    "map": "Not star-shaped: mapped to the sphere",
    "drawing": "Taken as drawn on the sphere",
    "plane": "A plane drawing, projected onto the sphere",
    "even": "Drawn evenly on the sphere",
}


@dataclass(frozen=True, eq=False)
class Drawing:
    """A triangulation with what its object shows beside it. Holds no Blender data.

    Attributes
    ----------
    model : (n, 3)
        The polyhedron that it came from, in units of ``radius``.
    radius
        The sphere's radius in the scene.
    pole
        The user's own pole, or ``None`` for world up.
    method, repairs
        How it was made, in words.
    """

    triangulation: "core.SphereTriangulation"
    model: Floats
    radius: float = 1.0
    pole: Floats | None = None
    method: str = ""
    repairs: str = ""
    colours: Colours = field(default_factory=Colours)

    @classmethod
    def of(cls, t: "core.SphereTriangulation", scale: float = 1.0) -> "Drawing":
        """A triangulation, with what its provenance tells if it has one."""
        made = t.provenance
        if made is None:
            return cls(t, unit(t.vertices), scale)
        method, repairs = METHODS[made.method], "; ".join(made.repairs)
        return cls(t, made.model, made.radius * scale, None, method, repairs)

    def transformed(self, matrix: Floats) -> "Drawing":
        """The drawing after a linear map, put back on the unit sphere and validated again."""
        t = self.triangulation
        vertices = storable(t.vertices @ matrix.T)
        mirrored = np.linalg.det(matrix) < 0
        if mirrored or not np.array_equal(vertices, t.vertices):
            faces = t.faces[:, ::-1] if mirrored else t.faces
            try:
                t = replace(Layout.of(t), faces=faces).drawing(vertices)
            except core.MeshError as error:
                raise core.MeshError(
                    "Some faces are so thin that they fold in float32 once the object's rotation "
                    "and scale are applied. Clear those, and set a custom pole instead.",
                    causes=error.causes,
                    faces=error.faces,
                ) from error
        pole = None if self.pole is None else (matrix @ self.pole).astype(np.float32)
        return replace(self, triangulation=t, model=self.model @ matrix.T, pole=pole)


@contextmanager
def blaming(uid: int) -> Iterator[None]:
    """Mark a refusal raised inside as being about the object with this ``session_uid``."""
    try:
        yield
    except core.SphereMorphError as error:
        error.__dict__.setdefault("culprit", uid)
        raise


@dataclass(frozen=True, eq=False)
class Source:
    """An object's contents at one moment.

    Attributes
    ----------
    uid
        The object's ``session_uid``, by which ``model.sources.owner`` finds it again.
    in_place
        Whether the object is itself a drawing that answers can be stored on. Otherwise they go
        on a new one.
    make
        The slow part of ``load``.
    to_world : (3, 3)
        From the space of ``load`` to the scene's axes.
    pole : (3,)
        The pole in the space of ``load``.
    """

    uid: int
    in_place: bool
    make: Callable[[Progress], Drawing]
    to_world: Floats
    pole: Floats

    def load(self, progress: Progress) -> Drawing:
        """The drawing: in the object's own space if ``in_place``, else as seen in the scene."""
        with blaming(self.uid):
            return self.make(progress)

    def load_as_seen(self, progress: Progress) -> Drawing:
        """The drawing along the scene's axes."""
        drawing = self.load(progress)
        with blaming(self.uid):
            return drawing.transformed(self.to_world) if self.in_place else drawing


@dataclass(frozen=True, eq=False)
class StoredMorph:
    """A baked morph's keys and stages. Calling it certifies them again."""

    keys: list[Floats]
    stages: list["core.Stage"]
    notes: list[str]
    graph: Layout

    def __call__(self, progress: Progress) -> "core.Morph":
        own = None if self.graph.graph_edges is None else self.graph.graph_vertices
        return core.Morph(
            self.keys,
            self.stages,
            self.notes,
            graph_vertices=own,
            names=self.graph.names,
            progress=progress,
        )


@dataclass(frozen=True, eq=False)
class StoredDrawing:
    """A drawing object, or one frame of a baked morph. Calling it validates it again.

    Attributes
    ----------
    triangles
        A layout with its vertices, or a morph with the key at which it has no bends.
    model
        The polyhedron, or ``None`` where the drawing has moved away from it.
    to_world
        The map to apply, if the drawing is wanted as it is seen.
    """

    triangles: tuple[Layout, Floats] | tuple[StoredMorph, int]
    model: Floats | None
    radius: float
    pole: Floats | None
    method: str
    repairs: str
    colours: Colours
    to_world: Floats | None = None

    def __call__(self, progress: Progress) -> Drawing:
        match self.triangles:
            case StoredMorph() as morph, int(key):
                t = core.drawing_at(morph(progress), key)
            case Layout() as layout, np.ndarray() as vertices:
                t = layout.drawing(vertices)
        model = unit(t.vertices) if self.model is None else self.model[: len(t.vertices)]
        drawing = Drawing(t, model, self.radius, self.pole, self.method, self.repairs, self.colours)
        return drawing if self.to_world is None else drawing.transformed(self.to_world)


def draw_mesh(
    mesh: MeshArrays, matrix: Floats, scale: float, salvage: bool, progress: Progress
) -> Drawing:
    """A drawing of a user's mesh, after its object's rotation and stretch."""
    vertices = mesh.vertices.astype(np.float64)
    if not np.array_equal(matrix, np.eye(3)):
        finite = np.isfinite(vertices).all(axis=1)
        vertices[finite] = vertices[finite] @ matrix.T
    polygons = mesh.polygons(reverse=bool(np.linalg.det(matrix) < 0))
    t = core.from_mesh(vertices, polygons, edges=mesh.edges, salvage=salvage, progress=progress)
    return replace(Drawing.of(t, scale), colours=Colours(paint=transferred(mesh, t)))


def redraw_mesh(mesh: MeshArrays, matrix: Floats, scale: float, progress: Progress) -> Drawing:
    """The same for a drawing that the user has reshaped. No other drawing may take its place."""
    fault = None
    try:
        core.from_drawing(mesh.vertices, mesh.polygons())
    except core.MeshError as error:
        fault = error
        if (
            0 < error.causes.get("folded faces", 0) <= len(mesh.sizes) / 2
        ):  # More is a mirror image.
            raise
    drawing = draw_mesh(mesh, matrix, scale, False, progress)
    if drawing.method not in (METHODS["origin"], METHODS["drawing"]):
        raise fault or core.MeshError(
            "The edited drawing is no longer an embedding. Undo the edit."
        )
    return drawing


def load_each(sources: list[Source], progress: Progress) -> list[Drawing | core.SphereMorphError]:
    """Each source's drawing as it is seen, or its refusal."""
    outcomes: list[Drawing | core.SphereMorphError] = []
    for index, source in enumerate(sources):
        step = part(progress, index / len(sources), (index + 1) / len(sources))
        try:
            outcomes.append(source.load_as_seen(step))
        except core.SphereMorphError as error:
            outcomes.append(error)
    return outcomes


def load_some(sources: list[Source], progress: Progress) -> list[Drawing | core.SphereMorphError]:
    """The same, but if all are refused then so is the task."""
    outcomes = load_each(sources, progress)
    refusals = [one for one in outcomes if not isinstance(one, Drawing)]
    if len(refusals) == len(outcomes):
        raise refusals[0]
    return outcomes


def example(name: str, arguments: list[float], progress: Progress) -> list[Drawing]:
    """The drawing from the function of this name in ``core.examples``, or the pair of them."""
    keywords = {"progress": progress} if name in ("flipped", "antipodal") else {}
    made = getattr(core.examples, name)(*arguments, **keywords)
    found = made if isinstance(made, tuple) else [made]
    return [Drawing(t, unit(t.vertices)).transformed(np.eye(3)) for t in found]


def example_at(name: str, arguments: list[float], twist: float) -> "core.SphereTriangulation":
    """The example whose last argument is a twist."""
    return example(name, [*arguments, twist], None)[0].triangulation
