"""Set Up Render."""

from dataclasses import fields, replace
from typing import Any

from ..progress import Progress, part
from ..properties.render_options import RenderOptions
from ..scene import drawings, look, render, sources, timeline
from .base import ensure_drawing, subject, unusable
from .jobs import Job, Work
from .style import restore


def _shown(context: Any) -> Any:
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
    def obstacle(cls, context: Any) -> str | None:
        obj = _shown(context)
        if drawings.kind_of(obj) and not sources.is_editable(obj):
            return f"“{obj.name}” is linked from a library: make it local first"
        return None if drawings.kind_of(obj) == "MAP" else unusable(obj)

    def _settings(self, context: Any, obj: Any) -> render.Settings:
        stored = context.scene.spheremorph_render
        names = [field.name for field in fields(render.Settings)]
        given = self.properties.is_property_set
        settings = render.Settings(*(getattr(self if given(n) else stored, n) for n in names))
        asked = given("hold") or stored.is_property_set("hold")
        if drawings.is_baked(obj) and obj.spheremorph.hold and not asked:
            return replace(settings, hold=obj.spheremorph.hold)
        return settings

    def prepare(self, context: Any) -> Work:
        obj = _shown(context)
        if not drawings.is_baked(obj):
            return lambda progress: None
        drawings.check_intact(obj)
        hold = self._settings(context, obj).hold
        if hold == obj.spheremorph.hold or len(timeline.stages_of(obj)) == 1:
            return lambda progress: None
        rebuild = drawings.read_morph(obj)
        timing = timeline.changed_timing(obj, None, None, hold)

        def work(progress: Progress) -> timeline.Schedule:
            morph = rebuild(part(progress, 0.0, 0.6))
            return timeline.plan(morph, timing, part(progress, 0.6, 1.0))

        return work

    def finish(self, context: Any, result: timeline.Schedule | None) -> None:
        scene, obj = context.scene, _shown(context)
        if drawings.kind_of(obj) != "MAP":
            obj = ensure_drawing(context)
            if look.modifier_of(obj) is None:
                restore(scene, obj)
        settings = self._settings(context, obj)
        if result is not None:
            timeline.apply(obj, scene, result)
        context.view_layer.update()
        hidden = render.set_up(scene, obj, settings)
        scene.frame_set(min(max(scene.frame_current, scene.frame_start), scene.frame_end))
        if context.space_data is not None and context.space_data.type == "VIEW_3D":
            _preview(context.space_data)
        self.report({"INFO"}, _summary(scene, obj, settings, hidden))


def _preview(viewport: Any) -> None:
    """Show the camera's view on its backdrop. Flat lighting would hide white objects there."""
    viewport.region_3d.view_perspective = "CAMERA"
    if viewport.shading.type == "SOLID":
        shading = viewport.shading
        shading.color_type, shading.background_type = "VERTEX", "WORLD"


def _summary(scene: Any, obj: Any, settings: render.Settings, hidden: list[str]) -> str:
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
