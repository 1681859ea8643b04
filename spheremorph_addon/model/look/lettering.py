"""Words as captions and labels set them: their sizes, their formulas, and their lines.

Blender puts one letter after another from left to right, so Arabic is joined and reversed here.
"""

import re
import unicodedata
from functools import cache
from itertools import groupby

from .... import core
from . import font

TITLE_SIZE, NOTE_SIZE = 0.098, 0.072
"""Font sizes, in heights of the frame. Capitals are half as high: 36 and 26 points on a slide."""

TITLE_DROP, NOTE_DROP = 0.075, 0.147
"""From the caption's top to the first two baselines."""

ANSWERS_AT, GAUGE_WIDTH = 0.52, 0.68
"""On a board, where the column of answers starts, and the width of the bar under it."""

TYPED = {
    "Inflate (not certified)": "The model swells into its drawing on the sphere",
    "Rotate": "The sphere turns to bring a good pole to the top",
    "Sink": "Every vertex slides along its longitude into the southern hemisphere",
    "Planar Morph": "Within one hemisphere, the drawing moves as it would in a plane",
    "Unsink": "Every vertex returns along its longitude",
    "Rotate Back": "The sphere turns to its final position",
    "Stay Full": "No edges cross, and no face ever holds a hemisphere",
    "Shelling": "Each face comes after all its northern neighbours",
    "Shelled": "Every face found its turn, from the north pole to the south",
    "Stuck": "Each face on the cycle is waiting for the one before it",
    "Rewind": "The same motion, backward",
}
"""The inputs in which version 1.0's files and scripts reword a caption, with their defaults.

The input Stage counts them from 1. One that has been changed is shown in place of the step's words.
"""

_WORD = re.compile(
    r"\s*(?:[\u2e80-\u9fff\uf900-\ufaff][\u3001-\u303f\uff01-\uff1f]*|[^\s\u2e80-\u9fff\uf900-\ufaff]+)"
)
"""What a line may not break within. Chinese and Japanese break after any letter."""

_MIRRORED = str.maketrans("()[]{}<>", ")(][}{><")


def plain(text: str) -> str:
    """One line, with each control character as a space. A NUL would end Blender's string."""
    spaced = (" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)
    return " ".join(unicodedata.normalize("NFC", "".join(spaced)).split())


def letters(text: str, maths: bool = False) -> str:
    """The letters of the font that spell a text. If a formula is bad, all stays as it was typed."""
    try:
        parts = core.typeset(plain(text)) if maths else [plain(text)]
    except core.InputError:
        parts = [plain(text)]
    return _joined("".join(p if isinstance(p, str) else font.letter_for(p) for p in parts))


def bad_formulas(text: str, maths: bool) -> list[str]:
    """The reason why a text's formulas cannot be set, if there is one."""
    try:
        if maths:
            core.typeset(plain(text))
    except core.InputError as error:
        return [str(error)]
    return []


def problems(text: str, maths: bool = False) -> list[str]:
    """A sentence for each reason why a text will not look as it was meant to."""
    found = bad_formulas(text, maths)
    if absent := font.missing(letters(text, maths)):
        names = ", ".join(f"U+{ord(letter):04X}" for letter in absent[:5])
        found.append(f"None of Blender's fonts has {names}, so “{plain(text)[:40]}” shows a box.")
    return found


def wrapped(line: str, width: float) -> str:
    """Some ``letters`` in as few lines of about equal length as fit a width, for a size of 1."""
    font.widths(line)  # Loads all the letters at once.
    words = []
    for word in _WORD.findall(line):
        words += [word] if sum(font.widths(word.strip())) <= width else re.findall(r"\s*\S", word)

    def filled(limit: float) -> list[str]:
        lines = [""]
        for word in words:
            if lines[-1] and sum(font.widths(lines[-1] + word)) > limit:
                lines.append("")
            lines[-1] = (lines[-1] + word).lstrip()
        return lines

    fewest = filled(width)
    narrower = (filled(width * share / 20) for share in range(10, 20) if len(fewest) > 1)
    even = next((lines for lines in narrower if len(lines) == len(fewest)), fewest)
    return "\n".join(map(left_to_right, even))


def left_to_right(line: str) -> str:
    """A line in the order in which it is seen. Numbers and Latin words keep their direction."""
    kinds = {"R": "R", "AL": "R", "L": "L", "EN": "L", "AN": "L"}
    ways = "".join(kinds.get(unicodedata.bidirectional(letter), " ") for letter in line)
    if "R" not in ways:
        return line
    # What has no direction takes that of both its neighbours, or else that of the line.
    main = ways.strip()[0]
    ways = re.sub(r"(?<=(\S)) +(?=\1)", lambda gap: gap[1] * len(gap[0]), ways).replace(" ", main)
    runs = []
    for way, pairs in groupby(zip(ways, line, strict=True), lambda pair: pair[0]):
        run = "".join(letter for _, letter in pairs)
        runs.append(run[::-1].translate(_MIRRORED) if way == "R" else run)
    return "".join(runs[::-1] if main == "R" else runs)


@cache
def _arabic_forms() -> dict[tuple[str, str], str]:
    """Unicode's letter for each Arabic letter, or lam with alef, in each place in a word."""
    forms = {}
    for letter in map(
        chr, [*range(0xFB50, 0xFBB2), *range(0xFBFC, 0xFC00), *range(0xFE80, 0xFEFD)]
    ):
        place, *codes = unicodedata.decomposition(letter).split()
        forms["".join(chr(int(code, 16)) for code in codes), place.strip("<>")] = letter
    return forms


def _joined(text: str) -> str:
    """Each Arabic letter in the form that joins it to its neighbours. Vowel marks are dropped."""
    if not re.search("[\u0600-\u06ff]", text):
        return text
    forms = _arabic_forms()
    units = re.findall("\u0644[\u0622\u0623\u0625\u0627]|.", re.sub("[\u064b-\u0652]", "", text))
    shaped = []
    for before, unit, after in zip(["", *units], units, [*units[1:], ""], strict=False):
        back = (before, "initial") in forms and (unit, "final") in forms
        on = (unit, "initial") in forms and (after, "final") in forms
        place = (("isolated", "initial"), ("final", "medial"))[back][on]
        shaped.append(forms.get((unit, place), unit))
    return "".join(shaped)
