"""Pictures taken from the slides of The Paper as a Talk."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

import bpy
from PIL import Image, ImageOps

from ..scratch_blender import EXTENSION
from .studio import ops, shoot

_ADDON = f"{EXTENSION}.spheremorph_addon"
_COLUMNS, _HEIGHT = 3, 270

Moment = tuple[str, int]
"""A slide by the name of its last object, and the step at whose end it is shown."""


def _slides(moments: Sequence[Moment], path: Path) -> None:
    slides, render = (import_module(f"{_ADDON}.{name}") for name in ("slides", "render"))
    ops.add_talk()
    home = bpy.context.scene
    rows = import_module(f"{_ADDON}.model.decks").rows_of(home)
    options = import_module(f"{_ADDON}.properties.access").render_options_of(home)
    pictures = []
    for name, step in moments:
        row = next(row for row in rows if row[1][-1].name.startswith(name))
        with slides.film_of_slide(home, *row, render.Settings.of(options)) as film:
            frame = film.shots.frames[film.shots.steps[step][-1]]
            pictures.append(ImageOps.expand(shoot(_HEIGHT, frame, film.scene), 1, "#d0d0d3"))
    width, height = pictures[0].size
    sheet = Image.new("RGB", (_COLUMNS * width, len(pictures) // _COLUMNS * height))
    for place, picture in enumerate(pictures):
        sheet.paste(picture, (place % _COLUMNS * width, place // _COLUMNS * height))
    sheet.save(path, optimize=True)


_SHEETS: dict[str, list[Moment]] = {
    "talk.png": [
        ("Straight Blend", 1), ("Stuck", 2), ("Twist", 3),
        ("The Chase", 1), ("One Bend", 2), ("An Open Problem", 0),
    ],
    "explain.png": [("Stuck", step) for step in (2, 3, 4)],
    "morph.png": [("The Whole Morph", step) for step in (2, 3, 4, 5, 6, 7)],
    "seam.png": [("One Bend", step) for step in (1, 2, 4)],
}  # fmt: skip

PICTURES: dict[str, Callable[[Path], None]] = {
    name: partial(_slides, moments) for name, moments in _SHEETS.items()
}
