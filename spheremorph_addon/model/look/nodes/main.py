"""The modifier's own node group: its inputs, and the five views."""

from collections.abc import Mapping
from typing import Any

import bpy

from ..inputs import BESIDE, INPUTS, VIEWS, Input
from ..places import CHART_RADIUS, PAIR_OFFSET, PAIR_WIDTH
from ..shared import COLOUR, LOOK_ROLE, MAP_ROLE, shared
from .compiler import Field, add, building, connect, finish, new_tree, node
from .content import gather
from .drawing import drawing
from .formulas import (
    UP,
    atan2,
    fixed,
    inverse,
    least,
    pick,
    rotate,
    then,
    towards,
    unit,
    vector,
    where,
)
from .geometry import assemble, bare, index, join, keep, move, transform
from .lens import GNOMONIC, STEREOGRAPHIC, camera_view
from .lighting import lit_ball
from .pictures import bowl_and_plane, chart, globe
from .witness import with_findings

_SOCKETS = {bool: "Bool", int: "Int", float: "Float", str: "String", type(None): "Image"}


def main_group() -> Any:
    """The node group, built if the file does not have it yet."""
    return shared(bpy.data.node_groups, LOOK_ROLE, _build)


def map_group() -> Any:
    """The node group that shades a direction map."""

    def build() -> Any:
        tree = new_tree("SphereMorph Map", modifier=True)
        with building(tree):
            tree.interface.new_socket("Geometry", socket_type="NodeSocketGeometry")
            finish(tree, lit_ball(node("NodeGroupInput")))
        return tree

    return shared(bpy.data.node_groups, MAP_ROLE, build)


def _build() -> Any:
    tree = new_tree("SphereMorph", modifier=True)
    with building(tree):
        tree.interface.new_socket("Geometry", socket_type="NodeSocketGeometry")
        source = add("NodeGroupInput")
        inputs = {"Geometry": Field(source.outputs[0])}
        inputs |= {name: _declare(tree, source, name, entry) for name, entry in INPUTS.items()}
        finish(tree, _views(inputs))
    return tree


def _declare(tree: Any, source: Any, name: str, entry: Input) -> Field:
    """Add an input. A menu is read as the number of its item."""
    if isinstance(entry.default, tuple):
        kind = "NodeSocketColor" if len(entry.default) == 4 else "NodeSocketVector"
    else:
        kind = f"NodeSocket{'Menu' if entry.items else _SOCKETS[type(entry.default)]}"
    tree.interface.new_socket(name, description=entry.description, socket_type=kind)
    value = Field(source.outputs[name])
    if entry.items:
        menu = add("GeometryNodeMenuSwitch", data_type="INT")
        for place, item in enumerate(entry.items):
            if place < len(menu.enum_items):
                menu.enum_items[place].name = item
            else:
                menu.enum_items.new(item)
            menu.inputs[place + 1].default_value = place
        connect(value, menu.inputs[0])
        value = Field(menu.outputs[0])
    socket = tree.interface.items_tree[name]
    socket.default_value, socket.force_non_field = entry.default, True
    if entry.bounds:
        socket.min_value, socket.max_value = entry.bounds
    return value


def _pole(inputs: Mapping[str, Field]) -> Field:
    to_world = node("GeometryNodeObjectInfo", node("GeometryNodeSelfObject")).output("Transform")
    up = node("FunctionNodeTransformDirection", UP, node("FunctionNodeInvertMatrix", to_world))
    return unit(where(inputs["Pole Is World Up"], up, inputs["Pole"]))


def _views(inputs: Mapping[str, Field]) -> Field:
    """Everything is drawn with the pole up, and then turned back, or to face the camera."""
    view, zoom, inflate = inputs["View"], inputs["Zoom"], inputs["Inflate"]
    original, found = inputs["Geometry"], inputs["Findings"]
    inputs = {**inputs, "Geometry": where(found > 0, with_findings(original, found), original)}
    tilted, camera = towards(_pole(inputs)), camera_view()
    upright = inverse(tilted)
    seen, in_plane = then(camera, upright), inputs["In the Plane"]
    paired = view.equals(VIEWS.index("Side by Side")) & ~in_plane
    beside = {name: paired & inputs["Flat View"].equals(i) for i, name in enumerate(BESIDE)}
    polyhedron = view.equals(VIEWS.index("Polyhedron"))
    mesh = drawing(
        inputs["Geometry"], inputs["Layout"], upright, inflate, polyhedron | beside["Polyhedron"]
    )
    content = gather(inputs, mesh, upright, rotate(UP, seen))

    def round_picture(roundness: Field) -> Field:
        return transform(globe(content, seen, roundness, inputs["Fade Far Side"]), turn=tilted)

    ball = round_picture(where(polyhedron, 0.0, inflate))
    # Beside the sphere, or in its place, a flat view has the same longitude on its right.
    right = rotate((1.0, 0.0, 0.0), seen)
    spin = node(
        "FunctionNodeEulerToRotation", vector(0, 0, atan2(right.y, right.x) * (paired | in_plane))
    )
    source = where(beside["Gnomonic"] | in_plane, GNOMONIC, STEREOGRAPHIC)
    flat = transform(
        chart(content, source, zoom, inverse(spin)), turn=then(spin, camera), scale=CHART_RADIUS
    )
    left = rotate((-PAIR_OFFSET, 0.0, 0.0), camera)
    solid = beside["Polyhedron"]
    pair = join(
        transform(where(solid, round_picture(fixed(0.0)), ball), left),
        transform(where(solid, ball, flat), -left),
    )
    picture = pick(
        where(in_plane, VIEWS.index("Stereographic"), view),
        ball,
        flat,
        transform(bowl_and_plane(content, zoom), turn=camera),
        ball,
        transform(pair, scale=least(inputs["Frame Width"] / PAIR_WIDTH, 1)),
    )
    return assemble(_seed(original), picture)


def _seed(original: Field) -> Field:
    """One vertex of the object's mesh, at the centre and with none of the drawing's attributes."""
    seed = move(keep(original, index() < 1), (0.0, 0.0, 0.0))
    return node("GeometryNodeStoreNamedAttribute", bare(seed), Name=COLOUR, data_type="FLOAT_COLOR")
