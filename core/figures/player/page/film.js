// One picture's data, and the drawing that it gives for any time.

import { unit } from "./vectors.js";

/** @import { Cue, Data, Layout, Numbers, Packed, State, Track, Vector } from "./data" */

/**
 * @typedef {object} Moment
 * @property {State} state
 * @property {Layout} layout
 * @property {Vector[]} points Unit vectors.
 * @property {Cue & { lastTurn: number }} cue
 * @property {boolean} isAttempt Whether it is among the keys that are not certified.
 */

const NO_CUE = { layout: null, turns: null, cycle: [], ring: [], flat: false, lastTurn: 0 };

const TYPES = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  float32: Float32Array,
};

/** @type {(packed: Packed) => Numbers} */
function unpacked({ type, bytes }) {
  const text = atob(bytes);
  const buffer = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) buffer[i] = text.charCodeAt(i);
  return new TYPES[type](buffer.buffer);
}

/** @type {(track: Track<unknown>, time: number) => unknown} */
function valueAt({ times, values }, time) {
  let low = 0;
  let high = times.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  const [from, to] = [values[low], values[high]];
  const share = time > times[low] ? (time - times[low]) / (times[high] - times[low]) : 0;
  if (typeof from === "number" && typeof to === "number") return from + (to - from) * share;
  if (Array.isArray(from) && Array.isArray(to)) return from.map((x, i) => x + (to[i] - x) * share);
  return from;
}

export class Film {
  /**
   * @param {Data} data
   * @param {number} fps
   */
  constructor(data, fps) {
    this.fps = fps;
    this.data = data;
    this.keys = unpacked(data.keys);
    this.model = data.model && unpacked(data.model);
    this.radii = data.radii && unpacked(data.radii);
    this.ordered = data.ordered && unpacked(data.ordered);
    this.map = data.map?.map((level) => ({ ...level, corners: unpacked(level.corners) }));
    this.colours = unpacked(data.colours);
    /** @type {Layout[]} */
    this.layouts = data.layouts.map((layout) => ({
      starts: unpacked(layout.starts),
      corners: unpacked(layout.corners),
      polygons: unpacked(layout.polygons),
      byPolygon: unpacked(layout.byPolygon),
      sides: unpacked(layout.sides),
      edges: unpacked(layout.edges),
      kinds: unpacked(layout.kinds),
      own: unpacked(layout.own),
      bends: unpacked(layout.bends),
      chosen: layout.chosen,
    }));
    this.cues = data.cues.map((cue) => {
      const turns = cue.turns && unpacked(cue.turns);
      return { ...cue, turns, lastTurn: [...(turns ?? [])].reduce((a, b) => Math.max(a, b), 0) };
    });
  }

  /** @type {(time: number) => Moment} */
  at(time) {
    const { tracks, stages, boards } = this.data;
    const values = Object.entries(tracks).map(([name, track]) => [name, valueAt(track, time)]);
    const state = /** @type {State} */ (Object.fromEntries(values));
    if (boards[Number(state.board)].gauge !== null) {
      // A board's verdicts were tested on whole frames, so only those are shown beside it.
      const whole = Math.floor(time * this.fps + 1e-6) / this.fps;
      for (const name of /** @type {const} */ (["position", "pole"])) {
        Object.assign(state, { [name]: valueAt(tracks[name], whole) });
      }
    }
    state.pole = unit(state.pole);
    const cue = this.cues[Number(state.cue)] ?? NO_CUE;
    const final = stages[stages.length - 1];
    const stage = stages.find(({ last }) => state.position < last) ?? final;
    const layout = this.layouts[cue.layout ?? stage.layout];
    const isAttempt = state.position > final.last;
    return { state, layout, points: this.blend(state.position), cue, isAttempt };
  }

  /**
   * The linear blend of two neighbouring keys. Of a morph's keys, that is what was certified.
   * @type {(position: number) => Vector[]}
   */
  blend(position) {
    const { keys } = this;
    const [size, count] = this.data.shape;
    const key = Math.floor(position);
    const share = position - key;
    const [from, to] = [3 * size * key, 3 * size * Math.min(key + 1, count - 1)];
    /** @type {(i: number) => number} */
    const mixed = (i) => keys[from + i] * (1 - share) + keys[to + i] * share;
    const points = [];
    for (let i = 0; i < 3 * size; i += 3) points.push(unit([mixed(i), mixed(i + 1), mixed(i + 2)]));
    return points;
  }
}
