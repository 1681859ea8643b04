"""Add Example: the paper's families, whose parameters stay adjustable."""

from dataclasses import replace
from functools import partial
from math import radians
from typing import Any

from bpy.types import Context, Object

from ... import core
from .. import dependencies
from ..blender import meshes
from ..model import colours, drawings, editing, live, verdicts
from ..properties import examples
from ..properties.access import example_of, session_of
from ..properties.examples import CALLS, FAMILIES, TWISTS, Parameters
from ..scene import picking, placement
from ..tasks.arrays import unit
from ..tasks.edits import edited
from ..tasks.sources import Drawing, example
from .base import remember, required_subject, subject
from .edit import not_editable
from .jobs import Job, Work

_SLOW = ("FLIPPED", "ANTIPODAL", "TREE")
"""The families that take too long to follow a slider. The others follow it up to ``_MOST``."""

_MOST = {"vertices": 2_000, "segments": 1_000, "frequency": 3, "rings": 20, "sides": 1_000}


def _work(parameters: Parameters) -> Work:
    return partial(example, CALLS[parameters.family][0], list(parameters.arguments().values()))


def _digest(obj: Object) -> str:
    return f"{verdicts.mesh_digest(obj)}-{picking.hidden_digest(obj)}"


def is_example(obj: Object | None) -> bool:
    """Whether the object is an example, as its parameters made it."""
    if obj is None or not_editable(obj) or obj.mode != "OBJECT":
        return False
    return obj.is_property_set("spheremorph_example") and example_of(obj).digest == _digest(obj)


def is_applied(obj: Object) -> bool:
    """Whether the example's parameters are those that made it."""
    return example_of(obj).applied == str(example_of(obj).arguments())


def _seal(obj: Object) -> None:
    stored = example_of(obj)
    stored.applied, stored.digest = str(stored.arguments()), _digest(obj)


def _replace(obj: Object, drawing: Drawing) -> None:
    """Make the object this example. With the same vertices, its faces keep their colours."""
    old, t = drawings.triangulation_of(obj), drawing.triangulation
    if old.graph_vertices == t.graph_vertices:
        worn = Drawing(old, unit(old.vertices), colours=colours.read(meshes.of(obj)))
        drawing = replace(drawing, colours=edited(worn, t).colours)
    editing.write(obj, drawing)
    _seal(obj)
    live.show(obj, t)


def _follow(context: Context, obj: Object) -> None:
    """Follow a slider. The panel offers Apply where that would take too long."""
    stored = example_of(obj)
    is_small = all(value <= _MOST.get(name, value) for name, value in stored.arguments().items())
    if stored.family not in _SLOW and is_small and is_example(obj) and not dependencies.load():
        session_of(context).refusals.clear()
        try:
            _replace(obj, _work(stored)(None)[0])
        except core.SphereMorphError as error:
            remember(context, obj, core.InputError(str(error)))


class SPHEREMORPH_OT_add_example(Parameters, Job):
    bl_idname = "spheremorph.add_example"
    bl_label = "Add Example"
    bl_description = "Add one of the paper's sphere triangulations"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        named = properties.is_property_set("family")
        return FAMILIES[properties.family][1] if named else cls.bl_description

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None

    def draw(self, context: Context) -> None:
        layout = self.layout
        layout.use_property_split = True
        layout.prop(self, "family")
        self.lay_out(layout)

    def prepare(self, context: Context) -> Work:
        if self.family in TWISTS and not self.properties.is_property_set("twist"):
            self.twist = radians(TWISTS[self.family])
        return _work(self)

    def finish(self, context: Context, result: list[Drawing]) -> None:
        obj = drawings.new_drawing(FAMILIES[self.family][0], result[0])
        for name, value in {"family": self.family, **self.arguments()}.items():
            setattr(example_of(obj), name, value)
        _seal(obj)
        placement.add(context, obj)
        targets = [drawings.new_drawing(f"Target of {obj.name}", one) for one in result[1:]]
        for target in targets:
            placement.add(context, target, obj)
        placement.select_only(context, [obj, *targets])


class SPHEREMORPH_OT_adjust_example(Job):
    bl_idname = "spheremorph.adjust_example"
    bl_label = "Apply Parameters"
    bl_description = "Make the example again, in place, from its parameters as they are now"

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None if is_example(subject(context)) else "Select an example that was not edited"

    def prepare(self, context: Context) -> Work:
        self.obj = required_subject(context)
        return _work(example_of(self.obj))

    def finish(self, context: Context, result: list[Drawing]) -> None:
        _replace(self.obj, result[0])


CLASSES = (SPHEREMORPH_OT_add_example, SPHEREMORPH_OT_adjust_example)


def register() -> None:
    examples.watchers.append(_follow)


def unregister() -> None:
    examples.watchers.remove(_follow)
