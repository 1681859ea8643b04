"""A GeoJSON map as the graph of its borders on the globe."""

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from ...geometry.arrays import Floats
from ...progress import Progress
from .borders import LINE, border_graph
from .json_text import Document, Trail
from .refusals import check_size, shown

LONGEST = 10.0
"""Degrees. A side is straight in longitude and latitude, so a longer one becomes several arcs."""

JUMP = 300.0
"""A side that spans more degrees of longitude, but not all 360, may step over the antimeridian."""

MAX_LONGITUDE = 1080.0
"""Degrees. A web map that was panned round the globe gives longitudes past 180°."""

_DEPTHS = {
    "Point": 0,
    "MultiPoint": 1,
    "LineString": 0,
    "MultiLineString": 1,
    "Polygon": 1,
    "MultiPolygon": 2,
}
"""How many lists stand around each point, line or ring."""
_COLLECTIONS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_NAMES = ("name", "admin", "name_en", "country", "shapename", "nom", "title")


def is_map(value: Any) -> bool:
    """Whether a JSON value is GeoJSON, or its cousin TopoJSON."""
    kinds = (*_DEPTHS, *_COLLECTIONS, "Feature", "Topology")
    return isinstance(value, dict) and value.get("type") in kinds


def borders(document: Document, progress: Progress) -> nx.Graph:
    """The borders, free of crossings, with the country on the left of each in ``regions``."""
    names: list[str] = []
    chains, owners, count, jumps = [], [], 0, 0
    for kind, rows, trail in _shapes(document, document.value, (), names):
        degrees = _degrees(document, [rows] if kind.endswith("Point") else rows, trail)
        is_ring = kind.endswith("Polygon")
        given = np.vstack([degrees, degrees[:1]]) if is_ring else degrees
        degrees = _unwrapped(given)
        jumps += not np.array_equal(given, degrees)
        # Files wind their rings either way. A polygon's first ring is its outline.
        if is_ring and (_area(degrees) > 0) != (trail[-1] == 0):
            degrees = degrees[::-1]
        chains.append(_directions(_divided(degrees)))
        owners.append(len(names) - 1 if is_ring else LINE)
        count += len(chains[-1])
        # Two countries list each point of a border.
        check_size(vertices=count // 2)
    if not chains:
        raise document.fault((), "the map has no points, lines or polygons.")
    graph = border_graph(chains, owners, names, progress)
    if jumps:
        note = f"took sides of over {JUMP:.0f}° the short way, across the antimeridian"
        graph.graph["notes"].append(note)
    if isinstance(title := document.value.get("name"), str):
        graph.graph["name"] = title
    return graph


def _shapes(
    document: Document, value: Any, trail: Trail, names: list[str], named: bool = False
) -> Iterator[tuple[str, Any, Trail]]:
    """Each point, line and ring. Its country's name is the last of ``names`` as it is yielded."""
    if not is_map(value):
        raise document.fault(trail, f"expected a feature or a geometry, not {shown(value)}.")
    kind = value["type"]
    if kind == "Topology":
        raise document.fault(trail, "this is TopoJSON. Convert it to GeoJSON.")
    if kind == "Feature":
        names.append(_country(value) or f"region {len(names) + 1}")
        if value.get("geometry") is not None:
            yield from _shapes(document, value["geometry"], (*trail, "geometry"), names, True)
    elif key := _COLLECTIONS.get(kind):
        for part, place in _nested(document, value.get(key), (*trail, key), 1):
            yield from _shapes(document, part, place, names, named)
    else:
        if not named:
            names.append(f"region {len(names) + 1}")
        lists = _nested(document, value.get("coordinates"), (*trail, "coordinates"), _DEPTHS[kind])
        yield from ((kind, rows, place) for rows, place in lists if rows != [])


def _nested(document: Document, value: Any, trail: Trail, depth: int) -> Iterator[Any]:
    """The items ``depth`` lists down, each with its trail."""
    if not depth:
        yield value, trail
    elif not isinstance(value, list):
        raise document.fault(trail, f"expected a list of {trail[-1]}, not {shown(value)}.")
    else:
        for k, item in enumerate(value):
            yield from _nested(document, item, (*trail, k), depth - 1)


def _country(feature: dict[str, Any]) -> str:
    given = feature.get("properties")
    fields = {key.lower(): v for key, v in given.items()} if isinstance(given, dict) else {}
    keys = [*_NAMES, *(key for key in fields if "name" in key)]
    values = [*(fields.get(key) for key in keys), feature.get("id")]
    name = next((v.strip() for v in values if isinstance(v, str) and v.strip()), "")
    return name.encode(errors="replace").decode()


def _degrees(document: Document, rows: Any, trail: Trail) -> Floats:
    """Longitudes and latitudes, (k, 2), without heights."""
    try:
        degrees = np.array([row[:2] for row in rows], dtype=np.float64)
    except (TypeError, ValueError, KeyError, OverflowError):
        degrees = np.empty(0)
    if degrees.shape[1:] != (2,) or not np.isfinite(degrees).all():
        raise document.fault(trail, f"expected longitudes and latitudes, not {shown(rows)}.")
    if (beyond := (np.abs(degrees) > (MAX_LONGITUDE, 90.001)).any(axis=1)).any():
        k = int(beyond.argmax())
        raise document.fault(
            (*trail, k),
            f"{shown(rows[k])} is not a longitude and a latitude. "
            "Export the map in degrees (WGS 84), with the longitude first.",
        )
    return np.column_stack([degrees[:, 0], degrees[:, 1].clip(-90, 90)])


def _unwrapped(degrees: Floats) -> Floats:
    """With longitudes that run on past 180° where a side steps over the antimeridian."""
    steps = np.diff(degrees, axis=0, prepend=degrees[:1])[:, 0]
    jumps = (np.abs(steps) > JUMP) & (np.abs(np.abs(steps) - 360) > 1e-3)
    turns = np.cumsum(np.where(jumps, np.sign(steps), 0.0))
    return np.column_stack([degrees[:, 0] - 360 * turns, degrees[:, 1]])


def _area(ring: Floats) -> float:
    """Positive for a counter-clockwise ring. One that goes around a pole holds the nearer pole."""
    pole = 90.0 if ring[:, 1].mean() > 0 else -90.0
    return float(np.diff(ring[:, 0]) @ (pole - (ring[1:, 1] + ring[:-1, 1]) / 2))


def _divided(degrees: Floats) -> Floats:
    """With points added along the sides that are far from being arcs of great circles."""
    steps = np.abs(np.diff(degrees, axis=0))
    at_pole = np.minimum(np.abs(degrees[1:, 1]), np.abs(degrees[:-1, 1])) > 90 - 1e-6
    spans = np.where(steps[:, 0] == 0, steps[:, 1] / 6, steps.max(axis=1))
    pieces = np.where(at_pole & (steps[:, 1] < 1), 1, np.ceil(spans / LONGEST).clip(1))
    marks = np.append(0, np.cumsum(pieces))
    check_size(vertices=int(marks[-1]) // 2)
    return np.column_stack([np.interp(np.arange(marks[-1] + 1), marks, c) for c in degrees.T])


def _directions(degrees: Floats) -> Floats:
    longitude, latitude = np.radians(degrees).T
    across = np.cos(latitude)
    return np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )
