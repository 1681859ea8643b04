"""Blender's float32 blend flips no face of a baked morph, however thin."""

import numpy as np
import pytest

import spheremorph as sm
from support import oracle
from support.playback import evaluated, frames_of, go_to, modifiers_off, triangles_of
from support.scenes import mesh_object

pytestmark = pytest.mark.usefixtures("node_groups")


def with_sliver(width, seed):
    """A hull with one more vertex, so near an edge that it makes a face about this wide."""
    t = sm.examples.random_hull(12, seed)
    a, b, c = t.faces[0].tolist()
    p, q = t.vertices[[a, b]]
    added = oracle.directions(oracle.directions(p + q) + width * oracle.directions(np.cross(p, q)))
    faces = [*t.faces[1:], (a, b, 12), (b, c, 12), (c, a, 12)]
    return mesh_object(np.vstack([t.vertices, added]), faces)


def flipped_frames(obj):
    first, last = frames_of(obj)
    with modifiers_off(obj):
        return [
            frame
            for frame in range(first, last + 1)
            if go_to(frame) or not oracle.is_embedding(evaluated(obj), triangles_of(obj))
        ]
