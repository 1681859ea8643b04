"""Reading OBJ, binary STL and glTF as they are stored, with no welding."""

import json
import struct

import numpy as np

from .shared import read_obj


def read_mesh(path):
    """The vertices and polygons of a file."""
    return {".obj": read_obj, ".stl": _read_stl, ".glb": _read_glb}[path.suffix.lower()](path)


def _read_stl(path):
    record = np.dtype([("normal", "<3f4"), ("corners", "<9f4"), ("spare", "<u2")])
    points = np.frombuffer(path.read_bytes(), record, offset=84)["corners"].reshape(-1, 3)
    return points.astype(float), np.arange(len(points)).reshape(-1, 3)


def _read_glb(path):
    """The first primitive of the first mesh, whose arrays must be tightly packed."""
    data = path.read_bytes()
    (length,) = struct.unpack_from("<I", data, 12)
    scene = json.loads(data[20 : 20 + length])

    def array(index, width):
        accessor = scene["accessors"][index]
        view = scene["bufferViews"][accessor["bufferView"]]
        start = 28 + length + view.get("byteOffset", 0) + accessor.get("byteOffset", 0)
        kind = {5123: "<u2", 5125: "<u4", 5126: "<f4"}[accessor["componentType"]]
        return np.frombuffer(data, kind, accessor["count"] * width, start).reshape(-1, 3)

    primitive = scene["meshes"][0]["primitives"][0]
    points = array(primitive["attributes"]["POSITION"], 3)
    return points.astype(float), array(primitive["indices"], 1)
