// The keyboard's pointer on the canvas.
import { plus } from "../motion/svg.js";
import { pointParts } from "./spots.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ZOOMS = { "+": 1.25, "=": 1.25, "-": 0.8 };

export function addCrossHairs(tools, stage, camera) {
  let at = [0, 0]; // in the scene
  const inView = ([x, y]) => x >= 0 && y >= 0 && x <= stage.width && y <= stage.height;

  function show() {
    if (!inView(stage.toScreen(at)))
      at = stage.middle.map((value) => Math.round(value / camera.step) * camera.step);
    tools.move(stage.toScreen(at), stage.toScreen(at));
  }

  // The same letter again goes on to the next point that begins with it: O2, then O4.
  function jump(letter) {
    const places = pointParts(stage)
      .filter(({ name }) => name[0] === letter)
      .map((part) => stage.toScene(stage.placeOf(part.at[0])));
    at = places[(places.findIndex((place) => String(place) === String(at)) + 1) % places.length] ?? at;
  }

  stage.svg.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROWS) {
      const next = plus(at, ARROWS[key], camera.step * (event.shiftKey ? 5 : 1));
      if (inView(stage.toScreen(next))) at = next;
    } else if (key in ZOOMS) camera.zoom(ZOOMS[key], stage.toScreen(at));
    else if (/^\p{L}$/u.test(key)) jump(key.toUpperCase());
    else if (key === "Enter") {
      tools.press(stage.toScreen(at));
      tools.release(stage.toScreen(at), true);
    } else return;
    event.preventDefault();
    show();
  });
  stage.svg.addEventListener("focus", () => stage.svg.matches(":focus-visible") && show());
  stage.svg.addEventListener("blur", () => tools.cancel());
}
