"""What the operators that write one file share: the file browser, the name, and the writing."""

import os
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Context, Event, Object

from ... import core
from ..properties.fields import Typed, props
from .base import Status, required_subject, selected_row
from .jobs import Job

PATH_OPTIONS = {"PATH_SUPPORTS_BLEND_RELATIVE"} if bpy.app.version >= (4, 5) else set()
"""From 4.5, Blender warns of a path that starts with // unless the property declares it."""

_RESERVED = '<>:"/\\|?*%#$&~^{}'
"""What some system forbids in a file's name, or LaTeX or a web address would take for code."""


def file_stem(name: str) -> str:
    """An object's name as a file's. Letters of every script stay."""
    kept = "".join("_" if c in _RESERVED or not c.isprintable() else c for c in name)
    return kept.strip(" .") or "drawing"


def after_browser(operator: bpy.types.Operator) -> Status:
    """The file browser frees its operator on return, so a second one shows the progress."""
    operators: Any = bpy.ops
    again = getattr(operators.spheremorph, type(operator).bl_idname.partition(".")[2])
    try:
        again("INVOKE_DEFAULT", **operator.as_keywords(ignore=("chosen",)), chosen=True)
    except RuntimeError as error:
        operator.report({"ERROR"}, str(error).removeprefix("Error: ").strip())
        return {"CANCELLED"}
    return {"FINISHED"}


class _FileProperties(Typed):
    """Blender inherits properties only from a class that is none of its own."""

    filepath: str = props.StringProperty(
        name="File Path", subtype="FILE_PATH", options=PATH_OPTIONS
    )
    check_existing: bool = props.BoolProperty(default=True, options={"HIDDEN"})
    chosen: bool = props.BoolProperty(options={"HIDDEN", "SKIP_SAVE"})


class Export(_FileProperties, Job):
    """A job whose work gives a file's text. Subclasses implement ``suffixes`` and ``prepare``."""

    filter_glob: str

    def suffixes(self) -> list[str]:
        """Those that the file may have. A name with none of them gets the first."""
        raise NotImplementedError

    def written(self, context: Context) -> list[Object]:
        """The objects that go into the file."""
        return [required_subject(context)]

    def _with_suffix(self) -> str:
        known = self.filepath.lower().endswith(tuple(self.suffixes()))
        return self.filepath if known else self.filepath + self.suffixes()[0]

    def destination(self) -> Path:
        """The file to write. ``prepare`` calls this first, so that a bad name wastes no work."""
        if not bpy.path.basename(self.filepath):
            raise core.InputError("Give a file name.")
        self._path = Path(bpy.path.abspath(self._with_suffix()))
        if not os.path.isdir(self._path.parent):
            raise core.InputError(f"There is no folder “{self._path.parent}”.")
        return self._path

    def invoke(self, context: Context, event: Event) -> Status:
        if self.chosen:
            return super().invoke(context, event)
        if not self.properties.is_property_set("filepath"):
            shown = self.written(context)
            name = file_stem(shown[0].name if len(shown) == 1 else "talk") + self.suffixes()[0]
            self.filepath = str(Path(bpy.data.filepath).parent / name)
        self.filter_glob = ";".join(f"*{suffix}" for suffix in self.suffixes())
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def check(self, context: Context) -> bool:
        """Add the suffix in the file browser, so that its warning is about the right file."""
        before = self.filepath
        if bpy.path.basename(before):
            self.filepath = self._with_suffix()
        return bool(self.filepath != before)

    def execute(self, context: Context) -> Status:
        if bpy.app.background or not self.options.is_invoke:
            return super().execute(context)
        return after_browser(self)

    def finish(self, context: Context, result: Any) -> None:
        core.write_whole(self._path, result)
        written = self.written(context)
        left = [obj.name for obj in selected_row(context) if written and obj not in written]
        text = f"Wrote {self._path}."
        text += f" It holds only “{written[0].name}”, and not “{left[0]}”." if left else ""
        self.report({"WARNING" if left else "INFO"}, text)


class ExportAs(Export):
    """An export with a ``format`` menu. A ``draw`` of its own must set ``drawn_format``."""

    FORMATS: dict[str, str]
    """The suffix of each item of the menu."""

    format: str

    def suffixes(self) -> list[str]:
        return sorted(self.FORMATS.values(), key=lambda suffix: suffix != self.FORMATS[self.format])

    def check(self, context: Context) -> bool:
        """Keep the format and the name in step, whichever of them the user has changed."""
        before = self.filepath, self.format
        stem, suffix = os.path.splitext(self.filepath)
        typed = next((name for name, ours in self.FORMATS.items() if ours == suffix.lower()), None)
        if typed and self.format != getattr(self, "drawn_format", self.format):
            self.filepath = stem + self.FORMATS[self.format]
        elif typed:
            self.format = typed
        self.drawn_format = self.format
        return super().check(context) or before != (self.filepath, self.format)

    def draw(self, context: Context) -> None:
        self.drawn_format = self.format
        self.layout.prop(self, "format")
