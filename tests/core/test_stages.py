import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest

import spheremorph as sm
from support import awkward
from support.oracle import directions

TWISTED = sm.examples.schonhardt(0.3)


def as_format_1_stores_it(morph):
    stages = [sm.Stage(s.name, s.first, s.last, s.faces, s.face_polygons) for s in morph.stages]
    return sm.Morph(morph.keys, stages)


def kinds(morph):
    return [stage.kind for stage in morph.stages]


@pytest.mark.parametrize("read", [lambda morph: morph, as_format_1_stores_it])
@pytest.mark.parametrize(
    "make",
    [
        lambda: sm.sink(TWISTED, (0, 0, -1)),
        lambda: sm.sink(TWISTED, (0.1, 1, 0.2)),
        lambda: sm.morph(*sm.examples.flipped_pair(20, 1)),
        lambda: sm.morph(*sm.examples.flipped_pair(20, 1), "one_bend"),
    ],
)
def test_a_rotation_stage_knows_where_each_key_is(make, read):
    morph = read(make())
    assert morph.stages[0].kind == "rotate"
    for stage in morph.stages:
        assert (stage.turn is not None) == stage.name.startswith("Rotate")
        keys = directions(morph.keys[:, np.unique(stage.faces)].reshape(-1, 3))
        keys = keys.reshape(len(morph.keys), -1, 3)
        if stage.turn is not None:
            for key in range(stage.first, stage.last + 1):
                turned = keys[stage.first] @ stage.rotation_at(key).T
                assert np.allclose(turned, keys[key], atol=1e-5)


def test_a_nudge_is_told_from_a_turn():
    nudged = sm.sink(awkward.globe(8, 5))
    assert [stage.name for stage in nudged.stages] == ["Rotate", "Sink"]
    assert kinds(nudged) == kinds(as_format_1_stores_it(nudged)) == ["nudge", "sink"]
    assert kinds(sm.sink(TWISTED, (0.01, 0, 1))) == ["rotate", "sink"]


def test_a_chain_keeps_names_and_kinds():
    first = sm.sink(TWISTED)
    first = sm.Morph(first.keys, [replace(first.stages[0], name="Down", kind=None)])
    both = sm.chain(first, sm.sink(sm.drawing_at(first, -1)))
    assert [(s.name, s.kind) for s in both.stages] == [("Down", "other"), ("Sink", "sink")]


@pytest.mark.parametrize(
    "passed", [lambda m: m, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))]
)
def test_nothing_changes_a_morph(passed):
    made = sm.sink(TWISTED, (0, 1, 0))
    morph = passed(made)
    assert np.array_equal(morph.keys, made.keys)
    assert kinds(morph) == kinds(made)
    stage = morph.stages[0]
    for owner, name in ((morph, "keys"), (morph, "stages"), (stage, "faces")):
        with pytest.raises(AttributeError):
            setattr(owner, name, None)
        with pytest.raises(AttributeError):
            delattr(owner, name)
    for array in (morph.keys, stage.faces, stage.face_polygons, stage.seam, stage.turn):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.setflags(write=True)


def test_a_morph_does_not_share_the_callers_arrays():
    made = sm.sink(TWISTED)
    keys, faces = made.keys.copy(), TWISTED.faces.copy()
    morph = sm.Morph(keys, [sm.Stage("Sink", 0, 1, faces, np.arange(8))])
    keys[:], faces[:] = 0, 0
    assert np.array_equal(morph.keys, made.keys)
    assert np.array_equal(morph.stages[0].faces, TWISTED.faces)
