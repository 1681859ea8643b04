"""The names of a drawing's vertices, kept on its mesh."""

import json
from collections.abc import Hashable, Sequence

import numpy as np
from bpy.types import Mesh

from . import attributes

_KEY = "sm_names"
"""A custom property of the mesh: the names, as a JSON list of texts and whole numbers."""


def write(mesh: Mesh, names: Sequence[Hashable] | None) -> None:
    """Name the first vertices. A name that is neither text nor a whole number is kept as text."""
    if names is None:
        mesh.pop(_KEY, None)
        return
    mesh[_KEY] = json.dumps([n if isinstance(n, str | int) else str(n) for n in names])
    places = np.arange(1, len(mesh.vertices) + 1, dtype=np.int64)
    attributes.write(mesh, attributes.NAME, "POINT", "INT", places * (places <= len(names)))


def read(mesh: Mesh) -> tuple[Hashable, ...] | None:
    """A different name for each of the graph's vertices, or ``None`` if they have no names.

    A vertex that was added by hand gets the lowest number that is free.
    """
    try:
        known = json.loads(mesh.get(_KEY, "null"))
    except (TypeError, ValueError):
        return None
    if not isinstance(known, list) or attributes.NAME not in mesh.attributes:
        return None
    own = attributes.required(mesh, attributes.VERTEX_KIND) == attributes.OWN
    unused = {place: name for place, name in enumerate(known, 1) if isinstance(name, str | int)}
    taken = {str(name) for name in unused.values()}
    spare = (number for number in range(len(own) + len(known)) if str(number) not in taken)
    places = attributes.required(mesh, attributes.NAME)[own].tolist()
    return tuple(unused.pop(place) if place in unused else next(spare) for place in places)
