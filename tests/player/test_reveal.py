"""The player in a real reveal.js deck."""

import re

import pytest

import spheremorph as sm
from support.browsing import Player
from tools import browser as programs
from tools.common import ROOT

DECK = """<!doctype html><link rel="stylesheet" href="reveal.css">
<div class="reveal"><div class="slides"><section>Before</section>
<section><iframe SOURCE="morph.html" width="800" height="500" allow="fullscreen"></iframe></section>
<section>After</section></div></div>
<script src="reveal.js"></script><script src="notes.js"></script>
<script>Reveal.initialize({transition: "none", hash: true, plugins: [RevealNotes]})</script>"""

DOCUMENTED = re.search(
    r"<script>\n.*?</script>", (ROOT / "docs/slides.md").read_text("utf-8"), re.S
)[0]

DRIVEN = ["served", "served lazily", "a file with the script"]
HOW = [*DRIVEN, "a file"]


class Talk:
    def __init__(self, page, is_driven):
        self.page, self.is_driven = page, is_driven

    def press(self, key, slide):
        self.page.keyboard.press(key)
        self.page.wait_for_function("slide => Reveal.getIndices().h === slide", arg=slide)

    @property
    def player(self):
        """Once it has joined the deck."""
        self.page.wait_for_function("() => window.Reveal?.isReady()")
        found = Player(self.page, self.page.wait_for_selector("iframe[src]").content_frame())
        if self.is_driven:
            self.page.wait_for_selector(".spheremorph", state="attached")
        else:
            found.frame.wait_for_function("() => document.hasFocus()")
        return found

    def play_through(self):
        player = self.player
        for stop in range(1, len(player.stops)):
            self.press("PageDown", 1)
            player.arrives(stop)
        self.press("PageDown", 2)
        self.page.wait_for_function("() => document.activeElement.tagName !== 'IFRAME'")


@pytest.fixture
def talk(browser, tmp_path, request):
    how, reveal = request.param, programs.packages() / "reveal.js" / "dist"
    deck = DECK.replace("SOURCE", "data-src" if "lazily" in how else "src")
    files = {name: (reveal / name).read_text("utf-8") for name in ("reveal.js", "reveal.css")}
    files["notes.js"] = (reveal / "plugin" / "notes.js").read_text("utf-8")
    files["deck.html"] = deck + DOCUMENTED * ("script" in how)
    files["morph.html"] = sm.player_html(sm.sink(sm.examples.schonhardt(0.3)))
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    context = browser.new_context(viewport={"width": 1200, "height": 700}, reduced_motion="reduce")
    context.set_default_timeout(20_000)

    def serve(route):
        path = tmp_path / route.request.url.rpartition("/")[2].partition("?")[0]
        route.fulfill(path=path) if path.is_file() else route.fulfill(status=404)

    context.route("http://deck.test/**", serve)
    page = context.new_page()
    page.goto(
        "http://deck.test/deck.html" if "served" in how else (tmp_path / "deck.html").as_uri()
    )
    page.wait_for_function("() => Reveal.isReady()")
    yield Talk(page, how in DRIVEN)
    context.close()


@pytest.mark.parametrize("talk", HOW, indirect=True)
def test_no_step_is_skipped_on_a_second_run_after_a_reload_or_after_a_click(talk):
    talk.press("PageDown", 1)
    talk.play_through()
    talk.press("Home", 0)
    talk.press("PageDown", 1)
    talk.play_through()
    talk.page.evaluate("Reveal.slide(1, 0, -1)")
    talk.page.wait_for_function("() => location.hash === '#/1'")
    talk.page.reload()
    assert talk.player.time == 0
    talk.page.mouse.click(20, 20)
    talk.play_through()


@pytest.mark.parametrize("talk", HOW, indirect=True)
def test_entering_backwards_starts_at_the_end_and_the_decks_keys_work(talk):
    if talk.is_driven:
        talk.page.evaluate("Reveal.slide(2)")
    else:
        talk.press("PageDown", 1)
        talk.play_through()
    talk.press("PageUp", 1)
    player = talk.player
    player.arrives(-1)
    talk.press("PageUp", 1)
    player.arrives(-2)
    player.frame.evaluate("focus()")
    for key, state in (
        ("b", "isPaused"),
        (".", "isPaused"),
        ("o", "isOverview"),
        ("Escape", "isOverview"),
    ):
        for expected in ("", "!"):
            talk.page.keyboard.press(key)
            talk.page.wait_for_function(f"() => {expected}Reveal.{state}()")
    player = talk.player
    player.frame.evaluate("focus()")
    talk.page.keyboard.press("f")
    talk.page.wait_for_function("() => document.fullscreenElement")
    assert not player.frame.evaluate("Boolean(document.fullscreenElement)")


@pytest.mark.parametrize("talk", ["served"], indirect=True)
def test_the_speaker_view_takes_the_steps(talk):
    talk.press("PageDown", 1)
    player = talk.player
    with talk.page.expect_popup() as opened:
        talk.page.keyboard.press("s")
    copy = opened.value.wait_for_selector("#current-slide iframe").content_frame()
    copy.wait_for_selector(".present .spheremorph", state="attached")
    opened.value.keyboard.press("PageDown")
    player.arrives(1)
    assert talk.page.evaluate("Reveal.getIndices().h") == 1
