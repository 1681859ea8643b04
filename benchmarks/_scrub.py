"""Scrubs a sink of so many vertices, and prints each view's wall and processor time for a frame."""

import json
import sys
import time
from importlib import import_module
from statistics import median
from typing import Any

from tools.scratch_blender import EXTENSION, enable_checkout, leave


def _seconds(scene: Any) -> tuple[float, float]:
    """The median over the sink, of each frame's better of two visits."""
    times = []
    for frame in range(1, 121, 6):
        visits = []
        for step in (0, 1):
            wall, processor = time.perf_counter(), time.process_time()
            scene.frame_set(frame + step)
            visits.append((time.perf_counter() - wall, time.process_time() - processor))
        times.append(min(visits))
    walls, processors = zip(*times, strict=True)
    return median(walls), median(processors)


def _plainest_group() -> Any:
    """The baseline: faces, arcs and dots on the sphere, with no colours, overlays or views."""
    compiler, geometry, formulas = (
        import_module(f"{EXTENSION}.spheremorph_addon.model.look.nodes.{name}")
        for name in ("compiler", "geometry", "formulas")
    )
    node, tree = compiler.node, compiler.new_tree("Plainest", modifier=True)

    def on_sphere(shape: Any) -> Any:
        return geometry.move(shape, formulas.unit(geometry.position()))

    with compiler.building(tree):
        tree.interface.new_socket("Geometry", socket_type="NodeSocketGeometry")
        mesh = on_sphere(node("NodeGroupInput"))
        faces = on_sphere(node("GeometryNodeSubdivideMesh", mesh, 3))
        chords = node("GeometryNodeMeshToCurve", node("GeometryNodeSplitEdges", mesh))
        arcs = on_sphere(node("GeometryNodeSubdivideCurve", chords, 8))
        square = node("GeometryNodeCurvePrimitiveCircle", 4, 0.01)
        ball = node("GeometryNodeMeshIcoSphere", 0.03, 2)
        dots = node("GeometryNodeInstanceOnPoints", mesh, Instance=ball)
        compiler.finish(
            tree, geometry.join(faces, node("GeometryNodeCurveToMesh", arcs, square), dots)
        )
    return tree


def main(size: int) -> None:
    """Print the times as JSON."""
    enable_checkout()
    bpy: Any = import_module("bpy")
    look = import_module(f"{EXTENSION}.spheremorph_addon.model.look")
    bpy.ops.spheremorph.add_example(family="RANDOM_HULL", vertices=size)
    bpy.ops.spheremorph.sink()
    obj, found = bpy.context.object, {}
    ours, plain = look.modifier_of(obj), obj.modifiers.new("Plainest", "NODES")
    plain.node_group, ours.show_viewport = _plainest_group(), False
    found["Plainest group"] = _seconds(bpy.context.scene)
    obj.modifiers.remove(plain)
    ours.show_viewport = True
    for view in look.INPUTS["View"].items:
        look.set_input(obj, "View", view)
        found[view] = _seconds(bpy.context.scene)
    look.set_input(obj, "View", "Sphere")
    bpy.ops.spheremorph.setup_render()
    found["Sphere, after Set Up Render"] = _seconds(bpy.context.scene)
    print(json.dumps(found))
    leave(0)


if __name__ == "__main__":
    main(int(sys.argv[1]))
