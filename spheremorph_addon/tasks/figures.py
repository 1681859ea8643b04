"""Drawing a figure. ``suffix`` names the format, and ``options`` are as for ``figure_svg``."""

from typing import Any

from ... import core
from ..progress import Progress, part
from .arrays import Array
from .sources import Source
from .timing import StoredClip


def _figure(
    shown: "core.SphereTriangulation | core.Clip",
    suffix: str,
    options: dict[str, Any],
    progress: Progress,
) -> str:
    writers = {".svg": core.figure_svg, ".tex": core.figure_tikz, ".ipe": core.figure_ipe}
    return writers[suffix](shown, progress=progress, **options)


def of_frame(
    t: "core.SphereTriangulation",
    dotted: Array,
    suffix: str,
    options: dict[str, Any],
    progress: Progress,
) -> str:
    """A drawing, with a dot on the vertices that are ``dotted``."""
    names = dict(enumerate(t.names or ()))
    words = [str(names.get(i, i)) if options["labels"] else "" for i in range(len(t.vertices))]
    labels = [word if dot else None for word, dot in zip(words, dotted, strict=True)]
    return _figure(t, suffix, options | {"labels": labels}, progress)


def of_source(source: Source, suffix: str, options: dict[str, Any], progress: Progress) -> str:
    """The drawing that a plain mesh would become."""
    t = source.load_as_seen(part(progress, 0.0, 0.3)).triangulation
    return _figure(t, suffix, options, part(progress, 0.3, 1.0))


def of_clip(stored: StoredClip, suffix: str, options: dict[str, Any], progress: Progress) -> str:
    """A strip of a baked clip's steps."""
    clip = stored(part(progress, 0.0, 0.3))
    return _figure(clip, suffix, options, part(progress, 0.3, 1.0))
