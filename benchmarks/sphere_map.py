"""The sphere map beside LaPy's spherical maps: folded faces in float32, thinnest face, time."""

import contextlib
import ctypes
import logging
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import spheremorph as sm
from spheremorph.geometry.arrays import Floats, Ints, rounded, widths
from spheremorph.geometry.predicates import face_signs
from spheremorph.meshes.sphere_map.mapping import sphere_map

from .harness import measure, row, table

MESHES = Path(__file__).resolve().parents[2] / "shared" / "meshes"


def _files() -> Iterator[tuple[str, Floats, Ints]]:
    """The genus-0 meshes beside the checkout, through Blender's importers, as triangles."""
    import bpy

    importers = {
        ".obj": bpy.ops.wm.obj_import,
        ".stl": bpy.ops.wm.stl_import,
        ".glb": bpy.ops.import_scene.gltf,
    }
    for path in sorted(p for p in MESHES.iterdir() if p.suffix in importers):
        with _quiet():
            bpy.ops.wm.read_homefile(use_empty=True)
            importers[path.suffix](filepath=str(path))
        if len(bpy.data.meshes) == 1:
            mesh = bpy.data.meshes[0]
            points = np.array([vertex.co[:] for vertex in mesh.vertices])
            with contextlib.suppress(sm.MeshError):
                t = sm.from_mesh(points, [polygon.vertices[:] for polygon in mesh.polygons])
                assert t.provenance is not None
                yield path.name, np.array(t.provenance.model), np.array(t.faces)


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """Keep what Blender's importers print out of the table."""
    saved = os.dup(1)
    with open(os.devnull, "w") as nowhere, contextlib.redirect_stdout(nowhere):
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            ctypes.CDLL(None).fflush(None)
            os.dup2(saved, 1)
            os.close(saved)


def _helix(count: int) -> tuple[Floats, Ints]:
    """A closed tube of about ``count`` vertices, twenty times as long as it is around."""
    around = max(3, round((count / 20) ** 0.5))
    rings = max(2, count // around)
    along, turn = np.meshgrid(
        np.linspace(0, 12, rings), 2 * np.pi * np.arange(around) / around, indexing="ij"
    )
    radius = 1 + 0.1 * np.cos(turn)
    tube = np.stack(
        [radius * np.cos(along), radius * np.sin(along), along / 10 - 0.1 * np.sin(turn)], -1
    )
    points = np.vstack([tube.reshape(-1, 3), tube[0].mean(axis=0), tube[-1].mean(axis=0)])
    a = np.arange(rings * around).reshape(rings, around)
    b, end = np.roll(a, -1, axis=1), np.full(around, a.size)
    corners = [
        (a[:-1], b[:-1], b[1:]),
        (a[:-1], b[1:], a[1:]),
        (b[0], a[0], end),
        (a[-1], b[-1], end + 1),
    ]
    return points, np.vstack([np.stack(c, axis=-1).reshape(-1, 3) for c in corners])


def _quality(points: Floats, faces: Ints) -> tuple[int, float]:
    """Folded or flat faces in float32, and the thinnest of the rest. A mirror image will do."""
    points = rounded(points)
    if not (np.isfinite(points).all() and points.any(axis=1).all()):
        return len(faces), 0.0
    signs = face_signs(points, faces)
    upright = signs == (1 if signs.sum() >= 0 else -1)
    thinnest = np.abs(widths(points, faces))[upright].min(initial=1.0) if upright.any() else 0.0
    return int((~upright).sum()), float(thinnest)


def _lapy(points: Floats, faces: Ints) -> list[object]:
    """The cells for the best of LaPy's maps: the fewest folds, then the fattest thinnest face."""
    from lapy import TriaMesh, conformal, diffgeo

    maps: dict[str, Callable[[Any], Floats]] = {
        "conformal": conformal.spherical_conformal_map,
        "conformal, Möbius": lambda mesh: conformal.mobius_area_correction_spherical(
            mesh, conformal.spherical_conformal_map(mesh)
        )[0],
        "Tutte": conformal.spherical_tutte_map,
        "spectral": lambda mesh: diffgeo.tria_spherical_project(mesh).v,
    }
    results = []
    for name, make in maps.items():
        with contextlib.suppress(ValueError, RuntimeError, TypeError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            run = measure(partial(make, TriaMesh(points, faces)))
            folded, thinnest = _quality(run.result, faces)
            results.append((folded, -thinnest, name, run.time))
    if not results:
        return ["all fail", "", "", ""]
    folded, thinnest, name, time = min(results)
    return [name, folded, f"{-thinnest:.2e}", time]


def _compare(name: str, points: Floats, faces: Ints) -> None:
    ours = measure(partial(sphere_map, faces))
    folded, thinnest = _quality(ours.result, faces)
    cells = [folded, f"{thinnest:.2e}", ours.time, ours.memory]
    row(name, len(points), *cells, *_lapy(points, faces))


def run(sizes: Sequence[int]) -> None:
    """Print one row a mesh."""
    logging.disable(logging.CRITICAL)
    ours = ("Folded or flat", "Thinnest (rad)", "Time", "Memory")
    table("Sphere map", "Mesh", "Vertices", *ours, "LaPy's best", *ours[:3])
    for mesh in _files() if MESHES.is_dir() else ():
        _compare(*mesh)
    for size in sizes:
        _compare("helical tube", *_helix(size))
    if not MESHES.is_dir():
        print("\nThe folder ../shared/meshes is absent, so its meshes were skipped.")
