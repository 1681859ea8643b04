"""Telling a file's format from its contents. The suffix only decides for a broken file."""

import re
from collections.abc import Callable, Iterator

from ...errors import InputError
from . import dot, edge_list, gml, graphml, nauty, node_link, off, plantri
from .collector import Record
from .refusals import fault, shown
from .source import CONTROL, HEAD, Source

Reader = Callable[[Source], Iterator[Record]]

SAMPLE = 40
"""The lines from which a format of one graph a line is told."""

TITLE = 12
"""The most lines above the start of JSON or XML."""

_TITLE_ROWS = 4
"""The most rows above a format of one graph a line."""

_FOREIGN = (
    (rb"PK\x03\x04", "a zip archive or a spreadsheet. Unpack it, or save it as CSV"),
    (rb"\xd0\xcf\x11\xe0", "an Office document. Save it as CSV or as plain text"),
    (rb"\{\\rtf", "rich text. Save it as plain text"),
    (rb"%PDF|\x89PNG|\xff\xd8\xff|GIF8", "a picture, not a graph file"),
    (rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf", "an archive. Unpack it first"),
    (rb">>(?!planar_code)\w+_code", "another of plantri's codes. Write planar_code instead"),
    (rb"version https://git-lfs", "a Git LFS pointer. Download the file that it stands for"),
    (rb"ply\r?\nformat|glTF\x02|BLENDER[-_]", "a model. Import it as a mesh"),
)
_COMMENTS = re.compile(r"(?:\s++|(?:#|//|%)[^\n]*+|/\*.*?\*/)*+", re.DOTALL)
_JSON = re.compile(r'\{\s*+(?:"(?:[^"\\]|\\.)*+"\s*+:|\}|/)|\[\s*+\{\s*+"[^"]*+"\s*+:')
_XML = re.compile(r"<(?:[?!]|[\w:]++(?:>\s*+<|\s++[\w:]++=)|graphml)")
_BY_SUFFIX: dict[str, Reader] = {
    ".dot": dot.records,
    ".gv": dot.records,
    ".gml": gml.records,
    ".json": node_link.records,
    ".geojson": node_link.records,
}


def reader_for(source: Source) -> Reader:
    """The reader that the file needs."""
    if plantri.HEADER.match(source.start):
        return plantri.binary_records
    for magic, what in _FOREIGN:
        if re.match(magic, source.start):
            raise fault(None, f"it is {what}.")
    if CONTROL.search(source.head[:1024]):
        return _binary_reader(source)
    if not source.head.strip() and len(source.start) < HEAD:
        raise fault(None, "it is empty.")
    comments = _COMMENTS.match(source.head)
    body = source.head[comments.end() if comments else 0 :]
    if body.startswith(">>planar_code"):
        raise fault(None, "this planar_code was saved as text, which damages it. Copy it again.")
    if _XML.match(body):
        return graphml.records
    if _JSON.match(body):
        return node_link.records
    starts = [(m.start(), k) for k, f in enumerate((dot, gml)) if (m := f.START.search(body))]
    if starts:
        return (dot.records, gml.records)[min(starts)[1]]
    reader = _line_reader(source, body) or _titled_reader(source) or _broken_reader(source, body)
    return reader or edge_list.records


def _binary_reader(source: Source) -> Reader:
    """planar_code needs no header, so it is whatever starts with a graph."""
    if source.suffix not in (".pc", ".plc"):
        try:
            next(plantri.binary_records(source))()
        except (InputError, StopIteration):
            if len(CONTROL.findall(source.head[:1024])) < 5 and "\n" in source.head[:1024]:
                source.text()  # This names the line of a stray character.
            raise fault(None, "it is neither text nor planar_code.") from None
    return plantri.binary_records


def _line_reader(source: Source, body: str) -> Reader | None:
    lines = [line.strip(" \t") for line in body.split("\n")]
    lines = [line for line in lines if line and not line.startswith(("#", "%", "//", ">A", ">Z"))]
    if any(map(nauty.HEADER.match, lines[:5])):
        return nauty.records
    if any(map(off.HEADER.match, lines[:5])):
        return off.records
    # The head may end in the middle of a long line.
    is_cut = len(source.start) == HEAD and len(lines) <= SAMPLE
    if is_cut and lines and len(lines[-1]) > 1000 and nauty.is_graph(lines[-1], whole=False):
        return nauty.records
    lines = lines[:-1] if is_cut else lines[:SAMPLE]
    for is_graph, reader in (
        (nauty.is_graph, nauty.records),
        (plantri.is_text, plantri.text_records),
    ):
        fits = [is_graph(line) for line in lines]
        is_under_a_title = any(fits[: _TITLE_ROWS + 1]) and all(fits[fits.index(True) :])
        if is_under_a_title or 2 * sum(fits) > len(fits):
            return reader
        if fits[:1] == [True] and len(lines[0]) > 8:
            return reader
    return None


def _titled_reader(source: Source) -> Reader | None:
    """JSON or XML below a title, which neither allows."""
    at = 0
    for count, line in enumerate(source.head.split("\n", TITLE)[:TITLE]):
        start = at + len(line) - len(line.lstrip())
        for pattern, reader in ((_JSON, node_link.records), (_XML, graphml.records)):
            if line.strip() and pattern.match(source.head, start):
                source.skip_title(count)
                return reader
        at += len(line) + 1
    return None


def _broken_reader(source: Source, body: str) -> Reader | None:
    """The reader that can best say what is wrong, for a file that starts as its suffix says."""
    first = body.partition("\n")[0].strip()
    if source.suffix in (".g6", ".s6", ".d6") and not re.search(r"[\s,-]", first):
        return nauty.records
    if source.suffix == ".off" and re.fullmatch(r"\d+\s+\d+\s+\d+", first):
        return off.records
    if re.match(r"v\s+-?\d*\.\d+\s|solid\b.*\n\s*facet|mtllib\s", body) or source.suffix == ".obj":
        raise fault(None, f"{shown(first)} is from a model. Import it as a mesh.")
    if re.match(r"(?i)(?:strict\s+)?(?:di)?graph\b[^[\n]*\s*\{", body[:1000]):
        return dot.records
    if re.search(r"""["'](?:nodes|edges|links|features)["']\s*:\s*\[""", body):
        return node_link.records
    is_like = re.match(r"(?i)(?:strict|(?:di)?graph|creator)\b|\{\s*['\"]|\[\s*\[\s*\[", body)
    return _BY_SUFFIX.get(source.suffix) if is_like else None
