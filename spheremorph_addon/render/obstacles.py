"""What in a scene decides what is rendered, and would keep a film from being whole.

Render settings are Set Up Render's to change. The user's collections, markers and keyframes are
not, so those are refused with their cause.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from bpy.types import LayerCollection, Object, Scene

from ... import core
from ..blender import compat
from ..model import drawings, look
from ..model.baked import uncertified_edits
from ..model.look import shared
from . import camera, props, rig
from .script import script_of
from .settings import Settings


def check_before(scene: Scene, subjects: Sequence[Object], settings: Settings) -> None:
    """Refuse a set-up that could not give the whole film. It changes nothing."""
    for obj in subjects:
        if drawings.is_drawing(obj):
            uncertified_edits.check_plays(obj)
    problems = [*_of_the_scene(scene, settings), *_of_other_scenes(scene, subjects, settings)]
    problems += [problem for obj in subjects for problem in _of_an_object(scene, obj)]
    if problems:
        raise core.InputError(problems[0])


def check(scene: Scene) -> None:
    """Refuse a scene that would not render the whole film that it was set up for."""
    subjects, settings = rig.subjects_of(scene), rig.settings_of(scene)
    if not subjects or settings is None:
        raise core.InputError("Nothing is set up to be filmed. Select it and click Set Up Render.")
    check_before(scene, subjects, settings)
    scripts = [script for obj in subjects if (script := script_of(obj))]
    changes = [f"{name} is on" for name, *_ in _overrides(scene)]
    changes += [f"“{obj.name}” is disabled in renders" for obj in subjects if not is_shown(obj)]
    if scene.camera is None or (settings.camera != "OWN" and not shared.role_of(scene.camera)):
        changes.append("The scene has another camera")
    if any(s.first < scene.frame_start or s.last > scene.frame_end for s in scripts):
        changes.append("The frame range leaves out part of the film")
    if changes:
        raise core.InputError(f"{changes[0]}. Click Set Up Render again.")


def is_shown(obj: Object) -> bool:
    """Whether an object and its modifier are enabled in renders."""
    modifier = look.modifier_of(obj)
    return not obj.hide_render and (modifier is None or modifier.show_render)


def clear(scene: Scene) -> list[str]:
    """Turn off the render settings that would replace or distort the film, and name them."""
    found = list(_overrides(scene))
    for _, values in found:
        for name, value in values.items():
            setattr(
                scene.render if hasattr(scene.render, name) else scene.view_settings, name, value
            )
    return [name for name, _ in found]


def _overrides(scene: Scene) -> Iterator[tuple[str, dict[str, Any]]]:
    render = scene.render
    if render.use_sequencer and any(s.type != "SOUND" for s in compat.strips(scene)):
        yield "Post Processing > Sequencer", {"use_sequencer": False}
    if render.use_compositing and compat.has_compositor(scene):
        yield "Post Processing > Compositing", {"use_compositing": False}
    if render.frame_map_old != render.frame_map_new:
        yield "Time Stretching", {"frame_map_old": 100, "frame_map_new": 100}
    if render.use_multiview:
        yield "Stereoscopy", {"use_multiview": False}
    if render.use_freestyle:
        yield "Freestyle", {"use_freestyle": False}
    if render.use_stamp:
        yield "Burn Into Image", {"use_stamp": False}
    if getattr(scene.view_settings, "use_white_balance", False):
        yield "White Balance", {"use_white_balance": False}


def _of_the_scene(scene: Scene, settings: Settings) -> Iterator[str]:
    if settings.camera == "OWN":
        if camera.users_own(scene) is None:
            yield "The scene has no camera of your own. Add one, or choose another Camera."
    else:
        ours = props.find(scene, "Camera")
        for marker in scene.timeline_markers:
            if marker.camera is not None and marker.camera != ours:
                yield (
                    f"The marker “{marker.name}” at frame {marker.frame} switches to the camera "
                    f"“{marker.camera.name}”. Delete it, or set Camera to Your Own."
                )
    if not any(layer.use for layer in scene.view_layers):
        yield "No view layer is used for rendering. Turn that on in the View Layer properties."
    if not settings.video and not scene.render.use_overwrite:
        yield "Overwrite is off in the Output properties, so old frames would stay. Turn it on."


def _of_other_scenes(scene: Scene, subjects: Sequence[Object], settings: Settings) -> Iterator[str]:
    for obj in subjects:
        for other in rig.others_filming(scene, obj):
            theirs = rig.settings_of(other)
            if theirs and theirs.loop != settings.loop and script_of(obj):
                differs = "with a loop" if theirs.loop else "without a loop"
            elif len(subjects) > 1 and set(rig.subjects_of(other)) != set(subjects):
                differs = "where it stands now"
            else:
                continue
            yield (
                f"The scene “{other.name}” films the same “{obj.name}” {differs}. Duplicate the "
                "object for this scene."
            )


def _of_an_object(scene: Scene, obj: Object) -> Iterator[str]:
    name, script = f"“{obj.name}”", script_of(obj)
    layer: Any = next((layer for layer in scene.view_layers if layer.use), None)
    if layer is not None:
        ways = list(_ways_to(obj, layer.layer_collection, None))
        if all(ways):
            yield f"{name} would not be rendered: {ways[0]} in the view layer “{layer.name}”."
        if layer.material_override is not None:
            yield f"The view layer “{layer.name}” has a Material Override. Clear it."
    if obj.is_holdout or obj.is_shadow_catcher or not obj.visible_camera:
        yield f"{name} is a holdout or a shadow catcher, or hidden from the camera. See Visibility."
    if obj.instance_type != "NONE" and not obj.show_instancer_for_render:
        yield f"{name} only places instances. Set its Instancing to None."
    drivers = obj.animation_data.drivers if obj.animation_data else ()
    if any(
        c.data_path.endswith(("hide_render", "show_render"))
        for c in (*compat.fcurves(obj), *drivers)
    ):
        yield f"Whether {name} is rendered is keyed or driven. Clear that."
    # Set Up Render moves a baked clip's own keyframes.
    ours = script.beats[0].first if script and drawings.is_baked(obj) else 0
    if script is not None and script.first < min(ours, 0):
        yield (
            f"{name} has keyframes from frame {script.first}, and Blender renders none before 0. "
            "Move them, or start the shelling later."
        )


def _ways_to(obj: Object, layer: LayerCollection, closed: str | None) -> Iterator[str | None]:
    """For each collection that holds the object, why it is not rendered, if it is not."""
    for holds, why in (
        (layer.collection.hide_render, "disabled in renders"),
        (layer.exclude, "excluded"),
        (layer.holdout, "a holdout"),
        (layer.indirect_only, "indirect only"),
    ):
        closed = closed or (f"the collection “{layer.name}” is {why}" if holds else None)
    if obj in layer.collection.objects.values():
        yield closed
    for child in layer.children:
        yield from _ways_to(obj, child, closed)
