"""Pose a Morph: a copy of a drawing to drag about, which remembers where it came from."""

from bpy.types import Context

from ..blender import meshes
from ..model import drawings, live, sources
from ..properties.access import stored_on
from ..scene import framing, placement
from ..tasks.sources import Drawing
from .base import add_drawing, required_subject
from .edit import take_up_tool
from .jobs import Job, Work


class SPHEREMORPH_OT_pose_morph(Job):
    bl_idname = "spheremorph.pose_morph"
    bl_label = "Pose a Morph"
    bl_description = (
        "Make a copy of the drawing, and take up the tool to drag its vertices. Then morph from "
        "the original to that pose, or back"
    )

    def prepare(self, context: Context) -> Work:
        self.source = sources.read(context, required_subject(context))
        return self.source.load_as_seen

    def finish(self, context: Context, result: Drawing) -> None:
        original = sources.owner(self.source)
        obj = add_drawing(context, original, result)
        obj.name = meshes.of(obj).name = drawings.name_from(original, "Pose")
        stored_on(obj).posed_from = original
        placement.select_only(context, [obj])
        framing.fill_view(context, obj)
        live.show(obj, result.triangulation)
        take_up_tool(context)
        self.report({"INFO"}, "Drag the vertices, then click Morph to Pose.")


CLASSES = (SPHEREMORPH_OT_pose_morph,)
