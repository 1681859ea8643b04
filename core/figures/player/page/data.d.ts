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
  shelling: boolean;
  labels: boolean;
  far_side: boolean;
  equator: boolean;
  poles: boolean;
  longitudes: boolean;
  great_circles: boolean;
  dual: boolean;
  primal: boolean;
  legs: boolean;
  witness: boolean;
  cycle: boolean;
  ring: boolean;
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

/** What the exact tests found, for the drawing and the pole at one time. */
export interface Findings<Column = Numbers> {
  time: number;
  position: number;
  layout: number;
  order: Column;
  cycle: number[];
  region: Vector[];
  ring: number[];
}

export interface Step {
  title: string;
  note: string;
  first: number;
  last: number;
}

export interface Palette {
  kinds: number[];
  ramp: number[];
  blank: number;
  ink: number;
  guide: number;
  dual: number;
  legs: number;
  cycle: number;
  lit: number;
}

/** The fields of picture.py's Picture that the page uses, and the pen's. */
export interface Sizes {
  line_scale: number;
  line_power: number;
  line_most: number;
  flat_marks: number;
  dot: number;
  bend_dot: number;
  helper_line: number;
  seam_line: number;
  dual_line: number;
  leg_line: number;
  cycle_line: number;
  longitude_line: number;
  circle_line: number;
  face_dot: number;
  arrow_length: number;
  arrow_radius: number;
  primal_arrow: number;
  dual_arrow: number;
  leg_arrow: number;
  room: number;
  chain_room: number;
  thinnest: number;
  pale_from: number;
  palest: number;
  paled: number;
  margin: number;
  most_reach: number;
  crowd_reach: number;
  least_reach: number;
  stipples: number;
  stipple_radius: number;
  lamp: Vector;
  ambient: number;
  diffuse: number;
  chosen: number;
}

export interface Data {
  title: string;
  theme: string;
  /** The number of vertices in a key, and how many of the keys there are. */
  shape: [number, number];
  keys: Packed;
  model: Packed | null;
  stages: { last: number; layout: number }[];
  layouts: Layout<Packed>[];
  findings: Findings<Packed>[];
  steps: Step[];
  /** Stretches of time in which nothing changes. */
  rests: [number, number][];
  tracks: { [Name in keyof State]: Track<State[Name]> };
  /** The axis about which a drag turns the sphere. */
  zenith: Vector;
  /** Each polygon's colour when neighbours differ. Bit 24 marks one that holds in any colouring. */
  colours: Packed;
  /** Faces that are lit before anything moves. */
  highlight: number[];
  vertexColours: Record<number, number>;
  /** For each of the graph's vertices its label, which may be empty, or null for no dot. */
  names: (string | null)[];
  palette: Palette;
  sizes: Sizes;
}
