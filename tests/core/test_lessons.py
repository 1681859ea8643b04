"""Attempts that fail, boards of verdicts, and the clip's own edits."""

from math import radians

import numpy as np
import pytest

import spheremorph as sm
from support import oracle


def signs(points, faces):
    return np.sign(np.linalg.det(np.asarray(points, dtype=float)[faces]))


def shown(clip, frame):
    position = np.interp(frame, clip.played.times, clip.played.positions)
    key, share = int(position), position % 1
    return (1 - share) * clip.keys[key] + share * clip.keys[key + (share > 0)]


@pytest.mark.parametrize("seed", range(6))
def test_the_first_fold_is_where_dense_sampling_finds_it(seed):
    a, b = sm.examples.flipped_pair(12, seed) if seed else sm.examples.folding_pair()
    start, end = oracle.directions(a.vertices), oracle.directions(b.vertices)
    times = np.linspace(0, 1, 2001)
    folded = np.array([signs((1 - s) * start + s * end, a.faces) < 0 for s in times])
    fold = sm.first_fold(a, b)
    if fold is None:
        assert seed and not folded.any()
    else:
        first = folded.any(axis=1).argmax()
        assert times[first - 1] <= fold.time <= times[first] and folded[first, fold.face]


def test_a_face_that_everts_does_not_fold():
    t = sm.examples.schonhardt(-0.3)
    lowered = t.moved(t.vertices - np.array([0, 0, 1.0]))
    assert lowered.everted is not None and sm.first_fold(t, lowered) is None
    assert "nothing folds" in sm.straight_blend(t, lowered).steps[-1].note


def test_a_blend_stops_past_its_fold_and_leaves_the_morph_certified():
    a, b = sm.examples.folding_pair()
    clip = sm.straight_blend(a, b)
    blend = clip.steps[-1]
    assert "Fails" in blend.title and np.array_equal(*clip.morph.keys)
    assert signs(shown(clip, blend.end), a.faces)[sm.first_fold(a, b).face] < 0
    longer = clip.appended(sm.Clip(sm.morph(sm.drawing_at(clip.morph, -1), b)), 5)
    after = longer.steps[2].start
    assert all(oracle.is_embedding(shown(longer, f), a.faces) for f in (0, after, after + 1))


@pytest.mark.parametrize(
    ("t", "most"),
    [
        (sm.examples.schonhardt(radians(33)), 1),
        (sm.examples.schonhardt(radians(58)), 1),
        (sm.examples.shaddock(radians(50)), 2),
        (sm.examples.acute_unsinkable(), 11),
    ],
)
def test_a_chase_keeps_to_longitudes_and_always_has_a_folded_face(t, most):
    clip = sm.Clip(t, [sm.Step("ring")])
    start, keys = clip.keys[2], clip.keys[3:].astype(float)
    assert len(keys) >= 4 and (keys[..., 2] < 0).all() and "fails" in clip.steps[0].note
    np.testing.assert_allclose(
        keys[..., :2], np.broadcast_to(start[:, :2], keys[..., :2].shape), atol=1e-5
    )
    down = t.faces[sm.directed_graphs(t).face_kinds == 3]
    folded = [tuple(np.flatnonzero(signs(key, down) < 0)) for key in keys]
    assert all(1 <= len(faces) <= most for faces in folded) and len(set(folded)) >= 3
    assert oracle.directions(keys[-1])[:, 2].min() < -0.99


def test_a_twist_stops_at_the_papers_angles_and_each_frame_has_its_own_verdicts():
    clip = sm.twist(sm.examples.schonhardt, radians(-20), radians(45))
    assert [step.goal[1] for step in clip.steps] == [0, 30, 45]
    for frame, readout in clip.readouts[::7]:
        t = sm.SphereTriangulation(shown(clip, frame), clip.morph.stages[0].faces)
        assert readout.shellable == sm.shellability(t).shellable
        assert readout.sinkable == sm.sinkability(t).sinkable == (readout.radius < 1)


def test_the_pole_passes_all_three_standings_with_a_true_cycle():
    t = sm.examples.schonhardt(radians(32))
    clip = sm.move_the_pole(t)
    standings = [readout.sinkable + readout.shellable for _, readout in clip.readouts]
    assert standings == sorted(standings) and set(standings) == {0, 1, 2}
    for cue in clip.cues:
        arcs = set(map(tuple, sm.directed_graphs(t, clip.pole_at(cue.frame)).dual.tolist()))
        assert arcs >= set(zip(cue.cycle.tolist(), np.roll(cue.cycle, -1).tolist(), strict=True))


@pytest.mark.parametrize("frequency", [1, 2])
def test_a_shelling_fills_polygons_whole_and_from_the_north(frequency):
    t = sm.examples.fullerene(frequency)
    graphs = sm.directed_graphs(t, (0.1, 0.2, 1))
    tails, heads = graphs.turns[graphs.dual.T]
    assert (tails <= heads).all() and graphs.turns.min() == 1
    assert graphs.turns.max() == t.face_polygons.max() + 1


def test_a_clip_edits_itself_and_refuses_what_would_be_false():
    clip = sm.Clip(sm.sink(sm.examples.schonhardt(0.3)))
    told = clip.inserted(0, sm.Step("cycle")).inserted(1, sm.Step("target")).moved(1, 0)
    assert [step.kind for step in told.steps] == ["target", "cycle", "sink"]
    np.testing.assert_array_equal(shown(told, 10), clip.morph.keys[-1])
    assert sum(step.length for step in told.retimed(90, 4).steps) == 90
    assert len(told.removed(2).morph.keys) == 2 and len(told.removed(0).steps) == 2
    for wrong in (
        lambda: told.inserted(0, sm.Step("shelled")),
        lambda: told.inserted(0, sm.Step("sunk")),
        lambda: clip.removed(0),
    ):
        with pytest.raises(sm.InputError):
            wrong()


def test_a_formula_reaches_figures_and_latex_only_as_outlines():
    step = sm.Step("show", title=r"In $O(n^{\omega/2})$ time", maths=True)
    clip = sm.Clip(sm.examples.schonhardt(0.3), [step])
    texts = [write(clip, frame=0) for write in (sm.figure_svg, sm.figure_tikz, sm.figure_ipe)]
    for text in (*texts, sm.latex_text(step.title, maths=True)):
        assert "omega" not in text and len(text) > 3000
    with pytest.raises(sm.InputError, match=r"character 2: \\input is not known"):
        sm.latex_text(r"$\input{x}$", maths=True)


def test_a_default_that_is_written_out_changes_nothing_and_a_clip_is_resampled():
    morph = sm.sink(sm.examples.schonhardt(0.3))
    assert sm.figure_svg(morph) == sm.figure_svg(morph, pole=[0, 0, 1], eye=[0.0, -0.94, 0.34])
    assert len(sm.resample(sm.Clip(morph, length=5)).positions) == 6
