// Keeps the canvas and the panels in step with the text: the drawing first, and the slower things after it.
import { Canvas } from "./canvas/canvas.js";
import { addCrossHairs } from "./canvas/cross-hairs.js";
import { Tools } from "./canvas/tools.js";
import { byId, told } from "./dom.js";
import { start } from "./files.js";
import { addKeys } from "./keys.js";
import { manuscript, unlessOutdated } from "./manuscript.js";
import { showMethods, showQuantities } from "./panels/choices.js";
import "./panels/downloads.js";
import { showGallery } from "./panels/gallery.js";
import { showQuestions } from "./panels/marking.js";
import "./panels/photograph.js";
import { showSheets } from "./panels/sheets.js";
import "./panels/tabs.js";
import { busyWith } from "./server.js";
import { showFault } from "./text-pane.js";

const PAUSE = 100; // milliseconds: in quick typing, the slower jobs wait this long for another key
const canvas = new Canvas();
const tools = new Tools(canvas);
let solved = false;
let changedAt = 0;

// Runs a job on the text, and shows its answer unless the text has changed by then.
const refresh = (job, show) =>
  manuscript
    .current(job)
    .then(show)
    .catch(unlessOutdated)
    .catch((fault) => {
      if (fault.status === undefined) throw fault;
      if (fault.status) showFault(fault);
    });

// Each of these panels, with its job, is brought up to date only while it can be seen.
const LISTS = {
  quantities: ["quantities", showQuantities],
  methods: ["methods", showMethods],
  marking: ["quantities", showQuestions],
};

function refreshLists() {
  for (const [panel, [job, show]] of Object.entries(LISTS)) {
    if (solved && !byId(panel).hidden) refresh(job, show);
  }
}

function clearPanels() {
  showSheets({ pages: [], notices: [] });
  for (const [, show] of Object.values(LISTS)) show([]);
}

async function showDrawing(drawing, how, hurried) {
  canvas.showDrawing(drawing);
  // A chain that is being sketched has too many freedoms until it is finished.
  showFault(drawing.growing && how === "edited" ? null : drawing.fault);
  solved = Boolean(drawing.solved);
  if (how === "opened" && drawing.scene) tools.choose(drawing.scene.parts.length ? "select" : "pivot");
  if (!solved && (drawing.growing || drawing.links === 1)) clearPanels();
  if (!solved) return;
  const { text } = manuscript;
  if (hurried) await busyWith(new Promise((resolve) => setTimeout(resolve, PAUSE)));
  if (text !== manuscript.text) return;
  if (drawing.drives) refresh("movement", (movement) => canvas.showMovement(movement));
  refresh("sheets", showSheets);
  refreshLists();
}

manuscript.addEventListener("change", ({ detail: how, timeStamp }) => {
  const hurried = how === "typed" && timeStamp - changedAt < 2 * PAUSE;
  changedAt = timeStamp;
  solved = false;
  if (how === "opened") clearPanels();
  for (const panel of ["sheets", ...Object.keys(LISTS)]) byId(panel).classList.add("stale");
  byId("undo").disabled = !manuscript.canUndo;
  byId("redo").disabled = !manuscript.canRedo;
  refresh("drawing", (drawing) => showDrawing(drawing, how, hurried));
});
for (const panel of Object.keys(LISTS)) byId(panel).addEventListener("show", refreshLists);
byId("undo").addEventListener("click", () => manuscript.undo());
byId("redo").addEventListener("click", () => manuscript.redo());
byId("help").addEventListener("click", () => byId("keys").showModal());
byId("present").addEventListener("click", () => {
  byId("present").ariaPressed = byId("board").classList.toggle("projected");
  tools.choose("select");
  byId("drawing").focus({ focusVisible: false });
});
addCrossHairs(tools, canvas.stage, canvas.camera);
addKeys(canvas, tools);

told(async () => (await start()) || showGallery())();
