"""The names in a folder of slides, and the files that let Beamer and manim-slides show it."""

import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape
from pathlib import Path

from ... import core

START, BEAMER, LISTING = "00-start.png", "slides.tex", "slides.json"

_LONGEST_STEM = 40

_PREAMBLE = r"""% Compile this in its folder, and keep the PDF beside the videos.
% For your own talk, copy the marked lines and the frames, and put this folder in \morphfolder.
\documentclass[aspectratio=169]{beamer}
\setbeamertemplate{navigation symbols}{}

% --- Copy from here ---
\newcommand{\morphfolder}{./}
\newcommand{\morphstill}[1]{%
  \includegraphics[width=\paperwidth,height=@HEIGHT@\paperheight,keepaspectratio]{\morphfolder#1.png}}
% A viewer that plays nothing shows the picture at which the step ends.
% pdfpc starts this link by itself. For Okular, load the package multimedia and use instead:
%   \movie[autostart]{\morphstill{#1}}{\morphfolder#1.mp4}
\newcommand{\morphvideo}[1]{\href{run:\morphfolder#1.mp4?autostart}{\morphstill{#1}}}
\newcommand{\morphpage}[1]{%
  \vskip0pt plus 1filll
  \vbox to0pt{\vss\hbox to\textwidth{\hss#1\hss}\vss}\vskip0pt plus 1filll}
% --- to here ---
"""

_DARK = r"""\setbeamercolor{background canvas}{bg=backdrop}
\setbeamercolor{normal text}{fg=white}
\setbeamercolor{structure}{fg=white}
"""


@dataclass(frozen=True)
class Slide:
    """One step: the name of its video and its poster without their suffixes, and its words."""

    stem: str
    title: str
    note: str
    maths: bool = False


@dataclass(frozen=True)
class Deck:
    """The contents of ``slides.tex`` and ``slides.json``.

    Attributes
    ----------
    captioned
        Whether the pictures hold the slides' words already.
    backdrop
        The colour around the pictures, as ``"#rrggbb"``.
    """

    title: str
    slides: Sequence[Slide]
    size: tuple[int, int]
    captioned: bool
    backdrop: str

    def files(self) -> list[str]:
        """The name of every file in the folder."""
        steps = [slide.stem + suffix for slide in self.slides for suffix in (".mp4", ".png")]
        return [START, *steps, BEAMER, LISTING]


def numbered(steps: Sequence[Slide]) -> list[Slide]:
    """The slides with stems that sort in order, and are safe in any program."""
    digits, slides = max(len(str(len(steps))), 2), []
    for number, step in enumerate(steps, start=1):
        # PDF viewers disagree about how a video's name is encoded, so it keeps to ASCII.
        letters = (
            c for c in unicodedata.normalize("NFKD", step.title) if not unicodedata.combining(c)
        )
        stem = "-".join(re.findall("[a-z0-9]+", "".join(letters).lower()))[:_LONGEST_STEM]
        slides.append(replace(step, stem=f"{number:0{digits}}-{stem.strip('-') or 'step'}"))
    return slides


def beamer(deck: Deck) -> str:
    """A document with the first picture on a page, and then a page for each step."""
    lines = [_PREAMBLE.replace("@HEIGHT@", "" if deck.captioned else "0.7")]
    if sum(bytes.fromhex(deck.backdrop[1:])) < 3 * 128:
        lines += [rf"\definecolor{{backdrop}}{{HTML}}{{{deck.backdrop[1:].upper()}}}", _DARK]
    lines.append("\\begin{document}\n")
    lines.append(_frame(Slide(Path(START).stem, deck.title, ""), "morphstill", deck.captioned))
    lines += [_frame(slide, "morphvideo", deck.captioned) for slide in deck.slides]
    return "\n".join([*lines, "\\end{document}\n"])


def _frame(slide: Slide, command: str, captioned: bool) -> str:
    # Under a captioned picture the words are only the speaker's notes, and stay as they were typed.
    maths = slide.maths and not captioned
    title, note = (core.latex_text(words, maths=maths) for words in (slide.title, slide.note))
    picture = rf"\{command}{{{slide.stem}}}"
    if captioned:
        body = [rf"\morphpage{{{picture}}}", rf"\note{{{title}\par {note}}}"]
    else:
        body = [rf"\frametitle{{{title}}}", rf"\centering{picture}\par", rf"\large\strut {note}"]
    opening = r"\begin{frame}[plain]" if captioned else r"\begin{frame}"
    return "\n  ".join([opening, *body]) + "\n\\end{frame}\n"


def listing(deck: Deck, folder: str, seals: Sequence[str]) -> str:
    """A presentation for manim-slides, which looks for each video from above the folder.

    It also holds the ``seals`` by which the next export knows each step.
    """
    slides = [
        {
            "file": f"{folder}/{slide.stem}.mp4",
            "rev_file": f"{folder}/{slide.stem}.mp4",
            "notes": _markdown_text(f"{slide.title}\n\n{slide.note}".strip()),
        }
        for slide in deck.slides
    ]
    whole = {"slides": slides, "resolution": deck.size, "background_color": deck.backdrop}
    return json.dumps(whole | {"spheremorph": list(seals)}, indent=2) + "\n"


def _markdown_text(words: str) -> str:
    """manim-slides puts notes into its web pages as they are."""
    return escape(words, quote=False)


def listed_steps(text: bytes) -> dict[str, str]:
    """The stems that an earlier ``listing`` names, with their seals; none if it is no listing."""
    try:
        whole = json.loads(text)
        names = [slide["file"].rpartition("/")[2] for slide in whole["slides"]]
        seals = dict(zip(names, map(str, whole.get("spheremorph", ())), strict=False))
    except (ValueError, LookupError, TypeError, AttributeError):
        return {}
    return {n[:-4]: seals.get(n, "") for n in names if re.fullmatch(r"\d{2,}-[a-z0-9-]+\.mp4", n)}
