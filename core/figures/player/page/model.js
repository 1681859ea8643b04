// A polyhedron, or a model on its way to the sphere. It need not be convex, so it is painted from
// back to front.

import { shaded } from "./colours.js";
import { SIZES } from "./rules.js";
import { cross, norm, scaled, sum, unit, within } from "./vectors.js";

/** @import { Vector } from "./data" */
/** @import { Film, Moment } from "./film.js" */
/** @import { Pen } from "./pen.js" */

/** A small mesh's faces are cut into about this many pieces in all, so that they can bend. */
const PIECES = 2000;

/** @type {(corners: Vector[], s: number, t: number) => Vector} */
const inside = ([a, b, c], s, t) => sum(sum(b, s, c, t), 1, a, 1 - s - t);

/**
 * A triangle cut into a grid: the pieces' corners, as steps toward its second and third corner.
 * @type {(cuts: number) => number[][][]}
 */
function grid(cuts) {
  const pieces = [];
  for (let i = 0; i < cuts; i++) {
    for (let j = 0; i + j < cuts; j++) {
      const [across, up] = [
        [i + 1, j],
        [i, j + 1],
      ];
      pieces.push([[i, j], across, up]);
      if (i + j + 1 < cuts) pieces.push([across, [i + 1, j + 1], up]);
    }
  }
  return pieces;
}

/** @type {(pen: Pen, moment: Moment, film: Film, colours: Uint32Array, isPolyhedron: boolean) => void} */
export function paintModel(pen, { state, layout }, { data, model, radii }, colours, isPolyhedron) {
  const { context, frame, lens } = pen;
  const { palette } = data;
  const inflated = isPolyhedron ? 0 : state.inflate;
  const cuts = Math.ceil(Math.sqrt(PIECES / colours.length));
  const pieces = grid(cuts);
  /** @type {(v: number) => Vector} */
  const solid = (v) =>
    model && !isPolyhedron
      ? within(frame, [model[3 * v], model[3 * v + 1], model[3 * v + 2]])
      : scaled(pen.points[v], radii?.[v] ?? 1);
  /** @type {(flat: Vector, round: Vector) => Vector} */
  const swollen = (flat, round) =>
    scaled(sum(flat, 1 - inflated, unit(round), inflated), lens.radius);
  /** @type {{ depth: number, paint: () => void }[]} */
  const shapes = [];
  /** @type {Map<number, number>} The depth at which each vertex in sight is painted. */
  const dots = new Map();
  colours.forEach((colour, face) => {
    const corners = [...layout.corners.subarray(3 * face, 3 * face + 3)];
    const [flat, round] = [corners.map(solid), corners.map((v) => pen.points[v])];
    const radius = (corners.reduce((total, v) => total + pen.radii[v], 0) / 3) * state.line_width;
    for (const piece of pieces) {
      const spots = piece.map(([i, j]) =>
        swollen(inside(flat, i / cuts, j / cuts), inside(round, i / cuts, j / cuts)),
      );
      const [a, b, c] = spots;
      const [x, y, z] = unit(cross(sum(b, 1, a, -1), sum(c, 1, a, -1)));
      if (z >= 0) continue;
      const depth = (a[2] + b[2] + c[2]) / 3;
      const paint = () => {
        pen.dip(shaded(colour, [x, -y, -z]));
        context.lineWidth = 1;
        context.beginPath();
        for (const spot of spots) context.lineTo(spot[0], spot[1]);
        context.closePath();
        context.fill();
        context.stroke();
      };
      shapes.push({ depth, paint });
      // Marks are brought forward by about a piece, or the pieces beside them would cover them.
      const front = depth - norm(sum(b, 1, a, -1)) - norm(sum(c, 1, a, -1));
      const [i, j] = piece[0];
      const onSide = piece[1][1] === j ? [j === 0, i + j + 1 === cuts, i === 0] : [];
      onSide.forEach((borders, side) => {
        const [p, q] = [spots[side], spots[(side + 1) % 3]];
        if (borders && onSide[(side + 2) % 3])
          dots.set(corners[side], Math.min(dots.get(corners[side]) ?? front, front));
        if (!borders || layout.kinds[layout.sides[3 * face + side]] !== 1) return;
        const trace = [p[0], p[1], 0, q[0], q[1], 1];
        shapes.push({ depth: front, paint: () => pen.stroke(trace, palette.ink, radius) });
      });
    }
  });
  for (const v of layout.own.filter((v) => dots.has(v))) {
    const [x, y] = swollen(solid(v), pen.points[v]);
    const radius = SIZES.dot * pen.radii[v] * state.dot_size;
    shapes.push({
      depth: (dots.get(v) ?? 0) - radius,
      paint: () => pen.disc(x, y, palette.ink, radius),
    });
  }
  context.lineJoin = context.lineCap = "round";
  for (const shape of shapes.sort((p, q) => q.depth - p.depth)) shape.paint();
}
