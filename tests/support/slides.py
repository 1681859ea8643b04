"""Making small slides, and reading their videos back."""

import bpy
import numpy as np
from PIL import Image

from support.extension import addon
from support.scenes import active, example, ops

AWKWARD = ["</script> 100% a_b \\input{x}", "Сфера 球面 σφαίρα"]


def small_film(titles=(), height=54, **options):
    """Sink, Sunk: a few frames each, with long holds."""
    example(degrees=20)
    ops.sink(length=3)
    ops.setup_render(**options)
    obj = active()
    for step in obj.spheremorph.steps:
        step.length = 3
    ops.retime()
    for step, title in zip(obj.spheremorph.steps, titles, strict=False):
        step.title = step.note = title
    scene = bpy.context.scene
    scene.render.resolution_percentage = round(100 * height / scene.render.resolution_y)
    scene.display.render_aa = "OFF"
    return obj


def picture(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB")).astype(np.int64)


def frames(video, folder):
    """Each frame, decoded in a scene of its own."""
    scene = bpy.data.scenes.new("Player")
    strips = addon("blender.compat").top_strips(scene.sequence_editor_create())
    strip, render = strips.new_movie("Video", str(video), 1, 1), scene.render
    render.resolution_x = strip.elements[0].orig_width
    render.resolution_y = strip.elements[0].orig_height
    render.fps, render.dither_intensity = round(strip.fps), 0.0
    scene.view_settings.view_transform = "Standard"
    scene.frame_end, render.filepath = strip.frame_duration, str(folder / video.stem / "####")
    bpy.ops.render.render(animation=True, scene=scene.name)
    bpy.data.scenes.remove(scene)
    return [picture(path) for path in sorted((folder / video.stem).iterdir())]
