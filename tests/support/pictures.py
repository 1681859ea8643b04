"""Reading back what the modifier draws."""

from dataclasses import dataclass

import bpy
import numpy as np
from mathutils.bvhtree import BVHTree

from support.extension import addon


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def go_to(frame):
    bpy.context.scene.frame_set(int(np.floor(frame)), subframe=float(frame % 1))


def style(obj, **inputs):
    for name, value in inputs.items():
        addon("model.look").set_input(obj, name.replace("_", " "), value)


def linear(code):
    rgb = np.frombuffer(bytes.fromhex(code[1:]), dtype=np.uint8) / 255
    return np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)


def _column(items, name, width, dtype=np.float32):
    values = np.empty(len(items) * width, dtype=dtype)
    items.foreach_get(name, values)
    return values.reshape(-1, width)


@dataclass
class Picture:
    """An evaluated mesh in its object's space. ``faces`` are the triangles of the curved faces."""

    points: np.ndarray
    colours: np.ndarray
    faces: np.ndarray
    marks: np.ndarray

    def inked(self, code):
        """The points of the lines and dots that have one colour."""
        marks = self.marks[np.abs(self.colours[self.marks] - linear(code)).max(axis=1) < 1e-4]
        return self.points[marks]

    def colours_under(self, origins, directions):
        """The colour of the first face that each ray meets; NaN if it meets none."""
        tree = BVHTree.FromPolygons(self.points.tolist(), self.faces.tolist())
        hits = [
            tree.ray_cast(o, d)[2]
            for o, d in zip(origins.tolist(), directions.tolist(), strict=True)
        ]
        return np.array(
            [[np.nan] * 3 if i is None else self.colours[self.faces[i]].mean(axis=0) for i in hits]
        )


def picture_of(obj):
    """What the viewport shows: the evaluated mesh, and the instances of a sketch."""
    graph = bpy.context.evaluated_depsgraph_get()
    parts = [_read(obj.evaluated_get(graph).data, np.eye(4))]
    for one in graph.object_instances:
        if one.is_instance and one.parent.original == obj:
            matrix = np.array(obj.matrix_world.inverted() @ one.matrix_world)
            parts.append(_read(one.object.data, matrix))
    starts = np.cumsum([0, *(len(part.points) for part in parts)])
    return Picture(
        np.concatenate([part.points for part in parts]),
        np.concatenate([part.colours for part in parts]),
        np.concatenate([part.faces + start for part, start in zip(parts, starts, strict=False)]),
        np.concatenate([part.marks + start for part, start in zip(parts, starts, strict=False)]),
    )


def _read(mesh, matrix):
    colours, points = mesh.attributes["sm_colour"], _column(mesh.vertices, "co", 3)
    by_corner = colours.domain == "CORNER"
    if by_corner:
        points = points[_column(mesh.loops, "vertex_index", 1, np.int32)[:, 0]]
    triangles = _column(mesh.loop_triangles, "loops" if by_corner else "vertices", 3, np.int32)
    slots = _column(mesh.loop_triangles, "material_index", 1, np.int32)[:, 0]
    is_face = np.array([m is not None and "Faces" in m.name for m in mesh.materials])[slots]
    return Picture(
        points @ matrix[:3, :3].T + matrix[:3, 3],
        _column(colours.data, "color", 4)[:, :3].astype(float),
        triangles[is_face],
        np.unique(triangles[~is_face]),
    )


def arc_distances(points, tails, heads):
    """From each direction to each arc."""
    points, tails, heads = unit(points), unit(tails), unit(heads)
    normals = unit(np.cross(tails, heads))
    beside = (points @ np.cross(normals, tails).T > 0) & (points @ np.cross(heads, normals).T > 0)
    ends = [np.sqrt(np.maximum(2 - 2 * points @ end.T, 0)) for end in (tails, heads)]
    return np.where(beside, np.abs(points @ normals.T), np.minimum(*ends))


def rendered(folder, height=72):
    """The current frame as RGBA from 0 to 1, top row first."""
    from PIL import Image

    render = bpy.context.scene.render
    render.resolution_percentage = round(100 * height / render.resolution_y)
    render.filepath = str(folder / "frame.png")
    bpy.ops.render.render(write_still=True)
    with Image.open(render.filepath) as image:
        return np.asarray(image.convert("RGBA")) / 255
