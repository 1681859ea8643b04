// What a moment's faces and edges are like, with the pole up. These are for the picture, and are
// not exact. A witness is shown only while it is still true.

import { RULES } from "./rules.js";
import { cross, dot, sum, unit, upright, within } from "./vectors.js";

/** @import { Vector } from "./data" */
/** @import { Film, Moment } from "./film.js" */
/** @import { Domain } from "./rules.js" */

const DOWN_FACE = 3;

/**
 * The signed area between each face's sides and −Z. It is the face's area, less 4π if it holds +Z.
 * @type {(moment: Moment, points: Vector[]) => Float64Array}
 */
export function areasFromBelow({ layout: { starts, corners, edges, sides } }, points) {
  const under = new Float64Array(edges.length / 2);
  for (let edge = 0; edge < under.length; edge++) {
    under[edge] = areaUnder(points[edges[2 * edge]], points[edges[2 * edge + 1]]);
  }
  const areas = new Float64Array(starts.length - 1);
  for (let face = 0; face < areas.length; face++) {
    for (let side = starts[face]; side < starts[face + 1]; side++) {
      const edge = sides[side];
      areas[face] += edges[2 * edge] === corners[side] ? under[edge] : -under[edge];
    }
  }
  return areas;
}

/** @type {(a: Vector, b: Vector) => number} The signed area between an arc and −Z. */
export const areaUnder = (a, b) =>
  2 * Math.atan2(a[1] * b[0] - a[0] * b[1], a[0] * b[0] + a[1] * b[1] + (a[2] - 1) * (b[2] - 1));

/** @type {(values: Float64Array) => number} */
const placeOfLeast = (values) => values.reduce((at, value, i) => (value < values[at] ? i : at), 0);

/** @type {<Value>(make: () => Value) => () => Value} Works a value out when it is first asked for. */
function lazy(make) {
  /** @type {ReturnType<typeof make> | undefined} */
  let value;
  return () => {
    value ??= make();
    return value;
  };
}

export class Facts {
  /**
   * @param {Film} film
   * @param {Moment} moment
   * @param {Float64Array} fromBelow The faces' `areasFromBelow` in some picture.
   */
  constructor({ data, layouts }, moment, fromBelow) {
    const { layout, state, cue, isAttempt } = moment;
    this.moment = moment;
    this.frame = upright(state.pole);
    this.points = lazy(() => moment.points.map((point) => within(this.frame, point)));
    /** Each face's area, negative if it is folded. */
    this.areas = isAttempt ? fromBelow.map((_, face) => this.smallArea(face)) : fromBelow.slice();
    // These sum to 4π, or to 0 if one face is short of that much.
    if (this.areas.reduce((a, b) => a + b) < 2 * Math.PI)
      this.areas[placeOfLeast(this.areas)] += 4 * Math.PI;
    /** The side that runs the other way along each side's edge. */
    this.twins = lazy(() => {
      const totals = new Uint32Array(layout.kinds.length);
      for (const [side, edge] of layout.sides.entries()) totals[edge] += side;
      return Uint32Array.from(layout.sides, (edge, side) => totals[edge] - side);
    });
    this.inner = lazy(() =>
      Array.from(this.areas, (area, f) =>
        RULES.inner_point(...this.corners(f), area > 2 * Math.PI),
      ),
    );
    const faces = isAttempt ? [...this.areas.keys()] : [];
    this.folded = faces.filter((f) => this.areas[f] < 0 && RULES.is_clockwise(...this.corners(f)));
    /** For each corner of just one folded face, the side of that face which starts there. */
    this.folds = new Map();
    for (const side of this.folded.flatMap((face) => [3 * face, 3 * face + 1, 3 * face + 2])) {
      this.folds.set(layout.corners[side], this.folds.has(layout.corners[side]) ? null : side);
    }
    const asked = state.witness && layout === layouts[0] && !isAttempt && !cue.cycle.length;
    const cycle = asked ? data.cycle : cue.cycle;
    /** For each face of the cycle, the next. */
    this.next = new Map(cycle.map((face, i) => [face, cycle[(i + 1) % cycle.length]]));
    const goesSouth = (/** @type {number} */ side) => this.toNext(side) && this.east(side) > 0;
    if (!cycle.every((face) => [0, 1, 2].some((i) => goesSouth(3 * face + i)))) this.next.clear();
    this.cycle = [...this.next.keys()];
    this.ring = cue.ring;
    this.lit = state.position === 0 && !cue.turns ? data.highlight : [];
    const hasRegion = asked && this.cycle.length && state.position === 0 && data.region.length > 2;
    this.region = hasRegion ? data.region.map((corner) => within(this.frame, corner)) : [];
    this.arrivals = cue.turns
      ? Float32Array.from(cue.turns, (turn) => RULES.arrival(turn, cue.lastTurn, state.shelled))
      : null;
    this.longitude = RULES.swept_longitude(within(this.frame, state.eye), state.shelled);
  }

  /** @type {(face: number) => [Vector, Vector, Vector]} */
  corners(face) {
    const [points, { corners }] = [this.points(), this.moment.layout];
    return [
      points[corners[3 * face]],
      points[corners[3 * face + 1]],
      points[corners[3 * face + 2]],
    ];
  }

  /** @type {(face: number) => number} The signed area of the smaller triangle on its corners. */
  smallArea(face) {
    const [a, b, c] = this.corners(face);
    return 2 * Math.atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  }

  /** @type {(side: number, step: number) => number} The vertex some steps on from a side's start. */
  vertex(side, step) {
    return this.moment.layout.corners[side - (side % 3) + ((side + step) % 3)];
  }

  /** @type {(side: number, step?: number) => number} Of a side, or of one some steps on. */
  east(side, step = 0) {
    const points = this.points();
    return RULES.eastward(points[this.vertex(side, step)], points[this.vertex(side, step + 1)]);
  }

  /** @type {(face: number) => number} */
  kind(face) {
    const total = this.east(3 * face) + this.east(3 * face + 1) + this.east(3 * face + 2);
    return RULES.face_kind(total, this.areas[face] > 2 * Math.PI);
  }

  /** @type {(side: number) => number} The face on its other side. */
  across(side) {
    return Math.floor(this.twins()[side] / 3);
  }

  /** @type {(side: number) => boolean} */
  toNext(side) {
    return this.next.get(Math.floor(side / 3)) === this.across(side);
  }
}

/** The member `index` of a domain. overlays.py says what its attributes mean. */
export class Element {
  /**
   * @param {Facts} facts
   * @param {Domain} domain
   */
  constructor(facts, domain) {
    this.facts = facts;
    this.domain = domain;
    this.layout = facts.moment.layout;
    this.longitude = facts.longitude;
    this.index = 0;
    const counts = {
      vertices: facts.moment.points.length,
      edges: this.layout.kinds.length,
      sides: this.layout.corners.length,
      faces: facts.areas.length,
      region: facts.region.length,
    };
    this.count = typeof domain === "number" ? domain : counts[domain];
    this.bends = lazy(() => new Set(this.layout.bends));
  }

  /** Its vertices. */
  get near() {
    const { facts, index: i, domain } = this;
    if (domain === "edges") return [this.layout.edges[2 * i], this.layout.edges[2 * i + 1]];
    if (domain === "sides") return [facts.vertex(i, 0), facts.vertex(i, 1)];
    if (domain === "faces") return [0, 1, 2].map((step) => facts.vertex(3 * i, step));
    return domain === "vertices" ? [i] : [];
  }

  /** @type {(step: number) => Vector} */
  end(step) {
    const { region } = this.facts;
    if (this.domain === "region") return region[(this.index + step) % region.length];
    return this.facts.points()[this.near[step]];
  }

  /** @type {(step: number) => Vector} */
  foldCorner(step) {
    const side = this.facts.folds.get(this.near[0]) ?? null;
    return side === null ? [0, 0, 0] : this.facts.points()[this.facts.vertex(side, step)];
  }

  /** @type {(point: Vector) => boolean} */
  in_region(point) {
    const { region } = this.facts;
    return region.every((a, i) => dot(cross(a, region[(i + 1) % region.length]), point) > 0);
  }

  get face() {
    return this.domain === "sides" ? Math.floor(this.index / 3) : this.index;
  }
  get a() {
    return this.end(0);
  }
  get b() {
    return this.end(1);
  }
  get middle() {
    return unit(sum(this.a, 1, this.b, 1));
  }
  get inner() {
    return this.facts.inner()[this.face];
  }
  get across() {
    return this.facts.inner()[this.facts.across(this.index)];
  }
  get fold_a() {
    return this.foldCorner(1);
  }
  get fold_b() {
    return this.foldCorner(2);
  }
  get east() {
    return RULES.eastward(this.a, this.b);
  }
  get east_before() {
    return this.facts.east(this.index, 2);
  }
  get is_own() {
    return this.index < this.layout.own.length;
  }
  get is_bend() {
    return this.bends().has(this.index);
  }
  get is_drawn() {
    return this.layout.kinds[this.index] === 1;
  }
  get on_seam() {
    return this.layout.kinds[this.index] === 2;
  }
  get is_down() {
    return this.facts.kind(this.face) === DOWN_FACE;
  }
  get is_folded() {
    return this.facts.areas[this.face] < 0 && this.facts.folded.includes(this.face);
  }
  get is_front() {
    const { arrivals } = this.facts;
    return Boolean(arrivals?.[this.face] && !arrivals[this.facts.across(this.index)]);
  }
  get to_next() {
    return this.facts.toNext(this.index);
  }
  get on_cycle() {
    return this.facts.next.has(this.index);
  }
}
