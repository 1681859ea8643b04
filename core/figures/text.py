"""Any text, made safe for XML and for LaTeX."""

import re
import unicodedata
from html import escape
from itertools import groupby

from ..arguments import flag
from ..picture import Formula, typeset

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u0308": '"',
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
    "\u0323": "d",
    "\u0327": "c",
}
_MATHS = {
    "αβγδεζηθικλμ": "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu",
    "νξπρςστυφχψω": "nu xi pi rho varsigma sigma tau upsilon varphi chi psi omega",
    "ΓΔΘΛΞΠΣΥΦΨΩ": "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
    "×·±≤≥≠→←↔∞": "times cdot pm leq geq neq to gets leftrightarrow infty",
}
_LETTERS = {"ßæÆœŒøØłŁı…": "ss ae AE oe OE o O l L i dots"}
_PUNCTUATION = {"–—‘’“”": "-- --- ` ' `` ''"}


def _named(rows: dict[str, str]) -> list[tuple[str, str]]:
    """Each letter of a table's keys, with its word in the value."""
    return [
        pair for signs, names in rows.items() for pair in zip(signs, names.split(), strict=True)
    ]


# All of these print with LaTeX's own fonts, in any encoding and with no package.
_LATEX = {
    **{sign: rf"\ensuremath{{\{name}}}" for sign, name in _named(_MATHS)},
    **{sign: rf"\{name}{{}}" for sign, name in _named(_LETTERS)},
    **{sign: f"{name}{{}}" for sign, name in _named(_PUNCTUATION)},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{sign: rf"\{sign}" for sign in "{}&#%_"},
    **{sign: rf"\texttt{{\char{ord(sign)}}}" for sign in '\\^~"'},
    **{sign: rf"\ensuremath{{{sign}}}" for sign in "<>|"},
    # Braces keep these from joining their neighbours in a ligature or an optional argument.
    **{sign: f"{sign}{{}}" for sign in "-'!?,"},
    "[": "{[}",
    "]": "{]}",
    "`": r"\`{}",
    "$": r"{\char36}",
    "−": r"\ensuremath{-}",
    "°": r"\ensuremath{^\circ}",
}


def xml_text(words: object) -> str:
    """Any text, as XML or HTML that shows it."""
    return escape(_NOT_XML.sub("\ufffd", str(words)))


def latex_text(words: object, *, maths: bool = False) -> str:
    r"""Any text, as one line of LaTeX that prints it and does nothing else. It needs no package.

    Latin and Greek letters print under any engine. Other scripts print under LuaLaTeX and XeLaTeX,
    in the document's font; pdflatex has no letters for them, and prints their code points.

    Parameters
    ----------
    words
        The text. Line breaks and other control characters become spaces.
    maths
        Whether to typeset what stands between dollar signs. It is written as outlines, for the
        package pgfcore that Beamer and TikZ load, so that none of it reaches LaTeX as a command.

    Returns
    -------
    str
        LaTeX source.

    Examples
    --------
    >>> print(sm.latex_text("50% of Erdős_1"))
    50\% of Erd\H{o}s\_1
    """
    if flag(maths, "maths"):
        runs = typeset(str(words))
        return "".join(latex_text(run) if isinstance(run, str) else _outlined(run) for run in runs)
    letters = unicodedata.normalize("NFC", _NOT_XML.sub(" ", str(words)))
    parts = []
    for known, run in groupby(letters, lambda letter: _spelled(letter) is not None):
        text = "".join(run)
        if known:
            parts += [_spelled(letter) or "" for letter in text]
        else:
            stand_in = "".join(map(_stand_in, text))
            parts.append(rf"\ifdefined\Umathcode{{{text}}}\else{{{stand_in}}}\fi{{}}")
    return "".join(parts)


def _outlined(formula: Formula) -> str:
    steps = []
    for outline in formula.outlines:
        points = [rf"{{\pgfpoint{{{x:.3f}em}}{{{y:.3f}em}}}}" for x, y in 1.1 * outline]
        steps += [rf"\pgfpathmoveto{points[0]}", *(rf"\pgfpathlineto{p}" for p in points[1:])]
        steps.append(r"\pgfpathclose")
    opening = r"\begin{pgfpicture}\pgfsetbaseline{0pt}"
    return "%\n".join([opening, *steps, r"\pgfusepath{fill}\end{pgfpicture}"])


def _spelled(letter: str) -> str | None:
    """A letter in LaTeX that every engine prints, if there is a way."""
    if letter in _LATEX:
        return _LATEX[letter]
    if unicodedata.category(letter) in ("Cc", "Zs", "Zl", "Zp"):
        return " "
    if letter.isascii():
        return letter
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        dotless = base == "i" and marks[0] not in "\u0323\u0327"
        return rf"\{_ACCENTS[marks[0]]}{{" + (r"\i" if dotless else base) + "}"
    return None


def _stand_in(letter: str) -> str:
    """What pdflatex prints for a letter that it lacks: its plain form, or else its code point."""
    plain = [c for c in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(c)]
    spelled = [_spelled(c) for c in plain]
    return f"[U+{ord(letter):04X}]" if None in spelled else "".join(filter(None, spelled))
