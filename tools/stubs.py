"""Corrections to fake-bpy-module's stubs, so that the add-on can use its types in place of Any."""

from __future__ import annotations

import re
from pathlib import Path

_NEVER_NONE = {
    "Context": "scene view_layer window_manager preferences tool_settings "
    "window workspace area region region_data",
    "Image": "colorspace_settings",
    "Menu": "layout",
    "Operator": "layout",
    "Panel": "layout",
    "RenderSettings": "ffmpeg",
    "Scene": "view_settings display_settings display eevee",
    "SceneDisplay": "shading",
    "SpaceView3D": "region_3d",
}
"""The stubs let every pointer be ``None``. These are set wherever an add-on's code is called."""

_RETURNS = {
    "bpy_struct": {"get": "typing.Any", "id_properties_ui": "typing.Any"},
    "Operator": {"as_keywords": "dict[str, typing.Any]"},
}
"""Methods that the stubs say return nothing."""

_MISSING = {
    "bpy_struct": "def __contains__(self, key: typing.Any) -> bool: ...",
    "Attribute": "data: bpy_prop_collection[typing.Any]",
}


def corrected(source: Path, copy: Path) -> None:
    """Write a corrected copy of the stubs of ``bpy.types``, for mypy's ``--shadow-file``."""
    classes = re.split(r"(?m)^(?=class )", source.read_text(encoding="utf-8"))
    text = "".join(map(_corrected_class, classes))
    # An untouched file keeps mypy's cache valid.
    if not copy.exists() or copy.read_text(encoding="utf-8") != text:
        copy.write_text(text, encoding="utf-8")


def _corrected_class(text: str) -> str:
    name = re.split(r"[ (:\[]", text, maxsplit=2)[1]
    for pointer in _NEVER_NONE.get(name, "").split():
        text = re.sub(rf"(def {pointer}\(self\) -> \w+) \| None", r"\1", text)
    for method, result in _RETURNS.get(name, {}).items():
        text = re.sub(rf"(def {method}\(.*\) -> )None", rf"\1{result}", text)
    return text + (f"    {_MISSING[name]}\n\n" if name in _MISSING else "")
