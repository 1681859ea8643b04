"""Which moments of the film each step shows, and which of those are the same picture."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from bpy.types import Depsgraph, Driver, Scene

from ..blender import compat
from ..model.baked.clips import JUST_BEFORE


@dataclass(frozen=True)
class Shots:
    """The frames to render, and for each step the pictures that it plays, by their places there."""

    frames: list[float]
    steps: list[list[int]]


def _pictures(scene: Scene, depsgraph: Depsgraph, frames: list[float]) -> Callable[[float], int]:
    """A function that gives a frame's place in ``frames``, and adds it if its picture is new."""
    owners = _animated(scene, depsgraph)
    places: dict[tuple[float, ...], int] = {}

    def picture_at(frame: float) -> int:
        state = tuple(_state(scene, owners, frame))
        if state not in places:
            places[state] = len(frames)
            frames.append(frame)
        return places[state]

    return picture_at


def whole_film(scene: Scene, depsgraph: Depsgraph) -> Shots:
    """The scene's range of frames as one step, with its holds."""
    frames: list[float] = []
    every = range(scene.frame_start, scene.frame_end + 1)
    return Shots(frames, [list(map(_pictures(scene, depsgraph, frames), every))])


def shots_of(scene: Scene, depsgraph: Depsgraph, firsts: Sequence[int], last: int) -> Shots:
    """For steps that start at some frames. Each opens on the last picture of the one before.

    A step's closing hold is left out: a slide holds for as long as the speaker likes.
    """
    frames: list[float] = []
    picture_at = _pictures(scene, depsgraph, frames)
    steps: list[list[int]] = []
    for first, following in zip(firsts, [*firsts[1:], None], strict=True):
        end = last + 1 if following is None else following
        pictures = steps[-1][-1:] if steps else []
        pictures += [picture_at(frame) for frame in range(first, end)]
        if following is not None:
            # With no hold, a step ends on the frame where the next caption starts.
            pictures.append(picture_at(following - JUST_BEFORE))
        while len(pictures) > 2 and pictures[-1] == pictures[-2]:
            pictures.pop()
        steps.append(pictures)
    return Shots(frames, steps)


def _animated(scene: Scene, depsgraph: Depsgraph) -> list[Any]:
    """The data-blocks of the scene that have keyframes, strips or drivers."""
    # The viewport's graph lacks objects that only renders show.
    blocks = {*(block.original for block in depsgraph.ids), *scene.objects}
    for link in ("data", "shape_keys", "node_tree"):
        blocks |= {getattr(block, link, None) for block in blocks}
    return [block for block in blocks if getattr(block, "animation_data", None)]


def _state(scene: Scene, owners: list[Any], frame: float) -> Iterator[float]:
    """Numbers that are the same at two frames only if nothing moves between the two."""
    yield sum(marker.frame <= frame for marker in scene.timeline_markers if marker.camera)
    for owner in owners:
        animation = owner.animation_data
        yield from (round(curve.evaluate(frame), 6) for curve in compat.fcurves(owner))
        for track in animation.nla_tracks:
            yield from (min(max(frame, s.frame_start), s.frame_end) for s in track.strips)
        yield from (frame for curve in animation.drivers if _reads_the_clock(curve.driver))


def _reads_the_clock(driver: Driver) -> bool:
    paths = (target.data_path for variable in driver.variables for target in variable.targets)
    return any("frame" in words for words in (driver.expression, *paths))
