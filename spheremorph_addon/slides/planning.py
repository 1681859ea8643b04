"""The films that become slides: the one that Set Up Render has framed, or each of the deck's."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import bpy
from bpy.types import Object, Scene, ViewLayer

from ... import core
from .. import render
from ..blender import transaction
from ..model import drawings
from ..model.baked import clips, timeline
from ..properties.access import stored_on
from ..render import captions, rig
from ..tasks.clips import for_filming
from ..tasks.slides import Slide
from .moments import Shots, shots_of


@dataclass(frozen=True)
class Film:
    """A scene that is ready to render, with the words and the pictures of each of its steps."""

    scene: Scene
    layer: ViewLayer
    slides: list[Slide]
    shots: Shots


def check(scene: Scene) -> None:
    """Refuse a scene that has no film, or would not render all of it."""
    render.check(scene)
    if not render.steps_of(scene):
        name = render.subjects_of(scene)[0].name
        raise core.InputError(f"“{name}” does not move. Use Sink, Morph or Explain first.")


def film_of(scene: Scene, layer: ViewLayer, name: str = "") -> Film:
    """What a set-up's slides say and show. A loop's way back is left out; a still is one slide."""
    subjects = rig.subjects_of(scene)
    beats = render.steps_of(scene) or captions.beats_for(subjects[0]) or [clips.Beat(1, 1, name)]
    # Another drawing of a row, or the user's own keyframes, may outlast the steps.
    scripts = [script for obj in subjects if (script := render.script_of(obj))]
    firsts = [min((s.first for s in scripts), default=1), *(beat.first for beat in beats[1:])]
    layer.update()
    assert layer.depsgraph is not None
    shots = shots_of(scene, layer.depsgraph, firsts, max((s.last for s in scripts), default=2))
    return Film(scene, layer, [Slide("", b.title, b.note, b.maths) for b in beats], shots)


@contextmanager
def film_of_slide(
    home: Scene, name: str, row: Sequence[Object], settings: render.Settings
) -> Iterator[Film]:
    """A slide of the deck, set up in a scene of its own. It films copies, so nothing is changed."""
    with transaction.temporary():
        scene = bpy.data.scenes.new("SphereMorph Slide")
        try:
            scene.render.fps, scene.render.fps_base = home.render.fps, home.render.fps_base
            layer, copies = scene.view_layers[0], _copies(scene, row)
            layer.update()
            baked = [obj for obj in copies if drawings.is_baked(obj)]
            stored = [(clips.read(obj), None) for obj in baked]
            timed = dict(
                zip(baked, for_filming(stored, settings.camera == "HELD", None), strict=True)
            )
            for obj, one in timed.items():
                timeline.apply(obj, scene, one)
            camera = "HELD" if settings.camera == "OWN" else settings.camera
            found = {obj: one.clip for obj, one in timed.items()}
            render.set_up(scene, layer, copies, found, replace(settings, camera=camera, loop=False))
            yield film_of(scene, layer, name)
        finally:
            bpy.data.scenes.remove(scene)


def _copies(scene: Scene, row: Sequence[Object]) -> list[Object]:
    copies = {obj: obj.copy() for obj in row}
    for place, (obj, copy) in enumerate(copies.items()):
        copy.parent, copy.hide_viewport = None, False
        copy.delta_location, copy.delta_scale = (0, 0, 0), (1, 1, 1)
        copy.matrix_basis = obj.matrix_world
        copy.location = (3.2 * place * max(row[0].matrix_world.to_scale()[:]), 0, 0)
        if (drawing := stored_on(obj).drawing) and drawing in copies:
            stored_on(copy).drawing = copies[drawing]
        scene.collection.objects.link(copy)
    return list(copies.values())
