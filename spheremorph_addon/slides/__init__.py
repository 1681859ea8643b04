"""Export Slides: a video and a poster for each step of the scene's film, or of its whole deck."""

from .folder import export
from .planning import check, film_of, film_of_slide

__all__ = ["check", "export", "film_of", "film_of_slide"]
