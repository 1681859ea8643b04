"""Clips that each make one point: Explain, Straight Blend, Twist and Move the Pole."""

from functools import partial
from math import radians
from typing import Any

from bpy.types import Context, Object

from ... import core
from ..model import direction_maps, sources
from ..model.baked import timeline
from ..properties import options
from ..properties.access import example_of, settings_of
from ..properties.examples import CALLS, TWIST_RANGES
from ..properties.fields import props
from ..scene import placement
from ..tasks import clips as tasks
from ..tasks.clips import ClipSettings, Motion
from ..tasks.sources import example_at
from .animate import NewClip, read_target
from .base import required_subject, subject
from .examples import is_example
from .jobs import Work


class _Lesson(NewClip):
    """Its steps have their own lengths, unless one is given for the whole."""

    length: int
    hold: int

    def motion(self, context: Context, obj: Object) -> Motion:
        """What the lesson shows of an object's drawing."""
        raise NotImplementedError

    def prepare(self, context: Context) -> Work:
        obj = required_subject(context)
        motion, self.source = self.motion(context, obj), sources.read(context, obj)
        length = self.length if self.properties.is_property_set("length") else None
        settings = ClipSettings(self.option(context, "frame_start"), self.hold, staged=True)
        inflate = hasattr(self, "inflate") and self.option(context, "inflate")
        return partial(tasks.new, self.source, motion, settings, length, inflate)


class SPHEREMORPH_OT_explain(_Lesson):
    bl_idname = "spheremorph.explain"
    bl_label = "Explain"
    bl_description = (
        "Make one captioned clip of the whole argument: the shelling, what blocks it, and the "
        "sink. If this pole allows none, it shows the attempt fail, and turns to another"
    )

    frame_start: int = options.frame_start()
    length: int = options.length(480)
    hold: int = options.hold(12)
    inflate: bool = options.inflate()

    def motion(self, context: Context, obj: Object) -> Motion:
        return tasks.explaining


class SPHEREMORPH_OT_straight_blend(_Lesson):
    bl_idname = "spheremorph.straight_blend"
    bl_label = "Straight Blend"
    bl_description = (
        "Show why morphing is hard: move every vertex straight to its place in the target, and "
        "stop just past the first face that folds. This attempt is not certified"
    )
    suffix = "Blend"

    target: str = options.target()
    frame_start: int = options.frame_start()
    length: int = options.length(156)
    hold: int = options.hold(12)

    def motion(self, context: Context, obj: Object) -> Motion:
        target = read_target(context, self.target)
        if target is None:
            raise core.InputError(
                "A blend needs a target. Select two drawings of one graph, or use Add Example > "
                "Folding Pair."
            )
        return partial(tasks.blending, target)


class SPHEREMORPH_OT_twist(_Lesson):
    bl_idname = "spheremorph.twist"
    bl_label = "Twist"
    bl_description = (
        "Run this example's twist over a range, beside a board of its verdicts, and stop wherever "
        "one of them changes"
    )
    suffix = "Twist"

    start: float = props.FloatProperty(
        name="From",
        description="By default it suits the example",
        subtype="ANGLE",
        options={"SKIP_SAVE"},
    )
    end: float = props.FloatProperty(
        name="To",
        description="By default it suits the example",
        subtype="ANGLE",
        options={"SKIP_SAVE"},
    )
    frame_start: int = options.frame_start()
    length: int = options.length(240)
    hold: int = options.hold(24)

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        obj = subject(context)
        if obj and is_example(obj) and example_of(obj).family in TWIST_RANGES:
            return None
        return "Select a twisted example, such as the Schönhardt octahedron"

    def motion(self, context: Context, obj: Object) -> Motion:
        stored, given = example_of(obj), self.properties.is_property_set
        low, high = map(radians, TWIST_RANGES[stored.family])
        angles = self.start if given("start") else low, self.end if given("end") else high
        others = list(stored.arguments().values())[:-1]  # The twist comes last.
        return partial(tasks.twisting, partial(example_at, CALLS[stored.family][0], others), angles)


class SPHEREMORPH_OT_move_pole(_Lesson):
    bl_idname = "spheremorph.move_pole"
    bl_label = "Move the Pole"
    bl_description = (
        "Let the pole travel over the direction map to where the drawing shells, beside the "
        "drawing, its cycle and a board of its verdicts"
    )
    suffix = "Poles"

    frame_start: int = options.frame_start()
    length: int = options.length(240)
    hold: int = options.hold(24)

    def motion(self, context: Context, obj: Object) -> Motion:
        return tasks.moving_the_pole

    def prepare(self, context: Context) -> Work:
        return partial(
            tasks.with_its_map, super().prepare(context), settings_of(context.scene).detail
        )

    def finish(self, context: Context, result: Any) -> None:
        drawing, timed, found = result
        obj = self.bake(context, sources.owner(self.source), drawing, timed)
        face_the_poles(obj, timed.clip)
        chart = direction_maps.paint(None, obj, found, settings_of(context.scene).detail)
        placement.add(context, chart, obj)
        timeline.apply(obj, context.scene, timed)
        placement.select_only(context, [obj, chart])


def face_the_poles(obj: Object, clip: "core.Clip") -> None:
    """Turn a clip so that the path of its pole is in front, from where a row is filmed."""
    if clip.steps[-1].kind == "pole":
        obj.rotation_euler.z = -clip.shots()[-1].azimuth
        obj.matrix_world = obj.matrix_basis


CLASSES = (
    SPHEREMORPH_OT_explain,
    SPHEREMORPH_OT_straight_blend,
    SPHEREMORPH_OT_twist,
    SPHEREMORPH_OT_move_pole,
)
