"""The direction map, against poles that are tested at random."""

import numpy as np
import pytest

import spheremorph as sm
from support import oracle

POLES = oracle.directions(np.random.default_rng(1).normal(size=(400_000, 3)))


@pytest.mark.parametrize("t", [sm.examples.schonhardt(0.6), sm.examples.shaddock(0.87)])
def test_the_shares_are_within_a_fifth_of_a_point(t):
    found, sampled = sm.direction_map(t), sm.survey(t, POLES)
    assert found.shellable_share == pytest.approx(sampled.shellable.mean(), abs=0.002)
    assert found.sinkable_share == pytest.approx(sampled.sinkable.mean(), abs=0.002)
    assert sum(level.share for level in found.levels) == pytest.approx(1)
    # Each border runs within two pixels, at 1080p, of where the verdict changes.
    for border in found.levels[2].borders:
        tails, heads = border, np.roll(border, -1, axis=0)
        middles, left = oracle.directions(tails + heads), oracle.directions(np.cross(tails, heads))
        inside, outside = (
            sm.survey(t, middles + side * 0.004 * left).shellable for side in (1, -1)
        )
        assert np.average(inside & ~outside, weights=np.linalg.norm(heads - tails, axis=1)) > 0.93


def test_a_region_that_random_poles_miss_is_shown():
    t = sm.examples.schonhardt(0.8)
    squashed = t.moved(t.vertices * (1, 1, 1e-5))
    assert not sm.survey(squashed, POLES[:3000]).shellable.any()
    found = sm.direction_map(squashed, 4)
    specks = found.levels[-1].specks
    assert len(specks) and sm.survey(squashed, specks).shellable.all()
    assert found.legend.rows[0][:2] == ("Shellable", "< 0.1%") and 'id="specks"' in sm.figure_svg(
        found
    )


def test_shading_follows_the_spectral_radius():
    found = sm.direction_map(t := sm.examples.unshellable(), 3, shaded=True)
    radii = sm.survey(t, found.poles[found.face_poles], radii=True).radii
    assert (found.face_levels == 4 - np.digitize(radii, [1 / 3, 2 / 3, 1, 1.5])).mean() > 0.99
    assert (found.shellable_share, round(found.sinkable_share, 9)) == (0, 1)
