// The picture's rules, which script.py writes out from core/picture/.

import type { Palette, Vector } from "./data";
import type { Element } from "./facts.js";

/** The fields of sizes.py's Picture that the page reads itself. */
export const SIZES: Record<
  | "flat_marks"
  | "dot"
  | "chosen_line"
  | "chosen_dot"
  | "arrow_length"
  | "arrow_radius"
  | "hairline"
  | "speck"
  | "axis_length"
  | "axis_radius"
  | "chain_room",
  number
> & { lamp: Vector };

export const FILLS: ["cycle" | "ring" | "lit" | "folded", number][];

/** The functions of rules.py. */
export const RULES: {
  line_radius(vertices: number): number;
  thinning(room: number): number;
  rim_height(summit: number, vertices: number, source: number, zoom: number): number;
  eastward(a: Vector, b: Vector): number;
  face_kind(eastward_sides: number, everted: boolean): number;
  is_clockwise(a: Vector, b: Vector, c: Vector): boolean;
  inner_point(a: Vector, b: Vector, c: Vector, everted: boolean): Vector;
  arrival(turn: number, turns: number, shelled: number): number;
  strength(area: number, chosen: boolean, pale: boolean, lit: boolean): number;
  shaded(colour: number, facing: number): number;
  swept_longitude(eye: Vector, shelled: number): Vector;
};

export type Domain = "vertices" | "edges" | "sides" | "faces" | "region" | number;

export interface Mark {
  domain: Domain;
  /** Its points for one element, with the pole up; or null if it is not there. */
  path(e: Element): Vector[] | null;
  colour: Exclude<keyof Palette, "kinds">;
  radius: number;
  least: number;
  arrow: number;
  has_line: boolean;
}

export const OVERLAYS: { name: string; layer: string; helpers: boolean; marks: Mark[] }[];
