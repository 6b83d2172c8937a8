// The numbers on the canvas, each a button that opens a small form, and the ghosts of the other assemblies.
import { button, byId } from "../dom.js";
import { obstaclesOf } from "../motion/parts.js";
import { trackAt } from "../motion/stage.js";
import { distance, heading, plus, polyline, svgElement, toward } from "../motion/svg.js";
import { editValues } from "./forms.js";
import { placeOfPoint } from "./spots.js";

const GHOSTLY = ["bar", "plate", "block", "barrel", "disc", "pin"];
const ALONG = [0.5, 0.38, 0.62, 0.26, 0.74]; // of a link: where its length may be shown
const ARC = 2.6; // ems

export class Handles {
  handles = [];
  ghosts = [];
  #layer = svgElement("g");

  constructor(stage, takeAssembly) {
    Object.assign(this, { stage, takeAssembly });
    stage.svg.firstChild.after(this.#layer);
  }

  // After the stage has drawn its frame, in the room that its letters have left.
  draw() {
    const free = this.stage.room.obstacles.length;
    const focused = byId("handles").contains(document.activeElement) && document.activeElement.title;
    this.#layer.replaceChildren();
    const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = byId("freedoms");
    const middle = offsetTop + offsetHeight / 2;
    this.stage.room.obstacles.push({
      line: [
        [offsetLeft, middle],
        [offsetLeft + offsetWidth, middle],
      ],
      width: offsetHeight / 2,
      label: true,
    });
    const placed = this.handles.filter(({ points }) =>
      points.every((name) => placeOfPoint(this.stage, name)),
    );
    const chips = [
      ...placed.map((handle) => this.#number(handle)),
      ...this.ghosts.map((ghost) => this.#ghost(ghost)),
    ];
    byId("handles").replaceChildren(...chips.map(({ chip }) => chip));
    const sizes = chips.map(({ chip }) => [chip.offsetWidth, chip.offsetHeight]);
    for (const [index, { chip, anchors, gaps }] of chips.entries()) {
      const { at } = this.stage.room.take(
        anchors,
        sizes[index],
        gaps.map((gap) => gap * this.stage.em),
      );
      Object.assign(chip.style, { left: `${at[0]}px`, top: `${at[1]}px` });
      if (chip.title === focused) chip.focus();
    }
    this.stage.room.obstacles.length = free;
  }

  #number(handle) {
    const [first, second] = handle.points.map((name) => placeOfPoint(this.stage, name));
    const chip = button(
      handle.label,
      () => editValues(handle, [chip.offsetLeft, chip.offsetTop]),
      `handle ${handle.kind}`,
    );
    Object.assign(chip, { title: handle.name, ariaLabel: `${handle.name}: ${handle.label}` });
    if (handle.kind === "length")
      return {
        chip,
        anchors: ALONG.map((share) => plus(first, plus(second, first, -1), share)),
        gaps: [0.3],
      };
    if (handle.kind === "angle" && second && /^-?[\d.]+°$/.test(handle.label)) {
      return {
        chip,
        anchors: [this.#arc(first, second, Number.parseFloat(handle.label))],
        gaps: [0.2, 0.7, 1.3, 2],
      };
    }
    return { chip, anchors: [first], gaps: [0.6, 1.3, 2, 2.8] };
  }

  // From +x to the link. Returns the middle of the arc.
  #arc(centre, tip, degrees) {
    const radius = Math.min(ARC * this.stage.em, 0.7 * distance(centre, tip));
    const turned = (Math.PI * 2 - heading(centre, tip)) % (Math.PI * 2);
    const sweep = degrees < 0 ? turned - Math.PI * 2 : degrees % 360 && turned;
    const arc = Array.from({ length: 25 }, (_, step) => toward(centre, (-sweep * step) / 24, radius));
    const level = [centre, toward(centre, 0, 1.25 * radius)];
    this.#layer.append(svgElement("path", { class: "marker", d: polyline(level) + polyline(arc) }));
    this.stage.room.obstacles.push(
      ...obstaclesOf("rail", [...level, arc[0], arc[8], arc[16], arc[24]], this.stage.em),
    );
    return arc[12];
  }

  #ghost({ point, scene }) {
    const { stage } = this;
    const placesOf = (part) => part.at.map((track) => stage.toScreen(trackAt(scene.tracks[track], 0)));
    const own = stage.scene.tracks.map((_, track) => stage.placeOf(track));
    const elsewhere = (place) => own.every((other) => distance(place, other) > 1);
    const parts = scene.parts.filter((part) => GHOSTLY.includes(part.kind) && placesOf(part).some(elsewhere));
    const d = parts.map((part) => stage.outlineOf(part, placesOf(part))).join("");
    this.#layer.append(
      svgElement(
        "g",
        { class: "ghost", "data-point": point },
        svgElement("path", { d }),
        svgElement("path", { class: "reach", d }),
      ),
    );
    const chip = button(`other ${point}`, () => this.takeAssembly(point), "handle other");
    chip.title = `Take the assembly with ${point} here`;
    const [x, y] = placesOf(scene.parts.findLast(({ name, label }) => label && name === point))[0];
    const within = (value, side) => Math.max(1.5 * stage.em, Math.min(side - 1.5 * stage.em, value));
    return { chip, anchors: [[within(x, stage.width), within(y, stage.height)]], gaps: [0.5, 1.2] };
  }
}
