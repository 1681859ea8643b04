"""What is painted over the viewport while Draw on Sphere is the tool. It is never rendered."""

from contextlib import suppress
from typing import Any

import blf as _blf
import bpy
import gpu as _gpu
import numpy as np
from bpy.types import Context, Object
from gpu_extras.batch import batch_for_shader

from ... import core
from .. import dependencies
from ..model import live, look, verdicts
from ..operators import cues
from ..operators.base import subject
from ..operators.edit import TOOL, not_editable
from ..properties.access import session_of
from ..scene import picking
from ..scene.panes import Pane
from ..tasks.arrays import Floats, arcs, unit
from ..tasks.verdicts import SHELLABLE, SINKABLE, Verdict
from .widgets import radius_words

Colour = tuple[float, float, float, float]

_HELD: Colour = (1.0, 0.55, 0.05, 1.0)
_NO: Colour = (1.0, 0.38, 0.33, 1.0)
_YES: Colour = (0.45, 0.85, 0.55, 1.0)
_HIDDEN: Colour = (0.15, 0.17, 0.3, 0.75)
_TEXT: Colour = (0.92, 0.92, 0.92, 1.0)
_TRACK: Colour = (0.4, 0.4, 0.4, 1.0)
_BOARD: Colour = (0.09, 0.09, 0.1, 0.88)

_GAUGE_END = 1.5
"""The spectral radius at the gauge's right end."""

gpu: Any = _gpu
blf: Any = _blf
"""Their stubs say that every function returns nothing."""


def is_in_hand(context: Context) -> bool:
    """Whether Draw on Sphere is the viewport's tool."""
    tool = context.workspace.tools.from_space_view3d_mode(context.mode, create=False)
    return tool is not None and tool.idname == TOOL


def paint() -> None:
    """The viewport's draw handler."""
    context = bpy.context
    if not is_in_hand(context) or dependencies.problem():
        return
    obj, shown = subject(context), cues.current()
    scale = context.preferences.system.ui_scale
    gpu.state.blend_set("ALPHA")
    if (reason := not_editable(obj)) or obj is None:
        _board(context, scale, {}, f"{reason}.", _TEXT)
    else:
        with suppress(core.SphereMorphError):
            _marks(context, scale, obj, shown)
        words = shown.words or _idle_words(obj)
        _board(context, scale, verdicts.current(obj), words, _NO if shown.is_refusal else _TEXT)
    gpu.state.blend_set("NONE")


def _idle_words(obj: Object) -> str:
    if look.get_input(obj, "View") == "Polyhedron":
        return "To draw, choose the Sphere view or a flat one"
    if not live.is_quick(obj):
        return "So large a drawing is tested only when you click Test Shellability"
    return "Point at a vertex, an edge, a face or the pole"


def _marks(context: Context, scale: float, obj: Object, shown: cues.Cues) -> None:
    has_cues, show_hidden = shown.uid == obj.session_uid, session_of(context).show_hidden
    for pane in picking.panes_of(context, obj) if has_cues or show_hidden else ():
        if show_hidden:
            t = picking.triangulation(obj)
            _lines(_curves(pane, unit(t.vertices)[t.added_edges])[::2], _HIDDEN, 1.2 * scale)
        if has_cues:
            _lines(_curves(pane, np.array(shown.arcs)), _HELD, 4 * scale)
            _lines(_curves(pane, np.array(shown.obstacles)), _NO, 4 * scale)
            pixels, seen = pane.pixels(np.reshape(shown.rings, (-1, 3)))
            turns = np.linspace(0, 2 * np.pi, 25)
            ring = 11 * scale * np.column_stack([np.cos(turns), np.sin(turns)])
            for centre in pixels[seen]:
                _lines(centre + np.stack([ring[:-1], ring[1:]], axis=1), _HELD, 2.5 * scale)


def _curves(pane: Pane, ends: Floats) -> Floats:
    """The visible pieces (p, 2, 2) of the arcs between pairs of points."""
    points, pieces = arcs(ends.reshape(-1, 2, 3), step=0.025)
    pixels, seen = pane.pixels(points)
    return np.asarray(pixels[pieces[seen[pieces].all(axis=1)]])


def _lines(pieces: Floats, colour: Colour, width: float) -> None:
    if len(pieces):
        shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
        shader.uniform_float("viewportSize", gpu.state.viewport_get()[2:])
        shader.uniform_float("lineWidth", width)
        shader.uniform_float("color", colour)
        places = np.pad(pieces.reshape(-1, 2), ((0, 0), (0, 1))).astype(np.float32)
        batch_for_shader(shader, "LINES", {"pos": places}).draw(shader)


def _box(x: float, y: float, width: float, height: float, colour: Colour) -> None:
    shader = gpu.shader.from_builtin("UNIFORM_COLOR")
    shader.uniform_float("color", colour)
    corners = [(x + across, y + up) for up in (0, height) for across in (0, width)]
    batch_for_shader(shader, "TRI_STRIP", {"pos": corners}).draw(shader)


def _text(
    x: float, y: float, words: str, size: float, colour: Colour, centred: bool = True
) -> None:
    blf.size(0, size)
    blf.color(0, *colour)
    blf.position(0, x - (blf.dimensions(0, words)[0] / 2 if centred else 0), y, 0)
    blf.draw(0, words)
    gpu.state.blend_set("ALPHA")  # Drawing text switches it off.


def _board(
    context: Context, scale: float, answers: dict[str, Verdict], words: str, colour: Colour
) -> None:
    """At the foot of the viewport: the verdicts, the spectral radius, and a line of words."""
    covered = sum(region.width for region in context.area.regions if region.type == "UI")
    middle = (context.region.width - covered) / 2
    blf.size(0, 12 * scale)
    width = max(blf.dimensions(0, words)[0] + 28 * scale, 470 * scale)
    tested = SHELLABLE in answers and SINKABLE in answers
    _box(middle - width / 2, 10 * scale, width, (68 if tested else 28) * scale, _BOARD)
    _text(middle, 20 * scale, words, 12 * scale, colour)
    if not tested:
        return
    for name, across in ((SHELLABLE, -165), (SINKABLE, -40)):
        answer = answers[name].answer
        title = name if answer else f"Not {name.lower()}"
        _text(middle + across * scale, 50 * scale, title, 17 * scale, _YES if answer else _NO)
    sinking, left, length = answers[SINKABLE], middle + 40 * scale, 180 * scale
    _text(left, 60 * scale, radius_words(sinking), 12 * scale, _TEXT, centred=False)
    _box(left, 45 * scale, length, 7 * scale, _TRACK)
    filled = length * min(sinking.radius / _GAUGE_END, 1)
    _box(left, 45 * scale, filled, 7 * scale, _YES if sinking.answer else _NO)
    _box(left + length / _GAUGE_END - scale, 41 * scale, 2 * scale, 15 * scale, _TEXT)
