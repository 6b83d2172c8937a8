// What lies under a place on the canvas.
import { distance, nearestOn } from "../motion/svg.js";

const POINTS = ["pin", "spot"];
const BODIES = ["bar", "plate", "rail", "barrel", "block", "disc"];

export const pointParts = (stage) => stage.scene?.parts.filter(({ kind }) => POINTS.includes(kind)) ?? [];

// Of a named point, or of a disc's rim.
export function placeOfPoint(stage, name) {
  const part = stage.scene?.parts.find(
    (each) => each.name === name && [...POINTS, "rim"].includes(each.kind),
  );
  return part && stage.placeOf(part.at[0]);
}

function nearest(parts, gapOf, reach) {
  const gaps = parts.map(gapOf);
  const least = Math.min(reach, ...gaps);
  return parts[gaps.indexOf(least)];
}

function gapToBody(stage, part, place) {
  const places = part.at.map((track) => stage.placeOf(track));
  if (part.kind === "block") return Math.max(distance(places[0], place) - 1.1 * stage.em, -1);
  // The inside of a disc or plate counts, but yields to a bar that crosses it.
  if (part.kind === "disc")
    return Math.max(distance(places[0], place) - part.size * stage.zoom, 0.5 * stage.em);
  const sides = places.map((start, index) => [start, places[(index + 1) % places.length]]);
  const crossed = sides.filter(
    ([[x1, y1], [x2, y2]]) =>
      y1 > place[1] !== y2 > place[1] && place[0] < x1 + ((place[1] - y1) / (y2 - y1)) * (x2 - x1),
  );
  const gap = Math.min(...sides.map((side) => distance(nearestOn(side, place), place)));
  return crossed.length % 2 ? Math.min(gap, 0.5 * stage.em) : gap;
}

// The point and the body there, each as its part of the scene. The body is never one that ends at the point,
// nor at the `pin` that is being dragged from.
export function spotAt(stage, place, pin = undefined) {
  const point = nearest(
    pointParts(stage),
    (part) => distance(stage.placeOf(part.at[0]), place),
    0.75 * stage.em,
  );
  const at = point ? stage.placeOf(point.at[0]) : place;
  const own = [point, pin].filter(Boolean).map((part) => part.at[0]);
  const bodies = (stage.scene?.parts ?? []).filter(
    ({ kind, name, at: tracks }) =>
      BODIES.includes(kind) && name !== "ground" && !tracks.some((track) => own.includes(track)),
  );
  const body = nearest(bodies, (part) => gapToBody(stage, part, at), (point ? 1 : 0.55) * stage.em);
  return { place: at, at: stage.toScene(at), point, body };
}
