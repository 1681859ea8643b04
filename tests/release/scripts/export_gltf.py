"""Writes glTF files of Bake for Export into the current folder."""

import os

from tools.scratch_blender import enable_checkout, leave

enable_checkout()

import bpy  # noqa: E402 (Blender reads its profile's place on import)


def export(name):
    bpy.context.object.name = "</script> 100% a_b \\input 球面"
    bpy.ops.spheremorph.bake_for_export()
    bpy.ops.export_scene.gltf(filepath=os.path.abspath(f"{name}.glb"), use_selection=True)


# Its triangles change on the way, so some are shrunk to a point.
bpy.ops.spheremorph.add_example(family="SHADDOCK")
bpy.ops.spheremorph.morph(method="ONE_BEND", length=12)
export("bends")
bpy.ops.mesh.primitive_uv_sphere_add(segments=8, ring_count=6)
bpy.ops.spheremorph.sink(inflate=True, length=10)
export("model")
leave(0)
