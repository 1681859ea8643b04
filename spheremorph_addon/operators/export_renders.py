"""Save Picture and Export Film: the exports that render one file."""

import tempfile
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Context, Object

from ... import core
from .. import render, slides
from ..model import drawings
from ..progress import Steps
from ..properties.access import render_options_of
from ..properties.fields import props
from ..render import output, rig
from ..slides import media, moments
from .base import selected_row
from .exporting import Export
from .jobs import Stepwise


def _quality() -> Any:
    return props.EnumProperty(
        name="Quality",
        items=[("FINAL", "Final, 1080 Pixels", ""), ("DRAFT", "Draft, 540 Pixels", "")],
    )


def _drafts() -> "tempfile.TemporaryDirectory[str]":
    try:
        return tempfile.TemporaryDirectory(prefix="spheremorph-")
    except OSError as error:
        raise core.InputError(f"No temporary file can be made: {error.strerror}.") from error


class SPHEREMORPH_OT_save_picture(Export):
    bl_idname = "spheremorph.save_picture"
    bl_label = "Save Picture"
    bl_description = (
        "Render the selected drawings, clips or maps at this frame as one PNG file. It needs no "
        "Set Up Render, but uses that camera if they have one"
    )

    filter_glob: str = props.StringProperty(default="*.png", options={"HIDDEN"})
    quality: str = _quality()

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        row = selected_row(context)
        return (
            None if row and all(map(drawings.kind_of, row)) else "Select a drawing, a clip or a map"
        )

    def suffixes(self) -> list[str]:
        return [".png"]

    def written(self, context: Context) -> list[Object]:
        return selected_row(context)

    def prepare(self, context: Context) -> None:
        self.destination()

    def finish(self, context: Context, result: object) -> None:
        scene, row, frame = context.scene, selected_row(context), context.scene.frame_current_final
        is_set_up = set(row) == set(render.subjects_of(scene))
        ours = rig.settings_of(scene) if is_set_up else None
        settings = replace(
            ours or render.Settings.of(render_options_of(scene)), quality=self.quality
        )
        with ExitStack() as stack:
            if is_set_up:
                stack.enter_context(output.at_quality(scene, settings))
            else:
                # A following camera needs no swings, so a clip's frames stay where they are.
                settings = replace(
                    settings, camera="FOLLOW" if settings.camera == "HELD" else settings.camera
                )
                scene = stack.enter_context(slides.film_of_slide(scene, "", row, settings)).scene
            draft = Path(stack.enter_context(_drafts()), "picture.png")
            media.render_picture(scene, frame, draft)
            super().finish(context, draft)


class SPHEREMORPH_OT_export_film(Stepwise, Export):
    bl_idname = "spheremorph.export_film"
    bl_label = "Export Film"
    bl_description = (
        "Render the whole film as one MP4 file. It is quicker than Render Animation, since a held "
        "picture is rendered once"
    )
    bl_options = set()  # The scene is left as it was, so there is nothing to undo.

    filter_glob: str = props.StringProperty(default="*.mp4", options={"HIDDEN"})
    quality: str = _quality()

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None if render.subjects_of(context.scene) else "Click Set Up Render first"

    def suffixes(self) -> list[str]:
        return [".mp4"]

    def written(self, context: Context) -> list[Object]:
        return render.subjects_of(context.scene)

    def steps(self, context: Context) -> Steps:
        scene, frame = context.scene, context.scene.frame_current
        self.destination()
        slides.check(scene)
        settings = rig.settings_of(scene) or render.Settings.of(render_options_of(scene))
        with _drafts() as folder, output.at_quality(scene, replace(settings, quality=self.quality)):
            shots = moments.whole_film(scene, context.evaluated_depsgraph_get())
            pictures = [Path(folder, f"{n}.png") for n in range(len(shots.frames))]
            try:
                for done, time in enumerate(shots.frames):
                    yield done / len(pictures), f"Picture {done + 1:,} of {len(pictures):,}"
                    media.render_picture(scene, time, pictures[done])
            finally:
                with suppress(ReferenceError):
                    scene.frame_set(frame)
            media.encode(scene, [pictures[n] for n in shots.steps[0]], Path(folder, "film.mp4"))
            self.finish(bpy.context, Path(folder, "film.mp4"))


CLASSES = (SPHEREMORPH_OT_save_picture, SPHEREMORPH_OT_export_film)
