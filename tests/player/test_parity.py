"""Each overlay, colouring and view, drawn by the node groups, as SVG and in the player."""

import io
import re
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import spheremorph as sm
from tools.scratch_blender import enable_checkout

enable_checkout()

import bpy  # noqa: E402 (Blender reads its profile's place on import)

from support import prebuilt  # noqa: E402
from support.extension import addon  # noqa: E402
from support.pictures import go_to, rendered, style  # noqa: E402
from support.scenes import active, choose, example, ops  # noqa: E402

SIZE = 420
INSIDE = np.hypot(*(np.mgrid[:SIZE, :SIZE] + 0.5 - SIZE / 2)) < 0.44 * SIZE
"""The three shade the rim differently."""


def disc(picture, radius):
    """The square about the middle of a picture that holds a disc, at the common size."""
    image = Image.fromarray(np.asarray(picture[..., :3], dtype=np.uint8))
    x, y = image.width / 2, image.height / 2
    box = (x - radius, y - radius, x + radius, y + radius)
    return np.asarray(image.resize((SIZE, SIZE), Image.LANCZOS, box)).astype(float)


@pytest.fixture
def outputs(visit, play, tmp_path):
    """Draws the active object at the current frame in all three ways, from one camera."""
    prebuilt.new_file()
    paper = visit("<!doctype html>", size=(SIZE, SIZE))

    def draw(far_side=False):
        obj, scene, look = active(), bpy.context.scene, addon("model.look")
        if scene.camera is None:
            bpy.ops.object.camera_add(rotation=(1.3, 0.0, 0.4))
            scene.camera = camera = active()
            camera.location = obj.location + 6 * camera.matrix_world.col[2].xyz
            camera.data.type, camera.data.ortho_scale = "ORTHO", 2.4 * obj.scale.x
            choose(obj)
            frame = scene.frame_current
            ops.setup_render(camera="OWN", output="PNG", aspect="SQUARE", caption=False, hold=0)
            scene.display.render_aa = "FXAA"
            go_to(frame)
        for other in scene.objects:
            other.hide_render = other.type == "MESH" and other != obj
        is_flat = look.modifier_of(obj) and (
            look.get_input(obj, "View") != "Sphere" or look.get_input(obj, "In the Plane")
        )
        film = 255 * rendered(tmp_path, 486)
        ops.export_figure(filepath=str(tmp_path / "figure.svg"))
        svg = (tmp_path / "figure.svg").read_text("utf-8").partition("?>")[2]
        svg = re.sub(r'width=.*? viewBox=".*?"', 'viewBox="-500 -500 1000 1000"', svg, count=1)
        hidden = "" if far_side else "[id^=far-] {display: none}"
        paper.set_content(f"<style>body {{margin: 0}} svg {{display: block}} {hidden}</style>{svg}")
        ops.export_player(filepath=str(tmp_path / "page.html"), theme="LIGHT")
        player = play((tmp_path / "page.html").read_text("utf-8"), size=(500, 800))
        canvas = player.seek((scene.frame_current - 1) / 24).picture()
        player.page.close()
        return {
            "nodes": disc(film, len(film) / 2.4 * (1.1 if is_flat else 1)),
            "svg": np.asarray(Image.open(io.BytesIO(paper.screenshot())))[..., :3].astype(float),
            "player": disc(canvas, min(canvas.shape[:2]) / 2 / (1.06 if is_flat else 1.18)),
        }

    return draw


def changed(before, after, least=22):
    return {
        name: (np.abs(after[name] - before[name]).max(axis=2) > least) & INSIDE for name in before
    }


def same_marks(a, b):
    """Whether two masks lie along each other, and have about as much ink."""
    near = [
        (one & ndimage.binary_dilation(other, iterations=3)).sum() / max(one.sum(), 1)
        for one, other in ((a, b), (b, a))
    ]
    return min(near) > 0.9 and 0.6 < a.sum() / b.sum() < 1 / 0.6


def same_colours(a, b):
    """Whether two pictures have the same tints away from their lines, however they are shaded."""
    spread = [
        ndimage.maximum_filter(p.sum(axis=2), 7) - ndimage.minimum_filter(p.sum(axis=2), 7)
        for p in (a, b)
    ]
    plain = INSIDE & (spread[0] < 25) & (spread[1] < 25)
    tints = [p[plain] / p[plain].sum(axis=1, keepdims=True) for p in (a, b)]
    lines = [INSIDE & (p.max(axis=2) < 80) for p in (a, b)]
    has_same_lines = lines[0].sum() + lines[1].sum() < 300 or same_marks(*lines)
    return has_same_lines and (np.abs(tints[0] - tints[1]).max(axis=1) < 0.035).mean() > 0.985


def assert_agree(pictures, same):
    """Each against the node groups. The comparison must also notice one that is wrong."""
    for name in ("svg", "player"):
        assert same(pictures["nodes"], pictures[name]), name
        assert not same(pictures["nodes"], np.roll(pictures[name], (17, 29), axis=(0, 1))), name


def bare(obj):
    style(obj, Show_Poles=False, Show_Equator=False, Show_Seam=False, Show_Labels=False)


@pytest.mark.parametrize("view", ["Sphere", "Stereographic"])
def test_every_overlay_is_drawn_alike(outputs, view):
    obj = example("SHADDOCK", 35)
    obj.spheremorph.pole, obj.spheremorph.pole_mode = (0.02, -0.05, 1), "CUSTOM"
    bare(obj)
    style(obj, View=view, Line_Width=1.3)
    plain = outputs()
    assert_agree(plain, same_colours)
    for name, overlay in sm.OVERLAYS.items():
        if overlay.label and name not in ("poles", "seam"):
            style(obj, **{f"Show {overlay.label}": True})
            assert_agree(changed(plain, outputs()), same_marks)
            style(obj, **{f"Show {overlay.label}": False})


def test_the_seam_the_plane_and_the_far_side_are_drawn_alike(outputs):
    example("SCHONHARDT", 50)
    ops.morph(method="ONE_BEND")
    obj = active()
    bare(obj)
    step = next(step for step in obj.spheremorph.steps if step.kind == "planar")
    go_to(step.first_frame + 3)
    plain = outputs()
    style(obj, Fade_Far_Side=True)
    through = outputs(far_side=True)
    # The screens pale the near side as well, so the far side is what has grown darker than that.
    ghosts = {
        n: (ndimage.grey_closing(p.sum(axis=2), 9) - p.sum(axis=2) > 25) for n, p in through.items()
    }
    ghosts = {
        n: g & INSIDE & ndimage.binary_erosion(plain[n].max(axis=2) > 150, iterations=4)
        for n, g in ghosts.items()
    }
    ghosts["svg"] = ndimage.binary_dilation(ghosts["svg"])  # Its dashes are half as long.
    assert_agree(ghosts, same_marks)
    style(obj, Fade_Far_Side=False, View="Stereographic", Zoom=2.0)
    plain = outputs()
    style(obj, Show_Seam=True)
    assert_agree(changed(plain, outputs()), same_marks)
    style(obj, Zoom=1.0, Show_Seam=False)
    step.flat = True
    go_to(step.first_frame + 3)
    flat = outputs()
    assert same_colours(flat["nodes"], flat["player"])


@pytest.mark.parametrize("colouring", ["Face Kind", "Shelling Order", "Plain"])
def test_every_colouring_is_drawn_alike(outputs, colouring):
    bare(obj := example("RANDOM_HULL", vertices=14))
    style(obj, Colour_By=colouring, Palette="Vivid")
    assert_agree(outputs(), same_colours)


def test_a_face_that_the_user_has_coloured_never_pales(outputs):
    ops.paste_graph(text="a-b, b-c, c-a, c-d")
    bare(obj := active())
    polygons = np.array([value.value for value in obj.data.attributes["sm_polygon"].data])
    areas = np.bincount(polygons, [face.area for face in obj.data.polygons])
    # A primary, whose hue no shading changes.
    addon("model.colours").write(
        obj.data,
        replace(
            addon("model.colours").read(obj.data), faces={int(areas.argmax()): (0.0, 0.0, 1.0)}
        ),
    )
    for pale in (False, True):
        style(obj, Pale_the_Rest=pale)
        pictures = outputs()
        assert all((p[INSIDE, 2] > 4 * p[INSIDE, 0] + 100).mean() > 0.2 for p in pictures.values())
        assert all(same_colours(pictures["nodes"], picture) for picture in pictures.values())


def test_a_shelling_and_an_attempt_are_drawn_alike(outputs):
    example("FOLDING_PAIR")
    ops.straight_blend()
    bare(obj := active())
    choose(obj)
    ops.add_step(kind="SHELLING")
    steps = {step.kind: step for step in obj.spheremorph.steps}
    go_to(steps["shelling"].first_frame + 80)
    assert_agree(outputs(), same_colours)
    camera, fold = (
        bpy.context.scene.camera,
        sm.straight_blend(*sm.examples.folding_pair()).shots()[-1],
    )
    camera.rotation_euler = (np.pi / 2 - fold.elevation, 0, fold.azimuth)
    camera.location = obj.location + 6 * camera.rotation_euler.to_matrix().col[2]
    go_to(steps["blend"].last_frame)
    pictures = outputs()
    assert_agree(
        {n: INSIDE & (p[..., 0] > 2.2 * p[..., 1]) for n, p in pictures.items()}, same_marks
    )


def test_a_direction_map_is_drawn_alike(outputs):
    example("SHADDOCK", 48)
    ops.direction_map(shaded=True, detail=4)
    pictures = outputs()
    yellow = {
        n: INSIDE & (p[..., 1] > 2 * p[..., 2]) & (p[..., 1] > 120) for n, p in pictures.items()
    }
    assert_agree(yellow, same_marks)
