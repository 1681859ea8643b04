"""The caption's node group: a title and a note for each kind of stage, chosen by number."""

from typing import Any

import bpy

from ..inputs import CAPTIONS
from ..shared import CAPTION_ROLE, ink_material, shared
from .compiler import Field, add, building, finish, new_tree, node
from .formulas import pick
from .geometry import assemble, paint, transform
from .labels import glyphs

_TITLE_SIZE, _NOTE_SIZE, _NOTE_DROP = 0.2, 0.115, 0.135


def caption_group() -> Any:
    """The node group, built if the file does not have it yet."""
    return shared(bpy.data.node_groups, CAPTION_ROLE, _build)


def _build() -> Any:
    tree = new_tree("SphereMorph Caption", modifier=True)
    with building(tree):
        source = add("NodeGroupInput")

        def declare(name: str, kind: str, default: Any = None) -> Field:
            socket = tree.interface.new_socket(name, socket_type=f"NodeSocket{kind}")
            if default is not None:
                socket.default_value, socket.force_non_field = default, True
            return Field(source.outputs[name])

        original, stage = declare("Geometry", "Geometry"), declare("Stage", "Int", 0)
        colours = [declare(f"{part} Colour", "Color", (0, 0, 0, 1)) for part in ("Title", "Note")]
        texts = [
            (declare(title, "String", title), declare(f"{title} Note", "String", note))
            for title, note in CAPTIONS.items()
        ]
        lines = []
        for column, size, colour in zip(
            zip(*texts, strict=True), (_TITLE_SIZE, _NOTE_SIZE), colours, strict=True
        ):
            text = node("GeometryNodeRealizeInstances", glyphs(pick(stage, "", *column), size))
            lines.append(paint(text, colour, ink_material()))
        finish(tree, assemble(original, lines[0], transform(lines[1], (0.0, -_NOTE_DROP, 0.0))))
    return tree
