"""What an open .blend holds and shows, read without the add-on's code."""

from contextlib import ExitStack

import bpy
import numpy as np

from support.interface import input_sockets, plain
from support.playback import column, evaluated, go_to, modifiers_off

FRAMES = (1, 7.5, 16, 29, 45)


def values_of(group):
    """The properties of one of our groups, nested."""
    found = {key: list(group[key]) for key in ("faces",) if key in group}
    for p in group.bl_rna.properties:
        value = getattr(group, p.identifier)
        if p.type == "COLLECTION":
            found[p.identifier] = [values_of(item) for item in value]
        elif p.type != "POINTER":
            found[p.identifier] = plain(value)
        elif p.identifier != "rna_type":
            found[p.identifier] = getattr(value, "name", None)
    return found


def contents():
    """The scene's settings; and each object's stored values, motion and look at ``FRAMES``."""
    scene = bpy.context.scene
    found = {obj.name: {"stored": values_of(obj.spheremorph), "at": {}} for obj in scene.objects}
    for obj in scene.objects:
        found[obj.name]["inputs"] = [[s.name for s in input_sockets(m)] for m in obj.modifiers]
    for frame in FRAMES:
        go_to(frame)
        for obj in scene.objects:
            found[obj.name]["at"][str(frame)] = _seen(obj)
    with ExitStack() as stack:
        for obj in scene.objects:
            stack.enter_context(modifiers_off(obj))
        for frame in FRAMES:
            go_to(frame)
            for obj in scene.objects:
                if obj.spheremorph.kind == "MORPH":
                    found[obj.name]["at"][str(frame)]["vertices"] = _rounded(evaluated(obj))
    found["Scene"] = {
        "settings": values_of(scene.spheremorph),
        "render": values_of(scene.spheremorph_render),
        "frames": [scene.frame_start, scene.frame_end],
        "camera": scene.camera.name,
        "markers": sorted([marker.frame, marker.name] for marker in scene.timeline_markers),
    }
    return found


def _seen(obj):
    """Where an object is, and the mean and spread of the points and colours that it draws."""
    shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    found = {"matrix": _rounded(shown.matrix_world)}
    if obj.type == "MESH" and "sm_colour" in shown.data.attributes:
        colours = column(shown.data.attributes["sm_colour"].data, "color", 4)
        for name, rows in (("points", evaluated(obj)), ("colours", colours)):
            if len(rows):
                found[name] = _rounded([rows.mean(0, dtype=float), rows.std(0, dtype=float)])
    return found


def _rounded(values):
    return np.array(values, dtype=float).round(6).ravel().tolist()


def differences(old, new, path=""):
    """Where ``new`` lacks or changes something in ``old``. Dictionaries may gain keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            yield from differences(old[key], new.get(key, "<missing>"), f"{path}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{path}/{index}")
    elif isinstance(old, float) and isinstance(new, float):
        # Blender's versions outline letters and tubes with slightly different points.
        if not abs(old - new) <= (5e-3 if "/points/" in path or "/colours/" in path else 1e-5):
            yield f"{path} was {old}, and is {new}"
    elif old != new:
        yield f"{path} was {old!r}, and is {new!r}"
