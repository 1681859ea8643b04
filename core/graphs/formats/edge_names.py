"""Names in an edge list that a program has respelled, or a typist may have got wrong."""

import re
import unicodedata

from .collector import Collector
from .refusals import shown

_MISSING = re.compile(r"nan|-?inf(?:inity)?|n/a|na|null|none|#[\w/]+[!?]|#n/a", re.IGNORECASE)
_FLOAT = re.compile(r"[-+]?\d{1,15}(?:\.\d{0,30})?(?:[eE]\+?\d{1,2})?")


def tidy_names(graph: Collector) -> None:
    """Make 1.0 into 1, refuse a missing value, and point out names that are nearly the same."""
    words = [name for name in graph.vertices if not _FLOAT.fullmatch(name)]
    if not words:
        _make_whole(graph)
    elif len(words) < len(graph.vertices) and all(map(_MISSING.fullmatch, words)):
        line = next((line for *ends, line in graph.edges if words[0] in ends), None)
        raise graph.fault(line, f"{shown(words[0])} is a missing value, not a vertex.")
    elif len(words) == 1 and len(graph.vertices) > 4:
        graph.notes.append(f"took {shown(words[0])} as a name, though all others are numbers")
    spellings: dict[str, str] = {}
    for name in words:
        plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        # A and a, or V1 and v1, are often meant to differ.
        if sum(map(str.isalpha, plain)) > 2 and spellings.setdefault(plain, name) != name:
            graph.notes.append(f"took {shown(spellings[plain])} and {shown(name)} as two vertices")
            return


def _make_whole(graph: Collector) -> None:
    """NumPy's ``savetxt`` writes the vertex 1 as 1.000000000000000000e+00."""
    if all(name.isascii() and name.lstrip("-").isdecimal() for name in graph.vertices):
        return
    values = {name: float(name) for name in graph.vertices}
    if all(value.is_integer() and abs(value) < 1e15 for value in values.values()):
        names = {name: str(int(value)) for name, value in values.items()}
        graph.vertices = dict.fromkeys(names.values())
        graph.edges = [(names[tail], names[head], line) for tail, head, line in graph.edges]
