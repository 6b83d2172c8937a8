// Typed answers, marked as `kinedraft check` marks them.
import { byId, element, sentences } from "../dom.js";
import { manuscript, unlessOutdated } from "../manuscript.js";
import { nameOf } from "./choices.js";

const typed = new Map(); // kept while the problem is edited

// One field for each quantity under `find`, or else for every velocity and acceleration.
export function showQuestions(quantities) {
  const ticked = quantities.filter((row) => row.ticked);
  const asked = ticked.length ? ticked : quantities.filter(({ name }) => /^(v|a|omega|alpha)_/.test(name));
  const names = asked.map(({ name }) => name).join();
  if (names === byId("answer-fields").dataset.names) return;
  byId("answer-fields").dataset.names = names;
  byId("answer-fields").replaceChildren(
    ...asked.map((row) =>
      element(
        "label",
        {},
        element("span", {}, ...nameOf(row)),
        element("input", {
          name: row.name,
          value: typed.get(row.name) ?? "",
          ariaLabel: row.name,
          autocomplete: "off",
        }),
      ),
    ),
  );
}

function showMarks({ marks, summary }) {
  byId("marks").replaceChildren(
    element("h2", {}, summary),
    ...marks.map((mark) =>
      element(
        "div",
        { className: mark.ok ? "mark right" : "mark" },
        element(
          "p",
          {},
          element("b", {}, `${mark.name} ${mark.verdict}. `),
          mark.expected && `Expected ${mark.expected}.`,
        ),
        element("p", { className: "note" }, mark.remarks),
      ),
    ),
  );
}

byId("answers").addEventListener("input", ({ target }) => typed.set(target.name, target.value));
byId("answers").addEventListener("submit", (event) => {
  event.preventDefault();
  const answers = Object.fromEntries([...new FormData(event.target)].filter(([, answer]) => answer.trim()));
  manuscript
    .current("mark", { answers })
    .then(showMarks)
    .catch(unlessOutdated)
    .catch((fault) =>
      byId("marks").replaceChildren(
        element("p", { className: "mark" }, [fault.key, sentences(fault)].filter(Boolean).join(": ")),
      ),
    );
});
manuscript.addEventListener("change", ({ detail }) => {
  byId("marks").replaceChildren();
  if (detail === "opened") typed.clear();
});
