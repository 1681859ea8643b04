"""Bake for Export."""

from functools import partial

from bpy.types import Context

from ... import core
from ..blender import meshes, transforms
from ..model import drawings, styles
from ..scene import placement, resampled
from ..tasks import resampling
from .base import required_subject, subject, unusable
from .jobs import Job, Work


class SPHEREMORPH_OT_bake_for_export(Job):
    bl_idname = "spheremorph.bake_for_export"
    bl_label = "Bake for Export"
    bl_description = (
        "Add a plain coloured mesh whose shape keys look like the morph, for File > Export as "
        "glTF, USD or FBX. It is resampled, and so not certified"
    )

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        obj = subject(context)
        if obj is None or not drawings.is_baked(obj):
            return "Select a sink or a morph"
        return unusable(obj)

    def prepare(self, context: Context) -> Work:
        obj = self.source = required_subject(context)
        stored = drawings.read_morph(obj)
        self.radius = transforms.linear_part(obj)[1]
        self.frames, options = resampled.motion_of(obj)
        options["style"] = styles.style_of(obj)
        return partial(resampling.resample, stored, options)

    def finish(self, context: Context, result: "core.Resampled") -> None:
        obj = resampled.new_object(self.source, result, self.frames)
        placement.add(context, obj, self.source, self.radius)
        placement.select_only(context, [obj])
        self.report(
            {"INFO"},
            f"Added “{obj.name}”, with {len(result.keys):,} shape keys of "
            f"{len(meshes.of(obj).vertices):,} vertices. Export it with Selected Objects ticked.",
        )


CLASSES = (SPHEREMORPH_OT_bake_for_export,)
