"""JSON values that can say on which line any of their parts is."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...errors import InputError
from .refusals import MAX_DEPTH, check_size, fault, line_at, shown, too_deep
from .source import Source

Trail = tuple[str | int, ...]
"""The keys and indices that lead to a part of a value."""

_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
_NOT_NESTING = re.compile(rf'(?:{_STRING}|[^][{{}}"\n]++)++')
_COMMENT = re.compile(rf"({_STRING})|//[^\n]*+|#[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)")
_LAST_COMMA = re.compile(rf"({_STRING})|,(?=\s*+[]}}])")
_GAP = re.compile(r"[\s,:]*+")
_DECODER = json.JSONDecoder(strict=False)


@dataclass(frozen=True)
class Document:
    """One value, which starts at ``offset`` of a text that has ``skipped`` lines before it."""

    value: Any
    text: str
    offset: int
    skipped: int

    def line(self, trail: Trail) -> int:
        """The line on which a part starts, or the nearest part that holds it."""
        at = self.offset
        for step in trail:
            at = dict(self._parts(at)).get(step, at)
        return self.skipped + line_at(self.text, at)

    def fault(self, trail: Trail, cause: str) -> InputError:
        """The error for a fault in a part."""
        return fault(self.line(trail), cause)

    def _parts(self, at: int) -> Iterator[tuple[str | int, int]]:
        """The key or index of each part of the value at ``at``, and where that part starts."""
        opening, index = self.text[at], 0
        at += 1
        while opening in "[{" and self.text[at := _after_gap(self.text, at)] not in "]}":
            key = index
            if opening == "{":
                key, at = _DECODER.raw_decode(self.text, at)
                at = _after_gap(self.text, at)
            yield key, at
            index, at = index + 1, _DECODER.raw_decode(self.text, at)[1]


def documents(source: Source) -> Iterator[Callable[[], Document]]:
    """Each value of a file. One with a value on each line is read a line at a time."""
    if _has_a_value_a_line(source):
        for number, line in source.lines():
            yield partial(_only_value, line, number - 1)
    else:
        for document in _values(source.text(), 0):
            yield partial(lambda known: known, document)


def _has_a_value_a_line(source: Source) -> bool:
    first, more, rest = source.head.strip().partition("\n")
    if not more:
        return source.suffix in (".jsonl", ".ndjson")
    marks = _NOT_NESTING.sub("", first)
    is_whole = first.rstrip().endswith("}") and marks.count("{") == marks.count("}")
    return first[0] == "{" and is_whole and rest.lstrip().startswith("{")


def _after_gap(text: str, at: int) -> int:
    gap = _GAP.match(text, at)
    return gap.end() if gap else at


def _only_value(line: str, skipped: int) -> Document:
    values = list(_values(line, skipped))
    if len(values) != 1:
        raise fault(skipped + 1, "expected one graph on each line.")
    return values[0]


def _values(text: str, skipped: int) -> Iterator[Document]:
    _check_depth(text, skipped)
    at, cleaned = 0, False
    while (at := _after_gap(text, at)) < len(text):
        try:
            value, end = _DECODER.raw_decode(text, at)
        except json.JSONDecodeError as error:
            if not cleaned:
                # Files edited by hand have comments and trailing commas. Keep their lines.
                rest = _COMMENT.sub(lambda m: m[1] or "\n" * m[0].count("\n"), text[at:])
                rest = _LAST_COMMA.sub(r"\1", rest)
                text, cleaned = text[:at] + rest, True
                _check_depth(text, skipped)
                continue
            near = text[error.pos : error.pos + 60].partition("\n")[0]
            cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
            where = f"at {shown(near)}" if near else "where the text ends"
            raise fault(skipped + error.lineno, f"the JSON is broken {where}: {cause}.") from None
        except ValueError:
            raise fault(skipped + line_at(text, at), "a number has too many digits.") from None
        yield Document(value, text, at, skipped)
        at = end


def _check_depth(text: str, skipped: int) -> None:
    """Python's decoder recurses, so the depth is found first, from the brackets alone."""
    if (brackets := text.count("[") + text.count("{")) <= MAX_DEPTH:
        return
    check_size(edges=brackets)
    marks = np.frombuffer(_NOT_NESTING.sub("", text).encode(), np.uint8)
    steps = np.zeros(256, dtype=np.int8)
    steps[list(b"[{")], steps[list(b"]}")] = 1, -1
    deep = np.cumsum(steps[marks], dtype=np.int32) > MAX_DEPTH
    if deep.any():
        raise too_deep(skipped + 1 + int(np.count_nonzero(marks[: deep.argmax()] == ord("\n"))))
