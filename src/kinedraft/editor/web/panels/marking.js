// Typed answers, marked as `kinedraft check` marks them.
import { byId, element, sentences, symbol } from "../dom.js";
import { manuscript, unlessOutdated } from "../manuscript.js";

const typed = new Map(); // kept while the problem is edited

// One field for each quantity under `find`, or for every quantity if there are none.
export function showQuestions({ quantities }) {
  const asked = quantities.some(({ ticked }) => ticked) ? quantities.filter(({ ticked }) => ticked) : quantities;
  byId("answer-fields").replaceChildren(...asked.map(({ name, label }) => element(
    "label",
    {},
    element("span", {}, ...(label ? symbol(label) : [name])),
    element("input", { name, value: typed.get(name) ?? "", ariaLabel: name, autocomplete: "off" }),
  )));
}

function showMarks({ marks, summary }) {
  byId("marks").replaceChildren(element("h2", {}, summary), ...marks.map((mark) => element(
    "div",
    { className: mark.ok ? "mark right" : "mark" },
    element("p", {}, element("b", {}, `${mark.name} ${mark.verdict}. `), mark.expected && `Expected ${mark.expected}.`),
    element("p", { className: "note" }, mark.remarks),
  )));
}

byId("answers").addEventListener("input", ({ target }) => typed.set(target.name, target.value));
byId("answers").addEventListener("submit", (event) => {
  event.preventDefault();
  const answers = Object.fromEntries([...new FormData(event.target)].filter(([, answer]) => answer.trim()));
  manuscript.current("mark", { answers }).then(showMarks).catch(unlessOutdated)
    .catch((fault) => byId("marks").replaceChildren(element("p", { className: "mark" }, sentences(fault))));
});
manuscript.addEventListener("change", ({ detail }) => {
  byId("marks").replaceChildren();
  if (detail === "opened") typed.clear();
});
