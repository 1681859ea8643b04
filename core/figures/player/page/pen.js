// Marks on the sphere as shapes on the canvas.
//
// Each shape is a path of its own, since a graphics card draws many simple paths faster than one
// with many parts.

import { css } from "./colours.js";
import { Raster } from "./raster.js";
import { RULES, SIZES } from "./rules.js";
import { alongArc, distance, within } from "./vectors.js";

/** @import { Vector } from "./data" */
/** @import { Moment } from "./film.js" */
/** @import { Lens, Trace } from "./lens.js" */
/** @import { Frame } from "./vectors.js" */

/** Vertices above which the smallest shapes are written as pixels. */
const DENSE = 2000;

export class Pen {
  /**
   * @param {CanvasRenderingContext2D} context With its origin in the middle of the picture.
   * @param {Lens} lens
   * @param {Frame} frame From the drawing's space to the lens's.
   * @param {Moment} moment
   * @param {number} weight Of lines and dots, beside the user's own.
   */
  constructor(context, lens, frame, moment, weight = 1) {
    this.context = context;
    this.lens = lens;
    this.frame = frame;
    this.lineWidth = weight * moment.state.line_width;
    this.dotSize = weight * moment.state.dot_size;
    this.edges = moment.layout.edges;
    /** The vertices in the lens's space. */
    this.points = moment.points.map((point) => within(frame, point));
    /** Pixels for a mark whose size is the sphere's radius. */
    this.scale = lens.radius * (lens.source === null ? 1 : SIZES.flat_marks);
    /** The radius of a line that has room, in pixels. */
    this.base = this.scale * RULES.line_radius(moment.layout.own.length);
    /** That radius at each vertex: less where the picture is crowded. */
    this.radii = this.thinned(moment);
    /** @type {(Trace | undefined)[]} */
    this.traces = new Array(this.edges.length / 2);
    this.colour = -1;
    this.raster = this.points.length > DENSE ? new Raster(this) : null;
  }

  /** @type {(moment: Moment) => Float64Array} */
  thinned({ layout: { edges, kinds }, points }) {
    const [lengths, degrees] = [new Float64Array(points.length), new Uint32Array(points.length)];
    for (let edge = 0; edge < kinds.length; edge++) {
      if (kinds[edge] !== 1) continue;
      const a = edges[2 * edge];
      const b = edges[2 * edge + 1];
      const chord = distance(points[a], points[b]);
      const span = chord < 0.1 ? chord : 2 * Math.asin(Math.min(chord / 2, 1));
      lengths[a] += span;
      lengths[b] += span;
      degrees[a]++;
      degrees[b]++;
    }
    return lengths.map((length, v) => {
      const mean = (length / degrees[v]) * (degrees[v] > 2 ? 1 : SIZES.chain_room);
      const room = (degrees[v] ? mean : 1) * this.lens.scale(this.points[v][2]);
      return this.base * RULES.thinning(room / this.base);
    });
  }

  /** @type {(colour: number) => void} */
  dip(colour) {
    if (colour !== this.colour) this.context.fillStyle = this.context.strokeStyle = css(colour);
    this.colour = colour;
  }

  /** @type {(colour: number, outside: boolean) => void} Fill the path, or the rest of the disc. */
  fill(colour, outside) {
    this.dip(colour);
    if (outside) {
      this.context.moveTo(this.lens.radius, 0);
      this.context.arc(0, 0, this.lens.radius, 0, 2 * Math.PI);
    }
    this.context.fill("evenodd");
  }

  /** @type {(edge: number) => boolean} */
  hides(edge) {
    return this.lens.hides(
      this.points[this.edges[2 * edge]],
      this.points[this.edges[2 * edge + 1]],
    );
  }

  /**
   * An edge's trace, which its line and both its faces share.
   * @type {(edge: number) => Trace}
   */
  traceOf(edge) {
    const { points, edges, traces } = this;
    traces[edge] ??= this.lens.trace(points[edges[2 * edge]], points[edges[2 * edge + 1]]);
    return traces[edge];
  }

  /** @type {(trace: Trace, colour: number, radius: number) => void} */
  stroke(trace, colour, radius) {
    if (radius <= 0) return;
    const { context } = this;
    this.dip(colour);
    context.lineWidth = 2 * radius;
    context.beginPath();
    for (let i = 3; i < trace.length; i += 3) {
      if (trace[i + 2] && !trace[i - 1]) context.moveTo(trace[i - 3], trace[i - 2]);
      if (trace[i + 2]) context.lineTo(trace[i], trace[i + 1]);
    }
    context.stroke();
  }

  /**
   * Arcs through points of the drawing's space.
   * @type {(stops: Vector[], colour: number, radius: number) => void}
   */
  line(stops, colour, radius) {
    const points = stops.map((stop) => within(this.frame, stop));
    const traces = points.slice(1).map((point, i) => this.lens.trace(points[i], point));
    const joined = traces.flatMap((trace, i) => trace.slice(i ? 3 : 0));
    this.stroke(joined, colour, radius);
  }

  /** @type {(x: number, y: number, colour: number, radius: number) => void} */
  disc(x, y, colour, radius) {
    this.dip(colour);
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.context.fill();
  }

  /**
   * A dot at a point of the drawing's space, if that is in sight.
   * @type {(point: Vector, colour: number, radius: number) => void}
   */
  speck(point, colour, radius) {
    const seen = within(this.frame, point);
    if (this.lens.sees(seen)) this.disc(...this.lens.place(seen), colour, radius);
  }

  /**
   * An arrowhead some share of the way along an arc, and small enough for it.
   * @type {(a: Vector, b: Vector, share: number, colour: number, radius: number) => void}
   */
  arrow(a, b, share, colour, radius) {
    const ends = [share - 0.02, share].map((s) => within(this.frame, alongArc(a, b, s)));
    if (!ends.every((end) => this.lens.sees(end))) return;
    const [[u, v], [x, y]] = ends.map((end) => this.lens.place(end));
    const size = Math.min(radius / Math.hypot(x - u, y - v), 4);
    this.head(x, y, (x - u) * size, (y - v) * size, colour);
  }

  /**
   * A triangle about a spot. Its heading is as long as its line's radius.
   * @type {(x: number, y: number, dx: number, dy: number, colour: number) => void}
   */
  head(x, y, dx, dy, colour) {
    const { context } = this;
    const [half, wide] = [SIZES.arrow_length / 2, SIZES.arrow_radius];
    this.dip(colour);
    context.beginPath();
    context.moveTo(x + half * dx, y + half * dy);
    context.lineTo(x - half * dx + wide * dy, y - half * dy - wide * dx);
    context.lineTo(x - half * dx - wide * dy, y - half * dy + wide * dx);
    context.fill();
  }
}
