// The small faces, thin edges and small dots of a dense drawing, written straight into pixels.
//
// A canvas spends far longer on setting up such a shape than on its few pixels. Each method here
// takes a shape if it is small enough, and says whether it did. The pen draws the others.

/** @import { Layout } from "./data" */
/** @import { Pen } from "./pen.js" */

/** The largest radius of a line or a dot that is taken, in pixels. */
const LARGEST = 2.5;

/** @type {(colour: number) => number} From 0xRRGGBB to a pixel's bytes, less its opacity. */
const bytesOf = (colour) => ((colour & 255) << 16) | (colour & 0xff00) | ((colour >> 16) & 255);

const layer = document.createElement("canvas");
let image = new ImageData(1, 1);

export class Raster {
  /** @param {Pen} pen */
  constructor({ context, lens, points, edges }) {
    const reach = Math.ceil(lens.radius + LARGEST);
    this.context = context;
    this.edges = edges;
    this.width = 2 * Math.min(reach, context.canvas.width >> 1) || 1;
    this.height = 2 * Math.min(reach, context.canvas.height >> 1) || 1;
    if (image.width !== this.width || image.height !== this.height) {
      image = new ImageData(this.width, this.height);
      Object.assign(layer, { width: this.width, height: this.height });
    }
    this.pixels = new Uint32Array(image.data.buffer);
    this.isEmpty = true;
    /** The vertices' places, with the middles of pixels at whole numbers. */
    this.xs = new Float64Array(points.length);
    this.ys = new Float64Array(points.length);
    for (let v = 0; v < points.length; v++) {
      const scale = lens.scale(points[v][2]);
      this.xs[v] = points[v][0] * scale + this.width / 2 - 0.5;
      this.ys[v] = points[v][1] * scale + this.height / 2 - 0.5;
    }
    this.isChord = new Uint8Array(edges.length / 2);
    for (let edge = 0; edge < this.isChord.length; edge++) {
      const isChord = lens.isChord(points[edges[2 * edge]], points[edges[2 * edge + 1]]);
      this.isChord[edge] = isChord ? 1 : 0;
    }
  }

  /**
   * Fill the pixels whose middles a triangle holds.
   * @type {(layout: Layout, face: number, colour: number) => boolean}
   */
  face({ starts, corners, sides }, face, colour) {
    const { xs, ys, isChord, pixels, width } = this;
    const at = starts[face];
    if (starts[face + 1] - at !== 3) return false;
    if (!(isChord[sides[at]] && isChord[sides[at + 1]] && isChord[sides[at + 2]])) return false;
    const pixel = bytesOf(colour) | (255 << 24);
    const top = Math.min(ys[corners[at]], ys[corners[at + 1]], ys[corners[at + 2]]);
    const bottom = Math.max(ys[corners[at]], ys[corners[at + 1]], ys[corners[at + 2]]);
    for (let y = Math.max(Math.ceil(top), 0); y < bottom && y < this.height; y++) {
      let left = width;
      let right = -1;
      for (let i = 0; i < 3; i++) {
        const a = corners[at + i];
        const b = corners[at + ((i + 1) % 3)];
        if (ys[a] <= y === ys[b] <= y) continue;
        const x = xs[a] + ((xs[b] - xs[a]) * (y - ys[a])) / (ys[b] - ys[a]);
        left = Math.min(left, x);
        right = Math.max(right, x);
      }
      for (let x = Math.max(Math.ceil(left), 0); x <= right && x < width; x++) {
        pixels[y * width + x] = pixel;
      }
    }
    this.isEmpty = false;
    return true;
  }

  /**
   * Walk along an edge's longer extent, and ink each pixel across it by the share that is covered.
   * @type {(edge: number, colour: number, radius: number) => boolean}
   */
  edge(edge, colour, radius) {
    if (!this.isChord[edge] || radius > LARGEST) return false;
    const a = this.edges[2 * edge];
    const b = this.edges[2 * edge + 1];
    const isSteep = Math.abs(this.ys[b] - this.ys[a]) > Math.abs(this.xs[b] - this.xs[a]);
    const along = isSteep ? this.ys : this.xs;
    const across = isSteep ? this.xs : this.ys;
    const slope = (across[b] - across[a]) / (along[b] - along[a]) || 0;
    const half = radius * Math.sqrt(1 + slope * slope);
    const first = Math.min(along[a], along[b]);
    const last = Math.max(along[a], along[b]);
    const bytes = bytesOf(colour);
    for (let i = Math.round(first); i < last + 0.5; i++) {
      const length = Math.min(i + 0.5, last) - Math.max(i - 0.5, first);
      const middle = across[a] + slope * (i - along[a]);
      for (let j = Math.round(middle - half); j < middle + half + 0.5; j++) {
        const breadth = Math.min(j + 0.5, middle + half) - Math.max(j - 0.5, middle - half);
        this.ink(isSteep ? j : i, isSteep ? i : j, bytes, length * breadth);
      }
    }
    return true;
  }

  /** @type {(vertex: number, colour: number, radius: number) => boolean} */
  vertex(vertex, colour, radius) {
    if (radius > LARGEST) return false;
    const x = this.xs[vertex];
    const y = this.ys[vertex];
    // A dot that is smaller than a pixel is drawn as large as one, and fainter.
    const reach = Math.max(radius, 0.5) + 0.5;
    const strength = Math.min(4 * radius * radius, 1);
    for (let j = Math.ceil(y - reach); j < y + reach; j++) {
      for (let i = Math.ceil(x - reach); i < x + reach; i++) {
        const share = Math.min(reach - Math.sqrt((i - x) ** 2 + (j - y) ** 2), 1);
        if (share > 0) this.ink(i, j, bytesOf(colour), share * strength);
      }
    }
    return true;
  }

  /**
   * Make a pixel more opaque. All that is inked between two flushes has one colour.
   * @type {(x: number, y: number, bytes: number, share: number) => void}
   */
  ink(x, y, bytes, share) {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return;
    const at = y * this.width + x;
    const opacity = this.pixels[at] >>> 24;
    this.pixels[at] = bytes | ((opacity + (255 - opacity) * share + 0.5) << 24);
    this.isEmpty = false;
  }

  /** Lay what has been taken over the canvas. */
  flush() {
    if (this.isEmpty) return;
    layer.getContext("2d")?.putImageData(image, 0, 0);
    this.context.drawImage(layer, -this.width / 2, -this.height / 2);
    this.pixels.fill(0);
    this.isEmpty = true;
  }
}
