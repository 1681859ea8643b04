"""Export Slides."""

import os
from pathlib import Path

import bpy
from bpy.types import Context, Event

from ... import core
from .. import render, slides
from ..progress import Steps
from ..properties.fields import props
from .base import Status
from .exporting import PATH_OPTIONS, after_browser, file_stem
from .jobs import Stepwise


class SPHEREMORPH_OT_export_slides(Stepwise):
    bl_idname = "spheremorph.export_slides"
    bl_label = "Export Slides"
    bl_description = (
        "Render a folder with a video and a picture for each step of the film, and a Beamer file "
        "that steps through them"
    )
    bl_options = set()  # The scene is left as it was, so there is nothing to undo.

    directory: str = props.StringProperty(name="Folder", subtype="DIR_PATH", options=PATH_OPTIONS)
    filename: str = props.StringProperty(
        name="New Folder",
        description="A folder to make inside that one",
        subtype="FILE_NAME",
        options={"HIDDEN", "SKIP_SAVE"},
    )
    overwrite: bool = props.BoolProperty(
        name="Overwrite",
        description="Replace the slides that are in the folder already",
        options={"SKIP_SAVE"},
    )
    filter_folder: bool = props.BoolProperty(default=True, options={"HIDDEN"})
    chosen: bool = props.BoolProperty(options={"HIDDEN", "SKIP_SAVE"})

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None if render.subjects_of(context.scene) else "Click Set Up Render first"

    def invoke(self, context: Context, event: Event) -> Status:
        if self.chosen or bpy.app.background:
            return super().invoke(context, event)
        if self.attempt(context, lambda: slides.check(context.scene)) == {"CANCELLED"}:
            return {"CANCELLED"}
        self.directory = self.directory or os.path.dirname(bpy.data.filepath)
        self.filename = f"{file_stem(render.subjects_of(context.scene)[0].name)} slides"
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def execute(self, context: Context) -> Status:
        if bpy.app.background or not self.options.is_invoke:
            return super().execute(context)
        return after_browser(self)

    def steps(self, context: Context) -> Steps:
        if not self.directory:
            raise core.InputError("Choose a folder.")
        if self.directory.startswith("//") and not bpy.data.filepath:
            raise core.InputError("A path that starts with // needs a saved file. Save it first.")
        folder = Path(os.path.abspath(bpy.path.abspath(self.directory)), self.filename)
        deck, shots = slides.plan(context.scene, context.evaluated_depsgraph_get())
        yield from slides.export(context.scene, deck, shots, folder, self.overwrite)
        count = len(deck.slides)
        self.report({"INFO"}, f"Wrote {count} step{'s' * (count > 1)} and slides.tex to {folder}.")


CLASSES = (SPHEREMORPH_OT_export_slides,)
