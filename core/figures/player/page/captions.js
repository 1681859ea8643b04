// A picture with its words: the heading, the caption and the board.

import { Screen } from "./screen.js";

/** @import { Board, Words } from "./data" */
/** @import { Film, Moment } from "./film.js" */
/** @import { Choice } from "./screen.js" */

/** The namespace is read off an icon, so that the page names no address at all. */
const SVG = document.querySelector("svg")?.namespaceURI ?? "";

/** A formula's font has smaller letters than the page's. */
const FORMULA_SIZE = 1.12;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {HTMLElement} parent
 * @param {Tag} tag
 */
export const child = (parent, tag, className = "") =>
  parent.appendChild(Object.assign(document.createElement(tag), { className, dir: "auto" }));

/** @type {WeakMap<HTMLElement, unknown>} What each element shows: a screen reader hears of changes. */
const written = new WeakMap();

/** @type {(line: HTMLElement, words: Words) => void} */
export function write(line, words) {
  if (written.get(line) === words) return;
  written.set(line, words);
  line.replaceChildren(...words.map((part) => (typeof part === "string" ? part : formula(part))));
}

/** @type {(part: Exclude<Words[number], string>) => globalThis.Element} It stands on the baseline. */
function formula({ source, width, path }) {
  const picture = document.createElementNS(SVG, "svg");
  picture.setAttribute("viewBox", `0 -700 ${1000 * width} 700`);
  picture.setAttribute("class", "formula");
  picture.setAttribute("role", "img");
  picture.setAttribute("aria-label", source);
  picture.setAttribute("width", `${FORMULA_SIZE * width}em`);
  picture.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", path);
  return picture;
}

/** @type {(table: HTMLElement, board: Board) => void} */
function fillBoard(table, board) {
  if (written.get(table) === board) return;
  written.set(table, board);
  table.replaceChildren();
  let verdict = "";
  board.rows.forEach(([label, answer, isYes], i) => {
    const row = child(table, "div");
    const name = child(row, "span");
    if (board.swatches[i]) child(name, "i", "swatch").style.background = board.swatches[i];
    name.append(label);
    verdict = board.swatches[i] ? "" : isYes ? "yes" : "no";
    child(row, "b", verdict).textContent = answer;
  });
  if (board.gauge !== null) {
    child(child(table, "div", `gauge ${verdict}`), "i").style.width = `${100 * board.gauge}%`;
  }
}

export class Figure {
  /**
   * @param {HTMLElement} stage
   * @param {Film} film
   * @param {Choice} choice
   * @param {boolean} inRow
   */
  constructor(stage, film, choice, inRow) {
    const isFirst = !stage.childElementCount;
    const { title, steps, boards } = film.data;
    this.film = film;
    this.element = child(stage, "figure");
    this.element.dir = "ltr";
    if (inRow) write(child(this.element, "h2"), steps.length ? title : []);
    this.screen = new Screen(child(this.element, "canvas"), film, choice);
    const caption = child(this.element, "figcaption");
    const words = child(caption, "header");
    words.ariaLive = "polite";
    this.title = child(words, "h1");
    this.note = child(words, "p");
    this.board = child(caption, "div", "board");
    this.element.classList.toggle(
      "boarded",
      boards.some(({ rows }) => rows.length),
    );
    Object.assign(this.screen.canvas, { role: "img", ariaLabel: document.title });
    if (isFirst)
      [this.screen.canvas.id, this.title.id, this.note.id] = ["picture", "title", "note"];
  }

  /** @type {(time: number, hint: Words) => Moment} The hint stands where there is no note. */
  show(time, hint) {
    const { data } = this.film;
    const moment = this.film.at(time);
    // At a stop, the caption is that of the step that has just ended.
    const begun = data.steps.filter(({ first, last }) => first < time || last <= time);
    const step = begun.pop() ?? (data.opensWithStep ? data.steps[0] : undefined);
    write(this.title, (step ?? data).title);
    write(this.note, step?.note ?? (data.note.length ? data.note : hint));
    fillBoard(this.board, data.boards[Number(moment.state.board)]);
    this.element.classList.toggle("paired", this.screen.viewOf(moment).includes("+"));
    this.screen.draw(moment);
    return moment;
  }
}
