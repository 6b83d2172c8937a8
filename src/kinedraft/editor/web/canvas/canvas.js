// The mechanism on the canvas: at first the stated instant alone, and then, when it comes, the whole motion.
import { byId, told } from "../dom.js";
import { manuscript } from "../manuscript.js";
import { Player } from "../motion/player.js";
import { Stage } from "../motion/stage.js";
import { Camera, joined } from "./camera.js";
import { Handles } from "./handles.js";

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class Canvas {
  stage = new Stage(byId("drawing"));
  camera = new Camera(this.stage);
  player = new Player(byId("controls"), byId("diagrams"));
  isGrowing = true; // whether the chain has freedoms that no drive takes up
  #handles = new Handles(this.stage, (point) => this.takeAssembly(point));
  #fresh = true; // until a problem that has just been opened is in view
  #sketching = false;

  constructor() {
    this.camera.onMove = () => this.player.atStated && this.#handles.draw();
    this.player.onFrame = () => this.#draw();
    byId("fit").addEventListener("click", () => this.camera.fit());
    byId("keep").addEventListener("click", () => this.keepPose());
    manuscript.addEventListener("change", ({ detail }) => detail === "opened" && this.#clear());
  }

  get isAnimated() {
    return this.player.count > 0 && this.stage.scene === this.player.animation.space;
  }

  setSketching(sketching) {
    this.#sketching = sketching;
    byId("canvas").classList.toggle("sketching", sketching);
    if (sketching) this.player.rest();
  }

  // Without a scene, the last good one stays.
  showDrawing({ scene, handles, links, freedoms, drives, growing, solved }) {
    this.#handles.handles = handles ?? this.#handles.handles;
    this.#handles.ghosts = [];
    byId("canvas").classList.toggle("stale", !scene);
    if (scene) {
      this.isGrowing = growing;
      this.#showFreedoms(links, freedoms, drives);
      if (!solved || !drives) this.player.load(null);
      if (this.player.playing) return;
      this.stage.load(scene);
      const extent = scene.tracks.length ? scene.extent : null;
      if (this.#fresh) this.camera.fit(extent);
      else this.camera.follow(extent, false);
      this.#fresh &&= solved && drives > 0;
    }
    this.#draw();
  }

  showMovement({ animation, ghosts }) {
    this.#handles.ghosts = ghosts;
    byId("computed").textContent = animation.note;
    this.stage.load(animation.space);
    this.stage.frame = animation.stated;
    this.player.load(animation);
    const extent = this.#withGhosts(animation.space.extent);
    if (this.#fresh) this.camera.fit(extent);
    else if (!this.#sketching) this.camera.follow(extent, true);
    this.#fresh = false;
  }

  takeAssembly = told((point) => manuscript.gesture("assembly", { point }));

  keepPose = told(async () => {
    const { animation, frame, atStated } = this.player;
    if (atStated) return;
    this.player.hold(frame);
    const before = manuscript.text;
    try {
      await manuscript.gesture("pose", { value: animation.drive.values[frame] });
    } finally {
      if (manuscript.text === before) this.player.rest();
    }
  });

  #clear() {
    this.#fresh = true;
    Object.assign(this.#handles, { handles: [], ghosts: [] });
    this.stage.load(null);
    this.player.load(null);
    byId("freedoms").replaceChildren();
  }

  #draw() {
    const moving = this.isAnimated && !this.player.atStated;
    byId("canvas").classList.toggle("moving", moving);
    byId("keep").disabled = !moving;
    this.stage.draw(this.isAnimated ? this.player.frame : 0);
    if (!moving) this.#handles.draw();
  }

  // The other assemblies are brought into view unless that would make the mechanism small.
  #withGhosts(extent) {
    const whole = this.#handles.ghosts.map(({ scene }) => scene.extent).reduce(joined, extent);
    const size = ([left, bottom, right, top]) =>
      Math.max((right - left) / this.stage.width, (top - bottom) / this.stage.height);
    return size(whole) < 1.35 * size(extent) ? whole : extent;
  }

  #showFreedoms(links, freedoms, drives) {
    const left = freedoms - drives;
    const state = freedoms === 0 ? "it cannot move" : left < 0 ? "too many drives" : counted(drives, "drive");
    const words =
      left > 0
        ? `${counted(left, "freedom")} left${drives ? " beside the drive" : ""}`
        : `${counted(freedoms, "freedom")}, ${state}`;
    byId("freedoms").textContent =
      links > 1
        ? `${counted(links, "link")} · ${words}${left === 1 && !drives ? ": choose the drive" : ""}`
        : "";
    byId("freedoms").className = left > 0 ? "" : left < 0 || freedoms === 0 ? "locked" : "driven";
  }
}
