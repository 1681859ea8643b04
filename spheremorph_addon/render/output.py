"""The backdrop, the engine and the files that a render writes."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Scene

from ..blender import compat
from ..blender.transaction import kept
from ..model.look import shared
from .settings import Settings

DARK = "#11141f"
_HEIGHTS = {"DRAFT": 540, "FINAL": 1080}
_PATH_TAG = "spheremorph_output"
"""On a scene: the output path that Set Up Render chose, and so may change again."""


def set_backdrop(scene: Scene, theme: str) -> None:
    """Give the scene a plain world. The one that it had stays in the file."""
    # Workbench's anti-aliasing loses a little light, and white has to stay the slide's white.
    colour = shared.linear(DARK) if theme == "DARK" else (1.04, 1.04, 1.04)

    def make() -> Any:
        world: Any = bpy.data.worlds.new(f"SphereMorph {name}")
        world.color = colour
        tree = compat.node_tree(world)
        tree.nodes.clear()
        light, output = map(tree.nodes.new, ("ShaderNodeBackground", "ShaderNodeOutputWorld"))
        light.inputs["Color"].default_value = (*colour, 1.0)
        output.location.x = 200
        tree.links.new(light.outputs[0], output.inputs["Surface"])
        return world

    name, old = "Dark" if theme == "DARK" else "Light", scene.world
    if old is not None and not shared.role_of(old) and old.library is None:
        old.use_fake_user = True
    scene.world = shared.shared(bpy.data.worlds, name, make)
    shared.remove_unused(old)
    scene.render.film_transparent = theme == "TRANSPARENT"


def set_engine(scene: Any, settings: Settings) -> None:
    """Set all three engines to draw plain colours, so that the user can change between them."""
    render, view, shading = scene.render, scene.view_settings, scene.display.shading
    render.engine = {"EEVEE": compat.EEVEE, "CYCLES": "CYCLES"}.get(
        settings.engine, "BLENDER_WORKBENCH"
    )
    with suppress(TypeError):  # A studio's own colour configuration has other names.
        scene.display_settings.display_device = "sRGB"
        view.view_transform, view.look = "Standard", "None"
    view.exposure, view.gamma = 0.0, 1.0
    view.use_curve_mapping = render.use_motion_blur = render.use_border = False
    render.image_settings.color_management = "FOLLOW_SCENE"
    render.dither_intensity = 0.0
    shading.light, shading.color_type = "FLAT", "VERTEX"
    shading.show_shadows = shading.show_cavity = shading.show_object_outline = False
    shading.show_xray = shading.show_backface_culling = shading.use_dof = False
    _set_samples(scene, settings)
    scene.eevee.use_shadows = False
    if hasattr(scene, "cycles"):
        scene.cycles.max_bounces = 0
        scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False


def _set_samples(scene: Any, settings: Settings) -> None:
    final = settings.quality == "FINAL"
    scene.display.render_aa = "16" if final else "5"
    scene.eevee.taa_render_samples = 32 if final else 8
    if hasattr(scene, "cycles"):
        scene.cycles.samples = 32 if final else 8


def _set_size(scene: Scene, settings: Settings) -> None:
    render, height = scene.render, _HEIGHTS[settings.quality]
    render.resolution_x, render.resolution_y = round(height * settings.ratio), height
    render.resolution_percentage = 100


@contextmanager
def at_quality(scene: Scene, settings: Settings | None) -> Iterator[None]:
    """Render at the size and samples of other settings for a while, if any are given."""
    with (
        kept(scene.render, "resolution_x", "resolution_y", "resolution_percentage"),
        kept(scene.display, "render_aa"),
        kept(scene.eevee, "taa_render_samples"),
        kept(getattr(scene, "cycles", scene), "samples"),
    ):
        if settings is not None:
            _set_size(scene, settings)
            _set_samples(scene, settings)
        yield


def _folder_in_home() -> Path:
    """For an unsaved file. A Flatpak's or a Snap's temporary folder is hidden from its user."""
    home = Path.home()
    places = (home / name for name in ("Videos", "Movies"))
    return next((place for place in places if place.is_dir()), home) / "SphereMorph"


def set_files(scene: Scene, name: str, settings: Settings) -> None:
    """The size, the format and, unless the user has chosen one, the path."""
    render = scene.render
    _set_size(scene, settings)
    render.pixel_aspect_x = render.pixel_aspect_y = 1.0
    compat.set_output(render.image_settings, settings.video)
    render.image_settings.color_mode = "RGBA" if settings.theme == "TRANSPARENT" else "RGB"
    if settings.video:
        render.ffmpeg.format, render.ffmpeg.codec = "MPEG4", "H264"
        render.ffmpeg.constant_rate_factor, render.ffmpeg.audio_codec = "PERC_LOSSLESS", "NONE"
    else:
        render.image_settings.color_depth = "8"
    if render.filepath in ("", "//", "/tmp/", "/tmp\\", scene.get(_PATH_TAG)):
        stem = "".join(c if c.isalnum() else "-" for c in name).strip("-").lower() or "render"
        folder = "//render/" if bpy.data.filepath else f"{_folder_in_home()}{os.sep}"
        render.filepath = folder + stem + (".mp4" if settings.video else "/frame-####")
        scene[_PATH_TAG] = render.filepath
