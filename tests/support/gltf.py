"""Playing a binary glTF file by the specification, with none of Blender's code."""

import json
import struct

import numpy as np

TYPES = {5121: "u1", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4}


class Gltf:
    """A file with one mesh, whose morph targets are animated."""

    def __init__(self, path):
        data = path.read_bytes()
        (length,) = struct.unpack_from("<I", data, 12)
        self.json, self._binary = json.loads(data[20 : 20 + length]), data[28 + length :]
        (self.mesh,) = self.json["meshes"]

    def _view(self, place, component, count):
        start = self.json["bufferViews"][place["bufferView"]].get("byteOffset", 0)
        start += place.get("byteOffset", 0)
        return np.frombuffer(self._binary, TYPES[component], count, start)

    def accessor(self, number):
        entry = self.json["accessors"][number]
        kind, width = entry["componentType"], WIDTHS[entry["type"]]
        values = np.zeros((entry["count"], width), TYPES[kind])
        if "bufferView" in entry:
            values[:] = self._view(entry, kind, values.size).reshape(-1, width)
        if sparse := entry.get("sparse"):
            rows = self._view(
                sparse["indices"], sparse["indices"]["componentType"], sparse["count"]
            )
            values[rows] = self._view(sparse["values"], kind, len(rows) * width).reshape(-1, width)
        return values / np.iinfo(values.dtype).max if entry.get("normalized") else values

    def weights(self, seconds):
        (animation,) = self.json["animations"]
        (channel,) = (c for c in animation["channels"] if c["target"]["path"] == "weights")
        sampler = animation["samplers"][channel["sampler"]]
        assert sampler.get("interpolation", "LINEAR") == "LINEAR"
        times = self.accessor(sampler["input"])[:, 0]
        rows = self.accessor(sampler["output"]).reshape(len(times), -1)
        return np.array([np.interp(seconds, times, column) for column in rows.T])

    def triangles(self, seconds):
        """The corners with Z up, (t, 3, 3), and each triangle's linear colour."""
        weights, corners, colours = self.weights(seconds), [], []
        for part in self.mesh["primitives"]:
            points = self.accessor(part["attributes"]["POSITION"]).astype(float)
            for key in np.flatnonzero(weights):
                points += weights[key] * self.accessor(part["targets"][key]["POSITION"])
            faces = self.accessor(part["indices"]).reshape(-1, 3)
            surface = self.json["materials"][part["material"]]["pbrMetallicRoughness"]
            colour = np.tile(surface.get("baseColorFactor", [1.0] * 4)[:3], (len(faces), 1))
            if "COLOR_0" in part["attributes"]:
                colour *= self.accessor(part["attributes"]["COLOR_0"])[faces[:, 0], :3]
            corners.append(points[faces][..., [0, 2, 1]] * (1, -1, 1))
            colours.append(colour)
        return np.concatenate(corners), np.concatenate(colours)
