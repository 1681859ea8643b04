"""The steps of a clip, as an object stores them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from bpy.types import Object

from .... import core
from ...blender import meshes
from ...limits import LAST_FRAME
from ...properties.access import stored_on
from ...properties.objects import Stored
from ...tasks.arrays import UP
from ...tasks.clips import ClipSettings, StoredClip
from .. import attributes, drawings, look, migration
from ..look import data

JUST_BEFORE = 1 / 64
"""Frames. This long before the next starts, a step is as it ends. Closer keyframes would merge."""


@dataclass(frozen=True)
class Beat:
    """A step in the scene's frames. It moves from ``first`` to ``last``, and then holds."""

    first: int
    last: int
    title: str
    note: str = ""
    kind: str = ""
    stages: int = 0
    maths: bool = False


def beats_of(obj: Object) -> list[Beat]:
    """The steps as they are keyed; none if the object is no clip."""
    stored = stored_on(obj)
    if drawings.is_baked(obj) and not stored.steps:
        return _of_format_1(stored)
    return [
        Beat(s.first_frame, s.last_frame, s.title, s.note, s.kind, s.stages, s.maths)
        for s in stored.steps
    ]


def _of_format_1(stored: Stored) -> list[Beat]:
    """Format 1 has only stages. One that just changes hidden triangles joins the one before."""
    opening = Beat(stored.frame_start, stored.inflate_end, "Inflate (not certified)", "", "inflate")
    beats = [opening] if stored.inflate else []
    starts = {one.first_stage for one in stored.parts}
    for index, stage in enumerate(stored.stages):
        before = beats[-1] if index and index not in starts else None
        if before and (before.title, before.last) == (stage.name, stage.first_frame):
            beats[-1] = replace(before, last=stage.last_frame, stages=before.stages + 1)
        else:
            beats.append(Beat(stage.first_frame, stage.last_frame, stage.name, stages=1))
    return beats


def read(obj: Object) -> StoredClip:
    """Copy a baked clip, with the lengths and holds that its list asks for."""
    morph, stored = drawings.read_morph(obj), stored_on(obj)
    steps = [_step(item) for item in stored.steps]
    if not steps:
        beats, played = beats_of(obj), 0
        ends = [*(beat.first for beat in beats[1:]), beats[-1].last + stored.hold]
        for beat, end in zip(beats, ends, strict=True):
            kind = beat.kind or str(morph.stages[played].kind)
            frames = beat.last - beat.first, end - beat.last
            steps.append(core.Step(kind, *frames, title=beat.title, stages=beat.stages))
            played += beat.stages
    pole = drawings.own_pole(obj)
    parts = tuple(one.first_stage for one in stored.parts)
    settings = ClipSettings(stored.frame_start, stored.hold, parts, stored.staged)
    return StoredClip(morph, tuple(steps), UP if pole is None else pole, settings)


def _step(item: Any) -> "core.Step":
    words = item.title, item.note
    more = {"maths": item.maths, "flat": item.flat, "goal": list(item.get("goal", ()))}
    return core.Step(item.kind, item.length, item.hold, *words, item.stages, **more)


def length_of(obj: Object) -> int:
    """The frames of the steps as they are keyed, without holds and the camera's swings."""
    swings = {name for name, kind in core.STEP_KINDS.items() if kind.is_swing}
    return sum(beat.last - beat.first for beat in beats_of(obj) if beat.kind not in swings)


def end_of(obj: Object) -> int:
    """The frame at which the last step's hold is over."""
    return max((step.held_until for step in stored_on(obj).steps), default=-LAST_FRAME)


def awaits_retime(obj: Object) -> bool:
    """Whether the sidebar asks for other frames than those that are keyed."""
    stored = stored_on(obj)
    wanted = stored.wanted_start, stored.wanted_length, stored.wanted_hold
    return wanted != (stored.frame_start, length_of(obj), stored.hold) or any(
        (s.length, s.hold) != (s.last_frame - s.first_frame, s.held_until - s.last_frame)
        for s in stored.steps
    )


@contextmanager
def writing(obj: Object) -> Iterator[Stored]:
    """The object's fields, to be set without their reacting as they do to the user."""
    stored = stored_on(obj)
    stored.is_writing = True
    try:
        yield stored
    finally:
        stored.is_writing = False


def store(obj: Object, steps: Sequence["core.Step"], start: int) -> None:
    """Replace the list. Its items stay where they are, since the user may be dragging one."""
    migration.upgrade(obj)
    with writing(obj) as stored:
        while len(stored.steps) > len(steps):
            stored.steps.remove(len(steps))
        for index, step in enumerate(steps):
            item = stored.steps[index] if index < len(stored.steps) else stored.steps.add()
            item.kind, item.stages = step.kind, step.stages
            item.title, item.note = str(step.title), str(step.note)
            item.length, item.hold = step.length, step.hold
            item.maths, item.flat = step.maths, step.flat
            item.pop("goal", None)
            if step.goal is not None:
                item["goal"] = np.ravel(step.goal).tolist()
            item.first_frame, item.last_frame = start + step.start, start + step.end
            item.held_until = item.last_frame + step.hold
        stored.active_step = max(min(stored.active_step, len(steps) - 1), 0)


def read_shelling(obj: Object) -> None:
    """Bring a still drawing's list in line with its keyed shelling. The user's words stay."""
    shelling = look.modifier_of(obj) is not None and look.get_input(obj, "Shelling")
    frames = look.keyed_frames(obj, "Shelled") if shelling else []
    if len(frames) < 2:
        if stored_on(obj).steps:
            store(obj, [], 0)
        return
    first, length = round(frames[0]), max(round(frames[-1]) - round(frames[0]), 1)
    stuck = attributes.required(meshes.of(obj), data.CYCLE).any()
    words: dict[str, dict[str, Any]] = {
        s.kind: {"title": s.title, "note": s.note, "maths": s.maths} for s in stored_on(obj).steps
    }
    steps = [core.Step("shelling", length), core.Step("cycle" if stuck else "shelled", 24)]
    steps[1] = replace(steps[1], start=length)
    store(obj, [replace(step, **words.get(step.kind, {})) for step in steps], first)
