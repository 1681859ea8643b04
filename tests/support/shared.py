"""The optional folder of other people's meshes and of reference cases, beside the checkout."""

from pathlib import Path

import numpy as np
import pytest

import spheremorph as sm

SHARED = Path(__file__).resolve().parents[3] / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder ../shared is absent")


def read_obj(path):
    """The vertices and polygons of an OBJ file, exactly as written."""
    rows = [line.split() for line in Path(path).read_text(errors="replace").splitlines()]
    vertices = [[float(x) for x in row[1:4]] for row in rows if row[:1] == ["v"]]
    polygons = [[int(x.split("/")[0]) - 1 for x in row[1:]] for row in rows if row[:1] == ["f"]]
    return np.array(vertices), polygons


def case(name):
    """The triangulation in ``cases/NAME.obj``."""
    return sm.SphereTriangulation(*read_obj(SHARED / "cases" / f"{name}.obj"))
