// The tools. A press and a release, by pointer or keyboard, become one gesture for the server.
import { byId, told } from "../dom.js";
import { manuscript } from "../manuscript.js";
import { distance, plus } from "../motion/svg.js";
import { editLetter } from "./forms.js";
import { draggedTrack, frameNearest } from "./posing.js";
import { Preview } from "./preview.js";
import { spotAt } from "./spots.js";

const HINTS = {
  select: "Click a number to change it, or a point to rename it. Drag the crank or a pivot.",
  pivot: "Click to place a fixed pivot.",
  link: "Drag from one end of the link to the other. Ends that meet are pinned.",
  slider: "Drag from a pin along its guide, or to the link that it slides on.",
  point: "Click on a link, or drag from the link to the point's place.",
  drive: "Click the link or slider that drives the mechanism.",
  erase: "Click a point, a link or a slider.",
};
const DRAG = 5; // pixels

export class Tools {
  name = "select";
  #held = null; // { tool, start, last, track } from a press until its gesture is made

  constructor(canvas) {
    Object.assign(this, { canvas, stage: canvas.stage, preview: new Preview(canvas.stage, canvas.camera) });
    const { svg } = this.stage;
    const placeOf = ({ clientX, clientY }) => {
      const { left, top } = svg.getBoundingClientRect();
      return [clientX - left, clientY - top];
    };
    svg.addEventListener("pointerdown", (event) => {
      svg.setPointerCapture(event.pointerId);
      if (event.button === 0) this.press(placeOf(event), event.target);
    });
    svg.addEventListener("pointermove", (event) => this.move(placeOf(event)));
    svg.addEventListener("pointerup", (event) => event.button === 0 && this.release(placeOf(event)));
    svg.addEventListener("pointercancel", () => this.cancel());
    svg.addEventListener("pointerleave", () => this.#held || this.preview.clear());
    svg.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        canvas.camera.zoom(Math.exp(-Math.max(-100, Math.min(100, event.deltaY)) / 500), placeOf(event));
      },
      { passive: false },
    );
    for (const [index, button] of [...byId("tools").children].entries()) {
      button.title = `${HINTS[button.dataset.tool]} Key: ${index + 1}`;
      button.addEventListener("click", () => this.choose(button.dataset.tool));
    }
    this.choose("select");
  }

  get isHolding() {
    return Boolean(this.#held);
  }

  choose(name) {
    this.name = name;
    this.cancel();
    for (const button of byId("tools").children) button.ariaPressed = button.dataset.tool === name;
    byId("hint").textContent = HINTS[name];
    this.canvas.setSketching(name !== "select");
  }

  cancel() {
    if (this.#held?.tool === "pose") this.canvas.player.rest();
    this.#held = null;
    this.preview.clear();
  }

  press(place, target = null) {
    if (this.#held) return;
    const start = spotAt(this.stage, place);
    const ghost = !start.point && !start.body && target?.closest(".ghost")?.dataset.point;
    if (ghost) this.canvas.takeAssembly(ghost);
    else this.#held = { start, pressed: place, last: place, ...this.#grasp(start) };
  }

  move(place, cross = null) {
    const held = this.#held;
    const spot = this.#spot(place);
    if (held?.tool === "pan") this.canvas.camera.zoom(1, place, plus(place, held.last, -1));
    if (held?.tool === "pose" && (distance(held.pressed, place) > DRAG || !this.canvas.player.atStated)) {
      const { player } = this.canvas;
      if (player.count)
        player.hold(frameNearest(this.stage, player.animation, held.track, place, player.frame));
    }
    if (held) held.last = place;
    const tool = held?.tool ?? this.name;
    const plain =
      tool === "pan" || tool === "pose" || (tool === "select" && this.#grasp(spot).tool === "pan");
    this.preview.show(tool, plain ? { place } : spot, plain ? null : held?.start, cross);
    byId("canvas").classList.toggle("grabbing", this.name === "select" && (!plain || tool === "pose"));
  }

  // A link or guide that has been clicked, not dragged, waits for a second click. With `waits`, so does any drag.
  release(place, waits = false) {
    if (!this.#held) return;
    const { tool, start, pressed, clicked } = this.#held;
    const dragged = distance(pressed, place) > DRAG;
    const twoEnded = ["link", "slider", "point", "move", "pose"].includes(tool);
    const unfinished = waits
      ? twoEnded
      : tool === "link" || (tool === "slider" && start.point && !start.body);
    if (unfinished && !dragged && !clicked) {
      this.#held.clicked = true;
      return;
    }
    const end = this.#spot(place);
    this.#held = null;
    this.preview.clear();
    if (this.name === "select" && start.point && !dragged && this.canvas.player.atStated)
      editLetter(start.point.name, start.place);
    else if (tool === "pose") this.canvas.keepPose();
    else if (tool !== "pan" && (dragged || tool !== "move"))
      this.#make(tool, twoEnded ? [start, end] : [end]);
  }

  #make = told(async (tool, ends) => {
    const spots = ends.map(({ at, point, body }) => ({ at, point: point?.name, body: body?.name }));
    await manuscript.gesture("sketch", { tool, spots, step: this.canvas.camera.step });
    if (tool === "drive") this.choose("select");
  });

  #spot(place) {
    const { tool, start } = this.#held ?? {};
    if (tool === "move" || (tool === "point" && distance(start.place, place) > DRAG))
      return { place, at: this.stage.toScene(place) };
    return spotAt(this.stage, place, tool === "slider" ? start.point : undefined);
  }

  // What Select does depends on what it takes hold of.
  #grasp(spot) {
    if (this.name !== "select") return { tool: this.name };
    const track = this.canvas.isAnimated ? draggedTrack(this.stage, spot) : undefined;
    if (track !== undefined) return { tool: "pose", track };
    const fixed = this.stage.scene?.parts.some(
      ({ kind, name }) => kind === "pivot" && name === spot.point?.name,
    );
    return { tool: fixed || (spot.point && this.canvas.isGrowing) ? "move" : "pan" };
  }
}
