// The marks of the overlays' table, the axis, and a direction map's regions.

import { areaUnder, Element } from "./facts.js";
import { OVERLAYS, SIZES } from "./rules.js";
import { outOf, scaled, within } from "./vectors.js";

/** @import { Data, Level, Numbers, Vector } from "./data" */
/** @import { Facts } from "./facts.js" */
/** @import { Moment } from "./film.js" */
/** @import { Pen } from "./pen.js" */

/** In radii of the sphere. */
const POLE_DOT = 0.016;

/** @type {(facts: Facts) => Set<string>} The names of the overlays to draw. */
export function switchedOn({ moment: { state, isAttempt }, cycle, region, folded, lit }) {
  /** @type {Record<string, unknown>} */
  const switches = {
    ...state,
    witness: cycle.length,
    polar_region: region.length,
    sweep: state.shelled < 1,
    folds: folded.length,
  };
  // A folded drawing has no directed graphs.
  const on = OVERLAYS.filter(({ name, helpers }) => switches[name] && !(helpers && isAttempt));
  const names = new Set(on.map(({ name }) => name));
  return lit.length || on.some(({ helpers }) => helpers) ? names.add("helpers") : names;
}

/** @type {(pen: Pen, facts: Facts, data: Data, on: Set<string>, layer: string) => void} */
export function paintOverlays(pen, facts, { palette }, on, layer) {
  const shown = OVERLAYS.filter((overlay) => overlay.layer === layer && on.has(overlay.name));
  for (const mark of shown.flatMap((overlay) => overlay.marks)) {
    const [e, colour] = [new Element(facts, mark.domain), palette[mark.colour]];
    for (; e.index < e.count; e.index++) {
      const stops = mark.path(e)?.map((stop) => outOf(facts.frame, stop));
      if (!stops) continue;
      const near = layer === "guide" || mark.least ? [] : e.near;
      const line = near.reduce((total, v) => total + pen.radii[v], 0) / near.length || pen.base;
      const radius = Math.max(line * mark.radius, mark.least * pen.scale) * pen.lineWidth;
      if (stops.length === 1) pen.speck(stops[0], colour, radius);
      else if (mark.has_line) pen.line(stops, colour, radius);
      const [a, b] = stops.slice(-2);
      if (mark.arrow) pen.arrow(a, b, mark.arrow, colour, radius);
    }
  }
}

/**
 * The axis where the sphere does not hide it, headed north. In a flat view, a dot.
 * @type {(pen: Pen, moment: Moment, data: Data) => void}
 */
export function paintAxis(pen, { state }, { palette, map }) {
  const { radius, source } = pen.lens;
  const [colour, weight] = map ? [palette.dual, 2] : [palette.guide, 1];
  for (const sign of [1, -1]) {
    const pole = scaled(state.pole, sign);
    pen.speck(pole, colour, weight * POLE_DOT * radius);
    const [x, y, z] = scaled(within(pen.frame, pole), radius);
    const first = z <= 0 ? 1 : radius / Math.hypot(x, y);
    const last = SIZES.axis_length - 0.04;
    if (source !== null || first >= last) continue;
    const trace = [x * first, y * first, 0, x * last, y * last, 1];
    pen.stroke(trace, colour, SIZES.axis_radius * radius);
    if (sign > 0) pen.head(x * last, y * last, x * 0.008, y * 0.008, colour);
  }
}

/**
 * A direction map's levels, each over the one that holds it.
 * @type {(pen: Pen, levels: Level<Numbers>[], ink: number) => void}
 */
export function paintMap(pen, levels, ink) {
  const { context, lens } = pen;
  for (const { colour, share, sizes, corners } of levels) {
    let [first, area] = [0, 0];
    context.beginPath();
    for (const size of sizes) {
      /** @type {(i: number) => Vector} */
      const corner = (i) => {
        const at = 3 * (first + (i % size));
        return within(pen.frame, [corners[at], corners[at + 1], corners[at + 2]]);
      };
      for (let i = 0; i < size; i++) {
        const [a, b] = [corner(i), corner(i + 1)];
        const trace = lens.trace(a, b);
        area += areaUnder(a, b);
        if (!i) context.moveTo(trace[0], trace[1]);
        for (let at = 3; at < trace.length; at += 3) context.lineTo(trace[at], trace[at + 1]);
      }
      first += size;
    }
    pen.fill(colour, area < 4 * Math.PI * (share - 0.5));
  }
  for (const { colour, specks } of levels) {
    for (const speck of specks) {
      pen.speck(speck, ink, 1.3 * SIZES.speck * pen.scale * pen.lineWidth);
      pen.speck(speck, colour, SIZES.speck * pen.scale * pen.lineWidth);
    }
  }
}
