"""Drawings, morphs, clips and maps show themselves in Jupyter."""

from collections.abc import Callable
from typing import Any, ClassVar


class Shown:
    """A mix-in for what ``player_html`` takes. The package sets ``display`` as it is imported."""

    display: ClassVar[Callable[[Any], str | None]]

    def _repr_html_(self) -> str | None:
        """IPython calls this, and falls back on the plain ``repr`` for ``None``."""
        return Shown.display(self)
