"""Pictures of the views, the colours, a shelling, an SVG figure, and the README's animation."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from .. import browser
from .studio import (
    active,
    core,
    example,
    film,
    frame_up,
    ops,
    portrait,
    save_animation,
    save_sheet,
    style,
)


def views(path: Path) -> None:
    """One drawing in each view; the gnomonic one once it has sunk."""
    example("SHADDOCK", 12)
    ops.sink()
    frame_up()
    sunk = active().spheremorph.stages[-1].last_frame
    cells: list[tuple[str, int, dict[str, Any]]] = [
        ("Sphere", 1, {}),
        ("Fade Far Side", 1, {"Fade_Far_Side": True}),
        ("Polyhedron", 1, {"View": "Polyhedron"}),
        ("Stereographic", 1, {"View": "Stereographic"}),
        ("Gnomonic", sunk, {"View": "Gnomonic"}),
    ]
    save_sheet(path, [(name, [portrait(320, frame, **inputs)]) for name, frame, inputs in cells])


def colours(path: Path) -> None:
    """The colourings and palettes, on meshes from 6 vertices to 10,000."""
    example("SCHONHARDT", -20)
    inputs = {"Palette": "Vivid", "Show_Labels": True, "Show_Longitudes": True}
    columns = [("6 vertices: Vivid,\nlabels and longitudes", [portrait(400, **inputs)])]
    for count, caption, choice in (
        (60, "Face Kind", {"Colour_By": "Face Kind"}),
        (600, "Shelling Order", {"Colour_By": "Shelling Order"}),
        (10_000, "Neighbours Differ", {}),
    ):
        example("RANDOM_HULL", vertices=count)
        columns.append((f"{count:,} vertices:\n{caption}", [portrait(400, **choice)]))
    save_sheet(path, columns)


def shelling(path: Path) -> None:
    """A shelling on its way, and one that gets stuck."""
    example("RANDOM_HULL", vertices=40, seed=2)
    ops.animate_shelling(frame_start=0, length=100)
    columns = [(f"{frame}% shelled", [portrait(400, frame)]) for frame in (15, 50, 85)]
    example("SCHONHARDT", 20)
    ops.animate_shelling(frame_start=0, length=100)
    columns.append(("Stuck on a cycle", [portrait(400, 100, Fade_Far_Side=True)]))
    save_sheet(path, columns)


def figure(path: Path) -> None:
    """What Export Figure writes."""
    example("SHADDOCK", 12)
    style(Show_Labels=True)
    frame_up()
    ops.export_figure(filepath=str(path))


def animation(path: Path) -> None:
    """The shaddock sinks, is rearranged, and rises as the regular icosahedron."""
    example("SHADDOCK", 30)
    ops.morph(method="SINK", length=160)
    style(View="Side by Side")
    frame_up(wide=True, caption=True)
    frames = film(396, 2)
    save_animation(path, [frames[0]] * 10 + frames, 70)


def strip(path: Path) -> None:
    """What Export Figure writes for a whole clip."""
    example("SCHONHARDT", 50)
    ops.explain()
    ops.export_figure(filepath=str(path), strip=True)


def player(path: Path) -> None:
    """What Export Player writes, in Chromium."""
    page_text = core.player_html(
        core.explain(core.examples.shaddock(0.52)), view="sphere+stereographic", theme="light"
    )
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser.chromium())
        page = chromium.new_page(viewport={"width": 960, "height": 540})
        page.set_content(page_text)
        page.evaluate("player.seek((player.stops[3] + 2 * player.stops[4]) / 3)")
        page.screenshot(path=path)


PICTURES: dict[str, Callable[[Path], None]] = {
    "views.png": views,
    "colours.png": colours,
    "shelling.png": shelling,
    "figure.svg": figure,
    "strip.svg": strip,
    "player.png": player,
    "morph.gif": animation,
}
