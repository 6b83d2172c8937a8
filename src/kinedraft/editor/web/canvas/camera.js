// Which part of the plane the canvas shows. It stays still unless the drawing leaves it or shrinks.
import { polyline, roundBelow, svgElement } from "../motion/svg.js";

const BLANK = [-250, -100, 450, 500];
const MARGIN = 2.9; // ems
const SMALL = 0.68; // of the canvas

export const joined = (a, b) => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

export class Camera {
  onMove = () => {};
  #wanted = null; // the extent of the drawing
  #byHand = false;
  #grid = [svgElement("path"), svgElement("path")];

  constructor(stage) {
    this.stage = stage;
    stage.svg.prepend(svgElement("g", { class: "grid" }, ...this.#grid));
    stage.onResize = () => this.#moved();
  }

  // What lengths and places snap to: 1 or 5 times a power of ten.
  get step() {
    const step = roundBelow((1.2 * this.stage.em) / this.stage.zoom);
    return step.toExponential().startsWith("2") ? step / 2 : step;
  }

  fit(extent = this.#wanted) {
    [this.#wanted, this.#byHand] = [extent, false];
    const [left, bottom, right, top] = extent ?? BLANK;
    // One point alone gives no size.
    this.#show(
      right - left || top - bottom
        ? (extent ?? BLANK)
        : BLANK.map((side, index) => side + (index % 2 ? top : left)),
    );
  }

  // With `closely`, it also comes nearer to a drawing that has become small.
  follow(extent, closely) {
    this.#wanted = extent;
    if (this.#byHand || !extent) return;
    const { width, height, em } = this.stage;
    const [[left, bottom], [right, top]] = [extent.slice(0, 2), extent.slice(2)].map((at) =>
      this.stage.toScreen(at),
    );
    const margin = closely ? em : 0;
    const inside = left >= margin && top >= margin && right <= width - margin && bottom <= height - margin;
    if (!inside || (closely && Math.max((right - left) / width, (bottom - top) / height) < SMALL)) this.fit();
  }

  // About a place on the screen, which then moves `by` so many pixels.
  zoom(factor, about, by = [0, 0]) {
    const { width, height, zoom } = this.stage;
    if (zoom * factor < 1e-7 || zoom * factor > 1e10) return;
    const corner = (at) =>
      this.stage.toScene(at.map((value, axis) => about[axis] + (value - by[axis] - about[axis]) / factor));
    this.#byHand = true;
    this.#show([...corner([0, height]), ...corner([width, 0])], 0);
  }

  #show(extent, margin = MARGIN) {
    this.stage.fit(extent, margin);
    this.stage.draw();
    this.#moved();
  }

  #moved() {
    const { width, height, zoom } = this.stage;
    const [origin, pitch] = [this.stage.toScreen([0, 0]), roundBelow((6 * this.stage.em) / zoom) * zoom];
    const across = (y) =>
      polyline([
        [0, Math.round(y) + 0.5],
        [width, Math.round(y) + 0.5],
      ]);
    const down = (x) =>
      polyline([
        [Math.round(x) + 0.5, 0],
        [Math.round(x) + 0.5, height],
      ]);
    const every = (through, length) =>
      Array.from({ length: length / pitch + 2 }, (_, n) => (through % pitch) + n * pitch);
    this.#grid[0].setAttribute(
      "d",
      [...every(origin[0], width).map(down), ...every(origin[1], height).map(across)].join(""),
    );
    this.#grid[1].setAttribute("d", down(origin[0]) + across(origin[1]));
    this.onMove();
  }
}
