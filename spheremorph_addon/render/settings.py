"""What Set Up Render is asked for."""

from dataclasses import dataclass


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

    @property
    def video(self) -> bool:
        """Whether the output is an MP4, which cannot be transparent."""
        return self.output == "MP4" and self.theme != "TRANSPARENT"

    @property
    def ratio(self) -> float:
        """The frame's width over its height."""
        return 16 / 9 if self.aspect == "WIDE" else 1.0
