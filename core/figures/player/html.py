"""``player_html``."""

import json
import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from string import Template

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import as_pole, as_vertices, between, check_progress, one_of
from ...clips import Clip
from ...errors import InputError, LimitError
from ...geometry.arrays import Floats, unit
from ...geometry.poles import UP
from ...geometry.triangulation import SphereTriangulation
from ...morphs import Morph
from ...progress import Progress, part, report
from ..style import FigureStyle, checked_style
from ..subjects import check_chosen, checked_labels
from ..text import xml_text
from . import data, tracks

MAX_KEY_POINTS = 12_000_000
"""Keys times vertices: a page of about 200 MB. Browsers hold no text of much more than 500."""

_PAGE = Path(__file__).parent / "page"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)


def player_html(
    morph: Morph | Clip | SphereTriangulation,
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
    """One web page that plays a morph's certified keys, a step at a time. It needs no network.

    Parameters
    ----------
    morph
        A ``Morph``, which gets the usual steps and captions; a ``Clip``, which has its own; or a
        drawing, which can only be turned.
    title
        The page's name, and its caption before the first step.
    view
        At first: ``"sphere"``, ``"stereographic"``, ``"gnomonic"``, or the sphere beside a flat
        view, as in ``"sphere+gnomonic"``.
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
        The polyhedron, in radii of the sphere, that a clip's ``"inflate"`` step starts from.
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
    style = FigureStyle(poles=True) if style is None else checked_style(style)
    one_of(theme, "theme", ("auto", "light", "dark"))
    fps, title = between(fps, "fps", 0, np.inf), str(title or "")
    one_of(camera, "camera", ("held", "fixed", "follow"))
    clip = _clip_of(morph, as_pole(pole), swings=camera == "held" and eye is None)
    subjects, places = data.layouts(clip.morph, part(progress, 0.0, 0.5))
    check_chosen(style, subjects[0])
    names = checked_labels(labels, subjects[0])
    solid = _solid(clip, model)
    changes = tracks.settings(style, keyframes, view=view, labels=any(names), far_side=far_side)
    if not any(names) and tracks.takes(changes, "labels", True):
        names = checked_labels(True, subjects[0])
    tested = tracks.takes(changes, "witness", True) or tracks.takes(changes, "colouring", "order")
    changes |= tracks.story(clip, solid)
    lean = solid is None and not (
        any(clip.findings) or style.highlight or tracks.show_triangles(changes)
    )
    columns = data.drawn_columns(subjects) if lean else None
    keys = clip.morph.keys if columns is None else clip.morph.keys[:, columns]
    if (points := keys.shape[0] * keys.shape[1]) > MAX_KEY_POINTS:
        raise LimitError(
            f"The player would hold {points:,} keys × vertices and the limit is "
            f"{MAX_KEY_POINTS:,}. Decimate the mesh, or render a film of it."
        )
    report(progress, 0.5, "Placing the camera")
    shots, matrix = clip.shots(camera, turn=turn), np.eye(3) if turn is None else np.array(turn)
    changes |= tracks.camera(shots, matrix)
    zenith = unit(np.linalg.solve(matrix, UP))
    if eye is not None:
        zenith = unit(as_pole(up, "up"))
        changes |= {"eye": [(0, unit(as_pole(eye, "eye")).tolist())], "up": [(0, zenith.tolist())]}
    changes = {name: tracks.thinned(track) for name, track in changes.items()}
    report(progress, 0.8, "Writing")
    # A drawing that only stands there has nothing to step through.
    steps = () if [step.kind for step in clip.steps] == ["show"] and not keyframes else clip.steps
    rests = tracks.rests(changes.values(), clip.steps[-1].end)
    content = {
        "title": title,
        "theme": theme,
        "shape": keys.shape[1::-1],
        "keys": data.packed(keys),
        "model": None if solid is None else data.packed(solid),
        "stages": [
            {"last": stage.last, "layout": place}
            for stage, place in zip(clip.morph.stages, places, strict=True)
        ],
        "layouts": [data.layout(subject, style, columns) for subject in subjects],
        "findings": data.findings(clip, places, tested, fps),
        "steps": [
            {"title": s.title, "note": s.note, "first": s.start / fps, "last": s.end / fps}
            for s in steps
        ],
        "rests": [(start / fps, end / fps) for start, end in rests],
        "tracks": {
            name: {"times": [frame / fps for frame, _ in track], "values": [v for _, v in track]}
            for name, track in changes.items()
        },
        "zenith": zenith.tolist(),
        "names": names,
        **data.look(subjects[0], style),
    }
    # With no "<" left, no name can end the element or start a comment in it.
    text = json.dumps(content, separators=(",", ":"), allow_nan=False).replace("<", r"\u003c")
    page = Template(_source("page.html")).substitute(
        title=xml_text(title or "SphereMorph"),
        style=f"<style>\n{_source('page.css')}</style>",
        scripts=f'<script id="data" type="application/json">{text}</script>\n'
        f'<script type="module">\n{_script()}</script>',
    )
    report(progress, 1.0, "Writing")
    return page


def _clip_of(shown: object, pole: Floats, swings: bool) -> Clip:
    if isinstance(shown, Clip):
        return shown
    if isinstance(shown, Morph):
        return Clip(shown).staged() if swings else Clip(shown)
    if isinstance(shown, SphereTriangulation):
        return Clip(shown, pole=pole)
    raise InputError(
        f"Expected a Morph, a Clip or a SphereTriangulation, not {type(shown).__name__}."
    )


def _solid(clip: Clip, model: ArrayLike | None) -> Floats | None:
    """Where each vertex is before the inflation. Helpers that the model lacks are on the sphere."""
    if model is None or clip.steps[0].kind != "inflate":
        return None
    given, solid = as_vertices(model), unit(clip.morph.keys[0].astype(np.float64))
    if not clip.morph.graph_vertices <= len(given) <= len(solid) or not np.isfinite(given).all():
        count = clip.morph.graph_vertices
        raise InputError(f"The model must have a finite place for each of the {count:,} vertices.")
    solid[: len(given)] = given
    return solid


def _source(name: str) -> str:
    return (_PAGE / name).read_text(encoding="utf-8")


@cache
def _script() -> str:
    """The modules as one, each after those that it imports. Their top-level names all differ."""
    joined: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in joined:
            text = _source(name)
            for needed in _IMPORT.findall(text):
                add(needed)
            joined[name] = re.sub(r"(?m)^export ", "", _IMPORT.sub("", text))

    add("main.js")
    # Comments that have their lines to themselves are for the source's readers.
    return re.sub(r"(?m)^ *(/\*\*|\*|//).*\n", "", "".join(joined.values()))
