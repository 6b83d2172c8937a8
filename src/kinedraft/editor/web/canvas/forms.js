// The small form that opens on the canvas, for a number or for a point's letter.
import { button, byId, element, sentences } from "../dom.js";
import { manuscript } from "../manuscript.js";

const form = byId("values");

function open(title, fields, [x, y], submit) {
  const inputs = fields.map(({ value }) => element("input", { value, autocomplete: "off" }));
  const complaint = element("p", { role: "alert" });
  const close = () => {
    form.hidden = true;
    ([...byId("handles").children].find((chip) => chip.title === title) ?? byId("drawing")).focus();
  };
  form.replaceChildren(
    element("b", {}, title),
    ...fields.map(({ name }, index) => element("label", {}, name, inputs[index])),
    complaint,
    element(
      "div",
      { className: "row" },
      element("button", { className: "chief" }, "Set"),
      button("Cancel", close),
    ),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    submit(inputs.map(({ value }) => value)).then(close, (fault) =>
      complaint.replaceChildren(sentences(fault)),
    );
  };
  form.onkeydown = (event) => {
    if (event.key !== "Escape") return;
    event.stopPropagation();
    close();
  };
  form.hidden = false;
  const within = (wanted, room) => `${Math.max(4, Math.min(wanted, room - 4))}px`;
  form.style.left = within(x - form.offsetWidth / 2, form.parentNode.clientWidth - form.offsetWidth);
  form.style.top = within(y + 20, form.parentNode.clientHeight - form.offsetHeight);
  inputs[0].focus();
  inputs[0].select();
}

export function editValues({ name, fields }, place) {
  const submit = (typed) =>
    manuscript.gesture("values", {
      fields: fields.map(({ path }, index) => ({ path, value: typed[index] })),
    });
  open(name, fields, place, submit);
}

export function editLetter(point, place) {
  open(`Rename ${point}`, [{ name: "letter", value: point }], place, ([name]) =>
    manuscript.gesture("rename", { point, name }),
  );
}

document.addEventListener("pointerdown", ({ target }) => {
  if (!form.contains(target)) form.hidden = true;
});
