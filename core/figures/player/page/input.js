// Keys, a clicker, the mouse, touch, and the slide program around the page.

import { clamp } from "./vectors.js";

/** @import { Playback } from "./playback.js" */
/** @import { Screen } from "./screen.js" */

/** @type {Record<string, number>} Clickers send the page keys or the arrows. */
const WAYS = {
  ArrowRight: 1,
  ArrowDown: 1,
  PageDown: 1,
  " ": 1,
  Enter: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  PageUp: -1,
  Backspace: -1,
};

/** Seconds that Shift and an arrow move by. */
const NUDGE = 1 / 24;

/** A press that moves by fewer pixels is a tap. */
const TAP = 8;

/**
 * Let a page in a reveal.js slide, as Quarto makes too, take the keys while its slide is shown.
 * @returns {(way: number) => void} Turns the slide, if there is one.
 */
function joinSlides() {
  let shown = parent !== window;
  addEventListener("message", ({ source, data }) => {
    if (source !== parent || (data !== "slide:start" && data !== "slide:stop")) return;
    shown = data === "slide:start";
    if (shown) focus();
    else if (document.hasFocus()) parent.focus();
  });
  return (way) => {
    if (shown) parent.postMessage(JSON.stringify({ method: way > 0 ? "next" : "prev" }), "*");
  };
}

/**
 * @param {Playback} playback
 * @param {Screen} screen
 * @param {Record<string, () => void>} shortcuts By their key, in lower case.
 */
export function listen(playback, screen, shortcuts) {
  const { canvas, choice } = screen;
  const turnSlide = joinSlides();
  /** @type {(way: number) => void} */
  const step = (way) => {
    if (!playback.take(way)) turnSlide(way);
  };
  /** @type {(factor: number) => void} */
  const zoom = (factor) => {
    choice.zoom = clamp(choice.zoom * factor, 0.25, 64);
    playback.changed();
  };
  /** @type {Record<string, () => void>} */
  const keys = {
    ...shortcuts,
    home: () => playback.seek(0),
    end: () => playback.seek(playback.end),
    "+": () => zoom(1.25),
    "=": () => zoom(1.25),
    "-": () => zoom(0.8),
  };

  addEventListener("keydown", (event) => {
    const { key, target } = event;
    const presses = target instanceof HTMLButtonElement && (key === " " || key === "Enter");
    const chooses = target instanceof HTMLSelectElement && !/^(Page|Arrow(Left|Right))/.test(key);
    if (event.ctrlKey || event.metaKey || event.altKey || presses || chooses) return;
    const [way, action] = [WAYS[key], keys[key.toLowerCase()]];
    if (way && event.shiftKey) playback.seek(playback.time + way * NUDGE);
    else if (way) step(way);
    else if (action) action();
    else return;
    event.preventDefault();
  });

  /** @type {{ id: number, x: number, y: number, drags: boolean } | null} */
  let press = null;
  canvas.addEventListener("pointerdown", ({ button, isPrimary, pointerId, clientX, clientY }) => {
    press =
      button === 0 && isPrimary ? { id: pointerId, x: clientX, y: clientY, drags: false } : null;
    canvas.setPointerCapture(pointerId);
  });
  canvas.addEventListener("pointermove", ({ pointerId, clientX: x, clientY: y }) => {
    if (press?.id !== pointerId) return;
    const [dx, dy] = [x - press.x, y - press.y];
    if (!press.drags && Math.hypot(dx, dy) < TAP) return;
    const radians = 2.6 / Math.min(canvas.clientWidth, canvas.clientHeight) / choice.zoom;
    choice.yaw -= dx * radians;
    choice.pitch = clamp(choice.pitch - dy * radians, -Math.PI, Math.PI);
    press = { id: pointerId, x, y, drags: true };
    playback.changed();
  });
  canvas.addEventListener("pointerup", ({ offsetX }) => {
    if (press && !press.drags) step(offsetX < canvas.clientWidth / 3 ? -1 : 1);
    press = null;
  });
  canvas.addEventListener("pointercancel", () => {
    press = null;
  });
  // The plain wheel is left to the page around. A pinch on a touchpad comes with Ctrl.
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY, -30, 30) / 100));
  });
}
