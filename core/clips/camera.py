"""From where a clip is best seen.

An audience takes any change in the picture for a change in the drawing. So the held camera moves
only while the drawing stands still or turns as a whole.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import asin, atan2, cos, pi, radians, sin

import numpy as np

from ..geometry.arrays import Floats, Ints, norm, unit
from ..morphs.stage import Stage
from .steps import Step, kind_of

USUAL = radians(20)
"""The elevation from which a drawing that covers the sphere is seen."""

SIDE_ON = radians(-12)
"""For a sink: the equator is nearly a straight line, and what has sunk is still in view."""

_LOW = radians(-24)
"""For a camera that has to show both a sink and a planar morph without moving."""

_OVER_A_SHELLING = radians(34)
_OBLIQUE = [radians(degrees) for degrees in (34, 28, 22, 16, 10, 6, 3, 0.5)]
"""How far from straight on a drawing in one hemisphere is seen: the first that shows it all."""

_SIDES = np.radians(np.arange(0, 360, 15, dtype=np.int64))
_HEIGHTS = np.radians([20, 0, 40, -20, -40])
"""The views that are tried, the most usual first."""

_CLEARLY_BETTER = 1.1
"""A view has to show this much more than the usual one to be taken."""

_SAMPLE, MOMENTS = 2000, 9
"""The vertices, and the moments of a motion, that stand for all."""

Angles = tuple[float, float]


@dataclass(frozen=True)
class Shot:
    """Where the camera is, seen from the sphere's centre, with +Z up in the picture.

    Attributes
    ----------
    frame
        When it is there.
    elevation
        Radians above the equator.
    azimuth
        Radians about +Z, from the front: at 0 the camera is on the −Y side, at π/2 on the +X side.
        Whole turns count, so that the camera can go round the sphere.
    """

    frame: int
    elevation: float = USUAL
    azimuth: float = 0.0


@dataclass(frozen=True, eq=False)
class View:
    """What there is to see in a step, as unit vectors."""

    step: Step
    path: Floats
    """(moments, vertices, 3): a sample of the vertices, from the step's start to its end."""
    ends: tuple[Floats, Floats]
    """All the vertices at its start and at its end."""
    axis: Floats
    last_axis: Floats
    down: Floats
    """Where sinks lead."""
    marked: Floats
    """The middles of the faces that block a shelling or a sink, or that fold."""
    seam: Floats
    """The vertices of a one-bend morph's seam, at the step's start."""

    @property
    def wish(self) -> str | None:
        """Where the held camera wants to be."""
        return kind_of(self.step).camera


def view_of(
    step: Step,
    keys: Floats,
    moments: Floats,
    own: int,
    stage: Stage,
    marked: Ints,
    poles: Floats,
    matrix: Floats,
) -> View:
    """The view of a step through a linear map. ``moments`` are places among the ``keys``."""

    def seen(points: Floats) -> Floats:
        return unit(points.astype(np.float64) @ matrix.T)

    def at(position: float, vertices: Ints | slice) -> Floats:
        key, share = int(position), position % 1
        before, after = keys[key, vertices], keys[key + (share > 0), vertices]
        return seen(np.asarray((1 - share) * before + share * after))

    is_attempt = bool(kind_of(step).detour)
    moments = moments if is_attempt else np.unique(moments.round())
    path = np.array([at(moment, slice(0, own, -(-own // _SAMPLE))) for moment in moments])
    ends = at(moments[0], slice(own)), at(moments[-1], slice(own))
    middles = unit(at(moments[-1], stage.faces[marked]).sum(axis=1))
    down = seen(-poles[0] if is_attempt else np.array([0, 0, -1.0]))
    (axis, last_axis), seam = seen(poles), at(moments[0], stage.seam.ravel())
    return View(step, path, ends, axis, last_axis, down, middles, seam)


def smoothstep(shares: Floats) -> Floats:
    """From 0 to 1, as Blender's curves go between two keyframes with level handles."""
    return shares * shares * (3 - 2 * shares)


def axes_at(shots: Sequence[Shot], frames: Floats) -> tuple[Floats, Floats]:
    """At each frame, the unit vector toward the camera and the one that points up its picture."""
    times, *angles = np.array([(s.frame, s.elevation, s.azimuth) for s in shots], np.float64).T
    numbers = np.arange(len(shots), dtype=np.float64)
    share, shot = np.modf(np.interp(frames, times, numbers))
    elevations, azimuths = (np.interp(shot + smoothstep(share), numbers, x) for x in angles)
    return _eye(elevations, azimuths), _eye(elevations + pi / 2, azimuths)


def fixed(views: Sequence[View], side: float | None) -> list[Shot]:
    """One place for the whole clip."""
    kinds = {view.step.kind for view in views}
    elevation = _LOW if "planar" in kinds else SIDE_ON if "sink" in kinds else USUAL
    return [Shot(0, elevation, side or 0.0)]


def follow(views: Sequence[View], side: float | None) -> list[Shot]:
    """The camera rests where the drawing does, and goes under the sphere as the drawing sinks."""
    shots: list[Shot] = []
    for view in views:
        step = view.step
        a, b = (_whole(points, view.down, side or 0.0, side is None) for points in view.ends)
        shots.append(Shot(step.start, *a))
        if view.wish == "side" and min(a[0], b[0]) < -pi / 4 < max(a[0], b[0]):
            shots.append(Shot((step.start + step.end) // 2, SIDE_ON, (a[1] + b[1]) / 2))
        shots.append(Shot(step.end, *b))
    turns = np.unwrap([shot.azimuth for shot in shots]).tolist()
    return _tidy([replace(shot, azimuth=a) for shot, a in zip(shots, turns, strict=True)])


def held(views: Sequence[View], side: float | None) -> list[Shot]:
    """The camera waits beside a sink, and swings below once the vertices are there."""
    free = side is None
    sides = _SIDES if side is None else np.array([side])
    sinks = [view for view in views if view.wish == "side"]
    others = [view for view in views if view.wish == "motion"]
    azimuth = _best(sinks, np.array([SIDE_ON]), sides)[1] if sinks else None
    if free and (seams := [view.seam for view in sinks if len(view.seam)]):
        azimuth = _angles(unit(seams[0].sum(axis=0) + 1e-9), 0.0, True)[1]
    usual = _best(others, _HEIGHTS, sides if azimuth is None else np.array([azimuth]))
    wanted = [_wanted(view, usual, free) for view in views]
    # A step with no wish of its own gets the camera ready for the next one that has one.
    places: list[tuple[float, float]] = []
    coming = next((w for w in reversed(wanted) if w is not None), usual)
    for view, wish in zip(views[::-1], wanted[::-1], strict=True):
        is_last = not places and view.step.kind in ("rotate_back", "shelled")
        coming = wish or ((USUAL, usual[1]) if is_last else coming)
        places.append(coming)
        if view.wish == "under" and kind_of(view.step).detour:
            coming = usual  # A chase takes the camera under the sphere itself.
    return _tidy(_moves(views, places[::-1], free))


def _wanted(view: View, usual: Angles, free: bool) -> Angles | None:
    wish, azimuth = view.wish, usual[1]
    if wish == "side":
        return SIDE_ON, azimuth
    if wish == "motion" or (wish == "fold" and not len(view.marked)):
        return usual
    if wish == "fold":
        return _angles(view.marked[0], azimuth, free)
    if wish == "poles":
        elevation, azimuth = _angles(unit(view.axis + view.last_axis), azimuth, free)
        return float(np.clip(elevation - USUAL, -USUAL, 2.5 * USUAL)), azimuth
    if wish == "under" and kind_of(view.step).detour:
        return _about(-view.down, radians(-89.5), azimuth, free)
    if wish == "under":
        points = np.concatenate([*view.ends, *view.path])
        return _whole(points, view.down, azimuth, False)
    if wish == "marked":
        height = float(np.mean(view.marked @ view.axis)) if len(view.marked) else -1.0
        latitude = float(np.clip(asin(height), -_OVER_A_SHELLING, 2 * _OVER_A_SHELLING))
        return _about(view.axis, latitude + (USUAL / 2 if len(view.marked) else 0), azimuth, free)
    return None


def _moves(views: Sequence[View], places: list[Angles], free: bool) -> list[Shot]:
    """The shots that bring the camera to each step's place, at times when it may move."""
    for index in range(len(views) - 1, 0, -1):
        pair = views[index - 1].step.kind, views[index].step.kind
        if pair in (("sunk", "planar"), ("pole", "pole")):
            places[index - 1] = places[index]
    opening = next((v for v in views if v.step.kind not in ("show", "inflate")), views[0])
    here = places[0]
    if opening.step.kind == "shelling":
        here = _about(opening.axis, _OVER_A_SHELLING, here[1], free)
        places[: views.index(opening)] = [here] * views.index(opening)
    shots, laps = [Shot(0, *here)], 0

    def go(step: Step, since: float, until: float, place: Angles, lap: bool = False) -> None:
        nonlocal here, laps
        first, last = (step.start + round(share * step.length) for share in (since, until))
        shots.append(Shot(first, here[0], here[1] + 2 * pi * laps))
        here, laps = place, laps + lap
        shots.append(Shot(last, here[0], here[1] + 2 * pi * laps))

    for index, (view, place) in enumerate(zip(views, places, strict=True)):
        step = view.step
        after = views[index + 1].wish if index + 1 < len(views) else None
        # The camera is in its place before a motion begins, unless a sink leaves it no time.
        leaves = after in ("side", "motion", "fold", "poles") and places[index + 1] != place
        leaves = leaves and view.wish != "side" and not kind_of(step).detour
        since, until = kind_of(step).arrives
        goal = places[index + 1] if leaves else place
        if step.kind == "cycle" and free and view.axis[2] > 0.999:
            # A cycle goes round the axis, so only a lap shows all of it.
            go(step, 0.1, 1.0, goal, lap=True)
        elif leaves and until < 0.7:
            go(step, since, until, place)
            go(step, 0.7, 1.0, goal)
        else:
            go(step, since, until, goal)
    return shots


def _tidy(shots: Sequence[Shot]) -> list[Shot]:
    """One shot for a frame, and none in the middle of a rest."""
    unique = list({shot.frame: shot for shot in shots}.values())
    same = [(a.elevation, a.azimuth) == (b.elevation, b.azimuth) for a, b in pairwise(unique)]
    idle = [False, *(a and b for a, b in zip(same, [*same[1:], True], strict=False))]
    return [shot for shot, is_idle in zip(unique, idle, strict=True) if not is_idle]


def _eye(elevation: Floats | float, azimuth: Floats | float) -> Floats:
    flat = np.cos(elevation)
    return np.stack([flat * np.sin(azimuth), -flat * np.cos(azimuth), np.sin(elevation)], axis=-1)


def _angles(eye: Floats, near: float, free: bool) -> Angles:
    """Of a direction, with the azimuth within half a turn of ``near``; unless free, at it."""
    turn = (atan2(eye[0], -eye[1]) - near + pi) % (2 * pi) - pi
    return asin(min(max(eye[2], -1.0), 1.0)), near + (turn if free and abs(turn) > 1e-9 else 0.0)


def _aside(axis: Floats, azimuth: float) -> Floats:
    """The direction at right angles to an axis that is nearest to the equator at an azimuth."""
    front = _eye(0.0, azimuth)
    aside = front - (front @ axis) * axis
    return unit(aside) if norm(aside) > 0.1 else unit(np.cross(axis, _eye(0.0, azimuth + pi / 2)))


def _about(axis: Floats, latitude: float, azimuth: float, free: bool) -> Angles:
    """The place at a latitude about an axis that may be tilted."""
    return _angles(axis * sin(latitude) + _aside(axis, azimuth) * cos(latitude), azimuth, free)


def _whole(points: Floats, down: Floats, azimuth: float, free: bool) -> Angles:
    """A place that shows every point, if they are in one hemisphere; else the usual one."""
    for middle in (down, -down, unit(points.sum(axis=0) + 1e-9)):
        if (points @ middle > 0).all():
            aside = _aside(middle, azimuth)
            eyes = [middle * cos(turn) + aside * sin(turn) for turn in _OBLIQUE]
            eye = next((eye for eye in eyes if (points @ eye > 0.03).all()), eyes[-1])
            return _angles(eye, azimuth, free)
    return USUAL, azimuth


def _best(views: Sequence[View], heights: Floats, sides: Floats) -> Angles:
    """The place from which the vertices are seen to go furthest; the first, if none is better."""
    elevations, azimuths = (grid.ravel() for grid in np.meshgrid(heights, sides, indexing="ij"))
    eyes, shown = _eye(elevations, azimuths), np.zeros(len(elevations))
    for view in views:
        moves = np.diff(view.path, axis=0).reshape(-1, 3)
        facing = unit(view.path[1:] + view.path[:-1] + 1e-9).reshape(-1, 3) @ eyes.T
        across = np.sqrt(np.maximum(norm(moves)[:, None] ** 2 - (moves @ eyes.T) ** 2, 0))
        # What is near the rim is too foreshortened to follow.
        shown += (across * np.maximum(facing, 0)).sum(axis=0)
    best = int(shown.argmax()) if shown.max() > _CLEARLY_BETTER * shown[0] else 0
    return float(elevations[best]), float(azimuths[best])
