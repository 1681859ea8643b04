"""The caption's node group. A string cannot be keyed, so keyed numbers cut each line out of one."""

from typing import Any

import bpy

from ..lettering import ANSWERS_AT, GAUGE_WIDTH, NOTE_DROP, NOTE_SIZE, TITLE_DROP, TITLE_SIZE, TYPED
from ..shared import CAPTION_ROLE, COLOUR, ink_material, shared
from .compiler import Field, add, building, finish, new_tree, node
from .formulas import least, most, pick, vector, where
from .geometry import assemble, index, join, keep, paint, position, statistic, transform, triple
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
        heading_size = declare("Heading Size", "Float", TITLE_SIZE)
        beside, boards = declare("Beside", "Bool", False), declare("Boards", "String", "")
        # Where a board starts in Boards, the length of each of its three columns, and its gauge.
        board_cut = declare("Board Cut", "Vector", (0.0, 0.0, 0.0))
        # The start of the board's first baseline, and its size.
        board_place = declare("Board Place", "Vector", (0.0, 0.0, 1.0))
        yes, no = (declare(f"{p} Colour", "Color", (0, 0, 0, 1)) for p in ("Yes", "No"))

        def text_of(row: int, start: Field, count: Field) -> Field:
            """The title or the note: the step's, unless another was typed into its input."""
            given = pick(stage, "", *(pair[row] for pair in typed))
            default = pick(stage, "", *(pair[row] for pair in TYPED.items()))
            same = node(
                "FunctionNodeCompare", given, default, data_type="STRING", operation="EQUAL"
            )
            return where(same, node("FunctionNodeSliceString", words, start, count), given)

        def line(text: Field, size: Field | float, height: Field | float, colour: Field) -> Field:
            """Text that shrinks where it would leave its box."""
            letters = where(beside, glyphs(text, size, centred=False), glyphs(text, size))
            mesh = node("GeometryNodeRealizeInstances", letters)
            right = statistic("Max", mesh, "POINT", most(position().x, -position().x))
            down = statistic("Max", mesh, "POINT", -position().y)
            across = most(right * where(beside, 1.0, 2.0), 1e-6)
            fit = least(width / across, (depth + height) / most(down, 1e-6))
            placed = transform(mesh, vector(0, height, 0), scale=least(fit, 1))
            return paint(placed, colour, ink_material())

        title, note = text_of(0, cut.x, cut.y), text_of(1, cut.x + cut.y, cut.z)
        # A title of several lines grows upward, so that its note stays where it is.
        raised = least(_breaks(title), 2) * TITLE_SIZE + beside * 0.02
        lines = (
            line(heading, heading_size, rise, strong),
            line(title, TITLE_SIZE, raised - TITLE_DROP, strong),
            where(beside | ~(board_cut.y > 0), line(note, NOTE_SIZE, -NOTE_DROP, soft)),
        )
        swatches = paint(keep(original, index() > 0), triple(COLOUR), ink_material())
        board = join(_board(boards, board_cut, soft, yes, no), swatches)
        board = transform(board, board_place * (1, 1, 0), scale=board_place.z)
        finish(tree, assemble(keep(original, index() < 1), *lines, where(board_cut.y > 0, board)))
    return tree


def _breaks(text: Field) -> Field:
    """The number of line breaks in a text."""
    joined = node("FunctionNodeReplaceString", text, node("FunctionNodeInputSpecialCharacters"), "")
    return node("FunctionNodeStringLength", text) - node("FunctionNodeStringLength", joined)


def _board(boards: Field, cut: Field, ink: Field, yes: Field, no: Field) -> Field:
    """The labels, the answers of each colour, and the gauge, which is negative for a No."""
    texts = [node("FunctionNodeSliceString", boards, cut.x + cut.y * i, cut.y) for i in range(3)]

    def written(text: Field | str, x: float, y: Field | float, size: float, colour: Field) -> Field:
        mesh = node("GeometryNodeRealizeInstances", glyphs(text, size, centred=False))
        return paint(transform(mesh, vector(x, y, 0)), colour, ink_material())

    level = -(_breaks(texts[0]) + 0.62) * NOTE_SIZE

    def bar(
        middle: Field | float, width: Field | float, height: float, z: float, colour: Field
    ) -> Field:
        grid = node("GeometryNodeMeshGrid", width, height, 2, 2)
        return paint(transform(grid, vector(middle, level, z)), colour, ink_material())

    full, half = abs(cut.z) * GAUGE_WIDTH, GAUGE_WIDTH / 2
    gauge = join(
        bar(half, GAUGE_WIDTH, 0.003, 0.0, ink),
        bar(full / 2, full, 0.02, 0.001, where(cut.z > 0, yes, no)),
        bar(half, 0.004, 0.04, 0.002, ink),
        written("1", half - 0.009, level - 0.056, 0.75 * NOTE_SIZE, ink),
    )
    return join(
        written(texts[0], 0.0, 0.0, NOTE_SIZE, ink),
        written(texts[1], ANSWERS_AT, 0.0, NOTE_SIZE, yes),
        written(texts[2], ANSWERS_AT, 0.0, NOTE_SIZE, no),
        where(abs(cut.z) > 0, gauge),
    )
