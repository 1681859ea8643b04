// Vectors, and rotations as three rows.

/** @import { Vector } from "./data" */
/** @typedef {[Vector, Vector, Vector]} Frame */

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** @type {(a: Vector, s: number, b: Vector, t: number) => Vector} */
export const sum = (a, s, b, t) => [a[0] * s + b[0] * t, a[1] * s + b[1] * t, a[2] * s + b[2] * t];

/** @type {(a: Vector, s: number) => Vector} */
export const scaled = (a, s) => [a[0] * s, a[1] * s, a[2] * s];

/** @type {(a: Vector) => number} */
export const norm = (a) => Math.sqrt(dot(a, a));

/** @type {(a: Vector, b: Vector) => number} */
export const distance = (a, b) =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** @type {(a: Vector) => Vector} */
export const unit = (a) => scaled(a, 1 / (norm(a) || 1));

/** @type {(a: Vector, b: Vector) => number} */
export const angle = (a, b) => Math.atan2(norm(cross(a, b)), dot(a, b));

/** @type {(value: number, low?: number, high?: number) => number} */
export const clamp = (value, low = 0, high = 1) => Math.min(Math.max(value, low), high);

/** @type {(frame: Frame, a: Vector) => Vector} */
export const within = (frame, a) => [dot(frame[0], a), dot(frame[1], a), dot(frame[2], a)];

/** @type {(frame: Frame, a: Vector) => Vector} The inverse of `within`. */
export const outOf = (frame, a) => sum(sum(frame[0], a[0], frame[1], a[1]), 1, frame[2], a[2]);

/**
 * A vector after a turn about a unit axis.
 * @type {(a: Vector, axis: Vector, turn: number) => Vector}
 */
export function turned(a, axis, turn) {
  const level = sum(a, Math.cos(turn), cross(axis, a), Math.sin(turn));
  return sum(level, 1, axis, dot(axis, a) * (1 - Math.cos(turn)));
}

/**
 * The point some share of the way along the arc between two unit vectors.
 * @type {(a: Vector, b: Vector, share: number) => Vector}
 */
export function alongArc(a, b, share) {
  return turned(a, unit(cross(a, b)), share * angle(a, b));
}

/**
 * The least rotation that takes a unit vector to +Z.
 * @type {(pole: Vector) => Frame}
 */
export function upright(pole) {
  const level = Math.hypot(pole[0], pole[1]);
  /** @type {Vector} */
  const axis = level ? [-pole[1] / level, pole[0] / level, 0] : [1, 0, 0];
  const tilt = Math.atan2(level, pole[2]);
  return [turned([1, 0, 0], axis, tilt), turned([0, 1, 0], axis, tilt), pole];
}
