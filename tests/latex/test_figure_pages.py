"""TikZ and Ipe figures, compiled by the real programs and read back from the PDF."""

import re
import unicodedata

import numpy as np
import pytest

import spheremorph as sm
from support.painting import along, distances, holders, rgb, unit
from support.processes import run
from support.typesetting import pages, typeset, words

WRITERS = {".tex": sm.figure_tikz, ".ipe": sm.figure_ipe}
both_formats = pytest.mark.parametrize("suffix", WRITERS)

WIDTH, HALF = 1090, 545
PALETTE = sm.PALETTES["Pastel"]
EVERY_OVERLAY = sm.FigureStyle(
    poles=True, longitudes=True, dual=True, primal=True, legs=True, witness=True, seam=True
)


def compiled(folder, suffix, *arguments, **options):
    source = folder / f"figure{suffix}"
    source.write_text(WRITERS[suffix](*arguments, **options), encoding="utf-8")
    return typeset(source)


def share_of(page, code):
    return (np.abs(page - rgb(code)).max(axis=2) < 6).mean()


@both_formats
@pytest.mark.parametrize("view", ["sphere", "stereographic", "gnomonic"])
def test_the_page_shows_the_drawing(tmp_path, suffix, view):
    t = sm.examples.antipodal(8, 1)
    style = sm.FigureStyle(equator=False, zoom=3, line_width=1.5)
    (page,) = pages(
        compiled(tmp_path, suffix, t, view, eye=(0, 0, -1), up=(0, -1, 0), style=style), WIDTH
    )

    def colours_at(points):
        # The drawing comes near the north pole, so the views reach 3 and 7.5, over the zoom.
        depth = {
            "sphere": 1,
            "stereographic": 1 - points[:, 2:],
            "gnomonic": -7.5 / 3 * points[:, 2:],
        }
        spots = points[:, :2] / depth[view]
        seen = (np.hypot(*spots.T) < 0.95) & ((points[:, 2] < 0) | (view == "stereographic"))
        x, y = (HALF + 500 * spots[seen]).astype(np.int64).T
        return points[seen], page[y, x]

    tails, heads = unit(t.vertices)[t.edges.T]
    _, on_edges = colours_at(along(tails, heads, np.linspace(0, 1, 30)))
    assert len(on_edges) > 100 and np.abs(on_edges - rgb(PALETTE.ink)).max() < 90

    points = unit(np.random.default_rng(0).normal(size=(3000, 3)))
    mirrors = (points, points * (1, 1, -1)) if view == "sphere" else (points,)
    clear = np.min([distances(p, tails, heads).min(axis=1) for p in mirrors], axis=0) > 0.09
    points, in_faces = colours_at(points[clear])
    wanted = [rgb(PALETTE.faces[i]) for i in sm.face_colours(t)[holders(t, points)]]
    assert len(points) > 50 and np.abs(in_faces - wanted).max() < 6


@both_formats
@pytest.mark.parametrize("view", ["sphere", "stereographic"])
def test_overlays_reach_the_page(tmp_path, suffix, view):
    (page,) = pages(
        compiled(tmp_path, suffix, sm.examples.schonhardt(0.8), view, style=EVERY_OVERLAY)
    )
    for code in (PALETTE.dual, PALETTE.legs, PALETTE.guide, sm.PICTURE.cycle_fill):
        assert share_of(page, code) > 1e-4


@both_formats
def test_a_strip_is_one_page_of_the_width_asked_for(tmp_path, suffix):
    ends = sm.examples.schonhardt(0.8), sm.examples.schonhardt(-0.3)
    morph = sm.morph(*ends, method="one_bend")
    pdf = compiled(tmp_path, suffix, morph, style=EVERY_OVERLAY, width=127)
    facts = run("pdfinfo", pdf)
    assert re.search(r"Pages: +1\n", facts)
    assert float(re.search(r"Page size: +([\d.]+)", facts)[1]) == pytest.approx(360, abs=0.1)
    captions = "Start Rotate Sink with One Bend Sunk Planar Morph Unsink Rotate Back"
    assert " ".join(words(pdf).split()) == captions


@both_formats
def test_names_stay_text(tmp_path, suffix):
    (tmp_path / "canary.tex").write_text("SANG")
    labels = ["</script>", "50%&#~^", r"\input{canary}", "Erdős$θ", "東京", "a_b]]>"]
    t, title = sm.examples.schonhardt(-0.3), 'x\n\\input{canary} 50% "é" <b>\''
    text = unicodedata.normalize(
        "NFC", words(compiled(tmp_path, suffix, t, labels=labels, title=title))
    )
    text = text.replace(" ", "")
    # LaTeX's own fonts draw the underscore as a rule, which is no letter.
    for shown in ("</script>", "50%&#~^", r"\input{canary}", "Erdős$θ", "[U+6771][U+4EAC]", "b]]>"):
        assert shown in text
    assert "SANG" not in text


@both_formats
def test_labels_can_be_mathematics(tmp_path, suffix):
    labels, style = [rf"$\alpha_{i}$" for i in range(6)], sm.FigureStyle(latex_labels=True)
    text = words(
        compiled(tmp_path, suffix, sm.examples.schonhardt(0.3), labels=labels, style=style)
    )
    assert text.count("α") == 6 and "$" not in text


def test_a_paper_can_input_several_figures(tmp_path):
    for name, twist in (("one", 0.3), ("two", 0.8)):
        text = sm.figure_tikz(sm.examples.schonhardt(twist), labels=[name] * 6, width=40)
        (tmp_path / f"{name}.tex").write_text(text)
    paper = tmp_path / "paper.tex"
    paper.write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}"
        r"Before \input{one} \resizebox{3cm}{!}{\input{two}} after\end{document}"
    )
    text = words(typeset(paper))
    assert (text.count("one"), text.count("two"), text.count("after")) == (6, 6, 1)


def test_lualatex_prints_other_scripts_in_the_papers_font(tmp_path):
    (tmp_path / "figure.tex").write_text(
        sm.figure_tikz(sm.examples.schonhardt(0.3), labels=["Москва"] * 6), encoding="utf-8"
    )
    paper = tmp_path / "paper.tex"
    paper.write_text(
        r"\documentclass{article}\usepackage{tikz,fontspec}\setmainfont{DejaVu Sans}"
        r"\begin{document}\input{figure}\end{document}"
    )
    assert words(typeset(paper, "lualatex")).count("Москва") == 6


@both_formats
def test_a_figure_of_many_vertices_fits_in_tex(tmp_path, suffix):
    (page,) = pages(compiled(tmp_path, suffix, sm.examples.flipped(500, 0), "stereographic"))
    assert all(share_of(page, code) > 0.003 for code in PALETTE.faces)
