"""Set Up Render."""

from dataclasses import fields, replace
from functools import partial

import bpy
from bpy.types import Context, Object, Scene

from ..properties.access import render_options_of, stored_on
from ..properties.render_options import RenderOptions
from ..scene import drawings, look, placement, render, sources, timeline
from ..tasks import animations
from ..tasks.sources import Drawing
from ..tasks.timing import Schedule
from .base import add_drawing, subject, unusable
from .jobs import Job, Work
from .style import restore


def _shown(context: Context) -> Object | None:
    """The object to film. Unlike other buttons, this one takes a direction map for itself."""
    active = context.view_layer.objects.active
    return active if drawings.kind_of(active) == "MAP" else subject(context)


class SPHEREMORPH_OT_setup_render(RenderOptions, Job):
    bl_idname = "spheremorph.setup_render"
    bl_label = "Set Up Render"
    bl_description = (
        "Add a camera that follows the action and a caption, and set the scene's world, frame "
        "range and output. Render Animation then makes the video"
    )

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        obj = _shown(context)
        if obj is not None and drawings.kind_of(obj) and not sources.is_editable(obj):
            return f"“{obj.name}” is linked from a library: make it local first"
        return None if drawings.kind_of(obj) == "MAP" else unusable(obj)

    def _settings(self, context: Context, obj: Object) -> render.Settings:
        stored = render_options_of(context.scene)
        names = [field.name for field in fields(render.Settings)]
        given = self.properties.is_property_set
        settings = render.Settings(*(getattr(self if given(n) else stored, n) for n in names))
        asked = given("hold") or stored.is_property_set("hold")
        if drawings.is_baked(obj) and stored_on(obj).hold and not asked:
            return replace(settings, hold=stored_on(obj).hold)
        return settings

    def prepare(self, context: Context) -> Work | None:
        """A morph may need other holds, and a plain mesh needs a drawing."""
        obj = _shown(context)
        assert obj is not None
        self.obj = obj
        if obj.mode == "EDIT":
            obj.update_from_editmode()
        if drawings.is_baked(obj):
            drawings.check_intact(obj)
            hold = self._settings(context, obj).hold
            if hold == stored_on(obj).hold or len(timeline.stages_of(obj)) == 1:
                return None
            tempo = timeline.changed_timing(obj, None, None, hold)
            return partial(animations.retime, drawings.read_morph(obj), tempo)
        kind = drawings.kind_of(obj)
        if kind == "MAP" or (kind == "DRAWING" and drawings.has_own_faces(obj)):
            return None
        return sources.read(context, obj).load_as_seen

    def finish(self, context: Context, result: Schedule | Drawing | None) -> None:
        scene, obj = context.scene, self.obj
        if isinstance(result, Drawing):
            obj = add_drawing(context, obj, result)
            placement.select_only(context, [obj])
        if drawings.is_drawing(obj) and look.modifier_of(obj) is None:
            restore(scene, obj)
        settings = self._settings(context, obj)
        if isinstance(result, Schedule):
            timeline.apply(obj, scene, result)
        context.view_layer.update()
        hidden = render.set_up(scene, obj, settings)
        scene.frame_set(min(max(scene.frame_current, scene.frame_start), scene.frame_end))
        if isinstance(context.space_data, bpy.types.SpaceView3D):
            _preview(context.space_data)
        self.report({"INFO"}, _summary(scene, obj, settings, hidden))


def _preview(viewport: bpy.types.SpaceView3D) -> None:
    """Show the camera's view on its backdrop. Flat lighting would hide white objects there."""
    viewport.region_3d.view_perspective = "CAMERA"
    if viewport.shading.type == "SOLID":
        shading = viewport.shading
        shading.color_type, shading.background_type = "VERTEX", "WORLD"


def _summary(scene: Scene, obj: Object, settings: render.Settings, hidden: list[str]) -> str:
    text = f"Render Animation writes frames {scene.frame_start} to {scene.frame_end} to "
    text += f"{scene.render.filepath}."
    if render.script_of(obj) is None:
        text = f"“{obj.name}” does not move: Render Image draws it."
    elif settings.output == "MP4" and not settings.video:
        text += " They are PNG files, because an MP4 cannot be transparent."
    if hidden:
        names = f"“{hidden[0]}”" + (f" and {len(hidden) - 1} more" if len(hidden) > 1 else "")
        text += f" Disabled in renders, to clear the frame: {names}."
    return text


CLASSES = (SPHEREMORPH_OT_setup_render,)
