"""Operators in any order, and on any stored object: no traceback, and a refusal changes nothing."""

import os
import random

import bpy
import pytest

from support.scenes import active, choose, example, ops, primitive, snapshot
from tools.common import ROOT

THOROUGH = bool(os.environ.get("SPHEREMORPH_THOROUGH"))
"""Whether to try many more sequences, and every operator on every stored object."""

STILL = ["SHOW", "SHELLING", "SHELLED", "CYCLE", "RING", "SUNK", "RISE", "TARGET"]


def choices(pick, folder):
    """Each operator that acts on an object, with arguments that keep it quick."""
    method, vertex = pick(["SINK", "FULL", "ONE_BEND"]), pick(range(4))
    return {
        **{
            name: {}
            for name in ("make_triangulation", "salvage", "test_shellability", "show_witness")
        },
        **{
            name: {} for name in ("find_shelling_direction", "find_sinking_direction", "pose_morph")
        },
        **{name: {} for name in ("restore_look", "update_look", "clear_colours", "straight_blend")},
        **{
            name: {} for name in ("animate_shelling", "add_slide", "remove_slide", "select_witness")
        },
        **{name: {"length": 12} for name in ("sink", "explain", "retime", "twist")},
        **{name: {"length": 12, "method": method} for name in ("morph", "append_morph")},
        "direction_map": {"detail": 2},
        "pole_from_map": {"direction": (1, 0.2, 0.3)},
        "add_step": {"kind": pick([*STILL, "TURN", "SINK"])},
        "remove_step": {"index": pick(range(3))},
        "move_step": {"index": pick(range(3)), "direction": pick(["UP", "DOWN"])},
        "add_vertex": {"point": (0.3, -0.8, pick([0.4, -0.6]))},
        "delete_vertex": {"vertex": vertex},
        "setup_render": {"camera": pick(["HELD", "FIXED"]), "loop": pick([False, True])},
        "export_player": {"filepath": str(folder / "a.html")},
        "export_figure": {"filepath": str(folder / "a.svg")},
        "export_graph": {"filepath": str(folder / "a.graphml")},
        "export_certificate": {"filepath": str(folder / "a.json")},
    }


def orphans():
    kinds = ("meshes", "actions", "node_groups", "materials", "cameras", "worlds", "fonts")
    return {block.name for kind in kinds for block in getattr(bpy.data, kind) if not block.users}


def attempt(name, arguments):
    operator, context = getattr(ops, name), bpy.context
    if context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    if not operator.poll():
        return
    before, unused = snapshot(), orphans()
    try:
        operator(**arguments)
    except RuntimeError as error:
        assert "Traceback" not in str(error), f"{name}: {error}"
        assert snapshot() == before, f"{name} was refused, and changed something: {error}"
    assert orphans() <= unused, name


@pytest.mark.parametrize("seed", range(60 if THOROUGH else 4))
def test_random_sequences_with_undo_and_reopening(seed, tmp_path, node_groups):
    pick, path = random.Random(seed).choice, str(tmp_path / "saved.blend")
    [lambda: primitive("plane"), example, lambda: primitive("cube"), lambda: example(degrees=50)][
        seed % 4
    ]()
    bpy.ops.ed.undo_push()
    for _ in range(25):
        name = pick(
            [*choices(pick, tmp_path), *["morph", "add_step", "undo", "reopen", "select"] * 2]
        )
        print(name)
        if name == "undo" and bpy.ops.ed.undo.poll():
            bpy.ops.ed.undo()
        elif name == "reopen":
            bpy.ops.wm.save_as_mainfile(filepath=path)
            bpy.ops.wm.open_mainfile(filepath=path)
        elif name == "select":
            choose(pick([obj for obj in bpy.context.scene.objects if obj.type == "MESH"]))
        elif name != "undo":
            attempt(name, choices(pick, tmp_path)[name])
        bpy.ops.ed.undo_push()


ONE_OF_EACH = {
    "1.0.0": ["World Up", "Shelling", "Inflated Sink", "One Bend Morph", "Direction Map"],
    "1.1.0": ["Named Graph", "Graph Morph", "Explained", "Stuck", "Still Clip", "Direction Map"],
}


@pytest.mark.parametrize("version", ONE_OF_EACH)
@pytest.mark.parametrize("operator", choices(random.Random(0).choice, ROOT))
def test_each_operator_as_the_first_on_a_released_object(
    operator, version, tmp_path, file_with_node_groups
):
    """Each object is appended alone, so that it is the first in its file to be migrated."""
    path, pick = (
        ROOT / "tests/data/released" / version / "every_kind.blend",
        random.Random(operator).choice,
    )
    for name in (
        ONE_OF_EACH[version]
        if THOROUGH or "export_player" in operator
        else [pick(ONE_OF_EACH[version])]
    ):
        bpy.ops.wm.read_homefile(filepath=file_with_node_groups)
        with bpy.data.libraries.load(str(path)) as (_, wanted):
            wanted.objects = [name]
        for obj in bpy.data.objects:
            bpy.context.scene.collection.objects.link(obj)
        choose(bpy.data.objects[name])
        assert active().spheremorph.format_version < 3
        attempt(operator, choices(pick, tmp_path)[operator])
