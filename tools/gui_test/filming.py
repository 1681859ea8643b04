"""What ``gui-test`` does on the way from a drawing to the slides."""

import bpy

from .scene import active, in_viewport, on_screen, start_with, ui
from .window import BLENDER, FOLDER, PAGES, Steps, check


def film() -> Steps:
    """From an example to Render Animation with no scrolling, and Esc during Export Slides."""
    yield from start_with(BLENDER.ops.spheremorph.add_example, family="SCHONHARDT", twist=0.9)
    yield from ui.page("ANIMATE")
    yield from ui.click("explain", across=0.3)
    check(len(active().spheremorph.steps) == 7, "Explain makes one clip of seven steps")
    check(on_screen(active().location), "which is in view")
    yield from ui.click("setup_render")
    yield from ui.find("render", across=0.3)
    ui.window.scene.frame_set(200)
    yield from ui.screenshot("15-explain")
    folder = FOLDER / "slides"
    with BLENDER.context.temp_override(window=ui.window, area=ui.area):
        BLENDER.ops.spheremorph.export_slides("INVOKE_DEFAULT", directory=str(folder), chosen=True)
    session = BLENDER.context.window_manager.spheremorph
    yield from ui.until(lambda: session.running and session.progress > 0)
    yield from ui.screenshot("16-slides")
    yield from ui.press("ESC")
    yield from ui.until(lambda: not ui.is_busy())
    check(not folder.exists() and ui.window.scene.frame_current == 200, "Esc leaves nothing behind")
    check(ui.area.spaces.active.region_3d.view_perspective == "CAMERA", "the camera's view is on")
    yield from ui.search("beaked")
    yield from ui.drawn()
    check(on_screen(active().location), "a new object is brought into view from there too")


def panels() -> Steps:
    """Every page and panel, for a clip and for a drawing."""
    yield from start_with(BLENDER.ops.spheremorph.add_example, family="SHADDOCK")
    names = [name for name in dir(bpy.types) if name.startswith("SPHEREMORPH_PT_")]
    for kind in ("drawing", "clip"):
        for page in PAGES:
            yield from ui.page(page)
            yield from ui.screenshot(f"40-{kind}-{page.lower()}")
        for name in names:
            panel = getattr(bpy.types, name)
            yield from ui.rest()
            with BLENDER.context.temp_override(window=ui.window, area=ui.area):
                applies = panel.bl_region_type == "UI" and panel.poll(BLENDER.context)
            if applies:
                in_viewport(bpy.ops.wm.call_panel, name=name)
                yield from ui.screenshot(f"40-{kind}-{name.removeprefix('SPHEREMORPH_PT_')}")
                yield from ui.press("ESC")
        in_viewport(BLENDER.ops.spheremorph.explain)


PARTS = (film, panels)
