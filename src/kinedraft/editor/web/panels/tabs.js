// The tabs beside the canvas. A panel gets a "show" event when its tab is chosen.
// The sheets are never hidden: they make room for the other panels.
import { byId } from "../dom.js";

const tabs = [...document.querySelectorAll("[role=tab]")];
const ARROWS = { ArrowLeft: -1, ArrowRight: 1 };

function choose(chosen) {
  for (const tab of tabs) {
    const panel = byId(tab.getAttribute("aria-controls"));
    Object.assign(tab, { ariaSelected: tab === chosen, tabIndex: tab === chosen ? 0 : -1 });
    Object.assign(panel, { hidden: tab !== chosen && tab !== tabs[0], ariaLabel: tab.textContent });
    if (tab === chosen) panel.dispatchEvent(new Event("show"));
  }
}

for (const [index, tab] of tabs.entries()) {
  tab.addEventListener("click", () => choose(tab));
  tab.addEventListener("keydown", ({ key }) => {
    if (!(key in ARROWS)) return;
    const next = tabs.at((index + ARROWS[key]) % tabs.length);
    choose(next);
    next.focus();
  });
}
choose(tabs[0]);
