"""Export Figure."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from bpy.types import Context, Object

from ... import core
from ..blender import meshes, shape_keys, transforms
from ..model import attributes, drawings, layouts, sources, styles
from ..model.baked import clips
from ..properties.access import stored_on
from ..properties.fields import props
from ..tasks import exports
from ..tasks.exports import Exported
from .base import required_subject, subject
from .exporting import ExportAs
from .jobs import Work
from .survey import active_map, read_map


class SPHEREMORPH_OT_export_figure(ExportAs):
    bl_idname = "spheremorph.export_figure"
    bl_label = "Export Figure"
    bl_description = (
        "Write the current frame, or a strip of a morph's stages, as SVG, TikZ or Ipe with true "
        "curves and the overlays that are on. The sphere is seen from the scene's camera"
    )

    FORMATS = {"SVG": ".svg", "TIKZ": ".tex", "IPE": ".ipe"}

    filter_glob: str = props.StringProperty(default="*.svg", options={"HIDDEN"})
    format: str = props.EnumProperty(
        name="Format",
        description="For a file name that does not end in .svg, .tex or .ipe",
        items=[
            ("SVG", "SVG", "For slides, web pages and Inkscape"),
            ("TIKZ", "TikZ", "A .tex file for a paper to \\input, with labels in the paper's font"),
            ("IPE", "Ipe", "To edit in Ipe, with a layer for each part and labels set by LaTeX"),
        ],
    )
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
    width: float = props.FloatProperty(
        name="Width (mm)", description="Of the whole figure. 0 suits the format", min=0, max=2000
    )
    latex_labels: bool = props.BoolProperty(
        name="Names Are LaTeX",
        description="Let TikZ and Ipe run the vertices' names as LaTeX source, such as $v_1$",
    )
    strip: bool = props.BoolProperty(
        name="Strip of Stages", description="Lay out a morph's start and each of its stages"
    )
    steps: int = props.IntProperty(
        name="Panels a Stage", description="0 gives a short strip several", min=0, soft_max=8
    )
    columns: int = props.IntProperty(
        name="Panels a Row", description="0 makes even rows of at most four", min=0, soft_max=8
    )

    def draw(self, context: Context) -> None:
        self.drawn_format = self.format
        layout: Any = self.layout
        layout.use_property_split, layout.use_property_decorate = True, False
        names = ["format", "view", "width", *(["latex_labels"] if self.format != "SVG" else [])]
        obj = subject(context)
        if self.strip or (obj is not None and drawings.is_baked(obj)):
            names += ["strip", *(["steps", "columns"] if self.strip else [])]
        for name in names:
            layout.prop(self, name)

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None if active_map(context) else super().obstacle(context)

    def written(self, context: Context) -> list[Object]:
        return [active_map(context) or required_subject(context)]

    def prepare(self, context: Context) -> Work:
        suffix = f".{self.destination().name.rpartition('.')[2].lower()}"
        return partial(exports.figure, self._exported(context, *self.written(context)), suffix)

    def _exported(self, context: Context, obj: Object) -> Exported:
        if obj.mode == "EDIT":
            obj.update_from_editmode()
        inputs = styles.shown(obj)
        options: dict[str, Any] = {
            "view": styles.view_of(inputs) if self.view == "CURRENT" else self.view.lower(),
            "style": replace(styles.style_of(obj), latex_labels=self.latex_labels),
            "labels": bool(inputs["Show Labels"]),
            "title": obj.name,
            "width": self.width or None,
        }
        if self.strip:
            if not drawings.is_baked(obj):
                raise core.InputError(
                    f"A strip shows a morph's stages, and “{obj.name}” has none. Use Sink or Morph "
                    "first, or turn Strip of Stages off."
                )
            options |= {"steps": self.steps or None, "columns": self.columns or None}
            return Exported(clips.read(obj), options)
        if drawings.kind_of(obj) == "MAP":
            load, options["pole"], turn = read_map(obj)
            return Exported(load, options | styles.viewpoint(context.scene.camera, turn))
        if not styles.has_look(obj):
            options |= styles.viewpoint(context.scene.camera, np.eye(3))
            return Exported(partial(exports.drawing_of, sources.read(context, obj)), options)
        options |= styles.viewpoint(context.scene.camera, transforms.linear_part(obj)[0])
        frame = context.scene.frame_current_final
        if drawings.is_baked(obj) and _needs_its_clip(obj, frame):
            return Exported(
                clips.read(obj), options | {"frame": frame - stored_on(obj).frame_start}
            )
        pole = transforms.world_up(obj) if inputs["Pole Is World Up"] else inputs["Pole"]
        return _frame(context, obj, options | {"pole": np.array(pole, dtype=np.float64)})


def _needs_its_clip(obj: Object, frame: float) -> bool:
    """Whether a frame shows more than a drawing: findings, an attempt, a board or a formula."""
    beats = clips.beats_of(obj)
    beat = next((beat for beat in beats[::-1] if beat.first <= frame), beats[0])
    kind = core.STEP_KINDS.get(beat.kind)
    return bool(kind and (kind.shows or kind.detour or kind.has_board or beat.maths))


def _frame(context: Context, obj: Object, options: dict[str, Any]) -> Exported:
    """A drawing as it is now. Bends and helpers, which come last, get no dot."""
    t = drawings.triangulation_now(obj, context.evaluated_depsgraph_get())
    kinds = layouts.required(meshes.of(obj), attributes.VERTEX_KIND)[: len(t.vertices)]
    if drawings.is_baked(obj):
        layout = layouts.read(meshes.of(obj), drawings.layout_at(obj, shape_keys.blend(obj)[1]))
        options["seam_edges"] = np.searchsorted(np.unique(layout.faces), layout.seam)
    whole = Exported(partial(exports.as_it_is, t), options)
    return exports.with_dots_on(whole, t, kinds == attributes.OWN)


CLASSES = (SPHEREMORPH_OT_export_figure,)
