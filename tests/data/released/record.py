"""Writes the records in this folder by running the released commit, never today's code.

    python3 tests/data/released/record.py

The records stand for what users have. If a test against them fails, mend the code.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

COMMIT = "58f9997"
BLENDER = "4.2"
HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]


def run_the_release():
    """Unpack the commit, and run ``record`` with that copy as the library and the add-on."""
    sys.path.insert(0, str(ROOT))
    from tools import environments

    library, blender = environments.library(), environments.blender(BLENDER)
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        Path(folder, "spheremorph").symlink_to("core")
        paths = [folder, ROOT / "tests", library.site_packages, blender.site_packages]
        variables = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, paths))}
        return subprocess.call([library.python, __file__, "--inside"], cwd=folder, env=variables)


def record():
    from tools.scratch_blender import enable_checkout, leave

    enable_checkout()
    import bpy

    import spheremorph as sm
    from support import interface, stored

    assert Path(sm.__file__).resolve().is_relative_to(Path.cwd())
    write("library", interface.library(sm))
    write("commands", interface.commands(Path.cwd()))
    write("add_on", interface.add_on(bpy))

    bpy.ops.wm.read_homefile(use_empty=True)
    fill_the_scene(bpy)
    # Saved under a neutral path, because a .blend remembers where it was written.
    path = Path("every_kind.blend").resolve()
    bpy.ops.wm.save_as_mainfile(filepath=str(path), compress=True)
    (HERE / path.name).write_bytes(path.read_bytes())
    bpy.ops.wm.open_mainfile(filepath=str(path))
    write("every_kind", stored.contents())
    leave(0)


def write(name, items):
    rows = (f"{json.dumps(key)}: {json.dumps(items[key])}" for key in sorted(items))
    (HERE / f"{name}.json").write_text("{\n" + ",\n".join(rows) + "\n}\n")


def fill_the_scene(bpy):
    from support.pictures import style
    from support.scenes import active, choose, example, ops, primitive

    def made(name, operator, source, **options):
        choose(source)
        operator(**options)
        active().name = name
        return active()

    world_up = made("World Up", ops.test_shellability, example("SCHONHARDT", 20))
    style(world_up, Colour_By="Face Kind", Show_Witness=True, Line_Width=2.0)
    custom = made("Custom Pole", ops.find_shelling_direction, example("SCHONHARDT", 50))
    custom.rotation_euler.x = 0.4
    style(custom, View="Stereographic", Palette="Vivid", Show_Dual_Graph=True)
    made("Direction Map", ops.direction_map, world_up, detail=2)
    made("Shelling", ops.animate_shelling, example("SHADDOCK", 12), length=30)

    model = primitive("cube")
    model.name = "Model"
    made("Polygons", ops.make_triangulation, model)
    model.hide_set(False)
    made("Inflated Sink", ops.sink, model, length=20, inflate=True)
    made("Paper Sink", ops.sink, world_up, length=20, solution="PAPER", frame_start=5)
    for method in ("SINK", "FULL", "ONE_BEND"):
        name = f"{method.replace('_', ' ').title()} Morph"
        made(name, ops.morph, world_up, method=method, target=custom.name, length=30)
    chain = made("Chain", ops.morph, world_up, length=20)
    ops.append_morph(target=custom.name, method="FULL", length=12, hold=4)

    scene = bpy.context.scene
    scene.spheremorph.method, scene.spheremorph.target = "ONE_BEND", custom
    scene.spheremorph_render.theme = "DARK"
    scene.timeline_markers.new("The user's own", frame=3)
    choose(chain)
    ops.setup_render(caption=True, loop=True, hold=2, output="PNG")


if __name__ == "__main__":
    sys.exit(record() if "--inside" in sys.argv else run_the_release())
