"""A seamless loop: every curve plays forward and then backward, by an F-curve modifier."""

from collections.abc import Iterator
from typing import Any

from ..blender import compat

_NAME = "SphereMorph Loop"


def _curves(owners: list[Any]) -> Iterator[Any]:
    for owner in owners:
        if owner is not None:
            yield from compat.fcurves(owner)


def close(owners: list[Any], first: int, turn: int) -> None:
    """Make the animation of some data-blocks run back from frame ``turn`` to where it started."""
    for owner in filter(None, owners):
        compat.own_action(owner)
    for curve in _curves(owners):
        points = curve.keyframe_points
        if len(points) < 2 or len(curve.modifiers):
            continue
        (start, start_value), (end, end_value) = tuple(points[0].co), tuple(points[-1].co)
        # The mirror is about a curve's own last key, so each is given the same range.
        if end < turn:
            points.insert(turn, end_value, options={"FAST"}, keyframe_type="JITTER")
        if start > first:
            points.insert(first, start_value, options={"FAST"}, keyframe_type="JITTER")
        curve.update()
        mirror = curve.modifiers.new("CYCLES")
        mirror.name, mirror.mode_before, mirror.mode_after = _NAME, "NONE", "MIRROR"


def reopen(owners: list[Any]) -> None:
    """Undo ``close``."""
    for owner in filter(None, owners):
        if any(m.name == _NAME for curve in _curves([owner]) for m in curve.modifiers):
            compat.own_action(owner)
    for curve in _curves(owners):
        for mirror in [m for m in curve.modifiers if m.name == _NAME]:
            curve.modifiers.remove(mirror)
            points = curve.keyframe_points
            for place in (-1, 0):
                if points[place].type == "JITTER":
                    points.remove(points[place])
