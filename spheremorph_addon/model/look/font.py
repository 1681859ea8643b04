"""The font of captions and labels, which is made for each file and packed into it.

Geometry Nodes fill a letter by the even-odd rule, so a font whose strokes overlap, as Blender's own
do, shows holes. A loaded font also has no fallbacks. So the letters that a file uses are taken from
Blender's fonts, their overlaps are removed, and they are written as one small TrueType font. A
formula is one more letter of it, at a code point for private use.
"""

import json
import struct
import tempfile
import unicodedata
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import bpy
import numpy as np
from mathutils.geometry import delaunay_2d_cdt
from numpy.typing import NDArray

from .... import core
from .shared import role_of, tagged

EM = 0.7
"""The font's em, as a share of the size that Blender's text is given."""

_ROLE, _LETTERS = "Letters", "spheremorph_letters"
"""The font's role, and its property that lists each letter with its formula, if it is one."""

_USUAL = "".join(map(chr, range(32, 127))) + "°–—‘’“”…"
"""These are always there, for words that are typed into a modifier without the add-on.

They are few because Blender unpacks its font anew for each letter, which takes 10 ms.
"""

_NO_LETTER = "\U0010fffd"
"""No font has it, so it shows what each draws for a letter that it lacks."""

_PRIVATE = range(0xF0000, 0xFFFFE)
_UNITS, _FARTHEST = 2048, 32000
"""Font units in a size of 1, and the largest coordinate that TrueType's 16 bits leave room for."""

_FORMULA_SIZE = 1.15
"""Of a formula's em, in ems of the text. Its font has smaller letters."""

Outline = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class _Glyph:
    """Outlines that do not overlap, and the width of the letter, for a size of 1."""

    outlines: list[Outline]
    width: float


_BOX = _Glyph(
    [
        np.array([(x, y), (x, 0.5 - y), (0.42 - x, 0.5 - y), (0.42 - x, y)])
        for x, y in ((0.05, 0.0), (0.09, 0.04))
    ],
    0.42,
)

_glyphs: dict[str, _Glyph] = {}
_formulas: dict[str, str] = {}
"""All that this process has met: each letter's glyph, and the source of those that are formulas."""


def font(text: str = "") -> Any:
    """The file's font, made again if it lacks some letter of ``text``."""
    old = [one for one in bpy.data.fonts if one.library is None and role_of(one) == _ROLE]
    held = {k: v for one in old for k, v in json.loads(one[_LETTERS]).items()}
    if len(old) == 1 and set(text) - {"\n"} <= held.keys():
        return old[0]
    for letter, source in held.items():
        if source and letter not in _formulas:
            _add_formula(letter, *core.typeset(f"${source}$"))
    letters = sorted({*held, *_USUAL, *text} - {"\n"})
    _load(letters)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "SphereMorph.ttf"
        path.write_bytes(_truetype(letters))
        made = tagged(bpy.data.fonts.load(str(path)), _ROLE)
        made.pack()
    made.filepath = "//SphereMorph.ttf"
    made[_LETTERS] = json.dumps({letter: _formulas.get(letter, "") for letter in letters})
    for one in old:
        one.user_remap(made)
        bpy.data.fonts.remove(one)
    made.name = "SphereMorph"
    return made


def letter_for(formula: "core.Formula") -> str:
    """The letter that draws a formula. It is the same in every file, but for a rare collision."""
    place = zlib.crc32(formula.source.encode("utf-8", "replace"))
    while _formulas.get(letter := chr(_PRIVATE[place % len(_PRIVATE)])) not in (
        None,
        formula.source,
    ):
        place += 1
    if letter not in _formulas:
        _add_formula(letter, formula)
    return letter


def widths(text: str) -> list[float]:
    """The width of each letter, for a size of 1."""
    _load(text)
    return [_glyphs[letter].width for letter in text]


def missing(text: str) -> list[str]:
    """The letters that none of Blender's fonts has. Each is drawn as a box."""
    _load(text)
    return sorted({letter for letter in text if _glyphs[letter] is _BOX})


def _add_formula(letter: str, formula: Any) -> None:
    reach = max(formula.width, *(np.abs(one).max() for one in formula.outlines))
    scale = min(_FORMULA_SIZE * EM, _FARTHEST / _UNITS / reach)
    _formulas[letter] = formula.source
    _glyphs[letter] = _Glyph(
        _union([scale * one for one in formula.outlines]), scale * formula.width
    )


def _load(letters: Iterable[str]) -> None:
    """Take letters from the interface's font, or else from the fallbacks of the built-in one."""
    for letter in set(letters) - _glyphs.keys():
        if (kind := unicodedata.category(letter))[0] == "Z" or kind in ("Cc", "Cf", "Cs"):
            _glyphs[letter] = _Glyph([], 0.28 * EM if kind == "Zs" else 0.0)
    if not (wanted := sorted(set(letters) - _glyphs.keys())):
        return
    utils: Any = bpy.utils
    inter = Path(utils.system_resource("DATAFILES", path="fonts")) / "Inter.woff2"
    for path, size in ((str(inter), 1.0), ("<builtin>", EM)):
        if wanted and (path == "<builtin>" or inter.is_file()):
            absent, *found = _traced(path, size, [_NO_LETTER, *wanted])
            for letter, glyph in zip(wanted, found, strict=True):
                if not np.allclose(_bounds(glyph), _bounds(absent), atol=2e-3):
                    _glyphs[letter] = _Glyph(_union(glyph.outlines), glyph.width)
            wanted = [letter for letter in wanted if letter not in _glyphs]
    _glyphs.update(dict.fromkeys(wanted, _BOX))


def _traced(path: str, size: float, letters: list[str]) -> list[_Glyph]:
    """Letters as a font has them. Each is set on a line of its own, flush left and flush right."""
    with cast(Any, bpy.data).temp_data() as scratch:
        data: Any = scratch
        text = data.curves.new("Letters", "FONT")
        text.font, text.body, text.size = data.fonts.load(path), "\n".join(letters), size
        text.fill_mode, text.resolution_u, text.space_line = "NONE", 4, 4 / size
        obj, sides = data.objects.new("Letters", text), []
        for text.align_x in ("LEFT", "RIGHT"):
            mesh = obj.to_mesh()
            sides.append(np.array([v.co[:2] for v in mesh.vertices] if mesh else []))
            ends = (
                [max(e.vertices) + 1 for e in mesh.edges if e.vertices[0] > e.vertices[1]]
                if mesh
                else []
            )
    outlines: list[list[Outline]] = [[] for _ in letters]
    shifts = [0.0] * len(letters)
    for start, end in zip([0, *ends], ends, strict=False):
        loop = sides[0][start:end]
        line = round(-loop[0, 1] / 4)
        outlines[line].append(np.add(loop, (0, 4 * line)))
        shifts[line] = float(loop[0, 0] - sides[1][start, 0])
    return [_Glyph(*pair) for pair in zip(outlines, shifts, strict=True)]


def _bounds(glyph: _Glyph) -> list[float]:
    points = np.concatenate(glyph.outlines or [np.zeros((1, 2))])
    return [*points.min(axis=0), *points.max(axis=0)]


def _union(outlines: list[Outline]) -> list[Outline]:
    """The boundary of the region in which some closed polygons have a nonzero winding number."""
    if not outlines:
        return []
    tails = np.concatenate(outlines)
    ends = np.cumsum([len(one) for one in outlines], dtype=np.int64)
    following = np.arange(1, len(tails) + 1, dtype=np.int64)
    following[ends - 1] = [0, *ends[:-1]]
    cut: Any = delaunay_2d_cdt
    found = cut(tails.tolist(), list(enumerate(following.tolist())), [], 0, 1e-5, False)
    points = np.array([point[:] for point in found[0]])
    triangles = np.array(found[2], dtype=np.int64).reshape(-1, 3)
    rays = (tails @ (1, 1j)) - (points[triangles].mean(axis=1) @ (1, 1j))[:, None]
    inked = np.abs(np.angle(rays[:, following] * rays.conj()).sum(axis=1)) > np.pi
    sides = {side for a, b, c in triangles[inked].tolist() for side in ((a, b), (b, c), (c, a))}
    leaving: dict[int, list[int]] = {}
    for a, b in sorted(sides):
        if (b, a) not in sides:
            leaving.setdefault(b, []).append(a)  # TrueType's outlines run clockwise.
    loops = []
    for vertex in leaving:
        loop = []
        while leaving[vertex]:
            loop.append(vertex := leaving[vertex].pop())
        if loop:
            loops.append(points[loop])
    return loops


def _truetype(letters: list[str]) -> bytes:
    """A font file with some letters, in ascending order. Its first glyph is for all others."""
    shapes, metrics, offsets = b"", b"", [0]
    for glyph in (_BOX, *(_glyphs[letter] for letter in letters)):
        box = [round(_UNITS * side) for side in _bounds(glyph)]
        if glyph.outlines:
            points = np.round(_UNITS * np.concatenate(glyph.outlines))
            ends = np.cumsum([len(one) for one in glyph.outlines], dtype=np.int64) - 1
            shapes += struct.pack(f">5h{len(ends)}HH", len(ends), *box, *ends.tolist(), 0)
            steps = np.diff(points, axis=0, prepend=0).T.astype(">i2")
            shapes += b"\1" * len(points) + steps.tobytes() + b"\0" * (len(points) % 2)
        metrics += struct.pack(">Hh", max(round(_UNITS * glyph.width), 0), box[0])
        offsets.append(len(shapes))
    count, name = len(letters) + 1, "SphereMorph".encode("utf-16-be")
    runs = b"".join(struct.pack(">3I", ord(c), ord(c), i) for i, c in enumerate(letters, 1))
    # Blender scales a font so that the box in its header has a height of 1.
    low, high = -_UNITS // 4, 3 * _UNITS // 4
    tables = {
        b"cmap": struct.pack(">4HI2H3I", 0, 1, 3, 10, 12, 12, 0, 16 + len(runs), 0, count - 1)
        + runs,
        b"glyf": shapes,
        b"head": struct.pack(
            ">4I2H16x4h5h",
            0x10000,
            0x10000,
            0,
            0x5F0F3CF5,
            3,
            _UNITS,
            0,
            low,
            _UNITS,
            high,
            0,
            8,
            2,
            1,
            0,
        ),
        b"hhea": struct.pack(">I3hH22xH", 0x10000, high, low, 0, _FARTHEST, count),
        b"hmtx": metrics,
        b"loca": struct.pack(f">{count + 1}I", *offsets),
        b"maxp": struct.pack(">I3H4xH16x", 0x10000, count, _FARTHEST, 4000, 2),
        b"name": struct.pack(">9H", 0, 1, 18, 3, 1, 0x409, 1, len(name), 0) + name,
    }
    index, body = struct.pack(">I4H", 0x10000, len(tables), 128, 3, 0), b""
    for tag, table in tables.items():
        padded = table + b"\0" * (-len(table) % 4)
        checksum = int(np.frombuffer(padded, ">u4").sum(dtype=np.uint64)) % 2**32
        index += struct.pack(">4s3I", tag, checksum, 12 + 16 * len(tables) + len(body), len(table))
        body += padded
    return index + body
