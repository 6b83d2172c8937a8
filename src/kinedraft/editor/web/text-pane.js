// The text with its colours and line numbers, and an error at its line.
import { button, byId, capitalised, element } from "./dom.js";
import { manuscript } from "./manuscript.js";

const TOKENS =
  /(?<comment>#.*)|(?<string>"(?:[^"\\]|\\.)*"?)|(?<heading>^\s*\[+[\w.]+\]+)|(?<number>(?<![\w'])-?\d[\d.]*)/g;
const [area, lines, note] = ["text", "lines", "fault"].map(byId);
let shown = []; // the text of each line

function coloured(text) {
  const line = element("div");
  let done = 0;
  for (const token of text.matchAll(TOKENS)) {
    const className = Object.keys(token.groups).find((kind) => token.groups[kind]);
    line.append(text.slice(done, token.index), element("span", { className }, token[0]));
    done = token.index + token[0].length;
  }
  line.append(text.slice(done));
  return line;
}

// How many items two sequences share at their starts, and then at their ends.
function shared(before, after) {
  const most = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < most && before[start] === after[start]) start += 1;
  while (end < most - start && before.at(-1 - end) === after.at(-1 - end)) end += 1;
  return [start, end];
}

function show({ detail: how }) {
  const { text } = manuscript;
  if (area.value !== text) {
    const caret = how === "opened" ? 0 : text.length - shared(area.value, text)[1];
    area.value = text;
    area.setSelectionRange(caret, caret);
  }
  const [before, after] = [shown, text.split("\n")];
  const [start, end] = shared(before, after);
  const [old, known] = [[...lines.children].slice(start, before.length - end), new Set(before)];
  const fresh = document.createDocumentFragment();
  for (const words of after.slice(start, after.length - end)) {
    fresh
      .appendChild(coloured(words))
      .classList.toggle("changed", how === "edited" && words !== "" && !known.has(words));
  }
  const first = fresh.querySelector(".changed");
  lines.insertBefore(fresh, lines.children[start] ?? null);
  for (const line of old) line.remove();
  first?.scrollIntoView({ block: "nearest" });
  shown = after;
  // These corrections were for the text as it was.
  note.querySelector(".row")?.remove();
}

export function showFault(fault) {
  lines.querySelector(".faulty")?.classList.remove("faulty");
  note.hidden = !fault;
  area.ariaInvalid = Boolean(fault);
  if (!fault) return;
  const line = lines.children[fault.line - 1];
  const fixes = (fault.fixes ?? []).map((fix) =>
    button(fix.label, () => manuscript.change(fix.text), "chief"),
  );
  const place = !line && fault.key ? `${fault.key}: ` : "";
  note.replaceChildren(
    element("p", { className: "cause" }, place + capitalised(fault.cause.trim())),
    element("p", {}, fault.remedy ?? ""),
    element("div", { className: "row", hidden: !fixes.length }, ...fixes),
  );
  line?.classList.add("faulty");
  placeNote(line ?? lines.lastChild);
}

// Under its line, or under the table that the line heads; and lower if it would hide the line that is being typed.
function placeNote(faulty) {
  let line = faulty;
  while (faulty.querySelector(".heading") && /^\s*[^\s[]/.test(line.nextSibling?.textContent ?? ""))
    line = line.nextSibling;
  const below = (each) => each.offsetTop + each.offsetHeight + 4;
  const typed =
    document.activeElement === area &&
    lines.children[area.value.slice(0, area.selectionEnd).split("\n").length - 1];
  const hides =
    typed && typed.offsetTop > line.offsetTop && typed.offsetTop < below(line) + note.offsetHeight;
  note.style.left = `${byId("text-pane").scrollLeft}px`;
  note.style.top = `${below(hides ? typed : line)}px`;
  if (!typed || typed === line || hides) note.scrollIntoView({ block: "nearest" });
}

export const applyFix = () => !note.hidden && note.querySelector("button")?.click();

manuscript.addEventListener("change", show);
area.addEventListener("input", () => manuscript.change(area.value, "typed"));
// The pane scrolls, never the <textarea> within it.
area.addEventListener("scroll", () => area.scrollTo(0, 0));
area.addEventListener("beforeinput", (event) => {
  const action = { historyUndo: "undo", historyRedo: "redo" }[event.inputType];
  if (!action) return;
  event.preventDefault();
  manuscript[action]();
});
document.addEventListener("selectionchange", () => {
  const line = lines.querySelector(".faulty");
  if (line && document.activeElement === area) placeNote(line);
});
