"""Working out when a morph plays: from the tempo that is asked for to keyframes."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ... import core
from ..limits import LAST_FRAME
from ..progress import Progress, part
from .arrays import UP, Array, unit


@dataclass(frozen=True)
class Part:
    """One morph of a chain: its first stage, its frames of motion, and the rest before it."""

    first_stage: int
    length: int
    pause: int = 0


@dataclass(frozen=True)
class Tempo:
    """What the user asks for. ``hold`` frames of rest between stages add to the length."""

    start: int
    parts: tuple[Part, ...]
    hold: int = 0
    inflate: bool = False

    @property
    def length(self) -> int:
        """The frames of motion."""
        return sum(one.length for one in self.parts)

    def stretched(self, length: int) -> "Tempo":
        """The same parts, in the same proportions, over another length."""
        ends = np.cumsum([0, *(one.length for one in self.parts)]) * length / self.length
        lengths = np.maximum(np.diff(np.round(ends)), 1)
        parts = (replace(p, length=int(n)) for p, n in zip(self.parts, lengths, strict=True))
        return replace(self, parts=tuple(parts))


@dataclass(frozen=True, eq=False)
class Schedule:
    """A timing worked out: the key index at each keyframe, and each stage's frames."""

    timing: Tempo
    frames: Array
    positions: Array
    stage_frames: list[tuple[int, int]]
    inflate_end: int
    poles: list[tuple[float, Array]]


def plan(morph: "core.Morph", timing: Tempo, progress: Progress = None) -> Schedule:
    """Pace each part on its own, so that appending one leaves the others as they were."""
    opening = max(timing.parts[0].length // 5, 1) if timing.inflate else 0
    frame = timing.start + (opening + timing.hold if timing.inflate else 0)
    frames, positions, stage_frames = [], [], []
    bounds = [*(one.first_stage for one in timing.parts), len(morph.stages)]
    for index, (one, (first, last)) in enumerate(zip(timing.parts, pairwise(bounds), strict=True)):
        step = part(progress, index / len(timing.parts), (index + 1) / len(timing.parts))
        piece = _piece(morph, first, last, step)
        motion = max(one.length - (0 if index else opening), 1)
        pacing = core.pace(piece, motion + timing.hold * (last - first - 1), holds=timing.hold)
        frame += one.pause
        skip = 1 if index and not one.pause else 0
        frames.append(frame + np.asarray(pacing.times, dtype=np.float64)[skip:])
        positions.append(morph.stages[first].first + np.asarray(pacing.positions)[skip:])
        stage_frames += [(frame + int(a), frame + int(b)) for a, b in pacing.stage_frames]
        frame = stage_frames[-1][1]
    if max(frame, -timing.start) > LAST_FRAME:
        raise core.LimitError(
            f"The morph would end at frame {frame:,} and the limit is {LAST_FRAME:,}. "
            "Start it earlier or shorten it."
        )
    times, places = np.concatenate(frames), np.concatenate(positions)
    poles = _poles(morph, times, places)
    return Schedule(timing, times, places, stage_frames, timing.start + opening, poles)


def _piece(morph: "core.Morph", first: int, last: int, progress: Progress) -> "core.Morph":
    if last - first == len(morph.stages):
        return morph
    start, end = morph.stages[first].first, morph.stages[last - 1].last
    stages = [
        replace(stage, first=stage.first - start, last=stage.last - start)
        for stage in morph.stages[first:last]
    ]
    return core.Morph(
        morph.keys[start : end + 1], stages, graph_vertices=morph.graph_vertices, progress=progress
    )


def _poles(morph: "core.Morph", frames: Array, positions: Array) -> list[tuple[float, Array]]:
    """Keyframes that carry the axis along with an opening rotation, which leaves it upright."""
    stage = morph.stages[0]
    if stage.name != "Rotate":
        return [(float(frames[0]), UP)]
    keys = unit(morph.keys[: stage.last + 1, np.unique(stage.faces)[:2000]])
    poles = np.array([np.linalg.lstsq(keys[-1], key, rcond=None)[0][2] for key in keys])
    count = int(np.searchsorted(positions, stage.last)) + 1
    blended = [np.interp(positions[:count], np.arange(len(poles)), axis) for axis in poles.T]
    return list(zip(frames[:count].tolist(), np.column_stack(blended), strict=True))
