"""Where a clip's axis points. Every sink goes down +Z, so the axis is upright by then."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.transform import Rotation

from ..geometry.arrays import Floats, unit
from ..geometry.poles import UP
from ..geometry.rotations import upright
from ..morphs.stage import Stage
from .steps import ABOUT_THE_POLE, Step


def axes_of(steps: Sequence[Step], runs: Sequence[Sequence[Stage]], pole: Floats) -> list[Floats]:
    """The axis as each step begins, where ``runs`` are the stages that each plays."""
    first = next((index for index, run in enumerate(runs) if run), len(steps))
    axis = pole
    if first < len(steps) and not any(step.kind in ABOUT_THE_POLE for step in steps[:first]):
        # Nothing was said of the given pole, so show the one that is about to be turned up.
        turns = steps[first].kind == "rotate"
        axis = _turn(runs[first], runs[first][-1].last)[2] if turns else np.array(UP)
    axes = []
    for step in steps:
        if step.kind in ("sink", "unsink"):
            axis = np.array(UP)
        axes.append(axis)
        if step.kind == "rotate":
            axis = np.array(UP)
    return axes


def righted(axis: Floats, run: Sequence[Stage], positions: Floats) -> Floats:
    """A tilted axis at some places of a rotation: it turns along, and drifts to end upright."""
    first, last = run[0].first, run[-1].last
    start = unit(axis)
    drift = Rotation.from_matrix(upright(_turn(run, last) @ start)).as_rotvec()
    carried = np.array([_turn(run, float(place)) @ start for place in positions])
    shares = (positions - first) / (last - first)
    return Rotation.from_rotvec(shares[:, None] * drift).apply(carried)


def _turn(run: Sequence[Stage], position: float) -> Floats:
    matrix = np.eye(3)
    for stage in run:
        matrix = stage.rotation_at(position) @ matrix
    return matrix
