"""``resample``, against the morph's own keys."""

import numpy as np
import pytest
from scipy.spatial import KDTree

import spheremorph as sm
from support.morphs import drawing
from support.painting import along, distances, unit

BARE = sm.FigureStyle(equator=False)
INK = sm.PALETTES["Pastel"].ink


def points_at(plain, frame):
    key = min(int(plain.positions[frame]), len(plain.keys) - 2)
    share = plain.positions[frame] - key
    return (1 - share) * plain.keys[key].astype(float) + share * plain.keys[key + 1]


@pytest.fixture(scope="module")
def sink():
    return sm.sink(sm.examples.schonhardt(0.3))


@pytest.mark.parametrize("method", ["sink", "one_bend", "full"])
def test_faces_cover_the_sphere_once_and_dots_follow_the_vertices(method):
    morph = sm.morph(sm.examples.shaddock(0.4), method=method)
    positions = np.linspace(0.01, len(morph.keys) - 1.01, 41)
    positions = positions[positions % 1 > 0.001]
    plain = sm.resample(morph, positions, style=BARE)
    inked = np.array(plain.colours)[plain.triangle_colours] == INK
    for frame, position in enumerate(positions):
        points = points_at(plain, frame)
        a, b, c = points[plain.triangles[~inked]].transpose(1, 0, 2)
        volume = np.einsum("ij,ij->i", a, np.cross(b, c)) / 6
        assert 0.98 < volume.sum() / (4 * np.pi / 3) <= np.abs(volume).sum() / (4 * np.pi / 3) < 1
        radii = np.linalg.norm(a, axis=1)
        assert np.abs(radii[radii > 0.01] - 1).max() < 0.0041
        marks = KDTree(points[np.unique(plain.triangles[inked])])
        assert min(map(len, marks.query_ball_point(drawing(morph, position)[:12], 0.043))) >= 32


def test_lines_are_great_circle_arcs(sink):
    t, style = sm.examples.schonhardt(0.3), sm.FigureStyle(equator=False, dot_size=0)
    positions = np.linspace(0, len(sink.keys) - 1, 30)
    plain = sm.resample(sink, positions, style=style)
    inked = np.unique(plain.triangles[np.array(plain.colours)[plain.triangle_colours] == INK])
    for frame, position in enumerate(positions):
        ink, ends = points_at(plain, frame)[inked], drawing(sink, position)[t.edges.T]
        assert distances(unit(ink), *ends).min(axis=1).max() < 0.016
        assert KDTree(ink).query(along(*ends, np.linspace(0, 1, 20)))[0].max() < 0.08


def test_a_general_graph_shows_its_own_edges_only():
    t = sm.from_graph([(0, 1), (1, 2), (2, 3), (1, 4)])
    morph = sm.sink(t)
    plain = sm.resample(morph, [0, len(morph.keys) - 1], style=BARE)
    inked = np.unique(plain.triangles[np.array(plain.colours)[plain.triangle_colours] == INK])
    ends = drawing(morph, len(morph.keys) - 1)[t.graph_edges.T]
    assert distances(unit(points_at(plain, 1)[inked]), *ends).min(axis=1).max() < 0.04


def test_held_frames_share_a_key(sink):
    last = len(sink.keys) - 1
    plain = sm.resample(sink, [0, 0, 0, last, last])
    assert len(plain.keys) == 2 and plain.positions.tolist() == [0, 0, 0, 1, 1]


@pytest.mark.parametrize(
    "wrong",
    [
        {"positions": []},
        {"positions": [-1]},
        {"positions": [np.nan]},
        {"pole": (0, 0, 0)},
        {"roundness": 0.5},
        {"roundness": 2},
        {"style": "Pastel"},
        {"model": np.zeros((2, 3)), "roundness": 0},
    ],
)
def test_wrong_arguments(sink, wrong):
    with pytest.raises(sm.InputError):
        sm.resample(sink, **wrong)


def test_the_limit(sink, monkeypatch):
    monkeypatch.setattr("spheremorph.figures.resampled.resampling.MAX_POINTS", 20_000)
    with pytest.raises(sm.LimitError, match="20,000"):
        sm.resample(sink)
