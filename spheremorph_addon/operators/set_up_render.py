"""Set Up Render."""

from dataclasses import replace
from functools import partial

import bpy
from bpy.types import Context, Depsgraph, Object, Scene

from ... import core
from .. import render
from ..blender import transforms
from ..model import drawings, look, sources
from ..model.baked import clips, markers, timeline
from ..properties.access import render_options_of, stored_on
from ..properties.render_options import RenderOptions
from ..render import captions
from ..scene import placement
from ..tasks.clips import SceneClip, StoredClip, for_filming
from ..tasks.sources import Drawing
from .base import add_drawing, subject, unusable
from .jobs import Job, Work
from .style import restore


def _shown(context: Context) -> Object | None:
    """The object to film. Unlike other buttons, this one takes a direction map for itself."""
    active = context.view_layer.objects.active
    return active if drawings.kind_of(active) == "MAP" else subject(context)


def _all_shown(context: Context) -> list[Object]:
    """That object, and beside one of ours the others of ours that are selected."""
    first = _shown(context)
    assert first is not None
    others = [obj for obj in context.selected_objects if drawings.kind_of(obj) and obj != first]
    return [first, *others] if drawings.kind_of(first) else [first]


def _unfilmable(obj: Object | None) -> str | None:
    if obj is not None and drawings.kind_of(obj) and not sources.is_editable(obj):
        return f"“{obj.name}” is linked from a library: make it local first"
    return None if drawings.kind_of(obj) == "MAP" else unusable(obj)


class SPHEREMORPH_OT_setup_render(RenderOptions, Job):
    bl_idname = "spheremorph.setup_render"
    bl_label = "Set Up Render"
    bl_description = (
        "Add a camera and captions for the selected drawings, and set the scene's world, frame "
        "range and output. Render Animation then makes the video"
    )
    page = "PRESENT"

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return _unfilmable(_shown(context))

    def _clip(self, context: Context, obj: Object) -> tuple[StoredClip, int | None]:
        """A clip from a frame that can be rendered, and the film's hold unless it has its own."""
        stored, hold = clips.read(obj), self.settings.hold
        owners = (self.properties, render_options_of(context.scene))
        asked = any(owner.is_property_set("hold") for owner in owners)
        takes_ours = hold != stored.settings.hold and (asked or not stored.has_own_holds())
        if stored.settings.start < 0:
            stored = replace(stored, settings=replace(stored.settings, start=1))
        return stored, hold if takes_ours else None

    def prepare(self, context: Context) -> Work | None:
        """Clips are certified again and timed for the camera, and a plain mesh needs a drawing."""
        self.shown = _all_shown(context)
        self.settings = render.Settings.of(self.properties, render_options_of(context.scene))
        plain = None
        for obj in self.shown:
            if reason := _unfilmable(obj):
                raise core.InputError(f"{reason}.")
            if obj.mode == "EDIT":
                obj.update_from_editmode()
            transforms.linear_part(obj)  # Refuses an object that is scaled to nothing.
            kind = drawings.kind_of(obj)
            if kind == "MORPH" or (kind == "DRAWING" and len(self.shown) > 1):
                drawings.check_intact(obj)
            elif kind is None or (kind == "DRAWING" and not drawings.has_own_faces(obj)):
                plain = sources.read(context, obj)
        render.check_before(context.scene, [] if plain else self.shown, self.settings)
        self.baked = [obj for obj in self.shown if drawings.is_baked(obj)]
        stored = [self._clip(context, obj) for obj in self.baked]
        if plain is not None:
            return plain.load_as_seen
        return partial(for_filming, stored, self.settings.camera == "HELD") if stored else None

    def finish(self, context: Context, result: list[SceneClip] | Drawing | None) -> None:
        scene, shown = context.scene, self.shown
        timed = dict(zip(self.baked, result, strict=True)) if isinstance(result, list) else {}
        if isinstance(drawing := result, Drawing):
            shown = [add_drawing(context, shown[0], drawing)]
            render.check_before(scene, shown, self.settings)
            placement.select_only(context, shown)
        for obj in shown:
            if drawings.is_drawing(obj) and look.modifier_of(obj) is None:
                restore(scene, obj)
        found = {obj: one.clip for obj, one in timed.items()}
        moved = [obj.name for obj in self.baked if stored_on(obj).frame_start < 0]
        # The markers are those of the clip that is keyed last: the one with the most steps.
        for obj in sorted(timed, key=lambda obj: len(found[obj].steps)):
            timeline.apply(obj, scene, timed[obj])
        _shell_in_step(shown)
        changes = render.set_up(scene, context.view_layer, shown, found, self.settings)
        for obj in shown:
            render.follow(obj, found.get(obj), but=scene)
        scene.frame_set(min(max(scene.frame_current, scene.frame_start), scene.frame_end))
        if isinstance(context.space_data, bpy.types.SpaceView3D):
            _preview(context.space_data)
        text = _summary(scene, shown, self.settings, changes)
        if moved:
            text += f" {_names(moved)} now starts at frame 1: Blender renders none before 0."
        if changes.in_the_way:
            text += f" In the picture, but not this scene's to hide: {_names(changes.in_the_way)}."
        problems = [problem for obj in shown for problem in captions.problems_of(obj)]
        text = " ".join([*problems[:2], text])
        self.report({"WARNING" if changes.in_the_way or problems else "INFO"}, text)


def _shell_in_step(shown: list[Object]) -> None:
    """Give the shellings of still drawings the same frames, if Animate Shelling keyed them."""
    still = [obj for obj in shown if drawings.kind_of(obj) == "DRAWING"]
    keyed = {obj: look.keyed_frames(obj, "Shelled") for obj in still}
    keyed = {obj: frames for obj, frames in keyed.items() if len(frames) == 2}
    if len(keyed) > 1:
        first = min(a for a, _ in keyed.values())
        last = first + max(b - a for a, b in keyed.values())
        for obj in keyed:
            look.key_input(obj, "Shelled", [(first, 0.0), (last, 1.0)], "LINEAR")


def _preview(viewport: bpy.types.SpaceView3D) -> None:
    """Show the camera's view on its backdrop, in the render's own colours."""
    viewport.region_3d.view_perspective = "CAMERA"
    if viewport.shading.type == "SOLID":
        shading = viewport.shading
        shading.color_type, shading.background_type = "VERTEX", "WORLD"
        shading.light = "FLAT"


def _names(names: list[str]) -> str:
    return f"“{names[0]}”" + (f" and {len(names) - 1} more" if len(names) > 1 else "")


def _summary(
    scene: Scene, shown: list[Object], settings: render.Settings, changes: render.Changes
) -> str:
    text = f"Render Animation writes frames {scene.frame_start} to {scene.frame_end} to "
    text += f"{scene.render.filepath}."
    if not any(render.script_of(obj) for obj in shown):
        what = "Nothing moves" if len(shown) > 1 else f"“{shown[0].name}” does not move"
        text = f"{what}: Render Image draws it."
    elif settings.output == "MP4" and not settings.video:
        text += " They are PNG files, because an MP4 cannot be transparent."
    if changes.lined_up:
        text += f" The {len(shown)} drawings stand in a row until the next set-up."
    if changes.turned_off:
        text += f" Turned off, to render the film itself: {', '.join(changes.turned_off)}."
    if changes.hidden:
        text += f" Disabled in renders, to clear the frame: {_names(changes.hidden)}."
    return text


@bpy.app.handlers.persistent
def _sweep(scene: Scene, depsgraph: Depsgraph) -> None:
    """A deleted clip takes its markers and captions with it."""
    if depsgraph.id_type_updated("COLLECTION") and scene.library is None:
        markers.sweep(scene)
        captions.sweep(scene)


CLASSES = (SPHEREMORPH_OT_setup_render,)


def register() -> None:
    bpy.app.handlers.depsgraph_update_post.append(_sweep)


def unregister() -> None:
    bpy.app.handlers.depsgraph_update_post.remove(_sweep)
