"""Clips: their steps, what those claim, and the camera."""

import pickle
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import spheremorph as sm
from support import oracle

HULL = sm.examples.random_hull(30)
TWISTED, OVERTWISTED = sm.examples.schonhardt(0.3), sm.examples.schonhardt(0.9)
THROUGH_THE_SOUTH = sm.morph(sm.examples.shaddock(0.5))


def kinds(clip):
    return [step.kind for step in clip.steps]


def points_at(clip, frame):
    place = np.interp(frame, clip.timing.times, clip.timing.positions)
    key = min(int(place), len(clip.morph.keys) - 2)
    a, b = clip.morph.keys[key : key + 2].astype(float)
    return oracle.directions(a + (place - key) * (b - a))


def eye_at(shots, frame):
    frames = [shot.frame for shot in shots]
    up = np.interp(frame, frames, [shot.elevation for shot in shots])
    around = np.interp(frame, frames, [shot.azimuth for shot in shots])
    return np.array([np.cos(up) * np.sin(around), -np.cos(up) * np.cos(around), np.sin(up)])


@pytest.mark.parametrize(
    ("t", "middle"),
    [(HULL, ["shelled"]), (TWISTED, ["cycle"]), (OVERTWISTED, ["cycle", "ring", "rotate"])],
)
def test_an_explanation_takes_the_way_that_the_verdicts_give(t, middle):
    clip = pickle.loads(pickle.dumps(sm.explain(t)))
    assert kinds(clip) == ["show", "shelling", *middle, "sink", "sunk"]
    assert all(a.end + a.hold == b.start for a, b in pairwise(clip.steps))
    found = clip.findings[1]
    assert (len(found.order) == len(t.faces)) == (t is HULL)
    assert sorted(found.ring) == (sorted(sm.sinkability(t).faces) if t is OVERTWISTED else [])
    moves = next(step.start for step in clip.steps if step.stages)
    np.testing.assert_allclose(points_at(clip, moves), oracle.directions(t.vertices), atol=1e-6)
    assert (points_at(clip, clip.steps[-1].start)[:, 2] < 0).all()
    np.testing.assert_array_equal(clip.axis[:, 1:], [[0, 0, 1]])


def test_a_tilted_pole_is_tested_and_then_righted():
    clip = sm.explain(TWISTED, (0, 1, 0))
    assert kinds(clip) == ["show", "shelling", "shelled", "rotate", "sink", "sunk"]
    np.testing.assert_allclose(clip.axis[[0, -1], 1:], [(0, 1, 0), (0, 0, 1)], atol=1e-9)
    # The axis stays at one place of the drawing while that turns.
    heights = [points_at(clip, frame) @ pole for frame, *pole in clip.axis]
    assert np.ptp(heights, axis=0).max() < 0.06


def test_a_nudge_gets_no_step_of_its_own():
    corners = np.concatenate([np.eye(3), -np.eye(3)])
    faces = [(0, 1, 2), (1, 3, 2), (3, 4, 2), (4, 0, 2), (1, 0, 5), (3, 1, 5), (4, 3, 5), (0, 4, 5)]
    morph = sm.sink(sm.SphereTriangulation(corners, faces))
    assert [stage.kind for stage in morph.stages] == ["nudge", "sink"]
    assert [(s.title, s.stages, s.length) for s in sm.Clip(morph).steps] == [("Sink", 2, 120)]


@pytest.mark.parametrize(
    ("t", "kind", "cause"),
    [
        (HULL, "cycle", "no cycle"),
        (TWISTED, "shelled", "stuck"),
        (TWISTED, "ring", "is sinkable"),
        (TWISTED, "sunk", "while the drawing is sunk"),
        (TWISTED, "sink", None),
    ],
)
def test_a_step_that_would_be_untrue_is_refused(t, kind, cause):
    with pytest.raises(sm.InputError, match=cause):
        sm.Clip(t, [sm.Step(kind)])


def test_a_shelling_after_a_turn_is_of_the_new_pole():
    morph = sm.sink(OVERTWISTED, sm.find_shelling_direction(OVERTWISTED).direction)
    steps = map(sm.Step, ["shelling", "cycle", "rotate", "shelling", "shelled", "sink"])
    found = sm.Clip(morph, steps).findings
    assert len(found[0].order) < 8 and len(found[3].order) == 8


def test_a_length_is_shared_out_and_survives_being_squeezed():
    clip = sm.Clip(THROUGH_THE_SOUTH, length=240)
    assert clip.steps[-1].end == 240 == clip.timing.times[-1]
    assert set(range(len(clip.morph.keys))) <= set(clip.timing.positions)
    squeezed = sm.Clip(clip.morph, clip.steps, length=1)
    assert sm.Clip(clip.morph, squeezed.steps, length=240).steps == clip.steps
    longer = sm.Clip(clip.morph, [replace(clip.steps[0], length=500), *clip.steps[1:]])
    assert [s.length for s in longer.steps] == [500, *(s.length for s in clip.steps[1:])]
    with pytest.raises(sm.LimitError):
        sm.Clip(clip.morph, length=10**30)


@pytest.mark.parametrize(
    "clip",
    [sm.Clip(THROUGH_THE_SOUTH).staged(), sm.explain(HULL), sm.explain(OVERTWISTED)],
    ids=repr,
)
def test_the_held_camera_waits_beside_a_sink_and_then_sees_every_vertex(clip):
    shots = clip.shots()
    assert clip.staged(None) is clip
    for step in clip.steps:
        eyes = np.array([eye_at(shots, frame) for frame in range(step.start, step.end + 1)])
        if step.kind in ("sink", "unsink", "planar"):
            assert np.ptp(eyes, axis=0).max() < 1e-12
        if step.kind in ("sink", "unsink", "sunk"):
            assert np.abs(eyes[: len(eyes) // 3, 2]).max() < 0.25
        if step.kind in ("sunk", "planar"):
            assert (points_at(clip, step.end) @ eyes[-1] > 0).all()


def test_the_other_cameras():
    clip = sm.Clip(sm.sink(HULL))
    assert len(clip.shots("fixed")) == 1
    shots = clip.shots("follow")
    assert eye_at(shots, 0)[2] > 0.3 and (points_at(clip, 120) @ eye_at(shots, 120) > 0).all()
    assert {shot.azimuth for shot in sm.explain(TWISTED).shots(side=1.0)} == {1.0}


@pytest.mark.parametrize("side", [(1, 0, 0), (0, 1, 0), (-1, 0, 0)])
def test_a_full_morph_is_seen_from_the_side_that_moves(side):
    points = oracle.directions(HULL.vertices)
    near = int((points @ side).argmax())
    moved = points.copy()
    moved[near] += 1e-3 * np.cross(side, (0, 0, 1))
    stage = sm.Stage("Stay Full", 0, 1, HULL.faces, HULL.face_polygons)
    (shot,) = sm.Clip(sm.Morph([points, moved], [stage])).shots()
    assert eye_at([shot], 0) @ points[near] > 0.9


@pytest.mark.parametrize("wrong", [object(), "x", -2, 1.5, float("nan"), [None], np.zeros((3, 3))])
def test_wrong_arguments(wrong):
    clip = sm.Clip(TWISTED)
    calls = [
        lambda: sm.Step(wrong),
        lambda: sm.Step("show", wrong),
        lambda: sm.Clip(wrong),
        lambda: sm.Clip(TWISTED, wrong),
        lambda: sm.Clip(TWISTED, pole=wrong),
        lambda: sm.Clip(TWISTED, length=wrong),
        lambda: sm.explain(wrong),
        lambda: sm.explain(TWISTED, hold=wrong),
        lambda: clip.staged(wrong),
        lambda: clip.shots(wrong),
        lambda: clip.shots(turn=wrong),
    ]
    for call in calls:
        with pytest.raises(sm.InputError):
            call()
