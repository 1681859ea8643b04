"""Drawing a figure."""

from typing import Any

import numpy as np

from ... import core
from ..progress import Progress, part
from .arrays import Array
from .sources import Source


def of_frame(
    t: "core.SphereTriangulation",
    dotted: Array,
    numbered: bool,
    options: dict[str, Any],
    progress: Progress,
) -> str:
    """SVG, with a dot on the vertices that are ``dotted``. ``options`` are for ``figure_svg``."""
    words = [str(index) if numbered else "" for index in range(len(t.vertices))]
    labels = [word if dot else None for word, dot in zip(words, dotted, strict=True)]
    return core.figure_svg(t, labels=labels, progress=progress, **options)


def of_source(source: Source, numbered: bool, options: dict[str, Any], progress: Progress) -> str:
    """The same of a plain mesh, with a dot on every vertex."""
    t = source.load_as_seen(part(progress, 0.0, 0.3)).triangulation
    dotted = np.ones(len(t.vertices), dtype=bool)
    return of_frame(t, dotted, numbered, options, part(progress, 0.3, 1.0))
