// Draws the evidence around the current place: where the play came from on the left, and
// where it can go on the right.
"use strict";
/* exported drawPicture */

const COLUMNS = 5;
const ROWS = 3;
const COLUMN_WIDTH = 215;
const ROW_HEIGHT = 76;
const RADIUS = 22;

/** @typedef {{x: number, y: number}} Point */

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 * @returns {Element}
 */
function shape(parent, tag, attributes, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * Text that is cut to fit between two columns, and whole in a tooltip.
 * @param {Element} parent
 * @param {Point} at
 * @param {string} text
 * @param {string} style
 */
function caption(parent, at, text, style) {
  const letters = [...text];
  const short = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : text;
  const group = shape(parent, "g", {});
  shape(group, "title", {}, text);
  shape(group, "text", { ...at, class: style }, short);
}

/**
 * @param {Scene} scene
 * @returns {number[][]} the places to show, column by column
 */
function columnsOf(scene) {
  if (scene.loop.length > 0) {
    // A lasso reads best in the order in which it was played.
    const played = [...new Set(scene.taken.map((step) => step.from))].slice(-COLUMNS);
    if (scene.loop.every((step) => played.includes(step.from))) return played.map((place) => [place]);
  }
  const shown = new Set([scene.current]);
  const columns = [[scene.current]];
  /** @param {number} most */
  const lookBack = (most) => {
    for (const { from } of scene.taken.slice(-50).reverse()) {
      if (columns.length < most && !shown.has(from)) {
        shown.add(from);
        columns.unshift([from]);
      }
    }
  };
  // The targets of the moves on offer lie ahead, even if the play has been there before.
  const offered = [...new Set(scene.offered.map((step) => step.to))];
  let ahead = offered.filter((place) => !shown.has(place)).slice(0, ROWS);
  ahead.forEach((place) => shown.add(place));
  lookBack(scene.lost ? COLUMNS : 3);
  let sources = [scene.current];
  while (columns.length < COLUMNS) {
    for (const { to } of sources.flatMap((place) => scene.steps.get(place) ?? [])) {
      if (ahead.length < ROWS && !shown.has(to)) {
        shown.add(to);
        ahead.push(to);
      }
    }
    if (ahead.length === 0) break;
    columns.push(ahead);
    [sources, ahead] = [ahead, []];
  }
  lookBack(COLUMNS);
  return columns;
}

/**
 * Neighbouring columns are joined by a line; any other arrow bends, upwards if it goes back.
 * @param {Point} a
 * @param {Point} b
 * @returns {{path: string, middle: Point}}
 */
function arrow(a, b) {
  if (a === b) {
    const y = a.y - RADIUS + 2;
    const path = `M${a.x - 10},${y} C${a.x - 35},${y - 36} ${a.x + 35},${y - 36} ${a.x + 10},${y}`;
    return { path, middle: { x: a.x, y: y - 26 } };
  }
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const length = Math.hypot(dx, dy);
  const bend = dx === COLUMN_WIDTH ? 0 : 50 + length / 9;
  const control = {
    x: a.x + dx / 2 - (bend * dy) / length,
    y: a.y + dy / 2 + (bend * dx) / length,
  };
  /** @param {Point} centre */
  const rim = ({ x, y }) => {
    const share = (RADIUS + 2) / Math.hypot(control.x - x, control.y - y);
    return `${x + (control.x - x) * share},${y + (control.y - y) * share}`;
  };
  // Arrows that cross do so in the middle, so a straight one has its label further on.
  const along = bend === 0 && dy !== 0 ? 0.57 : 0.5;
  return {
    path: `M${rim(a)} Q${control.x},${control.y} ${rim(b)}`,
    middle: {
      x: a.x + dx * along + (control.x - a.x - dx / 2) / 2,
      y: a.y + dy * along + (control.y - a.y - dy / 2) / 2,
    },
  };
}

/**
 * One arrow for all the steps between two places.
 * @param {Scene} scene
 * @param {Step[]} steps
 * @returns {{style: string, label: string}}
 */
function looksOf(scene, steps) {
  /** @param {Step[]} among */
  const first = (among) => among.find(({ from, to }) => from === steps[0].from && to === steps[0].to);
  const kinds = /** @type {const} */ (["loop", "offered", "taken"]);
  const style = kinds.find((kind) => first(scene[kind]));
  const { label } = (style && first(scene[style])) ?? steps[0];
  const others = steps.length > 1 && label ? ` (+${steps.length - 1})` : "";
  return { style: style ?? "plain", label: label + others };
}

/**
 * @param {Element} svg
 * @param {Scene} scene
 */
function drawPicture(svg, scene) {
  const columns = columnsOf(scene);
  // The height stays the same throughout a play, so that the buttons stay where they are.
  const height = scene.branches ? ROWS * ROW_HEIGHT + 40 : ROW_HEIGHT + 50;
  /** @type {Map<number, Point>} */
  const points = new Map();
  columns.forEach((column, index) =>
    column.forEach((place, row) =>
      points.set(place, {
        x: (index + 0.5 + (COLUMNS - columns.length) / 2) * COLUMN_WIDTH,
        y: height / 2 + (scene.branches ? 4 : 22) + (row - (column.length - 1) / 2) * ROW_HEIGHT,
      }),
    ),
  );
  svg.setAttribute("viewBox", `0 0 ${COLUMNS * COLUMN_WIDTH} ${height}`);
  svg.replaceChildren();
  const [defs, lines, circles, labels] = ["defs", "g", "g", "g"].map((tag) => shape(svg, tag, {}));
  for (const style of ["plain", "taken", "offered", "loop"]) {
    const size = { markerWidth: 11, markerHeight: 10, markerUnits: "userSpaceOnUse" };
    const tip = shape(defs, "marker", { id: `tip-${style}`, refX: 9, refY: 5, orient: "auto", ...size });
    shape(tip, "path", { d: "M0,0 L11,5 L0,10 z", class: `tip ${style}` });
  }
  for (const [place, point] of points) {
    const steps = scene.steps.get(place) ?? [];
    for (const [target, end] of points) {
      const between = steps.filter((step) => step.to === target);
      if (between.length === 0) continue;
      const [{ path, middle }, { style, label }] = [arrow(point, end), looksOf(scene, between)];
      shape(lines, "path", { d: path, class: `step ${style}`, "marker-end": `url(#tip-${style})` });
      caption(labels, { x: middle.x, y: middle.y - 7 }, label, `label ${style}`);
    }
    const { name, details } = scene.places[place];
    const style = place !== scene.current ? "place" : `place current${scene.lost ? " lost" : ""}`;
    const group = shape(circles, "g", { class: style });
    shape(group, "title", {}, details ? `${name}: ${details}` : name);
    shape(group, "circle", { cx: point.x, cy: point.y, r: RADIUS });
    const size = Math.min(15, 66 / String(place).length);
    shape(group, "text", { x: point.x, y: point.y + size / 3, "font-size": size }, String(place));
    caption(labels, { x: point.x, y: point.y + RADIUS + 14 }, details, "details");
    if (place === columns[0][0] && scene.taken.some(({ from }) => !points.has(from))) {
      caption(labels, { x: point.x - RADIUS - 42, y: point.y + 4 }, "earlier …", "details");
    }
    const hidden = steps.filter((step) => !points.has(step.to)).length;
    if (hidden > 0) {
      caption(labels, { x: point.x, y: point.y - RADIUS - 5 }, `+${hidden} more`, "details");
    }
  }
}
