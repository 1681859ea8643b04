"""All that changes while a clip plays, as values at frames."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...arguments import between, flag, one_of
from ...clips import Clip, Shot
from ...clips.camera import axes_at, smoothstep
from ...clips.timeline import CUT
from ...errors import InputError
from ...geometry.arrays import Floats, norm, unit
from ...picture import OVERLAYS
from ..style import SWITCHES, FigureStyle, switched_on

Track = list[tuple[float, Any]]
"""Frames and values. Floats and lists of them are blended; other values hold until the next."""

VIEWS = ("sphere", "stereographic", "gnomonic", "sphere+stereographic", "sphere+gnomonic")
_WITH_POLYHEDRON = "polyhedron+sphere"

JUST_AFTER = 1e-3
"""Frames. A step's switches turn this late, so that a stop still shows the step that it ends."""

_SIZES = ("line_width", "dot_size", "zoom")
_SETTINGS = ("view", "labels", "far_side", "colouring", "pale", *_SIZES, *SWITCHES)
_ROOM = 1.1
"""How far a model may reach, in radii of the sphere, before the camera draws back."""


def settings(style: FigureStyle, keyframes: object, **others: object) -> dict[str, Track]:
    """The style's settings and ``others``, each constant unless the caller has keyed it."""
    problem = "keyframes must be a dict from a setting's name to pairs of a frame and a value."
    if not isinstance(keyframes, Mapping | None):
        raise InputError(problem)
    others |= {name: name in switched_on(style) for name in SWITCHES}
    given = {name: [(0, (vars(style) | others)[name])] for name in _SETTINGS}
    for name, keys in (keyframes or {}).items():
        one_of(name, "setting in keyframes", _SETTINGS)
        pairs = list(keys) if isinstance(keys, Iterable) else []
        if not pairs or not all(isinstance(pair, Sequence) and len(pair) == 2 for pair in pairs):
            raise InputError(problem)
        given[name] = pairs
    return {
        name: sorted(
            (between(frame, "frame of a keyframe", -1e9, 1e9), _checked(name, value))
            for frame, value in keys
        )
        for name, keys in given.items()
    }


def _checked(name: str, value: Any) -> str | float | bool:
    if name == "view":
        return one_of(value, name, (*VIEWS, _WITH_POLYHEDRON))
    if name not in ("colouring", *_SIZES):
        return flag(value, name)
    replace(FigureStyle(), **{name: value})
    return float(value) if name in _SIZES else str(value)


def takes(changes: Mapping[str, Track], name: str, value: object) -> bool:
    """Whether a setting ever has a value."""
    return any(taken == value for _, taken in changes[name])


def show_triangles(changes: Mapping[str, Track]) -> bool:
    """Whether some setting needs the triangulation, and not just the graph."""
    wanted: list[tuple[str, object]] = [(n, True) for n in SWITCHES if OVERLAYS[n].needs_triangles]
    wanted += [("colouring", "kind"), ("view", _WITH_POLYHEDRON)]
    return any(takes(changes, name, value) for name, value in wanted)


def story(clip: Clip, model: Floats | None, opens_at_once: bool) -> dict[str, Track]:
    """The motion, the axis, and the numbers of the cue and the board that are shown."""
    steps, starts = clip.steps, {step.start for step in clip.steps[opens_at_once:]}
    motion = list(zip(clip.played.times.tolist(), clip.played.positions.tolist(), strict=True))
    for i in np.flatnonzero(np.diff(clip.played.times) == CUT).tolist():
        # No instant may fall within a cut to an attempt, or back from one.
        (_, before), (frame, after) = motion[i : i + 2]
        motion[i : i + 2] = (frame + JUST_AFTER, before), (frame + JUST_AFTER, after)

    def numbered(frames: Iterable[int], first: int) -> Track:
        """The numbers are text, since a number would be blended."""
        switches = (frame + JUST_AFTER * (frame in starts) for frame in frames)
        return [(-1.0, str(first - 1)), *((t, str(n)) for n, t in enumerate(switches, first))]

    shelled: Track = [(0.0, 1.0)]
    for cue in clip.cues:
        if cue.grows:
            begun = cue.frame + JUST_AFTER * (cue.frame in starts)
            shelled += [(begun, 1.0), (begun, 0.0), (cue.frame + cue.grows, 1.0)]
    swell, reach = [(0.0, 1.0)], 1.0
    if model is not None and steps[0].kind == "inflate":
        frames = np.arange(steps[0].end + 1, dtype=np.float64)
        swell = list(zip(frames.tolist(), smoothstep(frames / frames[-1]).tolist(), strict=True))
        reach = max(float(norm(model).max()) / _ROOM, 1.0)
    return {
        "position": motion,
        "pole": [(frame, pole) for frame, *pole in clip.axis.round(9).tolist()],
        "shelled": shelled,
        "cue": numbered((cue.frame for cue in clip.cues), 0),
        "board": numbered((frame for frame, _ in clip.readouts), 1),
        "inflate": swell,
        "size": [(frame, reach + (1 - reach) * share) for frame, share in swell],
    }


def camera(shots: Sequence[Shot], turn: Floats) -> dict[str, Track]:
    """The camera's axes at each frame in which it moves, before the drawing is turned."""
    moves = [
        np.arange(a.frame, b.frame + 1, dtype=np.float64)
        for a, b in pairwise(shots)
        if (a.elevation, a.azimuth) != (b.elevation, b.azimuth)
    ]
    frames = np.unique(np.concatenate([np.zeros(1), *moves]))
    local = (unit(np.linalg.solve(turn, axes.T).T).round(6) for axes in axes_at(shots, frames))
    eye, up = (list(zip(frames.tolist(), axes.tolist(), strict=True)) for axes in local)
    return {"eye": eye, "up": up}


def thinned(track: Track) -> Track:
    """Without the keys that lie inside a run of equal values."""
    values = [value for _, value in track]
    inside = {i for i in range(1, len(track) - 1) if values[i - 1] == values[i] == values[i + 1]}
    return [key for i, key in enumerate(track) if i not in inside]


def rests(tracks: Iterable[Track], end: float) -> list[tuple[float, float]]:
    """The stretches of frames in which nothing glides. A step skips them."""
    glides = sorted(
        (start, stop)
        for track in tracks
        for (start, before), (stop, after) in pairwise(track)
        if isinstance(before, float | list) and before != after and start < stop
    )
    found, reached = [], 0.0
    for start, stop in [*glides, (end, end)]:
        if start > reached:
            found.append((reached, start))
        reached = max(reached, stop)
    return found
