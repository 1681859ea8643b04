"""Stepping, scrubbing, turning, themes, and the pages that a player is put into."""

import numpy as np
import pytest

import spheremorph as sm
from support.browsing import Player

NASTY = '</script><script>alert(1)</script><!-- 50% a_b \\input{x} $& "Ω" 東京 \u2028'


@pytest.fixture(scope="module")
def clip(morph):
    return sm.Clip(morph)


@pytest.fixture(scope="module")
def html(clip):
    return sm.player_html(clip, "Twist", fps=400)


def test_keys_and_a_clicker_step_both_ways(play, clip, html):
    player = play(html)
    press = player.page.keyboard.press
    start = player.picture()
    assert player.caption[0] == "Twist" and len(player.stops) == len(clip.steps) + 1 == 6
    for stop, key in enumerate(("ArrowRight", "PageDown", "Space", "ArrowDown", "Enter"), 1):
        press(key)
        player.arrives(stop)
        assert player.caption == (clip.steps[stop - 1].title, clip.steps[stop - 1].note)
    assert (player.picture() != start).any()
    for stop, key in enumerate(("ArrowLeft", "PageUp", "Backspace", "ArrowUp", "PageUp"), 2):
        press(key)
        player.arrives(-stop)
    assert (player.picture() == start).all()
    press("p")
    player.arrives(-1)
    press("Home")
    assert player.time == 0


def test_a_step_glides_and_can_be_hurried_or_taken_back(play, clip):
    player = play(sm.player_html(clip, fps=0.05))
    press = player.page.keyboard.press
    press("ArrowRight")
    player.page.wait_for_function("() => player.time() > 0")
    assert player.time < player.stops[1]
    press("ArrowLeft")
    player.arrives(0)
    press("ArrowRight")
    press("ArrowRight")
    assert player.time == player.stops[1]


def test_a_step_does_not_wait_through_a_hold(play, morph):
    player = play(sm.player_html(sm.Clip(morph).staged(hold=20_000), fps=200))
    player.seek(player.stops[1]).page.keyboard.press("ArrowRight")
    player.arrives(2)
    player.page.keyboard.press("ArrowLeft")
    player.arrives(1)


def test_reduced_motion_jumps(play, clip):
    player = play(sm.player_html(clip, fps=0.05), reduced_motion="reduce")
    for key, stop in (("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1)):
        player.page.keyboard.press(key)
        assert player.time == player.stops[stop]


def test_touch_steps_on_a_phone(play, html):
    player = play(html, size=(360, 640), has_touch=True, is_mobile=True, device_scale_factor=2)
    for x, stop in ((300, 1), (300, 2), (40, 1)):
        player.page.touchscreen.tap(x, 200)
        player.arrives(stop)
    player.page.tap("#back")
    player.arrives(0)
    assert player.page.locator("#full").bounding_box()["x"] < 360 - 30


def test_the_mouse_scrubs_and_turns(play, html):
    player = play(html)
    page, box = player.page, player.page.locator("#scrubber").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert player.time == pytest.approx(player.stops[-1] / 2, rel=0.05)
    page.keyboard.press("ArrowRight")
    player.arrives(int(np.searchsorted(player.stops, player.stops[-1] / 2)))

    _, before, seen = player.seek(0).vertices()
    nearest = np.where(seen, np.hypot(*(before - before.mean(axis=0)).T), np.inf).argmin()
    page.mouse.move(280, 200)
    page.mouse.down()
    page.mouse.move(310, 220, steps=3)
    page.mouse.up()
    assert (player.vertices()[1][nearest] > before[nearest] + 5).all() and player.time == 0
    page.click("#reset")
    assert (player.vertices()[1] == before).all()


def test_themes_full_screen_and_the_address(play, html):
    player = play(html, color_scheme="dark")
    assert tuple(player.picture()[0, 0]) == (0x11, 0x14, 0x1F)
    player.page.click("#theme")
    assert tuple(player.picture()[0, 0]) == (255, 255, 255)
    player.page.keyboard.press("f")
    player.page.wait_for_function("() => document.fullscreenElement")

    player = play(html, "#theme=dark&view=sphere+gnomonic&step=2&controls=0")
    assert player.time == player.stops[2] and player.picture()[0, 0].max() < 40
    assert player.page.input_value("#view") == "sphere+gnomonic"
    assert not player.page.is_visible("nav")


def test_names_and_captions_stay_text(play):
    t = sm.examples.schonhardt(0.3)
    clip = sm.Clip(sm.sink(t), [sm.Step("sink", title=NASTY, note=NASTY[::-1])])
    html = sm.player_html(clip, NASTY, labels=[NASTY, *"abcde"])
    player = play(html)
    assert player.caption[0] == NASTY and player.page.title().startswith(NASTY[:-2])
    assert player.seek(1).caption == (NASTY, NASTY[::-1])
    assert player.page.locator("script").count() == 2


def test_a_held_key_takes_one_step_and_the_view_menu_keeps_no_keys(play, html):
    player = play(html, "#theme=DARK", reduced_motion="reduce")
    assert player.frame.get_attribute("html", "data-theme") == "dark"
    for _ in range(4):
        player.page.keyboard.down("ArrowRight")
    player.page.keyboard.up("ArrowRight")
    assert player.time == player.stops[1]
    player.page.focus("#view")
    player.page.keyboard.press("ArrowDown")
    player.vertices()
    assert player.time == player.stops[2] and player.page.input_value("#view") == "sphere"


@pytest.mark.parametrize("eye", [(0, -1, 0.3), (0, -0.1, -1), (0.2, 0.1, 1)])
@pytest.mark.parametrize("way", [(30, 0), (0, -30)])
def test_the_near_side_goes_with_the_hand(play, eye, way):
    t = sm.examples.random_hull(200)
    player, nearest = play(sm.player_html(t, eye=eye)), (t.vertices @ eye).argmax()
    before = player.vertices()[1][nearest]
    player.page.mouse.move(280, 200)
    player.page.mouse.down()
    player.page.mouse.move(280 + way[0], 200 + way[1], steps=3)
    np.testing.assert_allclose(player.vertices()[1][nearest] - before, way, atol=7)


def test_a_phone_pinches_and_has_room_for_the_bar(play, morph):
    player = play(sm.player_html([morph, morph]), size=(360, 640), has_touch=True)
    size, touches = np.ptp(player.vertices()[1]), player.page.context.new_cdp_session(player.page)
    for kind, half in (("touchStart", 40), ("touchMove", 60), ("touchMove", 80), ("touchEnd", 0)):
        fingers = [{"x": 180 + side * half, "y": 250, "id": 1 + side} for side in (-1, 1) if half]
        touches.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert np.ptp(player.vertices()[1]) > 1.5 * size and player.time == 0
    boxes = [one.bounding_box() for one in player.page.locator("nav > :visible").all()]
    assert all(box["x"] >= 0 and box["x"] + box["width"] <= 360 for box in boxes)


def test_zoom_keeps_each_of_two_pictures_to_its_half(play):
    t, pictures = sm.examples.schonhardt(0.3), []
    for flat in ("stereographic", "gnomonic"):
        player = play(sm.player_html(t, view=f"sphere+{flat}"), size=(800, 500))
        for _ in range(4):
            player.page.keyboard.press("+")
        pictures.append(player.picture())
    assert (pictures[0][:, :399] == pictures[1][:, :399]).all()
    assert (pictures[0][:3, 402:] > 250).all()


def test_a_deck_steps_from_slide_to_slide_and_has_an_overview(play, morph):
    t = sm.examples.schonhardt(0.8)
    words = sm.Slide(t, "Time $O(n^2)$", "Costs $5", view="stereographic")
    formula = sm.Slide(t, "Time $O(n^2)$", maths=True)
    deck = [words, formula, morph, [sm.direction_map(t, 3), sm.move_the_pole(t)]]
    player = play(sm.player_html(deck), size=(960, 540), reduced_motion="reduce")
    slides = player.frame.evaluate("player.slides")
    assert [len(stops) > 1 for stops in slides] == [False, False, True, True]
    assert player.caption == ("Time $O(n^2)$", "Costs $5")
    player.page.keyboard.press("ArrowRight")
    assert player.caption[0] == "Time " and player.page.locator("#title svg path").count() == 1
    player.page.keyboard.press("o")
    assert player.page.locator("#overview canvas").count() == 5
    player.page.locator("#overview button").last.click()
    player.vertices()
    assert player.time == slides[3][0] and "SinkableNo" in player.page.text_content("main")
    player.page.keyboard.press("End")
    player.vertices()
    assert "ShellableYes" in player.page.text_content("main")
    assert "Only sinkable" in player.page.text_content("main")


def test_several_show_themselves_in_one_notebook(visit, morph):
    tree = sm.from_graph([("</iframe>", "b"), ("b", '"c"'), ("b", "d")])
    page = visit("<!doctype html><meta charset=utf-8>" + morph._repr_html_() + tree._repr_html_())
    moving, still = (Player(page, frame) for frame in page.frames[1:])
    moving.frame.click("#next")
    moving.arrives(1)
    assert len(still.vertices()[0]) == 4 and still.stops == [0]
    assert not still.frame.is_visible("#next")


def test_a_request_or_an_error_is_noticed(visit, complaints):
    visit("<img src='missing.png'><script>nothing()</script>")
    assert any("missing.png" in c for c in complaints) and any("nothing" in c for c in complaints)
    complaints.clear()
