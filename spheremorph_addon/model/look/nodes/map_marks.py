"""The graph and the pole on a direction map."""

from typing import Any

import bpy

from ..shared import MARKS_ROLE, ink_material, shared
from .colours import pen
from .compiler import Field, add, building, finish, new_tree, node
from .formulas import length, towards, unit, vector, where
from .geometry import assemble, join, paint, transform
from .marks import tubes

_RING = 0.055
"""The radius of the ring around the pole, which leaves the colour there in view."""


def marks_group() -> Any:
    """The node group. It draws the mesh's loose edges as lines, and a pin at its input Pole."""
    return shared(bpy.data.node_groups, MARKS_ROLE, _build)


def _build() -> Any:
    tree = new_tree("SphereMorph Map Marks", modifier=True)
    with building(tree):
        for name, kind in (("Geometry", "Geometry"), ("Pole", "Vector"), ("Line Width", "Float")):
            tree.interface.new_socket(name, socket_type=f"NodeSocket{kind}")
            tree.interface.items_tree[name].force_non_field = kind != "Geometry"
        mesh, pole, width = map(Field, add("NodeGroupInput").outputs[:3])
        loose = node("GeometryNodeInputMeshEdgeNeighbors").equals(0)
        cells = node("GeometryNodeDeleteGeometry", mesh, loose, domain="EDGE")
        graph = paint(
            _line(node("GeometryNodeMeshToCurve", mesh, loose), width), pen("ink"), ink_material()
        )
        pin = transform(_pin(), turn=towards(unit(pole)))
        finish(tree, assemble(cells, graph, where(length(pole) > 0, pin)))
    return tree


def _line(curves: Field, radius: Field | float) -> Field:
    return tubes(node("GeometryNodeSetCurveRadius", curves, Radius=radius), 6)


def _pin() -> Field:
    ring = transform(node("GeometryNodeCurvePrimitiveCircle", 32, _RING), vector(0, 0, 1.005))
    stem = node("GeometryNodeCurvePrimitiveLine", vector(0, 0, 1), vector(0, 0, 1.15))
    head = transform(node("GeometryNodeMeshIcoSphere", 0.028, 2), vector(0, 0, 1.15))
    return paint(join(_line(ring, 0.011), _line(stem, 0.007), head), pen("dual"), ink_material())
