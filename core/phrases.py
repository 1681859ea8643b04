"""Counts and lists in plain English."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    """Such as "1 hole" or "1,200 loose vertices"."""
    plural = noun[:-2] + "ices" if noun.endswith("vertex") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def listed(phrases: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))
