// What the tool would take or make, drawn over the canvas as the pointer moves.
import { amount, circle, distance, heading, plus, polyline, svgElement, toward } from "../motion/svg.js";

const GUIDE_STEP = Math.PI / 12;

export class Preview {
  #layer = svgElement("g", { class: "preview" });

  constructor(stage, camera) {
    Object.assign(this, { stage, camera });
    stage.svg.append(this.#layer);
  }

  clear() {
    this.#layer.replaceChildren();
  }

  // `start` is where a drag began, if one has. `cross` shows the keyboard's cross-hairs.
  show(tool, spot, start, cross) {
    const { em } = this.stage;
    const shapes = [start, spot].flatMap((each) => this.#glow(each, tool === "slider"));
    const path = (kind, d) => shapes.push(svgElement("path", { class: kind, d }));
    const say = (words) =>
      shapes.push(svgElement("text", { x: spot.place[0] + 0.8 * em, y: spot.place[1] - 0.7 * em }, words));
    const snapped = (value) => Math.round(value / this.camera.step) * this.camera.step;
    if (tool === "pivot" || tool === "move") {
      const at = spot.at.map(snapped);
      path("band", circle(this.stage.toScreen(at), 0.3 * em));
      say(at.map((value) => amount(value, "", 9)).join(", "));
    } else if (start && tool === "slider" && !spot.body) {
      const angle = Math.round(heading(start.place, spot.place) / GUIDE_STEP) * GUIDE_STEP;
      const length = Math.max(distance(start.place, spot.place), 3 * em);
      path("band", polyline([toward(start.place, angle, -length), toward(start.place, angle, length)]));
      say(`${Math.round(360 - (angle * 180) / Math.PI) % 180}°`);
    } else if (start) {
      path("band", polyline([start.place, spot.place]));
      if (tool === "link") say(amount(snapped(distance(start.at, spot.at)), this.stage.scene.unit, 9));
    }
    if (cross)
      path(
        "cross",
        [
          [1, 0],
          [0, 1],
        ]
          .map((way) => polyline([plus(cross, way, -em), plus(cross, way, em)]))
          .join(""),
      );
    this.#layer.replaceChildren(...shapes);
  }

  #glow(spot, both) {
    const parts = (both ? [spot?.point, spot?.body] : [spot?.point ?? spot?.body]).filter(Boolean);
    const outline = (part) =>
      this.stage.outlineOf(
        part,
        part.at.map((track) => this.stage.placeOf(track)),
      );
    return parts.map((part) => svgElement("path", { class: "glow", d: outline(part) }));
  }
}
