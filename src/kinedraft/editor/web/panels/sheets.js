// The finished sheets. A click enlarges them.
import { button, byId, element } from "../dom.js";

const picture = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;

function enlarge(number) {
  const copies = [...byId("pages").children].map((page) =>
    element("div", { className: "sheet" }, page.firstChild.cloneNode(true)),
  );
  byId("large-pages").replaceChildren(...copies);
  byId("enlarged").showModal();
  byId("large-pages").focus();
  copies[number].scrollIntoView();
}

export function showSheets({ pages, notices }) {
  byId("sheets").className = pages.length ? "" : "empty";
  byId("notices").replaceChildren(...notices.map((notice) => element("li", {}, notice)));
  byId("pages").replaceChildren(
    ...pages.map((svg, number) =>
      Object.assign(
        button(picture(svg), () => enlarge(number), "sheet"),
        { ariaLabel: `Enlarge sheet ${number + 1}` },
      ),
    ),
  );
}
