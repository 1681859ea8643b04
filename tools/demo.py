"""The commands ``demo`` and ``talk``: from the zip to a film or a deck, by the real operators."""

from __future__ import annotations

import ctypes
import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from math import radians
from pathlib import Path
from typing import Any, TextIO

from .build import build_zip
from .bundles import this_platform
from .common import ToolError
from .scratch_blender import install_zip, leave

IMPORTERS = {
    ".obj": ("wm", "obj_import"),
    ".stl": ("wm", "stl_import"),
    ".ply": ("wm", "ply_import"),
    ".gltf": ("import_scene", "gltf"),
    ".glb": ("import_scene", "gltf"),
}


def check_mesh(mesh: Path) -> None:
    """Refuse a path that no importer could read. A file that is no model is read as a graph."""
    if not mesh.is_file():
        raise ToolError(f"There is no file {mesh}.")
    if mesh.suffix.lower() in (".fbx", ".blend", ".dae", ".abc", ".usd", ".usdz", ".3ds"):
        raise ToolError(f"{mesh.name} is not OBJ, STL, PLY or glTF ({', '.join(IMPORTERS)}).")


class Demo:
    """The steps of the demo, each reported on ``terminal`` with the time since the start."""

    def __init__(self, terminal: TextIO, folder: Path) -> None:
        self._terminal, self._folder, self._start = terminal, folder, time.monotonic()

    def say(self, message: str) -> None:
        """Print a line of progress."""
        print(f"[{time.monotonic() - self._start:3.0f} s] {message}", file=self._terminal)

    def install(self) -> Any:
        """Build the zip and install it in a scratch Blender, whose ``bpy`` this gives."""
        self.say("Building the extension")
        archive = build_zip(this_platform(), self._folder)
        self.say(f"Installing {archive.name} in a scratch profile")
        install_zip(archive)
        import bpy

        bpy.context.preferences.filepaths.save_version = 0
        return bpy

    def talk(self) -> None:
        """Write the paper as a talk: ``talk.html`` to give it, and ``talk.blend`` to edit it."""
        bpy, page = self.install(), self._folder / "talk.html"
        self.click(bpy, "add_talk")
        self.click(bpy, "export_player", filepath=str(page), deck=True)
        bpy.ops.wm.save_as_mainfile(filepath=str(page.with_suffix(".blend")), compress=True)
        self.say(f"Wrote {page} and {page.with_suffix('.blend')}")

    def run(self, mesh: Path | None, reading: dict[str, str]) -> None:
        """Morph the paper's example, or sink ``mesh``; save the file and render it."""
        blender = self.install()
        if mesh is None:
            self.click(blender, "add_example", family="SHADDOCK", twist=radians(30))
            self.test(blender)
            self.click(blender, "morph", length=156)
        else:
            if mesh.suffix.lower() in IMPORTERS:
                self.load(blender, mesh)
                self.click(blender, "make_triangulation")
            else:
                self.load_graph(blender, mesh, reading)
            self.sink(blender, upright=mesh.suffix.lower() not in IMPORTERS)
        # A following camera needs no swings between the stages, so the film is soon rendered.
        self.click(blender, "setup_render", camera="FOLLOW")
        self.render(blender)

    def click(self, bpy: Any, name: str, **options: object) -> None:
        """Run one of the add-on's operators. Its refusal is the demo's error."""
        operator = getattr(bpy.ops.spheremorph, name)
        label = operator.get_rna_type().name
        self.say(label)
        try:
            operator(**options)
        except RuntimeError as error:
            raise ToolError(f"{label}: {_reason(error)}") from error

    def load(self, bpy: Any, mesh: Path) -> None:
        """Import a file, and leave all of its meshes as one selected object."""
        self.say(f"Importing {mesh.name}")
        group, name = IMPORTERS[mesh.suffix.lower()]
        try:
            getattr(getattr(bpy.ops, group), name)(filepath=str(mesh))
        except RuntimeError as error:
            raise ToolError(f"Blender cannot read {mesh.name}: {_reason(error)}") from error
        meshes = [obj for obj in bpy.context.view_layer.objects if obj.type == "MESH"]
        if not any(obj.data.vertices for obj in meshes):
            raise ToolError(f"Blender found no mesh in {mesh.name}.")
        for obj in bpy.context.view_layer.objects:
            obj.select_set(obj in meshes)
        bpy.context.view_layer.objects.active = meshes[0]
        if len(meshes) > 1:
            bpy.ops.object.join()

    def load_graph(self, bpy: Any, file: Path, reading: dict[str, str]) -> None:
        """Draw a file's first graph, afresh if its own positions cross."""
        try:
            self.click(bpy, "import_graph", filepath=str(file), **reading)
        except ToolError as error:
            refusals = bpy.context.window_manager.spheremorph.refusals
            if not any(refusal.can_draw_afresh for refusal in refusals):
                flags = re.sub(r"format='(\w+)'", r"--format \1", str(error))
                flags = flags.replace(", header=True", " --header")
                raise ToolError(flags.replace(", header=False", " --no-header")) from error
            self.say(f"  {error}")
            self.click(bpy, "import_graph", filepath=str(file), afresh=True, **reading)
        self.say(f"  {bpy.context.object.spheremorph.file.read_as}")

    def test(self, bpy: Any) -> None:
        """Test the active drawing, and print the answers."""
        self.click(bpy, "test_shellability")
        verdicts = bpy.context.object.spheremorph.verdicts
        self.say("  " + ", ".join(("" if v.answer else "not ") + v.name.lower() for v in verdicts))

    def sink(self, bpy: Any, upright: bool) -> None:
        """The main job. An ``upright`` drawing, such as a map, keeps its north if it can."""
        stored = bpy.context.object.spheremorph
        self.say(f"  {stored.method}" + (f"; {stored.repairs}" if stored.repairs else ""))
        self.test(bpy)
        if not (upright and stored.verdicts["Sinkable"].answer):
            self.click(bpy, "find_shelling_direction")
            if stored.pole_mode == "WORLD_UP":
                self.say("  there is none")
                self.click(bpy, "find_sinking_direction")
        self.click(bpy, "sink", length=84 if upright else 120, inflate=not upright)

    def render(self, bpy: Any) -> None:
        """Save ``demo.blend``, and render its animation to ``demo.mp4`` beside it."""
        scene, blend = bpy.context.scene, self._folder / "demo.blend"
        film = blend.with_suffix(".mp4")
        scene.render.filepath = f"//{film.name}"
        bpy.ops.wm.save_as_mainfile(filepath=str(blend), compress=True)
        rendered = count(1)

        def picture_done(shown: Any, *_: object) -> None:
            if shown == scene and next(rendered) % 20 == 0:
                self.say(f"  frame {scene.frame_current} of {scene.frame_end}")

        bpy.app.handlers.render_post.append(picture_done)
        self.click(bpy, "export_film", filepath=str(film), quality="DRAFT")
        self.say(f"Wrote {blend} and {film}")


def _reason(error: RuntimeError) -> str:
    """An operator's last report, which for a traceback in an importer is its cause."""
    lines = [line for line in str(error).splitlines() if line and not line.startswith("Location:")]
    return lines[-1].removeprefix("Error: ")


@contextmanager
def _logged(log: Path) -> Iterator[TextIO]:
    """Send what Blender prints to a file, and give the terminal."""
    saved = {stream: os.dup(stream) for stream in (1, 2)}
    with log.open("w") as file, open(saved[1], "w", buffering=1, closefd=False) as terminal:
        for stream in saved:
            os.dup2(file.fileno(), stream)
        try:
            yield terminal
        finally:
            sys.stdout.flush()
            ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
            for stream, copy in saved.items():
                os.dup2(copy, stream)


def main(name: str, folder: Path, work: Callable[[Demo], None]) -> int:
    """Run the demo or the talk with its outputs in ``folder``, and give the exit status."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with _logged(folder / f"{name}.log") as terminal:
            work(Demo(terminal, folder))
    except ToolError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    command, out, *file = sys.argv[1:]
    menus = dict(zip(("format", "header"), file[1:], strict=False))
    demo = partial(Demo.run, mesh=Path(file[0]) if file else None, reading=menus)
    leave(main(command, Path(out), Demo.talk if command == "talk" else demo))
