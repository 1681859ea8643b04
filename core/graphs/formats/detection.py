"""Telling a file's format from its signature. The suffix only decides for a broken file."""

import re
from collections.abc import Callable, Iterator

from ...errors import InputError
from . import dot, gml, graphml, nauty, node_link, numbered_lists, off, plantri
from .collector import Record
from .refusals import fault, line_at, shown
from .source import CONTROL, HEAD, Source

Reader = Callable[[Source], Iterator[Record]]

FORMATS: dict[str, tuple[str, Reader]] = {
    "planar_code": ("planar_code", plantri.binary_records),
    "plantri": ("plantri's text form", plantri.text_records),
    "graph6": ("graph6 or sparse6", nauty.records),
    "graphml": ("GraphML", graphml.records),
    "gml": ("GML", gml.records),
    "dot": ("DOT", dot.records),
    "json": ("JSON", node_link.records),
    "off": ("OFF", off.records),
    "dimacs": ("DIMACS, PACE or Matrix Market", numbered_lists.counted_records),
    "writegraph": ("writegraph", numbered_lists.writegraph_records),
    "planarity": ("the planarity suite's lists", numbered_lists.planarity_records),
    "tgf": ("TGF", numbered_lists.tgf_records),
}
"""The formats that have a signature: what a message calls each, and its reader."""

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
_UNREAD = (
    (r"(?im)^[ \t]*+\*(?:vertices|network)\b", "Pajek's format"),
    (r"(?m)^[ \t]*+LEDA\.GRAPH\b", "LEDA's format"),
    (r"(?im)\A\s*+dl\s++n\s*+=", "UCINET's DL format"),
    (r"(?im)^nodedef>", "the GDF format"),
    (r"\A\s*+\(tlp\b", "Tulip's format"),
)
_SIGNATURES = (
    (numbered_lists.WRITEGRAPH, "writegraph"),
    (numbered_lists.PLANARITY, "planarity"),
    (numbered_lists.MARKET, "dimacs"),
    (numbered_lists.PROBLEM, "dimacs"),
)
_COMMENTS = re.compile(r"(?:\s++|(?:#|//|%)[^\n]*+|/\*.*?\*/)*+", re.DOTALL)
_JSON = re.compile(r'\{\s*+(?:"(?:[^"\\]|\\.)*+"\s*+:|\}|/)|\[\s*+\{\s*+"[^"]*+"\s*+:')
_XML = re.compile(r"<(?:[?!]|[\w:]++(?:>\s*+<|\s++[\w:]++=)|graphml)")
_BY_SUFFIX = {".dot": "dot", ".gv": "dot", ".gml": "gml", ".json": "json", ".geojson": "json"}


def format_of(source: Source) -> str | None:
    """The file's format, or None for a table, which has no signature."""
    if plantri.HEADER.match(source.start):
        return "planar_code"
    for magic, what in _FOREIGN:
        if re.match(magic, source.start):
            raise fault(None, f"it is {what}.")
    if CONTROL.search(source.head[:1024]):
        return _binary_format(source)
    if not source.head.strip():
        is_whole = len(source.start) < HEAD
        raise fault(None, "it is empty." if is_whole else "it starts with 64 kB of blank lines.")
    comments = _COMMENTS.match(source.head)
    body = source.head[comments.end() if comments else 0 :]
    if body.startswith(">>planar_code"):
        raise fault(None, "this planar_code was saved as text, which damages it. Copy it again.")
    if _XML.match(body):
        return "graphml"
    if _JSON.match(body):
        return "json"
    starts = [(m.start(), k) for k, f in enumerate((dot, gml)) if (m := f.START.search(body))]
    if starts:
        return ("dot", "gml")[min(starts)[1]]
    for pattern, name in _UNREAD:
        if found := re.search(pattern, source.head):
            line = line_at(source.head, found.end())
            raise fault(line, f"this is {name}, which is not read. Export it as GraphML.")
    signed = next((name for pattern, name in _SIGNATURES if pattern.search(source.head)), None)
    if signed or numbered_lists.is_tgf(source):
        return signed or "tgf"
    return _line_format(source, body) or _titled_format(source) or _broken_format(source, body)


def _binary_format(source: Source) -> str:
    """planar_code needs no header, so it is whatever starts with a graph."""
    if source.suffix not in (".pc", ".plc"):
        try:
            next(plantri.binary_records(source))()
        except (InputError, StopIteration):
            if len(CONTROL.findall(source.head[:1024])) < 5 and "\n" in source.head[:1024]:
                source.text()  # This names the line of a stray character.
            raise fault(None, "it is neither text nor planar_code.") from None
    return "planar_code"


def _line_format(source: Source, body: str) -> str | None:
    lines = [line.strip(" \t") for line in body.split("\n")]
    lines = [line for line in lines if line and not line.startswith(("#", "%", "//", ">A", ">Z"))]
    if any(map(nauty.HEADER.match, lines[:5])):
        return "graph6"
    if any(map(off.HEADER.match, lines[:5])):
        return "off"
    # The head may end in the middle of a long line.
    is_cut = len(source.start) == HEAD and len(lines) <= SAMPLE
    if is_cut and lines and len(lines[-1]) > 1000 and nauty.is_graph(lines[-1], whole=False):
        return "graph6"
    lines = lines[:-1] if is_cut else lines[:SAMPLE]
    for is_graph, name in (
        (nauty.is_graph, "graph6"),
        (plantri.is_text, "plantri"),
    ):
        fits = [is_graph(line) for line in lines]
        is_under_a_title = any(fits[: _TITLE_ROWS + 1]) and all(fits[fits.index(True) :])
        if is_under_a_title or 2 * sum(fits) > len(fits):
            return name
        if fits[:1] == [True] and len(lines[0]) > 8:
            return name
    return None


def _titled_format(source: Source) -> str | None:
    """JSON or XML below a title, which neither allows."""
    at = 0
    for count, line in enumerate(source.head.split("\n", TITLE)[:TITLE]):
        start = at + len(line) - len(line.lstrip())
        for pattern, name in ((_JSON, "json"), (_XML, "graphml")):
            if line.strip() and pattern.match(source.head, start):
                source.skip_title(count)
                return name
        at += len(line) + 1
    return None


def _broken_format(source: Source, body: str) -> str | None:
    """The format whose reader can best say what is wrong with a file that is broken."""
    first = body.partition("\n")[0].strip()
    if source.suffix in (".g6", ".s6", ".d6") and not re.search(r"[\s,-]", first):
        return "graph6"
    if source.suffix == ".off" and re.fullmatch(r"\d+\s+\d+\s+\d+", first):
        return "off"
    if re.match(r"v\s+-?\d*\.\d+\s|solid\b.*\n\s*facet|mtllib\s", body) or source.suffix == ".obj":
        raise fault(None, f"{shown(first)} is from a model. Import it as a mesh.")
    if re.match(r"(?i)(?:strict\s+)?(?:di)?graph\b[^[\n]*\s*\{", body[:1000]):
        return "dot"
    if re.search(r"""["'](?:nodes|edges|links|features)["']\s*:\s*\[""", body):
        return "json"
    is_like = re.match(r"(?i)(?:strict|(?:di)?graph|creator)\b|\{\s*['\"]|\[\s*\[\s*\[", body)
    return _BY_SUFFIX.get(source.suffix) if is_like else None
