"""A clip's drawing and colours as the page's script wants them: see ``page/data.d.ts``."""

from base64 import b64encode
from dataclasses import fields
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...analysis import polar_region
from ...clips import Clip
from ...clips.findings import Findings, findings_at
from ...geometry.arrays import Ints
from ...geometry.triangulation import topology
from ...morphs import Morph
from ...picture import PICTURE
from ...progress import Progress, report
from ..colouring import face_colours
from ..fills import region_rims
from ..marks import CHOSEN
from ..style import FigureStyle, palette_of
from ..subjects import Subject, edge_names, moment
from .tracks import JUST_AFTER

_CHOSEN_BIT = 1 << 24


def packed(values: ArrayLike) -> dict[str, str]:
    """Floats as float32, and whole numbers in as few bytes as they need."""
    array: NDArray[Any] = np.asarray(values)
    kind = np.float32 if array.dtype.kind == "f" else np.min_scalar_type(array.max(initial=0))
    stored = array.astype(np.dtype(kind).newbyteorder("<"))
    return {"type": stored.dtype.name, "bytes": b64encode(stored.tobytes()).decode()}


def layouts(morph: Morph, progress: Progress) -> tuple[list[Subject], list[int]]:
    """The start of each run of stages with the same triangles, and the run of each stage."""
    subjects: list[Subject] = []
    places = []
    for index, stage in enumerate(morph.stages):
        report(progress, index / len(morph.stages), "Packing the morph")
        parts = ("faces", "face_polygons", "drawn_edges", "seam")
        before = morph.stages[index - 1]
        if not index or not all(
            np.array_equal(*(getattr(s, p) for s in (stage, before))) for p in parts
        ):
            subjects.append(moment(morph, stage, stage.first))
        places.append(len(subjects) - 1)
    return subjects, places


def drawn_columns(subjects: list[Subject]) -> Ints:
    """The vertices that the graph's edges pass through. Its own come first."""
    return np.unique(np.concatenate([s.numbers[s.own | s.bends] for s in subjects]))


def layout(subject: Subject, style: FigureStyle, columns: Ints | None) -> dict[str, object]:
    """The triangles, with vertices numbered as in the keys.

    With ``columns`` it is only the graph and its faces, and vertices are numbered among those.
    A tree's morph can have ten times as many helpers as vertices, and no picture shows them.
    """
    t, numbers = subject.t, subject.numbers
    if columns is None:
        kept = np.ones(len(t.edges), dtype=bool)
        corners, sides, polygons = t.faces, topology(t).face_edges, t.face_polygons
        sizes = [3] * len(t.faces)
    else:
        kept, numbers = subject.drawn, np.searchsorted(columns, numbers)
        rims = region_rims(t, t.face_polygons)
        polygons = np.arange(t.face_polygons.max() + 1, dtype=np.int64)
        walks = [[side for walk in rims[polygon] for side in walk] for polygon in polygons.tolist()]
        sizes = [len(walk) for walk in walks]
        sides, forward = np.array([*chain(*walks)], dtype=np.int64).reshape(-1, 2).T
        corners = t.edges[sides, 1 - forward]
    places = np.cumsum(kept, dtype=np.int64) - 1
    named = edge_names(subject).items() if style.edge_colours else ()
    chosen = {int(places[edge]): style.edge_colours.get(name) for edge, name in named}
    return {
        "starts": packed(np.cumsum([0, *sizes], dtype=np.int64)),
        "corners": packed(numbers[corners]),
        "sides": packed(places[sides]),
        "polygons": packed(polygons),
        "byPolygon": packed(np.argsort(polygons, kind="stable")),
        "edges": packed(numbers[t.edges[kept]]),
        "kinds": packed(np.where(subject.drawn, 1, 2 * subject.on_seam)[kept]),
        "own": packed(numbers[subject.own]),
        "bends": packed(numbers[subject.bends]),
        "chosen": {edge: _code(colour) for edge, colour in chosen.items() if colour},
    }


def findings(clip: Clip, places: list[int], from_the_start: bool, fps: float) -> list[object]:
    """The steps' findings, each from when it is first shown; and the first frame's, if asked."""
    shown = [
        (step.start + JUST_AFTER, found)
        for step, found in zip(clip.steps, clip.findings, strict=True)
        if found
    ]
    if from_the_start:
        shown.insert(0, (0.0, findings_at(clip.morph, 0, clip.axis[0, 1:])))
    firsts = {id(found): (frame, found) for frame, found in reversed(shown)}
    ordered = sorted(firsts.values(), key=lambda pair: pair[0])
    return [_found(clip.morph, found, frame / fps, places) for frame, found in ordered]


def _found(morph: Morph, found: Findings, time: float, places: list[int]) -> dict[str, object]:
    region = []
    if len(found.cycle):
        t = moment(morph, morph.stages[found.stage], found.key).t
        region = polar_region(t, found.cycle).tolist()
    return {
        "time": time,
        "position": found.key,
        "layout": places[found.stage],
        "order": packed(found.order),
        "cycle": found.cycle.tolist(),
        "region": region,
        "ring": found.ring.tolist(),
    }


def look(subject: Subject, style: FigureStyle) -> dict[str, object]:
    """The colours, and the sizes of the marks."""
    palette = palette_of(style)
    swatches = np.array([_code(colour) for colour in palette.faces], dtype=np.int64)
    colours = swatches[face_colours(subject.t) % len(swatches)]
    for polygon, colour in style.face_colours.items():
        colours[polygon] = _code(colour) | _CHOSEN_BIT
    codes = {
        name: _code(value) if isinstance(value, str) else [_code(colour) for colour in value]
        for name, value in vars(palette).items()
    }
    sizes = {field.name: getattr(PICTURE, field.name) for field in fields(PICTURE)}
    return {
        "colours": packed(colours),
        "highlight": style.highlight,
        "vertexColours": {v: _code(colour) for v, colour in style.vertex_colours.items()},
        "palette": codes
        | {"cycle": _code(PICTURE.cycle_fill), "lit": _code(PICTURE.highlight_fill)},
        "sizes": {
            name: size for name, size in sizes.items() if isinstance(size, float | int | tuple)
        }
        | {"chosen": CHOSEN},
    }


def _code(colour: str) -> int:
    return int(colour[1:], 16)
