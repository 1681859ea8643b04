"""A player in real Chromium."""

import io

import numpy as np
from PIL import Image


class Player:
    """The player in a page, or in one of its frames."""

    def __init__(self, page, frame=None):
        self.page, self.frame = page, frame or page.main_frame
        self.frame.wait_for_function("() => window.player")
        self.stops = self.frame.evaluate("player.stops")

    @property
    def time(self):
        return self.frame.evaluate("player.time()")

    @property
    def caption(self):
        self.vertices()
        return tuple(self.frame.text_content(line) for line in ("#title", "#note"))

    def seek(self, time):
        self.frame.evaluate("time => player.seek(time)", float(time))
        return self

    def arrives(self, stop):
        self.frame.wait_for_function("time => player.time() === time", arg=self.stops[stop])

    def vertices(self):
        """Unit vectors, places on the canvas, and which are in sight."""
        rows = np.array([v["point"] + v["spot"] for v in self.frame.evaluate("player.vertices()")])
        return rows[:, :3], rows[:, 3:5], rows[:, 5] > 0

    def picture(self):
        """The canvas as RGB, as it is on the screen."""
        self.vertices()
        shot = self.page.screenshot(clip=self.frame.locator("canvas").bounding_box())
        return np.asarray(Image.open(io.BytesIO(shot)).convert("RGB")).astype(np.int64)
