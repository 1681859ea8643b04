"""Writing a player. ``options`` are as for ``player_html``."""

from typing import Any

from ... import core
from ..progress import Progress, part
from .arrays import Array
from .sources import Source
from .timing import StoredClip


def of_clip(stored: StoredClip, options: dict[str, Any], progress: Progress) -> str:
    """A baked clip. The held camera gets time for its swings, as Set Up Render gives it."""
    clip = stored(part(progress, 0.0, 0.7))
    if options.get("camera") == "held" and not stored.tempo.staged:
        clip = clip.staged(None)
    return core.player_html(clip, progress=part(progress, 0.7, 1.0), **options)


def of_drawing(
    t: "core.SphereTriangulation",
    pole: Array,
    steps: list["core.Step"] | None,
    options: dict[str, Any],
    progress: Progress,
) -> str:
    """A drawing that stands still, with the steps of its shelling if it has any."""
    return core.player_html(core.Clip(t, steps, pole=pole), progress=progress, **options)


def of_source(source: Source, options: dict[str, Any], progress: Progress) -> str:
    """The drawing that a plain mesh would become."""
    t = source.load_as_seen(part(progress, 0.0, 0.7)).triangulation
    return core.player_html(t, progress=part(progress, 0.7, 1.0), **options)
