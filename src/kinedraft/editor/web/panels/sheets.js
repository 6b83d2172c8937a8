// The finished sheets. A click enlarges them.
import { button, byId, element } from "../dom.js";

const picture = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;

function enlarge(chosen) {
  const pages = [...chosen.parentElement.querySelectorAll(":scope > .sheet")];
  const copies = pages.map((page) =>
    element("div", { className: "sheet" }, page.firstChild.cloneNode(true)),
  );
  byId("large-pages").replaceChildren(...copies);
  byId("enlarged").showModal();
  byId("large-pages").focus();
  copies[pages.indexOf(chosen)].scrollIntoView();
}

export const sheetButton = (svg, number) =>
  Object.assign(
    button(picture(svg), ({ currentTarget }) => enlarge(currentTarget), "sheet"),
    { ariaLabel: `Enlarge sheet ${number + 1}` },
  );

export function showSheets({ pages, notices }) {
  byId("sheets").className = pages.length ? "" : "empty";
  byId("notices").replaceChildren(...notices.map((notice) => element("li", {}, notice)));
  byId("pages").replaceChildren(...pages.map(sheetButton));
}
