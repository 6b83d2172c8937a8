// The outline of each kind of part, from its places on the screen. `em` sizes the symbols.
import { circle, distance, heading, plus, polyline, toward } from "./svg.js";

const QUARTER = Math.PI / 2;

function arrowhead(tip, angle, length) {
  return `${polyline([toward(tip, angle + 2.9, length), tip, toward(tip, angle - 2.9, length)])}Z`;
}

function arrow([tail, tip], { em }) {
  const length = distance(tail, tip);
  return length < 1
    ? ""
    : polyline([tail, tip]) + arrowhead(tip, heading(tail, tip), Math.min(0.62 * em, length / 2));
}

function hatched(start, end, em) {
  const angle = heading(start, end);
  const length = Math.min(distance(start, end), 400 * em);
  let outline = polyline([start, end]);
  for (let along = 0.4 * em; along <= length; along += 0.4 * em) {
    const root = toward(start, angle, along);
    outline += polyline([root, toward(root, angle + 2.3, 0.5 * em)]);
  }
  return outline;
}

function rectangle(start, end, halfWidth) {
  const across = heading(start, end) + QUARTER;
  const corners = [
    [start, 1],
    [end, 1],
    [end, -1],
    [start, -1],
  ];
  return `${polyline(corners.map(([place, side]) => toward(place, across, side * halfWidth)))}Z`;
}

function pivot([at], { em }) {
  const below = (across) => plus(at, [across, 1.15], em);
  return `${polyline([below(-0.6), at, below(0.6)])}Z${hatched(below(-1.05), below(1.05), em)}`;
}

function block([at, ahead], { em }) {
  const angle = heading(at, ahead);
  return rectangle(toward(at, angle, -1.05 * em), toward(at, angle, 1.05 * em), 0.62 * em);
}

function guide(ends, { em }) {
  const across = heading(...ends) + QUARTER;
  return hatched(...ends.map((end) => toward(end, across, 0.7 * em)), em);
}

// The drive's arrow goes round the side of the pivot that the crank is not on.
function turnArc([centre, tip], em, size) {
  const middle = -QUARTER + (tip[0] >= centre[0] ? -0.75 : 0.75);
  const angles = Array.from({ length: 13 }, (_, step) => middle - (size || 1) * (step / 12 - 0.5) * 1.4);
  return angles.map((angle) => toward(centre, angle, 2.1 * em));
}

function turn(ends, { em, size }) {
  const places = turnArc(ends, em, size);
  const head = size ? arrowhead(places[12], heading(places[9], places[12]), 0.6 * em) : "";
  // There and back, so that only the head is filled.
  return polyline([...places, ...places.toReversed()]) + head;
}

// A line beside a block, from so many ems behind its pin to so many ahead.
function alongside([at, ahead], em, behind, before) {
  const angle = heading(at, ahead);
  const beside = toward(at, angle - QUARTER, 1.2 * em);
  return [toward(beside, angle, -behind * em), toward(beside, angle, before * em)];
}

const push = (places, { em, size }) => (size ? arrow(alongside(places, em, size, 1.4 * size), { em }) : "");

const round = ([centre], { size, zoom }) => circle(centre, size * zoom);

export const OUTLINES = {
  pivot,
  block,
  guide,
  turn,
  push,
  load: ([at, ahead], { em }) =>
    arrow([toward(at, heading(at, ahead), -2.8 * em), toward(at, heading(at, ahead), -0.35 * em)], { em }),
  rim: () => "",
  belt: polyline,
  bar: polyline,
  rail: polyline,
  path: polyline,
  component: polyline,
  plate: (corners) => `${polyline(corners)}Z`,
  floor: (ends, { em }) => hatched(...ends, em),
  barrel: (ends, { em }) => rectangle(...ends, 0.5 * em),
  disc: round,
  ring: round,
  pin: ([at], { em }) => circle(at, 0.3 * em),
  spot: ([at], { em }) => circle(at, 0.2 * em),
  image: ([at], { em }) => circle(at, 0.16 * em),
  absolute: arrow,
  relative: arrow,
  sliding: arrow,
};

// What a label must keep clear of: lines, each with half its width.
export function obstaclesOf(kind, places, em) {
  const [first] = places;
  if (kind === "pivot")
    return [{ line: [plus(first, [-0.4, 1], em), plus(first, [0.4, 1], em)], width: 0.7 * em }];
  if (kind === "block")
    return [{ line: [-0.5, 0.5].map((way) => toward(first, heading(...places), way * em)), width: 0.7 * em }];
  if (kind === "guide")
    return [
      { line: places.map((end) => toward(end, heading(...places) + QUARTER, 0.9 * em)), width: 0.2 * em },
    ];
  if (kind === "turn")
    return obstaclesOf(
      "rail",
      turnArc(places, em, 1).filter((_, step) => step % 4 === 0),
      em,
    );
  if (kind === "push") return [{ line: alongside(places, em, 1.4, 1.4), width: 0.2 * em }];
  if (kind === "load")
    return [{ line: [first, toward(first, heading(...places), -2.8 * em)], width: 0.2 * em }];
  if (["path", "rim", "disc", "ring"].includes(kind)) return [];
  const ends = kind === "plate" || places.length === 1 ? [...places, first] : places;
  return ends
    .slice(1)
    .map((end, index) => ({ line: [ends[index], end], width: (kind === "barrel" ? 0.5 : 0.15) * em }));
}
