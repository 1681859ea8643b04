"""Everything that differs between the supported versions of Blender."""

from collections.abc import Sequence
from typing import Any

import bpy
from bpy.types import FCurve, NodesModifier, Scene

_FIVE = bpy.app.version >= (5, 0, 0)

EEVEE = "BLENDER_EEVEE" if _FIVE else "BLENDER_EEVEE_NEXT"


def fcurves(owner: Any) -> Any:
    """The F-curves that animate a data-block: Blender's collection, or ``()`` if it has none."""
    animation = owner.animation_data if owner is not None else None
    if animation is None or animation.action is None:
        return ()
    if not hasattr(animation, "action_slot"):
        return animation.action.fcurves
    for layer in animation.action.layers:
        for strip in layer.strips:
            if animation.action_slot and (bag := strip.channelbag(animation.action_slot)):
                return bag.fcurves
    return ()


def new_fcurve(owner: Any, path: str, index: int = 0) -> Any:
    """An empty F-curve for a property of a data-block, in place of any that it had."""
    remove_fcurves(owner, path, index)
    animation = owner.animation_data or owner.animation_data_create()
    if animation.action is None:
        animation.action = bpy.data.actions.new(f"{owner.name}Action")
    if hasattr(animation.action, "fcurve_ensure_for_datablock"):
        return animation.action.fcurve_ensure_for_datablock(owner, path, index=index)
    return animation.action.fcurves.new(path, index=index)


def remove_fcurves(owner: Any, path: str, index: int | None = None) -> None:
    """Take the keys off a property, leaving alone any copy that shares the action."""
    own_action(owner)
    curves = fcurves(owner)
    for curve in [c for c in curves if c.data_path == path and index in (None, c.array_index)]:
        curves.remove(curve)


def own_action(owner: Any) -> None:
    """Give a data-block a copy of its action, if another uses that action too."""
    animation = owner.animation_data
    action = animation.action if animation else None
    if action is not None and (action.users - action.use_fake_user > 1 or action.library):
        slot = getattr(animation, "action_slot", None)
        animation.action = action.copy()
        if slot is not None:
            animation.action_slot = animation.action.slots[slot.identifier]


def set_keys(curve: FCurve, frames: Sequence[float], values: Sequence[float], mode: Any) -> None:
    """Fill an empty F-curve. ``mode`` is an interpolation, such as ``"LINEAR"``."""
    points = curve.keyframe_points
    points.add(len(frames))
    points.foreach_set("co", [float(x) for pair in zip(frames, values, strict=True) for x in pair])
    for point in points:
        point.interpolation = mode
    curve.update()


def _socket(modifier: NodesModifier, name: str) -> Any:
    return next(item for item in _inputs(modifier) if item.name == name)


def _inputs(modifier: NodesModifier) -> list[Any]:
    tree: Any = modifier.node_group
    items = tree.interface.items_tree
    return [item for item in items if item.item_type == "SOCKET" and item.in_out == "INPUT"]


def has_input(modifier: NodesModifier, name: str) -> bool:
    """Whether a Geometry Nodes modifier has an input of this name."""
    return any(item.name == name for item in _inputs(modifier))


def replace_node_group(modifier: NodesModifier, tree: Any) -> None:
    """Give a modifier a later version of its group, in which new inputs come after the old."""
    settable = (item.name for item in _inputs(modifier) if item.socket_type != "NodeSocketGeometry")
    values = {name: get_input(modifier, name) for name in settable}
    modifier.node_group = tree
    for name, value in values.items():
        if value is not None and has_input(modifier, name):
            set_input(modifier, name, value)


def input_property(modifier: NodesModifier, name: str) -> tuple[Any, str]:
    """The owner and the name of a Geometry Nodes modifier's input, as ``layout.prop`` wants."""
    identifier = _socket(modifier, name).identifier
    if hasattr(modifier, "properties"):
        return getattr(modifier.properties.inputs, identifier), "value"
    return modifier, f'["{identifier}"]'


def input_path(modifier: NodesModifier, name: str) -> str:
    """The data path of a modifier's input, from its object."""
    owner, key = input_property(modifier, name)
    return owner.path_from_id(key) if key == "value" else modifier.path_from_id() + key


def input_choices(modifier: NodesModifier, name: str) -> dict[str, int]:
    """The numbers that stand for a menu input's items; empty for any other input."""
    socket = _socket(modifier, name)
    if socket.socket_type != "NodeSocketMenu":
        return {}
    owner, key = input_property(modifier, name)
    if key == "value":
        return {item.identifier: item.value for item in owner.bl_rna.properties[key].enum_items}
    items = modifier.id_properties_ui(socket.identifier).as_dict()["items"]
    return {item[0]: item[4] for item in items}


def get_input(modifier: NodesModifier, name: str) -> Any:
    """A modifier's input: a number, a tuple, a string, or the name of a menu's item."""
    owner, key = input_property(modifier, name)
    value = owner.value if key == "value" else modifier[key[2:-2]]
    if isinstance(value, str):
        return value
    if choices := input_choices(modifier, name):
        return next((item for item, number in choices.items() if number == value), None)
    return tuple(value) if hasattr(value, "__len__") else value


def set_input(modifier: NodesModifier, name: str, value: Any) -> None:
    """Set a modifier's input. A menu takes the name of its item."""
    kind = _socket(modifier, name).socket_type.removeprefix("NodeSocket")
    owner, key = input_property(modifier, name)
    if kind in ("Vector", "Color"):
        (owner.value if key == "value" else modifier[key[2:-2]])[:] = [float(x) for x in value]
    else:
        if kind != "Image":
            value = {"Float": float, "Int": int, "Bool": bool}.get(kind, str)(value)
        if key == "value":
            owner.value = value
        else:
            modifier[key[2:-2]] = input_choices(modifier, name).get(value, value)
    modifier.id_data.update_tag()


def set_output(settings: Any, video: bool) -> None:
    """Make a scene's image settings write H.264 video's container, or PNG files."""
    if hasattr(settings, "media_type"):
        settings.media_type = "VIDEO" if video else "IMAGE"
    settings.file_format = "FFMPEG" if video else "PNG"


def top_strips(editor: bpy.types.SequenceEditor) -> Any:
    """The collection to which a sequencer's strips are added."""
    return getattr(editor, "strips" if bpy.app.version >= (4, 4) else "sequences")


def node_tree(owner: Any) -> Any:
    """The shader nodes of a material or a world."""
    if not _FIVE:
        owner.use_nodes = True
    return owner.node_tree


def set_font(node: Any, font: Any) -> None:
    """Choose the font of a String to Curves node."""
    owner, name = (
        (node.inputs["Font"], "default_value") if "Font" in node.inputs else (node, "font")
    )
    built_in = getattr(owner, name)
    setattr(owner, name, font)
    if built_in is not None and not built_in.users:  # Making the node loaded it.
        bpy.data.fonts.remove(built_in)


def centre_text(node: Any) -> None:
    """Make a String to Curves node centre each line."""
    if "Align X" in node.inputs:
        node.inputs["Align X"].default_value = "Center"
    else:
        node.align_x = "CENTER"


def match_wildcard(node: Any) -> None:
    """Make a Remove Named Attribute node take its name as a pattern."""
    if "Pattern Mode" in node.inputs:
        node.inputs["Pattern Mode"].default_value = "Wildcard"
    else:
        node.pattern_mode = "WILDCARD"


def scale_by_radius(node: Any) -> None:
    """Make a Curve to Mesh node follow its curve's radius, as it does unasked in 4.2."""
    if "Scale" in node.inputs:
        radius = node.id_data.nodes.new("GeometryNodeInputRadius")
        node.id_data.links.new(radius.outputs[0], node.inputs["Scale"])


def strips(scene: Scene) -> list[Any]:
    """The strips in a scene's sequencer."""
    editor = scene.sequence_editor
    if editor is None:
        return []
    return list(editor.strips_all if hasattr(editor, "strips_all") else editor.sequences_all)


def has_compositor(scene: Scene) -> bool:
    """Whether a scene has compositing nodes that do more than pass the render on."""
    tree = getattr(scene, "compositing_node_group", None)
    if not _FIVE and scene.use_nodes:
        tree = scene.node_tree
    if tree is None:
        return False
    outputs = [node for node in tree.nodes if node.type in ("COMPOSITE", "GROUP_OUTPUT")]
    links = [link for node in outputs for link in node.inputs[0].links]
    return not links or any(
        link.from_node.type != "R_LAYERS"
        or link.from_node.scene != scene
        or link.from_socket.name != "Image"
        for link in links
    )
