// The keys that work anywhere on the page. index.html lists them for the user.
import { byId } from "./dom.js";
import { manuscript } from "./manuscript.js";
import { applyFix } from "./text-pane.js";

const NUDGE = 5; // frames

export function addKeys({ player, camera }, tools) {
  const click = (id) => () => byId(id).click();
  const withControl = { s: click("save"), S: click("save-as"), o: click("open"), enter: applyFix };
  const history = { z: () => manuscript.undo(), Z: () => manuscript.redo(), y: () => manuscript.redo() };
  const plain = {
    ...Object.fromEntries(
      [...byId("tools").children].map((button, index) => [
        index + 1,
        () => {
          button.click();
          byId("drawing").focus();
        },
      ]),
    ),
    0: () => camera.fit(),
    "?": click("help"),
    PageDown: () => player.step(NUDGE),
    PageUp: () => player.step(-NUDGE),
    Escape: () => {
      if (tools.isHolding) return tools.cancel();
      if (!player.atStated) return player.rest();
      return byId("board").matches(".projected") ? byId("present").click() : tools.choose("select");
    },
  };

  function actionFor({ key, target, ctrlKey, metaKey, shiftKey, altKey }) {
    const inField = target.matches("input:not([type=range], [type=checkbox]), select");
    if (altKey || document.querySelector("dialog[open]")) return undefined;
    if (ctrlKey || metaKey) {
      const name = shiftKey ? key.toUpperCase() : key.toLowerCase();
      return withControl[name] ?? (inField ? undefined : history[name]);
    }
    if (inField || target === byId("text") || (key.startsWith("Page") && target.closest("#side")))
      return undefined;
    return key === " " && !target.matches("button, [type=checkbox]") ? click("play") : plain[key];
  }

  document.addEventListener("keydown", (event) => {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
