import numpy as np
import pytest

import spheremorph as sm
from support.morphs import assert_draws_the_graph, assert_embedded_throughout, assert_joins, drawing
from support.polygon_graphs import darts, prism


def speeds(morph, timing, first, last):
    """How far the vertices move in each frame: the typical one plus the fastest."""
    positions = np.interp(np.arange(first, last + 1), timing.times, timing.positions)
    moves = np.linalg.norm(np.diff([drawing(morph, p) for p in positions], axis=0), axis=2)
    return np.sqrt((moves**2).mean(axis=1)) + moves.max(axis=1)


def test_a_sink_whose_lengths_differ_widely_is_even_and_eased():
    morph = sm.sink(sm.examples.random_hull(2000, 0))
    assert np.linalg.norm(morph.keys[-1], axis=1).max() > 30
    moved = speeds(morph, sm.pace(morph, 60), 0, 60)
    eased = np.sin(np.pi * (np.arange(60) + 0.5) / 60)
    assert np.allclose(moved / moved.sum(), eased / eased.sum(), atol=0.004)


@pytest.mark.parametrize("length", [1, 20, 200])
@pytest.mark.parametrize("unidirectional", [False, True])
def test_every_key_is_reached_in_order_at_times_that_float32_holds(length, unidirectional):
    morph = sm.morph(*sm.examples.flipped_pair(20, 0), unidirectional=unidirectional)
    timing = sm.pace(morph, length)
    assert timing.times[0] == 0
    assert timing.times[-1] == length or length < 20
    assert np.diff(timing.times).min() >= 1 / 32
    assert np.diff(timing.positions).min() >= 0
    assert set(range(len(morph.keys))) <= set(timing.positions)
    assert np.array_equal((timing.times + 1e5).astype(np.float32), timing.times + 1e5)
    for stage, frames in zip(morph.stages, timing.stage_frames, strict=True):
        assert np.interp(frames, timing.times, timing.positions).tolist() == [
            stage.first,
            stage.last,
        ]


def test_holds_are_rests_between_stages():
    morph = sm.morph(sm.examples.shaddock(0.5))
    timing = sm.pace(morph, 100, holds=[4, 9])
    (_, a), (b, c), (d, end) = timing.stage_frames
    assert (b - a, d - c, end) == (4, 9, 100)
    assert not speeds(morph, timing, c, d).any()


def test_a_change_of_diagonals_does_not_interrupt_the_motion():
    morph = sm.morph(darts(0), darts(1), "full")
    timing = sm.pace(morph, 80, holds=10)
    assert len(morph.stages) > 1
    moved = speeds(morph, timing, 0, 80)
    assert moved[20:60].min() > 0.5 * moved.max()


@pytest.mark.parametrize(
    "options",
    [{"length": 0}, {"length": 2.5}, {"length": 9, "holds": -1}, {"length": 9, "holds": [1, 2, 3]}],
)
def test_bad_timing_is_refused(options):
    with pytest.raises(sm.InputError, match="whole number"):
        sm.pace(sm.morph(sm.examples.shaddock(0.5)), **options)


@pytest.mark.parametrize("second", ["sink", "full", "one_bend"])
@pytest.mark.parametrize("first", ["sink", "full", "one_bend"])
def test_morphs_chain(first, second):
    a, b, c = prism(4, top=-0.3, bottom=-2), darts(0), darts(1)
    there = sm.morph(a, b, first)
    whole = sm.chain(there, sm.morph(sm.drawing_at(there, -1), c, second))
    assert_embedded_throughout(whole, samples=(0, 0.5, 1))
    assert_joins(whole, a, c)
    assert_draws_the_graph(whole, a, bends=True)
    assert np.array_equal(whole.keys[: len(there.keys), : there.keys.shape[1]], there.keys)


def test_a_morph_can_follow_a_sink():
    t = sm.examples.random_hull(50, 0)
    sunk = sm.sink(t)
    whole = sm.chain(sunk, sm.morph(sm.drawing_at(sunk, -1), t))
    assert_embedded_throughout(whole, samples=(0, 0.5, 1))
    assert_joins(whole, t, t)


def test_morphs_that_do_not_meet_are_not_chained():
    sunk = sm.sink(sm.examples.shaddock(0.1))
    with pytest.raises(sm.InputError, match="does not start where"):
        sm.chain(sunk, sunk)
    with pytest.raises(sm.InputError, match="another graph"):
        sm.chain(sunk, sm.sink(sm.examples.schonhardt(0.1)))
