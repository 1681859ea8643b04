"""Resampling a baked morph."""

from typing import Any

from ... import core
from ..progress import Progress, part
from .sources import StoredMorph


def resample(stored: StoredMorph, options: dict[str, Any], progress: Progress) -> "core.Resampled":
    """``options`` are for ``core.resample``."""
    morph = stored(part(progress, 0.0, 0.1))
    return core.resample(morph, progress=part(progress, 0.1, 1.0), **options)
