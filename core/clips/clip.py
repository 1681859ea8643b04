"""The Clip type: a morph and the steps that tell it, laid on a timeline."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..analysis import coherence
from ..arguments import as_floats, as_pole, between, check_instance, one_of, whole
from ..errors import InputError, LimitError
from ..geometry.arrays import Floats, frozen
from ..geometry.poles import UP
from ..geometry.triangulation import SphereTriangulation
from ..morphs.chaining import chain, drawing_at
from ..morphs.morph import Morph, check_morph
from ..morphs.pacing import MAX_FRAMES, Timing
from ..morphs.playback import playable
from ..morphs.segments import stored
from ..morphs.stage import Stage
from ..notebooks import Shown
from . import camera as cameras
from . import timeline
from .findings import (
    Cue,
    Findings,
    Readout,
    cue_of,
    findings_at,
    key_after,
    readout_of,
    triangles_at,
)
from .fitting import checked_steps, detours_of, findings_of, truthful
from .steps import Step, kind_of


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
    keys, played
        What is shown: the morph's keys and then those of the attempts that fail, and a timing
        that cuts to them and back. With no such step they are ``morph.keys`` and ``timing``.
    findings
        For each step, the ``Findings`` that it shows, or ``None``.
    axis : (k, 4)
        Rows of a frame and the north pole then. In between, the pole moves linearly.
    last_pole : (3,)
        North after the last step.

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
    keys: Floats
    played: Timing
    last_pole: Floats
    _rests: list[int]
    """How many of the morph's stages are over as each step begins."""
    _folded: dict[int, int]
    _detours: timeline.Detours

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
        given, north = checked_steps(morph, steps), frozen(as_pole(pole))
        rests = [0, *accumulate(step.stages for step in given)]
        runs = [morph.stages[a:b] for a, b in pairwise(rests)]
        poles = timeline.poles_of(given, runs, north)
        findings = findings_of(morph, given, rests, poles)
        keys, detours, folded = detours_of(morph, given, rests, poles, findings)
        given = [truthful(step, index in folded) for index, step in enumerate(given)]
        total = None if length is None else min(whole(length, "length", 1), MAX_FRAMES + 1)
        lengths = timeline.lengths_of(morph, given, runs, findings, total)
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
        timing = timeline.timing_of(morph, laid, runs)
        self.__dict__.update(
            morph=morph,
            steps=laid,
            pole=north,
            timing=timing,
            findings=findings,
            axis=timeline.axis_of(laid, runs, poles, timing),
            keys=keys,
            played=timeline.with_detours(timing, laid, detours),
            last_pole=frozen(poles[-1]),
            _rests=rests,
            _folded=folded,
            _detours=detours,
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Clip is immutable. Make a new one from its morph and steps.")

    def __repr__(self) -> str:
        titles = ", ".join(str(step.title) for step in self.steps)
        return f"Clip({self.steps[-1].end} frames: {titles})"

    @cached_property
    def cues(self) -> tuple[Cue, ...]:
        """What the picture shows: a cue for each step, and one more wherever a cycle changes."""
        cues: list[Cue] = []
        for step, found, rest in zip(self.steps, self.findings, self._rests, strict=False):
            kind, stage = kind_of(step), key_after(self.morph, rest)[1]
            held = {None: None, "target": len(self.morph.stages) - 1}.get(kind.detour, stage)
            own = [Cue(step.start, held)]
            if found and kind.shows:
                own = [cue_of(self.morph, found, kind.shows, step.start, step.length)]
            for frame in range(step.start + 1, step.end + 1) if kind.shows == "cycle" else ():
                found = findings_at(self.morph, rest, self.pole_at(frame))
                if set(found.cycle.tolist()) != set(own[-1].cycle.tolist()):
                    own.append(cue_of(self.morph, found, "cycle", frame, 0))
            cues += [replace(cue, flat=step.flat) for cue in own]
        return tuple({cue.frame: cue for cue in cues}.values())

    @cached_property
    def playable(self) -> Timing:
        """``played``, adjusted so that Blender's float32 blend flips no face at any whole frame.

        Such a frame shows the morph a fraction of a frame earlier or later. If that does not help,
        this raises ``MorphError``.
        """
        return timeline.with_detours(playable(self.morph, self.timing), self.steps, self._detours)

    @cached_property
    def readouts(self) -> tuple[tuple[int, Readout], ...]:
        """Each frame at which the board of verdicts changes, with what it then says.

        Every frame of a twist or a move of the pole is tested exactly. Other steps have no board.
        """
        boards: dict[int, Readout] = {}
        for step, rest in zip(self.steps, self._rests, strict=False):
            if not kind_of(step).has_board:
                boards[step.start] = Readout()
                continue
            stage = rest if step.stages else key_after(self.morph, rest)[1]
            first, last = (key_after(self.morph, n)[0] for n in (rest, rest + step.stages))
            for frame in range(step.start, step.end + 1):
                position = float(np.interp(frame, self.timing.times, self.timing.positions))
                if step.stages or frame == step.start:
                    t = triangles_at(self.morph, stage, position)
                    is_coherent = coherence(t).coherent
                value = _twist(step, (position - first) / (last - first)) if step.stages else ""
                boards[frame] = readout_of(t, self.pole_at(frame), is_coherent, value)
        listed = [(-1, Readout()), *boards.items()]
        return tuple(after for before, after in pairwise(listed) if before[1] != after[1])

    def pole_at(self, frame: float) -> Floats:
        """The north pole at a frame.

        Parameters
        ----------
        frame
            From 0, and not always whole.

        Returns
        -------
        (3,) float
        """
        frame = between(frame, "frame", -np.inf, np.inf)
        return np.array([np.interp(frame, self.axis[:, 0], x) for x in self.axis.T[1:]])

    def _with(self, steps: Iterable[Step], morph: Morph | None = None) -> "Clip":
        return Clip(morph or self.morph, steps, pole=self.pole)

    def _place(self, index: object, count: int) -> int:
        if whole(index, "step's number", 0) >= count:
            raise InputError(f"The clip has only the steps 0 to {len(self.steps) - 1}.")
        return whole(index, "step's number", 0)

    def inserted(self, index: int, step: Step) -> "Clip":
        """The clip with one more step in which the morph stands still.

        Parameters
        ----------
        index
            The number that the step will have, from 0.
        step
            No motion: those come with their morph, by ``appended``.

        Returns
        -------
        Clip
        """
        check_instance(step, Step)
        index = self._place(index, len(self.steps) + 1)
        return self._with([*self.steps[:index], step, *self.steps[index:]])

    def appended(self, other: "Clip", pause: int = 0) -> "Clip":
        """The clip, and then another.

        Parameters
        ----------
        other
            It starts at ``drawing_at(self.morph, -1)``.
        pause
            Frames of rest between the two.

        Returns
        -------
        Clip
        """
        check_instance(other, Clip)
        moving = [clip.morph for clip in (self, other) if clip._rests[-1]]
        morph = chain(*moving) if len(moving) == 2 else (*moving, self.morph)[0]
        last = replace(self.steps[-1], hold=pause)
        return self._with([*self.steps[:-1], last, *other.steps], morph)

    def removed(self, index: int) -> "Clip":
        """The clip without one step. A motion goes with all that follows it, which must be still.

        Parameters
        ----------
        index
            The step's number, from 0.

        Returns
        -------
        Clip
        """
        index = self._place(index, len(self.steps))
        before, gone, after = self.steps[:index], self.steps[index], self.steps[index + 1 :]
        if gone.stages and any(step.stages for step in after):
            raise InputError(
                f"The motions after “{gone.title}” start where it ends. Remove those first."
            )
        if not before and (gone.stages or not after):
            raise InputError("A clip needs a step. To be rid of it, delete its object.")
        if not gone.stages:
            return self._with([*before, *after])
        morph, stages = self.morph, self.morph.stages[: self._rests[index]]
        if not stages:
            return self._with(before, standing_still(drawing_at(morph, 0)))
        keys, own = morph.keys[: stages[-1].last + 1], morph.graph_vertices
        shorter = Morph(keys, stages, morph.notes, graph_vertices=own, names=morph.names)
        return self._with(before, shorter)

    def moved(self, index: int, to: int) -> "Clip":
        """The clip with one step in another place. Motions keep their order.

        Parameters
        ----------
        index, to
            The step's number before and after, from 0.

        Returns
        -------
        Clip
        """
        steps = list(self.steps)
        index, to = (self._place(number, len(steps)) for number in (index, to))
        passed = [step for step in steps[min(index, to) : max(index, to) + 1] if step.stages]
        if steps[index].stages and len(passed) > 1:
            first, second = passed[0].title, passed[1].title
            raise InputError(f"“{second}” starts where “{first}” ends, so they stay.")
        steps.insert(to, steps.pop(index))
        return self._with(steps)

    def retimed(
        self, length: int | None = None, hold: int | None = None, *, keep: Collection[int] = ()
    ) -> "Clip":
        """The same steps at another pace.

        Parameters
        ----------
        length : optional
            Frames to share out among the steps, in proportion.
        hold : optional
            Frames of rest after each step.
        keep
            The numbers of steps that keep their own holds.

        Returns
        -------
        Clip
        """
        steps = [
            step if hold is None or index in keep else replace(step, hold=hold)
            for index, step in enumerate(self.steps)
        ]
        return Clip(self.morph, steps, pole=self.pole, length=length)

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
        return self if steps == list(self.steps) else self._with(steps)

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
        views = [self._view(index, matrix) for index in range(len(self.steps))]
        return tuple(getattr(cameras, camera)(views, side))

    def _view(self, index: int, matrix: Floats) -> cameras.View:
        step, found, morph = self.steps[index], self.findings[index], self.morph
        first = key_after(morph, self._rests[index])[0]
        last, place = key_after(morph, self._rests[index + 1])
        moments, marked = np.linspace(first, last, cameras.MOMENTS), np.empty(0, dtype=np.int64)
        if kind_of(step).detour:
            frames = np.linspace(step.start, step.end, cameras.MOMENTS)
            moments = np.interp(frames, self.played.times, self.played.positions)
        if index in self._folded:
            marked = np.array([self._folded[index]], dtype=np.int64)
        elif found is not None:
            marked = found.ring if kind_of(step).shows == "obstruction" else found.cycle
        poles = np.array([self.pole_at(step.start), self.pole_at(step.end)])
        keys, stage = self.keys, morph.stages[place]
        return cameras.view_of(
            step, keys, moments, morph.graph_vertices, stage, marked, poles, matrix
        )


def standing_still(t: SphereTriangulation) -> Morph:
    """A morph that only holds a drawing."""
    key = stored(t).vertices
    edges = t.graph_edges if t.general else None
    stage = Stage("Still", 0, 1, t.faces, t.face_polygons, graph_edges=edges)
    return Morph([key, key], [stage], graph_vertices=t.graph_vertices, names=t.names)


def _twist(step: Step, share: float) -> str:
    """The angle at a share of a twist. Only a frame that is at one of its ends reads as that."""
    first, last = np.asarray(step.goal).tolist()
    angle = round(first + share * (last - first), 1)
    if 0 < share < 1 and abs(last - first) > 0.2:
        angle = min(max(angle, min(first, last) + 0.1), max(first, last) - 0.1)
    return f"Twist {angle + 0.0:.1f}°".replace("-", "−")
