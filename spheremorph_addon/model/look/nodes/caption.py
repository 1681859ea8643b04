"""The caption's node group. A string cannot be keyed, so keyed numbers cut each line out of one."""

from typing import Any

import bpy

from ..lettering import NOTE_DROP, NOTE_SIZE, TITLE_DROP, TITLE_SIZE, TYPED
from ..shared import CAPTION_ROLE, ink_material, shared
from .compiler import Field, add, building, finish, new_tree, node
from .formulas import least, most, pick, vector, where
from .geometry import assemble, paint, position, statistic, transform
from .labels import glyphs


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

        # Scripts know these inputs by their order, so new ones go after them.
        original, stage = declare("Geometry", "Geometry"), declare("Stage", "Int", 0)
        strong, soft = (declare(f"{p} Colour", "Color", (0, 0, 0, 1)) for p in ("Title", "Note"))
        typed = [
            (declare(title, "String", title), declare(f"{title} Note", "String", note))
            for title, note in TYPED.items()
        ]
        words = declare("Words", "String", "")
        # Where the title starts in Words, its length, and that of the note which follows it.
        cut = declare("Cut", "Vector", (0.0, 0.0, 0.0))
        heading, rise = declare("Heading", "String", ""), declare("Rise", "Float", 1.0)
        width, depth = declare("Width", "Float", 1.6), declare("Depth", "Float", 0.2)

        def text_of(row: int, start: Field, count: Field) -> Field:
            """The title or the note: the step's, unless another was typed into its input."""
            given = pick(stage, "", *(pair[row] for pair in typed))
            default = pick(stage, "", *(pair[row] for pair in TYPED.items()))
            same = node(
                "FunctionNodeCompare", given, default, data_type="STRING", operation="EQUAL"
            )
            return where(same, node("FunctionNodeSliceString", words, start, count), given)

        def line(text: Field, size: float, height: Field | float, colour: Field) -> Field:
            """Text that shrinks where it would leave its box."""
            mesh = node("GeometryNodeRealizeInstances", glyphs(text, size))
            right = statistic("Max", mesh, "POINT", most(position().x, -position().x))
            down = statistic("Max", mesh, "POINT", -position().y)
            fit = least(width / most(2 * right, 1e-6), (depth + height) / most(down, 1e-6))
            placed = transform(mesh, vector(0, height, 0), scale=least(fit, 1))
            return paint(placed, colour, ink_material())

        title, note = text_of(0, cut.x, cut.y), text_of(1, cut.x + cut.y, cut.z)
        lines = (
            line(heading, TITLE_SIZE, rise, strong),
            line(title, TITLE_SIZE, -TITLE_DROP, strong),
            line(note, NOTE_SIZE, -NOTE_DROP, soft),
        )
        finish(tree, assemble(original, *lines))
    return tree
