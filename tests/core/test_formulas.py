"""Typesetting, and the lines of the board."""

from types import SimpleNamespace

import numpy as np
import pytest

import spheremorph as sm


def test_text_is_split_at_its_dollars_and_a_superscript_is_raised():
    before, plain, between, raised, after = sm.typeset(r"For \$5: $xn$, $x^n$.")
    assert (before, between, after) == ("For $5: ", ", ", ".")
    assert (plain.source, raised.source) == ("xn", "x^n")
    assert plain.outlines[-1][:, 1].min() < 0.02 < 0.2 < raised.outlines[-1][:, 1].min()
    for formula in (plain, raised):
        across = np.concatenate(formula.outlines)[:, 0]
        assert across.min() >= 0 and across.max() <= formula.width < 1.3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a $b", r"character 3: this \$ is never closed"),
        ("a $x^{2$", "character 6: this { is never closed"),
        ("$x}$", "character 3: this } closes nothing"),
        (r"$a + \input{x}$", r"character 6: \\input is not known"),
        ("ab $x^$", "character 5: this formula is incomplete"),
        (f"${'x' * 501}$", "at most 500"),
    ],
)
def test_a_bad_formula_is_refused_with_its_place(text, message):
    with pytest.raises(sm.InputError, match=message):
        sm.typeset(text)


def test_a_radius_is_never_rounded_onto_the_wrong_side_of_one():
    empty = {"coherent": None, "shellable": None, "sinkable": None, "radius": None, "value": ""}
    assert sm.board_of(SimpleNamespace(**empty)) == sm.Board()
    board = sm.board_of(SimpleNamespace(**empty | {"sinkable": True, "radius": 0.9984}))
    assert board.rows == (("Sinkable", "Yes", True), ("Spectral radius", "0.998", True))
