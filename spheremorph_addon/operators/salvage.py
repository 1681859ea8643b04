"""Two ways past a mesh that is no sphere: salvage its largest piece, or fuse all its pieces."""

from collections.abc import Generator
from dataclasses import replace
from functools import partial

import numpy as np
from bpy.types import Context, Object

from ..model import drawings, sources
from ..properties.fields import props
from ..scene import fusing, placement
from ..tasks.arrays import UP
from ..tasks.sources import Drawing, Source, draw_mesh
from .base import add_drawing, named_or_subject
from .jobs import Job, Work
from .triangulate import summary


def fusable(context: Context) -> list[Object]:
    """The selected meshes that are the user's own."""
    meshes = (obj for obj in context.selected_objects if obj.type == "MESH")
    return [obj for obj in meshes if not drawings.kind_of(obj)]


class _Rescue(Job):
    """A job that makes a drawing of a mesh that was refused."""

    object_name: str = props.StringProperty(options={"HIDDEN", "SKIP_SAVE"})
    source: Source

    def finish(self, context: Context, result: Drawing) -> None:
        placement.select_only(context, [add_drawing(context, sources.owner(self.source), result)])
        self.report({"INFO"}, summary(result))


class SPHEREMORPH_OT_salvage(_Rescue):
    bl_idname = "spheremorph.salvage"
    bl_label = "Keep Largest Piece, Close Holes"
    bl_description = (
        "Make a sphere triangulation of the mesh's largest piece, with its holes closed and its "
        "handles cut. The original is not changed"
    )

    def prepare(self, context: Context) -> Work:
        obj = named_or_subject(context, self.object_name)
        self.source = sources.read(context, obj, salvage=True)
        return self.source.load_as_seen


class SPHEREMORPH_OT_fuse(_Rescue):
    bl_idname = "spheremorph.fuse"
    bl_label = "Fuse into One Piece"
    bl_description = (
        "Wrap all the pieces of the selected meshes in one new skin with Blender's remesher, and "
        "make a sphere triangulation of that. The originals are not changed"
    )

    def preparation(self, context: Context) -> Generator[tuple[float, str], None, Work]:
        obj, selected = named_or_subject(context, self.object_name), fusable(context)
        objects = list(dict.fromkeys([obj, *selected])) if obj in selected else [obj]
        skin = yield from fusing.fused(context, objects)
        make = partial(draw_mesh, skin, np.eye(3), 1.0, True)
        self.source = Source(obj.session_uid, False, make, np.eye(3), UP)
        self._count = len(objects)
        return self.source.load_as_seen

    def finish(self, context: Context, result: Drawing) -> None:
        what = "the pieces" if self._count == 1 else f"{self._count} objects"
        repairs = "; ".join(filter(None, [f"fused {what} into a new skin", result.repairs]))
        super().finish(context, replace(result, repairs=repairs))


CLASSES = (SPHEREMORPH_OT_salvage, SPHEREMORPH_OT_fuse)
