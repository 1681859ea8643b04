"""What Set Up Render is asked for."""

from dataclasses import dataclass, fields
from typing import Any


@dataclass(frozen=True)
class Settings:
    """The operator's arguments; ``properties/render_options.py`` describes each."""

    theme: str
    aspect: str
    quality: str
    output: str
    engine: str
    caption: bool
    hold: int
    loop: bool
    isolate: bool
    camera: str = "FOLLOW"
    words: str = "BELOW"
    """The last two defaults are what a set-up had before there was a choice."""

    @classmethod
    def of(cls, *owners: Any) -> "Settings":
        """From the properties of the same names: each of the first owner that has set it."""
        names = [field.name for field in fields(cls)]
        setters = {n: next((o for o in owners if o.is_property_set(n)), owners[-1]) for n in names}
        return cls(*(getattr(setters[name], name) for name in names))

    @property
    def video(self) -> bool:
        """Whether the output is an MP4, which cannot be transparent."""
        return self.output == "MP4" and self.theme != "TRANSPARENT"

    @property
    def ratio(self) -> float:
        """The frame's width over its height."""
        return 16 / 9 if self.aspect == "WIDE" else 1.0
