"""Reading a baked morph back from Blender's own evaluation, without the add-on's code."""

from contextlib import contextmanager

import bpy
import numpy as np

from support import oracle


def column(items, field, width=1, dtype=np.float32):
    values = np.empty(len(items) * width, dtype=dtype)
    items.foreach_get(field, values)
    return values.reshape(-1, width) if width > 1 else values


def vertices_of(obj):
    return column(obj.data.vertices, "co", 3)


def triangles_of(obj, layout=0):
    faces = column(obj.data.loops, "vertex_index", dtype=np.int32).reshape(-1, 3)
    bits = column(obj.data.attributes["sm_layouts"].data, "value", dtype=np.int32)
    return faces[bits >> layout & 1 == 1]


def keys_of(obj):
    return np.array([column(key.data, "co", 3) for key in obj.data.shape_keys.key_blocks[1:]])


def frames_of(obj):
    """The first and the last frame."""
    return obj.spheremorph.frame_start, obj.spheremorph.stages[-1].last_frame


@contextmanager
def modifiers_off(obj):
    for modifier in obj.modifiers:
        modifier.show_viewport = False
    yield
    for modifier in obj.modifiers:
        modifier.show_viewport = True


def go_to(frame):
    bpy.context.scene.frame_set(int(frame // 1), subframe=float(frame % 1))


def evaluated(obj):
    return vertices_of(obj.evaluated_get(bpy.context.evaluated_depsgraph_get()))


def directions_at(obj, frame):
    """The unit vertices that the modifier is given at a frame, which may be fractional."""
    with modifiers_off(obj):
        go_to(frame)
        return oracle.directions(evaluated(obj))


def keyed_layout(obj):
    """The layout that the modifier's keyed input names at the current frame."""
    modifier = obj.modifiers[0]
    name = modifier.node_group.interface.items_tree["Layout"].identifier
    if hasattr(modifier, "properties"):
        return getattr(modifier.properties.inputs, name).value
    return modifier[name]


def assert_plays(obj, full=False, frames=None):
    """There is an embedding at every frame and between frames. Gives the unit vertices at each."""
    first, last = frames or frames_of(obj)
    path = []
    with modifiers_off(obj):
        for frame in (f + part for f in range(first - 1, last + 1) for part in (0, 0.37)):
            go_to(frame)
            points, faces = evaluated(obj), triangles_of(obj, keyed_layout(obj))
            assert len(faces) == 2 * len(np.unique(faces)) - 4
            assert oracle.is_embedding(points, faces, full), f"crossings at frame {frame}"
            weights = [key.value for key in obj.data.shape_keys.key_blocks[1:]]
            live = np.flatnonzero(weights)
            assert abs(sum(weights) - 1) < 1e-6 and live[-1] - live[0] <= 1
            path.append(oracle.directions(points))
    return np.array(path)


def assert_sinks(obj):
    path = assert_plays(obj)
    assert (path[-1][:, 2] < 0).all()
    return path
