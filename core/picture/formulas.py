"""Formulas between dollar signs, typeset as outlines by ziamath. No TeX is run."""

import re
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError

_SIZE = 1000
"""The font size at which ziamath is asked to set, so that its rounding does not show."""

_LONGEST = 500
"""Characters in one formula."""

_PIECES = 6
"""The straight pieces that stand for one curve of a letter."""

Outline = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Formula:
    """A typeset formula. Lengths are in ems, from the left end of its baseline, with Y up.

    Attributes
    ----------
    source
        What stood between the dollar signs.
    outlines : tuple of (k, 2)
        Closed polygons. The ink is where their winding number is not zero.
    width
        The room that it takes in a line.
    """

    source: str
    outlines: tuple[Outline, ...]
    width: float


def typeset(text: str) -> list[str | Formula]:
    r"""Split text at its dollar signs, and typeset the formulas between them.

    Parameters
    ----------
    text
        Words, with formulas in LaTeX's notation. ``\$`` is a dollar sign.

    Returns
    -------
    list of str and Formula
        In the order of the text.

    Raises
    ------
    InputError
        If a formula cannot be set. The message names the place, counting characters from 1.

    Examples
    --------
    >>> words, formula = sm.typeset(r"Time $O(n^{\omega/2})$")
    >>> words, len(formula.outlines) > 6
    ('Time ', True)
    """
    if not isinstance(text, str):
        raise InputError(f"The text must be a string, not {type(text).__name__}.")
    signs = [match.start() for match in re.finditer(r"\\.|\$", text) if match[0] == "$"]
    if len(signs) % 2:
        raise _refusal(text, signs[-1], "this $ is never closed. Write \\$ for a dollar sign")
    parts: list[str | Formula] = []
    for number, (before, end) in enumerate(zip([-1, *signs], [*signs, len(text)], strict=True)):
        source = text[before + 1 : end]
        if number % 2 and source.strip():
            parts.append(_formula(text, before + 1, source))
        elif source:
            parts.append(source.replace("\\$", "$"))
    return parts


def upright_text(words: str) -> Formula:
    """Plain words in the formulas' own font, for a line that has to be measured."""
    import ziamath

    spaced = escape(words).replace(" ", "\N{NO-BREAK SPACE}")
    return _outlined(words, ziamath.Math(f"<math><mtext>{spaced}</mtext></math>", size=_SIZE))


def _refusal(text: str, place: int, problem: str) -> InputError:
    return InputError(f"In “{text[:80]}”, at character {place + 1}: {problem}.")


def _formula(text: str, start: int, source: str) -> Formula:
    if len(source) > _LONGEST:
        raise _refusal(text, start, f"a formula may have at most {_LONGEST} characters")
    opened = []
    for match in re.finditer(r"\\.|[{}]", source):
        if match[0] == "{":
            opened.append(match.start())
        elif match[0] == "}" and not opened:
            raise _refusal(text, start + match.start(), "this } closes nothing")
        elif match[0] == "}":
            opened.pop()
    if opened:
        raise _refusal(text, start + opened[-1], "this { is never closed")
    try:
        unknown, formula = _set(source)
    except Exception as error:  # The parser raises many kinds, and most have no message.
        problem = "this formula is incomplete. Give each ^, _ and command its argument"
        raise _refusal(text, start, problem) from error
    if unknown:
        raise _refusal(text, start + max(source.find(unknown), 0), f"{unknown} is not known")
    if not formula.outlines:
        raise _refusal(text, start, "this formula shows nothing")
    return formula


@lru_cache(maxsize=256)
def _set(source: str) -> tuple[str, Formula]:
    """The first command that the parser left as text, if any, and the formula."""
    import ziamath

    made = ziamath.Latex(source, size=_SIZE, inline=True)
    unknown = re.search(r"\\[A-Za-z]+", " ".join(made.mathml.itertext()))
    return unknown[0] if unknown else "", _outlined(source, made)


def _outlined(source: str, made: Any) -> Formula:
    import ziamath

    svg, setting = ElementTree.Element("svg"), ziamath.config.svg2
    ziamath.config.svg2 = False  # Each letter is then a path in its own place.
    try:
        made.node.draw(0, 0, svg)
    finally:
        ziamath.config.svg2 = setting
    outlines = [one / (_SIZE, -_SIZE) for element in svg.iter() for one in _outlines(element)]
    # ziamath's own box leaves out some superscripts and accents.
    left = min([0.0, *(one[:, 0].min() for one in outlines)])
    right = max([made.node.bbox.xmax / _SIZE, *(one[:, 0].max() for one in outlines)])
    return Formula(source, tuple(one - (left, 0) for one in outlines), float(right - left))


def _outlines(element: ElementTree.Element) -> list[Outline]:
    """Of a letter, or of a bar such as a fraction's."""
    if element.get("fill") == "none":
        return []
    if element.tag == "rect":
        x, y, w, h = (float(element.get(name, 0)) for name in ("x", "y", "width", "height"))
        return [np.array([(x, y), (x, y + h), (x + w, y + h), (x + w, y)], dtype=np.float64)]
    loops: list[list[Outline]] = []
    shares = np.linspace(0, 1, _PIECES + 1)[1:, None, None]
    for command, numbers in re.findall(r"([MLQC])([^MLQCZ]*)", element.get("d", "")):
        points = np.array(numbers.replace(",", " ").split(), dtype=np.float64).reshape(-1, 2)
        if command == "M":
            loops.append([])
        elif command != "L":
            # De Casteljau's construction, for all the shares at once.
            points = np.vstack([loops[-1][-1], points])[None]
            while points.shape[1] > 1:
                points = (1 - shares) * points[:, :-1] + shares * points[:, 1:]
        loops[-1] += list(points.reshape(-1, 2))
    return [np.array(loop) for loop in loops if len(loop) > 2]
