// The page: its caption and buttons, joined to the clock and the canvas.

import { Film } from "./film.js";
import { listen } from "./input.js";
import { Playback } from "./playback.js";
import { Screen } from "./screen.js";

/** @import { Data } from "./data" */

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no element “${id}”.`);
  return found;
}

/** @type {(id: string, text: string) => void} A screen reader hears only of real changes. */
function write(id, text) {
  const line = element(id, HTMLElement);
  if (line.textContent !== text) line.textContent = text;
}

/** @type {Data} */
const data = JSON.parse(element("data", HTMLScriptElement).text);
const root = document.documentElement;
const scrubber = element("scrubber", HTMLInputElement);
const menu = element("view", HTMLSelectElement);
const film = new Film(data);
const display = new Screen(element("picture", HTMLCanvasElement), film);
const playback = new Playback(data, schedule);
const { choice } = display;
let scheduled = false;

function schedule() {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    if (playback.moving) playback.tick();
    show();
    if (playback.moving) schedule();
  });
}

function show() {
  const { time, step, stops, moving } = playback;
  const moment = film.at(time);
  display.draw(moment);
  const hint = data.steps.length ? "Click or press → for each step" : "Drag to turn";
  write("title", step ? step.title : data.title);
  write("note", step ? step.note : hint);
  write("count", `${stops.filter((stop) => stop < time).length} / ${stops.length - 1}`);
  scrubber.valueAsNumber = time;
  scrubber.setAttribute("aria-valuetext", step?.title || `${time.toFixed(1)} s`);
  menu.value = choice.view || moment.state.view;
  root.classList.toggle("moving", moving);
  root.classList.toggle("turned", Boolean(choice.yaw || choice.pitch || choice.zoom !== 1));
  return moment;
}

/** @type {Record<string, () => void>} By the id of their button. */
const actions = {
  back: () => playback.take(-1),
  next: () => playback.take(1),
  play: () => playback.toggle(),
  reset() {
    Object.assign(choice, { yaw: 0, pitch: 0, zoom: 1 });
    schedule();
  },
  theme() {
    root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  },
  full() {
    if (document.fullscreenElement) document.exitFullscreen();
    else if (document.fullscreenEnabled) root.requestFullscreen();
  },
};

/** @type {(view?: string) => void} */
function chooseView(view) {
  choice.view = [...menu.options].find((option) => option.value === view)?.value ?? choice.view;
  schedule();
}

/** Settings after the # of the page's address. */
function readAddress() {
  const wishes = new URLSearchParams(location.hash.slice(1));
  const usual = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = wishes.get("theme") ?? data.theme;
  root.dataset.theme = theme === "auto" ? usual : theme;
  root.classList.toggle("bare", wishes.get("controls") === "0");
  chooseView(wishes.get("view")?.replace(" ", "+"));
  playback.seek(playback.stops[Number(wishes.get("step") ?? "none")] ?? playback.time);
}

for (const [id, action] of Object.entries(actions)) {
  const button = element(id, HTMLButtonElement);
  button.addEventListener("click", ({ detail: clicks }) => {
    action();
    // After a click, Space should still be the next step and not this button again.
    if (clicks) button.blur();
  });
}
menu.addEventListener("change", () => {
  chooseView(menu.value);
  menu.blur();
});
scrubber.max = String(playback.end);
scrubber.addEventListener("input", () => playback.seek(scrubber.valueAsNumber));
for (const stop of playback.stops.slice(1, -1)) {
  const tick = element("ticks", HTMLElement).appendChild(document.createElement("i"));
  tick.style.left = `${(100 * stop) / playback.end}%`;
}
element("full", HTMLButtonElement).hidden = !document.fullscreenEnabled;
root.classList.toggle("still", !data.steps.length);
listen(playback, display, {
  p: actions.play,
  r: actions.reset,
  d: actions.theme,
  f: actions.full,
  v: () => chooseView(menu.options[(menu.selectedIndex + 1) % menu.length].value),
});
addEventListener("hashchange", readAddress);
new ResizeObserver(schedule).observe(display.canvas);
readAddress();

// For scripts, and for tests.
Object.assign(window, {
  player: {
    stops: playback.stops,
    next: actions.next,
    back: actions.back,
    time: () => playback.time,
    seek: (/** @type {number} */ time) => playback.seek(time),
    /** The graph's vertices as they are drawn now: on the sphere, and on the canvas. */
    vertices() {
      const { points, layout } = show();
      const spots = display.spots(layout.own);
      return Array.from(layout.own, (v, i) => ({ point: points[v], spot: spots[i] }));
    },
  },
});
