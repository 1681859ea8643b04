"""How fast the player plays a sink in Chromium, and how large its page is."""

from collections.abc import Sequence

from playwright.sync_api import Page, sync_playwright

import spheremorph as sm
from tools import browser

from .harness import duration, row, table

TARGET_SIZE = 2_500
"""Up to here the player should hold 30 frames a second on a graphics card."""

_LARGEST, _FRAMES = 10_000, 60

_PLAY = """async (count) => {
  for (let frame = 0; frame < count; frame++) {
    player.seek((player.stops[1] * frame) / count);
    await new Promise(requestAnimationFrame);
  }
}"""


def run(sizes: Sequence[int]) -> None:
    """Print frames a second in a 1280×720 window, and the processor time behind each frame.

    The script's share stays with the processor. A graphics card takes over most of the rest.
    """
    columns = ("Vertices", "Page", "View", "Frames a second", "Script", "Script and rasterising")
    table("Playing a sink in Chromium", *columns)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser.chromium())
        for size in sorted({12, TARGET_SIZE, *(size for size in sizes if size <= _LARGEST)}):
            html, page = sm.player_html(sm.sink(sm.examples.random_hull(size))), chromium.new_page()
            page.set_content(html)
            for view in ("sphere", "stereographic"):
                page.select_option("#view", view)
                wall, *spent = min(_frame_times(page) for _ in range(2))
                weight = f"{len(html.encode()) / 1e3:,.0f} kB"
                row(size, weight, view.title(), f"{1 / wall:.0f}", *map(duration, spent))
            page.close()


def _frame_times(page: Page) -> tuple[float, ...]:
    """A frame's wall time, its script's processor time, and that of the page's whole thread."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def clocks() -> list[float]:
        now = {m["name"]: m["value"] for m in session.send("Performance.getMetrics")["metrics"]}
        return [now[name] for name in ("Timestamp", "ScriptDuration", "TaskDuration")]

    before = clocks()
    page.evaluate(_PLAY, _FRAMES)
    times = tuple((after - start) / _FRAMES for start, after in zip(before, clocks(), strict=True))
    session.detach()
    return times
