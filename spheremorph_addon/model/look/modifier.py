"""Putting the modifier on a drawing, and setting and keying its inputs."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from bpy.types import NodesModifier, NodeTree, Object
from numpy.typing import ArrayLike

from .... import core
from ...blender import compat, meshes
from ...properties.access import stored_on
from ...tasks.sources import METHODS
from .. import attributes, colours, layouts, names
from . import data, font, lettering, painted
from .inputs import INPUTS, LONGEST_LABEL, MAX_LABELS
from .shared import (
    COLOUR,
    LOOK_ROLE,
    MAP_ROLE,
    face_material,
    has_inputs,
    is_current,
    remove_unused,
    role_of,
    with_inputs,
)

_LABELLED_UNASKED = 40
"""Vertices up to which names fit on a slide."""

_DENSE = 600
"""Faces from which a different colour on each looks like confetti."""


def modifier_of(obj: Object | None) -> Any:
    """The object's SphereMorph modifier, whatever it is called, or ``None``."""
    for modifier in obj.modifiers if obj is not None else ():
        if isinstance(modifier, NodesModifier) and role_of(modifier.node_group) == LOOK_ROLE:
            return modifier
    return None


def _add(obj: Object, tree: NodeTree) -> None:
    cast(NodesModifier, obj.modifiers.new("SphereMorph", "NODES")).node_group = tree


def is_outdated(obj: Object) -> bool:
    """Whether the modifier has an earlier version's node groups, or an input was renamed."""
    modifier = modifier_of(obj)
    if modifier is None:
        return False
    return not (
        is_current(modifier.node_group, LOOK_ROLE) and has_inputs(modifier.node_group, INPUTS)
    )


def _main_group() -> Any:
    from .nodes.main import main_group  # Loaded on first use, to enable the add-on quickly.

    return with_inputs(main_group, INPUTS)


def renew(obj: Object) -> None:
    """Give an outdated modifier today's node groups. Its values and keyframes stay."""
    if is_outdated(obj):
        if meshes.of(obj).is_editmode:  # What is written to the mesh now would be lost.
            raise core.InputError(
                f"“{obj.name}” is from an earlier version. Leave Edit Mode first."
            )
        if layouts.migrate(meshes.of(obj)):
            data.write_facing(meshes.of(obj))
        old = modifier_of(obj).node_group
        compat.replace_node_group(modifier_of(obj), _main_group())
        remove_unused(old)


def attach(obj: Object, triangulation: "core.SphereTriangulation", pole: ArrayLike) -> None:
    """Add the modifier if it is missing, and store the colours and witnesses for this pole."""
    layouts.migrate(meshes.of(obj))
    used = data.write(meshes.of(obj), triangulation, pole)
    if modifier_of(obj) is None:
        tree = _main_group()
        _add(obj, tree)
        if tree.users == 1:
            painted.show_in_viewports()
        for name, value in defaults(obj).items():
            set_input(obj, name, value)
    set_input(obj, "Pole", used / np.abs(used).max())
    set_input(
        obj,
        "Names",
        "\n".join(lettering.left_to_right(lettering.letters(word)) for word in _labels(obj)),
    )
    set_input(obj, "Texture", colours.texture_of(meshes.of(obj)))
    meshes.of(obj).update()


def highlight(obj: Object, faces: Sequence[int]) -> None:
    """Say which faces the inputs Highlight and Show Witness light up, until the next test."""
    lit = np.isin(np.arange(len(meshes.of(obj).polygons), dtype=np.int64), faces)
    attributes.write(meshes.of(obj), data.HIGHLIGHT, "FACE", "INT", lit)
    meshes.of(obj).update()


def defaults(obj: Object) -> dict[str, Any]:
    """The inputs whose default depends on the drawing."""
    found: dict[str, Any] = {"Show Labels": 0 < len(_labels(obj)) <= _LABELLED_UNASKED}
    edge_kinds = attributes.required(meshes.of(obj), attributes.EDGE_KIND)
    found["Show Seam"] = bool((edge_kinds == attributes.SEAM).any())
    is_model = stored_on(obj).method in (METHODS[name] for name in ("origin", "kernel", "map"))
    if colours.PAINT in meshes.of(obj).attributes:
        found["Colour By"] = "Model"
    elif is_model and attributes.required(meshes.of(obj), attributes.POLYGON).max() >= _DENSE:
        found["Colour By"] = "Shape"
    return found


def _labels(obj: Object) -> list[str]:
    """A line for each named vertex; none if the names are just the vertices' numbers."""
    words = [lettering.plain(str(name)) for name in (names.read(meshes.of(obj)) or ())[:MAX_LABELS]]
    if all(word == str(number) for number, word in enumerate(words)):
        return []
    return [w if len(w) <= LONGEST_LABEL else f"{w[: LONGEST_LABEL - 1]}…" for w in words]


def attach_direction_map(obj: Object) -> None:
    """Show a plain mesh in its active (or only) colour attribute, in every engine."""
    mesh = meshes.of(obj)
    colours = mesh.color_attributes.active_color or mesh.color_attributes[0]
    if colours.name != COLOUR:
        values = np.empty(4 * len(colours.data), dtype=np.float32)
        colours.data.foreach_get("color", values)
        attributes.write(mesh, COLOUR, colours.domain, "FLOAT_COLOR", values)
    painted.offer_colours(mesh)
    mesh.materials.clear()
    mesh.materials.append(face_material())
    if not any(role_of(getattr(m, "node_group", None)) == MAP_ROLE for m in obj.modifiers):
        from .nodes.main import map_group

        _add(obj, map_group())
    painted.show_in_viewports()


def _required(obj: Object) -> Any:
    modifier = modifier_of(obj)
    if modifier is None:
        raise core.InputError(
            f"“{obj.name}” has lost its SphereMorph modifier. Use Restore Look to put it back."
        )
    return modifier


def _having(obj: Object, name: str) -> Any:
    """The modifier, renewed if it is too old to have this input."""
    if not compat.has_input(_required(obj), name):
        renew(obj)
    return _required(obj)


def get_input(obj: Object, name: str) -> Any:
    """One of ``INPUTS``; of a menu, the name of its item."""
    modifier = _required(obj)
    if not compat.has_input(modifier, name):
        return INPUTS[name].default
    return compat.get_input(modifier, name)


def set_input(obj: Object, name: str, value: Any) -> None:
    """Set one of ``INPUTS``; a menu takes the name of its item."""
    items = INPUTS[name].items
    if items and value not in items:
        raise core.InputError(f"{name} must be one of {', '.join(items)}; not {value!r}.")
    if items and is_outdated(obj) and value not in compat.input_choices(_required(obj), name):
        renew(obj)
    compat.set_input(_having(obj, name), name, value)
    if name == "Names" and value:
        font.font(value)


def key_input(
    obj: Object, name: str, keys: Sequence[tuple[float, Any]], interpolation: str = "LINEAR"
) -> None:
    """Replace an input's keyframes with ``keys``, pairs of frame and value; none clears them."""
    modifier = _having(obj, name)
    path = compat.input_path(modifier, name)
    compat.remove_fcurves(obj, path)
    if not keys:
        return
    set_input(obj, name, keys[0][1])
    choices = compat.input_choices(modifier, name)
    values = np.array([choices[value] if choices else value for _, value in keys], dtype=float)
    for index, column in enumerate(values.reshape(len(keys), -1).T):
        curve = compat.new_fcurve(obj, path, index)
        compat.set_keys(curve, [frame for frame, _ in keys], column.tolist(), interpolation)


def keyed_frames(obj: Object, name: str) -> list[float]:
    """The frames of an input's keyframes."""
    if not compat.has_input(_required(obj), name):
        return []
    path = compat.input_path(_required(obj), name)
    curves = (curve for curve in compat.fcurves(obj) if curve.data_path == path)
    return sorted({point.co.x for curve in curves for point in curve.keyframe_points})


def values_of(obj: Object, name: str) -> set[str]:
    """The items that a menu has now, or at any of its keyframes."""
    found = {get_input(obj, name)}
    if keyed_frames(obj, name):
        path = compat.input_path(_required(obj), name)
        choices = compat.input_choices(_required(obj), name)
        curves = (curve for curve in compat.fcurves(obj) if curve.data_path == path)
        keyed = {round(point.co.y) for curve in curves for point in curve.keyframe_points}
        found |= {item for item, number in choices.items() if number in keyed}
    return found


def copy_style(source: Object, obj: Object) -> None:
    """Give ``obj`` the view, colours, widths and overlays that ``source`` has now."""
    for name, entry in INPUTS.items():
        if entry.style:
            set_input(obj, name, get_input(source, name))
