"""Making objects for the add-on's tests, and describing a file to see whether it has changed."""

import bpy
import numpy as np

from support.extension import addon
from support.playback import column, vertices_of

ops = bpy.ops.spheremorph


def active():
    return bpy.context.view_layer.objects.active


def choose(*objects):
    """Select just these; the last is active."""
    bpy.context.view_layer.update()
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj in objects)
    bpy.context.view_layer.objects.active = objects[-1] if objects else None


def primitive(kind, **options):
    getattr(bpy.ops.mesh, f"primitive_{kind}_add")(**options)
    return active()


def example(family="SCHONHARDT", degrees=None, **options):
    if degrees is not None:
        options["twist"] = np.radians(degrees)
    ops.add_example(family=family, **options)
    return active()


def mesh_object(vertices, faces, name="Mesh", edges=()):
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(np.asarray(vertices).tolist(), edges, [list(map(int, f)) for f in faces])
    obj = bpy.data.objects.new(name, mesh)
    bpy.context.scene.collection.objects.link(obj)
    choose(obj)
    return obj


def banana(**options):
    """A sphere bent so far that no point sees all of it."""
    obj = primitive("ico_sphere", **options)
    x, y, z = vertices_of(obj).T
    bent = np.column_stack(
        [(1 + 0.3 * x) * np.cos(2.4 * z), 0.3 * y, (1 + 0.3 * x) * np.sin(2.4 * z)]
    )
    obj.data.vertices.foreach_set("co", bent.ravel())
    obj.data.update()
    return obj


def answers(obj=None):
    """The verdicts that the sidebar would show."""
    found = addon("model.verdicts").current(obj or active())
    return {name: verdict.answer for name, verdict in found.items()}


def refusals():
    return list(bpy.context.window_manager.spheremorph.refusals)


def selected_elements(obj):
    """The indices of the selected vertices and faces."""
    obj.update_from_editmode()
    return tuple(
        np.flatnonzero(column(items, "select", dtype=bool)).tolist()
        for items in (obj.data.vertices, obj.data.polygons)
    )


def describe(obj):
    """What a user would notice about an object, but for its being selected."""
    bpy.context.view_layer.update()
    facts = [obj.name, np.array(obj.matrix_world).tolist(), obj.hide_get(), obj.hide_render]
    facts += [sorted(obj.keys()), [(m.name, m.show_viewport) for m in obj.modifiers]]
    if obj.type == "MESH":
        mesh = obj.data
        facts += [mesh.name, vertices_of(obj).tobytes(), [p.vertices[:] for p in mesh.polygons]]
        facts += [sorted(a.name for a in mesh.attributes if a.name[0] != "."), len(mesh.materials)]
        facts += [[key.name for key in mesh.shape_keys.key_blocks] if mesh.shape_keys else None]
    return facts


def data_blocks():
    kinds = ("objects", "meshes", "shape_keys", "actions", "node_groups", "materials", "cameras")
    return {kind: sorted(getattr(bpy.data, kind).keys()) for kind in kinds}


def markers():
    return sorted((marker.frame, marker.name) for marker in bpy.context.scene.timeline_markers)


def snapshot():
    context = bpy.context
    return (
        data_blocks(),
        [describe(obj) for obj in context.scene.objects],
        markers(),
        (context.mode, active(), context.selected_objects, context.scene.frame_current),
    )
