// Draws the evidence as it was laid out, and marks the play in it.
/* global byId, data, isGame */
/* exported drawPicture, drawRegions, markPlay */

/** The height of a line of text. */
const LINE = 15;
/** A drawing up to this width stands beside the table. */
const NARROW = 440;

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
 * @param {Element} parent
 * @param {{at: Pair, lines: string[]}} caption
 * @param {(index: number) => string} style the class of a line
 */
function write(parent, { at: [x, y], lines }, style) {
  lines.forEach((line, index) => {
    const offset = (index - (lines.length - 1) / 2) * LINE + 4;
    shape(parent, "text", { x, y: y + offset, class: style(index) }, line);
  });
}

/**
 * @param {Pair[]} points
 * @returns {string} a smooth path through all of them
 */
function curve(points) {
  /** @type {(index: number, towards: number) => number[]} */
  const handle = (index, towards) => {
    const [here, other] = [points[index], points[index + towards]];
    const [before, after] = [points[index - 1] ?? here, points[index + 1] ?? here];
    const [dx, dy] = [after[0] - before[0], after[1] - before[1]];
    // A handle as long as a third of its own segment does not overshoot.
    const scale = (towards * Math.hypot(other[0] - here[0], other[1] - here[1])) / 3 / (Math.hypot(dx, dy) || 1);
    return [here[0] + dx * scale, here[1] + dy * scale];
  };
  const segments = points.slice(1).map((end, index) => `C${handle(index, 1)} ${handle(index + 1, -1)} ${end}`);
  return `M${points[0]} ${segments.join(" ")}`;
}

/**
 * @param {Element} parent
 * @param {{at: Pair, size: Pair}} box
 * @param {number} rx the radius of its corners
 */
function frame(parent, { at: [x, y], size: [width, height] }, rx) {
  shape(parent, "rect", { x: x - width / 2, y: y - height / 2, width, height, rx });
}

/**
 * @param {HTMLElement} svg
 * @param {Drawing} drawing
 */
function draw(svg, drawing) {
  const [width] = drawing.size;
  svg.setAttribute("viewBox", [...drawing.corner, ...drawing.size].join(" "));
  // Text stays legible: a drawing that would have to shrink further scrolls.
  svg.style.cssText = `max-width: ${width}px; min-width: ${width * 0.75}px`;
  const defs = shape(svg, "defs", {});
  for (const style of ["plain", "loop"]) {
    const size = { markerWidth: 9, markerHeight: 8, markerUnits: "userSpaceOnUse" };
    const tip = shape(defs, "marker", { id: `${svg.id}-${style}`, refX: 8, refY: 4, orient: "auto", ...size });
    shape(tip, "path", { d: "M0,0 L9,4 L0,8 z", class: `tip ${style}` });
  }
  for (const { points, loop, gap } of drawing.arrows) {
    const style = loop ? "loop" : "plain";
    shape(svg, "path", { d: curve(points), class: `step ${style}${gap ? " gap" : ""}`, "marker-end": `url(#${svg.id}-${style})` });
  }
  for (const arrow of drawing.arrows) {
    const group = shape(svg, "g", { class: "label" });
    frame(group, arrow, 0);
    write(group, arrow, () => "");
  }
  for (const node of drawing.nodes) {
    const group = shape(svg, "g", { class: `place${node.start ? " start" : ""}${node.end ? " end" : ""}` });
    frame(group, node, node.square ? 0 : 14);
    write(group, node, (index) => (index < node.named ? "name" : "details"));
  }
}

/**
 * @param {Drawing | null} drawing
 * @param {string} legend
 */
function drawRegions(drawing, legend) {
  if (drawing) draw(byId("abstraction"), drawing);
  else byId("abstraction").setAttribute("hidden", "");
  byId("moves-legend").textContent = [
    !drawing?.whole && "--dot draws all regions and moves.",
    drawing && "The plays enter the regions with a thick border. An arrow without a must move is dashed.",
    legend,
  ].filter(Boolean).join(" ");
}

function drawPicture() {
  const { drawing } = data;
  const svg = byId("picture");
  if (!drawing) {
    byId("legend").textContent = "No layout was found. --dot writes the evidence for Graphviz.";
    svg.setAttribute("hidden", "");
    return;
  }
  const [width] = drawing.size;
  document.body.classList.toggle("beside", width <= NARROW);
  byId("drawing").style.setProperty("--width", `${Math.max(width, 190)}px`);
  draw(svg, drawing);
  byId("legend").textContent = [
    !drawing.whole && "This is a part; --dot writes it all.",
    "The start has a thick border.",
    drawing.arrows.some(({ loop }) => loop) && "The loop is red.",
    isGame && "Odd moves at the square vertices.",
    `Your play is in the blue ${isGame ? "vertex" : "state"}.`,
  ].filter(Boolean).join(" ");
}

/**
 * @param {number} current the place that the play is in
 * @param {Step[]} taken its steps so far
 */
function markPlay(current, taken) {
  const { nodes, arrows } = data.drawing ?? { nodes: [], arrows: [] };
  const played = new Set(taken.map(({ from, to }) => `${from} ${to}`));
  document.querySelectorAll("#picture .place").forEach((element, index) => {
    element.classList.toggle("current", nodes[index].place === current);
  });
  document.querySelectorAll("#picture .step").forEach((element, index) => {
    element.classList.toggle("taken", played.has(`${arrows[index].from} ${arrows[index].to}`));
  });
}
