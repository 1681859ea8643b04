"""Whatever is given to the calls that make a triangulation, the answer is one or a refusal."""

import inspect

import numpy as np
import pytest

import spheremorph as sm

CORNERS = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
FACES = [(0, 1, 2), (0, 2, 3), (0, 3, 1), (1, 3, 2)]

CALLS = {
    sm.from_mesh: {"vertices": CORNERS, "polygons": FACES},
    sm.from_drawing: {"vertices": CORNERS, "polygons": FACES},
    sm.SphereTriangulation: {"vertices": CORNERS, "faces": FACES},
    **{getattr(sm.examples, name): {} for name in sm.examples.__all__},
}
SMALL = {"n": 6, "pairs": 1}
WRONG = ["word", object(), 1j, float("nan"), -1000, np.ones(2), [[1], [2, "3"]], lambda: None]


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call.__name__)
def test_a_wrong_argument_is_an_input_error(call):
    names = inspect.signature(call).parameters
    good = CALLS[call] | {name: SMALL[name] for name in names if name in SMALL}
    for name in names:
        for wrong in WRONG:
            with pytest.raises(sm.InputError):
                call(**good | {name: wrong})


@pytest.mark.parametrize(
    "name",
    ["random_hull", "flipped", "flipped_pair", "antipodal", "antipodal_pair", "equatorial_rotor"],
)
@pytest.mark.parametrize("size", [10**10, 10**400], ids=["large", "past floats"])
def test_a_size_past_the_limit_is_a_limit_error(name, size):
    with pytest.raises(sm.LimitError):
        getattr(sm.examples, name)(size)
