"""What a drawing's modifier shows, in the terms of the core's figures and player."""

from collections.abc import Mapping
from math import radians
from typing import Any, TypeVar

import numpy as np
from bpy.types import Object
from mathutils import Euler

from ... import core
from ..blender import compat, meshes
from ..tasks.arrays import Floats, means, unit
from ..tasks.colours import Colour, Colours
from . import attributes, colours, drawings, look
from .look import data
from .look.inputs import COLOURINGS, OWN_COLOURS, SWITCHES
from .look.shared import code_of, linear

_SIZES = {"line_width": ("Line Width", 0.0), "dot_size": ("Dot Size", 0.0), "zoom": ("Zoom", 0.1)}
_COLOURINGS = dict(zip(COLOURINGS, ("neighbours", "kind", "order", "plain"), strict=False))
_FRONT = Euler((radians(70), 0.0, 0.0))
_Key = TypeVar("_Key")


def has_look(obj: Object) -> bool:
    """Whether the object is a drawing that our modifier shows as it was made."""
    return bool(drawings.is_drawing(obj) and look.modifier_of(obj) and drawings.has_own_faces(obj))


def shown(obj: Object) -> dict[str, Any]:
    """The modifier's inputs at the current frame; for any other mesh, their defaults."""
    if has_look(obj):
        return {name: look.get_input(obj, name) for name in look.INPUTS}
    return {name: entry.default for name, entry in look.INPUTS.items()}


def style_of(obj: Object) -> "core.FigureStyle":
    """The object's colours, sizes and overlays at the current frame."""
    inputs = shown(obj)
    palette = _palette(inputs)
    own = colours.read(meshes.of(obj)) if has_look(obj) else Colours()
    lit = _highlighted(obj, inputs)
    shown_now = [name for name, switch in SWITCHES.items() if inputs[switch]]
    return core.FigureStyle(
        palette=palette,
        colouring=_colouring(inputs),
        face_colours=_codes(own.faces),
        base_colours=_face_colours(obj, inputs, palette, own),
        edge_colours=_codes(own.edges),
        vertex_colours=_codes(own.vertices),
        highlight=lit,
        equator=False,
        show=[name for name in shown_now if not (lit and name == "witness")],
        **_sizes_and_paling(inputs),
    )


def _colouring(inputs: Mapping[str, Any]) -> str:
    return _COLOURINGS.get(inputs["Colour By"], "plain")


def _sizes_and_paling(inputs: Mapping[str, Any]) -> dict[str, Any]:
    # A curve may overshoot its input's bounds.
    sizes = {size: max(inputs[name], least) for size, (name, least) in _SIZES.items()}
    return sizes | {"pale": bool(inputs["Pale the Rest"])}


def _highlighted(obj: Object, inputs: Mapping[str, Any]) -> list[int]:
    """The faces of a still drawing that prove its last No, if they are shown and still do."""
    if not has_look(obj) or drawings.is_baked(obj):
        return []
    mesh = meshes.of(obj)
    lit = attributes.read(mesh, data.HIGHLIGHT)
    if lit is None or not (inputs["Highlight"] or inputs["Show Witness"]):
        return []
    then = [*attributes.required(mesh, data.REST), inputs["Pole"]]
    now = unit(np.array([*meshes.positions(mesh), drawings.pole_of(obj)]))
    holds = np.allclose(now, unit(np.array(then)), rtol=0, atol=1e-4)
    return np.flatnonzero(lit).tolist() if holds or inputs["Highlight"] else []


def _palette(inputs: Mapping[str, Any]) -> "core.Palette":
    if inputs["Palette"] in core.PALETTES:
        return core.PALETTES[inputs["Palette"]]
    own = tuple(code_of(inputs[name]) for name in OWN_COLOURS)
    return core.Palette(own, own[:4], own[:5], ink=code_of(inputs["Line Colour"]))


def _codes(chosen: Mapping[_Key, Colour]) -> dict[_Key, str]:
    return {key: code_of(colour) for key, colour in chosen.items()}


def _face_colours(
    obj: Object, inputs: Mapping[str, Any], palette: "core.Palette", own: Colours
) -> dict[int, str]:
    """Each polygon's colour, where a figure could not work it out. A figure's faces are plain."""
    mode = inputs["Colour By"]
    if own.swatches is None:
        return {}
    if mode == "Neighbours Differ":
        codes = (*palette.faces, palette.blank)
        return {polygon: codes[swatch] for polygon, swatch in enumerate(own.swatches.tolist())}
    if mode == "Model" and own.paint is not None:
        rows = means(own.paint.corners[:, 0], own.paint.colours)
    elif mode in ("Model", "Shape"):
        facing = attributes.required(meshes.of(obj), data.FACING)[meshes.corners(meshes.of(obj))]
        swatches = np.array([linear(code) for code in palette.faces])
        positive, negative = swatches[np.array(data.FACING_SWATCHES, dtype=np.int64).T]
        blends = (facing.clip(min=0) ** 2) @ positive + (facing.clip(max=0) ** 2) @ negative
        rows = means(np.repeat(attributes.required(meshes.of(obj), attributes.POLYGON), 3), blends)
    else:
        return {}
    return dict(enumerate(map(code_of, rows.tolist())))


def view_of(inputs: Mapping[str, Any]) -> str:
    """The one view of a figure that is nearest to what the inputs show."""
    view = inputs["Flat View" if inputs["View"] == "Side by Side" else "View"]
    return (
        "gnomonic" if inputs["In the Plane"] else str(view).lower().replace("polyhedron", "sphere")
    )


def player_settings(inputs: Mapping[str, Any]) -> dict[str, Any]:
    """The player's view, labels and far side. Our gnomonic view has the sphere in it too."""
    view = view_of({**inputs, "In the Plane": False})
    if inputs["View"] in ("Side by Side", "Gnomonic"):
        view = "polyhedron+sphere" if view == "sphere" else f"sphere+{view}"
    return {
        "view": view,
        "labels": bool(inputs["Show Labels"]),
        "far_side": bool(inputs["Fade Far Side"]),
    }


def keyframes(obj: Object, first: int, last: int) -> dict[str, list[tuple[int, Any]]]:
    """Those of the player's settings that change between two frames, counted from ``first``."""
    inputs, modifier = shown(obj), look.modifier_of(obj)
    names = [name for name, entry in look.INPUTS.items() if entry.style and modifier]
    names = [name for name in names if compat.has_input(modifier, name)]
    paths = {compat.input_path(modifier, name): name for name in names}
    curves = {paths[c.data_path]: c for c in compat.fcurves(obj) if c.data_path in paths}
    menus = {name: compat.input_choices(modifier, name) for name in curves}
    found: dict[str, list[tuple[int, Any]]] = {}
    for frame in range(first, last + 1) if curves else ():
        for name, curve in curves.items():
            value = curve.evaluate(frame)
            item = next((i for i, number in menus[name].items() if number == round(value)), None)
            inputs[name] = item or (inputs[name] if menus[name] else value)
        settings = player_settings(inputs) | _sizes_and_paling(inputs)
        settings |= {name: bool(inputs[switch]) for name, switch in SWITCHES.items()}
        for name, value in (settings | {"colouring": _colouring(inputs)}).items():
            found.setdefault(name, []).append((frame - first, value))
    return {name: keys for name, keys in found.items() if len({v for _, v in keys}) > 1}


def viewpoint(camera: Object | None, to_world: Floats) -> dict[str, Floats]:
    """The camera's ``eye`` and ``up`` in a drawing's space; without a camera, from the front."""
    axes = np.array(camera.matrix_world if camera else _FRONT.to_matrix(), dtype=np.float64)
    local = np.linalg.solve(to_world, axes[:3, :3])
    return {"eye": local[:, 2], "up": local[:, 1]}
