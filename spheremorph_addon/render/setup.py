"""Putting the parts of a render set-up together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bpy.types import Object, Scene, ViewLayer
from mathutils import Quaternion

from ... import core
from ..blender import meshes
from ..model import drawings, look
from ..model.baked import clips
from ..model.baked.clips import Beat
from . import camera, captions, isolation, lineup, looping, obstacles, output, props, rig
from .framing import Framing
from .script import Pose, clip_poses, drawing_poses, lead_of, script_of, tilt_of
from .settings import Settings


@dataclass(frozen=True)
class Changes:
    """What a set-up did to the user's things, and the objects that it had to leave in the frame."""

    hidden: list[str]
    in_the_way: list[str]
    turned_off: list[str]
    lined_up: bool


def set_up(
    scene: Scene,
    layer: ViewLayer,
    subjects: Sequence[Object],
    found: Mapping[Object, "core.Clip"],
    settings: Settings,
) -> Changes:
    """Make the scene render the subjects side by side. ``found`` has the clips of baked ones."""
    for obj in subjects:
        _read_steps(scene, obj)
    turned_off = obstacles.clear(scene)
    output.set_backdrop(scene, settings.theme)
    output.set_engine(scene, settings)
    output.set_files(scene, " ".join(obj.name for obj in subjects[:3]), settings)
    lineup.release(scene)
    isolation.release(scene)
    layer.update()
    own = settings.camera == "OWN"
    row, lined_up = lineup.arrange(layer, subjects) if not own else (list(subjects), False)
    rig.aim(scene, row, settings)
    for obj in row:
        isolation.show(obj)
        if (modifier := look.modifier_of(obj)) is not None:
            modifier.show_render = True
    poses, tilt, framing = _shoot(scene, found.get(lead_of(row)), settings)
    scene.camera = camera.users_own(scene) if own else props.find(scene, "Camera")
    _time(scene, settings)
    for obj, clip in found.items():
        captions.show_board(scene, obj, clip)
    hidden: list[str] = []
    left: list[str] = []
    if settings.isolate and not own:
        layer.update()
        hidden, left = isolation.clear_frame(scene, row, poses, tilt, framing)
    return Changes(hidden, left, turned_off, lined_up)


def follow(obj: Object, clip: "core.Clip | None" = None, but: Scene | None = None) -> None:
    """After a change of timing, bring along the cameras, captions and loops set up for ``obj``."""
    _read_steps(None, obj)
    for scene in obj.users_scene:
        subjects, settings = rig.subjects_of(scene), rig.settings_of(scene)
        if scene != but and obj in subjects and settings and not scene.library:
            captions.adopt(scene, obj)
            if obj == lead_of(subjects):
                _shoot(scene, clip, settings)
            _time(scene, settings)
            if clip is not None:
                captions.show_board(scene, obj, clip)


def recaption(obj: Object) -> None:
    """After a change of words, show them. The camera draws back if they need more lines."""
    for scene in obj.users_scene:
        if obj in rig.subjects_of(scene) and (settings := rig.settings_of(scene)):
            old, new = rig.framing_of(scene), _framing(scene, settings)
            rig.keep_framing(scene, new)
            ours = props.find(scene, "Camera")
            if old and old != new and ours and settings.camera != "OWN":
                camera.reframe(ours, old, new)
            _caption(scene, settings)


def _framing(scene: Scene, settings: Settings) -> Framing:
    subjects = rig.subjects_of(scene)
    own, alone = settings.camera == "OWN", len(subjects) == 1
    beats = [b for obj in subjects for b in captions.beats_for(obj, not alone) if settings.caption]
    # The user's own camera has the sphere where it likes, so words beside it could cover it.
    fits = alone and settings.aspect == "WIDE" and not own and not _shows_pair(subjects[0])
    if settings.words == "BESIDE" and fits:
        return Framing.beside(settings.ratio, bool(beats))
    notes = [captions.letters_of(beat)[1] for beat in beats]
    spacing = 3.2 if own and not alone else lineup.spacing_of(subjects)
    has_board = settings.caption and any(map(captions.has_board, subjects))
    has_headings = not alone and any(captions.headings_of(subjects))
    return Framing.below(settings.ratio, notes, len(subjects), spacing, has_board, has_headings)


def _shows_pair(obj: Object) -> bool:
    """Whether the view is ever Side by Side, which takes the whole width."""
    if not drawings.is_drawing(obj) or look.modifier_of(obj) is None:
        return False
    return "Side by Side" in look.values_of(obj, "View")


def _read_steps(scene: Scene | None, obj: Object) -> None:
    if drawings.kind_of(obj) == "DRAWING":
        looping.reopen([obj])
        clips.read_shelling(obj)
    if scene is not None:
        captions.adopt(scene, obj)


def _shoot(
    scene: Scene, clip: "core.Clip | None", settings: Settings
) -> tuple[list[Pose], Quaternion, Framing]:
    """Share out the frame and, unless the camera is the user's, key it."""
    subjects = rig.subjects_of(scene)
    lead, alone = lead_of(subjects), len(subjects) == 1
    own, framing = settings.camera == "OWN", _framing(scene, settings)
    rig.keep_framing(scene, framing)
    # A sink looks like one only if its south is down in the picture.
    upright = clip is not None and alone and settings.camera == "HELD"
    tilt = tilt_of(lead) if upright else Quaternion()
    if own:
        return [], tilt, framing
    if clip is None:
        poses = drawing_poses(lead, settings.camera, alone)
    else:
        poses = clip_poses(lead, clip, settings.camera, tilt, alone)
    camera.place(scene, camera.radius_of(lead), poses, tilt, framing)
    for obj in subjects:
        if drawings.is_drawing(obj) and look.modifier_of(obj) is not None:
            look.set_input(obj, "Frame Width", framing.cell / 2)
    return poses, tilt, framing


def _span(scene: Scene, settings: Settings) -> tuple[int, int, int] | None:
    """The first and last frame of motion, and the rest after it: a second, or the last hold."""
    subjects = rig.subjects_of(scene)
    scripts = [script for obj in subjects if (script := script_of(obj))]
    if not scripts:
        return None
    first, last = min(s.first for s in scripts), max(s.last for s in scripts)
    second = round(scene.render.fps / scene.render.fps_base)
    return first, last, max(second, settings.hold, *(clips.end_of(o) - last for o in subjects))


def _time(scene: Scene, settings: Settings) -> None:
    """Everything else that depends on the timing: the frame range, the loop and the captions."""
    subjects = rig.subjects_of(scene)
    for obj in subjects:
        if settings.loop and meshes.of(obj).shape_keys and meshes.of(obj).users > 1:
            obj.data = meshes.of(obj).copy()  # A linked duplicate is not to loop as well.
    ours = props.find(scene, "Camera")
    animated = [*subjects, *(meshes.of(obj).shape_keys for obj in subjects)]
    animated += [props.find(scene, "Orbit"), ours and ours.data]
    looping.reopen(animated)
    if span := _span(scene, settings):
        first, last, rest = span
        end = last + rest
        if settings.loop:
            # The first picture stays as long as the last.
            turn = last + (rest + 1) // 2
            looping.close(animated, first - rest, turn)
            end = 2 * turn - first + rest - 1
        scene.frame_start, scene.frame_end, scene.frame_step = first, end, 1
    _caption(scene, settings)


def _caption(scene: Scene, settings: Settings) -> None:
    subjects, framing, span = rig.subjects_of(scene), rig.framing_of(scene), _span(scene, settings)
    own = settings.camera == "OWN"
    lens = scene.camera if own else props.find(scene, "Camera")
    if framing is None or lens is None:
        return
    rewind = []
    if settings.loop and span:
        back = span[1] + 2 * ((span[2] + 1) // 2)
        rewind = [Beat(back, scene.frame_end, *captions.REWIND)]
    headings = captions.headings_of(subjects) if len(subjects) > 1 else [""]
    shown = []
    for obj, heading in zip(subjects, headings, strict=True):
        beats = captions.beats_for(obj, len(subjects) > 1) if settings.caption else []
        if heading or beats:
            shown.append((obj, heading, [*beats, *rewind] if beats else []))
    screen = camera.screen_of(scene, lens, framing, is_placed=not own)
    captions.show(scene, lens, screen, framing, shown, settings.theme == "DARK")
