"""Compiling LaTeX and Ipe files, and reading the PDF back with Poppler."""

import numpy as np
from PIL import Image

from support.processes import run


def typeset(source, engine="pdflatex"):
    """The PDF of a .tex or an .ipe file. Any error, or any missing letter, fails the test."""
    pdf = source.with_suffix(".pdf")
    if source.suffix == ".ipe":
        run("ipetoipe", "-pdf", source.name, pdf.name, cwd=source.parent)
        return pdf
    run(engine, "-interaction=nonstopmode", "-halt-on-error", source.name, cwd=source.parent)
    assert "Missing character" not in source.with_suffix(".log").read_text(errors="replace")
    return pdf


def pages(pdf, width=600):
    """Each page as RGB from 0 to 255, top row first."""
    size = ("-scale-to-x", str(width), "-scale-to-y", "-1")
    run("pdftoppm", "-png", *size, pdf.name, f"{pdf.stem}-page", cwd=pdf.parent)
    files = sorted(pdf.parent.glob(f"{pdf.stem}-page-*.png"))
    return [np.asarray(Image.open(file).convert("RGB")).astype(np.int64) for file in files]


def words(pdf):
    """All the text, in the order in which it was set."""
    return run("pdftotext", "-raw", "-enc", "UTF-8", pdf, "-")
