"""The player's text and its refusals. ``tests/player`` opens it in a browser."""

import re

import pytest

import spheremorph as sm
from spheremorph.figures.player import html

SINK = sm.sink(sm.examples.schonhardt(0.3))


def test_a_small_morph_makes_a_small_page_that_names_no_address():
    page = sm.player_html(sm.morph(sm.examples.flipped(100, 0)))
    assert len(page.encode()) < 200_000
    assert not re.search(r"https?:|\bsrc=|\bimport |url\(", page)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"morph": "cube"}, "Expected a Morph"),
        ({"view": "top"}, "view"),
        ({"theme": "pink"}, "theme"),
        ({"camera": "shaky"}, "camera"),
        ({"fps": 0}, "fps"),
        ({"eye": (0, 0, 0)}, "eye"),
        ({"turn": [1, 2]}, "turn"),
        ({"labels": ["a"]}, "6 vertices"),
        ({"far_side": "no"}, "far_side"),
        ({"style": sm.FigureStyle(face_colours={8: "#000000"})}, "face 8"),
        ({"keyframes": [1]}, "keyframes"),
        ({"keyframes": {"colour": [(0, 1)]}}, "setting"),
        ({"keyframes": {"zoom": []}}, "keyframes"),
        ({"keyframes": {"zoom": [(0, -1)]}}, "zoom"),
        ({"keyframes": {"dual": [("soon", True)]}}, "frame"),
        (
            {"morph": sm.Clip(SINK, [sm.Step("inflate"), sm.Step("sink")]), "model": [(0, 0, 1)]},
            "6 vertices",
        ),
    ],
)
def test_a_wrong_argument_is_named(options, cause):
    with pytest.raises(sm.InputError, match=cause):
        sm.player_html(**{"morph": SINK, **options})


def test_too_large_a_page_is_refused(monkeypatch):
    monkeypatch.setattr(html, "MAX_KEY_POINTS", 11)
    with pytest.raises(sm.LimitError, match="Decimate"):
        sm.player_html(SINK)


def test_a_notebook_gets_the_player_unless_that_would_swell_it(monkeypatch):
    assert SINK._repr_html_().startswith("<iframe srcdoc=")
    monkeypatch.setattr("spheremorph.figures.player.html._NOTEBOOK_POINTS", 5)
    assert SINK._repr_html_() is None and sm.examples.schonhardt(0.3)._repr_html_() is None
