"""Import Graph, Paste Graph, stepping through a file, and what is offered after a refusal."""

import os
from dataclasses import replace
from functools import partial
from typing import Any

import bpy
from bpy.types import Context, Event

from ... import core
from ..model import sources
from ..properties import options
from ..properties.access import session_of, stored_on
from ..properties.fields import Items, Typed, props
from ..scene import imported, placement
from ..tasks.graph_files import Outcome, Request, read_each
from ..tasks.sources import Drawing, blaming
from .base import Status, required_subject, subject
from .exporting import PATH_OPTIONS
from .jobs import Job, Work
from .triangulate import summary

SUFFIXES = (
    ".pc .plc .g6 .s6 .d6 .graphml .gml .dot .gv .json .jsonl .geg .off .geojson "
    ".txt .csv .tsv .edges .edgelist .el .gr .col .mtx .gz "
    ".adjlist .lst .tgf .w3d .w2d"
)
"""Of the files that may be dropped on Blender. A file's format is told from its contents."""

_HIDDEN = {"HIDDEN", "SKIP_SAVE"}


class _Reading(Job):
    """A job that draws graphs from files. Subclasses implement ``requests``."""

    replaced = 0
    """The ``session_uid`` of the drawing that the user is stepping from, if any."""

    pops_up = False
    """Whether the sidebar may be closed, so that a refusal must come to the mouse."""

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None

    def requests(self, context: Context) -> list[Request]:
        """What to read."""
        raise NotImplementedError

    def prepare(self, context: Context) -> Work:
        with blaming(0):  # No refusal is about the object that happens to be selected.
            return partial(read_each, self.requests(context))

    def finish(self, context: Context, result: list[Outcome]) -> None:
        drawn, errors = [], []
        for outcome in result:
            if isinstance(one := outcome.result, Drawing):
                drawn.append(imported.place(context, outcome, one, sources.find(self.replaced)))
                self.report({"INFO"}, f"“{drawn[-1].name}”: {outcome.read_as}. {summary(one)}")
                if self.interactive and len(drawn) == 1:
                    imported.face(context, drawn[0], one)
            else:
                self.remember(context, outcome)
                errors.append(one)
        if drawn:
            placement.select_only(context, drawn)
        elif not self.interactive:
            with blaming(0):
                raise errors[0]
        for error in errors:
            self.report({"WARNING"}, str(error))
        if errors and self.interactive and self.pops_up and not bpy.app.background:
            bpy.ops.wm.call_panel(name="SPHEREMORPH_PT_graph_refusal", keep_open=False)

    def invoke_again(self, **changes: object) -> Status:
        """A dialog frees its operator on return, so a second one shows the progress."""
        operators: Any = bpy.ops
        again = getattr(operators.spheremorph, type(self).bl_idname.partition(".")[2])
        try:
            status = again("INVOKE_DEFAULT", **self.as_keywords() | changes)
        except RuntimeError as error:
            self.report({"ERROR"}, str(error).removeprefix("Error: ").strip())
            return {"CANCELLED"}
        # One that is still running will make the undo step itself.
        return {"FINISHED"} if status == {"FINISHED"} else {"CANCELLED"}

    def remember(self, context: Context, outcome: Outcome) -> None:
        """Keep a refusal for the sidebar, which offers what can be done about it."""
        item = session_of(context).refusals.add()
        item.name, item.message = outcome.name, str(outcome.result)
        item.of_file, item.session_uid = True, self.replaced
        item.can_draw_afresh, item.can_show_faults = outcome.can_draw_afresh, bool(outcome.faults)
        imported.keep(item.file, outcome)
        for format, header, name in getattr(outcome.result, "readings", ()):
            reading = item.readings.add()
            reading.name = name
            imported.store_reading(reading, format, header)


class _Choice(Typed):
    """Blender inherits properties only from a class that is none of its own."""

    number: int = props.IntProperty(
        name="Graph",
        description="Which graph to take, from a file of many",
        default=1,
        min=1,
        options={"SKIP_SAVE"},
    )
    afresh: bool = props.BoolProperty(
        name="Draw Afresh",
        description="Ignore the file's positions, and draw the graph evenly on the sphere",
        options={"SKIP_SAVE"},
    )
    format: str = options.graph_format()
    header: str = options.header()

    def request(self, path: str, text: str) -> Request:
        """For a file or a pasted text, with these choices."""
        return Request(path, text, self.number, self.afresh, **imported.reading_of(self))


class SPHEREMORPH_OT_import_graph(_Choice, _Reading):
    bl_idname = "spheremorph.import_graph"
    bl_label = "Import Graph"
    bl_description = (
        "Draw a planar graph from a file: planar_code, graph6, sparse6, GraphML, GML, DOT, JSON, "
        "OFF, a GeoJSON map, an edge list, adjacency lists or a matrix"
    )
    pops_up = True

    filepath: str = props.StringProperty(subtype="FILE_PATH", options=_HIDDEN | PATH_OPTIONS)
    directory: str = props.StringProperty(subtype="DIR_PATH", options=_HIDDEN | PATH_OPTIONS)
    files: "Items[Any]" = props.CollectionProperty(
        type=bpy.types.OperatorFileListElement, options=_HIDDEN
    )

    def invoke(self, context: Context, event: Event) -> Status:
        if self.filepath or len(self.files):
            return super().invoke(context, event)
        # It shows every file, since a generator's output often has no suffix.
        self.browsing = True
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def execute(self, context: Context) -> Status:
        if not getattr(self, "browsing", False) or not (self.filepath or len(self.files)):
            return super().execute(context)
        return self.invoke_again(files=[{"name": file.name} for file in self.files])

    def requests(self, context: Context) -> list[Request]:
        paths = [os.path.join(self.directory, file.name) for file in self.files if file.name]
        if not paths and not bpy.path.basename(self.filepath):
            raise core.InputError("Choose a file.")
        whole = (os.path.abspath(bpy.path.abspath(path)) for path in paths or [self.filepath])
        return [self.request(path, "") for path in whole]


class SPHEREMORPH_FH_graphs(bpy.types.FileHandler):
    bl_idname = "SPHEREMORPH_FH_graphs"
    bl_label = "Planar Graph"
    bl_import_operator = "spheremorph.import_graph"
    bl_file_extensions = ";".join(SUFFIXES.split())

    @classmethod
    def poll_drop(cls, context: Context) -> bool:
        return context.area is not None and context.area.type in ("VIEW_3D", "OUTLINER")


class SPHEREMORPH_OT_paste_graph(_Choice, _Reading):
    bl_idname = "spheremorph.paste_graph"
    bl_label = "Paste Graph"
    bl_description = (
        "Draw the graph that is on the clipboard: an edge list such as “a-b, b-c, c-a”, two "
        "columns of a spreadsheet, or the text of any graph file"
    )
    pops_up = True

    text: str = props.StringProperty(name="Text", options=_HIDDEN)

    def requests(self, context: Context) -> list[Request]:
        text = self.text or context.window_manager.clipboard
        if not text.strip():
            raise core.InputError("The clipboard has no text. Copy an edge list, such as a-b, b-c.")
        return [self.request("", text)]


class SPHEREMORPH_OT_step_graph(_Reading):
    bl_idname = "spheremorph.step_graph"
    bl_label = "Go to Graph"
    bl_description = (
        "Show another graph from the same file. A drawing that you have edited stays, and the "
        "other appears beside it"
    )
    bl_property = "number"

    number: int = props.IntProperty(name="Graph", default=1, min=1, options={"SKIP_SAVE"})
    ask: bool = props.BoolProperty(options=_HIDDEN)

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        many = imported.is_one_of_many(subject(context))
        return None if many else "Select a drawing from a file of many graphs"

    def invoke(self, context: Context, event: Event) -> Status:
        if self.properties.is_property_set("number") or bpy.app.background:
            return super().invoke(context, event)
        self.number, self.ask = stored_on(required_subject(context)).file.number, True
        return context.window_manager.invoke_props_dialog(self, width=200)

    def execute(self, context: Context) -> Status:
        return self.invoke_again(ask=False) if self.ask else super().execute(context)

    def requests(self, context: Context) -> list[Request]:
        obj = required_subject(context)
        self.replaced = obj.session_uid
        return [replace(imported.request_of(stored_on(obj).file), number=self.number)]


class SPHEREMORPH_OT_retry_graph(_Reading):
    bl_idname = "spheremorph.retry_graph"
    bl_label = "Retry Graph"
    bl_options = {"UNDO", "INTERNAL"}

    ACTIONS = (
        ("AFRESH", "Draw Afresh", "Ignore the file's positions, and draw the graph evenly"),
        ("FAULTS", "Show Faults", "Add a wire mesh with the edges at fault selected and named"),
        ("PREVIOUS", "Previous Graph", "Go back to the graph before this one in the file"),
        ("NEXT", "Next Graph", "Go on to the next graph in the file"),
        ("READ_AS", "Read As", "Read the file in this way"),
    )
    action: str = props.EnumProperty(name="Action", items=ACTIONS, options=_HIDDEN)
    refusal: int = props.IntProperty(min=0, options=_HIDDEN)
    reading: int = props.IntProperty(min=0, options=_HIDDEN)

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        return next(tip for key, _, tip in cls.ACTIONS if key == properties.action)

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        refused = any(item.of_file for item in session_of(context).refusals)
        return None if refused else "No graph has just been refused"

    def attempt(self, context: Context, action: Any) -> Status:
        # An attempt starts by forgetting the refusals.
        refused = [item for item in session_of(context).refusals if item.of_file]
        if refused:
            item = refused[min(self.refusal, len(refused) - 1)]
            self.refused, self.replaced = imported.request_of(item.file), item.session_uid
            if self.action == "READ_AS" and self.reading < len(item.readings):
                chosen = imported.reading_of(item.readings[self.reading])
                self.refused = replace(self.refused, **chosen)
        return super().attempt(context, action)

    def requests(self, context: Context) -> list[Request]:
        self.pops_up = context.region is None or context.region.type != "UI"
        number = self.refused.number + {"PREVIOUS": -1, "NEXT": 1}.get(self.action, 0)
        afresh = self.refused.afresh or self.action == "AFRESH"
        return [replace(self.refused, number=max(number, 1), afresh=afresh)]

    def finish(self, context: Context, result: list[Outcome]) -> None:
        # The next graph's own positions get their chance.
        (outcome,) = result
        outcome = replace(outcome, request=replace(outcome.request, afresh=self.refused.afresh))
        if self.action == "FAULTS" and outcome.faults:
            imported.show_faults(context, outcome.name, outcome.faults)
            self.remember(context, replace(outcome, faults=None))
        else:
            super().finish(context, [outcome])


CLASSES = (
    SPHEREMORPH_OT_import_graph,
    SPHEREMORPH_FH_graphs,
    SPHEREMORPH_OT_paste_graph,
    SPHEREMORPH_OT_step_graph,
    SPHEREMORPH_OT_retry_graph,
)
