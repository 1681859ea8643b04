// The clock: where the film is, and where it is going.

import { clamp } from "./vectors.js";

/** @import { Page } from "./data" */

/** A step back is a correction, so it is quicker. */
const BACKWARD_SPEED = 2;

export class Playback {
  /**
   * @param {Page} page
   * @param {() => void} changed Called whenever there is something new to show.
   */
  constructor({ slides, rests }, changed) {
    this.rests = rests;
    this.changed = changed;
    /** Where stepping stops: the start of each slide, and the end of each step. */
    this.stops = slides.flatMap((slide) => slide.stops);
    this.end = this.stops[this.stops.length - 1];
    this.time = 0;
    this.goal = 0;
    /** Whether it is playing through, with its rests, and not taking a step. */
    this.playing = false;
    this.clock = 0;
    this.calm = matchMedia("(prefers-reduced-motion: reduce)");
  }

  get moving() {
    return this.time !== this.goal;
  }

  /** @type {(time: number) => void} */
  seek(time) {
    this.time = this.goal = clamp(time, 0, this.end);
    this.playing = false;
    this.changed();
  }

  /**
   * Go to the next stop, for 1, or the one before, for −1. A step under way that way ends at once.
   * @type {(way: number) => boolean} Whether there was anywhere to go.
   */
  take(way) {
    const ahead = this.stops.filter((stop) => (stop - this.time) * way > 0);
    const stop = way > 0 ? ahead.shift() : ahead.pop();
    if (stop === undefined) {
      this.seek(this.time);
      return false;
    }
    if (this.calm.matches || stop === this.goal) this.seek(stop);
    else this.head(stop, false);
    return true;
  }

  /** @type {(stop: number, plays: boolean) => void} Go to a stop, playing if it is the next. */
  follow(stop, plays) {
    const way = stop - this.stops.indexOf(this.goal);
    if (!way) return;
    this.seek(plays && Math.abs(way) === 1 ? this.goal : (this.stops[stop] ?? this.end));
    if (this.time !== this.stops[stop]) this.take(Math.sign(way));
  }

  toggle() {
    if (this.moving) return this.seek(this.time);
    if (this.time === this.end) this.time = 0;
    return this.head(this.end, true);
  }

  /** @type {(goal: number, playing: boolean) => void} */
  head(goal, playing) {
    Object.assign(this, { goal, playing, clock: performance.now() });
    this.changed();
  }

  /** Move on by the time that has passed. A step does not wait through a rest. */
  tick() {
    const now = performance.now();
    // A hidden tab gets no frames, and should go on from where it was.
    const passed = Math.min((now - this.clock) / 1000, 0.5);
    this.clock = now;
    const inRest = ([from, to] = [0, 0]) => !this.playing && from <= this.time && this.time <= to;
    const [from, to] = this.rests.find(inRest) ?? [this.time, this.time];
    if (this.goal > this.time) this.time = Math.min(to + passed, this.goal);
    else this.time = Math.max(from - passed * BACKWARD_SPEED, this.goal);
  }
}
