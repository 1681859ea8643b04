"""``player_html``: pictures laid end to end on one timeline, in one page."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from html import escape
from string import Template
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...analysis import DirectionMap
from ...arguments import as_pole, between, check_progress, one_of
from ...clips import Clip, in_step
from ...errors import InputError, LimitError, SphereMorphError
from ...geometry.poles import UP
from ...geometry.triangulation import SphereTriangulation
from ...morphs import Morph
from ...progress import Progress, part, report
from ..style import FigureStyle
from ..text import xml_text
from . import tracks
from .data import Film
from .script import script, source
from .slides import Playable, Slide

MAX_KEY_POINTS = 12_000_000
"""Keys times vertices: a page of about 200 MB. Browsers hold no text of much more than 500."""

_BETWEEN_SLIDES = 48
"""Frames for which Play rests on a slide's last picture."""

_NOTEBOOK_POINTS, _NOTEBOOK_VERTICES = 300_000, 20_000
"""The most that a notebook shows unasked: about 5 MB, which it would carry for each output."""


def player_html(
    morph: Playable | Slide | Sequence[Playable | Slide | Sequence[Playable | Slide]],
    title: str = "",
    *,
    view: str = "sphere",
    style: FigureStyle | None = None,
    labels: Sequence[str | None] | bool | None = None,
    far_side: bool = False,
    theme: str = "auto",
    pole: ArrayLike = UP,
    camera: str = "held",
    eye: ArrayLike | None = None,
    up: ArrayLike = UP,
    turn: ArrayLike | None = None,
    model: ArrayLike | None = None,
    keyframes: Mapping[str, Sequence[tuple[float, object]]] | None = None,
    fps: float = 24,
    progress: Progress = None,
) -> str:
    """One web page that plays a clip, or a whole deck, a step at a time. It needs no network.

    Parameters
    ----------
    morph
        A ``Morph``, which gets the usual steps and captions; a ``Clip``, which has its own; or a
        drawing or a ``DirectionMap``, which can only be turned. A list of those is a deck, with an
        overview of its slides. In it, a list is a row of pictures that play in step, and a
        ``Slide`` has settings of its own instead of those below.
    title
        The page's name, and its caption before the first step.
    view
        At first: ``"sphere"``, ``"stereographic"``, ``"gnomonic"``, or the sphere beside a flat
        view or the polyhedron, as in ``"sphere+gnomonic"`` and ``"polyhedron+sphere"``.
    style
        Colours, sizes and overlays. By default the axis and the equator are drawn.
    labels
        As for ``figure_svg``.
    far_side
        Whether the far side's edges show faintly through the sphere.
    theme
        ``"light"``, ``"dark"``, or ``"auto"`` for the viewer's own setting.
    pole : (3,)
        North, for a drawing. A morph sinks down the Z axis, and a clip has its own pole.
    camera
        ``"held"``, ``"fixed"`` or ``"follow"``, as for ``Clip.shots``.
    eye, up : (3,)
        For a camera of your own that stands still: the direction toward it, and one that points
        up the page.
    turn : (3, 3)
        The drawing's rotation in a scene whose Z axis the camera keeps upright.
    model : (n, 3)
        The polyhedron, in radii of the sphere, that a clip's ``"inflate"`` step starts from, and
        that stands beside the sphere.
    keyframes
        Settings that change: for ``"view"``, ``"labels"``, ``"far_side"``, or the style's colouring
        or any of its sizes or overlays, a list of pairs of a clip's frame and a value.
    fps
        The clip's frames in a second.
    progress
        Called with a fraction and a label. Returning ``False`` cancels.

    Returns
    -------
    str
        The page's text, to be saved as UTF-8.

    Raises
    ------
    LimitError
        If the keys would make the page larger than about 200 MB.

    Examples
    --------
    >>> page = sm.player_html(sm.morph(sm.examples.shaddock(0.52)), title="A shaddock")
    >>> "<title>A shaddock</title>" in page, len(page) < 200_000
    (True, True)
    """
    check_progress(progress)
    one_of(theme, "theme", ("auto", "light", "dark"))
    fps, title = between(fps, "fps", 0, np.inf), str(title or "")
    usual: dict[str, Any] = {"view": view, "style": style, "labels": labels, "far_side": far_side}
    usual |= {"pole": pole, "camera": camera, "eye": eye, "up": up, "turn": turn}
    usual |= {"model": model, "keyframes": keyframes}
    rows = [
        [one if isinstance(one, Slide) else Slide(one, **usual) for one in _listed(entry)]
        for entry in _listed(morph)
    ]
    is_deck = len(rows) > 1
    if not is_deck and len(rows[0]) == 1 and not rows[0][0].title:
        rows[0][0] = replace(rows[0][0], title=title)
    slides, every_track, start, points = [], [], 0, 0
    for number, row in enumerate(rows):
        films = _films(
            row, start, is_deck, part(progress, *(0.9 * np.array([number, number + 1]) / len(rows)))
        )
        if (points := points + sum(film.keys.size // 3 for film in films)) > MAX_KEY_POINTS:
            raise LimitError(
                f"The player would hold {points:,} keys × vertices and the limit is "
                f"{MAX_KEY_POINTS:,}. Decimate the mesh, or render a film of it."
            )
        stops = sorted({start, *(stop for film in films for stop in film.stops)})
        slides.append(
            {"stops": [stop / fps for stop in stops], "films": [f.data(fps) for f in films]}
        )
        every_track += [track for film in films for track in film.tracks.values()]
        start = stops[-1] + _BETWEEN_SLIDES
    report(progress, 0.9, "Writing")
    rests = [(a / fps, b / fps) for a, b in tracks.rests(every_track, start - _BETWEEN_SLIDES)]
    content = {"theme": theme, "fps": fps, "slides": slides, "rests": rests}
    # With no "<" left, no name can end the element or start a comment in it.
    text = json.dumps(content, separators=(",", ":"), allow_nan=False).replace("<", r"\u003c")
    page = Template(source("page.html")).substitute(
        title=xml_text(title or "SphereMorph"),
        style=f"<style>\n{source('page.css')}</style>",
        scripts=f'<script id="data" type="application/json">{text}</script>\n'
        f'<script type="module">\n{script()}</script>',
    )
    report(progress, 1.0, "Writing")
    return page


def _listed(entry: Any) -> Sequence[Any]:
    if isinstance(entry, list | tuple) and not entry:
        raise InputError("A deck, or a row in one, needs something to show.")
    return entry if isinstance(entry, list | tuple) else [entry]


def _films(row: list[Slide], start: int, is_deck: bool, progress: Progress) -> list[Film]:
    """The pictures of one slide. A map follows the pole and the camera of a clip beside it."""
    clips = [_clip_of(slide) for slide in row]
    moving = [
        i for i, clip in enumerate(clips) if len(clip.steps) > 1 or clip.steps[0].kind != "show"
    ]
    waits = dict.fromkeys(moving, 0)
    for i, (wait, clip) in zip(
        moving, in_step(clips[i] for i in moving) if moving[1:] else (), strict=False
    ):
        waits[i], clips[i] = wait, clip
    films = [
        Film(
            slide,
            clip,
            start + waits.get(i, 0),
            is_deck,
            part(progress, i / len(row), (i + 1) / len(row)),
        )
        for i, (slide, clip) in enumerate(zip(row, clips, strict=True))
    ]
    for film in films if moving else ():
        if isinstance(film.slide.shown, DirectionMap):
            film.tracks |= {name: films[moving[0]].tracks[name] for name in ("pole", "eye", "up")}
    return films


def _clip_of(slide: Slide) -> Clip:
    shown, pole = slide.shown, as_pole(slide.pole)
    swings = one_of(slide.camera, "camera", ("held", "fixed", "follow")) == "held"
    if isinstance(shown, Clip):
        return shown
    if isinstance(shown, Morph):
        return Clip(shown).staged() if swings and slide.eye is None else Clip(shown)
    if isinstance(shown, SphereTriangulation | DirectionMap):
        return Clip(shown.drawing if isinstance(shown, DirectionMap) else shown, pole=pole)
    raise InputError(
        "Expected a Morph, a Clip, a SphereTriangulation or a DirectionMap, not "
        f"{type(shown).__name__}."
    )


def notebook_html(shown: Playable) -> str | None:
    """The player in a frame, for Jupyter; or ``None`` for what is too large, or cannot be shown."""
    inner: Any = getattr(shown, "drawing", shown)
    count, vertices = inner.keys.shape[:2] if hasattr(inner, "keys") else (1, len(inner.vertices))
    if count * vertices > _NOTEBOOK_POINTS or vertices > _NOTEBOOK_VERTICES:
        return None
    try:
        page = player_html(shown, theme="light")
    except SphereMorphError:  # Such as a drawing that is too thin for float32.
        return None
    return (
        f'<iframe srcdoc="{escape(page)}" title="{escape(repr(shown))}" allow="fullscreen" '
        'style="width: 100%; max-width: 760px; height: 520px; border: 0"></iframe>'
    )
