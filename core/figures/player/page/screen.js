// A canvas: one picture of a moment, or two side by side.

import { faceColours, shadow } from "./colours.js";
import { areasFromBelow, Facts } from "./facts.js";
import { paintEdges, paintFaces, paintVertices } from "./graph.js";
import { Lens, summit } from "./lens.js";
import { paintModel } from "./model.js";
import { paintAxis, paintMap, paintOverlays, switchedOn } from "./overlays.js";
import { Pen } from "./pen.js";
import { RULES } from "./rules.js";
import { cross, norm, outOf, scaled, turned, unit, upright, within } from "./vectors.js";

/** @import { Film, Moment } from "./film.js" */
/** @import { Frame } from "./vectors.js" */

/**
 * What the viewer has changed.
 * @typedef {object} Choice
 * @property {string} view Empty for the film's own.
 * @property {Frame | null} turn The sphere's, in the camera's axes.
 * @property {number} spin A flat view's, in radians.
 * @property {number} zoom
 */

/** @type {Record<string, number>} The height from which each flat view projects. */
export const SOURCES = { stereographic: 1, gnomonic: 0 };

/** Half a picture's width, in radii of the sphere and of a flat view's rim. */
const [SPHERE_ROOM, FLAT_ROOM] = [1.18, 1.06];

/**
 * Too small to see; it takes the hidden centre of a picture off any vertex or edge.
 * @type {(frame: Frame) => Frame}
 */
function jogged([x, y, z]) {
  const axis = unit(turned(x, z, 0.5));
  return [turned(x, axis, 1e-9), turned(y, axis, 1e-9), turned(z, axis, 1e-9)];
}

export class Screen {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Film} film
   * @param {Choice} choice
   */
  constructor(canvas, film, choice) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    this.canvas = canvas;
    this.context = context;
    this.film = film;
    this.choice = choice;
    /** @type {{ x: number, y: number, pen: Pen }[]} The pictures last drawn, and their middles. */
    this.pictures = [];
  }

  /** @type {(moment: Moment) => string} */
  viewOf({ cue, state }) {
    const isPossible = this.film.data.hasTriangles || !this.choice.view.includes("polyhedron");
    return (isPossible && this.choice.view) || (cue.flat ? "gnomonic" : state.view);
  }

  /** @type {(moment: Moment) => void} */
  draw(moment) {
    const { canvas, context } = this;
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    context.clearRect(0, 0, width, height);
    if (!width || !height) return;

    const views = this.viewOf(moment).split("+");
    const wide = width > height;
    const half = Math.min(Math.max(width, height) / views.length, Math.min(width, height)) / 2;
    this.pictures = views.map((view, i) => {
      const offset = (2 * i + 1 - views.length) * half;
      const [x, y] = [width / 2 + (wide ? offset : 0), height / 2 + (wide ? 0 : offset)];
      const lens = new Lens((this.choice.zoom * half) / SPHERE_ROOM / moment.state.size);
      const pen =
        view in SOURCES
          ? this.flat(moment, SOURCES[view], half, views.length > 1)
          : new Pen(context, lens, jogged(this.camera(moment)), moment);
      context.save();
      context.translate(x, y);
      if (views.length > 1 && this.choice.zoom > 1) {
        context.beginPath();
        context.rect(-half, -half, 2 * half, 2 * half);
        context.clip();
      }
      this.paint(pen, moment, view === "polyhedron");
      context.restore();
      return { x, y, pen };
    });
  }

  /** @type {(moment: Moment) => Frame} Right, down and away, after the viewer's own turn. */
  camera({ state }) {
    const eye = unit(state.eye);
    const level = cross(state.up, eye);
    const right = norm(level) > 1e-9 ? unit(level) : upright(eye)[0];
    /** @type {Frame} */
    const frame = [right, cross(right, eye), scaled(eye, -1)];
    const { turn } = this.choice;
    return turn ? [outOf(frame, turn[0]), outOf(frame, turn[1]), outOf(frame, turn[2])] : frame;
  }

  /**
   * Beside the sphere, a flat view has the same longitude on its right.
   * @type {(moment: Moment, source: number, half: number, isPaired: boolean) => Pen}
   */
  flat(moment, source, half, isPaired) {
    const { state, layout } = moment;
    const [x, y, pole] = upright(state.pole);
    const right = within([x, y, pole], this.camera(moment)[0]);
    const spin = isPaired || moment.cue.flat ? Math.atan2(right[1], right[0]) : this.choice.spin;
    const frame = jogged([turned(x, pole, spin), turned(y, pole, spin), pole]);
    const points = moment.points.map((point) => within(frame, point));
    const { kinds, edges } = layout;
    let top = -1;
    for (const v of layout.own) top = Math.max(top, points[v][2]);
    for (let edge = 0; edge < kinds.length; edge++) {
      if (kinds[edge] !== 1) continue;
      top = Math.max(top, summit(points[edges[2 * edge]], points[edges[2 * edge + 1]]));
    }
    const rim = RULES.rim_height(top, layout.own.length, source, state.zoom * this.choice.zoom);
    return new Pen(this.context, new Lens(half / FLAT_ROOM, source, rim), frame, moment);
  }

  /** @type {(pen: Pen, moment: Moment, isPolyhedron: boolean) => void} */
  paint(pen, moment, isPolyhedron) {
    const { film, context } = this;
    const { data, map } = film;
    const { state } = moment;
    const { radius, source } = pen.lens;
    const fromBelow = areasFromBelow(moment, pen.points);
    const facts = new Facts(film, moment, fromBelow);
    const [colours, on] = [faceColours(film, facts), switchedOn(facts)];
    if (isPolyhedron || (source === null && state.inflate < 1)) {
      paintModel(pen, moment, film, colours, isPolyhedron);
      return;
    }
    if (map) paintMap(pen, map, data.palette.ink);
    else paintFaces(pen, facts, colours, fromBelow);
    if (source === null) {
      context.globalCompositeOperation = "source-atop";
      context.drawImage(shadow(), -radius - 1, -radius - 1, 2 * radius + 2, 2 * radius + 2);
      context.globalCompositeOperation = "source-over";
      if (state.far_side) this.paintFarSide(pen, facts, on);
    } else {
      pen.dip(data.palette.guide);
      context.lineWidth = 0.015 * radius;
      context.beginPath();
      context.arc(0, 0, radius, 0, 2 * Math.PI);
      context.stroke();
    }
    paintOverlays(pen, facts, data, on, "guide");
    this.paintMarks(pen, facts, on, state.labels);
    if (state.poles) paintAxis(pen, moment, data);
  }

  /** @type {(pen: Pen, facts: Facts, on: Set<string>, labels: boolean) => void} */
  paintMarks(pen, facts, on, labels) {
    const { data } = this.film;
    const ink = facts.moment.state.pale ? data.palette.pale_ink : data.palette.ink;
    paintOverlays(pen, facts, data, on, "under");
    paintEdges(pen, facts.moment, ink);
    paintOverlays(pen, facts, data, on, "over");
    paintVertices(pen, facts.moment, data, ink, labels);
  }

  /**
   * The far side's marks are the near side's of the mirror image, thin and faint.
   * @type {(pen: Pen, facts: Facts, on: Set<string>) => void}
   */
  paintFarSide(pen, facts, on) {
    const { context } = this;
    const [x, y, z] = pen.frame;
    const mirrored = new Pen(context, pen.lens, [x, y, scaled(z, -1)], facts.moment, 0.55);
    context.save();
    context.globalAlpha = 0.2;
    mirrored.disc(0, 0, 0xffffff, pen.lens.radius);
    context.globalAlpha = 0.4;
    this.paintMarks(mirrored, facts, on, false);
    context.restore();
  }

  /**
   * Where each of the graph's vertices is in a picture, in the canvas's pixels, and whether it is
   * in sight.
   * @type {(own: Iterable<number>, picture: number) => [number, number, boolean][]}
   */
  spots(own, picture) {
    const { x, y, pen } = this.pictures[picture];
    return Array.from(own, (v) => {
      const [u, w] = pen.lens.place(pen.points[v]);
      return [x + u, y + w, pen.lens.sees(pen.points[v])];
    });
  }
}
