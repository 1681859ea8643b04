// Why a drawing is not shellable, or not sinkable. Each part is shown only while it is still true.

import { sideSigns, sideToward } from "./facts.js";
import { hairline, paintCrossing } from "./overlays.js";
import { cross, dot } from "./vectors.js";

/** @import { Data, Vector } from "./data" */
/** @import { Film, Moment } from "./film.js" */
/** @import { Pen } from "./pen.js" */

/** @typedef {{ cycle: number[], region: Vector[], ring: number[], lit: number[] }} Witness */

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** @type {(film: Film, moment: Moment) => Witness} */
export function witnessOf(film, moment) {
  const { state, findings, layout } = moment;
  const lit = state.position === 0 ? film.data.highlight : [];
  if (!findings || film.layouts[findings.layout] !== layout) {
    return { cycle: [], region: [], ring: [], lit };
  }
  const { cycle, region, ring } = findings;
  const unmoved = state.position === findings.position;
  /** @type {(face: number, i: number) => boolean} */
  const goesSouth = (face, i) =>
    sideSigns(moment, face)[sideToward(moment, face, cycle[(i + 1) % cycle.length])] > 0;
  const holds = (state.witness || state.cycle) && cycle.every(goesSouth);
  return {
    cycle: holds ? cycle : [],
    region: holds && unmoved && state.witness ? region : [],
    ring: state.ring && unmoved ? ring : [],
    lit: state.ring && unmoved ? ring : lit,
  };
}

/**
 * A polar region's outline, and the points of a Fibonacci lattice that lie in it.
 * @type {(pen: Pen, moment: Moment, data: Data, corners: Vector[]) => void}
 */
export function paintRegion(pen, moment, { palette, sizes }, corners) {
  if (corners.length < 3) return;
  pen.line([...corners, corners[0]], palette.dual, hairline(pen, moment));
  const normals = corners.map((corner, i) => cross(corner, corners[(i + 1) % corners.length]));
  const radius = sizes.stipple_radius * pen.lens.radius;
  for (let i = 0; i < sizes.stipples; i++) {
    const [height, turn] = [1 - (2 * i + 1) / sizes.stipples, i * GOLDEN_ANGLE];
    const level = Math.sqrt(1 - height * height);
    /** @type {Vector} */
    const point = [level * Math.cos(turn), level * Math.sin(turn), height];
    if (normals.every((normal) => dot(normal, point) > 0)) pen.speck(point, palette.dual, radius);
  }
}

/** @type {(pen: Pen, moment: Moment, data: Data, areas: Float64Array, cycle: number[]) => void} */
export function paintCycle(pen, moment, { palette, sizes }, areas, cycle) {
  cycle.forEach((face, i) => {
    for (const inward of [false, true]) {
      const other = cycle[(i + (inward ? cycle.length - 1 : 1)) % cycle.length];
      const where = { face, side: sideToward(moment, face, other), area: areas[face], inward };
      paintCrossing(pen, moment, where, palette.dual, sizes.cycle_line);
    }
  });
}
