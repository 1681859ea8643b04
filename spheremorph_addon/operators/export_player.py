"""Export Player."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from bpy.types import Context, Object, Scene

from ... import core
from ..blender import meshes, transforms
from ..model import attributes, decks, drawings, sources, styles
from ..model.baked import clips
from ..properties import options
from ..properties.access import render_options_of, settings_of, stored_on
from ..properties.fields import props
from ..render import captions, rig, script
from ..tasks import exports
from ..tasks.arrays import Floats
from ..tasks.exports import Exported
from .base import required_subject, selected_row, unusable
from .exporting import Export
from .jobs import Work
from .survey import active_map, read_map


class SPHEREMORPH_OT_export_player(Export):
    bl_idname = "spheremorph.export_player"
    bl_label = "Export Player"
    bl_description = (
        "Write one web page that steps through what is selected, or through the whole deck, with a "
        "clicker. It needs no network, and goes into a reveal.js or Quarto slide"
    )

    filter_glob: str = props.StringProperty(default="*.html", options={"HIDDEN"})
    title: str = props.StringProperty(
        name="Title",
        description="The caption before the first step. By default the object's title or name",
        options={"SKIP_SAVE"},
    )
    theme: str = props.EnumProperty(
        name="Theme",
        items=[
            ("AUTO", "The Viewer's", "Light or dark, as the viewer's system is"),
            ("LIGHT", "Light", "White, with dark captions"),
            ("DARK", "Dark", "Nearly black, with light captions"),
        ],
    )

    deck: bool = options.deck()

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        has_deck = bool(settings_of(context.scene).slides)
        return None if has_deck or active_map(context) else super().obstacle(context)

    def suffixes(self) -> list[str]:
        return [".html", ".htm"]

    def written(self, context: Context) -> list[Object]:
        """No objects stand for the deck."""
        is_deck = decks.is_selected(context.scene, context.selected_objects)
        is_deck = self.deck if self.properties.is_property_set("deck") else is_deck
        return [] if is_deck else selected_row(context) or [required_subject(context)]

    def prepare(self, context: Context) -> Work:
        self.destination()
        scene, row = context.scene, self.written(context)
        rows = [(self.title, row)] if row else decks.rows_of(scene)
        slides = [_slide(context, *one, in_deck=not row) for one in rows]
        whole = {"title": self.title or rows[0][0] or slides[0][0].options["title"]}
        whole |= {"theme": self.theme.lower(), "fps": scene.render.fps / scene.render.fps_base}
        return partial(exports.player, slides, whole)


def _slide(context: Context, name: str, row: list[Object], in_deck: bool) -> list[Exported]:
    """One that is alone takes the slide's name, unless it is a still with a title of its own."""
    if len(row) > 1:
        titles = captions.headings_of(row)
    else:
        own = stored_on(row[0]).title if drawings.kind_of(row[0]) else ""
        is_map = drawings.kind_of(row[0]) == "MAP"
        titles = [
            own if in_deck and (own or is_map) and not drawings.is_baked(row[0]) else name or own
        ]
        titles = titles if is_map else [titles[0] or row[0].name]
    return [_exported(context, obj, title) for obj, title in zip(row, titles, strict=True)]


def _exported(context: Context, obj: Object, title: str) -> Exported:
    if obj.mode == "EDIT":
        obj.update_from_editmode()
    settings: dict[str, Any] = {"title": title}
    if drawings.kind_of(obj):
        settings |= {"note": stored_on(obj).note, "maths": stored_on(obj).maths}
    if drawings.kind_of(obj) == "MAP":
        settings["title"] = title or stored_on(obj).title
        load, pole, turn = read_map(obj)
        return Exported(load, settings | {"pole": pole} | _camera(context.scene, obj, turn))
    if reason := unusable(obj):
        raise core.InputError(f"{reason}.")
    settings |= {"style": styles.style_of(obj), **styles.player_settings(styles.shown(obj))}
    if not (drawings.is_baked(obj) or styles.has_look(obj)):
        return Exported(partial(exports.drawing_of, sources.read(context, obj)), settings)
    settings |= _camera(context.scene, obj, transforms.linear_part(obj)[0])
    settings["model"] = attributes.required(meshes.of(obj), attributes.MODEL)
    if span := script.script_of(obj):
        first = span.beats[0].first if span.beats else span.first
        settings["keyframes"] = styles.keyframes(obj, first, span.last)
        if "colouring" in settings["keyframes"]:  # These would hold through every colouring.
            settings["style"] = replace(settings["style"], base_colours={})
    if drawings.is_baked(obj):
        stored = clips.read(obj)
        is_held = settings.get("camera") == "held"
        return Exported(partial(exports.staged_clip, stored) if is_held else stored, settings)
    t, pole = drawings.triangulation_of(obj), drawings.pole_of(obj)
    if span is None:
        return Exported(partial(exports.as_it_is, t), settings | {"pole": pole})
    return Exported(partial(exports.still_clip, t, _steps(span), pole), settings)


def _camera(scene: Scene, obj: Object, turn: Floats) -> dict[str, Any]:
    """The camera that Set Up Render has given the object, or would give it."""
    settings = rig.settings_of(scene) if obj in rig.subjects_of(scene) else None
    camera = (settings or render_options_of(scene)).camera
    if camera == "OWN":
        return dict(styles.viewpoint(scene.camera, turn))
    if camera == "HELD" and drawings.is_baked(obj):
        turn = np.array(script.tilt_of(obj).inverted().to_matrix()) @ turn
    return {"camera": camera.lower(), "turn": turn}


def _steps(span: script.Script) -> list["core.Step"]:
    """Of a still drawing: its shelling, or one step for the settings that are keyed."""
    steps = [
        core.Step(b.kind, b.last - b.first, 0, b.title, b.note, maths=b.maths) for b in span.beats
    ]
    return steps or [core.Step("show", span.last - span.first)]


CLASSES = (SPHEREMORPH_OT_export_player,)
