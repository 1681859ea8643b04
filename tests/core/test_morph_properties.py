"""Drawings on a small lattice are full of ties: shared longitudes, exact hemispheres, symmetry."""

from itertools import product

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.spatial import ConvexHull, QhullError

import spheremorph as sm
from support.morphs import assert_embedded_throughout, assert_joins
from support.oracle import directions

LATTICE = [p for p in product(range(-2, 3), repeat=3) if np.gcd.reduce(p) == 1]
SOUTH = [p for p in LATTICE if p[2] <= 0]


@st.composite
def drawings(draw):
    pool = draw(st.sampled_from([LATTICE, SOUTH]))
    points = np.array(draw(st.lists(st.sampled_from(pool), min_size=4, max_size=12, unique=True)))
    on_sphere = directions(points)
    try:
        faces = ConvexHull(on_sphere).simplices
        outward = np.linalg.det(on_sphere[faces] - on_sphere.mean(axis=0)) > 0
        faces = np.where(outward[:, None], faces, faces[:, ::-1])
        return sm.SphereTriangulation(points * 0.625, faces)
    except (QhullError, sm.MeshError):
        return assume(False)


@settings(max_examples=120)
@given(drawings(), st.sampled_from(LATTICE))
def test_whatever_is_sinkable_sinks(t, pole):
    assume(sm.sinkability(t, pole).sinkable)
    morph = sm.sink(t, pole)
    assert_embedded_throughout(morph, samples=(0.3, 1))
    assert (morph.keys[-1, :, 2] < 0).all()


@settings(max_examples=40)
@given(drawings(), st.sampled_from(["sink", "full", "one_bend"]))
def test_a_drawing_morphs_to_a_turned_copy(t, method):
    assume(method != "full" or t.everted is None)
    target = t.moved(t.vertices[:, [1, 2, 0]] * (-1, -1, 1))
    morph = sm.morph(t, target, method)
    assert_embedded_throughout(morph, method == "full", samples=(0.3, 1))
    assert_joins(morph, t, target)


def test_a_face_that_is_exactly_a_hemisphere_can_be_turned():
    points = [(1, 0, 0), (-1, 1, 0), (-1, -1, 0), (0, 0, -1)]
    t = sm.SphereTriangulation(points, [(0, 1, 2), (1, 0, 3), (2, 1, 3), (0, 2, 3)])
    assert_embedded_throughout(sm.sink(t, (0.2, 0.3, -1)))
