"""Writes a release's records by running its commit, never today's code.

    python3 tests/data/released/record.py VERSION

The records stand for what users have. If a test against them fails, mend the code.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

COMMITS = {"1.0.0": "58f9997", "1.1.0": "106cab9"}
VERSION = sys.argv[1]
BLENDER = "4.2"
HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]


def run_the_release():
    """Unpack the commit, and run ``record`` with that copy as the library and the add-on."""
    sys.path.insert(0, str(ROOT))
    from tools import environments

    library, blender = environments.library(), environments.blender(BLENDER)
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", COMMITS[VERSION]], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        Path(folder, "spheremorph").symlink_to("core")
        paths = [folder, ROOT / "tests", library.site_packages, blender.site_packages]
        variables = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, paths))}
        command = [library.python, HERE / "record.py", VERSION, "--inside"]
        return subprocess.call(command, cwd=folder, env=variables)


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
    (HERE / VERSION / path.name).write_bytes(path.read_bytes())
    bpy.ops.wm.open_mainfile(filepath=str(path))
    write("every_kind", stored.contents())
    leave(0)


def write(name, items):
    rows = (f"{json.dumps(key)}: {json.dumps(items[key])}" for key in sorted(items))
    (HERE / VERSION / f"{name}.json").write_text("{\n" + ",\n".join(rows) + "\n}\n")


def style(obj, **inputs):
    from support.extension import addon

    for name, value in inputs.items():
        addon("scene.look").set_input(obj, name.replace("_", " "), value)


def made(name, operator, source, **options):
    from support.scenes import active, choose

    choose(source)
    operator(**options)
    active().name = name
    return active()


def add_graphs_and_clips(world_up):
    """What 1.1.0 can store and 1.0.0 cannot."""
    from support.scenes import active, example, ops

    named = made("Named Graph", ops.paste_graph, world_up, text="a-b, b-c, c-a, c-d")
    ops.colour_selected(colour=(0.1, 0.2, 0.9), faces="0", edges="0-1", vertices="3")
    style(named, Show_Labels=True)
    made("Graph Morph", ops.sink, named, length=20)
    made("Hand Drawn", ops.new_drawing, named, point=(0, -1, 0))
    ops.add_vertex(point=(0.5, -1, 0.2), join_to=0)
    ops.add_vertex(point=(0.1, -1, 0.6), join_to=1)
    made("Pose", ops.pose_morph, world_up)
    made("Explained", ops.explain, world_up, length=40, hold=2)
    active().spheremorph.steps[0].title = "A title of the user's"
    made("Stuck", ops.explain, example("SCHONHARDT", 50), length=40, hold=2)
    made("Still Clip", ops.add_step, world_up, kind="SHELLING")
    made("Plain Mesh", ops.bake_for_export, made("Short Sink", ops.sink, world_up, length=4))


def fill_the_scene(bpy):
    from support.scenes import choose, example, ops, primitive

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
    if VERSION != "1.0.0":
        add_graphs_and_clips(world_up)

    scene = bpy.context.scene
    scene.spheremorph.method, scene.spheremorph.target = "ONE_BEND", custom
    scene.spheremorph_render.theme = "DARK"
    scene.timeline_markers.new("The user's own", frame=3)
    choose(chain)
    ops.setup_render(caption=True, loop=True, hold=2, output="PNG")


if __name__ == "__main__":
    sys.exit(record() if "--inside" in sys.argv else run_the_release())
