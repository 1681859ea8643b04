import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import spheremorph as sm
from support.morphs import assert_embedded_throughout, drawing
from support.oracle import directions
from support.polygon_graphs import prism
from support.shared import CASES, case


def assert_sinks(t, pole=(0, 0, 1), **options):
    morph = sm.sink(t, pole, **options)
    assert_embedded_throughout(morph)
    assert np.allclose(directions(morph.keys[0]), directions(t.vertices), atol=1e-7, rtol=0)
    assert (morph.keys[-1, :, 2] < 0).all()
    stage = morph.stages[-1]
    assert (stage.name, stage.last - stage.first) == ("Sink", 1)
    before, after = morph.keys[-2:].astype(float)
    assert not (before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]).any()
    assert ((before * after)[:, :2].sum(axis=1) >= 0).all()
    return morph


def least_determinant(morph):
    return np.sort(np.linalg.det(directions(morph.keys[-1])[morph.stages[0].faces]))[1]


@pytest.mark.parametrize("solution", ["centred", "paper"])
@pytest.mark.parametrize("degrees", [-20, 0, 15, 29, 29.9])
def test_schonhardt_sinks_below_thirty_degrees_without_a_rotation(degrees, solution):
    morph = assert_sinks(sm.examples.schonhardt(np.radians(degrees)), solution=solution)
    assert len(morph.keys) == 2
    assert morph.notes == ()


@pytest.mark.parametrize("degrees", [30, 30.1, 50])
def test_an_unsinkable_input_says_why(degrees):
    with pytest.raises(sm.NotSinkableError, match=r"3 faces.*Find Sinking Direction") as caught:
        sm.sink(sm.examples.schonhardt(np.radians(degrees)))
    assert len(caught.value.faces) == 3


@pytest.mark.parametrize("pole", [(0.3, 1, 0.1), (0, 0, -5), (1e-4, 2e-4, 1)])
def test_the_rotation_is_rigid_and_brings_the_pole_up(pole):
    t = sm.examples.random_hull(40, 2)
    morph = assert_sinks(t, pole)
    assert [stage.name for stage in morph.stages] == ["Rotate", "Sink"]
    assert np.allclose(morph.keys[-2, :, 2], t.vertices @ directions(pole), atol=1e-6)
    for position in np.arange(0, len(morph.keys) - 2, 0.5):
        points = drawing(morph, position)
        assert np.allclose(points @ points.T, t.vertices @ t.vertices.T, atol=0.01)


def test_a_pole_on_a_vertex_is_nudged_and_the_result_says_so():
    t = sm.examples.shaddock(-0.3)
    (note,) = assert_sinks(t, t.vertices[0]).notes
    assert "nudged" in note


def test_a_pole_a_hair_from_an_edge_still_gives_fat_faces():
    t = sm.examples.shaddock(-0.3)
    morph = assert_sinks(t, t.vertices[t.edges[0]].sum(axis=0) + 1e-9)
    assert least_determinant(morph) > 1e-4
    assert "nudged" in morph.notes[0]


def test_the_centred_sink_is_fatter_than_the_papers_and_fills_the_hemisphere():
    t = sm.examples.random_hull(300, 0)
    centred, paper = assert_sinks(t), assert_sinks(t, solution="paper")
    assert least_determinant(centred) > 10 * least_determinant(paper)
    # Even spreading makes the heights uniform between the rim, near −0.25, and −1.
    quartiles = np.quantile(-directions(centred.keys[-1])[:, 2], [0.25, 0.75])
    assert np.allclose(quartiles, [0.44, 0.81], atol=0.12)


def test_the_cap_of_a_cylinder_stays_convex():
    t = prism(32, top=1, bottom=-1)
    cap = assert_sinks(t).keys[-1, list(t.polygons[1])].astype(float)
    corners = np.stack([np.roll(cap, step, axis=0) for step in (2, 1, 0)], axis=1)
    assert (np.linalg.det(corners) > 0).all()


def test_lengths_do_not_matter():
    t = sm.examples.flipped(40, 0)
    pole = sm.find_sinking_direction(t).direction
    assert_sinks(t.moved(t.vertices * np.logspace(-100, 100, 40)[:, None]), pole)


@pytest.mark.parametrize("seed", range(12))
def test_a_drawing_with_an_everted_face_sinks_from_any_sinking_direction(seed):
    t = sm.drawing_at(sm.sink(sm.examples.random_hull(12, seed)), -1)
    poles = [(0, 0, 1), (0.01, 0, -1), (1, 0, 0.01), Rotation.random(random_state=seed).as_rotvec()]
    sinking = [pole for pole in poles if sm.sinkability(t, pole).sinkable]
    assert len(sinking) >= 2
    for pole in sinking:
        assert_sinks(t, pole)


def test_faces_below_float32_are_refused_with_the_reason():
    points = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
    points.append(np.array(points[:3]).T @ (1, 1e-12, 1e-12))
    faces = [(0, 1, 4), (1, 2, 4), (2, 0, 4), (0, 2, 3), (0, 3, 1), (1, 3, 2)]
    with pytest.raises(sm.MorphError, match="too thin for the float32"):
        sm.sink(sm.SphereTriangulation(points, faces), (0.1, 0.3, 1))


def test_progress_rises_and_can_cancel():
    t, seen = sm.examples.random_hull(50, 0), []
    sm.sink(t, progress=lambda fraction, label: seen.append(fraction))
    assert len(seen) > 3
    assert seen == sorted(seen)
    with pytest.raises(sm.Cancelled):
        sm.sink(t, progress=lambda fraction, label: fraction < 0.3)


@pytest.mark.parametrize("name", [f"{f}_{i}" for f in ("flipped", "antipodal") for i in (1, 2, 3)])
def test_every_reference_pole_that_is_sinkable_sinks(name):
    t = case(name)
    rows = [line.split() for line in (CASES / "verdicts.tsv").read_text().splitlines()]
    poles = [np.array(row[1:4], float) for row in rows if row[0] == f"{name}.obj" and row[5] == "1"]
    for pole in poles[:40]:
        assert (sm.sink(t, pole).keys[-1, :, 2] < 0).all()
    assert_sinks(t, poles[0])
