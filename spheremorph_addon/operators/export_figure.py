"""Export Figure."""

from functools import partial
from math import radians
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Event, Object
from mathutils import Euler

from ... import core
from ..properties.fields import props
from ..scene import attributes, drawings, layouts, look, sources, transforms
from ..scene.look.inputs import COLOURINGS
from ..tasks import figures
from ..tasks.arrays import Array
from .base import Status, required_subject
from .jobs import Job, Work

_FRONT = Euler((radians(70), 0.0, 0.0))
_COLOURINGS = dict(zip(COLOURINGS, ("neighbours", "kind", "order", "plain"), strict=True))

_PATH_OPTIONS = {"PATH_SUPPORTS_BLEND_RELATIVE"} if bpy.app.version >= (4, 5) else set()
"""From 4.5, Blender warns of a path that starts with // unless the property declares it."""


class SPHEREMORPH_OT_export_figure(Job):
    bl_idname = "spheremorph.export_figure"
    bl_label = "Export Figure"
    bl_description = (
        "Write the current frame as an SVG file with true curves, for a paper or a slide. The "
        "sphere is seen from the scene's camera, with its far side dashed"
    )

    filepath: str = props.StringProperty(
        name="File Path", subtype="FILE_PATH", options=_PATH_OPTIONS
    )
    check_existing: bool = props.BoolProperty(default=True, options={"HIDDEN"})
    filter_glob: str = props.StringProperty(default="*.svg", options={"HIDDEN"})
    chosen: bool = props.BoolProperty(options={"HIDDEN", "SKIP_SAVE"})
    view: str = props.EnumProperty(
        name="View",
        items=[
            ("CURRENT", "As Shown", "The drawing's flat view if it has one, else the sphere"),
            ("SPHERE", "Sphere", "The sphere, with its far side dashed"),
            ("STEREOGRAPHIC", "Stereographic", "From the north pole: edges are circular arcs"),
            (
                "GNOMONIC",
                "Gnomonic",
                "The southern hemisphere, from the centre: edges are straight",
            ),
        ],
    )

    def invoke(self, context: Context, event: Event) -> Status:
        if self.chosen:
            return super().invoke(context, event)
        if not self.properties.is_property_set("filepath"):
            name = bpy.path.clean_name(required_subject(context).name)
            self.filepath = str(Path(bpy.data.filepath).parent / f"{name}.svg")
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def check(self, context: Context) -> bool:
        """Add the extension in the file browser, so that its warning is about the right file."""
        before = self.filepath
        if bpy.path.basename(before):
            self.filepath = bpy.path.ensure_ext(before, ".svg")
        return bool(self.filepath != before)

    def execute(self, context: Context) -> Status:
        if bpy.app.background or not self.options.is_invoke:
            return super().execute(context)
        # The file browser frees this operator on return, so a second one shows the progress.
        operators: Any = bpy.ops
        try:
            operators.spheremorph.export_figure(
                "INVOKE_DEFAULT", filepath=self.filepath, view=self.view, chosen=True
            )
        except RuntimeError as error:
            self.report({"ERROR"}, str(error).removeprefix("Error: ").strip())
            return {"CANCELLED"}
        return {"FINISHED"}

    def prepare(self, context: Context) -> Work:
        if not bpy.path.basename(self.filepath):
            raise core.InputError("Give the figure a file name.")
        path = self.path = Path(bpy.path.abspath(bpy.path.ensure_ext(self.filepath, ".svg")))
        if not path.parent.is_dir():
            raise core.InputError(f"There is no folder “{path.parent}”.")
        obj = required_subject(context)
        if obj.mode == "EDIT":
            obj.update_from_editmode()
        shown = {name: entry.default for name, entry in look.INPUTS.items()}
        ours = drawings.is_drawing(obj) and look.modifier_of(obj) and drawings.has_own_faces(obj)
        if ours:
            shown = {name: look.get_input(obj, name) for name in shown}
            draw, to_world = _frame(context, obj), transforms.linear_part(obj)[0]
        else:
            draw, to_world = partial(figures.of_source, sources.read(context, obj)), np.eye(3)
        pole = transforms.world_up(obj) if shown["Pole Is World Up"] else shown["Pole"]
        view = _view_shown(shown) if self.view == "CURRENT" else self.view
        options: dict[str, Any] = {"view": view.lower(), "pole": np.array(pole, dtype=np.float64)}
        options |= {"style": _style(shown), "title": obj.name}
        options |= _viewpoint(context.scene.camera, to_world)
        return partial(draw, bool(shown["Show Labels"]), options)

    def finish(self, context: Context, result: str) -> None:
        path = self.path
        try:
            path.write_text(result, encoding="utf-8")
        except OSError as error:
            raise core.InputError(f"“{path}” cannot be written: {error.strerror}.") from error
        self.report({"INFO"}, f"Wrote {path}.")


def _view_shown(shown: dict[str, Any]) -> str:
    view = shown["View"]
    return str({"Side by Side": shown["Flat View"], "Polyhedron": "Sphere"}.get(view, view))


def _frame(context: Context, obj: Object) -> partial[str]:
    """The work for a drawing as it is now. Bends and helpers, which come last, get no dot."""
    t = drawings.triangulation_now(obj, context.evaluated_depsgraph_get())
    kinds = layouts.required(obj.data, attributes.VERTEX_KIND)[: len(t.vertices)]
    return partial(figures.of_frame, t, kinds == attributes.OWN)


def _style(shown: dict[str, Any]) -> "core.FigureStyle":
    return core.FigureStyle(
        palette=shown["Palette"],
        colouring=_COLOURINGS[shown["Colour By"]],
        line_width=shown["Line Width"],
        dot_size=shown["Dot Size"],
        zoom=shown["Zoom"],
        equator=shown["Show Equator"],
    )


def _viewpoint(camera: Object | None, to_world: Array) -> dict[str, Any]:
    """The camera's axes in the drawing's space; without a camera, a view from the front."""
    axes = np.array(camera.matrix_world if camera else _FRONT.to_matrix(), dtype=np.float64)
    local = np.linalg.solve(to_world, axes[:3, :3])
    return {"eye": local[:, 2], "up": local[:, 1]}


CLASSES = (SPHEREMORPH_OT_export_figure,)
