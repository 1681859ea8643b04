"""Every argument of every analysis and morph call, given every kind of wrong value."""

import inspect
import pickle

import numpy as np
import pytest

import spheremorph as sm
from spheremorph import analysis, morphs

T = sm.examples.schonhardt(0.3)
SUNK = sm.sink(T)
TURNED = sm.sink(T, (0, 1, 0))
STAGE = {"name": "Sink", "first": 0, "last": 1, "faces": T.faces, "face_polygons": T.face_polygons}

GOOD = {
    "Morph": {"keys": SUNK.keys, "stages": SUNK.stages},
    "Stage": STAGE,
    "certificate": {"t": T, "verdict": sm.sinkability(T)},
    "chain": {"first": SUNK, "second": sm.sink(sm.drawing_at(SUNK, -1))},
    "drawing_at": {"morph": SUNK, "key": 0},
    "morph": {"source": T, "target": T},
    "pace": {"morph": TURNED, "length": 20},
    "polar_region": {"t": T, "cycle": sm.shellability(T).cycle},
    "survey": {"t": T, "directions": [(0, 0, 1)]},
}
WRONG = [
    object(),
    "nonsense",
    b"xyz",
    -2,
    1.5,
    float("nan"),
    1j,
    {1: 2},
    [[1, 2], [3]],
    [None, None, None],
    np.array([1j, 2, 3]),
    np.full((2, 3), np.nan),
    np.array(0.5),
    lambda: None,
]
CALLS = ["Morph", "Stage"] + [n for n in (*analysis.__all__, *morphs.__all__) if n.islower()]


@pytest.mark.parametrize("name", CALLS)
def test_a_wrong_argument_is_an_input_error(name):
    call, good = getattr(sm, name), GOOD.get(name, {"t": T})
    call(**good)
    for argument, parameter in inspect.signature(call).parameters.items():
        values = WRONG if parameter.default in (None, False) else [*WRONG, None]
        for value in values:
            if (argument, type(value)) == ("name", str):
                continue
            try:
                call(**{**good, argument: value})
            except sm.InputError:
                continue
            pytest.fail(f"{name} took {argument}={value!r}")


@pytest.mark.parametrize(
    "call",
    [
        lambda: sm.pace(SUNK, 10**10),
        lambda: sm.pace(TURNED, 10, holds=10**30),
        lambda: sm.pace(TURNED, 10, holds=[2**19]),
        lambda: sm.find_shelling_direction(T, random_tries=10**12),
        lambda: sm.Morph(np.broadcast_to(0.0, (10**5, 10**5, 3)), SUNK.stages),
    ],
)
def test_too_much_is_a_limit_error(call):
    with pytest.raises(sm.LimitError, match="limit"):
        call()


@pytest.mark.parametrize("name", sm.errors.__all__)
def test_an_error_crosses_to_another_process_whole(name):
    details = {
        "MeshError": {"causes": {"holes": 2}, "edges": [(1, 2)], "repairable": True},
        "NotSinkableError": {"faces": [3, 4]},
    }
    error = getattr(sm, name)("The cause.", **details.get(name, {}))
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (type(error), "The cause.", vars(error))


@pytest.mark.parametrize("call", [sm.shellability, sm.sinkability, sm.floatability, sm.coherence])
def test_a_no_says_whether_it_rests_on_hidden_edges(call):
    twisted = sm.examples.schonhardt(0.6)
    assert not call(twisted).depends_on_hidden_edges
    # The prism's three sides as quadrilaterals: each is two faces across one of the longest edges.
    chords = np.linalg.norm(np.subtract(*twisted.vertices[twisted.edges.T]), axis=1)
    owners = np.arange(8)
    for edge in twisted.edges[np.argsort(chords)[-3:]]:
        one, other = np.flatnonzero(np.isin(twisted.faces, edge).sum(axis=1) == 2)
        owners[other] = one
    owners = np.unique(owners, return_inverse=True)[1]
    prism = sm.SphereTriangulation(twisted.vertices, twisted.faces, owners)
    assert pickle.loads(pickle.dumps(call(prism))).depends_on_hidden_edges
    assert not call(prism.moved(sm.examples.schonhardt(-0.1).vertices)).depends_on_hidden_edges
