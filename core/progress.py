"""Progress reports, and cancelling through them."""

from collections.abc import Callable

from .arguments import check_progress
from .errors import Cancelled

Progress = Callable[[float, str], object] | None
"""Called with the fraction done and a short label. Returning ``False`` cancels the work."""


def report(progress: Progress, fraction: float, label: str) -> None:
    """Tell the caller how far the work is, and raise ``Cancelled`` if they answer ``False``."""
    if progress is not None:
        if not callable(progress):
            check_progress(progress)
        answer = progress(min(max(fraction, 0.0), 1.0), label)
        if answer is not None and not answer:
            raise Cancelled("Cancelled.")


def part(progress: Progress, start: float, end: float) -> Progress:
    """The callback for a step that takes the whole from ``start`` to ``end``."""
    if progress is None:
        return None
    if not callable(progress):
        check_progress(progress)
    return lambda fraction, label: progress(start + (end - start) * fraction, label)


class Pulse:
    """A callback that can say its last report again, for work that has no measure of its own.

    Its fraction does not fall when something is tried again.
    """

    def __init__(self, progress: Progress) -> None:
        self._progress, self._last = progress, (0.0, "Working")

    def __call__(self, fraction: float, label: str) -> None:
        self._last = max(fraction, self._last[0]), label
        self.beat()

    def beat(self) -> None:
        """Show that the work goes on, and let it be cancelled."""
        report(self._progress, *self._last)
