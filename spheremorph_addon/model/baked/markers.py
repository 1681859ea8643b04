"""The timeline's markers, which name the steps of one clip."""

from bpy.types import Object, Scene

from ...properties.access import settings_of
from .. import drawings
from . import clips


def _wanted(obj: Object) -> list[tuple[str, int]]:
    # Blender cuts a marker's name at 63 bytes.
    names = (beat.title.encode()[:63].decode(errors="ignore") for beat in clips.beats_of(obj))
    return list(zip(names, (beat.first for beat in clips.beats_of(obj)), strict=True))


def _placed(scene: Scene) -> list[tuple[str, int]]:
    return [(mine.name, mine.frame) for mine in settings_of(scene).markers]


def mark(scene: Scene, obj: Object | None) -> None:
    """Replace our markers. One that the user has moved, renamed or bound to a camera is theirs."""
    markers, ours = scene.timeline_markers, settings_of(scene).markers
    for name, frame in _placed(scene):
        same = [m for m in markers if (m.name, m.frame, m.camera) == (name, frame, None)]
        if same:
            markers.remove(same[-1])
    ours.clear()
    for name, frame in _wanted(obj) if obj else ():
        markers.new(name, frame=frame).select = False
        mine = ours.add()
        mine.name, mine.frame = name, frame


def sweep(scene: Scene) -> None:
    """Take away the markers of a clip that is no longer in the scene."""
    frames = [frame for _, frame in _placed(scene)]
    clips_left = (obj for obj in scene.objects if drawings.is_baked(obj))
    if frames and not any(frames == [frame for _, frame in _wanted(obj)] for obj in clips_left):
        mark(scene, None)
