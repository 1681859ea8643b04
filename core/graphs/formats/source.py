"""A file or pasted text, unpacked and decoded. No reader deals with encodings."""

import codecs
import gzip
import io
import os
import re
import stat
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from ...progress import Progress
from .refusals import MAX_BLANK_LINES, MAX_BYTES, check_bytes, fault, line_at

HEAD = 65_536
"""The bytes from which the encoding and the format are told."""

CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
"""Characters that no text file has."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]{1,40})["']""")
_FENCE = re.compile(r"^```[a-z6]{0,12}+[ \t]*+$", re.MULTILINE)
_CODE_PAGE = "read the text as Windows-1252, since it is not UTF-8"


class Source:
    """The contents of a file, or of pasted text. A file is open only while it is being read.

    Attributes
    ----------
    stem, suffix
        Of the file's name, less any ``.gz``; empty for pasted text.
    start, head
        The first bytes, and the same as text.
    notes
        What had to be assumed to decode it.
    progress
        For a reader that has long work to do.
    """

    def __init__(self, contents: Path | bytes, progress: Progress = None) -> None:
        self._contents, self._packed, self.progress = contents, False, progress
        name = Path(contents.name.removesuffix(".gz") if isinstance(contents, Path) else "")
        self.stem, self.suffix = name.stem, name.suffix.lower()
        self.notes: list[str] = []
        self._title_lines = 0
        with self.binary() as stream:
            self._packed = stream.read(3) == b"\x1f\x8b\x08"
        with self.binary() as stream:
            self.start: bytes = stream.read(HEAD)
        self._encoding = _marked_encoding(self.start)
        self.head = _tidy(self.start.decode(self._encoding or "latin-1", "replace"))

    @contextmanager
    def binary(self) -> Iterator[IO[bytes] | Any]:
        """The bytes, as a stream."""
        contents = self._contents
        try:
            # Opening a pipe or a device could wait for ever.
            if isinstance(contents, Path) and not stat.S_ISREG(contents.stat().st_mode):
                raise fault(None, "it is a folder or a device, not a file.")
            with contents.open("rb") if isinstance(contents, Path) else io.BytesIO(contents) as raw:
                yield gzip.GzipFile(fileobj=raw) if self._packed else raw
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise fault(None, "the gzip archive is damaged or cut short.") from None
        except OSError as error:
            raise fault(None, f"it cannot be read ({error.strerror}).") from None

    def skip_title(self, count: int) -> None:
        """Read the first ``count`` lines as blank from now on."""
        self._title_lines = count
        self.head = self._untitled(self.head)
        self.notes.append(f"took the text above line {count + 1} as a heading")

    def _untitled(self, text: str) -> str:
        return "\n" * self._title_lines + text.split("\n", self._title_lines)[-1]

    def _blocks(self) -> Iterator[bytes]:
        """The bytes of a file that is read whole, a megabyte at a time."""
        if isinstance(self._contents, Path) and not self._packed:
            with self.binary() as stream:
                check_bytes(os.fstat(stream.fileno()).st_size)
        total = 0
        with self.binary() as stream:
            while block := stream.read(16 * HEAD):
                check_bytes(total := total + len(block))
                yield block

    def count_lines_and_words(self) -> tuple[int, int]:
        """About how many lines are not empty, and how many words they have, in little memory."""
        lines = words = 0
        for block in self._blocks():
            codes = np.frombuffer(block.replace(b"\0", b""), np.uint8)
            is_text, is_word = (codes != 10) & (codes != 13), (codes > 45) & (codes != 59)
            lines += int(np.count_nonzero(is_text[:-1] > is_text[1:]))
            words += int(np.count_nonzero(is_word[:-1] > is_word[1:]))
        return lines, words

    def text(self) -> str:
        """All of the text, with plain newlines."""
        data = bytearray()
        for block in self._blocks():
            data += block
        text = _tidy(self._decoded(data))
        if control := CONTROL.search(text):
            raise fault(
                line_at(text, control.start()),
                f"it has the control character {ord(control[0])}, so the file is damaged.",
            )
        return unicodedata.normalize("NFC", self._untitled(text))

    def lines(self, code_page: str = "cp1252") -> Iterator[tuple[int, str]]:
        """The lines that are neither blank nor comments, with their numbers, one at a time."""
        encoding = self._encoding or "utf-8"
        errors = "surrogateescape" if encoding == "utf-8" else "replace"
        last = 0
        with self.binary() as stream, io.TextIOWrapper(stream, encoding, errors) as text:
            for number, line in enumerate(iter(lambda: text.readline(MAX_BYTES + 1), ""), 1):
                check_bytes(len(line))
                if not line.isascii() and re.search("[\udc80-\udcff]", line):
                    line = line.encode("utf-8", errors).decode(code_page, "replace")
                    if code_page == "cp1252" and _CODE_PAGE not in self.notes:
                        self.notes.append(_CODE_PAGE)
                line = line.strip(" \t\n\ufeff\x1a")
                is_comment = line.startswith(("#", "%", "//")) or _FENCE.match(line)
                if line and not is_comment and number > self._title_lines:
                    last = number
                    yield number, unicodedata.normalize("NFC", line)
                elif number - last > MAX_BLANK_LINES:
                    cause = f"more than {MAX_BLANK_LINES:,} blank lines or comments follow."
                    raise fault(last + 1, cause)

    def _decoded(self, data: bytearray) -> str:
        try:
            return data.decode(self._encoding or "utf-8")
        except UnicodeDecodeError as error:
            # Editors save in a code page under an XML declaration that still says UTF-8.
            if self._encoding is None:
                self.notes.append(_CODE_PAGE)
                return data.decode("cp1252", "replace")
            before = data[: error.start].decode(self._encoding, "replace")
            raise fault(
                line_at(before, len(before)),
                f"the text is not valid {self._encoding.upper()}. Save it again as UTF-8.",
            ) from None


def _tidy(text: str) -> str:
    """Without a byte-order mark, DOS's end mark, other line ends, or Markdown's code fence."""
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return _FENCE.sub("", text) if "```" in text else text


def _marked_encoding(start: bytes) -> str | None:
    """The encoding that the bytes show, or None if it is UTF-8 or a code page."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for encoding, high in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high.count(0) > len(high) / 3 and not CONTROL.search(start.decode(encoding, "replace")):
            return encoding
    if declared := _DECLARED.match(start):
        name = declared[1].decode().lower()
        if not name.startswith("utf") and "ascii" not in name:
            try:
                if b"<a>\xa4".decode(name, "replace").startswith("<a>"):
                    return name
            except (LookupError, ValueError):
                pass
            raise fault(1, f"the encoding {name} is unknown. Save the file as UTF-8.")
    return None
