// Sheets in each format, exams and handouts, handed to the browser to save.
import { button, byId, element, offer, toast, told } from "../dom.js";
import { manuscript } from "../manuscript.js";
import { post } from "../server.js";

const FORMATS = ["PDF", "SVG", "PNG", "DXF"];
const OFFERED = [
  ["solution", "Worked solution", [...FORMATS, "HTML"]],
  ["question", "Question sheet", [...FORMATS, "HTML"]],
  ["figures", "Each figure alone", FORMATS],
];

const download = told(async (job, details) => {
  byId("downloads").ariaBusy = true;
  toast("Drawing…");
  try {
    const { name, data, notices } = await manuscript.run(job, details);
    offer(
      name,
      Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0)),
    );
    toast([`Downloaded ${name}.`, ...notices].join("\n"));
  } finally {
    byId("downloads").ariaBusy = false;
  }
});

function onSubmit(form, details) {
  byId(form).addEventListener("submit", (event) => {
    event.preventDefault();
    download(form, details(new FormData(event.target)));
  });
}

byId("formats").append(
  ...OFFERED.flatMap(([what, title, formats]) => [
    element("p", {}, title),
    element(
      "div",
      { className: "row" },
      ...formats.map((format) =>
        Object.assign(
          button(format, () => download("download", { what, ending: `.${format.toLowerCase()}` })),
          { ariaLabel: `${title} as ${format}` },
        ),
      ),
    ),
  ]),
);
onSubmit("exam", (form) => ({ variants: Number(form.get("variants")), seed: Number(form.get("seed")) }));
onSubmit("handout", (form) => ({
  title: form.get("heading"),
  others: form.getAll("other"),
  questions_first: form.has("questions_first"),
  stages: form.has("stages"),
}));
byId("downloads").addEventListener(
  "show",
  told(async () => {
    const others = (await post("files/names")).filter((name) => name !== manuscript.name);
    byId("others").replaceChildren(
      ...others.map((name) =>
        element(
          "label",
          {},
          element("input", { type: "checkbox", name: "other", value: name }),
          ` Add ${name}`,
        ),
      ),
    );
  }),
);
