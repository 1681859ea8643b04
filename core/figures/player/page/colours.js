// The colour of each face, as 0xRRGGBB, and the lamp.

import { FILLS, RULES, SIZES } from "./rules.js";
import { clamp, dot } from "./vectors.js";

/** @import { Vector } from "./data" */
/** @import { Facts } from "./facts.js" */
/** @import { Film } from "./film.js" */

/** On a polygon's colour: it holds in any colouring, and it never pales. */
const [BASE_BIT, CHOSEN_BIT] = [1 << 24, 1 << 25];

/** The steps from a blank face to one of full colour. */
const SHADES = 64;

/** @type {(value: number) => number} */
const toLight = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

/** @type {(light: number) => number} */
const fromLight = (light) =>
  light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;

/**
 * A colour whose channels are a function of those of two others, in linear light as in Blender.
 * @type {(first: number, second: number, how: (a: number, b: number) => number) => number}
 */
function combined(first, second, how) {
  let colour = 0;
  for (const shift of [0, 8, 16]) {
    const [a, b] = [first, second].map((code) => toLight(((code >> shift) & 255) / 255));
    colour |= Math.round(255 * fromLight(how(a, b))) << shift;
  }
  return colour;
}

/** @type {(first: number, second: number, share: number) => number} */
export function mixed(first, second, share) {
  if (share <= 0 || share >= 1) return share <= 0 ? first : second;
  return combined(first, second, (a, b) => a + (b - a) * share);
}

/** @type {(colour: number) => string} */
export const css = (colour) => `#${(colour | BASE_BIT).toString(16).slice(1)}`;

/** @type {(colour: number, normal: Vector) => number} The normal is in the camera's axes. */
export function shaded(colour, normal) {
  return combined(colour, colour, (a) => RULES.shaded(a, dot(normal, SIZES.lamp)));
}

/** @type {HTMLCanvasElement | undefined} */
let shading;

/** The sphere's shading as translucent black, which is exact for a middling colour. */
export function shadow() {
  if (shading) return shading;
  const [side, middling] = [256, 0.45];
  const image = new ImageData(side, side);
  for (let i = 0; i < side * side; i++) {
    const [x, y] = [(2 * (i % side) + 1) / side - 1, 1 - (2 * Math.floor(i / side) + 1) / side];
    const facing = dot([x, y, Math.sqrt(Math.max(1 - x * x - y * y, 0))], SIZES.lamp);
    image.data[4 * i + 3] =
      255 * (1 - fromLight(RULES.shaded(middling, facing)) / fromLight(middling));
  }
  shading = document.createElement("canvas");
  shading.width = shading.height = side;
  shading.getContext("2d")?.putImageData(image, 0, 0);
  return shading;
}

/** @type {(film: Film, facts: Facts) => Uint32Array} */
export function faceColours(film, facts) {
  const { palette } = film.data;
  const { areas, arrivals, lit } = facts;
  const { state, layout } = facts.moment;
  const totals = new Float64Array(film.colours.length);
  for (let face = 0; face < areas.length; face++) totals[layout.polygons[face]] += areas[face];
  /** @type {Map<number, number>} A dense drawing has many faces, and few colours. */
  const known = new Map();
  const colours = new Uint32Array(layout.polygons).map((polygon, face) => {
    let colour = film.colours[polygon];
    const share = RULES.strength(totals[polygon], colour >= CHOSEN_BIT, state.pale, lit.length > 0);
    if (colour & BASE_BIT) colour &= BASE_BIT - 1;
    else if (state.colouring === "order" && film.ordered) colour = film.ordered[polygon];
    else if (state.colouring === "kind") colour = palette.kinds[facts.kind(face)];
    else if (state.colouring === "plain") colour = palette.blank;
    const level = Math.round(SHADES * clamp(arrivals ? share * arrivals[face] : share));
    if (level === SHADES) return colour;
    const key = colour * SHADES + level;
    if (!known.has(key)) known.set(key, mixed(palette.blank, colour, level / SHADES));
    return known.get(key) ?? colour;
  });
  for (const [name, fill] of FILLS) for (const face of facts[name]) colours[face] = fill;
  return colours;
}
