// The colour of each face, as 0xRRGGBB, and the lamp.

import { kindOf } from "./facts.js";
import { clamp, dot } from "./vectors.js";

/** @import { Sizes, Vector } from "./data" */
/** @import { Film, Moment } from "./film.js" */
/** @import { Witness } from "./witness.js" */

const CHOSEN_BIT = 1 << 24;

/** A face fades in over this share of its turn in a shelling. */
const FADE = 0.625;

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
export const css = (colour) => `#${(colour | CHOSEN_BIT).toString(16).slice(1)}`;

/**
 * The share of its light that a channel keeps, on a surface whose normal is in the camera's axes.
 * @type {(channel: number, normal: Vector, sizes: Sizes) => number}
 */
function brightness(channel, normal, sizes) {
  const light = clamp(sizes.ambient + sizes.diffuse * dot(normal, sizes.lamp));
  return light + (1 - light) * (channel * 0.28 + 0.32);
}

/** @type {(colour: number, normal: Vector, sizes: Sizes) => number} */
export function shaded(colour, normal, sizes) {
  return combined(colour, colour, (a) => a * brightness(a, normal, sizes));
}

/**
 * The sphere's shading as translucent black, which is exact for a middling colour.
 * @type {(sizes: Sizes) => HTMLCanvasElement}
 */
export function shadow(sizes) {
  const [side, middling] = [256, 0.45];
  const image = new ImageData(side, side);
  for (let i = 0; i < side * side; i++) {
    const [x, y] = [(2 * (i % side) + 1) / side - 1, 1 - (2 * Math.floor(i / side) + 1) / side];
    const kept = brightness(middling, [x, y, Math.sqrt(Math.max(1 - x * x - y * y, 0))], sizes);
    image.data[4 * i + 3] = 255 * (1 - fromLight(middling * kept) / fromLight(middling));
  }
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = side;
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * Each polygon's colour by its first turn in the shelling.
 * @type {(film: Film, moment: Moment) => Uint32Array}
 */
function byOrder(film, { findings }) {
  const { ramp, blank } = film.data.palette;
  const colours = new Uint32Array(film.colours.length).fill(blank);
  if (!findings) return colours;
  const { polygons } = film.layouts[findings.layout];
  for (let rank = findings.order.length - 1; rank >= 0; rank--) {
    const stop = (rank / (polygons.length - 1)) * (ramp.length - 1);
    const low = Math.min(Math.floor(stop), ramp.length - 2);
    colours[polygons[findings.order[rank]]] = mixed(ramp[low], ramp[low + 1], stop - low);
  }
  return colours;
}

/** @type {(film: Film, moment: Moment, areas: Float64Array, witness: Witness) => Uint32Array} */
export function faceColours(film, moment, areas, witness) {
  const { palette, sizes } = film.data;
  const { state, layout, findings } = moment;
  const totals = new Float64Array(film.colours.length);
  for (let face = 0; face < areas.length; face++) totals[layout.polygons[face]] += areas[face];
  const ordered = state.colouring === "order" ? byOrder(film, moment) : null;
  const colours = new Uint32Array(layout.polygons).map((polygon, face) => {
    let colour = film.colours[polygon];
    if (colour & CHOSEN_BIT) colour ^= CHOSEN_BIT;
    else if (ordered) colour = ordered[polygon];
    else if (state.colouring === "kind") colour = palette.kinds[kindOf(moment, face, areas[face])];
    else if (state.colouring === "plain") colour = palette.blank;
    const grown = clamp((totals[polygon] - sizes.pale_from) / (2 * Math.PI - sizes.pale_from));
    return mixed(colour, palette.blank, grown * sizes.palest);
  });
  if (state.shelling && findings && film.layouts[findings.layout] === layout) {
    const arrived = new Float32Array(colours.length);
    findings.order.forEach((face, rank) => {
      arrived[face] = (state.shelled * findings.order.length - rank) / FADE;
    });
    arrived.forEach((share, face) => {
      colours[face] = mixed(palette.blank, colours[face], share);
    });
  }
  for (let face = 0; witness.lit.length && face < colours.length; face++) {
    colours[face] = mixed(colours[face], palette.blank, sizes.paled);
  }
  for (const face of witness.cycle) colours[face] = palette.cycle;
  for (const face of witness.lit) colours[face] = palette.lit;
  return colours;
}
