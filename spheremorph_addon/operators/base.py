"""What every operator shares: a poll that gives its reason, and refusals as reports."""

from collections.abc import Callable
from typing import Any

import bpy
from bpy.types import Context, Object

from ... import core
from .. import dependencies
from ..blender import transaction
from ..model import drawings, sources
from ..model.baked import baking
from ..properties.access import session_of, settings_of, stored_on
from ..properties.fields import Typed
from ..scene import placement

Status = set[Any]
"""What Blender wants back from an operator, such as ``{"FINISHED"}``."""

BYSTANDERS = ("EMPTY", "ARMATURE", "CAMERA", "LIGHT")
"""What importers select along with a model, and often leave active."""

_CURED_BY_FUSING = {"pieces", "pinched vertices", "non-manifold edges", "one-sided", "faulty faces"}

_ENOUGH_SALVAGED = 0.8
"""Where salvage keeps less than this share of the vertices, fusing is offered first."""


def subject(context: Context) -> Object | None:
    """The object that buttons act on: the active one, or for a direction map its drawing."""
    obj = context.view_layer.objects.active
    selected_meshes = (other for other in context.selected_objects if other.type == "MESH")
    if obj is None or not (obj.select_get() or obj.mode != "OBJECT"):
        obj = next(selected_meshes, None)
    elif obj.type in BYSTANDERS:
        obj = next(selected_meshes, obj)
    return drawing_of_map(context, obj)


def selected_row(context: Context) -> list[Object]:
    """The selected meshes from left to right, with a direction map standing for itself."""
    row = [obj for obj in context.selected_objects if obj.type == "MESH"]
    if context.mode != "OBJECT" or not row:
        row = [obj for obj in [subject(context)] if obj is not None and obj.type == "MESH"]
    return sorted(row, key=lambda obj: obj.matrix_world.translation.x)


def required_subject(context: Context) -> Object:
    """The subject of an operator whose poll has passed."""
    return named_or_subject(context, "")


def drawing_of_map(context: Context, obj: Object | None) -> Object | None:
    """The drawing that a direction map is of, if it is still in the scene; else the object."""
    if obj is not None and drawings.kind_of(obj) == "MAP":
        drawing = stored_on(obj).drawing
        if drawing is not None and drawing in context.view_layer.objects.values():
            return drawing
    return obj


def named_or_subject(context: Context, name: str) -> Object:
    """The scene's object of this name; with no name, the subject."""
    obj = context.scene.objects.get(name) if name else subject(context)
    if (reason := unusable(obj)) or obj is None:
        missing = name and obj is None
        raise core.InputError(f"The scene has no object “{name}”." if missing else f"{reason}.")
    return obj


def unusable(obj: Object | None) -> str | None:
    """Why an object cannot be read as a mesh or a drawing, if it cannot."""
    if obj is None:
        return "Select a mesh, or add an example"
    if obj.type in ("CURVE", "SURFACE", "META", "FONT"):
        return f"“{obj.name}” is not a mesh: use Object > Convert > Mesh"
    if obj.type != "MESH":
        return f"“{obj.name}” is not a mesh: select a mesh"
    if drawings.kind_of(obj) and stored_on(obj).format_version > drawings.FORMAT_VERSION:
        return f"“{obj.name}” was made by a newer SphereMorph: update the add-on"
    if drawings.kind_of(obj) == "MAP":
        return "This direction map's drawing is no longer in the scene"
    return None


def add_drawing(context: Context, source: Object, drawing: drawings.Drawing) -> Object:
    """Put a new drawing beside the object that it came from."""
    obj = drawings.new_drawing(drawings.name_from(source, "Sphere"), drawing)
    baking.inherit_style(source, obj)
    placement.add(context, obj, source)
    return obj


def remember(context: Context, obj: Object, error: Exception, skipped: bool = False) -> None:
    """Keep a refusal for the sidebar, which offers what can be done about it."""
    item = session_of(context).refusals.add()
    item.name, item.session_uid, item.message = obj.name, obj.session_uid, str(error)
    item.skipped = skipped
    item.unsinkable = isinstance(error, core.NotSinkableError)
    if isinstance(error, core.MeshError):
        item.has_faults = bool(error.vertices or error.edges or error.faces)
        item.repairable = error.repairable
        item.only_handles = set(error.causes) == {"handles"}
        is_broken = not _CURED_BY_FUSING.isdisjoint(error.causes)
        item.better_fused = is_broken and error.salvage_share < _ENOUGH_SALVAGED


class Operator(Typed, bpy.types.Operator):
    """One undo step that happens wholly or not at all. Subclasses implement ``run``."""

    bl_options = {"UNDO"}

    page = ""
    """The page of the sidebar that shows its outcome, if one does."""

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        """Why the operator cannot run now, if it cannot."""
        return unusable(subject(context))

    @classmethod
    def poll(cls, context: Context) -> bool:
        busy = session_of(context).running and "Other work is running: Esc cancels it"
        reason = busy or dependencies.problem() or cls.obstacle(context)
        if reason:
            cls.poll_message_set(reason)
        return not reason

    def run(self, context: Context) -> None:
        """Do the work, or raise a ``SphereMorphError``."""
        raise NotImplementedError

    def execute(self, context: Context) -> Status:
        return self.attempt(context, lambda: self.run(context))

    def attempt(self, context: Context, action: Callable[[], None]) -> Status:
        """Run an action, turning a refusal into a report and leaving nothing of it behind."""
        if problem := dependencies.load():
            self.report({"ERROR"}, f"{problem} {dependencies.advice()}")
            return {"CANCELLED"}
        session_of(context).refusals.clear()
        obj = subject(context)
        try:
            with transaction.all_or_nothing():
                action()
            session_of(context).page = self.page or session_of(context).page
        except core.SphereMorphError as error:
            culprit = sources.find(error.culprit) if hasattr(error, "culprit") else obj
            if culprit is not None:
                remember(context, culprit, error)
            named = "" if culprit is None or culprit == obj else f"“{culprit.name}”: "
            self.report({"ERROR"}, f"{named}{error}")
            return {"CANCELLED"}
        except ReferenceError:  # Another window stays live during long work.
            self.report({"ERROR"}, "The object was removed while the work ran.")
            return {"CANCELLED"}
        except ImportError as error:
            self.report({"ERROR"}, dependencies.explain(error))
            return {"CANCELLED"}
        except MemoryError:
            self.report({"ERROR"}, "There is not enough memory. Decimate the mesh first.")
            return {"CANCELLED"}
        finally:
            redraw(context)
        return {"FINISHED"}

    def option(self, context: Context, name: str, setting: str | None = None) -> Any:
        """An argument if it was given, and otherwise the sidebar's setting."""
        if self.properties.is_property_set(name):
            return getattr(self, name)
        return getattr(settings_of(context.scene), setting or name)


def redraw(context: Context) -> None:
    """Have the sidebars drawn again."""
    for window in context.window_manager.windows:
        for area in window.screen.areas:
            for region in area.regions:
                if area.type == "VIEW_3D" and region.type == "UI":
                    region.tag_redraw()
