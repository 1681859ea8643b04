"""Each drawing's caption and board, which follow its steps by keyframes alone."""

import re
from collections.abc import Sequence
from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Mesh, NodesModifier, Object, Scene
from mathutils import Matrix

from ... import core
from ..blender import compat, meshes
from ..model import attributes, direction_maps, drawings, layouts, look
from ..model.baked import clips
from ..model.baked.clips import Beat
from ..model.look import font, lettering, painted, shared
from ..model.look.lettering import TYPED
from ..properties.access import stored_on
from . import props, rig
from .framing import Framing

REWIND = "Rewind", "The same motion, backward"

_SQUARE = ((0.0, -0.04), (0.6, -0.04), (0.6, 0.56), (0.0, 0.56))

_INPUTS = {
    *("Stage", "Words", "Cut", "Heading", "Heading Size", "Rise", "Width", "Depth", "Beside"),
    *("Boards", "Board Cut", "Board Place"),
    *(f"{name} Colour" for name in ("Title", "Note", "Yes", "No")),
    *TYPED,
    *(f"{title} Note" for title in TYPED),
}
"""What a caption's modifier must have. Otherwise it is old, or an input was renamed."""


def modifier_of(caption: Object) -> Any:
    """The modifier that holds a caption's words."""
    nodes: list[Any] = [m for m in caption.modifiers if m.type == "NODES"]
    return next((m for m in nodes if shared.role_of(m.node_group) == shared.CAPTION_ROLE), None)


def beats_for(obj: Object, in_row: bool = False) -> list[Beat]:
    """What an object's caption says when: its steps, or else its own title and note."""
    stored, is_map = stored_on(obj), drawings.kind_of(obj) == "MAP"
    if (beats := clips.beats_of(obj)) or not (is_map or (stored.title and not in_row)):
        return beats
    note = stored.note or ("Each point stands for a north pole" if is_map else "")
    return [Beat(0, 0, stored.title or "Direction Map", note, maths=stored.maths)]


def has_board(obj: Object) -> bool:
    """Whether verdicts or a legend ever stand with an object's caption."""
    kinds = (core.STEP_KINDS.get(beat.kind) for beat in clips.beats_of(obj))
    return drawings.kind_of(obj) == "MAP" or any(kind and kind.has_board for kind in kinds)


def headings_of(subjects: Sequence[Object]) -> list[str]:
    """What stands over each picture of a row: nothing, if their captions tell them apart.

    Else it is what the user has typed, or the names; where those are alike, the methods or letters.
    """
    openings = [next((b.title for b in beats_for(obj, True)), "") for obj in subjects]
    is_typed = any(stored_on(obj).title and drawings.is_drawing(obj) for obj in subjects)
    captions = [beats_for(obj, True) for obj in subjects if not has_board(obj)]
    are_stills = all(len(beats) == 1 and not beats[0].stages for beats in captions)
    if are_stills and not is_typed and len(set(openings)) == len(subjects):
        return [""] * len(subjects)
    stems = [re.sub(r"\.\d{3}$", "", drawings.stem_of(obj)) for obj in subjects]
    methods = [_method(obj) for obj in subjects]
    lettered = [f"({chr(ord('a') + i % 26)}) {stem}" for i, stem in enumerate(stems)]
    fitting = next((w for w in (stems, methods) if len(set(w)) == len(w)), lettered)
    return [stored_on(obj).title or word for obj, word in zip(subjects, fitting, strict=True)]


def _method(obj: Object) -> str:
    if not drawings.is_baked(obj):
        return "Drawing"
    kinds = {beat.kind for beat in clips.beats_of(obj)}
    places = {stage.layout for stage in stored_on(obj).stages}
    if any(len(layouts.read(meshes.of(obj), place).seam) for place in places):
        return "One Bend"
    return "Stay Full" if "full" in kinds else "Sink" if "sink" in kinds else "Morph"


def show(
    scene: Scene,
    camera: Object,
    screen: Matrix,
    framing: Framing,
    shown: Sequence[tuple[Object, str, list[Beat]]],
    dark: bool,
) -> None:
    """Put each drawing's title and captions in the camera's frame, from left to right."""
    found = props.own(scene, "Caption")
    for spare in found[len(shown) :]:
        props.give_up(scene, spare)
    headings = [lettering.left_to_right(lettering.letters(heading)) for _, heading, _ in shown]
    # The titles of a row all have the size at which the longest fits.
    longest = max((sum(font.widths(heading)) for heading in headings), default=0.0)
    size = min(lettering.TITLE_SIZE, framing.text_width / max(longest, 1e-9))
    for place, (subject, _, beats) in enumerate(shown):
        obj = found[place] if place < len(found) else props.make(scene, "Caption", _seed)
        modifier = _provide_modifier(obj, is_another=props.targets(obj) != [subject])
        props.attach(obj, [subject], follows=False)
        obj.parent = camera
        obj.matrix_parent_inverse.identity()
        corner, inputs = framing.caption(place - (len(shown) - 1) / 2, has_board(subject))
        obj.matrix_basis = screen @ Matrix.Translation(corner) @ Matrix.Scale(framing.scale, 4)
        for name in ("Title", "Note", "Yes", "No"):
            ink = getattr(core.PICTURE, f"{name.lower()}_ink")[dark]
            inputs[f"{name} Colour"] = (*shared.linear(ink), 1.0)
        if drawings.kind_of(subject) == "MAP":
            inputs["Yes Colour"] = inputs["Note Colour"]
            _key_boards(obj, [(0, direction_maps.legend_of(subject))] if beats else [])
        for name, value in (inputs | {"Heading": headings[place], "Heading Size": size}).items():
            compat.set_input(modifier, name, value)
        font.font(headings[place] + _key_words(modifier, beats, framing))


def _provide_modifier(obj: Object, is_another: bool) -> Any:
    """A caption's modifier, with today's node group. One that was another drawing's starts anew."""
    from ..model.look.nodes.caption import caption_group  # Not before it is needed.

    tree = shared.with_inputs(caption_group, _INPUTS)
    modifier = modifier_of(obj)
    old = modifier and modifier.node_group
    if is_another or modifier is None:
        action = obj.animation_data and obj.animation_data.action
        obj.modifiers.clear()
        obj.animation_data_clear()
        shared.remove_unused(action)
        modifier = cast(NodesModifier, obj.modifiers.new("Caption", "NODES"))
        modifier.node_group = tree
        _write_swatches(meshes.of(obj), ())
    elif old != tree:
        compat.replace_node_group(modifier, tree)
    shared.remove_unused(old)
    modifier.show_render = modifier.show_viewport = True
    return modifier


def letters_of(beat: Beat) -> tuple[str, str]:
    """A step's title and note, in the letters of the font."""
    return lettering.letters(beat.title, beat.maths), lettering.letters(beat.note, beat.maths)


def problems_of(obj: Object, beats: Sequence[Beat] = ()) -> list[str]:
    """Why a drawing's words, or those of some beats, will not look as they were meant to."""
    texts = [(words, b.maths) for b in beats or beats_for(obj) for words in (b.title, b.note)]
    if beats:  # The sidebar asks as it is drawn, when no font may be loaded.
        return [problem for text, maths in texts for problem in lettering.bad_formulas(text, maths)]
    texts.append((stored_on(obj).title, False))
    if look.modifier_of(obj) is not None and look.get_input(obj, "Show Labels"):
        texts += [(name, False) for name in look.get_input(obj, "Names").split("\n")]
    return [problem for text, maths in texts for problem in lettering.problems(text, maths)]


def _key(modifier: NodesModifier, name: str, keys: Sequence[tuple[float, Any]], rest: Any) -> None:
    """Make an input hold each value from its frame on. With no keys, it is ``rest``."""
    path = compat.input_path(modifier, name)
    compat.remove_fcurves(modifier.id_data, path)
    compat.set_input(modifier, name, keys[0][1] if keys else rest)
    rows = [value if isinstance(value, tuple) else (value,) for _, value in keys]
    for index, column in enumerate(zip(*rows, strict=True)):
        curve = compat.new_fcurve(modifier.id_data, path, index)
        compat.set_keys(curve, [frame for frame, _ in keys], column, "CONSTANT")


def _key_words(modifier: NodesModifier, beats: Sequence[Beat], framing: Framing) -> str:
    words, cuts = "", []
    for beat in beats:
        title, note = letters_of(beat)
        title, note = framing.title(title), framing.note(note)
        cuts.append((beat.first, (len(words), len(title), len(note))))
        words += title + note
    compat.set_input(modifier, "Words", words)
    _key(modifier, "Cut", cuts, (0, 0, 0))
    numbers = {title: number for number, title in enumerate(TYPED, 1)}
    _key(modifier, "Stage", [(beat.first, numbers.get(beat.title, 0)) for beat in beats], 0)
    return words


def show_board(scene: Scene, subject: Object, clip: "core.Clip") -> None:
    """Key the boards of a clip's readouts on its caption, if it has one."""
    start, settings = stored_on(subject).frame_start, rig.settings_of(scene)
    boards = [(start + frame, core.board_of(readout)) for frame, readout in clip.readouts]
    if boards and boards[0][0] > start:
        boards.insert(0, (start, core.Board()))
    if boards and settings and settings.loop:  # It would be false on the way back.
        boards.append((clips.end_of(subject) + 1, core.Board()))
    for caption in props.own(scene, "Caption"):
        if props.targets(caption) == [subject]:
            _key_boards(caption, boards)


def _key_boards(caption: Object, boards: Sequence[tuple[float, "core.Board"]]) -> None:
    """Show each board from its frame. The swatches of a legend are the caption's own mesh."""
    text, cuts = "", []
    for frame, board in boards:
        indent = "    " if board.swatches else ""
        columns = [
            "\n".join(indent + lettering.letters(row[0]) for row in board.rows),
            *(
                "\n".join(a if yes == one else "" for _, a, yes in board.rows)
                for one in (True, False)
            ),
        ]
        size = max(map(len, columns))
        gauge = (
            0 if board.gauge is None else max(board.gauge, 1e-3) * (1 if board.rows[-1][2] else -1)
        )
        cuts.append((frame, (len(text), size, gauge)))
        text += "".join(column.ljust(size) for column in columns)
    compat.set_input(modifier_of(caption), "Boards", text)
    _key(modifier_of(caption), "Board Cut", cuts, (0, 0, 0))
    font.font(text)
    _write_swatches(meshes.of(caption), boards[0][1].swatches if boards else ())


def _write_swatches(mesh: Mesh, colours: Sequence[str]) -> None:
    """After the mesh's one vertex, a square at the start of each of a board's rows."""
    corners = [(x, y - row, 0) for row in range(len(colours)) for x, y in _SQUARE]
    mesh.clear_geometry()
    squares = [range(1 + 4 * row, 5 + 4 * row) for row in range(len(colours))]
    mesh.from_pydata((lettering.NOTE_SIZE * np.array([(0, 0, 0), *corners])).tolist(), [], squares)
    painted.offer_colours(mesh)
    tints = [(*shared.linear(code), 1.0) for code in colours for _ in _SQUARE]
    attributes.write(mesh, shared.COLOUR, "POINT", "FLOAT_COLOR", np.array([(0.0,) * 4, *tints]))


def _seed(name: str) -> Any:
    mesh = bpy.data.meshes.new(name)
    mesh.vertices.add(1)
    painted.offer_colours(mesh)
    return mesh


def adopt(scene: Scene, obj: Object) -> None:
    """Move to its clip what was typed into the caption's own inputs, as in format 1."""
    caption = props.find(scene, "Caption")
    modifier = caption and modifier_of(caption)
    if not modifier or rig.subjects_of(scene) != [obj]:
        return
    sockets = modifier.node_group.interface.items_tree
    adopted = set()
    with clips.writing(obj) as stored:
        for step in [step for step in stored.steps if step.title in TYPED]:
            for field, name in (("note", f"{step.title} Note"), ("title", step.title)):
                if (
                    name in sockets
                    and (words := compat.get_input(modifier, name)) != sockets[name].default_value
                ):
                    setattr(step, field, words)
                    adopted.add(name)
    for name in adopted:
        compat.set_input(modifier, name, sockets[name].default_value)


def sweep(scene: Scene) -> None:
    """Take away the captions of clips that are no longer in the scene."""
    for caption in [obj for obj in scene.objects if shared.role_of(obj) == "Caption"]:
        # A caption of format 1 is of whatever the orbit follows.
        owners = props.targets(caption) if caption.constraints else rig.subjects_of(scene)
        if not any(owner.name in scene.objects for owner in owners):
            props.give_up(scene, caption)
