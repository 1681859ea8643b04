"""The Beamer file of Export Slides, compiled and stepped through."""

import re

import numpy as np
import pytest
from PIL import Image

from tools.scratch_blender import enable_checkout

enable_checkout()

import bpy  # noqa: E402 (Blender reads its profile's place on import)

from support.scenes import ops  # noqa: E402
from support.slides import AWKWARD, small_film  # noqa: E402
from support.typesetting import pages, typeset, words  # noqa: E402

UNPACKED = "\\pdfobjcompresslevel=0\n"


def exported(folder, titles=(), **options):
    bpy.ops.wm.read_homefile(use_empty=True)
    small_film(titles, height=180, **options).name = "50% {a} #1 ~^&$ \\end{frame}"
    ops.export_slides(directory=str(folder))
    return folder / "slides.tex"


def videos(source):
    """The files that the PDF's links start by themselves, in order."""
    source.write_text(UNPACKED + source.read_text(encoding="utf-8"), encoding="utf-8")
    found = re.findall(rb"/F\s*\(([^)?]*)\?autostart\)", typeset(source).read_bytes())
    # A PDF string may give any byte in octal, as it does a space.
    return [(source.parent / name.decode("unicode_escape")).resolve() for name in found]


@pytest.mark.parametrize("theme", ["LIGHT", "DARK"])
def test_each_page_is_a_steps_last_picture_and_plays_its_video(tmp_path, theme):
    source = exported(tmp_path, AWKWARD, theme=theme)
    stills = sorted(tmp_path.glob("*.png"))
    assert videos(source) == sorted(tmp_path.resolve().glob("*.mp4")) and len(stills) == 3
    assert "Overfull" not in source.with_suffix(".log").read_text(errors="replace")
    for number, page in enumerate(pages(source.with_suffix(".pdf"), 320)):
        pictures = (np.asarray(Image.open(s).resize(page.shape[1::-1])) for s in stills)
        errors = [np.abs(page - picture).mean() for picture in pictures]
        assert np.argmin(errors) == number and min(errors) < 5
    assert number == 2


def test_with_no_captions_in_the_pictures_latex_sets_the_words(tmp_path):
    source = exported(tmp_path, AWKWARD, caption=False, aspect="SQUARE")
    text = words(typeset(source))
    assert "Overfull" not in source.with_suffix(".log").read_text(errors="replace")
    # LaTeX's own fonts draw an underscore as a rule.
    assert "".join(text.split()).count("</script>100%ab\\input{x}") == 2
    assert "\\end{frame}" in text and "[U+7403]" in text

    # The letters of other scripts need a font that has them.
    font = "\\usepackage{fontspec}\\setsansfont{DejaVu Sans}\n\\begin{document}"
    latex = source.read_text(encoding="utf-8").replace("球面", "")
    source.write_text(latex.replace("\\begin{document}", font), encoding="utf-8")
    assert words(typeset(source, "lualatex")).count("Сфера") == 2


def test_the_frames_go_into_another_talk_as_the_file_says(tmp_path):
    latex = exported(tmp_path / "sink slides").read_text(encoding="utf-8")
    marked = latex[latex.index("% --- Copy") : latex.index("% --- to here")]
    talk = "\\documentclass{beamer}\\usetheme{Madrid}\n" + marked.replace("./", "sink slides/")
    (tmp_path / "talk.tex").write_text(talk + latex[latex.index("\\begin{document}") :], "utf-8")
    assert videos(tmp_path / "talk.tex") == sorted(tmp_path.resolve().glob("*/*.mp4"))
