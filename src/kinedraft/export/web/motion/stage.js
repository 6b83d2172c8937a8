// One scene in an <svg>, a frame at a time. Every position comes from Python; this only scales it to the screen.
import { LabelRoom } from "./labels.js";
import { OUTLINES, obstaclesOf } from "./parts.js";
import { amount, letterSpans, polyline, roundBelow, setAttributes, svgElement } from "./svg.js";

export class Stage {
  scene = null;
  frame = 0;
  room = null; // what the last frame left free for more labels
  onResize = () => {};
  #camera = { extent: [0, 0, 1, 1], margin: 0 };
  #shapes = [];
  #layer = svgElement("g");
  #bar = svgElement("path", { class: "scale-bar" });
  #scale = svgElement("text", { class: "scale-words" });

  constructor(svg) {
    this.svg = svg;
    svg.classList.add("scene");
    svg.append(this.#layer, this.#bar, this.#scale);
    this.#measure();
    new ResizeObserver(() => {
      this.#measure();
      this.onResize();
    }).observe(svg);
  }

  load(scene) {
    this.scene = scene;
    this.#shapes = (scene?.parts ?? []).map((part) => ({
      part,
      outline: svgElement("path", { class: part.kind, "data-name": part.name ?? "" }),
      text: part.label && svgElement("text", { class: "label" }, ...letterSpans(part.label)),
    }));
    const texts = this.#shapes.map(({ text }) => text).filter(Boolean);
    this.#layer.replaceChildren(...this.#shapes.map(({ outline }) => outline), ...texts);
    this.#drawStill();
  }

  // Show all of an extent, with a margin in ems.
  fit(extent, margin) {
    this.#camera = { extent, margin };
    const [left, bottom, right, top] = extent;
    const least = 1e-3 * Math.max(right - left, top - bottom) || 1;
    const room = (side) => Math.max(side - 2 * margin * this.em, side / 3, 1);
    this.zoom = Math.min(
      room(this.width) / Math.max(right - left, least),
      room(this.height) / Math.max(top - bottom, least),
    );
    this.middle = [(left + right) / 2, (bottom + top) / 2];
    this.#drawStill();
  }

  toScreen([x, y]) {
    return [
      this.width / 2 + (x - this.middle[0]) * this.zoom,
      this.height / 2 - (y - this.middle[1]) * this.zoom,
    ];
  }

  toScene([x, y]) {
    return [
      this.middle[0] + (x - this.width / 2) / this.zoom,
      this.middle[1] - (y - this.height / 2) / this.zoom,
    ];
  }

  placeOf(track, frame = this.frame) {
    return this.toScreen(trackAt(this.scene.tracks[track], frame));
  }

  outlineOf(part, places) {
    return OUTLINES[part.kind](places, { em: this.em, zoom: this.zoom, size: part.size ?? 0 });
  }

  draw(frame = this.frame) {
    this.frame = frame;
    const foot = this.height - 0.8 * this.em; // where the scale is
    this.room = new LabelRoom(
      [
        {
          line: [
            [0, foot],
            [8 * this.em, foot],
          ],
          width: 0.4 * this.em,
        },
      ],
      this.width,
      this.height,
    );
    for (const { part, outline } of this.#shapes.filter((shape) => shape.part.kind !== "path")) {
      const places = part.at.map((track) => this.placeOf(track));
      outline.setAttribute("d", this.outlineOf(part, places));
      this.room.obstacles.push(...obstaclesOf(part.kind, places, this.em));
    }
    for (const shape of this.#shapes.filter(({ text }) => text)) {
      const letters = shape.part.label.reduce(
        (sum, [text, below]) => sum + text.length + 0.7 * below.length,
        0,
      );
      const size = [Math.max(1, 0.62 * letters) * this.em, this.em];
      const { at, key } = this.room.take(
        [this.placeOf(shape.part.at[0])],
        size,
        [0.45 * this.em, 1.1 * this.em],
        shape.way,
      );
      shape.way = key;
      setAttributes(shape.text, { x: at[0].toFixed(1), y: (at[1] + 0.36 * this.em).toFixed(1) });
    }
  }

  #measure() {
    ({ width: this.width, height: this.height } = this.svg.getBoundingClientRect());
    this.em = Number.parseFloat(getComputedStyle(this.svg).fontSize) || 16;
    this.fit(this.#camera.extent, this.#camera.margin);
    this.draw();
  }

  // The traced paths and the scale are the same in every frame.
  #drawStill() {
    for (const { part, outline } of this.#shapes.filter((shape) => shape.part.kind === "path")) {
      const count = Math.max(...this.scene.tracks[part.at[0]].map((values) => values.length));
      outline.setAttribute(
        "d",
        polyline(Array.from({ length: count }, (_, frame) => this.placeOf(part.at[0], frame))),
      );
    }
    const length = roundBelow((4 * this.em) / this.zoom);
    const [left, right, y] = [0.6 * this.em, 0.6 * this.em + length * this.zoom, this.height - 0.6 * this.em];
    this.#bar.setAttribute(
      "d",
      this.scene?.unit
        ? polyline([
            [left, y - 4],
            [left, y],
            [right, y],
            [right, y - 4],
          ])
        : "",
    );
    setAttributes(this.#scale, { x: right + 0.4 * this.em, y });
    this.#scale.textContent = this.scene?.unit ? amount(length, this.scene.unit) : "";
  }
}

export const trackAt = (track, frame) => track.map((values) => values[frame] ?? values[0]);

export function extentAt(scene, frame) {
  const places = scene.tracks.map((track) => trackAt(track, frame));
  const [xs, ys] = [0, 1].map((axis) => places.map((place) => place[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}
