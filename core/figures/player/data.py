"""One picture of a page, as its script wants it: see ``page/data.d.ts``."""

from base64 import b64encode
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...analysis import DirectionMap, polar_region, shellability
from ...arguments import as_pole, as_vertices, flag
from ...clips import Clip
from ...errors import InputError
from ...geometry.arrays import Floats, Ints, dot, norm, unit
from ...geometry.poles import UP
from ...geometry.triangulation import topology
from ...morphs import Morph
from ...picture import PICTURE, Board, Formula, board_of, typeset
from ...progress import Progress, part, report
from ..colouring import face_colours
from ..fills import order_colours, region_rims
from ..style import FigureStyle, checked_style, palette_of, style_on_a_map
from ..subjects import Subject, check_chosen, checked_labels, edge_names, moment
from . import tracks
from .script import colour_code
from .slides import Slide

_BASE_BIT, _CHOSEN_BIT = 1 << 24, 1 << 25
"""On a polygon's colour: it holds in any colouring, and it never pales."""


class Film:
    """A slide's clip, from the page's frame ``start``.

    In a deck it opens under its first step's caption, and needs no click for a step that only
    shows the drawing.
    """

    def __init__(
        self, slide: Slide, clip: Clip, start: int, in_deck: bool, progress: Progress
    ) -> None:
        self.slide, self.clip, self.start, self.in_deck = slide, clip, start, in_deck
        style = FigureStyle(poles=True) if slide.style is None else checked_style(slide.style)
        self.map = slide.shown if isinstance(slide.shown, DirectionMap) else None
        self.style = style = style_on_a_map(style) if self.map else style
        self.subjects, self.places = _layouts(clip.morph, part(progress, 0.0, 0.6))
        check_chosen(style, self.subjects[0])
        self.names = checked_labels(slide.labels, self.subjects[0])
        others = {"view": slide.view, "labels": any(self.names), "far_side": slide.far_side}
        changes = tracks.settings(style, slide.keyframes, **others)
        if not any(self.names) and tracks.takes(changes, "labels", True):
            self.names = checked_labels(True, self.subjects[0])
        inflates = slide.model is not None and clip.steps[0].kind == "inflate"
        self.model = (
            _model(clip, slide.model) if inflates or tracks.show_triangles(changes) else None
        )
        is_lean = not (inflates or style.highlight or tracks.show_triangles(changes))
        is_lean &= all(cue.stage is None for cue in clip.cues)
        self.columns = _drawn_columns(self.subjects) if is_lean else None
        self.keys = clip.keys if self.columns is None else clip.keys[:, self.columns]
        report(progress, 0.6, "Placing the camera")
        changes |= tracks.story(clip, self.model if inflates else None, in_deck)
        if slide.eye is None:
            turn = np.eye(3) if slide.turn is None else slide.turn
            changes |= tracks.camera(clip.shots(slide.camera, turn=turn), np.array(turn))
        else:
            axes = {"eye": slide.eye, "up": UP if slide.up is None else slide.up}
            changes |= {n: [(0, unit(as_pole(axis, n)).tolist())] for n, axis in axes.items()}
        self.tracks = {
            name: [(start + frame, value) for frame, value in tracks.thinned(track)]
            for name, track in changes.items()
        }
        # A drawing that only stands there has nothing to step through.
        stands = [step.kind for step in clip.steps] == ["show"] and not slide.keyframes
        self.steps = () if stands and not isinstance(slide.shown, Clip) else clip.steps
        skipped = stands or (in_deck and clip.steps[0].kind == "show" and not slide.keyframes)
        self.stops = [start + step.end for step in clip.steps[skipped:]]
        self.opens_with_step = bool(self.steps) and (in_deck or (stands and not slide.title))
        self.steps = () if stands and not self.opens_with_step else self.steps

    def data(self, fps: float) -> dict[str, object]:
        """All of it, with times in seconds."""
        slide, clip, first = self.slide, self.clip, self.subjects[0]
        maths = flag(slide.maths, "maths")
        boards = (
            [self.map.legend] if self.map else [Board(), *(board_of(r) for _, r in clip.readouts)]
        )
        title = slide.title or ("Direction Map" if self.map else "")
        note = slide.note or ("Each point stands for a north pole" if self.map else "")
        return {
            "title": _words(title, maths),
            "note": _words(note, maths),
            "opensWithStep": self.opens_with_step,
            "shape": self.keys.shape[1::-1],
            "keys": packed(self.keys),
            "model": None if self.model is None else packed(self.model),
            "radii": None if self.model is None else packed(_radii(clip, self.model)),
            "hasTriangles": self.columns is None,
            "stages": [
                {"last": stage.last, "layout": place}
                for stage, place in zip(clip.morph.stages, self.places, strict=True)
            ],
            "layouts": [_layout(subject, self.style, self.columns) for subject in self.subjects],
            "cues": [
                {
                    "layout": None if cue.stage is None else self.places[cue.stage],
                    "turns": None if cue.turns is None else packed(cue.turns),
                    "cycle": cue.cycle.tolist(),
                    "ring": cue.ring.tolist(),
                    "flat": cue.flat,
                }
                for cue in clip.cues
            ],
            "boards": [vars(board) for board in boards],
            "steps": [
                {
                    "title": _words(step.title, step.maths),
                    "note": _words(step.note, step.maths),
                    "first": (self.start + step.start) / fps,
                    "last": (self.start + step.end) / fps,
                }
                for step in self.steps
            ],
            "tracks": {
                name: {"times": [t / fps for t, _ in track], "values": [v for _, v in track]}
                for name, track in self.tracks.items()
            },
            "map": self.map and _levels(self.map),
            "names": self.names,
            **_first_findings(first, clip.pole_at(0), self.style, self.tracks),
            **_colours(first, self.style),
        }


def packed(values: ArrayLike) -> dict[str, str]:
    """Floats as float32, and whole numbers in as few bytes as they need."""
    array: NDArray[Any] = np.asarray(values)
    kind = np.float32 if array.dtype.kind == "f" else np.min_scalar_type(array.max(initial=0))
    stored = array.astype(np.dtype(kind).newbyteorder("<"))
    return {"type": stored.dtype.name, "bytes": b64encode(stored.tobytes()).decode()}


def _layouts(morph: Morph, progress: Progress) -> tuple[list[Subject], list[int]]:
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


def _drawn_columns(subjects: list[Subject]) -> Ints:
    """The vertices that the graph's edges pass through. Its own come first."""
    return np.unique(np.concatenate([s.numbers[s.own | s.bends] for s in subjects]))


def _layout(subject: Subject, style: FigureStyle, columns: Ints | None) -> dict[str, object]:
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
        "chosen": {edge: colour_code(colour) for edge, colour in chosen.items() if colour},
    }


def _model(clip: Clip, model: ArrayLike | None) -> Floats | None:
    """Where each vertex is on the polyhedron. Helpers that the model lacks are on the sphere."""
    if model is None:
        return None
    given, solid = as_vertices(model), unit(clip.morph.keys[0].astype(np.float64))
    if not clip.morph.graph_vertices <= len(given) <= len(solid) or not np.isfinite(given).all():
        count = clip.morph.graph_vertices
        raise InputError(f"The model must have a finite place for each of the {count:,} vertices.")
    solid[: len(given)] = given
    return solid


def _radii(clip: Clip, model: Floats) -> Floats:
    """Each vertex's distance in the polyhedron. A model that was not projected gives none."""
    radii = norm(model)
    is_projected = (dot(unit(clip.morph.keys[0].astype(np.float64)), model) > 0.9999 * radii).all()
    return radii / radii.max() if is_projected else np.ones(len(radii))


def _first_findings(
    subject: Subject, pole: Floats, style: FigureStyle, changes: dict[str, tracks.Track]
) -> dict[str, object]:
    """The witness and the shelling order of the first frame, if some setting shows them."""
    t, palette, ordered = subject.t, palette_of(style), None
    cycle = shellability(t, pole).cycle if tracks.takes(changes, "witness", True) else None
    if tracks.takes(changes, "colouring", "order"):
        shades = order_colours(t, pole, palette.ramp)
        polygons = range(t.face_polygons.max() + 1)
        ordered = packed([colour_code(shades.get(p, palette.blank)) for p in polygons])
    return {
        "cycle": [] if cycle is None else cycle.tolist(),
        "region": [] if cycle is None else polar_region(t, cycle).tolist(),
        "ordered": ordered,
    }


def _colours(subject: Subject, style: FigureStyle) -> dict[str, object]:
    palette = palette_of(style)
    swatches = np.array([colour_code(colour) for colour in palette.faces], dtype=np.int64)
    colours = swatches[face_colours(subject.t) % len(swatches)]
    for own, bits in (
        (style.base_colours, _BASE_BIT),
        (style.face_colours, _BASE_BIT | _CHOSEN_BIT),
    ):
        for polygon, colour in own.items():
            colours[polygon] = colour_code(colour) | bits
    codes = {
        name: colour_code(value) if isinstance(value, str) else list(map(colour_code, value))
        for name, value in (vars(palette) | {"pale_ink": PICTURE.pale_ink}).items()
    }
    return {
        "colours": packed(colours),
        "highlight": style.highlight,
        "vertexColours": {v: colour_code(colour) for v, colour in style.vertex_colours.items()},
        "palette": codes,
    }


def _levels(regions: DirectionMap) -> list[dict[str, object]]:
    return [
        {
            "colour": colour_code(level.colour),
            "share": level.share_within,
            "sizes": [len(border) for border in level.borders],
            "corners": packed(np.concatenate([np.empty((0, 3)), *level.borders])),
            "specks": level.specks.tolist(),
        }
        for level in regions.levels
    ]


def _words(text: object, maths: bool) -> list[object]:
    """Text, and each formula as an SVG path in thousandths of an em."""
    parts = typeset(str(text or "")) if maths else [str(text or "")]
    return [_outlined(one) if isinstance(one, Formula) else one for one in parts if one]


def _outlined(formula: Formula) -> dict[str, object]:
    loops = [np.rint(outline * (1000, -1000)).astype(np.int64) for outline in formula.outlines]
    path = "".join(f"M{' '.join(map(str, loop.ravel().tolist()))}Z" for loop in loops)
    return {"source": formula.source, "width": formula.width, "path": path}
