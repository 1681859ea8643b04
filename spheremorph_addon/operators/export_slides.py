"""Export Slides."""

import os
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import bpy
from bpy.types import Context, Event

from ... import core
from .. import render, slides
from ..model import decks, drawings
from ..progress import Steps
from ..properties import options
from ..properties.access import render_options_of, settings_of
from ..properties.fields import props
from ..render import output, rig
from ..tasks.slides import Deck
from .base import Status, selected_row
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
    deck: bool = options.deck()
    quality: str = props.EnumProperty(
        name="Quality",
        items=[
            ("SET_UP", "As Set Up", "The size and quality that Set Up Render chose"),
            ("DRAFT", "Draft, 540 Pixels", "Quick, to check the timing"),
            ("FINAL", "Final, 1080 Pixels", "For the talk itself"),
        ],
        options={"SKIP_SAVE"},
    )
    filter_folder: bool = props.BoolProperty(default=True, options={"HIDDEN"})
    chosen: bool = props.BoolProperty(options={"HIDDEN", "SKIP_SAVE"})

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        has_film = render.subjects_of(context.scene) or settings_of(context.scene).slides
        return None if has_film else "Click Set Up Render first"

    def _is_deck(self, context: Context) -> bool:
        """Unless it is told, it takes the deck if that is selected, or if nothing is set up."""
        if self.properties.is_property_set("deck"):
            return self.deck
        is_selected = decks.is_selected(context.scene, context.selected_objects)
        return is_selected or not render.subjects_of(context.scene)

    def _check(self, context: Context) -> None:
        (decks.rows_of if self.deck else slides.check)(context.scene)

    def draw(self, context: Context) -> None:
        self.layout.column().prop(self, "quality", expand=True)
        self.layout.prop(self, "overwrite")

    def invoke(self, context: Context, event: Event) -> Status:
        if self.chosen or bpy.app.background:
            return super().invoke(context, event)
        self.deck, self.quality = self._is_deck(context), "FINAL"
        if self.attempt(context, lambda: self._check(context)) == {"CANCELLED"}:
            return {"CANCELLED"}
        self.directory = self.directory or os.path.dirname(bpy.data.filepath)
        name = "Deck" if self.deck else render.subjects_of(context.scene)[0].name
        self.filename = f"{file_stem(name)} slides"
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
        scene, self.deck = context.scene, self._is_deck(context)
        self._check(context)
        ours = None if self.deck else rig.settings_of(scene)
        settings = ours or render.Settings.of(render_options_of(scene))
        settings = settings if self.quality == "SET_UP" else replace(settings, quality=self.quality)
        backdrop = output.DARK if settings.theme == "DARK" else "#ffffff"
        subjects = [] if self.deck else render.subjects_of(scene)
        title = ", ".join(obj.name for obj in subjects) or scene.name
        empty = Deck(title, [], (0, 0), settings.caption, backdrop)
        if self.deck:
            films = [slides.film_of_slide(scene, *row, settings) for row in decks.rows_of(scene)]
            count, kept = yield from slides.export(films, empty, folder, self.overwrite)
        else:
            with output.at_quality(scene, None if self.quality == "SET_UP" else settings):
                film = nullcontext(slides.film_of(scene, context.view_layer))
                count, kept = yield from slides.export([film], empty, folder, self.overwrite)
        text = f"Wrote {count} step{'s' * (count > 1)} and slides.tex to {folder}."
        text += f" {kept} had not changed, and needed no render." if kept else ""
        others = [o for o in selected_row(context) if drawings.kind_of(o) and o not in subjects]
        if others and not self.deck:
            text += (
                f" They show “{title}”, which is set up, and not the selected “{others[0].name}”."
            )
        self.report({"WARNING" if others and not self.deck else "INFO"}, text)


CLASSES = (SPHEREMORPH_OT_export_slides,)
