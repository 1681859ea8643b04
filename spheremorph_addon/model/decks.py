"""The scene's deck: an ordered list of slides, each of which is one object or a row of them."""

from collections.abc import Sequence
from typing import Any

from bpy.types import Object, Scene

from ... import core
from ..properties.access import settings_of


def objects_of(scene: Scene, slide: Any) -> list[Object]:
    """Those of a slide's objects that are still in the scene, from left to right."""
    return [one.obj for one in slide.places if one.obj and scene in one.obj.users_scene]


def rows_of(scene: Scene) -> list[tuple[str, list[Object]]]:
    """Each slide's name and objects. A deck that is empty, or has lost an object, is refused."""
    slides = settings_of(scene).slides
    if not slides:
        raise core.InputError("The deck is empty. Select a clip or a drawing, and click Add Slide.")
    for number, slide in enumerate(slides, 1):
        if len(objects_of(scene, slide)) < max(len(slide.places), 1):
            raise core.InputError(
                f"Slide {number}, “{slide.name}”, has lost an object. Remove it from the deck."
            )
    return [(slide.name, objects_of(scene, slide)) for slide in slides]


def is_selected(scene: Scene, selected: Sequence[Object]) -> bool:
    """Whether a selection stands for the whole deck: it is all of that, or nothing at all."""
    slides = settings_of(scene).slides
    members = {obj for slide in slides for obj in objects_of(scene, slide)}
    return bool(slides) and (not selected or (len(slides) > 1 and members == set(selected)))


def add(scene: Scene, name: str, row: Sequence[Object]) -> None:
    """Add a slide after the one that is chosen in the list, and choose it."""
    settings = settings_of(scene)
    slide, place = settings.slides.add(), min(settings.active_slide + 1, len(settings.slides) - 1)
    slide.name = name
    for obj in row:
        slide.places.add().obj = obj
    settings.slides.move(len(settings.slides) - 1, place)
    choose(scene, place)


def choose(scene: Scene, place: int) -> None:
    """Mark a slide in the list, without going to it as a click would."""
    settings = settings_of(scene)
    settings.is_writing = True
    settings.active_slide = max(min(place, len(settings.slides) - 1), 0)
    settings.is_writing = False
