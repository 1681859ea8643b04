"""GeoJSON: borders on the globe, with countries as faces."""

import numpy as np
import pytest

import spheremorph as sm
from support.graph_files import atlas, box, country, parsed
from support.shared import SHARED, needs_shared


def country_at(graph, t, longitude, latitude):
    """The countries named around the face that holds a place."""
    a, b = np.radians([longitude, latitude])
    point = np.array([np.cos(a) * np.cos(b), np.sin(a) * np.cos(b), np.sin(b)])
    corners = t.vertices[t.faces]
    holder = (np.cross(corners, np.roll(corners, -1, axis=1)) @ point).min(axis=1).argmax()
    triangles = t.faces[t.face_polygons == t.face_polygons[holder]].tolist()
    sides = [
        (f[k - 1], f[k]) for f in triangles for k in range(3) if graph.has_edge(f[k - 1], f[k])
    ]
    return {graph.graph["regions"].get(side) for side in sides}


def drawn(*countries):
    graph = parsed(atlas(*countries))
    return graph, sm.from_graph(graph)


def test_neighbours_share_a_border_however_they_are_wound():
    graph, t = drawn(
        country("West", box(0, 0, 8, 8), box(2, 2, 4, 4)),
        country("East", box(8, 0, 16, 8)[::-1]),
        country("Enclave", box(2, 2, 4, 4)),
    )
    assert (len(graph), graph.number_of_edges(), len(t.polygons)) == (10, 11, 4)
    places = {(6, 5): "West", (11, 5): "East", (3.1, 3): "Enclave", (40, 40): None}
    assert all(country_at(graph, t, *place) == {name} for place, name in places.items())


def test_the_antimeridian_and_the_pole_are_no_borders():
    cap = [[-180, -90], [180, -90], [180, -70], [-180, -70]]
    halves = [country("Isle", box(170, 0, 180, 5)), country("Isle", box(-180, 0, -170, 5))]
    whole = {"type": "MultiPolygon", "coordinates": [c["geometry"]["coordinates"] for c in halves]}
    graph, t = drawn(country("Cap", cap), halves[0] | {"geometry": whole})
    assert {degree for _, degree in graph.degree} == {2} and len(t.polygons) == 3
    assert country_at(graph, t, 20, -85) == {"Cap"}
    assert country_at(graph, t, 175, 2) == country_at(graph, t, -175, 2) == {"Isle"}


def test_borders_that_cross_get_a_vertex():
    graph, t = drawn(country("A", box(0, 0, 6, 6)), country("B", box(3, 3, 9, 9)))
    assert graph.graph["notes"] == ["added 2 vertices where borders cross"]
    assert (country_at(graph, t, 1, 2), country_at(graph, t, 8, 7)) == ({"A"}, {"B"})


@pytest.mark.parametrize("seed", range(5))
def test_any_tangle_becomes_a_drawing(seed):
    random = np.random.default_rng(seed)
    rings = random.integers(0, 5, (4, 6, 2)) + random.normal(0, 10.0**-seed / 100, (4, 6, 2))
    graph, t = drawn(*(country(str(k), ring) for k, ring in enumerate(rings.tolist())))
    assert len(t.graph_edges) == graph.number_of_edges() > 20


def test_a_projected_map_is_refused():
    with pytest.raises(sm.InputError, match=r"line \d+: .* Export the map in degrees"):
        drawn(country("A", box(0, 0, 5e5, 5e5)))


@needs_shared
def test_the_world_sinks():
    (graph,) = sm.read_graphs(SHARED / "graphs" / "ne_110m_admin_0_countries.geojson")
    t = sm.from_graph(graph)
    places = {(2, 47): "France", (28.3, -29.5): "Lesotho", (100, 62): "Russia", (-30, 30): None}
    assert all(country_at(graph, t, *place) == {name} for place, name in places.items())
    assert len(set(graph.graph["regions"].values())) == 177
    assert (sm.sink(t).keys[-1][:, 2] < 0).all()


def test_a_sink_keeps_the_shapes_of_countries():
    turns = np.linspace(0, 2 * np.pi, 150, endpoint=False)
    radii = 12 + 2 * np.sin(9 * turns) + np.random.default_rng(0).random(150)
    coast = radii[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    places = [(0, -20), (120, 10), (-120, 5)]
    graph, t = drawn(*(country(str(place), (coast + place).tolist()) for place in places))
    start, end = sm.sink(t).keys[[0, -1], : len(graph)]
    # The plane z = -1 shows the stereographic projection of the start, at some scale.
    scales = np.hypot(*end.T[:2]) / -end[:, 2] / (np.hypot(*start.T[:2]) / (1 - start[:, 2]))
    assert np.mean(np.abs(scales / np.median(scales) - 1) < 0.01) > 0.9
