"""Writing figures and players. ``options`` are as for the core's functions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ... import core
from ..progress import Progress, part
from .arrays import Bools, Floats
from .clips import StoredClip
from .sources import Source


@dataclass(frozen=True, eq=False)
class Exported:
    """What an object shows, and how. ``load`` gives a drawing, a clip or a direction map."""

    load: Callable[[Progress], Any]
    options: dict[str, Any]


def as_it_is(shown: Any, progress: Progress) -> Any:
    """A ``load`` for what was read already."""
    return shown


def drawing_of(source: Source, progress: Progress) -> "core.SphereTriangulation":
    """A ``load``: the drawing that a plain mesh would become."""
    return source.load_as_seen(progress).triangulation


def map_of(
    t: "core.SphereTriangulation", detail: int, shaded: bool, progress: Progress
) -> "core.DirectionMap":
    """A ``load``: a direction map, made again as its object's was."""
    return core.direction_map(t, detail, shaded=shaded, progress=progress)


def still_clip(
    t: "core.SphereTriangulation", steps: list["core.Step"], pole: Floats, progress: Progress
) -> "core.Clip":
    """A ``load``: a drawing that stands still through some steps."""
    return core.Clip(t, steps, pole=pole)


def staged_clip(stored: StoredClip, progress: Progress) -> "core.Clip":
    """A ``load``: a clip with time for the held camera's swings, as Set Up Render gives it."""
    return stored(progress) if stored.settings.staged else stored(progress).staged(None)


def with_dots_on(exported: Exported, t: "core.SphereTriangulation", dotted: Bools) -> Exported:
    """With no dot on the vertices that are not ``dotted``."""
    names = dict(enumerate(t.names or ()))
    words = [str(names.get(i, i)) if exported.options["labels"] else "" for i in range(len(dotted))]
    labels = [word if dot else None for word, dot in zip(words, dotted, strict=True)]
    return replace(exported, options=exported.options | {"labels": labels})


def figure(exported: Exported, suffix: str, progress: Progress) -> str:
    """A figure in the format that has a suffix."""
    writers = {".svg": core.figure_svg, ".tex": core.figure_tikz, ".ipe": core.figure_ipe}
    shown = exported.load(part(progress, 0.0, 0.3))
    return writers[suffix](shown, progress=part(progress, 0.3, 1.0), **exported.options)


def player(rows: Sequence[Sequence[Exported]], options: dict[str, Any], progress: Progress) -> str:
    """A page with a slide for each row."""
    slides = []
    for number, row in enumerate(rows):
        step = part(progress, 0.7 * number / len(rows), 0.7 * (number + 1) / len(rows))
        slides.append([core.Slide(one.load(step), **one.options) for one in row])
    return core.player_html(slides, progress=part(progress, 0.7, 1.0), **options)
