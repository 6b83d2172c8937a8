// Ticking methods, and quantities for `find`.
import { byId, capitalised, element, sentences, symbol, toast } from "../dom.js";
import { manuscript } from "../manuscript.js";

const OPEN_AT_FIRST = 4; // groups of quantities
const opened = new Map();

function choice(key, { name, ticked, reason, value }, ...words) {
  const box = element("input", {
    type: "checkbox",
    value: name,
    checked: ticked,
    disabled: Boolean(reason) && !ticked,
  });
  box.addEventListener("change", () =>
    manuscript.gesture("tick", { key, name, ticked: box.checked }).catch((fault) => {
      box.checked = ticked;
      toast(sentences(fault));
    }),
  );
  const remark = element(
    "span",
    { className: reason ? "note" : "value" },
    reason ? capitalised(reason) : (value ?? ""),
  );
  return element("label", { className: "choice", title: name }, box, element("span", {}, ...words), remark);
}

// The box that has the focus keeps it.
function fill(panel, children) {
  const focused = panel.contains(document.activeElement) && document.activeElement.value;
  panel.className = children.length ? "" : "empty";
  panel.lastElementChild.replaceChildren(...children);
  [...panel.querySelectorAll("input")].find(({ value }) => value === focused)?.focus({ preventScroll: true });
}

export function showMethods(methods) {
  const usableFirst = methods.toSorted((a, b) => Boolean(a.reason) - Boolean(b.reason));
  fill(
    byId("methods"),
    usableFirst.map((method) => choice("methods", method, capitalised(method.title))),
  );
}

export const nameOf = ({ name, label, words }) =>
  words ? [capitalised(words)] : label ? symbol(label) : [name];

export function showQuantities(quantities) {
  const groups = [...new Set(quantities.map(({ group }) => group))];
  fill(
    byId("quantities"),
    groups.map((group, index) => {
      const rows = quantities.filter((row) => row.group === group);
      const open = opened.get(group) ?? (index < OPEN_AT_FIRST || rows.some(({ ticked }) => ticked));
      const details = element("details", { open }, element("summary", {}, capitalised(group)));
      details.append(...rows.map((row) => choice("find", row, ...nameOf(row))));
      details.addEventListener("toggle", () => opened.set(group, details.open));
      return details;
    }),
  );
}
