// Play, the scrubber, and the diagrams that move beside the mechanism. The editor and the offline page share it.
import { Graphs } from "./graphs.js";
import { Stage, extentAt } from "./stage.js";
import { amount, svgElement } from "./svg.js";

const CYCLE_SECONDS = 6;
const PACES = [
  ["¼×", 0.25],
  ["½×", 0.5],
  ["1×", 1],
  ["2×", 2],
];

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export class Player {
  animation = null;
  frame = 0;
  playing = false;
  onFrame = () => {}; // draws the mechanism
  #request = 0;
  #button = element("button", { type: "button", id: "play", textContent: "Play" });
  #scrubber = element("input", { type: "range", id: "scrubber", min: 0, ariaLabel: "Position of the drive" });
  #reading = element("span", { id: "reading" });
  #pace = element(
    "select",
    { ariaLabel: "Speed of playing" },
    ...PACES.map(([text, value]) => new Option(text, value, value === 1, value === 1)),
  );

  // `controls` and `diagrams` are the elements to fill.
  constructor(controls, diagrams) {
    const panels = ["Velocity", "Acceleration", "Output"].map((title) =>
      element(
        "div",
        { className: "diagram", role: "img", ariaLabel: title },
        element("h3", {}, title),
        svgElement("svg"),
      ),
    );
    diagrams.append(...panels);
    controls.prepend(this.#button, this.#scrubber, this.#reading, this.#pace);
    this.polygons = panels.slice(0, 2).map((panel) => new Stage(panel.lastChild));
    this.graphs = new Graphs(panels[2].lastChild);
    this.#button.addEventListener("click", () => this.play(!this.playing));
    this.#scrubber.addEventListener("input", () => this.hold(this.#scrubber.valueAsNumber));
    this.load(null);
  }

  get count() {
    return this.animation?.drive?.values.length ?? 0;
  }

  get atStated() {
    return !this.playing && this.frame === (this.animation?.stated ?? 0);
  }

  load(animation) {
    this.animation = animation;
    this.#scrubber.max = Math.max(this.count - 1, 0);
    for (const control of [this.#button, this.#scrubber, this.#pace]) control.disabled = !this.count;
    this.#button.title = animation?.note ?? "";
    this.polygons.forEach((stage, index) => {
      stage.svg.parentNode.classList.toggle("empty", !animation?.polygons[index]);
      stage.load(animation?.polygons[index] ?? null);
    });
    this.graphs.svg.parentNode.classList.toggle("empty", !animation?.graphs.length);
    this.graphs.load(animation);
    this.frame = animation?.stated ?? 0;
    this.play(this.playing && this.count > 0);
  }

  // At the stated instant each polygon fills its panel. In motion it keeps one scale for the whole cycle.
  rest() {
    this.hold(this.animation?.stated ?? 0);
  }

  hold(frame) {
    this.frame = frame;
    this.play(false);
  }

  step(frames) {
    if (this.count) this.hold((this.frame + frames + this.count) % this.count);
  }

  play(playing) {
    this.playing = playing;
    this.#button.textContent = playing ? "Pause" : "Play";
    cancelAnimationFrame(this.#request);
    for (const stage of this.polygons.filter(({ scene }) => scene)) {
      stage.svg.classList.toggle("resting", this.atStated);
      stage.fit(this.atStated ? extentAt(stage.scene, this.frame) : stage.scene.extent, 1.7);
    }
    this.#draw();
    if (playing) this.#advance(this.frame, null);
  }

  #advance(position, before) {
    this.#request = requestAnimationFrame((now) => {
      const seconds = Math.min((now - (before ?? now)) / 1000, 0.1);
      const next = (position + (seconds * this.#pace.value * this.count) / CYCLE_SECONDS) % this.count;
      this.frame = Math.floor(next);
      this.#draw();
      this.#advance(next, now);
    });
  }

  #draw() {
    const drive = this.animation?.drive;
    const value = drive ? amount(drive.values[this.frame], drive.unit, 4) : "";
    const [letter, index] = drive?.label[0] ?? [];
    this.#reading.replaceChildren(
      ...(drive ? [element("i", {}, letter), element("sub", {}, index), ` = ${value}`] : []),
    );
    this.#scrubber.value = this.frame;
    this.#scrubber.ariaValueText = value;
    for (const stage of this.polygons) stage.draw(this.frame);
    this.graphs.draw(this.frame);
    this.onFrame(this.frame);
  }
}
