"""What the canvas shows, against the keys and against plain geometry."""

import numpy as np
import pytest
from scipy import ndimage

import spheremorph as sm
from support.painting import along, distances, holders, rgb, unit

PALETTE = sm.PALETTES["Pastel"]
FROM_BELOW = {"eye": (0, 0, -1), "up": (0, -1, 0)}
BARE = sm.FigureStyle(equator=False, line_width=1.5, zoom=3)


def share_of(picture, code):
    return (np.abs(picture - rgb(code)).max(axis=2) < 12).mean()


def test_the_vertices_are_the_blend_of_the_certified_keys(play, morph):
    clip = sm.Clip(morph)
    player = play(sm.player_html(clip))
    for frame in np.linspace(0, clip.steps[-1].end, 23):
        position = np.interp(frame, clip.timing.times, clip.timing.positions)
        key = min(int(position), len(morph.keys) - 2)
        blend = np.tensordot([1 + key - position, position - key], morph.keys[key : key + 2], 1)
        points = player.seek(frame / 24).vertices()[0]
        np.testing.assert_allclose(points, unit(blend[:6]), atol=1e-9)


@pytest.mark.parametrize("view", ["sphere", "stereographic"])
def test_a_dense_drawing_looks_the_same_in_pixels_as_in_paths(play, view):
    html = sm.player_html(sm.examples.random_hull(2100))
    assert html.count("DENSE = 2000") == 1

    def picture(page):
        player = play(page, size=(900, 900))
        player.page.select_option("#view", view)
        return ndimage.gaussian_filter(player.picture().astype(float), (1.5, 1.5, 0))

    pixels, paths = picture(html), picture(html.replace("DENSE = 2000", "DENSE = 1e9"))
    assert 0 < np.abs(pixels - paths).mean() < 3 < np.abs(np.roll(pixels, 2, axis=0) - paths).mean()


def drawings():
    sunk = sm.sink(sm.examples.shaddock(0.5))
    corners = np.concatenate([np.eye(3), -np.eye(3)])
    return {
        "long edges": sm.examples.antipodal(8, 1),
        "everted": sm.examples.shaddock(0.5).moved(sunk.keys[-1]),
        "a vertex on each pole": sm.from_mesh(
            corners, [(i, j, k) for i in (0, 3) for j in (1, 4) for k in (2, 5)]
        ),
        "tree": sm.from_graph([(i, (i - 1) // 2) for i in range(1, 12)]),
    }


@pytest.mark.parametrize("name", ["long edges", "everted", "a vertex on each pole", "tree"])
def test_edges_are_great_circles_and_faces_are_filled(play, name):
    t = drawings()[name]
    player = play(sm.player_html(t, style=BARE, labels=False, **FROM_BELOW), size=(900, 900))
    tails, heads = unit(t.vertices)[t.graph_edges.T]
    anywhere = unit(np.random.default_rng(0).normal(size=(4000, 3)))
    anywhere = anywhere[distances(anywhere, tails, heads).min(axis=1) > 0.1]
    for view, source in (("sphere", None), ("stereographic", 1), ("gnomonic", 0)):
        player.page.select_option("#view", view)
        picture, (points, spots, seen) = player.picture(), player.vertices()
        middle = np.array(picture.shape[1::-1]) / 2

        def flat(points, source=source):
            depth = 1 if source is None else np.maximum(source - points[:, 2:], 1e-9)
            return points[:, :2] / depth

        rim = middle.min() / (1.18 if source is None else 1.06)
        reach = np.abs(flat(points[seen])).max()
        # With only the south pole in sight, the view is as wide as it gets.
        scale = np.abs(spots[seen] - middle).max() / reach if reach > 0.01 else rim / 2.5

        def colours_at(points, view=view, flat=flat, frame=(picture, middle, scale, rim)):
            picture, middle, scale, rim = frame
            spots = scale * flat(points)
            inside = (np.hypot(*spots.T) < 0.9 * rim) & (
                (points[:, 2] < 0) | (view == "stereographic")
            )
            x, y = (middle + spots[inside]).astype(np.int64).T
            return points[inside], picture[y, x]

        _, on_edges = colours_at(along(tails, heads, np.linspace(0, 1, 30)))
        assert len(on_edges) > 20 and np.abs(on_edges - rgb(PALETTE.ink)).max() < 90, view
        points, in_faces = colours_at(anywhere)
        faces = holders(t, points)
        # Large faces pale and the sphere is shaded, but a face keeps its hue.
        swatches = np.array([rgb(code) for code in PALETTE.faces], dtype=float)
        wanted = swatches[sm.face_colours(t)[t.face_polygons[faces]]]
        hues = [unit(c - c.mean(axis=1, keepdims=True)) for c in (in_faces, wanted)]
        assert len(points) > 50 and (hues[0] * hues[1]).sum(axis=1).min() > 0.9, view


def test_explain_shows_each_finding_at_its_own_step(play):
    clip = sm.explain(sm.examples.schonhardt(0.8))
    player = play(sm.player_html(clip, view="stereographic"))
    for step, stop in zip(clip.steps, player.stops[1:], strict=True):
        picture = player.seek(stop).picture()
        assert player.caption == (step.title, step.note)
        assert (share_of(picture, PALETTE.dual) > 1e-3) == (step.kind in ("cycle", "ring"))
        assert (share_of(picture, PALETTE.blank) > 1e-4) >= (step.kind == "shelling")
    assert {"shelling", "cycle", "ring", "sink"} <= {step.kind for step in clip.steps}


def test_keyframes_and_chosen_colours(play, morph):
    chosen = {"face_colours": {0: "#00ff00"}, "edge_colours": {(0, 1): "#ff00ff"}}
    style = sm.FigureStyle(**chosen, vertex_colours={2: "#00ffff"})
    keyframes = {"legs": [(0, False), (24, True)], "view": [(0, "sphere"), (12, "stereographic")]}
    player = play(sm.player_html(morph, style=style, keyframes=keyframes))
    before, after = player.seek(0.9).picture(), player.seek(1).picture()
    assert player.page.input_value("#view") == "stereographic"
    assert share_of(before, PALETTE.legs) == 0 < share_of(after, PALETTE.legs)
    assert all(share_of(before, code) > 0 for code in ("#00ff00", "#ff00ff", "#00ffff"))
