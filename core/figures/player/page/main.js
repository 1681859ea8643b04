// The page: its slides and buttons, joined to the clock.

import { child, Figure, write } from "./captions.js";
import { Film } from "./film.js";
import { joinDeck } from "./host.js";
import { listenToKeys, listenToPointers } from "./input.js";
import { Playback } from "./playback.js";
import { Screen } from "./screen.js";

/** @import { Page } from "./data" */
/** @import { Choice } from "./screen.js" */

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

/** @type {Page} */
const page = JSON.parse(element("data", HTMLScriptElement).text);
const root = document.documentElement;
const stage = element("stage", HTMLElement);
const overview = element("overview", HTMLElement);
const scrubber = element("scrubber", HTMLInputElement);
const menu = element("view", HTMLSelectElement);
const slides = page.slides.map(({ stops, films }) => ({
  stops,
  films: films.map((data) => new Film(data, page.fps)),
}));
const playback = new Playback(page, schedule);
const UNTURNED = { turn: null, spin: 0, zoom: 1 };
/** @type {Choice} */
const choice = { view: "", ...UNTURNED };
const HINT = [playback.end ? "Click or press → for each step" : "Drag to turn"];
/** @type {Figure[]} */
let figures = [];
let [slide, scheduled] = [-1, false];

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

/** Draws the present time, and gives the first picture's moment. */
function show() {
  const { time, stops, moving } = playback;
  const current = slides.filter((one) => one.stops[0] <= time).length - 1;
  if (current !== slide) {
    const { films } = slides[current];
    if (slide >= 0) Object.assign(choice, UNTURNED);
    slide = current;
    stage.replaceChildren();
    stage.className = films.length > 1 ? "row" : "";
    figures = films.map((film) => new Figure(stage, film, choice, films.length > 1));
  }
  const [moment] = figures.map((figure) => figure.show(time, slide || figures[1] ? [] : HINT));
  const passed = stops.filter((stop) => stop < time).length;
  const [done, all] = slides[1] ? [slide + 1, slides.length] : [passed, stops.length - 1];
  element("count", HTMLElement).textContent = `${done} / ${all}`;
  scrubber.valueAsNumber = time;
  scrubber.setAttribute("aria-valuetext", figures[0].title.textContent || `${time.toFixed(1)} s`);
  menu.value = figures[0].screen.viewOf(moment);
  element("polyhedron", HTMLOptionElement).disabled = !figures[0].film.data.hasTriangles;
  root.classList.toggle("moving", moving);
  root.classList.toggle("turned", Boolean(choice.turn || choice.spin || choice.zoom !== 1));
  return moment;
}

/** Shows every slide as it ends, to choose from; or goes back. */
function toggleOverview() {
  overview.hidden = !overview.hidden || !slides[1];
  overview.replaceChildren();
  const drawings = (overview.hidden ? [] : slides).flatMap(({ stops, films }, number) => {
    const button = child(overview, "button");
    const pictures = child(button, "div");
    const { title, steps } = films[0].data;
    const name = title.length ? title : (steps[0]?.title ?? []);
    write(child(button, "span"), [`${number + 1}. `, ...name]);
    button.addEventListener("click", () => {
      toggleOverview();
      playback.seek(stops[0]);
    });
    if (number === slide) button.focus();
    return films.map((film) => {
      const screen = new Screen(child(pictures, "canvas"), film, { view: "", ...UNTURNED });
      return () => screen.draw(film.at(stops[stops.length - 1]));
    });
  });
  for (const draw of drawings) draw();
}

/** @type {Record<string, () => void>} By the id of their button. */
const actions = {
  back: () => deck.take(-1),
  next: () => deck.take(1),
  play: () => playback.toggle(),
  slides: toggleOverview,
  reset() {
    Object.assign(choice, UNTURNED);
    schedule();
  },
  theme() {
    root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  },
  full() {
    if (deck.press("F".charCodeAt(0))) return;
    if (document.fullscreenElement) document.exitFullscreen();
    else if (document.fullscreenEnabled) root.requestFullscreen();
  },
};

/** @type {(view?: string) => void} */
function chooseView(view) {
  choice.view = [...menu.options].find((option) => option.value === view)?.value ?? choice.view;
  schedule();
}

function nextView() {
  const possible = [...menu.options].filter((option) => !option.disabled).map((o) => o.value);
  chooseView(possible[(possible.indexOf(menu.value) + 1) % possible.length]);
}

/** Settings after the # of the page's address. */
function readAddress() {
  const wishes = new URLSearchParams(location.hash.slice(1).toLowerCase());
  const usual = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const themes = [wishes.get("theme"), page.theme];
  const theme = themes.find((one) => ["auto", "light", "dark"].includes(one ?? ""));
  root.dataset.theme = theme === "light" || theme === "dark" ? theme : usual;
  root.classList.toggle("bare", wishes.get("controls") === "0");
  chooseView(wishes.get("view")?.replace(" ", "+"));
  const stops = slides[Number(wishes.get("slide")) - 1]?.stops;
  const step = Number(wishes.get("step") ?? (stops ? 0 : "none"));
  playback.seek((stops ?? playback.stops)[step] ?? playback.time);
}

for (const [id, action] of Object.entries(actions)) {
  const button = element(id, HTMLButtonElement);
  button.addEventListener("click", ({ detail: clicks }) => {
    // After a click, Space should still be the next step and not this button again.
    if (clicks) button.blur();
    action();
  });
}
menu.addEventListener("change", () => chooseView(menu.value));
scrubber.max = String(playback.end);
scrubber.addEventListener("input", () => playback.seek(scrubber.valueAsNumber));
for (const stop of (slides[1] ? slides.map((one) => one.stops[0]) : playback.stops).slice(1)) {
  child(element("ticks", HTMLElement), "i").style.left = `${(100 * stop) / playback.end}%`;
}
element("full", HTMLButtonElement).hidden = !document.fullscreenEnabled;
element("slides", HTMLButtonElement).hidden = !slides[1];
root.classList.toggle("still", !playback.end);

readAddress();
const deck = joinDeck(playback);
listenToPointers(stage, choice, playback, deck, () => menu.value);
listenToKeys(choice, playback, deck, {
  p: actions.play,
  r: actions.reset,
  d: actions.theme,
  f: actions.full,
  v: nextView,
  o: toggleOverview,
  escape: toggleOverview,
});
addEventListener("hashchange", readAddress);
new ResizeObserver(schedule).observe(stage);
show();

// For scripts, and for tests.
Object.assign(window, {
  player: {
    stops: playback.stops,
    slides: slides.map(({ stops }) => stops),
    next: actions.next,
    back: actions.back,
    time: () => playback.time,
    seek: (/** @type {number} */ time) => playback.seek(time),
    /** The graph's vertices as they are drawn now: on the sphere, and on the first canvas. */
    vertices(picture = 0) {
      const { points, layout } = show();
      const spots = figures[0].screen.spots(layout.own, picture);
      return Array.from(layout.own, (v, i) => ({ point: points[v], spot: spots[i] }));
    },
  },
});
