// Where a problem starts: a template, a file, or nothing.
import { button, byId, element, toast, told } from "../dom.js";
import { open } from "../files.js";
import { Stage } from "../motion/stage.js";
import { svgElement } from "../motion/svg.js";
import { post } from "../server.js";

const dialog = byId("gallery");

const choose = told((file) => {
  dialog.close();
  return open(file);
});

function addTemplate({ name, title, text, scene }) {
  const [svg, card] = [
    svgElement("svg", { "aria-hidden": true }),
    button(title, () => choose({ text, suggestion: `${name}.toml` })),
  ];
  card.prepend(svg);
  card.title = name;
  byId("templates").append(card);
  const stage = new Stage(svg);
  stage.load(scene);
  stage.fit(scene.extent, 2.2);
  stage.draw();
}

export const showGallery = told(async () => {
  if (dialog.open) return;
  dialog.showModal();
  const [names, templates] = await Promise.all([
    post("files/names"),
    byId("templates").firstChild ? [] : post("jobs/templates"),
  ]);
  const files = names.map((name) => button(name, () => choose({ name })));
  byId("files").replaceChildren(
    ...(files.length ? [element("span", { className: "note" }, "In this folder:"), ...files] : []),
  );
  if (!byId("templates").firstChild) templates.forEach(addTemplate);
});

// The server reads the bytes, since it knows the encodings that Windows saves in.
const upload = told(async (file) => {
  const data = await new Promise((resolve) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(reader.result.replace(/^data:[^,]*,?/, "")),
    });
    // Enough for the server to see that a file is over its limit.
    reader.readAsDataURL(file.slice(0, 2e6));
  });
  const { text, notices } = await post("files/decode", { name: file.name, data });
  const stem = file.name.replace(/\.[^.]*$/, "").replace(/^\.+|[\\/:*?"<>|]/g, "") || "mechanism";
  await choose({ text, suggestion: `${stem}.toml` });
  toast([`This is a copy of ${file.name}. Save puts it in the editor's folder.`, ...notices].join("\n"));
});

byId("open").addEventListener("click", showGallery);
byId("blank").addEventListener("click", () => choose({ text: "" }));
byId("browse").addEventListener("click", () => byId("upload").click());
byId("upload").addEventListener("change", async ({ target }) => {
  if (target.files.length) await upload(target.files[0]);
  target.value = "";
});
