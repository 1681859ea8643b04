"""Clips: a morph told in captioned steps, with the findings and the camera that go with them."""

from .camera import Shot
from .clip import Clip
from .explain import explain
from .findings import Findings
from .steps import Step

__all__ = ["Clip", "Findings", "Shot", "Step", "explain"]
