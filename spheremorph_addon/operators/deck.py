"""The deck: adding, removing, moving and visiting its slides, and the paper as a talk."""

from typing import Any

from bpy.types import Context, Object

from ... import core
from ..model import decks, direction_maps, drawings, look
from ..model.baked import baking, clips, timeline
from ..properties import options, scenes
from ..properties.access import settings_of, stored_on
from ..properties.fields import props
from ..scene import placement
from ..tasks.clips import SceneClip
from ..tasks.talk import Exhibit, talk
from .base import Operator, selected_row
from .jobs import Job, Work
from .lessons import face_the_poles

_FRESH: Any = {"SKIP_SAVE"}

_APART = 3.2
"""Radii between the centres of the talk's objects."""


class SPHEREMORPH_OT_add_slide(Operator):
    bl_idname = "spheremorph.add_slide"
    bl_label = "Add Slide"
    bl_description = "Add the selected clip, drawing or map to the deck. Several make one row"

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        row = selected_row(context)
        return (
            None if row and all(map(drawings.kind_of, row)) else "Select a clip, a drawing or a map"
        )

    def run(self, context: Context) -> None:
        row = selected_row(context)
        decks.add(context.scene, ", ".join(stored_on(obj).title or obj.name for obj in row), row)


class _SlideOperator(Operator):
    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None if settings_of(context.scene).slides else "The deck is empty"

    def chosen(self, context: Context) -> int:
        """The slide that was named, or else the list's."""
        settings, given = settings_of(context.scene), self.properties.is_property_set("index")
        index = self.properties.index if given else settings.active_slide
        if index >= len(settings.slides):
            raise core.InputError(f"The deck has only the slides 0 to {len(settings.slides) - 1}.")
        return int(index)


class SPHEREMORPH_OT_remove_slide(_SlideOperator):
    bl_idname = "spheremorph.remove_slide"
    bl_label = "Remove Slide"
    bl_description = "Take this slide out of the deck. Its objects stay in the scene"

    index: int = options.list_index("Slide")

    def run(self, context: Context) -> None:
        index = self.chosen(context)
        settings_of(context.scene).slides.remove(index)
        decks.choose(context.scene, index)


class SPHEREMORPH_OT_move_slide(_SlideOperator):
    bl_idname = "spheremorph.move_slide"
    bl_label = "Move Slide"
    bl_description = "Move this slide earlier or later in the deck"

    index: int = options.list_index("Slide")
    direction: str = props.EnumProperty(
        name="Direction", items=[("UP", "Earlier", ""), ("DOWN", "Later", "")], options=_FRESH
    )

    def run(self, context: Context) -> None:
        slides, index = settings_of(context.scene).slides, self.chosen(context)
        goal = index + (1 if self.direction == "DOWN" else -1)
        if not 0 <= goal < len(slides):
            raise core.InputError(f"That slide is the {'last' if goal > 0 else 'first'} already.")
        slides.move(index, goal)
        decks.choose(context.scene, goal)


class SPHEREMORPH_OT_add_talk(Job):
    bl_idname = "spheremorph.add_talk"
    bl_label = "The Paper as a Talk"
    bl_description = (
        "Add a deck that goes through Erickson and Howard's paper. Each slide is an ordinary clip "
        "or map, which you can edit"
    )
    page = "PRESENT"

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None

    def prepare(self, context: Context) -> Work:
        return talk

    def finish(self, context: Context, result: list[list[Exhibit]]) -> None:
        scene, made, first = context.scene, list[Object](), len(settings_of(context.scene).slides)
        decks.choose(scene, first)
        for exhibits in result:
            row = _objects(context, exhibits)
            for obj in row:
                placement.add(context, obj, made[-1] if made else None)
                if obj != row[0]:
                    obj.location = made[-1].location.x + _APART, *made[-1].location[1:]
                made.append(obj)
            decks.add(scene, exhibits[-1].name, row)
        decks.choose(scene, first)
        placement.select_only(context, made)
        placement.show_clip(context, made[0])
        self.report({"INFO"}, f"Added {len(result)} slides. Export the deck under Present.")


def _objects(context: Context, exhibits: list[Exhibit]) -> list[Object]:
    """A slide's objects, not yet in the scene. A map is that of the clip beside it, if any."""
    made: list[Object] = []
    for exhibit in reversed(exhibits):
        if isinstance(timed := exhibit.shown, SceneClip):
            obj = baking.new_morph(exhibit.name, timed.clip.morph, exhibit.drawing)
            timeline.apply(obj, context.scene, timed)
            face_the_poles(obj, timed.clip)
            for name, value in exhibit.inputs.items():
                look.set_input(obj, name, value)
        else:
            # A map that stands alone keeps its drawing out of the scene.
            drawing = (
                made[0] if made else drawings.new_drawing(exhibit.name + " Sphere", exhibit.drawing)
            )
            obj = direction_maps.paint(None, drawing, timed, 5)
            with clips.writing(obj) as stored:
                stored.title, stored.note = exhibit.words
            if made:
                timeline.retime(drawing, context.scene)
        made.insert(0, obj)
    return made


def _visit(context: Context) -> None:
    """Select the slide that was clicked in the list, and go to it."""
    settings = settings_of(context.scene)
    if settings.active_slide < len(settings.slides) and context.mode == "OBJECT":
        row = decks.objects_of(context.scene, settings.slides[settings.active_slide])
        if row := [obj for obj in row if obj.name in context.view_layer.objects]:
            placement.select_only(context, row, row[-1])
            placement.show_clip(context, row[-1])


CLASSES = (
    SPHEREMORPH_OT_add_slide,
    SPHEREMORPH_OT_remove_slide,
    SPHEREMORPH_OT_move_slide,
    SPHEREMORPH_OT_add_talk,
)


def register() -> None:
    scenes.slide_watchers.append(_visit)


def unregister() -> None:
    scenes.slide_watchers.remove(_visit)
