"""The options of Set Up Render, which are both its arguments and settings of the scene."""

from typing import Any

import bpy

from .fields import Typed, props

_FRESH: Any = {"SKIP_SAVE"}


def _choice(name: str, description: str, *items: tuple[str, str, str]) -> Any:
    return props.EnumProperty(name=name, description=description, items=items, options=_FRESH)


def _switch(name: str, description: str, default: bool) -> Any:
    return props.BoolProperty(name=name, description=description, default=default, options=_FRESH)


class RenderOptions(Typed):
    """A mix-in with a property for each field of ``render.Settings``."""

    theme: str = _choice(
        "Theme",
        "The backdrop",
        ("LIGHT", "Light", "White"),
        ("DARK", "Dark", "Nearly black, with light captions"),
        ("TRANSPARENT", "Transparent", "None, for a light slide. Always writes PNG files"),
    )
    aspect: str = _choice(
        "Shape",
        "The shape of the frame",
        ("WIDE", "16:9", "A whole slide"),
        ("SQUARE", "Square", "Part of a slide, or a post"),
    )
    quality: str = _choice(
        "Quality",
        "The size of the picture, and how smooth its lines are",
        ("DRAFT", "Draft, 540p", "Quick, to check the timing"),
        ("FINAL", "Final, 1080p", "For the talk itself"),
    )
    output: str = _choice(
        "Output",
        "What Render Animation writes",
        ("MP4", "MP4", "One H.264 video"),
        ("PNG", "PNG Sequence", "A numbered picture for each frame, as Beamer's animate takes"),
    )
    engine: str = _choice(
        "Engine",
        "The renderer. All three draw the same picture",
        ("WORKBENCH", "Workbench", "The quickest"),
        ("EEVEE", "EEVEE", "Needs a graphics card to be quick"),
        ("CYCLES", "Cycles", "Needs no graphics driver, as on a render farm"),
    )
    camera: str = _choice(
        "Camera",
        "How the camera moves",
        ("HELD", "Held", "Waits beside a sink and then swings below, on the side that shows most"),
        ("FIXED", "Fixed", "Looks from the front, and never moves"),
        ("FOLLOW", "Following", "Goes under the sphere along with the vertices"),
        ("OWN", "Your Own", "The scene's camera, which is left as it is"),
    )
    words: str = _choice(
        "Words",
        "Where the caption goes. It is always below in a square frame, and below a row of pictures",
        ("BESIDE", "Beside", "To the right of a sphere that fills most of the frame's height"),
        ("BELOW", "Below", "Under a smaller sphere, in the middle of the frame"),
    )
    caption: bool = _switch("Caption", "Name and explain each step", True)
    hold: int = props.IntProperty(
        name="Hold",
        description="Frames of rest between steps. Left unset, a morph keeps a hold of its own",
        default=8,
        min=0,
        soft_max=120,
        max=10_000,
        options=_FRESH,
    )
    loop: bool = _switch(
        "Loop", "Play back to the start, so that the video repeats with no jump", False
    )
    isolate: bool = _switch(
        "Clear the Frame",
        "Disable other objects in renders if they would be in the picture. The next set-up "
        "enables them again",
        True,
    )


class SPHEREMORPH_PG_render(RenderOptions, bpy.types.PropertyGroup):
    """The sidebar's settings for Set Up Render."""


CLASSES = (SPHEREMORPH_PG_render,)


def register() -> None:
    scene: Any = bpy.types.Scene
    scene.spheremorph_render = props.PointerProperty(type=SPHEREMORPH_PG_render)


def unregister() -> None:
    scene: Any = bpy.types.Scene
    del scene.spheremorph_render
