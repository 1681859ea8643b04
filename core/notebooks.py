"""Drawings, morphs and clips show themselves in Jupyter, as the player."""

from html import escape
from importlib import import_module

from .errors import SphereMorphError

_LARGEST = 300_000
"""Keys times vertices: about 5 MB, which a notebook would carry for each such output."""

_LARGEST_DRAWING = 20_000


class Shown:
    """A mix-in for what ``player_html`` takes."""

    def _repr_html_(self) -> str | None:
        """IPython calls this, and falls back on the plain ``repr`` for ``None``."""
        keys = getattr(getattr(self, "morph", self), "keys", None)
        count, vertices = (1, len(vars(self)["vertices"])) if keys is None else keys.shape[:2]
        if count * vertices > _LARGEST or vertices > _LARGEST_DRAWING:
            return None
        # The player is built on the classes that use this one, so it is looked up only now.
        player_html = import_module(__package__).player_html
        try:
            page = player_html(self, theme="light")
        except SphereMorphError:  # Such as a drawing that is too thin for float32.
            return None
        return (
            f'<iframe srcdoc="{escape(page)}" title="{escape(repr(self))}" allow="fullscreen" '
            'style="width: 100%; max-width: 760px; height: 520px; border: 0"></iframe>'
        )
