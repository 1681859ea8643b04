// The canvas: one picture of a moment, or two side by side.

import { faceColours, shadow } from "./colours.js";
import { areasOf } from "./facts.js";
import { paintEdges, paintFaces, paintVertices } from "./graph.js";
import { fittedRim, Lens, summit } from "./lens.js";
import { paintModel } from "./model.js";
import { paintAxis, paintDirectedGraphs, paintGuides, paintLegs } from "./overlays.js";
import { Pen } from "./pen.js";
import { cross, norm, scaled, turned, unit, upright, within } from "./vectors.js";
import { paintCycle, paintRegion, witnessOf } from "./witness.js";

/** @import { Film, Moment } from "./film.js" */
/** @import { Frame } from "./vectors.js" */
/** @import { Witness } from "./witness.js" */

/** @type {Record<string, number>} The height from which each flat view projects. */
const SOURCES = { stereographic: 1, gnomonic: 0 };

/** Half a picture's width, in radii of the sphere and of a flat view's rim. */
const [SPHERE_ROOM, FLAT_ROOM] = [1.2, 1.06];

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
   */
  constructor(canvas, film) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    this.canvas = canvas;
    this.context = context;
    this.film = film;
    this.shadow = shadow(film.data.sizes);
    /** What the viewer has changed. An empty view is the film's own. */
    this.choice = { view: "", yaw: 0, pitch: 0, zoom: 1 };
    /** @type {{ x: number, y: number, pen: Pen }[]} The pictures last drawn, and their middles. */
    this.pictures = [];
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
    const views = (this.choice.view || moment.state.view).split("+");
    const wide = width > height;
    const half = Math.min(Math.max(width, height) / views.length, Math.min(width, height)) / 2;
    this.pictures = views.map((view, i) => {
      const offset = (2 * i + 1 - views.length) * half;
      const [x, y] = [width / 2 + (wide ? offset : 0), height / 2 + (wide ? 0 : offset)];
      const pen =
        view in SOURCES ? this.flat(moment, SOURCES[view], half) : this.round(moment, half);
      context.save();
      context.translate(x, y);
      this.paint(pen, moment);
      context.restore();
      return { x, y, pen };
    });
  }

  /** @type {(moment: Moment, half: number) => Pen} */
  round(moment, half) {
    const { zenith, sizes } = this.film.data;
    const { yaw, pitch, zoom } = this.choice;
    const [ahead, up] = [moment.state.eye, moment.state.up].map((a) =>
      turned(unit(a), zenith, yaw),
    );
    const level = cross(up, ahead);
    const right = norm(level) > 1e-9 ? unit(level) : upright(ahead)[0];
    const eye = turned(ahead, right, pitch);
    const lens = new Lens((zoom * half) / SPHERE_ROOM / moment.state.size);
    return new Pen(
      this.context,
      lens,
      jogged([right, cross(right, eye), scaled(eye, -1)]),
      moment,
      sizes,
    );
  }

  /** @type {(moment: Moment, source: number, half: number) => Pen} */
  flat(moment, source, half) {
    const { state, layout } = moment;
    const { sizes } = this.film.data;
    const [x, y, pole] = upright(state.pole);
    const frame = jogged([
      turned(x, pole, this.choice.yaw),
      turned(y, pole, this.choice.yaw),
      pole,
    ]);
    const points = moment.points.map((point) => within(frame, point));
    let top = -1;
    for (const v of layout.own) top = Math.max(top, points[v][2]);
    layout.kinds.forEach((kind, edge) => {
      if (kind !== 1) return;
      top = Math.max(
        top,
        summit(points[layout.edges[2 * edge]], points[layout.edges[2 * edge + 1]]),
      );
    });
    const rim = fittedRim(source, top, layout.own.length, state.zoom * this.choice.zoom, sizes);
    return new Pen(this.context, new Lens(half / FLAT_ROOM, source, rim), frame, moment, sizes);
  }

  /** @type {(pen: Pen, moment: Moment) => void} */
  paint(pen, moment) {
    const { film, context } = this;
    const { data } = film;
    const { state } = moment;
    const { radius, source } = pen.lens;
    const { areas, outer } = areasOf(moment, pen.points);
    const witness = witnessOf(film, moment);
    const colours = faceColours(film, moment, areas, witness);
    if (source === null && film.model && state.inflate < 1) {
      paintModel(pen, moment, data, film.model, colours);
      return;
    }
    paintFaces(pen, moment, colours, outer);
    if (source === null) {
      context.globalCompositeOperation = "source-atop";
      context.drawImage(this.shadow, -radius - 1, -radius - 1, 2 * radius + 2, 2 * radius + 2);
      context.globalCompositeOperation = "source-over";
      if (state.far_side) this.paintFarSide(pen, moment, areas, witness);
    } else {
      pen.dip(data.palette.guide);
      context.lineWidth = 0.015 * radius;
      context.beginPath();
      context.arc(0, 0, radius, 0, 2 * Math.PI);
      context.stroke();
    }
    paintGuides(pen, moment, data);
    paintRegion(pen, moment, data, witness.region);
    this.paintMarks(pen, moment, areas, witness);
    if (state.poles) paintAxis(pen, moment, data);
  }

  /** @type {(pen: Pen, moment: Moment, areas: Float64Array, witness: Witness) => void} */
  paintMarks(pen, moment, areas, { cycle, ring, lit }) {
    const { data } = this.film;
    const { primal, dual, legs } = moment.state;
    paintEdges(pen, moment, data, primal || dual || legs || cycle.length + lit.length > 0);
    paintDirectedGraphs(pen, moment, data, areas);
    for (const face of ring) paintLegs(pen, moment, face, data.palette.dual);
    paintCycle(pen, moment, data, areas, cycle);
    paintVertices(pen, moment, data);
  }

  /**
   * The far side's marks are the near side's of the mirror image, thin and faint.
   * @type {(pen: Pen, moment: Moment, areas: Float64Array, witness: Witness) => void}
   */
  paintFarSide(pen, moment, areas, witness) {
    const { context } = this;
    const [x, y, z] = pen.frame;
    const { line_width, dot_size } = moment.state;
    const thin = { line_width: 0.55 * line_width, dot_size: 0.55 * dot_size, labels: false };
    const mirrored = new Pen(context, pen.lens, [x, y, scaled(z, -1)], moment, pen.sizes);
    context.save();
    context.globalAlpha = 0.2;
    mirrored.disc(0, 0, 0xffffff, pen.lens.radius);
    context.globalAlpha = 0.4;
    this.paintMarks(mirrored, { ...moment, state: { ...moment.state, ...thin } }, areas, witness);
    context.restore();
  }

  /**
   * Where each of the graph's vertices is in the first picture, in the canvas's pixels, and whether
   * it is in sight.
   * @type {(own: Iterable<number>) => [number, number, boolean][]}
   */
  spots(own) {
    const [{ x, y, pen }] = this.pictures;
    return Array.from(own, (v) => {
      const [u, w] = pen.lens.place(pen.points[v]);
      return [x + u, y + w, pen.lens.sees(pen.points[v])];
    });
  }
}
