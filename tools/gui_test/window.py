"""A mouse and a keyboard for Blender's window.

Each action is a generator that yields the seconds to wait, while Blender handles the events.
"""

import struct
import time
import zlib
from collections.abc import Callable, Generator, Sequence
from pathlib import Path
from typing import Any

import bpy
import numpy as np

Steps = Generator[float, None, Any]

FOLDER = Path(__file__).parents[1]

PAGES = ("DRAWING", "TEST", "ANIMATE", "PRESENT")

BLENDER: Any = bpy
"""The same module, without the stubs that know nothing of windows or of the add-on."""


def check(condition: object, expectation: str) -> None:
    """Stop the session unless the condition holds."""
    if not condition:
        raise AssertionError(f"Expected: {expectation}")
    print(f"  ok  {expectation}", flush=True)


class Window:
    """The first window and its 3D Viewport, looked up afresh because undo replaces them."""

    def __init__(self) -> None:
        self.x, self.y = 0, 0

    @property
    def window(self) -> Any:
        return BLENDER.context.window_manager.windows[0]

    @property
    def area(self) -> Any:
        return next(area for area in self.window.screen.areas if area.type == "VIEW_3D")

    def region(self, kind: str) -> Any:
        """The viewport's ``"WINDOW"``, or its sidebar, ``"UI"``."""
        return next(region for region in self.area.regions if region.type == kind)

    def move(self, x: float, y: float, **held: bool) -> Steps:
        """Put the mouse at a point of the window."""
        self.x, self.y = round(x), round(y)
        self.window.event_simulate("MOUSEMOVE", "NOTHING", x=self.x, y=self.y, **held)
        yield 0.01
        yield 0.01

    def rest(self) -> Steps:
        """Put the mouse in an empty part of the viewport."""
        region = self.region("WINDOW")
        yield from self.move(region.x + 420, region.y + region.height - 200)

    def press(self, key: str, **details: Any) -> Steps:
        """Press and release a key or a mouse button."""
        self.window.event_simulate(key, "PRESS", x=self.x, y=self.y, **details)
        yield 0.01
        self.window.event_simulate(key, "RELEASE", x=self.x, y=self.y)
        yield 0.05
        yield 0.01

    def drag(self, path: Sequence[Any], pressed: bool = False, **held: bool) -> Steps:
        """Move through some points with the left button down, which it may be already."""
        for step, point in enumerate(path):
            yield from self.move(*point, **held)
            if step == 0 and not pressed:
                self.window.event_simulate("LEFTMOUSE", "PRESS", x=self.x, y=self.y, **held)
                yield 0.01

    def let_go(self) -> Steps:
        """End a drag."""
        self.window.event_simulate("LEFTMOUSE", "RELEASE", x=self.x, y=self.y)
        yield 0.05
        yield 0.01

    def search(self, words: str, wait: bool = True) -> Steps:
        """Run the first thing that F3 finds."""
        yield from self.rest()
        yield from self.press("F3")
        for letter in words:
            yield from self.press("SPACE" if letter == " " else letter.upper(), unicode=letter)
        yield from self.press("RET")
        yield from self.until(lambda: not (wait and self.is_busy()))

    def _command_under_mouse(self) -> str:
        """Blender tells no script where a button is, but it copies a hovered one's command."""
        context = BLENDER.context
        with context.temp_override(window=self.window, area=self.area, region=self.region("UI")):
            if not BLENDER.ops.ui.copy_python_command_button.poll():
                return ""
            bpy.ops.ui.copy_python_command_button()
        return str(context.window_manager.clipboard)

    def find(self, operator: str, across: float = 0.45, arguments: str = "") -> Steps:
        """Move down the sidebar, without scrolling, until the mouse is on an operator's button."""
        sidebar = self.region("UI")
        for y in range(sidebar.y + sidebar.height - 30, sidebar.y, -14):
            yield from self.move(sidebar.x + across * sidebar.width, y)
            if f".{operator}({arguments}" in self._command_under_mouse():
                return
        raise AssertionError(f"Expected: a button for {operator} in view")

    def click(
        self, operator: str, across: float = 0.45, wait: bool = True, arguments: str = ""
    ) -> Steps:
        """Click an operator's button, and wait for it to finish."""
        yield from self.find(operator, across, arguments)
        yield from self.press("LEFTMOUSE")
        if wait:
            yield from self.until(lambda: not self.is_busy())
            yield from self.drawn()

    def page(self, name: str) -> Steps:
        """Click one of the sidebar's four tabs, which are its first row of properties."""
        context, sidebar = BLENDER.context, self.region("UI")
        across = 0.14 + 0.21 * PAGES.index(name)
        for y in range(sidebar.y + sidebar.height - 30, sidebar.y, -14):
            yield from self.move(sidebar.x + across * sidebar.width, y)
            with context.temp_override(window=self.window, area=self.area, region=sidebar):
                if BLENDER.ops.ui.copy_data_path_button.poll():
                    break
        yield from self.press("LEFTMOUSE")
        yield from self.drawn()
        check(context.window_manager.spheremorph.page == name, f"a click opens the page {name}")

    def is_busy(self) -> bool:
        """Whether one of the add-on's operators is running."""
        return any("SPHEREMORPH" in running.bl_idname for running in self.window.modal_operators)

    def until(self, condition: Callable[[], object], patience: float = 180) -> Steps:
        """Wait for a condition, and give the seconds that it took."""
        start = time.monotonic()
        while not condition():
            if time.monotonic() - start > patience:
                raise AssertionError(f"Still waiting after {patience} seconds")
            yield 0.02
        return time.monotonic() - start

    def drawn(self) -> Steps:
        """Wait until the window has been drawn again."""
        for area in self.window.screen.areas:
            area.tag_redraw()
        yield 0.3
        yield 0.1

    def screenshot(self, name: str) -> Steps:
        """Save the window as it looks now."""
        yield from self.drawn()
        (FOLDER / f"{name}.png").write_bytes(_png(_screen()))


def _screen() -> Any:
    """Xvfb's pixels, which it keeps in an XWD file. Blender's own screenshots of it are black."""
    data = (FOLDER / "Xvfb_screen0").read_bytes()
    header = struct.unpack_from(">20I", data)
    width, height, start = header[4], header[5], header[0] + 12 * header[19]
    pixels = np.frombuffer(data, np.uint8, 4 * width * height, start)
    return pixels.reshape(height, width, 4)[..., 2::-1]


def _png(pixels: Any) -> bytes:
    height, width, _ = pixels.shape
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0),
        b"IDAT" + zlib.compress(b"".join(b"\0" + row.tobytes() for row in pixels)),
        b"IEND",
    )
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
