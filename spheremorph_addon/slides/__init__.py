"""Export Slides: a video and a poster for each step of the scene's film."""

from .folder import export
from .planning import check, plan

__all__ = ["check", "export", "plan"]
