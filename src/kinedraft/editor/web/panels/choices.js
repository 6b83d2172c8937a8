// Ticking methods, and quantities for `find`.
import { byId, capitalised, element, symbol, told } from "../dom.js";
import { manuscript } from "../manuscript.js";

function choice(key, { name, ticked, reason, value }, ...words) {
  const box = element("input", { type: "checkbox", name: key, value: name, checked: ticked, disabled: Boolean(reason) && !ticked });
  box.addEventListener("change", told(() => manuscript.gesture("tick", { key, name, ticked: box.checked })));
  const remark = reason ? element("span", { className: "note" }, capitalised(reason)) : element("span", { className: "value" }, value ?? "");
  return element("label", { className: "choice", title: name }, box, element("span", {}, ...words), remark);
}

export function showChoices({ methods, quantities }) {
  const focused = byId("choices").contains(document.activeElement) && document.activeElement.value;
  const heading = (words) => (methods.length ? [element("h2", {}, words)] : []);
  const usable = methods.toSorted((a, b) => Boolean(a.reason) - Boolean(b.reason));
  byId("choices").className = methods.length ? "" : "empty";
  byId("methods").replaceChildren(...heading("Methods"), ...usable.map((method) => choice("methods", method, capitalised(method.title))));
  byId("quantities").replaceChildren(...heading("Quantities to find"), ...[...new Set(quantities.map(({ group }) => group))].flatMap((group) => [
    element("h3", {}, capitalised(group)),
    ...quantities.filter((row) => row.group === group).map((row) => choice("find", row, ...(row.label ? symbol(row.label) : [row.name]))),
  ]));
  [...byId("choices").querySelectorAll("input")].find(({ value }) => value === focused)?.focus({ preventScroll: true });
}
