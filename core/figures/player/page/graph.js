// The graph itself: faces, edges, vertices and their names.

import { SIZES } from "./rules.js";
import { clamp } from "./vectors.js";

/** @import { Data, Layout } from "./data" */
/** @import { Facts } from "./facts.js" */
/** @import { Moment } from "./film.js" */
/** @import { Pen } from "./pen.js" */

/** A named vertex's radius, as a multiple of a line's, and at most as a share of the rim's. */
const [PLATE, LARGEST_PLATE] = [7.5, 0.07];

/**
 * A face around the hidden centre fills the disc. Every other is pressed into it, and folded faces
 * lie on top.
 * @type {(pen: Pen, facts: Facts, colours: Uint32Array, fromBelow: Float64Array) => void}
 */
export function paintFaces(pen, { moment: { layout }, areas, folded }, colours, fromBelow) {
  const { context, raster } = pen;
  const { polygons } = layout;
  const outer = fromBelow.findIndex((area, face) => areas[face] - area > 2 * Math.PI);
  pen.disc(0, 0, colours[outer], pen.lens.radius);
  /** @type {(face: number) => boolean} Where faces overlap, several do. */
  const holdsCentre = (face) => Math.abs(areas[face] - fromBelow[face]) > 2 * Math.PI;
  /** @type {Map<number, number[]>} Changing colour costs more than a small face does. */
  const byColour = new Map();
  for (const face of layout.byPolygon) {
    const isDisc = polygons[face] === polygons[outer] && colours[face] === colours[outer];
    if (isDisc || holdsCentre(face) || raster?.face(layout, face, colours[face])) continue;
    if (isHidden(pen, layout, face)) continue;
    if (!byColour.get(colours[face])?.push(face)) byColour.set(colours[face], [face]);
  }
  for (const [colour, faces] of byColour) {
    pen.dip(colour);
    // The triangles of one polygon share a path, or a hairline would show between them.
    faces.forEach((face, i) => {
      if (i === 0 || polygons[faces[i - 1]] !== polygons[face]) context.beginPath();
      outline(pen, layout, face);
      if (i + 1 === faces.length || polygons[faces[i + 1]] !== polygons[face]) context.fill();
    });
  }
  raster?.flush();
  for (const face of folded) {
    context.beginPath();
    outline(pen, layout, face);
    pen.fill(colours[face], holdsCentre(face));
  }
}

/** @type {(pen: Pen, layout: Layout, face: number) => void} */
function outline(pen, { starts, corners, sides, edges }, face) {
  let reached = -1;
  for (let side = starts[face]; side < starts[face + 1]; side++) {
    const trace = pen.traceOf(sides[side]);
    const last = trace.length - 3;
    const forward = edges[2 * sides[side]] === corners[side];
    for (let i = corners[side] === reached ? 3 : 0; i <= last; i += 3) {
      const at = forward ? i : last - i;
      if (i) pen.context.lineTo(trace[at], trace[at + 1]);
      else pen.context.moveTo(trace[at], trace[at + 1]);
    }
    reached = edges[2 * sides[side] + Number(forward)];
  }
}

/**
 * Whether a face's sides are out of sight, and too far to one side to go round the picture.
 * @type {(pen: Pen, layout: Layout, face: number) => boolean}
 */
function isHidden(pen, { starts, corners, sides }, face) {
  const first = pen.points[corners[starts[face]]];
  for (let side = starts[face]; side < starts[face + 1]; side++) {
    const point = pen.points[corners[side]];
    if (!pen.hides(sides[side]) || first[0] * point[0] + first[1] * point[1] <= 0) return false;
  }
  return true;
}

/** @type {(pen: Pen, moment: Moment, ink: number) => void} */
export function paintEdges(pen, { layout: { edges, kinds, chosen } }, ink) {
  for (let edge = 0; edge < kinds.length; edge++) {
    if (kinds[edge] !== 1 || pen.hides(edge)) continue;
    const radius = (pen.radii[edges[2 * edge]] + pen.radii[edges[2 * edge + 1]]) / 2;
    if (pen.raster?.edge(edge, ink, radius * pen.lineWidth)) continue;
    pen.stroke(pen.traceOf(edge), ink, radius * pen.lineWidth);
  }
  pen.raster?.flush();
  for (const [key, colour] of Object.entries(chosen)) {
    const edge = Number(key);
    const line = (pen.radii[edges[2 * edge]] + pen.radii[edges[2 * edge + 1]]) / 2;
    const radius = Math.max(line, SIZES.hairline * pen.scale) * SIZES.chosen_line;
    pen.stroke(pen.traceOf(edge), colour, radius * pen.lineWidth);
  }
}

/** @type {(pen: Pen, moment: Moment, data: Data, ink: number, labels: boolean) => void} */
export function paintVertices(
  pen,
  { layout, state, points },
  { names, vertexColours },
  ink,
  labels,
) {
  const { lens } = pen;
  // A bend is a corner of a drawn edge, which a dot of the line's own width rounds off.
  for (const v of state.seam ? [] : layout.bends)
    pen.speck(points[v], ink, pen.lineWidth * pen.radii[v]);
  for (const v of pen.dotSize ? layout.own : []) {
    const point = pen.points[v];
    const name = names[v];
    if (name === null || !lens.sees(point)) continue;
    const colour = vertexColours[v] ?? ink;
    const radius = SIZES.dot * pen.radii[v] * pen.dotSize;
    if (!labels && !(v in vertexColours) && pen.raster?.vertex(v, ink, radius)) continue;
    const [x, y] = lens.place(point);
    if (labels && name) {
      const roomy = Math.min(PLATE * pen.base, LARGEST_PLATE * lens.radius);
      plate(pen, x, y, name, colour, roomy * clamp((1.5 * pen.radii[v]) / pen.base) * pen.dotSize);
    } else {
      pen.disc(x, y, colour, radius * (v in vertexColours ? SIZES.chosen_dot : 1));
    }
  }
  pen.raster?.flush();
}

/**
 * A dot made as wide as the name on it.
 * @type {(pen: Pen, x: number, y: number, name: string, colour: number, radius: number) => void}
 */
function plate(pen, x, y, name, colour, radius) {
  const { context } = pen;
  // Browsers cache a font for each size, and a morph would ask for thousands.
  context.font = `500 ${Math.max(Math.round(1.25 * radius), 1)}px system-ui, sans-serif`;
  const width = Math.min(context.measureText(name).width, pen.lens.radius);
  const half = Math.max(width / 2 - 0.6 * radius, 0);
  pen.dip(colour);
  context.beginPath();
  context.arc(x - half, y, radius, Math.PI / 2, -Math.PI / 2);
  context.arc(x + half, y, radius, -Math.PI / 2, Math.PI / 2);
  context.fill();
  const light = 0.3 * (colour >> 16) + 0.6 * ((colour >> 8) & 255) + 0.1 * (colour & 255);
  pen.dip(light > 150 ? 0 : 0xffffff);
  context.textAlign = "center";
  context.fillText(name, x, y + 0.45 * radius, pen.lens.radius);
}
