// Keys, a clicker, the mouse and touch.

import { SOURCES } from "./screen.js";
import { clamp, outOf, turned, unit } from "./vectors.js";

/** @import { Vector } from "./data" */
/** @import { Deck } from "./host.js" */
/** @import { Playback } from "./playback.js" */
/** @import { Choice } from "./screen.js" */
/** @import { Frame } from "./vectors.js" */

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

/** The keys that stay the page's own inside a deck. */
const OWN_KEYS = /^[prdv+=-]$/;

/** Seconds that Shift and an arrow move by. */
const NUDGE = 1 / 24;

/** A press that moves by fewer pixels is a tap. */
const TAP = 8;

/** @type {Frame} */
const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** @type {(choice: Choice, playback: Playback, factor: number) => void} */
function zoom(choice, playback, factor) {
  choice.zoom = clamp(choice.zoom * factor, 0.25, 64);
  playback.changed();
}

/**
 * @param {Choice} choice
 * @param {Playback} playback
 * @param {Deck} deck
 * @param {Record<string, () => void>} shortcuts By their key, in lower case.
 */
export function listenToKeys(choice, playback, deck, shortcuts) {
  /** @type {Record<string, () => void>} */
  const keys = {
    ...shortcuts,
    home: () => playback.seek(0),
    end: () => playback.seek(playback.end),
    "+": () => zoom(choice, playback, 1.25),
    "=": () => zoom(choice, playback, 1.25),
    "-": () => zoom(choice, playback, 0.8),
  };
  /** The view menu has keys of its own only for someone who went there with Tab. */
  let usesTab = false;
  addEventListener("pointerdown", () => {
    usesTab = false;
  });
  addEventListener("keydown", (event) => {
    const { key, target, repeat } = event;
    usesTab ||= key === "Tab";
    const presses = target instanceof HTMLButtonElement && (key === " " || key === "Enter");
    const chooses =
      usesTab && target instanceof HTMLSelectElement && /^( |Enter|Arrow(Up|Down))$/.test(key);
    if (event.ctrlKey || event.metaKey || event.altKey || presses || chooses || key === "Tab")
      return;
    const [way, action] = [WAYS[key], keys[key.toLowerCase()]];
    if (way && event.shiftKey) playback.seek(playback.time + way * NUDGE);
    else if (repeat && !"+=-".includes(key)) return event.preventDefault();
    else if (way) deck.take(way);
    else if (OWN_KEYS.test(key.toLowerCase()) || !deck.press(event.keyCode)) {
      if (!action) return;
      action();
    }
    event.preventDefault();
  });
}

/** @type {(stage: HTMLElement, choice: Choice, playback: Playback, deck: Deck, view: () => string) => void} */
export function listenToPointers(stage, choice, playback, deck, view) {
  /** @type {Map<number, { x: number, y: number }>} Where each finger, or the mouse, last was. */
  const presses = new Map();
  let [drags, box] = [false, stage.getBoundingClientRect()];
  stage.addEventListener("pointerdown", ({ button, target, pointerId, clientX: x, clientY: y }) => {
    if (button !== 0) return;
    box = (target instanceof HTMLCanvasElement ? target : stage).getBoundingClientRect();
    drags = presses.size > 0;
    presses.set(pointerId, { x, y });
    stage.setPointerCapture(pointerId);
  });
  stage.addEventListener("pointermove", ({ pointerId, clientX: x, clientY: y }) => {
    const last = presses.get(pointerId);
    if (!last || (!drags && Math.hypot(x - last.x, y - last.y) < TAP)) return;
    const other = [...presses.values()].find((press) => press !== last);
    const pivot = other ?? { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    const [u, v, p, q] = [last.x - pivot.x, last.y - pivot.y, x - pivot.x, y - pivot.y];
    if (other) zoom(choice, playback, (Math.hypot(p, q) + 1) / (Math.hypot(u, v) + 1));
    else if (view() in SOURCES) choice.spin -= Math.atan2(u * q - v * p, u * p + v * q);
    else {
      // The near side goes with the hand, from wherever the sphere is seen.
      const angle =
        (2.6 * Math.hypot(p - u, q - v)) / Math.min(box.width, box.height) / choice.zoom;
      const [axis, before] = [unit([v - q, p - u, 0]), choice.turn ?? AXES];
      /** @type {(row: Vector) => Vector} */
      const after = (row) => outOf(before, turned(row, axis, angle));
      choice.turn = [after(AXES[0]), after(AXES[1]), after(AXES[2])];
    }
    presses.set(pointerId, { x, y });
    drags = true;
    playback.changed();
  });
  stage.addEventListener("pointerup", ({ pointerId, clientX }) => {
    if (presses.delete(pointerId) && !drags) deck.take(clientX < stage.clientWidth / 3 ? -1 : 1);
  });
  stage.addEventListener("pointercancel", ({ pointerId }) => presses.delete(pointerId));
  // The plain wheel is left to the page around. A pinch on a touchpad comes with Ctrl.
  stage.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(choice, playback, Math.exp(-clamp(event.deltaY, -30, 30) / 100));
  });
}
