"""One trial of the experiment: a random triangulation, surveyed and checked against Section 7."""

from collections.abc import Callable
from dataclasses import dataclass
from math import gcd, sqrt
from pathlib import Path

import numpy as np

import spheremorph as sm
from spheremorph.analysis.directed_graphs import DOWN_FACE, NORTH_FACE
from spheremorph.examples.ugly import flip_at_random
from spheremorph.geometry.arrays import Floats, cross, unit
from spheremorph.geometry.editable import Editable, Stuck, hull_faces
from spheremorph.geometry.predicates import integers
from spheremorph.geometry.rounding import full_when_rounded

SYSTEMS = 3
"""Directions in each trial whose linear system is tested for singularity."""

PRIME = 2**61 - 1

CONJECTURES = {
    "no_sinking_direction": "Every triangulation has a sinkable rotation",
    "acute_unsinkable": "No edge longer than π/2 implies sinkable",
    "belt_unsinkable": "A great circle that crosses no edge implies sinkable",
    "not_symmetric": "Sinkable exactly if floatable",
    "singular_sinkable": "A singular system implies unsinkable",
    "singular": "The system is generically non-singular",
}
"""The CSV column that counts each conjecture's counterexamples."""


def acute(seed: int) -> sm.SphereTriangulation:
    """The flipped family, with no flip that makes an edge longer than π/2."""
    hull = sm.examples.random_hull(100, seed)
    return flip_at_random(hull, hull.edges, np.random.default_rng([seed, 1]), sqrt(2) - 1e-9)


def belted(seed: int) -> sm.SphereTriangulation:
    """The flipped family, with three to eight edges that make up the equator and never flip."""
    random = np.random.default_rng([seed, 2])
    count = 3 + seed % 6
    while True:
        points = unit(random.normal(size=(100, 3)))
        turns = 2 * np.pi * (np.arange(count) + random.uniform(0, 0.4, count)) / count
        points[:count] = np.column_stack([np.cos(turns), np.sin(turns), np.zeros(count)])
        mesh = Editable(points, hull_faces(points))
        try:
            for vertex in range(count):
                mesh.join_by_flips(vertex, (vertex + 1) % count)
        except Stuck:
            continue
        if t := full_when_rounded(points, mesh.faces()):
            return flip_at_random(t, t.edges[t.edges[:, 1] >= count], random)


@dataclass(frozen=True)
class Family:
    """How to make a member, how many to make, and the paper's percentages if it has any."""

    make: Callable[[int], sm.SphereTriangulation]
    trials: int
    paper: str = ""


FAMILIES = {
    "flipped": Family(lambda seed: sm.examples.flipped(100, seed), 600, "66.0, 99.4"),
    "antipodal": Family(lambda seed: sm.examples.antipodal(100, seed), 800, "32.6, 48.3"),
    "antipodal_first_ears": Family(
        lambda seed: sm.examples.antipodal(100, seed, fill="first_ears"), 400, "32.6, 48.3"
    ),
    "antipodal_random_ears": Family(
        lambda seed: sm.examples.antipodal(100, seed, fill="random_ears"), 400, "32.6, 48.3"
    ),
    "antipodal_200_pairs": Family(
        lambda seed: sm.examples.antipodal(200, seed, fill="first_ears"), 200, "32.6, 48.3"
    ),
    "acute": Family(acute, 200),
    "belted": Family(belted, 200),
}


def member(
    family: str, index: int, seed: int
) -> tuple[sm.SphereTriangulation, np.random.Generator]:
    """A trial's triangulation, and the source of its directions."""
    entropy = np.random.SeedSequence([seed, index, *family.encode()])
    t = FAMILIES[family].make(int(entropy.generate_state(1)[0]))
    return t, np.random.default_rng(entropy.spawn(1)[0])


def run_trial(family: str, index: int, seed: int, directions: int, folder: Path) -> dict[str, int]:
    """One CSV row's counts. The first counterexample to each conjecture is saved in ``folder``."""
    t, random = member(family, index, seed)
    poles = unit(random.normal(size=(directions, 3)))
    found = sm.survey(t, poles)
    floatable = sm.survey(t, -poles).sinkable
    singular = np.zeros(directions, dtype=bool)
    singular[:SYSTEMS] = [is_singular(t, pole) for pole in poles[:SYSTEMS]]
    short, belt = is_acute(t), has_equator(t)
    failures = {
        "acute_unsinkable": ~found.sinkable & short,
        "belt_unsinkable": ~found.sinkable & belt,
        "not_symmetric": found.sinkable != floatable,
        "singular_sinkable": singular & found.sinkable,
        "singular": singular,
    }
    for conjecture, failed in failures.items():
        if failed.any():
            k = int(failed.argmax())
            verdicts = bool(found.sinkable[k]), bool(floatable[k])
            save(folder / f"{conjecture}_{family}_{index}.obj", t, poles[k], verdicts)
    shells = found.shellable.any() or sm.find_shelling_direction(t).direction is not None
    sinks = shells or found.sinkable.any() or sm.find_sinking_direction(t).direction is not None
    if not sinks:
        verdicts = False, bool(floatable[0])
        save(folder / f"no_sinking_direction_{family}_{index}.obj", t, poles[0], verdicts)
    return {
        "shellable": int(found.shellable.sum()),
        "sinkable": int(found.sinkable.sum()),
        "floatable": int(floatable.sum()),
        "acute": int(short),
        "belt": int(belt),
        "systems": min(SYSTEMS, directions),
        "no_shelling_direction": int(not shells),
        "no_sinking_direction": int(not sinks),
        **{conjecture: int(failed.sum()) for conjecture, failed in failures.items()},
    }


def is_acute(t: sm.SphereTriangulation) -> bool:
    """Whether no edge is longer than π/2, exactly."""
    points = integers(t.vertices)
    return bool(((points[t.edges[:, 0]] * points[t.edges[:, 1]]).sum(axis=1) >= 0).all())


def has_equator(t: sm.SphereTriangulation) -> bool:
    """Whether the circle z = 0 crosses no edge."""
    return bool((np.sign(t.vertices[t.edges, 2]).prod(axis=1) >= 0).all())


def is_singular(t: sm.SphereTriangulation, pole: Floats) -> bool:
    """Whether the paper's linear system is singular, exactly. One prime almost always says no."""
    kinds = sm.directed_graphs(t, pole).face_kinds
    points, faces = integers(t.vertices), t.faces[kinds == DOWN_FACE]
    weights = cross(points[faces[:, [1, 2, 0]]], points[faces[:, [2, 0, 1]]]) @ integers(pole)
    rows = [{int(vertex): 1} for vertex in t.faces[kinds == NORTH_FACE][0]]
    rows += [dict(zip(f, w, strict=True)) for f, w in zip(faces.tolist(), weights, strict=True)]
    return _dependent(rows, PRIME) and _dependent(rows, 0)


def _dependent(rows: list[dict[int, int]], modulus: int) -> bool:
    """Whether sparse integer rows are dependent: modulo a prime, or over the rationals for 0."""

    def reduced(row: dict[int, int]) -> dict[int, int]:
        if modulus:
            return {j: a % modulus for j, a in row.items() if a % modulus}
        divisor = gcd(*row.values())
        return {j: a // divisor for j, a in row.items() if a}

    pivots: dict[int, dict[int, int]] = {}
    for row in map(reduced, rows):
        while row and (lead := max(row)) in pivots:
            other = pivots[lead]
            a, b = other[lead], row[lead]
            row = reduced({j: a * row.get(j, 0) - b * other.get(j, 0) for j in row | other})
        if not row:
            return True
        pivots[lead] = row
    return False


def save(path: Path, t: sm.SphereTriangulation, pole: Floats, verdicts: tuple[bool, bool]) -> None:
    """Write an OBJ file with every digit, once the single calls confirm the survey's verdicts."""
    if (sm.sinkability(t, pole).sinkable, sm.floatability(t, pole).floatable) != verdicts:
        raise AssertionError(f"The survey and the single calls disagree on {path.stem}.")
    where = "pole {!r} {!r} {!r}".format(*pole.tolist())
    _write_obj(path, t, where, "sinkable {}, floatable {}".format(*verdicts))


def save_member(path: Path, family: str, index: int, seed: int) -> None:
    """Make a trial's triangulation again, and write it as an OBJ file."""
    _write_obj(path, member(family, index, seed)[0], f"{family}, trial {index}, seed {seed}")


def _write_obj(path: Path, t: sm.SphereTriangulation, *comments: str) -> None:
    lines = [
        *(f"# {comment}" for comment in comments),
        *("v {!r} {!r} {!r}".format(*vertex) for vertex in t.vertices.tolist()),
        *("f {} {} {}".format(*face) for face in (t.faces + 1).tolist()),
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n")
