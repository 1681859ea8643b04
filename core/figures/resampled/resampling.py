"""``resample``: the picture at every frame, and the few keys that give all of them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import as_floats
from ...clips import Clip
from ...errors import InputError, LimitError
from ...geometry.arrays import Floats, Ints, dot, frozen
from ...geometry.poles import UP
from ...morphs import Morph, pace
from ...morphs.morph import check_morph
from ...progress import Progress, report
from ..style import FigureStyle, checked_style, palette_of
from .ink import Guides, Marks
from .poses import parts_of, poses_of
from .surface import Surface

TOLERANCE = 0.004
"""How far, in radii, a blend of two keys may be from the frame that it stands for."""

MAX_POINTS = 30_000_000
"""Keys times vertices. With its normals, that is a glTF file of 700 MB."""

_MAX_GRAPH = 50_000
"""A larger graph has more than ``MAX_POINTS`` in a handful of keys."""

_FRAMES = 120


@dataclass(frozen=True, eq=False)
class Resampled:
    """A plain mesh that looks like a morph. Unlike the morph, it is not certified.

    Attributes
    ----------
    keys : (k, v, 3) float32
        Points in space, to be blended linearly. The sphere has radius 1.
    positions : (frames,)
        The fractional index into ``keys`` at each frame.
    triangles : (t, 3)
        Counter-clockwise, seen from outside.
    colours
        Each different colour, as ``"#rrggbb"``.
    triangle_colours : (t,)
        Each triangle's place in ``colours``.
    """

    keys: Floats
    positions: Floats
    triangles: Ints
    colours: tuple[str, ...]
    triangle_colours: Ints


def resample(
    morph: Morph | Clip,
    positions: ArrayLike | None = None,
    *,
    style: FigureStyle | None = None,
    pole: ArrayLike = UP,
    model: ArrayLike | None = None,
    roundness: ArrayLike = 1.0,
    progress: Progress = None,
) -> Resampled:
    """Turn a morph into a mesh of curved faces, lines and dots, for other 3D programs.

    A morph's own keys are directions, which only look right once they are projected onto the
    sphere. These keys are points. At every frame, each is within 0.004 radii of its true place.

    Parameters
    ----------
    morph
        The morph. Of a ``Clip``, its certified morph, by default at each of the clip's frames and
        with its pole. Attempts and findings are left out.
    positions : (frames,)
        The fractional index into ``morph.keys`` at each frame. By default, 120 evenly paced frames.
    style
        The colours, the widths, the equator and the axis. Each face keeps its first colour.
    pole : (3,) or (frames, 3)
        North, for the equator, the axis and the colourings.
    model : (m, 3)
        A place for each of the morph's vertices, from which the drawing swells.
    roundness : a number or (frames,)
        From 0 for ``model`` to 1 for the sphere.
    progress
        Called with the fraction done and a label. Returning ``False`` cancels.

    Returns
    -------
    Resampled

    Raises
    ------
    LimitError
        If the keys would hold more than 30,000,000 points.

    Examples
    --------
    >>> plain = sm.resample(sm.sink(sm.examples.schonhardt(0.3)))
    >>> bool(abs(plain.keys).max() < 1.05) and len(plain.keys) < len(plain.positions)
    True
    """
    if isinstance(morph, Clip):
        clip = morph
        morph, every = clip.morph, np.arange(clip.steps[-1].end + 1, dtype=np.float64)
        if positions is None:
            positions = np.interp(every, clip.timing.times, clip.timing.positions)
            is_default = np.array_equal(pole, UP)
            pole = np.array([clip.pole_at(frame) for frame in every]) if is_default else pole
    check_morph(morph)
    style = checked_style(style)
    if morph.keys.shape[1] > _MAX_GRAPH:
        raise _too_large()
    frames = _checked_frames(morph, positions, pole, roundness)
    # A held frame is worked out once.
    moves = np.concatenate([[True], np.diff(frames, axis=0).any(axis=1)])
    places, poles, swellings = frames[moves, 0], frames[moves, 1:4], frames[moves, 4]
    poses = poses_of(morph, places, poles, _checked_model(morph, model, swellings), swellings)

    report(progress, 0.0, "Cutting the faces")
    faces, edges, dots = parts_of(morph, poles[0], style)
    surface = Surface(faces, poses)
    pieces: dict[Surface | Marks | Guides, list[str]] = {
        surface: faces.colours,
        Marks(edges, surface.cuts_of(edges.rows), dots, style): edges.colours + dots.colours,
        Guides(len(dots.rows), style): [palette_of(style).guide],
    }
    colours = {colour: None for used in pieces.values() for colour in used}
    numbers = {colour: number for number, colour in enumerate(colours)}
    triangles, painted, count = [], [], 0
    for piece, used in pieces.items():
        triangles.append(piece.triangles + count)
        painted.append(np.array([numbers[c] for c in used], dtype=np.int64)[piece.owners])
        count += piece.size

    def pictures() -> Iterable[Floats]:
        for done, pose in enumerate(poses):
            report(progress, done / len(poses), "Resampling")
            yield np.concatenate([piece.points(pose) for piece in pieces]).astype(np.float32)

    keys, blends = _thinned(pictures())
    in_use, painting = np.unique(np.concatenate(painted), return_inverse=True)
    return Resampled(
        frozen(keys),
        frozen(blends[np.cumsum(moves, dtype=np.int64) - 1]),
        frozen(np.concatenate(triangles)),
        tuple(np.array(list(colours))[in_use].tolist()),
        frozen(painting),
    )


def _thinned(pictures: Iterable[Floats]) -> tuple[Floats, Floats]:
    """Keys, each as far from the last as ``TOLERANCE`` allows, and each picture's place on them."""
    keys: list[Floats] = []
    positions: list[float] = []
    waiting: list[Floats] = []
    shares: list[float] = []

    def keep(key: Floats) -> None:
        positions.extend(len(keys) - 1 + share for share in [*shares, 1.0])
        keys.append(key)
        if len(keys) * len(key) > MAX_POINTS:
            raise _too_large()

    for picture in pictures:
        if not keys:
            keep(picture)
        elif (fitted := _shares(keys[-1], waiting, picture)) is not None:
            waiting, shares = [*waiting, picture], fitted
        else:
            keep(waiting[-1])
            waiting, shares = [picture], []
    if waiting:
        keep(waiting[-1])
    return np.stack(keys), np.array(positions, dtype=np.float64)


def _shares(start: Floats, between: list[Floats], end: Floats) -> list[float] | None:
    """The blend of two pictures that is nearest to each of some others, if all are near enough."""
    chord = end - start
    length, shares = max(float(np.vdot(chord, chord)), 1e-30), [0.0]
    for picture in between:
        moved = picture - start
        shares.append(min(max(float(np.vdot(moved, chord)) / length, shares[-1]), 1.0))
        error = moved - shares[-1] * chord
        if dot(error, error).max() > TOLERANCE**2:
            return None
    return shares[1:]


def _too_large() -> LimitError:
    return LimitError(
        f"As a plain mesh, the morph needs more than {MAX_POINTS:,} keys × vertices. "
        "Use a graph with fewer vertices, or a shorter morph."
    )


def _checked_frames(
    morph: Morph, positions: ArrayLike | None, pole: ArrayLike, roundness: ArrayLike
) -> Floats:
    """(frames, 5): the position, the pole and the roundness."""
    if positions is None:
        paced = pace(morph, max(_FRAMES, len(morph.stages)))
        frames = np.arange(round(paced.times[-1]) + 1, dtype=np.float64)
        positions = np.interp(frames, paced.times, paced.positions)
    last = len(morph.keys) - 1
    problem = f"The positions must be a list of one or more numbers from 0 to {last}."
    places = as_floats(positions, problem)
    if places.ndim != 1 or len(places) == 0 or not ((places >= 0) & (places <= last)).all():
        raise InputError(problem)
    problem = "The pole must be three finite numbers, not all zero, or such a row for each frame."
    poles = as_floats(pole, problem)
    is_direction = poles.shape in ((3,), (len(places), 3)) and poles.any(axis=-1).all()
    if not is_direction or not np.isfinite(poles).all():
        raise InputError(problem)
    problem = "The roundness must be a number from 0 to 1, or one for each frame."
    swellings = as_floats(roundness, problem)
    if swellings.shape not in ((), places.shape) or not ((swellings >= 0) & (swellings <= 1)).all():
        raise InputError(problem)
    rows = np.empty((len(places), 5))
    rows[:, 0], rows[:, 1:4], rows[:, 4] = places, poles, swellings
    return rows


def _checked_model(morph: Morph, model: ArrayLike | None, roundness: Floats) -> Floats:
    shape = morph.keys.shape[1:]
    if model is None and (roundness == 1).all():
        return np.zeros(shape)
    problem = f"A roundness below 1 needs a model, of finite numbers in the shape {shape}."
    points = as_floats(() if model is None else model, problem)
    if points.shape != shape or not np.isfinite(points).all():
        raise InputError(problem)
    return points
