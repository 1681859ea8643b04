"""The project's reference cases, and the optional folder of other people's files."""

import csv
from pathlib import Path

import numpy as np
import pytest

import spheremorph as sm

CASES = Path(__file__).resolve().parents[1] / "data" / "cases"
SHARED = Path(__file__).resolve().parents[3] / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder ../shared is absent")


def shared_rows(folder):
    """A test parameter for each row of ``../shared/FOLDER/index.tsv``, or one that skips."""
    if not SHARED.is_dir():
        return [pytest.param(None, marks=needs_shared, id=f"all of ../shared/{folder}")]
    with (SHARED / folder / "index.tsv").open(encoding="utf-8") as lines:
        return [pytest.param(row, id=row["file"]) for row in csv.DictReader(lines, delimiter="\t")]


def read_obj(path):
    """The vertices and polygons of an OBJ file, exactly as written."""
    rows = [line.split() for line in Path(path).read_text(errors="replace").splitlines()]
    vertices = [[float(x) for x in row[1:4]] for row in rows if row[:1] == ["v"]]
    polygons = [[int(x.split("/")[0]) - 1 for x in row[1:]] for row in rows if row[:1] == ["f"]]
    return np.array(vertices), polygons


def case(name):
    """The triangulation in ``tests/data/cases/NAME.obj``."""
    return sm.SphereTriangulation(*read_obj(CASES / f"{name}.obj"))
