// Opening and saving. Unsaved text is kept in the browser, so that it outlives a reload or a stopped server.
import { ask, byId, element, offer, sentences, toast, told } from "./dom.js";
import { manuscript } from "./manuscript.js";
import { post } from "./server.js";

const CHANGED_ON_DISK = 409;
let folder = "";
let unnamed = ""; // stands for the name of a text that has none yet
let saved = { text: "", version: null }; // as it was opened or last saved
let isKept = true; // whether the browser has let the draft be stored

const draftKey = (name = manuscript.name) => JSON.stringify([folder, name ?? unnamed]);
const isUnsaved = () => manuscript.text !== saved.text;

function keepDraft() {
  const { text, name, suggestion } = manuscript;
  try {
    if (isUnsaved())
      localStorage.setItem(draftKey(), JSON.stringify({ text, suggestion, version: saved.version }));
    else localStorage.removeItem(draftKey());
    sessionStorage.setItem(
      location.pathname,
      JSON.stringify({ name, suggestion, text: name ? "" : saved.text }),
    );
    isKept = true;
  } catch {
    isKept = false;
  }
  showState();
}

function showState() {
  const name = manuscript.name ?? "New problem";
  const state = saved.version && !isUnsaved() ? "saved" : "not saved";
  byId("file-name").textContent = name;
  byId("file-state").textContent = manuscript.text || saved.version ? state : "";
  document.title = `${isUnsaved() ? "• " : ""}${name} – Kinedraft`;
}

function stored(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(key));
  } catch {
    return null;
  }
}

function begin(file) {
  manuscript.name = file.name ?? null;
  const draft = file.fresh ? null : stored("localStorage", draftKey());
  const restored = Boolean(draft) && draft.text !== file.text;
  manuscript.suggestion = draft?.suggestion ?? file.suggestion ?? "mechanism.toml";
  // A draft is of the file as it was then, so a later change on disk is still noticed.
  saved = { text: file.text, version: (restored ? draft.version : file.version) ?? null };
  manuscript.begin(file.text);
  if (restored) manuscript.change(draft.text, "opened");
  const notices = [
    ...(file.notices ?? []),
    ...(restored ? ["Your unsaved text is restored. Undo removes it."] : []),
  ];
  if (notices.length) toast(notices.join("\n"));
}

// Whether there is a problem to show.
export async function start() {
  const opening = await post("files/start");
  [folder, unnamed] = [opening.folder, `/${opening.template ?? opening.first.name ?? ""}`];
  const reloaded = stored("sessionStorage", location.pathname);
  const first = { ...opening.first, suggestion: opening.template && `${opening.template}.toml` };
  // The command names a file, but last time a new problem was begun and not saved.
  const begun =
    first.name && !stored("localStorage", draftKey(first.name)) && stored("localStorage", draftKey(null));
  if (reloaded?.name) begin(await post("files/open", { name: reloaded.name }).catch(() => first));
  else begin(reloaded ?? (begun ? { text: "" } : first));
  return Boolean(manuscript.text || manuscript.name);
}

// A file of the folder by its `name`, or else a `text` with a `suggestion` for its name.
export async function open(file) {
  if (isUnsaved()) {
    const answer = await ask("The text has changes that are not saved.", ["Save", "Discard the changes"]);
    if (!answer || (answer === "Save" && !(await save()))) return;
    saved.text = manuscript.text;
    keepDraft();
  }
  begin(file.name ? await post("files/open", { name: file.name }) : { ...file, fresh: true });
}

async function write(name, overwrite = false) {
  const { text } = manuscript;
  const { version } = await post("files/save", {
    name,
    text,
    overwrite,
    version: name === manuscript.name ? saved.version : null,
  });
  saved.text = manuscript.text;
  keepDraft(); // forgets the draft under the old name
  [manuscript.name, saved] = [name, { text, version }];
  keepDraft();
  return true;
}

// These say whether the text was written.
export async function save() {
  if (!manuscript.name) return saveAs();
  try {
    return await write(manuscript.name);
  } catch (fault) {
    if (fault.status !== CHANGED_ON_DISK) throw fault;
  }
  const answers = ["Save under another name", "Overwrite it", "Load it instead"];
  const answer = await ask(`${manuscript.name} has changed on disk since it was opened here.`, answers);
  if (answer === answers[0]) return saveAs();
  if (answer === answers[1]) return write(manuscript.name, true);
  if (answer === answers[2]) {
    saved = await post("files/open", { name: manuscript.name });
    manuscript.change(saved.text);
    keepDraft();
    toast("The file is loaded. Undo brings back your own text.");
  }
  return false;
}

export async function saveAs() {
  const field = element("input", {
    value: manuscript.name ?? manuscript.suggestion,
    required: true,
    ariaLabel: "Name of the file",
  });
  const complaint = element("p", { className: "note", role: "alert" });
  field.addEventListener("focus", () =>
    field.setSelectionRange(0, field.value.replace(/\.toml$/, "").length),
  );
  while (await ask(`Save in ${folder} as:`, ["Save"], field, complaint)) {
    try {
      return await write(field.value.trim().replace(/(\.toml)?$/i, ".toml"));
    } catch (fault) {
      complaint.textContent =
        fault.status === CHANGED_ON_DISK ? "There is already a file of this name." : sentences(fault);
    }
  }
  return false;
}

manuscript.addEventListener("change", keepDraft);
byId("save").addEventListener("click", told(save));
byId("save-as").addEventListener("click", told(saveAs));
byId("rescue").addEventListener("click", () =>
  offer(manuscript.name ?? manuscript.suggestion, manuscript.text),
);
addEventListener("beforeunload", (event) => isUnsaved() && !isKept && event.preventDefault());
