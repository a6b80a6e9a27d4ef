// The table of steps, and the reasons below it.
/* global byId, make, prose, data, isGame */
/* exported renderTable, renderList */

/** An atom with a longer text gets a letter as its heading, and a line below the table. */
const HEADING = 26;
/** An action up to this length stays on one line. */
const UNBROKEN = 34;
/** The heading of the last column. */
const VALUES = { model: "values, then those that change", game: "priority and owner", specification: "in that state" };

/**
 * @param {StepRow} row
 * @returns {HTMLElement}
 */
function valuesOf({ values, rest, zeros }) {
  const cell = make("td.values", ...values.flatMap((text) => [make("span.value", text), " "]));
  if (rest) cell.append(make("details", make("summary", rest), zeros.join(", ")));
  return cell;
}

/**
 * @param {Cell} cell
 * @returns {HTMLElement}
 */
function truthOf({ value, decides }) {
  const text = String(value ?? "");
  return make("td.truth", decides ? make("mark", text) : text);
}

function renderTable() {
  const { atoms, rows } = data.table;
  const hasValues = rows.some((row) => "values" in row && (row.values.length > 0 || row.rest));
  const hasActions = rows.some((row) => "action" in row && row.action);
  /** @type {HTMLElement[]} */
  const legend = [];
  const headings = atoms.map((text) => {
    if (text.length <= HEADING && atoms.length <= 4) return make("th.truth", ...prose(text));
    const letter = String.fromCharCode(97 + legend.length);
    legend.push(make("li", make("b", `${letter}: `), ...prose(text)));
    return Object.assign(make("th.truth", letter), { title: text });
  });
  const head = make("tr", make("th", "step"));
  if (hasActions) head.append(make("th", data.kind === "specification" ? "inputs / outputs, mark" : "action"));
  head.append(make("th", isGame ? "vertex" : "state"), ...headings);
  if (hasValues) head.append(make("th", VALUES[data.kind]));
  const body = rows.map((row) => {
    if ("text" in row) {
      const cell = Object.assign(make("td", ...prose(row.text)), { colSpan: head.children.length });
      return make(`tr.${row.kind}`, cell);
    }
    const line = make(`tr.${row.kind}`, make("td.number", row.number || "start"));
    if (hasActions) line.append(make("td.action", row.action));
    line.append(make("td.name", row.place), ...row.cells.map(truthOf));
    if (hasValues) line.append(valuesOf(row));
    return line;
  });
  const longest = Math.max(...rows.map((row) => ("action" in row ? row.action.length : 0)));
  byId("steps").style.setProperty("--action", `${Math.min(longest + 1, UNBROKEN)}ch`);
  byId("steps").replaceChildren(make("thead", head), make("tbody", ...body));
  if (atoms.length > 0) legend.push(make("li", "The verdict rests on the ", make("mark", "marked"), " values."));
  byId("atoms").replaceChildren(...legend);
}

/**
 * @param {HTMLElement} outermost
 * @param {[number, string][]} lines the sentences of a nested list, each after its depth
 */
function renderList(outermost, lines) {
  const lists = [outermost];
  for (const [depth, sentence] of lines) {
    if (depth === lists.length) {
      const list = make("ul");
      lists[depth - 1].lastElementChild?.append(list);
      lists.push(list);
    }
    lists.length = Math.min(lists.length, depth + 1);
    lists[lists.length - 1].append(make("li", ...prose(sentence)));
  }
}
