"""What the scene's camera sees, and what its captions say."""

import bpy
import numpy as np

from support.extension import addon
from support.pictures import go_to, picture_of


def in_camera(obj):
    """The picture's points, with the frame and the clipping range each from −1 to 1."""
    scene = bpy.context.scene
    points, matrix = picture_of(obj).points[1:], np.array(obj.matrix_world)
    size = {"x": scene.render.resolution_x, "y": scene.render.resolution_y}
    lens = scene.camera.calc_matrix_camera(bpy.context.evaluated_depsgraph_get(), **size)
    view = np.array(lens) @ np.linalg.inv(scene.camera.matrix_world.normalized()) @ matrix
    return points @ view[:3, :3].T + view[:3, 3]


def captions():
    """The scene's caption objects, from left to right."""
    found = [o for o in bpy.context.scene.objects if o.name.startswith("SphereMorph Caption")]
    return sorted(found, key=lambda obj: obj.location.x)


def caption_input(name, place=0):
    return addon("blender.compat").get_input(captions()[place].modifiers[0], name)


def caption_at(frame, place=0):
    """The title and the note. The scene is left at that frame."""
    go_to(frame)
    words, (start, title, note) = (caption_input(name, place) for name in ("Words", "Cut"))
    start, middle, end = np.cumsum([start, title, note]).round().astype(np.int64)
    return words[start:middle].replace("\n", " "), words[middle:end].replace("\n", " ")


def elevation_at(frame):
    """The camera's, in degrees."""
    go_to(frame)
    return np.degrees(np.arcsin(bpy.context.scene.camera.matrix_world.normalized().col[2].z))
