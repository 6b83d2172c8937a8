// The mechanism in motion, in place of the steps.
import { Player } from "./motion/player.js";
import { Stage } from "./motion/stage.js";

const NUDGES = { ArrowRight: 1, ArrowLeft: -1, PageDown: 5, PageUp: -5 }; // frames

export function addMotion(animation) {
  const [view, drawing, controls, diagrams, start, end] = [
    "motion",
    "drawing",
    "controls",
    "diagrams",
    "to-motion",
    "to-steps",
  ].map((id) => document.getElementById(id));
  const [stage, player] = [new Stage(drawing), new Player(controls, diagrams)];
  player.onFrame = (frame) => {
    view.classList.toggle("moving", !player.atStated);
    stage.draw(frame);
  };
  stage.load(animation.space);
  stage.fit(animation.space.extent, 2.9);
  player.load(animation);
  document.getElementById("computed").textContent = animation.note;

  function show(shown) {
    document.body.classList.toggle("playing", shown);
    player.rest();
    player.play(shown);
    (shown ? controls.firstChild : start).focus();
  }

  start.hidden = false;
  start.addEventListener("click", () => show(true));
  end.addEventListener("click", () => show(false));
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (
      !document.body.classList.contains("playing") ||
      target.matches("select") ||
      event.altKey ||
      event.ctrlKey ||
      event.metaKey
    )
      return;
    if (key in NUDGES) player.step(NUDGES[key]);
    else if (key === "Home") player.rest();
    else if (key === "Escape") show(false);
    else if (key === " " && !target.matches("button")) player.play(!player.playing);
    else return;
    event.preventDefault();
  });
}
