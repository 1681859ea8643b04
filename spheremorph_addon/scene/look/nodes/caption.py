"""The caption's node group: a title and a note for each kind of stage, chosen by number."""

from typing import Any

import bpy

from ..shared import ink_material, shared
from .formulas import pick
from .geometry import assemble, paint, transform
from .graph import Field, add, building, finish, node
from .labels import glyphs

ROLE = "Caption"

NOTES = {
    "Inflate (not certified)": "The model swells into its drawing on the sphere",
    "Rotate": "The sphere turns to bring a good pole to the top",
    "Sink": "Every vertex slides along its longitude into the southern hemisphere",
    "Planar Morph": "Within one hemisphere, the drawing moves as it would in a plane",
    "Unsink": "Every vertex returns along its longitude",
    "Rotate Back": "The sphere turns to its final position",
    "Stay Full": "No edges cross, and no face ever holds a hemisphere",
    "Shelling": "Each face comes after all its northern neighbours",
    "Shelled": "Every face found its turn, from the north pole to the south",
    "Stuck": "Each face on the cycle is waiting for the one before it",
    "Rewind": "The same motion, backward",
}
"""Each caption's title and its note. The input Stage counts them from 1; 0 shows nothing."""

_TITLE_SIZE, _NOTE_SIZE, _NOTE_DROP = 0.2, 0.115, 0.135


def caption_group() -> Any:
    """The node group, built if the file does not have it yet."""
    return shared(bpy.data.node_groups, ROLE, _build)


def _build() -> Any:
    tree: Any = bpy.data.node_groups.new("SphereMorph Caption", "GeometryNodeTree")
    tree.is_modifier = True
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
            for title, note in NOTES.items()
        ]
        lines = []
        for column, size, colour in zip(
            zip(*texts, strict=True), (_TITLE_SIZE, _NOTE_SIZE), colours, strict=True
        ):
            text = node("GeometryNodeRealizeInstances", glyphs(pick(stage, "", *column), size))
            lines.append(paint(text, colour, ink_material()))
        finish(tree, assemble(original, lines[0], transform(lines[1], (0.0, -_NOTE_DROP, 0.0))))
    return tree
