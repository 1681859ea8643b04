"""The triangulation type: an embedding on the sphere that is valid by construction."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import as_face_polygons, as_triangles, as_vertices, check_instance
from ..errors import MeshError
from .arrays import Bools, Floats, Ints, cross, frozen
from .predicates import GreatCircles, face_signs, integers
from .topology import Topology, polygon_loops, topology_of


@dataclass(frozen=True, eq=False)
class Provenance:
    """What ``from_mesh`` did to make a triangulation.

    Attributes
    ----------
    method
        ``"origin"`` or ``"kernel"``: projected from that point. ``"map"``: the sphere map.
        ``"drawing"``: already drawn on a sphere, and taken as it is.
    repairs
        One short phrase for each repair.
    centre, radius
        A sphere that stands for the mesh, in the mesh's coordinates.
    model : (n, 3)
        Where each vertex is in the mesh, measured from ``centre`` in units of ``radius``.
    source_vertices : (n,)
        Each vertex's index in the mesh, or −1 if it was added.
    """

    method: Literal["origin", "kernel", "map", "drawing"]
    repairs: tuple[str, ...]
    centre: Floats
    radius: float
    model: Floats
    source_vertices: Ints


class SphereTriangulation:
    """A shortest-path triangulation of the sphere, validated exactly and immutable.

    Parameters
    ----------
    vertices : (n, 3)
        Homogeneous coordinates: only the direction of each vector counts.
    faces : (2n − 4, 3)
        Counter-clockwise, seen from outside. One face may be everted.
    face_polygons : (2n − 4,), optional
        For a graph with larger faces, the polygon that each triangle is part of, numbered from 0.
        Edges and vertices inside a polygon are helpers, and are not drawn.
    provenance : optional
        Set by ``from_mesh``.

    Raises
    ------
    MeshError
        If the faces do not close up into a sphere, or their drawing is not an embedding.

    References
    ----------
    Erickson and Howard, Section 2: homogeneous coordinates, and everted faces.

    Examples
    --------
    >>> corners = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
    >>> sm.SphereTriangulation(corners, [(0, 1, 2), (0, 2, 3), (0, 3, 1), (1, 3, 2)])
    SphereTriangulation(4 vertices, 4 faces)
    """

    vertices: Floats
    faces: Ints
    face_polygons: Ints
    provenance: Provenance | None
    everted: int | None
    """The face that holds a hemisphere, if there is one."""
    _topology: Topology
    _face_signs: Ints

    def __init__(
        self,
        vertices: ArrayLike,
        faces: ArrayLike,
        face_polygons: ArrayLike | None = None,
        provenance: Provenance | None = None,
    ) -> None:
        points = as_vertices(vertices)
        _check_points(points)
        triangles = as_triangles(faces, len(points))
        _check_faces(triangles, len(points))
        if provenance is not None:
            check_instance(provenance, Provenance, "Leave provenance out: from_mesh sets it.")
        signs = face_signs(points, triangles)
        outer = np.flatnonzero(signs <= 0)
        self.__dict__.update(
            vertices=frozen(points),
            faces=frozen(triangles),
            face_polygons=frozen(as_face_polygons(face_polygons, len(triangles))),
            provenance=provenance,
            everted=int(outer[0]) if len(outer) else None,
            _topology=topology_of(triangles),
            _face_signs=signs,
        )
        self._check_embedding(outer)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A SphereTriangulation is immutable.")

    def __repr__(self) -> str:
        return f"SphereTriangulation({len(self.vertices)} vertices, {len(self.faces)} faces)"

    @property
    def edges(self) -> Ints:
        """Every edge once, (3n − 6, 2), lower vertex first."""
        return self._topology.edges

    @cached_property
    def added_edges(self) -> Ints:
        """The edges inside polygons, which are not part of the graph."""
        left, right = self.face_polygons[self._topology.edge_faces].T
        return frozen(self.edges[left == right])

    @cached_property
    def added_vertices(self) -> Ints:
        """The vertices inside polygons, which are not part of the graph."""
        count = len(self.vertices)
        added = np.bincount(self.added_edges.ravel(), minlength=count)
        return frozen(np.flatnonzero(added == np.bincount(self.edges.ravel(), minlength=count)))

    @cached_property
    def polygons(self) -> tuple[tuple[int, ...], ...]:
        """The graph's own faces, counter-clockwise."""
        return polygon_loops(self.faces, self._topology.neighbours, self.face_polygons)

    def moved(self, vertices: ArrayLike) -> "SphereTriangulation":
        """The same faces on other vertices, validated again.

        Parameters
        ----------
        vertices : (n, 3)
            A new direction for every vertex, helpers included.

        Returns
        -------
        SphereTriangulation
            With the same ``faces`` and ``polygons``, and no ``provenance``.
        """
        return SphereTriangulation(vertices, self.faces, self.face_polygons)

    @cached_property
    def _circles(self) -> GreatCircles:
        return GreatCircles(self.vertices[self.edges[:, 0]], self.vertices[self.edges[:, 1]])

    # Moving: use the functions ``side_signs`` and ``faces_holding``.
    def _side_signs(self, edge_signs: Ints) -> Ints:
        return side_signs(self, edge_signs)

    def _check_embedding(self, outer: Ints) -> None:
        """Positive faces cover the sphere a whole number of times; an embedding covers it once."""
        if len(outer) == len(self.faces) and self._face_signs.all():
            raise MeshError(
                "Every face is clockwise. Reverse the faces.",
                causes={"folded faces": len(outer)},
                faces=outer,
            )
        flat = len(outer) == 1 and self._face_signs[outer[0]] == 0
        if len(outer) > 1 or (flat and not _is_hemisphere(self.vertices[self.faces[outer[0]]])):
            raise _folded(outer)
        random = np.random.default_rng(0)
        # Count the faces over one point, which must be on no edge's great circle.
        signs = self._circles.sides(random.normal(size=3))
        while not signs.all():
            signs = self._circles.sides(random.normal(size=3))
        layers = int(faces_holding(self, side_signs(self, signs)).sum())
        if layers != 1 and len(outer):
            raise _folded(outer)
        if layers != 1:
            raise MeshError(
                f"The faces wrap around the sphere {layers} times, so edges cross.",
                causes={"layers": layers},
            )


# What the rest of the core may know of a triangulation. These are functions, and not attributes,
# so that they stay out of the public interface.


def check_triangulation(t: object) -> None:
    """Refuse anything but a ``SphereTriangulation``."""
    check_instance(t, SphereTriangulation, "Make one with from_mesh.")


def topology(t: SphereTriangulation) -> Topology:
    """How the faces fit together."""
    return t._topology


def edge_circles(t: SphereTriangulation) -> GreatCircles:
    """The great circle of each of ``t.edges``, for exact side tests."""
    return t._circles


def side_signs(t: SphereTriangulation, edge_signs: Ints) -> Ints:
    """From signs on edges (..., e) to signs on the sides of faces (..., f, 3)."""
    return edge_signs[..., t._topology.face_edges] * t._topology.face_directions


def faces_holding(t: SphereTriangulation, signs: Ints) -> Bools:
    """Which faces (..., f) hold a point in their interior, from the point's ``side_signs``."""
    left = signs > 0
    inside = left[..., 0] & left[..., 1] & left[..., 2]
    if t.everted is not None:
        inside[..., t.everted] = left[..., t.everted, :].any(axis=-1)
    return inside


def _folded(faces: Ints) -> MeshError:
    subject = "1 face is" if len(faces) == 1 else f"{len(faces):,} faces are"
    return MeshError(
        f"{subject} folded over or flat, so the drawing is not an embedding.",
        causes={"folded faces": len(faces)},
        faces=faces,
    )


def _is_hemisphere(corners: Floats) -> bool:
    """Whether three points of one great circle go all the way around it."""
    exact = integers(corners)
    normals = cross(exact, exact[[1, 2, 0]])
    return bool(((normals * normals[[1, 2, 0]]).sum(axis=1) > 0).all())


def _check_points(points: Floats) -> None:
    if len(points) < 4:
        raise MeshError(
            f"A sphere needs at least four vertices, not {len(points)}.",
            causes={"too few vertices": len(points)},
        )
    for cause, wrong in (
        ("non-finite coordinates", ~np.isfinite(points).all(axis=1)),
        ("no direction from the centre", ~points.any(axis=1)),
    ):
        if count := int(wrong.sum()):
            raise MeshError(
                f"{'1 vertex has' if count == 1 else f'{count:,} vertices have'} {cause}.",
                causes={cause: count},
                vertices=np.flatnonzero(wrong),
            )


def _check_faces(triangles: Ints, count: int) -> None:
    if len(triangles) != 2 * count - 4:
        raise MeshError(
            f"A triangulated sphere with {count:,} vertices has {2 * count - 4:,} faces, "
            f"not {len(triangles):,}."
        )
    loose = np.flatnonzero(np.bincount(triangles.ravel(), minlength=count) == 0)
    if len(loose):
        raise MeshError(
            f"Vertex {loose[0]} is in no face.",
            causes={"loose vertices": len(loose)},
            vertices=loose,
        )
