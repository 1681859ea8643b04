// What data.py writes into the page. Times are in seconds, and colours are 0xRRGGBB.

export type Vector = [number, number, number];

/** Little-endian numbers in base64. */
export interface Packed {
  type: "uint8" | "uint16" | "uint32" | "float32";
  bytes: string;
}

export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float32Array;

/** Numbers are blended from one time to the next. Anything else holds until the next. */
export interface Track<Value> {
  times: number[];
  values: Value[];
}

/** All that can change with time. */
export interface State {
  /** A fractional index into the keys. */
  position: number;
  pole: Vector;
  eye: Vector;
  up: Vector;
  /** How far the camera has drawn back, to fit a model. */
  size: number;
  view: string;
  colouring: string;
  zoom: number;
  line_width: number;
  dot_size: number;
  inflate: number;
  shelled: number;
  /** Places in `cues` and `boards`. */
  cue: string;
  board: string;
  labels: boolean;
  far_side: boolean;
  pale: boolean;
  /** Each overlay has a switch by its name. The script reads these itself. */
  poles: boolean;
  witness: boolean;
  seam: boolean;
}

/** A triangulation; or, if nothing shows the triangles, the graph with its own faces. */
export interface Layout<Column = Numbers> {
  /** Where each face's sides start among the next two, and where the last one's end. */
  starts: Column;
  /** The vertex that each side leaves. A face's sides make closed walks. */
  corners: Column;
  /** The edge of each side. */
  sides: Column;
  polygons: Column;
  /** The faces, with those of each polygon together. */
  byPolygon: Column;
  edges: Column;
  /** For each edge: 0 a helper, 1 the graph's, 2 a helper on the seam. */
  kinds: Column;
  /** The graph's own vertices. */
  own: Column;
  bends: Column;
  /** Edges that have a colour of their own, and that colour. */
  chosen: Record<number, number>;
}

/** What a step shows of the exact tests: see findings.py. */
export interface Cue<Column = Numbers> {
  layout: number | null;
  turns: Column | null;
  cycle: number[];
  ring: number[];
  flat: boolean;
}

/** Verdicts or a legend: see board.py. */
export interface Board {
  rows: [string, string, boolean][];
  gauge: number | null;
  swatches: string[];
}

/** The part of a direction map that is of some level or a better one. */
export interface Level<Column> {
  colour: number;
  share: number;
  /** The corners of each closed border, and then their coordinates. */
  sizes: number[];
  corners: Column;
  specks: Vector[];
}

/** Text and formulas. A formula's path is in thousandths of an em, and its width in ems. */
export type Words = (string | { source: string; width: number; path: string })[];

export interface Step {
  title: Words;
  note: Words;
  first: number;
  last: number;
}

export interface Palette {
  kinds: number[];
  blank: number;
  ink: number;
  guide: number;
  dual: number;
  legs: number;
  pale_ink: number;
}

export interface Page {
  theme: string;
  fps: number;
  slides: { stops: number[]; films: Data[] }[];
  /** Stretches of time in which nothing changes. */
  rests: [number, number][];
}

/** One picture of a slide. */
export interface Data {
  title: Words;
  note: Words;
  /** Whether the first step's caption is shown before that step begins. */
  opensWithStep: boolean;
  hasTriangles: boolean;
  /** The number of vertices in a key, and how many of the keys there are. */
  shape: [number, number];
  keys: Packed;
  model: Packed | null;
  /** Each vertex's distance from the centre in the polyhedron. */
  radii: Packed | null;
  stages: { last: number; layout: number }[];
  layouts: Layout<Packed>[];
  cues: Cue<Packed>[];
  boards: Board[];
  steps: Step[];
  map: Level<Packed>[] | null;
  /** The first frame's cycle and its polar region, and each polygon's colour by its shelling. */
  cycle: number[];
  region: Vector[];
  ordered: Packed | null;
  tracks: { [Name in keyof State]: Track<State[Name]> };
  /** Each polygon's colour when neighbours differ, with the two bits of colours.js. */
  colours: Packed;
  /** Faces that are lit before anything moves. */
  highlight: number[];
  vertexColours: Record<number, number>;
  /** For each of the graph's vertices its label, which may be empty, or null for no dot. */
  names: (string | null)[];
  palette: Palette;
}
