"""Test, direction, sink and morph on real meshes, with every verdict compared with Linux's.

``test --windows`` runs this file on Linux first, which leaves its verdicts in a folder.
"""

import csv
import json
import os
import sys
from pathlib import Path

import bpy
import numpy as np
import pytest

from support import oracle
from support.playback import assert_plays, assert_sinks, keys_of, triangles_of
from support.processes import run
from support.scenes import active, answers, choose, ops, primitive, refusals
from support.shared import SHARED
from tools.checks import VERDICTS
from tools.demo import IMPORTERS
from tools.scratch_blender import EXTENSION, INSTALLED

INDEX = SHARED / "meshes" / "index.tsv"
ROWS = csv.DictReader(INDEX.read_text().splitlines(), delimiter="\t") if INDEX.exists() else []
ACCEPTED = [row["file"] for row in ROWS if not row["expected"].startswith("refuse")]
ABSENT = pytest.param("", marks=pytest.mark.skip(reason="the folder ../shared is absent"))


@pytest.fixture
def as_on_linux(request):
    """On Linux, records what it is given. Elsewhere, compares it with that record."""

    def check(found):
        if VERDICTS in os.environ:
            record = Path(os.environ[VERDICTS], f"{request.node.name}.json")
            if sys.platform == "linux":
                record.write_text(json.dumps(found))
            else:
                assert found == json.loads(record.read_text())

    return check


def whole_job(drawing):
    """Click the four buttons, replay what they bake, and give the verdicts."""
    ops.test_shellability(patient=True)
    found = {"vertices": len(drawing.data.vertices), "from above": answers()}
    assert len(found["from above"]) == 4
    ops.find_shelling_direction()
    found["after the search"] = answers()
    ops.sink(length=6)
    assert_sinks(active())
    choose(drawing)
    ops.morph(length=12)
    path = assert_plays(active())
    assert np.abs(path[0] - path[len(path) // 2]).max() > 0.1
    return found


def large_sphere(segments, rings):
    """Turned, so that no edge lies along a meridian."""
    primitive("uv_sphere", segments=segments, ring_count=rings, rotation=(0.3, 0.2, 0.1))
    ops.make_triangulation()
    return active()


@pytest.mark.skipif(INSTALLED not in os.environ, reason="only `test --windows` installs the zip")
def test_this_is_the_zip_in_windows_blender():
    import scipy

    assert bpy.app.build_platform == b"Windows"
    assert np.arange(1).dtype == np.int32
    for module in (sys.modules[EXTENSION], scipy):
        assert Path(module.__file__).is_relative_to(os.environ[INSTALLED])
    assert list(Path(sys.modules[EXTENSION].__file__).parent.glob("wheels/scipy*win_amd64.whl"))


@pytest.mark.alone
def test_scipy_survives_disabling_enabling_and_a_restart():
    start = "from tools.scratch_blender import *\nenable_checkout()\nimport bpy\n"
    start += "bpy.ops.mesh.primitive_cube_add()\nbpy.ops.spheremorph.sink()\n"
    toggle = "bpy.ops.preferences.addon_disable(module=EXTENSION)\n"
    toggle += "bpy.ops.preferences.addon_enable(module=EXTENSION)\n"
    run(sys.executable, "-c", f"{start}{toggle}leave(0)")
    assert "Cube Sink" in run(sys.executable, "-c", f"{start}leave(0)")


def test_the_cube(as_on_linux):
    primitive("cube")
    ops.make_triangulation()
    found = whole_job(active())
    assert all(found["from above"].values()) and found["after the search"]["Shellable"]
    as_on_linux(found)


def test_suzanne(as_on_linux):
    primitive("monkey")
    with pytest.raises(RuntimeError, match="holes"):
        ops.make_triangulation()
    ops.salvage(object_name=refusals()[0].name)
    as_on_linux(whole_job(active()))


def test_a_mesh_of_72_000_vertices_sinks():
    """Past 65,536 vertices, the product of two indices fits in no 32-bit integer."""
    drawing = large_sphere(360, 201)
    assert len(drawing.data.vertices) == 72_002
    ops.find_shelling_direction()
    assert answers()["Shellable"]
    ops.sink(length=2)
    keys, faces = keys_of(active()), triangles_of(active())
    assert len(faces) == 144_000 and (keys[-1, :, 2] < 0).all()
    assert oracle.is_embedding(keys[-1], faces) and oracle.is_embedding(keys[:2].sum(0), faces)


def test_a_mesh_of_72_000_vertices_is_tested_and_morphs():
    large_sphere(360, 201)
    ops.test_shellability()
    assert answers()["Shellable"] and answers()["Sinkable"] and answers()["Floatable"]
    ops.morph(length=8)
    assert_plays(active())


@pytest.mark.parametrize("name", ACCEPTED or [ABSENT])
def test_a_shared_mesh(name, as_on_linux):
    group, importer = IMPORTERS[Path(name).suffix]
    getattr(getattr(bpy.ops, group), importer)(filepath=str(SHARED / "meshes" / name))
    choose(*(obj for obj in bpy.data.objects if obj.type == "MESH"))
    ops.make_triangulation()
    as_on_linux(whole_job(active()))
