"""A program written against the released version still works. Additions are allowed."""

import json

import pytest

import spheremorph as sm
from support import interface
from tools.common import ROOT

RELEASED = ROOT / "tests" / "data" / "released"


def breaks(name, today):
    """What today's interface lacks of each release's."""
    records = sorted(RELEASED.glob(f"*/{name}.json"))
    assert len(records) >= 2
    return [line for r in records for line in interface.breaks(json.loads(r.read_text()), today)]


def test_the_library_keeps_its_released_interface():
    assert breaks("library", interface.library(sm)) == []


def test_the_commands_keep_their_released_flags():
    assert breaks("commands", interface.commands(ROOT)) == []


@pytest.mark.parametrize(
    ("later", "complaint"),
    [
        (lambda t, pole=1, *, seed=0: None, None),
        (lambda t, pole=1, extra=2, *, seed=0, more=3: None, None),
        (lambda t=None, pole=1, seed=0: None, None),
        (lambda t, north=1, *, seed=0: None, "f(pole) is gone"),
        (lambda t, pole=2, *, seed=0: None, "default was 1"),
        (lambda t, extra=2, pole=1, *, seed=0: None, "position was 1"),
        (lambda t, *, pole=1, seed=0: None, "position was 1"),
        (lambda t, /, pole=1, *, seed=0: None, "keyword was True"),
        (lambda t, pole=1, *, seed=0, more: None, "f(more) is new and has no default"),
    ],
)
def test_a_break_is_noticed_and_an_addition_is_not(later, complaint):
    first = interface.describe("f", lambda t, pole=1, *, seed=0: None)
    found = interface.breaks(first, interface.describe("f", later))
    assert complaint in found[0] if complaint else found == []


@pytest.mark.parametrize(
    ("change", "is_break"),
    [
        ({"items": [["A", 0], ["B", 1], ["C", 2]], "max": 9, "min": 0}, False),
        ({"items": [["A", 0], ["C", 1], ["B", 2]]}, True),
        ({"max": 4}, True),
        ({"min": 2}, True),
        ({"type": "FLOAT"}, True),
    ],
)
def test_a_property_may_only_widen(change, is_break):
    facts = {"type": "INT", "items": [["A", 0], ["B", 1]], "min": 1, "max": 5}
    assert bool(interface.breaks({"p": facts}, {"p": facts | change})) == is_break
