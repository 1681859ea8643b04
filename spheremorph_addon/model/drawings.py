"""Drawing objects: telling them from other objects, reading them, and making them."""

import re
from collections.abc import Sequence
from itertools import count
from typing import Any, TypeGuard

import bpy
import numpy as np
from bpy.types import Depsgraph, Mesh, Object

from ... import core
from ..blender import meshes, shape_keys, transforms
from ..properties.access import stored_on
from ..tasks.arrays import Floats
from ..tasks.sources import Drawing, StoredMorph
from . import attributes, colours, layouts, look, migration
from .look.data import REST
from .migration import FORMAT_VERSION as FORMAT_VERSION

_KINDS = "Sphere|Sink|Morph|Clip|Blend|Twist|Poles|Directions"
_ADDED = re.compile(rf" ({_KINDS})(\.\d+)?$|^(?:{_KINDS})(?: \d+)?: ")
"""What we add to a name: after it, or before a long one."""

_FITS_THE_OUTLINER = 18


def kind_of(obj: Object | None) -> str | None:
    """``"DRAWING"``, ``"MORPH"`` or ``"MAP"`` for our objects, and ``None`` for any other."""
    if obj is None or obj.type != "MESH" or not obj.is_property_set("spheremorph"):
        return None
    return stored_on(obj).kind if stored_on(obj).format_version > 0 else None


def is_drawing(obj: Object | None) -> TypeGuard[Object]:
    """Whether the object is a sphere triangulation, still or baked."""
    return kind_of(obj) in ("DRAWING", "MORPH")


def is_baked(obj: Object | None) -> TypeGuard[Object]:
    """Whether the object is a baked morph."""
    return kind_of(obj) == "MORPH"


def has_own_faces(obj: Object) -> bool:
    """Whether a drawing still has the faces and attributes that it was made with."""
    mesh = meshes.of(obj)
    names = (attributes.POLYGON, attributes.LAYOUTS, attributes.EDGE_KIND, attributes.MODEL)
    return all(name in mesh.attributes for name in names) and (
        stored_on(obj).faces_digest == faces_digest(mesh)
    )


def is_reshaped(obj: Object) -> bool:
    """Whether the user's own shape keys or modifiers act on a drawing before ours does."""
    if meshes.of(obj).shape_keys is not None and not is_baked(obj):
        return True
    shown = [m for m in obj.modifiers if m.show_viewport or m == look.modifier_of(obj)]
    return bool(shown) and shown[0] != look.modifier_of(obj)


def faces_digest(mesh: Mesh) -> str:
    """A fingerprint of everything but where the vertices are."""
    counts = np.array([len(mesh.vertices), len(mesh.polygons)], dtype=np.int32)
    return meshes.digest(counts, meshes.corners(mesh))


def check_intact(obj: Object) -> None:
    """Refuse a drawing whose faces were edited, or a morph whose shape keys were."""
    if is_baked(obj) and _was_transformed(meshes.of(obj)):
        raise core.InputError(
            f"The vertices of “{obj.name}” were moved, as by Apply (Ctrl+A), Set Origin or Edit "
            "Mode, so it is no longer the morph that was certified. Undo that, or bake it again."
        )
    if not has_own_faces(obj):
        raise core.InputError(
            f"The faces of “{obj.name}” were edited. Use Make Sphere Triangulation on it first."
        )
    stored = stored_on(obj)
    if is_baked(obj) and shape_keys.count(obj) != certified_keys(obj) + stored.attempt_keys:
        raise core.InputError(
            f"Shape keys were added to “{obj.name}” or removed from it. Bake the morph again."
        )


def certified_keys(obj: Object) -> int:
    """How many of a baked clip's shape keys are its morph's. Those of its attempts follow."""
    return int(stored_on(obj).stages[-1].last_key) + 1


def frame_of(obj: Object) -> tuple[Floats, float]:
    """A baked clip's vertices now, and their fractional key index. An attempt is refused."""
    vertices, position = shape_keys.blend(obj)
    if position > certified_keys(obj) - 1 + 1e-6:
        raise core.InputError(
            f"At this frame “{obj.name}” shows an attempt that is not certified, and may be no "
            "drawing. Go to a frame of another step."
        )
    return vertices, position


def _was_transformed(mesh: Mesh) -> bool:
    """Whether the Basis has left the directions that it was baked with. A uniform scale may."""
    rest = None if mesh.is_editmode else attributes.read(mesh, REST)
    if rest is None or mesh.shape_keys is None:
        return False
    basis = meshes.positions(mesh).astype(np.float64)
    lengths = np.linalg.norm(basis, axis=1, keepdims=True)
    # A vertex that an edit has added has no direction of length 1 on record.
    known = np.abs(np.linalg.norm(rest, axis=1) - 1) < 1e-5
    return not (np.abs(basis - rest * lengths) < 1e-4 * lengths)[known].all()


def triangulation_of(obj: Object) -> "core.SphereTriangulation":
    """The drawing in local space, validated again; of a baked morph, its first key."""
    check_intact(obj)
    vertices = shape_keys.read(obj, 0) if is_baked(obj) else meshes.positions(meshes.of(obj))
    return layouts.read(meshes.of(obj)).drawing(vertices)


def read_morph(obj: Object) -> StoredMorph:
    """Copy a baked morph's keys."""
    check_intact(obj)
    stored = stored_on(obj)
    keys = [shape_keys.read(obj, index) for index in range(certified_keys(obj))]
    found = {
        place: layouts.read(meshes.of(obj), place) for place in {s.layout for s in stored.stages}
    }
    stages = [
        # Format 1 has neither kind nor turn. The core then goes by the name and the keys.
        found[s.layout].stage(
            s.name, s.first_key, s.last_key, kind=s.kind or None, turn=_turn_of(s.turn)
        )
        for s in stored.stages
    ]
    notes = [stored.notes] if stored.notes else []
    return StoredMorph(keys, stages, notes, found[0])


def _turn_of(stored: Sequence[float]) -> Floats | None:
    return np.array(stored, dtype=np.float64) if any(stored) else None


def layout_at(obj: Object, position: float) -> int:
    """The layout that a baked morph uses at a fractional key index."""
    stages = stored_on(obj).stages
    return int(next((s for s in stages if position < s.last_key), stages[-1]).layout)


def triangulation_now(obj: Object, depsgraph: Depsgraph) -> "core.SphereTriangulation":
    """The drawing at the current frame, in local space, without vertices that are not in use."""
    if not is_baked(obj):
        return triangulation_of(obj)
    check_intact(obj)
    depsgraph.update()
    vertices, position = frame_of(obj)
    return layouts.read(meshes.of(obj), layout_at(obj, position)).drawing(vertices)


def own_pole(obj: Object) -> Floats | None:
    """The vector that the user or a search has set, in local space; ``None`` for world up."""
    stored = stored_on(obj)
    return np.array(stored.pole, dtype=np.float64) if stored.pole_mode == "CUSTOM" else None


def pole_of(obj: Object) -> Floats:
    """The pole in local space."""
    pole = own_pole(obj)
    return transforms.world_up(obj) if pole is None else pole


def store_pole(obj: Object, pole: Floats | None) -> None:
    """Set the pole. The caller shows it, with ``refresh``."""
    stored = stored_on(obj)
    stored.is_writing = True
    stored.pole_mode = "WORLD_UP" if pole is None else "CUSTOM"
    if pole is not None:
        stored.pole = tuple(pole)
    stored.is_writing = False


def refresh(obj: Object, triangulation: "core.SphereTriangulation") -> None:
    """Bring the modifier, the axis and the overlays up to date."""
    if meshes.of(obj).users > 1:
        # The overlays of one pole would be wrong for the other user.
        obj.data = meshes.of(obj).copy()
    migration.upgrade(obj)
    is_new = look.modifier_of(obj) is None
    look.attach(obj, triangulation, pole_of(obj))
    look.set_input(obj, "Pole Is World Up", own_pole(obj) is None and not is_baked(obj))
    if is_new:
        look.modifier_of(obj).show_in_editmode = False  # Curved faces would hide the selection.


def stem_of(obj: Object) -> str:
    """An object's name without what we added to it."""
    return _ADDED.sub("", obj.name) if kind_of(obj) else obj.name


def put_kind_first(obj: Object) -> None:
    """Turn a long name round, so that what the Outliner shows of it tells it from its source.

    This is for what a click has made. Scripts find objects by their names, so theirs stay.
    """
    added = _ADDED.search(obj.name) if kind_of(obj) else None
    if added and added[1] and len(obj.name) > _FITS_THE_OUTLINER:
        stem, kind = stem_of(obj), added[1]
        names = (f"{kind}{f' {n}' * (n > 1)}: {stem}" for n in count(1))
        obj.name = next(name for name in names if name not in bpy.data.objects)


def name_from(source: Object, suffix: str) -> str:
    """A name for a result: our “Cube Sphere” gives “Cube Sink”, not “Cube Sphere Sink”."""
    return f"{stem_of(source)} {suffix}"


def new_object(name: str, mesh: Mesh, kind: str, drawing: Drawing) -> Any:
    """An object of ours, not yet in any scene."""
    obj: Any = bpy.data.objects.new(name, mesh)
    obj.scale = (drawing.radius,) * 3
    stored = stored_on(obj)
    stored.format_version = FORMAT_VERSION
    stored.kind = kind
    stored.faces_digest = faces_digest(mesh)
    colours.write(mesh, drawing.colours)
    stored.method, stored.repairs = drawing.method, drawing.repairs
    store_pole(obj, drawing.pole)
    return obj


def new_drawing(name: str, drawing: Drawing) -> Any:
    """A drawing object with its modifier, not yet in any scene."""
    t = drawing.triangulation
    mesh = layouts.new_mesh(name, t.vertices, drawing.model, [layouts.Layout.of(t)])
    obj = new_object(name, mesh, "DRAWING", drawing)
    refresh(obj, t)
    return obj
