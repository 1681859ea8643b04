"""Selecting the faces of a witness, and the elements for which a mesh was refused."""

from functools import partial
from typing import Any

import bpy
from bpy.types import Context, Object

from ... import core
from ..blender import meshes
from ..model import sources, verdicts
from ..properties.fields import props
from ..scene import placement, selection
from ..tasks.sources import Drawing, load_each
from ..tasks.verdicts import COHERENT, FLOATABLE, SHELLABLE, SINKABLE, SOME_POLE, Verdict
from .base import Operator, named_or_subject, remember, required_subject, subject
from .jobs import Job, Work

WITNESSES = {
    "SHELLABLE": (
        SHELLABLE,
        "a cycle of faces, each north of the next, of which none can go first",
    ),
    "SINKABLE": (SINKABLE, "the faces that cannot all move south without folding"),
    "FLOATABLE": (FLOATABLE, "the faces that cannot all move north without folding"),
    "COHERENT": (COHERENT, "faces that no convex polyhedron can have together"),
    "SOME_POLE": (SOME_POLE, "the rings of faces that rule out every pole"),
}
"""Each verdict, and what its witness is."""


def _witnesses(context: Context) -> dict[str, Verdict]:
    found = verdicts.current(subject(context))
    named = {key: found.get(name) for key, (name, _) in WITNESSES.items()}
    return {key: verdict for key, verdict in named.items() if verdict and len(verdict.faces)}


def verdict_choice() -> Any:
    """An operator's argument for ``chosen_witness``."""
    return props.EnumProperty(
        name="Verdict",
        items=[
            ("FIRST", "First", "The first answer that is No"),
            *((key, name, tip.capitalize()) for key, (name, tip) in WITNESSES.items()),
        ],
        options={"SKIP_SAVE"},
    )


def no_witness(context: Context) -> str | None:
    """Why the subject has no witness to show, if it has none."""
    if not sources.is_editable(required_subject(context)):
        return "The drawing is linked from another file: use Test Shellability for a copy"
    return None if _witnesses(context) else "No test of this drawing and pole has answered No"


def chosen_witness(context: Context, key: str) -> Verdict:
    """One of the subject's current answers of No."""
    found = _witnesses(context)
    key = next(iter(found)) if key == "FIRST" else key
    if key not in found:
        raise core.InputError(f"The answer to “{WITNESSES[key][0]}” is not a current No.")
    return found[key]


class SPHEREMORPH_OT_select_witness(Operator):
    bl_idname = "spheremorph.select_witness"
    bl_label = "Select Witness"
    bl_description = "Select, in Edit Mode, the faces that prove an answer of No"

    verdict: str = verdict_choice()

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        found = WITNESSES.get(properties.verdict)
        return f"Select {found[1]}" if found else cls.bl_description

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return super().obstacle(context) or no_witness(context)

    def run(self, context: Context) -> None:
        faces = list(chosen_witness(context, self.verdict).faces)
        selection.show(context, required_subject(context), faces=faces)
        self.report({"INFO"}, f"Selected {len(faces):,} faces.")


class SPHEREMORPH_OT_select_faults(Job):
    bl_idname = "spheremorph.select_faults"
    bl_label = "Select Faults"
    bl_description = (
        "Select, in Edit Mode, what keeps the mesh from being a sphere triangulation. If modifiers "
        "make those elements, or the mesh is linked, they are selected on a copy"
    )

    object_name: str = props.StringProperty(options={"HIDDEN", "SKIP_SAVE"})

    def prepare(self, context: Context) -> Work:
        self.source = sources.read(context, named_or_subject(context, self.object_name))
        return partial(load_each, [self.source])

    def finish(self, context: Context, result: list[Drawing | core.SphereMorphError]) -> None:
        obj, (error,) = sources.owner(self.source), result
        if isinstance(error, Drawing):
            self.report({"INFO"}, f"“{obj.name}” has no faults.")
            return
        if not (
            isinstance(error, core.MeshError) and (error.vertices or error.edges or error.faces)
        ):
            raise error
        seen = sources.seen_arrays(context, obj)
        if not (sources.is_editable(obj) and seen.same_elements(meshes.read(meshes.of(obj)))):
            obj = _copy_as_seen(context, obj)
        selection.show(context, obj, vertices=error.vertices, edges=error.edges, faces=error.faces)
        remember(context, obj, error)
        self.report({"INFO"}, str(error))


def _copy_as_seen(context: Context, obj: Object) -> Object:
    with sources.seen_mesh(context, obj) as mesh:
        copy = bpy.data.objects.new(f"{obj.name} Faults", mesh.copy())
    copy.matrix_world = obj.matrix_world
    placement.add(context, copy, obj, radius=obj.dimensions.length / 2)
    return copy


CLASSES = (SPHEREMORPH_OT_select_witness, SPHEREMORPH_OT_select_faults)
