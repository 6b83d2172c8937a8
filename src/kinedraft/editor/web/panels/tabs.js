// The tabs beside the canvas. A panel gets a "show" event when its tab is chosen.
import { byId } from "../dom.js";

const tabs = [...document.querySelectorAll("[role=tab]")];

function choose(chosen) {
  for (const tab of tabs) {
    const panel = byId(tab.getAttribute("aria-controls"));
    Object.assign(tab, { ariaSelected: tab === chosen, tabIndex: tab === chosen ? 0 : -1 });
    Object.assign(panel, { hidden: tab !== chosen, ariaLabel: tab.textContent });
    if (tab === chosen) panel.dispatchEvent(new Event("show"));
  }
}

for (const [index, tab] of tabs.entries()) {
  tab.addEventListener("click", () => choose(tab));
  tab.addEventListener("keydown", ({ key }) => {
    const next = tabs.at((index + { ArrowLeft: -1, ArrowRight: 1 }[key]) % tabs.length);
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    choose(next);
    next.focus();
  });
}
choose(tabs[0]);
