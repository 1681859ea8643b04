"""Sharing one progress bar between the steps of an operator."""

from collections.abc import Callable, Generator

Progress = Callable[[float, str], object] | None
"""What the core's long calls take: given the fraction done and a label, ``False`` cancels."""

Steps = Generator[tuple[float, str], None, None]
"""Work that gives the same two before each piece of it. Closing it cancels."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """The callback for a step that fills the bar from ``start`` to ``end``."""
    return progress and (lambda fraction, label: progress(start + (end - start) * fraction, label))
