"""The data-blocks that all drawings in a file share. They are found by a tag, never by name."""

from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from typing import Any

import bpy
from bpy.types import ID

from ...blender import compat

TAG = "spheremorph_role"

REVISION = 3
"""Of the node groups. Raise it in a release that changes one, so that older ones are replaced."""

LOOK_ROLE, MAP_ROLE, CAPTION_ROLE = "Look", "Map", "Caption"
MARKS_ROLE = "Map Marks"
"""The node groups that modifiers use."""

COLOUR = "sm_colour"
"""The colour attribute that every material shows."""


def linear(code: str) -> tuple[float, ...]:
    """An sRGB colour, ``"#rrggbb"``, in Blender's scene-linear values."""
    channels = (int(code[i : i + 2], 16) / 255 for i in (1, 3, 5))
    return tuple(c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)


def code_of(colour: Sequence[float]) -> str:
    """The reverse of ``linear``. Any alpha is dropped."""
    channels = (min(max(c, 0.0), 1.0) for c in colour[:3])
    encoded = (12.92 * c if c <= 0.0031308 else 1.055 * c ** (1 / 2.4) - 0.055 for c in channels)
    return "#" + "".join(f"{round(255 * c):02x}" for c in encoded)


def role_of(block: ID | None) -> str:
    """What the add-on made a data-block for; empty if it is the user's."""
    return str(block.get(TAG, "")).partition("@")[0] if block is not None else ""


def _tag(block: ID, role: str) -> str:
    return f"{role}@{REVISION if isinstance(block, bpy.types.NodeTree) else 1}"


def is_current(block: ID, role: str) -> bool:
    """Whether this version of the add-on made ``block`` for ``role``."""
    return block is not None and block.get(TAG) == _tag(block, role)


def tagged(block: ID, role: str) -> Any:
    """The same data-block, marked as made for ``role``."""
    block[TAG] = _tag(block, role)
    return block


def has_inputs(tree: Any, names: Iterable[str]) -> bool:
    """Whether a node group has all these inputs. The user can rename or delete them."""
    return {item.name for item in tree.interface.items_tree}.issuperset(names)


def with_inputs(group: Callable[[], Any], names: Collection[str]) -> Any:
    """The node group that ``group`` finds or builds. One that lacks an input is marked outdated."""
    while not has_inputs(tree := group(), names):
        tree[TAG] = f"{role_of(tree)}@0"
    return tree


def remove_unused(block: Any) -> None:
    """Remove a data-block that nothing uses, with the data, action and groups that only it used."""
    if block is None or block.users or block.library:
        return
    animation = getattr(block, "animation_data", None)
    parts = [animation.action if animation else None, getattr(block, "data", None)]
    for owner in (*getattr(block, "nodes", ()), *getattr(block, "modifiers", ())):
        used = [getattr(owner, name, None) for name in ("node_tree", "node_group", "font")]
        sockets = getattr(owner, "inputs", ())
        used += [s.default_value for s in sockets if s.type in ("MATERIAL", "FONT")]
        parts += [part for part in used if role_of(part)]
    bpy.data.batch_remove([block])
    for part in set(parts):
        with suppress(ReferenceError):  # Removing one part may have removed another.
            remove_unused(part)


def shared(blocks: Any, role: str, make: Callable[[], Any]) -> Any:
    """The file's one data-block for ``role``, made if there is none."""
    block = next((b for b in blocks if b.library is None and is_current(b, role)), None)
    return tagged(make(), role) if block is None else block


def material(role: str, solid_colour: tuple[float, float, float]) -> Any:
    """A material that gives off ``COLOUR``, so that every engine draws the same picture."""

    def make() -> Any:
        made: Any = bpy.data.materials.new(f"SphereMorph {role}")
        made.diffuse_color = (*solid_colour, 1.0)
        made.roughness, made.specular_intensity = 1.0, 0.0
        if hasattr(made, "cycles"):
            made.cycles.emission_sampling = "NONE"
        tree = compat.node_tree(made)
        tree.nodes.clear()
        kinds = ("ShaderNodeAttribute", "ShaderNodeEmission", "ShaderNodeOutputMaterial")
        colour, emission, output = map(tree.nodes.new, kinds)
        colour.attribute_name = COLOUR
        colour.location.x, output.location.x = -200, 200
        tree.links.new(colour.outputs["Color"], emission.inputs["Color"])
        tree.links.new(emission.outputs[0], output.inputs["Surface"])
        return made

    return shared(bpy.data.materials, role, make)


def face_material() -> Any:
    """The material of faces."""
    return material("Faces", (0.6, 0.72, 0.9))


def ink_material() -> Any:
    """The material of lines, dots and text."""
    return material("Ink", (0.012, 0.016, 0.04))
