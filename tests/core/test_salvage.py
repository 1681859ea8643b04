"""Salvage cuts handles and splits pinches, and says how much it keeps."""

import numpy as np
import pytest

import spheremorph as sm
from support import models
from support.drawing_checks import check_drawing
from support.mesh_files import read_mesh
from support.shared import SHARED, needs_shared


def torus(along, around, tube):
    """Quads on a ring of radius 1."""
    u, v = np.meshgrid(*(2 * np.pi * np.arange(k) / k for k in (along, around)), indexing="ij")
    radius = 1 + tube * np.cos(v)
    points = np.stack([radius * np.cos(u), radius * np.sin(u), tube * np.sin(v)], axis=-1)
    a = np.arange(along * around).reshape(along, around)
    b = np.roll(a, -1, axis=0)
    quads = np.stack([a, b, np.roll(b, -1, axis=1), np.roll(a, -1, axis=1)], axis=-1)
    return points.reshape(-1, 3), quads.reshape(-1, 4).tolist()


def sieve(columns, rows):
    """A plate with a square hole in each of columns × rows places."""
    cells = np.ndindex(2 * columns + 1, 2 * rows + 1, 1)
    return models.voxels([(x, y, z) for x, y, z in cells if not (x % 2 and y % 2)])


def salvaged(points, polygons):
    """The drawing, after checking that it has all the mesh's polygons, first and in order."""
    t = sm.from_mesh(points, polygons, salvage=True)
    check_drawing(t)
    sources = t.provenance.source_vertices
    assert [set(sources[list(p)]) for p in t.polygons[: len(polygons)]] == list(map(set, polygons))
    return t


@pytest.mark.parametrize(("tube", "loop"), [(0.2, 12), (0.8, 20)], ids=["thin", "fat"])
def test_a_ring_is_cut_the_shorter_way_round(tube, loop):
    points, quads = torus(20, 12, tube)
    with pytest.raises(sm.MeshError, match="Cut it, which keeps every vertex") as caught:
        sm.from_mesh(points, quads)
    assert caught.value.salvage_share == 1
    t = salvaged(points, quads)
    assert t.provenance.repairs == ("cut 1 handle",)
    assert [len(lid) for lid in t.polygons[len(quads) :]] == [loop, loop]


@pytest.mark.parametrize(("columns", "rows"), [(2, 1), (6, 5)])
def test_each_hole_through_a_plate_costs_one_loop_of_four_edges(columns, rows):
    points, quads = sieve(columns, rows)
    t = salvaged(points, quads)
    assert t.provenance.repairs == (f"cut {columns * rows} handles",)
    lids = [len(lid) for lid in t.polygons[len(quads) :]]
    assert len(lids) == 2 * columns * rows and np.median(lids) == 4


@pytest.mark.parametrize("seed", range(12))
def test_any_heap_of_cubes_is_salvaged_or_refused_as_foretold(seed):
    """Such heaps have handles, pinches, non-manifold edges and cavities all at once."""
    cells = np.argwhere(np.random.default_rng(seed).random((5, 5, 3)) < 0.5 + seed / 30)
    points, quads = models.voxels(list(map(tuple, cells.tolist())))
    with pytest.raises(sm.MeshError) as caught:
        sm.from_mesh(points, quads)
    if not caught.value.repairable:
        assert "non-manifold edges" in caught.value.causes
        return
    t = sm.from_mesh(points, quads, salvage=True)
    check_drawing(t)
    kept = set(t.provenance.source_vertices) - {-1}
    assert len(kept) == round(caught.value.salvage_share * len(points))


def test_a_sphere_that_touches_itself_is_parted_there():
    points, polygons = models.uv_sphere(8, 6)
    low, high = np.argmin(points[:, 2]), np.argmax(points[:, 2])
    points[low] = 0
    pinched = [[low if vertex == high else vertex for vertex in loop] for loop in polygons]
    assert "split 1 pinched vertex" in salvaged(points, pinched).provenance.repairs


def test_salvage_says_how_little_it_keeps():
    points, quads = models.voxels([(2 * x, 0, 0) for x in range(120)])
    with pytest.raises(sm.MeshError, match="which keeps 8 of 960 vertices") as caught:
        sm.from_mesh(points, quads)
    assert caught.value.salvage_share == 8 / 960
    assert "kept 8 vertices of 960" in sm.from_mesh(points, quads, salvage=True).provenance.repairs


@needs_shared
def test_a_machined_part_sinks_once_its_nine_handles_are_cut(tmp_path):
    (path := tmp_path / "part.stl").write_bytes((SHARED / "models/featuretype.STL").read_bytes())
    t = sm.from_mesh(*read_mesh(path), salvage=True)
    check_drawing(t)
    assert "cut 9 handles" in t.provenance.repairs
    assert sm.sink(t, sm.find_sinking_direction(t).direction)
