// A photograph of a drawn question sheet, marked as `kinedraft check` marks a scan.
import { byId, element, sentences } from "../dom.js";
import { manuscript, unlessOutdated } from "../manuscript.js";
import { sheetButton } from "./sheets.js";

const LONGEST = 2800; // pixels: enough for A4 and A3, and small enough to send
const MOST_BYTES = 5e6;

// A phone's picture is made smaller here. What the browser cannot show, such as PDF, is sent as it is.
async function smaller(file) {
  const picture = await createImageBitmap(file).catch(() => null);
  if (!picture) return file;
  const share = Math.min(LONGEST / Math.max(picture.width, picture.height), 1);
  const canvas = new OffscreenCanvas(Math.ceil(picture.width * share), Math.ceil(picture.height * share));
  const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff", imageSmoothingQuality: "high" });
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/jpeg", quality: 0.85 });
}

const inBase64 = (blob) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onerror: () => reject(reader.error) });
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.readAsDataURL(blob);
  });

async function marked(files) {
  const blobs = await Promise.all(files.map(smaller));
  if (blobs.reduce((sum, blob) => sum + blob.size, 0) > MOST_BYTES)
    throw new Error("this is too large for the editor. Mark it with `kinedraft check`.");
  const data = await Promise.all(blobs.map(inBase64));
  const pictures = files.map((file, index) => [file.name, data[index]]);
  const { marks, pages, notices } = await manuscript.current("photograph", { pictures });
  return [
    ...marks.map(({ ok, verdict, remarks }) =>
      element(
        "div",
        { className: ok ? "mark right" : "mark" },
        element("p", {}, element("b", {}, verdict)),
        element("p", { className: "note" }, remarks),
      ),
    ),
    ...notices.map((notice) => element("p", { className: "note" }, notice)),
    ...pages.map(sheetButton),
  ];
}

function mark(files) {
  const show = (shown) => {
    byId("drawn-marks").replaceChildren(...shown);
    shown[0].scrollIntoView({ block: "start" });
  };
  show([element("p", { className: "note" }, "Reading the drawing…")]);
  marked([...files])
    .then(show)
    .catch(unlessOutdated)
    .catch((fault) =>
      show([element("p", { className: "mark" }, [fault.key, sentences(fault)].filter(Boolean).join(": "))]),
    );
}

byId("photograph").addEventListener("change", ({ target }) => {
  if (target.files.length) mark(target.files);
  target.value = "";
});
// A picture may be dropped anywhere on the page.
document.addEventListener("dragover", (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
});
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  document.querySelector("[aria-controls=marking]").click();
  mark(event.dataTransfer.files);
});
manuscript.addEventListener("change", () => byId("drawn-marks").replaceChildren());
