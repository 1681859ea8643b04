// Great-circle arcs as lines in a picture. This follows the figures' lens.py.
//
// Points are in the picture's frame: the eye is at −Z, X runs right and Y down. A picture shows the
// part of the sphere that is lower than its rim.

import { cross, dot, norm, sum, unit } from "./vectors.js";

/** @import { Vector } from "./data" */

/**
 * Triples of x, y, and 1 if the way there is in sight. What is hidden runs along the rim, so that
 * a face's outline stays closed.
 * @typedef {number[]} Trace
 */

/** How far, in pixels, a straight piece may be from its curve. */
const TOLERANCE = 0.2;

export class Lens {
  /**
   * @param {number} radius Of the rim, in pixels.
   * @param {number | null} source The height to project from, or null to look along Z.
   * @param {number} rim
   */
  constructor(radius, source = null, rim = 0) {
    this.radius = radius;
    this.source = source;
    this.rim = rim;
    this.stretch = source === null ? radius : (radius * (source - rim)) / Math.sqrt(1 - rim * rim);
  }

  /**
   * Pixels to a radian, along the circle at a height.
   * @type {(height: number) => number}
   */
  scale(height) {
    if (this.source === null) return this.radius;
    return this.stretch / (this.source - Math.min(height, this.rim));
  }

  /** @type {(point: Vector) => boolean} */
  sees(point) {
    return point[2] <= this.rim;
  }

  /** @type {(point: Vector) => [number, number]} */
  place(point) {
    const scale = this.scale(point[2]);
    return [point[0] * scale, point[1] * scale];
  }

  /**
   * A quick test, which passes most arcs that are wholly out of sight and no others.
   * @type {(a: Vector, b: Vector) => boolean}
   */
  hides(a, b) {
    return Math.min(a[2], b[2]) - (1 - dot(a, b)) > this.rim;
  }

  /**
   * Whether an arc is in sight, and so short that its chord will do for it.
   * @type {(a: Vector, b: Vector) => boolean}
   */
  isChord(a, b) {
    // An arc strays from its chord by less than this.
    const bulge = 1 - dot(a, b);
    const highest = Math.max(a[2], b[2]) + bulge;
    const scale = this.scale(highest);
    const bend = this.source ? Math.max(scale / this.stretch, 1) : 1;
    return highest < this.rim && bulge < 0.5 && bulge * scale * bend < 2 * TOLERANCE;
  }

  /** @type {(a: Vector, b: Vector) => Trace} */
  trace(a, b) {
    const start = this.sees(a) ? this.place(a) : this.onRim(Math.atan2(a[1], a[0]));
    const trace = [start[0], start[1], 0];
    const bulge = 1 - dot(a, b);
    if (bulge < 0.5 && Math.max(a[2], b[2]) + bulge < this.rim) {
      this.follow(a, b, trace, 0);
      return trace;
    }
    const normal = cross(a, b);
    const span = Math.atan2(norm(normal), dot(a, b));
    const ahead = cross(unit(normal), a);
    /** @type {(turn: number) => Vector} */
    const at = (turn) => sum(a, Math.cos(turn), ahead, Math.sin(turn));
    const cuts = [span / 2, span];
    const top = Math.hypot(a[2], ahead[2]);
    if (top > Math.abs(this.rim)) {
      const [crest, half] = [Math.atan2(ahead[2], a[2]), Math.acos(this.rim / top)];
      const crossings = [crest - half, crest + half].map((t) => (t + 4 * Math.PI) % (2 * Math.PI));
      cuts.push(...crossings.filter((cut) => cut < span));
    }
    let before = 0;
    for (const cut of cuts.sort((s, t) => s - t)) {
      const [p, q] = [at(before), cut < span ? at(cut) : b];
      if (this.sees(at((before + cut) / 2))) this.follow(p, q, trace, 0);
      else this.skirt(p, q, trace);
      before = cut;
    }
    return trace;
  }

  /**
   * Add a visible arc of at most a quarter turn, halved until it is straight enough.
   * @type {(a: Vector, b: Vector, trace: Trace, depth: number) => void}
   */
  follow(a, b, trace, depth) {
    const middle = unit(sum(a, 1, b, 1));
    const [from, via, to] = [this.scale(a[2]), this.scale(middle[2]), this.scale(b[2])];
    const [ux, uy] = [middle[0] * via - a[0] * from, middle[1] * via - a[1] * from];
    const [vx, vy] = [b[0] * to - middle[0] * via, b[1] * to - middle[1] * via];
    const [u, v] = [Math.sqrt(ux * ux + uy * uy), Math.sqrt(vx * vx + vy * vy)];
    // The bulge of the circle through the three points. The middle one may be far off centre.
    const bulge = (Math.abs(ux * vy - uy * vx) * (u + v)) / (4 * u * v);
    if (bulge > TOLERANCE && depth < 16) {
      this.follow(a, middle, trace, depth + 1);
      this.follow(middle, b, trace, depth + 1);
    } else trace.push(b[0] * to, b[1] * to, 1);
  }

  /**
   * Add a hidden arc, pressed onto the rim.
   * @type {(a: Vector, b: Vector, trace: Trace) => void}
   */
  skirt(a, b, trace) {
    const start = Math.atan2(a[1], a[0]);
    const turn = Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
    const count = Math.ceil(Math.abs(turn) / Math.sqrt((8 * TOLERANCE) / this.radius)) || 1;
    for (let i = 1; i <= count; i++) trace.push(...this.onRim(start + (turn * i) / count), 0);
  }

  /** @type {(azimuth: number) => [number, number]} */
  onRim(azimuth) {
    return [this.radius * Math.cos(azimuth), this.radius * Math.sin(azimuth)];
  }
}

/**
 * The greatest height on an arc.
 * @type {(a: Vector, b: Vector) => number}
 */
export function summit(a, b) {
  const near = dot(a, b);
  if (b[2] <= near * a[2] || a[2] <= near * b[2]) return Math.max(a[2], b[2]);
  const normal = unit(cross(a, b));
  return Math.hypot(normal[0], normal[1]);
}
