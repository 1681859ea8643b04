"""Where a morph with no target ends."""

import numpy as np

from ..errors import MeshError, MorphError
from ..geometry.arrays import determinants, rounded, unit
from ..geometry.relaxation import relaxation_steps
from ..geometry.rotations import best_rotation
from ..geometry.triangulation import SphereTriangulation
from ..meshes.sphere_map.mapping import sphere_map
from ..progress import Progress, part, report
from .cables import LABEL
from .drawing import affordable_steps, searched
from .even import evened

NOT_COHERENT = "It ends at a fat drawing, not proved coherent: a coherent one was out of reach."

LIMBS_KEPT = (
    "It ends at a fat drawing, not proved coherent, so that the limbs need not untwist. Go by way "
    "of a coherent drawing to end at one."
)

_FEWEST_STEPS = 24
"""A search that may take fewer steps is not begun, since none ends sooner."""

_OWN_STEPS = 45
"""A search from the drawing itself that takes longer has met a twisted limb."""

_MODEL = 500
"""Vertices. A smaller graph's round drawing is its own, whatever drawing it starts from."""

_EVEN = 1.5
"""The spread of the logarithms of a drawing's determinants, up to which it is a good start."""


def ending(
    t: SphereTriangulation, progress: Progress, nearby: bool = False
) -> tuple[SphereTriangulation, list[str]]:
    """The even or the round drawing of ``t``'s graph, or else a fat one; and notes for the user.

    With ``nearby``, a model ends at a fat drawing sooner than at a round one that is far away.
    """
    if t.general:
        return evened(t, progress), []
    # A model's limbs can settle in many ways. Starting from its own keeps the way there short.
    is_even, steps = len(t.vertices) > _MODEL and _is_even(t), affordable_steps(t)
    own_steps, done = min(steps, _OWN_STEPS) * is_even, 0.0
    stays = nearby and own_steps >= _FEWEST_STEPS
    for from_own, share in ((True, own_steps), (False, 0 if stays else steps - own_steps)):
        if share >= _FEWEST_STEPS:
            work = part(progress, done, done := done + 0.8 * share / steps)
            if found := searched(t, share, from_own, work):
                return found, []
    relaxing = int(np.clip(steps // 10, 2, 40))
    note = LIMBS_KEPT if stays else NOT_COHERENT
    return _fat(t, is_even, relaxing, part(progress, done, 1.0)), [note]


def _is_even(t: SphereTriangulation) -> bool:
    volumes = determinants(unit(t.vertices), t.faces)
    return bool((volumes > 0).all() and np.log(volumes).std() < _EVEN)


def _fat(
    t: SphereTriangulation, from_own: bool, steps: int, progress: Progress
) -> SphereTriangulation:
    """``t``'s own triangles, relaxed for some steps, and turned toward ``t``."""
    points = t.vertices if from_own else sphere_map(t.faces, progress=part(progress, 0.0, 0.5))
    report(progress, 0.5, LABEL)
    walk = relaxation_steps(points, t.faces, tolerance=1e-3, max_steps=steps)
    for done, relaxed in enumerate(walk, 1):
        report(progress, 0.5 + 0.5 * done / steps, LABEL)
        points = relaxed
    points = unit(points)
    try:
        return t.moved(rounded(points @ best_rotation(points, t.vertices).T))
    except MeshError as error:
        raise MorphError(
            "No drawing of this graph was found whose faces are wide enough for float32, as "
            "happens with very long limbs. Simplify the mesh."
        ) from error
