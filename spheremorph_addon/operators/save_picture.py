"""Save Picture."""

import tempfile
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from bpy.types import Context, Object

from ... import core
from .. import render, slides
from ..model import drawings
from ..properties.access import render_options_of
from ..properties.fields import props
from ..render import output, rig
from ..slides import media
from .base import selected_row
from .exporting import Export


class SPHEREMORPH_OT_save_picture(Export):
    bl_idname = "spheremorph.save_picture"
    bl_label = "Save Picture"
    bl_description = (
        "Render the selected drawings, clips or maps at this frame as one PNG file. It needs no "
        "Set Up Render, but uses that camera if they have one"
    )

    filter_glob: str = props.StringProperty(default="*.png", options={"HIDDEN"})
    quality: str = props.EnumProperty(
        name="Quality",
        items=[("FINAL", "Final, 1080 Pixels", ""), ("DRAFT", "Draft, 540 Pixels", "")],
    )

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
            try:
                draft = Path(stack.enter_context(tempfile.TemporaryDirectory()), "picture.png")
            except OSError as error:
                raise core.InputError(
                    f"No temporary file can be made: {error.strerror}."
                ) from error
            media.render_picture(scene, frame, draft)
            super().finish(context, draft)


CLASSES = (SPHEREMORPH_OT_save_picture,)
