"""Other people's meshes, and the reference cases."""

import csv

import numpy as np
import pytest

import spheremorph as sm
from support.drawing_checks import check_drawing, same_directions, thinnest
from support.mesh_files import read_mesh
from support.shared import SHARED, needs_shared

pytestmark = needs_shared

INDEX = SHARED / "meshes" / "index.tsv"
ROWS = csv.DictReader(INDEX.read_text().splitlines(), delimiter="\t") if INDEX.exists() else []
EXPECTED = {row["file"]: row["expected"] for row in ROWS}

CAUSES = {
    "torus.obj": {"handles": 1},
    "suzanne.obj": {"holes": 4, "pieces": 3},
    "cow_pinched.obj": {"pinched vertices": 1},
    "platonic_shelf.obj": {"pieces": 5},
    "moebius.obj": {"holes": 1, "one-sided": 1},
    "gyrobifastigium.obj": {"holes": 1, "non-manifold edges": 3},
}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_mesh_does_what_the_index_says(name):
    mesh, expected = read_mesh(SHARED / "meshes" / name), EXPECTED[name]
    if expected.startswith("refuse"):
        with pytest.raises(sm.MeshError) as caught:
            sm.from_mesh(*mesh)
        assert caught.value.causes == CAUSES[name]
        return
    t = sm.from_mesh(*mesh)
    check_drawing(t)
    assert (t.provenance.method == "map") == expected.startswith("map")
    assert thinnest(t) > 4e-3
    assert (sm.sink(t, (0, 0, 1)).keys[-1, :, 2] < 0).all()
    repairs = " ".join(t.provenance.repairs)
    assert ("welded" in repairs) == (not name.endswith(".obj"))
    assert ("turned" in repairs) == ("wound" in expected or "winding" in expected)


def test_suzanne_is_salvaged():
    t = sm.from_mesh(*read_mesh(SHARED / "meshes" / "suzanne.obj"), salvage=True)
    check_drawing(t)
    assert t.provenance.repairs == (
        "dropped 2 smaller pieces",
        "closed 2 holes",
        "kept 441 vertices of 507",
    )


@pytest.mark.parametrize("path", sorted((SHARED / "cases").glob("*.obj")), ids=lambda p: p.stem)
def test_each_case_comes_through_unchanged(path):
    points, faces = read_mesh(path)
    t = sm.from_mesh(points, faces)
    assert t.provenance.repairs == ()
    assert np.array_equal(t.faces, faces)
    assert same_directions(t.vertices, points)
