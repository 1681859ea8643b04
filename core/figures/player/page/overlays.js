// The equator, the axis, longitudes, and the directed graphs of the paper's Section 3.1.

import { cornersOf, DOWN_FACE, eastward, innerPoint, kindOf, sideSigns } from "./facts.js";
import { cross, norm, scaled, sum, unit, upright, within } from "./vectors.js";

/** @import { Data } from "./data" */
/** @import { Moment } from "./film.js" */
/** @import { Pen } from "./pen.js" */

const DASHES = 48;

/** In radii of the sphere. */
const [AXIS_LENGTH, AXIS_RADIUS, POLE_DOT] = [1.17, 0.007, 0.016];

/**
 * The radius of a guide line, in pixels.
 * @type {(pen: Pen, moment: Moment) => number}
 */
export const hairline = (pen, { state }) =>
  Math.max(0.45 * pen.base, 0.0024 * pen.lens.radius) * state.line_width;

/**
 * What lies under the graph.
 * @type {(pen: Pen, moment: Moment, data: Data) => void}
 */
export function paintGuides(pen, moment, { palette, sizes }) {
  const { state, layout, points } = moment;
  const [x, y, north] = upright(state.pole);
  for (let dash = 0; state.equator && dash < DASHES; dash++) {
    const turns = [dash, dash + 0.6].map((step) => (2 * Math.PI * step) / DASHES);
    const ends = turns.map((turn) => sum(x, Math.cos(turn), y, Math.sin(turn)));
    pen.line(ends, palette.guide, hairline(pen, moment));
  }
  for (let edge = 0; state.great_circles && edge < layout.kinds.length; edge++) {
    const a = points[layout.edges[2 * edge]];
    const b = unit(cross(cross(a, points[layout.edges[2 * edge + 1]]), a));
    const radius = pen.base * sizes.circle_line * state.line_width;
    pen.line([a, b, scaled(a, -1), scaled(b, -1), a], palette.legs, radius);
  }
  for (const v of state.longitudes ? layout.own : []) {
    const level = cross(cross(north, points[v]), north);
    const radius = pen.base * sizes.longitude_line * state.line_width;
    if (norm(level) > 1e-9)
      pen.line([north, unit(level), scaled(north, -1)], palette.guide, radius);
  }
}

/**
 * The axis where the sphere does not hide it, headed north. In a flat view, a dot.
 * @type {(pen: Pen, moment: Moment, data: Data) => void}
 */
export function paintAxis(pen, { state }, { palette }) {
  const { radius, source } = pen.lens;
  for (const sign of [1, -1]) {
    const pole = scaled(state.pole, sign);
    pen.speck(pole, palette.guide, POLE_DOT * radius);
    const [x, y, z] = scaled(within(pen.frame, pole), radius);
    const first = z <= 0 ? 1 : radius / Math.hypot(x, y);
    const last = AXIS_LENGTH - 0.04;
    if (source !== null || first >= last) continue;
    pen.stroke(
      [x * first, y * first, 0, x * last, y * last, 1],
      palette.guide,
      AXIS_RADIUS * radius,
    );
    if (sign > 0) pen.head(x * last, y * last, x * 0.008, y * 0.008, palette.guide);
  }
}

/**
 * Half an arrow between two faces: from inside one to the middle of its side, or the reverse.
 * @param {Pen} pen
 * @param {Moment} moment
 * @param {{ face: number, side: number, area: number, inward: boolean }} where
 * @param {number} colour
 * @param {number} width
 */
export function paintCrossing(pen, moment, { face, side, area, inward }, colour, width) {
  const corners = cornersOf(moment, face);
  const [a, b] = [corners[side], corners[(side + 1) % 3]];
  const middle = unit(sum(moment.points[a], 1, moment.points[b], 1));
  const inner = innerPoint(moment, face, area);
  const radius = ((pen.radii[a] + pen.radii[b]) / 2) * width * moment.state.line_width;
  pen.line([middle, inner], colour, radius);
  pen.speck(inner, colour, radius * pen.sizes.face_dot);
  if (inward) pen.arrow(middle, inner, pen.sizes.dual_arrow, colour, radius);
}

/**
 * A down-face's legs, directed to its apex: the corner between its two eastward sides.
 * @type {(pen: Pen, moment: Moment, face: number, colour: number) => void}
 */
export function paintLegs(pen, moment, face, colour) {
  const { points, state } = moment;
  const [corners, signs] = [cornersOf(moment, face), sideSigns(moment, face)];
  signs.forEach((sign, side) => {
    if (sign <= 0) return;
    const ends = [corners[side], corners[(side + 1) % 3]];
    const [tail, apex] = signs[(side + 2) % 3] < 0 ? ends : ends.reverse();
    const size = ((pen.radii[tail] + pen.radii[apex]) / 2) * pen.sizes.leg_line * state.line_width;
    pen.line([points[tail], points[apex]], colour, size);
    pen.arrow(points[tail], points[apex], pen.sizes.leg_arrow, colour, size);
  });
}

/** @type {(pen: Pen, moment: Moment, data: Data, areas: Float64Array) => void} */
export function paintDirectedGraphs(pen, moment, { palette, sizes }, areas) {
  const { state, points, layout } = moment;
  /** @type {(a: number, b: number) => number} */
  const radius = (a, b) => ((pen.radii[a] + pen.radii[b]) / 2) * state.line_width;
  for (let edge = 0; state.primal && edge < layout.kinds.length; edge++) {
    const [a, b] = [layout.edges[2 * edge], layout.edges[2 * edge + 1]];
    const east = eastward(moment, a, b);
    const [tail, head] = east > 0 ? [points[a], points[b]] : [points[b], points[a]];
    const colour = layout.kinds[edge] === 1 ? palette.ink : palette.guide;
    if (east) pen.arrow(tail, head, sizes.primal_arrow, colour, radius(a, b));
  }
  for (let face = 0; state.legs && face < areas.length; face++) {
    if (kindOf(moment, face, areas[face]) === DOWN_FACE) paintLegs(pen, moment, face, palette.legs);
  }
  for (let face = 0; state.dual && face < areas.length; face++) {
    sideSigns(moment, face).forEach((sign, side) => {
      const where = { face, side, area: areas[face], inward: sign < 0 };
      if (sign) paintCrossing(pen, moment, where, palette.dual, sizes.dual_line);
    });
  }
}
