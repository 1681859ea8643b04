// What a moment's triangles are like. These are for the picture, and are not exact.

import { cross, dot, norm, scaled, sum, unit } from "./vectors.js";

/** @import { Vector } from "./data" */
/** @import { Moment } from "./film.js" */

export const [NORTH_FACE, SOUTH_FACE, UP_FACE, DOWN_FACE] = [0, 1, 2, 3];

/** @type {(moment: Moment, face: number) => number[]} */
export function cornersOf({ layout: { corners } }, face) {
  return [corners[3 * face], corners[3 * face + 1], corners[3 * face + 2]];
}

/**
 * Each face's area, and the face that holds +Z. The signed areas between −Z and a face's sides sum
 * to its area, less 4π for that one face.
 * @type {(moment: Moment, points: Vector[]) => { areas: Float64Array, outer: number }}
 */
export function areasOf({ layout: { starts, corners, edges, sides } }, points) {
  const under = new Float64Array(edges.length / 2);
  for (let edge = 0; edge < under.length; edge++) {
    const [a, b] = [points[edges[2 * edge]], points[edges[2 * edge + 1]]];
    const along = a[0] * b[0] + a[1] * b[1] + (a[2] - 1) * (b[2] - 1);
    under[edge] = 2 * Math.atan2(a[1] * b[0] - a[0] * b[1], along);
  }
  const areas = new Float64Array(starts.length - 1);
  for (let face = 0; face < areas.length; face++) {
    for (let side = starts[face]; side < starts[face + 1]; side++) {
      const edge = sides[side];
      areas[face] += edges[2 * edge] === corners[side] ? under[edge] : -under[edge];
    }
  }
  const outer = areas.reduce((least, area, face) => (area < areas[least] ? face : least), 0);
  areas[outer] += 4 * Math.PI;
  return { areas, outer };
}

/**
 * 1 if vertex b is east of a, −1 if west, and 0 if float32 cannot tell.
 * @type {(moment: Moment, a: number, b: number) => number}
 */
export function eastward({ points, state }, a, b) {
  const step = sum(points[b], 1, points[a], -1);
  const turn = dot(cross(points[a], step), state.pole);
  return Math.abs(turn) > 2e-6 * norm(step) + 2e-7 ? Math.sign(turn) : 0;
}

/**
 * The eastward sign of each of a face's sides. A face lies north of its eastward sides.
 * @type {(moment: Moment, face: number) => number[]}
 */
export function sideSigns(moment, face) {
  const corners = cornersOf(moment, face);
  return corners.map((corner, i) => eastward(moment, corner, corners[(i + 1) % 3]));
}

/** @type {(moment: Moment, face: number, area: number) => number} */
export function kindOf(moment, face, area) {
  const total = sideSigns(moment, face).reduce((x, y) => x + y);
  if (total === 3 || (area > 2 * Math.PI && total > -3)) return NORTH_FACE;
  if (total === -3) return SOUTH_FACE;
  return total > 0 ? DOWN_FACE : UP_FACE;
}

/**
 * A point from which the whole face can be seen: as a rule, its incentre.
 * @type {(moment: Moment, face: number, area: number) => Vector}
 */
export function innerPoint(moment, face, area) {
  const [a, b, c] = cornersOf(moment, face).map((corner) => moment.points[corner]);
  const normals = [cross(b, c), cross(c, a), cross(a, b)];
  const [p, q, r] = normals.map(unit);
  // Near a hemisphere the incentre's sum vanishes, but the three sides' normals agree.
  if (Math.min(dot(p, q), dot(q, r), dot(r, p)) > 0) return unit(sum(sum(p, 1, q, 1), 1, r, 1));
  const inner = sum(sum(a, norm(normals[0]), b, norm(normals[1])), 1, c, norm(normals[2]));
  return unit(scaled(inner, area > 2 * Math.PI ? -1 : 1));
}

/**
 * The side of one face, from 0 to 2, that it shares with another.
 * @type {(moment: Moment, face: number, other: number) => number}
 */
export function sideToward({ layout: { sides } }, face, other) {
  const theirs = sides.subarray(3 * other, 3 * other + 3);
  return [0, 1, 2].findIndex((i) => theirs.includes(sides[3 * face + i]));
}
