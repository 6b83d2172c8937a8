// Small helpers for the page. Text is only ever added as text.
import { element } from "./motion/player.js";

export { element };
export const byId = (id) => document.getElementById(id);
export const capitalised = (words) => words.charAt(0).toUpperCase() + words.slice(1);
export const button = (words, onclick, className = "") =>
  element("button", { type: "button", onclick, className }, words);
export const symbol = (label) =>
  label.flatMap(([text, below]) => [element("i", {}, text), element("sub", {}, below)]);
export const sentences = (fault) =>
  `${capitalised(fault.cause ?? fault.message)} ${fault.remedy ?? ""}`.trim();

let toastTimer = 0;

export function toast(words) {
  byId("toast").textContent = words;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), 2500 + 45 * words.length);
}

// An action whose failure is told to the user.
export const told =
  (action) =>
  async (...given) => {
    try {
      await action(...given);
    } catch (fault) {
      toast(sentences(fault));
    }
  };

// The answer that was chosen, or "" if the user cancels. The first is the default.
export function ask(words, answers, ...fields) {
  const dialog = byId("question");
  const buttons = answers.map((value, index) =>
    element("button", { value, className: index ? "" : "chief" }, value),
  );
  const cancel = element("button", { value: "", formNoValidate: true }, "Cancel");
  const row = element("div", { className: "row" }, ...buttons, cancel);
  dialog.replaceChildren(element("form", { method: "dialog" }, element("p", {}, words), ...fields, row));
  dialog.ariaLabel = words;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }),
  );
}

export function offer(name, contents) {
  const link = element("a", { download: name, href: URL.createObjectURL(new Blob([contents])) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
