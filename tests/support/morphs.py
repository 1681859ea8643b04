"""An independent look at a Morph: sample every blend and test each drawing by brute force."""

import numpy as np

from support.oracle import directions, is_embedding


def assert_embedded_throughout(morph, full=False, samples=(0.0, 0.03, 0.3, 0.5, 0.8, 0.999, 1.0)):
    assert morph.keys.dtype == np.float32
    keys = morph.keys.astype(float)
    assert np.linalg.norm(keys, axis=2).min() >= 0.75
    for stage in morph.stages:
        for index in range(stage.first, stage.last):
            for t in samples:
                points = (1 - t) * keys[index] + t * keys[index + 1]
                assert is_embedding(points, stage.faces, full), (stage.name, index, t)


def assert_joins(morph, source, target):
    """The first key is the source and the last the target, to the last bit of float32."""
    own = len(source.vertices) - len(source.added_vertices)
    for key, t, count in ((0, source, len(source.vertices)), (-1, target, own)):
        stored = morph.keys[key, :count].astype(float)
        wanted = t.vertices[:count].astype(np.float32).astype(float)
        assert not np.cross(stored, wanted).any()
        assert ((stored * wanted).sum(axis=1) > 0).all()


def drawn_edges(stage):
    """The edges that lie between two different polygons."""
    owners = {}
    for face, owner in zip(stage.faces.tolist(), stage.face_polygons.tolist(), strict=True):
        for a, b in zip(face, face[1:] + face[:1], strict=True):
            owners.setdefault(frozenset((a, b)), set()).add(owner)
    return {edge for edge, both in owners.items() if len(both) == 2}


def graph_edges(t):
    return {frozenset((p[i - 1], p[i])) for p in t.polygons for i in range(len(p))}


def assert_draws_the_graph(morph, t, bends=False):
    """Each stage draws each edge of ``t`` once, as one arc or, with ``bends``, at most two."""
    own = len(t.vertices) - len(t.added_vertices)
    for stage in morph.stages:
        edges = drawn_edges(stage)
        straight = [edge for edge in edges if max(edge) < own]
        bent = {}
        for edge in edges.difference(straight):
            bent.setdefault(max(edge), set()).add(min(edge))
        assert bends or not bent
        whole = [*straight, *map(frozenset, bent.values())]
        assert len(whole) == len(set(whole))
        assert set(whole) == graph_edges(t)


def drawing(morph, position):
    """Unit vertices at a fractional key index."""
    index = min(int(position), len(morph.keys) - 2)
    start, end = morph.keys[index : index + 2].astype(float)
    return directions((index + 1 - position) * start + (position - index) * end)
