"""Climb toward a triangulation that sinks from no pole: raise its least spectral radius to 1.

Each round changes the best triangulation a little, by flips and by moving a vertex to another face.
It then moves all the vertices by linear programs, which raise the radius at the poles where it is
least. Those poles are only sampled, so a result counts once the exact search has proved it.
"""

import json
import sys
import time
from dataclasses import dataclass
from math import floor
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

import spheremorph as sm
from spheremorph.analysis.down_faces import down_faces
from spheremorph.geometry.arrays import Floats, Ints, cross, determinants, tangent_bases, unit
from spheremorph.geometry.editable import Editable
from spheremorph.geometry.triangulation import edge_circles

LOW_POLES = 120
"""How many of the poles with the least radii are followed as the vertices move."""

LEAST_VOLUME = 2e-6
"""No face's determinant is pushed below this, so that the vertices can be rounded to the grid."""

GRID = 2**26
"""The vertices are saved as integers up to this size."""

PROVED_SHARE = 0.98
"""A proof is sought at this share of the observed radius. Nearer to 1, covers grow without end."""


@dataclass(frozen=True, eq=False)
class Climber:
    """A triangulation, and the poles with the least radii that were seen, in ascending order."""

    t: sm.SphereTriangulation
    poles: Floats
    radii: Floats

    @property
    def least(self) -> float:
        """The least radius that was seen: an upper bound on the true one."""
        return float(self.radii[0])


def climb(folder: Path, minutes: float, seed: int, circles: int) -> str:
    """Go on from the folder's state until it has had so much processor time; give a summary."""
    state_file = folder / "climb.json"
    state = {"rounds": 0, "seconds": 0.0, "proved": 0.0, "observed": 0.0}
    t = sm.examples.unshellable(circles)
    best = Climber(t, np.zeros((0, 3)), np.zeros(0))
    if state_file.exists():
        state = json.loads(state_file.read_text(encoding="utf-8"))
        t = sm.SphereTriangulation(state["vertices"], state["faces"])
        best = Climber(t, np.array(state["poles"]), np.array(state["radii"]))
    while state["seconds"] < 60 * minutes and state["proved"] < 1:
        start, random = time.process_time(), np.random.default_rng([seed, int(state["rounds"])])
        if state["rounds"] == 0:
            best = explore(t, best.poles, random, 10)
        trial = ascend(mutated(best, random) if state["rounds"] else best, best.least, random)
        if trial.least > 0.99 * state["observed"]:  # A slightly worse one may lead further.
            is_record = trial.least * PROVED_SHARE > state["proved"] + 0.005
            trial, proof = prove(trial, random) if is_record else (trial, None)
            if proof is not None and (bound := np.divide(*proof["threshold"])) > state["proved"]:
                state["proved"], state["observed"] = float(bound), trial.least
                sm.write_whole(folder / "certificate.json", json.dumps(proof))
            if trial.least > 0.99 * state["observed"]:
                best = trial
        state["rounds"] += 1
        state["seconds"] += time.process_time() - start
        arrays = best.t.vertices, best.t.faces, best.poles, best.radii
        state |= zip(
            ("vertices", "faces", "poles", "radii"), (a.tolist() for a in arrays), strict=True
        )
        sm.write_whole(state_file, json.dumps(state))
        print(
            f"{state['seconds'] / 60:.1f} of {minutes:g} min, round {state['rounds']}: "
            f"now {trial.least:.3f}, best {state['observed']:.3f}, proved {state['proved']:.3f}",
            file=sys.stderr,
            flush=True,
        )
    return (
        f"After {state['rounds']} rounds and {state['seconds'] / 60:.1f} min of processor time, "
        f"on {len(best.t.vertices)} vertices, the least radius over all poles is proved to be at "
        f"least {state['proved']:.3f}, and is at most {state['observed']:.3f}."
    )


def explore(
    t: sm.SphereTriangulation, poles: Floats, random: np.random.Generator, effort: int
) -> Climber:
    """Look for poles with small radii: near ``poles``, at random, and where edges' circles cross.

    The radius has its narrowest valleys beside those circles.
    """
    circles = unit(edge_circles(t).normals)
    for sweep in range(effort):
        first, second = circles[random.integers(len(circles), size=(2, 100 if sweep else 40))]
        crossings = unit(cross(first, second) + 1e-9 * random.normal(size=first.shape))
        centres = np.vstack([poles, poles[:40], crossings])
        spread = 10 ** random.uniform(-3.3, -0.8, (len(centres), 1))
        near = centres + spread * random.normal(size=centres.shape)
        poles = unit(np.vstack([poles, near, random.normal(size=(len(first), 3))]))
        radii = np.asarray(sm.survey(t, poles, radii=True).radii)
        order = np.argsort(radii)[: 4 * LOW_POLES]
        # Keep a pole only if few lower ones are beside it, so that every valley stays in view.
        crowd = np.tril(poles[order] @ poles[order].T > np.cos(0.08), -1).sum(axis=1)
        kept = np.sort(np.argsort(crowd > 2, kind="stable")[:LOW_POLES])
        poles, radii = poles[order[kept]], radii[order[kept]]
    return Climber(t, poles, radii)


def radius_gradients(t: sm.SphereTriangulation, poles: Floats, radii: Floats) -> Floats:
    """(d, n, 3): how each pole's radius changes with each vertex. The radii must be positive."""
    count, size = len(poles), len(t.vertices)
    corners = down_faces(t, poles, edge_circles(t).sides(poles)).corners.reshape(count, size)
    pole, apex = np.nonzero(corners >= 0)
    face, place = np.divmod(corners[pole, apex], 3)
    ends = t.faces[face[:, None], (place[:, None] + np.arange(3)) % 3]  # Apex first.
    points, following, previous = t.vertices[ends], [1, 2, 0], [2, 0, 1]
    slopes = np.einsum("rcx,rx->rc", cross(points[:, following], points[:, previous]), poles[pole])
    matrices = np.zeros((count, size, size))
    matrices[pole[:, None], apex[:, None], ends[:, 1:]] = slopes[:, 1:] / -slopes[:, :1]
    # Just above the radius, the inverse is nearly the product of the two eigenvectors.
    inverses = np.linalg.inv(radii[:, None, None] * (1 + 1e-8) * np.eye(size) - matrices)
    right, left = inverses.sum(axis=2), inverses.sum(axis=1)
    left /= (left * right).sum(axis=1, keepdims=True)
    # A row of A x = radius x says that the face is flat at these heights.
    heights = right[pole[:, None], ends][:, :, None]
    heights[:, 0, 0] *= radii[pole]
    arms = heights[:, following] * points[:, previous] - heights[:, previous] * points[:, following]
    pulls = cross(poles[pole, None], arms) * (left[pole, apex] / -slopes[:, 0])[:, None, None]
    gradients = np.zeros((count, size, 3))
    np.add.at(gradients, (pole[:, None], ends), pulls)
    return gradients


def ascend(now: Climber, rival: float, random: np.random.Generator) -> Climber:
    """Move the vertices, in steps of a size that adapts, while the least radius grows."""
    reach, history = 0.01, [now.least]
    while reach > 1e-4 and len(history) < 200 and now.least > 0:
        moved = _step(now, reach)
        trial = moved and explore(moved, now.poles, random, 1)
        if trial and trial.least < now.least:  # The new low poles may be low here too.
            now = explore(now.t, np.vstack([now.poles, trial.poles[:20]]), random, 1)
        if trial and trial.least > now.least:
            now, reach = trial, min(1.5 * reach, 0.05)
        else:
            reach /= 1.7
        history.append(now.least)
        # Stop where three more gains like the last ten steps' would not catch up, or add little.
        if len(history) > 12 and 3 * (now.least - history[-11]) < max(rival - now.least, 0.002):
            break
    return explore(now.t, now.poles, random, 8 if now.least > 0.98 * rival else 1)


def _step(now: Climber, reach: float) -> sm.SphereTriangulation | None:
    """The move of at most ``reach`` that does most for the least radius, to first order."""
    t, low = now.t, now.radii < now.least * 1.3
    size, tangents = len(t.vertices), tangent_bases(t.vertices)
    corners = t.vertices[t.faces]
    volumes, growth = determinants(t.vertices, t.faces), np.zeros((len(t.faces), size, 3))
    growth[np.arange(len(t.faces))[:, None], t.faces] = cross(
        corners[:, [1, 2, 0]], corners[:, [2, 0, 1]]
    )
    gradients = np.concatenate([radius_gradients(t, now.poles[low], now.radii[low]), growth])
    rows = np.einsum("rnx,ntx->rnt", gradients, tangents).reshape(len(gradients), -1)
    found = linprog(
        np.append(np.zeros(2 * size), -1),
        np.column_stack([-rows, np.arange(len(rows)) < low.sum()]),
        np.append(now.radii[low], np.minimum(volumes / 2, volumes - LEAST_VOLUME)),
        bounds=[(-reach, reach)] * (2 * size) + [(0, None)],
    )
    if not found.success:
        return None
    moves = np.einsum("nt,ntx->nx", found.x[:-1].reshape(size, 2), tangents)
    return _full(t.vertices + moves, t.faces)


def _full(points: Floats, faces: Ints) -> sm.SphereTriangulation | None:
    try:
        t = sm.SphereTriangulation(unit(points), faces)
    except sm.MeshError:
        return None
    return t if determinants(t.vertices, t.faces).min() > LEAST_VOLUME / 4 else None


def mutated(best: Climber, random: np.random.Generator) -> Climber:
    """The best of a few random changes to the edges that leave every sampled radius positive."""
    trials = []
    for _ in range(60):
        t = _changed(best.t, random)
        if t is not None and (found := explore(t, best.poles, random, 1)).least > 0:
            trials.append(found)
        if len(trials) == 2:
            break
    chosen = max(trials, key=lambda trial: trial.least, default=best)
    return explore(chosen.t, chosen.poles, random, 3)


def _changed(
    t: sm.SphereTriangulation, random: np.random.Generator
) -> sm.SphereTriangulation | None:
    """A few flips; then, now and again, a vertex of degree 3 moves into another face."""
    mesh, flips = Editable(t.vertices, t.faces), int(random.integers(1, 4))
    for a, b in random.permutation(t.edges).tolist():
        if flips and b in mesh.links[a]:
            c, d = mesh.links[a][b], mesh.links[b][a]
            if min(mesh.det(a, d, c), mesh.det(b, c, d)) > LEAST_VOLUME:
                mesh.flip(a, b)
                flips -= 1
    points, faces = t.vertices.copy(), mesh.faces()
    loose = np.flatnonzero(np.bincount(faces.ravel()) == 3)
    if len(loose) and random.random() < 0.5:
        v = int(random.choice(loose))
        faces = np.vstack([faces[(faces != v).all(axis=1)], list(mesh.neighbours(v))])
        a, b, c = faces[chosen := random.integers(len(faces))]
        points[v] = random.dirichlet([2, 2, 2]) @ points[[a, b, c]]
        faces = np.vstack([np.delete(faces, chosen, axis=0), [(a, b, v), (b, c, v), (c, a, v)]])
    return _full(points, faces)


def prove(now: Climber, random: np.random.Generator) -> tuple[Climber, dict | None]:
    """A certificate that no pole is much lower than those seen, after adding any that are."""
    whole = now.t.moved(np.round(now.t.vertices * GRID))
    for _ in range(3):
        bound = min(floor(now.least * PROVED_SHARE * 1000) / 1000, 1)
        if bound == 0:
            break
        found = sm.find_sinking_direction(whole, bound, max_steps=60_000)
        if found.direction is None:
            return now, sm.certificate(whole, found) if found.decided else None
        now = explore(now.t, np.vstack([now.poles, found.direction]), random, 8)
    return now, None
