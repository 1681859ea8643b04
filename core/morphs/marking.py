"""Moving a graph by moving its whole triangulation, and marking the edges that are drawn."""

from dataclasses import replace

import numpy as np

from ..geometry.arrays import Ints
from ..geometry.polygons import edge_codes
from ..geometry.topology import topology_of
from ..geometry.triangulation import SphereTriangulation, topology
from .segments import Segment


def bare(t: SphereTriangulation) -> SphereTriangulation:
    """``t``'s triangles as a graph of their own. Polygon ``f`` is triangle ``f``."""
    return SphereTriangulation(t.vertices, t.faces)


def marked(segments: list[Segment], t: SphereTriangulation) -> list[Segment]:
    """Stages that move ``bare(t)``, as stages that move the graph in ``t``."""
    return [
        replace(
            segment,
            face_polygons=t.face_polygons[segment.face_polygons],
            graph_edges=_drawn(segment, t) if t.general else None,
        )
        for segment in segments
    ]


def _drawn(segment: Segment, t: SphereTriangulation) -> Ints:
    """An edge is known by the two triangles beside it, even once a seam has cut it in two."""
    drawn = np.isin(edge_codes(*t.edges.T), edge_codes(*t.graph_edges.T))
    wanted = edge_codes(*topology(t).edge_faces[drawn].T)
    sides = topology_of(segment.faces)
    return sides.edges[np.isin(edge_codes(*segment.face_polygons[sides.edge_faces].T), wanted)]
