"""The searches that every descent and every path of keys uses.

Each energy has its own Newton step. How far to go along it is decided here, and so is where a path
needs another key.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from .arrays import Floats

State = TypeVar("State")


def line_search(
    attempt: Callable[[float], State | None], tries: int, first: float = 1.0, shrink: float = 0.5
) -> State | None:
    """The result of the longest step that ``attempt`` accepts, by backtracking from ``first``.

    ``attempt`` takes a step's length, and gives None to refuse it.
    """
    results = (attempt(first * shrink**done) for done in range(tries))
    return next((result for result in results if result is not None), None)


def longest_step(growth: Floats, loss: float) -> float:
    """The longest step, up to 1, in which no quantity loses more than the share ``loss``.

    ``growth`` is the share by which each would grow in a full step.
    """
    return loss / max(loss, float(-growth.min()))


class Blocked(Exception):
    """A path has a step that is refused however short it is made."""


def subdivided(
    path: Sequence[tuple[float, State]],
    allows: Callable[[tuple[float, State], tuple[float, State]], bool],
    halfway: Callable[[float, State, State], State],
    shortest: float,
) -> Iterator[tuple[float, State]]:
    """The (time, state) pairs of a path after its first, with steps halved until each is allowed.

    ``halfway`` gives the state at a time between two others. Raises ``Blocked`` if a step shorter
    than ``shortest`` is refused.
    """
    last, waiting = path[0], list(path[:0:-1])
    while waiting:
        (early, before), (late, after) = last, waiting[-1]
        if allows(last, waiting[-1]):
            yield (last := waiting.pop())
        elif late - early < shortest:
            raise Blocked
        else:
            time = (early + late) / 2
            waiting.append((time, halfway(time, before, after)))
