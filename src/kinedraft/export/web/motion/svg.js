// Making SVG elements, and the plane geometry of the screen. A place is [x, y] in pixels.

export function svgElement(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

// Runs of italic letters, each with its subscript.
export function letterSpans(label) {
  let lowered = false;
  return label.flatMap(([text, below]) => {
    const spans = [svgElement("tspan", { class: "letter", dy: lowered ? "-0.21em" : 0 }, text)];
    lowered = Boolean(below);
    return below ? [...spans, svgElement("tspan", { class: "index", dy: "0.3em" }, below)] : spans;
  });
}

export const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1]];
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const heading = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]);
export const toward = (place, angle, length) => plus(place, [Math.cos(angle), Math.sin(angle)], length);
export const polyline = (places) => `M${places.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
export const circle = ([x, y], r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

export function nearestOn([start, end], place) {
  const [dx, dy] = plus(end, start, -1);
  const share = ((place[0] - start[0]) * dx + (place[1] - start[1]) * dy) / (dx * dx + dy * dy || 1);
  return plus(start, [dx, dy], Math.max(0, Math.min(1, share)));
}

// 1, 2 or 5 times a power of ten: the largest that is no more than `most`.
export function roundBelow(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return Number((power * [5, 2, 1].find((digit) => power * digit <= most * 1.000001)).toPrecision(1));
}

export function amount(value, unit, digits = 3) {
  const number = String(Number(value.toPrecision(digits))).replace("-", "−");
  return unit === "°" || !unit ? number + unit : `${number} ${unit}`;
}
