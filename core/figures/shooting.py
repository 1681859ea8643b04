"""Where a clip's camera is between its shots."""

from collections.abc import Sequence

import numpy as np

from ..clips import Shot
from ..geometry.arrays import Floats


def eased(shares: Floats) -> Floats:
    """As Blender's curves go between two keyframes with level handles."""
    return shares * shares * (3 - 2 * shares)


def axes_at(shots: Sequence[Shot], frames: Floats) -> tuple[Floats, Floats]:
    """At each frame, the unit vector toward the camera and the one that points up its picture."""
    times, *angles = np.array([(s.frame, s.elevation, s.azimuth) for s in shots], np.float64).T
    numbers = np.arange(len(shots), dtype=np.float64)
    share, shot = np.modf(np.interp(frames, times, numbers))
    elevations, azimuths = (np.interp(shot + eased(share), numbers, x) for x in angles)

    def toward(heights: Floats) -> Floats:
        level = np.cos(heights)
        return np.column_stack(
            [level * np.sin(azimuths), -level * np.cos(azimuths), np.sin(heights)]
        )

    return toward(elevations), toward(elevations + np.pi / 2)
