"""Allowing for the rounding with which Blender plays a morph.

The certificate covers the exact blend of two keys. Blender computes basis − w (basis − key) for
each live shape key in float32, which moves a vertex by up to 6e-7 rad and can flip a thinner face.
An error bound clears nearly every face. For the others that arithmetic is repeated at each frame.
"""

from dataclasses import replace

import numpy as np

from ..errors import MorphError
from ..geometry.arrays import Floats, Ints, frozen, norm, rounded, unit
from ..geometry.predicates import face_signs
from .certificate import doubtful_faces
from .morph import Morph
from .pacing import Timing

_ERROR = 40 * 2.0**-24
"""Each corner is off by at most ten roundings of its length, or of the basis's if that is more."""

_SHIFTS = np.outer(np.geomspace(1e-4, 0.45, 100), [1, -1]).ravel()
"""Shares of the way to the next or the last keyframe by which a frame may move, smallest first."""


def playable(morph: Morph, timing: Timing) -> Timing:
    """``timing``, changed so that Blender's float32 blend flips no face at any whole frame.

    The keys are taken to be relative shape keys over the first key's unit vectors.
    """
    times, positions = timing.times, timing.positions.copy()
    first = morph.keys[0].astype(np.float64)
    basis = np.where(np.abs(norm(first) - 1)[:, None] < 1e-6, first, rounded(unit(first)))
    # A keyframe is seen if a whole frame falls on it, or in a hold that starts with it.
    is_held = np.append(np.diff(positions) == 0, True)
    seen = np.flatnonzero((times % 1 == 0) | is_held)
    blends = np.minimum(positions[seen].astype(np.int64), len(morph.keys) - 2)
    for key in np.unique(blends).tolist():
        stage = next(stage for stage in morph.stages if key < stage.last)
        start, end = morph.keys[key : key + 2].astype(np.float64)
        corners = stage.faces[doubtful_faces(start, end, stage.faces, _ERROR, 1.0)].ravel()
        thin = basis[corners], start[corners], end[corners]
        for row in seen[blends == key] if len(corners) else ():
            options = positions[row : row + 1]
            if positions[row] % 1:  # A frame that is on a key must stay there.
                gaps = np.diff(positions[row - 1 : row + 2])[(_SHIFTS > 0).astype(np.int64)]
                options = np.append(options, positions[row] + _SHIFTS * gaps)
            place = next((place for place in options if not _flips(*thin, place - key)), None)
            if place is None:
                raise MorphError(
                    f"In the stage “{stage.name}”, some faces are so thin that the float32 "
                    "arithmetic of Blender's shape keys would flip them. Widen the thinnest "
                    "faces, or try another method or pole."
                )
            positions[row] = place
    return replace(timing, positions=frozen(positions))


def _flips(basis: Floats, start: Floats, end: Floats, share: float) -> bool:
    """Whether Blender's blend flips a triangle. Each three rows are the corners of one."""
    faces: Ints = np.arange(len(basis), dtype=np.int64).reshape(-1, 3)
    exact = (1 - share) * start + share * end
    # Corners with a shorter sum go all round a great circle: that face everts, and does not flip.
    faces = faces[norm(unit(exact)[faces].sum(axis=1)) > 1]
    # Some processors round a product and a sum together, and others each by itself.
    for product in (rounded, np.asarray):
        played = basis
        for key, weight in ((start, 1 - share), (end, share)):
            played = rounded(played - product(float(np.float32(weight)) * rounded(basis - key)))
        if (face_signs(played, faces) != face_signs(exact, faces)).any():
            return True
    return False
