"""Taking pictures of the active object, and laying them out on a sheet."""

import os
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from math import radians
from pathlib import Path
from typing import Any

import bpy
from PIL import Image, ImageDraw, ImageFont

from ..scratch_blender import EXTENSION

Picture = Image.Image

_bpy: Any = bpy
ops = _bpy.ops.spheremorph
look = import_module(f"{EXTENSION}.spheremorph_addon.model.look")
drawings = import_module(f"{EXTENSION}.spheremorph_addon.model.drawings")
_media = import_module(f"{EXTENSION}.spheremorph_addon.slides.media")
core = import_module(f"{EXTENSION}.core")

_INK, _LINE = "#1c2238", 26


@contextmanager
def quiet() -> Iterator[None]:
    """Keep Blender's line for each frame off the terminal. Errors still show."""
    sys.stdout.flush()
    saved = os.dup(1)
    with open(os.devnull, "w") as sink:
        os.dup2(sink.fileno(), 1)
        try:
            yield
        finally:
            sys.stdout.flush()
            os.dup2(saved, 1)
            os.close(saved)


def clear() -> None:
    """Remove every object and slide."""
    _bpy.context.scene.spheremorph.slides.clear()
    bpy.data.batch_remove(list(bpy.data.objects))


def active() -> Any:
    """The object that the last operator made."""
    return _bpy.context.view_layer.objects.active


def example(family: str, degrees: float | None = None, **options: Any) -> Any:
    """One of the add-on's examples, alone in the scene."""
    clear()
    twist = {} if degrees is None else {"twist": radians(degrees)}
    ops.add_example(family=family, **twist, **options)
    return active()


def show(t: Any) -> None:
    """A drawing of the library's, alone in the scene."""
    clear()
    with tempfile.TemporaryDirectory() as folder:
        core.write_graph(t, path := Path(folder, "drawing.json"))
        ops.import_graph(filepath=str(path))


def style(**inputs: Any) -> None:
    """Give the active drawing the default look, but for ``inputs`` (with _ for a space)."""
    chosen = {name.replace("_", " "): value for name, value in inputs.items()}
    for name, entry in look.INPUTS.items():
        if entry.style:
            look.set_input(active(), name, chosen.pop(name, entry.default))
    if chosen:
        raise KeyError(min(chosen))


def frame_up(wide: bool = False, caption: bool = False, **options: Any) -> None:
    """Set Up Render for the active object."""
    aspect = "WIDE" if wide else "SQUARE"
    ops.setup_render(aspect=aspect, output="PNG", quality="FINAL", caption=caption, **options)


def _render(scene: Any, height: int, samples: str, frames: Iterable[float]) -> list[Picture]:
    render = scene.render
    render.resolution_x = round(render.resolution_x / render.resolution_y * height)
    render.resolution_y, scene.display.render_aa = height, samples
    render.resolution_percentage = 100
    with tempfile.TemporaryDirectory() as folder:
        for number, frame in enumerate(frames):
            _media.render_picture(scene, frame, Path(folder, f"{number:05}.png"))
        return [Image.open(path).convert("RGB") for path in sorted(Path(folder).iterdir())]


def shoot(height: int, frame: float | None = None, scene: Any = None) -> Picture:
    """Render one frame, by default of the scene that is open."""
    scene = scene or _bpy.context.scene
    return _render(scene, height, "16", [scene.frame_current if frame is None else frame])[0]


def film(height: int, step: int) -> list[Picture]:
    """Render one in every so many frames of the animation."""
    scene = _bpy.context.scene
    return _render(scene, height, "8", range(scene.frame_start, scene.frame_end + 1, step))


def portrait(height: int, frame: int | None = None, /, **inputs: Any) -> Picture:
    """The active drawing in a style, in a square frame."""
    style(**inputs)
    frame_up()
    return shoot(height, frame)


def save_sheet(path: Path, columns: Sequence[tuple[str, Sequence[Picture]]]) -> None:
    """Write columns of pictures side by side, each over its caption, as a PNG."""
    width, height = columns[0][1][0].size
    rows = max(len(pictures) for _, pictures in columns)
    lines = max(caption.count("\n") + 1 for caption, _ in columns)
    sheet = Image.new("RGB", (width * len(columns), height * rows + _LINE * lines + 20), "white")
    fonts = Path(_bpy.utils.system_resource("DATAFILES", path="fonts"))
    font, pen = ImageFont.truetype(fonts / "Inter.woff2", 20), ImageDraw.Draw(sheet)
    for column, (caption, pictures) in enumerate(columns):
        for row, picture in enumerate(pictures):
            sheet.paste(picture, (column * width, row * height))
        for line, words in enumerate(caption.split("\n")):
            spot = ((column + 0.5) * width, rows * height + 6 + line * _LINE)
            pen.text(spot, words, _INK, font, anchor="ma")
    sheet.save(path, optimize=True)


def save_animation(path: Path, frames: Sequence[Picture], milliseconds: int) -> None:
    """Write a looping GIF. One palette for all its frames keeps colours from flickering."""
    samples = frames[:: max(len(frames) // 10, 1)]
    width, height = frames[0].size
    strip = Image.new("RGB", (width, height * len(samples)))
    for row, picture in enumerate(samples):
        strip.paste(picture, (0, row * height))
    palette = strip.quantize(200, Image.Quantize.MEDIANCUT, kmeans=3)
    first, *rest = (_indexed(picture, palette) for picture in frames)
    first.save(path, save_all=True, append_images=rest, duration=milliseconds, loop=0)


def _indexed(picture: Picture, palette: Picture) -> Picture:
    """Pillow matches colours only to six bits, which would leave the backdrop off white."""
    indexed = picture.quantize(palette=palette, dither=Image.Dither.NONE)
    colours = palette.getpalette() or []
    backdrop = 3 * indexed.tobytes()[0]
    colours[backdrop : backdrop + 3] = picture.tobytes()[:3]
    indexed.putpalette(colours)
    return indexed
