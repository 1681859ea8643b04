"""Export Figure."""

from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, EnumProperty, StringProperty

from ... import core
from ..progress import Progress
from ..scene import attributes, drawings, layouts, look, transforms
from ..scene.look.inputs import COLOURINGS
from .base import ensure_drawing, subject
from .jobs import Job, Work

_COLOURINGS = dict(zip(COLOURINGS, ("neighbours", "kind", "order", "plain"), strict=True))


class SPHEREMORPH_OT_export_figure(Job):
    bl_idname = "spheremorph.export_figure"
    bl_label = "Export Figure"
    bl_description = (
        "Write the current frame as an SVG file with true curves, for a paper or a slide. The "
        "sphere is seen from the scene's camera, with its far side dashed"
    )

    filepath: StringProperty(name="File Path", subtype="FILE_PATH")
    check_existing: BoolProperty(default=True, options={"HIDDEN"})
    filter_glob: StringProperty(default="*.svg", options={"HIDDEN"})
    view: EnumProperty(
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

    def invoke(self, context: Any, event: Any) -> set[Any]:
        if not self.properties.is_property_set("filepath"):
            name = bpy.path.clean_name(subject(context).name)
            self.filepath = str(Path(bpy.data.filepath).parent / f"{name}.svg")
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def check(self, context: Any) -> bool:
        """Add the extension in the file browser, so that its warning is about the right file."""
        before = self.filepath
        if bpy.path.basename(before):
            self.filepath = bpy.path.ensure_ext(before, ".svg")
        return bool(self.filepath != before)

    def execute(self, context: Any) -> set[Any]:
        if self.options.is_invoke:
            return super().invoke(context, None)
        return super().execute(context)

    def prepare(self, context: Any) -> Work:
        if not bpy.path.basename(self.filepath):
            raise core.InputError("Give the figure a file name.")
        path = Path(bpy.path.abspath(bpy.path.ensure_ext(self.filepath, ".svg")))
        if not path.parent.is_dir():
            raise core.InputError(f"There is no folder “{path.parent}”.")
        obj = ensure_drawing(context)
        t = drawings.triangulation_now(obj, context.evaluated_depsgraph_get())
        shown = {name: look.get_input(obj, name) for name in look.INPUTS}
        view = self.view if self.view != "CURRENT" else _view_shown(shown)
        pole = transforms.world_up(obj) if shown["Pole Is World Up"] else shown["Pole"]
        style = core.FigureStyle(
            palette=shown["Palette"],
            colouring=_COLOURINGS[shown["Colour By"]],
            line_width=shown["Line Width"],
            dot_size=shown["Dot Size"],
            zoom=shown["Zoom"],
            equator=shown["Show Equator"],
        )
        labels = _labels(obj, len(t.vertices), shown["Show Labels"])
        options = {"style": style, "labels": labels, "title": obj.name}
        options |= _viewpoint(context.scene.camera, obj)

        def work(progress: Progress) -> tuple[Path, str]:
            return path, core.figure_svg(t, view.lower(), pole, progress=progress, **options)

        return work

    def finish(self, context: Any, result: tuple[Path, str]) -> None:
        path, text = result
        try:
            path.write_text(text, encoding="utf-8")
        except OSError as error:
            raise core.InputError(f"“{path}” cannot be written: {error.strerror}.") from error
        self.report({"INFO"}, f"Wrote {path}.")


def _view_shown(shown: dict[str, Any]) -> str:
    view = shown["View"]
    return str({"Side by Side": shown["Flat View"], "Polyhedron": "Sphere"}.get(view, view))


def _labels(obj: Any, count: int, numbered: bool) -> list[str | None]:
    """The graph's own vertices come first in every layout; bends and helpers get no dot."""
    own = layouts.required(obj.data, attributes.VERTEX_KIND)[:count] == attributes.OWN
    return [(str(i) if numbered else "") if mine else None for i, mine in enumerate(own)]


def _viewpoint(camera: Any, obj: Any) -> dict[str, Any]:
    """The camera's axes in the object's space."""
    if camera is None:
        return {}
    axes = np.array(camera.matrix_world, dtype=np.float64)[:3, :3]
    local = np.linalg.solve(transforms.linear_part(obj)[0], axes)
    return {"eye": local[:, 2], "up": local[:, 1]}


CLASSES = (SPHEREMORPH_OT_export_figure,)
