"""Export Player."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from bpy.types import Context, Object, Scene

from ... import core
from ..blender import meshes, transforms
from ..model import attributes, colours, drawings, sources, styles
from ..model.baked import clips
from ..properties.access import render_options_of, stored_on
from ..properties.fields import props
from ..render import rig, script
from ..tasks import players
from .base import required_subject
from .exporting import Export
from .jobs import Work


class SPHEREMORPH_OT_export_player(Export):
    bl_idname = "spheremorph.export_player"
    bl_label = "Export Player"
    bl_description = (
        "Write one web page that steps through the morph, forward and back, with a clicker. It "
        "needs no network, and goes into a reveal.js or Quarto slide"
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

    def suffixes(self) -> list[str]:
        return [".html", ".htm"]

    def prepare(self, context: Context) -> Work:
        self.destination()
        obj, scene = required_subject(context), context.scene
        if obj.mode == "EDIT":
            obj.update_from_editmode()
        inputs = styles.shown(obj)
        options: dict[str, Any] = {
            "title": self.title or (drawings.is_drawing(obj) and stored_on(obj).title) or obj.name,
            "theme": self.theme.lower(),
            "style": styles.style_of(obj),
            "fps": scene.render.fps / scene.render.fps_base,
            **styles.player_settings(inputs),
        }
        if not (drawings.is_baked(obj) or styles.has_look(obj)):
            return partial(players.of_source, sources.read(context, obj), options)
        options |= _camera(scene, obj)
        if span := script.script_of(obj):
            first = span.beats[0].first if span.beats else span.first
            options["keyframes"] = styles.keyframes(obj, first, span.last)
            if "colouring" in options["keyframes"]:
                options["style"] = _with_only_chosen_faces(obj, options["style"])
        if drawings.is_baked(obj):
            options["model"] = attributes.required(meshes.of(obj), attributes.MODEL)
            return partial(players.of_clip, clips.read(obj), options)
        t, pole = drawings.triangulation_of(obj), drawings.pole_of(obj)
        return partial(players.of_drawing, t, pole, _steps(span), options)


def _camera(scene: Scene, obj: Object) -> dict[str, Any]:
    """The camera that Set Up Render has given the object, or would give it."""
    settings = rig.settings_of(scene) if obj in rig.subjects_of(scene) else None
    camera, turn = (settings or render_options_of(scene)).camera, transforms.linear_part(obj)[0]
    if camera == "OWN":
        return dict(styles.viewpoint(scene.camera, turn))
    if camera == "HELD" and drawings.is_baked(obj):
        turn = np.array(script.tilt_of(obj).inverted().to_matrix()) @ turn
    return {"camera": camera.lower(), "turn": turn}


def _with_only_chosen_faces(obj: Object, style: "core.FigureStyle") -> "core.FigureStyle":
    """The others' colours are those of one colouring, and would hold through all."""
    chosen = colours.read(meshes.of(obj)).faces
    return replace(style, face_colours={face: style.face_colours[face] for face in chosen})


def _steps(span: script.Script | None) -> list["core.Step"] | None:
    """Of a still drawing: its shelling, or one step for the settings that are keyed."""
    if span is None:
        return None
    steps = [core.Step(b.kind, b.last - b.first, title=b.title, note=b.note) for b in span.beats]
    return steps or [core.Step("show", span.last - span.first)]


CLASSES = (SPHEREMORPH_OT_export_player,)
