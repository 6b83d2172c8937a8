"use strict";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const listed = (text) => text.split(" ").filter(Boolean);
const stages = all(".stage");
const figures = all("figure");
const last = stages.length - 1;
// One click adds one line, so a step has as many clicks as it has lines.
const clicks = stages.flatMap((_, stage) => {
  const lines = Math.max(1, ...all(`[data-stage="${stage}"]`).map((shape) => Number(shape.dataset.line)));
  return Array.from({ length: lines }, (_, index) => ({ stage, line: index + 1 }));
});
const endOf = (stage) => clicks.findLastIndex((click) => click.stage <= stage);
let position = 0; // among the clicks
let current = 0; // its stage
let enlarged = null; // the figure that is shown alone

// Lines are picked out by a glow beneath them, so that they keep their own weights and colours.
const glows = figures.map((figure) => {
  const glow = document.createElementNS(figure.firstElementChild.namespaceURI, "g");
  glow.setAttribute("class", "glow");
  figure.firstElementChild.prepend(glow);
  return glow;
});

function addGlow(glow, shape, kind) {
  const copy = shape.cloneNode(true);
  for (const name of ["data-stage", "data-line", "data-guide", "data-link", "data-point"]) copy.removeAttribute(name);
  copy.setAttribute("class", kind);
  glow.append(copy);
}

function drawFigure(figure, glow) {
  // The problem is put with its space diagram whole.
  const whole = current === 0 && figure.classList.contains("space");
  const { line } = clicks[position];
  for (const shape of all("[data-stage]", figure)) {
    const ahead = Number(shape.dataset.stage) - current || Number(shape.dataset.line) - line;
    shape.classList.toggle("later", !whole && ahead > 0);
  }
  const fresh = `[data-stage="${current}"][data-line="${line}"]`;
  const guides = all(`${fresh}[data-guide]`).map((shape) => shape.dataset.guide);
  for (const shape of all(`[data-link]:not(.later, ${fresh})`, figure)) {
    if (guides.includes(shape.dataset.link)) addGlow(glow, shape, "guide");
  }
  for (const shape of all(`${fresh}:not([data-plain])`, figure)) addGlow(glow, shape, "new");
}

// The height taken by figures of these sizes, set in rows from left to right.
function heightInRows(sizes, zoom, room) {
  let done = 0, row = 0, across = 0;
  for (const [width, height] of sizes) {
    if (width * zoom > room) return Infinity;
    if (across + width * zoom > room) [done, row, across] = [done + row, 0, 0];
    across += width * zoom;
    row = Math.max(row, height * zoom);
  }
  return done + row;
}

function largestZoom(sizes, width, height) {
  let [fits, fails] = [0, 40];
  while (fails - fits > 0.005) {
    const zoom = (fits + fails) / 2;
    if (heightInRows(sizes, zoom, width) <= height) fits = zoom;
    else fails = zoom;
  }
  return fits;
}

// As large as fits. Where that is hard to read, the figures that are only for reference give way.
function arrange() {
  const legible = 4; // pixels to the millimetre
  const area = byId("figures");
  const shown = figures.filter((figure) => !figure.hidden);
  if (enlarged) {
    const [across, down] = ["--width", "--height"].map((side) => enlarged.style.getPropertyValue(side));
    const fits = Math.min(area.clientWidth / across, area.clientHeight / down);
    enlarged.style.width = `${across * Math.max(0.98 * fits, 1.5 * legible)}px`;
    enlarged.querySelector(".glow .new")?.scrollIntoView({ block: "center", inline: "center" });
    return;
  }
  const beside = listed(stages[current].dataset.beside).map((index) => figures[index]);
  const size = (figure, share) => ["--width", "--height"].map(
    (side) => figure.style.getPropertyValue(side) * (beside.includes(figure) ? share : 1));
  const [width, height] = [area.clientWidth - 2, area.clientHeight - 2];
  let best = { zoom: 0, share: 1 };
  for (const share of [1, 0.85, 0.7, 0.55, 0.45]) {
    const zoom = largestZoom(shown.map((figure) => size(figure, share)), width, height);
    if (best.zoom < legible && zoom > 1.03 * best.zoom) best = { zoom, share };
  }
  // The finished diagrams scroll rather than shrink.
  const upright = matchMedia("(orientation: portrait)").matches;
  const zoom = current < last ? best.zoom : upright ? 1.5 * legible : Math.max(best.zoom, 0.5 * legible);
  for (const figure of shown) figure.style.width = `${size(figure, best.share)[0] * zoom}px`;
}

function showWords(stage) {
  stages.forEach((other, index) => {
    other.hidden = index > current;
    if (other === stage) other.setAttribute("aria-current", "step");
    else other.removeAttribute("aria-current");
  });
  for (const section of all("section")) {
    section.hidden = section.querySelector(".stage").hidden;
    section.classList.toggle("current", section.contains(stage));
  }
  byId("slider").value = position;
  byId("slider").setAttribute("aria-valuetext", stage.dataset.name);
  byId("count").textContent = `${position} / ${clicks.length - 1}`;
  byId("spoken").textContent = `${stage.dataset.name}. ${current < last ? stage.textContent : ""}`;
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", current === 0);
  for (const id of ["next", "last"]) byId(id).setAttribute("aria-disabled", current === last);
}

function show(index) {
  position = Math.max(0, Math.min(clicks.length - 1, index));
  current = clicks[position].stage;
  const stage = stages[current];
  const wanted = listed(`${stage.dataset.working} ${stage.dataset.beside}`).map((number) => figures[number]);
  if (enlarged && !wanted.includes(enlarged)) enlarged = wanted[0];
  document.body.classList.toggle("starting", current === 0);
  document.body.classList.toggle("finished", current === last);
  document.body.classList.toggle("enlarged", Boolean(enlarged));
  byId("whole").hidden = !enlarged;
  byId("hint").hidden = Boolean(enlarged) || !figures.length;
  figures.forEach((figure, number) => {
    glows[number].replaceChildren();
    figure.hidden = enlarged ? figure !== enlarged : !wanted.includes(figure);
    if (!figure.hidden) drawFigure(figure, glows[number]);
  });
  showWords(stage);
  arrange();
  stage.scrollIntoView({ block: current === last ? "start" : "nearest" });
}

function enlarge(figure) {
  enlarged = figure;
  show(position);
}

// Page Up and Page Down are what a presenter's remote control sends.
const KEYS = {
  ArrowRight: 1, ArrowDown: 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1,
  Home: -Infinity, End: Infinity,
};
document.addEventListener("keydown", (event) => {
  if (document.body.classList.contains("playing")) return;
  if (event.key === "Escape") enlarge(null);
  const scrolling = event.target.id === "words" && ["ArrowUp", "ArrowDown"].includes(event.key);
  const sliding = event.target.id === "slider" && ["ArrowUp", "ArrowDown"].includes(event.key);
  if (!(event.key in KEYS) || scrolling || sliding || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(position + KEYS[event.key]);
});
for (const [id, move] of Object.entries({ first: -Infinity, back: -1, next: 1, last: Infinity })) {
  byId(id).addEventListener("click", () => show(position + move));
}
byId("slider").addEventListener("input", (event) => show(Number(event.target.value)));
for (const step of all("li.stage")) step.addEventListener("click", () => show(endOf(stages.indexOf(step))));
for (const figure of figures) {
  const toggle = () => enlarge(enlarged ? null : figure);
  figure.setAttribute("role", "button");
  figure.tabIndex = 0;
  figure.addEventListener("click", toggle);
  figure.addEventListener("keydown", (event) => event.key === "Enter" && toggle());
}
byId("whole").addEventListener("click", () => enlarge(null));
addEventListener("resize", arrange);

byId("slider").max = clicks.length - 1;
document.body.classList.add("stepping");
document.querySelector("nav").hidden = false;
// x.html#7 opens at that step.
show(endOf(Number.parseInt(location.hash.slice(1), 10) || 0));
