"""The Clip type: a morph and the steps that tell it, laid on a timeline."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import as_floats, as_pole, between, one_of, whole
from ..errors import InputError, LimitError
from ..geometry.arrays import Floats, frozen, unit
from ..geometry.poles import UP
from ..geometry.triangulation import SphereTriangulation
from ..morphs.morph import Morph, check_morph
from ..morphs.pacing import MAX_FRAMES, Timing, least_frames, pace_stages, share_out
from ..morphs.segments import stored
from ..morphs.stage import Stage
from ..notebooks import Shown
from . import camera as cameras
from .axis import axes_of, righted
from .findings import Findings, check_shows, findings_at
from .steps import ABOUT_THE_POLE, STILL_LENGTHS, SWINGS, Step, motions_of

_FRAMES_A_FACE, _SHORTEST_SHELLING, _LONGEST_SHELLING = 10, 60, 160


class Clip(Shown):
    """A morph told in steps, each with its frames and its caption, from frame 0.

    Parameters
    ----------
    morph
        A ``Morph``, or a ``SphereTriangulation`` that is only to stand still.
    steps
        By default, one for each motion of the morph. Together they play every stage.
    pole : (3,)
        North, for the shellings and witnesses that come before the first rotation.
    length
        Frames to share out among the steps, in proportion. Holds and the camera's swings add to it.

    Attributes
    ----------
    morph, pole
        As given.
    steps
        With their ``start`` and ``length`` set.
    timing
        The place between the morph's keys at each time, and each stage's frames.
    findings
        For each step, the ``Findings`` that it shows, or ``None``.
    axis : (k, 4)
        Rows of a frame and the north pole then. In between, the pole moves linearly.

    Raises
    ------
    InputError
        If a step would say what is not true there, such as that a shellable drawing has a cycle.

    Examples
    --------
    >>> clip = sm.Clip(sm.sink(sm.examples.schonhardt(0.3)), length=48).staged(hold=10)
    >>> [(step.title, step.start, step.end) for step in clip.steps]
    [('Sink', 0, 48), ('Sunk', 58, 142)]
    """

    morph: Morph
    steps: tuple[Step, ...]
    pole: Floats
    timing: Timing
    findings: tuple[Findings | None, ...]
    axis: Floats

    def __init__(
        self,
        morph: Morph | SphereTriangulation,
        steps: Iterable[Step] | None = None,
        *,
        pole: ArrayLike = UP,
        length: int | None = None,
    ) -> None:
        if isinstance(morph, SphereTriangulation):
            morph = standing_still(morph)
        check_morph(morph)
        given, north = _checked(morph, steps), frozen(as_pole(pole))
        played = [0, *accumulate(step.stages for step in given)]
        runs = [morph.stages[a:b] for a, b in pairwise(played)]
        axes = axes_of(given, runs, north)
        findings = _findings(morph, given, played, axes)
        total = None if length is None else min(whole(length, "length", 1), MAX_FRAMES + 1)
        lengths = _lengths(morph, given, runs, findings, total)
        starts = [0, *accumulate(n + step.hold for n, step in zip(lengths, given, strict=True))]
        if starts[-1] > MAX_FRAMES:
            raise LimitError(
                f"The clip would take {starts[-1]:,} frames and the limit is {MAX_FRAMES:,}. "
                "Shorten its steps or their holds."
            )
        laid = tuple(
            replace(step, length=n, start=start)
            for step, n, start in zip(given, lengths, starts, strict=False)
        )
        timing = _timing(morph, laid, runs)
        axis = _axis(laid, runs, axes, timing)
        self.__dict__.update(
            morph=morph, steps=laid, pole=north, timing=timing, findings=findings, axis=axis
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Clip is immutable. Make a new one from its morph and steps.")

    def __repr__(self) -> str:
        titles = ", ".join(str(step.title) for step in self.steps)
        return f"Clip({self.steps[-1].end} frames: {titles})"

    def staged(self, hold: int | None = 8) -> "Clip":
        """The clip with time for the held camera to go under the sphere, and to come back.

        Parameters
        ----------
        hold
            Frames of rest after each step. With ``None`` the steps keep theirs.

        Returns
        -------
        Clip
            With a ``"sunk"`` step after each sink, and a ``"rise"`` before each unsink.
        """
        steps: list[Step] = []
        for step, following in zip(self.steps, [*self.steps[1:], None], strict=True):
            steps.append(step if hold is None else replace(step, hold=hold))
            coming = following and following.kind
            swing = "sunk" if step.kind == "sink" else "rise" if coming == "unsink" else None
            if swing and swing not in (coming, step.kind):
                steps.append(Step(swing, hold=steps[-1].hold))
        if steps == list(self.steps):
            return self
        return Clip(self.morph, steps, pole=self.pole)

    def shots(
        self, camera: str = "held", *, turn: ArrayLike | None = None, side: float | None = None
    ) -> tuple[cameras.Shot, ...]:
        """From where to watch.

        Parameters
        ----------
        camera
            ``"held"`` stays near the equator during a sink and swings below only afterwards.
            ``"fixed"`` never moves. ``"follow"`` goes under the sphere along with the vertices.
        turn : (3, 3)
            A linear map that the drawing is seen through.
        side
            The azimuth to keep to. By default the held camera takes the one that shows most motion.

        Returns
        -------
        tuple of Shot
            In order of time. The camera eases from each to the next.
        """
        one_of(camera, "camera", ("held", "fixed", "follow"))
        problem = "The turn must be a 3×3 matrix that can be inverted."
        matrix = np.eye(3) if turn is None else as_floats(turn, problem)
        if matrix.shape != (3, 3) or not np.isfinite(matrix).all() or not np.linalg.det(matrix):
            raise InputError(problem)
        side = None if side is None else between(side, "side", -np.inf, np.inf)
        views = cameras.views_of(self.morph, self.steps, self.findings, self.axis, matrix)
        return tuple(getattr(cameras, camera)(views, side))


def standing_still(t: SphereTriangulation) -> Morph:
    """A morph that only holds a drawing."""
    key = stored(t).vertices
    edges = t.graph_edges if t.general else None
    stage = Stage("Still", 0, 1, t.faces, t.face_polygons, graph_edges=edges)
    return Morph([key, key], [stage], graph_vertices=t.graph_vertices, names=t.names)


def _checked(morph: Morph, steps: Iterable[Step] | None) -> list[Step]:
    still = len(morph.keys) == 2 and np.array_equal(*morph.keys)
    if steps is None:
        return [Step("show")] if still else motions_of(morph.stages)
    given = list(steps) if isinstance(steps, Iterable) else []
    if not given or not all(isinstance(step, Step) for step in given):
        raise InputError("The steps must be a list of Step, and not an empty one.")
    played = sum(step.stages for step in given)
    if played != len(morph.stages) and (played or not still):
        raise InputError(f"The steps play {played} stages, and the morph has {len(morph.stages)}.")
    for step, end in zip(given, accumulate(step.stages for step in given), strict=True):
        kinds = {stage.kind for stage in morph.stages[end - step.stages : end]}
        if step.stages and not kinds & {step.kind, "nudge" if step.kind == "rotate" else ""}:
            raise InputError(f"“{step.title}” is a “{step.kind}” step, and its stages are not.")
    if any(step.kind == "inflate" for step in given[1:]):
        raise InputError("Only the first step can inflate the model.")
    motion = None
    for step in given:
        motion = step.kind if step.stages else motion
        if step.kind in SWINGS and motion not in ("sink", "planar"):
            raise InputError(f"“{step.title}” can only come while the drawing is sunk.")
    return given


def _findings(
    morph: Morph, steps: Sequence[Step], played: Sequence[int], axes: Sequence[Floats]
) -> tuple[Findings | None, ...]:
    """Steps with no motion between them share theirs."""
    found: dict[int, Findings] = {}
    shown: list[Findings | None] = []
    for step, count, axis in zip(steps, played, axes, strict=False):
        if step.kind in ABOUT_THE_POLE:
            if count not in found:
                found[count] = findings_at(morph, count, axis)
            check_shows(step.kind, found[count])
        shown.append(found[count] if step.kind in ABOUT_THE_POLE else None)
    return tuple(shown)


def _lengths(
    morph: Morph,
    steps: Sequence[Step],
    runs: Sequence[Sequence[Stage]],
    findings: Sequence[Findings | None],
    total: int | None,
) -> list[int]:
    """Each step's frames: as given, or else natural; stretched to ``total``; never too few."""
    least = np.array([sum(map(least_frames, run)) or 1 for run in runs], dtype=np.int64)
    lengths = np.array([min(step.length, MAX_FRAMES + 1) for step in steps], dtype=np.int64)
    moving = np.array([bool(run) for run in runs])
    for index in np.flatnonzero(~moving & (lengths == 0)):
        found, kind = findings[index], steps[index].kind
        lengths[index] = _shelling_length(found) if kind == "shelling" else STILL_LENGTHS[kind]
    # Motions that were all squeezed to their least have lost their proportions.
    squeezed = total is not None and (lengths <= least)[moving].all()
    unset = moving if squeezed else moving & (lengths == 0)
    if unset.any():
        if total is not None:
            unset = moving
        usual = 120 if unset.sum() <= 2 else 240
        chosen = [run for run, is_open in zip(runs, unset, strict=True) if is_open]
        lengths[unset] = _natural(morph, chosen, total if total and unset.all() else usual)
    lengths = np.maximum(lengths, least)
    free = np.array([step.kind not in SWINGS for step in steps])
    if total is not None and lengths[free].sum() != total:
        scaled = share_out(total, lengths[free] * 1.0, 0 * least[free])
        if (scaled < least[free]).any():
            scaled = share_out(total, (lengths - least)[free] + 1e-9, least[free])
        lengths[free] = scaled
    return lengths.tolist()


def _shelling_length(found: Findings | None) -> int:
    faces = len(found.order) if found else 0
    return min(max(_FRAMES_A_FACE * faces, _SHORTEST_SHELLING), _LONGEST_SHELLING)


def _natural(morph: Morph, runs: Sequence[Sequence[Stage]], total: int) -> list[int]:
    """``total`` frames, shared among runs of stages by how far their vertices go."""
    if len(runs) == 1:
        return [total]
    frames = pace_stages(morph.keys, [stage for run in runs for stage in run], total).stage_frames
    ends = [frames[count - 1][1] for count in accumulate(map(len, runs))]
    return [b - a for a, b in pairwise([0, *ends])]


def _timing(morph: Morph, steps: Sequence[Step], runs: Sequence[Sequence[Stage]]) -> Timing:
    """Each motion is paced on its own, so a change to one leaves the others as they were."""
    times, positions = [np.zeros(1)], [np.zeros(1)]
    stage_frames: list[tuple[int, int]] = []
    for step, run in zip(steps, runs, strict=True):
        if run:
            paced = pace_stages(morph.keys, run, step.length)
            times.append(step.start + paced.times)
            positions.append(paced.positions)
            stage_frames += [(step.start + a, step.start + b) for a, b in paced.stage_frames]
    distinct, first = np.unique(np.concatenate(times), return_index=True)
    places = np.concatenate(positions)[first]
    return Timing(frozen(distinct), frozen(places), tuple(stage_frames or [(0, 0)]))


def _axis(
    steps: Sequence[Step], runs: Sequence[Sequence[Stage]], axes: Sequence[Floats], timing: Timing
) -> Floats:
    rows = [np.array([[0.0, *unit(axes[0])]])]
    for step, run, axis, following in zip(steps, runs, axes, [*axes[1:], axes[-1]], strict=True):
        if step.kind == "rotate" and not np.array_equal(unit(axis), UP):
            during = (timing.times >= step.start) & (timing.times <= step.end)
            poles = righted(axis, run, timing.positions[during])
            rows.append(np.column_stack([timing.times[during], poles]))
        elif not np.array_equal(axis, following):
            rows.append(np.array([[step.end - 1, *unit(axis)], [step.end, *following]]))
    table = np.concatenate(rows)
    return frozen(table[np.unique(table[:, 0], return_index=True)[1]])
