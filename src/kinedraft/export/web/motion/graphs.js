// The output's graphs against the drive, one above another, with a cursor at the frame shown.
import { amount, circle, letterSpans, polyline, svgElement } from "./svg.js";

const isShown = ({ values, span: [low, high] }, frame) => low <= values[frame] && values[frame] <= high;

export class Graphs {
  #drive = null;
  #traces = [];
  #onward = 0;
  #rows = [];
  #frame = 0;
  #cursor = svgElement("path", { class: "cursor" });

  constructor(svg) {
    this.svg = svg;
    svg.classList.add("scene", "graphs");
    new ResizeObserver(() => this.#lay()).observe(svg);
  }

  load(animation) {
    [this.#drive, this.#traces] = [animation?.drive, animation?.graphs ?? []];
    this.#onward = animation?.onward;
    this.#lay();
  }

  #lay() {
    ({ width: this.width, height: this.height } = this.svg.getBoundingClientRect());
    this.em = Number.parseFloat(getComputedStyle(this.svg).fontSize) || 16;
    this.#rows = this.#traces.map((trace, index) => this.#row(trace, index));
    this.svg.replaceChildren(this.#cursor, ...this.#rows.flatMap((row) => row.elements), ...this.#axis());
    this.draw(this.#frame);
  }

  draw(frame) {
    this.#frame = frame;
    if (!this.#rows.length || frame >= this.#drive.values.length) return;
    const x = this.#x(frame);
    this.#cursor.setAttribute(
      "d",
      polyline([
        [x, 0],
        [x, this.height - 1.2 * this.em],
      ]),
    );
    for (const { trace, y, dot, value } of this.#rows) {
      dot.setAttribute("d", isShown(trace, frame) ? circle([x, y(trace.values[frame])], 0.2 * this.em) : "");
      value.textContent = ` = ${amount(trace.values[frame], trace.unit)}`;
    }
  }

  #x(frame) {
    const [low, high] = this.#drive.span;
    return 0.6 * this.em + ((this.#drive.values[frame] - low) / (high - low)) * (this.width - 1.2 * this.em);
  }

  #row(trace, index) {
    const pitch = (this.height - 1.2 * this.em) / this.#traces.length;
    const [top, bottom] = [index * pitch + 1.25 * this.em, (index + 1) * pitch - 0.25 * this.em];
    const [low, high] = trace.span;
    const y = (value) => bottom + (high > low ? (value - low) / (high - low) : 0.5) * (top - bottom);
    const zero =
      low <= 0 && high >= 0
        ? polyline([
            [0.6 * this.em, y(0)],
            [this.width - 0.6 * this.em, y(0)],
          ])
        : "";
    const frames = [...trace.values.keys()];
    // A full turn is played from the stated instant, but plotted from 0.
    const onward = frames.slice(0, this.#onward).sort((a, b) => this.#x(a) - this.#x(b));
    const dot = svgElement("path", { class: "now" });
    const value = svgElement("tspan", { dy: "-0.21em" });
    const elements = [
      svgElement("path", { class: "axis", d: zero }),
      svgElement("path", { class: "curve back", d: this.#curve(trace, y, frames.slice(this.#onward)) }),
      svgElement("path", { class: "curve", d: this.#curve(trace, y, onward) }),
      svgElement(
        "text",
        { class: "reading", x: 0.6 * this.em, y: top - 0.4 * this.em },
        ...letterSpans(trace.label),
        value,
      ),
      dot,
    ];
    return { trace, y, dot, value, elements };
  }

  // It breaks off where it leaves its span, on the way to a limit position.
  #curve(trace, y, frames) {
    const runs = [[]];
    for (const frame of frames) {
      if (isShown(trace, frame)) runs.at(-1).push([this.#x(frame), y(trace.values[frame])]);
      else runs.push([]);
    }
    return runs
      .filter((run) => run.length)
      .map(polyline)
      .join("");
  }

  #axis() {
    if (!this.#rows.length) return [];
    const ends = [
      [0.6 * this.em, "start"],
      [this.width - 0.6 * this.em, "end"],
    ];
    return ends.map(([x, anchor], end) =>
      svgElement(
        "text",
        { class: "scale-words", x, y: this.height - 0.35 * this.em, "text-anchor": anchor },
        amount(this.#drive.span[end], this.#drive.unit),
      ),
    );
  }
}
