"""Rendering one picture, and joining pictures into a video. Neither changes the scene."""

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from math import floor
from pathlib import Path
from typing import Any, cast

import bpy
from bpy.types import Scene

from ... import core
from ..blender import compat
from ..blender.transaction import kept
from ..tasks.media import check_picture, finished_video

_VIDEO_SETTINGS = (
    *("format", "codec", "constant_rate_factor", "ffmpeg_preset", "gopsize", "audio_codec"),
    *("video_bitrate", "minrate", "maxrate", "buffersize", "packetsize", "muxrate"),
)


def size_of(scene: Scene) -> tuple[int, int]:
    """The scene's picture in pixels, cut down to the even numbers that H.264 needs."""
    render = scene.render
    width, height = (
        max(length * render.resolution_percentage // 200 * 2, 4)
        for length in (render.resolution_x, render.resolution_y)
    )
    return width, height


def render_picture(scene: Scene, frame: float, path: Path) -> None:
    """Write a frame as a PNG file. The scene is left at that frame."""
    render, image, (width, height) = scene.render, scene.render.image_settings, size_of(scene)
    scene.frame_set(floor(frame), subframe=frame % 1)
    with ExitStack() as undo:
        # Blender 4.2 loads a preset for video whenever the format goes back to that.
        undo.enter_context(kept(render.ffmpeg, *_VIDEO_SETTINGS))
        # A format limits the modes and depths, so it is put back before them.
        undo.enter_context(kept(image, "media_type", "file_format", "color_mode", "color_depth"))
        compat.set_output(image, video=False)
        image.color_mode, image.color_depth = "RGB", "8"
        wanted: dict[str, object] = {
            "resolution_x": width,
            "resolution_y": height,
            "resolution_percentage": 100,
        }
        wanted |= {"filepath": str(path), "film_transparent": False, "use_crop_to_border": False}
        undo.enter_context(kept(render, *wanted))
        for name, value in wanted.items():
            setattr(render, name, value)
        # A still takes its frame from the context's scene, whichever scene it renders.
        with cast(Any, bpy.context.temp_override(scene=scene)):
            _render(path, write_still=True, scene=scene.name)
    check_picture(path.read_bytes())


def encode(scene: Scene, pictures: Sequence[Path], path: Path) -> None:
    """Write pictures from one folder as an MP4 at the scene's size and rate."""
    editor = bpy.data.scenes.new("SphereMorph Slides")
    try:
        strips = compat.top_strips(editor.sequence_editor_create())
        strip = strips.new_image("Step", str(pictures[0]), 1, 1)
        for picture in pictures[1:]:
            strip.elements.append(picture.name)
        editor.frame_start, editor.frame_end = 1, len(pictures)
        render = editor.render
        render.resolution_x, render.resolution_y = size_of(scene)
        render.resolution_percentage, render.dither_intensity = 100, 0.0
        render.fps, render.fps_base = scene.render.fps, scene.render.fps_base
        with suppress(TypeError):  # A studio's own colour configuration has other names.
            view: Any = editor.view_settings
            view.view_transform = "Standard"
        compat.set_output(render.image_settings, video=True)
        render.ffmpeg.format, render.ffmpeg.codec = "MPEG4", "H264"
        render.ffmpeg.constant_rate_factor, render.ffmpeg.audio_codec = "PERC_LOSSLESS", "NONE"
        render.filepath = str(path)
        _render(path, animation=True, scene=editor.name)
    finally:
        bpy.data.scenes.remove(editor)
    core.write_whole(path, finished_video(path.read_bytes(), len(pictures)))


def _render(path: Path, scene: str, write_still: bool = False, animation: bool = False) -> None:
    try:
        bpy.ops.render.render(scene=scene, write_still=write_still, animation=animation)
    except RuntimeError as error:
        reason = str(error).removeprefix("Error: ").strip().rstrip(".")
        raise core.InputError(f"Blender could not render the slides: {reason}.") from error
    if not path.is_file():
        raise core.InputError(f"Blender did not write “{path}”. Check that its disk has room.")
